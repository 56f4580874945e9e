"""A MARC record as every reader gives it, and what it says of itself: its kind, its status and its links."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from cutter_engine.headings.nonfiling import with_visible_marks
from cutter_engine.records.marc_fields import Field
from storage.records import Skipped, tidy

SUBFIELD = "\x1f"
# Not a MARC tag: a reader puts here the system's own number for a record, if that stands outside the record.
SYSTEM_NUMBER = "SYS"
STATUS_AND_LINK_TAGS = ("001", "004", "907", "999", "DEL", "STA", "LKR")

_STATUS, _TYPE = slice(5, 6), slice(6, 7)
_HOLDINGS_TYPES = ("u", "v", "x", "y")
# Only at the start of a subfield or after punctuation: "Either|or" and "A $ign" are plain text.
_EMBEDDED = re.compile(r"(?:\x1f.|(?<=[-:;/,.=)\]])) ?[|$‡ǂ](?=[a-z])")


class Record(NamedTuple):
    """The fields by tag, each as in ISO 2709: two indicators, then subfields that follow their marks."""

    leader: str
    fields: dict[str, list[str]]
    # The tags in the record's own order, where the reader keeps it.
    order: Sequence[str] = ()
    raw: bytes = b""

    def in_order(self) -> list[tuple[str, str]]:
        """Each field's tag and content."""
        waiting = {tag: list(contents) for tag, contents in self.fields.items() if tag != SYSTEM_NUMBER}
        ordered = [(tag, waiting[tag].pop(0)) for tag in self.order if waiting.get(tag)]
        return ordered + [(tag, content) for tag, contents in waiting.items() for content in contents]


def as_field(tag: str, content: str) -> Field:
    """A field in the engine's terms."""
    if tag < "010":
        return Field(tag, data=content)
    indicators, *pieces = _EMBEDDED.sub(SUBFIELD, with_visible_marks(content)).split(SUBFIELD)
    return Field(tag, indicators.ljust(2), tuple((piece[0], tidy(piece[1:])) for piece in pieces if piece))


def content_of(field: Field) -> str:
    """The engine's field in the readers' terms."""
    return field.data or field.indicators + "".join(SUBFIELD + code + text for code, text in field.subfields)


def fields_of(leader: str, fields: Iterable[Sequence[str]]) -> list[Field]:
    """A whole record in the engine's terms, from each field's tag and content."""
    return [Field("LDR", data=leader), *(as_field(*field) for field in fields)]


def damaged(reason: str, text: str) -> Skipped:
    """A record that cannot be read. `marc_lines` fills in its number."""
    return Skipped("", reason, tidy(text[:300]))


def leader_of(record_type: str, status: str = "n") -> str:
    """A leader for a record that came without a whole one."""
    return f"00000{status}{record_type}"


def as_deleted(record: Record) -> Record:
    """The record, with a deletion that its wrapper reports written into its leader."""
    return Record(leader_of(record.leader[_TYPE], "d"), record.fields)


def subfields(field: str, codes: str) -> list[str]:
    return [piece[1:] for piece in field.split(SUBFIELD)[1:] if piece and piece[0] in codes]


def subfield_text(field: str, codes: str) -> str:
    """The chosen subfields as one line, with any that were typed inside another."""
    if "|" in field or "$" in field or not field.isascii():
        field = _EMBEDDED.sub(SUBFIELD, with_visible_marks(field))
    return tidy(" ".join(subfields(field, codes)))


def is_deleted(record: Record) -> bool:
    fields = record.fields
    if record.leader[_STATUS] == "d" or "DEL" in fields:  # DEL and STA are Aleph's.
        return True
    return "STA" in fields and any("DELETED" in field.upper() for field in fields["STA"])


def is_holdings(record: Record) -> bool:
    """By its leader; or, as ReCAP writes holdings and items with none, by having a location and no heading."""
    if record.leader[_TYPE] in _HOLDINGS_TYPES:
        return True
    fields = record.fields
    if "245" in fields or "100" in fields or not ("852" in fields or "876" in fields):
        return False
    return "004" in fields or not record.leader.strip()


def control_number(record: Record) -> str:
    return _plain(record.fields.get("001", [""])[0])


def identifiers(record: Record) -> list[str]:
    """Each number by which holdings may point to a bibliographic record."""
    fields = record.fields
    found = [*fields.get("001", ()), *fields.get(SYSTEM_NUMBER, ())]
    for field in fields.get("907", ()):  # Sierra's record number
        found += subfields(field, "a")
    for field in fields.get("999", ()):
        if field.startswith("ff"):  # FOLIO's instance id
            found += subfields(field, "i")
    return [plain for identifier in found if (plain := _plain(identifier))]


def link(holdings: Record) -> str:
    """The number of the record that holdings belong to: in 004, or in Aleph's LKR."""
    found = [*holdings.fields.get("004", ())]
    for field in holdings.fields.get("LKR", ()):
        found += subfields(field, "b")
    return _plain(found[0]) if found else ""


def _plain(identifier: str) -> str:
    """Symphony's "a", Sierra's period and Aleph's zeros may be on only one end of a link."""
    return tidy(identifier[:100]).removeprefix("a").lstrip(".0")
