"""Make practice questions. The same random state gives the same question."""

import json
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from enum import StrEnum
from functools import cache
from itertools import islice, product
from random import Random
from typing import Self

from cutter_engine.classes.deciding import scheme_of
from cutter_engine.errors import CutterError
from cutter_engine.fitting import fit
from cutter_engine.headings.filing import Kind, first_element, first_word
from cutter_engine.headings.heading import read_heading
from cutter_engine.resources import data_lines
from cutter_engine.shelves.book import Book, Table
from cutter_engine.shelves.call_number import CallNumber
from cutter_engine.shelves.shelf import ShelfEntry, in_shelf_order
from cutter_engine.shelves.subjects import closed
from cutter_engine.shelves.works import work_of
from cutter_engine.table import AFTER_QU, AFTER_S, AFTER_VOWEL, table_steps

LABELS = "ABCD"
_CLASSES = ("BF121", "D21", "E178", "HD31", "HF5386", "QA76", "TX715")
# In a set so long that new questions are hard to find, an old one may come again.
_MOST_TRIES = 200
_TRIES_IN_A_CLASS = 8


class Topic(StrEnum):
    """In the order of LC's training module."""

    VOWELS = "vowels"
    CONSONANTS = "consonants"
    S = "s-and-sch"
    QU = "qu"
    MISSING = "missing-letters"
    QA_QT = "qa-qt"
    SHORT = "short-words"
    NUMERALS = "numerals"
    ARTICLES = "articles"
    FILING = "filing"
    SHELF_ORDER = "shelf-order"
    FITTING = "fitting"


HINTS = {
    Topic.VOWELS: "Keep the vowel. Find the second letter in the vowel row, then the third in the expansion row.",
    Topic.CONSONANTS: "Keep the first letter. The second is in the consonant row, the third in the expansion row.",
    Topic.S: "S has a row of its own, in which ch counts as one letter.",
    Topic.QU: "The u takes no digit. Find the third letter in the Qu row, then expand the fourth.",
    Topic.MISSING: "When a row lacks the letter, use the nearest letter before it.",
    Topic.QA_QT: "These all file before Qu, in a span of their own. Leave room on both sides.",
    Topic.SHORT: "Use the first word only. Nothing files before something.",
    Topic.NUMERALS: "Numerals file before all words, in a span at the start of A. Leave room on both sides.",
    Topic.ARTICLES: "An article that opens a title does not file. Cutter the next word.",
    Topic.FILING: "Go word by word: a short word files before a longer one. Skip a title's article; ignore diacritics.",
    Topic.SHELF_ORDER: "A cutter is a decimal: compare it digit by digit.",
    Topic.FITTING: "Find the two neighbours first. If the table's number does not lie between theirs, add a digit.",
}


@dataclass(frozen=True, slots=True)
class Turn:
    """A question's place in a set, and what the set was asked for with."""

    topic: str | None = None
    seed: int | None = None
    number: int = 1

    def follows(self, other: Self) -> bool:
        return (self.topic, self.seed) == (other.topic, other.seed) and self.number > other.number


@dataclass(frozen=True, slots=True)
class Question:
    """Cutter `entry`, fit it into `shelf`, or put `items` in order (`order` is their labels, rightly sorted)."""

    topic: Topic
    entry: str = ""
    kind: Kind = Kind.PERSON
    skip: int = 0
    class_number: str = ""
    shelf: tuple[ShelfEntry, ...] = ()
    items: tuple[str, ...] = ()
    order: str = ""
    turn: Turn = Turn()

    @property
    def gist(self) -> tuple[str, ...]:
        """What makes it the same question again, whatever its class or the order of its items."""
        items = (item.rpartition(".")[2] if self.topic is Topic.SHELF_ORDER else item for item in self.items)
        return (self.topic, self.entry, *sorted(items))

    @property
    def book(self) -> Book:
        return Book(self.entry, kind=self.kind, skip=self.skip, table=Table.NONE)

    @property
    def key(self) -> str:
        return read_heading(self.entry, self.kind, skip=self.skip).key

    @property
    def prompt(self) -> str:
        what = "the title" if self.kind is Kind.TITLE else "the name"
        if self.items:
            order = "filing" if self.topic is Topic.FILING else "shelf"
            return f"Put these in {order} order. Answer with their four letters."
        if self.shelf:
            return f'Fit {what} "{self.entry}" into {self.class_number}. What is its cutter?'
        return f'What is the cutter for {what} "{self.entry}"?'

    def to_json(self) -> str:
        return json.dumps(asdict(self))

    @classmethod
    def from_json(cls, text: str) -> Self:
        fields = json.loads(text)
        shelf = tuple(ShelfEntry(*entry)._replace(key="") for entry in fields["shelf"])
        typed = {"topic": Topic(fields["topic"]), "kind": Kind(fields["kind"]), "items": tuple(fields["items"])}
        return cls(**fields | typed | {"shelf": shelf, "turn": Turn(**fields.get("turn", {}))})


