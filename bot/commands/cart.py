"""Shelflist a cart: one book after another, each seeing those before it."""

import asyncio
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

from bot.command import Call
from bot.commands.asking import request_of
from bot.commands.claiming import conflict
from bot.commands.fitting import already_known, as_checked, doubting, refuse_if_held
from cutter_engine import (
    Book,
    CallNumber,
    Check,
    ClassNote,
    CutterError,
    Doubt,
    DoubtKind,
    Fit,
    Form,
    NeedsError,
    ShelfEntry,
    Verdict,
    book_in_record,
    check_number,
    fit,
)
from cutter_engine.cart import book_in, class_in, dated, departure, is_a_works_class, whole_number
from cutter_engine.checking.particulars import series_left
from cutter_engine.doubts import Advised
from cutter_engine.fitting import entry_for, identity_for, parse_class
from cutter_engine.headings.filing import words
from cutter_engine.records.marc_fields import Field, has_item_number, why_no_number
from cutter_engine.shelves.identity import Identity
from cutter_engine.shelves.kept_shelf import Shelf
from cutter_engine.shelves.likeness import Likeness, compare, title_openings
from cutter_engine.shelves.shelf import class_range, under
from cutter_engine.shelves.volumes import volume_text
from cutter_engine.shelves.whole_numbers import WholeNumber, as_whole, leaves_its_series, plainly_whole
from cutter_engine.shelves.works import work_of
from storage import claims, class_notes
from storage.claims import Claim, Reservation
from storage.records import CartLine
from storage.shelves import Shelflist

_COLUMNS = {"about": "Subject", "year": "Year"}


@dataclass(slots=True)
class CartBook:
    """A book in the cart, and what became of it. `number` is None if it could not be fitted."""

    line: ShelfEntry
    more: CartLine
    class_number: str = ""
    # The whole number that it came with, if any, and whether that fits.
    came: str = ""
    came_fits: bool = False
    number: CallNumber | None = None
    status: str = "not fitted"
    reasons: str = ""
    warnings: str = ""
    before: str = ""
    after: str = ""
    # The claim that it had before this cart was worked out, or else the request with which the cart claims it.
    claim: Claim | None = None
    request: str = ""

    @property
    def is_kept(self) -> bool:
        return self.came == str(self.number)

    @property
    def edition(self) -> str:
        """The edition statement of its record."""
        return words(" ".join(text for tag, text in self.more.fields if tag == "250"))


class _NotYetError(Exception):
    """The book needs a new number, and must wait until those that keep theirs are on the shelf."""


class _Done(NamedTuple):
    entry: ShelfEntry
    identity: Identity


@dataclass(slots=True)
class _InClass:
    """One class number's shelf with the cart's own books on it, and its earlier claims by their titles' openings."""

    shelf: Shelf
    notes: tuple[ClassNote, ...]
    claimed: dict[str, list[Claim]]


