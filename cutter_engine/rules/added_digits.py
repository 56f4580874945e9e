"""The digits that a translation, an abridgement or criticism adds to a work's cutter (G 150, G 65, G 340)."""

from dataclasses import replace

from cutter_engine.doubts import Doubt, DoubtKind
from cutter_engine.headings.languages import find_language
from cutter_engine.placing.gaps import free_beside
from cutter_engine.placing.placement import Placement
from cutter_engine.rules.numbering import Job
from cutter_engine.rules.translations import DIGITS, translation_digits, without_translation
from cutter_engine.shelves.likeness import Likeness, compare_works
from cutter_engine.shelves.shelf import ShelfEntry, Slot, short
from cutter_engine.shelves.works import Work, work_of

_ABRIDGEMENT, _CRITICISM = "2", "3"
# An unlisted language among others, or an older table, takes up to this many digits.
_MOST_LANGUAGE_DIGITS = 5


def translated(job: Job, slot: Slot, base: Placement) -> Placement:
    """Add the language's digits, if the book is a translation that takes them (G 150 sec. 1)."""
    language = job.work.translated_into
    if not language:
        return base
    if job.work.is_corporate:
        reason = f"A body's or conference's translation takes no digits for {language} (G 150 sec. 1)."
        return replace(base, is_shared=True).saying(reason)
    if language not in DIGITS and not find_language(language):
        sentence = f'Took "{language}" for a language that G 150 does not list. Check its name.'
        base = base.doubting(Doubt(DoubtKind.LANGUAGE, sentence))
    listed = "G 150" if language in DIGITS else "G 150 sec. 3"
    reason = f"{language} translation{'' if language in DIGITS else ', in alphabetical order of language'} ({listed})"
    built = _built_on(slot, base.cutter)
    # A work keeps the digits that it already has for a language, even those of an old table (sec. 4).
    for digits, entry in built.items():
        if _is_in_language(job, base.cutter, digits, work_of(entry)):
            return base.with_digits(digits, reason)
    languages = {work_of(entry).translated_into: digits for digits, entry in built.items() if digits[0] == "1"}
    return _added(job, slot, base, translation_digits(language, built, languages), reason)


def abridged(job: Job, slot: Slot, base: Placement) -> Placement:
    return _added(job, slot, base, _ABRIDGEMENT, "an abridgement or selection (G 65)")


def criticised(slot: Slot, base: Placement) -> Placement:
    """The critic's own cutter or digits follow, so the number is the book's alone whoever else has the 3."""
    added = base.with_digits(_CRITICISM, "criticism of the work (G 340)")
    strangers = [entry for entry in slot.cutters.get(added.cutter, []) if not slot.further_cutter(entry)]
    if strangers and not slot.prefix.cutters:
        sentence = f"{added.cutter} is also the cutter of another work, {strangers[0].call_number}."
        return added.doubting(Doubt(DoubtKind.NEIGHBOURS, sentence))
    return added.doubting(*_if_it_passes(slot, base.cutter, added.cutter, None))


def _built_on(slot: Slot, cutter: str) -> dict[str, ShelfEntry]:
    """By the digits that they add, the first entry of each longer cutter that starts with one."""
    return {longer[len(cutter) :]: slot.cutters[longer][0] for longer in slot.starting(cutter) if longer != cutter}


def _is_in_language(job: Job, base: str, digits: str, held: Work) -> bool:
    """Whether the digits after a cutter are those of this very work in this language."""
    work = job.work
    if held.translated_into != work.translated_into or len(digits) > _MOST_LANGUAGE_DIGITS or digits[0] == _ABRIDGEMENT:
        return False
    is_built_on_base = without_translation(base + digits, held.translated_into) == base
    return compare_works(work, held).shares_a_cutter or (is_built_on_base and bool(job.book.original))


def _added(job: Job, slot: Slot, base: Placement, digits: str, reason: str) -> Placement:
    """The sheet's own digits, unless another work has the cutter that they make."""
    added = base.with_digits(digits, reason)
    holders = [entry for entry in slot.cutters.get(added.cutter, ()) if not slot.further_cutter(entry)]
    if not holders:
        return added.doubting(*_if_it_passes(slot, base.cutter, added.cutter, job.work))
    if any(_may_be_this(job, entry, added.cutter) for entry in holders):
        return added
    is_first = holders[0].heading != "" and job.work.key < work_of(holders[0]).key
    cutter = free_beside(slot, added.cutter, before=is_first)
    sentence = f"{added.cutter} is another work's ({holders[0].call_number}), so this one has {cutter}."
    added = replace(added, cutter=cutter)
    doubts = Doubt(DoubtKind.NEIGHBOURS, sentence), *_if_it_passes(slot, base.cutter, cutter, job.work)
    return added.saying(f"{cutter} is the nearest free number.").doubting(*doubts)


def _may_be_this(job: Job, entry: ShelfEntry, cutter: str) -> bool:
    held = work_of(entry)
    # A claim says what its book is, where an export may not.
    is_known = entry.claimed_by and entry.heading
    likeness = compare_works(job.work, held, None if is_known else cutter)
    return likeness not in (Likeness.ANOTHER_WORK, Likeness.TRANSLATION)


def _if_it_passes(slot: Slot, base: str, cutter: str, work: Work | None) -> list[Doubt]:
    """Other works may have been crowded in between a cutter and the digits that are added to it."""
    names = [work_of(entry).name for entry in slot.cutters.get(base, ())[:1]] + ([work.name] if work else [])
    for digits, entry in _built_on(slot, base).items():
        held = work_of(entry)
        is_derived = digits[0] in "1" + _ABRIDGEMENT and (not entry.heading or any(map(held.is_by, names)))
        is_derived = is_derived or (not names and digits[0] == "1" and bool(held.translated_into))
        if base + digits < cutter and not is_derived:
            sentence = f"{cutter} stands after {entry.call_number} ({short(entry)}), apart from its original, {base}."
            return [Doubt(DoubtKind.NEIGHBOURS, sentence)]
    return []
