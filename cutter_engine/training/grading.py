"""Judge an answer. Every defensible one is right."""

import re
from dataclasses import dataclass
from itertools import pairwise

from cutter_engine.checking.check import Check, Verdict, check, read_cutter
from cutter_engine.errors import CutterError
from cutter_engine.fitting import fit
from cutter_engine.headings.filing import first_word
from cutter_engine.shelves.call_number import CallNumber
from cutter_engine.sizes import SHORTEST_CUTTER
from cutter_engine.table import Step, TableCutter, table_cutter
from cutter_engine.training.mistakes import Mistake, causes
from cutter_engine.training.questions import LABELS, Question, Topic

_NEAR_DIGITS = 2
WHY_SPACED = (
    "A spaced answer keeps words in alphabetical order when their second letters share one digit: the later the "
    "letter, the higher the next digit, which leaves lower numbers free for words that file earlier."
)


@dataclass(frozen=True, slots=True)
class Grade:
    """`answer` is the trainee's, tidied. `remarks` say what was wrong first, or comment on a right answer."""

    correct: bool
    answer: str
    remarks: tuple[str, ...] = ()
    mistakes: tuple[Mistake, ...] = ()
    # It is right, though it is not the table's, because it is spaced.
    spaced: bool = False


def solution(question: Question) -> tuple[str, tuple[Step, ...]]:
    """Our own answer and its steps."""
    if question.items:
        return " ".join(question.order), tuple(
            Step(label, question.items[LABELS.index(label)]) for label in question.order
        )
    if question.shelf:
        fitted = fit(question.class_number, question.book, question.shelf)
        return fitted.cutter, fitted.steps
    table = _table(question)
    skipped = (Step("", f'"{question.entry[: question.skip].strip()}" does not file.'),) if question.skip else ()
    return table.cutter, skipped + table.steps


def grade(question: Question, typed: str) -> Grade:
    """Raises `CutterError` for an answer of the wrong shape, which should not count against anyone."""
    if question.items:
        return _grade_order(question, typed)
    cutter = read_cutter(typed, CallNumber.parse(question.class_number) if question.class_number else None)
    if question.shelf:
        return _grade_fit(question, cutter)
    table, answer = _table(question), "." + cutter
    if cutter[-1] in "01":
        if _defence(question, table, cutter[:-1]) is not None:
            return Grade(False, answer, (), (Mistake.ENDING,))
        return Grade(False, answer, (_first_wrong_step(table.steps, cutter), Mistake.ENDING.value))
    if _is_spaced(table, cutter):
        return _spaced_grade(table, answer)
    if (remark := _defence(question, table, cutter)) is not None:
        return Grade(True, answer, (remark,) if remark else ())
    mistakes = causes(question, cutter)
    if not mistakes and _is_nearly_spaced(table, cutter):
        return _spaced_grade(table, answer)
    return Grade(False, answer, (_first_wrong_step(table.steps, cutter),), mistakes)


def _is_spaced(table: TableCutter, cutter: str) -> bool:
    plain, spaced = table.cutter[1:], table.spaced[1:]
    if spaced == plain or cutter.startswith(plain):
        return False
    return cutter == spaced or cutter.startswith(spaced.ljust(3, "2"))


def _is_nearly_spaced(table: TableCutter, cutter: str) -> bool:
    """How far through the shared letters a word lies is a matter of judgement."""
    spaced = table.spaced[1:]
    if table.spaced == table.cutter or cutter[:2] != spaced[:2]:
        return False
    return abs(int(cutter[2:3] or 2) - int(spaced[2:3] or 2)) <= _NEAR_DIGITS


def _spaced_grade(table: TableCutter, answer: str) -> Grade:
    return Grade(True, answer, (f"The table gives {table.cutter}, and yours is spaced.", WHY_SPACED), spaced=True)


def _table(question: Question) -> TableCutter:
    return table_cutter(question.entry, kind=question.kind, skip=question.skip)


