"""How counts of books become clear, mixed or unknown. Every threshold for that is here, with its reason.

Counts are in recent books' worth: one from before today's rules counts for a third.
"""

from collections.abc import Mapping
from enum import Enum, auto
from typing import NamedTuple

# One book proves nothing: it may be a slip, an earlier edition's cutter, or criticism.
SEVERAL_BOOKS = 2
# With this many books under a heading, its cutter is taken for a subdivision that none of them has.
MANY_BOOKS = 10
# A heading is a cutter's if three in four of its books have that. The rest were classed for another of their subjects.
_HEADING_AGREED = 0.75
# Below this no cutter stands out, and the heading runs through the whole class.
_HEADING_LEADS = 0.4
# A cutter gets a person's name only if most of its books agree on that person.
PERSON_AGREED = 0.6
# Among many books, a few will fit any cutter by chance.
TERM_AGREED = 0.2

# A shelf speaks clearly of its class with this many books, if this share of them agree.
ENOUGH_BOOKS, AGREED = 3, 0.8
# The chance that a new book takes a subject's cutter: from CLEAR we ask for the subject, and from MIXED we warn.
CLEAR, LIKELIER, MIXED = 0.72, 0.5, 0.27
# After a first cutter there are fewer books to go by, so less is asked of them.
CLEAR_AFTER_CUTTER = 0.6
# Where neither the shelf nor LC has a book in the class, less than MIXED is worth a warning.
UNSEEN = 0.22
# A national literature has many classes of one author each, too small for LC's sample to show.
UNSEEN_IN_LITERATURE = 0.17
# The classes around count as this much of a book, and start from the share of all classes that are divided.
NEARBY_WEIGHT, DIVIDED_AT_LARGE = 0.4, 0.12
# And this share of all first cutters have a second subject after them.
DIVIDED_AGAIN = 0.02
# An odd kind of number is worth a word from this share of a class on.
MANY = 1 / 3


class Clarity(Enum):
    CLEAR = auto()
    MIXED = auto()
    UNKNOWN = auto()


class Counted(NamedTuple):
    """The commonest cutter among a heading's books, and the next."""

    clarity: Clarity
    cutter: str = ""
    books: int = 0
    runner_up: str | None = None


def judged(counts: Mapping[str, float]) -> Counted:
    """
    >>> judged({"A25": 9, "D3": 1}).clarity, judged({"A25": 1}).clarity
    (<Clarity.CLEAR: 1>, <Clarity.UNKNOWN: 3>)
    """
    ranked = sorted(counts, key=lambda cutter: (-counts[cutter], cutter))
    if not ranked or counts[ranked[0]] < SEVERAL_BOOKS:
        return Counted(Clarity.UNKNOWN)
    share = counts[ranked[0]] / sum(counts.values())
    if share < _HEADING_LEADS:
        return Counted(Clarity.UNKNOWN)
    clarity = Clarity.CLEAR if share >= _HEADING_AGREED else Clarity.MIXED
    return Counted(clarity, ranked[0], round(counts[ranked[0]]), next(iter(ranked[1:]), None))
