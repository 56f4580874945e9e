"""A reply as a Discord message.

Plain content is the rule, since notifications and search show it. A book's message is Components V2 for its whole life:
that gives it a colour and buttons under particular lines, and Discord never turns such a message back.
"""

import asyncio
import io
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import discord

from bot.discord_app import markdown
from bot.discord_app.components import Control, view_with
from bot.reply import Answer, Attachment, Block, Button, Headline, Note, Reply, Tone, note
from cutter_engine.doubts import Advised
from storage.writers import zipped

_OVERFLOW = "reply.txt"
_IN_A_ROW = 5
_COLOURS = {
    Tone.SUGGESTED: 0x5865F2,
    Tone.DOUBTED: 0xF0B232,
    Tone.ASKING: 0xB57EDC,
    Tone.CLAIMED: 0x23A55A,
    Tone.RELEASED: 0x80848E,
}


@dataclass(frozen=True, slots=True)
class Message:
    """`overflow` is the text of a reply that was too long to show whole."""

    content: str | None
    view: discord.ui.View | discord.ui.LayoutView | None = None
    attachments: list[Attachment] = field(default_factory=list)
    overflow: str = ""

    def files(self) -> list[discord.File]:
        """Opened afresh, since each try at sending uses them up."""
        files = [discord.File(file.path, description=file.alt_text or None) for file in self.attachments]
        if self.overflow:
            files.append(discord.File(io.BytesIO(self.overflow.encode("utf-8-sig", "replace")), _OVERFLOW))
        return files


def message_of(
    reply: Reply,
    controls: list[tuple[Button, Control]],
    command_ids: Mapping[str, int],
    *,
    laid_out: bool = False,
    asker: str = "",
) -> Message:
    blocks = [*_status_lines(reply, asker), *(_beside(block, controls) for block in reply.blocks)]
    content, whole = markdown.rendered(blocks, command_ids)
    overflow = "" if whole else reply.text
    under_lines = whole and any(_is_under_a_line(button, reply) for button, _ in controls)
    if not (laid_out or under_lines):
        view = view_with([control for _, control in controls]) if controls else None
        return Message(content, view, reply.files, overflow)
    parts = _parts(reply, asker, controls, command_ids) if whole else [discord.ui.TextDisplay(content)]
    names = [file.path.name for file in reply.files] + [_OVERFLOW] * bool(overflow)
    parts += [discord.ui.File(f"attachment://{name}") for name in names]
    if reply.status:
        parts = [discord.ui.Container(*parts, accent_colour=_COLOURS[reply.status.tone])]
    parts += _rows([control for button, control in controls if not (whole and _is_under_a_line(button, reply))])
    layout = discord.ui.LayoutView(timeout=None)
    for part in parts:
        layout.add_item(part)
    layout.stop()
    return Message(None, layout, reply.files, overflow)


def summary(reply: Reply) -> str:
    """A card in a few words, for whoever pressed a button that it no longer has."""
    number = next((block.value for block in reply.blocks if isinstance(block, Answer)), "")
    return ": ".join(filter(None, (reply.status.words if reply.status else "", number)))


def _status_lines(reply: Reply, asker: str) -> list[Block]:
    if reply.status is None:
        return []
    is_open = reply.status.tone not in (Tone.CLAIMED, Tone.RELEASED)
    words = f"{reply.status.words} · for {asker}" if asker and is_open else reply.status.words
    return [Headline(words), *filter(None, [reply.status.book])]


def _beside(block: Block, controls: list[tuple[Button, Control]]) -> Block:
    """Beside a button, nobody is told what to type."""
    if isinstance(block, Note) and any(button.under == block for button, _ in controls):
        return note(block.fact)
    return block.fact if isinstance(block, Advised) and controls else block


def _is_under_a_line(button: Button, reply: Reply) -> bool:
    return bool(button.under) and button.under in reply.blocks


def _parts(
    reply: Reply, asker: str, controls: list[tuple[Button, Control]], command_ids: Mapping[str, int]
) -> list[discord.ui.Item[Any]]:
    """The text, broken wherever a line has buttons of its own."""
    parts: list[discord.ui.Item[Any]] = []
    waiting = _status_lines(reply, asker)
    for end, block in enumerate(reply.blocks, 1):
        waiting.append(_beside(block, controls))
        is_first = block not in reply.blocks[: end - 1]
        own = [control for button, control in controls if is_first and button.under and button.under == block]
        if own or end == len(reply.blocks):
            parts += [discord.ui.TextDisplay(markdown.rendered(waiting, command_ids)[0]), *_rows(own)]
            waiting = []
    return parts


def _rows(controls: list[Control]) -> list[discord.ui.Item[Any]]:
    """A menu takes a row to itself."""
    rows: list[list[Control]] = [[control] for control in controls if isinstance(control, discord.ui.Select)]
    buttons: list[Control] = [control for control in controls if isinstance(control, discord.ui.Button)]
    rows += [buttons[start : start + _IN_A_ROW] for start in range(0, len(buttons), _IN_A_ROW)]
    return [discord.ui.ActionRow(*row) for row in rows]


async def shrink_files(reply: Reply, limit: int, server_id: int | None) -> None:
    """Zip a file that is over the limit, and leave it out if it still is."""
    for file in list(reply.files):
        if file.path.stat().st_size > limit:
            reply.files.remove(file)
            archive = await asyncio.to_thread(zipped, file.path)
            if archive.stat().st_size <= limit:
                reply.files.append(Attachment(archive))
            else:
                reply.blocks.append(
                    f"{file.path.name} is too large for Discord, even zipped. Whoever runs the bot can get it in "
                    f"cutterbot chat --server {server_id}"
                )
