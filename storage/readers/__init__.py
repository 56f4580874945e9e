"""Read a shelflist in whatever form a library system wrote it. The format is told by content, never by name."""

import re
from collections.abc import Iterator
from pathlib import Path

from storage.errors import UnreadableFileError
from storage.readers import archives, delimited, marc_binary, marc_json, marc_text, marc_xml, spreadsheets
from storage.readers.marc import marc_lines
from storage.readers.text import open_text
from storage.records import Line, Notes, ReadOptions, Skipped

_NOT_DATA = {
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"7z\xbc\xaf": "a 7z archive",
    b"Rar!": "a RAR archive",
}
FORMATS = "CSV, TSV, XLSX, XLS, ODS, MARC 21, MARCXML, .mrk or MARC-in-JSON, plain or in zip or gzip"


def read_file(path: Path, scratch: Path, options: ReadOptions, notes: Notes) -> Iterator[Line | Skipped]:
    """Every entry in a file, and every row or record that gives none."""
    members = archives.unpacked(path, scratch, notes)
    unread = []
    for name, member in members:
        started = False
        try:
            for line in _read_member(member, options, notes):
                started = True
                yield line._replace(where=f"{name}, {line.where}") if name and isinstance(line, Skipped) else line
        except UnreadableFileError as error:
            # A read-me beside the data is no reason to stop. A part that fails halfway is.
            if started or len(members) == 1:
                raise
            unread.append(name)
            notes.warnings.append(f"Left out {name}. {error}")
    if len(unread) == len(members):
        raise UnreadableFileError(f"The archive holds no file that I can read: {FORMATS}.")


def _read_member(path: Path, options: ReadOptions, notes: Notes) -> Iterator[Line | Skipped]:
    with path.open("rb") as file:
        head = file.read(200_000)
    for magic, what in _NOT_DATA.items():
        if head.startswith(magic):
            raise UnreadableFileError(f"It is {what}. I read {FORMATS}.")
    if spreadsheets.is_spreadsheet(path, head):
        yield from spreadsheets.read(path, options, notes)
        return
    if marc_binary.is_marc(head):
        yield from marc_lines(marc_binary.records(path, options, notes), options, notes)
        return
    with open_text(path, options, notes) as (text, encoding):
        opening = text.read(50_000).lstrip()
        text.seek(0)
        if not opening:
            raise UnreadableFileError("It is empty.")
        if len(re.findall("[\x00-\x08\x0e-\x19]", opening)) > len(opening) / 50:
            raise UnreadableFileError(f"It is not text or any format that I read: {FORMATS}.")
        if re.match(r"<[?!]|<[\w:]+[\s>]", opening):
            name, records = "MARCXML", marc_xml.records(text)
        elif re.match(r'\[?\s*\{\s*"', opening):
            name, records = "MARC-in-JSON", marc_json.records(text)
        elif re.search(r"^=(?:LDR|\d{3})\s\s", opening[:2000], re.MULTILINE):
            name, records = "MarcEdit text", marc_text.records(text)
        else:
            yield from delimited.read(text, encoding, options, notes)
            return
        notes.read_as.append(name)
        yield from marc_lines(records, options, notes)
