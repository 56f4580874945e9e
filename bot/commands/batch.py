"""/batch: call numbers for a cart of new books, consistent with each other."""

import asyncio
import json
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from bot.command import Call, Command, Needs, Option
from bot.commands.cart import Cart, CartBook
from bot.commands.options import CLASS, FILE, READ_OPTIONS, read_options
from bot.commands.settling import refuse_under_sample
from bot.commands.showing import NO_SHELFLIST, described, named
from bot.commands.uploads import read_upload, skipped_list, skipped_reasons, turn_to_read
from bot.dispatch import require_claimer
from bot.reply import Attachment, Button, RefusalError, Reply, columns, counted, notes
from cutter_engine import ShelfEntry, marc_field, spine_label
from storage import claims
from storage.limits import MOST_BOOKS
from storage.marc_writer import write_marc
from storage.reading import Part
from storage.records import CartLine
from storage.shelves import Shelflist, shelflist
from storage.writers import write_xlsx

CART_CLASS = replace(CLASS, help="The class for books that have none in the file")
CLAIM = Option("claim", bool, "Claim every number at once")
KEEP = Option("keep", bool, "Keep a number that came with the book if it fits, or else change it least")
BOOKS = Option("books", str, "The cart as it was read", True, (0, 50_000_000), several_lines=True)
_HEADER = (
    "call_number", "author", "title", "year", "class", "status", "reasons", "warnings", "before", "after", "marc",
    "spine", "came_with",
)  # fmt: skip
_SHOWN = 8
_MORE_TRIES = 4

Books = list[tuple[ShelfEntry, CartLine]]


async def batch(call: Call) -> Reply:
    if call.get(CLAIM):
        require_claimer(call)
    lines: list[ShelfEntry] = []

    async def take(part: Part) -> None:
        if len(lines) + part.entries > MOST_BOOKS:
            raise RefusalError(f"A cart may have {MOST_BOOKS:,} books, and this has more. Send it in parts.")
        lines.extend(part.lines())

    with TemporaryDirectory(prefix="cutterbot-", ignore_cleanup_errors=True) as folder:
        async with turn_to_read(call):
            staged = await read_upload(call[FILE], Path(folder), read_options(call, cart=True), take)
        skipped = await skipped_list(call, staged)
        books = [_with_class(call, line, more) for line, more in zip(lines, staged.cart(), strict=True)]
    if books:
        _, reply = await _shelflist_cart(call, books, claiming=bool(call.get(CLAIM)))
    else:
        reply = Reply(["I found no book with an author or a title in the file."], ok=False)
    reply.blocks += [*skipped_reasons(staged), *notes(staged.warnings)]
    reply.files += skipped
    reply.data |= {"skipped": staged.skipped, "merged": staged.merged}
    return reply


def _with_class(call: Call, line: ShelfEntry, more: CartLine) -> tuple[ShelfEntry, CartLine]:
    if line.call_number:
        return line._replace(key=""), more
    return line._replace(call_number=call.text(CART_CLASS)), more._replace(is_class=True)


async def claim_cart(call: Call) -> Reply:
    """The buttons of a cart that was read before."""
    stored = json.loads(call[BOOKS])
    books = [(ShelfEntry(*line), CartLine(*(more[0] if more else ()))) for line, _, *more in stored]
    claiming = call.get(CLAIM) is not False
    if claiming:
        require_claimer(call)
    rows, reply = await _shelflist_cart(call, books, claiming=claiming)
    changed = sum((row.number and str(row.number)) != shown for row, (_, shown, *_) in zip(rows, stored, strict=True))
    if changed and claiming:
        numbers = counted(changed, "number")
        reply.blocks.insert(0, f"The shelf has changed, so {numbers} changed too. Use this spreadsheet, not the last.")
    return reply


async def _suggested(call: Call, books: Books, keeping: bool) -> tuple[list[CartBook], Shelflist]:
    async with call.reading() as session:
        cart = Cart(call, await shelflist(session), claiming=False, keeping=keeping)
        return await cart.add_all(books), cart.shelves


async def _claimed(call: Call, books: Books, keeping: bool) -> tuple[list[CartBook], Shelflist]:
    """Nobody waits for the numbers to be worked out, unless a colleague came between: then this server's writers do."""
    if done := await _claim_if_unchanged(call, books, keeping):
        return done
    async with call.database.holding(call.server_id):
        for _ in range(_MORE_TRIES):
            if done := await _claim_if_unchanged(call, books, keeping):
                return done
    raise RefusalError("Not claimed: another program kept changing these classes while I worked. Try again.")


async def _claim_if_unchanged(call: Call, books: Books, keeping: bool) -> tuple[list[CartBook], Shelflist] | None:
    async with call.reading() as session:
        cart = Cart(call, await shelflist(session), claiming=True, keeping=keeping)
        await refuse_under_sample(session, cart.shelves.snapshot, "Not claimed")
        rows = await cart.add_all(books)
        grounds = await cart.grounds(cart.shelves)
    async with call.writing() as session:
        shelves = await shelflist(session)
        if await cart.grounds(shelves) != grounds:
            return None
        await claims.add_all(shelves, cart.reservations, call.caller.user_id, call.caller.name)
    return rows, shelves


