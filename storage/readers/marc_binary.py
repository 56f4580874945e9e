"""MARC 21 in ISO 2709.

pymarc's reader trusts the leader's length and encoding, and stops at a record where they lie. This one goes by the
terminators and the bytes, and decodes only the fields that a shelflist needs.
"""

import re
from collections.abc import Iterable, Iterator
from operator import itemgetter
from pathlib import Path

from storage.errors import UnreadableFileError
from storage.limits import LONGEST_RECORD
from storage.readers import marc8
from storage.readers.marc import Record, damaged, wanted_tags
from storage.readers.text import named_encoding, too_long
from storage.records import GuessedEncoding, Notes, ReadOptions, Skipped

_END_OF_RECORD, _END_OF_FIELD = b"\x1d", b"\x1e"
_BETWEEN_RECORDS = b"\r\n\x00\x1a \xef\xbb\xbf"
_DIRECTORY_ENTRY, _FIELD_START = re.compile(rb".{12}", re.DOTALL), itemgetter(slice(7, 12))
_HOLDINGS = re.compile(rb"\x1fh[^\x1f]+\x1fi[^\x1f]+\x1f")
# A leader of a holdings type, or an 004 early in the directory.
_HOLDINGS_RECORD = re.compile(rb"\x1d[\s\x00\x1a\xef\xbb\xbf]*+(?:.{6}[uvxy]|.{24}(?:\d{12}){0,3}004)", re.DOTALL)
_REFERENCE = re.compile(r"&#x([0-9A-Fa-f]{4,5});")


def is_marc(head: bytes) -> bool:
    """By the end of a directory, whose tags may be letters, as Aleph's and Alma's are."""
    return re.search(rb"(?:\w{3}\d{9}){2}\x1e", head) is not None and b"\x1f" in head


def has_holdings(path: Path) -> bool:
    """A quick look for holdings records. With none, no record need wait for the end of the file."""
    before = _END_OF_RECORD
    with path.open("rb") as file:
        while block := file.read(2**20):
            if _HOLDINGS_RECORD.search(before + block):
                return True
            before = block[-200:]
    return False


def records(path: Path, options: ReadOptions, notes: Notes) -> Iterator[Record | Skipped]:
    notes.read_as.append("MARC 21")
    # A cart's records go back to the cataloger, so all their fields are read.
    wanted = {} if options.cart else {tag.encode(): tag for tag in wanted_tags(options)}
    decoder, rest = _Decoder(options, notes), b""
    with path.open("rb") as file:
        while block := file.read(2**20):
            *whole, rest = (rest + block).split(_END_OF_RECORD)
            if len(rest) > LONGEST_RECORD:
                raise too_long()
            decoder.nearby = whole
            for data in whole:
                if data := data.lstrip(_BETWEEN_RECORDS):
                    yield _record(data, wanted, decoder, notes)
    if rest := rest.strip(_BETWEEN_RECORDS):
        notes.warnings.append("The file ends in the middle of a record, so it may have been cut short.")
        yield damaged("cut short", rest.decode("latin-1"))


def _record(data: bytes, wanted: dict[bytes, str], decoder: "_Decoder", notes: Notes) -> Record | Skipped:
    head, *contents = data.split(_END_OF_FIELD)
    if len(head) < 36 or (len(head) - 24) % 12:
        return damaged("damaged record", data.decode("latin-1"))
    # Fields nearly always lie in the directory's order, but need not.
    directory = sorted(_DIRECTORY_ENTRY.findall(head, 24), key=_FIELD_START)
    paired: Iterable[tuple[bytes, bytes]] = zip(directory, contents, strict=False)
    if len(contents) - 1 != len(directory):
        paired = _salvaged(paired, contents)
        if not paired:
            return damaged("damaged record", data.decode("latin-1"))
        notes.warnings.append("Some records are damaged. I read the fields of theirs that are whole.")
    fields: dict[str, list[str]] = {}
    order = []
    for entry, content in paired:
        if tag := wanted.get(entry[:3]) if wanted else entry[:3].decode("latin-1"):
            fields.setdefault(tag, []).append(decoder.decode(content))
            order.append(tag)
    if not wanted:
        order = [entry[:3].decode("latin-1") for entry in directory]
    return Record(head[:24].decode("latin-1"), fields, order, data)


def _salvaged(paired: Iterable[tuple[bytes, bytes]], contents: list[bytes]) -> list[tuple[bytes, bytes]]:
    """Where the directory and the fields part ways, keep those before, and any holdings field known by its shape."""
    whole = []
    for entry, content in paired:
        # Some tools count a field's length in characters.
        if entry[3:7] not in (b"%04d" % (len(text) + 1) for text in (content, content.decode("utf-8", "replace"))):
            break
        whole.append((entry, content))
    holdings = (content for content in contents[len(whole) :] if _HOLDINGS.search(content))
    return whole and whole + [(b"852", content) for content in holdings]


class _Decoder:
    """Goes by the bytes, whatever the leader says: accents in MARC-8 or Latin-1 are hardly ever valid UTF-8."""

    def __init__(self, options: ReadOptions, notes: Notes) -> None:
        self.notes = notes
        self.named = named_encoding(options.encoding) if options.encoding else ""
        # One name may read well in either encoding, so the records around it are weighed too.
        self.nearby: list[bytes] = []
        self.marc8_likeness = 0
        self.warned = False

    def decode(self, content: bytes) -> str:
        if self.named:
            text = marc8.decode(content) if self.named == marc8.NAME else self._as_named(content)
        elif b"\x1b" in content:
            text = marc8.decode(content)
        else:
            try:
                text = content.decode("utf-8")
            except UnicodeDecodeError:
                text = self._guessed(content)
        return _REFERENCE.sub(lambda found: chr(int(found[1], 16)), text) if "&#" in text else text

    def _as_named(self, content: bytes) -> str:
        try:
            return content.decode(self.named, "replace")
        except UnicodeError as error:
            raise UnreadableFileError(f"It is not in {self.named}.") from error

    def _guessed(self, content: bytes) -> str:
        for data in self.nearby:
            if not data.isascii() and b"\x1b" not in data:
                self.marc8_likeness += sum(map(marc8.likeness, filter(_is_not_utf8, data.split(_END_OF_FIELD))))
        self.nearby = []
        if self.marc8_likeness >= 0 and not marc8.is_impossible(content):
            return marc8.decode(content)
        text = content.decode("cp1252", "replace")
        if not self.warned:
            example = next(word for word in re.split(r"\x1f.|\s", text + " \ufffd") if not word.isascii())
            self.notes.warnings.append(GuessedEncoding("cp1252", example[:40]))
            self.warned = True
        return text


def _is_not_utf8(content: bytes) -> bool:
    return not content.isascii() and content.decode("utf-8", "ignore").encode() != content
