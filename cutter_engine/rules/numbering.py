"""A call number in the making. It never changes: a rule returns a copy that is carried further."""

from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import Any, NamedTuple, Self

from cutter_engine.classes.practice import general_subdivisions
from cutter_engine.classes.scheme import ClassNote
from cutter_engine.classes.terms import Sort, Term, terms_of
from cutter_engine.doubts import Doubt
from cutter_engine.headings.dates import imprint_date
from cutter_engine.placing.placement import Placement
from cutter_engine.shelves.book import Book, Habits
from cutter_engine.shelves.call_number import CallNumber
from cutter_engine.shelves.kept_shelf import slot_in
from cutter_engine.shelves.shelf import ShelfEntry, Slot, starting, without_dates
from cutter_engine.shelves.subjects import Subject
from cutter_engine.shelves.works import Work
from cutter_engine.table import Step


@dataclass(frozen=True, slots=True)
class Job:
    """What is to be shelflisted, and among what."""

    book: Book
    work: Work
    habits: Habits
    shelf: list[ShelfEntry]
    # The date from the imprint; empty if none was given.
    date: str
    # A cutter that the cataloger chose, to stand in the first slot that is filled.
    chosen: str = ""
    # What was guessed about the title under a name. It is worth saying only if the title comes to matter.
    title_guesses: tuple[Doubt, ...] = ()
    notes: tuple[ClassNote, ...] = ()
    # The chosen cutter follows this number, where that is not the class.
    chosen_after: CallNumber | None = None
    # Under a literary author's number: all of the class number, where the author may have another.
    around: list[ShelfEntry] | None = None
    in_literature: bool = False

    @property
    def is_literary(self) -> bool:
        """In literature a comic is its maker's own work, whoever it is about. Nonfiction comics go by topic (F 565)."""
        subjects = () if self.book.about else self.book.subjects or ()
        return self.book.is_literary or (self.in_literature and any(each.is_in_comics for each in subjects[:1]))

    @property
    def imprint_year(self) -> str:
        """The year that was given, which `date` is not when a meeting's takes its place."""
        return imprint_date(self.book.year)[:4] if self.book.year.strip() else ""

    @property
    def terms(self) -> list[list[Term]]:
        """The terms of each subject heading. What the cataloger typed takes the place of the record's."""
        if self.book.about:
            typed = Subject.parse(self.book.about) if self.book.names_a_subject else None
            return [terms_of(typed, general_subdivisions())] if typed else []
        return [terms_of(subject) for subject in self.book.subjects or ()]

    @property
    def person(self) -> Term | None:
        """The person that the book is first of all about. A novel about somebody is not about them in this sense."""
        first = self.terms[0][0] if self.terms else None
        if first is None or self.is_literary:
            return None
        if first.sort is Sort.TOPIC and self.book.names_a_subject:
            return Term(first.text, Sort.PERSON)
        return first if first.sort is Sort.PERSON else None

    def holders(self, number: CallNumber) -> list[ShelfEntry]:
        """The entries that have this number, whatever their volume, copy or local x."""
        key = number.book.key
        return [entry for entry in starting(self.shelf, key, key + "~") if entry.number.book.key == key]

    def can_share(self, slot: Slot, cutter: str) -> bool:
        """A shared cutter needs a date to tell its books apart, unless the undated number is free."""
        return bool(self.date) or not self.holders(slot.prefix.plus("." + cutter))


class Ending(Enum):
    """What is still to follow the cutters."""

    IMPRINT_DATE = auto()
    # The year of the meeting that the book is about, with z (G 230 sec. 7.a).
    MEETING_DATE = auto()
    # The number is a book's own, and whole.
    NOTHING = auto()
    # The number is another book's or an author's, so it takes neither a date nor a local mark.
    AS_IT_STANDS = auto()

    @property
    def is_a_date(self) -> bool:
        return self in (Ending.IMPRINT_DATE, Ending.MEETING_DATE)


