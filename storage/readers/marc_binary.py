"""MARC 21 in ISO 2709.

pymarc's reader trusts the leader's length and encoding, and stops at a record where they lie. This one goes by the
terminators and the bytes, and decodes only the fields that a shelflist needs.
"""

import re
from collections.abc import Iterator
from pathlib import Path

from storage.limits import LONGEST_RECORD
from storage.readers.marc import Record, damaged, wanted_tags
from storage.readers.text import too_long
from storage.records import Notes, ReadOptions, Skipped

_END_OF_RECORD, _END_OF_FIELD = b"\x1d", b"\x1e"
_BETWEEN_RECORDS = b"\r\n\x00\x1a \xef\xbb\xbf"
_HOLDINGS = re.compile(rb"\x1fh[^\x1f]+\x1fi[^\x1f]+\x1f")
_REFERENCE = re.compile(r"&#x([0-9A-Fa-f]{4,5});")


def is_marc(head: bytes) -> bool:
    return re.search(rb"(?:\d{3}\d{9}){2}\x1e", head) is not None and b"\x1f" in head


def records(path: Path, options: ReadOptions, notes: Notes) -> Iterator[Record | Skipped]:
    notes.read_as.append("MARC 21")
    wanted = {tag.encode(): tag for tag in wanted_tags(options)}
    rest = b""
    with path.open("rb") as file:
        while block := file.read(2**20):
            *whole, rest = (rest + block).split(_END_OF_RECORD)
            if len(rest) > LONGEST_RECORD:
                raise too_long()
            for data in whole:
                if data := data.lstrip(_BETWEEN_RECORDS):
                    yield _record(data, wanted, notes)
    if rest := rest.strip(_BETWEEN_RECORDS):
        notes.warnings.append("The file ends in the middle of a record, so it may have been cut short.")
        yield damaged("cut short", rest.decode("latin-1"))


def _record(data: bytes, wanted: dict[bytes, str], notes: Notes) -> Record | Skipped:
    head, *contents = data.split(_END_OF_FIELD)
    if len(head) < 36 or (len(head) - 24) % 12:
        return damaged("damaged record", data.decode("latin-1"))
    directory = [head[place : place + 12] for place in range(24, len(head), 12)]
    directory.sort(key=lambda entry: entry[7:])  # Fields nearly always lie in the directory's order, but need not.
    paired = list(zip(directory, contents, strict=False))
    if len(contents) - 1 != len(directory):
        paired = _salvaged(paired, contents)
        if not paired:
            return damaged("damaged record", data.decode("latin-1"))
        notes.warnings.append("Some records are damaged. I read the fields of theirs that are whole.")
    fields: dict[str, list[str]] = {}
    for entry, content in paired:
        if tag := wanted.get(entry[:3]):
            fields.setdefault(tag, []).append(_decoded(content))
    return Record(head[:24].decode("latin-1"), fields)


def _salvaged(paired: list[tuple[bytes, bytes]], contents: list[bytes]) -> list[tuple[bytes, bytes]]:
    """Where the directory and the fields part ways, keep those before, and any holdings field known by its shape."""
    whole = []
    for entry, content in paired:
        # Some tools count a field's length in characters.
        if entry[3:7] not in (b"%04d" % (len(text) + 1) for text in (content, content.decode("utf-8", "replace"))):
            break
        whole.append((entry, content))
    holdings = (content for content in contents[len(whole) :] if _HOLDINGS.search(content))
    return whole and whole + [(b"852", content) for content in holdings]


def _decoded(content: bytes) -> str:
    """MARC-8's accents are hardly ever valid UTF-8, so the bytes tell the two apart whatever the leader says."""
    try:
        text = content.decode("utf-8") if b"\x1b" not in content else _from_marc8(content)
    except UnicodeDecodeError:
        text = _from_marc8(content)
    return _REFERENCE.sub(lambda found: chr(int(found[1], 16)), text) if "&#" in text else text


def _from_marc8(content: bytes) -> str:
    from pymarc.marc8 import marc8_to_unicode

    pieces = []
    for piece in content.split(b"\x1f"):
        try:
            pieces.append(marc8_to_unicode(piece, hide_utf8_warnings=True))
        except UnicodeDecodeError:
            pieces.append(piece.decode("ascii", "replace"))
    return "\x1f".join(pieces)
