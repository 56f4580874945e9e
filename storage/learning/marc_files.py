"""The MARC records of a file, in any form and packing that an import reads, and of any size."""

from collections.abc import Generator, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from storage.errors import UnreadableFileError
from storage.readers import archives, marc_as_text, marc_binary, markup_tables, other_formats
from storage.readers.marc_record import Record
from storage.readers.text import open_text
from storage.records import Notes, ReadOptions, Skipped

_FORMS = "MARC 21, MARCXML, .mrk, MARC-in-JSON, Aleph sequential, Symphony flat or FOLIO JSON"
# As much of a file as an import looks at to tell its form.
_HEAD_BYTES, _OPENING_CHARACTERS = 200_000, 50_000


def records_in(path: Path, scratch: Path, notes: Notes) -> Generator[Record | Skipped, None, None]:
    """An archive is unpacked under `scratch`, and cleared away once it has been read."""
    with TemporaryDirectory(dir=scratch, ignore_cleanup_errors=True) as folder:
        members = archives.unpacked(path, Path(folder), notes, limited=False)
        unread = []
        for name, member in members:
            started = False
            try:
                for record in _records(member, notes):
                    started = True
                    yield record
            except UnreadableFileError as error:
                fault = f"{name}: {error}" if name else str(error)
                # A read-me beside the data is no reason to stop. A part that fails halfway is.
                if started or len(members) == 1:
                    raise UnreadableFileError(fault) from error
                unread.append(f"Left out {fault}")
        if len(unread) == len(members):
            raise UnreadableFileError(" ".join(["The archive holds no MARC file.", *unread[:1]]))
        notes.warnings += unread


def _records(path: Path, notes: Notes) -> Iterator[Record | Skipped]:
    with path.open("rb") as file:
        head = file.read(_HEAD_BYTES)
    if what := other_formats.by_bytes(head):
        raise _not_marc(f"{what}, not MARC")
    if marc_binary.is_marc(head):
        yield from marc_binary.records(path, ReadOptions(), notes)
        return
    with open_text(path, ReadOptions(), notes) as (text, _):
        opening = text.read(_OPENING_CHARACTERS).lstrip()
        text.seek(0)
        if not opening:
            raise UnreadableFileError("It is empty.")
        is_a_table = opening.startswith("<") and markup_tables.is_table(opening)
        if is_a_table or not (found := marc_as_text(text, opening)):
            raise _not_marc("not MARC")
        _, records = found
        yield from records


def _not_marc(what: str) -> UnreadableFileError:
    return UnreadableFileError(f"It is {what}. I learn from {_FORMS}, plain or in zip, tar, gzip, bzip2 or xz.")
