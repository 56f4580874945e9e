"""Build a snapshot. Until the last small transaction, the shelflist in use is untouched."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path

from sqlalchemy import insert, text, update

from storage import schema, snapshots
from storage.claims import Settlement, settle
from storage.database import Database, Session
from storage.errors import StorageError
from storage.limits import MOST_ENTRIES, SNAPSHOTS_KEPT
from storage.reading import Part
from storage.schema import ENTRY_BITS, SEARCH_TEXT, now
from storage.shelves import Shelflist
from storage.snapshots import BATCH, PAUSE, Snapshot
from storage.upkeep import explaining

_COLUMNS = ", ".join((*schema.BOOK_COLUMNS, "folded", "subject"))
_INDEX = text(
    f"INSERT INTO entry_words (rowid, words) SELECT id, {SEARCH_TEXT} FROM entries WHERE id > :low AND id <= :high"
)
_ALREADY_THERE = text("""
    SELECT count(*) FROM entries AS new WHERE id > :low AND id <= :high AND EXISTS (
        SELECT 1 FROM entries AS old WHERE old.snapshot_id = :base AND old.shelf_key = new.shelf_key
        AND old.author = new.author AND old.title = new.title
    )
""")


@dataclass(frozen=True, slots=True)
class Imported:
    snapshot: Snapshot
    replaced: Snapshot | None
    appended_to: Snapshot | None
    settlement: Settlement
    dropped: list[Snapshot]
    # The one that the next import will push out, if the server now has its full number.
    next_to_go: Snapshot | None
    # How many of an appended part's entries were there already.
    repeated: int = 0
    # The ids of the snapshots whose entries live on in later ones.
    taken_over: frozenset[int] = frozenset()


@dataclass(slots=True)
class NewSnapshot:
    """A snapshot that nobody sees yet."""

    database: Database
    server_id: int
    id: int
    progress: Callable[[str], Awaitable[None]]
    entries: int = 0

    async def add(self, part: Part) -> None:
        # Here and not in the reader, which is the slower of the two processes.
        with explaining(self.database.path):
            await asyncio.to_thread(part.put_in_shelf_order)
        await self._copy("staging.lines", 0, part.entries, part.path)

    async def finish(self, name: str, *, append: bool, sample: bool = False) -> Imported:
        """Put it in use, with the entries of the one in use if it is to be appended to that."""
        async with self.database.reading(self.server_id) as session:
            base = await snapshots.in_use(session) if append else None
            repeated = await self._count_in(session, base) if base else 0
        if base:
            if repeated == self.entries:
                raise StorageError(
                    f'Every entry of this file is already in "{base.name}": it seems to be a part that was added '
                    "before. Nothing was changed."
                )
            if (total := self.entries + base.entries) > MOST_ENTRIES:
                raise StorageError(
                    f"Together they have {total:,} entries; the limit is {MOST_ENTRIES:,}. Nothing was changed."
                )
            await self._copy("entries", *base.ids)
        async with self.database.writing(self.server_id) as session:
            whole = {"name": await _unused(session, name), "entries": self.entries, "ready": True}
            whole |= {"sample": sample, "appended_to": base and base.id}
            await session.connection.execute(
                update(schema.snapshots).where(schema.snapshots.c.id == self.id).values(whole)
            )
            return replace(await _put_in_use(session, base), repeated=repeated)

    async def _count_in(self, session: Session, base: Snapshot) -> int:
        low = self.id << ENTRY_BITS
        bounds = {"low": low, "high": low + self.entries, "base": base.id}
        return int(await session.connection.scalar(_ALREADY_THERE, bounds))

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
    dropped = snapshots.in_order_of_going(kept)[: max(len(kept) - SNAPSHOTS_KEPT, 0)]
    for old in dropped:
        await snapshots.withdraw(session, old)
    settlement = await settle(Shelflist(session, kept[0]), replaced)
    left = [snapshot for snapshot in kept if snapshot not in dropped]
    next_to_go = snapshots.in_order_of_going(left)[0] if len(left) == SNAPSHOTS_KEPT else None
    taken_over = frozenset(snapshot.appended_to for snapshot in kept if snapshot.appended_to)
    replaced = replaced if replaced in left else None
    return Imported(kept[0], replaced, base, settlement, dropped, next_to_go, taken_over=taken_over)
