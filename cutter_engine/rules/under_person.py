"""The books under one person's number: their own, and everyone else's about them (G 320, G 330, F 633)."""

import re

from cutter_engine.classes.observing import CATALOGS, as_author
from cutter_engine.classes.scheme import Evidence, Scheme
from cutter_engine.classes.tables import Subarrangement
from cutter_engine.classes.terms import distance
from cutter_engine.doubts import Doubt, DoubtKind, Remedy
from cutter_engine.errors import CutterError
from cutter_engine.headings.filing import Kind, words
from cutter_engine.headings.heading import read_heading
from cutter_engine.placing.placement import Placement, place
from cutter_engine.rules.collections import translated_collection
from cutter_engine.rules.literature import is_known_author, is_the_author
from cutter_engine.rules.main_entry import ONLY_IN_TABLES, add_book_number, author_alone
from cutter_engine.rules.numbering import Job, Numbering
from cutter_engine.shelves.book import COLLECTIVE, Form
from cutter_engine.shelves.shelf import Slot
from cutter_engine.shelves.subjects import Subject
from cutter_engine.shelves.works import Name, new_work, work_of
from cutter_engine.table import Step

_BY_SUBDIVISION = {
    "correspondence": Form.LETTERS,
    "interviews": Form.SPEECHES,
    "diaries": Form.AUTOBIOGRAPHY,
    "biography": Form.AUTOBIOGRAPHY,
    "childhood and youth": Form.AUTOBIOGRAPHY,
    "quotations": Form.SELECTED,
}
_BY_TITLE_WORD = (
    (re.compile(r"\b(?:letters|correspond[ae]nce|briefe|lettres|cartas|lettere)\b"), Form.LETTERS),
    (re.compile(r"\b(?:speeches|interviews|lectures)\b"), Form.SPEECHES),
    (re.compile(r"\b(?:autobiograph\w+|memoirs?|diary|diaries)\b"), Form.AUTOBIOGRAPHY),
)
_CATALOG_WORD = re.compile(r"\b(?:exhibition|exposition|ausstellung|catalog(?:ue)?|retrospective)\b")
_ABOUT_THE_PERSON = (Form.CRITICISM, Form.BIOGRAPHY)
# A name this near to a person's cutter is taken for theirs, where nothing else tells.
_NEAR = 0.2


def under_person(so_far: Numbering, slot: Slot, scheme: Scheme) -> Numbering:
    table, job = scheme.table, so_far.job
    assert table
    own, doubt = whose_book(job, slot, scheme)
    so_far = so_far.doubting(*filter(None, [doubt]))
    form = job.book.form
    if form in (None, Form.EDITION, Form.SERIAL, Form.NEW_WORK):
        form, doubt = _form_shown(job, table, own)
        so_far = so_far.doubting(*filter(None, [doubt]))
    if form in COLLECTIVE and job.work.translated_into and table.translated:
        return translated_collection(so_far, slot, table)
    if form is None and table.catalogs and table.works and (picture := work_criticised(job)):
        return _about_a_picture(so_far, slot, table, picture)
    if form in table.by_date:
        assert form
        return _by_date(so_far, slot, table, form)
    if (form in ONLY_IN_TABLES and not (form is Form.WORK_OF_ART and table.works)) or form in COLLECTIVE:
        raise CutterError(f"There is no line for {form} in {table.name}. It has {', '.join(table.by_date)}.")
    if table.holds_works and not own and not job.book.original and (criticised := work_criticised(job)):
        so_far = so_far.with_book(form=Form.CRITICISM, original=criticised)
    if form is Form.WORK_OF_ART or (table.holds_works and (own or so_far.job.book.original)):
        if job.work.title is None and not so_far.job.book.original:
            return author_alone(so_far, "second cutter")
        so_far = so_far.saying(f"Separate works go by title, in {table.works} ({table.name}).")
        return add_book_number(so_far, slot, table.by_title)
    so_far = so_far.saying(f"Biography and criticism go by main entry, in {table.about} ({table.name}).")
    return add_book_number(so_far, slot, table.by_main_entry, in_table=True)


def whose_book(job: Job, slot: Slot, scheme: Scheme) -> tuple[bool, Doubt | None]:
    """Whether the book is the person's own, and the doubt if that is a guess."""
    name, form, subject = job.work.name, job.book.form, job.person
    by_title = scheme.table is None or scheme.table.holds_works
    if form in _ABOUT_THE_PERSON or name is None or name.kind is not Kind.PERSON:
        return False, None
    if scheme.owner and (name.is_same(scheme.owner) or (name.may_be(scheme.owner) and "," in name.text)):
        return True, None
    if subject and (name.is_same(subject.name) or name.may_be(subject.name)):
        return True, None
    if not by_title:
        return (False, None) if subject or scheme.owner else _if_it_may_be_theirs(job, slot, name)
    if (
        (scheme.table and is_known_author(job, slot))
        or (job.is_literary and not subject)
        or form not in (None, Form.SERIAL)
    ):
        return True, None
    if subject:
        cutter = slot.prefix.cutters[-1] if slot.prefix.cutters else ""
        is_another = cutter and not as_author(subject.text, cutter, True) and as_author(name.text, cutter, True)
        return bool(is_another) and scheme.owner is None, None
    in_literature = slot.prefix.is_literature
    fits = is_the_author(job, slot, scheme.authors) if in_literature else fits_cutter(slot, name)
    if fits and (scheme.owner is None or job.book.subjects is not None):
        sentence = "Taken for the author's own work. If it is about the author, add form:criticism."
        sure = job.book.subjects is not None and scheme.evidence is not Evidence.NEARBY
        return True, None if sure else Doubt(
            DoubtKind.FORM, sentence, Remedy("About the author", {"form": Form.CRITICISM})
        )
    if job.book.original or not in_literature:
        return False, None
    sentence = 'Taken for a book about the author. If it is by the author, add form:"new work".'
    return False, Doubt(DoubtKind.FORM, sentence, Remedy("By the author", {"form": Form.NEW_WORK}))