def _defence(question: Question, table: TableCutter, cutter: str) -> str | None:
    """What to say of a right answer; None if it is wrong."""
    word, plain = first_word(question.key), table.cutter[1:]
    if cutter == plain:
        return ""
    if table.steps[1].row is None:
        if not word:
            inside = "A12" <= cutter < "A2"
        elif len(word) == 1:
            low, high = ("A19", "A22") if word == "a" else (plain[0], plain[0] + ("2" if plain[1] == "1" else "3"))
            inside = low < cutter < high or (word == "a" and cutter == "A19")
        else:
            inside = "Q2" <= cutter < "Q3" if word[1] < "u" else cutter.startswith("Q9")
        if not inside:
            return None
        edge = cutter in ("A12", "A19", "Q2", "Q29")
        return (
            "In the span, though at its edge: the middle leaves more room."
            if edge
            else "Any number in the span is right."
        )
    if SHORTEST_CUTTER in (len(word), len(plain)):
        return "It files before every longer word, as it should." if plain < cutter < plain + "3" else None
    if cutter == plain[:2]:
        return f"LC uses two digits unless the word is too short: {table.cutter}."
    return "More digits are fine." if cutter.startswith(plain) else None


def _first_wrong_step(steps: tuple[Step, ...], cutter: str) -> str:
    rest = cutter
    for step in steps:
        if not rest.startswith(step.symbol):
            given = rest[: len(step.symbol)] or "nothing"
            return f"First wrong step: you have {given} where {step.symbol} belongs ({step.reason})."
        rest = rest[len(step.symbol) :]
    return "First wrong step: the cutter stops where the first word does."


def _grade_fit(question: Question, cutter: str) -> Grade:
    judged = check(question.class_number, question.book, cutter, question.shelf)
    answer = "." + cutter
    if judged.verdict is Verdict.FITS:
        return Grade(True, answer, judged.reasons)
    if judged.verdict is Verdict.INVALID:
        only_its_ending = (
            cutter[-1] in "01" and len(cutter) > SHORTEST_CUTTER and _grade_fit(question, cutter[:-1] + "5").correct
        )
        return Grade(False, answer, (), (Mistake.ENDING,)) if only_its_ending else Grade(False, answer, judged.reasons)
    if answer == _table(question).cutter:
        return Grade(False, answer, (*judged.reasons, "That is the table's number, but the shelf outranks the table."))
    if judged.verdict is Verdict.TAKEN:
        return Grade(False, answer, judged.reasons)
    mistakes = causes(question, cutter)
    if _fits_as_whole_number(judged, cutter):
        mistakes = (Mistake.WHOLE_NUMBER, *mistakes[:1])
    return Grade(False, answer, judged.reasons, mistakes)


def _fits_as_whole_number(judged: Check, cutter: str) -> bool:
    """Whether a misfiled cutter would lie between its two neighbours if their digits were whole numbers."""
    before, after = judged.ours.before, judged.ours.after
    if before is None or after is None:
        return False
    low, high = before.number.cutters[-1], after.number.cutters[-1]
    return low[0] == cutter[0] == high[0] and _whole(low) < _whole(cutter) < _whole(high)


def _whole(cutter: str) -> int:
    return int("0" + cutter[1:])


def _grade_order(question: Question, typed: str) -> Grade:
    order = re.sub(r"[\W_]", "", typed.upper()).translate(str.maketrans("1234", LABELS))
    if sorted(order) != list(LABELS):
        raise CutterError(f"Answer with each of the letters once, as in {' '.join(reversed(LABELS))}.")
    answer, items = " ".join(order), dict(zip(LABELS, question.items, strict=True))
    for first, second in pairwise(order):
        if question.order.index(first) > question.order.index(second):
            remark = f'First wrong step: "{items[second]}" comes before "{items[first]}".'
            values = (
                [_whole(items[label].rpartition(".")[2]) for label in order]
                if question.topic is Topic.SHELF_ORDER
                else []
            )
            return Grade(
                False, answer, (remark,), (Mistake.WHOLE_NUMBER,) if values and values == sorted(values) else ()
            )
    return Grade(True, answer)
