"""LC's practice in each class, as `distil` draws it from LC's catalog. A subclass is read when first needed."""

import json
import zipfile
from bisect import bisect_left
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, lru_cache
from importlib.resources import files
from io import BytesIO
from typing import Any

from cutter_engine.classes.observing import Seen
from cutter_engine.classes.terms import Sort, Term
from cutter_engine.headings.regions import listed_cutters
from cutter_engine.shelves.call_number import CallNumber

ARCHIVE = "lc_practice.zip"
GENERAL_SUBDIVISIONS = "subdivisions"
# The slot after the class number, and every slot after one of its cutters taken together.
FIRST_SLOT, ANY_CUTTER = "", "*"
NO_CUTTER = ""
# Under this number stands what the cutters of one shape show, across all the classes of a subclass.
WHOLE_SUBCLASS = 0.0
# A book filed under today's rules counts this many times an older one.
RECENT = 3


@dataclass(frozen=True, slots=True)
class KnownCutter:
    """A cutter of a class, and what it stands for. `term` is None for a form or a general number."""

    cutter: str
    term: Term | None
    books: int = 1
    # The keys of the other terms that its books have.
    also: tuple[str, ...] = ()
    # The call number that shows it, if it is the team's shelf that does.
    shelved_as: str = ""


@dataclass(frozen=True, slots=True)
class Tally:
    """How many books show each arrangement, in recent books' worth."""

    counts: Mapping[Seen, float] = field(default_factory=dict)

    @property
    def total(self) -> float:
        return sum(self.counts.values())

    def of(self, *kinds: Seen) -> float:
        return sum(self.counts.get(kind, 0) for kind in kinds)

    def share(self, *kinds: Seen) -> float:
        return self.of(*kinds) / self.total if self.counts else 0.0

    def most(self, *kinds: Seen) -> Seen:
        """The commonest of some kinds; the first, if none was seen."""
        return max(kinds, key=self.of)

    def __add__(self, other: "Tally") -> "Tally":
        counts = Counter[Seen]()
        counts.update(self.counts)
        counts.update(other.counts)
        return Tally(counts)


@dataclass(frozen=True, slots=True)
class Practice:
    """One class number. A slot is named by the cutter before it."""

    stored: Mapping[str, Any] = field(default_factory=dict)
    _cutters: dict[str, list[KnownCutter]] = field(default_factory=dict, repr=False, compare=False)

    def tally(self, slot: str = FIRST_SLOT) -> Tally:
        counts = self.stored.get("seen", {}).get(slot, {})
        return Tally({Seen(seen): count / RECENT for seen, count in counts.items()})

    def cutters(self, slot: str = FIRST_SLOT) -> list[KnownCutter]:
        rows = self.stored.get("cutters", {}).get(slot, ())
        if rows and slot not in self._cutters:
            self._cutters[slot] = [_known(*row) for row in rows]
        return list(self._cutters.get(slot, ()))

    def cutter(self, cutter: str) -> KnownCutter | None:
        rows = self.stored.get("cutters", {}).get(FIRST_SLOT, ())
        return next((_known(*row) for row in rows if row[0] == cutter), None)

    def cutters_with(self, heading: str) -> Mapping[str, int]:
        """How many books with a heading have each first cutter. `NO_CUTTER` counts those that have only their own."""
        counts: Mapping[str, int] = self.stored.get("headings", {}).get(heading, {})
        return counts

    @property
    def owner(self) -> str:
        """The author whose works the class holds by title, if there is one."""
        return str(self.stored.get("owner", ""))

    @property
    def works(self) -> dict[str, str]:
        """The cutter of each of the owner's titles."""
        return dict(self.stored.get("works", {}))


def _known(cutter: str, sort: int, text: str, books: int = 1, *also: str) -> KnownCutter:
    return KnownCutter(cutter, Term(text, tuple(Sort)[sort]) if text else None, books, also)


def ending_of(cutter: str) -> str:
    """The slot of all cutters with this last digit, since a table adds the same digit to every country's."""
    return ANY_CUTTER + (cutter[-1] if len(cutter) > 2 else "-")


def shape_of(cutter: str) -> str:
    """What a cutter has in common with those of other classes: a table's own number, or a country's with a digit."""
    if cutter in listed_cutters():
        return ""
    if cutter[:-1] in listed_cutters() and not cutter.startswith(("A", "Z")):
        return "+" + cutter[-1]
    return cutter if cutter.startswith(("A", "Z")) and len(cutter) <= 3 else ""


def member(name: str) -> str:
    """One file of the archive; empty if it has none of that name."""
    archive = _archive()
    return archive.read(name).decode() if name in archive.NameToInfo else ""


@cache
def _archive() -> zipfile.ZipFile:
    return zipfile.ZipFile(BytesIO(files("cutter_engine").joinpath("data", ARCHIVE).read_bytes()))


@cache
def general_subdivisions() -> frozenset[str]:
    return frozenset(member(GENERAL_SUBDIVISIONS).splitlines())


@lru_cache(maxsize=256)
def _subclass(letters: str) -> tuple[list[float], list[str]]:
    """The class numbers in order, and the unparsed line of each."""
    lines = [line.partition("\t") for line in member(f"classes/{letters}").split("\n") if line]
    return [float(number) for number, _, _ in lines], [stored for _, _, stored in lines]


@lru_cache(maxsize=2048)
def _parsed(letters: str, place: int) -> Practice:
    return Practice(json.loads(_subclass(letters)[1][place]))


def practice_in(number: CallNumber) -> Practice:
    """What LC does in a class number, whatever follows it. Empty if LC's catalog has no book there."""
    numbers, _ = _subclass(number.letters)
    place = bisect_left(numbers, float(number.number))
    return _parsed(number.letters, place) if numbers[place : place + 1] == [float(number.number)] else Practice()


def practice_across(letters: str) -> Practice:
    return practice_in(CallNumber.of(letters, f"{WHOLE_SUBCLASS:g}"))


def practice_near(number: CallNumber, start: float, end: float, each_side: int) -> list[tuple[float, Practice]]:
    """The nearest other classes on each side, from `start` to `end`, with their numbers."""
    numbers, _ = _subclass(number.letters)
    own = float(number.number)
    place = bisect_left(numbers, own)
    places = range(max(place - each_side, 0), min(place + each_side + 1, len(numbers)))
    inside = (near for near in places if max(start, 1) <= numbers[near] <= end and numbers[near] != own)
    return [(numbers[near], _parsed(number.letters, near)) for near in inside]
