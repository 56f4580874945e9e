"""What to say when a book gets no subject's cutter, and the schedule may call for one.

docs/rules.md has how often each of these is borne out.
"""

from cutter_engine.classes.scheme import Evidence, GoesBy, Scheme
from cutter_engine.classes.terms import Sort, explaining
from cutter_engine.doubts import NAME_SUBJECT, Advised, Doubt, DoubtKind, Remedy
from cutter_engine.rules.numbering import Numbering
from cutter_engine.shelves.book import NO_SUBJECT
from cutter_engine.shelves.shelf import is_extended, without_dates

_SORTS = {GoesBy.PERSON: (Sort.PERSON,), GoesBy.PLACE: (Sort.LISTED, Sort.LOCAL)}


def if_it_may_take_a_subject(so_far: Numbering, scheme: Scheme) -> list[Doubt]:
    book = so_far.job.book
    if book.about.lower() == NO_SUBJECT:
        sentence = (
            f"This class goes by {scheme.by}. The schedule may keep a cutter, such as A1 or A2, for general works."
        )
        return [Doubt(DoubtKind.SCHEDULE, sentence)] if scheme.by.is_a_subject else []
    if book.names_a_subject and so_far.subjects and (by := scheme.by if scheme.by.is_a_subject else scheme.rival):
        number = so_far.number.as_class
        # Short of the shelf's own word, the evidence may be other cutters': this one may have no books at all.
        is_seen_here = scheme.by.is_a_subject or scheme.evidence is Evidence.SHELF
        sentence = Advised(
            f"Some books in {number if is_seen_here else f'classes like {number}'} have a {by}'s cutter next.",
            "For one, give that as the class, and add about.",
        )
        return [Doubt(DoubtKind.SUBJECT, sentence, Remedy(f"Name the {by}", {"class": number}, asks="about"))]
    if scheme.rival and _could_take_one(so_far, scheme.rival):
        where = "the classes around this one" if scheme.evidence is Evidence.NEARBY else "this class"
        sentence = Advised(
            f"Some books in {where} have a {scheme.rival}'s cutter first.", "If the schedule says so, add about."
        )
        return [Doubt(DoubtKind.SUBJECT, sentence, NAME_SUBJECT)]
    return _if_about_a_person(so_far, scheme)


def _could_take_one(so_far: Numbering, by: GoesBy) -> bool:
    """A record that names no person or place takes no such cutter, however the class goes."""
    if not so_far.job.book.is_from_a_record or by not in _SORTS:
        return True
    return any(term.sort in _SORTS[by] for heading in so_far.job.terms for term in heading)


def _if_about_a_person(so_far: Numbering, scheme: Scheme) -> list[Doubt]:
    """A person usually has a cutter, and where we know nothing of the class, nothing says that this one has not."""
    job, number = so_far.job, so_far.number
    is_unknown = scheme.evidence in (Evidence.NONE, Evidence.NEARBY) and scheme.by is GoesBy.MAIN_ENTRY
    if not (job.person and job.book.is_from_a_record and is_unknown) or scheme.table or scheme.owner:
        return []
    if is_extended(number) or any(explaining([job.person], cutter) for cutter in number.cutters):
        return []
    person = without_dates(job.person.text)
    sentence = Advised(
        f"I know nothing of {number.as_class}, and the book is about {person}.",
        "If a cutter for them follows, add about.",
    )
    return [Doubt(DoubtKind.SUBJECT, sentence, Remedy(f"About {person}", {"about": job.person.text}))]
