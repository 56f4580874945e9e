"""The `cutterbot` program. Each branch imports only what it needs, so the terminal never waits for discord.py."""

import argparse
import io
import os
import signal
import sys
from collections.abc import Sequence
from pathlib import Path

from bot.logs import announce, log_beside, start_logging
from bot.memory import calm_the_collector
from bot.settings import SettingError, Settings, server_ids
from bot.version import VERSION
from storage.errors import StorageError

_LARGEST_ID = 2**63 - 1
# What a shell reports for a program that Ctrl-C ended.
_INTERRUPTED = 130
_UPKEEP = ("backup", "restore", "doctor")
# Where the systemd unit in docs/operations.md keeps it.
SERVICE_DATABASE = Path("/var/lib/cutterbot/cutterbot.db")


def _id(text: str) -> int:
    if not (text.isascii() and text.isdigit() and int(text) <= _LARGEST_ID):
        raise argparse.ArgumentTypeError(f'"{text}" is not a Discord id, which is all digits')
    return int(text)


def _backup_place(text: str) -> Path:
    """`Path` drops a last slash, and a folder that is not there would become the backup's own name."""
    if text.endswith(("/", os.sep)) and not Path(text).is_dir():
        raise argparse.ArgumentTypeError(f"there is no folder {text}")
    return Path(text)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="cutterbot",
        description="With no command: the Discord bot if DISCORD_TOKEN is set, or else the terminal chat.",
    )
    parser.add_argument("--version", action="version", version=f"cutterbot {VERSION}")
    parser.set_defaults(db=None, json=False, server=0, user=0, offline=False)
    commands = parser.add_subparsers(dest="command")

    def add(name: str, description: str) -> argparse.ArgumentParser:
        command = commands.add_parser(name, help=description, description=description)
        command.add_argument("--db", type=Path, metavar="FILE", help="the database (default: CUTTERBOT_DB)")
        return command

    add("discord", "run the Discord bot")
    chat = add("chat", "type the same commands in a terminal, with a manager's rights")
    chat.add_argument("--json", action="store_true", help="answer each line with one line of JSON")
    chat.add_argument("--server", type=_id, default=0, metavar="ID", help="work on this Discord server's shelflist")
    chat.add_argument("--user", type=_id, default=0, metavar="ID", help="claim and practise as this Discord user")
    add("backup", "copy the database, even while the bot runs").add_argument("file", type=_backup_place, nargs="?")
    add("restore", "put a backup in the database's place").add_argument("file", type=Path)
    doctor = add("doctor", "check the set-up, and say what is wrong")
    doctor.add_argument("--offline", action="store_true", help="do not ask Discord about the token")
    learning = "draw a practice file from MARC records, for CUTTERBOT_PRACTICE"
    learn = commands.add_parser("learn", help=learning, description=learning)
    learn.add_argument("files", type=Path, nargs="+", metavar="FILE", help="MARC in any form, plain or packed")
    learn.add_argument("--out", type=Path, required=True, metavar="PRACTICE.zip", help="the file to write")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    # On Windows a pipe would otherwise use the local code page.
    for stream, encoding in ((sys.stdin, "utf-8-sig"), (sys.stdout, "utf-8"), (sys.stderr, "utf-8")):
        if isinstance(stream, io.TextIOWrapper) and not stream.isatty():
            stream.reconfigure(encoding=encoding, errors="replace")
    try:
        settings = Settings()
    except UnicodeError:
        print("The .env file is not in UTF-8. Open it in Notepad and save it with that encoding.", file=sys.stderr)
        return 1
    start_logging(settings.cutterbot_log, settings.token)
    calm_the_collector()  # Or it would run again and again while the libraries are imported.
    try:
        return _run(options, settings, _database(options, settings))
    except StorageError as error:
        announce(error)
        return 1
    except (KeyboardInterrupt, BrokenPipeError):
        # A script must not take a backup that was stopped for one that was made.
        return _INTERRUPTED if options.command in _UPKEEP else 0
    except OSError as error:
        announce(f"{error.filename or 'A file'} cannot be used: {error.strerror or error}.")
        return 1


def _database(options: argparse.Namespace, settings: Settings) -> Path:
    """An operator's shell does not have the service's settings, so upkeep looks in the service's folder too."""
    own: Path = (options.db or settings.cutterbot_db).expanduser().absolute()
    is_named = options.db or "cutterbot_db" in settings.model_fields_set
    if is_named or options.command not in _UPKEEP or not SERVICE_DATABASE.parent.is_dir():
        return own
    if not own.exists():
        return SERVICE_DATABASE
    print(f"This is for {own}. For the service's database, add --db {SERVICE_DATABASE}", file=sys.stderr)
    return own


def _back_up_or_restore(options: argparse.Namespace, database: Path) -> int:
    from storage import backups, upkeep

    if options.command == "backup":
        print(f"Backed up to {backups.by_hand(database, options.file)}")
    else:
        kept = upkeep.restore(database, options.file)
        print(f"Restored {options.file}." + (f" The database that it replaced is kept as {kept}" if kept else ""))
    return 0


def _learn(files: list[Path], out: Path) -> int:
    from storage.learning import learn

    # So that the scratch files are cleared away then too.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        books = learn(files, out, lambda news: print(news, file=sys.stderr, flush=True))
    except KeyboardInterrupt:
        print(f"Stopped. Nothing was written to {out}.", file=sys.stderr)
        return _INTERRUPTED
    print(f"Wrote {out}. Books learned from: {books:,}. To use it, set CUTTERBOT_PRACTICE={out.absolute()}")
    return 0


def _takes_up_practice(settings: Settings) -> bool:
    """Put the setting's file in use, or say what is wrong with it."""
    from cutter_engine.classes.practice import PracticeFileError, use_practice

    try:
        if settings.practice:
            use_practice(settings.practice)
    except PracticeFileError as error:
        announce(f"CUTTERBOT_PRACTICE: {error}")
        return False
    return True


def _serve(settings: Settings, database: Path) -> int:
    from bot.discord_app.running import WRONG_SETUP, serve

    try:
        served = server_ids(settings.cutterbot_servers)
    except SettingError as error:
        announce(error)
        return WRONG_SETUP
    if not _takes_up_practice(settings):
        return WRONG_SETUP
    return serve(settings.token, database, served)


def _run(options: argparse.Namespace, settings: Settings, database: Path) -> int:
    if options.command == "doctor":
        from bot.doctor import examine

        servers = settings.cutterbot_servers
        return examine(settings.token, database, offline=options.offline, servers=servers, practice=settings.practice)
    if options.command == "learn":
        return _learn(options.files, options.out)
    if options.command in ("backup", "restore"):
        return _back_up_or_restore(options, database)
    from storage import backups

    log_beside(database, settings.token)
    backups.check_database_is_not_lost(database)
    if loss := backups.word_of_loss(database):
        announce(f"{loss}\nUntil then, a new and empty database is in use.")
    if options.command == "discord" and not settings.token:
        announce("DISCORD_TOKEN is not set: put the bot's token in the environment or in a .env file.")
        return 1
    if options.command != "chat":
        if settings.token:
            return _serve(settings, database)
        print("DISCORD_TOKEN is not set, so this is the terminal chat.", file=sys.stderr)
    if not _takes_up_practice(settings):
        return 1
    from bot.terminal import chat

    return chat(database, options.server, options.user, as_json=options.json)
