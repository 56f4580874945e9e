"""What /fit, /check and /claim are asked: which book, in which class, and with what number of its own."""

import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace

from bot.command import Call, Option
from bot.commands.options import ABOUT, AS_NEW, BOOK_OPTIONS, CLASS, ENTRY, RECORD, YEAR, book_of, shelved_names
from bot.commands.pasted import fields_in
from bot.reply import Button, QuestionError, RefusalError, cut
from cutter_engine import (
    Book,
    CallNumber,
    CallNumberError,
    ClassNote,
    Doubt,
    DoubtKind,
    NeedsError,
    Remedy,
    ShelfEntry,
    WrongClassError,
)
from cutter_engine.cart import dated, is_a_subjects, may_be_a_subjects, whole_number
from cutter_engine.errors import NearMissError
from cutter_engine.fitting import entry_for, is_under_an_author, parse_class
from cutter_engine.headings.edition_statements import edition_named
from cutter_engine.headings.filing import words
from cutter_engine.records.marc_fields import call_number_in, why_no_number
from cutter_engine.records.pasted import pasted_field
from cutter_engine.rules.translations import language_shown
from cutter_engine.shelves.book import NO_SUBJECT
from cutter_engine.shelves.identity import volume_in
from cutter_engine.shelves.volumes import volume_pieces, volume_text, without_copy
from cutter_engine.shelves.whole_numbers import WholeNumber, as_whole, plainly_whole
from cutter_engine.shelves.works import work_of
from storage import class_notes
from storage.database import Session
from storage.shelves import Shelflist, shelflist

CUTTER = Option("cutter", str, "The cutter that you chose, as in .S36", loose=r"\d")
SHOWN = Option("shown", str, "The call number that /fit showed; nothing is claimed if it has changed", internal=True)
OTHER_CLASS = Option("other_class", str, "A class that was given too, and not used", internal=True)
THE_BOOK = (
    replace(CLASS.needed, help="The class, as in QA76 or QA76.73.J38, or a whole call number", unless=RECORD.name),
    replace(ENTRY.needed, unless=RECORD.name, suggest=shelved_names),
)
_STORED = ("entry", "title", "year", "numeral", "form", "translation", "original", "table", "span", "place", "about")
_CHOICES_SHOWN = 4


@dataclass(frozen=True, slots=True)
class Classed:
    """All that a server has in one class, and its notes on it."""

    entries: list[ShelfEntry] = field(default_factory=list)
    notes: tuple[ClassNote, ...] = ()


async def classed(session: Session, number: CallNumber, shelves: Shelflist | None = None) -> Classed:
    shelves = shelves or await shelflist(session)
    return Classed(await shelves.kept_class(number), await class_notes.notes_for(session, number))


@dataclass(frozen=True, slots=True)
class Asked:
    """`whole` is the call number that the book came with, and `cutter` one that the cataloger chose."""

    class_number: CallNumber
    book: Book
    shelf: Classed
    cutter: str = ""
    whole: CallNumber | None = None
    # All of the class number, where the author's or subject's cutter that was given is to be judged too.
    around: list[ShelfEntry] | None = None


def call_number_typed(text: str) -> CallNumber:
    """A class or call number, also as a pasted 050 or 090."""
    pasted = pasted_field(text)
    if pasted is None or pasted.tag not in ("050", "090"):
        return CallNumber.parse(text, local=True)
    return call_number_in([pasted]) or CallNumber.parse(pasted.text("ab") or text, local=True)


async def asked_of(call: Call, shelves: Shelflist, *, is_whole: bool = False) -> Asked:
    """With `is_whole`, a last cutter is the book's even if no date follows it."""
    book, cutter = book_of(call), call.text(CUTTER)
    number = call_number_typed(call[CLASS]) if call.get(CLASS) else call_number_in(fields_in(call.text(RECORD)))
    if number is None:
        cause = why_no_number(fields_in(call.text(RECORD)))
        typing = [] if call.caller.local else [Button("Add the class", "fit", again(call), CLASS.name, replaces=True)]
        raise about_the_book(
            call, QuestionError(f"{cause} Give its class as well.", *typing, needs=CLASS.name, choices=[])
        )
    whole = plainly_whole(number) or (_typed_after(number, cutter) if cutter else None)
    if whole and not (is_whole or cutter or book.year) and await _is_a_class_and_a_year(shelves, whole, book):
        return await _in_class(shelves, number.with_parts(number.parts[0]), replace(book, year=whole.date))
    if whole is None and not cutter and number.cutters:
        whole = as_whole(number) if is_whole else await _undated(call, shelves, number, book)
        if whole and not is_whole and call.get(CLASS) and book.translation and not language_shown(whole.cutter):
            # The class has the original's cutter, which the translation is built on.
            return await _in_class(shelves, whole.class_number, replace(book, original=book.original or whole.cutter))
    return await (_with_number(shelves, whole, book) if whole else _in_class(shelves, number, book, cutter))


async def _in_class(shelves: Shelflist, number: CallNumber, book: Book, cutter: str = "") -> Asked:
    around = await shelves.kept_class(number.with_parts()) if is_under_an_author(number) else None
    return Asked(parse_class(number), book, await classed(shelves.session, number, shelves), cutter, None, around)


