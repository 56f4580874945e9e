"""Snapshots: dated, named, unchanging copies of a shelflist, one of which is in use."""

import asyncio
import shutil
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass, fields
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout
from sqlalchemy import bindparam, delete, func, select, text, update

from storage import schema
from storage.database import Database, Session
from storage.errors import StorageError
from storage.limits import SNAPSHOT_GETS_OLD
from storage.schema import ENTRY_BITS, SEARCH_TEXT, entries, moment, servers, snapshots
from storage.servers import NO_SERVER, fact, save_fact, set_columns
from storage.upkeep import work_folder

# Entries are written and deleted this many at a time, so that a claim never waits long.
BATCH = 10_000
# Between batches, time for a writer in another process to take its turn.
PAUSE = 0.004
_ERASURE_UNFINISHED = "erasure-unfinished"


@dataclass(frozen=True, slots=True)
class Snapshot:
    id: int
    name: str
    created_at: datetime
    created_by: str
    entries: int
    sample: bool = False
    appended_to: int | None = None

    @property
    def days_old(self) -> int:
        return (datetime.now(UTC) - self.created_at).days

    @property
    def is_old(self) -> bool:
        return self.days_old >= SNAPSHOT_GETS_OLD.days

    @property
    def ids(self) -> tuple[int, int]:
        """Its entries' ids are above the first and at most the second."""
        return self.id << ENTRY_BITS, (self.id << ENTRY_BITS) + self.entries


_COLUMNS = (snapshots.c[column.name] for column in fields(Snapshot))
_KEPT = select(*_COLUMNS).where(snapshots.c.server_id == bindparam("server"), snapshots.c.ready)
_IN_USE = _KEPT.where(
    snapshots.c.id == select(servers.c.snapshot_id).where(servers.c.id == bindparam("server")).scalar_subquery()
)


def _snapshot(row: Sequence[Any]) -> Snapshot:
    snapshot_id, name, created_at, created_by, count, sample, appended_to = row
    return Snapshot(snapshot_id, name, moment(created_at), created_by, count, bool(sample), appended_to)


async def in_use(session: Session) -> Snapshot | None:
    rows = await session.look_up(_IN_USE, {"server": session.server_id})
    return _snapshot(rows[0]) if rows else None


async def kept(session: Session) -> list[Snapshot]:
    """The server's snapshots, newest first."""
    rows = await session.connection.execute(_KEPT.order_by(snapshots.c.id.desc()), {"server": session.server_id})
    return [_snapshot(row) for row in rows]


async def behind_sample(session: Session, in_use: Snapshot | None) -> Snapshot | None:
    """The newest real shelflist, if the sample is standing in for one."""
    if in_use is None or not in_use.sample:
        return None
    return next((snapshot for snapshot in await kept(session) if not snapshot.sample), None)


def in_order_of_going(held: list[Snapshot]) -> list[Snapshot]:
    """All but the newest. First go those that lose nothing: a sample, or one that lives on in a later snapshot."""
    taken_over = {snapshot.appended_to for snapshot in held}
    return sorted(held[1:], key=lambda snapshot: (not (snapshot.sample or snapshot.id in taken_over), snapshot.id))


async def named(session: Session, name: str) -> Snapshot:
    held = await kept(session)
    for snapshot in held:
        if snapshot.name.casefold() == name.strip().casefold():
            return snapshot
    names = ", ".join(f'"{snapshot.name}"' for snapshot in held)
    raise StorageError(
        f'There is no snapshot "{name}". ' + (f"This server has {names}." if held else "This server has none.")
    )


async def use(session: Session, snapshot: Snapshot | None) -> None:
    await set_columns(session, snapshot_id=snapshot and snapshot.id)


async def withdraw(session: Session, snapshot: Snapshot) -> None:
    """Hide a snapshot at once. `sweep` removes its entries."""
    own = (snapshots.c.id == snapshot.id) & (snapshots.c.server_id == session.server_id)
    await session.connection.execute(update(snapshots).where(own).values(ready=False))


