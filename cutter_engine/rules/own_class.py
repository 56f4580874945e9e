"""A person whose works go by title, with no table that we know: an early author, a philosopher, a composer."""

from cutter_engine.classes.author_classes import known_author_class
from cutter_engine.classes.outline import caption_of
from cutter_engine.classes.practice import practice_in, practice_near
from cutter_engine.classes.scheme import Scheme
from cutter_engine.classes.terms import Sort, person_named
from cutter_engine.doubts import Doubt, DoubtKind
from cutter_engine.headings.filing import first_word, words
from cutter_engine.placing.placement import Placement
from cutter_engine.placing.slot_order import Arrangement, Basis
from cutter_engine.rules import derived
from cutter_engine.rules.book_number import editions
from cutter_engine.rules.main_entry import add_book_number, author_alone
from cutter_engine.rules.numbering import Numbering
from cutter_engine.rules.under_person import whose_book, work_criticised
from cutter_engine.shelves.book import Form
from cutter_engine.shelves.call_number import CallNumber
from cutter_engine.shelves.shelf import Slot
from cutter_engine.shelves.works import Name
from cutter_engine.table import Step

_BY_TITLE = Arrangement(Basis.TITLE)
_OWN_TABLES = "Authors with a number like this have tables of their own"
# One author's class numbers may run this far.
_NEAR = 15


def by_owner_or_about(so_far: Numbering, slot: Slot, scheme: Scheme) -> Numbering:
    job = so_far.job
    own, doubt = whose_book(job, slot, scheme)
    if not own and not job.book.original:
        if work_criticised(job):
            doubt = Doubt(
                DoubtKind.SCHEDULE, f"{_OWN_TABLES}, with numbers for criticism of one work. Check the schedule."
            )
        return add_book_number(so_far.doubting(*filter(None, [doubt])), slot, Arrangement(), in_table=True)
    if job.work.title and job.work.title.is_collective:
        unknown = Doubt(DoubtKind.SCHEDULE, f"{_OWN_TABLES}, with numbers for collections. Check the schedule.")
        return add_book_number(so_far.doubting(unknown), slot, Arrangement())
    if job.work.title is None and not job.book.original:
        return author_alone(so_far, "cutter")
    so_far = so_far.saying(f"The author's works go by title here, judging by {scheme.evidence}.")
    if editions(slot, _BY_TITLE, job.work) or job.book.original:
        return add_book_number(so_far, slot, _BY_TITLE)
    if cutter := _at_lc(so_far, slot):
        placement = Placement(cutter, [Step(cutter, f"this work's cutter at LC. {_OWN_TABLES}")])
        return derived.build_on(so_far, slot, placement, None)
    unknown = Doubt(DoubtKind.SCHEDULE, f"{_OWN_TABLES}, which may give this book its cutter. Check the schedule.")
    return add_book_number(so_far.doubting(unknown), slot, _BY_TITLE)


def if_among_own_works(so_far: Numbering) -> list[Doubt]:
    """An early author's single work may have a class number of criticism, with the text at a table's cutter."""
    number, name = so_far.number, so_far.job.work.name
    if number.parts or not number.is_national_literature or name is None:
        return []
    own = float(number.number)
    persons = [
        known.term.text for known in practice_in(number).cutters() if known.term and known.term.sort is Sort.PERSON
    ]
    owners = [
        practice.owner for _, practice in practice_near(number, own - _NEAR, own + _NEAR, _NEAR) if practice.owner
    ]
    if any(name.is_same(person_named(text)) for text in (*persons, *owners)):
        return [Doubt(DoubtKind.SCHEDULE, f"{_OWN_TABLES}, which may give this book its cutter. Check the schedule.")]
    return []


def has_own_tables(number: CallNumber, name: Name | None) -> bool:
    """Whether a class of literature is this author's own, or a table's number has divided one that is somebody's."""
    if not number.is_national_literature or number.letters == "PZ" or name is None:
        return False
    practice, bare = practice_in(number), number.with_parts()
    if first_word(name.key) in words(caption_of(number)).split() or (
        practice.owner and name.may_be(person_named(practice.owner))
    ):
        return True
    if known_author_class(bare) or not number.cutters:
        return False
    persons = (known.term.name for known in practice.cutters() if known.term and known.term.sort is Sort.PERSON)
    return number.cutters[0].startswith("A") and any(map(name.may_be, persons))


def _at_lc(so_far: Numbering, slot: Slot) -> str:
    """LC's cutter for the work, if the shelf has not given it to another."""
    title = so_far.job.work.title
    if title is None or slot.prefix.parts or so_far.job.book.form is Form.NEW_WORK:
        return ""
    cutter = practice_in(slot.prefix).works.get(title.proper, "")
    return "" if cutter.rstrip("0") in slot.cutters else cutter
