"""Classes in which a date follows the class number: maps, and those arranged by date alone (G 140 sec. 4)."""

from dataclasses import replace

from cutter_engine.classes.scheme import Scheme
from cutter_engine.doubts import Advised
from cutter_engine.errors import NeedsError
from cutter_engine.placing.slot_order import Arrangement
from cutter_engine.rules.main_entry import add_book_number
from cutter_engine.rules.numbering import Ending, Numbering
from cutter_engine.shelves.book import Form


def by_date(so_far: Numbering, scheme: Scheme) -> Numbering:
    number, date = so_far.number, so_far.job.date
    if not date:
        raise NeedsError(Advised(f"{number.as_class} goes by date, judging by {scheme.evidence}.", "Add year."), "year")
    if not scheme.then_main_entry:
        return so_far.saying(f"{number.as_class} goes by date alone (G 140 sec. 4).").sharing()
    reason = (
        "the date that the map shows, taken to be its imprint's"
        if number.is_map
        else "the date, which comes first here"
    )
    return after_date(so_far.adding(date[:4], reason))


def after_date(so_far: Numbering) -> Numbering:
    """With its date before it, no later one can tell two books apart, so each takes a cutter of its own."""
    undated = replace(so_far, job=replace(so_far.job, date=""))
    cuttered = add_book_number(undated, undated.slot(), Arrangement())
    if cuttered.ending.is_a_date and so_far.job.holders(cuttered.number):
        # The cutter of its original or of an earlier translation is taken under this date.
        anew = undated.with_book(form=Form.NEW_WORK, original="")
        anew = replace(anew, job=replace(anew.job, work=replace(anew.job.work, translated_into="")))
        cuttered = add_book_number(anew, anew.slot(), Arrangement())
    doubts = tuple(doubt for doubt in cuttered.doubts if not doubt.asks_for("year"))
    cuttered = cuttered.leaving_out_the_year("the date in the class takes its place")
    return replace(cuttered, doubts=doubts, ending=Ending.NOTHING if cuttered.ending.is_a_date else cuttered.ending)