async def _with_number(shelves: Shelflist, whole: WholeNumber, book: Book) -> Asked:
    shelf = await classed(shelves.session, whole.class_number, shelves)
    around = await shelves.kept_class(whole.number.with_parts())
    volume = without_copy(whole.number.tail) if volume_in(whole.number) else book.volume
    if book.volume and volume_pieces(volume_text(book.volume)) != volume_pieces(volume_text(volume)):
        raise RefusalError(f"{whole.number} ends in {volume}, but volume is {book.volume}. Give one of them.")
    book = replace(book, year=book.year or whole.date, volume=volume)
    return Asked(whole.class_number, book, shelf, whole.cutter, whole.number, around)


async def _is_a_class_and_a_year(shelves: Shelflist, whole: WholeNumber, book: Book) -> bool:
    if not may_be_a_subjects(whole, book):
        return False
    shelf = await classed(shelves.session, whole.class_number, shelves)
    return is_a_subjects(whole, shelf.entries, shelf.notes)


async def _undated(call: Call, shelves: Shelflist, number: CallNumber, book: Book) -> WholeNumber | None:
    """A last cutter with no date after it is the class's, unless it is plainly this book's own."""
    entry = entry_for(book, number)
    typed = call.text(CLASS) if call.get(CLASS) and not pasted_field(call[CLASS]) else str(number)
    found = whole_number(typed, work_of(entry))
    found = found and whole_number(typed, work_of(entry), await shelves.kept_class(found.class_number))
    # A record's own number is copy, and stands as it is. One that is typed still lacks the year that is given.
    return dated(found, book) if found and call.get(CLASS) else found


def _typed_after(class_number: CallNumber, cutter: str) -> WholeNumber | None:
    """The whole number, if more than a cutter was typed: with its date, or with the class before it."""
    for text in (cutter, f"{class_number} .{cutter.lstrip('. ')}"):
        with suppress(CallNumberError):
            number = call_number_typed(text)
            if number.key.startswith(class_number.key + " "):
                further = len(number.cutters) > len(class_number.cutters) + 1
                return as_whole(number) if further else plainly_whole(number)
    return None


def if_classes_differ(call: Call, asked: Asked) -> list[Doubt]:
    other, taken = call.text(OTHER_CLASS), asked.whole or asked.class_number.as_class
    sentence = f"The record has another class than the one that was typed. I took {taken}, and not {other}."
    return [Doubt(DoubtKind.SCHEDULE, sentence, Remedy(f"Use {other}", {CLASS.name: other}))] if other else []


def request_of(class_number: CallNumber, book: Book, cutter: str = "") -> str:
    """The options of a claim, as they are stored with it."""
    options = {name: getattr(book, name) for name in _STORED} | {"volume": volume_text(book.volume)}
    described = {name: words(str(value)) for name, value in options.items() if value}
    described |= {"edition": edition_named(book.edition)} if book.edition else {}
    return json.dumps([str(class_number), described, words(cutter)], sort_keys=True, ensure_ascii=False)


def again(call: Call, **changes: object) -> dict[str, object]:
    """The book's options, for a button."""
    return {option.name: call.values.get(option.name) for option in (CLASS, ENTRY, *BOOK_OPTIONS)} | changes


def claim_button(call: Call, asked: Asked, number: CallNumber, label: str = "Claim", **more: object) -> Button:
    """Claims the number that was shown, or nothing."""
    if asked.whole or asked.cutter:
        more |= {CLASS.name: str(number), YEAR.name: asked.book.year or None}
    return Button(label, "claim", again(call, shown=str(number), **more), replaces=True, leads=True, shared=True)


def about_the_book(call: Call, question: QuestionError) -> QuestionError:
    """Colleagues see the question too, so it names the book."""
    book = book_of(call)
    question.book = " / ".join(cut(part, 50) for part in (book.entry, book.title) if part)
    return question


@contextmanager
def with_ways_on(call: Call, command: str) -> Iterator[None]:
    """Turn the engine's questions into refusals whose buttons answer them."""
    try:
        yield
    except WrongClassError as error:
        moved = again(call, **{CLASS.name: error.class_number})
        button = Button(f"{command.capitalize()} in {error.class_number}", command, moved, replaces=True, leads=True)
        raise about_the_book(call, QuestionError(str(error), button)) from error
    except NeedsError as error:
        buttons = _answers(call, command, error)
        question = QuestionError(error.args[0], *buttons, needs=error.needs, choices=list(error.choices))
        raise about_the_book(call, question) from error


def _answers(call: Call, command: str, question: NeedsError) -> list[Button]:
    asked, needs, choices = again(call, cutter=call.get(CUTTER)), question.needs, question.choices
    likely = [
        Button(cut(choice), command, asked | {needs: choice}, replaces=True) for choice in choices[:_CHOICES_SHOWN]
    ]
    new = []
    if isinstance(question, NearMissError):
        label = "A new subject" if needs == ABOUT.name else "A new author"
        new = [Button(label, command, asked | {AS_NEW.name: question.typed}, replaces=True)]
    if call.caller.local or (len(choices) == 1 and (new or needs != ABOUT.name)):
        return [*likely, *new]
    typing = Button(f"Add the {needs}", command, asked, asks=needs, replaces=True)
    buttons = [replace(typing, label="Likely answers", choices=choices)] if choices else []
    if needs != ABOUT.name:
        return [*buttons, typing, *new]
    general = Button("A general work", command, asked | {needs: NO_SUBJECT}, replaces=True)
    return [*buttons, replace(typing, label="Type the subject"), *(new or [general])]