class Cart:
    """Works out the numbers and writes nothing. `reservations` are what claiming it would add."""

    def __init__(self, call: Call, shelves: Shelflist, *, claiming: bool, keeping: bool) -> None:
        self.call, self.shelves, self.claiming, self.keeping = call, shelves, claiming, keeping
        self.reservations: list[Reservation] = []
        self._classes: dict[CallNumber, _InClass] = {}
        self._fitted: dict[tuple[CallNumber, str], list[_Done]] = {}

    async def grounds(self, shelves: Shelflist) -> object:
        """All that the numbers rest on, as some transaction sees it. While that is the same, so are they."""
        noted = await class_notes.notes_for(shelves.session)
        return shelves.snapshot, noted, await claims.state_of(shelves, self._classes)

    async def add_all(self, books: list[tuple[ShelfEntry, CartLine]]) -> list[CartBook]:
        """In the cart's order. Numbers that are kept are placed first, so that no new one takes their place."""
        kept: dict[int, CartBook] = {}
        for place, book in enumerate(books if self.keeping else ()):
            with suppress(_NotYetError, CutterError):
                row = CartBook(*book)
                await self._shelflist(row, only_if_kept=True)
                kept[place] = row
        return [kept.get(place) or await self.add(*book) for place, book in enumerate(books)]

    async def add(self, line: ShelfEntry, more: CartLine) -> CartBook:
        row = CartBook(line, more)
        try:
            await self._shelflist(row)
        except CutterError as error:
            row.warnings = _in_a_carts_words(error)
        return row

    async def _in_class(self, number: CallNumber) -> _InClass:
        """Each class number is read once, and then kept up with the cart's own books."""
        whole_class = number.with_parts()
        if whole_class not in self._classes:
            claimed: dict[str, list[Claim]] = {}
            for claim in await claims.standing(self.shelves, whole_class):
                for opening in title_openings(claim.entry):
                    claimed.setdefault(opening, []).append(claim)
            noted = await class_notes.notes_for(self.shelves.session, whole_class)
            self._classes[whole_class] = _InClass(await self.shelves.kept_class(whole_class), noted, claimed)
        return self._classes[whole_class]

    async def _shelflist(self, row: CartBook, *, only_if_kept: bool = False) -> None:
        book = _book(row)
        held = await self._in_class(class_in(row.line))
        came, is_to_keep = self._came_with(row, book, held)
        if only_if_kept and not came:
            raise _NotYetError
        class_number = came.class_number if came else parse_class(row.line.number.plus())
        # A lone letter is a work letter that was typed apart from its date, and no volume.
        volume = (came.number.tail if came and came.number.tail[1:] else "") or volume_text(row.more.volume)
        book = replace(book, year=book.year or (came.date if came else ""), volume=volume)
        row.class_number, row.came = class_number.as_class, str(came.number) if came else ""
        in_hand = identity_for(book, class_number)
        in_hand = in_hand.numbered(came.number) if came and came.number.tail else in_hand
        openings = sorted(title_openings(entry_for(book, class_number)))
        in_cart = [done for opening in openings for done in self._fitted.get((class_number, opening), ())]
        in_cart = [done for done in in_cart if not came or done.entry.number.tail == volume]
        copies = [done.entry.number for done in in_cart if compare(in_hand, done.identity) is Likeness.THIS_BOOK]
        if copies and not (only_if_kept and came and came.number not in copies):
            row.number = came.number if came and came.number in copies else copies[0]
            row.status, row.came_fits = "another copy", row.is_kept
            row.warnings = "Taken for another copy of a book in this cart, so it has the same number."
            return
        spoken_for = {done.entry.key for done in in_cart}
        earlier = [
            claim for claim in _claims_for(held, class_number, in_hand, openings) if claim.entry.key not in spoken_for
        ]
        # In Discord, where colleagues share a cart, one's book keeps its number and is not claimed again.
        spared = earlier[0] if earlier and not self.call.caller.local else None
        if own := next((claim for claim in earlier if claim.user_id == self.call.caller.user_id), spared):
            await self._as_claimed(row, own)
            self._note(class_number, own.entry, in_hand)
            return
        if any(_is_another_edition_of_its_year(in_hand, done.identity) for done in in_cart):
            book = replace(book, form=book.form or Form.EDITION)
        found = await asyncio.to_thread(self._number, row, class_number, book, held, came, is_to_keep)
        if only_if_kept and not row.came_fits:
            raise _NotYetError
        refuse_if_held(found, under(found.call_number, held.shelf))
        row.request = request_of(class_number, book)
        await self._reserve(found, row.request, held)
        self._note(class_number, found.entry, in_hand)
        row.number, row.status = found.call_number, "claimed" if self.claiming else "suggested"
        row.warnings = " ".join((*await already_known(self.shelves, found, earlier), *found.warnings))
        row.before, row.after = (entry.call_number if entry else "" for entry in (found.before, found.after))

    def _came_with(self, row: CartBook, book: Book, held: _InClass) -> tuple[WholeNumber | None, bool]:
        """The book's whole number, if it has one, and whether to keep that if it fits."""
        came = whole_number(row.line.call_number, work_of(row.line), held.shelf)
        if came is None and row.more.fields and has_item_number(_fields(row), row.line.number):
            came = as_whole(row.line.number)
        if came and row.more.is_class and not plainly_whole(row.line.number):
            return (dated(came, book), True) if is_a_works_class(came, held.shelf) else (None, False)
        return came, self.keeping

    async def _as_claimed(self, row: CartBook, own: Claim) -> None:
        if claims.is_open(self.shelves, own) and (rival := await claims.rival(self.shelves, own)):
            if own.user_id != self.call.caller.user_id:
                raise CutterError(f"{own.entry.claimed_by} has claimed it, under a number that is now in conflict.")
            raise CutterError(f"{conflict(own, rival)} /claim offers a new number.")
        row.number, row.status = own.entry.number, "already claimed"
        row.came_fits = row.came == own.entry.call_number
        row.claim = own
        if own.user_id != self.call.caller.user_id:
            row.warnings = f"{own.entry.claimed_by} has claimed this book, so it keeps that number."

    def _number(
        self,
        row: CartBook,
        class_number: CallNumber,
        book: Book,
        held: _InClass,
        came: WholeNumber | None,
        keeping: bool,
    ) -> Fit:
        among = (held.shelf, self.call.settings.habits, held.notes)
        judged = check_number(came.number, book, *among) if came else None
        row.came_fits = judged is not None and judged.verdict is Verdict.FITS and judged.fit is not None
        if judged and keeping and judged.verdict is Verdict.FITS and judged.fit is None:
            copy = fit(class_number, replace(book, form=Form.COPY, original=row.came), *among)
            row.reasons = f"{row.came} is this very book's. The next copy number follows it."
            return doubting(
                copy, Doubt(DoubtKind.COPY, f"{row.came} is held already, so I took this for another copy.")
            )
        if judged and keeping and (kept := _kept_or_mended(row, judged)):
            return kept
        found = fit(class_number, book, *among)
        if came and leaves_its_series(came, found.call_number, work_of(row.line)):
            own = replace(_book(row), form=book.form, volume=volume_text(row.more.volume))
            found = doubting(fit(class_number, own, *among), series_left(came.number))
        row.reasons = "; ".join(" ".join(str(step).split()) for step in found.steps)
        return replace(found, warnings=(*departure(row.line, found.call_number), *found.warnings)) if came else found

    async def _reserve(self, found: Fit, request: str, held: _InClass) -> None:
        if self.claiming:
            editions = await self.shelves.editions_of(found.entry)
            self.reservations.append(Reservation(found.entry, request, editions))
        held.shelf = held.shelf.plus(found.entry._replace(claimed_by=self.call.caller.name))

    def _note(self, class_number: CallNumber, entry: ShelfEntry, in_hand: Identity) -> None:
        as_claimed = Identity.of_entry(entry)
        identity = replace(in_hand, subjects=as_claimed.subjects, cutters=as_claimed.cutters, subject_is_named=True)
        for opening in title_openings(entry):
            self._fitted.setdefault((class_number, opening), []).append(_Done(entry, identity))


