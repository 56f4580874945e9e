"""What there is to learn from in one MARC record: its call number, its description and its subject headings."""

from cutter_engine.classes.distil import Cataloged
from cutter_engine.records.marc_fields import SUBJECTS, subjects_in
from cutter_engine.shelves.shelf import ShelfEntry
from storage.readers.marc_description import describe
from storage.readers.marc_numbers import Number, choose, numbers_in, sources
from storage.readers.marc_record import Record, as_field
from storage.records import ReadOptions

LCS_TAG = "050"
# The second indicator of an 050 that another library assigned.
_NOT_BY_LC = "4"
_USUAL = ReadOptions()
_LOCAL_FIELDS = tuple(source for source in sources(_USUAL) if source[0] != LCS_TAG)


def number_in(record: Record) -> Number | None:
    """LC's own number, or else the local one. A class number alone shows nothing of how its class is arranged."""
    lcs_first = sorted(record.fields.get(LCS_TAG, ()), key=lambda field: field[1:2] == _NOT_BY_LC)
    numbers = numbers_in(Record(record.leader, {LCS_TAG: lcs_first}), ((LCS_TAG, "ab"),), _USUAL)
    if found := next(filter(_is_whole, numbers), None):
        return found
    return next(filter(_is_whole, choose(numbers_in(record, _LOCAL_FIELDS, _USUAL)).taken.values()), None)


def _is_whole(number: Number) -> bool:
    return number.whole and not number.fault


def book_in(record: Record, call_number: str) -> Cataloged:
    headings = (as_field(tag, content) for tag, content in record.in_order() if tag in SUBJECTS)
    return Cataloged(ShelfEntry(call_number, *describe(record)), subjects_in(headings))
