"""The database as a file: its format version, migration, backup and restore."""

import os
import shutil
import sqlite3
import stat
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from datetime import datetime
from pathlib import Path

from filelock import FileLock
from sqlalchemy.exc import DBAPIError

from storage.errors import StorageError
from storage.limits import SILENCE_MEANS_REMOVAL
from storage.schema import FORMAT_VERSION, now

# What SQLite keeps beside a database.
_SIDE_FILES = ("-wal", "-shm", "-journal")
_UNFINISHED = ".unfinished"
_DISK_FAULTS = ("SQLITE_FULL", "SQLITE_IOERR")
_FOLDER_FAULTS = ("SQLITE_CANTOPEN", "SQLITE_READONLY", "SQLITE_PERM")
HELD = "Another program is holding the database. Nothing was changed. Try again in a moment."


def explain(error: BaseException, path: Path) -> StorageError | None:
    """A fault of the disk or the file in a librarian's words; None for one that is our own."""
    name = getattr(error, "sqlite_errorname", "")
    if name.startswith(_DISK_FAULTS):
        return StorageError(
            "The bot's disk is full or cannot be written. Nothing was changed. Tell whoever runs the bot."
        )
    if name.startswith(("SQLITE_BUSY", "SQLITE_LOCKED")):
        return StorageError(HELD)
    if name.startswith(("SQLITE_NOTADB", "SQLITE_CORRUPT")):
        return StorageError(f"{path.name} is damaged, or is not a Cutterbot database. Restore a backup.")
    if name.startswith(_FOLDER_FAULTS):
        return StorageError(f"{path.name} cannot be opened for writing. To learn why, run cutterbot doctor.")
    return None


@contextmanager
def explaining(path: Path) -> Iterator[None]:
    """Raise what `explain` gives in place of SQLite's own error."""
    try:
        yield
    except (sqlite3.Error, DBAPIError) as error:
        if explained := explain(getattr(error, "orig", error), path):
            raise explained from error
        raise


@contextmanager
def _writing_in(folder: Path, failure: str) -> Iterator[None]:
    """Word any fault of the disk or the folder, after what it has made impossible."""
    try:
        yield
    except (OSError, sqlite3.Error, DBAPIError) as error:
        name = getattr(getattr(error, "orig", error), "sqlite_errorname", "")
        if isinstance(error, OSError):
            cause = (error.strerror or "no reason given") + (f" ({error.filename})" if error.filename else "")
        elif name.startswith(_DISK_FAULTS):
            cause = "the disk is full or cannot be written"
        elif name.startswith(_FOLDER_FAULTS):
            cause = "the folder is missing, or it or the file is read-only"
        else:
            raise
        raise StorageError(f"{failure} in {folder}: {cause}. Nothing was changed.") from error


@contextmanager
def _connected(path: Path) -> Iterator[sqlite3.Connection]:
    with closing(sqlite3.connect(path, timeout=60)) as connection:
        connection.execute("PRAGMA fullfsync = ON")
        yield connection


@contextmanager
def _reading(path: Path) -> Iterator[sqlite3.Connection]:
    """On a full or read-only disk too, which is when a backup is most wanted."""
    with explaining(path), closing(sqlite3.connect(path, timeout=60)) as connection:
        try:
            connection.execute("PRAGMA schema_version")
        except sqlite3.Error as error:
            log = _beside(path.resolve(), "-wal")
            has_more_in_its_log = log.exists() and log.stat().st_size > 0
            if has_more_in_its_log or not error.sqlite_errorname.startswith(_DISK_FAULTS + _FOLDER_FAULTS):
                raise
        else:
            yield connection
            return
    # SQLite could not make its side files, so nobody is writing.
    with explaining(path), closing(sqlite3.connect(f"{path.absolute().as_uri()}?immutable=1", uri=True)) as connection:
        yield connection


