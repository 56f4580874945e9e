"""The cutters that a class has for its persons, places, topics or authors, on the shelf and at LC."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial, reduce

from cutter_engine.classes.counts import LIKELIER, PERSON_AGREED, SEVERAL_BOOKS
from cutter_engine.classes.observing import Described, Seen, as_author, describe, first_place, second_place
from cutter_engine.classes.practice import FIRST_SLOT, KnownCutter, general_subdivisions, practice_in
from cutter_engine.classes.scheme import ClassNote
from cutter_engine.classes.terms import HAS_LOCAL, Sort, Term, filing_word, other_keys, person_named
from cutter_engine.headings.filing import first_element, words
from cutter_engine.headings.heading import inverted_forms
from cutter_engine.headings.letters import fold
from cutter_engine.headings.slips import is_slip
from cutter_engine.placing.alphabet import initial_of, shared_start
from cutter_engine.shelves.call_number import CallNumber
from cutter_engine.shelves.shelf import ShelfEntry, Slot
from cutter_engine.shelves.subjects import Subject, are_other_places
from cutter_engine.sizes import SHORTEST_CUTTER

# Of two cutters for one subject, one is often for its towns. That tells more than three shared headings do.
_LOCAL_WEIGHT = 1.5
# A second cutter is mentioned if its books are this little less like the one in hand.
_NEARLY_AS_LIKE = 1.2
_OF_PERSONS = (Seen.PERSON, Seen.PERSON_ALONE, Seen.AUTHOR, Seen.AUTHOR_AFTER_INITIAL)
_BOOKS_READ, _PERSONS_COMPARED = 4, 12
# What shows a cutter that the team has noted, in place of a call number.
NOTED = "your team's note"
# A class has few subjects, so even short ones are seldom a letter apart by chance.
_SHORTEST_SUBJECT = 4
# What is left of each after the letters that a country and its adjective share: Chin-a and Chin-ese.
_COUNTRY_ENDINGS = ("", "a", "e", "o", "y", "ia", "en", "ey", "and", "land", "istan", "ico", "ark")
_ADJECTIVE_ENDINGS = ("", "c", "i", "n", "an", "ic", "ian", "ese", "ish", "vian")


@dataclass(frozen=True, slots=True)
class Found:
    """The cutter for a term. `others` stand for the same term, and may be the right one."""

    known: KnownCutter
    others: tuple[KnownCutter, ...] = ()


def known_cutters(
    slot: Slot, wanted: Iterable[Term] | None = None, letters: str = "", notes: Iterable[ClassNote] = ()
) -> list[KnownCutter]:
    """The team's notes, the shelf's cutters, then LC's. Given `wanted`, the shelf is read only where one could be."""
    prefix, shelved = slot.prefix, _named_on_shelf(slot, wanted, letters)
    # A pen name's books do not hide whose number LC says it is.
    ours = {known.cutter for known in shelved if not (prefix.is_literature and _is_a_pen_name(known))}
    at_lc = [known for known in _at_lc(prefix) if known.cutter not in ours]
    subjects = (each for note in notes if note.class_number == prefix for each in note.subjects)
    noted = [KnownCutter(each.cutter, each.term, shelved_as=NOTED) for each in subjects]
    overruled = {each.cutter for each in noted}
    return noted + [known for known in shelved + at_lc if known.cutter not in overruled]


def _at_lc(prefix: CallNumber) -> list[KnownCutter]:
    if not len(prefix.parts) == len(prefix.cutters) <= 1:
        return []
    practice = practice_in(prefix)
    known = practice.cutters(prefix.cutters[0] if prefix.cutters else FIRST_SLOT)
    if prefix.cutters or not known or practice.tally().share(*_OF_PERSONS) >= LIKELIER:
        return known
    return [_as_far_as_shown(prefix, each) for each in known]


def _named_on_shelf(slot: Slot, wanted: Iterable[Term] | None, letters: str) -> list[KnownCutter]:
    openings = [opening for term in wanted or () for opening in words(term.text).split()[:1]]
    initials = letters + "".join(opening[0] for opening in openings).upper()
    shelved = (
        slot.once(cutter, "subject", partial(_on_shelf, slot, cutter, entries))
        for cutter, entries in slot.cutters.items()
        if wanted is None or cutter[0] in initials or _mentions(entries[0], openings)
    )
    named = [known for known in shelved if known.term]
    return _by_stem(named) if slot.prefix.cutters else named


def source_of(known: KnownCutter) -> str:
    return "as your team noted" if known.shelved_as == NOTED else "as on your shelf" if known.shelved_as else "as at LC"


