"""/batch: call numbers for a cart of new books, consistent with each other."""

import json
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from bot.command import Call, Command, Needs, Option
from bot.commands.cart import Cart, CartBook
from bot.commands.cart_report import report
from bot.commands.claiming import mark_of
from bot.commands.claims import released, require_claimant
from bot.commands.options import CLASS, FILE, READ_OPTIONS, read_options
from bot.commands.settling import refuse_under_sample
from bot.commands.showing import NO_SHELFLIST, named, suggested
from bot.commands.uploads import read_upload, skipped_list, skipped_reasons, turn_to_read
from bot.dispatch import require_claimer
from bot.reply import Button, Headline, RefusalError, Reply, Status, Tone, counted, notes
from cutter_engine import CallNumber, ShelfEntry
from storage import claims
from storage.limits import MOST_BOOKS
from storage.reading import Part
from storage.records import CartLine
from storage.shelves import Shelflist, class_of, shelflist

CART_CLASS = replace(CLASS, help="The class for books that have none in the file")
CLAIM = Option("claim", bool, "Claim every number at once")
KEEP = Option("keep", bool, "Keep a number that came with the book if it fits, or else change it least")
BOOKS = Option("books", str, "The cart as it was read", True, (0, 50_000_000), several_lines=True)
CLAIMED = Option("claimed", str, "The claims that the cart made", True, BOOKS.bounds, several_lines=True)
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


def _stored(call: Call) -> tuple[Books, list[str | None]]:
    """The cart that a button kept, and the numbers that were shown for it."""
    stored = json.loads(call[BOOKS])
    books = [(ShelfEntry(*line), CartLine(*(more[0] if more else ()))) for line, _, *more in stored]
    return books, [shown for _, shown, *_ in stored]


async def release_cart(call: Call) -> Reply:
    """Release those of a cart's claims that still stand, and show the cart again."""
    marks = dict(json.loads(call[CLAIMED]))
    amends: dict[str, Reply] = {}
    async with call.writing() as session:
        shelves = await shelflist(session)
        for whole_class in {class_of(key) for key in marks}:
            for held in await claims.standing(shelves, CallNumber.parse(whole_class, local=True)):
                if marks.get(held.entry.key) == mark_of(held.user_id, held.request):
                    require_claimant(call, held)
                    await claims.release(shelves, held)
                    amends |= released(call, held)
    _, reply = await _shelflist_cart(call, _stored(call)[0], claiming=False)
    reply.blocks.insert(0, Headline(f"{call.caller.name} released {counted(len(amends), 'claim')}."))
    return replace(reply, amends=amends)


async def claim_cart(call: Call) -> Reply:
    """The buttons of a cart that was read before."""
    books, numbers_shown = _stored(call)
    claiming = call.get(CLAIM) is not False
    if claiming:
        require_claimer(call)
    rows, reply = await _shelflist_cart(call, books, claiming=claiming)
    numbers = (str(row.number) if row.number else None for row in rows)
    changed = [(shown, number) for number, shown in zip(numbers, numbers_shown, strict=True) if number != shown]
    if changed and claiming:
        first = " is now ".join(number or "(none)" for number in changed[0]) + ", and more" * bool(changed[1:])
        news = f"The shelf has changed, so {counted(len(changed), 'number')} changed too: {first}."
        reply.blocks.insert(0, Headline(f"{news} Use this spreadsheet, not the last."))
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
    reply = await report(call, rows, "Claimed" if claiming else "Fitted")
    if came := [row for row in rows if row.came]:
        fitting = sum(row.came_fits for row in came)
        outcome = f"I kept {fitting:,}" if keeping else f"{fitting:,} could be kept"
        reply.blocks.append(f"{counted(len(came), 'book')} came with a whole number, and {outcome}.")
        reply.data["kept" if keeping else "could_keep"] = fitting
    reply.blocks.append(f"{named(shelves.snapshot)}." if shelves.snapshot else NO_SHELFLIST)
    if claiming:
        return rows, _as_claimed(call, rows, reply, keeping)
    reply.status = Status("Nothing to claim", Tone.DOUBTED)
    if any(row.status == "suggested" for row in rows):
        reply.status = suggested([row.warnings for row in rows if row.warnings])
        claim_all = _button(call, rows, "Claim all", claim=True, keep=keeping)
        reply.buttons.append(replace(claim_all, leads=True, shared=True, busy="is claiming this cart"))
        if not keeping and any(row.came_fits for row in rows):
            reply.buttons.append(_button(call, rows, "Keep those that fit", claim=False, keep=True))
    return rows, reply


def _as_claimed(call: Call, rows: list[CartBook], reply: Reply, keeping: bool) -> Reply:
    """Release all gives back what this cart claimed, and nothing that was claimed before it."""
    made = [(row.number.key, mark_of(call.caller.user_id, row.request)) for row in rows if row.number and row.request]
    reply.status = Status("Nothing was claimed", Tone.DOUBTED)
    if made:
        reply.status = Status(f"Claimed by {call.caller.name}", Tone.CLAIMED)
    if made and not call.caller.local:
        options = {BOOKS.name: _kept_in_a_button(rows), CLAIMED.name: json.dumps(made), KEEP.name: keeping}
        release = Button("Release all", "uncart", options, replaces=True, shared=True, busy="is releasing this cart")
        reply.buttons.append(release)
    return reply


def _button(call: Call, rows: list[CartBook], label: str, **options: bool) -> Button:
    if call.caller.local:
        return Button(label, "batch", {**call.values, **options})
    return Button(label, "cart", {BOOKS.name: _kept_in_a_button(rows), **options}, replaces=True)


def _kept_in_a_button(rows: list[CartBook]) -> str:
    """Discord's copy of the file is gone by the time a button is pressed."""
    return json.dumps([[row.line, row.number and str(row.number), row.more] for row in rows])


COMMANDS = (
    Command(
        "batch",
        "Call numbers for a cart of new books",
        batch,
        (FILE.needed, CART_CLASS, CLAIM, KEEP, *READ_OPTIONS),
        example="/batch cart.xlsx",
        slow=True,
        is_for_cart=True,
    ),
    Command(
        "cart",
        "Go on with a cart that /batch has read",
        claim_cart,
        (BOOKS, CLAIM, KEEP),
        Needs.SERVER,
        slow=True,
        internal=True,
        is_for_cart=True,
    ),
    Command(
        "uncart",
        "Release the claims that a cart made",
        release_cart,
        (BOOKS, CLAIMED, KEEP),
        slow=True,
        internal=True,
        is_for_cart=True,
    ),
)
