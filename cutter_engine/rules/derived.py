"""Numbers built on another work's: editions, translations, criticism, supplements (G 145, G 150, G 155, G 340)."""

import re
from dataclasses import replace
from itertools import count

from cutter_engine.doubts import NAME_ORIGINAL, Advised, Doubt, DoubtKind
from cutter_engine.errors import CallNumberError, CutterError
from cutter_engine.headings.filing import Kind, words
from cutter_engine.headings.heading import read_heading
from cutter_engine.placing.placement import Placement
from cutter_engine.placing.slot_order import Arrangement
from cutter_engine.placing.spans import Span
from cutter_engine.rules.added_digits import abridged, criticised, translated
from cutter_engine.rules.book_number import book_number, editions, held_under
from cutter_engine.rules.numbering import Ending, Job, Numbering
from cutter_engine.rules.translations import without_translation
from cutter_engine.shelves.book import Form
from cutter_engine.shelves.call_number import CallNumber, bare_cutter
from cutter_engine.shelves.kept_shelf import slot_in
from cutter_engine.shelves.likeness import compare_works
from cutter_engine.shelves.shelf import Slot, class_range, is_extended
from cutter_engine.shelves.works import Work, new_work, title_of, work_of
from cutter_engine.table import Step

_ON_WHOLE_NUMBER = (Form.SUPPLEMENT, Form.INDEX, Form.FACSIMILE)


def named_number(so_far: Numbering) -> CallNumber | None:
    """The original's call number, if the cataloger gave it or its cutter."""
    typed, class_number = so_far.job.book.original.strip(), so_far.number
    if re.match(r"\.?[A-Za-z]\d+(?: \d{4}[a-z]*)?$", typed):
        prefix = class_number.with_parts(*class_number.parts[:-1]) if is_extended(class_number) else class_number
        return CallNumber.parse(f"{prefix} .{typed.lstrip('.')}")
    try:
        number = CallNumber.parse(typed)
    except CallNumberError:
        return None
    start, end = class_range(class_number)
    if not (start <= number.key < end and number.cutters and number.book != class_number):
        raise CutterError(
            f"The original, {number}, is not a book in {class_number.as_class}. Give the class that it is in."
        )
    return number


def named_work(job: Job) -> Work:
    """The original, given in words: "Author / Title", a title, or an author with one work in the class."""
    author, slash, title = (piece.strip() for piece in job.book.original.partition("/"))
    if slash:
        heading = read_heading(author)
        kind = Kind.PERSON if heading.kind is Kind.TITLE else heading.kind
        return new_work(read_heading(author, kind), title_of(read_heading(title, Kind.TITLE).filed))
    as_title = title_of(read_heading(author, Kind.TITLE).filed)
    works = [work for work in map(work_of, job.shelf) if work.titles]
    found = [work for work in works if as_title and any(own.proper == as_title.proper for own in work.titles)]
    found = found or [
        work for work in works if work.name and f"{words(work.name.text)} ".startswith(words(author) + " ")
    ]
    if not all(compare_works(work, found[0]).is_one_work for work in found):
        raise CutterError(f'Several works here match "{author}". Give the original\'s call number.')
    return found[0] if found else new_work(read_heading(author), None)


def from_named_number(so_far: Numbering, original: CallNumber) -> Numbering:
    """Build on the number that the cataloger gave."""
    book, last = so_far.job.book, original.cutter_places[-1]
    slot = slot_in(original.with_parts(*original.parts[:last]), so_far.job.shelf)
    cutter = bare_cutter(original.parts[last])
    held = [work_of(entry) for entry in slot.cutters.get(cutter.rstrip("0"), [])]
    if not held:
        sentence = f"{original} is not on the shelflist. I took it as you typed it."
        so_far = so_far.doubting(Doubt(DoubtKind.ORIGINAL, sentence))
    derives = so_far.job.work.translated_into or book.form in (Form.CRITICISM, Form.ABRIDGEMENT)
    if derives and held and all(work.translated_into for work in held):
        cutter = without_translation(cutter, held[0].translated_into)
    reason = "the original's cutter" if derives or book.form else "an edition keeps its cutter (G 145 sec. 2)"
    return build_on(so_far, slot, Placement(cutter, [Step(cutter, reason)], is_shared=True), original)


