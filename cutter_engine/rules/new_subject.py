"""Fit a new person, place, topic or author among those that a class already has."""

from dataclasses import replace
from operator import attrgetter

from cutter_engine.classes.practice import KnownCutter
from cutter_engine.classes.terms import Sort, Term, filing_word
from cutter_engine.doubts import Doubt, DoubtKind
from cutter_engine.headings.filing import Kind
from cutter_engine.placing.alphabet import initial_of
from cutter_engine.placing.neighbours import subject_reading
from cutter_engine.placing.placement import Placement, place
from cutter_engine.placing.slot_order import Arrangement, Basis
from cutter_engine.shelves.shelf import ShelfEntry, Slot, in_shelf_order, short, without_dates
from cutter_engine.shelves.subjects import QUALIFIER
from cutter_engine.shelves.works import Work, name_of, work_of
from cutter_engine.table import Step

# A longer number is too much to pay for filing among books that the team may never hold.
_MOST_DIGITS = 4


def among_subjects(slot: Slot, term: Term, known: list[KnownCutter], digits: int, initial: str = "") -> Placement:
    """LC's cutters count as taken too, since copy will bring them. But the team's own order comes first."""
    if (listed := term.place) and not _is_anothers(listed.cutter, term, known):
        return Placement(listed.cutter, [Step(listed.cutter, f"{listed.name} ({listed.sheet.partition(',')[0]})")])
    arrangement = Arrangement(Basis.AUTHOR, initial=initial)
    work = Work(name_of(_as_filed(term.text, term), Kind.PERSON), None)
    key = arrangement.key(work) or "a"
    letter = arrangement.room(key).stem[0]
    in_letter = [each for each in known if each.cutter.startswith(letter)]
    ours = _stand_ins(slot, arrangement, letter, in_letter)
    theirs = [_stand_in(slot, each, arrangement) for each in in_letter if each.cutter not in slot.cutters]
    at_lc = frozenset(each.cutter for each in in_letter if not (each.cutter in slot.cutters or each.shelved_as))

    def placed(entries: list[ShelfEntry]) -> Placement:
        return place(Slot(slot.prefix, in_shelf_order(entries)), arrangement, work, digits, at_lc)

    placement = placed(ours + theirs)
    on_shelf = placement
    if theirs:
        on_shelf = placed(ours)
        too_long = len(placement.cutter) > max(1 + _MOST_DIGITS, len(on_shelf.cutter))
        if too_long or (ours and not on_shelf.low < placement.cutter < on_shelf.high):
            taken = [ShelfEntry(entry.call_number) for entry in theirs]
            ignored = [entry for entry in (placement.before, placement.after) if entry in theirs and entry]
            placement = placed(ours + taken)
            placement = replace(placement, passed_over=[*placement.passed_over, *ignored])
    steps = [Step("", f"{without_dates(term.text)} has no cutter here yet, so one is made:"), *placement.steps]
    if not initial:
        # LC's places and topics are often cuttered by other words than those that its books give.
        passed = [entry for entry in placement.passed_over if term.sort is Sort.PERSON or entry in ours]
        placement = placement.doubting(*_if_out_of_order(replace(placement, passed_over=passed), key)[:1])
    # Somebody else's cutter is judged by the team's shelf alone.
    return replace(
        placement, steps=steps, passed_over=[], before=None, after=None, low=on_shelf.low, high=on_shelf.high
    )


def _if_out_of_order(placement: Placement, key: str) -> list[Doubt]:
    doubts = []
    for entry in filter(attrgetter("author"), placement.passed_over):
        cutter = entry.number.cutters[-1]
        if (work_of(entry).key < key) != (cutter < placement.cutter):
            sentence = f"{placement.cutter} is on the wrong side of {cutter} ({short(entry)}), which I passed over."
            doubts.append(Doubt(DoubtKind.NEIGHBOURS, sentence))
    return doubts


def _is_anothers(cutter: str, term: Term, known: list[KnownCutter]) -> bool:
    return any(each.cutter == cutter and each.term and each.term.place and each.term != term for each in known)


def _stand_ins(slot: Slot, arrangement: Arrangement, letter: str, known: list[KnownCutter]) -> list[ShelfEntry]:
    """One entry for each cutter on the shelf, headed by what it stands for where anything tells."""
    by_cutter = {each.cutter.rstrip("0"): each for each in reversed(known) if each.term}
    entries = []
    for cutter, held in slot.cutters.items():
        if not cutter.startswith(letter):
            continue
        each = by_cutter.get(cutter) or KnownCutter(cutter, None)
        if each.term is None:
            in_titles = (subject_reading(arrangement, cutter, entry) for entry in held)
            if (reading := next(filter(None, in_titles), None)) and reading.work.name:
                each = KnownCutter(cutter, Term(reading.work.name.text, Sort.PERSON))
        entries.append(_stand_in(slot, each, arrangement))
    return entries


def _stand_in(slot: Slot, known: KnownCutter, arrangement: Arrangement) -> ShelfEntry:
    heading = ""
    if known.term and arrangement.initial:
        heading = known.term.text
    elif known.term:
        heading = _as_filed(_words_cuttered(known), known.term)
    number = slot.prefix.plus("." + known.cutter)
    return ShelfEntry(str(number), heading, kind=Kind.PERSON, key=number.key)


def _words_cuttered(known: KnownCutter) -> str:
    """A term from the word on that its cutter comes from; empty if none does."""
    assert known.term
    term = known.term if known.term.sort is Sort.PERSON else replace(known.term, text=known.term.unqualified)
    if known.shelved_as and initial_of(term.key or "a") == known.cutter[0]:
        return known.term.text
    filed = filing_word(term, known.cutter)
    return filed.text if filed else ""


def _as_filed(text: str, term: Term) -> str:
    """Nothing files before something, so a qualifier counts only after the whole name (G 100 sec. 1 and 4)."""
    return text if term.sort is Sort.PERSON else QUALIFIER.sub(r", \1", text).lstrip(", ")
