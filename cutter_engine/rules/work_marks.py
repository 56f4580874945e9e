"""Work marks in PZ (G 350): letters from the title, after the author's cutter."""

from collections.abc import Iterator
from dataclasses import replace

from cutter_engine.classes.author_classes import AuthorClass
from cutter_engine.doubts import Doubt, DoubtKind
from cutter_engine.errors import CutterError
from cutter_engine.headings.filing import first_element, number_of
from cutter_engine.placing.alphabet import ALPHABET
from cutter_engine.placing.neighbours import Filed, in_order
from cutter_engine.placing.slot_order import Arrangement
from cutter_engine.rules.book_number import book_number
from cutter_engine.rules.literature import author_number
from cutter_engine.rules.main_entry import author_alone
from cutter_engine.rules.numbering import Numbering
from cutter_engine.shelves.book import Form
from cutter_engine.shelves.call_number import CallNumber
from cutter_engine.shelves.likeness import compare_works
from cutter_engine.shelves.shelf import ShelfEntry, under
from cutter_engine.shelves.works import Title, Work, work_of

# A longer one would not be read back as a work mark.
_LONGEST_MARK = 5
# Spelled like this, a mark would read as a volume caption.
_CAPTIONS = ("vol", "copy", "index", "suppl")


def juvenile(so_far: Numbering) -> Numbering:
    """The author's cutter and the title's mark."""
    job = so_far.job
    if job.book.form not in (None, Form.NEW_WORK, Form.EDITION) or job.book.original:
        raise CutterError(
            "In PZ a book goes by its own title (G 350). To build on another, give its call number in original."
        )
    if language := job.work.translated_into:
        so_far = so_far.saying(f"In PZ a translation takes no digits for {language} (G 350 sec. 7).")
    if job.work.name is None:  # sec. 6: a title entry has a cutter and no work mark
        slot = so_far.slot()
        return so_far.filled(slot, book_number(job, slot, Arrangement(), replace(job.work, translated_into="")))
    if not so_far.number.parts:
        so_far = author_number(so_far, AuthorClass(from_second=False))
    if job.work.translated_into not in ("", "English"):
        sentence = "In PZ a translation goes in its own language's class (G 350 sec. 7)."
        so_far = so_far.doubting(Doubt(DoubtKind.SCHEDULE, sentence))
    title = job.work.titles[-1] if job.work.titles else None  # sec. 5: the title proper
    if title is None or title.is_collective:
        return author_alone(so_far, "work mark")
    return add_work_mark(so_far, title)


def plain_mark(key: str) -> str:
    """The mark that a title gets when nothing is in its way (sec. 1 to 4)."""
    value = number_of(key)
    if value is not None or key[0] < "a":
        return "aa" + "bhmrw"[min(len(str(int(value or 0))) - 1, 4)]
    first, _, rest = first_element(key).partition(" ")
    letters = "".join(letter for letter in (first + "a" * (len(first) == 1) + rest) if letter in ALPHABET) + "m"
    # A mark that ended in a would leave no room before it.
    return next(letters[:length] for length in range(2, len(letters) + 1) if letters[length - 1] != "a")[:5]


def add_work_mark(so_far: Numbering, title: Title) -> Numbering:
    """Add the title's mark, shifted or lengthened to keep the author's titles in order."""
    job = so_far.job
    so_far = so_far.doubting(*job.title_guesses)
    marked = _marked(so_far.number, job.shelf)
    for mark, entry in marked:
        work = work_of(entry)
        # Under one author's cutter the title alone tells, and it is the one on the piece (sec. 5).
        is_edition = (
            compare_works(Work(work.name, title, (title,)), work).is_one_work and job.book.form is not Form.NEW_WORK
        )
        if is_edition and (job.date or not job.holders(so_far.number.plus(mark.capitalize()))):
            reason = f"an edition keeps its work mark, as in {entry.call_number}"
            return so_far.adding(mark.capitalize(), reason).sharing()
    low, high = marks_beside(so_far.number, job.shelf, title)
    plain, taken = plain_mark(title.key), {mark for mark, _ in marked}
    free = [mark for mark in _choices(plain, low, high) if mark not in taken and len(mark) <= _LONGEST_MARK]
    if not free:
        raise CutterError(f"No work mark is free near {plain.capitalize()}.")
    mark = next((mark for mark in free if low < mark < high), "")
    if not mark:
        mark = min((mark for mark in free if mark > low), default=free[0])
        sentence = f"No work mark can file rightly here. {mark.capitalize()} is the nearest free one."
        so_far = so_far.doubting(Doubt(DoubtKind.NEIGHBOURS, sentence))
    moved = "" if mark == plain else f", moved from {plain.capitalize()} to keep the titles in order"
    return so_far.adding(mark.capitalize(), f"work mark from the title{moved} (G 350)")


def marks_beside(author: CallNumber, shelf: list[ShelfEntry], title: Title) -> tuple[str, str]:
    """The marks, in lower case, between which a new title's must lie."""
    filed = []
    for mark, entry in _marked(author, shelf):
        work = work_of(entry)
        if work.titles and mark[0] == plain_mark(work.titles[-1].key)[0]:  # sec. 5: the title proper
            filed.append(Filed(mark, work.titles[-1].key, entry, work, 0, 0, 1))
    run = in_order(filed)
    low = max((item.cutter for item in run if item.key <= title.key), default="")
    high = min((item.cutter for item in run if item.key > title.key), default="~")
    return low, high


def _marked(author: CallNumber, shelf: list[ShelfEntry]) -> list[tuple[str, ShelfEntry]]:
    return [(mark, entry) for entry in under(author, shelf) if (mark := _mark_of(entry, author)) is not None]


def _mark_of(entry: ShelfEntry, author: CallNumber) -> str | None:
    if not entry.key.startswith(author.key + " "):
        return None
    parts = entry.number.parts
    return parts[1].lower() if len(parts) > 1 and parts[1].isalpha() else None


def _choices(plain: str, low: str, high: str) -> Iterator[str]:
    """The plain mark, then others from short to long, each as near as can be to the neighbour in the way."""
    yield plain
    stems = dict.fromkeys(
        mark[:length] for length in range(1, 5) for mark in (plain, low, high) if mark[:1] == plain[0]
    )
    for stem in stems:
        marks = [stem + letter for letter in ALPHABET[1:] if stem + letter not in _CAPTIONS]
        inside = [mark for mark in marks if low < mark < high]
        if plain >= high:
            inside.reverse()
        # Between two close neighbours take the middle; beside one, leave a letter spare.
        hemmed = low.startswith(stem) and (high.startswith(stem) or len(stem) > 1)
        spare = len(inside) // 2 if hemmed or not (low.startswith(stem) or high.startswith(stem)) else 1
        yield from inside[spare:] + inside[:spare] + marks
