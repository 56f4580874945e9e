"""Find the entries that a new one goes between, on a shelf that is not wholly in order."""

import math
import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, groupby
from operator import attrgetter
from string import digits

from cutter_engine.headings.filing import Kind
from cutter_engine.headings.letters import fold
from cutter_engine.placing.alphabet import initial_of
from cutter_engine.placing.built_on import title_studied, work_studied
from cutter_engine.placing.slot_order import Arrangement, Basis
from cutter_engine.placing.spans import decimal
from cutter_engine.placing.table_bounds import CRITICISM_STARTS
from cutter_engine.shelves.older_rules import MC_AS_MAC, older_keys
from cutter_engine.shelves.shelf import ShelfEntry, Slot
from cutter_engine.shelves.works import Work, name_of, work_of

_PLAINLY_BELOW = 0.05
# A cutter this far from where its heading belongs is half as likely to be a sound guide.
DOUBT = 0.2
# Today's rules explain an entry unless the old ones explain the shelf better.
OLDER_WEIGHT = 0.9
# A reading by some other title, or by a person named in the title, is a weaker guide than the heading.
TITLE_WEIGHT = 0.5
# Past this distance an entry is believed only if a neighbour bears it out.
WILD = 0.3
# Criticism of one work files after it (G 340 sec. 3).
_AFTER_ITS_WORK = "~"
_CUTTER = attrgetter("cutter")
_MANY_CUTTERS, _AT_EACH_END = 20, 2


@dataclass(frozen=True, slots=True)
class Filed:
    """One reading of a shelf entry: it files by `key`, and holds `cutter`."""

    cutter: str
    key: str
    entry: ShelfEntry
    work: Work
    position: float
    # How far the cutter lies above the position that its heading would give.
    offset: float
    weight: float
    older_rule: str = ""

    def weighing(self, weight: float) -> "Filed":
        return Filed(self.cutter, self.key, self.entry, self.work, self.position, self.offset, weight, self.older_rule)


def readings(slot: Slot, arrangement: Arrangement, stem: str = "") -> list[Filed]:
    """The entries under a stem whose headings can explain their cutters."""
    found = _under_stem(slot, arrangement, stem).copy()
    if arrangement.basis is not Basis.MAIN_ENTRY:
        return found
    # A misfiled author is one mistake, however many works it holds.
    works = Counter([filed.work.name.identity for filed in found if filed.work.name])
    for place, filed in enumerate(found):
        if filed.work.name and (count := works[filed.work.name.identity]) > 1:
            found[place] = filed.weighing(filed.weight / math.sqrt(count))
    return found


def _under_stem(slot: Slot, arrangement: Arrangement, stem: str) -> list[Filed]:
    """Kept for each first digit, so that a new cutter sends us back to few of its letter's entries."""

    def read() -> list[Filed]:
        if len(stem) == 1 and len(slot.starting(stem)) > _MANY_CUTTERS:
            by_digit = (_under_stem(slot, arrangement, stem + digit) for digit in digits)
            return [*_at_cutter(slot, arrangement, stem), *chain.from_iterable(by_digit)]
        return [filed for cutter in slot.starting(stem) for filed in _at_cutter(slot, arrangement, cutter)]

    return slot.once(stem, ("under", arrangement), read)


def _at_cutter(slot: Slot, arrangement: Arrangement, cutter: str) -> list[Filed]:
    def read() -> list[Filed]:
        entries = slot.cutters[cutter]
        # Many books at one cutter are a body's, a set's or a subject's, and a few of them say all that the rest would.
        entries = entries if len(entries) <= 2 * _AT_EACH_END else entries[:_AT_EACH_END] + entries[-_AT_EACH_END:]
        held = [filed for entry in entries for filed in read_entry(slot, arrangement, cutter, entry)]
        if not held and slot.further_cutter(entries[0]):
            held = [filed for entry in entries if (filed := subject_reading(arrangement, cutter, entry))][:1]
        # Copies, volumes and editions of one work count as one neighbour.
        by_key: dict[str, Filed] = {}
        for filed in held:
            by_key.setdefault(filed.key, filed)
        return list(by_key.values())

    is_open = cutter in slot.cutters and (arrangement.span is None or cutter in arrangement.span)
    return slot.once(cutter, ("at", arrangement), read) if is_open else []


def _keys(arrangement: Arrangement, cutter: str, entry: ShelfEntry, work: Work) -> list[tuple[str | None, float, str]]:
    """What an entry may have been filed by, each with its weight and the older rule that gives it."""
    keys = [(arrangement.key(work), 1.0, "")]
    if arrangement.basis is Basis.TITLE and work_studied(cutter) and (studied := title_studied(entry)):
        keys = [(studied.key + _AFTER_ITS_WORK, 1.0, "")]
    if arrangement.basis is not Basis.TITLE:
        keys += [(arrangement.key(work, older.key), OLDER_WEIGHT, older.rule) for older in older_keys(work)]
    if arrangement.basis is Basis.TITLE or (arrangement.basis is Basis.MAIN_ENTRY and not work.name):
        keys += [(title.key, TITLE_WEIGHT, "") for title in work.titles if title is not work.title]
    elif arrangement.basis is Basis.MAIN_ENTRY and not arrangement.span and initial_of(work.key) != cutter[0]:
        keys += [(title.key, TITLE_WEIGHT, "") for title in work.titles if not title.is_collective]
    return keys


