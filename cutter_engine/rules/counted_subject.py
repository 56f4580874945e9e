"""A subject's cutter by counting, whatever its letter: the team's note, then the team's shelf, then LC's practice."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from cutter_engine.classes.counts import MANY_BOOKS, Clarity, Counted
from cutter_engine.classes.heading_counts import LATER, Heading, at_lc, counted, headings_in, on_shelf, place_key
from cutter_engine.classes.known_cutters import is_named, known_cutters
from cutter_engine.classes.practice import NO_CUTTER, KnownCutter, general_subdivisions
from cutter_engine.classes.scheme import GoesBy, Scheme
from cutter_engine.classes.terms import Sort, Term, filing_word, terms_of
from cutter_engine.doubts import NAME_SUBJECT, Advised, Doubt, DoubtKind, Remedy
from cutter_engine.errors import NeedsError
from cutter_engine.headings.filing import words
from cutter_engine.headings.regions import listed_place
from cutter_engine.placing.placement import Placement
from cutter_engine.rules.numbering import Numbering
from cutter_engine.shelves.shelf import without_dates
from cutter_engine.shelves.subjects import SUBDIVISION, Subject
from cutter_engine.table import Step


@dataclass(frozen=True, slots=True)
class SubjectCutter:
    """With `NO_CUTTER` in its placement, books on this subject have only their own."""

    term: Term | None
    placement: Placement


class _Lookup(NamedTuple):
    heading: Heading
    term: Term


def noted_cutter(so_far: Numbering, terms: list[Term]) -> SubjectCutter | None:
    """Whoever has read the schedule knows better than any count of books."""
    noted = [each for note in so_far.job.notes if note.class_number == so_far.number for each in note.subjects]
    if not noted:
        return None
    whole = [Term(heading.text, Sort.TOPIC) for subject in _subjects(so_far)[:1] for heading in headings_in(subject)]
    for term in (*whole[:-1], *terms):
        named = [each for each in noted if is_named(each.term, term)]
        named = [each for each in named if words(each.heading) == words(term.text)] or named
        if len({each.cutter for each in named}) > 1:
            question = Advised(f'Which "{term.text}"?', "Give the whole heading in about.")
            raise NeedsError(question, "about", [each.heading for each in named])
        if named:
            return _found(term, named[0].cutter, f"{named[0].heading}, as your team noted")
    return None


def counted_cutter(so_far: Numbering, scheme: Scheme, clarity: Clarity = Clarity.CLEAR) -> SubjectCutter | None:
    """The cutter that the books with this one's heading have, if the counts are as clear as is asked."""
    subjects = _subjects(so_far)
    if so_far.number.parts or not subjects:
        return None
    return _first_that_tells(so_far, list(_lookups(so_far, scheme, subjects[0])), clarity)


def counted_place(so_far: Numbering, place: Term) -> SubjectCutter | None:
    """A class's own cutter for a country wins over the list's (G 300 sec. 1)."""
    if so_far.number.parts:
        return None
    found = _first_that_tells(so_far, [_Lookup(Heading(place_key(place), place.text), place)], Clarity.CLEAR)
    return found if found and found.placement.cutter != NO_CUTTER else None


def _subjects(so_far: Numbering) -> tuple[Subject, ...]:
    book = so_far.job.book
    typed = Subject.parse(book.about) if book.names_a_subject else None
    return (typed,) if typed else () if book.about or so_far.job.is_literary else book.subjects or ()


