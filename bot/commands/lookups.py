"""Look-ups that need no shelflist: /cutter, /table, /place, /sanborn, /sort and /explain."""

import asyncio
import re
from dataclasses import asdict, replace

from bot.command import Call, Command, Needs, Option
from bot.commands.asking import Classed, call_number_typed, classed
from bot.commands.options import (
    DIGITS,
    ENTRY,
    HEADING_OPTIONS,
    KIND,
    LANGUAGE,
    PRIVATE,
    SKIP,
    book_of,
    place_names,
)
from bot.commands.showing import off_the_loop
from bot.reply import (
    Answer,
    Attachment,
    Block,
    Button,
    Listing,
    RefusalError,
    Reply,
    SmallPrint,
    columns,
    cut,
    notes,
    step_blocks,
)
from cutter_engine import (
    Book,
    CallNumber,
    CallNumberError,
    Heading,
    Kind,
    TableCutter,
    explain,
    find_place,
    read_heading,
    table_cutter,
)
from cutter_engine.headings.filing import first_word
from cutter_engine.headings.letters import fold
from cutter_engine.headings.regions import places_named
from cutter_engine.shelves.number_lists import may_be_two, split_list
from storage.records import tidy

NUMBERS = Option("numbers", str, "Call numbers, one a line or with ; between", True, (0, 5_000_000), several_lines=True)
_ANOTHER_AFTER = re.compile(r";\s*(?:$|[A-Z]{1,3} ?\d)")
CALL_NUMBER = Option("call_number", str, "An LC call number", required=True)


def _heading(call: Call) -> Heading:
    book = _entry(call)
    return read_heading(book.entry, book.kind, book.language, book.skip, book.numeral)


def _entry(call: Call) -> Book:
    """The main entry alone. A pasted record's count of nonfiling characters is its title's."""
    book = book_of(call)
    return replace(book, skip=call.get(SKIP)) if book.title else book


def _from_table(call: Call) -> TableCutter:
    book = _entry(call)
    digits = call.get(DIGITS) or call.settings.digits
    return table_cutter(
        book.entry, digits=digits, kind=book.kind, language=book.language, skip=book.skip, numeral=book.numeral
    )


def _data(answer: TableCutter) -> dict[str, object]:
    steps = [str(step) for step in answer.steps]
    return {"cutter": answer.cutter, "spaced": answer.spaced, "steps": steps, "warnings": list(answer.warnings)}


async def cutter(call: Call) -> Reply:
    answer = _from_table(call)
    blocks = [Answer(answer.cutter, cut(_entry(call).entry, 60), alone=True, large=True), *notes(answer.warnings)]
    blocks += step_blocks(answer.steps)
    if answer.spaced != answer.cutter:
        blocks.append(
            f"{answer.spaced} is right too. Several letters share the digit {answer.cutter[2]}, and this spaced "
            "number leaves room for the entries that file before and after it."
        )
    blocks.append(SmallPrint("From the table alone. To check it against your shelflist: /fit"))
    heading = {option.name: call.values.get(option.name) for option in (ENTRY, *HEADING_OPTIONS)}
    buttons = [Button("Show in the table", "table", heading | {DIGITS.name: call.get(DIGITS)})]
    if call.caller.server_id is not None and not call.caller.local:
        buttons.insert(0, Button("Fit this", "fit", heading, edits=True, leads=True))
    return Reply(blocks, _data(answer), buttons)


async def table(call: Call) -> Reply:
    from bot import picture  # Pillow is slow to import.

    answer = _from_table(call) if call.get(ENTRY) else None
    caption, steps = "The Cutter table (CSM G 63)", answer.steps if answer else ()
    reply = Reply([f"{caption}. Add an entry to see its cells marked."])
    if answer:
        heading = _heading(call)
        word = first_word(heading.key).capitalize() or heading.filed.partition(" ")[0]
        caption = f"{word[:18]} = {answer.cutter}"
        reply = Reply(
            [Answer(answer.cutter, cut(_entry(call).entry, 60)), *step_blocks(steps), *notes(answer.warnings)],
            _data(answer),
        )
    path = call.output("cutter-table.png")
    await asyncio.to_thread(picture.draw_table, path, caption, steps)
    reply.files.append(Attachment(path, picture.alt_text(caption, steps)))
    return reply


async def place(call: Call) -> Reply:
    found = find_place(call[ENTRY])
    blocks: list[Block] = [
        Answer(f".{found.cutter}", found.as_listed, alone=True, large=True),
        f"From {found.sheet}. A cutter that the class already uses for the place wins.",
    ]
    blocks += [
        f"Not to be confused with {other.name}, .{other.cutter}."
        for other in places_named(call[ENTRY])[1:3]
        if other.cutter != found.cutter
    ]
    return Reply(blocks, {"cutter": f".{found.cutter}", "place": found.see or found.name})


