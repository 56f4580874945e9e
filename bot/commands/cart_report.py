"""The reply about a cart, with its spreadsheet and its records."""

import asyncio

from bot.command import Call
from bot.commands.cart import CartBook
from bot.commands.showing import described
from bot.reply import Attachment, Reply, columns, counted, notes
from cutter_engine import marc_field, spine_label
from storage.marc_writer import field_in_the_way, is_damaged, write_marc
from storage.writers import write_xlsx

_HEADER = (
    "call_number", "author", "title", "year", "class", "status", "reasons", "warnings", "before", "after", "marc",
    "spine", "came_with",
)  # fmt: skip
_SHOWN = 8


async def report(call: Call, rows: list[CartBook], done_word: str) -> Reply:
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
    if earlier := [row.claim for row in rows if row.claim]:
        names = ", ".join(dict.fromkeys(claim.entry.claimed_by for claim in earlier))
        reply.blocks.append(f"Claimed before this cart, by {names}: {len(earlier):,} of these.")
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
        said += _not_as_the_spreadsheet([row for row in rows if row.more.fields], tag)
    return said


def _not_as_the_spreadsheet(rows: list[CartBook], tag: str) -> str:
    said = ""
    if damaged := sum(is_damaged(row.more) and not row.is_kept for row in rows if row.number):
        said += f" Damaged, and so returned without the new number: {counted(damaged, 'record')}."
    in_the_way = [field_in_the_way(row.more, row.number, tag, is_kept=row.is_kept) for row in rows if row.number]
    if tags := list(filter(None, in_the_way)):
        fields = " or ".join(sorted(set(tags)))
        said += f" In {counted(len(tags), 'record')}, {fields} still has another number, which you must change."
    return said


def _cells(call: Call, row: CartBook) -> tuple[str, ...]:
    number, settings, line = row.number, call.settings, row.line
    marc = marc_field(number, settings.marc_field, settings.delimiter) if number else ""
    spine = " / ".join(spine_label(number)) if number else ""
    book = (str(number or ""), line.author, line.title, line.year, row.class_number)
    return *book, row.status, row.reasons, row.warnings, row.before, row.after, marc, spine, row.came
