"""Compare a number from copy with what was said of its book: the date, and the language of a translation."""

from cutter_engine.doubts import Doubt, DoubtKind, Remedy
from cutter_engine.rules.finishing import Fit
from cutter_engine.rules.numbering import Job
from cutter_engine.rules.translations import language_shown, without_translation
from cutter_engine.shelves.book import Form
from cutter_engine.shelves.call_number import CallNumber
from cutter_engine.shelves.identity import volume_in
from cutter_engine.shelves.whole_numbers import WholeNumber
from cutter_engine.sizes import YEAR_DIGITS

# LC's call numbers have had dates since this year (G 140 sec. 1).
_FIRST_DATED = "1982"


def use(number: CallNumber) -> Remedy:
    """To go on with another whole number in place of the one that was given."""
    return Remedy(f"Use {number}", {"class": str(number), "cutter": None})


def of_the_date(job: Job, whole: WholeNumber) -> str:
    """A `Doubt` if the number should have another date, a plain sentence if it need not, and nothing if it has ours."""
    number, year = whole.number, job.imprint_year
    if year in str(number):
        return ""
    if job.date[:4] in str(number):
        return f"It has the year of the meeting, and not {year} (G 230 sec. 1)."
    if volume_in(number) or whole.date[4:5] in ("a", "z") or job.book.form in (Form.FACSIMILE, Form.SERIAL):
        return f"It need not have {year}: a set, a serial or a facsimile keeps its own date or none (G 140)."
    if not whole.date and year < _FIRST_DATED and job.book.is_from_a_record:
        return f"It lacks {year}, as numbers from before {_FIRST_DATED} do (G 140 sec. 1)."
    if not whole.date and (
        in_class := next((part for part in number.parts if len(part) == YEAR_DIGITS and part.isdigit()), "")
    ):
        return Doubt(DoubtKind.DATE, f"The class has {in_class}, and the book's date is {year}. Check which it takes.")
    undated = [part for part in number.parts if not (whole.date and part.startswith(whole.date))]
    dated = number.with_parts(*undated, job.date, tail=number.tail)
    has = f"The number has {whole.date}" if whole.date else "The number has no date"
    if job.holders(dated):
        return Doubt(DoubtKind.DATE, f"{has}, and the book's is {year}. But {dated} is taken.")
    return Doubt(DoubtKind.DATE, f"{has}, and the book's is {year}. If that is right, use {dated}.", use(dated))


def of_the_language(job: Job, cutter: str, ours: Fit | None) -> str:
    """The same for a translation, where we would give it its language's digits."""
    language = job.work.translated_into
    if not language:
        return ""
    own = ours.call_number.cutters[-1] if ours and ours.call_number.cutters else ""
    shown = language_shown(cutter)
    has_digits = shown[1] == language if shown else without_translation(cutter, language) != cutter
    if ours is None or has_digits or own == cutter or without_translation(own, language) == own:
        return f"It will do for a translation into {language}."
    sentence = f"{cutter} lacks the digits for {language} (G 150). With them I would give {ours.call_number}."
    return Doubt(DoubtKind.LANGUAGE, sentence, use(ours.call_number))


def series_left(came: CallNumber) -> Doubt:
    sentence = (
        f'I took "{came.tail}" in {came} for a series\' numbering, and left it out. For a set, give it as volume.'
    )
    return Doubt(DoubtKind.EDITION, sentence)
