"""Turn MARC records, from any of their forms, into entries."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from cutter_engine import CallNumber, CallNumberError
from storage.errors import UnreadableFileError
from storage.limits import LONGEST_FIELD
from storage.records import NO_NUMBER, NOT_LC, TOO_LONG, Line, Notes, ReadOptions, Skipped, tidy

SUBFIELD = "\x1f"

# Where systems put the call number, as (tag, subfields): holdings and items, then the library's own, then LC's.
_SOURCES = (
    ("852", "hij"), ("952", "o"), ("952", "e"), ("949", "ab"), ("945", "ab"), ("999", "a"), ("991", "hi"),
    ("950", "ab"), ("942", "hi"), ("AVA", "d"), ("099", "a"), ("090", "ab"), ("050", "ab"), ("055", "ab"),
)  # fmt: skip
_NAMES = (("100", "abcdq", "person"), ("110", "abcdn", "body"), ("111", "acdenq", "conference"))
_DESCRIPTIVE = ("001", "004", "008", "100", "110", "111", "130", "240", "245", "260", "264")


class Record(NamedTuple):
    """The fields by tag, each as in ISO 2709: two indicators, then subfields that follow their marks."""

    leader: str
    fields: dict[str, list[str]]


def damaged(reason: str, text: str) -> Skipped:
    """A record that cannot be read. `marc_lines` fills in its number."""
    return Skipped("", reason, tidy(text[:300]))


def sources(options: ReadOptions) -> tuple[tuple[str, str], ...]:
    """Where to look for the call number: the field that the user named, or the usual ones."""
    if not options.marc_field:
        return _SOURCES
    found = re.fullmatch(r"(\d{3}|[A-Z]{3})([ $|a-z0-9]*)", options.marc_field.strip())
    if found is None:
        raise UnreadableFileError(
            f'"{options.marc_field}" is not a MARC field. Give its tag and any subfields: 090, 952o.'
        )
    tag, codes = found[1], re.sub("[ $|]", "", found[2])
    return ((tag, codes),) if codes else tuple(source for source in _SOURCES if source[0] == tag) or ((tag, "ab"),)


def wanted_tags(options: ReadOptions) -> set[str]:
    return {*_DESCRIPTIVE, *(tag for tag, _ in sources(options))}


def marc_lines(records: Iterable[Record | Skipped], options: ReadOptions, notes: Notes) -> Iterator[Line | Skipped]:
    looked_in = sources(options)
    book: tuple[int, Record] | None = None
    for number, record in enumerate(records, 1):
        if isinstance(record, Skipped):
            yield record._replace(where=f"record {number}")
        elif book and record.leader[6:7] in ("u", "v", "x", "y") and _holds(record, book[1]):
            book[1].fields.setdefault("852", []).extend(record.fields.get("852", []))
        else:
            if book:
                yield from _lines(*book, looked_in, options, notes)
            book = number, record
    if book:
        yield from _lines(*book, looked_in, options, notes)


def _holds(holdings: Record, book: Record) -> bool:
    """Whether a holdings record belongs to the bibliographic record before it."""
    return "245" in book.fields and holdings.fields.get("004", book.fields.get("001")) == book.fields.get("001")


def _text(field: str, codes: str) -> str:
    return tidy(" ".join([piece[1:] for piece in field.split(SUBFIELD)[1:] if piece and piece[0] in codes]))


def _call_number_text(field: str, tag: str, codes: str) -> str:
    if tag in ("050", "090") and field.count(SUBFIELD + "a") > 1:  # A further $a is an alternate class (G 70 sec. 5).
        first, second = [found.start() for found in re.finditer(SUBFIELD + "a", field)][:2]
        own = field[first:second]
        field = own if SUBFIELD + "b" in own else own + "".join(re.findall(SUBFIELD + "b[^\x1f]*", field)[:1])
    return _text(field, codes)


def _call_numbers(record: Record, looked_in: tuple[tuple[str, str], ...]) -> tuple[str, dict[str, str], str]:
    """The tag used, its call numbers by shelf key, and the first text that was no LC number."""
    bare: tuple[str, dict[str, str]] = ("", {})
    other = ""
    for tag, codes in looked_in:
        found: dict[str, str] = {}
        whole = False
        for field in record.fields.get(tag, ()):
            if text := _call_number_text(field, tag, codes):
                try:
                    number = CallNumber.parse(text)
                except CallNumberError:
                    other = other or text
                    continue
                found.setdefault(number.key, text)
                whole = whole or bool(number.parts)
        if whole:
            return tag, found, other
        # In a local 9XX, a letter and a number alone may be any kind of code.
        if found and not bare[1] and (tag < "900" or len(looked_in) < len(_SOURCES)):
            bare = tag, found
    return *bare, other


def _lines(
    number: int, record: Record, looked_in: tuple[tuple[str, str], ...], options: ReadOptions, notes: Notes
) -> Iterator[Line | Skipped]:
    fields = record.fields
    author, kind = "", "title"
    for tag, codes, name_kind in _NAMES:
        if tag in fields and (author := _text(fields[tag][0], codes)):
            kind = "place" if tag == "110" and fields[tag][0][:1] == "1" else name_kind
            break
    title_field = fields.get("245", ("",))[0]
    title = _text(title_field, "abnp").rstrip(" /:;=,")
    nonfiling = int(title_field[1]) if "0" <= title_field[1:2] <= "9" else None
    uniform_title = ""
    for tag, indicator in (("240", 1), ("130", 0)):
        if tag in fields:
            count = fields[tag][0][indicator : indicator + 1]
            uniform_title = _text(fields[tag][0], "adfklmnoprs")[int(count) if "0" <= count <= "9" else 0 :]
    fixed = fields.get("008", ("",))[0]
    year = fixed[7:11] if re.fullmatch("[12][0-9]{3}", fixed[7:11]) else ""
    if options.cart or not year:
        imprints = (
            [field for field in fields.get("264", ()) if field[1:2] == "1"]
            + fields.get("260", [])
            + fields.get("264", [])
        )
        year = next((date for field in imprints if (date := _text(field, "c").rstrip("."))), year)
    language = fixed[35:38] if re.fullmatch("[a-z]{3}", fixed[35:38]) else ""

    tag, found, other = _call_numbers(record, looked_in)
    if max(len(author), len(title), len(uniform_title), len(year)) > LONGEST_FIELD:
        reason = TOO_LONG
    else:
        reason = "" if found or (options.cart and title) else NOT_LC if other else NO_NUMBER
    if reason:
        yield Skipped(f"record {number}", reason, " | ".join(text[:200] for text in (other, author, title) if text))
        return
    for key, call_number in found.items() or [("", "")]:
        notes.sources[tag] += bool(key)
        yield call_number, author, title, year, kind if author or title else "", nonfiling, language, uniform_title, key
