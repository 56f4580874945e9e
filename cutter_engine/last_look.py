"""The last look, which every number passes before it is handed out. It knows no rule, only what must hold of them all.

A fault that no rule foresaw is mended or doubted here. It also gives `UnforeseenFault`, an error in the tests.
"""

import warnings
from collections.abc import Iterator
from dataclasses import replace

from cutter_engine.doubts import Doubt, DoubtKind
from cutter_engine.headings.filing import words
from cutter_engine.placing.gaps import free_beside
from cutter_engine.rules.finishing import Fit, completed, described, identity_of
from cutter_engine.rules.numbering import Fill, Numbering
from cutter_engine.shelves.book import Form
from cutter_engine.shelves.call_number import CallNumber
from cutter_engine.shelves.identity import Identity, volume_in
from cutter_engine.shelves.likeness import Likeness, compare, compare_works
from cutter_engine.shelves.shelf import ShelfEntry, Slot, short, starting, who_holds
from cutter_engine.shelves.subjects import QUALIFIER, Subject
from cutter_engine.shelves.volumes import volume_pieces, volume_text
from cutter_engine.shelves.works import work_of

_OTHER_BOOKS = (Likeness.ANOTHER_WORK, Likeness.TRANSLATION)


class UnforeseenFault(RuntimeWarning):
    """The rules made a number that fails the last look, and gave no doubt for it."""


def handed_out(so_far: Numbering) -> Fit:
    """Finish a number and look it over. One that fails is made again, or goes out with a doubt."""
    done = completed(so_far)
    if rival := rival_of(done):
        report(done.number, who_holds(rival))
        done = _made_again(so_far, rival)
    for doubt in (*_out_of_order(done), *_unused(done), *_unexplained(done)):
        report(done.number, doubt)
        done = done.doubting(doubt)
    return described(done)


def report(number: CallNumber, fault: str) -> None:
    warnings.warn(f"The last look at {number}: {fault}", UnforeseenFault, stacklevel=2)


def rival_of(so_far: Numbering) -> ShelfEntry | None:
    """Another book that has this number, or its cutters where no sheet has works share them."""
    number, shelf = so_far.number, so_far.job.shelf
    if so_far.is_shared and so_far.job.book.form is Form.SERIAL:
        return None  # One serial has one number under all its titles.
    held = [entry for entry in shelf_mates(number, shelf) if not so_far.is_shared or entry.key == number.key]
    return another_book(identity_of(so_far.job, number), number, held) if held else None


def shelf_mates(number: CallNumber, shelf: list[ShelfEntry]) -> list[ShelfEntry]:
    """The entries that have all of a number's cutters and work marks, and no more."""
    stem = _less_its_date(number)
    return [entry for entry in starting(shelf, stem.key, stem.key + "!") if _less_its_date(entry.number) == stem]


def another_book(book: Identity, number: CallNumber, mates: list[ShelfEntry]) -> ShelfEntry | None:
    """One of them that is not this work in this language. Where some are, it was shared before this book."""
    book = book.plain.numbered(number)
    others = [entry for entry in mates if compare(book, Identity.of_entry(entry), at_one_cutter=True) in _OTHER_BOOKS]
    with_its_number = [entry for entry in others if entry.number.book == number.book]
    return next(iter(others if len(others) == len(mates) else with_its_number), None)


def _less_its_date(number: CallNumber) -> CallNumber:
    parts = number.book.parts
    lettered = [place for place, part in enumerate(parts) if not part[0].isdigit()]
    return number.with_parts(*parts[: lettered[-1] + 1 if lettered else 0])


def _made_again(so_far: Numbering, rival: ShelfEntry) -> Numbering:
    """With the nearest free cutter, if the last one is ours to change."""
    fill = so_far.fills[-1] if so_far.fills else None
    if fill is None or so_far.number != fill.slot.prefix.plus("." + fill.cutter):
        return completed(so_far).doubting(Doubt(DoubtKind.NEIGHBOURS, f"{who_holds(rival)} This is another book."))
    cutter = free_beside(fill.slot, fill.cutter)
    sentence = f"{who_holds(rival)} So this book has {cutter}, the nearest free cutter."
    moved = replace(so_far, number=fill.slot.prefix.plus("." + cutter), fills=so_far.fills[:-1])
    return completed(moved.doubting(Doubt(DoubtKind.NEIGHBOURS, sentence)))