def format_version(path: Path) -> str | None:
    """The version of a Cutterbot database, or None if the file is new. Refuses any other database."""
    with _reading(path) as connection:
        tables = {name for (name,) in connection.execute("SELECT name FROM sqlite_master WHERE type = 'table'")}
        if not tables:
            return None
        if not {"alembic_version", "snapshots"} <= tables:
            raise StorageError(f"{path.name} is some other program's database. Choose another file.")
        (version,) = connection.execute("SELECT max(version_num) FROM alembic_version").fetchone()
    if version > FORMAT_VERSION:
        raise StorageError(
            f"{path.name} was written by a newer Cutterbot (format {version}; this one knows up to {FORMAT_VERSION}). "
            "Upgrade Cutterbot, or restore an earlier backup. The file was not changed."
        )
    return str(version)


def _beside(path: Path, ending: str) -> Path:
    return path.with_name(path.name + ending)


def work_folder(path: Path) -> Path:
    """Locks and unfinished imports go beside the database, on the same disk, whatever link it is reached by."""
    return _beside(Path(os.path.realpath(path)) if path.is_symlink() else path, "-work")


def _dated(path: Path, label: str) -> Path:
    return _beside(path, f".{label}-{datetime.now().astimezone():%Y%m%d-%H%M%S-%f}.backup")


@contextmanager
def _alone(path: Path) -> Iterator[None]:
    """Whoever starts meanwhile waits."""
    path.parent.mkdir(parents=True, exist_ok=True)
    work_folder(path).mkdir(exist_ok=True)  # A link may lead to a disk that is not connected.
    with FileLock(work_folder(path) / "migration.lock"):
        yield


def check_no_restore_is_half_done(path: Path) -> None:
    """Or an empty database would be made in the place of one that had just been set aside."""
    if not path.exists() and _beside(path.resolve(), _UNFINISHED).exists():
        raise StorageError(f"A restore of {path.name} was cut short. Nothing was lost: restore the same backup again.")


def working_files(path: Path) -> list[Path]:
    """The names that SQLite or a restore may write over at any time."""
    return [_beside(path.resolve(), ending) for ending in (*_SIDE_FILES, _UNFINISHED)]


def prepare(path: Path) -> None:
    """Create the database, or back it up and migrate it if its format is an earlier one."""
    with explaining(path), _writing_in(path.parent, "The database cannot be kept"), _alone(path):
        check_no_restore_is_half_done(path)
        version = format_version(path) if path.exists() else None
        with _connected(path) as connection:
            connection.execute("PRAGMA journal_mode = WAL")
        if version is None:
            _upgrade(path)
        elif version != FORMAT_VERSION:
            _back_up_and_upgrade(path, _dated(path, f"format-{version}"))


def _back_up_and_upgrade(path: Path, backup: Path) -> None:
    with _writing_in(path.parent, "The database needs an upgrade, and room for a copy, which cannot be made"):
        with building(backup) as copy:
            _copy(path, copy)
            copy.replace(backup)
        try:
            _upgrade(path)
        except Exception:
            backup.unlink()  # The database is as it was, and a service that keeps trying must not fill the disk.
            raise


def _upgrade(path: Path) -> None:
    from storage.migrations import upgrade  # Alembic is slow to import, and seldom needed.

    upgrade(path)


@contextmanager
def building(destination: Path) -> Iterator[Path]:
    """Where a file is built, so that no half-written one ever has its name."""
    unfinished = _beside(destination, _UNFINISHED)

    def clear() -> None:
        for ending in ("", *_SIDE_FILES):
            with suppress(OSError):
                _beside(unfinished, ending).unlink()

    clear()
    try:
        yield unfinished
    finally:
        clear()


def _copy(path: Path, destination: Path) -> None:
    failure = None
    with _reading(path) as source:
        try:
            with _connected(destination) as copy:
                source.backup(copy)
                copy.execute("PRAGMA journal_mode = DELETE")
        except sqlite3.Error as error:
            if not error.sqlite_errorname.startswith(_DISK_FAULTS + _FOLDER_FAULTS):
                raise
            failure = error
    if failure:  # It is the copy's fault, which `_reading` would lay on the original.
        raise failure
    keep_private_as(path, destination)


def keep_private_as(model: Path, made: Path) -> None:
    """Give a file or folder another's owner and permissions, or what root makes would be closed to the bot."""
    with suppress(OSError):
        shutil.copymode(model, made)
        if sys.platform != "win32":
            os.chown(made, model.stat().st_uid, model.stat().st_gid)