async def sanborn(call: Call) -> Reply:
    import csan

    heading = _heading(call)
    if not first_word(heading.key):
        raise RefusalError("Cutter-Sanborn has no numbers for numerals. Type the number as a word.")
    surname, _, forename = (
        fold(heading.filed).partition(",") if heading.kind is Kind.PERSON else (fold(heading.filed), "", "")
    )
    found = csan.cutter_sanborn_detailed(
        surname=re.sub("[^a-z ]", "", surname), forename=re.sub("[^a-z ]", "", forename).strip() or None
    )
    blocks = [
        Answer(str(found["formatted"]), cut(_entry(call).entry, 60), alone=True, large=True),
        f'Cutter-Sanborn three-figure table, at "{found["entry"]}". It is for Dewey shelves, not for LC call numbers.',
        f"LC's table gives {_from_table(call).cutter}.",
        *notes(heading.guesses),
    ]
    return Reply(blocks, {"cutter": found["formatted"]})


def _set_apart(text: str) -> list[str]:
    """By lines, in which ; may be part of a number's volumes; or else by ;."""
    lines = [line for line in text.splitlines() if line.strip()]
    if len(lines) == 1:
        return split_list(lines[0] + ";")
    return [number for line in lines for number in (split_list(line) if _ANOTHER_AFTER.search(line) else [line])]


def _opens_another(typed: str) -> bool:
    return re.search(r"\d\S* .*\b[A-Z]{2,3}\d+(?:\.\d+)? ?\.[A-Z]\d", typed) is not None


async def sort(call: Call) -> Reply:
    numbers, rejected, reasons = [], [], []
    is_set_apart = re.search(r"[;\r\n]", call[NUMBERS]) is not None
    for typed in _set_apart(call[NUMBERS]) if is_set_apart else split_list(call[NUMBERS]):
        try:
            if typed.strip():
                numbers.append((CallNumber.parse(typed), typed))
        except CallNumberError as error:
            rejected.append(typed)
            reasons.append(tidy(str(error)))
    for number, typed in numbers:
        if _opens_another(typed) if is_set_apart else may_be_two(number):
            reasons.append(f'Read "{tidy(typed)}" as one number. If it is two, put ; between them.')
    ordered = [typed for _, typed in sorted(numbers, key=lambda pair: pair[0].key)]
    blocks: list[Block] = [
        Listing([tidy(typed) for typed in ordered]) if ordered else "There is no LC call number to sort."
    ]
    return Reply([*blocks, *notes(reasons)], {"sorted": ordered, "rejected": rejected})


async def explain_number(call: Call) -> Reply:
    number, shelf = call_number_typed(call[CALL_NUMBER]), Classed()
    if call.caller.server_id is not None:
        async with call.reading() as session:
            shelf = await classed(session, number.with_parts())
    parts = await off_the_loop(shelf.entries, lambda: explain(number, shelf.entries, shelf.notes))
    return Reply(
        [Answer(str(number)), columns((part.text, part.meaning) for part in parts)],
        {"parts": [asdict(part) for part in parts]},
    )


COMMANDS = (
    Command(
        "cutter",
        "A cutter from LC's table, step by step",
        cutter,
        (ENTRY.needed, DIGITS, *HEADING_OPTIONS, PRIVATE),
        Needs.NOTHING,
        "/cutter Schneider",
    ),
    Command(
        "table",
        "The table as a picture, with an entry's cells marked",
        table,
        (ENTRY, DIGITS, *HEADING_OPTIONS, PRIVATE),
        Needs.NOTHING,
        "/table entry:Schneider",
    ),
    Command(
        "place",
        "The cutter for a country, region, state or province",
        place,
        (replace(ENTRY.needed, help="The name of the place", suggest=place_names), PRIVATE),
        Needs.NOTHING,
        "/place Ceylon",
    ),
    Command(
        "sanborn",
        "The Cutter-Sanborn number, for Dewey shelves",
        sanborn,
        (ENTRY.needed, KIND, LANGUAGE, SKIP, PRIVATE),
        Needs.NOTHING,
        '/sanborn "Dickens, Charles"',
    ),
    Command(
        "sort",
        "Put call numbers in shelf order",
        sort,
        (NUMBERS, PRIVATE),
        Needs.NOTHING,
        "/sort QA76 .B5; QA76 .B47; QA9 .Z3",
    ),
    Command(
        "explain",
        "Take a call number apart",
        explain_number,
        (CALL_NUMBER, PRIVATE),
        Needs.NOTHING,
        "/explain PS3563.O8749 B4518 1993b",
    ),
)
