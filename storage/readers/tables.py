"""Turn the rows of a table into entries."""

import html
import re
from collections.abc import Callable, Iterator
from itertools import chain, islice
from operator import itemgetter

from cutter_engine import CallNumberError, Kind
from cutter_engine.headings.nonfiling import marked_count, unmarked
from cutter_engine.shelves.call_number import shelf_key
from storage.limits import LONGEST_FIELD
from storage.readers import schemes
from storage.readers.columns import Layout, NoColumnError, call_number_in, find_layout, squeezed
from storage.readers.schemes import Scheme
from storage.readers.split_numbers import CLASS_HEADERS, joined
from storage.records import (
    ABOVE_HEADER,
    NO_NUMBER,
    NOT_LC,
    OTHER_SCHEME,
    TOO_LONG,
    CartLine,
    Line,
    Notes,
    ReadOptions,
    Skipped,
    composed,
    has_cutter,
    known_year,
    tidy,
)
from storage.writers import unguarded

__all__ = ["NoColumnError", "NumberedRow", "table_lines"]

NumberedRow = tuple[int, list[str]]

_SAMPLE_ROWS = 5000
_INLINE_TAG = "(?:a|b|i|u|p|em|strong|span|font|div|mark|sup|sub)"
_VOLUME_HEADERS = ("volume", "vol", "enumeration", "item_enum")
_FIELDS = ("call_number", "author", "title", "year", "kind", "nonfiling", "language", "uniform_title", "subject")
_KINDS = {kind.value: kind.value for kind in Kind} | {"": ""}
_COUNTS: dict[str, int | None] = {str(count): count for count in range(100)}
_MISSING = frozenset({"NA", "N/A", "n/a", "#N/A", "NULL", "null", "None", "nan", "NaN", "-", "--", "\\N"})


def _year_in(imprint: str) -> str:
    years = re.findall(r"(?<!\d)(?:1[4-9]|20)\d\d(?!\d)", imprint)
    return years[-1] if years else ""


def _alma_creator(cell: str) -> str:
    """ "Book By Smith, Ann (New York : Knopf 2001)"."""
    found = re.search(r"\bBy (.*?)(?: \((?:[^()]|\([^()]*\))*\))?$", cell)
    return found[1] if found else ""


def _without_markup(cell: str) -> str:
    """Bold type or a link that came along from a web page would be cuttered as a word."""
    if not re.search(f"</{_INLINE_TAG}>", cell, re.IGNORECASE):
        return cell
    return tidy(html.unescape(re.sub(rf"</?{_INLINE_TAG}(?:\s[^<>]*)?>", "", cell, flags=re.IGNORECASE)))


def _sort_character(cell: str) -> str:
    """LibraryThing counts from 1, and writes 1 wherever nobody chose, even before an article."""
    place = _COUNTS.get(cell) or 1
    return str(place - 1) if place > 1 else ""


# Columns that hold more than the field, by field and header.
_EXTRACT: dict[tuple[str, str], Callable[[str], str]] = {
    ("author", "typecreatorimprint"): _alma_creator,
    ("author", "contributornames"): lambda cell: cell.partition(";")[0].strip(),
    ("nonfiling", "sortcharacter"): _sort_character,
    **{("year", header): _year_in for header in ("imprint", "pubinfo", "publicationinfo", "typecreatorimprint")},
}


