"""A whole call number, taken apart into its class and its book number."""

import re
from dataclasses import dataclass

from cutter_engine.shelves.call_number import CallNumber, bare_cutter
from cutter_engine.shelves.volumes import volume_pieces, without_copy
from cutter_engine.shelves.works import Work

_DATE = re.compile(r"(?:1\d|2[01])\d\d[a-z]*")
_OF_A_SERIES = ("no", "nos", "nr", "n", "num", "heft", "fasc", "vyp")
_NO_NUMBERING = ("suppl", "index")
# Few sets run to this many volumes, and most series do.
_LONG_RUN = 10


@dataclass(frozen=True, slots=True)
class WholeNumber:
    """`cutter` is the last one. `date` is empty in an old number that has none."""

    number: CallNumber
    class_number: CallNumber
    cutter: str
    date: str


def as_whole(number: CallNumber) -> WholeNumber | None:
    """The number with its last cutter taken for the book's; None if it has no cutter."""
    if not number.cutters:
        return None
    last = number.cutter_places[-1]
    date = next((part for part in number.book.parts[last + 1 :] if _DATE.fullmatch(part)), "")
    return WholeNumber(number, number.with_parts(*number.parts[:last]), bare_cutter(number.parts[last]), date)


def plainly_whole(number: CallNumber) -> WholeNumber | None:
    """The same, if a date, work mark or volume after the cutter shows that this is no class number."""
    whole = as_whole(number)
    if whole is None:
        return None
    last = number.cutter_places[-1]
    # A map's class is a place's cutter and a date, and its book number is still to come.
    if number.is_map and number.cutter_places == [0] and not number.tail:
        return None
    has_letters = number.parts[last][-1].isalpha() or any(part.isalpha() for part in number.parts[last:])
    return whole if whole.date or number.tail or has_letters else None


def leaves_its_series(came: WholeNumber, ours: CallNumber, work: Work) -> bool:
    """Whether the numbering that a book came with is its series', which our cutter for the book itself cannot carry."""
    pieces = volume_pieces(without_copy(came.number.tail))
    if not pieces or pieces[0] in _NO_NUMBERING or ours.is_score or came.number.cutters == ours.cutters:
        return False
    numbers = [int(piece) for piece in pieces if piece.isdigit()]
    counts_as_a_series = pieces[0] in _OF_A_SERIES or (bool(numbers) and numbers[0] >= _LONG_RUN)
    if [cutter[0] for cutter in ours.cutters[-1:]] != [came.cutter[:1]]:
        return counts_as_a_series or not came.date
    is_a_persons = work.name is not None and not work.is_corporate
    return counts_as_a_series and is_a_persons and not came.date
