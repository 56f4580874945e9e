"""The book's own cutter, or the one that it takes from the work that it is built on."""

from cutter_engine.doubts import ADD_TITLE, NAME_ORIGINAL, Advised, Doubt, DoubtKind
from cutter_engine.errors import CutterError
from cutter_engine.headings.filing import Kind
from cutter_engine.headings.heading import read_heading
from cutter_engine.placing.slot_order import Arrangement, Basis
from cutter_engine.rules import derived
from cutter_engine.rules.book_number import book_number
from cutter_engine.rules.numbering import Ending, Numbering
from cutter_engine.shelves.book import Form
from cutter_engine.shelves.shelf import Slot
from cutter_engine.shelves.volumes import volume_text
from cutter_engine.shelves.works import new_work

ONLY_IN_TABLES = (Form.AUTOBIOGRAPHY, Form.LETTERS, Form.SPEECHES, Form.REPRODUCTIONS, Form.WORK_OF_ART)
_BUILT_ON_ORIGINAL = (Form.FACSIMILE, Form.ABRIDGEMENT, Form.SUPPLEMENT, Form.INDEX)


def add_book_number(so_far: Numbering, slot: Slot, arrangement: Arrangement, *, in_table: bool = False) -> Numbering:
    job, book = so_far.job, so_far.job.book
    if book.original:
        original = derived.named_work(job)
        if arrangement.basis is Basis.TITLE and original.title is None:
            original = new_work(read_heading(book.original, Kind.TITLE), None)
        return derived.from_work(so_far, slot, arrangement, original)
    if book.form is Form.CRITICISM:
        if not in_table:
            raise CutterError('For criticism, name the work in original: its call number, or "Author / Title".')
        so_far = so_far.with_book(form=None)  # The table's span has already set it apart.
    if book.form in _BUILT_ON_ORIGINAL or job.work.translated_into:
        return derived.from_work(so_far, slot, arrangement, job.work)
    placement = book_number(job, slot, arrangement, job.work)
    if book.form is Form.EDITION and placement.cutter.rstrip("0") not in slot.cutters:
        sentence = Advised("I did not find an earlier edition here.", "Give its call number in original.")
        placement = placement.doubting(Doubt(DoubtKind.ORIGINAL, sentence, NAME_ORIGINAL))
    if book.is_translation and not (book.uniform_title or job.work.is_corporate):
        sentence = Advised(
            "The record shows a translation, but not the original's title.", "Give that in title, with translation."
        )
        placement = placement.doubting(Doubt(DoubtKind.ORIGINAL, sentence, NAME_ORIGINAL))
    return so_far.filled(slot, placement)


def author_alone(so_far: Numbering, what: str) -> Numbering:
    """With no title, all that can be given is the author's number."""
    if so_far.first is None:
        raise CutterError(f"Under an author's number, books go by title. Add title, for the {what}.")
    if held := [entry for entry in so_far.job.holders(so_far.number) if not entry.claimed_by]:
        raise CutterError(f"{held[0].call_number} is the author's number, and a book has it as it stands. Add title.")
    job = so_far.job
    waiting = ", ".join(filter(None, (job.work.translated_into, job.imprint_year, volume_text(job.book.volume))))
    sentence = Advised("This is the author's number alone.", f"Add title for the {what} and {waiting or 'the date'}.")
    so_far = so_far.doubting(Doubt(DoubtKind.TITLE, sentence, ADD_TITLE)).sharing()
    return so_far.with_book(volume="").ending_at(so_far.number, Ending.AS_IT_STANDS)
