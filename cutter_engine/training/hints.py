"""Hints for the cases, with the lines of any table that a case needs."""

from typing import NamedTuple

from cutter_engine.classes.tables import TABLES, Subarrangement
from cutter_engine.rules.translations import DIGITS
from cutter_engine.training.cases import OWN_BOOK, CaseQuestion, CaseTopic

Lines = list[tuple[str, str]]

_ADVICE = {
    CaseTopic.DATES: "Take the date as in these imprints (G 140). If the whole number would repeat, add b, then c.",
    CaseTopic.EDITIONS: (
        "The same name and title keep their cutter, and the date tells them apart (G 145). Another title is a new "
        "work: give it a free cutter that keeps the author's titles in order."
    ),
    CaseTopic.TRANSLATIONS: "Take the original's cutter, add the language's digits (G 150), then the book's own date.",
    CaseTopic.SUBJECTS: "Take the first cutter from the list. Make the second from the main entry, and fit it.",
    CaseTopic.BIOGRAPHY: "The person's own words take a line, and then the date. Any other book goes by main entry.",
    CaseTopic.LITERARY_AUTHORS: (
        "The class stands for the surname's first letter, so cutter the name from its second and fit that among the "
        "authors. Then take a second cutter from this table, and the date."
    ),
    CaseTopic.COPY: "Keep it if it is free and files in order, whatever the table gives. If not, change its digits.",
    OWN_BOOK: "Go from left to right: any cutter for the subject or author, then the book's own, then the date.",
}
_DATES = [
    ("1980", "c1980, [1980], [1980?] or MCMLXXX"),
    ("1981", "1980, c1981; or 1981, c1980: the later"),
    ("1978", "1979 [i.e. 1978]: the correction"),
    ("1999", "1420 [1999 or 2000]: the first in our calendar"),
    ("1990", "1990-1995: the first"),
    ("1970z", "[197-] or [197-?]"),
]


class Hint(NamedTuple):
    advice: str
    lines: Lines


def hint_for(question: CaseQuestion) -> Hint:
    lines: Lines = []
    if question.topic == CaseTopic.DATES:
        lines = _DATES
    elif question.topic == CaseTopic.TRANSLATIONS:
        lines = [(digits, language) for language, digits in DIGITS.items()]
    elif question.table in TABLES:
        lines = _lines_of(TABLES[question.table])
    return Hint(_ADVICE[question.topic], lines)


def _lines_of(table: Subarrangement) -> Lines:
    lines = [(cutter, f"{form}, by date") for form, cutter in table.by_date.items() if cutter]
    lines += [(str(table.works), "separate works, by title")] if table.works else []
    return sorted([*lines, (str(table.about), "biography and criticism, by main entry")])
