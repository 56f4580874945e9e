"""Find the numbers that are really repeated, or really out of order among their like, with a number to mend each."""

import re
from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import groupby

from cutter_engine.checking.mends import mended
from cutter_engine.classes.author_classes import letters_stood_for
from cutter_engine.classes.deciding import Given, scheme_of
from cutter_engine.classes.scheme import ClassNote, GoesBy
from cutter_engine.headings.filing import Kind
from cutter_engine.placing.alphabet import initial_of
from cutter_engine.placing.neighbours import WILD, Filed, in_order, read_entry
from cutter_engine.placing.placement import with_documents
from cutter_engine.placing.slot_order import Arrangement, Basis
from cutter_engine.placing.table_bounds import CRITICISM_STARTS
from cutter_engine.rules.translations import language_shown, with_originals
from cutter_engine.shelves.call_number import CallNumber
from cutter_engine.shelves.likeness import Likeness, compare_works
from cutter_engine.shelves.shelf import ShelfEntry, Slot, in_class
from cutter_engine.shelves.volumes import without_copy
from cutter_engine.shelves.works import Work, work_of

# This many neighbours are enough to show that an entry is out of order.
_NEAR = 6
# An export may have a question mark for each letter that it could not encode.
_LOST_LETTER, _LETTERS_FILED = re.compile(r"[?\ufffd][^\W\d]"), 8


@dataclass(frozen=True, slots=True)
class Finding:
    """`problem` is "repeated" or "misfiled". `mend` is a free number that files rightly, if there is one."""

    problem: str
    entry: ShelfEntry
    mend: CallNumber | None
    # The entry that keeps a repeated number.
    other: ShelfEntry | None = None
    # The entries that the mend would stand between.
    before: ShelfEntry | None = None
    after: ShelfEntry | None = None


@dataclass(slots=True)
class Survey:
    """`unexplained` have cutters that nothing in their headings accounts for. Most are right, and none gets a mend."""

    findings: list[Finding] = field(default_factory=list)
    unexplained: list[ShelfEntry] = field(default_factory=list)

    def take(self, other: "Survey") -> None:
        self.findings += other.findings
        self.unexplained += other.unexplained


def audit(class_number: CallNumber, shelf: Iterable[ShelfEntry], notes: Iterable[ClassNote] = ()) -> list[Finding]:
    """Audit a class, and the topics and authors inside it. The mends can all be made together."""
    return survey(class_number, shelf, notes).findings


def survey(class_number: CallNumber, shelf: Iterable[ShelfEntry], notes: Iterable[ClassNote] = ()) -> Survey:
    """The audit's findings, and the entries that it cannot judge."""
    found = _survey(class_number, with_originals(in_class(class_number, shelf)), Given(notes=tuple(notes)))
    found.findings.sort(key=lambda finding: finding.entry.key)
    return found


def _survey(prefix: CallNumber, entries: list[ShelfEntry], given: Given) -> Survey:
    found, slot = Survey(), Slot(prefix, entries)
    if len(entries) <= 1:
        return found
    arrangement = _arrangement(slot, entries, given)
    if arrangement:
        found.take(_in_slot(slot, arrangement))
    if not prefix.cutters:
        for held in slot.cutters.values():
            if divided := [entry for entry in held if slot.further_cutter(entry)]:
                found.take(_survey(prefix.plus("." + slot.written(divided[0])), divided, given))
    return found


