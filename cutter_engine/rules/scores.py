"""Scores: one cutter for the composer, then the opus or thematic number, where the shelf does so."""

from cutter_engine.classes.evidence import WORK_NUMBER
from cutter_engine.doubts import ADD_TITLE, Doubt, DoubtKind
from cutter_engine.errors import CutterError
from cutter_engine.headings.dates import work_letters
from cutter_engine.placing.placement import Placement, place
from cutter_engine.placing.slot_order import Arrangement, Basis
from cutter_engine.rules.book_number import held_under
from cutter_engine.rules.main_entry import add_book_number
from cutter_engine.rules.numbering import Ending, Numbering
from cutter_engine.table import Step

# These are abbreviations, and the others initialisms.
_WITH_PERIOD = ("op", "Hob", "K", "D", "H", "S", "Z")


def by_work_number(so_far: Numbering) -> Numbering:
    job, slot = so_far.job, so_far.slot()
    found = WORK_NUMBER.search(f"{job.book.uniform_title} {job.book.title}")
    if found is None or job.work.name is None:
        sentence = "Scores here have an opus or thematic number. If this one has, put it in the title."
        return add_book_number(so_far.doubting(Doubt(DoubtKind.TITLE, sentence, ADD_TITLE)), slot, Arrangement())
    if not slot.prefix.cutters:
        own = sorted(held_under(slot, job.work), key=lambda held: not WORK_NUMBER.match(held.entry.number.tail))
        if own:
            cutter = slot.written(own[0].entry)
            composer = Placement(cutter, [Step(cutter, f"the composer's cutter, as in {own[0].entry.call_number}")])
        else:
            composer = place(slot, Arrangement(Basis.AUTHOR), job.work, job.habits.digits)
        so_far = so_far.filled(slot, composer)
    so_far = so_far.sharing()
    catalog, number, _, part = found.groups()
    work_number = f"{catalog}{'.' if catalog in _WITH_PERIOD else ''} {number}" + (f", no. {part}" if part else "")
    so_far = so_far.saying("the work's number, as on your shelf", work_number)
    taken = {entry.key for entry in job.shelf}
    dates = (
        job.date,
        *(job.date[:4] + letter for letter, _ in zip(work_letters(), range(20), strict=False) if job.date),
    )
    for date in dates:
        whole = so_far.number.with_parts(*so_far.number.parts, tail=f"{work_number} {date}".strip())
        if whole.key not in taken:
            return (so_far.saying("the date (G 140)", date) if date else so_far).ending_at(whole, Ending.AS_IT_STANDS)
    raise CutterError(f"{whole} is taken, and only a date can tell this score from it. Add year.")
