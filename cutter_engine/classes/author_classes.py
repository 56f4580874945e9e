"""Which class numbers hold literary authors, and which letters such a number stands for."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from cutter_engine.classes.observing import Seen
from cutter_engine.classes.practice import practice_in
from cutter_engine.headings.filing import Kind, first_word
from cutter_engine.placing.alphabet import ALPHABET, initial_of
from cutter_engine.resources import data_lines
from cutter_engine.shelves.call_number import CallNumber
from cutter_engine.shelves.shelf import Slot
from cutter_engine.shelves.works import work_of


@dataclass(frozen=True, slots=True)
class AuthorClass:
    """A class of authors. `from_second` means that its number stands for the surname's first letter."""

    from_second: bool
    # Where known: the surnames it starts at, and the start of every class in its range.
    starts_at: str = ""
    siblings: tuple[tuple[str, str], ...] = ()

    def home_of(self, key: str) -> tuple[str, str] | None:
        """The class in this range where a name belongs, and the surnames that it starts at."""
        earlier = [(number, start) for start, number in self.siblings if start <= key]
        return earlier[-1] if earlier else None


def _starts_and_numbers(pattern: str, base: str) -> Iterator[list[tuple[str, str]]]:
    """For each range that a pattern gives: where each of its classes starts in the alphabet, and its number."""
    if pattern == "decimals":
        decimals = ["1", *(str(number).rstrip("0") for number in range(12, 37))]
        for period in ("", "4"):  # .4 opens the authors of 2001 and after
            yield [(letter, f"{base}.{period}{end}") for letter, end in zip(ALPHABET, decimals, strict=True)]
        return
    starts = sorted([*ALPHABET, "sch", "sci"]) if pattern == "three for S" else list(ALPHABET)
    last_three = [int(offset) for offset in re.findall(r"\d+", pattern)]
    offsets = [*range(1, 46, 2), *last_three] if last_three else range(1, len(starts) + 1)
    yield [(start, f"{base[:2]}{int(base[2:]) + offset}") for start, offset in zip(starts, offsets, strict=True)]


@cache
def _ranges() -> dict[str, AuthorClass]:
    classes: dict[str, AuthorClass] = {}
    for line in data_lines("author_letters.txt"):
        pattern, bases = line.split(" | ")
        for base in bases.split():
            for siblings in _starts_and_numbers(pattern, base):
                classes |= {number: AuthorClass(True, start, tuple(siblings)) for start, number in siblings}
    return classes


def known_author_class(number: CallNumber) -> AuthorClass | None:
    """What the schedules' patterns, or else LC's catalog, say of a class number."""
    if not number.is_literature or uses_work_marks(number):
        return None
    if known := _ranges().get(number.letters + number.number):
        return known
    tally = practice_in(number).tally()
    authors = tally.of(Seen.AUTHOR, Seen.AUTHOR_AFTER_INITIAL)
    # A cutter that nothing explains is a pen name's as often as not, so it counts neither way.
    if 2 * authors > tally.total - tally.of(Seen.DIVISION):
        return AuthorClass(tally.most(Seen.AUTHOR, Seen.AUTHOR_AFTER_INITIAL) is Seen.AUTHOR_AFTER_INITIAL)
    return None


def holds_earlier_authors(number: CallNumber) -> bool:
    """Whether LC has an author's own works directly under the class number, as for many before 1900."""
    return number.is_literature and bool(practice_in(number).owner)


def uses_work_marks(number: CallNumber) -> bool:
    """English juvenile fiction, PZ5 to PZ10.5."""
    return number.letters == "PZ" and 5 <= float(number.number) <= 10.5


def shown_author_class(slot: Slot) -> AuthorClass | None:
    """What the shelf shows of a class in P: author, then title, in most of its call numbers."""
    if not slot.prefix.is_literature or slot.prefix.parts:
        return None
    votes: Counter[bool | None] = Counter()
    for cutter, entries in list(slot.cutters.items())[:: max(len(slot.cutters) // 40, 1)]:
        vote = None
        for entry in entries[:5]:
            work, further = work_of(entry), slot.further_cutter(entry)
            if further and work.name and work.name.kind is Kind.PERSON and further[0] == initial_of(work.title_key):
                opening = first_word(work.key)[:2].upper()
                vote = False if opening[:1] == cutter[0] else True if opening[1:] == cutter[0] else vote
        votes[vote] += 1
    for from_second in (True, False):
        if votes[from_second] >= max(2, votes.total() / 2):
            return AuthorClass(from_second)
    return None


def letters_stood_for(number: CallNumber, key: str) -> str:
    """The opening letters that an author's cutter leaves out. German classes have one number for Sch."""
    german = number.letters == "PT" and 2600 < float(number.number) < 2729
    return "sch" if german and key.startswith("sch") else key[0]
