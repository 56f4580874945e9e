"""What is on the shelf, and the slot in a call number where the next cutter goes."""

import re
from bisect import bisect_left
from collections.abc import Callable, Hashable, Iterable
from copy import copy
from functools import cached_property, lru_cache, partial
from operator import attrgetter
from typing import Any, NamedTuple, TypeVar

from cutter_engine.headings.letters import fold
from cutter_engine.shelves.by_cutter import ByCutter
from cutter_engine.shelves.call_number import CUTTER_MARK, CallNumber

_SHORT = 32
_folded = lru_cache(maxsize=16_384)(fold)
T = TypeVar("T")
_UNKNOWN: Any = object()
# Each span that is typed is another question, so the answers kept for one stem are limited.
_MOST_ANSWERS = 12


class ShelfEntry(NamedTuple):
    """One line of a shelflist. Only the call number is needed; `key` is its shelf key, if already known."""

    call_number: str
    author: str = ""
    title: str = ""
    year: str = ""
    kind: str = ""
    nonfiling: int | None = None
    language: str = ""
    uniform_title: str = ""
    key: str = ""
    claimed_by: str = ""
    # The first subject heading, with " -- " before each subdivision.
    subject: str = ""

    @property
    def heading(self) -> str:
        """The main entry as the shelflist gives it; empty if it gives none."""
        return self.author or self.title or self.uniform_title

    @property
    def number(self) -> CallNumber:
        return CallNumber.parse(self.call_number, local=True)


def without_dates(name: str) -> str:
    """A heading less its fuller form, dates and closing period, for showing where space is short."""
    return re.sub(
        r"(?:(?<=\.) \([^()]*\))?(?:, (?:[bd]\. |-)?\d{3,4}\b.*)?(?:(?<=\w\w)\.)?$", "", name.rstrip(" ,/:;"), count=1
    )


def short(entry: ShelfEntry) -> str:
    """An entry's heading, cut to fit in a sentence."""
    heading = without_dates(entry.heading[:200]) or "no heading"
    return heading if len(heading) <= _SHORT else heading[: _SHORT - 1].rstrip() + "…"


def who_holds(entry: ShelfEntry) -> str:
    """The sentence that says a number is taken."""
    claimed = f", claimed by {entry.claimed_by}" if entry.claimed_by else ""
    return f"{entry.call_number} is {short(entry)}{claimed}".removesuffix(".") + "."


def folded_heading(entry: ShelfEntry) -> str:
    """For a quick search, before any heading is read with care."""
    return _folded(entry.author or f"{entry.title} {entry.uniform_title}")


def in_shelf_order(entries: Iterable[ShelfEntry]) -> list[ShelfEntry]:
    """The entries sorted by call number, each with its key."""
    keyed = (entry if entry.key else entry._replace(key=entry.number.key) for entry in entries)
    return sorted(keyed, key=attrgetter("key"))


def is_extended(class_number: CallNumber) -> bool:
    """With two cutters in the class, book numbers are digits added to the second (G 55 sec. 2)."""
    return len(class_number.cutters) >= (3 if class_number.is_map else 2) and class_number.parts[-1][0] == "."


def class_range(class_number: CallNumber) -> tuple[str, str]:
    """The shelf keys of a class's entries are at or above the first bound, and below the second."""
    return class_number.key, class_number.key + (":" if is_extended(class_number) else "!")


def in_class(class_number: CallNumber, shelf: Iterable[ShelfEntry]) -> list[ShelfEntry]:
    """A class's entries, in shelf order."""
    start, end = class_range(class_number)
    return [entry for entry in in_shelf_order(shelf) if start <= entry.key < end]


def starting(shelf: list[ShelfEntry], start: str, end: str) -> list[ShelfEntry]:
    """The entries of a shelf in order whose keys are at or above one bound, and below another."""
    key = attrgetter("key")
    return shelf[bisect_left(shelf, start, key=key) : bisect_left(shelf, end, key=key)]


def under(prefix: CallNumber, shelf: list[ShelfEntry]) -> list[ShelfEntry]:
    """The entries of a shelf in order whose call numbers are, or start with, a prefix."""
    return starting(shelf, prefix.key, prefix.key + "!")


class HeadingIndex:
    """Entries in shelf order, with their folded headings run together so that one search covers them all."""

    def __init__(self, entries: list[ShelfEntry], lines: list[str]) -> None:
        self._entries, self._text = entries, "".join(lines)
        # Those that came later, such as a cart's, stand apart so that the rest need not be copied for each.
        self._later: HeadingIndex | None = None
        self._last_search: tuple[str | None, list[ShelfEntry]] = (None, [])

    @classmethod
    def of(cls, entries: list[ShelfEntry]) -> "HeadingIndex":
        return cls(entries, [_line(entry) for entry in entries])

    def plus(self, entry: ShelfEntry) -> "HeadingIndex":
        grown, later = copy(self), self._later or HeadingIndex([], [])
        grown._later = HeadingIndex([*later._entries, entry], [later._text, _line(entry)])
        return grown

    def with_word(self, word: str) -> list[ShelfEntry]:
        """Those with a word that ends in some letters. Its start may be an article, as in L'amour."""
        searched, found = self._last_search
        if searched != word:  # Several rules ask about each book.
            found = self._search(word)
            self._last_search = word, found
        later = self._later.with_word(word) if self._later else []
        return sorted([*found, *later], key=attrgetter("key")) if later else found.copy()

    def _search(self, word: str) -> list[ShelfEntry]:
        text, found = self._text, []
        line = counted = start = 0
        while 0 <= (start := text.find(word, start)) < len(text):
            if word and "a" <= text[start + len(word)] <= "z":
                start += 1
                continue
            line, counted = line + text.count("\n", counted, start), start
            found.append(self._entries[line])
            start = text.index("\n", start) + 1
        return found


