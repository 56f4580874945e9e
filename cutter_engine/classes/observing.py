"""What one call number shows of its class: what each of its cutters seems to stand for.

A team's shelf and LC's catalog are both read by this.
"""

from dataclasses import dataclass
from enum import StrEnum

from cutter_engine.classes.terms import NEAR_NAME, Sort, Term, distance, explaining, terms_of
from cutter_engine.headings.filing import Kind, first_word, words
from cutter_engine.placing.alphabet import initial_of
from cutter_engine.placing.table_bounds import CATALOGS_CUTTER, LIFE_STARTS, OWN_WORDS, SELECTED_WORKS
from cutter_engine.shelves.call_number import CallNumber
from cutter_engine.shelves.older_rules import older_keys
from cutter_engine.shelves.shelf import ShelfEntry
from cutter_engine.shelves.subjects import Subject
from cutter_engine.shelves.works import Name, Work, work_of
from cutter_engine.sizes import MOST_CUTTERS

CATALOGS = ("exhibitions", "catalogs", "catalogues raisonnes")


class Seen(StrEnum):
    """The values are how LC's practice is stored."""

    MAIN_ENTRY = "main"
    TITLE = "title"
    PERSON = "person"
    LISTED = "listed"
    LOCAL = "local"
    TOPIC = "topic"
    # A cutter of the class's own, which no subject heading explains.
    DIVISION = "division"
    AUTHOR = "author"
    # An author's cutter that starts after the letter that the class number stands for.
    AUTHOR_AFTER_INITIAL = "author2"
    # A person's or family's cutter with only a date after it.
    PERSON_ALONE = "alone"
    AGENCY = "agency"
    DATE = "date"
    DATE_FIRST = "date1"
    # A date or number that is part of the class, such as a law's or a regiment's.
    NUMBERED = "numbered"
    SERIES = "series"
    # Under a person: their own words at the start of A, a catalog at A4, their own book by name, criticism in Z.
    OWN_WORDS = "own"
    CATALOG = "catalog"
    OWN_BY_NAME = "ownmain"
    CRITICISM = "critic"
    UNEXPLAINED = "other"


BY_SORT = {Sort.PERSON: Seen.PERSON, Sort.LISTED: Seen.LISTED, Sort.LOCAL: Seen.LOCAL, Sort.TOPIC: Seen.TOPIC}


@dataclass(frozen=True, slots=True)
class Observation:
    """`term` is what the cutter stands for, where that is not the book's own main entry."""

    seen: Seen
    cutter: str = ""
    term: Term | None = None

    @property
    def names_a_subject(self) -> bool:
        return self.term is not None and self.seen is not Seen.TITLE


@dataclass(frozen=True, slots=True)
class Described:
    """An entry, read once for all that its number is compared with."""

    number: CallNumber
    work: Work
    year: str
    subject: Subject | None
    terms: list[Term]
    # Its subject headings after the first, where a record gives them.
    later_subjects: tuple[Subject, ...] = ()

    @property
    def author(self) -> Name | None:
        name = self.work.name
        return name if name and name.kind is Kind.PERSON else None

    @property
    def person(self) -> Term | None:
        if self.subject is None or self.subject.is_imagined:
            return None
        return self.terms[0] if self.terms[0].sort is Sort.PERSON else None

    def by_main_entry(self, cutter: str) -> bool:
        keys = [self.work.key] if self.work.name else [title.key for title in self.work.titles]
        if any(initial_of(key) == cutter[0] for key in keys):
            return True
        return any(initial_of(older.key) == cutter[0] for older in older_keys(self.work))

    def by_title(self, cutter: str) -> bool:
        return any(initial_of(title.key) == cutter[0] for title in self.work.titles if not title.is_collective)


def describe(
    entry: ShelfEntry, general: frozenset[str], subject: Subject | None = None, later: tuple[Subject, ...] = ()
) -> Described:
    number = entry.number
    subject = subject or Subject.parse(entry.subject)
    work = work_of(entry, number.cutters[-1][0] if number.cutters else "")
    return Described(number, work, entry.year, subject, terms_of(subject, general) if subject else [], later)


def seen_at_a_glance(entry: ShelfEntry, number: CallNumber, after_cutter: bool) -> Seen | None:
    """What the commonest entry shows: a person's book under their own letter. None for any that must be read."""
    cutters = number.cutters
    if not (entry.kind == Kind.PERSON and entry.title and cutters and entry.author[:1] == cutters[-1][0]):
        return None
    in_order = all(part[0] == "." for part in number.parts[: len(cutters)])
    if not in_order or number.is_literature or any(map(str.isalpha, number.parts)):
        return None
    if len(cutters) == 1:
        return None if after_cutter else Seen.MAIN_ENTRY
    if len(cutters) > MOST_CUTTERS or cutters[0][0] == cutters[1][0] or cutters[1] in OWN_WORDS:
        return None
    return Seen.MAIN_ENTRY if after_cutter else None if entry.subject else Seen.DIVISION


def first_place(book: Described) -> Observation | None:
    """What follows the class letters and number. None if the entry says too little."""
    parts = book.number.parts
    if not parts:
        return None
    if not parts[0].startswith("."):
        if parts[0][:4] != book.year[:4] and not (book.number.is_map or len(parts) == 1):
            return Observation(Seen.NUMBERED)
        return Observation(Seen.DATE_FIRST if book.number.cutters else Seen.DATE)
    cutter, *further = book.number.cutters
    has_work_mark = len(parts) > 1 and parts[1].isalpha()
    if further or has_work_mark:
        return _division(book, cutter, further[0] if further else "")
    if book.work.name is None and book.work.title is None:
        return None
    return _book_number(book, cutter)


