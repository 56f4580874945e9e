"""A subject or author that is typed nearly as a known one is. It is asked about before a second cutter is made."""

from cutter_engine.classes.known_cutters import like_typed, of_its_people, slips_from
from cutter_engine.classes.practice import KnownCutter
from cutter_engine.classes.terms import Sort, Term
from cutter_engine.doubts import Advised
from cutter_engine.errors import NearMissError
from cutter_engine.headings.regions import listed_place, places
from cutter_engine.placing.alphabet import initial_of
from cutter_engine.shelves.book import Book
from cutter_engine.shelves.shelf import without_dates

MOST_CHOICES = 25


def meant(book: Book, typed: Term, known: list[KnownCutter]) -> KnownCutter | None:
    """The one subject that some words are plainly short for. Raises `NearMissError` where they only may be."""
    if book.says_is_new(typed.text):
        return None
    if listed_place(typed.text):
        return next(iter(of_its_people(typed, known)), None)
    alike = like_typed(typed.text, known)
    if typed.unqualified != typed.text:  # With its qualifier, a place or topic is given in full.
        alike = [each for each in alike if each.term and each.term.sort is Sort.PERSON]
    found = _one_of_each(alike)
    if len(found) == 1 and _is_plainly(typed, found[0]):
        return found[0]
    ask_if_any(typed, found or slips_from(typed, known), "about")
    return None


def ask_if_any(typed: Term, near: list[KnownCutter], option: str) -> None:
    near = _one_of_each(near)
    choices = [each.term.text for each in near if each.term][:MOST_CHOICES]
    if len(choices) > 1:
        which = Advised(
            f'Which "{typed.text}"?', f"Give the whole heading in {option}, or say that it is none of these."
        )
        raise NearMissError(which, option, choices, typed.text)
    if choices:
        where = "on your shelf" if near[0].shelved_as else "at LC"
        question = (
            f"Did you mean {without_dates(choices[0])}, which has {near[0].cutter} {where}? "
            f'If "{typed.text}" is another, it gets a cutter of its own.'
        )
        raise NearMissError(question, option, choices, typed.text)


def listed_near(terms: list[Term], known: list[KnownCutter]) -> list[KnownCutter]:
    """For a class by country: the listed places that a slip may be from, and the cutters that a new one must leave."""
    letters, held = {initial_of(term.key or "a") for term in terms[:1]}, {each.cutter for each in known}
    listed = [KnownCutter(place.cutter, Term(place.name, Sort.LISTED)) for place in places() if not place.see]
    slips = [each for term in terms[:1] for each in slips_from(term, listed)]
    return slips + [
        KnownCutter(each.cutter, None) for each in listed if each.cutter[0] in letters and each.cutter not in held
    ]


def _one_of_each(alike: list[KnownCutter]) -> list[KnownCutter]:
    """Where a subject has several cutters, the shelf's wins, and then the one with the most books."""
    ranked = sorted(alike, key=lambda each: (bool(each.shelved_as), each.books))
    by_subject = {each.term.key: each for each in ranked if each.term}
    return sorted(by_subject.values(), key=lambda each: -each.books)


def _is_plainly(typed: Term, known: KnownCutter) -> bool:
    assert known.term
    if known.term.sort is Sort.PERSON:
        return "," not in typed.text or typed.name.is_short_for(known.term.name)
    # Part of a place's name is another place's. The team knows its own topics by their whole names.
    return known.term.sort is typed.sort is Sort.TOPIC and not known.shelved_as
