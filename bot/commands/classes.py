"""/class: how a class is arranged, and the team's own note on that."""

import asyncio
from dataclasses import replace

from bot.command import Call, Command, Option
from bot.commands.asking import call_number_typed, classed
from bot.commands.options import ABOUT, CLASS, PRIVATE, SPAN, TABLE
from bot.commands.showing import source_line
from bot.dispatch import require_claimer
from bot.reply import Answer, Attachment, Block, RefusalError, Reply, columns, cut, notes
from cutter_engine import CallNumber, ClassNote, GoesBy, Scheme, scheme_of
from cutter_engine.checking.check import read_cutter
from cutter_engine.classes.deciding import Given
from cutter_engine.classes.known_cutters import NOTED, is_named, known_cutters, like_typed
from cutter_engine.classes.noting import disagreements, with_subject, without_subject
from cutter_engine.classes.outline import caption_of
from cutter_engine.classes.practice import KnownCutter, practice_in
from cutter_engine.classes.scheme import Evidence, NotedSubject
from cutter_engine.fitting import parse_class
from cutter_engine.shelves.shelf import Slot, without_dates
from storage import class_notes
from storage.class_notes import Noted
from storage.database import Session
from storage.shelves import shelflist
from storage.writers import write_csv

SCHEME = Option("scheme", GoesBy, "Note for the team what the schedule says the class goes by")
SUBJECTS_CUTTER = Option("cutter", str, "Note for the team the cutter that the schedule gives the subject in about")
CLEAR = Option("clear", bool, "Remove the team's scheme, table and span; or with about, that subject's cutter")
_CHANGING = (SCHEME.name, TABLE.name, SPAN.name, SUBJECTS_CUTTER.name, CLEAR.name)
_NOT_BY_SUBJECT = (GoesBy.MAIN_ENTRY, GoesBy.TITLE, GoesBy.DATE, GoesBy.WORK_NUMBER)
_SHOWN = 12


async def show_class(call: Call) -> Reply:
    number = parse_class(call_number_typed(call[CLASS]))
    changing = any(call.values.get(name) for name in _CHANGING)
    if changing:
        require_claimer(call)
    async with call.writing() if changing else call.reading() as session:
        if changing:
            await _change_note(call, session, number)
        shelves = await shelflist(session)
        shelf, noted = await classed(session, number, shelves), await class_notes.noted(session, number)
    scheme = await asyncio.to_thread(scheme_of, number, shelf.entries, Given(notes=shelf.notes))
    slot, has_subjects = Slot(number, shelf.entries), (scheme.rival or scheme.by) not in _NOT_BY_SUBJECT
    known = await asyncio.to_thread(known_cutters, slot, notes=shelf.notes) if has_subjects or call.text(ABOUT) else []
    known = sorted((each for each in known if each.term), key=lambda each: each.cutter)
    caption = caption_of(number)
    blocks: list[Block] = [Answer(number.as_class, caption), *_arrangement(number, scheme)]
    blocks += [_note(found) for found in noted if number.key.startswith(found.note.class_number.key)]
    reply = Reply(blocks, {"caption": caption, "scheme": scheme.by.value, "evidence": scheme.evidence.value})
    reply.data |= {"table": scheme.table and scheme.table.key, "span": scheme.span and str(scheme.span)}
    reply.data["cutters"] = [_cutter_data(each) for each in known]
    if subject := _subject_noted(call, number):
        own = next(note for note in shelf.notes if note.class_number == number)
        reply.blocks.append(f"Books on {subject.heading} now take {slot.printed(subject.cutter)}.")
        reply.blocks += notes(await asyncio.to_thread(disagreements, slot, own, subject))
    elif call.get(ABOUT):
        reply.blocks += _cutters_for(call.text(ABOUT), known)
    else:
        _list_cutters(call, reply, known)
    reply.blocks.append(source_line(shelves.snapshot, number, shelf.entries))
    return reply


async def _change_note(call: Call, session: Session, number: CallNumber) -> None:
    """What is given replaces that part of the note. A table has spans of its own, so the two exclude each other."""
    held = [note for note in await class_notes.notes_for(session, number) if note.class_number == number]
    note = held[0] if held else ClassNote(number)
    if call.get(CLEAR):
        if call.get(SUBJECTS_CUTTER):
            raise RefusalError("Give cutter to note a subject's cutter, or clear to remove it, not both.")
        # The subjects' cutters may be many people's work, so they go one at a time.
        note = without_subject(note, call.text(ABOUT)) if call.get(ABOUT) else ClassNote(number, subjects=note.subjects)
    if subject := _subject_noted(call, number):
        note = with_subject(note, subject)
    if call.get(TABLE) and call.get(SPAN):
        raise RefusalError("A table has spans of its own. Give table or span, not both.")
    if call.get(TABLE) or call.get(SPAN):
        note = replace(note, table=str(call.get(TABLE) or ""), span=call.text(SPAN))
    note = replace(note, by=call.get(SCHEME) or note.by)
    scheme_of(number, [], Given(notes=(note,)))  # Refuses a note that could not be followed.
    await class_notes.clear(session, number)
    if note != ClassNote(number):
        await class_notes.save(session, note, call.caller.name)


