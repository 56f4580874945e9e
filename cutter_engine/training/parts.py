"""Take the engine's number apart: what each part stands for, and what else /check would take in its place."""

from dataclasses import replace

from cutter_engine.classes.scheme import GoesBy, Scheme
from cutter_engine.placing.alphabet import initial_of
from cutter_engine.placing.placement import Placement
from cutter_engine.rules.by_scheme import scheme_for
from cutter_engine.rules.numbering import Fill, Numbering
from cutter_engine.rules.work_marks import marks_beside
from cutter_engine.shelves.call_number import CallNumber
from cutter_engine.shelves.shelf import ShelfEntry, Slot, in_shelf_order, under
from cutter_engine.training.cases import Part, Role

_OF_ONE_CUTTER = 2


def parts_of(numbering: Numbering, number: CallNumber, start: int) -> list[Part]:
    """The parts of a finished number, from a place in it on."""
    fills = {len(fill.slot.prefix.parts): fill for fill in numbering.fills}
    parts = []
    for place, text in list(enumerate(number.parts))[start:]:
        before = number.with_parts(*number.parts[:place])
        taken = _next_parts(before, numbering.job.shelf)
        if place in fills:
            parts.append(open_part(_role(numbering, fills[place]), fills[place].slot, fills[place].placement))
        elif text.startswith("."):
            parts.append(Part(Role.SUBJECT, text[1:]))
        elif not text.isalpha():
            parts.append(Part(Role.DATE, text, taken=taken))
        elif text in taken:  # An edition keeps its mark.
            parts.append(Part(Role.WORK_MARK, text))
        else:
            low, high = marks_beside(before, numbering.job.shelf, numbering.job.work.titles[-1])
            parts.append(Part(Role.WORK_MARK, text, low.capitalize(), high.capitalize(), taken))
    return parts


def open_part(role: Role, slot: Slot, placement: Placement) -> Part:
    if not placement.high or placement.cutter in slot.cutters:
        return Part(role, placement.cutter)
    taken = tuple(cutter for cutter in slot.starting(placement.low[:1]) if placement.low <= cutter <= placement.high)
    return Part(role, placement.cutter, placement.low, placement.high, taken)


def scheme_at(numbering: Numbering, fill: Fill) -> Scheme:
    return scheme_for(replace(numbering, number=fill.slot.prefix))


def _next_parts(prefix: CallNumber, shelf: list[ShelfEntry]) -> tuple[str, ...]:
    """The dates or work marks that the shelf has straight after a number."""
    following = (entry.number.book.parts[len(prefix.parts) :][:1] for entry in under(prefix, shelf))
    return tuple(dict.fromkeys(part for parts in following for part in parts if not part.startswith(".")))


def _role(numbering: Numbering, fill: Fill) -> Role:
    scheme, work = scheme_at(numbering, fill), numbering.job.work
    if scheme.by is GoesBy.LITERARY_AUTHOR:
        return Role.AUTHOR
    if fill.subject:
        return Role.SUBJECT
    if scheme.table and fill.cutter in scheme.table.by_date.values():
        return Role.OWN_WORDS
    if work.translated_into:
        return Role.TRANSLATION
    if fill.cutter in fill.slot.cutters and not work.is_corporate:
        return Role.EDITION
    if scheme.table and fill.cutter in scheme.table.about:
        return Role.ABOUT_THE_PERSON
    by_title = scheme.by is GoesBy.TITLE or scheme.table is not None or fill.cutter[0] != initial_of(work.key)
    return Role.TITLE if by_title else Role.MAIN_ENTRY


def entries_that_matter(numbering: Numbering, *neighbours: ShelfEntry | None) -> tuple[ShelfEntry, ...]:
    """Those on each side of each cutter, and some that have the book's own or stand beside its number."""
    found = list(neighbours)
    for fill in numbering.fills:
        found += [fill.placement.before, fill.placement.after]
        bounds = (fill.slot.cutters.get(cutter) for cutter in (fill.placement.low, fill.placement.high))
        found += [held[0] for held in bounds if held and not (fill.placement.before or fill.placement.after)]
        found += [] if fill.subject else fill.slot.cutters.get(fill.cutter, [])[-_OF_ONE_CUTTER:]
    by_number = {entry.call_number: entry for entry in found if entry}
    return tuple(in_shelf_order(by_number.values()))
