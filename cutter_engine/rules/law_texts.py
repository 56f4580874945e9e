"""The text of a jurisdiction's laws, which the law tables give a cutter of its own and then a date."""

import re

from cutter_engine.classes.scheme import Evidence, Scheme
from cutter_engine.headings.filing import SUBHEADING, Kind
from cutter_engine.placing.placement import Placement
from cutter_engine.rules.numbering import Numbering
from cutter_engine.table import Step

# One law has a cutter that ends in its year.
_ONE_LAW = re.compile(r"A\d{1,3}(?:1[6-9]|20)\d\d")
# We do not have the tables. At LC, 83% of the texts of one law have the first, and 46% of other texts the second.
_TEXT_OF_ONE_LAW, _STATUTES = "A4", "A28"
# The common-law schedules have other tables.
_OTHER_TABLES = ("KD", "KE", "KF")


def as_a_law_text(so_far: Numbering, scheme: Scheme) -> Numbering | None:
    """The likeliest number. The class's caveat has said that the schedule must be checked."""
    job, number, name = so_far.job, so_far.number, so_far.job.work.name
    if not (number.is_law and name and name.kind is Kind.PLACE and job.date) or SUBHEADING.search(name.text):
        return None
    if (
        number.letters.startswith(_OTHER_TABLES)
        or scheme.evidence in (Evidence.OPTIONS, Evidence.NOTE)
        or job.book.form
    ):
        return None
    is_one_law = len(number.parts) == 1 and _ONE_LAW.fullmatch(number.parts[0].removeprefix("."))
    if number.parts and not is_one_law:
        return None
    cutter = _TEXT_OF_ONE_LAW if is_one_law else _STATUTES
    if job.work.translated_into:
        so_far = so_far.saying(f"The table may have another number for a translation into {job.work.translated_into}.")
    step = Step(cutter, "the commonest number at LC for the text of a jurisdiction's laws, by date")
    return so_far.filled(so_far.slot(), Placement(cutter, [step], is_shared=True))
