"""Unpack zip and gzip, within the limits."""

import gzip
import zipfile
import zlib
from pathlib import Path, PurePosixPath
from typing import IO

from storage.errors import UnreadableFileError
from storage.limits import HIGHEST_RATIO, MOST_ARCHIVED_FILES, MOST_UNPACKED, RATIO_APPLIES_FROM
from storage.readers.spreadsheets import is_spreadsheet
from storage.records import Notes

_DEEPEST = 3


def check_size(unpacked: int, packed: int) -> None:
    if unpacked > MOST_UNPACKED:
        raise UnreadableFileError(f"It is larger than the limit of {MOST_UNPACKED // 2**30} GiB, unpacked.")
    if unpacked > max(RATIO_APPLIES_FROM, packed * HIGHEST_RATIO):
        raise UnreadableFileError(f"It unpacks to over {HIGHEST_RATIO} times its size, which no shelflist does.")


def unpacked(path: Path, scratch: Path, notes: Notes) -> list[tuple[str, Path]]:
    """The files inside an archive, with their names; or the file itself, with none."""
    unpacker = _Unpacker(path.stat().st_size, scratch, notes)
    check_size(unpacker.packed, unpacker.packed)
    try:
        return unpacker.members("", path, 0)
    except (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError) as error:
        raise UnreadableFileError("The archive is damaged or cut short.") from error
    except (RuntimeError, NotImplementedError) as error:
        raise UnreadableFileError("The zip has a password or an unusual compression. Make a plain zip.") from error


class _Unpacker:
    def __init__(self, packed: int, scratch: Path, notes: Notes) -> None:
        self.packed, self.scratch, self.notes = packed, scratch, notes
        self.written = self.files = 0

    def members(self, name: str, path: Path, depth: int) -> list[tuple[str, Path]]:
        with path.open("rb") as file:
            head = file.read(8)
        if not head.startswith((b"\x1f\x8b", b"PK\x03\x04", b"PK\x05\x06")):
            return [(name, path)]
        if depth == _DEEPEST:
            raise UnreadableFileError("It has archives inside archives inside archives.")
        if head.startswith(b"\x1f\x8b"):
            self.notes.read_as.append("gzip")
            with gzip.open(path) as stream:
                return self.members(name, self._saved(stream), depth + 1)
        with zipfile.ZipFile(path) as archive:
            check_size(self.written + sum(info.file_size for info in archive.infolist()), self.packed)
            if is_spreadsheet(path, head):
                return [(name, path)]
            self.notes.read_as.append("zip")
            found = []
            for info in archive.infolist():
                parts = PurePosixPath(info.filename).parts
                if not info.is_dir() and not any(part.startswith(("._", ".DS_", "__MACOSX")) for part in parts):
                    with archive.open(info) as member:
                        found += self.members(info.filename[-100:], self._saved(member), depth + 1)
            return found

    def _saved(self, stream: IO[bytes] | gzip.GzipFile) -> Path:
        self.files += 1
        if self.files > MOST_ARCHIVED_FILES:
            raise UnreadableFileError(f"The archive has more than {MOST_ARCHIVED_FILES:,} files.")
        # Never the member's own name, which could point outside the folder.
        path = self.scratch / f"member-{self.files}"
        with path.open("wb") as file:
            while block := stream.read(2**20):
                self.written += len(block)
                check_size(self.written, self.packed)
                file.write(block)
        return path
