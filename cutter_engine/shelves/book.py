"""The book in hand, and a library's habits."""

from dataclasses import dataclass
from enum import StrEnum

from cutter_engine.headings.filing import Kind, words
from cutter_engine.shelves.subjects import Subject
from cutter_engine.shelves.works import COLLECTED, SELECTED, Title


class Form(StrEnum):
    """What a book is, where its heading and the shelf cannot show it."""

    NEW_WORK = "new work"
    EDITION = "edition"
    FACSIMILE = "facsimile"
    ABRIDGEMENT = "abridgement"
    CRITICISM = "criticism"
    SUPPLEMENT = "supplement"
    INDEX = "index"
    COLLECTED = "collected works"
    SELECTED = "selected works"
    AUTOBIOGRAPHY = "autobiography"
    LETTERS = "letters"
    SPEECHES = "speeches"
    REPRODUCTIONS = "reproductions"
    WORK_OF_ART = "work of art"
    BIOGRAPHY = "biography"
    COPY = "copy"
    SERIAL = "serial"


NO_SUBJECT = "none"

# These forms stand in for a title.
COLLECTIVE = {Form.COLLECTED: Title(COLLECTED, COLLECTED), Form.SELECTED: Title(SELECTED, SELECTED)}


class Table(StrEnum):
    """A table that the schedule names for the class. `NONE` turns off what would be inferred."""

    BIOGRAPHY = "biography"
    ARTISTS = "artists"
    LITERATURE = "literature"
    NONE = "none"


@dataclass(frozen=True, slots=True)
class Book:
    """A book to shelflist. `entry` is the main entry: a name, or the title when there is no name."""

    entry: str
    title: str = ""
    year: str = ""
    kind: Kind | None = None
    language: str = ""
    skip: int | None = None
    numeral: bool | None = None
    form: Form | None = None
    # The language of a translation, whose `title` is then the original's.
    translation: str = ""
    # The work that this one derives from: its call number, its cutter, or "Author / Title".
    original: str = ""
    table: Table | str | None = None
    span: str = ""
    place: str = ""
    # The person, place or topic that the class is divided by, or `NO_SUBJECT`.
    about: str = ""
    volume: str = ""
    # The rest comes from a record. `subjects` is None without one, and empty for a record that has none.
    subjects: tuple[Subject, ...] | None = None
    # A preferred title files in place of the one on the piece, and may end with the language of a translation.
    uniform_title: str = ""
    is_autobiography: bool = False
    is_later_edition: bool = False
    # Its editors, earlier titles and series, any of which may explain a cutter that somebody else gave it.
    other_headings: tuple[str, ...] = ()
    is_translation: bool = False
    # Its edition statement.
    edition: str = ""
    # A subject or author that the cataloger says is new, although one nearly like it is known.
    as_new: str = ""

    @property
    def names_a_subject(self) -> bool:
        return bool(self.about) and self.about.lower() != NO_SUBJECT

    def says_is_new(self, heading: str) -> bool:
        return bool(self.as_new) and words(self.as_new) == words(heading)

    @property
    def is_from_a_record(self) -> bool:
        """Its headings are then the authorized ones, and no slips."""
        return self.subjects is not None and all(subject.tagged for subject in self.subjects)

    @property
    def subject_headings(self) -> list[str]:
        """What was typed of its subject, or else the headings of its record."""
        if self.about:
            return [self.about] if self.names_a_subject else []
        return [str(subject) for subject in self.subjects or ()]

    @property
    def is_literary(self) -> bool:
        """Whether its record shows a work of the imagination: one with no subjects, or with subjects in such a form."""
        if self.subjects is None or self.names_a_subject:
            return False
        return not self.subjects or self.subjects[0].is_imagined


@dataclass(frozen=True, slots=True)
class Habits:
    """Local practice."""

    digits: int = 2
    trailing_x: bool = False
