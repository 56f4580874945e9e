"""What may make a number wrong, as a value: its kind, its sentence, and what would settle it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum, auto
from typing import Self


class DoubtKind(StrEnum):
    # An article that is skipped as a matter of routine, which a fit tells as a step.
    SKIPPED_ARTICLE = auto()
    ARTICLE = auto()
    HEADING = auto()
    NAMESAKE = auto()
    TITLE = auto()
    DATE = auto()
    EDITION = auto()
    COPY = auto()
    ORIGINAL = auto()
    LANGUAGE = auto()
    FORM = auto()
    SUBJECT = auto()
    AUTHOR_NUMBER = auto()
    SCHEDULE = auto()
    NEIGHBOURS = auto()
    CLAIM = auto()


@dataclass(frozen=True, slots=True)
class Remedy:
    """A change of options that settles a doubt. `asks` names an option whose value only the cataloger knows."""

    label: str
    options: Mapping[str, object] = field(default_factory=dict, hash=False)
    asks: str = ""
    # Another command that it is for. `options` are then all of that one's.
    command: str = ""


class Advised(str):
    """A fact, and then what to type about it. Beside a button that does the same, the fact is enough."""

    fact: str

    def __new__(cls, fact: str, advice: str = "") -> Self:
        advised = super().__new__(cls, f"{fact} {advice}" if advice else fact)
        advised.fact = fact
        return advised


class Doubt(str):
    """It is its own sentence, so a program that takes warnings for text can go on doing so."""

    kind: DoubtKind
    remedies: tuple[Remedy, ...]
    # The sentence less any advice on what to type.
    fact: str

    def __new__(cls, kind: DoubtKind, sentence: str, *remedies: Remedy) -> Self:
        doubt = super().__new__(cls, sentence)
        doubt.kind, doubt.remedies = kind, remedies
        doubt.fact = sentence.fact if isinstance(sentence, Advised | Doubt) else sentence
        return doubt

    def __reduce__(self) -> tuple[type[Self], tuple[object, ...]]:
        return type(self), (self.kind, Advised(self.fact, self[len(self.fact) + 1 :]), *self.remedies)

    def asks_for(self, option: str) -> bool:
        return any(remedy.asks == option for remedy in self.remedies)

    @property
    def is_about_an_article(self) -> bool:
        return self.kind in (DoubtKind.SKIPPED_ARTICLE, DoubtKind.ARTICLE)


ADD_TITLE = Remedy("Add the title", asks="title")
ADD_YEAR = Remedy("Add the year", asks="year")
NAME_ORIGINAL = Remedy("Name the original", asks="original")
NAME_SUBJECT = Remedy("Name the subject", asks="about")
