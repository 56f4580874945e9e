"""/fit suggests a number."""

from dataclasses import replace
from importlib import import_module

from bot.command import Call, Command, Needs, Option
from bot.commands.asking import (
    CUTTER,
    OTHER_CLASS,
    SHOWN,
    THE_BOOK,
    Asked,
    asked_of,
    claim_button,
    if_classes_differ,
    request_of,
    with_ways_on,
)
from bot.commands.next_steps import edit_buttons, label_buttons, remedy_buttons
from bot.commands.options import BOOK_OPTIONS, PRIVATE
from bot.commands.showing import fit_blocks, fit_data, off_the_loop, source_line, suggested
from bot.reply import Answer, Listing, Reply
from cutter_engine import (
    CallNumber,
    Check,
    CutterError,
    Doubt,
    DoubtKind,
    Fit,
    Form,
    Remedy,
    ShelfEntry,
    Verdict,
    check,
    check_number,
    fit,
    marc_field,
    spine_label,
)
from cutter_engine.doubts import ADD_TITLE
from cutter_engine.shelves.shelf import under
from storage import claims
from storage.claims import Claim
from storage.shelves import Shelflist, class_of, shelflist

__all__ = ["COMMANDS", "CUTTER", "SHOWN", "checked", "fitted", "refuse_if_held", "request_of", "suggest"]

LABELLED = Option("call_number", str, "The call number", required=True)


def refuse_if_held(fitted: Fit, shelf: list[ShelfEntry]) -> None:
    """An author's number with no title may be looked up by everyone, but claimed only once."""
    holder = next((entry for entry in shelf if entry.key == fitted.entry.key), None)
    if holder and holder.claimed_by:
        raise CutterError(
            f"{holder.call_number} is claimed by {holder.claimed_by}. Add title to claim a book under it."
        )
    if holder:
        raise CutterError(f"{holder.call_number} is on the shelflist already, so there is nothing to reserve.")


async def fitted(call: Call, asked: Asked) -> Fit:
    """Our own number, whatever the book came with."""
    shelf, habits, notes = asked.around or asked.shelf.entries, call.settings.habits, asked.shelf.notes
    return await off_the_loop(shelf, lambda: fit(asked.class_number, asked.book, shelf, habits, notes))


async def checked(call: Call, asked: Asked) -> Check:
    """The verdict on the whole number or the cutter that was given."""
    shelf, habits, notes = asked.around or asked.shelf.entries, call.settings.habits, asked.shelf.notes

    def judge() -> Check:
        if asked.whole:
            return check_number(asked.whole, asked.book, shelf, habits, notes)
        return check(asked.class_number, asked.book, asked.cutter, shelf, habits, notes)

    return await off_the_loop(shelf, judge)


def doubting(found: Fit, *doubts: Doubt) -> Fit:
    return replace(found, warnings=tuple(dict.fromkeys((*doubts, *found.warnings))))


def as_checked(judged: Check, theirs: Fit) -> Fit:
    """A number that somebody else chose, with what there is to say against it."""
    cautions = (each if isinstance(each, Doubt) else Doubt(DoubtKind.NEIGHBOURS, each) for each in judged.cautions)
    return doubting(theirs, *cautions)


async def already_known(shelves: Shelflist, found: Fit, earlier: list[Claim]) -> list[Doubt]:
    """That a colleague has claimed the book, or that it is on the shelf in another class."""
    doubts = [await _claimed_before(shelves, claim, found) for claim in earlier[:2]]
    entry = found.entry
    is_telling = entry.author or len(entry.title.split()) > 2
    if is_telling and (other := await shelves.edition_elsewhere(entry)):
        sentence = (
            f"This book is on your shelf in another class, as {other.call_number}. Editions usually stay together."
        )
        remedy = Remedy(f"Fit in {class_of(other.key)}", {"class": class_of(other.key)})
        doubts.append(Doubt(DoubtKind.EDITION, sentence, remedy))
    return doubts


async def _claimed_before(shelves: Shelflist, claim: Claim, found: Fit) -> Doubt:
    sentence = f"{claim.entry.claimed_by} has already claimed {claim.entry.call_number} for a book just like this one."
    if claims.is_open(shelves, claim) and await claims.rival(shelves, claim):
        return Doubt(DoubtKind.CLAIM, f"{sentence} That number is in conflict, so they must claim the book again.")
    remedy = Remedy("Another copy", {"form": Form.COPY}) if found.entry.title else ADD_TITLE
    return Doubt(DoubtKind.CLAIM, sentence, remedy)


def is_a_colleagues(call: Call, earlier: list[Claim]) -> bool:
    """In Discord, no press claims a book that a colleague has. Whoever means to can type /claim."""
    return not call.caller.local and bool(earlier) and all(claim.user_id != call.caller.user_id for claim in earlier)


async def _kept_or_mended(call: Call, asked: Asked) -> Fit:
    judged = await checked(call, asked)
    if judged.verdict is Verdict.FITS:
        return as_checked(judged, judged.fit) if judged.fit else await fitted(call, asked)
    changed = Doubt(DoubtKind.NEIGHBOURS, f"{asked.whole} is {judged.verdict}. {judged.reasons[0]}")
    return doubting(judged.mend or await fitted(call, asked), changed)


async def suggest(call: Call) -> Reply:
    async with call.reading() as session:
        shelves = await shelflist(session)
        asked = await asked_of(call, shelves)
        shelf = asked.shelf.entries
        with with_ways_on(call, "fit"):
            found = await (_kept_or_mended(call, asked) if asked.whole and not asked.book.form else fitted(call, asked))
        claimed = any(entry.claimed_by for entry in shelf)
        earlier = await claims.for_book(shelves, asked.class_number, asked.book) if claimed else []
        found = doubting(found, *if_classes_differ(call, asked), *await already_known(shelves, found, earlier))
    source = source_line(shelves.snapshot, asked.class_number, shelf)
    blocks = fit_blocks(found, asked.class_number, call.settings, with_label=call.caller.local)
    is_held = any(entry.key == found.entry.key and not entry.claimed_by for entry in under(found.call_number, shelf))
    buttons = [
        *([] if is_held or is_a_colleagues(call, earlier) else [claim_button(call, asked, found.call_number)]),
        *remedy_buttons(call, "fit", found.warnings),
        *edit_buttons(call, "fit"),
        *label_buttons(call, found.call_number),
    ]
    return Reply([*blocks, source], fit_data(found, call.settings), buttons, status=suggested(found.warnings))


async def label(call: Call) -> Reply:
    number = CallNumber.parse(call[LABELLED], local=True)
    field = marc_field(number, call.settings.marc_field, call.settings.delimiter)
    alone = [] if call.caller.local else [Answer(str(number), alone=True)]
    return Reply([*alone, Answer(field, alone=True), "Spine label:", Listing(list(spine_label(number)))])


def __getattr__(name: str) -> object:
    """`claim` and `judge` were released here."""
    homes = {"claim": "bot.commands.claiming", "judge": "bot.commands.checking"}
    if name not in homes:
        raise AttributeError(name)
    return getattr(import_module(homes[name]), name)


COMMANDS = (
    Command(
        "fit",
        "A call number that fits your shelflist",
        suggest,
        (*THE_BOOK, *BOOK_OPTIONS, OTHER_CLASS, PRIVATE),
        example='/fit QA76 "Qijun"',
        has_form=True,
    ),
    Command(
        "label",
        "A call number as a MARC field and a spine label",
        label,
        (LABELLED,),
        Needs.NOTHING,
        always_private=True,
        internal=True,
    ),
)
