"""Unpack zip, tar, gzip, bzip2 and xz, within the limits."""

import bz2
import gzip
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable
from io import BufferedIOBase
from pathlib import Path
from typing import IO

from storage.errors import UnreadableFileError
from storage.limits import HIGHEST_RATIO, MOST_ARCHIVED_FILES, MOST_UNPACKED, RATIO_APPLIES_FROM
from storage.readers.other_formats import zipped_document
from storage.readers.spreadsheets import is_spreadsheet
from storage.readers.tar import check_listed, files_in
from storage.records import Notes

_DEEPEST = 3
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_COMPRESSIONS: dict[str, tuple[bytes, Callable[[Path], BufferedIOBase]]] = {
    "gzip": (rb"\x1f\x8b", gzip.GzipFile),
    "bzip2": (rb"BZh[1-9](?:1AY&SY|\x17rE8P)", bz2.BZ2File),
    "xz": (rb"\xfd7zXZ\x00", lzma.LZMAFile),
}
_CUT_SHORT = "The archive is damaged or cut short."


def check_size(unpacked: int, packed: int) -> None:
    if unpacked > MOST_UNPACKED:
        raise UnreadableFileError(f"It is larger than the limit of {MOST_UNPACKED // 2**30} GiB, unpacked.")
    if unpacked > max(RATIO_APPLIES_FROM, packed * HIGHEST_RATIO):
        raise UnreadableFileError(f"It unpacks to over {HIGHEST_RATIO} times its size, which no shelflist does.")


def unpacked(path: Path, scratch: Path, notes: Notes, *, limited: bool = True) -> list[tuple[str, Path]]:
    """The files inside an archive, with their names; or the file itself, with none.

    The limits on size guard the bot against what members send. Its operator's own files need not be `limited`.
    """
    unpacker = _Unpacker(path.stat().st_size, scratch, notes, limited)
    unpacker.check_size(unpacker.packed)
    try:
        return unpacker.members("", path, 0)
    except (zipfile.BadZipFile, tarfile.TarError, zlib.error, lzma.LZMAError, EOFError) as error:
        raise UnreadableFileError(_CUT_SHORT) from error
    except OSError as error:
        if error.errno:  # The disk's fault. gzip and bz2 report bad data with no number.
            raise
        raise UnreadableFileError(_CUT_SHORT) from error
    except (RuntimeError, NotImplementedError) as error:
        raise UnreadableFileError("The zip has a password or an unusual compression. Make a plain zip.") from error


def _head(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(tarfile.BLOCKSIZE)


def _is_tar(head: bytes) -> bool:
    try:
        tarfile.TarInfo.frombuf(head, "utf-8", "replace")
    except tarfile.HeaderError:
        return False
    return True


def _is_litter(name: str) -> bool:
    return any(f"/{mark}" in f"/{name}" for mark in ("._", ".DS_", "__MACOSX"))


class _Unpacker:
    def __init__(self, packed: int, scratch: Path, notes: Notes, limited: bool) -> None:
        self.packed, self.scratch, self.notes, self.limited = packed, scratch, notes, limited
        self.written = self.files = self.saved = 0

    def check_size(self, size: int) -> None:
        if self.limited:
            check_size(size, self.packed)

    def members(self, name: str, path: Path, depth: int) -> list[tuple[str, Path]]:
        head = _head(path)
        compression = next((kind for kind, (magic, _) in _COMPRESSIONS.items() if re.match(magic, head)), "")
        if not (compression or head.startswith(_ZIP) or _is_tar(head)):
            return [(name, path)]
        if depth == _DEEPEST:
            raise UnreadableFileError("It has archives inside archives inside archives.")
        if compression:
            return self._compressed(name, path, compression, depth)
        return self._zip(name, path, depth) if head.startswith(_ZIP) else self._tar(path, depth)

    def _compressed(self, name: str, path: Path, compression: str, depth: int) -> list[tuple[str, Path]]:
        self.notes.read_as.append(compression)
        _, opened = _COMPRESSIONS[compression]
        with opened(path) as stream:
            inside = self._saved(stream)
        if not _is_tar(_head(inside)):
            return self.members(name, inside, depth + 1)
        # A tar.gz is one archive, so its contents count once against the limits.
        self.written -= inside.stat().st_size
        found = self._tar(inside, depth)
        inside.unlink()
        return found

    def _zip(self, name: str, path: Path, depth: int) -> list[tuple[str, Path]]:
        with zipfile.ZipFile(path) as archive:
            check_listed(len(archive.infolist()))
            self.check_size(self.written + sum(info.file_size for info in archive.infolist()))
            if zipped_document(path) or is_spreadsheet(path, _head(path)):
                return [(name, path)]
            self.notes.read_as.append("zip")
            found = []
            for info in archive.infolist():
                if not info.is_dir() and not _is_litter(info.filename):
                    with archive.open(info) as member:
                        found += self._member(info.filename, member, depth)
            return found

    def _tar(self, path: Path, depth: int) -> list[tuple[str, Path]]:
        self.notes.read_as.append("tar")
        found = []
        with path.open("rb") as archive:
            for name, size in files_in(archive):
                if not _is_litter(name):
                    found += self._member(name, archive, depth, size)
        return found

    def _member(self, name: str, stream: IO[bytes], depth: int, size: int | None = None) -> list[tuple[str, Path]]:
        self.files += 1
        if self.limited and self.files > MOST_ARCHIVED_FILES:
            raise UnreadableFileError(f"The archive has more than {MOST_ARCHIVED_FILES:,} files.")
        return self.members(name[-100:], self._saved(stream, size), depth + 1)

    def _saved(self, stream: IO[bytes] | BufferedIOBase, size: int | None = None) -> Path:
        """The rest of a stream, or `size` bytes of it, as a file."""
        self.saved += 1
        # Never the member's own name, which could point outside the folder.
        path = self.scratch / f"member-{self.saved}"
        with path.open("wb") as file:
            while block := stream.read(2**20 if size is None else min(2**20, size - file.tell())):
                self.written += len(block)
                self.check_size(self.written)
                file.write(block)
            if size is not None and file.tell() < size:
                raise UnreadableFileError(_CUT_SHORT)
        return path
