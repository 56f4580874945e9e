"""What the shelf, LC's catalog and the classes around show of one slot."""

import re
from collections import Counter
from functools import lru_cache
from typing import NamedTuple

from cutter_engine.classes.counts import AGREED, ENOUGH_BOOKS
from cutter_engine.classes.observing import Seen, describe, first_place, second_place, seen_at_a_glance
from cutter_engine.classes.outline import ranges_of
from cutter_engine.classes.practice import RECENT, Tally, general_subdivisions, practice_near
from cutter_engine.headings.regions import listed_cutters
from cutter_engine.shelves.call_number import CallNumber
from cutter_engine.shelves.shelf import ShelfEntry, Slot, under

AUTHORS = (Seen.AUTHOR, Seen.AUTHOR_AFTER_INITIAL)
SUBJECTS = (Seen.TOPIC, Seen.PERSON, Seen.LISTED, Seen.LOCAL)
DIVIDED = (*SUBJECTS, *AUTHORS, Seen.DIVISION)
WORK_NUMBER = re.compile(r"\b(op|BWV|HWV|WoO|RV|TWV|BuxWV|SWV|Hob|K|D|H|S|Z)\b\.? ?(\d+[a-z]?)(?:,? (no)\. ?(\d+))?")

# This many entries, spread over a class, are enough to tell how it goes.
_SAMPLE = 24
# And this many, if all of them go by main entry.
_FIRST_LOOK = 8
_CLASSES_EACH_SIDE = 4
_RANGES_ABOVE = 2


def shelf_tally(prefix: CallNumber, shelf: list[ShelfEntry]) -> Tally:
    """What follows a class number, or its first cutter, on a team's shelf."""
    entries = under(prefix, shelf)
    if len(entries) > _FIRST_LOOK:
        few = _tally(entries[:: len(entries) // _FIRST_LOOK], bool(prefix.cutters))
        if few.total >= _FIRST_LOOK / 2 and few.share(Seen.MAIN_ENTRY) == 1:
            return few
    return _tally(entries[:: max(len(entries) // _SAMPLE, 1)], bool(prefix.cutters))


def _tally(entries: list[ShelfEntry], after_cutter: bool) -> Tally:
    counts = Counter[Seen]()
    counted = set()
    for entry in entries:
        shown = _shown_by(entry, after_cutter)
        if shown is None:
            continue
        # A set's volumes are one book, but each title in a series is another that was not cuttered.
        book = (shown.book, entry.title if shown.seen is Seen.SERIES else "")
        if book not in counted:
            counted.add(book)
            counts[shown.seen] += shown.weight
    return Tally({seen: count / RECENT for seen, count in counts.items()})


class _Shown(NamedTuple):
    book: CallNumber
    seen: Seen
    weight: int


@lru_cache(maxsize=8192)
def _shown_by(entry: ShelfEntry, after_cutter: bool) -> _Shown | None:
    number = entry.number
    seen = seen_at_a_glance(entry, number, after_cutter)
    if seen is None:
        book = describe(entry, general_subdivisions() if entry.subject else frozenset())
        observation = second_place(book) if after_cutter else first_place(book)
        seen = observation.seen if observation else None
    # A title alone may have lost its author in the export, so it shows nothing by failing to explain a cutter.
    if seen is None or (seen is Seen.UNEXPLAINED and not (entry.author or entry.kind)):
        return None
    dated = any(part[:4].isdigit() for part in number.parts)
    return _Shown(number.book, seen, RECENT if dated or entry.claimed_by else 1)


@lru_cache(maxsize=1024)
def nearby_tally(number: CallNumber) -> Tally:
    """The classes around, in the same stretch of the outline. Each counts as one book at most, and near ones most."""
    ranges = ranges_of(number)[-_RANGES_ABOVE:]
    own = float(number.number)
    counts: dict[Seen, float] = {}
    start, end = (ranges[0].start, ranges[0].last) if ranges else (own - 20, own + 20)
    for other, practice in practice_near(number, start, end, _CLASSES_EACH_SIDE):
        tally = practice.tally()
        closeness = 1 / (1 + abs(other - own) / 10)
        same_range = not ranges or ranges[-1].start <= other <= ranges[-1].last or ranges[-1].start == ranges[-1].end
        for seen in tally.counts:
            counts[seen] = counts.get(seen, 0) + tally.share(seen) * closeness * (1 if same_range else 0.3)
    return Tally(counts)


def shows_listed_places(slot: Slot) -> bool:
    """Whether most of a slot's cutters are those of G 300 or G 302, which few others are by chance."""
    listed = listed_cutters()
    return len(slot.cutters) >= ENOUGH_BOOKS and sum(cutter in listed for cutter in slot.cutters) >= AGREED * len(
        slot.cutters
    )


def shows_work_numbers(prefix: CallNumber, shelf: list[ShelfEntry]) -> bool:
    """Whether scores here have an opus or thematic number after the composer's cutter."""
    return any(WORK_NUMBER.match(entry.number.tail) for entry in under(prefix, shelf)[: _SAMPLE * 10])
