"""The volumes and copies that follow a book number, in the form in which they file."""

import re

from cutter_engine.headings.filing import roman_value

_PIECE = re.compile(r"\d{1,3}(?:,\d{3})+(?!\d)|\d+|[a-z]+", re.ASCII)
_COPY = re.compile(r"[ ,]*\b(?:c|cop|copy)\.? ?(\d{1,4})$", re.IGNORECASE)
_CAPTIONS = frozenset(
    [
        "v",
        "vol",
        "vols",
        "volume",
        "no",
        "nos",
        "nr",
        "n",
        "num",
        "pt",
        "pts",
        "part",
        "t",
        "tom",
        "tome",
        "tomo",
        "bd",
        "band",
        "heft",
        "teil",
        "ser",
        "series",
        "fasc",
        "bk",
        "book",
        "sect",
        "suppl",
        "jahrg",
        "kn",
        "vyp",
        "ch",
        "d",
        "deel",
    ]
)
# Alone, these nearly always count parts A, B, C and so on.
_LETTERED_PARTS = ("c", "d", "m")


def volume_pieces(tail: str) -> list[str]:
    """Words and plain numbers, so that volumes file by value however they are written.

    >>> volume_pieces("vol. IX, no. 1,000")
    ['v', '9', 'no', '1000']
    """
    pieces: list[str] = []
    numeral_is_due = False
    text = tail.lower()
    for found in _PIECE.finditer(text):
        piece = found[0].replace(",", "")
        value = None if piece in _LETTERED_PARTS else roman_value(piece.upper())
        uncaptioned = not pieces and len(piece) > 1 and not piece.strip("ivx")
        if value and (numeral_is_due or uncaptioned):
            pieces.append(str(value))
            numeral_is_due = text.startswith(("-", "/"), found.end())
        else:
            pieces.append("v" if piece == "vol" else piece)
            numeral_is_due = piece in _CAPTIONS
    return pieces


def without_copy(tail: str) -> str:
    """Volumes are different books; copies are not."""
    return _COPY.sub("", tail)


def copy_number(tail: str) -> int:
    found = _COPY.search(tail)
    return int(found[1]) if found else 1


def volume_text(typed: str) -> str:
    """A bare number is a volume's."""
    typed = " ".join(typed.split())
    typed = re.sub(r"^([vt])(?=\d)", r"\1.", typed, flags=re.IGNORECASE)  # Closed up, it would read as a cutter.
    return f"v.{typed}" if re.fullmatch(r"\d[\d-]*|[IVXLC]+", typed) else typed
