"""The separate comparisons of earlier releases. Each is now a reading of the one in `shelves/likeness.py`."""

from dataclasses import replace

from cutter_engine.shelves.book import Book
from cutter_engine.shelves.identity import Identity, year_of
from cutter_engine.shelves.likeness import Likeness, compare, compare_works
from cutter_engine.shelves.shelf import ShelfEntry
from cutter_engine.shelves.works import work_of


def same_book(first: ShelfEntry, second: ShelfEntry) -> bool | None:
    likeness = compare_works(work_of(first), work_of(second), shared_cutter="")
    return None if likeness is Likeness.UNKNOWN else likeness is not Likeness.ANOTHER_WORK


def same_work(first: ShelfEntry, second: ShelfEntry) -> bool:
    return compare_works(work_of(second), work_of(first)).shares_a_cutter


def same_edition(earlier: ShelfEntry, later: ShelfEntry) -> bool:
    return same_work(earlier, later) and year_of(later) in ("", year_of(earlier))


def is_about(entry: ShelfEntry, book: Book) -> bool:
    in_hand = replace(Identity.of_book(book, entry), form=None)
    return compare(in_hand, Identity.of_entry(entry)) is not Likeness.ANOTHER_WORK
