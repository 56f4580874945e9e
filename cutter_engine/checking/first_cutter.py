"""Judge the first of a whole number's two cutters: the author's, or that of the person, place or topic."""

from dataclasses import replace
from typing import NamedTuple

from cutter_engine.checking.judging import Judgement, Verdict
from cutter_engine.checking.particulars import use
from cutter_engine.classes.observing import as_author
from cutter_engine.classes.scheme import GoesBy
from cutter_engine.doubts import Doubt, DoubtKind
from cutter_engine.errors import CutterError, WrongClassError
from cutter_engine.headings.filing import Kind, words
from cutter_engine.last_look import handed_out
from cutter_engine.placing.alphabet import initial_of
from cutter_engine.placing.table_bounds import CRITICISM_STARTS
from cutter_engine.rules.book_number import held_under
from cutter_engine.rules.by_scheme import add_cutters, scheme_for
from cutter_engine.rules.class_subject import contradiction
from cutter_engine.rules.finishing import Fit
from cutter_engine.rules.numbering import Numbering
from cutter_engine.shelves.call_number import CallNumber
from cutter_engine.shelves.shelf import ShelfEntry, short, who_holds, without_dates
from cutter_engine.shelves.works import work_of


class Objection(NamedTuple):
    """With the verdict `FITS` it is only a caution. `ours` is what we would give from the bare class, if anything."""

    judgement: Judgement
    ours: Fit | None


def objection(bare: Numbering, number: CallNumber, *, is_this_books: bool = False) -> Objection | None:
    """`bare` has the book and the shelf of the class number alone. None if there is nothing to say.

    With `is_this_books`, a book of this name and title has the number, and only a named subject can tell them apart.
    """
    book, by = bare.job.book, scheme_for(bare).by
    is_named = book.names_a_subject or bool(book.place)
    has_own_cutter = len(number.cutters) > 1 or any(map(str.isalpha, number.parts))
    of_authors = by is GoesBy.LITERARY_AUTHOR and has_own_cutter and bare.job.person is None
    if not (number.cutters and number.parts[0][0] == ".") or (is_this_books and not is_named):
        return None
    ours = found = None
    if of_authors or by.is_a_subject or bare.job.person or book.place:
        try:
            numbering = add_cutters(bare)
            ours = handed_out(numbering)
        except WrongClassError as error:
            found = _in_another_class(bare, number, error.class_number) if of_authors else None
        except CutterError:
            pass
        else:
            if ours.call_number.cutters[:1] in ((), number.cutters[:1]):
                return None
            found = _as_authors(bare, number) if of_authors else _as_subjects(numbering, ours, number)
    if found is None and book.names_a_subject and len(number.cutters) > 1:
        found = _if_contradicted(bare, number, ours)
    if found and is_this_books and not of_authors:
        sentence = f"That has this name and title, but it is under another subject's cutter, {number.cutters[0]}."
        found = Judgement(Verdict.TAKEN, (who_holds(bare.job.holders(number)[0]), sentence))
    return Objection(found, ours) if found else None


def _in_another_class(bare: Numbering, number: CallNumber, home: str) -> Judgement | None:
    """The author's name belongs in another class number. Only a pen name can make this one right."""
    job, slot = bare.job, bare.slot()
    cutter, *further = number.cutters
    if not further or further[0] >= CRITICISM_STARTS or further[0][0] != initial_of(job.work.title_key):
        return None
    works = [entry for entry in slot.cutters.get(cutter, []) if slot.further_cutter(entry) < CRITICISM_STARTS]
    if any(job.work.is_by(work_of(entry).name) for entry in works):
        return None
    advice = f"This author's name belongs in {home}, unless it is a pen name."
    if works and not job.book.is_from_a_record:
        return Judgement(
            Verdict.TAKEN, (f"{cutter} is the number of {short(works[0])}, as in {works[0].call_number}.", advice)
        )
    return Judgement(Verdict.FITS, (Doubt(DoubtKind.AUTHOR_NUMBER, advice),))


def _if_contradicted(bare: Numbering, number: CallNumber, ours: Fit | None) -> Judgement | None:
    """Our own cutter may be a guess, or none, where theirs is known to be for something else."""
    classed = replace(bare, number=number.with_parts(number.parts[0]))
    if not (clash := contradiction(classed, [term for heading in bare.job.terms for term in heading])):
        return None
    if ours is None:
        return Judgement(Verdict.FITS, (Doubt(DoubtKind.SUBJECT, f"{clash} For its own number, use /fit."),))
    doubt = Doubt(DoubtKind.SUBJECT, f"{clash} For that I would give {ours.call_number}.", use(ours.call_number))
    return Judgement(Verdict.FITS, (doubt,))


def _is_known(numbering: Numbering) -> bool:
    """Whether the subject's cutter was found, and not made."""
    return not any(fill.subject and fill.placement.high for fill in numbering.fills)


def _as_authors(bare: Numbering, number: CallNumber) -> Judgement | None:
    """Each author has one number, and no number has two authors (F 632 sec. 1)."""
    job, slot, name = bare.job, bare.slot(), bare.job.work.name
    cutter, *further = number.cutters
    if name is None or name.kind is not Kind.PERSON or not as_author(name.text, cutter, True):
        return None
    if further and (further[0] >= CRITICISM_STARTS or further[0][0] != initial_of(job.work.title_key)):
        return None  # It may be about the author, or a number of the table.

    def is_a_work(entry: ShelfEntry) -> bool:
        author = work_of(entry).name
        return slot.further_cutter(entry) < CRITICISM_STARTS and bool(author and as_author(author.text, cutter, True))

    holders = {
        held: entry for entry in slot.cutters.get(cutter, []) if is_a_work(entry) and (held := work_of(entry).name)
    }
    if any(map(name.may_be, holders)):
        return None
    if own := [held.entry for held in held_under(slot, job.work) if is_a_work(held.entry)]:
        sentence = f"Your shelf has this author under another number, as in {own[0].call_number} (F 632 sec. 1)."
        return Judgement(Verdict.MISFILED, (sentence,))
    others = {words(heading) for heading in job.book.other_headings}
    if strangers := [entry for held, entry in holders.items() if words(held.text) not in others]:
        whose = f"{cutter} is the number of {short(strangers[0])}, as in {strangers[0].call_number}."
        return Judgement(
            Verdict.TAKEN, (whose, "If this is a pen name of theirs, fit it in the class with that cutter.")
        )
    return None


def _as_subjects(numbering: Numbering, ours: Fit, number: CallNumber) -> Judgement | None:
    """Another library may see another subject in a book, so only one that is named and certain is worth a word."""
    job, unsure = numbering.job, (DoubtKind.SUBJECT, DoubtKind.AUTHOR_NUMBER, DoubtKind.NAMESAKE)
    if not (job.book.names_a_subject or job.book.place or job.person) or len(ours.call_number.cutters) <= 1:
        return None
    own, theirs = ours.call_number.cutters[0], number.cutters[0]
    # A schedule may give one person several cutters, each with a digit more.
    if len(number.cutters) > 1 and theirs.startswith(own) and _is_known(numbering):
        return None
    is_doubted = not job.book.place and any(doubt.kind in unsure for doubt in ours.doubts)
    if is_doubted or (len(number.cutters) > 1 and not _is_known(numbering)):
        return None
    about = without_dates((numbering.subjects or job.terms[0])[0].text)
    sentence = f"{theirs} is not the cutter that I have for {about}. A book about that would be {ours.call_number}."
    return Judgement(Verdict.FITS, (Doubt(DoubtKind.SUBJECT, sentence, use(ours.call_number)),))
