"""/check judges a cutter that a person chose, or a whole number that came with the book."""

from bot.command import Call, Command
from bot.commands.asking import CUTTER, THE_BOOK, Asked, asked_of, claim_button, with_ways_on
from bot.commands.fitting import already_known, checked
from bot.commands.next_steps import edit_buttons, remedy_buttons
from bot.commands.options import BOOK_OPTIONS, PRIVATE
from bot.commands.showing import source_line
from bot.reply import Answer, Block, RefusalError, Reply, cut, notes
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
    warnings = [*elsewhere, *doubts]
    blocks: list[Block] = [_verdict(asked, judged, is_doubted=bool(warnings)), *notes(warnings)]
    blocks += [reason for reason in judged.reasons if reason not in own]
    blocks += [*_our_own(asked, judged), source_line(shelves.snapshot, asked.class_number, asked.shelf.entries)]
    number = asked.whole if is_kept else to_use and to_use.call_number
    buttons = [claim_button(call, asked, to_use.call_number)] if to_use and asked.whole else []
    # Another class or another copy takes a new number, which is no longer a matter of checking this one.
    buttons += remedy_buttons(call, "fit", elsewhere, year=asked.book.year or None, cutter=None)
    buttons += [*remedy_buttons(call, "check", doubts), *edit_buttons(call, "check")]
    data = {"verdict": judged.verdict.value, "cutter": judged.ours.cutter, "warnings": warnings}
    return Reply(blocks, {"call_number": number and str(number), **data}, buttons)


def _to_use(asked: Asked, judged: Check) -> Fit | None:
    """None for a number that the book has already, and where we have none to offer."""
    if judged.verdict is Verdict.FITS:
        return judged.fit
    return judged.mend if asked.whole else judged.ours


def _verdict(asked: Asked, judged: Check, *, is_doubted: bool) -> Block:
    """The one verdict, beside the number that it is about or the one to take in its place."""
    name, fits = cut(asked.book.entry), judged.verdict is Verdict.FITS
    if not asked.whole:
        number = str(judged.fit.call_number) if judged.fit else cut(asked.cutter)
        return Answer(number, f"{'fits' if fits else f'is {judged.verdict}'} for {name}")
    if fits:
        advice = f"Read the note, and keep it for {name} only if that does not apply."
        return Answer(str(asked.whole), advice if is_doubted else f"It fits for {name}: keep it.", alone=True)
    if judged.mend is None:
        return f"{asked.whole} will not do for {name}: it is {judged.verdict}."
    return Answer(
        str(judged.mend.call_number), f"Change to this for {name}: {asked.whole} is {judged.verdict}.", alone=True
    )


def _our_own(asked: Asked, judged: Check) -> list[Block]:
    if asked.whole:
        return ["For a number, use /fit."] if judged.verdict is not Verdict.FITS and judged.mend is None else []
    if judged.fit is judged.ours:
        return []
    is_as_right = judged.verdict is Verdict.FITS and not judged.cautions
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
        (*THE_BOOK, CUTTER, *BOOK_OPTIONS, PRIVATE),
        example='/check "QA76 .Q27 2001" Qijun',
        has_form=True,
    ),
)
