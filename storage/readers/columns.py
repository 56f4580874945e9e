"""Find which column is which: by the user's word, by the headers that library systems write, or by the values."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from dataclasses import field as dataclass_field

from cutter_engine.headings.letters import fold
from storage.errors import UnreadableFileError
from storage.readers.number_columns import (
    add_date,
    call_number_in,
    is_data,
    only_classes,
    scheme_columns,
    split_columns,
)
from storage.readers.split_numbers import CLASS_HEADERS, CUTTER_HEADERS, Sample

__all__ = ["Layout", "NoColumnError", "call_number_in", "find_layout", "header_fields", "is_data", "squeezed"]

# For each field, headers from the most to the least trusted. An item's own number comes before the record's.
_HEADERS = {
    "call_number": f"""itemlevelcallnumber itemcallnumber callitem callnoitem localcallnumber permanentcallnumber
        callnumber callnumbers callno callnum call callbiblio callnobiblio effectivecallnumber
        effectivecallnumbercomponents displaycallnumber holdingscallnumber lccallnumber lccallno lcclassification lcc
        clasificacionlc clasificacion signatura signaturatopografica cote signatur shelfmark classmark classification
        852h x852h 090 090a x090a 050 050a x050a {CLASS_HEADERS} othercallnumber temporarycallnumber""",
    "item_part": f"852i 090b 050b {CUTTER_HEADERS}",
    "author": """author authorname primaryauthor mainauthor mainentry creator authors contributornames contributors
        autor auteur verfasser x100 x100a 100 100a heading entry typecreatorimprint""",
    "title": """title titleordescription booktitle itemtitle titleproper titles titulo titre titel
        x245ab x245a 245ab 245 245a""",
    "year": """year publicationdate publicationyear pubdate pubyear dateofpublication yearofpublication yearpublished
        beginpubdate publisherdate pubdatescombined datepublished published date1 copyrightdate copyrightyear copyright
        x008dateone anopublicacion anodepublicacion ano annee jahr date imprint pubinfo publicationinfo
        typecreatorimprint""",
    "kind": "kind",
    "nonfiling": "nonfiling sortcharacter",
    "language": "language lang languagecode languages idioma",
    "uniform_title": "uniformtitle preferredtitle 240",
    "subject": "subject subjects subjectheading subjectheadings firstsubject lcsh about materia 650 600",
}  # fmt: skip
_RANKS = {field: {header: rank for rank, header in enumerate(headers.split())} for field, headers in _HEADERS.items()}
# Failing those, a header that is plainly a variant: "Title (Complete)", "LC Call #".
_LOOSE = {
    "call_number": re.compile(r"(?:lc|loc|item|bib|local|full|effective|shelf)+call(?:n[ou]\w{0,5})?"),
    "author": re.compile(r"(?:main|first|personal)?author(?:s?contributors?|s?creators?|sort|lf|100)"),
    "year": re.compile(r"(?:bib|book)?(?:pub(?:l|lication|lished|lishing)?|imprint|copyright)(?:date|year|yr)s?\d?"),
    "title": re.compile(r"(?:main|full|short|bib)title|title(?:complete|statement|normalized|subtitle|245)"),
}
_NAME = re.compile(r"[^\W\d][^,\d:]{0,40}, ?[^\W\d_]")
_YEAR = re.compile(r"\W*c?(?:1[4-9]|20)\d\d\W*")


class NoColumnError(UnreadableFileError):
    """A table in which no column holds call numbers."""


@dataclass(frozen=True, slots=True)
class Layout:
    """`columns` lists the places to try for each field, in order. Data starts after the row at `header_index`."""

    header_index: int
    header: list[str]
    columns: dict[str, list[int]]
    guessed: list[str]
    # For a column of call numbers: the columns that continue it, and the one that states its scheme.
    parts: dict[int, list[int]] = dataclass_field(default_factory=dict)
    schemes: dict[int, int] = dataclass_field(default_factory=dict)

    def label(self, place: int) -> str:
        name = self.header[place].strip() if place < len(self.header) else ""
        return f'"{name[:40]}"' if name else f"column {place + 1}"


def squeezed(header: str) -> str:
    """Case, accents, spaces and punctuation do not count in a header."""
    return re.sub(r"[^a-z0-9]", "", fold(header[:80]))


def header_fields(row: list[str]) -> dict[str, list[int]]:
    """The fields that a row names, if it is a header."""
    names = [squeezed(cell) for cell in row[:500]]
    found = {}
    for field, ranks in _RANKS.items():
        if places := sorted((ranks[name], place) for place, name in enumerate(names) if name in ranks):
            found[field] = [place for _, place in places]
        elif field in _LOOSE and (like := [place for place, name in enumerate(names) if _LOOSE[field].fullmatch(name)]):
            found[field] = like
    return found


def find_layout(sample: list[list[str]], named: dict[str, str], *, cart: bool = False) -> Layout:
    """Work out a table's layout from its first rows."""
    index = _header_index(sample, named, cart)
    header, data = sample[index] if index >= 0 else [], sample[index + 1 :]
    columns = header_fields(header)
    width = max(map(len, sample), default=0)
    for field, name in named.items():
        columns[field] = [_named_place(name, header, width)]
    for field in named:  # A column that the user gave to one field serves no other.
        for other in columns.keys() - named.keys():
            columns[other] = [place for place in columns[other] if place != columns[field][0]]
    columns = {field: places for field, places in columns.items() if places}
    columns.pop("item_part", None)
    table = Sample([squeezed(name) for name in header[:500]], data[:500], min(width, 500))
    parts, guessed = split_columns(table, columns, named, cart)
    if not cart and "call_number" in columns:
        # A class number alone is no stand-in for a call number that is missing.
        first, *others = columns["call_number"]
        stand_ins = [place for place in others if place in parts or not only_classes(table, place)]
        columns["call_number"] = [first, *(place for place in stand_ins if place not in parts.get(first, ()))]
    spoken_for = {place for places in parts.values() for place in places}
    guessed += _by_values(data[:500] if "call_number" in columns else data, columns, table.width, cart, spoken_for)
    if parts and not cart:
        add_date(table, columns, parts)
    if "call_number" not in columns and not (cart and "title" in columns):
        raise NoColumnError(_why_no_column(sample, max(index, 0), table, cart))
    return Layout(index, header, columns, guessed, parts, scheme_columns(table, columns.get("call_number", [])))


