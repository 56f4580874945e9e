"""How a class is arranged, and on what evidence."""

from dataclasses import dataclass, replace
from enum import StrEnum

from cutter_engine.classes.author_classes import AuthorClass
from cutter_engine.classes.tables import Subarrangement
from cutter_engine.classes.terms import Sort, Term, terms_of
from cutter_engine.placing.spans import Span
from cutter_engine.shelves.call_number import CallNumber
from cutter_engine.shelves.subjects import Subject
from cutter_engine.shelves.works import Name


class GoesBy(StrEnum):
    """What follows a class number."""

    MAIN_ENTRY = "main entry"
    PERSON = "person"
    PLACE = "place"
    TOPIC = "topic"
    LITERARY_AUTHOR = "literary author"
    TITLE = "title"
    DATE = "date"
    WORK_NUMBER = "work number"
    AGENCY = "agency"

    @property
    def is_a_subject(self) -> bool:
        return self in (GoesBy.PERSON, GoesBy.PLACE, GoesBy.TOPIC)


def goes_by(sort: Sort) -> GoesBy:
    """How a class goes that has a cutter for this sort of subject."""
    return {Sort.PERSON: GoesBy.PERSON, Sort.LISTED: GoesBy.PLACE}.get(sort, GoesBy.TOPIC)


class Evidence(StrEnum):
    """From the strongest to the weakest. Each value can follow "judging by"."""

    OPTIONS = "the options given"
    NOTE = "your team's note"
    SHELF = "your shelf"
    PRACTICE = "LC's practice"
    NEARBY = "LC's practice in the classes around it"
    OUTLINE = "LC's outline"
    NONE = "no evidence"


@dataclass(frozen=True, slots=True)
class NotedSubject:
    """The cutter that the schedule gives a subject."""

    heading: str
    cutter: str

    @property
    def term(self) -> Term:
        subject = Subject.parse(self.heading)
        return terms_of(subject)[0] if subject and len(subject.parts) == 1 else Term(self.heading, Sort.TOPIC)


@dataclass(frozen=True, slots=True)
class ClassNote:
    """What a team has read in the schedule. A table named for a class of persons applies under each of them."""

    class_number: CallNumber
    by: GoesBy | None = None
    table: str = ""
    span: str = ""
    subjects: tuple[NotedSubject, ...] = ()


@dataclass(frozen=True, slots=True)
class Scheme:
    by: GoesBy = GoesBy.MAIN_ENTRY
    evidence: Evidence = Evidence.NONE
    table: Subarrangement | None = None
    span: Span | None = None
    # Where the evidence is mixed: what the class may go by instead, and whether that is the likelier.
    rival: GoesBy | None = None
    rival_is_likelier: bool = False
    # How the authors' cutters are made, in a class of authors or under one of them.
    authors: AuthorClass | None = None
    # The person whose number this is, where the evidence names them.
    owner: Name | None = None
    # Whether the places are towns and districts, rather than those of G 300 and G 302.
    local: bool = False
    # Whether a cutter for the main entry follows the subject or date.
    then_main_entry: bool = True
    # What must be looked up, in a kind of class that we do not handle.
    caveat: str = ""

    @property
    def as_its_rival(self) -> "Scheme":
        return replace(self, by=self.rival or self.by)

    @property
    def is_plain(self) -> bool:
        """Whether there is good reason to think that nothing but the main entry can explain a cutter here."""
        special = self.table or self.rival or self.owner or self.caveat
        return self.by is GoesBy.MAIN_ENTRY and not special and self.evidence is not Evidence.NONE
