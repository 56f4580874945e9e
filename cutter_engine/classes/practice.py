"""LC's practice in each class, as `distil` draws it from LC's catalog. A piece is read when first needed."""

import json
import re
import sys
import zipfile
import zlib
from bisect import bisect_left, bisect_right, insort
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache, lru_cache
from importlib.resources import files
from io import SEEK_END, BytesIO
from itertools import islice
from operator import attrgetter
from pathlib import Path
from typing import IO, Any, NamedTuple

from cutter_engine.classes.observing import Seen
from cutter_engine.classes.terms import Sort, Term
from cutter_engine.errors import CutterError
from cutter_engine.headings.regions import listed_cutters
from cutter_engine.shelves.call_number import CallNumber
from cutter_engine.sizes import SHORTEST_CUTTER, USUAL_CUTTER

ARCHIVE = "lc_practice.zip"
GENERAL_SUBDIVISIONS, CLASSES, OUTLINE = "subdivisions", "classes/", "outline/"
# A CRC-32 in hexadecimal.
SEAL_LENGTH = 8
# The slot after the class number, and every slot after one of its cutters taken together.
FIRST_SLOT, ANY_CUTTER = "", "*"
NO_CUTTER = ""
# Under this number stands what the cutters of one shape show, across all the classes of a subclass.
WHOLE_SUBCLASS = 0.0
# A book filed under today's rules counts this many times an older one.
RECENT = 3

_SORTS = tuple(Sort)
_SEAL = re.compile(b"[0-9a-f]{%d}" % SEAL_LENGTH)
_ZIP, _BLOCK = b"PK", 2**20
# What a broken zip raises, and then what a line of the wrong shape does.
_DAMAGE = (
    zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError,
    ValueError, TypeError, AttributeError, LookupError,
)  # fmt: skip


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
    return KnownCutter(cutter, Term(text, _SORTS[sort]) if text else None, books, also)


def ending_of(cutter: str) -> str:
    """The slot of all cutters with this last digit, since a table adds the same digit to every country's."""
    return ANY_CUTTER + (cutter[-1] if len(cutter) > SHORTEST_CUTTER else "-")


def shape_of(cutter: str) -> str:
    """What a cutter has in common with those of other classes: a table's own number, or a country's with a digit."""
    if cutter in listed_cutters():
        return ""
    if cutter[:-1] in listed_cutters() and not cutter.startswith(("A", "Z")):
        return "+" + cutter[-1]
    return cutter if cutter.startswith(("A", "Z")) and len(cutter) <= USUAL_CUTTER else ""


class PracticeFileError(CutterError):
    """A practice file that cannot be used. The message names it."""


class _Piece(NamedTuple):
    """Some neighbouring classes of a subclass, which are one member of the zip."""

    first: float
    name: str


class PracticeFile:
    """An open zip, whose member `classes/QA/76.5` has a line for each class from QA76.5 up to the next member's.

    In an earlier layout `classes/QA` has the whole subclass, which is the same as one long piece.
    """

    def __init__(self, source: Path | IO[bytes], name: str) -> None:
        self.name = name
        self.zip = zipfile.ZipFile(source)
        self.pieces: dict[str, list[_Piece]] = {}
        for each in self.names_under(CLASSES):
            letters, _, first = each.removeprefix(CLASSES).partition("/")
            insort(self.pieces.setdefault(letters, []), _Piece(float(first or WHOLE_SUBCLASS), each))

    def names_under(self, folder: str) -> list[str]:
        return [name for name in self.zip.namelist() if name.startswith(folder) and not name.endswith("/")]

    def text(self, name: str) -> str:
        """Empty if there is no member of that name."""
        try:
            return self.zip.read(name).decode() if name in self.zip.NameToInfo else ""
        except _DAMAGE as error:
            raise _damaged(self.name) from error

    def lines(self, name: str) -> list[str]:
        return [line for line in self.text(name).split("\n") if line]


def _damaged(name: str) -> PracticeFileError:
    return PracticeFileError(f"{name} is damaged or cut short. Copy it again, or make it again with cutterbot learn.")


def seal_of(file: IO[bytes]) -> bytes:
    """A checksum of all but a file's last bytes, which are where `distil` puts it, as the zip's comment."""
    left, checksum = file.seek(0, SEEK_END) - SEAL_LENGTH, 0
    file.seek(0)
    while left > 0 and (block := file.read(min(left, _BLOCK))):
        left, checksum = left - len(block), zlib.crc32(block, checksum)
    return b"%0*x" % (SEAL_LENGTH, checksum)


def _read_through(archive: PracticeFile) -> None:
    """Raises one of `_DAMAGE` at whatever a fit would stumble on."""
    if name := archive.zip.testzip():
        raise zipfile.BadZipFile(name)
    archive.text(GENERAL_SUBDIVISIONS)
    for name in archive.names_under(OUTLINE):
        for start, end, _ in (line.split("\t") for line in archive.lines(name)):
            float(start), float(end)
    for name in archive.names_under(CLASSES):
        for number, _, stored in (line.partition("\t") for line in archive.lines(name)):
            float(number)
            practice = Practice(json.loads(stored))
            for slot in (*practice.stored.get("seen", ()), *practice.stored.get("cutters", ())):
                practice.tally(slot), practice.cutters(slot)