def _as_far_as_shown(prefix: CallNumber, known: KnownCutter) -> KnownCutter:
    """Outside a class of persons, one book about a person names a cutter only where the name explains it."""
    term = known.term
    if term is None or term.sort is not Sort.PERSON or known.books >= SEVERAL_BOOKS:
        return known
    return known if as_author(term.text, known.cutter, prefix.is_literature) else replace(known, term=None)


def _is_a_pen_name(known: KnownCutter) -> bool:
    return (
        known.term is not None and known.term.sort is Sort.PERSON and not as_author(known.term.text, known.cutter, True)
    )


def _mentions(entry: ShelfEntry, openings: list[str]) -> bool:
    return bool(entry.subject) and any(opening in fold(entry.subject) for opening in openings)


def _on_shelf(slot: Slot, cutter: str, entries: list[ShelfEntry]) -> KnownCutter:
    observe = second_place if slot.prefix.cutters else first_place
    telling = sorted(entries, key=lambda entry: not entry.subject)[:_BOOKS_READ]
    for entry in telling:
        book = describe(entry, general_subdivisions() if entry.subject else frozenset())
        observation = observe(book)
        term = observation.term if observation and observation.names_a_subject else None
        if slot.further_cutter(entry) or slot.prefix.cutters:
            term = _only_heading(slot, cutter, book, term) or term
        if term and not _is_one_of_many(term, entries):
            also = tuple(other_keys(book.terms))
            return KnownCutter(slot.written(entry), term, len(entries), also, entry.call_number)
    return KnownCutter(cutter, None, len(entries))


def _is_one_of_many(term: Term, entries: list[ShelfEntry]) -> bool:
    """Books about different persons under one cutter show a kind of person, such as spies."""
    if term.sort is not Sort.PERSON:
        return False
    subjects = filter(None, (Subject.parse(entry.subject) for entry in entries[:_PERSONS_COMPARED] if entry.subject))
    persons = [person_named(each.heading) for each in subjects if each.may_be_a_person and not each.is_imagined]
    return sum(map(term.name.may_be, persons)) < PERSON_AGREED * len(persons) and len(persons) >= SEVERAL_BOOKS


def _only_heading(slot: Slot, cutter: str, book: Described, found: Term | None) -> Term | None:
    """A cutter that was made for a heading stays that heading's, however far the shelf moved it from the table's."""
    if book.subject is None or slot.prefix.cutters:
        return None
    first = book.terms[0]
    is_alone = len(book.subject.parts) == 1 or (found is None and first.unqualified != first.text)
    is_a_listed_places = found is not None and found.place is not None and found.place.cutter == cutter
    is_in_its_qualifier = found is not None and found.text != first.text and found in book.terms
    if is_alone and not is_a_listed_places and (found is None or is_in_its_qualifier):
        return first if initial_of(words(first.text)) == cutter[0] else None
    return None


def _by_stem(shelved: Iterable[KnownCutter]) -> list[KnownCutter]:
    """A second cutter has the book's own digits on it (G 55 sec. 2), so the subject's is what its books share."""
    by_term: dict[str, list[KnownCutter]] = {}
    for known in shelved:
        assert known.term
        by_term.setdefault(known.term.key + known.cutter[:2], []).append(known)
    return [replace(group[0], cutter=shared_stem([known.cutter for known in group])) for group in by_term.values()]


def shared_stem(cutters: list[str]) -> str:
    return reduce(shared_start, (cutter[:-1] if len(cutter) > SHORTEST_CUTTER else cutter for cutter in cutters))


def is_named(label: Term, term: Term) -> bool:
    if Sort.PERSON in (label.sort, term.sort):
        # A name that is stored with no dates or comma is read back as a topic.
        return label.name.is_same(term.name) if label.sort is term.sort else words(label.text) == words(term.text)
    if label.key != term.key or are_other_places(label.text, term.text):
        return False
    return label.text == term.text or not (label.place and term.place)


def cutter_for(term: Term, known: list[KnownCutter], context: list[Term]) -> Found | None:
    """The term's cutter. Of several, the one whose books are most like `context`, and the shelf's before LC's."""
    found = [each for each in known if each.term and is_named(each.term, term)]
    found = [each for each in found if each.shelved_as] or found
    if not found:
        return None
    keys = set(other_keys(context))

    def likeness(each: KnownCutter) -> float:
        agrees_on_local = (HAS_LOCAL in keys) == (HAS_LOCAL in each.also)
        return len(keys & set(each.also) - {HAS_LOCAL}) / 2 + _LOCAL_WEIGHT * agrees_on_local + math.log(each.books) / 2

    best, *others = sorted(found, key=likeness, reverse=True)
    return Found(best, tuple(other for other in others if likeness(best) - likeness(other) < _NEARLY_AS_LIKE))


