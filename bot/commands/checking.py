"""/check judges a cutter that a person chose, or a whole number that came with the book."""

from collections.abc import Sequence

from bot.command import Call, Command
from bot.commands.asking import (
    CUTTER,
    OTHER_CLASS,
    THE_BOOK,
    Asked,
    asked_of,
    claim_button,
    if_classes_differ,
    with_ways_on,
)
from bot.commands.fitting import already_known, checked, is_a_colleagues
from bot.commands.next_steps import edit_buttons, remedy_buttons
from bot.commands.options import BOOK_OPTIONS, PRIVATE
from bot.commands.showing import among_neighbours, source_line
from bot.reply import Answer, Block, RefusalError, Reply, Status, Tone, cut, notes
from cutter_engine import Check, Doubt, Fit, Verdict
from storage import claims
from storage.shelves import shelflist


async def judge(call: Call) -> Reply:
    async with call.reading() as session:
        shelves = await shelflist(session)
        asked = await asked_of(call, shelves, is_whole=True)
        if not (asked.whole or asked.cutter):
            raise RefusalError(
                "/check needs a whole call number, or a class and a cutter. For example: /check QA76 Qijun .Q27"
            )
        with with_ways_on(call, "check"):
            judged = await checked(call, asked)
        earlier = await claims.for_book(shelves, asked.class_number, asked.book)
        elsewhere = await already_known(
            shelves, judged.ours, [held for held in earlier if held.entry.number != asked.whole]
        )
    to_use = _to_use(asked, judged)
    # The doubts about our own number have no bearing on one that is kept.
    is_kept = asked.whole and judged.verdict is Verdict.FITS
    own = [reason for reason in judged.reasons if isinstance(reason, Doubt)]
    doubts = list(dict.fromkeys([*own, *(() if is_kept or to_use is None else to_use.warnings)]))
    differing = if_classes_differ(call, asked)
    warnings = [*differing, *elsewhere, *doubts]
    blocks: list[Block] = [_verdict(asked, judged, is_doubted=bool(warnings)), *notes(warnings)]
    blocks += among_neighbours(to_use, asked.class_number) if to_use else []
    blocks += [reason for reason in judged.reasons if reason not in own]
    blocks += [*_our_own(asked, judged), source_line(shelves.snapshot, asked.class_number, asked.shelf.entries)]
    number = asked.whole if is_kept else to_use and to_use.call_number
    can_claim = asked.whole and not is_a_colleagues(call, earlier)
    buttons = [claim_button(call, asked, to_use.call_number)] if to_use and can_claim else []
    # Another class or another copy takes a new number, which is no longer a matter of checking this one.
    buttons += remedy_buttons(call, "fit", differing)
    buttons += remedy_buttons(call, "fit", elsewhere, year=asked.book.year or None, cutter=None)
    buttons += [*remedy_buttons(call, "check", doubts), *edit_buttons(call, "check")]
    data = {"verdict": judged.verdict.value, "cutter": judged.ours.cutter, "warnings": warnings}
    return Reply(blocks, {"call_number": number and str(number), **data}, buttons, status=_status(judged, warnings))


def _status(judged: Check, warnings: Sequence[str]) -> Status:
    if judged.verdict is not Verdict.FITS:
        return Status("Change it", Tone.DOUBTED)
    return Status("Keep it, with a doubt", Tone.DOUBTED) if warnings else Status("Keep it", Tone.SUGGESTED)


def _to_use(asked: Asked, judged: Check) -> Fit | None:
    """None for a number that the book has already, and where we have none to offer."""
    if judged.verdict is Verdict.FITS:
        return judged.fit
    return judged.mend if asked.whole else judged.ours


def _verdict(asked: Asked, judged: Check, *, is_doubted: bool) -> Block:
    """The one verdict, beside the number that it is about or the one to take in its place."""
    name, fits = cut(asked.book.entry), judged.verdict is Verdict.FITS
    to_use = _to_use(asked, judged)
    if fits:
        advice = "Keep it for {}, but only if the note does not apply." if is_doubted else "Keep it: it fits for {}."
        number = asked.whole or (to_use and to_use.call_number) or cut(asked.cutter)
        return Answer(str(number), advice.format(name), alone=True, large=True)
    given = asked.whole or cut(asked.cutter)
    if to_use is None:
        return f"{given} will not do for {name}: it is {judged.verdict}."
    advice = f"Change to this for {name}: {given} is {judged.verdict}."
    return Answer(str(to_use.call_number), advice, alone=True, large=True)


def _our_own(asked: Asked, judged: Check) -> list[Block]:
    if asked.whole:
        return ["For a number, use /fit."] if judged.verdict is not Verdict.FITS and judged.mend is None else []
    if judged.fit is judged.ours or judged.verdict is not Verdict.FITS:
        return []
    is_as_right = not judged.cautions
    ours = (
        judged.ours.cutter
        if len(judged.ours.call_number.cutters) <= len(asked.class_number.cutters) + 1
        else judged.ours.call_number
    )
    return [f"I would give {ours}{', and yours is as right' if is_as_right else ''}."]


COMMANDS = (
    Command(
        "check",
        "Keep or mend a number from copy, or judge a cutter that you chose",
        judge,
        (*THE_BOOK, CUTTER, *BOOK_OPTIONS, OTHER_CLASS, PRIVATE),
        example='/check "QA76 .Q27 2001" Qijun',
        has_form=True,
    ),
)
