"""How entries, fits and shelflists appear in replies."""

import asyncio
from collections.abc import Callable, Sequence
from dataclasses import replace
from importlib import import_module
from typing import TypeVar

from bot.reply import (
    PHONE_LINE,
    Answer,
    Block,
    Listing,
    Row,
    SmallPrint,
    Status,
    Tone,
    columns,
    cut,
    entries,
    notes,
    step_blocks,
)
from cutter_engine import CallNumber, Fit, ShelfEntry, marc_field, spine_label
from cutter_engine.shelves.shelf import without_dates
from storage.servers import ServerSettings
from storage.snapshots import Snapshot

T = TypeVar("T")

NO_SHELFLIST = "This server has no shelflist. A manager can add one with /snapshot import, or try /snapshot sample."
_LARGE_CLASS = 300
# Shorter codes are padded to the longest, up to this.
_WIDEST_CODE = 18
# A fit stands in a box, whose margins take some of the line.
_BOXED_LINE = PHONE_LINE - 4


async def off_the_loop(shelf: list[ShelfEntry], work: Callable[[], T]) -> T:
    """Work on a large class goes to a thread, so that other servers are not kept waiting."""
    return await asyncio.to_thread(work) if len(shelf) > _LARGE_CLASS else work()


def described(entry: ShelfEntry, length: int = 40) -> str:
    """The heading, with as much of the title as fits, and who claimed it."""
    name = without_dates(entry.author[:200])
    both = f"{cut(name, length * 2 // 3)} / {entry.title}" if name and entry.title else name or entry.heading
    return cut(both or ("number held" if entry.claimed_by else "(no heading)"), length) + (
        f" (claimed by {cut(entry.claimed_by, 24)})" if entry.claimed_by else ""
    )


def entry_data(entry: ShelfEntry) -> dict[str, object]:
    return {name: value for name, value in entry._asdict().items() if name != "key"}


def source_line(snapshot: Snapshot | None, class_number: CallNumber, shelf: list[ShelfEntry]) -> str:
    """Every fit names the shelflist that it used, or says that there is none."""
    claimed = sum(bool(entry.claimed_by) for entry in shelf)
    claims = f" and {claimed:,} claimed" if claimed else ""
    if snapshot is None:
        checked = "only claims were checked" if claimed else "no neighbours were checked"
        return f"No shelflist is loaded, so {checked}. To add one: /snapshot import or /snapshot sample"
    source = f"{named(snapshot)}, {entries(len(shelf) - claimed)}{claims} in {class_number.as_class}."
    return f"{source} {age_warning(snapshot)}" if snapshot.is_old else SmallPrint(source)


def age_warning(snapshot: Snapshot) -> str:
    return f"It is {snapshot.days_old} days old: time to import a new export."


def named(snapshot: Snapshot) -> str:
    return f'Shelflist "{snapshot.name}", {snapshot.created_at.astimezone():%Y-%m-%d}'


def within_class(entry: ShelfEntry) -> str:
    """What follows the class letters and number."""
    number = entry.number
    return str(number).removeprefix(number.letters + number.number).strip()


def phone_rows(shelf: list[ShelfEntry], codes: list[str], line: int = PHONE_LINE) -> list[Row]:
    """A phone's line for each entry. Where a name is repeated, it gives way to the title."""
    width = min(max(map(len, codes)), _WIDEST_CODE)
    names = [without_dates(entry.author[:200]) for entry in shelf]
    rows = []
    for entry, name, code in zip(shelf, names, codes, strict=True):
        if entry.title and names.count(name) > 1:
            entry = entry._replace(author=cut(name.partition(",")[0], 10))
        elif name:
            entry = entry._replace(title="")
        rows.append(Row(code.ljust(width), described(entry, line - width)))
    return rows


def among_neighbours(fitted: Fit, class_number: CallNumber) -> list[Block]:
    if not (fitted.before or fitted.after):
        return []
    shelf = [entry for entry in (fitted.before, fitted.entry, fitted.after) if entry]
    codes = [f"{'>' if entry is fitted.entry else ' '} {within_class(entry)}" for entry in shelf]
    wide = columns((f" {code}", described(entry, 32)) for entry, code in zip(shelf, codes, strict=True))
    rows, own = phone_rows(shelf, codes, _BOXED_LINE), 1 if fitted.before else 0
    rows[own] = Row(rows[own].code, "this book", marked=True)
    return [replace(wide, rows=(*rows, Row("", "")))]  # A blank line sets them apart from the steps.


def fit_blocks(
    fitted: Fit, class_number: CallNumber, settings: ServerSettings, *, with_label: bool = True
) -> list[Block]:
    """The number, then its doubts, neighbours and steps."""
    number = fitted.call_number
    field = marc_field(number, settings.marc_field, settings.delimiter)
    return [
        Answer(str(number), described(fitted.entry, 70), alone=True, large=True),
        *notes(fitted.warnings),
        *among_neighbours(fitted, class_number),
        *step_blocks(fitted.steps),
        *([Listing([field, "Spine: " + " / ".join(spine_label(number))])] if with_label else []),
    ]


def suggested(warnings: Sequence[str]) -> Status:
    return Status("Suggested, with a doubt", Tone.DOUBTED) if warnings else Status("Suggested", Tone.SUGGESTED)


def fit_data(fitted: Fit, settings: ServerSettings) -> dict[str, object]:
    return {
        "cutter": fitted.cutter,
        "call_number": str(fitted.call_number),
        "before": fitted.before and fitted.before.call_number,
        "after": fitted.after and fitted.after.call_number,
        "steps": [str(step) for step in fitted.steps],
        "warnings": list(fitted.warnings),
        "doubts": [{"kind": doubt.kind.value, "text": str(doubt)} for doubt in fitted.doubts],
        "marc": marc_field(fitted.call_number, settings.marc_field, settings.delimiter),
        "spine": list(spine_label(fitted.call_number)),
    }


def __getattr__(name: str) -> object:
    """These were released here."""
    homes = {"settlement_blocks": "settling", "settlement_data": "settling", "bearing_on": "released"}
    if name not in homes:
        raise AttributeError(name)
    return getattr(import_module(f"bot.commands.{homes[name]}"), name)
