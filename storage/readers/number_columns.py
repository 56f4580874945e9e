"""Settle which of a table's columns make up its call numbers, and which state their scheme."""

import re

from cutter_engine import CallNumber, CallNumberError
from storage.readers import split_numbers
from storage.readers.split_numbers import Sample

_SCHEME_HEADERS = """callnumbertype callnotype calltype callnumberscheme callnumbertypeid cnsource classscheme
    classificationscheme classificationtype classificationsource sourceofclassificationorshelvingscheme shelvingscheme
    scheme"""
# Classes C and P end long before 1400.
_COPYRIGHT_DATE = re.compile(r"\W*[cp] ?(?:1[4-9]|20)\d\d(?!\d)", re.IGNORECASE)


def call_number_in(cell: str) -> CallNumber | None:
    if _COPYRIGHT_DATE.match(cell):
        return None
    try:
        return CallNumber.parse(cell.strip())
    except CallNumberError:
        return None


def is_data(row: list[str], cart: bool = False) -> bool:
    return any((number := call_number_in(cell)) and (number.cutters or cart) for cell in row[:500])


def only_classes(table: Sample, place: int) -> bool:
    """In Spanish, "clasificación" is the whole call number."""
    return table.is_class_header(place) and not table.name(place).startswith("clasificacion")


def split_columns(
    table: Sample, columns: dict[str, list[int]], named: dict[str, str], cart: bool
) -> tuple[dict[int, list[int]], list[str]]:
    """The columns that continue each call number column, and the fields that this had to guess.

    If the call number turns out to begin in another column, that is put first in `columns`.
    """
    taken = {place for field, places in columns.items() if field != "call_number" for place in places}
    free = [place for place in range(table.width) if place not in taken]
    numbers, guessed = columns.get("call_number", []), []
    if numbers and split_numbers.letters_before(table, numbers[0]):
        numbers = [numbers[0] - 1, *numbers]
    elif not cart and "call_number" not in named and (start := _start_by_values(table, numbers, free)) is not None:
        numbers, guessed = [start], [] if numbers else ["call_number"]
    parts = {}
    for place in numbers:
        shared = place == numbers[0] or table.is_class_header(place)
        found = [part for part in split_numbers.named_parts(table, place, shared=shared) if part in free]
        if place == numbers[0] and not cart:
            found = _with_cutters(table, place, found, free)
        if found:
            parts[place] = found
    if numbers:
        columns["call_number"] = list(dict.fromkeys(numbers))
    return parts, guessed


def _start_by_values(table: Sample, numbers: list[int], free: list[int]) -> int | None:
    """A column of classes that has one of cutters to go with it, when no column holds whole call numbers."""
    if numbers and not table.has_cutters(numbers[0]):
        return None
    start = split_numbers.class_column(table, numbers or free)
    if start is None or not split_numbers.cutters_by_values(table, start, free):
        return None
    for place in numbers or free:
        whole = sum(is_data(row[place : place + 1]) for row in table.rows)
        if place != start and not table.has_cutters(place) and whole > len(table.rows) / 2:
            return None
    return start


def _with_cutters(table: Sample, place: int, named_parts: list[int], free: list[int]) -> list[int]:
    """Add the cutters that no header names. Beside a named cutter, only a column before it can be another."""
    named_cutters = [part for part in named_parts if table.has_cutters(part)]
    if named_cutters:
        free = [other for other in free if place < other < named_cutters[0]]
    unnamed = split_numbers.cutters_by_values(table, place, [other for other in free if other not in named_parts])
    digits = named_parts[:1] if split_numbers.letters_before(table, place + 1) else []
    return digits + unnamed + named_parts[len(digits) :]


def add_date(table: Sample, columns: dict[str, list[int]], parts: dict[int, list[int]]) -> None:
    """A year just after the cutter is the call number's if the description comes after it, or has its own year."""
    own = parts.get(columns["call_number"][0])
    if not own or not table.has_cutters(own[-1]) or not split_numbers.is_date_part(table, own):
        return
    date, years = own[-1] + 1, columns.get("year", [])
    if table.name(date) and date not in years:
        return
    described_later = any(place > date for field in ("author", "title") for place in columns.get(field, ()))
    other_years = [place for place in years if place != date]
    if described_later or other_years:
        own.append(date)
        columns["year"] = other_years or [date]


def scheme_columns(table: Sample, numbers: list[int]) -> dict[int, int]:
    """ "Item Call Number Type" is for "Item Call Number". One that names no column is for the first."""
    found = {}
    for place in numbers:
        if table.name(place) and (own := table.called(f"{table.name(place)}type")):
            found[place] = own[0]
    general = table.called(_SCHEME_HEADERS)
    if numbers and general:
        # The type of a holding's number says nothing of an item's own.
        of_holdings_only = general[0] in found.values() and table.name(numbers[0]).startswith("item")
        if not of_holdings_only:
            found.setdefault(numbers[0], general[0])
    return found
