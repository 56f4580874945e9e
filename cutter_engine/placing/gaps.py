"""The digits between two neighbours, and which of them are spoken for."""

from dataclasses import dataclass, field

from cutter_engine.errors import CutterError
from cutter_engine.placing.alphabet import shared_start
from cutter_engine.placing.built_on import built_on
from cutter_engine.placing.digits import choose_digits
from cutter_engine.placing.neighbours import Filed
from cutter_engine.placing.slot_order import Arrangement, Basis
from cutter_engine.placing.spans import Room
from cutter_engine.shelves.shelf import Slot, short
from cutter_engine.shelves.works import work_of


def kept_for(slot: Slot, cutter: str, shortest: int = 2) -> str | None:
    """The work whose translations (1x), selections (2) or criticism (3) need a cutter (G 65)."""
    for length in range(shortest, len(cutter)):
        if cutter[length] not in "0123":
            continue
        holders = slot.cutters.get(cutter[:length])
        if holders and not slot.further_cutter(holders[0]) and not work_of(holders[0]).is_corporate:
            return cutter[:length]
        if not holders and built_on(slot, cutter[:length]):
            return cutter[:length]
    return None


def free_beside(slot: Slot, cutter: str, *, before: bool = False) -> str:
    """A cutter with more digits that nothing holds, just after one that is taken or just before it."""
    letter, own = cutter[0], cutter[1:].rstrip("0")
    held = [other[1:] for other in slot.starting(letter)]
    if before:
        low, high = max([own[:-1] + str(int(own[-1]) - 1), *(other for other in held if other < own)]), own
    else:
        low, high = own, min([own + "9", *(other for other in held if other > own)])
    digits = choose_digits(low, high, share=0.5, later=1, shortest=len(own) + 1, allowed=lambda _: True)
    if digits is None:
        raise CutterError(f"No number is free beside {cutter}.")
    return letter + digits


@dataclass(frozen=True, slots=True)
class Gap:
    """`low` and `high` are the digits that bound it, after the room's stem."""

    slot: Slot
    arrangement: Arrangement
    room: Room
    low: str
    high: str
    at_lc: frozenset[str] = frozenset()
    # The openings that were found to be kept. A search for a clear number meets hundreds under each.
    _kept: set[str] = field(default_factory=set, compare=False)

    def is_free(self, digits: str) -> bool:
        cutter = self.room.stem + digits
        return cutter not in self.slot.cutters and built_on(self.slot, cutter) is None

    def is_clear(self, digits: str) -> bool:
        cutter = self.room.stem + digits
        if cutter.startswith(tuple(self._kept)):
            return False
        if work := self.kept_for(digits):
            self._kept.add(cutter[: len(work) + 1])
        return work is None and self.is_free(digits)

    def kept_for(self, digits: str) -> str | None:
        return (
            None
            if self.arrangement.basis is Basis.AUTHOR
            else kept_for(self.slot, self.room.stem + digits, len(self.room.stem) + 1)
        )

    def is_all_kept(self, high: str) -> bool:
        """Whether every number from `low` up to a bound lies in the digits that one work keeps."""
        if not high:
            return False
        just_above = high.startswith(self.low) and high[len(self.low) :] <= "4"
        return self.kept_for(self.low + "0" if just_above else shared_start(self.low, high)) is not None

    def fault(self, digits: str, before: Filed | None, after: Filed | None) -> str:
        """Why a number will not do; empty if it will."""
        cutter = self.room.stem + digits
        if cutter in self.at_lc and cutter in self.slot.cutters:
            held = self.slot.cutters[cutter][0]
            return f"LC uses {cutter} for {short(held) if held.heading else 'something else'}".rstrip(".") + "."
        if cutter in self.slot.cutters:
            return f"{cutter} is taken."
        if derived := built_on(self.slot, cutter):
            return f"{cutter} is kept for the work that {derived.call_number} is built on."
        if before and cutter < before.cutter:
            return f"{cutter} would file before {self._named(before)}."
        if after and cutter > after.cutter:
            return f"{cutter} would file after {self._named(after)}."
        if digits <= self.low or (self.high and digits >= self.high):
            return f"{cutter} leaves no room at the edge of the span."
        if kept := self.kept_for(digits):
            return f"{cutter} is kept for translations, selections and criticism of {kept} (G 65)."
        return ""

    def _named(self, neighbour: Filed) -> str:
        where = ", at LC" if neighbour.cutter in self.at_lc else ""
        return f"{neighbour.cutter} ({short(neighbour.entry)}{where})"

    def nearest_free(self, shortest: int) -> str:
        """The free number just after the place where the entry belongs."""
        stem = self.room.stem
        later = [cutter[len(stem) :] for cutter in self.slot.cutters if cutter.startswith(stem)]
        high = min((digits for digits in (*later, self.room.ceiling) if digits > self.low), default="")
        for allowed in (self.is_free,) if self.is_all_kept(high) else (self.is_clear, self.is_free):
            if found := choose_digits(
                self.low, high, share=0.01, later=1, shortest=max(shortest, len(self.low) + 1), allowed=allowed
            ):
                return found
        raise CutterError(f"No number is free after {stem}{self.low}.")

    def crowding(self, digits: str) -> str:
        return (
            f"{self.room.stem}{digits} lies in the digits that translations and criticism of "
            f"{self.kept_for(digits)} would need. Nothing else files in order."
        )

    def no_room(self, digits: str, before: Filed | None, after: Filed | None) -> str:
        if before and after and before.cutter == after.cutter:
            cause = f"{short(before.entry)} and {short(after.entry)} share {before.cutter}"
        else:
            cause = f"nothing lies {'before ' + after.cutter if after else 'after ' + self.room.stem + self.low}"
        return f"No number can file rightly: {cause}. {self.room.stem}{digits} is the nearest free one."
