"""`cutterbot learn`: draw a practice file from MARC files, however many and however large."""

import os
import sqlite3
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from cutter_engine.classes.distil import Cataloged, shipped_outline, write_practice
from storage.errors import StorageError, UnreadableFileError
from storage.learning.books import book_in, number_in
from storage.learning.marc_files import records_in
from storage.learning.waiting import WaitingBooks
from storage.limits import LONGEST_FIELD
from storage.readers import marc_record
from storage.readers.marc_record import Record
from storage.records import DELETED, TOO_LONG, GuessedEncoding, Notes, Skipped

_CREDIT = """\
Drawn by `cutterbot learn` from the MARC records of {books:,} books. The call numbers and headings are the work of the
catalogers who made those records. The captions are from the Library of Congress's outline of the classification (2020).
"""
# A line every few seconds.
_PROGRESS_EVERY = 25_000
_NUMBERED, _HOLDINGS = "with an LC call number", "holdings"
_UNNUMBERED, _UNTITLED = "with no whole LC call number", "with no author or title"
# An import's advice, which names an option that learning does not have.

Tell = Callable[[str], None]


def learn(files: Sequence[Path], out: Path, tell: Tell) -> int:
    """Write `out` whole or not at all, and return the number of books learned from. Raises `StorageError`."""
    # A run can take an hour, so whatever can be refused at once is.
    for path in files:
        _check_readable(path)
    files = list({path.resolve(): path for path in files}.values())
    try:
        if out.exists() and not out.is_file():
            raise StorageError(f"I cannot write {out}: it is a folder or a device. Give --out the name of a file.")
        if out.exists() and any(map(out.samefile, files)):
            raise StorageError(f"I cannot write {out}: it is one of the files to learn from.")
        # Beside `out`, because only a move within one disk is all or nothing, and the usual place may be in memory.
        with TemporaryDirectory(prefix="cutterbot-learn-", dir=out.parent, ignore_cleanup_errors=True) as folder:
            made = Path(folder, "practice.zip")
            books = _make(files, made, tell)
            with made.open("r+b") as file:
                os.fsync(file.fileno())
            made.replace(out)
    except OSError as error:
        raise StorageError(f"I cannot write {out}: {error.strerror or error}.") from error
    except sqlite3.OperationalError as error:
        raise StorageError(f"I cannot write {out}: {error}. Its disk and the temporary folder need room.") from error
    return books


def _check_readable(path: Path) -> None:
    try:
        if path.exists() and not path.is_file():
            raise UnreadableFileError(f"I cannot learn from {path}: it is a folder or a pipe. Name the MARC files.")
        path.open("rb").close()
    except OSError as error:
        raise UnreadableFileError(f"I cannot learn from {path}: {error.strerror}.") from error


def _make(files: Sequence[Path], archive: Path, tell: Tell) -> int:
    with closing(WaitingBooks(archive.with_name("books.db"))) as waiting:
        for path in files:
            _read(path, archive.parent, waiting, tell)
        waiting.join_holdings()
        if not waiting.count:
            raise UnreadableFileError(
                f"I cannot learn from {', '.join(map(str, files))}: no record has both an author or title and a whole "
                "LC call number, in 050 or in a local field."
            )
        credit = _CREDIT.format(books=waiting.count)
        write_practice(archive, _counted_off(waiting, tell), waiting.general_subdivisions(), shipped_outline(), credit)
        return waiting.count


def _read(path: Path, scratch: Path, waiting: WaitingBooks, tell: Tell) -> None:
    notes, outcomes = Notes(), Counter[str]()
    tell(f"Reading {path}")
    try:
        with closing(records_in(path, scratch, notes)) as records:
            for count, record in enumerate(records, 1):
                outcomes[record.reason if isinstance(record, Skipped) else _take(record, waiting)] += 1
                if count % _PROGRESS_EVERY == 0:
                    tell(f"  {count:,} records so far")
                    notes.warnings[:] = dict.fromkeys(notes.warnings)  # Each damaged record repeats its warning.
    except UnreadableFileError as error:
        raise UnreadableFileError(f"I cannot learn from {path}. {error}") from error
    except OSError as error:
        raise UnreadableFileError(f"I cannot read or unpack {path}: {error.strerror or error}.") from error
    if not outcomes:
        raise UnreadableFileError(f"I cannot learn from {path}. It holds no MARC records.")
    counts = "; ".join(f"{outcome}: {count:,}" for outcome, count in outcomes.most_common())
    tell(f"  Records: {outcomes.total():,} ({counts})")
    for warning in dict.fromkeys(notes.warnings):
        if isinstance(warning, GuessedEncoding):
            tell(f"  {warning.fact} If that is wrong, save the file as UTF-8.")
        else:
            tell(f"  {warning}")


def _take(record: Record, waiting: WaitingBooks) -> str:
    """Keep what a record has to teach, and say what kind of record it was."""
    if marc_record.is_deleted(record):
        return DELETED
    number = number_in(record)
    if marc_record.is_holdings(record):
        if number:
            waiting.add_holdings(marc_record.link(record) or marc_record.control_number(record), number.text)
        return _HOLDINGS
    book = book_in(record, number.text if number else "")
    if not book.entry.heading:
        return _UNTITLED
    texts = book.entry.author, book.entry.title, book.entry.uniform_title, *map(str, book.subjects)
    if max(map(len, texts)) > LONGEST_FIELD:
        return TOO_LONG
    if number is None:
        waiting.add_unnumbered(book, marc_record.identifiers(record))
        return _UNNUMBERED
    waiting.add(book)
    return _NUMBERED


def _counted_off(waiting: WaitingBooks, tell: Tell) -> Iterator[Cataloged]:
    tell("Learning class by class")
    for count, book in enumerate(waiting.in_class_order(), 1):
        if count % _PROGRESS_EVERY == 0:
            tell(f"  {count:,} of {waiting.count:,} books, now in {book.entry.number.letters}")
        yield book
