"""The rules as the first release offered them: each writes to a `Draft`. Nothing new should be built on these."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Self, TypeVar, cast

from cutter_engine.doubts import Doubt
from cutter_engine.fitting import cuttered
from cutter_engine.placing.placement import Placement
from cutter_engine.rules import added_digits, by_scheme, derived, finishing, literature, work_marks
from cutter_engine.rules import book_number as book_numbers
from cutter_engine.rules.numbering import Ending, Job, Numbering
from cutter_engine.shelves.book import Book, Habits
from cutter_engine.shelves.call_number import CallNumber
from cutter_engine.shelves.shelf import ShelfEntry, Slot
from cutter_engine.shelves.works import Work
from cutter_engine.table import Step

Result = TypeVar("Result")


@dataclass(slots=True)
class Draft:
    book: Book
    work: Work
    habits: Habits
    shelf: list[ShelfEntry]
    number: CallNumber
    date: str
    chosen: str = ""
    title_guesses: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)
    passed_over: list[ShelfEntry] = field(default_factory=list)
    first: tuple[Slot, Placement] | None = None
    finished: bool = False
    ending: Ending = Ending.IMPRINT_DATE

    @classmethod
    def of(cls, so_far: Numbering) -> Self:
        job = so_far.job
        draft = cls(
            job.book, job.work, job.habits, job.shelf, so_far.number, job.date, job.chosen, [*job.title_guesses]
        )
        draft.take(so_far)
        return draft

    @property
    def job(self) -> Job:
        guesses = cast(tuple[Doubt, ...], tuple(self.title_guesses))
        return Job(self.book, self.work, self.habits, self.shelf, self.date, self.chosen, guesses)

    @property
    def numbering(self) -> Numbering:
        ending = Ending.AS_IT_STANDS if self.finished and self.ending.is_a_date else self.ending
        doubts = cast(tuple[Doubt, ...], tuple(self.warnings))
        return Numbering(self.job, self.number, (*self.steps,), doubts, (*self.passed_over,), self.first, ending)

    def take(self, so_far: Numbering) -> None:
        self.number, self.date, self.first, self.ending = so_far.number, so_far.job.date, so_far.first, so_far.ending
        self.warnings, self.steps, self.passed_over = [*so_far.doubts], [*so_far.steps], [*so_far.passed_over]
        self.finished = not so_far.ending.is_a_date

    def say(self, reason: str) -> None:
        self.take(self.numbering.saying(reason))

    def files_by_title(self) -> None:
        self.warnings += self.title_guesses

    def slot(self) -> Slot:
        return self.numbering.slot()

    def fill(self, slot: Slot, placement: Placement) -> None:
        self.take(self.numbering.filled(slot, placement))

    def holders(self, number: CallNumber) -> list[ShelfEntry]:
        return self.job.holders(number)

    def can_share(self, slot: Slot, cutter: str) -> bool:
        return self.job.can_share(slot, cutter)


def shelflist(
    class_number: CallNumber | str,
    book: Book | str,
    shelf: Iterable[ShelfEntry],
    habits: Habits | None,
    chosen: str = "",
) -> Draft:
    """`cuttered`, in the form that the first release gave it."""
    return Draft.of(cuttered(class_number, book, shelf, habits, chosen))


def _reading(rule: Callable[..., Result]) -> Callable[..., Result]:
    return lambda draft, *given, **named: rule(draft.numbering, *given, **named)


def _of_the_job(rule: Callable[..., Result]) -> Callable[..., Result]:
    return lambda draft, *given, **named: rule(draft.job, *given, **named)


def _writing(rule: Callable[..., Numbering]) -> Callable[..., None]:
    return lambda draft, *given, **named: draft.take(rule(draft.numbering, *given, **named))


add_cutters = _writing(by_scheme.add_cutters)
add_work_mark = _writing(work_marks.add_work_mark)
author_number = _writing(literature.author_number)
book_number = _of_the_job(book_numbers.book_number)
build_on = _writing(derived.build_on)
finish = _reading(finishing.finish)
from_named_number = _writing(derived.from_named_number)
from_work = _writing(derived.from_work)
is_the_author = _of_the_job(literature.is_the_author)
named_number = _reading(derived.named_number)
named_work = _of_the_job(derived.named_work)
translated = _of_the_job(added_digits.translated)