def table_lines(
    rows: Iterator[NumberedRow], options: ReadOptions, notes: Notes, sheet: str = ""
) -> Iterator[Line | Skipped]:
    sample = list(islice((row for row in rows if "".join(row[1]).strip()), _SAMPLE_ROWS))
    layout = find_layout([row for _, row in sample], options.columns, cart=options.cart)
    _describe(layout, notes, options.cart)
    read_fields, columns = _field_reader(layout), layout.columns
    in_one_cell = not layout.parts and not layout.schemes
    used = chain(*columns.values(), *layout.parts.values(), layout.schemes.values())
    width = max(used) + 1
    volume = [place for place, name in enumerate(layout.header) if name.strip(" .").lower() in _VOLUME_HEADERS][:1]
    header_width, overfull, read_in_part, example = len(layout.header), 0, 0, ""
    above = sample[: max(layout.header_index, 0)]
    # A report's title has few cells. A fuller row above the header may be a book's, and is accounted for as one.
    strays = [(number, row) for number, row in above if 2 * len(list(filter(str.strip, row))) > max(header_width, 2)]
    headings = len(above) - len(strays)
    yield from (Skipped(f"{sheet}row {number}", ABOVE_HEADER, _shown(row)) for number, row in strays)
    for number, row in chain(sample[layout.header_index + 1 :], rows):
        if len(row) != header_width or len(row) < width:
            overfull += bool(header_width and "".join(row[header_width:]).strip())
            row += [""] * (width - len(row))
        fields = read_fields(row)
        if fields is None:
            yield Skipped(f"{sheet}row {number}", TOO_LONG, _shown(row))
            continue
        call_number, author, title, year, kind, nonfiling, language, uniform_title, subject = fields
        try:
            key = shelf_key(call_number) if in_one_cell and ";" not in call_number and "~" not in call_number else ""
        except CallNumberError:
            key = ""
        if not key:
            call_number, key, reason = _call_number(row, layout)
            if key and _holds_more(fields[0], call_number, key):
                read_in_part, example = read_in_part + 1, example or fields[0]
            if not key:
                if not "".join(row).strip():
                    continue
                if header_width and row[:header_width] == layout.header:
                    headings += 1
                    continue
                if not (options.cart and (author or title)):
                    tried = [_whole(row, place, layout) for place in columns.get("call_number", ())]
                    yield Skipped(
                        f"{sheet}row {number}", reason, _shown([*tried, author, title] if author or title else row)
                    )
                    continue
        if "</" in author or "</" in title:
            author, title = _without_markup(author), _without_markup(title)
        if author in _MISSING:
            author = ""
        if year in _MISSING:
            year = ""
        elif year and not "1000" <= year < "3000":
            year = known_year(year.removesuffix(".0"))
        elif len(year) == 6:
            year = year.removesuffix(".0")  # as a data frame writes it
        kind = _KINDS[kind] if kind in _KINDS else _KINDS.get(kind.lower(), "")
        count = _COUNTS.get(nonfiling if len(nonfiling) < 3 else nonfiling.partition(".")[0])
        if "<<" in title or "<<" in author or "¬" in title:
            count, author, title = marked_count(title) or count, unmarked(author), unmarked(title)
        if subject:
            subject = "" if subject in _MISSING else re.split(r"[;|~]", subject, maxsplit=1)[0].strip(' "')
        if options.cart:
            notes.add_to_cart(
                CartLine(is_class=_holds_classes(layout), volume="".join(row[place].strip() for place in volume))
            )
        yield call_number, author, title, year, kind, count, language, uniform_title, key, "", subject
    if headings:
        notes.read_as.append(f"rows of titles or repeated headers, passed over ({headings:,})")
    if read_in_part:
        notes.warnings.append(
            f"I read only the first call number in a cell, and left more unread in {read_in_part:,}, as in "
            f'"{example[:80]}". If those are on your shelf, export one item to a row.'
        )
    if overfull:
        notes.warnings.append(f"{overfull:,} rows have more cells than the header. Their names or titles may be split.")


def _holds_classes(layout: Layout) -> bool:
    """Whether a header says that the numbers are classes, so that a cutter in one is not the book's."""
    places = layout.columns.get("call_number", [])[:1]
    headers = [squeezed(layout.header[place]) for place in places if place < len(layout.header)]
    return not layout.parts and any(header in CLASS_HEADERS.split() for header in headers)