@cache
def headings() -> tuple[tuple[str, Question], ...]:
    """Real names and titles in filing order, each as its key and its question from the table."""
    found = []
    for line in data_lines("headings.txt"):
        kind, skip, entry = line.split(" ", 2)
        key = read_heading(entry, Kind(kind), skip=int(skip)).key
        found.append((key, Question(Topic.ARTICLES if int(skip) else _topic_of(key), entry, Kind(kind), int(skip))))
    return tuple(sorted(found, key=lambda pair: pair[0]))


def _topic_of(key: str) -> Topic:
    word, step = first_word(key), table_steps(key)[1]
    if not word:
        return Topic.NUMERALS
    if word[0] == "q" and "a" <= word[1:2] < "u":
        return Topic.QA_QT
    if len(word) < 3:
        return Topic.SHORT
    if step.row is None or step.missing:
        return Topic.MISSING
    return {AFTER_VOWEL: Topic.VOWELS, AFTER_S: Topic.S, AFTER_QU: Topic.QU}.get(step.row, Topic.CONSONANTS)


def make_question(topic: Topic, random: Random, earlier: Sequence[Question] = ()) -> Question:
    """A question that needs no shelflist. None of the `earlier` ones comes again until its topic is used up."""
    last_asked = {question.gist: place for place, question in enumerate(earlier)}
    if topic not in (Topic.FILING, Topic.SHELF_ORDER, Topic.FITTING):
        pool = [question for _, question in headings() if question.topic is topic]
        fresh = [question for question in pool if question.gist not in last_asked]
        return random.choice(fresh) if fresh else min(pool, key=lambda question: last_asked[question.gist])
    crowded = topic is Topic.FITTING and is_time_for_a_digit(earlier, random)
    for tries, question in enumerate(_made_up(topic, random)):
        is_fresh = question.gist not in last_asked or tries > _MOST_TRIES
        if is_fresh and (not crowded or needs_added_digit(question)):
            break
    return question


def needs_added_digit(question: Question) -> bool:
    """Whether the neighbours in a fitting question leave no cutter of two digits between them."""
    ours = fit(question.class_number, question.book, question.shelf)
    return _is_narrow(ours.before, ours.after)


def _is_narrow(before: ShelfEntry | None, after: ShelfEntry | None) -> bool:
    if not (before and after and before.number.cutters and after.number.cutters):
        return False
    low, high = before.number.cutters[-1], after.number.cutters[-1]
    two_digits = (low[0] + first + second for first, second in product("23456789", repeat=2))
    return low[0] == high[0] and low < high and not any(low < cutter < high for cutter in two_digits)


def is_time_for_a_digit(earlier: Sequence[Question], random: Random) -> bool:
    """A set opens with a fitting question that needs an added digit, and never has two running that do not."""
    by_chance = random.random() < 1 / 3
    last = next((question for question in reversed(earlier) if question.shelf), None)
    return by_chance or last is None or not needs_added_digit(last)


