"""Fit one cutter into a slot (G 63 sec. 1 and 2): the table's answer if it works, or else the best free number."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple, Self

from cutter_engine.doubts import Doubt, DoubtKind
from cutter_engine.errors import CutterError
from cutter_engine.headings.filing import END_OF_HEADING, Kind
from cutter_engine.placing.alphabet import initial_of
from cutter_engine.placing.built_on import work_studied
from cutter_engine.placing.digits import choose_digits
from cutter_engine.placing.forecast import later_entries
from cutter_engine.placing.gaps import Gap
from cutter_engine.placing.neighbours import WILD, Filed, readings, trusted
from cutter_engine.placing.opening import opening
from cutter_engine.placing.slot_order import Arrangement, Basis
from cutter_engine.placing.spans import Room
from cutter_engine.shelves.older_rules import older_key
from cutter_engine.shelves.shelf import ShelfEntry, Slot
from cutter_engine.shelves.works import Work, work_of
from cutter_engine.table import Step

_USUAL_DIGITS = 2
_ENOUGH_BOOKS = 6


@dataclass(slots=True)
class Placement:
    """A cutter and its reasons. Any free cutter between `low` and `high` would file as well."""

    cutter: str
    steps: list[Step]
    warnings: list[Doubt] = field(default_factory=list)
    low: str = ""
    high: str = ""
    before: ShelfEntry | None = None
    after: ShelfEntry | None = None
    passed_over: list[ShelfEntry] = field(default_factory=list)
    # The table's own answer, where the table applies.
    table: str = ""
    # A sheet has other works share this cutter: a body's, or a table's line.
    is_shared: bool = False

    def saying(self, reason: str) -> Self:
        return replace(self, steps=[*self.steps, Step("", reason)])

    def doubting(self, *doubts: Doubt) -> Self:
        return replace(self, warnings=[*self.warnings, *doubts])

    def with_digits(self, digits: str, reason: str) -> Self:
        """Added digits are a sheet's own, so no other cutter would do as well."""
        steps = [*self.steps, Step(digits, reason)]
        return replace(self, cutter=self.cutter + digits, steps=steps, low="", high="", table="")


def place(
    slot: Slot, arrangement: Arrangement, work: Work, digits: int = 2, at_lc: frozenset[str] = frozenset()
) -> Placement:
    """A free cutter for a work that has none in this slot. The cutters in `at_lc` are not on the team's shelf."""
    arrangement = with_documents(slot, arrangement)
    (key, filed, run), older_rule = _filing(slot, arrangement, work)
    room = arrangement.room(key)
    index = bisect_right(run, key, key=lambda item: item.key)
    before, after = run[index - 1] if index else None, run[index] if index < len(run) else None
    before, after = _clear_of_strays(key, filed, run, before, after)
    low, high = _bounds(room, arrangement, before, after)
    gap = Gap(slot, arrangement, room, low, high, at_lc)

    wanted, steps = opening(arrangement.key(work) or key, key, older_rule, arrangement, digits)
    first = wanted[len(room.stem) :]
    chosen, warnings = first, []
    if fault := gap.fault(first, before, after):
        share, later = later_entries(key, room, run, index)
        shortest = min(len(first), _USUAL_DIGITS) if digits <= _USUAL_DIGITS else len(first)
        choose = partial(choose_digits, low, high, share=share, later=later, shortest=shortest)
        found = None if gap.is_all_kept(high) else choose(allowed=gap.is_clear)
        if found is None and (found := choose(allowed=gap.is_free)):
            warnings.append(Doubt(DoubtKind.NEIGHBOURS, gap.crowding(found)))
        if found is None:
            found = gap.nearest_free(shortest)
            warnings.append(Doubt(DoubtKind.NEIGHBOURS, gap.no_room(found, before, after)))
            steps.append(Step("", f"{fault} {room.stem}{found} is the nearest free number."))
        else:
            steps.append(Step("", f"{fault} {room.stem}{found} {_what_it_does(room.stem, found, before, after)}"))
        chosen = found
    elif before or after:
        steps.append(Step("", f"{room.stem}{first} is free and files in order, so it stands (G 63 sec. 2)."))

    cutter = room.stem + chosen
    if before and before.key == key:
        # Among equals either side will do, so the gap that a cataloger may choose from is wider.
        equal = bisect_left(run, key, key=lambda item: item.key)
        low = _bounds(room, arrangement, run[equal - 1] if equal else None, after)[0]
    return Placement(
        cutter,
        steps,
        warnings,
        room.stem + low,
        room.stem + (high or ":"),
        before.entry if before else None,
        after.entry if after else None,
        _passed_over(slot, arrangement, room.stem, key, cutter, filed, run),
        room.stem + first if room.by_table else "",
    )


def with_documents(slot: Slot, arrangement: Arrangement) -> Arrangement:
    """Note a documents number: an A cutter held by a government body whose name does not explain it."""
    if arrangement != Arrangement():
        return arrangement
    documents = slot.once("A", "documents number", lambda: _documents_number(slot))
    return replace(arrangement, documents=documents) if documents else arrangement


def _documents_number(slot: Slot) -> str:
    for cutter in reversed(slot.starting("A")):
        for entry in slot.cutters[cutter][:_ENOUGH_BOOKS] if "A2" <= cutter < "A9" else ():
            work = work_of(entry)
            governmental = work.name is not None and work.name.kind in (Kind.PLACE, Kind.BODY)
            initials = map(initial_of, (work.key, *(title.key for title in work.titles)))
            if governmental and not slot.further_cutter(entry) and "A" not in initials:
                return cutter
    return ""


