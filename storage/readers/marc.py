"""Turn MARC records, from any of their forms, into entries."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import closing
from pathlib import Path

from storage.errors import UnreadableFileError
from storage.limits import LONGEST_FIELD, MOST_RECORDS
from storage.readers import marc_record
from storage.readers.marc_description import DESCRIPTIVE_TAGS, Description, describe, first_subject
from storage.readers.marc_links import Book, Links
from storage.readers.marc_numbers import Number, choose, merged, numbers_in, sources
from storage.readers.marc_record import STATUS_AND_LINK_TAGS, SUBFIELD, Record, damaged
from storage.readers.marc_unread import Unread
from storage.records import (
    DELETED,
    NO_NUMBER,
    OTHER_SCHEME,
    TOO_LONG,
    CartLine,
    Line,
    Notes,
    ReadOptions,
    Skipped,
    has_cutter,
)

__all__ = ["SUBFIELD", "Catalog", "Record", "damaged", "marc_lines", "sources", "wanted_tags"]


def wanted_tags(options: ReadOptions) -> set[str]:
    return {*DESCRIPTIVE_TAGS, *STATUS_AND_LINK_TAGS, "852", "876", *(tag for tag, _ in sources(options))}


def marc_lines(records: Iterable[Record | Skipped], options: ReadOptions, notes: Notes) -> Iterator[Line | Skipped]:
    with closing(Catalog(options, notes)) as catalog:
        yield from catalog.read(records)
        yield from catalog.finish()


class Catalog:
    """The MARC records of one import, which may be in several files. After `read` for each, `finish` gives the rest."""

    def __init__(self, options: ReadOptions, notes: Notes, scratch: Path | None = None) -> None:
        self.options, self.notes = options, notes
        self.records = 0
        self._scratch = scratch
        self._links: Links | None = None
        self._file = self._replaced = self._from_copies = self._without_a_number = 0
        self._unread = Unread()
        self._marked_otherwise = Counter[str]()

    def close(self) -> None:
        if self._links:
            self._links.close()
        self._links = None

    def read(
        self, records: Iterable[Record | Skipped], name: str = "", *, may_have_holdings: bool = True
    ) -> Iterator[Line | Skipped]:
        """The entries that no later record can change."""
        looked_in = sources(self.options)
        self._file += 1
        book: Book | None = None
        identifiers: list[str] = []
        for count, record in enumerate(records, 1):
            self.records += 1
            if self.records > MOST_RECORDS:
                raise UnreadableFileError(f"It has more than {MOST_RECORDS:,} records, which is the limit.")
            where = f"{name}, record {count}" if name else f"record {count}"
            if isinstance(record, Skipped):
                yield record._replace(where=where)
                yield from self._set_aside(book, identifiers)
                book = None  # Holdings that follow may be the damaged record's.
                continue
            numbers, deleted = numbers_in(record, looked_in, self.options), marc_record.is_deleted(record)
            self._unread.look_at(record, numbers)
            if marc_record.is_holdings(record):
                holdings = Book(self.records, where, Description(), numbers, deleted)
                yield from self._hold(holdings, record, book, identifiers)
                continue
            described = Book(self.records, where, describe(record, cart=self.options.cart), numbers, deleted)
            described.subject = first_subject(record)
            if self.options.cart:
                described.for_cart = CartLine(False, record.leader, record.in_order(), record.raw.decode("latin-1"))
            if may_have_holdings:
                yield from self._set_aside(book, identifiers)
                book, identifiers = described, marc_record.identifiers(record)
            else:
                yield from self._entries(described)
        yield from self._set_aside(book, identifiers)

    def finish(self) -> Iterator[Line | Skipped]:
        orphans = 0
        if self._links:
            for book, given, its_holdings in self._links.linked():
                own = book.numbers
                book.numbers = own + [number for holdings in its_holdings for number in holdings.numbers]
                yield from self._entries(book, own if given else None)
            for holdings in self._links.orphans():
                orphans += bool(holdings.numbers)
                yield from self._entries(holdings)
        self._report(orphans)
        self.close()

    def _waiting(self) -> Links:
        if self._links is None:
            self._links = Links(self._scratch and self._scratch / "records.db")
        return self._links

    def _hold(
        self, holdings: Book, record: Record, book: Book | None, identifiers: list[str]
    ) -> Iterator[Line | Skipped]:
        """Join holdings to the record before them if they name it, or keep them until every record is known."""
        link, control_number = marc_record.link(record), marc_record.control_number(record)
        if holdings.deleted:
            yield from self._entries(holdings)
        elif book and (link or control_number) in identifiers:
            book.numbers += holdings.numbers
            self._waiting().note_joined(holdings.place, self._file, link, book.place)
        elif holdings.numbers or record.leader:  # ReCAP's items are no more than barcodes.
            self._waiting().add_holdings(holdings, self._file, link, control_number, book.place if book else None)

    def _set_aside(self, book: Book | None, identifiers: list[str]) -> Iterator[Line | Skipped]:
        """A copy's number is certain at once. An 050 must wait for holdings, and a cart must keep its order."""
        if book:
            certain = not self.options.cart and any(number.shelved for number in book.numbers)
            self._waiting().add_book(book, self._file, identifiers, given=certain)
            if certain:
                yield from self._entries(book)

    def _entries(self, book: Book, given: list[Number] | None = None) -> Iterator[Line | Skipped]:
        """A book's entries and skipped numbers, less those that came from the numbers already `given`."""
        about, cart = book.description, self.options.cart
        choice = choose(book.numbers)
        taken, left, replaced = choice
        self.notes.merged += merged(book.numbers, choice)
        if given is not None:
            before = choose(given)
            listed = {number.text for number in before.left}
            taken = {key: number for key, number in taken.items() if key not in before.taken}
            left = [number for number in left if number.text not in listed]
            replaced -= before.replaced
            self.notes.merged -= merged(given, before)
        self._without_a_number += not taken and given is None
        too_long = max(len(about.author), len(about.title), len(about.uniform_title), len(about.year)) > LONGEST_FIELD
        if book.deleted or too_long:
            texts = [number.text for number in (*taken.values(), *left)]
            for text in texts or ([""] if given is None else []):
                yield _skipped(book, DELETED if book.deleted else TOO_LONG, text)
            return
        self._replaced += replaced
        for key, number in taken.items():
            self.notes.sources[number.tag] += 1
            self._from_copies += number.of_a_copy
            if cart:
                self.notes.add_to_cart(book.for_cart or CartLine())
            yield number.text, *about, key, "", book.subject
            if cart:  # A new book is fitted once, however many copies it has.
                self.notes.merged += len(taken) - 1 + len(left)
                return
        if cart and (about.title or about.author or about.uniform_title):
            self.notes.add_to_cart(book.for_cart or CartLine())
            self.notes.merged += len(left[1:])
            yield "", *about, "", "", book.subject
            return
        for number in left:
            if number.fault == OTHER_SCHEME and has_cutter(number.key):
                self._marked_otherwise[number.tag + number.codes] += 1
            yield _skipped(book, number.fault, number.text)
        if not taken and not left and given is None:
            first = next((number for number in book.numbers if number.fault), None)
            yield _skipped(book, first.fault, first.text) if first else _skipped(book, NO_NUMBER, "")

    def _report(self, orphans: int) -> None:
        if self._replaced and not self.options.cart:
            self.notes.read_as.append(f"further numbers for the same books, as in 050, not used ({self._replaced:,})")
        self.notes.warnings += self._unread.warnings(self.notes.sources, self.records, self._without_a_number)
        if orphans:
            self.notes.warnings.append(
                f"Holdings with no bibliographic record in the file: {orphans:,}. Their numbers count as taken, but "
                "cannot guide the filing order. Zip the records and the holdings together to join them."
            )
        if self._marked_otherwise.total() > self._from_copies:
            field, count = self._marked_otherwise.most_common(1)[0]
            self.notes.warnings.append(
                f"Numbers that look like LC but are marked as another scheme: {count:,}. "
                f"If they are LC, add marc_field:{field}."
            )


def _skipped(book: Book, reason: str, call_number: str) -> Skipped:
    shown = (call_number, book.description.author, book.description.title)
    return Skipped(book.where, reason, " | ".join(text[:200] for text in shown if text))
