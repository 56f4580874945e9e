"""Look at the shelflist: /shelf show, find, audit and status."""

import asyncio
import re
from dataclasses import replace
from itertools import groupby

from bot.command import Call, Command, Option
from bot.commands.options import CLASS, PRIVATE
from bot.commands.showing import (
    NO_SHELFLIST,
    age_warning,
    described,
    entry_data,
    named,
    phone_rows,
    source_line,
    within_class,
)
from bot.reply import (
    Attachment,
    Block,
    Button,
    Listing,
    RefusalError,
    Reply,
    Row,
    SmallPrint,
    columns,
    counted,
    cut,
    entries,
)
from bot.version import VERSION
from cutter_engine import CallNumber, Finding, ShelfEntry
from cutter_engine.checking.audit import Survey, survey
from cutter_engine.fitting import parse_class
from storage import backups, claims, class_notes, snapshots
from storage.shelves import Shelflist, class_of, key_after, shelflist
from storage.writers import write_csv

FROM = replace(CLASS, help="Where to start: a class or any call number")
AUDITED = replace(CLASS, help="The class to audit. Left out, the whole shelflist")
TEXT = Option("text", str, "Words from a name or title", required=True)
PAGE = 12
# A page may pass over this many copies and volumes.
_READ_AHEAD = 600
_FINDINGS_SHOWN = 6


def _books(shelf: list[ShelfEntry]) -> list[list[ShelfEntry]]:
    """Copies and volumes of one work are one line."""
    return [
        list(run)
        for _, run in groupby(
            shelf, key=lambda entry: (entry.number.book.key, entry.author, entry.title, entry.claimed_by)
        )
    ]


def _listed(books: list[list[ShelfEntry]], *, in_a_run: bool = False) -> Reply:
    rows = (
        (cut(first.call_number, 44), described(first) + (f" (+{len(more)} more)" if more else ""))
        for first, *more in books
    )
    listing = replace(columns(rows), rows=_under_classes(books)) if in_a_run else columns(rows)
    return Reply([listing], {"entries": [entry_data(book[0]) | {"pieces": len(book)} for book in books]})


def _under_classes(books: list[list[ShelfEntry]]) -> tuple[Row, ...]:
    """For a narrow screen: each class is named once, above its books."""
    rows = []
    for class_number, run in groupby(books, key=lambda pieces: class_of(pieces[0].key)):
        in_class = list(run)
        shelf = [first for first, *_ in in_class]
        rows.append(Row("", class_number, marked=True))
        for row, (_, *more) in zip(phone_rows(shelf, list(map(within_class, shelf))), in_class, strict=True):
            rows.append(row._replace(text=f"{row.text} (+{len(more)} more)") if more else row)
    return tuple(rows)