def back_up(path: Path, destination: Path | None = None) -> Path:
    """Copy the database as it is at one moment, while the bot goes on using it, and check the copy."""
    destination = destination or _dated(path, "copy")
    with _writing_in(destination.absolute().parent, "The backup cannot be written"):
        if not path.is_file():
            raise StorageError(f"There is no database at {path}. Name it with --db FILE, or in CUTTERBOT_DB.")
        if destination.is_dir():
            destination /= _dated(path, "copy").name
        if destination.resolve() in working_files(path):
            raise StorageError(f"The database itself uses the name {destination}. Choose another.")
        if destination.exists():
            raise StorageError(f"{destination} already exists. Choose another name.")
        with building(destination) as copy:
            _copy(path, copy)
            if damage(copy):
                raise StorageError(f"{path.name} is damaged, so no backup was kept. Restore an earlier one.")
            copy.replace(destination)
    return destination


def damage(path: Path) -> str | None:
    """SQLite's first complaint about a file, if it has one."""
    with _reading(path) as connection:
        try:
            (verdict,) = connection.execute("PRAGMA quick_check(1)").fetchone()
        except sqlite3.Error as error:
            if not error.sqlite_errorname.startswith("SQLITE_CORRUPT"):
                raise
            verdict = error
    return None if verdict == "ok" else str(verdict)


def restore(path: Path, backup: Path) -> Path | None:
    """Put a backup in the database's place. Returns where the database that it replaced was kept."""
    _check_backup(path, backup)
    with _writing_in(path.parent, "The backup cannot be restored"), _alone(path):
        target = path.resolve()
        if target.exists() and _in_use(target):
            raise StorageError(
                f"{path.name} is in use. Stop the bot and close any terminal chat, then restore. Nothing was changed."
            )
        with building(target) as restored:
            _copy(backup, restored)
            _make_ready(restored, target)
            return _swap(target, restored)


def _check_backup(path: Path, backup: Path) -> None:
    unsound = StorageError(f"{backup} is not a sound Cutterbot backup. Nothing was changed.")
    if not backup.is_file():
        raise StorageError(f"There is no file {backup}. Nothing was changed.")
    if not os.access(backup, os.R_OK):
        raise StorageError(f"This account may not read {backup}. Nothing was changed.")
    if backup.resolve() in working_files(path):
        raise StorageError(f"{backup} is a working file of the database, and not a backup. Nothing was changed.")
    try:
        is_sound = not damage(backup)
    except StorageError as error:
        raise unsound from error
    if not is_sound or format_version(backup) is None:
        raise unsound


def _make_ready(restored: Path, path: Path) -> None:
    """All that takes room on the disk is done before the database is touched."""
    restored.chmod(restored.stat().st_mode | stat.S_IWUSR)
    _upgrade(restored)
    with _connected(restored) as connection:
        # Or a server that was erased would be erased again at once.
        with connection:
            connection.execute(
                "UPDATE servers SET removed_at = :now + memberless * :silence WHERE removed_at IS NOT NULL",
                {"now": now(), "silence": int(SILENCE_MEANS_REMOVAL.total_seconds())},
            )
        connection.execute("PRAGMA journal_mode = WAL")
    keep_private_as(path, restored)


def _swap(path: Path, restored: Path) -> Path | None:
    """Only names change here, and they change back if a step fails."""
    kept, moved = _dated(path, "replaced"), []
    try:
        for ending in ("", *_SIDE_FILES):
            if _beside(path, ending).exists():
                _beside(path, ending).replace(_beside(kept, ending))
                moved.append(ending)
        restored.replace(path)
    except BaseException:
        for ending in moved:
            _beside(kept, ending).replace(_beside(path, ending))
        raise
    return kept if "" in moved else None


def _in_use(path: Path) -> bool:
    """In WAL mode every open connection holds a shared lock, even an idle one."""
    try:
        with closing(sqlite3.connect(path, timeout=0.5)) as connection:
            connection.execute("PRAGMA locking_mode = EXCLUSIVE")
            connection.execute("BEGIN EXCLUSIVE")
    except sqlite3.Error as error:
        return error.sqlite_errorname.startswith(("SQLITE_BUSY", "SQLITE_LOCKED"))
    return False
