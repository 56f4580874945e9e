"""What a MARC record says of a book, however the record reached us."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from cutter_engine.errors import CallNumberError, CutterError
from cutter_engine.headings.dates import imprint_date, is_in_another_calendar
from cutter_engine.headings.edition_statements import FIRST_EDITION
from cutter_engine.headings.filing import Kind
from cutter_engine.headings.heading import drop_nonfiling
from cutter_engine.headings.languages import find_language
from cutter_engine.headings.nonfiling import marked_count, unmarked
from cutter_engine.shelves.book import Book, Form
from cutter_engine.shelves.call_number import CallNumber
from cutter_engine.shelves.subjects import Subject, closed
from cutter_engine.sizes import LANGUAGE_CODE, YEAR_DIGITS

# Places in the 008, and in the leader.
BIOGRAPHY_CODE, LANGUAGE, _DATE, _LEVEL = slice(34, 35), slice(35, 38), slice(7, 11), slice(7, 8)
NAMES = {"100": ("abcdq", Kind.PERSON), "110": ("abcdn", Kind.BODY), "111": ("acdenq", Kind.CONFERENCE)}
SUBJECTS = {
    "600": Kind.PERSON,
    "610": Kind.BODY,
    "611": Kind.CONFERENCE,
    "630": Kind.TITLE,
    "650": None,
    "651": Kind.PLACE,
}
_OTHER_HEADINGS = ("246", "247", "440", "490", "700", "710", "711", "730", "740", "780", "800", "810", "830")
_SUBDIVISIONS = "vxyz"
# Second indicators of a subject: LC's own headings, and none given.
_LC_HEADINGS = "0 "
_FIRST_EDITION = re.compile(r"^\W*(?:1(?!\d)|first|premi|prim|erst|chu ban|shohan|di 1 )", re.IGNORECASE)


class Field(NamedTuple):
    """A control field has `data`; any other has indicators and subfields, each a code and its text."""

    tag: str
    indicators: str = "  "
    subfields: tuple[tuple[str, str], ...] = ()
    data: str = ""

    def text(self, codes: str) -> str:
        return unmarked(" ".join(text.strip() for code, text in self.subfields if code in codes and text.strip()))

    def nonfiling(self, indicator: int) -> int | None:
        """By the marks in its $a, or else by an indicator."""
        if count := marked_count(next((text.strip() for code, text in self.subfields if code == "a"), "")):
            return count
        digit = self.indicators[indicator : indicator + 1]
        return int(digit) if digit.isascii() and digit.isdigit() else None


def name_in(field: Field) -> tuple[str, Kind]:
    """The heading of a 1XX, 6XX or 7XX, without its roles and links."""
    codes, kind = NAMES["1" + field.tag[1:]]
    jurisdiction = kind is Kind.BODY and field.indicators.startswith("1")
    return field.text(codes), Kind.PLACE if jurisdiction else kind


def title_in(field: Field) -> str:
    return field.text(title_codes(has_a=bool(field.text("a")))).rstrip(" /:;=,")


def title_codes(*, has_a: bool) -> str:
    """An archival collection's 245 may have only a form and dates: "Records, 1945-1982"."""
    return "abnp" if has_a else "kfbnps"


def uniform_title_in(field: Field) -> str:
    """With its nonfiling characters dropped. The language is set off as the catalog shows it."""
    skipped = field.nonfiling(1 if field.tag == "240" else 0) or 0
    parts = [(code, closed(unmarked(text))) for code, text in field.subfields if code in "adfklmnoprs" and text.strip()]
    title = "".join((", " if code in "dmnr" else ". ") + text for code, text in parts)[2:]
    return drop_nonfiling(title, skipped)


def subject_in(field: Field) -> Subject | None:
    kind = SUBJECTS[field.tag]
    heading = closed(field.text("abcdq" if kind is Kind.PERSON else "abcdnp"))
    if not heading:
        return None
    subdivisions = [(code, closed(text)) for code, text in field.subfields if code in _SUBDIVISIONS and text.strip()]
    if not subdivisions and "--" in heading:  # Some displays show no subfields.
        return Subject.parse(heading, kind, tagged=True)
    places = [heading] if kind is Kind.PLACE else []
    places += [text for code, text in subdivisions if code == "z"]
    parts = (heading, *(text for _, text in subdivisions if text))
    return Subject(parts, kind, closed(field.text("t")), tuple(places), tagged=True)


def is_lcs_heading(indicators: str) -> bool:
    return indicators[1:2] in _LC_HEADINGS


def subjects_in(fields: Iterable[Field]) -> tuple[Subject, ...]:
    """LC's headings, or failing those the others."""
    found = [field for field in fields if field.tag in SUBJECTS]
    found = [field for field in found if is_lcs_heading(field.indicators)] or found
    return tuple(filter(None, map(subject_in, found)))


def is_assigned_by_lc(tag: str, indicators: str) -> bool:
    """G 70 sec. 1. Before 1982 the second indicator was blank, and the first said whether LC had the book."""
    return tag == "050" and (indicators[1:2] == "0" or indicators[:2] in ("0 ", "1 "))


