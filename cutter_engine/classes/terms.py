"""The persons, places and topics in a subject heading, any of which a cutter may stand for."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

from cutter_engine.headings.filing import Kind, words
from cutter_engine.headings.regions import Place
from cutter_engine.headings.regions import listed_place as listed_place
from cutter_engine.placing.alphabet import table_position
from cutter_engine.placing.spans import decimal
from cutter_engine.shelves.subjects import QUALIFIER, Subject, heading_key
from cutter_engine.shelves.works import Name, name_of

# How far a cutter may lie from the table's number and still be taken for that word's. Crowded classes drift far.
NEAR_NAME, NEAR_WORD = 0.45, 0.22
# A later word is a less likely source than the first.
_LATER_WORD = 0.08
HAS_LOCAL = "(local)"
_SMALL_WORDS = frozenset(
    ["a", "an", "and", "as", "at", "by", "etc", "for", "from", "in", "of", "on", "the", "to", "with"]
)


class Sort(StrEnum):
    PERSON = "person"
    # A country, region, state or province of G 300 or G 302.
    LISTED = "listed place"
    LOCAL = "local place"
    TOPIC = "topic"


@dataclass(frozen=True, slots=True)
class Term:
    text: str
    sort: Sort

    @property
    def key(self) -> str:
        """What two wordings of a term have in common."""
        return _key(self.text, self.sort)

    @property
    def name(self) -> Name:
        return person_named(self.text)

    @property
    def place(self) -> Place | None:
        return listed_place(self.text) if self.sort is Sort.LISTED else None

    @property
    def unqualified(self) -> str:
        return QUALIFIER.sub("", self.text)


@lru_cache(maxsize=16_384)
def person_named(text: str) -> Name:
    return name_of(text, Kind.PERSON)


@lru_cache(maxsize=16_384)
def _key(text: str, sort: Sort) -> str:
    if sort is Sort.PERSON:
        return person_named(text).identity
    return heading_key(text)


def _listed(place: Place) -> Term:
    return Term(place.see or place.name, Sort.LISTED)


def terms_of(subject: Subject, general: frozenset[str] = frozenset()) -> list[Term]:
    """In the heading's own order. `general` holds the subdivisions that follow a place without being one."""
    terms: list[Term] = []
    after_place = False
    for position, part in enumerate(subject.parts):
        place = listed_place(part)
        plain_name = part[0].isupper() and not re.search(r"\d", part) and words(part) not in general
        if position == 0 and subject.kind is Kind.PERSON:
            terms.append(Term(part, Sort.PERSON))
        elif place:
            terms += _with_its_parts(place)
        elif part in subject.places or (after_place and plain_name and not subject.places):
            terms += [Term(part, Sort.LOCAL), *_in_qualifier(part)]
        else:
            if position == 0 and subject.may_be_a_person:
                terms.append(Term(part, Sort.PERSON))
            terms += [Term(part, Sort.TOPIC), *_in_qualifier(part)]
        after_place = place is not None and position > 0
    if subject.work:
        terms.insert(1, Term(subject.work, Sort.TOPIC))
    return list(dict.fromkeys(terms))


def _with_its_parts(place: Place) -> list[Term]:
    """A state brings its country, and England is also a place within Great Britain."""
    terms = [_listed(place)]
    if place.country:
        terms.append(Term(place.country, Sort.LISTED))
    if place.see:
        terms.append(Term(place.name, Sort.LOCAL))
    return terms


def _in_qualifier(part: str) -> Iterator[Term]:
    """The places in "Kremlin (Moscow, Russia)"."""
    for qualifier in QUALIFIER.findall(part):
        names = [name.strip() for name in re.split(r",| : |-(?=[A-Z])| and ", qualifier)]
        places = [listed_place(name) for name in names]
        for name, place in zip(names, places, strict=True):
            if place:
                yield from _with_its_parts(place)
            elif any(places) and name[:1].isupper() and name not in ("State", "Province", "Extinct city"):
                yield Term(name, Sort.LOCAL)


def distance(key: str, cutter: str) -> float | None:
    """How far a cutter lies from the table's number for a filing key; None if its letter is another."""
    if not key or key[0] != cutter[0].lower():
        return None
    return abs(table_position(key) - decimal(cutter[1:]))


class FilingWord(NamedTuple):
    """How poorly a term explains a cutter, and the term from the word on that does."""

    misfit: float
    text: str


def filing_word(term: Term, cutter: str) -> FilingWord | None:
    """None if the term does not explain the cutter."""
    if (place := term.place) and cutter.startswith(place.cutter[:2]):
        return FilingWord(0.0 if cutter.startswith(place.cutter) else 0.02, term.text)
    if term.sort is Sort.PERSON:
        away = distance(words(term.text), cutter)
        if away is not None and away < NEAR_NAME:
            return FilingWord(away / 4, term.text)
    tokens = term.text.replace("(", " ").replace(")", "").replace("-", " ").split()
    found = []
    for position, token in enumerate(tokens):
        rest = " ".join(tokens[position:])
        away = None if token.lower() in _SMALL_WORDS else distance(words(rest), cutter)
        if away is not None and away < NEAR_WORD:
            found.append(FilingWord(0.03 + away + (_LATER_WORD if position else 0), rest))
    return min(found, default=None)


def explaining(terms: Iterable[Term], cutter: str) -> Term | None:
    """The term that a cutter most likely stands for."""
    fits = {term: found.misfit for term in terms if (found := filing_word(term, cutter))}
    return min(fits, key=fits.__getitem__, default=None)


def other_keys(terms: list[Term]) -> list[str]:
    """What tells one cutter from another for the same term: the rest of the heading, and whether it is local."""
    keys = [term.key for term in terms if not re.match(r"\d", term.text)]
    return [*keys, HAS_LOCAL] if any(term.sort is Sort.LOCAL for term in terms) else keys