def _subject_noted(call: Call, number: CallNumber) -> NotedSubject | None:
    if not call.get(SUBJECTS_CUTTER):
        return None
    if not call.get(ABOUT):
        raise RefusalError("Which subject has that cutter? Add about, as in about:COVID-19 cutter:C67.")
    typed = call.text(SUBJECTS_CUTTER)
    cutter = read_cutter(typed, number)
    if not typed.upper().replace(" ", "").removesuffix("X").endswith(cutter):
        under = number.plus("." + cutter).as_class
        raise RefusalError(
            f"Give only the subject's own cutter. If it comes after {cutter}, give the class as {under}."
        )
    return NotedSubject(call.text(ABOUT), cutter)


def _cutters_for(typed: str, known: list[KnownCutter]) -> list[Block]:
    term = NotedSubject(typed, "").term
    found = [each for each in known if each.term and is_named(each.term, term)] or like_typed(typed, known)
    if not found:
        return [f'I know no cutter for "{typed}" here. If the schedule lists one, add cutter to note it.']
    rows = [_cutter_data(each) for each in found[:_SHOWN]]
    return [columns((row["cutter"], f"{cut(without_dates(row['subject']), 28)} ({row['source']})") for row in rows)]


def _arrangement(number: CallNumber, scheme: Scheme) -> list[Block]:
    if scheme.evidence is Evidence.NONE:
        blocks: list[Block] = ["Nothing shows how it goes, so I assume main entry."]
    else:
        books = (
            round(practice_in(number).tally().total) if scheme.evidence is Evidence.PRACTICE and not number.parts else 0
        )
        count = f" ({books:,} {'book' if books == 1 else 'books'})" if books else ""
        blocks = [f"It goes by {scheme.by}, judging by {scheme.evidence}{count}."]
    if scheme.owner:
        blocks.append(f"It is the number of {without_dates(scheme.owner.text).rstrip('.')}.")
    if scheme.table:
        lines = [(cutter or "(date)", str(form)) for form, cutter in scheme.table.by_date.items()]
        lines += [(str(scheme.table.works), "separate works")] if scheme.table.works else []
        blocks += [
            f"Under it is {scheme.table.name}:",
            columns(sorted([*lines, (str(scheme.table.about), "about the person")])),
        ]
    if scheme.span:
        blocks.append(f"Its cutters stay in {scheme.span}.")
    mixed = f"Some books have a {scheme.rival}'s cutter first. If you have the schedule, note what it says with scheme."
    return blocks + notes(filter(None, (scheme.rival and mixed, scheme.caveat)))


def _note(found: Noted) -> str:
    note = found.note
    said = [f"{name} {value}" for name, value in (("by", note.by), ("table", note.table), ("span", note.span)) if value]
    if count := len(note.subjects):
        said.append("the cutter of 1 subject" if count == 1 else f"the cutters of {count:,} subjects")
    when = f"{found.noted_at.astimezone():%Y-%m-%d}"
    return f"Noted for {note.class_number.as_class} by {found.user_name}, {when}: {', '.join(said)}."


def _cutter_data(known: KnownCutter) -> dict[str, str]:
    assert known.term
    source = "note" if known.shelved_as == NOTED else "shelf" if known.shelved_as else "LC"
    return {"cutter": known.cutter, "subject": known.term.text, "source": source}


def _list_cutters(call: Call, reply: Reply, known: list[KnownCutter]) -> None:
    commonest = sorted(
        sorted(known, key=lambda each: (each.shelved_as != NOTED, -each.books))[:_SHOWN], key=lambda each: each.cutter
    )
    if commonest:
        reply.blocks.append(
            columns((each.cutter, cut(without_dates(each.term.text), 28)) for each in commonest if each.term)
        )
    if len(known) > _SHOWN:
        rows = [list(_cutter_data(each).values()) for each in known]
        reply.blocks.append(
            f"These have the most books. The file lists all {len(known):,}, from your shelf and LC's catalog."
        )
        reply.files.append(Attachment(write_csv(call.output("cutters.csv"), ("cutter", "subject", "source"), rows)))


COMMANDS = (
    Command(
        "class",
        "How a class is arranged, and its subjects' cutters",
        show_class,
        (
            CLASS.needed,
            SCHEME,
            replace(TABLE, help="Note for the team the table that the schedule names"),
            replace(SPAN, help="Note for the team the span that the schedule leaves open, as in A5-Z"),
            replace(ABOUT, help="The subject whose cutter to show, or to note"),
            SUBJECTS_CUTTER,
            CLEAR,
            PRIVATE,
        ),
        example="/class QA76.73",
    ),
)