@asynccontextmanager
async def changing(database: Database, server_id: int) -> AsyncIterator[Path]:
    """Be the one import or deletion that a server has running, in any process. Yields a scratch folder."""
    folder = work_folder(database.path) / str(server_id)
    # The system frees this lock when its holder dies, so a killed import blocks nothing.
    lock = FileLock(folder.with_suffix(".lock"), timeout=0, thread_local=False)
    try:
        lock.acquire()
    except Timeout:
        raise StorageError("This server already has an import or deletion running. Try again when it ends.") from None
    try:
        await asyncio.to_thread(shutil.rmtree, folder, ignore_errors=True)
        folder.mkdir(exist_ok=True)
        yield folder
    finally:
        await asyncio.to_thread(shutil.rmtree, folder, ignore_errors=True)
        lock.release()


async def sweep(database: Database, server_id: int) -> None:
    """Remove withdrawn snapshots, and any that an import left unfinished. Call it inside `changing`."""
    async with database.reading(server_id) as session:
        hidden = select(snapshots.c.id).where(snapshots.c.server_id == server_id, ~snapshots.c.ready)
        doomed = list(await session.connection.scalars(hidden))
    unindex = text(
        f"INSERT INTO entry_words (entry_words, rowid, words) SELECT 'delete', id, {SEARCH_TEXT} FROM entries "
        "WHERE id BETWEEN :first AND :last"
    )
    for snapshot_id in doomed:
        own = entries.c.id.between(snapshot_id << ENTRY_BITS, ((snapshot_id + 1) << ENTRY_BITS) - 1)
        while True:
            async with database.writing(server_id) as session:
                execute = session.connection.execute
                first = await session.connection.scalar(select(func.min(entries.c.id)).where(own))
                if first is None:
                    await execute(delete(snapshots).where(snapshots.c.id == snapshot_id))
                    break
                await execute(unindex, {"first": first, "last": first + BATCH})
                await execute(delete(entries).where(entries.c.id.between(first, first + BATCH)))
            await asyncio.sleep(PAUSE)


async def erase_server(database: Database, server_id: int) -> None:
    """Remove everything that is stored for a server."""
    async with changing(database, server_id):
        await save_fact(database, _ERASURE_UNFINISHED, "yes")
        async with database.writing(server_id) as session:
            execute = session.connection.execute
            await execute(update(snapshots).where(snapshots.c.server_id == server_id).values(ready=False))
            for table in (schema.claims, schema.class_notes, schema.buttons, schema.questions):
                await execute(delete(table).where(table.c.server_id == server_id))
            await execute(delete(servers).where(servers.c.id == server_id))
        await sweep(database, server_id)
        await _compact_index(database, server_id)


async def sweep_leftovers(database: Database) -> None:
    """Finish any deletion or erasure that was cut short, and clear away any import that was."""
    async with database.reading(NO_SERVER) as session:
        with_hidden = list(await session.connection.scalars(select(snapshots.c.server_id).where(~snapshots.c.ready)))
    for server_id in set(with_hidden):
        with suppress(StorageError):  # Its import is still running.
            async with changing(database, server_id):
                await sweep(database, server_id)
    if await fact(database, _ERASURE_UNFINISHED):
        await _compact_index(database, NO_SERVER)


async def _compact_index(database: Database, server_id: int) -> None:
    """Deleted words stay in the search index until its segments are merged, so merge them, a few pages at a time."""
    pages = -200
    while True:
        async with database.writing(server_id) as session:
            connection = session.connection
            before = await connection.scalar(text("SELECT total_changes()"))
            await connection.execute(
                text("INSERT INTO entry_words (entry_words, rank) VALUES ('merge', :n)"), {"n": pages}
            )
            if await connection.scalar(text("SELECT total_changes()")) - before < 2:
                break
        pages = abs(pages)
        await asyncio.sleep(PAUSE)
    await save_fact(database, _ERASURE_UNFINISHED, "")
