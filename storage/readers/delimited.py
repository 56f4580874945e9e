"""CSV and its relatives: find the separator, and keep one badly quoted row from swallowing the rest."""

import csv
import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import partial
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
_BLOCK = 2**16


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
        if separator == "\t":  # No text has tabs of its own, so they part its cells however ragged the rows are.
            count = len(sample) - widths[1]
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

    read = partial(csv.reader, delimiter=separator, strict=True, skipinitialspace=separator != "\t")
    number = 1
    while block := _next_lines(source):
        with suppress(csv.Error):
            # Nearly always each line is a sound row, and then a whole block can be read at once.
            if len(found := list(read(block))) == len(block):
                yield from enumerate(found, number)
                number += len(block)
                continue
        waiting.extend(block)
        while waiting:
            try:
                row = next(read(feed()))
                if len(used) > 1 and _holds_several_rows(used, separator):
                    raise csv.Error
            except csv.Error:
                row = _loosely(used[0], separator)
                waiting.extendleft(reversed(used[1:]))
                del used[1:]
            yield number, row
            number += len(used)
            used.clear()


def _next_lines(source: Iterator[str]) -> list[str]:
    block, size = [], 0
    for line in source:
        block.append(line)
        if (size := size + len(line)) > _BLOCK:
            break
    return block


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