def _division(book: Described, cutter: str, second: str) -> Observation:
    author, person = book.author, book.person
    by_title = not second or (book.by_title(second) and not book.by_main_entry(second))
    if found := _authors_own(book, cutter, second, by_title=by_title) or _about_an_author(book, cutter, second):
        return found
    if term := explaining(book.terms, cutter):
        return Observation(BY_SORT[term.sort], cutter, term)
    if author and second in OWN_WORDS and initial_of(author.key) == cutter[0]:
        return Observation(Seen.PERSON, cutter, Term(author.text, Sort.PERSON))
    # A pen name or an older form of the name does not fit its cutter, and still is what the cutter stands for.
    if author and book.number.is_literature and by_title and not person:
        return Observation(Seen.DIVISION, cutter, Term(author.text, Sort.PERSON))
    return Observation(Seen.DIVISION, cutter, person if cutter >= "A3" else None)


def _authors_own(book: Described, cutter: str, second: str, *, by_title: bool) -> Observation | None:
    author, person, in_literature = book.author, book.person, book.number.is_literature
    if author is None:
        return None
    is_collected = second == SELECTED_WORKS or second.startswith("A1")
    may_be_by_title = book.by_title(second or "?") and (not person or person.name == author)
    is_a_work = by_title or (in_literature and (is_collected or may_be_by_title))
    return as_author(author.text, cutter, in_literature) if is_a_work else None


def _about_an_author(book: Described, cutter: str, second: str) -> Observation | None:
    found = as_author(book.person.text, cutter, True) if book.person and book.number.is_literature else None
    is_criticism = second >= LIFE_STARTS and not book.by_main_entry(second)
    return found if found and (is_criticism or found.seen is Seen.AUTHOR_AFTER_INITIAL) else None


def as_author(name: str, cutter: str, in_literature: bool) -> Observation | None:
    key = words(name)
    after_initial = [key[3:] if key.startswith("sch") else "", key[1:].lstrip()] if in_literature else []
    readings = [(distance(key, cutter), Seen.AUTHOR)]
    readings += [(distance(rest, cutter), Seen.AUTHOR_AFTER_INITIAL) for rest in after_initial if first_word(rest)]
    near = [(away, seen) for away, seen in readings if away is not None and away < NEAR_NAME]
    return Observation(min(near)[1], cutter, Term(name, Sort.PERSON)) if near else None


def _book_number(book: Described, cutter: str) -> Observation:
    if book.by_main_entry(cutter):
        return Observation(Seen.MAIN_ENTRY)
    if book.number.tail:
        return Observation(Seen.SERIES)
    if book.person and explaining([book.person], cutter):
        return Observation(Seen.PERSON_ALONE, cutter, book.person)
    name = book.work.name
    if name and name.kind is Kind.PLACE and explaining([Term(last_unit(name.text), Sort.TOPIC)], cutter):
        return Observation(Seen.AGENCY, cutter, Term(name.text, Sort.TOPIC))
    if book.author and book.work.title and book.by_title(cutter):
        return Observation(Seen.TITLE, cutter, Term(book.work.title.proper, Sort.TOPIC))
    return Observation(Seen.UNEXPLAINED)


def last_unit(body: str) -> str:
    """A government's committee, with any subcommittee, less the jurisdiction and the chamber."""
    _, found, units = body.partition("Committee")
    return units.removeprefix(" on ").strip() if found else body.partition(". ")[2]


def second_place(book: Described) -> Observation | None:
    """What follows a class's first cutter. None if the entry has no second cutter, or no heading."""
    if list(book.number.cutter_places[:2]) != [0, 1] or book.work.key == "~":
        return None
    first, cutter = book.number.cutters[:2]
    if seen := _in_a_persons_table(book, first, cutter) or _as_a_books_own(book, first, cutter):
        return Observation(seen)
    taken = explaining(book.terms, first)
    if term := explaining((term for term in book.terms if term != taken), cutter):
        return Observation(BY_SORT[term.sort], cutter, term)
    return Observation(Seen.UNEXPLAINED)


def _in_a_persons_table(book: Described, first: str, cutter: str) -> Seen | None:
    author, person = book.author, book.person
    if cutter == CATALOGS_CUTTER and book.subject and book.subject.has_subdivision(*CATALOGS):
        return Seen.CATALOG
    if not author or initial_of(author.key) != first[0] or (person and not person.name.is_same(author)):
        return None
    if cutter in OWN_WORDS and (person or not book.by_main_entry(cutter)):
        return Seen.OWN_WORDS
    return Seen.OWN_BY_NAME if person and book.by_main_entry(cutter) else None


def _as_a_books_own(book: Described, first: str, cutter: str) -> Seen | None:
    if book.by_main_entry(cutter):
        return Seen.MAIN_ENTRY
    if book.number.tail:
        return Seen.SERIES
    if cutter >= LIFE_STARTS and book.number.is_literature:
        return Seen.CRITICISM
    is_the_authors = book.author and as_author(book.author.text, first, book.number.is_literature)
    return Seen.TITLE if is_the_authors and book.by_title(cutter) else None
