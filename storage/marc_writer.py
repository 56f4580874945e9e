"""A cart's MARC records again, each with its call number put in and all else as it came."""

from collections.abc import Iterable
from pathlib import Path

from cutter_engine import CallNumber
from cutter_engine.shelves.labels import subfields
from storage.iso2709 import END_OF_RECORD, LEADER_LENGTH, Fields, is_whole, put_together, taken_apart
from storage.records import CartLine, ReadOptions

_BLANK_LEADER = "00000nam a2200000   4500"
_SUBFIELD = b"\x1f"
# The item number, and the subfields in which some systems go on with it.
_OF_THE_NUMBER = b"bcef"


def write_marc(path: Path, records: Iterable[tuple[CartLine, CallNumber | None]], tag: str) -> int:
    """Write MARC 21, and return how many records were too long for it. One with no number is written unchanged."""
    too_long = 0
    with path.open("wb") as file:
        for record, number in records:
            if is_damaged(record):
                file.write(record.raw.encode("latin-1") + END_OF_RECORD)
                continue
            leader, fields = _as_it_came(record)
            data = put_together(leader, _with_number(fields, _tag_for(record, tag), number) if number else fields)
            too_long += not data
            file.write(data)
    return too_long


def is_damaged(record: CartLine) -> bool:
    """Only some of its fields could be read, so it cannot be put together again."""
    return bool(record.raw) and not is_whole(record.raw.encode("latin-1"))


def _tag_for(record: CartLine, tag: str) -> str:
    """A local number is the one that a library system loads, so a stale one must not stay."""
    return "090" if any(held == "090" for held, _ in record.fields) else tag


def field_in_the_way(record: CartLine, number: CallNumber, tag: str, *, is_kept: bool) -> str:
    """The tag of a field that is left as it is, and would give an import another number than this one."""
    # The readers would slow every launch.
    from storage.readers.marc_numbers import choose, numbers_in, sources
    from storage.readers.marc_record import Record

    fields = {} if is_kept else {_tag_for(record, tag): [f"  \x1fa{number}"]}
    for held, content in record.fields:
        fields.setdefault(held, []).append(content)
    taken = choose(numbers_in(Record(record.leader, fields), sources(ReadOptions()), ReadOptions())).taken
    return next((found.tag for found in taken.values() if found.whole and number.key not in taken), "")


def _as_it_came(record: CartLine) -> tuple[bytes, Fields]:
    """A binary record keeps its own bytes, and so its encoding. Any other becomes UTF-8."""
    if record.raw:
        return taken_apart(record.raw.encode("latin-1"))
    given = record.leader[:LEADER_LENGTH].encode("ascii", "replace")
    leader = given + _BLANK_LEADER.encode()[len(given) :]
    fields = [(tag.encode("ascii", "replace"), text.encode("utf-8", "replace")) for tag, text in record.fields]
    return leader[:9] + b"a22" + leader[12:20] + b"4500", [field for field in fields if len(field[0]) == 3]


def _with_number(fields: Fields, tag: str, number: CallNumber) -> Fields:
    """The number takes the place of an earlier local one, and never of LC's."""
    class_number, item = subfields(number)
    content = f"\x1fa{class_number}" + (f"\x1fb{item}" if item else "")
    own_tag, own = tag.encode(), ((" 4" if tag == "050" else "  ") + content).encode("ascii", "replace")
    same_tag = [place for place, (held_tag, _) in enumerate(fields) if held_tag == own_tag]
    if same_tag and _has_number(fields[same_tag[0]][1], own):
        return fields
    earlier = next((place for place in same_tag if tag != "050" or _is_local(fields[place][1])), None)
    if earlier is not None:
        own += _beside_the_number(fields[earlier][1])
        fields = [*fields[:earlier], *fields[earlier + 1 :]]
    # It goes before any others with its tag, since systems take the first for the shelf, and so does our import.
    later = (place for place, (other, _) in enumerate(fields) if other >= own_tag and other.isdigit())
    place = same_tag[0] if same_tag else next(later, len(fields))
    return [*fields[:place], (own_tag, own), *fields[place:]]


def _is_local(content: bytes) -> bool:
    """An 050 that another agency assigned, unless LC shelves the book by it (G 70 sec. 1)."""
    return content[1:2] == b"4" and content[:1] != b"0"


def _has_number(held: bytes, own: bytes) -> bool:
    """Only another subfield, such as an alternate class, may follow the number."""
    squeezed, wanted = (content[2:].translate(None, b" .") + b"\x1f" for content in (held, own))
    return squeezed.startswith(wanted)


def _beside_the_number(content: bytes) -> bytes:
    """The subfields that outlive a field's number: a location, or an alternate class after it (G 70 sec. 5)."""
    kept, has_item = b"", False
    for piece in filter(None, content.split(_SUBFIELD)[1:]):
        has_item = has_item or piece.startswith(b"b")
        if piece[0] not in _OF_THE_NUMBER and (has_item or not piece.startswith(b"a")):
            kept += _SUBFIELD + piece
    return kept