def _in_a_carts_words(error: CutterError) -> str:
    """A cart has columns, and none of the options that a question asks for."""
    if isinstance(error, NeedsError) and isinstance(said := error.args[0], Advised) and error.needs in _COLUMNS:
        return f"{said.fact} Give that in a {_COLUMNS[error.needs]} column, or use /fit."
    return str(error)


def _is_another_edition_of_its_year(book: Identity, earlier: Identity) -> bool:
    return book.years == earlier.years and compare(book, earlier) is Likeness.ANOTHER_EDITION


def _claims_for(held: _InClass, class_number: CallNumber, book: Identity, openings: list[str]) -> list[Claim]:
    start, end = class_range(class_number)
    likely = {claim.id: claim for opening in openings for claim in held.claimed.get(opening, ())}
    in_class = (claim for claim in likely.values() if start <= claim.entry.key < end)
    return [claim for claim in in_class if claim.is_of(book)]


def _book(row: CartBook) -> Book:
    """A record is read as a pasted one is."""
    if not row.more.fields:
        return book_in(row.line)
    fields = _fields(row)
    if not row.line.call_number:
        raise CutterError(f"{why_no_number(fields)} Add the class option, or marc_field.")
    return book_in_record(fields)


def _fields(row: CartBook) -> list[Field]:
    from storage.readers.marc_record import fields_of  # The readers would slow every launch.

    return fields_of(row.more.leader, row.more.fields)


def _kept_or_mended(row: CartBook, judged: Check) -> Fit | None:
    if row.came_fits and judged.fit:
        row.reasons = f"Kept. {judged.reasons[0]}"
        return as_checked(judged, judged.fit)
    if judged.mend:
        row.reasons = f"Changed, since {row.came} is {judged.verdict}. {' '.join(judged.reasons)}"
    return judged.mend


# Released under this name.
Row = CartBook