def _lookups(so_far: Numbering, scheme: Scheme, subject: Subject) -> Iterator[_Lookup]:
    """The whole heading and then less of it, but never without the place or person that the class goes by."""
    terms, by = terms_of(subject, general_subdivisions()), scheme.rival or scheme.by
    wanted = {GoesBy.PLACE: (Sort.LISTED, Sort.LOCAL), GoesBy.PERSON: (Sort.PERSON,)}.get(by, ())
    own = [term for term in terms if term.sort in wanted]
    is_typed = so_far.job.book.names_a_subject
    if wanted and not (own or is_typed) and any(term.sort in wanted for other in so_far.job.terms for term in other):
        return  # A later heading names the one.
    for heading in headings_in(subject):
        kept = terms_of(replace(subject, parts=subject.parts[: len(subject.parts) - len(heading.dropped)]))
        if any(term not in kept and (term.place or term.text in heading.dropped) for term in own):
            break
        yield _Lookup(
            heading, own[0] if own else terms[0] if subject.may_be_a_person else Term(heading.text, Sort.TOPIC)
        )
    if is_typed and len(subject.parts) == 1:
        heading = headings_in(subject)[0]
        key = place_key(terms[0]) if terms[0].place else LATER + heading.key
        yield _Lookup(heading._replace(key=key), terms[0])


def _first_that_tells(so_far: Numbering, lookups: list[_Lookup], clarity: Clarity) -> SubjectCutter | None:
    slot = so_far.slot()
    sources = {"on your shelf": on_shelf(slot)} if slot.divided_cutters() else {}
    for where, source in (sources | {"at LC": at_lc(slot)}).items():
        for lookup in lookups:
            found = counted(source, lookup.heading.key)
            if found.clarity is clarity and not _is_overruled(so_far, lookup.term, found, is_ours=where in sources):
                return _as_counted(so_far, lookup, found, where)
            if found.clarity is not Clarity.UNKNOWN:
                break  # Less of the heading cannot be clearer than this much of it.
    return None


def _is_overruled(so_far: Numbering, term: Term, found: Counted, *, is_ours: bool) -> bool:
    """The team's own cutter for a subject wins over LC's count, and a count is no reason to take a namesake's."""
    terms = [each for heading in so_far.job.terms for each in heading]
    known = known_cutters(so_far.slot(), [term], found.cutter[:1])
    if not is_ours and any(each.shelved_as and each.term and is_named(each.term, term) for each in known):
        return True
    label = next((each for each in known if each.cutter == found.cutter), KnownCutter("", None)).term
    is_somebodys = label is not None and label.sort is Sort.PERSON and not so_far.job.book.names_a_subject
    return is_somebodys and not any(label and is_named(label, each) for each in terms)


def _as_counted(so_far: Numbering, lookup: _Lookup, found: Counted, where: str) -> SubjectCutter:
    heading, *rest = lookup.heading.text.split(SUBDIVISION)
    shown = SUBDIVISION.join((without_dates(heading) if lookup.term.sort is Sort.PERSON else heading, *rest))
    taken = _found(lookup.term, found.cutter, f"{shown}, as {where} ({found.books:,} books)")
    if found.clarity is Clarity.CLEAR:
        return replace(taken, placement=taken.placement.doubting(*_if_too_broad(lookup, found)))
    others = [found.runner_up] if found.runner_up else []
    some = f", but some have {others[0]}" if others else ", but not all"
    sentence = f"Most books on {shown} have {found.cutter} {where}{some}. Check the schedule."
    remedies = [Remedy(f"Use {other}", {"class": so_far.number.plus("." + other).as_class}) for other in others]
    return replace(
        taken, placement=taken.placement.doubting(Doubt(DoubtKind.SUBJECT, sentence, *remedies, NAME_SUBJECT))
    )


def _if_too_broad(lookup: _Lookup, found: Counted) -> list[Doubt]:
    """A few books on "Computers" may all be on one side of them, and their cutter that side's."""
    dropped = [part for part in lookup.heading.dropped if not listed_place(part)]
    if not dropped or found.cutter == NO_CUTTER or found.books >= MANY_BOOKS or lookup.term.sort is not Sort.TOPIC:
        return []
    if filing_word(lookup.term, found.cutter):
        return []
    sentence = (
        f'No book here shows a cutter for "{dropped[0]}", so I took that of {lookup.heading.text}. Check the schedule.'
    )
    return [Doubt(DoubtKind.SUBJECT, sentence, NAME_SUBJECT)]


def _found(term: Term, cutter: str, reason: str) -> SubjectCutter:
    return SubjectCutter(term, Placement(cutter, [Step(cutter, reason)]))
