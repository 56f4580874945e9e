"""Things grouped by cutter and kept letter by letter, so that a copy with one more shares all the other letters."""

from bisect import bisect_left
from collections.abc import ItemsView, Iterator, Mapping, ValuesView
from itertools import chain
from typing import Any, Generic, TypeVar

T = TypeVar("T")
_NONE: dict[str, Any] = {}


class ByCutter(Mapping[str, T], Generic[T]):
    """It never changes, and goes through its cutters in the order that they were given."""

    def __init__(self, held: Mapping[str, T] = _NONE) -> None:
        self._letters: dict[str, dict[str, T]] = {}
        self._sorted: dict[str, list[str]] = {}
        for cutter, value in held.items():
            self._letters.setdefault(cutter[:1], {})[cutter] = value

    def __getitem__(self, cutter: str) -> T:
        return self._letters[cutter[:1]][cutter]

    def __contains__(self, cutter: Any) -> bool:  # noqa: ANN401
        return cutter in self._letters.get(cutter[:1], _NONE)

    def __iter__(self) -> Iterator[str]:
        return chain.from_iterable(self._letters.values())

    def __len__(self) -> int:
        return sum(map(len, self._letters.values()))

    def items(self) -> ItemsView[str, T]:
        return self._joined().items()

    def values(self) -> ValuesView[T]:
        return self._joined().values()

    def _joined(self) -> dict[str, T]:
        joined: dict[str, T] = {}
        for held in self._letters.values():
            joined |= held
        return joined

    @property
    def letters(self) -> list[str]:
        return list(self._letters)

    def starting(self, stem: str) -> list[str]:
        """The cutters that start with a stem, in order."""
        if not stem:
            return sorted(self)
        letter = stem[0]
        if letter not in self._sorted:
            self._sorted[letter] = sorted(self._letters.get(letter, ()))
        cutters = self._sorted[letter]
        return cutters[bisect_left(cutters, stem) : bisect_left(cutters, stem + "~")]

    def plus(self, cutter: str, value: T) -> "ByCutter[T]":
        """With a cutter in its place in the order."""
        letter, grown = cutter[:1], ByCutter[T]()
        held = self._letters.get(letter, _NONE) | {cutter: value}
        grown._sorted = self._sorted | {letter: sorted(held)}
        letters = self._letters | {letter: {each: held[each] for each in grown._sorted[letter]}}
        grown._letters = dict(sorted(letters.items()))
        return grown
