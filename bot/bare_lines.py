"""What is meant by a line that is typed in the terminal with no command."""

import re
from difflib import get_close_matches

from bot.commands import COMMANDS
from cutter_engine import CallNumber, CallNumberError
from cutter_engine.records.pasted import pasted_field
from cutter_engine.shelves.whole_numbers import plainly_whole

_FIRST_WORDS = sorted({name.partition(" ")[0] for name in COMMANDS})
_ALIKE = 0.8
_AN_OPTION = re.compile(r"\s[a-z_]+:")
# What may follow a call number and be no part of a book's entry: v.2, c.3, op. 13, Suppl.
_ONLY_NUMBERING = re.compile(r"(?:(?:[A-Za-z]{1,4}\.? ?)?\d+[a-z]?[ ,-]*|(?i:suppl|index)\.? ?)*")


def as_a_command(line: str) -> str:
    """A call number is explained, a class shown, and a name cuttered. A name after a number is fitted or checked."""
    text = line.strip()
    if not text or text.startswith("/") or _opens_with_a_command(text):
        return line
    if (pasted := pasted_field(text)) and pasted.tag in ("050", "090"):
        return f"/explain {text}"
    try:
        number = CallNumber.parse(_AN_OPTION.split(text)[0].replace('"', ""))
    except CallNumberError:
        return f"/cutter {text}"
    if not re.match(r"[A-Za-z]{1,3} ?\d|\"", text) and not number.cutters:
        return f"/cutter {text}"
    if _ONLY_NUMBERING.fullmatch(number.tail):
        return f"/{'explain' if number.parts else 'class'} {text}"
    return f"/{'check' if plainly_whole(number.with_parts(*number.parts)) else 'fit'} {text}"


def _opens_with_a_command(text: str) -> bool:
    """A near miss with more after it is a command too, and is told which one was likely meant."""
    first, _, rest = text.partition(" ")
    is_near = first.islower() and first.isalpha() and rest and get_close_matches(first, _FIRST_WORDS, cutoff=_ALIKE)
    return first.lower() in _FIRST_WORDS or bool(is_near)
