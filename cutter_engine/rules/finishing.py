"""Finish a call number with its date (G 140), and describe its place on the shelf."""

from bisect import bisect_left
from dataclasses import dataclass, replace

from cutter_engine.doubts import ADD_YEAR, Advised, Doubt, DoubtKind
from cutter_engine.errors import CutterError
from cutter_engine.headings.dates import meeting_year, work_letters
from cutter_engine.headings.filing import Kind
from cutter_engine.rules.numbering import Ending, Job, Numbering
from cutter_engine.shelves.book import Book, Form
from cutter_engine.shelves.call_number import CallNumber, bare_cutter
from cutter_engine.shelves.identity import Identity
from cutter_engine.shelves.shelf import ShelfEntry, short, under, who_holds
from cutter_engine.shelves.subjects import SUBDIVISION, Subject, same_heading
from cutter_engine.shelves.volumes import volume_text
from cutter_engine.shelves.works import (
    ABRIDGED,
    COLLECTED,
    CORPORATE,
    SELECTED,
    UNKNOWN_ORIGINAL,
    Work,
    with_language,
)
from cutter_engine.table import Step

_MOST_NAMED = 3


@dataclass(frozen=True, slots=True)
class Fit:
    """A call number with its reasons. `before` and `after` would stand beside it in the class."""

    call_number: CallNumber
    # The cutter that follows the class, as it is printed; empty where a date or work mark follows instead.
    cutter: str
    before: ShelfEntry | None
    after: ShelfEntry | None
    steps: tuple[Step, ...]
    warnings: tuple[str, ...]
    passed_over: tuple[ShelfEntry, ...]
    # The book as a line of the shelflist, for later fits to see.
    entry: ShelfEntry

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        """The warnings, with their kinds and remedies."""
        return tuple(warning for warning in self.warnings if isinstance(warning, Doubt))


def finish(so_far: Numbering) -> Fit:
    """Add the date, and describe the number's place on the shelf."""
    return described(completed(so_far))


def completed(so_far: Numbering) -> Numbering:
    """With its date, its volume and any local mark."""
    job = so_far.job
    if so_far.ending.is_a_date and job.book.form is Form.SERIAL and not job.holders(so_far.number):
        so_far = so_far.saying(
            f"A serial takes no date{job.date and ', so ' + job.imprint_year + ' is left out'} (G 140 sec. 1.a)."
        )
    elif so_far.ending.is_a_date:
        so_far = _dated(so_far) if job.date else _undated(so_far)
    elif so_far.ending is Ending.NOTHING and (held := job.holders(so_far.number)):
        raise CutterError(f"{who_holds(held[0])} Choose another cutter.")
    marked = job.habits.trailing_x and so_far.ending is not Ending.AS_IT_STANDS
    number = _with_x(so_far.number) if marked else so_far.number
    if job.book.volume and not number.tail:
        number = number.with_parts(*number.parts, tail=volume_text(job.book.volume))
        so_far = so_far.saying("a set that is new here, whose date is that of its earliest part", number.tail)
    number = CallNumber.parse(str(number), local=True)  # Refuses one that has grown too long to be read back.
    return replace(so_far, number=number)


def described(so_far: Numbering) -> Fit:
    job, number = so_far.job, so_far.number
    passed = tuple(dict.fromkeys(so_far.passed_over))
    routine = [doubt for doubt in so_far.doubts if getattr(doubt, "kind", None) is DoubtKind.SKIPPED_ARTICLE]
    doubts = tuple(doubt for doubt in so_far.doubts if doubt not in routine)
    so_far = replace(so_far, steps=(*(Step("", fact) for fact in routine), *so_far.steps), doubts=doubts)
    if passed:
        named = "; ".join(f"{entry.call_number} ({short(entry)})" for entry in passed[:_MOST_NAMED])
        more = f" and {len(passed) - _MOST_NAMED} more" if len(passed) > _MOST_NAMED else ""
        sentence = f"Passed over, as out of order or not cuttered by heading: {named}{more}."
        so_far = so_far.doubting(Doubt(DoubtKind.NEIGHBOURS, sentence))
    cutter = ""
    if so_far.first:
        slot, _ = so_far.first
        cutter = slot.printed(bare_cutter(number.parts[len(slot.prefix.parts)]))
    place = bisect_left(job.shelf, number.key, key=lambda entry: entry.key)
    return Fit(
        number,
        cutter,
        job.shelf[place - 1] if place else None,
        job.shelf[place] if place < len(job.shelf) else None,
        so_far.steps,
        tuple(dict.fromkeys(so_far.doubts)),
        passed,
        as_entry(job.book, job.work, number)._replace(subject=_subject(so_far)),
    )