def _arrangement(slot: Slot, entries: list[ShelfEntry], given: Given) -> Arrangement | None:
    """How the slot's cutters should be ordered; None where they stand for something that headings do not show."""
    scheme = scheme_of(slot.prefix, entries, given)
    if scheme.by is GoesBy.LITERARY_AUTHOR and scheme.authors:
        if not scheme.authors.from_second:
            return Arrangement(Basis.AUTHOR)
        keys = sorted(work_of(held[0]).key for held in slot.cutters.values())
        start = scheme.authors.starts_at or (keys[len(keys) // 2] if keys else "a")
        return Arrangement(Basis.AUTHOR, initial=letters_stood_for(slot.prefix, start))
    if scheme.table:
        return scheme.table.by_title if scheme.table.holds_works else scheme.table.by_main_entry
    # A shelf that has books by main entry in a divided class can still have them in order, or not.
    if scheme.by is GoesBy.MAIN_ENTRY or (scheme.by.is_a_subject and not slot.prefix.parts and scheme.then_main_entry):
        mixed = slot.prefix.parts and scheme.rival_is_likelier
        return None if mixed else with_documents(slot, Arrangement(span=scheme.span))
    return None


def _in_slot(slot: Slot, arrangement: Arrangement) -> Survey:
    found = Survey()
    readings_of = _readings_in(slot, arrangement, found)
    # Every work counts alike, so that the fewest move; its own weight only breaks ties.
    filed = [item for readings in readings_of.values() for item in readings]
    run = in_order(list({(item.cutter, item.key): item.weighing(1 + item.weight / 10**6) for item in filed}.values()))
    sound = {(item.cutter, item.work.key) for item in run}
    faults: dict[ShelfEntry, ShelfEntry | None] = {}
    for entry, readings in readings_of.items():
        first = readings[0]
        if (first.cutter, first.work.key) in sound or _shares_rightly(slot, first):
            continue
        if _is_plainly_out(readings, run, arrangement):
            faults[entry] = None
        else:
            found.unexplained.append(entry)
    _add_repeats(slot, readings_of, faults, found)
    for entry, mend in mended(slot, arrangement, [item for item in run if item.entry not in faults], faults):
        problem = "repeated" if faults[entry] else "misfiled"
        found.findings.append(Finding(problem, entry, mend.number, faults[entry], mend.before, mend.after))
    return found


def _readings_in(slot: Slot, arrangement: Arrangement, found: Survey) -> dict[ShelfEntry, list[Filed]]:
    """Those that no heading explains are added to `found`."""
    readings_of: dict[ShelfEntry, list[Filed]] = {}
    for cutter, held in slot.cutters.items():
        for entry in (entry for entry in held if _is_judged(slot, arrangement, cutter, entry)):
            if readings := list(read_entry(slot, arrangement, cutter, entry)):
                readings_of.setdefault(entry, []).extend(readings)
            elif (entry.author or entry.kind) and arrangement.basis is Basis.MAIN_ENTRY:
                found.unexplained.append(entry)
    return readings_of


def _add_repeats(
    slot: Slot, readings_of: dict[ShelfEntry, list[Filed]], faults: dict[ShelfEntry, ShelfEntry | None], found: Survey
) -> None:
    """To `faults`: each entry that must move, with the one that keeps the number."""
    for entry, keeper in _repeats(slot, readings_of):
        if not _are_strangers(work_of(keeper), work_of(entry), keeper, entry):
            found.unexplained.append(entry)
            continue
        # Of two works with one number, the one that is also out of order moves.
        moved, kept = (keeper, entry) if keeper in faults and entry not in faults else (entry, keeper)
        faults[moved] = kept
        # Its other editions under that cutter go with it (G 145 sec. 1).
        sharing = slot.cutters[readings_of[moved][0].cutter]
        faults |= {other: kept for other in sharing if other in readings_of and _is_an_edition(moved, other)}


def _is_judged(slot: Slot, arrangement: Arrangement, cutter: str, entry: ShelfEntry) -> bool:
    """Whether an entry's heading ought to explain its cutter. A set's or series' does not, nor a table's number."""
    further = slot.further_cutter(entry)
    if not entry.heading or (arrangement.span and cutter not in arrangement.span) or cutter <= arrangement.documents:
        return False
    work = work_of(entry)
    key = arrangement.key(work)
    if key is None or _is_forename_first(entry, cutter) or _is_in_a_series(entry, slot.cutters[cutter]):
        return False
    if arrangement.basis is Basis.AUTHOR:
        # The author's own works are those whose titles explain the next cutter.
        return not further or (further < CRITICISM_STARTS and further[0] == initial_of(work.title_key))
    # Digits after another work's 3 are criticism of it (G 340 sec. 3).
    criticism = any(cutter[place] == "3" and cutter[:place] in slot.cutters for place in range(2, len(cutter) - 1))
    by_another = arrangement.basis is Basis.TITLE and entry.author != slot.cutters[cutter][0].author
    return not (further or by_another or (criticism and slot.prefix.cutters and arrangement.basis is Basis.TITLE))


def _is_in_a_series(entry: ShelfEntry, sharing: list[ShelfEntry]) -> bool:
    """A first volume is a set's, and files by its heading. A high number or a stranger beside it shows a series."""
    volume = without_copy(entry.number.tail)
    if not volume:
        return False
    digits = max((len(word) for word in "".join(c if c.isdigit() else " " for c in volume).split()), default=0)
    return digits > 1 or not entry.author or sharing[0].author != entry.author or sharing[-1].author != entry.author


def _is_forename_first(entry: ShelfEntry, cutter: str) -> bool:
    """Written so, a person's name does not show which word is the surname."""
    name = work_of(entry).name
    if name is None or "," in name.text or " " not in name.text:
        return False
    later_words = name.key.split()[1:]
    may_be_surname = cutter[0] != initial_of(name.key) or cutter[0] in map(initial_of, later_words)
    return name.kind is Kind.PERSON or (not entry.kind and may_be_surname)


def _shares_rightly(slot: Slot, item: Filed) -> bool:
    """An edition keeps its cutter under a new heading (G 145 sec. 2), a body has one, and a translation extends one."""
    shown = language_shown(item.cutter)
    if shown and (item.work.translated_into or shown[0] in slot.cutters):
        return True
    built_on = (item.cutter[:end] for end in range(2, len(item.cutter)) if item.cutter[end] in "12")
    originals = (work_of(entry) for cutter in built_on for entry in slot.cutters.get(cutter, [])[:1])
    if item.work.titles and any(compare_works(item.work, original).is_one_work for original in originals):
        return True
    for other in slot.cutters[item.cutter]:
        held = work_of(other)
        same_title = any(own.proper == theirs.proper for own in item.work.titles for theirs in held.titles)
        if held.key != item.work.key and (same_title or (item.work.name and item.work.is_by(held.name))):
            return True
    return False


def _is_plainly_out(readings: list[Filed], run: list[Filed], arrangement: Arrangement) -> bool:
    """Whether it files wrongly with other names however it is read. A list of titles may have lost its authors."""
    entry = readings[0].entry
    # An author's number stays, through changes of name and of filing rules (F 632 sec. 1).
    if not (entry.author or entry.kind) or arrangement.basis is Basis.AUTHOR:
        return False
    if _LOST_LETTER.search(entry.heading[:_LETTERS_FILED]):
        return False
    for item in readings:
        # A title's first word under a name is more often a subject, which files among subjects.
        if item.work.name and arrangement.basis is Basis.MAIN_ENTRY and _is_by_title(item):
            return False
        stands = bisect_left(run, item.cutter, key=lambda other: other.cutter)
        belongs = bisect_left(run, item.key, key=lambda other: other.key)
        passed = run[min(stands, belongs) : max(stands, belongs)][:_NEAR]
        own = item.work.name if arrangement.basis is not Basis.TITLE else None
        # One person's works need not be in title order, and a title often files by words that the export lacks.
        others = {other.cutter for other in passed if not (own and other.work.is_by(own))}
        enough = 1 if own or abs(item.offset) >= WILD else 2
        if len(others) < enough:
            return False
    return True


def _is_by_title(item: Filed) -> bool:
    return any(item.key == title.key for title in item.work.titles)


def _repeats(slot: Slot, readings_of: dict[ShelfEntry, list[Filed]]) -> list[tuple[ShelfEntry, ShelfEntry]]:
    """Two books that were each given this number. Where one's heading cannot explain it, they are bound together."""
    repeats = []
    for held in slot.cutters.values():
        own = [entry for entry in held if entry in readings_of and not without_copy(entry.number.tail)]
        for _, group in groupby(sorted(own, key=_book_key), key=_book_key) if len(own) > 1 else ():
            first, *others = group
            repeats += [(entry, first) for entry in others if _are_two_books(first, entry)]
    return repeats


def _are_two_books(first: ShelfEntry, second: ShelfEntry) -> bool:
    return compare_works(work_of(second), work_of(first), first.number.cutters[-1]) is Likeness.ANOTHER_WORK


def _is_an_edition(entry: ShelfEntry, other: ShelfEntry) -> bool:
    return bool(entry.title) and compare_works(work_of(entry), work_of(other)).shares_a_cutter


def _book_key(entry: ShelfEntry) -> str:
    return entry.number.book.key


def _are_strangers(one: Work, other: Work, first: ShelfEntry, second: ShelfEntry) -> bool:
    """Under one name they may be the parts of a set, and with one title a pen name or a changed heading."""
    if one.name and one.is_by(other.name):
        return False
    same_title = any(own.proper == theirs.proper for own in one.titles for theirs in other.titles)
    is_serial = not (one.name or other.name) and not first.number.parts[-1][0].isdigit()
    return not (same_title or is_serial)
