"""Read a cutter backwards, in plain words: how the headings that would get it begin."""

from functools import cache

from cutter_engine.placing.alphabet import ALPHABET
from cutter_engine.placing.spans import Span, decimal
from cutter_engine.table import AFTER_QU, AFTER_S, EXPANSION, Row, second_row

_MOST_LISTED = 4
_NUMERALS = "a numeral"
# The filing key of a number in the middle of those that titles open with.
_A_NUMBER = "0210"


def stands_for(cutter: str, span: Span | None = None, initial: str = "") -> str:
    """`initial` is what the class number stands for, after which the cutter starts.

    >>> stands_for("L88")
    'by the table, it starts with Lu, Lv, Lw or Lx, and its next letter is t, u or v'
    """
    if span and cutter in span and (squeezed := _squeezed(cutter, span)):
        return squeezed
    letter, digits = cutter[0], cutter[1:]
    start = (initial + letter.lower()).capitalize() if initial != "…" else initial + letter.lower()
    if cutter.startswith("A1") and "2" <= digits[1:2] <= "9" and not initial:
        return f"it starts with {_NUMERALS}"
    if cutter.startswith("Q2"):
        return f"it starts with {start}, with no u after it"
    start += "u" if letter == "Q" else ""
    second = _letters(AFTER_QU if letter == "Q" else second_row(letter.lower() + "a")[0], digits[:1])
    if not second:
        return f"it starts with {start}, but the digits are not from the table"
    reading = f"by the table, it starts with {_one_of([start + letters for letters in second])}"
    third = _letters(EXPANSION, digits[1:2])
    return f"{reading}, and its next letter is {_one_of(third)}" if third else reading


def _letters(row: Row, digit: str) -> list[str]:
    if row is AFTER_S and digit in ("2", "3"):
        return ["a", "b", "c"] if digit == "2" else ["ch", "ci", "d"]
    return [letter for letter in ALPHABET if row.cell_for(letter)[1] == digit]


def _one_of(choices: list[str]) -> str:
    if len(choices) > _MOST_LISTED:
        return f"one of {choices[0]} to {choices[-1]}"
    return " or ".join(filter(None, (", ".join(choices[:-1]), choices[-1])))


def _squeezed(cutter: str, span: Span) -> str:
    """Empty for a cutter in a letter that the span leaves as the table has it."""
    places = [(text, position) for text, stem, position in _openings(span) if stem == cutter[0]]
    if not places:
        return ""
    digits = cutter[1:3]
    low, high = decimal(digits), decimal(digits) + 10 ** -len(digits)
    # No cutter ends in 0 or 1, so a 2 stands for those too.
    low -= (int(digits[-1]) * 10 ** -len(digits)) if digits[1:] and digits[-1] <= "2" else 0
    first = max((place for place, (_, position) in enumerate(places) if position <= low), default=0)
    last = max((place for place, (_, position) in enumerate(places) if position < high), default=0)
    start, end = places[first][0], places[last][0]
    where = f"with {start}" if start == end else f"between {start} and {end}"
    return f"it starts {where} or close to that, since the alphabet is squeezed to fit in {span}"


@cache
def _openings(span: Span) -> list[tuple[str, str, float]]:
    """Each way for a heading to begin that the span moves, in filing order, with its stem and its place after that."""
    keys = {_NUMERALS: _A_NUMBER} | {(one + two).capitalize(): one + two for one in ALPHABET for two in ALPHABET}
    rooms = {text: span.room(key) for text, key in keys.items()}
    return [(text, room.stem, room.position) for text, room in rooms.items() if not room.by_table]
