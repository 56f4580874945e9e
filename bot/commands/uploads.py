"""/snapshot import and /snapshot sample."""

import asyncio
import re
import shutil
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager
from importlib.resources import as_file, files
from pathlib import Path

from bot.command import Call, Command, Needs, Option
from bot.commands.options import CONFIRM, FILE, READ_OPTIONS, read_options
from bot.commands.settling import refuse_under_sample, report_claims
from bot.dispatch import PROGRESS_EVERY
from bot.reply import Attachment, Block, Button, RefusalError, Reply, cut, entries, notes
from storage import reading, snapshots
from storage.errors import UnreadableFileError
from storage.importing import Imported, new_snapshot
from storage.limits import SNAPSHOTS_KEPT
from storage.reading import Part, Staged
from storage.records import ReadOptions, tidy
from storage.snapshots import Snapshot, changing

NAME = Option("name", str, "A name for the snapshot. Left out, the file's", bounds=(0, 60))
APPEND = Option("append", bool, "Add the file to the shelflist in use, as when an export comes in parts")
_WARNINGS = 5


async def read_upload(
    path: Path, folder: Path, options: ReadOptions, take: Callable[[Part], Awaitable[None]]
) -> Staged:
    """Read a file that a user gave, or refuse it by name."""
    if not await asyncio.to_thread(path.is_file):
        raise RefusalError(f'There is no file "{cut(tidy(str(path)), 200)}".')
    try:
        return await reading.read(await asyncio.to_thread(path.absolute), folder, options, take)
    except UnreadableFileError as error:
        raise RefusalError(f"I could not use {cut(tidy(path.name), 80)}. {error} Nothing was changed.") from error


@asynccontextmanager
async def turn_to_read(call: Call) -> AsyncIterator[None]:
    """Wait until few enough files are being read, and say so meanwhile."""

    async def tell() -> None:
        while True:
            await asyncio.sleep(PROGRESS_EVERY / 4)
            await call.progress("Waiting: other files are being read, and yours will follow.")

    telling = asyncio.create_task(tell())
    try:
        async with call.database.file_readers:
            telling.cancel()
            yield
    finally:
        telling.cancel()


async def skipped_list(call: Call, staged: Staged) -> list[Attachment]:
    if not staged.skipped:
        return []
    kept = await asyncio.to_thread(shutil.move, staged.skipped_file, call.output("skipped.csv"))
    return [Attachment(Path(kept))]


def skipped_reasons(staged: Staged) -> list[Block]:
    reasons = "; ".join(f"{count:,} {reason}" for reason, count in staged.reasons.items())
    return [f"Skipped: {reasons}. The file gives each one."] if reasons else []


async def _import(call: Call, path: Path, name: str, *, is_sample: bool = False) -> Reply:
    async with (
        changing(call.database, call.server_id) as folder,
        new_snapshot(call.database, call.server_id, call.caller.name, call.progress) as snapshot,
    ):
        async with turn_to_read(call):
            staged = await read_upload(path, folder, read_options(call), snapshot.add)
        reply = Reply([], {"imported": staged.entries, "skipped": staged.skipped, "warnings": staged.warnings})
        reply.data["merged"] = staged.merged
        reply.files += await skipped_list(call, staged)
        if not staged.entries:
            reply.ok = False
            reply.blocks = [
                f"I found no LC call number in {cut(tidy(path.name), 80)}. Nothing was changed.",
                *_reading(staged),
            ]
            return reply
        imported = await snapshot.finish(name, append=bool(call.get(APPEND)), sample=is_sample)
    report = await report_claims(call, imported.snapshot, imported.settlement)
    if imported.repeated:
        staged.warnings.insert(0, f"Of these, {imported.repeated:,} were there already, and are now there twice.")
    reply.blocks = [
        _headline(staged, imported),
        *_reading(staged),
        *report.blocks,
        *_keeping(imported),
    ]
    reply.data |= report.data | {"snapshot": imported.snapshot.name}
    return reply


