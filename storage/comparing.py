"""Whole snapshots, a page at a time: export one, or compare two."""

import asyncio
from collections import Counter
from collections.abc import AsyncIterator
from dataclasses import dataclass, field
from pathlib import Path

from cutter_engine import ShelfEntry
from storage.shelves import Shelflist, key_after
from storage.writers import PLAIN_COLUMNS, csv_file, plain_row


@dataclass(slots=True)
class Difference:
    """How many entries were added, removed and changed, and the first few of them."""

    counts: Counter[str] = field(default_factory=Counter)
    first: list[tuple[str, ShelfEntry]] = field(default_factory=list)


async def export(shelflist: Shelflist, path: Path) -> None:
    """Write a snapshot as the plain shelflist file. Claims are no part of it."""
    with csv_file(path, PLAIN_COLUMNS) as write:
        async for page in shelflist.pages(claimed=False):
            await asyncio.to_thread(write, map(plain_row, page))


async def compare(old: Shelflist, new: Shelflist, path: Path, shown: int) -> Difference:
    """Write every change from one snapshot to another."""
    difference = Difference()
    with csv_file(path, ("change", *PLAIN_COLUMNS)) as write:
        async for before, after in _side_by_side(old, new):
            changes = _changes(before, after)
            difference.counts.update(change for change, _ in changes)
            difference.first += changes[: shown - len(difference.first)]
            await asyncio.to_thread(write, [(change, *plain_row(entry)) for change, entry in changes])
    return difference


async def _side_by_side(old: Shelflist, new: Shelflist) -> AsyncIterator[tuple[list[ShelfEntry], list[ShelfEntry]]]:
    """The same stretch of shelf in both snapshots, never much more than a page of either."""
    start, size = "", 2000
    while True:
        before, after = [await side.between(start, most=size, claimed=False) for side in (old, new)]
        last = min((page[-1].key for page in (before, after) if len(page) == size), default=None)
        if last is None:
            yield before, after
            return
        yield await old.through(before, last, claimed=False), await new.through(after, last, claimed=False)
        start = key_after(last)


def _changes(before: list[ShelfEntry], after: list[ShelfEntry]) -> list[tuple[str, ShelfEntry]]:
    """An entry is its number, however spelled, with its heading, title and year. Copies count once."""
    old, new = ({(entry.key, *entry[1:4]): entry for entry in side} for side in (before, after))
    removed = [entry for identity, entry in old.items() if identity not in new]
    added = [entry for identity, entry in new.items() if identity not in old]
    both = {entry.key for entry in removed} & {entry.key for entry in added}
    changes = [("changed" if entry.key in both else "added", entry) for entry in added]
    changes += [("removed", entry) for entry in removed if entry.key not in both]
    return sorted(changes, key=lambda change: change[1].key)