def call_number_in(fields: Iterable[Field]) -> CallNumber | None:
    """The library's own number, or else LC's, or else another agency's. A whole number comes before a bare class."""
    for field in sorted(_number_fields(fields), key=_trust, reverse=True):
        try:
            return CallNumber.parse(_number_text(field))
        except CallNumberError:
            continue
    return None


def has_item_number(fields: Iterable[Field], number: CallNumber) -> bool:
    """Whether the record has this number with a $b, which shows that it is more than a class (G 70 sec. 3)."""
    return any(field.text("b") and call_number_in([field]) == number for field in _number_fields(fields))


def why_no_number(fields: Iterable[Field]) -> str:
    """Why `call_number_in` finds none."""
    for field in _number_fields(fields):
        try:
            CallNumber.parse(_number_text(field))
        except CallNumberError as error:
            return f"In the record's {field.tag}, {error}"
    return "The record has no 050 or 090."


def _number_fields(fields: Iterable[Field]) -> list[Field]:
    return [field for field in fields if field.tag in ("090", "050") and _number_text(field)]


def _number_text(field: Field) -> str:
    """A further $a is an alternate class (G 70 sec. 5)."""
    first = dict(reversed(field.subfields))
    return f"{first.get('a', '')} {first.get('b', '')}".strip()


def _trust(field: Field) -> tuple[bool, bool, bool]:
    is_whole = bool(field.text("b")) or " " in _number_text(field)
    return field.tag == "090", is_whole, is_assigned_by_lc(field.tag, field.indicators)


def book_in_record(fields: list[Field]) -> Book:
    """Raises `CutterError` if the record has neither a main entry nor a title."""
    first = {field.tag: field for field in reversed(fields)}
    fixed = first["008"].data if "008" in first else ""
    leader = next((first[tag].data for tag in ("LDR", "000") if tag in first), "")
    edition = first["250"].text("a") if "250" in first else ""
    # A few pasted lines may simply leave the subjects out. A whole record that has none is telling.
    whole = "008" in first or "300" in first
    return replace(
        _named(first),
        year=_date(fields, fixed),
        language=_language(first, fixed),
        form=Form.SERIAL if leader[_LEVEL] == "s" else None,
        subjects=subjects_in(fields) or (() if whole else None),
        is_autobiography=len(fixed) >= LANGUAGE.stop and fixed[BIOGRAPHY_CODE] == "a",
        is_later_edition=bool(edition) and not _FIRST_EDITION.match(edition),
        other_headings=tuple(_other_headings(fields)),
        is_translation="041" in first and _is_translated(first["041"]),
        edition=edition or (FIRST_EDITION if "245" in first else ""),
    )


def _named(first: dict[str, Field]) -> Book:
    """The book with its main entry and titles."""
    author, kind = next((name_in(first[tag]) for tag in NAMES if tag in first), ("", Kind.TITLE))
    title = title_in(first["245"]) if "245" in first else ""
    uniform_title = next((uniform_title_in(first[tag]) for tag in ("240", "130") if tag in first), "")
    if not (author or title or uniform_title):
        raise CutterError("The record has no main entry or title: I found no 100, 110, 111, 130 or 245.")
    # A body's titles do not file, and their count must not be taken for its name's.
    skip = first["245"].nonfiling(1) if title and kind in (Kind.PERSON, Kind.TITLE) else None
    if author:
        return Book(author, title, kind=kind, skip=skip, uniform_title=uniform_title)
    return Book(title or uniform_title, kind=Kind.TITLE, skip=skip, uniform_title=uniform_title)


def _language(first: dict[str, Field], fixed: str) -> str:
    listed = first["041"].text("a")[:LANGUAGE_CODE] if "041" in first else ""
    language = fixed[LANGUAGE] if len(fixed) >= LANGUAGE.stop else listed
    return language if find_language(language) else ""


def _is_translated(languages: Field) -> bool:
    """Whether the text is in one language, and came from another."""
    text, original = languages.text("a"), languages.text("h")
    return (
        languages.indicators.startswith("1") and len(text) == LANGUAGE_CODE and bool(original) and text not in original
    )


def _other_headings(fields: list[Field]) -> Iterator[str]:
    for field in fields:
        if field.tag in _OTHER_HEADINGS:
            yield from (closed(text) for code, text in field.subfields if code in "at" and text.strip())


def _date(fields: list[Field], fixed: str) -> str:
    """Publication, then distribution, manufacture and copyright (G 140 sec. 1.b), and last the fixed field."""
    imprints = [field for field in fields if field.tag in ("260", "264")]
    imprints.sort(key=lambda field: "1" if field.tag == "260" else field.indicators[1:2].replace("0", "5"))
    coded = fixed[_DATE]
    for typed in (*(field.text("c").rstrip(".") for field in imprints), coded):
        try:
            year = imprint_date(typed)[:YEAR_DIGITS]
        except CutterError:
            continue
        return coded if coded.isdecimal() and is_in_another_calendar(year, coded) else typed
    return ""
