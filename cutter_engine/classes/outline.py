"""The ranges and captions of LC's outline of the classification."""

import math
from dataclasses import dataclass
from functools import lru_cache

from cutter_engine.classes.practice import OUTLINE, member
from cutter_engine.shelves.call_number import CallNumber


@dataclass(frozen=True, slots=True)
class Range:
    start: float
    end: float
    caption: str

    @property
    def last(self) -> float:
        """A span that ends on a whole number takes in its decimals."""
        return self.end + 0.99999 if self.end.is_integer() and self.end > self.start else self.end


@lru_cache(maxsize=256)
def _ranges(letters: str) -> list[Range]:
    rows = (line.split("\t") for line in member(OUTLINE + letters).split("\n") if line)
    return [Range(float(start), float(end), caption) for start, end, caption in rows]


def ranges_of(number: CallNumber) -> list[Range]:
    """The ranges that hold a class number, from the widest to the narrowest."""
    own = float(number.number)
    holding = [found for found in _ranges(number.letters) if found.start <= own <= found.last]
    return sorted(holding, key=lambda found: found.start - found.last)


def caption_of(number: CallNumber) -> str:
    """The last few captions above a class number; empty where the outline has none."""
    captions = dict.fromkeys(found.caption for found in ranges_of(number))
    return " > ".join(list(captions)[-3:])


def subclass_span(number: CallNumber) -> tuple[int, int] | None:
    """The first and last whole number of a subclass; None where the outline gives none."""
    ranges = _ranges(number.letters)
    if not ranges:
        return None
    return math.floor(min(found.start for found in ranges)), math.floor(max(found.end for found in ranges))
