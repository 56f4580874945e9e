"""Whether a slot takes a subject's cutter, by how sure we are that the class goes by subject."""

from dataclasses import replace
from typing import NamedTuple

from cutter_engine.classes.deciding import for_own_family, shown_by_subject
from cutter_engine.classes.practice import NO_CUTTER
from cutter_engine.classes.scheme import Evidence, GoesBy, Scheme
from cutter_engine.doubts import NAME_SUBJECT, Advised, Doubt, DoubtKind, Remedy
from cutter_engine.headings.filing import words
from cutter_engine.placing.slot_order import Arrangement
from cutter_engine.rules import pieces
from cutter_engine.rules.counted_subject import SubjectCutter, counted_cutter, noted_cutter
from cutter_engine.rules.last_slot import in_last_slot
from cutter_engine.rules.main_entry import ONLY_IN_TABLES, add_book_number
from cutter_engine.rules.numbering import Numbering
from cutter_engine.rules.subject_cutter import has_own_sort, question, subject_cutter
from cutter_engine.rules.unsure_classes import if_it_may_take_a_subject
from cutter_engine.shelves.book import NO_SUBJECT, Form
from cutter_engine.shelves.shelf import is_extended
from cutter_engine.shelves.subjects import as_qualified


class Slotted(NamedTuple):
    """The number with one more slot filled, and whether that was the last."""

    so_far: Numbering
    is_whole: bool = True


def by_subject(so_far: Numbering, scheme: Scheme) -> Slotted:
    """With a subject's cutter or, where the book takes none here, with its own."""
    so_far = _with_subject_named(so_far, scheme)
    book = so_far.job.book
    if book.about.lower() == NO_SUBJECT or is_extended(so_far.number):
        return _without_one(so_far, scheme)
    if scheme.by.is_a_subject and not book.about and (earlier := _as_earlier_edition(so_far, scheme)):
        return earlier
    if found := _looked_up(so_far, scheme):
        return _with_one(so_far, scheme, found)
    if scheme.by.is_a_subject:
        return _where_all_have_one(so_far, scheme)
    found = _where_some_have_one(so_far, scheme) if scheme.rival else _where_none_is_known(so_far, scheme)
    return _with_one(so_far, scheme, found) if found else _without_one(so_far, scheme)


def _with_one(so_far: Numbering, scheme: Scheme, found: SubjectCutter) -> Slotted:
    if found.placement.cutter == NO_CUTTER:
        return Slotted(in_last_slot(so_far, scheme))
    if scheme.by.is_a_subject:
        so_far = so_far.saying(f"{so_far.number.as_class} goes by {scheme.by}, judging by {scheme.evidence}.")
    so_far = so_far.doubting(*_if_editions_stand_apart(so_far, found))
    if not scheme.then_main_entry:
        return Slotted(so_far.about(found.term).filled(so_far.slot(), found.placement).sharing())
    return Slotted(so_far.under_subject(found.term, found.placement), is_whole=False)


def _if_editions_stand_apart(so_far: Numbering, found: SubjectCutter) -> list[Doubt]:
    """A subject's cutter may have changed since an earlier edition was numbered."""
    if so_far.number.parts or so_far.job.book.form is Form.NEW_WORK:
        return []
    held = [entry.number for entry in pieces.editions_in_class(so_far) if len(entry.number.cutters) > 1]
    if not held or any(number.cutters[0] == found.placement.cutter for number in held):
        return []
    theirs = so_far.number.plus(held[-1].parts[0]).as_class
    sentence = f"Another edition of this book is {held[-1]}. Editions usually stay together (G 145 sec. 1)."
    return [Doubt(DoubtKind.EDITION, sentence, Remedy(f"Fit in {theirs}", {"class": theirs}))]


def _without_one(so_far: Numbering, scheme: Scheme) -> Slotted:
    return Slotted(in_last_slot(so_far.doubting(*if_it_may_take_a_subject(so_far, scheme)), scheme))


