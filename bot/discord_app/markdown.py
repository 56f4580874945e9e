"""A reply as Discord's markdown, in which nobody's text can become formatting, a link or a mention."""

import re
from collections.abc import Mapping

from bot.reply import NOTE, PHONE_LINE, Answer, Block, CommandLine, Headline, Listing, Note, Row, SmallPrint

MESSAGE_LIMIT = 2000
_SHORT_CODE = 18
# The characters of code that fit across a phone in the two largest headings.
_ON_ONE_LINE = (20, 24)
CONTINUED = "The whole reply is in reply.txt."

# discord.py's escape_markdown misses lists, tags and links, so this is our own.
_LIVE = re.compile(r"[\\*_~`|\[\]<@]|:(?=//)|^[#>+-]|(?<=^\d)\.|(?<=^\d\d)\.|(?<=^\d{3})\.|(?<=^\d{4})\.")


def length(text: str) -> int:
    """In UTF-16 units, the stricter way in which Discord may count."""
    return len(text.encode("utf-16-le", "replace")) // 2


def escaped(text: str) -> str:
    return "\n".join(_LIVE.sub(lambda found: "\\" + found[0], line.strip()) for line in text.splitlines())


def _code(text: str) -> str:
    # A backslash does nothing inside code, so a backtick gives way to its look-alike.
    return text.replace("`", "ˋ")


def _row(row: Row) -> str:
    code = f"`{_code(row.code)}`" if row.code.strip() else ""
    text = escaped(" ".join(row.text.split()))
    text = f"**{text}**" if row.marked and text else text
    # Beside a long code, prose that has to wrap reads better on a line of its own.
    is_crowded = len(row.code) > _SHORT_CODE and len(row.code + row.text) > PHONE_LINE
    return (code + ("\n" if is_crowded else " ") + text).strip()


def _fenced(text: str) -> str:
    return f"```\n{_code(text)}\n```"


def _heading(number: str) -> str:
    """The largest size at which a number stays on one line of a phone."""
    return "#" * (1 + sum(len(number) > most for most in _ON_ONE_LINE))


def _mention(name: str, command_ids: Mapping[str, int]) -> str:
    command_id = command_ids.get(name.partition(" ")[0])
    return f"</{name}:{command_id}>" if command_id else f"/{name}"


def _block(block: Block, command_ids: Mapping[str, int]) -> str:
    match block:
        case Answer(large=True):
            text = f"{_heading(block.value)} `{_code(block.value)}`\n{escaped(block.label)}".rstrip()
        case Answer(alone=True):
            text = f"{_fenced(block.value)}\n{escaped(block.label)}".rstrip()
        case Answer():
            text = f"**`{_code(block.value)}`**  {escaped(block.label)}".rstrip()
        case Listing(rows=()):
            text = _fenced("\n".join(block.lines))
        case Listing():
            text = "\n".join(map(_row, block.rows))
        case CommandLine():
            text = "  ".join((*(_mention(name, command_ids) for name in block.names), escaped(block.about))).rstrip()
        case Headline():
            text = f"**{escaped(block)}**"
        case Note():
            text = f"**{NOTE}** {escaped(block.removeprefix(NOTE))}"
        case SmallPrint():
            text = f"-# {escaped(block)}"
        case _:
            text = escaped(block)
    return text


def rendered(blocks: list[Block], command_ids: Mapping[str, int] | None = None) -> tuple[str, bool]:
    """The message, and whether it is whole. One that is too long keeps as much of its start as fits."""

    def joined(*parts: Block) -> str:
        return "\n".join(_block(part, command_ids or {}) for part in parts).rstrip("\n")

    if length(text := joined(*blocks)) <= MESSAGE_LIMIT:
        return text, True
    kept: list[Block] = []
    for block in blocks:
        while block and length(joined(*kept, block, CONTINUED)) > MESSAGE_LIMIT:
            shorter = _shorter(block)
            if shorter and length(joined(*kept, shorter, CONTINUED)) <= MESSAGE_LIMIT:
                return joined(*kept, shorter, CONTINUED), False
            block = shorter
        if not block:
            break
        kept.append(block)
    return joined(*kept, CONTINUED), False


def _shorter(block: Block) -> Block:
    if isinstance(block, Listing):
        lines, rows = block.lines[: len(block.lines) * 3 // 4], block.rows[: len(block.rows) * 3 // 4]
        return Listing(lines, rows) if lines else ""
    return block[: len(block) // 2] + "…" if isinstance(block, str) and len(block) > 40 else ""
