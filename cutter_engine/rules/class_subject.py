"""A subject that is typed beside a class which has its own already: it agrees, adds to it, or contradicts it."""

from cutter_engine.classes.deciding import Given, scheme_of
from cutter_engine.classes.known_cutters import is_named, known_cutters, like_typed
from cutter_engine.classes.observing import as_author
from cutter_engine.classes.practice import KnownCutter
from cutter_engine.classes.scheme import GoesBy, Scheme
from cutter_engine.classes.terms import Sort, Term, filing_word
from cutter_engine.doubts import NAME_SUBJECT, Doubt, DoubtKind, Remedy
from cutter_engine.rules.numbering import Numbering
from cutter_engine.shelves.kept_shelf import slot_in
from cutter_engine.shelves.shelf import without_dates
from cutter_engine.shelves.subjects import as_qualified
from cutter_engine.shelves.works import Name


def against_the_class(so_far: Numbering) -> Numbering:
    if not so_far.job.book.names_a_subject:
        return so_far
    terms = [term for heading in so_far.job.terms for term in heading if term not in so_far.subjects]
    label = _label(so_far, _known(so_far))
    if label and (same := next((term for term in terms if _means(term, label)), None)):
        assert label.term
        so_far = so_far.saying(
            f"The class has {label.cutter} already, for {without_dates(label.term.text)}".rstrip(".") + "."
        )
        return so_far.about(same)
    return so_far.doubting(*contradictions(so_far, terms))


def if_subject_unused(so_far: Numbering) -> Numbering:
    book = so_far.job.book
    if book.names_a_subject and not so_far.shows_its_subject:
        return so_far.saying(f'"{book.about}" adds no cutter here.')
    return so_far


def contradictions(so_far: Numbering, terms: list[Term]) -> list[Doubt]:
    number, bare = so_far.number, str(so_far.number.with_parts())
    if not (clash := contradiction(so_far, terms)):
        return []
    if not number.cutters:
        return [Doubt(DoubtKind.SUBJECT, f"{clash} Check the class.", NAME_SUBJECT)]
    sentence = f"{clash} To have its cutter found, give the class as {bare}."
    return [Doubt(DoubtKind.SUBJECT, sentence, Remedy(f"Fit in {bare}", {"class": bare}))]


def contradiction(so_far: Numbering, terms: list[Term]) -> str:
    """The sentence to say if the class's cutter, or the class itself, stands for none of the terms."""
    number = so_far.number
    if not terms or not (number.cutters or number.is_literature):
        return ""
    above = scheme_of(number.with_parts(), so_far.job.shelf, Given(notes=so_far.job.notes))
    known, typed = _known(so_far), terms[0].text.rstrip(".")
    if not number.cutters:
        owner = _another_owner(so_far, above, terms[0])
        return f"{number} is the class of {without_dates(owner.text)}, not of {typed}." if owner else ""
    label = _label(so_far, known)
    if label is None or label.term is None:
        is_other = _cannot_stand_for(above, number.cutters[0], terms, known)
        return f"{number.cutters[0]} does not seem to be the cutter for {typed}." if is_other else ""
    if any(_means(term, label) for term in terms) or not _excludes(so_far, above, label, terms):
        return ""
    return f"{number.as_class} is for {without_dates(label.term.text)}, not for {typed}."


def _known(so_far: Numbering) -> list[KnownCutter]:
    number = so_far.number
    if not (number.parts and number.parts[0].startswith(".")):
        return []
    return known_cutters(slot_in(number.with_parts(), so_far.job.shelf), (), number.cutters[0][0], so_far.job.notes)


def _label(so_far: Numbering, known: list[KnownCutter]) -> KnownCutter | None:
    return next((each for each in known if each.term and each.cutter == so_far.number.cutters[0]), None)


def _means(term: Term, label: KnownCutter) -> bool:
    assert label.term
    if is_named(label.term, term) or is_named(label.term, Term(as_qualified(term.text), Sort.LOCAL)):
        return True
    is_in_full = term.unqualified != term.text and label.term.sort is not Sort.PERSON
    return not (is_in_full or term.place) and bool(like_typed(term.text, [label]))


def _excludes(so_far: Numbering, above: Scheme, label: KnownCutter, terms: list[Term]) -> bool:
    """A country's cutter may be followed by a town's or a state's. Any other cutter has one subject."""
    assert label.term
    if label.term.sort is Sort.PERSON:
        author = so_far.job.work.name
        is_own_book = author is not None and author.may_be(label.term.name) and terms[0].sort is not Sort.PERSON
        return above.by in (GoesBy.PERSON, GoesBy.LITERARY_AUTHOR) and not is_own_book
    if place := label.term.place:
        others = [term.place for term in terms if term.place]
        return bool(others) and all(other.country != place.name for other in others)
    if so_far.job.book.place and all(term.place for term in terms):
        return False  # A topic may be divided by place.
    has_it_too = any(term.key in label.also for term in terms if not term.place)
    return above.by.is_a_subject and not has_it_too


def _cannot_stand_for(above: Scheme, cutter: str, terms: list[Term], known: list[KnownCutter]) -> bool:
    """With no word of what the cutter is for: the subject has another, or its letter cannot be this one."""
    if any(each.term and _means(terms[0], each) and not cutter.startswith(each.cutter) for each in known):
        return not terms[0].place or above.by is GoesBy.PLACE
    if above.by is GoesBy.LITERARY_AUTHOR:
        return terms[0].sort is Sort.PERSON and as_author(terms[0].text, cutter, True) is None
    by_name = above.by is GoesBy.PERSON or (above.by is GoesBy.PLACE and (above.local or any(t.place for t in terms)))
    return by_name and not cutter.startswith("A1") and not any(filing_word(term, cutter) for term in terms)


def _another_owner(so_far: Numbering, scheme: Scheme, term: Term) -> Name | None:
    """The author whose class it is, if the book is neither theirs nor about them."""
    owner, author = scheme.owner, so_far.job.work.name
    if scheme.by is not GoesBy.TITLE or owner is None or (author and author.may_be(owner)):
        return None
    return None if _means(term, KnownCutter("", Term(owner.text, Sort.PERSON))) else owner
