"""/claim reserves a number, and its Release button gives it back."""

from dataclasses import replace
from hashlib import sha256

from bot.command import Call, Command, Needs, Option
from bot.commands.asking import CUTTER, SHOWN, THE_BOOK, Asked, again, asked_of, claim_button, request_of, with_ways_on
from bot.commands.claims import require_claimant
from bot.commands.fitting import already_known, as_checked, checked, doubting, fitted, refuse_if_held, suggest
from bot.commands.next_steps import label_buttons
from bot.commands.options import BOOK_OPTIONS, CONFIRM
from bot.commands.settling import refuse_under_sample
from bot.commands.showing import described, fit_blocks, fit_data, source_line
from bot.reply import Button, Headline, RefusalError, Reply, cut
from cutter_engine import CallNumber, CutterError, Doubt, DoubtKind, Fit, Form, ShelfEntry, Verdict
from cutter_engine.headings.filing import words
from cutter_engine.shelves.volumes import copy_number
from storage import claims
from storage.claims import Claim
from storage.shelves import Shelflist, shelflist

INSTEAD = Option("instead", bool, "Give up the claim in conflict for this book", internal=True)
MARK = Option("mark", str, "Whose claim it is, and for which book", internal=True)


async def claim(call: Call) -> Reply:
    async with call.writing() as session:
        shelves = await shelflist(session)
        await refuse_under_sample(session, shelves.snapshot, "Not claimed")
        asked = await asked_of(call, shelves, is_whole=call.get(SHOWN) == call.get(THE_BOOK[0]) is not None)
        source = source_line(shelves.snapshot, asked.class_number, asked.shelf.entries)
        with with_ways_on(call, "claim"):
            reply = await _claim(call, shelves, asked)
    reply.blocks.append(source)
    return reply


async def _claim(call: Call, shelves: Shelflist, asked: Asked) -> Reply:
    earlier = await claims.for_book(shelves, asked.class_number, asked.book)
    if asked.whole and copy_number(asked.whole.tail) > 1:  # A further copy is claimed apart from the first.
        earlier = [found for found in earlier if found.entry.key == asked.whole.key]
    own = next((found for found in earlier if found.user_id == call.caller.user_id), None)
    rival = await claims.rival(shelves, own) if own and claims.is_open(shelves, own) else None
    if own and not rival:
        reply = _shown(call, asked, _already_yours(own, asked))
        reply.blocks.insert(1, Headline(f"Claimed by {own.entry.claimed_by}."))
        reply.buttons = _once_claimed(call, own.entry.number, own.request)
        return reply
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
        reply.buttons, reply.ok = (
            [claim_button(call, chosen, found.call_number, "Claim this instead", instead=True)],
            False,
        )
        return reply
    if call.get(SHOWN) and str(found.call_number) != call[SHOWN]:
        changed = f"Not claimed: the shelf has changed since {call[SHOWN]} was suggested. Now it would be:"
        button = claim_button(call, asked, found.call_number, instead=call.get(INSTEAD))
        return Reply([changed, *reply.blocks], buttons=[button], ok=False)
    refuse_if_held(found, asked.shelf.entries)
    if own:
        await claims.release(shelves, own)
        reply.blocks.insert(1, f"It takes the place of {own.entry.call_number}.")
    request = request_of(asked.class_number, asked.book, asked.cutter)
    await claims.add(shelves, found.entry, request, call.caller.user_id, call.caller.name)
    reply.blocks.insert(1, Headline(f"Claimed by {call.caller.name}."))
    reply.buttons = _once_claimed(call, found.call_number, request)
    return reply


def _mark(user_id: int, request: str) -> str:
    """Keeps an old button from releasing a later claim that has the same number."""
    return sha256(f"{user_id} {request}".encode(errors="replace")).hexdigest()[:8]


def _once_claimed(call: Call, number: CallNumber, request: str) -> list[Button]:
    options = again(call, shown=str(number), mark=_mark(call.caller.user_id, request))
    release = [] if call.caller.local else [Button("Release", "unclaim", options, replaces=True)]
    return [*release, *label_buttons(call, number)]


async def unclaim(call: Call) -> Reply:
    """Release a claim, and show the book's fit again, so that it can be corrected and claimed afresh."""
    number = CallNumber.parse(call[SHOWN], local=True)
    outcome = Headline(f"{number} was released already.")
    async with call.writing() as session:
        shelves = await shelflist(session)
        for held in await claims.unreleased(shelves, number):
            if held.entry.key == number.key and _mark(held.user_id, held.request) == call[MARK]:
                require_claimant(call, held)
                await claims.release(shelves, held)
                outcome = Headline(f"{call.caller.name} released {number}.")
    try:
        reply = await suggest(call)
    except (CutterError, RefusalError):  # The shelf has changed since, but the release stands.
        return Reply([outcome])
    reply.blocks.insert(1, outcome)
    return reply


def conflict(own: Claim, rival: ShelfEntry) -> str:
    return (
        f"Your claim {own.entry.call_number} is in conflict: the shelflist gives {rival.call_number} to "
        f"{described(rival)}."
    )


def _shown(call: Call, asked: Asked, found: Fit) -> Reply:
    blocks = fit_blocks(found, asked.class_number, call.settings, with_label=call.caller.local)
    return Reply(blocks, fit_data(found, call.settings))


def _is_its_cutter(asked: Asked, own: Claim) -> bool:
    return asked.cutter.lstrip(".").upper() in own.entry.number.cutters


def _starting_over(asked: Asked, own: Claim) -> Asked:
    """The book as if its claim in conflict had never been made."""
    entries, around = ([e for e in shelf if e != own.entry] for shelf in (asked.shelf.entries, asked.around or []))
    asked = replace(asked, shelf=replace(asked.shelf, entries=entries), around=around)
    return replace(asked, cutter="", whole=None) if _is_its_cutter(asked, own) else asked


def _already_yours(own: Claim, asked: Asked) -> Fit:
    number = own.entry.number
    others = [entry for entry in asked.shelf.entries if entry.key != own.entry.key]
    before = next((entry for entry in reversed(others) if entry.key <= number.key), None)
    after = next((entry for entry in others if entry.key > number.key), None)
    depth = min(len(asked.class_number.cutters), len(number.cutters) - 1)
    cutter = "." * (depth == 0) + number.cutters[depth] if number.cutters else ""
    if asked.cutter and not _is_its_cutter(asked, own):
        advice = "To give it another cutter, release this claim first."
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
        (*THE_BOOK, *BOOK_OPTIONS, replace(CUTTER, loose=""), SHOWN, INSTEAD, CONFIRM),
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
    ),
)