async def _shelflist_cart(call: Call, books: Books, *, claiming: bool) -> tuple[list[CartBook], Reply]:
    keeping = call.settings.keep_copy if call.get(KEEP) is None else bool(call[KEEP])
    rows, shelves = await (_claimed if claiming else _suggested)(call, books, keeping)
    reply = await _report(call, rows, "Claimed" if claiming else "Fitted")
    if came := [row for row in rows if row.came]:
        fitting = sum(row.came_fits for row in came)
        outcome = f"I kept {fitting:,}" if keeping else f"{fitting:,} would fit as they are"
        reply.blocks.append(f"{counted(len(came), 'book')} came with a whole number, and {outcome}.")
        reply.data["kept" if keeping else "could_keep"] = fitting
    reply.blocks.append(f"{named(shelves.snapshot)}." if shelves.snapshot else NO_SHELFLIST)
    if not claiming and any(row.status == "suggested" for row in rows):
        reply.buttons.append(_button(call, rows, "Claim all", claim=True, keep=keeping))
        if not keeping and any(row.came_fits for row in rows):
            reply.buttons.append(_button(call, rows, "Keep those that fit", claim=False, keep=True))
    return rows, reply


def _button(call: Call, rows: list[CartBook], label: str, **options: bool) -> Button:
    if call.caller.local:
        return Button(label, "batch", {**call.values, **options})
    # Discord's copy of the file is gone by the time the button is pressed, so the button keeps the cart.
    cart = json.dumps([[row.line, row.number and str(row.number), row.more] for row in rows])
    return Button(label, "cart", {BOOKS.name: cart, **options}, replaces=True)


async def _report(call: Call, rows: list[CartBook], done_word: str) -> Reply:
    done = [row for row in rows if row.number]
    reply = Reply([], {"call_numbers": [row.number and str(row.number) for row in rows]})
    try:
        written = await asyncio.to_thread(_write_files, call, rows, reply.files)
    except OSError as error:  # The claims are made, so the reply must still tell of them.
        written = f"The spreadsheet could not be written ({error.strerror}), so here is every number."
        reply.files.clear()
    shown = rows[:_SHOWN] if reply.files else rows
    reply.blocks += [
        f"{done_word} {len(done):,} of {counted(len(rows), 'book')}. {written}",
        columns((str(row.number or "(none)"), described(row.line, 32)) for row in shown),
    ]
    if failed := [row for row in rows if not row.number]:
        reply.blocks.append(
            f"Not fitted: {len(failed):,}. The first is {described(failed[0].line)}: {failed[0].warnings}"
        )
    if done and not any(row.line.year or row.came for row in done):
        advice = "" if done[0].more.fields else " If a column has them, name it with year_column."
        reply.blocks += notes([f"I found no dates in the cart, so no number has one.{advice}"])
    if doubtful := sum(bool(row.warnings) for row in done):
        reply.blocks.append(f"With a warning to read before printing a label: {doubtful:,}.")
    return reply


def _write_files(call: Call, rows: list[CartBook], files: list[Attachment]) -> str:
    """Add the spreadsheet, and the records if the cart was MARC. Returns what to say of them."""
    files.append(Attachment(write_xlsx(call.output("call-numbers.xlsx"), _HEADER, [_cells(call, row) for row in rows])))
    said = "The spreadsheet has every number, with its reasons."
    if records := [(row.more, None if row.is_kept else row.number) for row in rows if row.more.fields]:
        path, tag = call.output("call-numbers.mrc"), call.settings.marc_field
        local = " (or in the 090, where there is one)" if tag != "090" else ""
        too_long = write_marc(path, records, tag)
        files.append(Attachment(path))
        said += f" The MARC file has the records, with each new number in {tag}{local}. LC's own 050 stays."
        said += f" It lacks {too_long:,} that are too long for MARC 21." if too_long else ""
    return said


def _cells(call: Call, row: CartBook) -> tuple[str, ...]:
    number, settings, line = row.number, call.settings, row.line
    marc = marc_field(number, settings.marc_field, settings.delimiter) if number else ""
    spine = " / ".join(spine_label(number)) if number else ""
    book = (str(number or ""), line.author, line.title, line.year, row.class_number)
    return *book, row.status, row.reasons, row.warnings, row.before, row.after, marc, spine, row.came


COMMANDS = (
    Command(
        "batch",
        "Call numbers for a cart of new books",
        batch,
        (FILE.needed, CART_CLASS, CLAIM, KEEP, *READ_OPTIONS),
        example="/batch cart.xlsx",
        slow=True,
    ),
    Command(
        "cart",
        "Go on with a cart that /batch has read",
        claim_cart,
        (BOOKS, CLAIM, KEEP),
        Needs.SERVER,
        slow=True,
        internal=True,
    ),
)
