"""Tell a name that lacks its comma from a short title, by how LC's catalog uses its words."""

from functools import cache
from typing import NamedTuple

from cutter_engine.headings.filing import words
from cutter_engine.resources import data_lines

NAME_WORDS = "name_words.txt"
ANY_OTHER = "*"
# A name that is missed gets a wrong number, and a title that is doubted only a note. So long odds are enough.
_LEAST_ODDS = -1


class _Odds(NamedTuple):
    """Against the word's being a title's, as powers of two."""

    forename: int
    surname: int


@cache
def _odds() -> dict[str, _Odds]:
    found: dict[str, _Odds] = {}
    for forename, surname, *listed in map(str.split, data_lines(NAME_WORDS)):
        found |= dict.fromkeys(listed, _Odds(int(forename), int(surname)))
    return found


def _name_odds(text: str) -> int:
    known = _odds()
    odds = [known.get(word, known[ANY_OTHER]) for word in words(text).split()]
    if len(odds) <= 1:
        return _LEAST_ODDS
    first, *middle, last = odds
    ends = max(first.forename + last.surname, first.surname + last.forename)
    return ends + sum(max(word) for word in middle)


def may_be_a_name(text: str) -> bool:
    """Whether some words could well be a person's name, with the surname at either end.

    >>> may_be_a_name("delia owens"), may_be_a_name("Modern Physics")
    (True, False)
    """
    return _name_odds(text) >= _LEAST_ODDS
