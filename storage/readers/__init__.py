"""Read a shelflist in whatever form a library system wrote it. The format is told by content, never by name."""

import re
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import TextIO

from storage.errors import UnreadableFileError
from storage.readers import (
    archives,
    delimited,
    marc_aleph,
    marc_binary,
    marc_flat,
    marc_json,
    marc_screen,
    marc_text,
    marc_xml,
    markup_tables,
    other_formats,
    spreadsheets,
)
from storage.readers.marc import Catalog, Record, marc_lines
from storage.readers.other_formats import FORMATS, not_read
from storage.readers.text import open_text
from storage.records import KEY, Line, Notes, ReadOptions, Skipped, has_cutter

__all__ = ["FORMATS", "marc_as_text", "marc_lines", "read_file"]


def read_file(path: Path, scratch: Path, options: ReadOptions, notes: Notes) -> Iterator[Line | Skipped]:
    """Every entry in a file, and every row or record that gives none."""
    members = archives.unpacked(path, scratch, notes)
    entries = with_cutter = 0
    with closing(Catalog(options, notes, scratch)) as catalog:
        for line in _read_members(members, catalog):
            if not isinstance(line, Skipped):
                entries += 1
                with_cutter += has_cutter(line[KEY])
            yield line
    if entries and with_cutter * 10 <= entries and not options.cart:
        notes.warnings.insert(
            0,
            f"Numbers with no cutter: {entries - with_cutter:,} of {entries:,}. They cannot show which book numbers "
            'are taken. If the rest of each is in another column, head that "Cutter"; in MARC, add marc_field.',
        )


def _read_members(members: list[tuple[str, Path]], catalog: Catalog) -> Iterator[Line | Skipped]:
    unread = []
    for name, member in members:
        started, records_before = False, catalog.records
        try:
            for line in _read_member(member, name, catalog, alone=len(members) == 1):
                started = True
                yield line
        except UnreadableFileError as error:
            # A read-me beside the data is no reason to stop. A part that fails halfway is.
            if started or catalog.records > records_before or len(members) == 1:
                raise
            unread.append(f"Left out {name}. {error}")
        if catalog.options.cart:  # Its books keep their order from file to file.
            yield from catalog.finish()
    if len(unread) == len(members):
        cause = unread[0] if unread else f"I read {FORMATS}."
        raise UnreadableFileError(f"The archive holds no file that I can read. {cause}")
    catalog.notes.warnings += unread
    yield from catalog.finish()


def _read_member(path: Path, name: str, catalog: Catalog, *, alone: bool) -> Iterator[Line | Skipped]:
    options, notes = catalog.options, catalog.notes
    with path.open("rb") as file:
        head = file.read(200_000)
    if what := other_formats.zipped_document(path) if head.startswith(b"PK") else other_formats.by_bytes(head):
        raise not_read(what)
    if spreadsheets.is_spreadsheet(path, head):
        yield from _within(name, spreadsheets.read(path, options, notes))
        return
    if marc_binary.is_marc(head):
        may_have_holdings = not alone or marc_binary.has_holdings(path)
        yield from catalog.read(marc_binary.records(path, options, notes), name, may_have_holdings=may_have_holdings)
        return
    with open_text(path, options, notes) as (text, encoding):
        opening = text.read(50_000).lstrip()
        text.seek(0)
        if not opening:
            raise UnreadableFileError("It is empty.")
        if len(re.findall("[\x00-\x08\x0e-\x19]", opening)) > len(opening) / 50:
            raise UnreadableFileError(f"It is not text or any format that I read: {FORMATS}.")
        if not marc_flat.is_flat(opening) and (what := other_formats.by_text(opening)):
            raise not_read(what)
        if opening.startswith("<") and markup_tables.is_table(opening):
            yield from _within(name, markup_tables.read(text, options, notes))
        elif found := marc_as_text(text, opening):
            read_as, records = found
            notes.read_as.append(read_as)
            yield from catalog.read(records, name)
        else:
            yield from _within(name, delimited.read(text, encoding, options, notes))


def marc_as_text(text: TextIO, opening: str) -> tuple[str, Iterator[Record | Skipped]] | None:
    """The name of the form and its records; None if the text is no form of MARC."""
    if re.match(r"<[?!]|<[\w:.-]+[\s>]", opening):
        return "MARCXML", marc_xml.records(text)
    if re.match(r'\[?\s*\{\s*"', opening):
        return marc_json.format_name(opening), marc_json.records(text)
    if re.search(r"^=(?:LDR|\d{3})\s\s", opening[:2000], re.MULTILINE):
        return "MarcEdit text", marc_text.records(text)
    if marc_aleph.is_aleph(opening):
        return "Aleph sequential", marc_aleph.records(text)
    if marc_flat.is_flat(opening):
        return "Symphony flat", marc_flat.records(text)
    if marc_screen.is_screen(opening):
        return "MARC as lines of text", marc_screen.records(text)
    return None


def _within(name: str, lines: Iterator[Line | Skipped]) -> Iterator[Line | Skipped]:
    """A table's lines, with the name of its file in an archive on those that are skipped."""
    if not name:
        return lines
    return (line._replace(where=f"{name}, {line.where}") if isinstance(line, Skipped) else line for line in lines)
