"""A reply as Discord's markdown, in which nobody's text can become formatting, a link or a mention."""

import re

from bot.reply import Answer, Block, Listing

MESSAGE_LIMIT = 2000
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


def _block(block: Block) -> str:
    if isinstance(block, Answer):
        return f"**`{_code(block.value)}`**  {escaped(block.label)}".rstrip()
    if isinstance(block, Listing):
        return "```\n" + _code("\n".join(block.lines)) + "\n```"
    return escaped(block)


def _joined(blocks: list[Block]) -> str:
    # A code block ends its own line; a further break would show as a gap.
    return "".join(_block(block) + "\n" * (not isinstance(block, Listing)) for block in blocks).rstrip("\n")


def rendered(blocks: list[Block]) -> tuple[str, bool]:
    """The message, and whether it is whole. One that is too long keeps as much of its start as fits."""
    if length(text := _joined(blocks)) <= MESSAGE_LIMIT:
        return text, True
    kept: list[Block] = []
    for block in blocks:
        while block and length(_joined([*kept, block, CONTINUED])) > MESSAGE_LIMIT:
            shorter = _shorter(block)
            if shorter and length(_joined([*kept, shorter, CONTINUED])) <= MESSAGE_LIMIT:
                return _joined([*kept, shorter, CONTINUED]), False
            block = shorter
        if not block:
            break
        kept.append(block)
    return _joined([*kept, CONTINUED]), False


def _shorter(block: Block) -> Block:
    if isinstance(block, Listing):
        return Listing(block.lines[: len(block.lines) * 3 // 4]) if len(block.lines) > 1 else ""
    return block[: len(block) // 2] + "…" if isinstance(block, str) and len(block) > 40 else ""
