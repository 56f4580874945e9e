"""What the readers of shelflist files are given, and what they yield."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Final, NamedTuple, Self

from cutter_engine.headings.letters import fold
from cutter_engine.shelves.call_number import CUTTER_MARK
from storage.limits import LONGEST_FIELD, MOST_BOOKS

# The fields of a `ShelfEntry`, in its order. A plain tuple, because an import makes millions.
Line = tuple[str, str, str, str, str, int | None, str, str, str, str, str]
KEY: Final = 8

# The list that reading leaves in its scratch folder.
SKIPPED = "skipped.csv"
CART = "cart.json"

NO_NUMBER, NOT_LC, ABOVE_HEADER = "no call number", "not an LC call number", "above the header"
DELETED, OTHER_SCHEME, NO_CUTTER = "deleted record", "marked as another scheme", "no cutter"
TOO_LONG = f"a field longer than {LONGEST_FIELD:,} characters"

# A shelf key begins with the class letters, padded with spaces that must not be taken for the start of a mark.
_AFTER_LETTERS = 3
_NO_YEAR = re.compile(
    r"""\W* (?:
        n\W*d | s\W*[adf] | o\W*j                     # no date, sine anno, sans date, sin fecha, ohne Jahr
      | [ux0]+ | 9999 | 0000-00-00
      | unknown | undated | (?:no|sin|sans|ohne)\ \w+ | \D*not\ identified
    )? \W*""",
    re.IGNORECASE | re.VERBOSE,
)
_NOT_A_WORD = re.compile(r"[\W_]+")
_MANGLED = re.compile("[\u00c2-\u00ef][\u0080-\u00bf\u0152-\u0192\u02c6\u02dc\u2013-\u2122]")
_CONTROL = re.compile(r"\x1b\[[\d;]*m|[\x00-\x1f\x7f-\x9f\ufeff\u200b\ud800-\udfff]")


class Skipped(NamedTuple):
    """A row or record that gave no entry."""

    where: str
    reason: str
    text: str


class CartLine(NamedTuple):
    """What a cart says of a book beyond its line: the whole MARC record, or that its number is only a class."""

    is_class: bool = False
    leader: str = ""
    # Each field's tag and content, in the record's order.
    fields: Sequence[Sequence[str]] = ()
    # A binary record's own bytes, each as the character of that number.
    raw: str = ""
    volume: str = ""


@dataclass(frozen=True, slots=True)
class ReadOptions:
    """What the user says about a file. Columns are named by header, letter or number."""

    columns: dict[str, str] = field(default_factory=dict)
    marc_field: str = ""
    encoding: str = ""
    # A cart of new books has class numbers, perhaps none at all, and every row of it must come back.
    cart: bool = False


@dataclass(slots=True)
class Notes:
    """What a reader found out, for the reply."""

    read_as: list[str] = field(default_factory=list)
    sources: Counter[str] = field(default_factory=Counter)
    warnings: list[str] = field(default_factory=list)
    cart: list[CartLine] = field(default_factory=list)
    # Copies that gave no entry of their own, since another copy of the book has their number.
    merged: int = 0

    def add_to_cart(self, line: CartLine) -> None:
        if len(self.cart) <= MOST_BOOKS:  # A longer cart is refused, and must not fill memory first.
            self.cart.append(line)


def tidy(text: str) -> str:
    """One line of composed text, so that every format gives the same characters."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", _unmangled(text) if _MANGLED.search(text) else text)
    if text.isprintable() and "  " not in text:
        return text.strip()
    return " ".join(_CONTROL.sub(lambda found: " " if found[0].isspace() else "", text).split())


def composed(text: str) -> str:
    """With its accents composed; empty if it may need more mending than that."""
    return "" if _MANGLED.search(text) else unicodedata.normalize("NFC", text)


def _unmangled(text: str) -> str:
    """Undo UTF-8 that was read as Latin-1 and saved again, perhaps twice: "JosÃ©" is "José"."""
    while True:
        try:
            raw = b"".join(letter.encode("latin-1" if letter <= "\xff" else "cp1252") for letter in text)
            mended = raw.decode("utf-8")
        except UnicodeError:
            return text
        if mended == text:
            return text
        text = mended


def known_year(text: str) -> str:
    """The date as it was written, or nothing for the ways of saying that there is none: "?", "n.d.", "uuuu"."""
    return "" if len(text) < 60 and _NO_YEAR.fullmatch(text) else text


def has_cutter(key: str) -> bool:
    return CUTTER_MARK in key[_AFTER_LETTERS:]


def folded_words(author: str, title: str, uniform_title: str) -> str | None:
    """An entry's words as they are searched; None for plain ASCII, which SQLite folds by itself."""
    if author.isascii() and title.isascii() and uniform_title.isascii():
        return None
    folded = fold(f"{author} {title} {uniform_title}")
    return folded if folded.isascii() else _NOT_A_WORD.sub(" ", folded)


class GuessedEncoding(str):
    """A reader's warning. Its `fact` is for a program that has no option for the encoding."""

    fact: str

    def __new__(cls, encoding: str, example: str = "") -> Self:
        fact = f"I guessed the encoding: {encoding}" + (f', which reads "{example}".' if example else ".")
        warning = super().__new__(cls, f"{fact} If that is wrong, add encoding.")
        warning.fact = fact
        return warning