def fits_cutter(slot: Slot, name: Name) -> bool:
    away = distance(name.key, slot.prefix.cutters[-1]) if slot.prefix.cutters else None
    return away is not None and away <= _NEAR


def _if_it_may_be_theirs(job: Job, slot: Slot, name: Name) -> tuple[bool, Doubt | None]:
    """With only a name to go by, a book is the person's own if the shelf or its title bears that out."""
    if not fits_cutter(slot, name):
        return False, None
    held = [entry for entries in slot.cutters.values() for entry in entries]
    own_words = [entry for cutter, entries in slot.cutters.items() if cutter < "A6" for entry in entries]
    whole_name = set(name.identity.split()[:2])
    titles = [words(title) for title in (job.book.title, *(entry.title for entry in held))]
    named = any(whole_name <= set(title.split()) for title in titles)
    telling = any(pattern.search(titles[0]) for pattern, _ in _BY_TITLE_WORD)
    if named or telling or job.book.is_autobiography or any(work_of(entry).is_by(name) for entry in own_words):
        return True, None
    sentence = "Taken for a book about the person. For their own, add form:autobiography, letters or speeches."
    doubt = Doubt(DoubtKind.FORM, sentence, Remedy("Their autobiography", {"form": Form.AUTOBIOGRAPHY}))
    return False, None if job.book.form else doubt


def _form_shown(job: Job, table: Subarrangement, own: bool) -> tuple[Form | None, Doubt | None]:
    """The table's line for a book whose form was not given."""
    subject = job.book.subjects[0] if job.book.subjects else None
    title = words(job.book.title or job.book.entry)
    if table.catalogs and (subject.has_subdivision(*CATALOGS) if subject else _CATALOG_WORD.search(title)):
        return table.catalogs, None
    about_person = subject is not None and job.person is not None
    if subject and about_person and subject.has_subdivision("interviews") and Form.SPEECHES in table.by_date:
        return Form.SPEECHES, None
    if not own:
        if table.catalogs and job.book.subjects is None and job.book.form is None:
            sentence = (
                f"Taken for biography or criticism. For a catalog or a book of pictures, add form:{table.catalogs}."
            )
            return None, Doubt(DoubtKind.FORM, sentence, Remedy("It's a catalog", {"form": table.catalogs}))
        return None, None
    shown = [form for form, collective in COLLECTIVE.items() if collective == job.work.title]
    if subject and about_person:
        shown += [_BY_SUBDIVISION[words(part)] for part in subject.parts[1:] if words(part) in _BY_SUBDIVISION]
    if job.book.is_autobiography:
        shown.append(Form.AUTOBIOGRAPHY)
    if not table.holds_works:
        shown += [form for pattern, form in _BY_TITLE_WORD if pattern.search(title)]
    if found := next((form for form in shown if form in table.by_date), None):
        return found, None
    if table.holds_works:
        return _among_works(job, about_person)
    if about_person or job.book.names_a_subject:
        return table.own, None
    others = [form for form in table.by_date if form is not table.own]
    sentence = f"Taken for the person's {table.own}. For their own, add form: {', '.join(table.by_date)}."
    remedies = (Remedy(form.capitalize(), {"form": form}) for form in (*others[-2:], Form.BIOGRAPHY))
    return table.own, Doubt(DoubtKind.FORM, sentence, *remedies)


def _among_works(job: Job, about_themselves: bool) -> tuple[Form | None, Doubt | None]:
    if about_themselves:
        sentence = 'Taken for the author\'s memoirs. If it is a separate work, add form:"new work".'
        if job.book.form is None:
            return Form.AUTOBIOGRAPHY, Doubt(
                DoubtKind.FORM, sentence, Remedy("A separate work", {"form": Form.NEW_WORK})
            )
    elif (
        job.book.form is None
        and job.work.title
        and job.work.title.proper.startswith(("collected ", "selected ", "complete "))
    ):
        sentence = 'If this is a collection with no title of its own, add form:"selected works" (F 633).'
        return None, Doubt(DoubtKind.FORM, sentence, Remedy("A collection", {"form": Form.SELECTED}))
    return None, None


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