def _why_no_column(sample: list[list[str]], first: int, table: Sample, cart: bool) -> str:
    """Every column was tried by its values, so naming one helps only where those are classes, or are titles."""
    shown = ", ".join(cell for cell in sample[first][:12] if cell)[:200] if sample else ""
    seen = f" Its first row has: {shown}." if shown else ""
    if cart:
        return f"I found no column of titles or of LC classes.{seen} Name the titles with title_column."
    if any(is_data(row, cart=True) for row in table.rows):
        return (
            f"I found LC classes, but no whole call numbers.{seen} To import them as they are, name their column "
            "with call_number_column."
        )
    return f"I found no column of LC call numbers: no cell holds one.{seen}"


def _header_index(sample: list[list[str]], named: dict[str, str], cart: bool) -> int:
    """The header is the best row above the data. With no known name in it, it is the last full row there."""
    above = next((index for index, row in enumerate(sample[:50]) if is_data(row, cart)), min(len(sample), 50))
    wanted = {squeezed(name) for name in named.values() if len(name) > 2}
    scores = [
        len(fields := header_fields(row)) + ("call_number" in fields) + 2 * len(wanted & set(map(squeezed, row)))
        for row in sample[: above + 1]
    ]
    # A row with a call number in it is a header only if it plainly names the columns.
    if len(scores) > above and scores[-1] < 3:
        scores.pop()
    if any(scores):
        return max(range(len(scores)), key=lambda index: (scores[index], index))
    wordy = [
        index for index, row in enumerate(sample[:above]) if not any(re.match(r"\s*\w{0,4} ?\d", cell) for cell in row)
    ]
    if not wordy or wordy[-1] != len(wordy) - 1:
        return -1
    # A lone cell may as well be a number in another scheme, such as FIC SMI, and a name shows a book's row.
    cells = [cell.strip() for cell in sample[wordy[-1]] if cell.strip()]
    return wordy[-1] if named or (len(cells) > 1 and not any(map(_NAME.match, cells))) else -1


def _named_place(name: str, header: list[str], width: int) -> int:
    for place, cell in enumerate(header):
        if cell.strip() == name or (squeezed(name) and squeezed(cell) == squeezed(name)):
            return place
    place = -1
    if re.fullmatch("[0-9]{1,4}", name):
        place = int(name) - 1
    elif re.fullmatch("[A-Za-z]{1,2}", name):
        place = sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(name.upper()))) - 1
    if not 0 <= place < width:
        known = ", ".join(cell for cell in header if cell.strip())[:300] or f"1 to {width}"
        raise NoColumnError(f'There is no column "{name}". The columns are: {known}.')
    return place


def _by_values(
    data: list[list[str]], columns: dict[str, list[int]], width: int, cart: bool, spoken_for: set[int]
) -> list[str]:
    """Fill in the fields that no header names, and return them."""
    guessed = []

    def guess(field: str, score: Callable[[list[str], str], float], least: float) -> None:
        if field in columns:
            return
        used = spoken_for.union(*columns.values())
        scores = {}
        for place in range(width):
            cells = [(row, row[place].strip()) for row in data if place < len(row) and row[place].strip()]
            if cells and place not in used:
                scores[place] = sum(score(row, cell) for row, cell in cells) / (len(cells) if least else 1)
        if scores and max(scores.values()) > least:
            columns[field] = [max(scores, key=scores.__getitem__)]
            guessed.append(field)

    def explains_cutter(row: list[str], cell: str) -> bool:
        number = call_number_in(row[columns["call_number"][0]]) if columns["call_number"][0] < len(row) else None
        return not number or not number.cutters or any(cutter[0] in fold(cell[:2]).upper() for cutter in number.cutters)

    has_headers = bool(columns.keys() - {"call_number"})
    if cart:  # A bare class is much like any code, so most of a column must be classes as LC writes them.
        guess("call_number", lambda _, cell: cell[0].isupper() and is_data([cell], cart), 0.5)
    guess("call_number", lambda _, cell: is_data([cell]), 0)
    if "call_number" in columns:
        guess("author", lambda row, cell: bool(_NAME.match(cell)) and explains_cutter(row, cell), 0.5)
        if not has_headers or "author" in columns:
            guess(
                "title",
                lambda _, cell: min(len(re.findall(r"[^\W\d]{2,}", cell)), 6) * (not re.search(r"\d{6}", cell)),
                1.2,
            )
        if not has_headers:
            guess("year", lambda _, cell: bool(_YEAR.fullmatch(cell)), 0.7)
    return guessed
