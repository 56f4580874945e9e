"""All that tells one book from another, as one value, whoever described the book."""

from dataclasses import dataclass, replace
from typing import Self

from cutter_engine.errors import CutterError
from cutter_engine.headings.dates import imprint_date, meeting_year
from cutter_engine.headings.edition_statements import edition_named, without_edition
from cutter_engine.headings.filing import words
from cutter_engine.shelves.book import Book, Form
from cutter_engine.shelves.call_number import CallNumber
from cutter_engine.shelves.shelf import ShelfEntry
from cutter_engine.shelves.subjects import Subject
from cutter_engine.shelves.volumes import volume_pieces, volume_text, without_copy
from cutter_engine.shelves.works import Work, work_of


@dataclass(frozen=True, slots=True)
class Identity:
    """`work` has the name, the titles and the language. What was not said is empty."""

    work: Work
    # The imprint's year and the call number's, which differ in a set or a facsimile.
    years: frozenset[str] = frozenset()
    edition: str = ""
    volume: tuple[str, ...] = ()
    # The parts of each subject heading.
    subjects: tuple[tuple[str, ...], ...] = ()
    # Somebody named the subject for this book's sake. A record's headings vary from one edition to the next.
    subject_is_named: bool = False
    form: Form | None = None
    # The work that it is built on, as that files.
    original: str = ""
    # Those of its call number, if it has one yet.
    cutters: tuple[str, ...] = ()
    # The work that it is a study of, as that files.
    studied: str = ""

    @classmethod
    def of_entry(cls, entry: ShelfEntry) -> Self:
        number, subject = entry.number, Subject.parse(entry.subject) if entry.subject else None
        dates = [part[:4] for part in number.parts if len(part) >= 4 and part[:4].isdigit()]
        return cls(
            work_of(entry),
            frozenset(filter(None, (year_of(entry), *dates[-1:]))),
            edition_named(without_edition(entry.title)[1]),
            volume_in(number),
            (subject.parts,) if subject and not subject.is_imagined else (),
            subject_is_named=bool(entry.claimed_by),
            cutters=number.cutters,
            studied=words(subject.work) if subject else "",
        )

    @classmethod
    def of_book(cls, book: Book, entry: ShelfEntry) -> Self:
        """`entry` is the line that the book would be on a shelflist, under any number."""
        subjects = [subject.parts for subject in book.subjects or ()]
        typed = Subject.parse(book.about) if book.names_a_subject else None
        first = typed or (book.subjects[0] if book.subjects and not book.about else None)
        if book.about or book.place:
            subjects = [(*filter(None, [book.place]), *(typed.parts if typed else ()))]
        return cls(
            work_of(entry),
            frozenset(filter(None, [year_of(entry)])),
            edition_named(book.edition or without_edition(entry.title)[1]),
            tuple(volume_pieces(volume_text(book.volume))),
            tuple(filter(None, subjects)),
            bool(book.about or book.place) or not all(subject.tagged for subject in book.subjects or ()),
            book.form,
            words(book.original),
            studied=words(first.work) if first else "",
        )

    @property
    def plain(self) -> Self:
        """Less what was asked for it, since no shelflist shows that."""
        return replace(self, form=None, original="")

    def numbered(self, number: CallNumber) -> Self:
        return replace(self, volume=volume_in(number), cutters=number.cutters)


def volume_in(number: CallNumber) -> tuple[str, ...]:
    """The volume, supplement or index that a number ends in. A score's opus number is none."""
    pieces = volume_pieces(without_copy(number.tail)) if number.tail else []
    if number.is_score:
        pieces = pieces[pieces.index("v") :] if "v" in pieces else []
    return tuple(pieces)


def year_of(entry: ShelfEntry) -> str:
    """The year that an entry's call number would take; empty if it gives none."""
    try:
        return meeting_year(entry.author) or (imprint_date(entry.year)[:4] if entry.year else "")
    except CutterError:
        return ""
