"""Mark a whole call number, part by part. Any cutter that files rightly is right, as in /check."""

import re
from contextlib import suppress
from dataclasses import dataclass

from cutter_engine.errors import CallNumberError, CutterError
from cutter_engine.shelves.call_number import CallNumber
from cutter_engine.shelves.shelf import short
from cutter_engine.sizes import YEAR_DIGITS
from cutter_engine.training import slips
from cutter_engine.training.cases import CaseQuestion, Part, Role
from cutter_engine.training.slips import Slip

_NO_DATE = "A call number has a date too. Give the whole of it."
_KEEP = re.compile(r"\W*keep(?: it)?\W*", re.IGNORECASE)
_COPYRIGHT = re.compile(r"(?:\bc|©)(\d{4})[a-z]?\s*$")
_NAMES = {
    Role.SUBJECT: "The subject's cutter",
    Role.AUTHOR: "The author's cutter",
    Role.WORK_MARK: "The work mark",
    Role.DATE: "The date",
}


@dataclass(frozen=True, slots=True)
class Mark:
    """`answer` is the trainee's, tidied. `remarks` say which part went wrong first."""

    correct: bool
    answer: str
    remarks: tuple[str, ...] = ()
    mistakes: tuple[Slip, ...] = ()


def mark(question: CaseQuestion, typed: str) -> Mark:
    """Raises `CutterError` for an answer of the wrong shape, which should not count against anyone."""
    number = _read(question, typed)
    ours = CallNumber.parse(question.number, local=True)
    if number.parts == ours.parts:  # As they are printed: S760 files with S76, but is not right.
        return Mark(True, str(number))
    if question.parts[-1].role is Role.DATE and not any(part[0].isdigit() for part in number.parts):
        raise CutterError(_NO_DATE)
    if question.came == question.number:
        return _wrong(number, f"{question.came} is free and files in order.", Slip.CHANGED_A_GOOD_NUMBER)
    if question.came and number == CallNumber.parse(question.came):
        return _wrong(number, " ".join(step.reason for step in question.steps[:2]), Slip.KEPT_A_BAD_NUMBER)
    given = [part.removeprefix(".") for part in number.parts[len(ours.parts) - len(question.parts) :]]
    if wrong := _wrong_cutter(question, number, [part for part in given if not part[0].isdigit()]):
        return wrong
    dates = [part for part in given if part[0].isdigit()]
    for part in (part for part in question.parts if part.role is Role.DATE):
        if not dates:
            raise CutterError(_NO_DATE)
        if not _will_do(part, dates[0]):
            remark = f"The date went wrong: it should not be {dates[0]}."
            return _wrong(number, remark, slips.of_date(question, part, dates[0]))
    return Mark(True, str(number), ("It is not quite my number, and it files as rightly.",))


def _read(question: CaseQuestion, typed: str) -> CallNumber:
    """With the class, with its cutter alone, or with neither."""
    if question.came and _KEEP.fullmatch(typed):
        return CallNumber.parse(question.came)
    if (year := _COPYRIGHT.search(typed)) and year[1] in question.imprint:
        raise CutterError("A call number's date has no c for copyright. Give the year alone.")
    given = CallNumber.parse(question.class_number, local=True)
    openings = (str(given.with_parts(*given.parts[:kept])) for kept in range(len(given.parts), -1, -1))
    readings = []
    for opening in ("", *openings):
        with suppress(CallNumberError):
            number = CallNumber.parse(f"{opening} {typed.strip()}".strip(), local=True)
            readings += [number.book] * (number.key.startswith(given.key + " ") and not number.tail)
    if readings:
        # A class's own cutter may have been typed again. If the count of cutters does not tell, it was.
        cutters = len(CallNumber.parse(question.number, local=True).cutters)
        return min(reversed(readings), key=lambda number: abs(len(number.cutters) - cutters))
    example = "2001" if question.parts[0].role is Role.DATE else f"{given.plus('.S36', '2001')}"
    keep = 'Say "keep", or give a new number. ' * bool(question.came)
    raise CutterError(f"{keep}The answer starts with {given.as_class}, or is what follows that, as in {example}.")


def _wrong(number: CallNumber, remark: str, slip: Slip | None) -> Mark:
    return Mark(False, str(number), (remark,), (slip,) if slip else ())


def _wrong_cutter(question: CaseQuestion, number: CallNumber, theirs: list[str]) -> Mark | None:
    parts = [part for part in question.parts if part.role is not Role.DATE]
    slip = slips.of_count(question, parts, theirs) if len(theirs) != len(parts) else None
    for part, cutter in zip(parts, theirs, strict=False):
        if slip is not Slip.NO_SUBJECT and not _will_do(part, cutter):
            name = _NAMES.get(part.role, "The book's cutter")
            remark = f"{name} went wrong: {_what_is_wrong(question, part, cutter)}"
            return _wrong(number, remark, slips.of_cutter(question, part, cutter, theirs))
    if len(theirs) != len(parts):
        return _wrong(number, f"It has too {'few' if len(theirs) < len(parts) else 'many'} cutters.", slip)
    return None


def _will_do(part: Part, theirs: str) -> bool:
    if theirs == part.ours:
        return True
    if theirs in part.taken:
        return False
    if part.role is Role.DATE:
        # Any free work letter will do where one is needed. A is a facsimile's, x is local, and z marks a guess.
        letter = re.compile(rf"{part.ours[:YEAR_DIGITS]}[b-wy]")
        return bool(letter.fullmatch(part.ours) and letter.fullmatch(theirs))
    if part.role is Role.WORK_MARK:
        return theirs[0] == part.ours[0] and theirs.isalpha() and part.low < theirs < part.high
    return part.low <= theirs < part.high and theirs[-1] in "23456789"


def _what_is_wrong(question: CaseQuestion, part: Part, cutter: str) -> str:
    if not part.high:
        return f"it should not be {cutter}."
    if cutter[0] != part.ours[0]:
        return f"it should not start with {cutter[0]}."
    if cutter in part.taken:
        holders = (entry for entry in question.shelf if cutter in entry.number.cutters)
        return next((f"{cutter} is taken, by {short(entry).rstrip('.')}." for entry in holders), f"{cutter} is taken.")
    if part.low <= cutter < part.high:
        return "it has letters only." if part.role is Role.WORK_MARK else f"{cutter} ends in {cutter[-1]}."
    return f"{cutter} files too {'early' if cutter < part.low else 'late'}."
