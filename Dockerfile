FROM docker.io/library/debian:bookworm-slim

RUN apt-get update \
    && apt-get install --yes --no-install-recommends ca-certificates python3-venv \
    && rm -r /var/lib/apt/lists/* \
    && useradd --uid 10001 --home-dir /data cutterbot \
    && install --directory --owner cutterbot --group cutterbot /data

COPY . /usr/src/cutterbot
RUN python3 -m venv /opt/cutterbot && /opt/cutterbot/bin/pip install --no-cache-dir /usr/src/cutterbot

ENV PATH=/opt/cutterbot/bin:$PATH CUTTERBOT_DB=/data/cutterbot.db
USER cutterbot
WORKDIR /data
VOLUME /data
ENTRYPOINT ["cutterbot"]
CMD ["discord"]
