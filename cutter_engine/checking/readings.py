"""Sound reasons for a cutter that the main entry does not explain."""

from collections.abc import Iterator

from cutter_engine.classes.scheme import Scheme
from cutter_engine.classes.terms import NEAR_WORD, Sort, Term, distance, explaining, filing_word
from cutter_engine.headings.filing import words
from cutter_engine.headings.regions import find_place
from cutter_engine.placing.alphabet import initial_of
from cutter_engine.rules.numbering import Job
from cutter_engine.shelves.older_rules import older_keys
from cutter_engine.shelves.works import Work


def other_reading(job: Job, scheme: Scheme, cutter: str) -> str:
    """What the cutter could stand for, as a sentence; empty if nothing in the book's description explains it."""
    return next(_readings(job, scheme, cutter), "")


def _readings(job: Job, scheme: Scheme, cutter: str) -> Iterator[str]:
    yield from _from_a_table(scheme, cutter)
    yield from _from_the_name(job.work, cutter)
    yield from _from_other_headings(job, scheme, cutter)
    if job.book.is_later_edition:
        yield "It may be an earlier edition's cutter, which a later one keeps (G 145 sec. 2)."


def _from_a_table(scheme: Scheme, cutter: str) -> Iterator[str]:
    if table := scheme.table:
        for form, own in table.by_date.items():
            if own and cutter.startswith(own):
                yield f"{own} is for {form} in {table.name}."
        if cutter < table.about.first and cutter.startswith("A"):
            yield f"Cutters below {table.about.first} belong to {table.name}."


def _from_the_name(work: Work, cutter: str) -> Iterator[str]:
    for older in older_keys(work):
        if initial_of(older.key) == cutter[0]:
            yield f"It comes from an older form of the heading ({older.rule})."
    if work.name and initial_of(work.name.key) != cutter[0]:
        # A trainee's forename is a mistake, so only a further surname or a body's later word counts.
        surnames = work.name.text if work.is_corporate else work.name.text.partition(",")[0]
        if found := filing_word(Term(surnames, Sort.TOPIC), cutter):
            yield f'It comes from another part of the name, "{found.text}".'


def _from_other_headings(job: Job, scheme: Scheme, cutter: str) -> Iterator[str]:
    for heading in job.book.other_headings:
        away = distance(words(heading), cutter)
        if away is not None and away < NEAR_WORD:
            yield f'It may come from "{heading[:40].rstrip(" ,.;")}", as an earlier edition or a set would give it.'
    if job.book.place and cutter.startswith((place := find_place(job.book.place)).cutter):
        yield f"It stands for the place, {place.name}."
    terms = [term for heading in job.terms for term in heading if term.sort is Sort.PERSON or not scheme.is_plain]
    if subject := explaining(terms, cutter):
        yield f"It may stand for the subject, {subject.text.rstrip('.')}."
    if not scheme.is_plain or job.work.name is None:
        # Another library may have filed an article that we skip, or the title on the piece.
        for title in (job.book.title or job.book.entry, *(title.text for title in job.work.titles)):
            if words(title)[:1].upper() == cutter[0]:
                yield "It comes from the title."
