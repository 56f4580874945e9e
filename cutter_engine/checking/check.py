"""Judge a cutter or a whole call number that somebody chose. Any number that a sound reading explains is right."""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace

from cutter_engine.checking.first_cutter import Objection, objection
from cutter_engine.checking.holders import against_holders
from cutter_engine.checking.judging import (
    Judgement,
    Sharing,
    Verdict,
    judge_cutter,
    left_to_the_cataloger,
    nearest_that_fits,
)
from cutter_engine.checking.particulars import of_the_date, of_the_language, series_left, use
from cutter_engine.classes.evidence import WORK_NUMBER
from cutter_engine.classes.scheme import ClassNote
from cutter_engine.doubts import Doubt, DoubtKind
from cutter_engine.errors import CallNumberError, CutterError, NeedsError, WrongClassError
from cutter_engine.fitting import begun, parse_class
from cutter_engine.last_look import handed_out
from cutter_engine.placing.alphabet import initial_of
from cutter_engine.placing.placement import Placement, place
from cutter_engine.placing.slot_order import Arrangement, Basis
from cutter_engine.rules import pieces
from cutter_engine.rules.by_scheme import add_cutters, scheme_for
from cutter_engine.rules.finishing import Fit, finish
from cutter_engine.rules.numbering import Ending, Numbering
from cutter_engine.shelves.book import NO_SUBJECT, Book, Habits
from cutter_engine.shelves.call_number import CUTTER_MARK, CallNumber
from cutter_engine.shelves.identity import volume_in
from cutter_engine.shelves.shelf import ShelfEntry, Slot
from cutter_engine.shelves.volumes import volume_text, without_copy
from cutter_engine.shelves.whole_numbers import WholeNumber, as_whole, leaves_its_series
from cutter_engine.shelves.works import work_of
from cutter_engine.typed_books import as_meant

__all__ = ["Check", "Verdict", "check", "check_number", "out_of_order_with", "read_cutter"]

_PARTICULARS = (DoubtKind.DATE, DoubtKind.LANGUAGE)


@dataclass(frozen=True, slots=True)
class Check:
    """A verdict with its reasons. `fit` is the whole call number with that cutter, if it is well formed and free."""

    verdict: Verdict
    reasons: tuple[str, ...]
    ours: Fit
    fit: Fit | None = None
    # For a whole number that does not fit: the smallest change that does.
    mend: Fit | None = None

    @property
    def cautions(self) -> tuple[str, ...]:
        """What there is to say against a cutter that fits."""
        return self.reasons[1:] if self.verdict is Verdict.FITS else ()


def read_cutter(typed: str, prefix: CallNumber | None = None) -> str:
    """A cutter with or without its period, in either case, alone or in the call number that starts with `prefix`.

    Raises `CutterError` if it is ill-formed.
    """
    text = typed.strip()
    if prefix:
        with suppress(CallNumberError):
            whole = CallNumber.parse(text)
            if whole.key.startswith(prefix.key + CUTTER_MARK):
                text = whole.parts[len(prefix.parts)].removesuffix("x")
    found = re.fullmatch(r"\.? ?([A-Za-z]) ?([0-9]{1,30})x?(?: (?:[A-Z]\w*|\d{4}[a-z]*))*", text)
    if found is None:
        raise CutterError(f'"{typed.strip()}" is not a cutter, which is one letter and then digits, as in .S36.')
    return found[1].upper() + found[2]


def check(
    class_number: CallNumber | str,
    book: Book | str,
    cutter: str,
    shelf: Iterable[ShelfEntry] = (),
    habits: Habits | None = None,
    notes: Iterable[ClassNote] = (),
) -> Check:
    """Judge the cutter that follows the class.

    >>> check("QA76", "Schneider", ".S37", [ShelfEntry("QA76 .S36", author="Scott, Ann")]).verdict
    <Verdict.MISFILED: 'misfiled'>
    """
    start = begun(parse_class(class_number), book, shelf, habits, notes=notes)
    numbering = add_cutters(start)
    ours = handed_out(numbering)
    if numbering.first is None:
        raise CutterError(f"This book takes no cutter after the class: its number is {ours.call_number}.")
    try:
        slot, placement = _slot_meant(numbering, cutter)
        chosen = read_cutter(cutter, slot.prefix)
    except CutterError as error:
        return Check(Verdict.INVALID, (str(error),), ours)
    judged = judge_cutter(start.job, scheme_for(replace(numbering, number=slot.prefix)), slot, placement, chosen)
    if judged.verdict in (Verdict.INVALID, Verdict.TAKEN):
        return Check(*judged, ours)
    if chosen == placement.cutter:
        return Check(*judged, ours, ours)
    theirs = add_cutters(replace(start, job=replace(start.job, chosen=chosen, chosen_after=slot.prefix)))
    theirs = _remarking(theirs, of_the_language(start.job, chosen, ours))
    doubts = [doubt for doubt in theirs.doubts if doubt.kind is DoubtKind.LANGUAGE and doubt not in ours.doubts]
    fitted = handed_out(theirs.sharing() if isinstance(judged, Sharing) else theirs)
    return Check(judged.verdict, (*judged.reasons, *doubts), ours, fitted)