def like_typed(typed: str, known: list[KnownCutter]) -> list[KnownCutter]:
    """Those that a surname alone, a shorter form of a name, or some words of a topic could mean."""
    wanted, person = Term(typed, Sort.TOPIC).key, Term(typed, Sort.PERSON).name
    closest, within = [], []
    for each in known:
        if each.term is None:
            continue
        if each.term.sort is Sort.PERSON:
            name = each.term.name
            if person.may_be(name) or f"{first_element(name.key)} ".startswith(f"{words(typed)} "):
                closest.append(each)
            elif set(words(typed).split()) <= set(name.identity.split()):
                within.append(each)
        elif f" {wanted} " in f" {each.term.key} ":
            within.append(each)
    return closest or within


def of_its_people(place: Term, known: list[KnownCutter]) -> list[KnownCutter]:
    """The topics that have a country's adjective, as "Cooking, Japanese" has Japan's. The closest come first."""
    name = words(place.unqualified)
    found: list[tuple[int, int, KnownCutter]] = []
    for each in known:
        if each.term is None or each.term.sort is not Sort.TOPIC or not (filed := filing_word(each.term, each.cutter)):
            continue
        word = words(filed.text).partition(" ")[0]
        shared = len(shared_start(name, word))
        is_its_adjective = shared >= min(_SHORTEST_SUBJECT, len(name) - 1) and word[shared:] in _ADJECTIVE_ENDINGS
        if is_its_adjective and name[shared:] in _COUNTRY_ENDINGS:
            found.append((-shared, len(found), each))
    return [each for *_, each in sorted(found)]


def slips_from(term: Term, known: list[KnownCutter]) -> list[KnownCutter]:
    """Those that are one keystroke from a term."""
    names = [term.name, *(Term(form, Sort.PERSON).name for form in inverted_forms(term.text, is_a_name=True))]

    def is_near(label: Term) -> bool:
        if label.sort is Sort.PERSON:
            return any(name.is_a_slip_from(label.name) for name in names)
        own, theirs = words(term.unqualified), words(label.unqualified)
        opening = " ".join(theirs.split()[: len(own.split())])
        # A town may be typed with its state, in a form that we cannot read.
        is_its_town = (
            label.unqualified != label.text and "," in term.text and words(term.text.partition(",")[0]) == theirs
        )
        pairs = (own, theirs), (own, opening), (term.key, label.key)
        return is_its_town or any(is_slip(one, other, _SHORTEST_SUBJECT) for one, other in pairs)

    return [each for each in known if each.term and is_near(each.term)]


def named_in_titles(slot: Slot, term: Term) -> KnownCutter | None:
    """On a shelf with no subject headings: a cutter that fits a term, under which a title names it."""
    name = term.name if term.sort is Sort.PERSON else None
    opening = first_element(name.key) if name else words(term.unqualified)
    forename = name.identity.removeprefix(opening).split()[:1] if name else []
    wanted = re.compile(rf"\b{re.escape(opening)}s?\b")
    found = []
    for cutter, entries in slot.cutters.items():
        if cutter[0].lower() != opening[:1] or not filing_word(term, cutter):
            continue
        for entry in entries:
            title = words(entry.title)
            if not entry.subject and wanted.search(title) and (slot.further_cutter(entry) or slot.prefix.cutters):
                in_full = all(word in title.split() for word in forename)
                if in_full or not _has_a_forename(entry.title, term):
                    found.append((in_full, len(entries), slot.written(entry), entry.call_number))
    if not found:
        return None
    _, books, cutter, call_number = max(found)
    return KnownCutter(shared_stem([cutter]) if slot.prefix.cutters else cutter, term, books, (), call_number)


def _has_a_forename(title: str, person: Term) -> bool:
    surname = re.escape(person.text.partition(",")[0])
    return re.search(rf"\b(?!The |An? )[A-Z][\w.]* {surname}\b", title) is not None


def suggest_subjects(slot: Slot, typed: str, notes: Iterable[ClassNote] = ()) -> list[KnownCutter]:
    """The subjects with a word that starts as typed, those with the most books first."""
    start = words(typed)
    known = known_cutters(slot, [Term(typed, Sort.TOPIC)] if start else [], notes=notes)
    found = (each for each in known if each.term and f" {start}" in f" {words(each.term.text)}")
    return list({each.term: each for each in sorted(found, key=lambda each: each.books)}.values())[::-1]
