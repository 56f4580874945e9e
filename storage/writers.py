"""Write CSV files and spreadsheets whose cells never become formulas."""

import csv
import io
import re
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Protocol

from cutter_engine import ShelfEntry

PLAIN_COLUMNS = ("call_number", "author", "title", "year", "kind", "nonfiling", "language", "uniform_title", "subject")

_WIDEST_COLUMN = 60
_FORMULA = re.compile(r"'*\s*[=+\-@＝＋－＠]")


def guarded(cell: object) -> str:
    """Put an apostrophe before what a spreadsheet would run. `unguarded` takes it off again."""
    text = "" if cell is None else str(cell)
    return "'" + text if _FORMULA.match(text) else text


def unguarded(cell: str) -> str:
    return cell[1:] if cell[:1] == "'" and _FORMULA.match(cell) else cell


class WriteRows(Protocol):
    def __call__(self, rows: Iterable[Sequence[object]]) -> None: ...


@contextmanager
def csv_file(path: Path, header: Sequence[str]) -> Iterator[WriteRows]:
    """A CSV file with a byte-order mark, without which Excel on Windows garbles diacritics."""
    with path.open("w", newline="", encoding="utf-8-sig", errors="replace") as file:
        writer = csv.writer(file)
        writer.writerow(header)
        yield lambda rows: writer.writerows([guarded(cell) for cell in row] for row in rows)


def write_csv(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> Path:
    with csv_file(path, header) as write:
        write(rows)
    return path


def plain_row(entry: ShelfEntry) -> Sequence[object]:
    """An entry as a row of the plain shelflist file."""
    return [getattr(entry, name) for name in PLAIN_COLUMNS]


def write_xlsx(path: Path, header: Sequence[str], rows: Sequence[Sequence[str]]) -> Path:
    """A spreadsheet in which every cell is text."""
    from xlsxwriter import Workbook

    # Made in memory, so that a fault of the disk is an ordinary OSError.
    made = io.BytesIO()
    with Workbook(made, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        bold = book.add_format({"bold": True})
        for number, row in enumerate((header, *rows)):
            for place, cell in enumerate(row):
                sheet.write_string(number, place, cell, None if number else bold)
        sheet.freeze_panes(1, 0)
        for place, column in enumerate(zip(header, *rows, strict=False)):
            sheet.set_column(place, place, min(max(map(len, column)) + 2, _WIDEST_COLUMN))
    path.write_bytes(made.getvalue())
    return path


def zipped(path: Path) -> Path:
    """The file in a zip beside it, which import reads as it is."""
    archive = path.with_suffix(".zip")
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as packed:
        packed.write(path, path.name)
    return archive