def from_work(so_far: Numbering, slot: Slot, arrangement: Arrangement, work: Work) -> Numbering:
    """Build on the cutter that a work has on the shelf, or would have (G 155 sec. 1.b, G 340 sec. 4)."""
    job = so_far.job
    held = editions(slot, arrangement, work)
    # A whole number is built on only in the book's own language.
    language = job.work.translated_into if job.book.form in _ON_WHOLE_NUMBER and not job.work.is_corporate else None
    found = [each.entry for each in held if language in (None, each.work.translated_into)]
    # A supplement or facsimile belongs to the latest edition that is not later than the date given.
    if job.date:
        found.sort(key=lambda entry: _too_late(entry.number, job.date))
    if len({entry.number.book for entry in found}) > 1 and job.book.form in _ON_WHOLE_NUMBER:
        sentence = Advised(f"Built on {found[0].call_number}.", "For another edition, give its number in original.")
        so_far = so_far.doubting(Doubt(DoubtKind.ORIGINAL, sentence, NAME_ORIGINAL))
    placement = book_number(job, slot, arrangement, work, original=True)
    if not held and not work.is_corporate and _may_be_here(slot, work, job):
        sentence = Advised("I did not find the original in this class.", "If it is there, give its number in original.")
        placement = placement.doubting(Doubt(DoubtKind.ORIGINAL, sentence, NAME_ORIGINAL))
    return build_on(so_far, slot, placement, found[0].number.plus() if found else None)


def _may_be_here(slot: Slot, work: Work, job: Job) -> bool:
    """Under another title, the original could only be one of its author's other books here."""
    if work.name is None or job.book.original or slot.prefix.is_literature:
        return bool(slot.cutters)
    return bool(held_under(slot, work))


def _too_late(edition: CallNumber, date: str) -> tuple[bool, int]:
    year = edition.parts[-1][:4]
    return (year > date[:4], -int(year)) if year.isdigit() else (False, 0)


def build_on(so_far: Numbering, slot: Slot, base: Placement, original: CallNumber | None) -> Numbering:
    """Add to the original's cutter what the book's form calls for."""
    job, form = so_far.job, so_far.job.book.form
    if form is Form.CRITICISM:
        return _criticism(so_far, slot, base, original)
    if form is Form.ABRIDGEMENT:
        base = abridged(job, slot, base)
    so_far = so_far.filled(slot, translated(job, slot, base))
    if form in _ON_WHOLE_NUMBER:
        if original and not job.chosen:
            so_far = replace(so_far, number=original)
        elif job.date:
            sentence = f"Took {job.date} for the original's date, which is the one to use here."
            so_far = replace(so_far, number=so_far.number.plus(job.date)).doubting(Doubt(DoubtKind.DATE, sentence))
        so_far = _facsimile(so_far) if form is Form.FACSIMILE else _supplement(so_far)
        return so_far.leaving_out_the_year("it keeps its original's date")
    work_marks = [part for part in original.parts if part.isalpha()] if original else []
    return replace(so_far, number=so_far.number.plus(*work_marks))


def _criticism(so_far: Numbering, slot: Slot, base: Placement, original: CallNumber | None) -> Numbering:
    job = so_far.job
    names = [work_of(entry).name for entry in slot.cutters.get(base.cutter, [])]
    if original and original.parts[-1][0].isdigit() and any(name and name.kind is Kind.CONFERENCE for name in names):
        at_meeting = replace(job, date=original.parts[-1][:4] + "z")
        return replace(so_far.filled(slot, base), job=at_meeting, ending=Ending.MEETING_DATE).sharing()
    base = criticised(slot, base)
    if slot.prefix.cutters:  # sec. 3: no third cutter, so the critic's digits follow the 3
        so_far = so_far.explained_by(replace(base, passed_over=[]))
        arrangement = Arrangement(span=Span.added_to(base.cutter))
    else:
        so_far = so_far.filled(slot, base)
        slot, arrangement = so_far.slot(), Arrangement()
    own = book_number(job, slot, arrangement, job.work, original=bool(job.work.translated_into))
    return so_far.filled(slot, translated(job, slot, own))


def _facsimile(so_far: Numbering) -> Numbering:
    *before, date = so_far.number.parts
    if not date[0].isdigit():
        if not so_far.job.date:
            raise CutterError("A facsimile takes the original's date. Add it as year.")
        before, date = [*before, date], so_far.job.date
    for letters in ("a", *("a" + letter for letter in "abcdefghijklmnopqrstuvw")):
        number = so_far.number.with_parts(*before, date[:4] + letters)
        if not so_far.job.holders(number):
            reason = "a facsimile: the original's date and a (G 140 sec. 2.c)"
            return so_far.saying(reason, date[:4] + letters).ending_at(number, Ending.NOTHING)
    raise CutterError(f"Every facsimile letter of {so_far.number} is taken.")


def _supplement(so_far: Numbering) -> Numbering:
    word = "Suppl." if so_far.job.book.form is Form.SUPPLEMENT else "Index"
    original = so_far.number
    numbers = (entry.number for entry in so_far.job.holders(original))
    held = {number.with_parts(*number.book.parts, tail=number.tail) for number in numbers}
    for place in count(1):
        tail = f"{original.tail} {word}{f' {place}' if place > 1 else ''}".strip()
        if original.with_parts(*original.book.parts, tail=tail) not in held:
            break
    so_far = so_far.saying(f"{word} follows the original's whole number, with the original's date (G 155).")
    return so_far.ending_at(original.with_parts(*original.parts, tail=tail), Ending.AS_IT_STANDS)
