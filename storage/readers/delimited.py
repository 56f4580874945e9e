"""CSV and its relatives: find the separator, and keep one badly quoted row from swallowing the rest."""

import csv
import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import TextIO

from storage.limits import LONGEST_RECORD
from storage.readers.columns import header_fields, is_data
from storage.readers.tables import NumberedRow, table_lines
from storage.readers.text import lines
from storage.records import Line, Notes, ReadOptions, Skipped

_SEPARATORS = {
    "\t": "tab-separated text",
    ",": "CSV",
    ";": "CSV with semicolons",
    "|": "pipe-separated text",
    "^": "caret-separated text",
}
_MOST_LINES_IN_A_ROW = 500


def read(text: TextIO, encoding: str, options: ReadOptions, notes: Notes) -> Iterator[Line | Skipped]:
    csv.field_size_limit(LONGEST_RECORD)
    remaining = lines(text)
    head = list(islice(remaining, 200))
    if declared := re.fullmatch(r'"?sep=(.)"?\s*', head[0]):  # Excel's own hint
        separator, head[0] = declared[1], "\n"
    else:
        separator = _separator(head)
    notes.read_as.append(f"{_SEPARATORS.get(separator, 'a list')} ({encoding})")
    yield from table_lines(rows(chain(head, remaining), separator), options, notes)


def _separator(head: list[str]) -> str:
    """The one that shows the most known headers, or else splits the rows most evenly. A list has none."""
    best, best_score = "\x1e", (0, 0.6, 0)
    for separator in _SEPARATORS:
        sample = [row for _, row in rows(head, separator) if any(row)]
        widths = Counter(len(row) for row in sample)
        width, count = widths.most_common(1)[0] if widths else (1, 0)
        known = max((len(header_fields(row)) for row in sample[:50] if len(row) > 1), default=0)
        # A bar before b is a subfield mark that was left in a call number.
        subfields = separator == "|" and sum(bool(re.search(r"\|b ?\.?[A-Z]\d", line)) for line in head) > count / 2
        score = (known, count / len(sample) if width > 1 and not subfields else 0, width) if sample else (0, 0, 0)
        if score > best_score:
            best, best_score = separator, score
    return best


def rows(source: Iterable[str], separator: str) -> Iterator[NumberedRow]:
    """Each row with the number of its first line."""
    source = iter(source)
    waiting: deque[str] = deque()
    used: list[str] = []

    def feed() -> Iterator[str]:
        while len(used) < _MOST_LINES_IN_A_ROW and (line := waiting.popleft() if waiting else next(source, "")):
            used.append(line)
            yield line

    number = 1
    while True:
        try:
            for row in csv.reader(feed(), delimiter=separator, strict=True, skipinitialspace=separator != "\t"):
                if len(used) > 1 and _holds_several_rows(used, separator):
                    raise csv.Error
                yield number, row
                number += len(used)
                used.clear()
            return
        except csv.Error:
            yield number, _loosely(used[0], separator)
            number += 1
            waiting.extendleft(reversed(used[1:]))
            used.clear()


def _holds_several_rows(used: list[str], separator: str) -> bool:
    """A cell may hold line breaks. But two lines with call numbers in one column mean a quotation mark left open."""
    first, *others = (_loosely(line, separator) for line in used)
    places = [place for place, cell in enumerate(first) if is_data([cell])]
    return any(len(other) > 1 and is_data(other[place : place + 1]) for other in others for place in places)


def _loosely(line: str, separator: str) -> list[str]:
    """One line whose quotation marks are part of its text."""
    if separator != ";":
        line = line.replace('";"', ";")  # Sierra's repeated fields
    mark = re.escape(separator)
    cells = re.findall(rf'{mark}(?: *"((?:[^"]|"")*)" *(?={mark}|$)|([^{mark}]*))', separator + line.rstrip("\n"))
    return [quoted.replace('""', '"') or plain for quoted, plain in cells]
