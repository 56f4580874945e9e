"""Everything between the class and the date: for each slot in turn, ask how it goes, and apply the rule for that."""

from dataclasses import replace

from cutter_engine.classes.author_classes import AuthorClass
from cutter_engine.classes.deciding import Given, scheme_of, takes_work_marks, under_author
from cutter_engine.classes.scheme import GoesBy, Scheme
from cutter_engine.classes.terms import Sort
from cutter_engine.doubts import Advised, Doubt, DoubtKind
from cutter_engine.errors import NeedsError
from cutter_engine.rules import derived, pieces
from cutter_engine.rules.agencies import by_agency
from cutter_engine.rules.by_subject import Slotted, by_subject
from cutter_engine.rules.class_author import against_the_author
from cutter_engine.rules.class_subject import against_the_class, if_subject_unused
from cutter_engine.rules.date_first import by_date
from cutter_engine.rules.last_slot import in_last_slot
from cutter_engine.rules.literature import author_number
from cutter_engine.rules.main_entry import author_alone
from cutter_engine.rules.numbering import Numbering
from cutter_engine.rules.places import with_place
from cutter_engine.rules.scores import by_work_number
from cutter_engine.rules.work_marks import juvenile
from cutter_engine.shelves.book import Form


def add_cutters(so_far: Numbering) -> Numbering:
    if so_far.job.book.place:
        so_far = with_place(_with_subject_first(so_far))
    so_far = so_far.doubting(*against_the_author(so_far))
    return if_subject_unused(_numbered(against_the_class(so_far)))


def _with_subject_first(so_far: Numbering) -> Numbering:
    """Given both, a class that goes by topic takes the topic's cutter and then the place's."""
    if so_far.number.parts or not so_far.job.book.names_a_subject:
        return so_far
    scheme, terms = scheme_for(so_far), so_far.job.terms[0]
    if scheme.by is not GoesBy.TOPIC or not scheme.then_main_entry or terms[0].place:
        return so_far
    slotted = by_subject(so_far, scheme)
    return so_far if slotted.is_whole else slotted.so_far


def _numbered(so_far: Numbering) -> Numbering:
    if shelved := pieces.as_shelved(so_far):
        return shelved
    cuttered = _cuttered(so_far)
    if copies := pieces.copy_doubts(so_far):
        others = (doubt for doubt in cuttered.doubts if doubt.kind is not DoubtKind.EDITION)
        return replace(cuttered, doubts=(*copies, *others))
    return cuttered


def _cuttered(so_far: Numbering) -> Numbering:
    book = so_far.job.book
    if book.original and (original := derived.named_number(so_far)):
        return derived.from_named_number(so_far, original)
    if takes_work_marks(so_far.number, Given(book.table or "", book.span)):
        return juvenile(so_far)
    # Each turn adds a cutter, and a number has room for few.
    slotted = Slotted(so_far, is_whole=False)
    while not slotted.is_whole:
        slotted = _next_slot(slotted.so_far, scheme_for(slotted.so_far))
    return slotted.so_far


def _next_slot(so_far: Numbering, scheme: Scheme) -> Slotted:
    if scheme.by is GoesBy.LITERARY_AUTHOR:
        return Slotted(_by_author(so_far, scheme.authors or AuthorClass(False)))
    if scheme.by is GoesBy.AGENCY:
        return Slotted(by_agency(so_far))
    if scheme.caveat:
        so_far = so_far.doubting(Doubt(DoubtKind.SCHEDULE, f"{scheme.caveat} Check the schedule."))
    if scheme.by is GoesBy.DATE:
        return Slotted(by_date(so_far, scheme))
    if scheme.by is GoesBy.WORK_NUMBER:
        return Slotted(by_work_number(so_far))
    return by_subject(so_far, scheme)


def scheme_for(so_far: Numbering) -> Scheme:
    """How the slot after the number so far goes."""
    job, book = so_far.job, so_far.job.book
    about = (None if _is_no_person(so_far) else job.person, *so_far.subjects)
    persons = tuple(term for term in about if term and term.sort is Sort.PERSON)
    given = Given(book.table or "", book.span, job.notes, job.work, persons, job.is_literary)
    return scheme_of(so_far.number, job.shelf, given)


def _is_no_person(so_far: Numbering) -> bool:
    """One typed word may be a surname, but not where it has given a topic's or a place's cutter."""
    job, number = so_far.job, so_far.number
    if job.person is None or job.person in job.terms[0] or len(number.cutters) != 1:
        return False
    if any(term.sort is Sort.TOPIC for term in so_far.subjects):
        return True
    return scheme_of(number.with_parts(), job.shelf, Given(notes=job.notes)).by in (GoesBy.TOPIC, GoesBy.PLACE)


def _by_author(so_far: Numbering, authors: AuthorClass) -> Numbering:
    job, book, person = so_far.job, so_far.job.book, so_far.job.person
    if book.form in (Form.CRITICISM, Form.BIOGRAPHY) and person is None:
        raise NeedsError(
            Advised(f"{so_far.number} holds individual authors. Which one is the book about?", "Add about."), "about"
        )
    another = person.name if person and not (job.work.name and person.name.is_same(job.work.name)) else None
    so_far = author_number(so_far, authors, another)
    if not (another or job.work.title or book.form or book.original):
        return author_alone(so_far, "second cutter")
    so_far = so_far.about(person) if book.names_a_subject else so_far
    return in_last_slot(so_far, under_author(scheme_for(so_far), another or job.work.name))
