services:
  cutterbot:
    build: .
    env_file: .env
    environment:
      # This wins over .env, so that the database, its backups and its log are always in the volume.
      CUTTERBOT_DB: /data/cutterbot.db
    volumes:
      - data:/data
    init: true
    restart: unless-stopped
    # A backup that is under way is given time to finish.
    stop_grace_period: 1m
    logging:
      options:
        max-size: 10m

volumes:
  data:
