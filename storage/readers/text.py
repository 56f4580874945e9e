"""Decode a text file: by its mark or declaration, else as UTF-8, else by a guess that the reply names."""

import codecs
import io
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import TextIO

from storage.errors import UnreadableFileError
from storage.limits import LONGEST_RECORD
from storage.readers import marc8
from storage.records import GuessedEncoding, Notes, ReadOptions

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"), (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"),
)  # fmt: skip
# On a few accented names charset-normalizer often picks a rare code page, so the Latin ones are judged here.
_LATIN = ("cp1252", "mac_roman", "cp850", "cp1250")
_COMMON = "áàâäãåæçéèêëíîïñóôöõøœúùûüßčćěłńňřśšťůźżžąęőű"
_MARC_AS_TEXT = re.compile(rb"=LDR |DOCUMENT BOUNDARY|\d{9} LDR ")
_STRAY = "stray-bytes"
_BLOCK = 2**16


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_STRAY, _as_windows_1252)


@contextmanager
def open_text(path: Path, options: ReadOptions, notes: Notes) -> Iterator[tuple[TextIO, str]]:
    """The file as text, and the name of its encoding."""
    encoding = named_encoding(options.encoding) if options.encoding else _detected(path, notes)
    if encoding == marc8.NAME:  # Python has no codec for it.
        with path.open(encoding="latin-1") as raw, tempfile.TemporaryFile("w+", encoding="utf-8") as decoded:
            decoded.writelines(marc8.decode(line.encode("latin-1")) for line in lines(raw))
            decoded.seek(0)
            yield decoded, encoding.upper()
        return
    utf8 = encoding == "utf-8"
    with path.open(encoding="utf-8-sig" if utf8 else encoding, errors=_STRAY if utf8 else "replace") as text:
        try:
            yield text, encoding.upper().replace("CP125", "Windows-125")
        except UnicodeError as error:
            raise UnreadableFileError(f"It is not in {encoding}.") from error


def lines(text: TextIO) -> Iterator[str]:
    """The lines of a file, none of which may fill memory."""
    return chain.from_iterable(map(io.StringIO, _blocks_of_lines(text)))


def _blocks_of_lines(text: TextIO) -> Iterator[str]:
    while block := text.read(_BLOCK):
        rest = "" if block.endswith("\n") else text.readline(LONGEST_RECORD)
        if len(rest) + len(block) - block.rfind("\n") > LONGEST_RECORD:
            raise too_long()
        yield block + rest


def too_long() -> UnreadableFileError:
    return UnreadableFileError(f"One row or record runs past {LONGEST_RECORD // 2**20} MiB, which is the limit.")


def bounded(size: int) -> int:
    """The size of a row or record so far, if it is within the limit."""
    if size > LONGEST_RECORD:
        raise too_long()
    return size


def named_encoding(encoding: str) -> str:
    """The usual name of an encoding that a user or a file names."""
    if marc8.is_named(encoding):
        return marc8.NAME
    try:
        b"\0\0\0\0".decode(encoding, "replace")
        return codecs.lookup(encoding).name.removesuffix("-sig")
    except (LookupError, ValueError):
        raise UnreadableFileError(f'I do not know the encoding "{encoding}". Try utf-8, cp1252 or marc-8.') from None


def _detected(path: Path, notes: Notes) -> str:
    with path.open("rb") as file:
        head = file.read(4096)
        for mark, encoding in _MARKS:
            if head.startswith(mark):
                return encoding
        if head.count(0) > len(head) / 4:
            return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
        file.seek(0)
        sample = b""
        while len(sample) < 100_000 and (block := file.read(2**20) + file.readline(2**16)):
            if not block.isascii():
                sample += b" ".join(word for word in block.split() if not word.isascii()) + b" "
    decoded = sample.decode("utf-8", "replace")
    bad = decoded.count("\ufffd") - sample.count("\ufffd".encode())
    if bad * 2 <= len(re.findall("[^\x00-\x7f]", decoded)):
        if bad:
            notes.warnings.append("Some characters are not UTF-8 like the rest; I read them as Windows-1252.")
        return "utf-8"
    declared = re.search(rb"(?i)(?:<\?xml[^>]*encoding|<meta[^>]*charset)=[\"']?([\w-]+)", head)
    if declared and not declared[1].lower().startswith(b"utf"):
        encoding = named_encoding(declared[1].decode())
        return "cp1252" if encoding == "iso8859-1" else encoding
    if _MARC_AS_TEXT.search(head) and marc8.likeness(sample) > 0:
        notes.warnings.append(GuessedEncoding("marc-8"))
        return marc8.NAME
    encoding = _guessed(sample)
    example = sample.split()[0].decode(encoding, "replace")[:40]
    notes.warnings.append(GuessedEncoding(encoding, example))
    return encoding


def _guessed(sample: bytes) -> str:
    if len(re.findall(rb"[\x80-\xff]{4}", sample)) * 8 > len(re.findall(rb"[\x80-\xff]", sample)):
        from charset_normalizer import from_bytes

        if best := from_bytes(sample).best():  # Whole words outside ASCII: another script.
            return best.encoding
    return max(_LATIN, key=lambda encoding: _plausibility(sample.decode(encoding, "replace")))


def _plausibility(text: str) -> int:
    """Common accented letters in the right case count for a code page; symbols inside words count against it."""
    score = 0
    for found in re.finditer("[^\x00-\x7f]", text):
        before, character, after = text[found.start() - 1], found[0], text[found.end() : found.end() + 1]
        if character in "’–—©" or (character in "“”‘«»¿¡°…" and not (before.isalpha() and after.isalpha())):
            score += 1 if character != "’" and before.isalpha() and after.isalpha() else 2
        elif character.lower() in _COMMON:
            score += -1 if character.isupper() and before.islower() else 2
        else:
            score -= not character.isalpha()
    return score
