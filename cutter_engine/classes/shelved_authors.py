"""Whether a slot on the shelf holds one author's works, and whose."""

from collections import Counter
from itertools import islice

from cutter_engine.headings.filing import Kind
from cutter_engine.placing.alphabet import initial_of
from cutter_engine.placing.table_bounds import LIFE_STARTS, SELECTED_WORKS
from cutter_engine.shelves.shelf import Slot
from cutter_engine.shelves.works import Name, work_of

_SAMPLE = 60


def arranged_by_title(slot: Slot) -> bool:
    """Whether the shelf shows one author's works, each cuttered by its title."""
    names, by_name = _cuttered_by_title(slot)
    authors = {name.identity for name in names}
    return len(names) > 2 * by_name and len(authors) <= max(len(names) // 2, 1)


def shelved_author(slot: Slot) -> Name | None:
    """The name that most often has a book here under its title's cutter."""
    names, _ = _cuttered_by_title(slot)
    return Counter(names).most_common(1)[0][0] if names else None


def _cuttered_by_title(slot: Slot) -> tuple[list[Name], int]:
    """The author of each cutter that only a title explains, and how many only a main entry does."""
    names, by_name = [], 0
    for cutter, entries in islice(slot.cutters.items(), _SAMPLE):
        work = work_of(entries[0])
        if SELECTED_WORKS < cutter < LIFE_STARTS and not slot.further_cutter(entries[0]) and (work.name or work.title):
            title_fits = cutter[0] == initial_of(work.title_key)
            if cutter[0] == initial_of(work.key):
                by_name += work.name is None or not title_fits
            elif work.name and work.name.kind is Kind.PERSON and title_fits:
                names.append(work.name)
    return names, by_name
