"""The book in a message that somebody chose for Shelflist this: in its text, a small file, or what it forwards."""

import asyncio
import codecs
from contextlib import suppress
from pathlib import Path

import discord

from bot.commands.options import RECORD
from bot.commands.uploads import read_upload
from bot.discord_app.attachments import download
from bot.discord_app.pasting import book_in_message
from bot.reply import RefusalError
from storage.reading import Part
from storage.records import ReadOptions

# The longest record that MARC 21 allows, which as text or XML is longer.
_LARGEST = RECORD.bounds[1]
_END_OF_FIELD, _SUBFIELD = b"\x1e", "\x1f"
_FOR_BATCH = "For several records, use /batch."


def text_and_file(message: discord.Message) -> tuple[str, discord.Attachment | None]:
    """A forwarded message has nothing of its own. Discord turns a long paste into a file, message.txt."""
    parts: list[discord.Message | discord.MessageSnapshot] = [message, *message.message_snapshots]
    files = [file for part in parts for file in part.attachments if not (file.content_type or "").startswith("image/")]
    return "\n".join(part.content for part in parts if part.content), next(iter(files), None)


def has_a_record(text: str) -> bool:
    with suppress(RefusalError):
        return RECORD.name in book_in_message(text)
    return False


async def book_beside(text: str, file: discord.Attachment, folder: Path) -> dict[str, object]:
    """The options of /fit, from the file or else from the words that came with it."""
    try:
        return await _book_in_file(file, folder)
    except RefusalError:
        with suppress(RefusalError):
            return book_in_message(text)
        raise


async def _book_in_file(file: discord.Attachment, folder: Path) -> dict[str, object]:
    if file.size > _LARGEST:
        raise RefusalError(f"That file is too large to be one record. {_FOR_BATCH}")
    path = await download(file, folder)
    data = await asyncio.to_thread(path.read_bytes)
    if _END_OF_FIELD in data:
        return {RECORD.name: await _as_text(path)}
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return book_in_message(data.decode("utf-16", "replace"))
    try:
        return book_in_message(data.decode("utf-8-sig"))
    except UnicodeDecodeError:
        return book_in_message(data.decode("cp1252", "replace"))


async def _as_text(path: Path) -> str:
    """A binary record as MarcEdit shows it, so that it can be edited in the form."""

    async def pass_over(_part: Part) -> None:
        """Only the record itself is wanted."""

    records = (await read_upload(path, path.parent, ReadOptions(cart=True), pass_over)).cart()
    if len(records) != 1:
        raise RefusalError(f"That file has {len(records)} records that I can read, and not one. {_FOR_BATCH}")
    lines = [f"=LDR  {records[0].leader}"]
    for tag, content in records[0].fields:
        marked = content.replace("$", "{dollar}").replace(_SUBFIELD, "$")
        blanks = len(marked) if tag < "010" else marked.find("$")
        lines.append(f"={tag}  " + marked[:blanks].replace(" ", "\\") + marked[blanks:])
    return "\n".join(lines)