def _headline(staged: Staged, imported: Imported) -> str:
    snapshot, base = imported.snapshot, imported.appended_to
    joined = f' With "{base.name}" that makes {snapshot.entries:,}.' if base else ""
    return f'Imported {entries(staged.entries)}; skipped {staged.skipped:,}.{joined} "{snapshot.name}" is now in use.'


def _reading(staged: Staged) -> list[Block]:
    blocks: list[Block] = [f"Read as {'; '.join(staged.read_as[:6])}."]
    if sources := sorted((item for item in staged.sources.items() if item[1]), key=lambda item: -item[1]):
        blocks.append(f"Call numbers from field {', '.join(f'{tag} ({count:,})' for tag, count in sources)}.")
    if staged.merged:
        blocks.append(f"Merged with another copy of the same book: {staged.merged:,}.")
    blocks += skipped_reasons(staged)
    more = (
        [f"There are {len(staged.warnings) - _WARNINGS:,} more notes like these."]
        if staged.warnings[_WARNINGS:]
        else []
    )
    return blocks + notes([*staged.warnings[:_WARNINGS], *more])


def _deleted(old: Snapshot, imported: Imported) -> str:
    if old.sample or old.id in imported.taken_over:
        return f'To make room, I deleted "{old.name}". Nothing of yours is lost with it.'
    return f'Deleted the oldest snapshot, "{old.name}".'


def _keeping(imported: Imported) -> list[Block]:
    blocks: list[Block] = [_deleted(old, imported) for old in imported.dropped]
    if imported.next_to_go:
        blocks.append(
            f'I keep {SNAPSHOTS_KEPT} snapshots, so the next import will delete "{imported.next_to_go.name}".'
        )
    if imported.replaced and not imported.appended_to:
        blocks.append(
            f'It replaces "{imported.replaced.name}" ({entries(imported.replaced.entries)}), '
            "which /snapshot use can bring back."
        )
    return blocks


async def import_file(call: Call) -> Reply:
    if call.get(APPEND):
        async with call.reading() as session:
            await refuse_under_sample(session, await snapshots.in_use(session), "Nothing was appended")
    stem = re.sub(r"(?:\.\w{1,7}){1,2}$", "", tidy(call[FILE].name))
    return await _import(call, call[FILE], call.text(NAME) or stem[:60].strip() or "shelflist")


async def sample(call: Call) -> Reply:
    async with call.reading() as session:
        in_use = await snapshots.in_use(session)
    # In Discord a whole team works on the shelflist that it would displace.
    if in_use and not in_use.sample and not (call.get(CONFIRM) or call.caller.local):
        question = (
            f'Put the sample in place of "{in_use.name}" ({entries(in_use.entries)})? Everyone\'s fits will use it, '
            "and nobody can claim, until /snapshot use brings yours back."
        )
        button = Button("Load the sample", "snapshot sample", {CONFIRM.name: True}, replaces=True, confirms=True)
        return Reply([question], buttons=[button])
    with as_file(files("bot") / "sample.csv") as path:
        reply = await _import(call, path, "sample", is_sample=True)
    reply.blocks[1] = (
        'It has real LC numbers in QA76, QA76.73.J38, HF5386, TX715, E185.97.K5, PS3563 and PZ7. Try /fit QA76 "Qijun"'
    )
    return reply


COMMANDS = (
    Command(
        "snapshot import",
        "Load your system's export as the shelflist",
        import_file,
        (FILE.needed, NAME, APPEND, *READ_OPTIONS),
        Needs.MANAGE_RIGHT,
        "/snapshot import export.mrc",
        slow=True,
    ),
    Command(
        "snapshot sample", "Load a small shelflist for teaching", sample, (CONFIRM,), Needs.MANAGE_RIGHT, slow=True
    ),
)