def open_practice(path: Path) -> PracticeFile:
    """Raises `PracticeFileError` unless the whole file is sound."""
    try:
        if path.exists() and not path.is_file():
            raise PracticeFileError(f"{path} is not a file.")
        with path.open("rb") as file:
            is_a_zip, seal = file.read(len(_ZIP)) == _ZIP, seal_of(file)
    except OSError as error:
        raise PracticeFileError(f"{path} cannot be read: {error.strerror}.") from error
    if not is_a_zip:
        raise PracticeFileError(f"{path} is not a zip, so it is not a practice file. Make one with cutterbot learn.")
    try:
        archive = PracticeFile(path, str(path))
        is_practice = bool(archive.pieces) and GENERAL_SUBDIVISIONS in archive.zip.NameToInfo
        is_sealed = _SEAL.fullmatch(archive.zip.comment) is not None
        # Reading a large file through takes seconds, and a seal tells as much.
        if is_practice and not is_sealed:
            _read_through(archive)
    except _DAMAGE as error:
        raise _damaged(str(path)) from error
    if is_sealed and archive.zip.comment != seal:
        raise _damaged(str(path))
    if not is_practice:
        raise PracticeFileError(f"{path} is a zip, but not a practice file. Make one with cutterbot learn.")
    return archive


@cache
def shipped_practice() -> PracticeFile:
    return PracticeFile(BytesIO(files("cutter_engine").joinpath("data", ARCHIVE).read_bytes()), ARCHIVE)


_chosen: PracticeFile | None = None


def use_practice(path: Path | None) -> None:
    """Go by another file from now on, or with None by the one that ships. A bad file changes nothing.

    Call it between jobs, and make any `Shelf` afresh, since that remembers what was worked out from it.
    """
    global _chosen
    _chosen = open_practice(path) if path else None
    # Modules above this one keep answers that rest on the file. Emptying every cache means that none is overlooked.
    for name, module in list(sys.modules.items()):
        if name.startswith("cutter_engine."):
            for value in list(vars(module).values()):
                if callable(value) and hasattr(value, "cache_clear"):
                    value.cache_clear()


def _archive() -> PracticeFile:
    return _chosen or shipped_practice()


def member(name: str) -> str:
    """One file of the archive; empty if it has none of that name."""
    return _archive().text(name)


@cache
def general_subdivisions() -> frozenset[str]:
    return frozenset(member(GENERAL_SUBDIVISIONS).splitlines())


@lru_cache(maxsize=1024)
def _classes_in(piece: str) -> tuple[list[float], list[str]]:
    """The class numbers in order, and the unparsed line of each."""
    lines = [line.partition("\t") for line in _archive().lines(piece)]
    return [float(number) for number, _, _ in lines], [stored for _, _, stored in lines]


@lru_cache(maxsize=2048)
def _parsed(piece: str, place: int) -> Practice:
    return Practice(json.loads(_classes_in(piece)[1][place]))


class _Line(NamedTuple):
    number: float
    piece: str
    place: int


def _lines_from(number: CallNumber, *, backwards: bool = False) -> Iterator[_Line]:
    """A subclass's lines from a class number on, or back from just before it. A piece is read only when reached."""
    own, pieces = float(number.number), _archive().pieces.get(number.letters, [])
    home = max(bisect_right(pieces, own, key=attrgetter("first")) - 1, 0)
    for piece in pieces[home::-1] if backwards else pieces[home:]:
        numbers, _ = _classes_in(piece.name)
        start = bisect_left(numbers, own)
        for place in reversed(range(start)) if backwards else range(start, len(numbers)):
            yield _Line(numbers[place], piece.name, place)


def practice_in(number: CallNumber) -> Practice:
    """What LC does in a class number, whatever follows it. Empty if LC's catalog has no book there."""
    line = next(_lines_from(number), None)
    return _parsed(line.piece, line.place) if line and line.number == float(number.number) else Practice()


def practice_across(letters: str) -> Practice:
    return practice_in(CallNumber.of(letters, f"{WHOLE_SUBCLASS:g}"))


def practice_near(number: CallNumber, start: float, end: float, each_side: int) -> list[tuple[float, Practice]]:
    """The nearest other classes on each side, from `start` to `end`, with their numbers."""
    own = float(number.number)
    lines = [*islice(_lines_from(number, backwards=True), each_side), *islice(_lines_from(number), each_side + 1)]
    inside = (line for line in sorted(lines) if max(start, 1) <= line.number <= end and line.number != own)
    return [(line.number, _parsed(line.piece, line.place)) for line in inside]