def _remarking(so_far: Numbering, *remarks: str) -> Numbering:
    for remark in filter(None, remarks):
        so_far = so_far.doubting(remark) if isinstance(remark, Doubt) else so_far.saying(remark)
    return so_far


def _slot_meant(numbering: Numbering, typed: str) -> tuple[Slot, Placement]:
    """The first that we filled, unless the cutter has the letter of a later one: a title's, after its author's."""
    assert numbering.first
    letter = read_cutter(typed, numbering.first[0].prefix)[0]
    own = [(fill.slot, fill.placement) for fill in numbering.fills if fill.subject is None]
    return next((pair for pair in own if pair[1].cutter[0] == letter), numbering.first)


def check_number(
    number: CallNumber | str,
    book: Book | str,
    shelf: Iterable[ShelfEntry] = (),
    habits: Habits | None = None,
    notes: Iterable[ClassNote] = (),
) -> Check:
    """Judge a whole call number, such as one that came with the record. If it fits, it is kept as it stands.

    >>> shelf = [ShelfEntry("LB2805 .H72 2001", author="Hoyt, Bo")]
    >>> str(check_number("LB2805 .H75 2005", "Hoyle, John", shelf).mend.call_number)
    'LB2805 .H7 2005'
    """
    number = CallNumber.parse(number, local=True) if isinstance(number, str) else number
    book = as_meant(Book(book) if isinstance(book, str) else book)
    shelf = shelf if isinstance(shelf, list) else list(shelf)
    if book.volume and not number.tail:
        number = number.with_parts(*number.parts, tail=volume_text(book.volume))
    whole = _whole(number)
    if not number.parts:
        raise CutterError(f"{number} is only a class. Give the whole call number, or add cutter.")
    start = begun(
        whole.class_number, replace(book, year=book.year or whole.date, volume=""), shelf, habits, notes=notes
    )
    numbering = _as_classed(start)
    ours = None
    with suppress(CutterError):
        ours = handed_out(numbering) if numbering else None
    judged = against_holders(start.job, whole) or _last_cutter(start, numbering, whole)
    is_held = any(entry.key == number.key for entry in start.job.holders(number))
    bare = begun(number.with_parts(), start.job.book, shelf, habits, notes=start.job.notes)
    if found := objection(bare, number, is_this_books=is_held and judged.verdict is Verdict.FITS):
        if found.judgement.verdict is not Verdict.FITS:
            return _under_another_cutter(start, whole, found, ours)
        judged = judged._replace(reasons=(*judged.reasons, *found.judgement.reasons))
    if judged.verdict is not Verdict.FITS:
        return _to_be_mended(start, numbering, whole, judged, ours)
    return _kept(start, whole, judged, ours, is_held=is_held)


def _kept(start: Numbering, whole: WholeNumber, judged: Judgement, ours: Fit | None, *, is_held: bool) -> Check:
    # Where we do not know the tables, our own number is no guide.
    is_unknown = whole.cutter and left_to_the_cataloger(start.job, scheme_for(start), start.slot(), whole.cutter)
    theirs = _as_it_stands(
        start, whole, None if is_unknown else ours, is_shared=isinstance(judged, Sharing) or not whole.cutter
    )
    reasons = [_with_ours(reason, whole.number, ours) for reason in judged.reasons]
    reasons += [doubt for doubt in theirs.doubts if doubt.kind in _PARTICULARS]
    return Check(Verdict.FITS, tuple(reasons), ours or theirs, None if is_held else theirs)


def _to_be_mended(
    start: Numbering, numbering: Numbering | None, whole: WholeNumber, judged: Judgement, ours: Fit | None
) -> Check:
    theirs = _as_it_stands(start, whole, ours, is_shared=True) if judged.verdict is Verdict.MISFILED else None
    return Check(*judged, ours or _unjudged(start, whole.number), theirs, _mend(start, numbering, whole, ours))


def _under_another_cutter(start: Numbering, whole: WholeNumber, found: Objection, ours: Fit | None) -> Check:
    is_free = found.judgement.verdict is Verdict.MISFILED and not start.job.holders(whole.number)
    stands = _as_it_stands(start, whole, ours, is_shared=True) if is_free else None
    return Check(*found.judgement, found.ours or ours or _unjudged(start, whole.number), stands, found.ours)


def _unjudged(start: Numbering, number: CallNumber) -> Fit:
    """What stands for our own number where we have none. It is never offered."""
    return finish(start.ending_at(number, Ending.AS_IT_STANDS))


