import json
from collections import defaultdict

import pytest

from cutter_engine import CallNumber
from cutter_engine.classes import evidence, practice
from cutter_engine.classes.class_record import ClassRecord
from cutter_engine.classes.observing import Seen
from tests.cutter_engine.cases import described


class Catalog:
    """Stands in for LC's practice, so that a case rests on the books that it names. The outline stays LC's own."""

    def __init__(self):
        self.clear()

    def clear(self):
        self._subclasses = defaultdict(dict)
        self._forget()
        return self

    def has(self, *lines):
        for book in map(described, lines):
            self._record(book.number).note(book)
        return self

    def shows(self, class_number, slot=practice.FIRST_SLOT, **books):
        """So many recent books of each kind of `Seen`, after the class number or in one of its other slots."""
        number = CallNumber.parse(class_number) if isinstance(class_number, str) else class_number
        seen = self._record(number).seen[slot]
        seen.update({Seen[kind.upper()]: count * practice.RECENT for kind, count in books.items()})
        return self

    # The rest is as much of a `PracticeFile` as the engine reads, with one piece for each subclass.

    @property
    def pieces(self):
        return {letters: [practice._Piece(practice.WHOLE_SUBCLASS, letters)] for letters in self._subclasses}

    def lines(self, letters):
        classes = sorted(self._subclasses[letters].items())
        return [f"{number}\t{json.dumps(found.stored())}" for number, found in classes]

    def text(self, name):
        return practice.shipped_practice().text(name)

    def _record(self, number):
        self._forget()
        return self._subclasses[number.letters].setdefault(float(number.number), ClassRecord(number.letters))

    def _forget(self):
        for kept in (practice._classes_in, practice._parsed, evidence.nearby_tally):
            kept.cache_clear()


@pytest.fixture
def lc(monkeypatch):
    """LC's catalog, with no books until the test gives it some."""
    catalog = Catalog()
    monkeypatch.setattr(practice, "_archive", lambda: catalog)
    yield catalog
    catalog.clear()
