"""/fit suggests a number, /claim reserves it, and /check judges one that a person chose."""

import json
from dataclasses import asdict, replace

from bot.command import Call, Command, Needs, Option
from bot.commands.options import BOOK_OPTIONS, CLASS, CONFIRM, ENTRY, PRIVATE, book_of
from bot.commands.showing import fit_blocks, fit_data, off_the_loop, source_line
from bot.reply import Answer, Block, Button, RefusalError, Reply, cut, notes
from cutter_engine import (
    Book,
    CallNumber,
    Check,
    CutterError,
    Fit,
    ShelfEntry,
    Verdict,
    WrongClassError,
    check,
    fit,
)
from cutter_engine.filing import words
from cutter_engine.fitting import parse_class
from storage import claims
from storage.claims import Claim
from storage.shelves import shelflist

CUTTER = Option("cutter", str, "The cutter that you chose, as in .S36")
SHOWN = Option("shown", str, "The call number that /fit showed; nothing is claimed if it has changed", internal=True)


def request_of(class_number: CallNumber, book: Book, cutter: str = "") -> str:
    """What identifies a claim, so that claiming twice is harmless. Case and punctuation do not count."""
    described = {
        name: words(str(value))
        for name, value in asdict(book).items()
        if value and name not in ("kind", "skip", "language")
    }
    return json.dumps([str(class_number), described, words(cutter)], sort_keys=True, ensure_ascii=False)


def refuse_if_held(fitted: Fit, shelf: list[ShelfEntry]) -> None:
    """An author's number with no title may be looked up by everyone, but claimed only once."""
    if holder := next((entry for entry in shelf if entry.key == fitted.entry.key), None):
        raise CutterError(
            f"{holder.call_number} is claimed by {holder.claimed_by}. Add title to claim a book under it."
        )


def _again(call: Call, **changes: object) -> dict[str, object]:
    """The book's options, for a button."""
    return {option.name: call.values.get(option.name) for option in (CLASS, ENTRY, *BOOK_OPTIONS)} | changes


def _claim_button(call: Call, shown: CallNumber, label: str = "Claim") -> Button:
    return Button(label, "claim", _again(call, shown=str(shown)))


async def _fit(call: Call, class_number: CallNumber, shelf: list[ShelfEntry], command: str) -> Fit:
    try:
        return await off_the_loop(shelf, lambda: fit(class_number, book_of(call), shelf, call.settings.habits))
    except WrongClassError as error:
        moved = _again(call) | {CLASS.name: error.class_number}
        raise RefusalError(
            str(error), Button(f"{command.capitalize()} in {error.class_number}", command, moved)
        ) from error


async def _check(call: Call, class_number: CallNumber, shelf: list[ShelfEntry]) -> Check:
    return await off_the_loop(
        shelf, lambda: check(class_number, book_of(call), call[CUTTER], shelf, call.settings.habits)
    )


def _with_claims(fitted: Fit, earlier: list[Claim]) -> Fit:
    said = (
        f"{claim.entry.claimed_by} has already claimed {claim.entry.call_number} for a book just like this one."
        for claim in earlier[:2]
    )
    return replace(fitted, warnings=(*said, *fitted.warnings))


async def suggest(call: Call) -> Reply:
    class_number = parse_class(call[CLASS])
    async with call.reading() as session:
        shelves = await shelflist(session)
        shelf = await shelves.in_class(class_number)
        claimed = any(entry.claimed_by for entry in shelf)
        earlier = (
            await claims.for_request(shelves, class_number, request_of(class_number, book_of(call))) if claimed else []
        )
    fitted = _with_claims(await _fit(call, class_number, shelf, "fit"), earlier)
    return Reply(
        [*fit_blocks(fitted, class_number, call.settings), source_line(shelves.snapshot, class_number, shelf)],
        fit_data(fitted, call.settings),
        [_claim_button(call, fitted.call_number)],
    )


