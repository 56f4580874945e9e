"""A MARC record or field as it is copied from a screen: Connexion, Record Manager, MarcEdit, Alma, Koha, Sierra."""

import re
import unicodedata
from dataclasses import replace
from itertools import groupby

from cutter_engine.errors import CutterError
from cutter_engine.records.marc_fields import Field, book_in_record
from cutter_engine.records.mnemonics import spelled_out
from cutter_engine.records.pasted_fixed import control_field, without_grid
from cutter_engine.records.pasted_marks import Marks, marks_in, without_furniture
from cutter_engine.records.pasted_tags import Start, field_starts
from cutter_engine.shelves.book import Book

_NO_MAIN_ENTRY = "I cannot tell where its main entry begins. Give entry and title instead"
_MAIN_ENTRIES = ("100", "110", "111", "130")
_NAMES = re.compile(r"[1678](?:00|10|11)")
_TITLES = ("130", "240", "245", "246", "440", "490", "630", "650", "730", "740", "830")
_CALL_NUMBERS = ("050", "090")
_LABELLED = re.compile(r"(?<!\S)(?:1[0-3][01]|245)\s+[\d#_]{2}\s+-\s+[A-Z]{4,}")
_TITLE_FIELD = re.compile(r"(?<!\w)245\.?\s*[01]\s*\d")
_MAIN_ENTRY_FIELD = re.compile(
    r"(?<![\w$.-])1(?:00|10|11|30)[\s)\]:.]{0,6}\d{1,2}[\W_]{0,8}(?:a\W{0,2})?[^\W\da-z][^\W\dA-Z]"
)
_MAIN_ENTRY_TAG = re.compile(r"(?<!\S)1(?:00|10|11|30)\d{0,2}\s+[^\W\d]")
# What is left at the head of a field when its indicators or its first code were not made out.
_LEFTOVER = re.compile(r"(?:\d[\s\d#_\\]{0,3})?(?:[#^*@▼$|_‡ǂ]a(?: |[A-Z])|[a-z]\||a [A-Z]\w+, )|[\d#_\\] ?[#_\\] ")
_BARE_CODE = re.compile(r"a [^\W\da-z]")
# Connexion's "1000 Homer." has nothing to tell it from "1001 Nights."
_FIELD_OR_TITLE = re.compile(r"(?:100[01]|130\d) ([^\W\da-z][^\s.]+)\.")
_NAME_OR_DATES = re.compile(r"(?:[a-z]{2,3} )?[^\W\da-z][^\s,]*(?: [^\W\da-z][^\s,]*)?, [^\W\da-z]|.*, \d{3,4}-")


def pasted_record(text: str) -> list[Field]:
    """The fields that can be made out; none, if the text is no record.

    Raises `CutterError` for a record whose main entry or title may have been misread.

    >>> [field.tag for field in pasted_record("1001 Holm, Ida. 24510100 moths. 300 245 pages")]
    ['100', '245', '300']
    """
    text, fixed = without_grid(without_furniture(text))
    if _LABELLED.search(text):
        raise _unread("it has names for its subfields in place of codes. In Koha, copy the plain view or MARC preview")
    shown = _shown(text)
    fields = _romanized([_with_its_subfields(field) for _, field in shown])
    title = next((start for start, _ in shown if start.tag == "245"), None)
    _check_headings(fields, text[: title.place] if title else "")
    return fixed + fields


def fields_as_shown(text: str) -> list[Field]:
    """The fields of a record that `pasted_record` can read, with none left out or reworded."""
    text, fixed = without_grid(without_furniture(text))
    return fixed + [field for _, field in _shown(text)]


def _shown(text: str) -> list[tuple[Start, Field]]:
    marks = marks_in(text)
    starts = field_starts(text, marks)
    ends = [start.place for start in starts[1:]] + [len(text)]
    return [(start, _field(start, text[start.content : end], marks)) for start, end in zip(starts, ends, strict=False)]


def pasted_field(text: str) -> Field | None:
    """One field that was pasted where a heading or call number is wanted. None for a title such as "100 best films"."""
    text = without_furniture(text)
    marks = marks_in(text)
    starts = field_starts(text, marks)
    if not starts or starts[0].place or not _is_a_field(text, starts[0], marks):
        return None
    return pasted_record(text)[0]


def book_in_field(text: str) -> Book | None:
    """What a pasted heading, or a whole record in its place, says of a book. None for a heading that was typed."""
    is_field = pasted_field(text) is not None
    if not is_field and (either := _FIELD_OR_TITLE.fullmatch(text)):
        raise CutterError(
            f'"{text}" may be a {text[:3]} field or a title. Type "{either[1]}" alone, or the title with no period.'
        )
    if not (is_field or _LABELLED.search(text) or _TITLE_FIELD.search(text)):
        return None
    fields = pasted_record(text)
    if len(fields) <= 1:
        return book_in_record([_as_main_entry(fields[0])]) if is_field else None
    tags = {field.tag for field in fields}
    if not (is_field or "245" in tags):
        return None
    book = book_in_record(fields)
    # A look-up reads only the entry, which is the 130 if there is one.
    return replace(book, entry=book.uniform_title, skip=0) if "130" in tags and book.uniform_title else book


