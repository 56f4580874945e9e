"""Cases: real books to give a whole call number, each with the little of its schedule and shelf that matters."""

import json
from dataclasses import asdict, dataclass, field
from enum import StrEnum, auto
from functools import cache
from typing import Any, Self

from cutter_engine.headings.filing import Kind
from cutter_engine.resources import data_lines
from cutter_engine.shelves.book import Book, Form, Table
from cutter_engine.shelves.shelf import ShelfEntry
from cutter_engine.table import Step
from cutter_engine.training.questions import Turn

# The topic of a drill on a trainer's own book.
OWN_BOOK = "own-books"


class CaseTopic(StrEnum):
    """These follow the topics of the table."""

    DATES = "dates"
    EDITIONS = "editions"
    TRANSLATIONS = "translations"
    SUBJECTS = "subjects"
    BIOGRAPHY = "biography"
    LITERARY_AUTHORS = "literary-authors"
    COPY = "copy"


@dataclass(frozen=True, slots=True)
class Case:
    """One of LC's books, which LC gave the number `lcs`. A translation's `title` is the original's."""

    topic: CaseTopic
    lcs: str
    entry: str
    title: str
    year: str
    skip: int = 0
    edition: str = ""
    translation: str = ""
    translated_title: str = ""
    about: str = ""
    form: Form | None = None
    # Some lines of the schedule's list of places or topics: each a cutter and its heading.
    listed: tuple[tuple[str, str], ...] = ()
    # The number that it came with, in a case of copy.
    came: str = ""
    shelf: tuple[ShelfEntry, ...] = ()

    @property
    def book(self) -> Book:
        """It names its table, so that the answer does not hang on what is known of the class."""
        tables = {CaseTopic.BIOGRAPHY: Table.BIOGRAPHY, CaseTopic.LITERARY_AUTHORS: Table.LITERATURE}
        return Book(
            self.entry,
            self.title,
            self.year,
            Kind.PERSON,
            skip=self.skip,
            form=self.form,
            translation=self.translation,
            table=tables.get(self.topic, Table.NONE),
            about="" if self.listed else self.about,
        )

    def to_json(self) -> str:
        return json.dumps({name: value for name, value in asdict(self).items() if value}, ensure_ascii=False)

    @classmethod
    def from_json(cls, text: str) -> Self:
        fields = json.loads(text)
        fields["topic"], fields["form"] = CaseTopic(fields["topic"]), Form(fields["form"]) if "form" in fields else None
        return cls(**fields | _lists(fields))


def _lists(fields: dict[str, Any]) -> dict[str, object]:
    shelf = tuple(ShelfEntry(*entry)._replace(key="") for entry in fields.get("shelf", ()))
    return {"shelf": shelf, "listed": tuple(map(tuple, fields.get("listed", ())))}


@cache
def cases(topic: CaseTopic) -> tuple[Case, ...]:
    return tuple(case for case in map(Case.from_json, data_lines("cases.jsonl")) if case.topic is topic)


class Role(StrEnum):
    """What a part of a call number stands for."""

    SUBJECT = auto()
    AUTHOR = auto()
    MAIN_ENTRY = auto()
    TITLE = auto()
    EDITION = auto()
    TRANSLATION = auto()
    OWN_WORDS = auto()
    ABOUT_THE_PERSON = auto()
    WORK_MARK = auto()
    DATE = auto()


@dataclass(frozen=True, slots=True)
class Part:
    """A cutter, work mark or date of our answer. Any free cutter from `low` up to `high` would do as well."""

    role: Role
    ours: str
    low: str = ""
    high: str = ""
    taken: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class CaseQuestion:
    """A case as it is put, with all that marking needs. So a shelf that changes later does not change a mark."""

    topic: str
    entry: str
    # The book, and then what the schedule says.
    lines: tuple[str, ...]
    prompt: str
    class_number: str
    number: str
    parts: tuple[Part, ...]
    steps: tuple[Step, ...]
    shelf: tuple[ShelfEntry, ...] = ()
    listed: tuple[tuple[str, str], ...] = ()
    imprint: str = ""
    # The first letters of the book's main entry, and of the person that it is about.
    initial: str = ""
    subjects_initial: str = ""
    table: str = ""
    came: str = ""
    lcs: str = ""
    doubts: tuple[str, ...] = ()
    turn: Turn = field(default_factory=Turn)

    def to_json(self) -> str:
        steps = [(step.symbol, step.reason) for step in self.steps]
        return json.dumps(asdict(self) | {"steps": steps})

    @classmethod
    def from_json(cls, text: str) -> Self:
        fields = json.loads(text)
        parts = (Part(**part | {"role": Role(part["role"]), "taken": tuple(part["taken"])}) for part in fields["parts"])
        fields |= {"parts": tuple(parts), "steps": tuple(Step(*step) for step in fields["steps"])}
        fields |= {"lines": tuple(fields["lines"]), "doubts": tuple(fields["doubts"]), "turn": Turn(**fields["turn"])}
        return cls(**fields | _lists(fields))
