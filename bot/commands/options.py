"""Options that several commands share, and the book that they describe."""

import asyncio
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import Any

from bot.command import Call, Option, suggestion
from bot.commands.pasted import fields_in, is_structured
from cutter_engine import Book, CallNumber, CutterError, Form, Kind, Table, book_in_record
from cutter_engine.classes.known_cutters import suggest_subjects
from cutter_engine.classes.tables import TABLES
from cutter_engine.headings.languages import languages
from cutter_engine.headings.regions import suggest_places
from cutter_engine.records.pasted import book_in_field
from cutter_engine.shelves.shelf import Slot
from cutter_engine.table import MOST_DIGITS
from cutter_engine.typed_books import as_meant
from storage import class_notes
from storage.names import names_beginning
from storage.records import ReadOptions
from storage.shelves import shelflist


async def _classes(call: Call, typed: str) -> list[tuple[str, str]]:
    if call.caller.server_id is None:
        return []
    async with call.reading() as session:
        found = await (await shelflist(session)).classes(typed)
    # What was typed comes first, so that Enter keeps a class that the shelflist lacks, or a pasted command.
    own = [typed.strip()] if any(map(str.isdigit, typed)) and typed.strip().upper() not in found else []
    return [(name, name) for name in own + found]


async def _languages(_call: Call, typed: str) -> list[tuple[str, str]]:
    return [(language.name,) * 2 for language in languages() if language.name.lower().startswith(typed.lower())]


async def place_names(_call: Call, typed: str) -> list[tuple[str, str]]:
    return [
        suggestion(place.name, f"see {place.see}, .{place.cutter}" if place.see else f".{place.cutter}")
        for place in suggest_places(typed)
    ]


async def shelved_names(call: Call, typed: str) -> list[tuple[str, str]]:
    """Names as the shelflist has them, so that an author is not given a second cutter."""
    typed = typed.strip()
    if call.caller.server_id is None or not typed:
        return []
    try:
        number = CallNumber.parse(call.text(CLASS), local=True)
    except CutterError:
        number = None
    async with call.reading() as session:
        found = await names_beginning(await shelflist(session), typed, number)
    # What was typed comes first, so that Enter keeps a name that is new.
    return [(name, name) for name in dict.fromkeys((typed, *found))]


async def _subjects(call: Call, typed: str) -> list[tuple[str, str]]:
    """Those of the class that has been typed so far, with the most books first."""
    try:
        number = CallNumber.parse(call.text(CLASS), local=True)
    except CutterError:
        return []
    shelf, noted = [], []
    if call.caller.server_id is not None:
        async with call.reading() as session:
            shelf = await (await shelflist(session)).in_class(number)
            noted = list(await class_notes.notes_for(session, number))
    known = await asyncio.to_thread(suggest_subjects, Slot(number, shelf), typed, noted)
    found = [suggestion(each.term.text, each.cutter) for each in known if each.term]
    return [(typed.strip(),) * 2, *found] if typed.strip() and not found else found


# A table that is added to the engine's data is offered here by itself.
TableName = StrEnum("TableName", [*TABLES, Table.NONE.value])  # type: ignore[misc]

CLASS = Option("class", str, "The class number, as in QA76 or QA76.73.J38", suggest=_classes)
ENTRY = Option(
    "entry", str, "The main entry: a name, surname first, or the title when there is no name", aliases=("author",)
)
TITLE = Option("title", str, "The title, when the entry is a name. For a translation, the original's title")
YEAR = Option(
    "year", str, "The date as in the imprint: 2001, c1980, [1976?], MMX, 197-", bounds=(0, 200), aliases=("date",)
)
KIND = Option("kind", Kind, "What the entry is. Guessed if left out")
LANGUAGE = Option("language", str, "The title's language, which decides its initial article", suggest=_languages)
SKIP = Option("skip", int, "How many opening characters do not file, as in MARC", bounds=(0, 200))
NUMERAL = Option("numeral", bool, "Whether the first word is a Roman numeral. Guessed if left out")
DIGITS = Option("digits", int, "How many digits the table gives", bounds=(1, MOST_DIGITS))
FORM = Option("form", Form, "What the book is, if not simply a new work or edition")
TRANSLATION = Option("translation", str, "The language that the book is translated into", suggest=_languages)
ORIGINAL = Option(
    "original", str, 'The earlier edition, or the work it derives from: a call number, or "Author / Title"'
)
TABLE = Option("table", TableName, "The table that the schedule names for this class")
SPAN = Option("span", str, "The cutters that the schedule leaves open, as in A5-Z")
PLACE = Option("place", str, "A place to use as the next cutter of the class", suggest=place_names)
ABOUT = Option(
    "about", str, "The person, place or topic that the class goes by, or none", suggest=_subjects, aliases=("subject",)
)
VOLUME = Option("volume", str, "The volume, for a part of a set: v.2", bounds=(0, 40))
RECORD = Option(
    "record",
    str,
    "A pasted MARC record, in place of entry, title and the rest",
    bounds=(0, 100_000),
    several_lines=True,
)
AS_NEW = Option("as_new", str, "A subject or author that is new, although one like it has a cutter", internal=True)
PRIVATE = Option("private", bool, "Show the reply only to you")
CONFIRM = Option("confirm", bool, "Go ahead without asking", internal=True)

HEADING_OPTIONS = (KIND, LANGUAGE, SKIP, NUMERAL)
BOOK_OPTIONS = (
    TITLE,
    YEAR,
    *HEADING_OPTIONS,
    TRANSLATION,
    FORM,
    ORIGINAL,
    TABLE,
    SPAN,
    PLACE,
    ABOUT,
    VOLUME,
    RECORD,
    AS_NEW,
)

FILE = Option("file", Path, "A CSV, spreadsheet or MARC file, which may be zipped")
_COLUMNS = {
    field: Option(f"{field}_column", str, f"The column of {what}: its header, letter or number")
    for field, what in (("call_number", "call numbers"), ("author", "authors"), ("title", "titles"), ("year", "dates"))
}
_FIELD = Option("marc_field", str, "The MARC field of the call number, with any subfields: 090, 952o")
_ENCODING = Option("encoding", str, "The text's encoding, if the reply shows that I guessed wrong: cp1250, mac_roman")
READ_OPTIONS = (*_COLUMNS.values(), _FIELD, _ENCODING)


def book_of(call: Call) -> Book:
    """Each option is named as the field of `Book` that it fills. One that is given wins over a pasted record."""
    names = {ENTRY.name, *(option.name for option in BOOK_OPTIONS)} - {RECORD.name}
    given: dict[str, Any] = {name: value for name, value in call.values.items() if name in names}
    if call.get(RECORD):
        pasted = book_in_record(fields_in(call[RECORD]))
        # The record's kind and count describe its own heading and title, not those typed in their place.
        pasted = replace(pasted, kind=None) if call.get(ENTRY) else pasted
        return replace(replace(pasted, skip=None, uniform_title="") if call.get(TITLE) else pasted, **given)
    entry = call.text(ENTRY)
    if in_field := book_in_record(fields_in(entry)) if is_structured(entry) else book_in_field(entry):
        return replace(in_field, **{name: value for name, value in given.items() if name != ENTRY.name})
    return as_meant(Book(**given))


def read_options(call: Call, *, cart: bool = False) -> ReadOptions:
    columns = {field: call[option] for field, option in _COLUMNS.items() if call.get(option)}
    return ReadOptions(columns, call.text(_FIELD), call.text(_ENCODING), cart)