def _is_a_field(text: str, start: Start, marks: Marks) -> bool:
    tag, content = start.tag, text[start.content :].strip()
    if text.startswith("=") or tag in _CALL_NUMBERS or re.search(f"(?:{marks.sign})[a-z]", text):
        return True
    if not (tag in _TITLES or tag == "651" or _NAMES.fullmatch(tag)):
        return False
    is_person = tag.endswith("00") and bool(_NAME_OR_DATES.match(content))
    if re.match(r"\d{4} ", text):
        # As a title, "1001 nights" is likelier than a 100 with no space before its indicator.
        return is_person or (tag[1:] in ("10", "11") and text[3] != "0" and content[:1].isupper())
    if re.match(r"\d{5}[\d\s]", text):
        return is_person or (tag == "245" and bool(content))
    return is_person or bool(start.indicators.strip() and content)


def _as_main_entry(field: Field) -> Field:
    """An added entry or a subject, as the main entry that files like it."""
    if _NAMES.fullmatch(field.tag):
        return field._replace(tag="1" + field.tag[1:])
    if field.tag == "651":
        return field._replace(tag="110", indicators="1 ")
    if field.tag in ("130", "240", "245"):
        return field
    if field.tag not in _TITLES:
        raise CutterError(f"Field {field.tag} has no name or title to cutter. Paste the 1XX or the 245.")
    counted_in = {"440": 1, "830": 1, "630": 0, "730": 0, "740": 0}.get(field.tag)
    return field._replace(tag="245", indicators="0" + (" " if counted_in is None else field.indicators[counted_in]))


def _field(start: Start, content: str, marks: Marks) -> Field:
    tag = start.tag
    if tag < "010" or tag == "LDR":
        return control_field(tag, content)
    return Field(tag, start.indicators, tuple((code, _tidied(text)) for code, text in marks.subfields(tag, content)))


def _with_its_subfields(field: Field) -> Field:
    """Some displays show no subfields."""
    tag, subfields = field.tag, list(field.subfields)
    if tag == "245" and len(subfields) == 1:
        subfields = [("a", subfields[0][1].partition(" / ")[0])]
    elif tag in ("260", "264") and [code for code, _ in subfields] == ["a"]:
        subfields.append(("c", subfields[0][1].rpartition(",")[2]))
    return field._replace(subfields=tuple(subfields))


def _tidied(text: str) -> str:
    return unicodedata.normalize("NFC", " ".join(spelled_out(text).split()))


def _romanized(fields: list[Field]) -> list[Field]:
    """Connexion shows a field in its own script beside the romanized one, under the same tag."""
    kept = []
    for _, run in groupby(fields, key=lambda field: field.tag):
        twins = list(run)
        kept += [field for field in twins if not _in_another_script(field)] or twins
    return kept


def _in_another_script(field: Field) -> bool:
    letters = (letter for letter in field.text("abc") if letter >= "\u0370" and letter.isalpha())
    return any(not unicodedata.name(letter, "").startswith("LATIN") for letter in letters)


def _check_headings(fields: list[Field], before_title: str) -> None:
    main_entries = [field for field in fields if field.tag in _MAIN_ENTRIES]
    titles = [field for field in fields if field.tag == "245"]
    if len(titles) > 1 or len(main_entries) > 1:
        raise _unread(f"it has more than one {'245' if len(titles) > 1 else 'main entry'}. Paste one record at a time")
    title = titles[0] if titles else None
    if not main_entries:
        _check_it_has_no_main_entry(fields, title, before_title)
    elif title and main_entries[0] in fields[fields.index(title) :] and not main_entries[0].indicators.strip():
        # After the title, a 1XX with no indicators is likelier a wrapped line: "100 Poems".
        raise _unread(_NO_MAIN_ENTRY)
    with_bare_codes = [field for field in fields if _BARE_CODE.match(field.text("a"))]
    if len(with_bare_codes) > 1 or any(field in main_entries for field in with_bare_codes):
        raise _unread(
            f"its subfield codes have no sign, so I cannot tell them from the text of its {with_bare_codes[0].tag}. "
            "Give entry and title instead"
        )
    for field in main_entries + titles:
        _check_its_text(field)
    if main_entries and not title and _TITLE_FIELD.search(_all_text(fields)):
        raise _unread("I cannot tell where its 245 begins. Give entry and title instead")


def _check_it_has_no_main_entry(fields: list[Field], title: Field | None, before_title: str) -> None:
    expects_one = title is not None and title.indicators.startswith("1")
    if _MAIN_ENTRY_FIELD.search(before_title) or (expects_one and _MAIN_ENTRY_TAG.search(before_title)):
        raise _unread(_NO_MAIN_ENTRY)
    if expects_one and len(fields) > 1 and fields[0].tag in ("240", "245"):
        raise _unread("its 245 has first indicator 1, so a main entry is missing. Paste it from the 1XX on")


def _check_its_text(field: Field) -> None:
    heading = field.text("a")
    if _LEFTOVER.match(heading) or re.match(r"\W*\{\w+\}", heading) or not (heading or field.text("k")):
        raise _unread(f"I cannot tell where the text of its {field.tag} begins. Give entry and title instead")


def _all_text(fields: list[Field]) -> str:
    return " ".join(text for field in fields for _, text in field.subfields)


def _unread(cause: str) -> CutterError:
    return CutterError(f"I could not read the record: {cause}.")
