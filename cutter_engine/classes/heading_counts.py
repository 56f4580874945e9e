"""A catalog as a table of counts: in this class, books with this heading have this cutter."""

from collections import Counter, defaultdict

from cutter_engine.classes.observing import Described
from cutter_engine.classes.practice import NO_CUTTER


class HeadingCounts:
    def __init__(self) -> None:
        self._counts: defaultdict[str, Counter[str]] = defaultdict(Counter)

    def note(self, book: Described, weight: int) -> None:
        cutters = book.number.cutters
        if book.subject:
            self._counts[book.terms[0].key][cutters[0] if len(cutters) > 1 else NO_CUTTER] += weight

    def stored(self) -> dict[str, dict[str, int]]:
        return {}