def _line(entry: ShelfEntry) -> str:
    return folded_heading(entry).replace("\n", " ") + "\n"


class Slot:
    """The entries whose call numbers start with `prefix`, grouped by the cutter that comes next."""

    def __init__(self, prefix: CallNumber, shelf: list[ShelfEntry]) -> None:
        self.prefix = prefix
        self._opening = prefix.key + CUTTER_MARK
        self._start = len(self._opening)
        # For each letter, what has been worked out from the entries under each stem.
        self._known: dict[str, dict[str, dict[Hashable, Any]]] = {}
        cutters: dict[str, list[ShelfEntry]] = {}
        for entry in shelf:
            if entry.key.startswith(self._opening):
                cutters.setdefault(self._cutter_of(entry), []).append(entry)
        self.cutters = ByCutter(cutters)

    def _cutter_of(self, entry: ShelfEntry) -> str:
        return entry.key[self._start :].partition(" ")[0]

    def once(self, stem: str, question: Hashable, answer: Callable[[], T]) -> T:
        """An answer that rests only on the cutters that start with `stem`, and so holds until one of those changes."""
        in_letter = self._known.setdefault(stem[:1], {})
        if stem not in in_letter and not self.starting(stem):
            return answer()
        known = in_letter.setdefault(stem, {})
        found: T = known.get(question, _UNKNOWN)
        if found is _UNKNOWN:
            if len(known) >= _MOST_ANSWERS:
                known.clear()
            found = known[question] = answer()
        return found

    def starting(self, stem: str) -> list[str]:
        """The cutters that start with a stem, in order."""
        return self.cutters.starting(stem)

    @cached_property
    def headings(self) -> list[tuple[str, str, ShelfEntry]]:
        """Each entry after its folded heading and its cutter, for a quick search."""
        return [(folded_heading(entry), cutter, entry) for cutter, entries in self.cutters.items() for entry in entries]

    def with_word(self, word: str) -> list[tuple[str, ShelfEntry]]:
        """The entries whose folded heading has a word that ends in some letters, each after its cutter."""
        return [(self._cutter_of(entry), entry) for entry in self._index.with_word(word)]

    @cached_property
    def _index(self) -> HeadingIndex:
        return HeadingIndex.of([entry for entries in self.cutters.values() for entry in entries])

    def add(self, entry: ShelfEntry) -> None:
        """Shelve one more entry, keeping the cutters in order."""
        vars(self).pop("headings", None)
        vars(self).update(vars(self.plus(entry)))

    def plus(self, entry: ShelfEntry) -> "Slot":
        """The slot with one more entry, which still knows all that the entry has no bearing on."""
        if not entry.key.startswith(self._opening):
            return self
        cutter, grown = self._cutter_of(entry), copy(self)
        grown.cutters = self.cutters.plus(cutter, sorted([*self.cutters.get(cutter, []), entry], key=attrgetter("key")))
        in_letter = self._known.get(cutter[0], {}).copy()
        for length in range(1, len(cutter) + 1):
            in_letter.pop(cutter[:length], None)
        grown._known = self._known | {"": {}, cutter[0]: in_letter}
        vars(grown).pop("headings", None)
        if "_index" in vars(grown):
            grown._index = grown._index.plus(entry)
        return grown

    def with_taken(self, cutter: str) -> "Slot":
        """A copy in which one more cutter is held, by no book in particular."""
        held = [entry for entries in self.cutters.values() for entry in entries]
        return Slot(self.prefix, in_shelf_order([*held, ShelfEntry(str(self.prefix.plus("." + cutter)))]))

    def further_cutter(self, entry: ShelfEntry) -> str:
        """The cutter after this slot's, in an entry that has one."""
        return entry.key[self._start :].partition(CUTTER_MARK)[2].partition(" ")[0]

    def divided_cutters(self) -> list[str]:
        """Those that a further cutter follows."""

        def in_letter(letter: str) -> list[str]:
            return [cutter for cutter in self.starting(letter) if self.further_cutter(self.cutters[cutter][-1])]

        by_letter = (self.once(letter, "divided", partial(in_letter, letter)) for letter in self.cutters.letters)
        return [cutter for cutters in by_letter for cutter in cutters]

    def written(self, entry: ShelfEntry) -> str:
        """An entry's cutter in this slot as the shelflist has it, final zeros and all."""
        return entry.number.cutters[len(self.prefix.cutters)]

    def printed(self, cutter: str) -> str:
        """Only a call number's first cutter carries a period (G 55 sec. 1)."""
        return cutter if self.prefix.cutters else "." + cutter