class _Filing(NamedTuple):
    """A key to file by, all readings of the shelf under its stem, and those to trust."""

    key: str
    filed: list[Filed]
    run: list[Filed]


def _filing(slot: Slot, arrangement: Arrangement, work: Work) -> tuple[_Filing, str]:
    """Today's filing, unless more of the neighbours follow an old rule for such a heading. That is then named."""
    key = arrangement.key(work)
    if key is None:
        raise CutterError("This class is arranged by title. Add the title.")
    today = _read_shelf(slot, arrangement, work, key)
    older = older_key(work) if arrangement.basis is not Basis.TITLE else None
    old_key = arrangement.key(work, older.key) if older else None
    if not (older and old_key):
        return today, ""
    old = _read_shelf(slot, arrangement, work, old_key)
    old_ones = sum(item.older_rule == older.rule for item in old.run)
    could_be_old = (older_key(item.work) for item in today.run if not item.older_rule)
    new_ones = sum(theirs is not None and theirs.rule == older.rule for theirs in could_be_old)
    return (old, older.rule) if old_ones > new_ones else (today, "")


def _read_shelf(slot: Slot, arrangement: Arrangement, work: Work, key: str) -> _Filing:
    stem = arrangement.room(key).stem
    filed, run = slot.once(stem, ("run", arrangement), lambda: _weighed(slot, arrangement, stem))
    if work.name and work.name.kind is Kind.PERSON and arrangement.basis is Basis.MAIN_ENTRY:
        # One person's works stay together, however fully each heading gives the dates.
        name_key, opening = key.partition(END_OF_HEADING)[0], key[:3]
        together: dict[int, Filed] = {}
        for place, item in enumerate(filed):
            if item.key.startswith(opening) and END_OF_HEADING in item.key and item.work.is_by(work.name):
                own_key = name_key + END_OF_HEADING + item.work.title_key
                if own_key != item.key:
                    together[place] = replace(item, key=own_key)
        if together:
            filed = [together.get(place, item) for place, item in enumerate(filed)]
            run = trusted(filed)
    return _Filing(key, filed, run)


def _weighed(slot: Slot, arrangement: Arrangement, stem: str) -> tuple[list[Filed], list[Filed]]:
    filed = readings(slot, arrangement, stem)
    if arrangement.span:  # Otherwise every stem is a bare letter, and a reading's is that of its cutter.
        filed = [item for item in filed if arrangement.room(item.key).stem == stem]
    return filed, trusted(filed)


def _clear_of_strays(
    key: str, filed: list[Filed], run: list[Filed], before: Filed | None, after: Filed | None
) -> tuple[Filed | None, Filed | None]:
    """Where neighbours are out of order only among themselves, a number can still file rightly with them all."""
    in_run = {id(item.entry) for item in run}
    strays = (item for item in filed if id(item.entry) not in in_run and not item.older_rule)
    for stray in sorted(strays, key=lambda item: -item.weight):
        inside = (before is None or before.cutter < stray.cutter) and (after is None or stray.cutter < after.cutter)
        if inside and abs(stray.offset) < WILD and stray.key != key:
            before, after = (stray, after) if stray.key < key else (before, stray)
    return before, after


def _bounds(room: Room, arrangement: Arrangement, before: Filed | None, after: Filed | None) -> tuple[str, str]:
    """The digits that the cutter must lie between. The table's limits give way to neighbours; a span's do not."""
    low = before.cutter[len(room.stem) :] if before else ""
    high = after.cutter[len(room.stem) :] or "0" if after else ""
    floor, ceiling = room.floor, room.ceiling
    if room.by_table or not arrangement.span:
        if high and high <= floor:
            floor = "1" if high > "1" else ""
        if ceiling and low >= ceiling:
            ceiling = ""
    return max(low, floor), min(high, ceiling) if high and ceiling else high or ceiling


def _what_it_does(stem: str, digits: str, before: Filed | None, after: Filed | None) -> str:
    if before and after:
        return f"lies between {before.cutter} and {after.cutter}, with room on both sides."
    if before or after:
        return f"files {'after ' + before.cutter if before else 'before ' + after.cutter if after else ''}, with room."
    return "is free and close to it."


def _passed_over(
    slot: Slot, arrangement: Arrangement, stem: str, key: str, cutter: str, filed: list[Filed], run: list[Filed]
) -> list[ShelfEntry]:
    """Entries that the cutter ignores: those on its wrong side, and those beside it that give no guidance."""
    sound = {item.cutter for item in run}
    in_run = {id(item.entry) for item in run}
    wrong_side = {
        item.cutter: item.entry
        for item in filed
        if id(item.entry) not in in_run and item.key != key and (item.key < key) != (item.cutter < cutter)
    }
    span = arrangement.span
    held = [other for other in slot.starting(stem) if span is None or other in span]
    place = bisect_left(held, cutter)
    for side in (reversed(held[:place]), held[place:]):
        for other in side:
            if other in sound:
                break
            wrong_side.setdefault(other, slot.cutters[other][0])
    if arrangement.basis is Basis.TITLE:  # Criticism of a work that is here stands where it should (G 340 sec. 3).
        wrong_side = {other: entry for other, entry in wrong_side.items() if work_studied(other, sound) not in sound}
    nearest = sorted(wrong_side, key=lambda other: abs(bisect_left(held, other) - place + 0.5))
    return [wrong_side[other] for other in nearest]
