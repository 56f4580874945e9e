"""The mistakes that trainees make with a whole call number, told by the part that went wrong."""

from enum import Enum

from cutter_engine.classes.tables import BIOGRAPHY
from cutter_engine.headings.filing import Kind
from cutter_engine.placing.table_bounds import CRITICISM_STARTS
from cutter_engine.rules.translations import language_shown
from cutter_engine.shelves.call_number import CallNumber
from cutter_engine.shelves.works import name_of, work_of
from cutter_engine.sizes import YEAR_DIGITS
from cutter_engine.training.cases import CaseQuestion, Part, Role


class Slip(Enum):
    """Each value is what the trainee is told."""

    OTHER_YEAR = "You took another year of the imprint. The hint says which one counts."
    NO_WORK_LETTER = "That date is taken under this cutter, so a work letter must follow it, from b on."
    NEEDLESS_LETTER = "You added a letter to the date. One is added only when the whole number would repeat."
    GUESSED_DATE = "A date that is only known to the decade or century takes z, and no other does."
    NEW_CUTTER_FOR_EDITION = "You made a new cutter for an edition. The same name and title keep their cutter."
    NOT_AN_EDITION = "You took it for an edition. Another title by the same author is a new work, with its own cutter."
    NO_LANGUAGE = "You gave it the original's cutter alone. A translation adds its language's digits."
    WRONG_LANGUAGE = "You added another language's digits. Take those of the language that it is translated into."
    NOT_ON_ORIGINAL = "You made a new cutter for a translation. It is built on the original's."
    NO_SUBJECT = "You left out the subject's cutter, which comes before the main entry's."
    SWAPPED = "You put the main entry first. The subject's cutter comes before it."
    SUBJECT_NOT_AS_LISTED = "You did not take the subject's cutter as the schedule gives it. It is never made afresh."
    ONE_CUTTER = "You stopped a cutter short. The first is for the subject or author, and the book needs its own."
    MEMOIR_BY_MAIN_ENTRY = "You cuttered the person's own book by main entry. Their own words take a line of the table."
    WRONG_LINE = "You took another line of the table. Each form of the person's own words has its own."
    NOT_THEIR_OWN = "You took a line for the person's own words, but this book is by somebody else."
    BY_THE_SUBJECT = "You cuttered the person again. A book about them goes by its own main entry."
    FIRST_LETTER = (
        "You began the author's cutter at the first letter. The class stands for that, so begin at the second."
    )
    NEW_NUMBER_FOR_AUTHOR = "You made a new number for an author who has one. All their books share it."
    WORK_BY_AUTHOR = "You cuttered the author again. Under their number, a work goes by its title."
    CRITICISM_AMONG_WORKS = (
        "You put a book about the author among their works. Criticism goes in the span that is for it."
    )
    WORK_AS_CRITICISM = "You put the author's own work in the span for criticism. It goes by its title."
    KEPT_A_BAD_NUMBER = "You kept a number without setting it against the shelf. It must be free, and file in order."
    CHANGED_A_GOOD_NUMBER = "You changed a number that fits. It need not be the table's: free and in order is enough."
    ENDING = "A cutter never ends in 0 or 1."
    OUTSIDE_SPAN = "You left the span that a table, the schedule or G 63 keeps for such an entry."
    OUT_OF_ORDER = "You did not fit it between its neighbours. The shelf outranks the table."


def of_date(question: CaseQuestion, part: Part, theirs: str) -> Slip | None:
    year, letters = theirs[:YEAR_DIGITS], theirs[YEAR_DIGITS:]
    own_year, own_letters = part.ours[:YEAR_DIGITS], part.ours[YEAR_DIGITS:]
    if year != own_year:
        return Slip.OTHER_YEAR if year in question.imprint else None
    if letters.startswith("z") != own_letters.startswith("z"):
        return Slip.GUESSED_DATE
    return Slip.NO_WORK_LETTER if own_letters else Slip.NEEDLESS_LETTER


def of_count(question: CaseQuestion, parts: list[Part], theirs: list[str]) -> Slip | None:
    """There are fewer cutters than there should be."""
    if not theirs or len(theirs) > len(parts):
        return None
    if parts[0].role is Role.SUBJECT and theirs[0] != parts[0].ours and theirs[0][0] == question.initial:
        return Slip.NO_SUBJECT
    return Slip.ONE_CUTTER


def of_cutter(question: CaseQuestion, part: Part, theirs: str, all_theirs: list[str]) -> Slip | None:
    match part.role:
        case Role.SUBJECT if not part.high:
            return Slip.SWAPPED if part.ours in all_theirs else Slip.SUBJECT_NOT_AS_LISTED
        case Role.AUTHOR if theirs[0] != part.ours[0] and theirs[0] == (question.subjects_initial or question.initial):
            return Slip.FIRST_LETTER
        case Role.AUTHOR if not part.high:
            return Slip.NEW_NUMBER_FOR_AUTHOR
        case Role.EDITION:
            return Slip.NEW_CUTTER_FOR_EDITION
        case Role.TRANSLATION:
            return _of_translation(part, theirs)
        case Role.OWN_WORDS:
            return Slip.WRONG_LINE if _is_for_own_words(theirs) else Slip.MEMOIR_BY_MAIN_ENTRY
    return _of_another_span(question, part, theirs) or _of_digits(question, part, theirs)


def _is_for_own_words(cutter: str) -> bool:
    return cutter in BIOGRAPHY.by_date.values()


def _of_translation(part: Part, theirs: str) -> Slip:
    shown = language_shown(part.ours)
    original = shown[0] if shown else part.ours
    if theirs == original:
        return Slip.NO_LANGUAGE
    return Slip.WRONG_LANGUAGE if theirs.startswith(original + "1") else Slip.NOT_ON_ORIGINAL


def _of_another_span(question: CaseQuestion, part: Part, theirs: str) -> Slip | None:
    is_an_authors = any(other.role is Role.AUTHOR for other in question.parts) or part.low.startswith("Z")
    if part.role is Role.ABOUT_THE_PERSON:
        if is_an_authors and theirs < CRITICISM_STARTS:
            return Slip.CRITICISM_AMONG_WORKS
        if _is_for_own_words(theirs):
            return Slip.NOT_THEIR_OWN
        return Slip.BY_THE_SUBJECT if part.ours[0] != theirs[0] == question.subjects_initial else None
    if part.role is not Role.TITLE or not (is_an_authors or question.table):
        return None
    if theirs >= CRITICISM_STARTS > part.ours:
        return Slip.WORK_AS_CRITICISM
    return Slip.WORK_BY_AUTHOR if part.ours[0] != theirs[0] == question.initial else None


def _of_digits(question: CaseQuestion, part: Part, theirs: str) -> Slip | None:
    if theirs[0] != part.ours[0]:
        return None
    cutters = (*CallNumber.parse(question.number, local=True).cutters[:-1], theirs)
    holders = (work_of(entry) for entry in question.shelf if entry.number.cutters == cutters)
    if any(work.is_by(name_of(question.entry, Kind.PERSON)) for work in holders):
        return Slip.NOT_AN_EDITION
    if theirs in part.taken:
        return Slip.OUT_OF_ORDER
    if theirs[-1] in "01":
        return Slip.ENDING
    if not part.high or part.low <= theirs < part.high:
        return None
    passed = part.low if theirs < part.low else part.high
    return Slip.OUT_OF_ORDER if passed in part.taken else Slip.OUTSIDE_SPAN
