"""Read a line of a cart of new books: which book it is, and which class it is for."""

import re
from collections.abc import Iterable
from dataclasses import replace

from cutter_engine.classes.deciding import Given, scheme_of
from cutter_engine.classes.practice import practice_in
from cutter_engine.classes.scheme import ClassNote, Evidence, GoesBy
from cutter_engine.errors import CutterError
from cutter_engine.headings.filing import Kind
from cutter_engine.headings.heading import guess_kind
from cutter_engine.headings.languages import find_language
from cutter_engine.placing.alphabet import initial_of
from cutter_engine.placing.spans import decimal
from cutter_engine.rules.translations import language_shown, with_originals
from cutter_engine.shelves.book import Book, Form
from cutter_engine.shelves.call_number import CallNumber
from cutter_engine.shelves.kept_shelf import class_shelf, slot_in
from cutter_engine.shelves.shelf import ShelfEntry
from cutter_engine.shelves.subjects import Subject
from cutter_engine.shelves.whole_numbers import WholeNumber, as_whole, plainly_whole
from cutter_engine.shelves.works import CORPORATE, UNTITLED, Work, without_language, work_of
from cutter_engine.typed_books import as_meant, date_of, read_work

# A cutter this far from ours was made from another heading.
_FAR_OFF = 0.25


def book_in(line: ShelfEntry) -> Book:
    """A preferred title, where the record has one, files in place of the title on the piece."""
    if not line.heading:
        raise CutterError("It has no author or title.")
    original, translation = without_language(line.uniform_title)
    title = original or line.title
    kind = Kind(line.kind) if line.kind else None
    # The record's count is the title's, and must not be taken for a body's name, whose titles do not file.
    corporate = line.author and (kind or guess_kind(line.author, is_name=True)) in CORPORATE
    skip = None if corporate or not title else 0 if original else line.nonfiling
    book = Book(
        line.author or title,
        title if line.author else "",
        line.year,
        (None if kind is Kind.TITLE else kind) if line.author else kind,
        line.language if find_language(line.language) else "",
        skip,
        translation=translation,
        subjects=(subject,) if (subject := Subject.parse(line.subject)) else None,
    )
    return as_meant(book)


def class_in(line: ShelfEntry, shelf: Iterable[ShelfEntry] = ()) -> CallNumber:
    """The class as given or, from another library's whole call number, what is left without its book number."""
    if not line.call_number:
        raise CutterError("It has no class number. Add a class column, or the class option.")
    whole = whole_number(line.call_number, work_of(line), shelf)
    if whole:
        return whole.class_number
    return line.number.with_parts(*line.number.parts)


def whole_number(typed: str, work: Work, shelf: Iterable[ShelfEntry] = ()) -> WholeNumber | None:
    """The number taken apart, if it has a book number already. Without a date, the class's scheme must tell."""
    number = CallNumber.parse(typed, local=True)
    whole = as_whole(number)
    if whole is None or plainly_whole(number):
        return whole
    if number.parts[-1][0].isdigit() or work.key == UNTITLED:
        return None
    if whole.cutter[0] not in (initial_of(work.key), initial_of(work.title_key)):
        return None
    entries = class_shelf(whole.class_number, shelf, with_originals)
    slot, scheme = slot_in(whole.class_number, entries), scheme_of(whole.class_number, entries)
    known = not whole.class_number.parts and practice_in(number).cutter(whole.cutter)
    if known or whole.cutter in slot.divided_cutters() or scheme.by not in (GoesBy.MAIN_ENTRY, GoesBy.TITLE):
        return None
    by_title = scheme.by is GoesBy.TITLE or (scheme.table is not None and scheme.table.holds_works)
    explained = whole.cutter[0] == initial_of(work.title_key if by_title else work.key)
    # With nothing to go by, LC's way of printing tells: a class's own cutter is closed up with it.
    unknown = scheme.rival or scheme.evidence in (Evidence.NONE, Evidence.NEARBY)
    apart = re.search(r" \.?[A-Za-z]\d+$", typed.strip())
    return whole if explained and (apart or not unknown) else None


def dated(whole: WholeNumber, book: Book) -> WholeNumber:
    """A number that was typed as far as the book's own cutter, with the book's date after it (G 140 sec. 1)."""
    date = date_of(book, read_work(book).work)
    if whole.date or not date or book.form is Form.SERIAL:
        return whole
    return replace(whole, number=whole.number.plus(date), date=date)


def may_be_a_subjects(whole: WholeNumber, book: Book) -> bool:
    """Whether a typed number is one cutter, not in the book's own letter, and a year."""
    is_bare = not whole.class_number.parts and whole.number.parts[1:] == (whole.date,) and not whole.number.tail
    is_typed = whole.date.isdigit() and not book.is_from_a_record
    return is_bare and is_typed and whole.cutter[0] != initial_of(read_work(book).work.key)


def is_a_subjects(whole: WholeNumber, shelf: Iterable[ShelfEntry], notes: tuple[ClassNote, ...] = ()) -> bool:
    """Whether its cutter is a known subject's, so that the book's own is still to come before the year."""
    entries = class_shelf(whole.class_number, shelf, with_originals)
    scheme = scheme_of(whole.class_number, entries, Given(notes=notes))
    at_lc = practice_in(whole.number).cutter(whole.cutter)
    is_known = bool(at_lc and at_lc.term) or whole.cutter in slot_in(whole.class_number, entries).divided_cutters()
    return scheme.by.is_a_subject and scheme.then_main_entry and is_known


def is_a_works_class(whole: WholeNumber, shelf: Iterable[ShelfEntry]) -> bool:
    """Whether the last cutter is a title's. A schedule lists those, so they are often given as part of the class."""
    scheme = scheme_of(whole.class_number, class_shelf(whole.class_number, shelf, with_originals))
    return scheme.by is GoesBy.TITLE or (scheme.table is not None and scheme.table.holds_works)


def departure(line: ShelfEntry, fitted: CallNumber) -> list[str]:
    """A warning, if the number that the book came with shows something that its heading and title do not."""
    theirs, ours = line.number.cutters, fitted.cutters
    if len(theirs) <= len(class_in(line).cutters) or len(ours) < len(theirs):
        return []
    came, given = theirs[-1], ours[len(theirs) - 1]
    if (shown := language_shown(came)) and not language_shown(given):
        return [f"It came as {line.call_number}, which marks a translation into {shown[1]}. Use /fit with translation."]
    if came[0] != given[0] or abs(decimal(came[1:]) - decimal(given[1:])) > _FAR_OFF:
        return [f"It came as {line.call_number}, which the heading does not explain. Check the schedule for a table."]
    return []
