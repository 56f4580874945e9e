"""The books under one person's number: their own, and everyone else's about them (G 320, G 330, F 633)."""

from cutter_engine.classes.scheme import Scheme
from cutter_engine.classes.tables import Subarrangement
from cutter_engine.errors import CutterError
from cutter_engine.headings.filing import Kind
from cutter_engine.headings.heading import read_heading
from cutter_engine.placing.placement import Placement, place
from cutter_engine.rules.collections import translated_collection
from cutter_engine.rules.main_entry import ONLY_IN_TABLES, add_book_number, author_alone
from cutter_engine.rules.numbering import Job, Numbering
from cutter_engine.rules.table_lines import line_for
from cutter_engine.rules.whose_book import fits_cutter, whose_book
from cutter_engine.shelves.book import COLLECTIVE, Form
from cutter_engine.shelves.shelf import Slot
from cutter_engine.shelves.subjects import Subject
from cutter_engine.shelves.works import new_work
from cutter_engine.table import Step

__all__ = ["fits_cutter", "under_person", "whose_book", "work_criticised"]


def under_person(so_far: Numbering, slot: Slot, scheme: Scheme) -> Numbering:
    table, job = scheme.table, so_far.job
    assert table
    own, whose = whose_book(job, slot, scheme)
    form, which = line_for(job, scheme, own=own)
    so_far = so_far.doubting(*filter(None, [whose, which]))
    if form in COLLECTIVE and job.work.translated_into and table.translated:
        return translated_collection(so_far, slot, table)
    if form is None and table.catalogs and table.works and (picture := work_criticised(job)):
        return _about_a_picture(so_far, slot, table, picture)
    if form and form in table.by_date:
        return _by_date(so_far, slot, table, form)
    if (form in ONLY_IN_TABLES and not (form is Form.WORK_OF_ART and table.works)) or form in COLLECTIVE:
        raise CutterError(f"There is no line for {form} in {table.name}. It has {', '.join(table.by_date)}.")
    if table.holds_works and not own and not job.book.original and (criticised := work_criticised(job)):
        so_far = so_far.with_book(form=Form.CRITICISM, original=criticised)
    if form is Form.WORK_OF_ART or (table.holds_works and (own or so_far.job.book.original)):
        return _by_title(so_far, slot, table)
    so_far = so_far.saying(f"Biography and criticism go by main entry, in {table.about} ({table.name}).")
    return add_book_number(so_far, slot, table.by_main_entry, in_table=True)


def _by_title(so_far: Numbering, slot: Slot, table: Subarrangement) -> Numbering:
    if so_far.job.work.title is None and not so_far.job.book.original:
        return author_alone(so_far, "second cutter")
    so_far = so_far.saying(f"Separate works go by title, in {table.works} ({table.name}).")
    return add_book_number(so_far, slot, table.by_title)


def work_criticised(job: Job) -> str:
    """The one work that a record is about. Criticism of several goes with the author (F 632 sec. 5)."""
    typed = Subject.parse(job.book.about) if job.book.names_a_subject else None
    subjects = (typed,) if typed else job.book.subjects or ()
    if not (job.person and subjects[:1] and subjects[0].work):
        return ""
    works = {subject.work for subject in subjects if subject.heading == subjects[0].heading}
    return f"{subjects[0].heading} / {subjects[0].work}" if len(works) == 1 else ""


def _about_a_picture(so_far: Numbering, slot: Slot, table: Subarrangement, picture: str) -> Numbering:
    """Whoever wrote it, a book about one work of art goes by that work's title (G 330 sec. 2)."""
    title = read_heading(picture.partition(" / ")[2], Kind.TITLE)
    so_far = so_far.saying(f"Single works of art go by their titles, in {table.works} ({table.name}).")
    return so_far.filled(slot, place(slot, table.by_title, new_work(title, None), so_far.job.habits.digits))


def _by_date(so_far: Numbering, slot: Slot, table: Subarrangement, form: Form) -> Numbering:
    if language := so_far.job.work.translated_into:
        so_far = so_far.saying(f"Numbers arranged by date take no digits for {language} (G 150 sec. 1).")
    if cutter := table.by_date[form]:
        return so_far.filled(slot, Placement(cutter, [Step(cutter, f"{form}, by date ({table.name})")], is_shared=True))
    return so_far.saying(f"{form.capitalize()} take only a date ({table.name}).").sharing()
