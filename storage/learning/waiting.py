"""A scratch database, where books wait until every file is read and they can be taken a class at a time."""

import json
import sqlite3
from collections.abc import Iterator
from pathlib import Path

from cutter_engine.classes.distil import MANY_PLACES, Cataloged, subdivisions_in
from cutter_engine.headings.filing import Kind
from cutter_engine.shelves.shelf import ShelfEntry
from cutter_engine.shelves.subjects import Subject

# Nothing here outlives the run, so nothing is journalled. SQLite sorts on disk whatever its 64 MiB cache cannot hold.
_SCHEMA = """
PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA temp_store = FILE; PRAGMA cache_size = -65536;
CREATE TABLE books (letters, number, year, call_number, book);
CREATE TABLE subdivisions (part, follows, PRIMARY KEY (part, follows)) WITHOUT ROWID;
CREATE TABLE unnumbered (place INTEGER PRIMARY KEY, book);
CREATE TABLE identifiers (identifier, place);
CREATE TABLE holdings (link PRIMARY KEY, call_number) WITHOUT ROWID;
"""
_JOINED = """
SELECT min(call_number), book FROM identifiers JOIN holdings ON link = identifier JOIN unnumbered USING (place)
GROUP BY place ORDER BY place
"""


class WaitingBooks:
    def __init__(self, path: Path) -> None:
        self.count = 0
        self._scratch = sqlite3.connect(path)
        self._scratch.executescript(_SCHEMA)

    def close(self) -> None:
        self._scratch.close()

    def add(self, book: Cataloged) -> None:
        number = book.entry.number
        row = number.letters, float(number.number), book.entry.year, book.entry.call_number, _packed(book)
        self._scratch.execute("INSERT INTO books VALUES (?, ?, ?, ?, ?)", row)
        pairs = [pair for subject in book.subjects for pair in subdivisions_in(subject)]
        self._scratch.executemany("INSERT OR IGNORE INTO subdivisions VALUES (?, ?)", pairs)
        self.count += 1

    def add_unnumbered(self, book: Cataloged, identifiers: list[str]) -> None:
        """Its number may be in a holdings record, earlier or later."""
        place = self._scratch.execute("INSERT INTO unnumbered (book) VALUES (?)", (_packed(book),)).lastrowid
        self._scratch.executemany("INSERT INTO identifiers VALUES (?, ?)", [(each, place) for each in identifiers])

    def add_holdings(self, link: str, call_number: str) -> None:
        self._scratch.execute("INSERT OR IGNORE INTO holdings VALUES (?, ?)", (link, call_number))

    def join_holdings(self) -> None:
        for call_number, packed in self._scratch.execute(_JOINED):
            self.add(_unpacked(call_number, packed))

    def general_subdivisions(self) -> frozenset[str]:
        parts = self._scratch.execute("SELECT part FROM subdivisions GROUP BY part HAVING count(*) >= ?", [MANY_PLACES])
        return frozenset(part for (part,) in parts)

    def in_class_order(self) -> Iterator[Cataloged]:
        rows = self._scratch.execute("SELECT call_number, book FROM books ORDER BY letters, number, year, rowid")
        return (_unpacked(call_number, packed) for call_number, packed in rows)


def _packed(book: Cataloged) -> str:
    """All but the call number."""
    subjects = [(each.parts, each.kind, each.work, each.places) for each in book.subjects]
    return json.dumps([book.entry[1:], subjects])


def _unpacked(call_number: str, packed: str) -> Cataloged:
    description, headings = json.loads(packed)
    subjects = (
        Subject(tuple(parts), Kind(kind) if kind else None, work, tuple(places), tagged=True)
        for parts, kind, work, places in headings
    )
    return Cataloged(ShelfEntry(call_number, *description), tuple(subjects))
