"""XLSX, XLS and ODS."""

import zipfile
from collections.abc import Iterator
from datetime import date
from pathlib import Path

from storage.errors import UnreadableFileError
from storage.limits import LARGEST_SPREADSHEET
from storage.readers.tables import NoColumnError, table_lines
from storage.records import Line, Notes, ReadOptions, Skipped

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


def is_spreadsheet(path: Path, head: bytes) -> bool:
    if not head.startswith(b"PK"):
        return head.startswith(_OLD_EXCEL)
    if not zipfile.is_zipfile(path):
        return False
    with zipfile.ZipFile(path) as archive:
        names = set(archive.namelist())
        found = "[Content_Types].xml" in names or {"mimetype", "content.xml"} <= names
        if found and sum(info.file_size for info in archive.infolist()) > LARGEST_SPREADSHEET:
            raise UnreadableFileError(
                f"A spreadsheet may unpack to {LARGEST_SPREADSHEET // 2**30} GiB. Save it as CSV."
            )
        return found


def read(path: Path, options: ReadOptions, notes: Notes) -> Iterator[Line | Skipped]:
    """Every visible sheet that has call numbers."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

    refusals: dict[str, NoColumnError] = {}
    try:
        with path.open("rb") as file, CalamineWorkbook.from_filelike(file) as book:
            names = [sheet.name for sheet in book.sheets_metadata if sheet.visible == SheetVisibleEnum.Visible]
            for name in names:
                sheet = book.get_sheet_by_name(name)
                if sheet.start is None:
                    continue
                margin = [""] * sheet.start[1]
                rows = (
                    (number, margin + [_text(cell) for cell in row]) for number, row in enumerate(sheet.iter_rows(), 1)
                )
                place = len(notes.read_as)
                try:
                    yield from table_lines(rows, options, notes, f"{name}, " if len(names) > 1 else "")
                    notes.read_as.insert(place, f'a spreadsheet, sheet "{name}"')
                except NoColumnError as error:
                    refusals[name] = error
    except CalamineError as error:
        raise UnreadableFileError(
            "It is not a spreadsheet that I can open: damaged, locked, or another kind of document."
        ) from error
    if not any(note.startswith("a spreadsheet") for note in notes.read_as):
        raise next(iter(refusals.values()), UnreadableFileError("It is empty."))
    notes.warnings += [f'Left out the sheet "{name}", which has no call numbers.' for name in refusals]


def _text(cell: object) -> str:
    if isinstance(cell, str):
        return cell
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return str(cell.year) if isinstance(cell, date) else str(cell)
