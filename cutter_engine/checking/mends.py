"""The numbers that would mend an audit's findings. They can all be taken together."""

from bisect import bisect_left, insort
from collections.abc import Iterable, Iterator
from operator import attrgetter
from typing import NamedTuple

from cutter_engine.errors import CutterError
from cutter_engine.headings.dates import work_letters
from cutter_engine.last_look import another_book, report, shelf_mates
from cutter_engine.placing.neighbours import Filed
from cutter_engine.placing.placement import place
from cutter_engine.placing.slot_order import Arrangement, Basis
from cutter_engine.shelves.call_number import CallNumber
from cutter_engine.shelves.identity import Identity
from cutter_engine.shelves.likeness import compare_works
from cutter_engine.shelves.shelf import ShelfEntry, Slot, in_shelf_order, who_holds
from cutter_engine.shelves.works import Work, signs_in, work_of

# A mend is worked out among this many neighbours on each side, which keeps a large class from being read for each.
_NEAR = 6
_KEY = attrgetter("key")


class Mend(NamedTuple):
    """`number` is None where no free one files rightly."""

    number: CallNumber | None = None
    before: ShelfEntry | None = None
    after: ShelfEntry | None = None


def mended(
    slot: Slot, arrangement: Arrangement, run: list[Filed], faults: Iterable[ShelfEntry]
) -> Iterator[tuple[ShelfEntry, Mend]]:
    """`run` has the entries that are in order. Of a book's copies and volumes, only the first is given."""
    faults = list(faults)
    moving, cutters = set(faults), list(slot.cutters)
    staying = [entry for held in slot.cutters.values() for entry in held if entry not in moving] if faults else []
    reported, moved = set(), dict[tuple[str, ...], str]()
    for entry in faults:
        own = slot.written(entry)
        work = work_of(entry, "" if arrangement.initial else own[0])
        if (entry.number.book.key, work.key) in reported:
            continue
        reported.add((entry.number.book.key, work.key))
        # Editions of a work move together, and so do all the works under an author's number.
        together = (
            own,
            work.name.identity if arrangement.basis is Basis.AUTHOR and work.name else work.key,
            *signs_in(entry.title),
        )
        if together not in moved:
            moved[together] = _edition_cutter(slot, arrangement, run, work, own) or _new_cutter(
                slot, arrangement, run, cutters, entry, work
            )
        yield entry, _shelved(slot, entry, moved[together], staying) if moved[together] else Mend()


def _edition_cutter(slot: Slot, arrangement: Arrangement, run: list[Filed], work: Work, own: str) -> str:
    """The cutter of another edition that is in order (G 145 sec. 1)."""
    key = arrangement.key(work)
    if key is None or not work.titles:
        return ""
    index = bisect_left(run, key, key=_KEY)
    for item in run[max(index - _NEAR, 0) : index + _NEAR]:
        if item.cutter != own and item.cutter[0] == own[0] and compare_works(work, item.work).shares_a_cutter:
            return slot.written(item.entry)
    return ""


def _shelved(slot: Slot, entry: ShelfEntry, cutter: str, staying: list[ShelfEntry]) -> Mend:
    """The entry under another cutter, which is added to `staying` for the next mend to see."""
    old, depth = entry.number, len(slot.prefix.parts)
    number = old.with_parts(*old.parts[:depth], "." + cutter, *old.parts[depth + 1 :], tail=old.tail)
    mates = shelf_mates(number, staying)
    taken, letters = {mate.number.book for mate in mates}, work_letters()
    while number.book in taken:
        *rest, date = number.parts
        if not date[:4].isdigit():
            return Mend()  # Only a date could tell it from its other edition.
        number = number.with_parts(*rest, date[:4] + next(letters), tail=old.tail)
    if rival := another_book(Identity.of_entry(entry), number, mates):
        report(number, who_holds(rival))
        return Mend()
    place = bisect_left(staying, number.key, key=_KEY)
    mend = Mend(number, staying[place - 1] if place else None, staying[place] if place < len(staying) else None)
    insort(staying, entry._replace(call_number=str(number), key=number.key), key=_KEY)
    return mend


def _new_cutter(
    slot: Slot, arrangement: Arrangement, run: list[Filed], cutters: list[str], entry: ShelfEntry, work: Work
) -> str:
    """A free cutter in the entry's own letter, which is then added to `run` and `cutters` for the next mend to see."""
    key = arrangement.key(work)
    if key is None or arrangement.room(key).stem[0] != slot.written(entry)[0]:
        return ""
    index = bisect_left(run, key, key=lambda item: item.key)
    near = run[max(index - _NEAR, 0) : index + _NEAR]
    low, high = run[index - 1].cutter if index else "", run[index].cutter if index < len(run) else "~"
    # Until they are relabelled the faulty entries still hold their numbers, but they guide nothing.
    between = cutters[bisect_left(cutters, low) : bisect_left(cutters, high)]
    taken = [ShelfEntry(str(slot.prefix.plus("." + cutter))) for cutter in between if cutter not in (low, high)]
    try:
        placement = place(
            Slot(slot.prefix, in_shelf_order([*(item.entry for item in near), *taken])), arrangement, work
        )
    except CutterError:
        return ""
    cutter = placement.cutter
    if not placement.low < cutter < placement.high or cutters[bisect_left(cutters, cutter) :][:1] == [cutter]:
        return ""
    number = slot.prefix.plus("." + cutter)
    moved = entry._replace(call_number=str(number), key=number.key)
    run.insert(index, Filed(cutter, key, moved, work, 0, 0, 1))
    cutters.insert(bisect_left(cutters, cutter), cutter)
    return cutter
