"""/claim reserves a number, and its Release button gives it back."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from hashlib import sha256

from bot.command import Call, Command, Needs, Option
from bot.commands.asking import (
    CUTTER,
    SHOWN,
    THE_BOOK,
    Asked,
    about_the_book,
    again,
    asked_of,
    claim_button,
    request_of,
    with_ways_on,
)
from bot.commands.claims import released, require_claimant, showing_claim
from bot.commands.fitting import (
    already_known,
    as_checked,
    checked,
    doubting,
    fitted,
    is_a_colleagues,
    refuse_if_held,
    suggest,
)
from bot.commands.next_steps import label_buttons
from bot.commands.options import BOOK_OPTIONS, CLASS, CONFIRM
from bot.commands.settling import refuse_under_sample
from bot.commands.showing import described, fit_blocks, fit_data, source_line, suggested
from bot.dispatch import refusal
from bot.reply import Button, Headline, QuestionError, RefusalError, Reply, Status, Tone, cut
from cutter_engine import CallNumber, CutterError, Doubt, DoubtKind, Fit, Form, ShelfEntry, Verdict
from cutter_engine.headings.filing import words
from cutter_engine.shelves.volumes import copy_number
from storage import claims
from storage.claims import Claim
from storage.shelves import Shelflist, shelflist

INSTEAD = Option("instead", bool, "Give up the claim in conflict for this book", internal=True)
PRESSED = Option("pressed", bool, "It comes from a message in Discord, and was not typed", internal=True)
MARK = Option("mark", str, "Whose claim it is, and for which book", internal=True)


class _OvertakenError(Exception):
    """What a message offered can no longer be claimed."""


async def claim(call: Call) -> Reply:
    try:
        async with call.writing() as session:
            shelves = await shelflist(session)
            await refuse_under_sample(session, shelves.snapshot, "Not claimed")
            asked = await asked_of(call, shelves, is_whole=call.get(SHOWN) == call.get(THE_BOOK[0]) is not None)
            source = source_line(shelves.snapshot, asked.class_number, asked.shelf.entries)
            with _if_overtaken(call), with_ways_on(call, "claim"):
                reply = await _claim(call, shelves, asked)
    except _OvertakenError as error:
        return await _as_it_is_now(call, str(error))
    reply.blocks.append(source)
    return reply


@contextmanager
def _if_overtaken(call: Call) -> Iterator[None]:
    """A private refusal would leave the channel with a message that still offers the number."""
    try:
        yield
    except (CutterError, RefusalError) as error:
        if call.get(PRESSED) and call.get(SHOWN) and not isinstance(error, QuestionError):
            raise _OvertakenError(_changed_since(call)) from error
        raise


def _changed_since(call: Call) -> str:
    return f"Not claimed: the shelf has changed since {call[SHOWN]} was suggested."


async def _as_it_is_now(call: Call, news: str) -> Reply:
    """The book's fit again, under a line that says what happened."""
    try:
        reply = await suggest(call)
    except QuestionError as question:
        reply = refusal(question, "fit")
    except (CutterError, RefusalError) as error:
        reply = refusal(about_the_book(call, QuestionError(str(error))), "fit")
    reply.blocks.insert(1, Headline(news))
    return reply