def _with_ours(reason: str, number: CallNumber, ours: Fit | None) -> str:
    """Whoever is told that we cannot account for a cutter is shown the number to take in its place."""
    if not (isinstance(reason, Doubt) and reason.kind is DoubtKind.FORM and ours and ours.call_number != number):
        return reason
    return Doubt(reason.kind, f"{reason} I would give {ours.call_number}.", use(ours.call_number))


def _mend(start: Numbering, numbering: Numbering | None, whole: WholeNumber, ours: Fit | None) -> Fit | None:
    """The least change that fits: other digits in the last cutter, or else our own number with the volume."""
    number = whole.number
    if ours and leaves_its_series(whole, ours.call_number, start.job.work):
        return replace(ours, warnings=(series_left(number), *ours.warnings))
    if volume_in(number):
        with suppress(CutterError):  # That volume is there already.
            if in_its_set := pieces.as_shelved(start.with_book(volume=without_copy(number.tail))):
                return handed_out(in_its_set)
    if numbering and numbering.first and (cutter := nearest_that_fits(*numbering.first, whole.cutter)):
        last = number.cutter_places[-1]
        mended = number.with_parts(*number.parts[:last], "." + cutter, *number.parts[last + 1 :], tail=number.tail)
        if len(numbering.fills) == 1 and not start.job.holders(mended):
            explained = start.explained_by(replace(numbering.first[1], warnings=[], passed_over=[]))
            return _stands(explained.saying(f"{cutter} is the least change to {whole.cutter} that fits."), mended, ours)
    if ours and number.tail and not ours.call_number.tail and not WORK_NUMBER.match(number.tail):
        assert numbering
        explained = replace(start, steps=ours.steps, doubts=ours.doubts, is_shared=numbering.is_shared)
        return _stands(explained, ours.call_number.with_parts(*ours.call_number.parts, tail=number.tail), ours)
    return ours


def _as_classed(start: Numbering) -> Numbering | None:
    """What we would put after the class as it was given, with no subject's cutter of our own in between."""
    for attempt in (start.with_book(place=""), start.with_book(place="", about=NO_SUBJECT)):
        with suppress(NeedsError, WrongClassError):
            numbering = add_cutters(attempt)
            if numbering.first is None or numbering.first[0].prefix == start.number:
                return numbering
    return None


def _as_it_stands(start: Numbering, whole: WholeNumber, ours: Fit | None, *, is_shared: bool) -> Fit:
    """The number that was given, with our steps if they lead to it."""
    if ours and ours.call_number == whole.number:
        start = replace(start, steps=ours.steps)
    else:
        start = start.saying("The number stands as it was given.")
    return _stands(replace(start, is_shared=is_shared), whole.number, ours)


def _stands(so_far: Numbering, number: CallNumber, ours: Fit | None) -> Fit:
    job, whole = so_far.job, _whole(number)
    so_far = _remarking(so_far, of_the_date(job, whole), of_the_language(job, whole.cutter, ours))
    if job.book.names_a_subject and not so_far.shows_its_subject:
        so_far = so_far.saying(f'It was checked as a book about "{job.book.about}".')
    fitted = handed_out(so_far.ending_at(number, Ending.AS_IT_STANDS))
    return replace(fitted, cutter="." + whole.cutter if len(number.cutters) == 1 else whole.cutter)


def _whole(number: CallNumber) -> WholeNumber:
    return as_whole(number) or WholeNumber(number, number.with_parts(), "", number.parts[-1] if number.parts else "")


def _last_cutter(start: Numbering, numbering: Numbering | None, whole: WholeNumber) -> Judgement:
    if not whole.cutter:
        return Judgement(Verdict.FITS, ("Nothing on the shelf is in its way.",))
    placement = numbering.first[1] if numbering and numbering.first else Placement("", [])
    judged = judge_cutter(start.job, scheme_for(start), start.slot(), placement, whole.cutter, from_copy=True)
    is_ours_too = numbering and numbering.is_shared and numbering.number.cutters == whole.number.cutters
    return Sharing(*judged) if is_ours_too and judged.verdict is Verdict.FITS else judged


def out_of_order_with(entry: ShelfEntry, shelf: list[ShelfEntry]) -> ShelfEntry | None:
    """The shelved neighbour that an entry's last cutter is on the wrong side of, if there is one."""
    whole = as_whole(entry.number)
    if whole is None:
        return None
    slot = Slot(whole.class_number, [other for other in shelf if not other.claimed_by])
    work = work_of(entry)
    for arrangement in (Arrangement(), Arrangement(Basis.TITLE)):
        key = arrangement.key(work)
        if key and initial_of(key) == whole.cutter[0] and whole.cutter not in slot.cutters:
            placement = place(slot, arrangement, work)
            if whole.cutter < placement.low:
                return placement.before
            return placement.after if whole.cutter >= placement.high else None
    return None
