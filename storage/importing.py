"""Turn a file into a snapshot. Until the last small transaction, the shelflist in use is untouched."""

import asyncio
import json
import logging
import os
import sqlite3
import sys
from collections.abc import Awaitable, Callable
from contextlib import closing, suppress
from dataclasses import asdict, dataclass
from pathlib import Path

from sqlalchemy import insert, text, update

from cutter_engine import ShelfEntry
from storage import claims, schema, snapshots
from storage.claims import Settlement
from storage.database import Database, Session
from storage.errors import StorageError, UnreadableFileError
from storage.limits import MOST_ENTRIES, SNAPSHOTS_KEPT
from storage.records import SKIPPED, STAGED, ReadOptions
from storage.schema import ENTRY_BITS, SEARCH_TEXT, now
from storage.shelves import Shelflist
from storage.snapshots import BATCH, PAUSE, Snapshot

log = logging.getLogger(__name__)

Progress = Callable[[str], Awaitable[None]]
_COLUMNS = ", ".join((*schema.BOOK_COLUMNS, "folded"))


@dataclass(frozen=True, slots=True)
class Staged:
    """A file that has been read. `reasons` counts the skipped rows, and `sources` the MARC fields used."""

    folder: Path
    entries: int
    reasons: dict[str, int]
    read_as: list[str]
    sources: dict[str, int]
    warnings: list[str]

    @property
    def skipped(self) -> int:
        return sum(self.reasons.values())

    @property
    def skipped_file(self) -> Path:
        return self.folder / SKIPPED

    def lines(self) -> list[ShelfEntry]:
        """Everything that was read. For a cart, not a shelflist."""
        with closing(sqlite3.connect(self.folder / STAGED)) as staged:
            return [ShelfEntry(*row[:-1]) for row in staged.execute("SELECT * FROM lines ORDER BY rowid")]


@dataclass(frozen=True, slots=True)
class Imported:
    snapshot: Snapshot
    replaced: Snapshot | None
    appended_to: Snapshot | None
    settlement: Settlement
    dropped: list[Snapshot]
    # The one that the next import will push out, if the server now has its full number.
    next_to_go: Snapshot | None


async def read(path: Path, folder: Path, options: ReadOptions, progress: Progress) -> Staged:
    """Have `storage.staging` read a file into `folder`."""
    environment = {name: value for name, value in os.environ.items() if name != "DISCORD_TOKEN"}
    environment |= {"PYTHONPATH": str(Path(__file__).parent.parent), "SQLITE_TMPDIR": str(folder)}
    pipe = asyncio.subprocess.PIPE
    reader = await asyncio.create_subprocess_exec(
        sys.executable, "-P", "-m", "storage.staging", stdin=pipe, stdout=pipe, stderr=asyncio.subprocess.STDOUT,
        env=environment, limit=2**24,
    )  # fmt: skip
    assert reader.stdin and reader.stdout
    other_output: list[bytes] = []
    try:
        job = {"path": str(path), "folder": str(folder), "options": asdict(options)}
        reader.stdin.write(json.dumps(job).encode() + b"\n")
        reader.stdin.close()
        async for line in reader.stdout:
            if not line.startswith(b'{"'):
                other_output = [*other_output[-30:], line]
                continue
            report = json.loads(line)
            if "progress" in report:
                await progress(f"Reading: {report['progress']:,} entries so far.")
                continue
            await reader.wait()
            if "refused" in report:
                raise UnreadableFileError(report["refused"])
            return Staged(folder, **report["done"])
        await reader.wait()
    finally:
        if reader.returncode is None:
            with suppress(ProcessLookupError):
                reader.kill()
            await reader.wait()
    log.warning("The file reader stopped: %s", b"".join(other_output).decode(errors="replace"))
    raise UnreadableFileError("It is damaged, or needs too much memory to read. Save it again as CSV or MARC.")


async def store(
    database: Database, server_id: int, staged: Staged, *, name: str, user_name: str, append: bool, progress: Progress
) -> Imported:
    """Make a snapshot of what was read, and put it in use. Call it inside `snapshots.changing`."""
    await snapshots.sweep(database, server_id)
    async with database.writing(server_id) as session:
        base = await snapshots.in_use(session) if append else None
        total = staged.entries + (base.entries if base else 0)
        if total > MOST_ENTRIES:
            raise UnreadableFileError(f"Together they have {total:,} entries, and the limit is {MOST_ENTRIES:,}.")
        row = {
            "server_id": server_id,
            "name": await _unused(session, name),
            "created_at": now(),
            "created_by": user_name,
        }
        result = await session.connection.execute(insert(schema.snapshots), row | {"entries": total, "ready": False})
    snapshot_id = result.lastrowid
    try:
        sources = [("entries", *base.ids)] if base else []
        await _copy(
            database, server_id, snapshot_id, [*sources, ("staging.lines", 0, staged.entries)], staged, progress
        )
        async with database.writing(server_id) as session:
            return await _put_in_use(session, snapshot_id, base)
    finally:
        # What cannot be swept now, on a full disk, goes with the next import.
        with suppress(StorageError):
            if not (task := asyncio.current_task()) or not task.cancelling():
                await snapshots.sweep(database, server_id)


async def _unused(session: Session, name: str) -> str:
    taken = {snapshot.name.casefold() for snapshot in await snapshots.kept(session)}
    choices = (name, *(f"{name} ({number})" for number in range(2, len(taken) + 3)))
    return next(choice for choice in choices if choice.casefold() not in taken)


async def _copy(
    database: Database,
    server_id: int,
    snapshot_id: int,
    sources: list[tuple[str, int, int]],
    staged: Staged,
    progress: Progress,
) -> None:
    first_id = snapshot_id << ENTRY_BITS
    done, total = 0, sum(high - low for _, low, high in sources)
    index = text(
        f"INSERT INTO entry_words (rowid, words) SELECT id, {SEARCH_TEXT} FROM entries WHERE id > :low AND id <= :high"
    )
    for table, low, high in sources:
        copy = text(
            f"INSERT INTO entries (id, snapshot_id, {_COLUMNS}) SELECT rowid + :shift, :snapshot, {_COLUMNS} "
            f"FROM {table} WHERE rowid > :low AND rowid <= :high"
        )
        shift = first_id + done - low
        for start in range(low, high, BATCH):
            end = min(start + BATCH, high)
            async with database.writing(server_id, attach=staged.folder / STAGED) as session:
                await session.connection.execute(
                    copy, {"shift": shift, "snapshot": snapshot_id, "low": start, "high": end}
                )
                await session.connection.execute(index, {"low": start + shift, "high": end + shift})
            done += end - start
            if done < total:
                await progress(f"Storing: {done:,} of {total:,} entries.")
                await asyncio.sleep(PAUSE)


async def _put_in_use(session: Session, snapshot_id: int, base: Snapshot | None) -> Imported:
    await session.connection.execute(
        update(schema.snapshots).where(schema.snapshots.c.id == snapshot_id).values(ready=True)
    )
    kept, replaced = await snapshots.kept(session), await snapshots.in_use(session)
    await snapshots.use(session, kept[0])
    for old in kept[SNAPSHOTS_KEPT:]:
        await snapshots.withdraw(session, old)
    settlement = await claims.settle(Shelflist(session, kept[0]))
    next_to_go = kept[SNAPSHOTS_KEPT - 1] if len(kept) >= SNAPSHOTS_KEPT else None
    return Imported(
        kept[0],
        replaced if replaced in kept[:SNAPSHOTS_KEPT] else None,
        base,
        settlement,
        kept[SNAPSHOTS_KEPT:],
        next_to_go,
    )
