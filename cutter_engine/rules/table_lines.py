"""Which line of a person's table a book takes, when the cataloger has not named its form."""

import re
from typing import NamedTuple

from cutter_engine.classes.observing import CATALOGS
from cutter_engine.classes.scheme import Evidence, Scheme
from cutter_engine.classes.tables import Subarrangement
from cutter_engine.doubts import Advised, Doubt, DoubtKind, Remedy
from cutter_engine.headings.filing import words
from cutter_engine.rules.numbering import Job
from cutter_engine.shelves.book import COLLECTIVE, Form, Table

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
# These say nothing of a table's line.
_UNTELLING = (None, Form.EDITION, Form.SERIAL, Form.NEW_WORK)
# Under an editor's name, nearly half of LC's books with these subdivisions still take the person's own line.
_EDITED = {"correspondence": Form.LETTERS, "diaries": Form.AUTOBIOGRAPHY}
_COLLECTION_WORDS = ("collected ", "selected ", "complete ")


class Line(NamedTuple):
    """With no form, the book goes by its title or its main entry."""

    form: Form | None = None
    doubt: Doubt | None = None


def line_for(job: Job, scheme: Scheme, *, own: bool) -> Line:
    table = scheme.table
    assert table
    if job.book.form not in _UNTELLING:
        return Line(job.book.form)
    if table.catalogs and _is_a_catalog(job):
        return Line(table.catalogs)
    if "interviews" in _subdivisions(job) and Form.SPEECHES in table.by_date:
        return Line(Form.SPEECHES)
    if not own:
        return _of_anothers_book(job, table)
    if shown := next((form for form in _forms_shown(job, table) if form in table.by_date), None):
        return Line(shown, _if_the_table_is_a_guess(job, scheme, shown))
    return _among_works(job) if table.holds_works else _of_their_own_book(job, scheme, table)


def forms_in_title(title: str) -> list[Form]:
    return [form for pattern, form in _BY_TITLE_WORD if pattern.search(title)]


def _title(job: Job) -> str:
    return words(job.book.title or job.book.entry)


def _is_about_its_author(job: Job) -> bool:
    author, person = job.work.name, job.person
    if not (job.book.subjects and author and person):
        return False
    return author.is_same(person.name) or author.may_be(person.name)


def _subdivisions(job: Job) -> list[str]:
    """Those of a record's first heading, if that is a person."""
    return [words(part) for part in job.book.subjects[0].parts[1:]] if job.book.subjects and job.person else []


def _is_a_catalog(job: Job) -> bool:
    if job.book.subjects:
        return job.book.subjects[0].has_subdivision(*CATALOGS)
    return _CATALOG_WORD.search(_title(job)) is not None


def _forms_shown(job: Job, table: Subarrangement) -> list[Form]:
    shown = [form for form, collective in COLLECTIVE.items() if collective == job.work.title]
    if _is_about_its_author(job):
        shown += [_BY_SUBDIVISION[part] for part in _subdivisions(job) if part in _BY_SUBDIVISION]
    if job.book.is_autobiography:
        shown.append(Form.AUTOBIOGRAPHY)
    # A novel may be called letters or memoirs.
    return shown if table.holds_works else shown + forms_in_title(_title(job))


def _if_the_table_is_a_guess(job: Job, scheme: Scheme, form: Form) -> Doubt | None:
    if scheme.evidence is not Evidence.OUTLINE or job.book.form or (scheme.table and scheme.table.catalogs):
        return None
    sentence = f"Taken for the person's {form}. No book in this class shows its table, so check the schedule."
    return Doubt(
        DoubtKind.FORM, sentence, Remedy("That is right", {"form": form}), Remedy("No table", {"table": Table.NONE})
    )


def _of_anothers_book(job: Job, table: Subarrangement) -> Line:
    if job.book.form:
        return Line()
    # A third of the books on an artist that have no author are catalogs or pictures, though no heading says so.
    may_be_pictures = job.work.name is None and job.person is not None and not _subdivisions(job)
    if table.catalogs and (job.book.subjects is None or may_be_pictures):
        sentence = Advised(
            "Taken for biography or criticism.", f"For a catalog or a book of pictures, add form:{table.catalogs}."
        )
        return Line(doubt=Doubt(DoubtKind.FORM, sentence, Remedy("It's a catalog", {"form": table.catalogs})))
    edited = next((_EDITED[part] for part in _subdivisions(job) if part in _EDITED), None)
    if edited and edited in table.by_date:
        sentence = Advised("Taken for a book about the person.", f"If it is mostly their own words, add form:{edited}.")
        return Line(doubt=Doubt(DoubtKind.FORM, sentence, Remedy("Their own words", {"form": edited})))
    return Line()


def _of_their_own_book(job: Job, scheme: Scheme, table: Subarrangement) -> Line:
    """Nothing shows its form."""
    if table.own and (_is_about_its_author(job) or job.book.names_a_subject):
        return Line(table.own, _if_the_table_is_a_guess(job, scheme, table.own))
    others = [form for form in table.by_date if form is not table.own]
    sentence = Advised(
        f"Taken for the person's {table.own}.", f"If it is not, add form: {', '.join(others)} or biography."
    )
    remedies = (Remedy(form.capitalize(), {"form": form}) for form in (*others[-2:], Form.BIOGRAPHY))
    return Line(table.own, Doubt(DoubtKind.FORM, sentence, *remedies))


def _among_works(job: Job) -> Line:
    if job.book.form:
        return Line()
    if _is_about_its_author(job):
        sentence = Advised("Taken for the author's memoirs.", 'If it is a separate work, add form:"new work".')
        doubt = Doubt(DoubtKind.FORM, sentence, Remedy("A separate work", {"form": Form.NEW_WORK}))
        return Line(Form.AUTOBIOGRAPHY, doubt)
    if job.work.title and job.work.title.proper.startswith(_COLLECTION_WORDS):
        sentence = Advised(
            "This may be a collection with no title of its own (F 633).", 'If so, add form:"selected works".'
        )
        return Line(doubt=Doubt(DoubtKind.FORM, sentence, Remedy("A collection", {"form": Form.SELECTED})))
    return Line()