async def _claim(call: Call, shelves: Shelflist, asked: Asked) -> Reply:
    earlier = await claims.for_book(shelves, asked.class_number, asked.book)
    if asked.whole and copy_number(asked.whole.tail) > 1:  # A further copy is claimed apart from the first.
        earlier = [found for found in earlier if found.entry.key == asked.whole.key]
    own = next((found for found in earlier if found.user_id == call.caller.user_id), None)
    rival = await claims.rival(shelves, own) if own and claims.is_open(shelves, own) else None
    if own and not rival:
        reply = _shown(call, asked, _already_yours(own, asked, is_typed=not call.get(PRESSED)))
        return _as_claimed(call, reply, own.entry.number, own.request, is_doubted=False)
    if call.get(PRESSED) and is_a_colleagues(call, earlier):
        raise _OvertakenError("Not claimed: a colleague has this book.")
    if own:
        earlier.remove(own)
        asked = _starting_over(asked, own)
    found = await (_chosen(call, asked) if asked.cutter and asked.book.form is not Form.COPY else fitted(call, asked))
    found = doubting(found, *await already_known(shelves, found, earlier))
    for other in (await claims.in_other_classes(shelves, found.entry))[:1]:
        sentence = f"{other.entry.claimed_by} has claimed {other.entry.call_number} for this book, in another class."
        found = doubting(found, Doubt(DoubtKind.CLAIM, sentence))
    reply = _shown(call, asked, found)
    if own and rival and not call.get(INSTEAD):
        reply.blocks.insert(0, f"{conflict(own, rival)} Do not use it. This number is free:")
        chosen = replace(asked, whole=found.call_number)
        button = claim_button(call, chosen, found.call_number, "Claim this instead", instead=True)
        return replace(reply, buttons=[button], ok=False, is_question=bool(call.get(PRESSED)))
    if call.get(SHOWN) and str(found.call_number) != call[SHOWN]:
        if call.get(PRESSED) and not own:
            raise _OvertakenError(_changed_since(call))
        blocks = [f"{_changed_since(call)} Now it would be:", *reply.blocks]
        button = claim_button(call, asked, found.call_number, instead=call.get(INSTEAD))
        return Reply(blocks, buttons=[button], ok=False, is_question=bool(call.get(PRESSED)), status=reply.status)
    refuse_if_held(found, asked.shelf.entries)
    if own:
        await claims.release(shelves, own)
        reply.amends = released(call, own)
        reply.blocks.insert(1, f"It takes the place of {own.entry.call_number}.")
    request = request_of(asked.class_number, asked.book, asked.cutter)
    await claims.add(shelves, found.entry, request, call.caller.user_id, call.caller.name)
    return _as_claimed(call, reply, found.call_number, request, is_doubted=bool(found.warnings))


def mark_of(user_id: int, request: str) -> str:
    """Keeps an old button from releasing a later claim that has the same number."""
    return sha256(f"{user_id} {request}".encode(errors="replace")).hexdigest()[:8]


def _as_claimed(call: Call, reply: Reply, number: CallNumber, request: str, *, is_doubted: bool) -> Reply:
    claimed = f"Claimed by {call.caller.name}"
    if call.caller.local:
        reply.blocks.insert(1, Headline(f"{claimed}."))
        return reply
    options = again(call, shown=str(number), mark=mark_of(call.caller.user_id, request))
    if call.get(CUTTER):  # Once it is released, the chosen cutter is offered again.
        options[CLASS.name] = str(number)
    buttons = [Button("Release", "unclaim", options, replaces=True, shared=True), *label_buttons(call, number)]
    status = Status(claimed + ", with a doubt" * is_doubted, Tone.CLAIMED)
    return replace(reply, buttons=buttons, status=status, shows=showing_claim(number.key))


async def unclaim(call: Call) -> Reply:
    """Release a claim, and show the book's fit again, so that it can be corrected and claimed afresh."""
    number = CallNumber.parse(call[SHOWN], local=True)
    outcome, amends = f"{number} was released already.", {}
    async with call.writing() as session:
        shelves = await shelflist(session)
        for held in await claims.unreleased(shelves, number):
            if held.entry.key == number.key and mark_of(held.user_id, held.request) == call[MARK]:
                require_claimant(call, held)
                await claims.release(shelves, held)
                outcome, amends = f"{call.caller.name} released {number}.", released(call, held)
    # If the book can no longer be fitted, the release still stands.
    return replace(await _as_it_is_now(call, outcome), amends=amends)


def conflict(own: Claim, rival: ShelfEntry) -> str:
    return (
        f"Your claim {own.entry.call_number} is in conflict: the shelflist gives {rival.call_number} to "
        f"{described(rival)}."
    )


