"""How a screen marks subfields, and what it adds to a record that is no part of it."""

import re
import unicodedata
from typing import NamedTuple

# From the least to the most likely to be ordinary text. Connexion's older font shows its mark as ß.
_SIGNS = (r"[ǂ‡\x1f]", r"\$\$", r"(?<!\|)\|", r"(?<!\$)\$", r"(?<!\S)_", r"(?<!\S)ß(?=\w )")
_ANY_CODE = r"[a-z0-9]"
# In words taken from the book, a digit after the sign is a price, unless it opens a link.
_CODE_OR_LINK = r"[a-z]|6 ?\d{3}-\d\d|8 ?\d+[.\\]\S*[a-z]|[01] ?(?:http|\(\w+\))"
_TRANSCRIBED = re.compile(r"24[5-7]|250|440|490|5\d\d|740")
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff]")


class Marks(NamedTuple):
    """`sign` is a pattern for what stands before a subfield's code."""

    sign: str

    def in_field(self, tag: str) -> str:
        return f"(?:{self.sign})(?={_CODE_OR_LINK if _TRANSCRIBED.fullmatch(tag) else _ANY_CODE})"

    def subfields(self, tag: str, content: str) -> list[tuple[str, str]]:
        """The first $a may go without saying."""
        unmarked, *marked = re.split(self.in_field(tag), content)
        first = [("a", unmarked)] if unmarked.strip() else []
        return first + [(piece[0], piece[1:]) for piece in marked if piece]


def marks_in(text: str) -> Marks:
    """The sign that most speaks for itself. Fixed fields are full of bars, and prices of dollar signs."""
    if re.search(_SIGNS[0], text):
        return Marks(_SIGNS[0] + " ?")
    sign = max(_SIGNS, key=lambda sign: len(re.findall(f"{sign}[a-z]", text)))
    spaced = len(re.findall(rf"{sign}[a-z]\s", text))
    # Where codes have a space after them, a sign inside a word is part of the word.
    if spaced > len(re.findall(rf"{sign}[a-z]\S", text)):
        return Marks(rf"{sign}(?=\w(?:\s|$))")
    return Marks(sign)


def without_furniture(text: str) -> str:
    """The text less what one screen or another puts around tags and codes."""
    text = _INVISIBLE.sub("", unicodedata.normalize("NFC", text))
    text = re.sub(r"[^\S\n\t]", " ", "\n".join(text.splitlines())).strip().strip("`").strip()
    # A long run of blanks says nothing that a fixed field's width does not, and would slow the patterns.
    text = re.sub(r"\s{41,}", lambda run: "\n" if "\n" in run[0] else " ", text)
    text = re.sub(r"(?<!\S)\.(\d{3})\.(?=\s)", r"=\1", text)  # Symphony
    if " L $$" in text:  # Aleph
        text = re.sub(r"(?<!\S)(?:\d{9} )?(\d{3}|LDR|[A-Z]{3})([\d ]{0,2}) +L ", r"=\1 \2 ", text)
    if re.search(r"(?<!\S)t\s+245\s+[01]", text):  # Sierra's field groups
        text = re.sub(r"(?<!\S)[a-z][ \t]+(\d{3})(?=\s)", r"=\1", text)
    if re.search(r"(?<!\S)a\| ", text):  # Blacklight puts the bar after the code.
        text = re.sub(r"(?<!\S)([a-z0-9])\| ", r"ǂ\1 ", text)
    return text