class Fill(NamedTuple):
    """A slot, what we would put in it, and the cutter that went there."""

    slot: Slot
    placement: Placement
    cutter: str
    # The person, place or topic that it stands for, if not the book.
    subject: Term | None = None


@dataclass(frozen=True, slots=True)
class Numbering:
    job: Job
    number: CallNumber
    steps: tuple[Step, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    passed_over: tuple[ShelfEntry, ...] = ()
    # The first slot that was filled, and what we would put in it.
    first: tuple[Slot, Placement] | None = None
    ending: Ending = Ending.IMPRINT_DATE
    # What the cutters so far stand for.
    subjects: tuple[Term, ...] = ()
    fills: tuple[Fill, ...] = ()
    # A sheet has other works share its last cutter, or the cataloger said whose cutter to take.
    is_shared: bool = False

    @property
    def said(self) -> str:
        """The steps and the doubts, run together."""
        return " ".join((*map(str, self.steps), *self.doubts))

    @property
    def shows_its_subject(self) -> bool:
        """Whether the subject that was typed has a cutter, or a word in the steps or doubts."""
        typed = [term for heading in self.job.terms for term in heading]
        texts = {term.text for term in typed}
        has_a_cutter = any(fill.subject for fill in self.fills) or any(term.text in texts for term in self.subjects)
        is_named = f'"{self.job.book.about}"' in self.said or any(
            without_dates(term.text) in self.said for term in typed
        )
        return has_a_cutter or is_named

    def sharing(self) -> Self:
        return replace(self, is_shared=True)

    def leaving_out_the_year(self, reason: str) -> Self:
        """Say why the year that was given is not in the number, if it is not."""
        year = self.job.imprint_year
        return self.saying(f"{year} is not in the number: {reason}.") if year not in str(self.number) else self

    def under_subject(self, term: Term | None, placement: Placement) -> Self:
        """With the cutter of a person, place or topic, which the book's own will follow."""
        fills = (*self.fills, Fill(self.slot(), placement, placement.cutter, term))
        number = self.number.plus("." + placement.cutter)
        return replace(self.about(term).explained_by(placement), number=number, fills=fills)

    def about(self, term: Term | None) -> Self:
        return replace(self, subjects=(*self.subjects, term)) if term else self

    def with_book(self, **changes: Any) -> Self:  # noqa: ANN401
        return replace(self, job=replace(self.job, book=replace(self.job.book, **changes)))

    def slot(self) -> Slot:
        """The slot after the number so far."""
        return slot_in(self.number, self.job.shelf)

    def saying(self, reason: str, symbol: str = "") -> Self:
        return replace(self, steps=(*self.steps, Step(symbol, reason)))

    def doubting(self, *doubts: Doubt) -> Self:
        return replace(self, doubts=(*self.doubts, *doubts))

    def adding(self, part: str, reason: str) -> Self:
        """With one more part that needs no fitting: a place's cutter, a work mark, a date."""
        return replace(self, number=self.number.plus(part)).saying(reason, part.removeprefix("."))

    def ending_at(self, number: CallNumber, ending: Ending) -> Self:
        return replace(self, number=number, ending=ending)

    def explained_by(self, placement: Placement) -> Self:
        return replace(
            self,
            steps=(*self.steps, *placement.steps),
            doubts=(*self.doubts, *placement.warnings),
            passed_over=(*self.passed_over, *placement.passed_over),
        )

    def filled(self, slot: Slot, placement: Placement) -> Self:
        """With a cutter in a slot. The cataloger's own choice wins the one that it was made for."""
        job = self.job
        is_chosen = slot.prefix == job.chosen_after if job.chosen_after else self.first is None
        cutter = job.chosen if job.chosen and is_chosen else placement.cutter
        if cutter == placement.cutter:
            explained = self.explained_by(placement)
        else:
            explained = self.saying(f"{cutter} is your choice; mine was {placement.cutter}.")
        return replace(
            explained,
            number=slot.prefix.plus("." + cutter),
            first=self.first or (slot, placement),
            fills=(*self.fills, Fill(slot, placement, cutter)),
            is_shared=placement.is_shared,
        )