def _field_reader(layout: Layout) -> Callable[[list[str]], list[str] | None]:
    """A function that gives a row's fields, tidied; None if one is too long."""
    # The empty cell that is appended to each row stands for a missing column.
    places = [layout.columns.get(field, [-1])[0] for field in _FIELDS]
    pick = itemgetter(*places)
    extracts = [
        (index, extract)
        for index, (field, place) in enumerate(zip(_FIELDS, places, strict=True))
        if 0 <= place < len(layout.header) and (extract := _EXTRACT.get((field, squeezed(layout.header[place]))))
    ]

    def read_fields(row: list[str]) -> list[str] | None:
        row.append("")
        fields = list(pick(row))
        # Testing a row's cells all at once, with a mark between them, is much of an import's speed.
        cells = "~".join(fields)
        if len(cells) > LONGEST_FIELD and max(map(len, fields)) > LONGEST_FIELD:
            return None
        padded = "  " in cells or "~ " in cells or " ~" in cells or cells[0] in " '=" or cells[-1] == " "
        if padded or "~'" in cells or "~=" in cells or not cells.isprintable():
            fields = [_cell(field) for field in fields]
        elif not cells.isascii():
            together = composed(cells).split("~")
            fields = together if len(together) == len(fields) else [tidy(field) for field in fields]
        for index, extract in extracts:
            fields[index] = extract(fields[index])
        return fields

    return read_fields


def _cell(text: str) -> str:
    text = tidy(text)
    # ="0012" is how some systems keep Excel from changing a value.
    return text[2:-1] if text[:2] == '="' and text[-1] == '"' and text.count('"') == 2 else unguarded(text)


def _whole(row: list[str], place: int, layout: Layout) -> str:
    """The call number that begins in one column, with its parts from others."""
    first = _cell(row[place])
    if place not in layout.parts or not first or first in _MISSING:
        return first
    parts = [_cell(row[part]).removesuffix(".0") for part in layout.parts[place]]
    return joined(first, [part for part in parts if part not in _MISSING and part != "?"])


def _call_number(row: list[str], layout: Layout) -> tuple[str, str, str]:
    """A row's first LC number and its key; or its first text, no key, and the reason."""
    first, reason = "", NO_NUMBER
    ruled_out = set()  # A later column may repeat such a number, and not its type.
    for place in layout.columns.get("call_number", ()):
        text = _whole(row, place, layout)
        if not text or text in _MISSING:
            continue
        scheme = schemes.by_type(_cell(row[layout.schemes[place]])) if place in layout.schemes else Scheme.UNSTATED
        call_number, key = _first_in_cell(text)
        marked = scheme is Scheme.ANOTHER or (scheme is Scheme.VAGUE and not has_cutter(key))
        if marked:
            ruled_out.add(key)
        if key and key not in ruled_out:
            return call_number, key, ""
        if not first:
            first, reason = text, OTHER_SCHEME if marked else NOT_LC
    return first, "", reason


def _first_in_cell(cell: str) -> tuple[str, str]:
    """Sierra and FOLIO put several values in a cell."""
    for piece in re.split("[;~]", cell):
        try:
            return piece.strip(), shelf_key(piece.strip())
        except CallNumberError:
            continue
    return cell, ""


def _holds_more(cell: str, call_number: str, key: str) -> bool:
    """Whether, beside the number that was read, a cell has another book's, or a cutter."""
    pieces = [piece.strip(' "') for piece in re.split("[;~]", cell)]
    for piece in pieces if call_number.strip(' "') in pieces else ():
        other = call_number_in(piece)
        if re.match(r"\.[A-Z]\d", piece) or (other and other.cutters and not key.startswith(other.book.key)):
            return True
    return False


def _shown(cells: list[str]) -> str:
    return " | ".join(tidy(cell[:200]) for cell in cells if cell.strip())[:400]


def _describe(layout: Layout, notes: Notes, cart: bool) -> None:
    def label(place: int) -> str:
        return " + ".join(map(layout.label, [place, *layout.parts.get(place, ())]))

    described = [
        f"{field.replace('_', ' ')} from "
        + ", else ".join(label(place) for place in layout.columns[field][: 3 if field == "call_number" else 1])
        for field in _FIELDS[:4]
        if field in layout.columns
    ]
    notes.read_as.append("; ".join(described))
    if layout.guessed:
        fields = ", ".join(field.replace("_", " ") for field in layout.guessed)
        notes.warnings.append(
            f"I found the {fields} by the values, not by a header. To choose, add {layout.guessed[0]}_column."
        )
    if "author" not in layout.columns and not cart:
        lacking = "authors" if "title" in layout.columns else "names or titles"
        notes.warnings.append(
            f"The file has no {lacking}. Its numbers count as taken, but most cannot guide the filing order."
        )
