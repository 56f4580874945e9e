"""A catalog as a table of counts: in this class, books with this heading have this cutter.

The team's shelf and LC's catalog are counted and looked up by the same code.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import lru_cache, partial
from typing import NamedTuple

from cutter_engine.classes.counts import SEVERAL_BOOKS, Counted, judged
from cutter_engine.classes.observing import Described, describe
from cutter_engine.classes.practice import NO_CUTTER, RECENT, general_subdivisions, practice_in
from cutter_engine.classes.terms import Term
from cutter_engine.headings.filing import Kind, words
from cutter_engine.headings.regions import listed_place
from cutter_engine.shelves.shelf import ShelfEntry, Slot
from cutter_engine.shelves.subjects import Subject, heading_key
from cutter_engine.shelves.works import Name

# Before a key: a heading that was not its book's first, a place anywhere in the first, and an agency as main entry.
LATER, PLACE, AGENCY = "+", "@", "="
_PARTS = "|"


class Heading(NamedTuple):
    """A way to look a subject up. `text` is as the book has it, and `dropped` the subdivisions that are left off."""

    key: str
    text: str
    dropped: tuple[str, ...] = ()


def headings_in(subject: Subject) -> list[Heading]:
    """The whole heading, and then less and less of it."""
    first = f"{subject.heading}. {subject.work}" if subject.work else subject.heading
    parts = (first, *subject.parts[1:])
    keys = [_part_key(part) for part in parts]
    return [Heading(_PARTS.join(keys[:end]), " -- ".join(parts[:end]), parts[end:]) for end in range(len(parts), 0, -1)]


@lru_cache(maxsize=16_384)
def _part_key(part: str) -> str:
    """Dates and qualifiers count, since namesakes have cutters of their own."""
    place = listed_place(part)
    return heading_key((place.see or place.name if place else part).replace("(", " ").replace(")", " "))


def place_key(term: Term) -> str:
    return PLACE + _part_key(term.text)


def agency_key(name: Name) -> str:
    return AGENCY + words(name.text)


class HeadingCounts:
    """One class number's."""

    def __init__(self) -> None:
        self._counts: defaultdict[str, Counter[str]] = defaultdict(Counter)

    def note(self, book: Described, weight: int) -> None:
        number = book.number
        if not (number.parts and number.parts[0].startswith(".")):
            return
        first, *further = number.cutters
        name = book.work.name
        if name and name.kind is Kind.PLACE and not further and not book.by_main_entry(first):
            self._count([agency_key(name)], first, weight)
        if book.subject and not book.subject.is_imagined and not any(map(str.isalpha, number.parts)):
            self._count(_keys_of(book), first if further else NO_CUTTER, weight)

    def _count(self, keys: Iterable[str], cutter: str, weight: int) -> None:
        for key in set(keys):
            self._counts[key][cutter] += weight

    def cutters_with(self, key: str) -> Mapping[str, int]:
        return self._counts.get(key, {})

    def stored(self) -> dict[str, dict[str, int]]:
        """Less what could never be looked up to any end, which is most of it."""
        if not any(cutter for counts in self._counts.values() for cutter in counts):
            return {}
        telling = (key for key, counts in self._counts.items() if max(counts.values()) >= SEVERAL_BOOKS * RECENT)
        return {key: dict(sorted(self._counts[key].items())) for key in sorted(telling)}


def _keys_of(book: Described) -> Iterator[str]:
    assert book.subject
    yield from (heading.key for heading in headings_in(book.subject))
    yield from (place_key(term) for term in book.terms if term.place)
    for subject in book.later_subjects:
        yield LATER + headings_in(subject)[-1].key


Source = Callable[[str], Mapping[str, int]]


def counted(source: Source, key: str) -> Counted:
    return judged({cutter: weight / RECENT for cutter, weight in source(key).items()})


def at_lc(slot: Slot) -> Source:
    return practice_in(slot.prefix).cutters_with


def on_shelf(slot: Slot) -> Source:
    """Each cutter's books are counted once, and again only when that cutter gains one."""
    by_cutter = [slot.once(cutter, "headings", partial(_counts_of, held)) for cutter, held in slot.cutters.items()]

    def cutters_with(key: str) -> Mapping[str, int]:
        total = Counter[str]()
        for counts in by_cutter:
            if found := counts.cutters_with(key):
                total.update(found)
        return total

    return cutters_with


def _counts_of(entries: list[ShelfEntry]) -> HeadingCounts:
    counts = HeadingCounts()
    telling = (entry for entry in entries if entry.subject or entry.kind == Kind.PLACE)
    for entry in {entry.number.book: entry for entry in telling}.values():  # Copies and volumes are one book.
        counts.note(describe(entry, general_subdivisions()), RECENT)
    return counts