async def show(call: Call) -> Reply:
    typed = call.text(FROM)
    start = typed.upper() if re.fullmatch("[A-Za-z]{0,3}", typed) else CallNumber.parse(typed, local=True).key
    async with call.reading() as session:
        shelves = await shelflist(session)
        books = _books(await shelves.between(start, most=_READ_AHEAD))
        earlier = _books(await shelves.before(start, _READ_AHEAD // 4))
        # The next page starts at a call number, so entries that share one stay on one page.
        end = next((end for end in range(PAGE, len(books)) if books[end][0].key != books[end - 1][-1].key), len(books))
        following = await shelves.between(key_after(books[end - 1][-1].key), most=1) if books else []
    if not (books or earlier):
        return Reply([NO_SHELFLIST], {"entries": []})
    past_the_end = Reply([f"Nothing files at or after {typed}."], {"entries": []})
    reply = _listed(books[:end], in_a_run=True) if books else past_the_end
    if books and not books[0][0].key.startswith(start):
        reply.blocks.insert(0, f"Nothing is at {typed}. These come next:")
    source = SmallPrint(f"{named(shelves.snapshot)}.") if shelves.snapshot else "Claims only: there is no shelflist."
    reply.blocks.append(source)
    for label, first in (("Previous", earlier[-PAGE:][0] if earlier else []), ("Next", following)):
        if first:
            reply.buttons.append(Button(label, "shelf show", {FROM.name: first[0].call_number}, replaces=True))
    return reply


async def find(call: Call) -> Reply:
    async with call.reading() as session:
        shelves = await shelflist(session)
        books = _books(await shelves.find(call[TEXT], _READ_AHEAD))
    if not books:
        return Reply(
            [f'No name or title has "{cut(call[TEXT])}".' if shelves.snapshot else NO_SHELFLIST], {"entries": []}
        )
    reply = _listed(books[:PAGE])
    if len(books) > PAGE:
        reply.blocks.append(f"These are the first {PAGE}. Add a word to narrow them.")
    return reply


async def audit_shelf(call: Call) -> Reply:
    async with call.reading() as session:
        shelves = await shelflist(session)
        if call.get(AUDITED):
            class_number = parse_class(call[AUDITED])
            shelf = await shelves.in_class(class_number)
            found = await asyncio.to_thread(survey, class_number, shelf, await class_notes.notes_for(session))
            source = source_line(shelves.snapshot, class_number, shelf)
        elif shelves.snapshot:
            found, source = (
                await _audit_all(call, shelves),
                f"{named(shelves.snapshot)}, {entries(shelves.snapshot.entries)}.",
            )
        else:
            raise RefusalError(NO_SHELFLIST)
    findings = found.findings
    rows = [_finding_data(finding) for finding in findings]
    data: dict[str, object] = {"findings": rows, "unexplained": len(found.unexplained)}
    if found.unexplained:
        source = f"Not judged, since their headings do not explain their numbers: {len(found.unexplained):,}. {source}"
    if not findings:
        return Reply(["Of what I can judge, no number is repeated and nothing is out of filing order.", source], data)
    repeated = sum(finding.problem == "repeated" for finding in findings)
    shown = tuple(row for finding in findings[:_FINDINGS_SHOWN] for row in _finding_rows(finding))
    blocks: list[Block] = [
        f"{counted(repeated, 'repeated number')}; {entries(len(findings) - repeated)} out of filing order.",
        Listing([f"{row.code}  {row.text}" for row in shown], shown),
    ]
    reply = Reply(
        [
            *blocks,
            "An entry may be right for a reason that the shelflist does not show. Look before relabelling.",
            source,
        ],
        data,
    )
    if len(findings) > _FINDINGS_SHOWN:
        path = await asyncio.to_thread(
            write_csv, call.output("audit.csv"), list(rows[0]), [list(row.values()) for row in rows]
        )
        reply.blocks.insert(2, "The file lists them all.")
        reply.files.append(Attachment(path))
    return reply


async def _audit_all(call: Call, shelves: Shelflist) -> Survey:
    found, notes = Survey(), await class_notes.notes_for(shelves.session)

    def audit_each(shelf: list[ShelfEntry]) -> None:
        for _, run in groupby(shelf, key=lambda entry: class_of(entry.key)):
            if len(held := list(run)) > 1:
                found.take(survey(held[0].number.with_parts(), held, notes))

    waiting: list[ShelfEntry] = []
    async for page in shelves.pages():
        # The page's last class may go on in the next.
        last, waiting = class_of(page[-1].key), waiting + page
        await asyncio.to_thread(audit_each, [entry for entry in waiting if class_of(entry.key) != last])
        waiting = [entry for entry in waiting if class_of(entry.key) == last]
        await call.progress(f"Auditing: at {last}.")
    await asyncio.to_thread(audit_each, waiting)
    return found


def _finding_data(finding: Finding) -> dict[str, object]:
    entry = finding.entry
    return {
        "problem": finding.problem,
        "call_number": entry.call_number,
        "author": entry.author,
        "title": entry.title,
        "mend": finding.mend and str(finding.mend),
        "shared_with": finding.other and described(finding.other, 200),
        "before": _beside(finding.before, 200),
        "after": _beside(finding.after, 200),
    }


def _beside(neighbour: ShelfEntry | None, length: int) -> str | None:
    return neighbour and f"{within_class(neighbour)} {described(neighbour, length)}"


def _finding_rows(finding: Finding) -> list[Row]:
    problem = f"also given to {described(finding.other, 28)}" if finding.other else "out of order"
    mend = f"use {finding.mend}" if finding.mend else "try /fit"
    sides = {"after": finding.before, "before": finding.after}
    beside = [Row("", f"{side} {_beside(entry, 28)}") for side, entry in sides.items() if entry]
    return [Row(cut(finding.entry.call_number), described(finding.entry, 32)), Row("", f"{problem}: {mend}"), *beside]


async def status(call: Call) -> Reply:
    async with call.reading() as session:
        shelves = await shelflist(session)
        claimed, kept = len(await claims.open_claims(shelves)), len(await snapshots.kept(session))
    snapshot = shelves.snapshot
    blocks: list[Block] = [NO_SHELFLIST]
    if snapshot:
        blocks = [f"{named(snapshot)}: {entries(snapshot.entries)}, imported by {snapshot.created_by}."]
        blocks += [age_warning(snapshot)] * snapshot.is_old
    blocks.append(f"{counted(claimed, 'open claim')}; {counted(kept, 'snapshot')} kept.")
    last = await asyncio.to_thread(backups.latest, call.database.path)
    blocks.append(SmallPrint(f"Cutterbot {VERSION}. Last backup: {last or 'none yet'}."))
    return Reply(
        blocks,
        {
            "snapshot": snapshot and snapshot.name,
            "entries": snapshot.entries if snapshot else 0,
            "open_claims": claimed,
            "version": VERSION,
            "last_backup": last and last.made.isoformat(timespec="seconds"),
        },
    )


COMMANDS = (
    Command(
        "shelf show",
        "Page through the shelf from any call number",
        show,
        (FROM, PRIVATE),
        example="/shelf show class:QA76 .Q",
    ),
    Command("shelf find", "Search names and titles", find, (TEXT, PRIVATE), example="/shelf find von neumann"),
    Command(
        "shelf audit",
        "Repeated and misfiled numbers, with mends",
        audit_shelf,
        (AUDITED, PRIVATE),
        example="/shelf audit class:HF5386",
        slow=True,
    ),
    Command("shelf status", "Which shelflist is in use", status, (PRIVATE,)),
)
