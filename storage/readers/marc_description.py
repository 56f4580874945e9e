"""What a shelflist keeps of a bibliographic record, apart from its call numbers."""

import re
from typing import NamedTuple

from cutter_engine.headings.heading import drop_nonfiling
from cutter_engine.headings.nonfiling import marked_count, unmarked
from cutter_engine.records.marc_fields import SUBJECTS, is_lcs_heading, subject_in, title_codes
from storage.readers.marc_record import SUBFIELD, Record, as_field, subfield_text
from storage.records import known_year

DESCRIPTIVE_TAGS = ("008", "100", "110", "111", "130", "240", "245", "260", "264", *SUBJECTS)

_NAMES = (("100", "abcdq", "person"), ("110", "abcdn", "body"), ("111", "acdenq", "conference"))
_LONGEST_SUBJECT = 500
_YEAR, _LANGUAGE = re.compile("[12][0-9]{3}"), re.compile("[a-z]{3}")


class Description(NamedTuple):
    """The middle of a `Line`, in its order."""

    author: str = ""
    title: str = ""
    year: str = ""
    kind: str = ""
    nonfiling: int | None = None
    language: str = ""
    uniform_title: str = ""


def describe(record: Record, *, cart: bool = False) -> Description:
    """Author, title, year, kind, language and uniform title. A cart wants the date as the imprint words it."""
    fields = record.fields
    author, kind = _main_entry(fields)
    title_field = fields.get("245", ("",))[0]
    marked = subfield_text(title_field, title_codes(has_a=SUBFIELD + "a" in title_field))
    title = unmarked(marked).rstrip(" /:;=,")
    nonfiling = marked_count(marked) or _count(title_field[1:2])
    fixed = fields.get("008", ("",))[0]
    year = fixed[7:11] if _YEAR.fullmatch(fixed[7:11]) else ""
    if cart or not year:
        year = _imprint_date(fields) or year
    language = fixed[35:38] if _LANGUAGE.fullmatch(fixed[35:38]) else ""
    return Description(author, title, year, kind if author or title else "", nonfiling, language, _uniform(fields))


def first_subject(record: Record) -> str:
    """The first of LC's subject headings, or failing those the first of any."""
    found = [(tag, content) for tag, contents in record.fields.items() if tag in SUBJECTS for content in contents]
    if not found:
        return ""
    tag, content = next((field for field in found if is_lcs_heading(field[1])), found[0])
    return str(subject_in(as_field(tag, content)) or "")[:_LONGEST_SUBJECT]


def _main_entry(fields: dict[str, list[str]]) -> tuple[str, str]:
    for tag, codes, kind in _NAMES:
        if tag in fields and (name := subfield_text(fields[tag][0], codes)):
            is_jurisdiction = tag == "110" and fields[tag][0].startswith("1")
            return unmarked(name), "place" if is_jurisdiction else kind
    return "", "title"


def _uniform(fields: dict[str, list[str]]) -> str:
    for tag, indicator in (("130", 0), ("240", 1)):
        if tag in fields:
            marked = subfield_text(fields[tag][0], "adfklmnoprs")
            nonfiling = marked_count(marked) or _count(fields[tag][0][indicator : indicator + 1])
            return drop_nonfiling(unmarked(marked), nonfiling or 0)
    return ""


def _imprint_date(fields: dict[str, list[str]]) -> str:
    publication = [field for field in fields.get("264", ()) if field[1:2] == "1"]
    for field in publication + fields.get("260", []) + fields.get("264", []):
        if date := known_year(subfield_text(field, "c").rstrip(".")):
            return date
    return ""


def _count(indicator: str) -> int | None:
    return int(indicator) if "0" <= indicator <= "9" else None
