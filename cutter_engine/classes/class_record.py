"""What the books of one class show of it, gathered for a practice file."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field

from cutter_engine.classes.counts import PERSON_AGREED, TERM_AGREED
from cutter_engine.classes.heading_counts import HeadingCounts
from cutter_engine.classes.known_cutters import shared_stem
from cutter_engine.classes.observing import Described, Observation, Seen, first_place, second_place
from cutter_engine.classes.practice import (
    ANY_CUTTER,
    FIRST_SLOT,
    RECENT,
    ending_of,
)
from cutter_engine.classes.terms import Sort, Term, other_keys
from cutter_engine.shelves.subjects import closed

# Call numbers have had dates, and today's filing rules, since this year.
_TODAYS_RULES = "1982"
_MOST_OTHER_TERMS = 4
_CLASSES_OF_AUTHORS = ("P", "B")


@dataclass(slots=True)
class _Cutter:
    """The books that show what one cutter stands for."""

    terms: Counter[Term | None] = field(default_factory=Counter)
    others: Counter[str] = field(default_factory=Counter)
    as_written: list[str] = field(default_factory=list)

    def note(self, observation: Observation, book: Described, weight: int) -> None:
        self.terms[observation.term] += weight
        self.as_written.append(observation.cutter)
        if observation.term is None or observation.term.sort is not Sort.PERSON:
            self.others.update(dict.fromkeys(other_keys(book.terms), weight))

    def row(self, cutter: str, in_class: Counter[str]) -> list[object]:
        """`in_class` counts the books that have each term, under this cutter or any other."""
        by_key = Counter[str]()
        for term, weight in self.terms.items():
            # A topic that runs through the whole class is not what one of its cutters stands for.
            everywhere = term and term.sort is Sort.TOPIC and in_class[term.key] > 3 * self.others[term.key]
            by_key[term.key if term and not everywhere else ""] += weight
        key = max((key for key in by_key if key), key=by_key.__getitem__, default="")
        term = next((term for term, _ in self.terms.most_common() if term and term.key == key), None)
        persons = sum(weight for each, weight in self.terms.items() if each and each.sort is Sort.PERSON)
        is_one_of_many = term and term.sort is Sort.PERSON and by_key[key] < PERSON_AGREED * persons
        if by_key[key] < TERM_AGREED * by_key.total() or is_one_of_many:
            key, term = "", None
        also = [other for other, _ in self.others.most_common() if other != key][:_MOST_OTHER_TERMS]
        row: list[object] = [cutter, tuple(Sort).index(term.sort) if term else 0, closed(term.text) if term else ""]
        return [*row, len(self.as_written), *also] if also or len(self.as_written) > 1 else row


class ClassRecord:
    """One class number. Note its books from the earliest to the latest, and `stored` is what `Practice` reads."""

    def __init__(self, letters: str) -> None:
        self.letters = letters
        self.seen: defaultdict[str, Counter[str]] = defaultdict(Counter)
        self.first: defaultdict[str, _Cutter] = defaultdict(_Cutter)
        # Under a first cutter, a subject's second has the book's digits on it, so these are gathered by subject.
        self.second: defaultdict[tuple[str, str, str], _Cutter] = defaultdict(_Cutter)
        self.titles: defaultdict[str, dict[str, str]] = defaultdict(dict)
        self.headings = HeadingCounts()

    def note(self, book: Described) -> None:
        weight = RECENT if book.year >= _TODAYS_RULES else 1
        first, second = first_place(book), second_place(book)
        if first is None:
            return
        self.seen[FIRST_SLOT][first.seen] += weight
        self.headings.note(book, weight)
        if first.seen is Seen.TITLE:
            assert first.term and book.author
            works = self.titles[book.author.text]
            if not book.work.translated_into:  # Later editions come last, and have the cutter that is in use.
                works[first.term.text] = first.cutter
        elif first.cutter:
            self.first[first.cutter].note(first, book, weight)
        if second:
            for slot in (first.cutter, ending_of(first.cutter), ANY_CUTTER):
                self.seen[slot][second.seen] += weight
            if second.term:
                self.second[first.cutter, second.term.key, second.cutter[:2]].note(second, book, weight)

    def stored(self) -> dict[str, object]:
        in_class = Counter[str]()
        for found in self.first.values():
            in_class.update(found.others)
        cutters = {FIRST_SLOT: [found.row(cutter, in_class) for cutter, found in sorted(self.first.items())]}
        for (slot, _, _), found in sorted(self.second.items()):
            stem = shared_stem(found.as_written)
            cutters.setdefault(slot, []).append(found.row(stem, Counter()))
        # Where every second cutter is of one kind, the class as a whole says all that there is to say.
        uniform = set(self.seen.get(ANY_CUTTER, ())) == {Seen.MAIN_ENTRY} or self._holds_authors()
        seen = {slot: counts for slot, counts in self.seen.items() if slot in (FIRST_SLOT, ANY_CUTTER) or not uniform}
        stored: dict[str, object] = {"seen": seen, "cutters": {slot: rows for slot, rows in cutters.items() if rows}}
        stored["headings"] = self.headings.stored()
        # Elsewhere a cutter that a title explains is mostly an earlier edition's.
        if self.titles and self.letters.startswith(_CLASSES_OF_AUTHORS):
            owner = max(self.titles, key=lambda name: len(self.titles[name]))
            first = self.seen[FIRST_SLOT]
            if len(self.titles[owner]) > 1 or 3 * first[Seen.TITLE] >= first.total():
                stored |= {"owner": closed(owner), "works": self.titles[owner]}
        return {name: value for name, value in stored.items() if value}

    def _holds_authors(self) -> bool:
        first = self.seen.get(FIRST_SLOT, Counter())
        return 5 * (first[Seen.AUTHOR] + first[Seen.AUTHOR_AFTER_INITIAL]) > 4 * first.total()
