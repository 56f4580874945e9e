"""The whole call number for a book in a class."""

from collections.abc import Iterable

from cutter_engine.classes.deciding import Given, scheme_of
from cutter_engine.classes.scheme import ClassNote, GoesBy
from cutter_engine.doubts import Advised, Doubt, DoubtKind, Remedy
from cutter_engine.errors import CutterError
from cutter_engine.last_look import handed_out
from cutter_engine.rules.by_scheme import add_cutters
from cutter_engine.rules.finishing import Fit, as_entry
from cutter_engine.rules.numbering import Job, Numbering
from cutter_engine.rules.translations import with_originals
from cutter_engine.shelves.book import Book, Habits
from cutter_engine.shelves.call_number import CallNumber
from cutter_engine.shelves.identity import Identity
from cutter_engine.shelves.kept_shelf import class_shelf
from cutter_engine.shelves.shelf import ShelfEntry
from cutter_engine.shelves.whole_numbers import plainly_whole
from cutter_engine.sizes import YEAR_DIGITS
from cutter_engine.typed_books import as_meant, date_of, if_it_ends_in_a_year, read_work


def fit(
    class_number: CallNumber | str,
    book: Book | str,
    shelf: Iterable[ShelfEntry] = (),
    habits: Habits | None = None,
    notes: Iterable[ClassNote] = (),
) -> Fit:
    """Fit a book among the entries of its class. Entries of other classes are ignored.

    Raises `NeedsError` where the class needs a subject or a date that the book does not give.

    >>> shelf = [ShelfEntry("QA76 .Q25", title="Qi gong"), ShelfEntry("QA76 .Q26", author="Qing, Anyong")]
    >>> str(fit("QA76", "Qijun", shelf).call_number)
    'QA76 .Q255'
    """
    return handed_out(cuttered(class_number, book, shelf, habits, notes=notes))


def entry_for(book: Book, number: CallNumber) -> ShelfEntry:
    """The line of a shelflist that a book would be, under some number."""
    book = as_meant(book)
    return as_entry(book, read_work(book).work, number)


def identity_for(book: Book, number: CallNumber) -> Identity:
    """A book in a class, to compare with those that are held."""
    return Identity.of_book(book, entry_for(book, number))


def parse_class(text: CallNumber | str) -> CallNumber:
    """A class number, which may hold cutters of its own but no volume."""
    number = CallNumber.parse(text, local=True) if isinstance(text, str) else text
    lettered = any(part.isalpha() or (part[0] == "." and not part[-1].isdigit()) for part in number.parts)
    if number.tail or lettered or plainly_whole(number):
        raise CutterError(f'"{number}" is more than a class number. Give the class alone, as in QA76 or QA76.73.J38.')
    return number


def is_under_an_author(number: CallNumber) -> bool:
    """Whether a fit in this class should be shown the shelf of the whole class number."""
    return number.is_literature and 0 < len(number.cutters) == len(number.parts)


def _if_dated(job: Job, number: CallNumber) -> list[Doubt]:
    """Some classes have a date in them. In any other, it is the book's, typed too soon."""
    year = number.parts[0] if len(number.parts) == 1 else ""
    if not (len(year) == YEAR_DIGITS and year.isdigit()) or job.date or number.is_map or job.book.is_from_a_record:
        return []
    bare = number.with_parts()
    scheme = scheme_of(bare, job.shelf, Given(notes=job.notes))
    if scheme.by is GoesBy.DATE:
        return []
    sentence = Advised(f"Took {year} for part of the class.", f"If it is the book's date, give it as year:{year}.")
    return [Doubt(DoubtKind.DATE, sentence, Remedy(f"{year} is the date", {"class": str(bare), "year": year}))]


def cuttered(
    class_number: CallNumber | str,
    book: Book | str,
    shelf: Iterable[ShelfEntry],
    habits: Habits | None,
    chosen: str = "",
    notes: Iterable[ClassNote] = (),
) -> Numbering:
    """Work out a book's cutters. `chosen` replaces the first of them."""
    return add_cutters(begun(parse_class(class_number), book, shelf, habits, chosen, notes))


def begun(
    number: CallNumber,
    book: Book | str,
    shelf: Iterable[ShelfEntry],
    habits: Habits | None,
    chosen: str = "",
    notes: Iterable[ClassNote] = (),
) -> Numbering:
    """The class number alone, with the book read and the shelf in order."""
    book = as_meant(Book(book) if isinstance(book, str) else book)
    shelf = shelf if isinstance(shelf, list) else list(shelf)
    entries = class_shelf(number, shelf, with_originals)
    around = class_shelf(number.with_parts(), shelf, with_originals) if is_under_an_author(number) else None
    work, guesses, title_guesses = read_work(book)
    job = Job(
        book,
        work,
        habits or Habits(),
        entries,
        date_of(book, work),
        chosen,
        title_guesses,
        tuple(notes),
        around=around,
        in_literature=number.is_literature,
    )
    return Numbering(job, number).doubting(*guesses, *if_it_ends_in_a_year(book), *_if_dated(job, number))
