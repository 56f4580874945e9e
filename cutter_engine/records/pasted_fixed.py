"""The leader and 008 of a pasted record, whose blanks may be lost or whose codes may be shown by name."""

import re

from cutter_engine.headings.languages import find_language
from cutter_engine.records.marc_fields import LANGUAGE, Field

_STATUS_PLACE, _WHOLE_008 = 5, 40
LEADERS = ("LDR", "000")

_OCLC_GRID = re.compile(r"\bType:?\s+[a-z]\s+ELvl\b.{0,600}?\bDates\b:?\s*(?P<date>[\du]{4}\b)?", re.DOTALL)
_STATUS_TYPE_LEVEL = re.compile(r"[acdnp ][acdefgijkmoprt][abcdims]")
# Biography, language, and then only the codes for a modified record and the cataloging source.
_END_OF_008 = re.compile(r"(?=([a-z0-9 |])([a-z]{3})[a-z |]{0,2}$)")


def control_field(tag: str, content: str) -> Field:
    data = re.sub(r"[\\#^*_□␣]", " ", re.sub(r"^\s*(?:(?:\$\$|[$|‡ǂ])a ?)?", "", content)).rstrip()
    if tag in LEADERS:
        codes = _STATUS_TYPE_LEVEL.search(data[:9])
        return Field(tag, data=_leader(codes[0][2]) if codes and codes.start() != _STATUS_PLACE else data)
    if tag == "008" and not (LANGUAGE.stop <= len(data) <= _WHOLE_008 and data[LANGUAGE].isalpha()):
        ends = [found.groups() for found in _END_OF_008.finditer(data[11:50])]
        biography, language = next((end for end in reversed(ends) if find_language(end[1])), ("", ""))
        date = re.match(r"\d{6}.([\du]{4})", data)
        data = _fixed(date[1] if date else "", biography, language)
    return Field(tag, data=data)


def without_grid(text: str) -> tuple[str, list[Field]]:
    """Take out OCLC's grid of named codes (Type, ELvl, Lang, Dates), and give the fields that it stands for."""
    grid = _OCLC_GRID.search(text)
    if grid is None:
        return text, []

    def code(name: str, pattern: str) -> str:
        found = re.search(rf"\b{name}:?\s+({pattern})\b", grid[0])
        return found[1] if found else ""

    fixed = _fixed(grid["date"] or "", code("Biog", "[a-d]"), code("Lang", "[a-z]{3}"))
    fields = [Field("LDR", data=_leader(code("BLvl", "[a-z]"))), Field("008", data=fixed)]
    return f"{text[: grid.start()]} {text[grid.end() :]}".strip(), fields


def _leader(level: str) -> str:
    return f"{'':7}{level:17}"


def _fixed(date: str, biography: str, language: str) -> str:
    """An 008 with only the codes that we read. With no language it ends early, so that 041 is asked."""
    return f"{'':7}{date:27}{biography:1}{language}"