def _shown(call: Call, asked: Asked, found: Fit) -> Reply:
    blocks = fit_blocks(found, asked.class_number, call.settings, with_label=call.caller.local)
    return Reply(blocks, fit_data(found, call.settings), status=suggested(found.warnings))


def _is_its_cutter(asked: Asked, own: Claim) -> bool:
    return asked.cutter.lstrip(".").upper() in own.entry.number.cutters


def _starting_over(asked: Asked, own: Claim) -> Asked:
    """The book as if its claim in conflict had never been made."""
    entries, around = ([e for e in shelf if e != own.entry] for shelf in (asked.shelf.entries, asked.around or []))
    asked = replace(asked, shelf=replace(asked.shelf, entries=entries), around=around)
    return replace(asked, cutter="", whole=None) if _is_its_cutter(asked, own) else asked


def _already_yours(own: Claim, asked: Asked, *, is_typed: bool) -> Fit:
    number = own.entry.number
    others = [entry for entry in asked.shelf.entries if entry.key != own.entry.key]
    before = next((entry for entry in reversed(others) if entry.key <= number.key), None)
    after = next((entry for entry in others if entry.key > number.key), None)
    depth = min(len(asked.class_number.cutters), len(number.cutters) - 1)
    cutter = "." * (depth == 0) + number.cutters[depth] if number.cutters else ""
    if asked.cutter and not _is_its_cutter(asked, own):
        advice = "To give it another cutter, release this claim first."
    elif not is_typed:
        advice = "It stands as it was."
    elif own.entry.author and words(own.entry.author) != words(asked.book.entry):
        advice = f'I took "{cut(asked.book.entry)}" for the same author. If not, add form:"new work".'
    elif own.entry.title:
        advice = "For another copy or edition of that year, add form:copy or form:edition."
    else:
        advice = "For a different book, add its title."
    warning = Doubt(DoubtKind.CLAIM, f"You claimed this on {own.claimed_at.astimezone():%Y-%m-%d}. {advice}")
    return Fit(number, cutter, before, after, (), (warning,), (), own.entry)


async def _chosen(call: Call, asked: Asked) -> Fit:
    """The cataloger's own cutter, or a whole number as it stands. A misfiled one takes a second look."""
    judged = await checked(call, asked)
    if judged.fit and judged.verdict is Verdict.FITS:
        return as_checked(judged, judged.fit)
    if judged.verdict is Verdict.FITS:
        copy = Button("Claim another copy", "claim", again(call, form=Form.COPY), replaces=True)
        raise RefusalError(f"Not claimed: {asked.whole} is not free. {judged.reasons[0]}", copy)
    if judged.fit and call.get(CONFIRM):
        return doubting(judged.fit, Doubt(DoubtKind.NEIGHBOURS, "Claimed although it is out of filing order."))
    instead = judged.mend if asked.whole else judged.ours
    buttons = (
        [claim_button(call, asked, instead.call_number, f"Claim {cut(str(instead.call_number), 30)}")]
        if instead
        else []
    )
    if judged.fit:
        anyway = again(call, cutter=call.get(CUTTER), confirm=True)
        buttons.append(Button("Claim mine anyway", "claim", anyway, replaces=True, confirms=True))
    chosen = cut(str(asked.whole or asked.cutter))
    raise RefusalError(f"Not claimed: {chosen} is {judged.verdict}. {' '.join(judged.reasons)}", *buttons)


COMMANDS = (
    Command(
        "claim",
        "Fit a call number and reserve it",
        claim,
        (*THE_BOOK, *BOOK_OPTIONS, replace(CUTTER, loose=""), SHOWN, INSTEAD, CONFIRM, PRESSED),
        Needs.CLAIM_RIGHT,
        '/claim QA76 "Qijun" year:2001',
        slow=True,
        has_form=True,
    ),
    Command(
        "unclaim",
        "Release the claim that a message shows",
        unclaim,
        (*THE_BOOK, *BOOK_OPTIONS, SHOWN.needed, MARK.needed),
        slow=True,
        internal=True,
        is_for_book=True,
    ),
)