def _made_up(topic: Topic, random: Random) -> Iterator[Question]:
    """Endless questions, each from five headings that file near each other."""
    while True:
        start = random.randrange(len(headings()) - 8)
        near = random.sample(headings()[start : start + 8], 5)
        keys = [key for key, _ in near]
        if len({key[:1] for key in keys}) > 1 or len({first_element(key) for key in keys}) < 5:
            continue
        if topic is Topic.FILING:
            yield _ordering(topic, [(key, question.entry) for key, question in near[:4]])
            continue
        class_number = random.choice(_CLASSES)
        shelf: list[ShelfEntry] = []
        for _, question in near[:4]:
            shelf.append(fit(class_number, question.book, shelf).entry)
        if topic is Topic.FITTING:
            yield _fitting(near[4][1], class_number, in_shelf_order(shelf))
        elif _shows_decimals(shelf):
            random.shuffle(shelf)
            yield _ordering(topic, [(entry.key, entry.call_number) for entry in shelf])


def _shows_decimals(shelf: list[ShelfEntry]) -> bool:
    """Whether reading the cutters as whole numbers would put them in the wrong order."""
    lengths = [len(entry.call_number) for entry in in_shelf_order(shelf)]
    return lengths != sorted(lengths)


def _ordering(topic: Topic, keyed: list[tuple[str, str]]) -> Question:
    order = "".join(label for _, label in sorted(zip(keyed, LABELS, strict=True)))
    return Question(topic, items=tuple(item for _, item in keyed), order=order)


def _fitting(name: Question, class_number: str, shelf: list[ShelfEntry]) -> Question:
    return Question(Topic.FITTING, name.entry, name.kind, name.skip, class_number, tuple(shelf))


def question_from_shelf(
    class_number: CallNumber,
    shelf: list[ShelfEntry],
    random: Random,
    earlier: Sequence[Question] = (),
    *,
    crowded: bool = False,
) -> Question | None:
    """A new question of fitting in a real class, if it has a stretch in plain order. `crowded` asks for a digit."""
    shelf = in_shelf_order(shelf)
    if class_number.is_literature or len(shelf) < 3 or not scheme_of(class_number, shelf).is_plain:
        return None  # Literature and divided classes have rules of their own.
    asked = {question.entry for question in earlier if question.shelf}
    for name, rest in islice(_newcomers(shelf, random, crowded=crowded), _TRIES_IN_A_CLASS):
        question = None if name.entry in asked else _on_shelf(name, class_number, rest)
        if question and (not crowded or needs_added_digit(question)):
            return question
    return None


def _newcomers(
    shelf: list[ShelfEntry], random: Random, *, crowded: bool
) -> Iterator[tuple[Question, list[ShelfEntry]]]:
    """Headings to fit, each with the shelf to fit it into."""
    for place in random.sample(range(1, len(shelf) - 1), len(shelf) - 2):
        entry = shelf[place]
        if not crowded:
            near = bisect_left(headings(), work_of(entry).key, key=lambda pair: pair[0])
            yield random.choice(headings()[max(near - 3, 0) : near + 3])[1], shelf
        # Few of our names fall in a narrow gap, so a book that did is taken off the shelf to be fitted again.
        elif "," in entry.author and _is_narrow(shelf[place - 1], shelf[place + 1]):
            yield Question(Topic.FITTING, closed(entry.author)), shelf[:place] + shelf[place + 1 :]


def _on_shelf(name: Question, class_number: CallNumber, shelf: list[ShelfEntry]) -> Question | None:
    """The question, if the few entries that it shows lead to the same number as the whole class does."""
    try:
        whole = fit(class_number, name.book, shelf)
        middle = bisect_left(shelf, whole.call_number.key, key=lambda near: near.key)
        shown = shelf[max(middle - 2, 0) : middle + 2]
        part = fit(class_number, name.book, shown)
    except CutterError:
        return None
    plain = all(near.heading and len(near.number.cutters) == len(class_number.cutters) + 1 for near in shown)
    keys = [work_of(near).key for near in shown]
    agree = part.call_number == whole.call_number and not (whole.warnings or part.warnings)
    return _fitting(name, str(class_number), shown) if shown and plain and keys == sorted(keys) and agree else None
