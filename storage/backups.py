"""The backups that the bot makes by itself, in a folder beside the database."""

import asyncio
import glob
import os
import re
import shutil
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from enum import StrEnum
from pathlib import Path

from filelock import FileLock

from storage import upkeep
from storage.database import Database
from storage.errors import StorageError

# A little under a day, since the bot looks once an hour.
_A_DAY = timedelta(hours=23, minutes=55)
_CLOCKS_DIFFER = timedelta(minutes=5)
_STAMP = "%Y%m%d-%H%M%S-%f"
# No backup is made that would leave the claims less room than this.
ROOM_LEFT = 256 * 2**20
NEARLY_FULL = 2**30


class Occasion(StrEnum):
    DAILY = "daily"
    BEFORE_ERASURE = "before-erasure"
    RESCUE = "rescued"


KEPT = {Occasion.DAILY: 7, Occasion.BEFORE_ERASURE: 3}
BEFORE_ERASURE_LASTS = timedelta(days=30)


@dataclass(frozen=True, slots=True, order=True)
class Backup:
    made: datetime
    path: Path

    @property
    def age(self) -> timedelta:
        return datetime.now(UTC) - self.made

    @property
    def is_misdated(self) -> bool:
        """Dated in the future, by a clock that was wrong then or is wrong now."""
        return self.age < -_CLOCKS_DIFFER

    def __str__(self) -> str:
        return f"{self.made:%Y-%m-%d %H:%M} UTC"


def folder_of(database: Path) -> Path:
    return database.parent / "backups"


def _new_name(occasion: Occasion, database: Path) -> Path:
    return folder_of(database) / f"{database.name}.{occasion}-{datetime.now(UTC):{_STAMP}}.backup"


def _recency(backup: Backup) -> tuple[bool, datetime]:
    return not backup.is_misdated, backup.made


def made_on(occasion: Occasion, database: Path) -> list[Backup]:
    """Oldest first, by the time in each name, but the misdated before all. A file of any other name is not ours."""
    ours = re.compile(rf"{re.escape(database.name)}\.{occasion}-(.*)\.backup")
    found = []
    for path in folder_of(database).glob("*.backup"):
        if named := ours.fullmatch(path.name):
            with suppress(ValueError):
                found.append(Backup(datetime.strptime(named[1], _STAMP).replace(tzinfo=UTC), path))
    return sorted(found, key=_recency)


def made_by_the_bot(database: Path) -> list[Backup]:
    return [backup for occasion in Occasion for backup in made_on(occasion, database)]


def _note_of_last_by_hand(database: Path) -> Path:
    return upkeep.work_folder(database) / "last-backup"


def by_hand(database: Path, destination: Path | None) -> Path:
    """It may be anywhere, so its place is noted for `latest`."""
    made = upkeep.back_up(database, destination)
    with suppress(OSError):
        if not (work := upkeep.work_folder(database)).exists():
            work.mkdir()
            upkeep.keep_private_as(database.parent, work)
        _note_of_last_by_hand(database).write_bytes(os.fsencode(made.absolute()))
        upkeep.keep_private_as(database, _note_of_last_by_hand(database))
    return made


def latest(database: Path) -> Backup | None:
    """The newest that can still be found."""
    found = made_by_the_bot(database)
    with suppress(OSError, ValueError):
        path = Path(os.fsdecode(_note_of_last_by_hand(database).read_bytes()))
        found += [Backup(datetime.fromtimestamp(path.stat().st_mtime, UTC), path)] if path.is_file() else []
    return max((backup for backup in found if not backup.is_misdated), default=None)


def word_of_loss(database: Path) -> str | None:
    """What to say if there is no database, though there is a backup of it."""
    if database.exists() and database.stat().st_size:
        return None
    last = latest(database) or max(made_by_the_bot(database), default=None)
    if last is None:
        return None
    return (
        f"{database} is missing or empty, but it has a backup. If the file was moved, put it back. "
        f'If not, run: cutterbot restore "{last.path}" --db "{database}"'
    )


def check_database_is_not_lost(database: Path) -> None:
    """Or a new, empty one would hand out claimed numbers again, and its backups would push out the good ones."""
    upkeep.check_no_restore_is_half_done(database)
    if (loss := word_of_loss(database)) and made_by_the_bot(database):
        raise StorageError(f"{loss}\nTo start afresh instead, move its backups out of {folder_of(database)}.")


def keep_daily(database: Path) -> Path | None:
    """Make the day's backup, unless there is one."""
    earlier = [backup for backup in made_on(Occasion.DAILY, database) if not backup.is_misdated]
    if earlier and earlier[-1].age < _A_DAY:
        return None
    for backup in made_on(Occasion.BEFORE_ERASURE, database):
        # Its age is told by the last daily copy, so that a clock that is wrong for an hour deletes nothing.
        if earlier and earlier[-1].made + _A_DAY - backup.made >= BEFORE_ERASURE_LASTS:
            with suppress(OSError):
                backup.path.unlink()
    return make(Occasion.DAILY, database)


def check_folder(database: Path) -> None:
    folder = folder_of(database)
    if os.path.lexists(folder) and not folder.is_dir():
        raise StorageError(
            f"No backup can be kept in {folder}: it is a file, or a link to a folder that is not there. "
            "Move it away, or connect the disk that it leads to."
        )


def make(occasion: Occasion, database: Path) -> Path:
    """An old backup is deleted once the new one has been checked, or sooner only to make room."""
    folder = folder_of(database)
    try:
        check_folder(database)
        folder.mkdir(exist_ok=True)
        with FileLock(upkeep.work_folder(database) / "backup.lock"):
            for left in folder.glob(f"{glob.escape(database.name)}.*.backup.unfinished*"):
                left.unlink()
            _make_room(database)
            earlier = made_on(occasion, database)
            made = upkeep.back_up(database, _new_name(occasion, database))
            for backup in earlier[: 1 - KEPT[occasion]]:
                backup.path.unlink()
    except OSError as error:
        raise StorageError(f"No backup can be kept in {folder}: {error.strerror}.") from error
    return made


async def rescue(database: Database) -> Path:
    """Save a database that was deleted, moved or replaced while it was open. This copy is never deleted for age."""
    made = _new_name(Occasion.RESCUE, database.path)
    await database.empty_log()
    try:
        await asyncio.to_thread(made.parent.mkdir, parents=True, exist_ok=True)
        with upkeep.building(made) as copy:
            await database.copy_open_file(copy)
            return await asyncio.to_thread(copy.replace, made)
    except OSError as error:
        raise StorageError(f"No backup can be kept in {made.parent}: {error.strerror}.") from error


def _make_room(database: Path) -> None:
    """Delete the oldest daily backups if that will be enough, but never the newest."""
    log = Path(f"{database.resolve()}-wal")
    size = database.stat().st_size + (log.stat().st_size if log.exists() else 0)
    lacking = size + ROOM_LEFT - shutil.disk_usage(folder_of(database)).free
    spare = [backup.path for backup in made_on(Occasion.DAILY, database)[:-1]]
    if lacking > sum(path.stat().st_size for path in spare):
        raise StorageError(
            f"There is no room for a backup in {folder_of(database)}. Free {lacking // 2**20 + 1:,} MiB on that disk."
        )
    for path in spare:
        if lacking > 0:
            lacking -= path.stat().st_size
            path.unlink()