def _with_x(number: CallNumber) -> CallNumber:
    """The x goes after the date and any work letter or, with no date, after the last cutter."""
    places = [place for place, part in enumerate(number.parts) if any(map(str.isdigit, part))]
    marked = (part + "x" * (place in places[-1:]) for place, part in enumerate(number.book.parts))
    return number.with_parts(*marked)


def _undated(so_far: Numbering) -> Numbering:
    if held := so_far.job.holders(so_far.number):
        raise CutterError(f"{held[0].call_number} is taken, and only a date can tell this book from it. Add year.")
    shared = any(entry.key != so_far.number.key for entry in under(so_far.number, so_far.job.shelf))
    if shared or so_far.first is None:
        sentence = Advised("Books that share this number are told apart by date.", "Add year.")
        return so_far.doubting(Doubt(DoubtKind.DATE, sentence, ADD_YEAR))
    return so_far


def _dated(so_far: Numbering) -> Numbering:
    job = so_far.job
    year = job.date[:5] if job.date[4:5] == "z" else job.date[:4]
    taken = {entry.number.book.key for entry in under(so_far.number.book, job.shelf)}
    letters = work_letters("a" if year.endswith("z") else "b")
    date = job.date
    while so_far.number.plus(date).book.key in taken:
        date = year + next(letters)
    if date < "1450":
        sentence = f"Took {date[:4]} as it stands. If it is not a Gregorian year, add that in brackets."
        so_far = so_far.doubting(Doubt(DoubtKind.DATE, sentence))
    name = job.work.name
    if date != job.date:
        reason = f"{job.date} is taken, so a work letter follows (G 140 sec. 2)"
    elif so_far.ending is Ending.MEETING_DATE:
        reason = "the meeting's year, with z for a work about it (G 230 sec. 7.a)"
    elif name and name.kind in CORPORATE and meeting_year(name.text):
        reason = "the year of the meeting (G 230 sec. 1)"
    else:
        reason = "the date; z marks a guess (G 140 sec. 1)" if "z" in date else "the date (G 140 sec. 1)"
    return so_far.adding(date, reason).leaving_out_the_year("the meeting's year takes its place")


def _subject(so_far: Numbering) -> str:
    """What the next fit must know to find this book's subject cutter again."""
    terms, book = [term.text for term in so_far.subjects], so_far.job.book
    if not terms:
        return SUBDIVISION.join(filter(None, (book.place, *book.subject_headings[:1])))
    # Where the cutter stands for other words than the book's, those are kept too, so that the book is known again.
    subjects = list(filter(None, map(Subject.parse, book.subject_headings[:1])))
    if subjects and subjects[0].work and book.names_a_subject:
        with_work = f"{terms[0]}. {subjects[0].work}"  # A study of one work is known by that.
        return with_work if (read := Subject.parse(with_work)) and read.work else book.about
    parts = [part for subject in subjects for part in subject.parts]
    others = [part for part in parts if not any(same_heading(part, term) for term in terms)]
    return SUBDIVISION.join(terms + others if book.names_a_subject or others == parts else terms)


def identity_of(job: Job, number: CallNumber) -> Identity:
    """The book in hand, to compare with those that are held. Any number will do."""
    return Identity.of_book(job.book, as_entry(job.book, job.work, number))


def as_entry(book: Book, work: Work, number: CallNumber) -> ShelfEntry:
    author, title = (book.entry, book.title) if work.name else ("", book.entry)
    uniform = {COLLECTED: "Works", SELECTED: "Selections"}.get(work.title_key, "")
    if book.form is Form.ABRIDGEMENT and work.title and not (uniform or work.is_abridged):
        uniform = work.title.text.rstrip(".") + ABRIDGED
    if work.translated_into:
        original = uniform or (work.title.text.rstrip(".") if work.title else UNKNOWN_ORIGINAL)
        uniform = with_language(original, work.translated_into)
    uniform = uniform or book.uniform_title
    kind = work.name.kind if work.name else Kind.TITLE
    return ShelfEntry(
        str(number),
        author.strip(),
        title.strip(),
        book.year,
        kind.value,
        None if kind in CORPORATE and title else book.skip,
        book.language,
        uniform,
        number.key,
    )