async def claim(call: Call) -> Reply:
    class_number, book = parse_class(call[CLASS]), book_of(call)
    request = request_of(class_number, book, call.text(CUTTER))
    async with call.writing() as session:
        shelves = await shelflist(session)
        shelf = await shelves.in_class(class_number)
        source = source_line(shelves.snapshot, class_number, shelf)
        earlier = await claims.for_request(shelves, class_number, request)
        if own := next((found for found in earlier if found.user_id == call.caller.user_id), None):
            return _already_yours(call, own, class_number, shelf, source)
        fitted = await (
            _chosen(call, class_number, shelf) if call.get(CUTTER) else _fit(call, class_number, shelf, "claim")
        )
        fitted = _with_claims(fitted, earlier)
        blocks = [*fit_blocks(fitted, class_number, call.settings), source]
        if call.get(SHOWN) and str(fitted.call_number) != call[SHOWN]:
            changed = f"Not claimed: the shelf has changed since {call[SHOWN]} was suggested. Now it would be:"
            button = _claim_button(call, fitted.call_number)
            return Reply([changed, *blocks], buttons=[button], ok=False)
        refuse_if_held(fitted, shelf)
        await claims.add(shelves, fitted.entry, request, call.caller.user_id, call.caller.name)
    blocks.insert(1, f"Claimed by {call.caller.name}.")
    return Reply(blocks, fit_data(fitted, call.settings))


def _already_yours(call: Call, own: Claim, class_number: CallNumber, shelf: list[ShelfEntry], source: str) -> Reply:
    number = own.entry.number
    others = [entry for entry in shelf if entry != own.entry]
    before = next((entry for entry in reversed(others) if entry.key <= number.key), None)
    after = next((entry for entry in others if entry.key > number.key), None)
    depth = min(len(class_number.cutters), len(number.cutters) - 1)
    cutter = "." * (depth == 0) + number.cutters[depth] if number.cutters else ""
    warning = f"You claimed this on {own.claimed_at.astimezone():%Y-%m-%d}. For a different book, add its title."
    fitted = Fit(number, cutter, before, after, (), (warning,), (), own.entry)
    return Reply([*fit_blocks(fitted, class_number, call.settings), source], fit_data(fitted, call.settings))


async def _chosen(call: Call, class_number: CallNumber, shelf: list[ShelfEntry]) -> Fit:
    """The whole number with the cataloger's own cutter. A misfiled one takes a second look."""
    judged = await _check(call, class_number, shelf)
    if judged.fit and judged.verdict is Verdict.FITS:
        return replace(judged.fit, warnings=(*judged.fit.warnings, *judged.cautions))
    if judged.fit and call.get(CONFIRM):
        return replace(judged.fit, warnings=(*judged.fit.warnings, "Claimed although it is out of filing order."))
    ours = judged.ours.call_number
    buttons = [_claim_button(call, ours, f"Claim {cut(str(ours), 30)}")]
    if judged.fit:
        buttons.append(
            Button("Claim mine anyway", "claim", _again(call, cutter=call[CUTTER], confirm=True), confirms=True)
        )
    raise RefusalError(f"Not claimed: {cut(call[CUTTER])} is {judged.verdict}. {' '.join(judged.reasons)}", *buttons)


async def judge(call: Call) -> Reply:
    class_number = parse_class(call[CLASS])
    async with call.reading() as session:
        shelves = await shelflist(session)
        shelf = await shelves.in_class(class_number)
    judged = await _check(call, class_number, shelf)
    verdict = "fits" if judged.verdict is Verdict.FITS else f"is {judged.verdict}"
    number = str(judged.fit.call_number) if judged.fit else cut(call[CUTTER])
    blocks: list[Block] = [Answer(number, f"{verdict} for {cut(call[ENTRY])}"), *judged.reasons]
    if judged.fit is not judged.ours:
        blocks.append(
            f"I would give {judged.ours.cutter}"
            + (", and yours is as right." if judged.verdict is Verdict.FITS and not judged.cautions else ".")
        )
    blocks += [*notes(judged.ours.warnings), source_line(shelves.snapshot, class_number, shelf)]
    return Reply(
        blocks, {"verdict": judged.verdict.value, "cutter": judged.ours.cutter, "warnings": list(judged.ours.warnings)}
    )


_BOOK = (CLASS.needed, ENTRY.needed)
COMMANDS = (
    Command(
        "fit",
        "A call number that fits your shelflist",
        suggest,
        (*_BOOK, *BOOK_OPTIONS, PRIVATE),
        example='/fit QA76 "Qijun"',
    ),
    Command(
        "check",
        "Judge a cutter that you chose",
        judge,
        (*_BOOK, CUTTER.needed, *BOOK_OPTIONS, PRIVATE),
        example="/check QA76 Qijun .Q27",
    ),
    Command(
        "claim",
        "Fit a call number and reserve it",
        claim,
        (*_BOOK, *BOOK_OPTIONS, CUTTER, SHOWN, CONFIRM),
        Needs.CLAIM_RIGHT,
        '/claim QA76 "Qijun" year:2001',
        slow=True,
    ),
)
