"""LC's books, each with what a case needs to know of it."""

from collections import defaultdict
from typing import NamedTuple

from cutter_engine import CallNumber, ShelfEntry
from cutter_engine.shelves.shelf import in_shelf_order
from storage.learning.books import LCS_TAG, number_in
from storage.readers import marc_binary
from storage.readers.marc_description import describe, first_subject
from storage.readers.marc_record import Record, subfield_text
from storage.records import Notes, ReadOptions


class Books(NamedTuple):
    """An entry's year is its imprint's date as it was transcribed."""

    # Each class number's entries.
    shelves: dict
    editions: dict


def books_in(path):
    shelves, editions = defaultdict(list), {}
    # As for a cart, every field is read.
    for record in marc_binary.records(path, ReadOptions(cart=True), Notes()):
        if isinstance(record, Record) and (number := number_in(record)) and number.tag == LCS_TAG:
            parsed = CallNumber.parse(number.text)
            entry = ShelfEntry(str(parsed), *describe(record, cart=True), parsed.key, subject=first_subject(record))
            shelves[parsed.with_parts()].append(entry)
            editions[entry] = subfield_text(record.fields.get("250", [""])[0], "a")
    return Books({bare: in_shelf_order(entries) for bare, entries in shelves.items()}, editions)