def _looked_up(so_far: Numbering, scheme: Scheme) -> SubjectCutter | None:
    """What the team noted, or the counts plainly show, holds whatever else is known of the class."""
    job = so_far.job
    used = {term.text for term in so_far.subjects}
    terms = [term for heading in job.terms[:1] for term in heading if term.text not in used]
    if noted := noted_cutter(so_far, terms):
        return noted
    is_told = scheme.evidence in (Evidence.OPTIONS, Evidence.NOTE) and not scheme.rival
    may_take_one = scheme.by.is_a_subject or (scheme.by is GoesBy.MAIN_ENTRY and not is_told)
    if not (may_take_one and scheme.then_main_entry):
        return None
    found = counted_cutter(so_far, scheme)
    if found is None or found.placement.cutter != NO_CUTTER:
        is_plain_on_the_shelf = scheme.evidence is Evidence.SHELF and scheme.is_plain and not job.book.names_a_subject
        return None if is_plain_on_the_shelf else found
    return None if job.book.names_a_subject or scheme.by.is_a_subject else found


def _where_all_have_one(so_far: Numbering, scheme: Scheme) -> Slotted:
    book = so_far.job.book
    if found := subject_cutter(so_far, scheme):
        return _with_one(so_far, scheme, found)
    if book.names_a_subject and so_far.subjects:
        return _without_one(so_far, scheme)  # What was typed has had its cutter, and says nothing of a second.
    if book.form in ONLY_IN_TABLES and scheme.by is GoesBy.PERSON and not book.about:
        return Slotted(so_far.with_book(about=book.entry), is_whole=False)
    name = so_far.job.work.name
    if not scheme.then_main_entry and name and name.surname in words(book.title).split():
        sentence = f"This class goes by {scheme.by}. I took the book to be about the author's own family."
        doubted = so_far.doubting(Doubt(DoubtKind.SUBJECT, sentence, NAME_SUBJECT))
        return Slotted(in_last_slot(doubted, for_own_family()))
    raise question(so_far, scheme)


def _where_some_have_one(so_far: Numbering, scheme: Scheme) -> SubjectCutter | None:
    rival, is_typed = scheme.rival, so_far.job.book.names_a_subject
    if rival is None or not rival.is_a_subject:
        return _where_none_is_known(so_far, scheme)
    # Under a country, a book about one town or person there is the very kind that takes a second cutter.
    is_particular = so_far.number.parts and rival is not GoesBy.TOPIC
    is_willing = is_typed or ((is_particular or scheme.rival_is_likelier) and has_own_sort(so_far, scheme))
    found = subject_cutter(so_far, scheme.as_its_rival, known_only=not is_willing)
    if found is None or is_typed or found.placement.warnings:
        return found
    sentence = Advised(f"Only some books here have a {rival}'s cutter.", "If this one takes none, add about:none.")
    doubt = Doubt(DoubtKind.SUBJECT, sentence, Remedy("No subject", {"about": NO_SUBJECT}))
    return replace(found, placement=found.placement.doubting(doubt))


def _where_none_is_known(so_far: Numbering, scheme: Scheme) -> SubjectCutter | None:
    job = so_far.job
    if not job.book.names_a_subject or so_far.number.parts or scheme.by is not GoesBy.MAIN_ENTRY or scheme.owner:
        return None
    is_unknown = scheme.evidence in (Evidence.NONE, Evidence.NEARBY)
    return subject_cutter(so_far, shown_by_subject(scheme, job.terms[0][0]), known_only=not is_unknown)


def _with_subject_named(so_far: Numbering, scheme: Scheme) -> Numbering:
    """Where a class goes by subject, a cart's subject is read as one that is typed."""
    book, about = so_far.job.book, so_far.job.book.about
    if book.subjects and not (about or book.is_from_a_record or so_far.job.is_literary):
        is_one_heading = len(book.subjects[0].parts) == 1
        if scheme.by.is_a_subject or (is_one_heading and scheme.rival and scheme.rival.is_a_subject):
            about = str(book.subjects[0])
    about = as_qualified(about) if scheme.by is GoesBy.PLACE else about
    return so_far if about == book.about else so_far.with_book(about=about)


def _as_earlier_edition(so_far: Numbering, scheme: Scheme) -> Slotted | None:
    """An edition stays with the one on the shelf, whatever subject's cutter that has (G 145 sec. 1)."""
    editions = pieces.editions_in_class(so_far) if so_far.job.book.form is not Form.NEW_WORK else []
    if not editions or not editions[-1].number.cutters:
        return None
    held = editions[-1].number
    if len(held.cutters) == len(so_far.number.cutters) + 1:
        return Slotted(add_book_number(so_far, so_far.slot(), Arrangement()))
    if so_far.number.parts:
        return None
    return Slotted(so_far.adding(held.parts[0], f"the {scheme.by}'s cutter, as in {held}"), is_whole=False)