def read_entry(slot: Slot, arrangement: Arrangement, cutter: str, entry: ShelfEntry) -> Iterator[Filed]:
    """Each way in which an entry's heading could have led to its cutter."""
    if not entry.heading:
        return
    further = slot.further_cutter(entry)
    by_author = arrangement.basis is Basis.AUTHOR
    work = work_of(entry, "" if arrangement.initial else cutter[0])
    # A book about an author, or one whose heading explains the next cutter, is not filed here by its heading.
    about_the_author = further >= CRITICISM_STARTS
    explains_next = further.startswith(initial_of(work.key))
    if about_the_author if by_author else explains_next:
        return
    best = 1.0
    for key, weight, rule in _keys(arrangement, cutter, entry, work):
        if key is None or key[0] > "z" or (rule and entry.claimed_by):
            continue
        room = arrangement.room(key)
        if cutter.startswith(room.stem):
            offset = decimal(cutter[len(room.stem) :]) - room.position
            # A later reading never outweighs an earlier one, so a shelf that is in today's order is read that way.
            best = min(best, 1 / (1 + (offset / DOUBT) ** 2))
            # Mc below every number that the table gives it is evidence by itself.
            as_mac = rule == MC_AS_MAC and offset < -_PLAINLY_BELOW
            yield Filed(cutter, key, entry, work, room.position, offset, (2.0 if as_mac else weight) * best, rule)


def subject_reading(arrangement: Arrangement, cutter: str, entry: ShelfEntry) -> Filed | None:
    """A cutter that the heading cannot explain is often that of a person named in the title."""
    found = []
    for name in re.findall(r"\w[\w'’]{2,}", entry.title):
        if name[0].isupper() and fold(name).startswith(arrangement.initial + cutter[0].lower()):
            work = Work(name_of(re.sub("['’]s$", "", name), Kind.PERSON), None)
            if key := arrangement.key(work):
                room = arrangement.room(key)
                offset = decimal(cutter[len(room.stem) :]) - room.position
                if room.by_table and abs(offset) < DOUBT:
                    found.append(Filed(cutter, key, entry, work, room.position, offset, TITLE_WEIGHT))
    return min(found, key=lambda filed: abs(filed.offset), default=None)


def _entry_by_entry(filed: list[Filed]) -> list[Filed]:
    """An entry's readings are taken together, the highest key first, so that no run can hold two of them."""
    ordered = []
    for _, at_cutter in groupby(sorted(filed, key=_CUTTER), key=_CUTTER):
        found = list(at_cutter)
        ordered += found if len(found) == 1 else _at_one_cutter(found)
    return ordered


def _at_one_cutter(filed: list[Filed]) -> list[Filed]:
    by_entry: dict[int, list[Filed]] = {}
    for item in sorted(filed, key=attrgetter("weight"), reverse=True):
        by_entry.setdefault(id(item.entry), []).append(item)
    groups = sorted(by_entry.values(), key=lambda group: group[0].key)
    return [item for group in groups for item in sorted(group, key=attrgetter("key"), reverse=True)]


def in_order(filed: list[Filed]) -> list[Filed]:
    """The heaviest run of readings in which cutters and headings rise together."""
    filed = _entry_by_entry(filed)
    keys: list[str] = []  # The best run that ends at or below each key; totals rise with keys.
    runs: list[tuple[float, int]] = []
    previous: list[int] = []
    for index, item in enumerate(filed):
        if keys and item.key > keys[-1] and item.weight > 0:  # The usual case: it extends the best run.
            total, last = runs[-1]
            previous.append(last)
            keys.append(item.key)
            runs.append((total + item.weight, index))
            continue
        place = bisect_right(keys, item.key)
        total, last = runs[place - 1] if place else (0.0, -1)
        previous.append(last)
        total += item.weight
        if place and runs[place - 1][0] >= total:
            continue
        end = place
        while end < len(runs) and runs[end][0] <= total:
            end += 1
        start = bisect_left(keys, item.key)
        keys[start:end], runs[start:end] = [item.key], [(total, index)]
    run, index = [], runs[-1][1] if runs else -1
    while index >= 0:
        run.append(filed[index])
        index = previous[index]
    return run[::-1]


def trusted(filed: list[Filed]) -> list[Filed]:
    """The run in order, less any entry far from where its heading belongs that no neighbour bears out."""
    run = in_order(filed)

    def is_borne_out(index: int, item: Filed) -> bool:
        near = (other for other in run[max(index - 1, 0) : index + 2] if other.cutter != item.cutter)
        return bool(item.entry.claimed_by) or any(abs(other.offset - item.offset) < WILD for other in near)

    return [item for index, item in enumerate(run) if abs(item.offset) < WILD or is_borne_out(index, item)]
