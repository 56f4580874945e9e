"""Call numbers that have run together on one line, as Discord leaves a pasted list."""

import re
from contextlib import suppress

from cutter_engine.errors import CallNumberError
from cutter_engine.shelves.call_number import CallNumber, is_subclass
from cutter_engine.sizes import MOST_CUTTERS

_OPENING = re.compile(
    r"(?<=\s)[afqx]?(?P<letters>[A-Z]{1,3}) ?[1-9]\d{0,3}(?P<decimal>\.\d+)?(?P<cutter> ?\.?[A-Z]\d)?"
)
# Words before a class are its location, unless they are the kind that ends the number before.
_LOCATION = re.compile(r"(?:(?<=\s)(?!(?i:suppl|index|atlas|maps|tables|text|plates)\b)[^\d\s.]{3,}\.? +){0,3}$")
_LONGEST_LOCATION = 60


def split_list(line: str) -> list[str]:
    """The numbers in a line, each with its location. What could be one number, or is set apart by ;, is left whole.

    >>> split_list("QA76 .B5 1990 Oversize E185 .B2"), split_list("QA9 .B5; E184 A1 .G78 2001 V5 .N2")
    (['QA76 .B5 1990', 'Oversize E185 .B2'], ['QA9 .B5', 'E184 A1 .G78 2001 V5 .N2'])
    """
    if ";" in line:
        return [" ".join(piece.split()) for piece in line.split(";") if piece.strip()]
    return _split_piece(" ".join(line.split()))


def may_be_two(number: CallNumber) -> bool:
    """Only maps have a third cutter (G 55 sec. 2), so the second may be the class of another number."""
    return len(number.cutters) > MOST_CUTTERS and not number.is_map and is_subclass(number.cutters[-2][0])


def _split_piece(piece: str) -> list[str]:
    numbers = []
    start = 0
    for opening in _OPENING.finditer(piece):
        location = _LOCATION.search(piece, max(start, opening.start() - _LONGEST_LOCATION), opening.start())
        end = location.start() if location else opening.start()
        earlier = piece[start:end].strip(" ,")
        if re.search(r"\d", earlier) and _opens_a_number(opening, earlier, located=end < opening.start()):
            numbers.append(earlier)
            start = end
    return [*numbers, piece[start:]] if piece else []


def _opens_a_number(opening: re.Match[str], earlier: str, *, located: bool) -> bool:
    if len(opening["letters"]) > 1:
        return bool(opening["cutter"])
    if not opening["cutter"]:
        return False
    # One letter and digits may as well be a cutter, so the number before must have ended.
    with suppress(CallNumberError):
        number = CallNumber.parse(earlier, local=True)
        closed = bool(number.tail) or (bool(number.cutters) and not number.parts[-1].startswith("."))
        written_as_class = opening["decimal"] and number.cutters
        return bool(closed or located or written_as_class or len(number.cutters) > MOST_CUTTERS)
    return True
