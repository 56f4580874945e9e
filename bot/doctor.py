"""`cutterbot doctor`: check the set-up, and tell a librarian what to do about each fault."""

import asyncio
import os
import re
import shutil
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing
from datetime import timedelta
from pathlib import Path

from bot.logs import log_file
from bot.settings import SettingError, server_ids
from bot.version import VERSION
from cutter_engine.classes.practice import PracticeFileError, open_practice
from storage import backups, upkeep
from storage.errors import StorageError
from storage.schema import FORMAT_VERSION

# True is sound, False a fault, and None a warning.
Finding = tuple[bool | None, str]
_OVERDUE = timedelta(days=2)


def examine(token: str, database: Path, *, offline: bool, servers: str = "", practice: Path | None = None) -> int:
    """Print a line for each check. Returns 1 if any found a fault."""
    findings: list[Finding] = [(True, f"This is Cutterbot {VERSION}. Its log is {log_file(database)}")]
    findings += [*_sqlite(), *_folder(database.parent), *_database(database), *_last_backup(database)]
    findings += [*_practice(practice), *_token(token, offline, servers)]
    for sound, message in findings:
        print({True: "ok   ", None: "WARN ", False: "FAULT"}[sound], message)
    return int(any(sound is False for sound, _ in findings))


def _sqlite() -> Iterator[Finding]:
    with closing(sqlite3.connect(":memory:")) as connection:
        try:
            connection.execute("CREATE VIRTUAL TABLE trial USING fts5(words)")
            yield True, f"SQLite {sqlite3.sqlite_version} has full-text search."
        except sqlite3.OperationalError:
            yield False, "This Python's SQLite lacks full-text search. Install Python from python.org."


def _folder(folder: Path) -> Iterator[Finding]:
    existing = next(path for path in (folder, *folder.parents) if path.exists())
    try:
        with tempfile.TemporaryFile(dir=existing):
            free = shutil.disk_usage(existing).free
    except OSError:
        yield False, f"I cannot write in {existing}. Set CUTTERBOT_DB to a file in a folder of your own."
        return
    advice = "" if free > backups.NEARLY_FULL else " Backups and imports need more: free some space."
    yield not advice, f"The database's disk has {free / 2**30:.1f} GiB free.{advice}"
    if re.search(r"^\\\\|OneDrive|Dropbox|Google Drive", str(folder)):
        yield (
            False,
            "The database is in a network or synced folder, where SQLite can be damaged. Move it to a local one.",
        )


def _database(path: Path) -> Iterator[Finding]:
    for used in (path, *upkeep.working_files(path), upkeep.work_folder(path), backups.folder_of(path), log_file(path)):
        if used.exists() and not os.access(used, os.R_OK | os.W_OK):
            yield False, f"This account may not write to {used}. Change its owner or its permissions."
    try:
        backups.check_database_is_not_lost(path)
        if loss := backups.word_of_loss(path):
            yield None, loss
            return
        if not path.exists():
            yield True, f"There is no database yet. It will be made at {path}"
            return
        version, damage = upkeep.format_version(path), upkeep.damage(path)
    except StorageError as error:
        yield False, str(error)
        return
    if damage:
        yield False, f"{path} is damaged. Restore a backup with: cutterbot restore FILE"
    else:
        pending = "" if version == FORMAT_VERSION else " It will be backed up and upgraded at the next start."
        yield True, f"The database at {path} is sound.{pending}"


def _last_backup(database: Path) -> Iterator[Finding]:
    advice = "The Discord bot makes one daily while it runs. To make one now: cutterbot backup"
    try:
        backups.check_folder(database)
    except (StorageError, OSError) as error:
        yield False, str(error)
    if misdated := [backup for backup in backups.made_by_the_bot(database) if backup.is_misdated]:
        yield None, f"{misdated[-1].path} is dated in the future. Check this computer's clock."
    last = backups.latest(database)
    if last and last.age > _OVERDUE:
        yield None, f"Last backup: {last}, {last.age.days} days ago, in {last.path}. {advice}"
    elif last:
        yield True, f"Last backup: {last}, in {last.path}"
    elif database.exists() and not misdated:
        yield None, f"There is no backup yet. {advice}"


def _practice(path: Path | None) -> Iterator[Finding]:
    if path is None:
        yield True, "The practice file in use is the one that ships with Cutterbot."
        return
    try:
        open_practice(path)
    except PracticeFileError as error:
        yield False, f"CUTTERBOT_PRACTICE: {error}"
    else:
        yield True, f"The practice file in use is {path}, from CUTTERBOT_PRACTICE. It is sound."


def _token(token: str, offline: bool, servers: str) -> Iterator[Finding]:
    try:
        served = server_ids(servers)
    except SettingError as error:
        yield False, str(error)
        served = frozenset()
    if not token:
        hidden = Path(".env.txt").exists()
        advice = "Rename .env.txt to .env." if hidden else "Put DISCORD_TOKEN=… in a file named .env in this folder."
        yield False, f"There is no Discord token, so only the terminal chat will work. {advice}"
    elif not re.fullmatch(r"[\w-]+\.[\w-]+\.[\w-]+", token):
        yield (
            False,
            "DISCORD_TOKEN is not a bot token, which has three parts joined by periods. Copy it from the Bot page.",
        )
    elif offline:
        yield True, "DISCORD_TOKEN has the shape of a bot token."
    else:
        from bot.discord_app.running import try_token

        yield from asyncio.run(try_token(token, served))
