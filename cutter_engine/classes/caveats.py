"""What we know that we do not know of a class."""

from functools import cache
from typing import NamedTuple

from cutter_engine.classes.observing import Seen
from cutter_engine.classes.outline import subclass_span
from cutter_engine.classes.practice import practice_in
from cutter_engine.headings.filing import Kind
from cutter_engine.resources import data_lines
from cutter_engine.shelves.call_number import CallNumber, is_subclass
from cutter_engine.shelves.works import Work


class _Unhandled(NamedTuple):
    first: CallNumber
    last: CallNumber
    whose: str
    sentence: str


@cache
def _unhandled() -> list[_Unhandled]:
    rows = (line.split(" | ") for line in data_lines("left_to_cataloger.txt"))
    return [_Unhandled(CallNumber.parse(first), CallNumber.parse(last), *rest) for first, last, *rest in rows]


def unhandled(number: CallNumber, work: Work | None) -> str:
    """What to say of a class with tables that cannot be learned; with no work, whatever could apply."""
    kind = work.name.kind if work and work.name else Kind.TITLE
    applies = {"any": True, "unnamed": kind is not Kind.PERSON, "official": kind is Kind.PLACE}
    applies["unseen"] = kind is Kind.TITLE and practice_in(number).tally().of(Seen.MAIN_ENTRY) < 2 and not number.parts
    whole_number = CallNumber.of(number.letters, number.number.partition(".")[0])
    for found in _unhandled():
        if found.first <= whole_number <= found.last and (work is None or applies[found.whose]):
            return found.sentence
    return ""


def outside_lc(number: CallNumber) -> str:
    """What to say of a class number that LC does not have; empty if it may."""
    if not is_subclass(number.letters):
        return f"LC has no subclass {number.letters}, so I do not know how this class goes."
    span = subclass_span(number)
    # The outline gives only parts of the law schedules.
    if span is None or number.is_law or practice_in(number).stored:
        return ""
    if int(float(number.number)) > span[1]:
        return f"LC's {number.letters} ends at {number.letters}{span[1]}, so this may be a slip in the class number."
    return ""