def _out_of_order(done: Numbering) -> Iterator[Doubt]:
    """A cutter that is new to the shelf files among its like."""
    if done.passed_over or any(doubt.kind is DoubtKind.NEIGHBOURS for doubt in done.doubts):
        return
    for fill in done.fills:
        if fill.cutter == fill.placement.cutter and fill.cutter.rstrip("0") not in fill.slot.cutters:
            passed = _subject_passed(fill) if fill.subject else _work_passed(done, fill)
            if passed:
                sentence = f"{fill.cutter} is on the wrong side of {passed.call_number} ({short(passed)})."
                yield Doubt(DoubtKind.NEIGHBOURS, sentence)


def _work_passed(done: Numbering, fill: Fill) -> ShelfEntry | None:
    """Of the two works that it belongs between, one whose cutter begins as this one does and lies on the other side."""
    # A cutter that is built on one of the shelf's, or that others are built on, stays with that, in order or not.
    stems = (fill.cutter[:end] for end in range(len(fill.cutter), 1, -1))
    base = next((stem for stem in stems if stem in fill.slot.cutters or _is_built_on(fill.slot, stem)), "")
    for neighbour, comes_first in ((fill.placement.before, True), (fill.placement.after, False)):
        if neighbour is None or compare_works(done.job.work, work_of(neighbour)) is not Likeness.ANOTHER_WORK:
            continue
        cutter = fill.slot.written(neighbour)
        was_in_order = not base or (cutter <= base) == comes_first
        is_the_authors = done.job.work.is_by(work_of(neighbour).name) and base and cutter.startswith(base)
        if was_in_order and not is_the_authors and (cutter < fill.cutter) != comes_first:
            return neighbour
    return None


def _is_built_on(slot: Slot, cutter: str) -> bool:
    return any(slot.starting(cutter + digit) for digit in "123")


def _subject_passed(fill: Fill) -> ShelfEntry | None:
    """Only claims are sure to say what their cutters were made for."""
    assert fill.subject
    own = _as_it_files(fill.subject.text)
    if own[0][:1].upper() != fill.cutter[0] or not fill.placement.high or fill.slot.prefix.cutters:
        return None
    for cutter in fill.slot.starting(fill.cutter[0]):
        entry = fill.slot.cutters[cutter][0]
        subject = Subject.parse(entry.subject) if entry.claimed_by and fill.slot.further_cutter(entry) else None
        theirs = _as_it_files(subject.heading) if subject else own
        if theirs != own and theirs[0][:1] == own[0][:1] and (theirs < own) != (cutter < fill.cutter):
            return entry
    return None


def _as_it_files(heading: str) -> list[str]:
    return [words(element) for element in QUALIFIER.sub("", heading).split(",")[:2]]


def _unused(done: Numbering) -> Iterator[Doubt]:
    """All that was given shows in the number, a step or a doubt."""
    job, shown = done.job, f"{done.number} {done.said}"
    volume = volume_text(job.book.volume)
    has_its_volume = tuple(volume_pieces(volume)) == volume_in(done.number) or volume in shown
    unused = {
        f"year:{job.book.year}": job.imprint_year not in shown,
        f"volume:{volume}": volume and not has_its_volume,
        f"translation:{job.work.translated_into}": job.book.translation and job.work.translated_into not in shown,
        f"cutter:{job.chosen}": job.chosen not in shown,
        f"about:{job.book.about}": job.book.names_a_subject and not done.shows_its_subject,
    }
    for given, is_unused in unused.items():
        if is_unused:
            yield Doubt(DoubtKind.SCHEDULE, f"I did not use {given}, so check the number.")


def _unexplained(done: Numbering) -> Iterator[Doubt]:
    """The steps account for each cutter that was made."""
    spelled = "".join(step.symbol or f" {step.reason} " for step in done.steps)
    for fill in done.fills:
        # A translation's digits, or criticism's, have a step of their own.
        cutter = fill.cutter
        for step in reversed(fill.placement.steps):
            if cutter in spelled or not step.symbol.isdigit():
                break
            cutter = cutter.removesuffix(step.symbol)
        if cutter not in spelled:
            yield Doubt(DoubtKind.SCHEDULE, f"I cannot show where {fill.cutter} comes from, so check it.")
