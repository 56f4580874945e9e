"""Build a snapshot. Until the last small transaction, the shelflist in use is untouched."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from sqlalchemy import insert, text, update

from storage import claims, schema, snapshots
from storage.claims import Settlement
from storage.database import Database, Session
from storage.errors import StorageError
from storage.limits import MOST_ENTRIES, SNAPSHOTS_KEPT
from storage.reading import Part
from storage.schema import ENTRY_BITS, SEARCH_TEXT, now
from storage.shelves import Shelflist
from storage.snapshots import BATCH, PAUSE, Snapshot

_COLUMNS = ", ".join((*schema.BOOK_COLUMNS, "folded"))
_INDEX = text(
    f"INSERT INTO entry_words (rowid, words) SELECT id, {SEARCH_TEXT} FROM entries WHERE id > :low AND id <= :high"
)


@dataclass(frozen=True, slots=True)
class Imported:
    snapshot: Snapshot
    replaced: Snapshot | None
    appended_to: Snapshot | None
    settlement: Settlement
    dropped: list[Snapshot]
    # The one that the next import will push out, if the server now has its full number.
    next_to_go: Snapshot | None


@dataclass(slots=True)
class NewSnapshot:
    """A snapshot that nobody sees yet."""

    database: Database
    server_id: int
    id: int
    progress: Callable[[str], Awaitable[None]]
    entries: int = 0

    async def add(self, part: Part) -> None:
        await self._copy("staging.lines", 0, part.entries, part.path)

    async def finish(self, name: str, *, append: bool) -> Imported:
        """Put it in use, with the entries of the one in use if it is to be appended to that."""
        async with self.database.reading(self.server_id) as session:
            base = await snapshots.in_use(session) if append else None
        if base:
            if (total := self.entries + base.entries) > MOST_ENTRIES:
                raise StorageError(
                    f"Together they have {total:,} entries; the limit is {MOST_ENTRIES:,}. Nothing was changed."
                )
            await self._copy("entries", *base.ids)
        async with self.database.writing(self.server_id) as session:
            whole = {"name": await _unused(session, name), "entries": self.entries, "ready": True}
            await session.connection.execute(
                update(schema.snapshots).where(schema.snapshots.c.id == self.id).values(whole)
            )
            return await _put_in_use(session, base)

    async def _copy(self, table: str, low: int, high: int, attach: Path | None = None) -> None:
        copy = text(
            f"INSERT INTO entries (id, snapshot_id, {_COLUMNS}) SELECT rowid + :shift, :snapshot, {_COLUMNS} "
            f"FROM {table} WHERE rowid > :low AND rowid <= :high"
        )
        shift = (self.id << ENTRY_BITS) + self.entries - low
        for start in range(low, high, BATCH):
            end = min(start + BATCH, high)
            async with self.database.writing(self.server_id, attach) as session:
                await session.connection.execute(copy, {"shift": shift, "snapshot": self.id, "low": start, "high": end})
                await session.connection.execute(_INDEX, {"low": start + shift, "high": end + shift})
            self.entries += end - start
            await self.progress(f"Importing: {self.entries:,} entries so far.")
            await asyncio.sleep(PAUSE)


@asynccontextmanager
async def new_snapshot(
    database: Database, server_id: int, user_name: str, progress: Callable[[str], Awaitable[None]]
) -> AsyncIterator[NewSnapshot]:
    """Begin a snapshot, which is swept away unless it is finished. Use it inside `snapshots.changing`."""
    await snapshots.sweep(database, server_id)
    row = {
        "server_id": server_id,
        "name": "",
        "created_at": now(),
        "created_by": user_name,
        "entries": 0,
        "ready": False,
    }
    async with database.writing(server_id) as session:
        result = await session.connection.execute(insert(schema.snapshots), row)
    try:
        yield NewSnapshot(database, server_id, result.lastrowid, progress)
    finally:
        # What cannot be swept now, on a full disk or while the bot is stopping, goes with the next import.
        with suppress(StorageError):
            if not (task := asyncio.current_task()) or not task.cancelling():
                await snapshots.sweep(database, server_id)


async def _unused(session: Session, name: str) -> str:
    taken = {snapshot.name.casefold() for snapshot in await snapshots.kept(session)}
    choices = (name, *(f"{name} ({number})" for number in range(2, len(taken) + 3)))
    return next(choice for choice in choices if choice.casefold() not in taken)


async def _put_in_use(session: Session, base: Snapshot | None) -> Imported:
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
