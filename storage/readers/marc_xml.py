"""MARCXML, bare or inside an SRU or OAI response.

Each record is cut out and parsed alone. So a bad character spoils one record instead of the file, memory stays
small, and the parser never sees a DTD whose entities it could expand.
"""

import html
import re
from collections.abc import Iterator
from typing import TextIO
from xml.etree import ElementTree

from storage.errors import UnreadableFileError
from storage.limits import LONGEST_RECORD
from storage.readers.marc_record import SUBFIELD, Record, as_deleted, damaged
from storage.readers.other_formats import not_read
from storage.readers.text import too_long
from storage.records import DELETED, Skipped, tidy

_PREFIX = r"(?:[\w.-]+:)?"
_BOUNDARY = re.compile(
    rf"<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)|<(/?){_PREFIX}record(?:\s[^<>]*)?(?<!/)>", re.DOTALL
)
_OAI_DELETED = re.compile(rf"""<{_PREFIX}header\s[^<>]*status=["']deleted""")
_PREFIXED = re.compile(r"(</?)[\w.-]+:")
_STRAY = re.compile(r"&(?!#?\w+;)|[\x00-\x08\x0b\x0c\x0e-\x1f]")
_NAMED_ENTITY = re.compile(r"&(?!(?:amp|lt|gt|quot|apos);)[A-Za-z]+\d?;")


def records(text: TextIO) -> Iterator[Record | Skipped]:
    buffer = text.read(2**20)
    if re.search(r"<!ENTITY", buffer):
        raise UnreadableFileError("It defines XML entities, which MARCXML never needs and which can be a bomb.")
    root = re.search(r"<([\w:.-]+)", re.sub(r"<!--.*?-->", "", buffer[:100_000], flags=re.DOTALL))
    name = root[1] if root else ""
    not_marc = not_read(f"XML that begins with <{name[:40]}> and has no MARC records")
    found_any = closed = deleted = False
    others = 0
    while True:
        block = text.read(2**20)
        start, used = None, 0
        for boundary in _BOUNDARY.finditer(buffer):
            if boundary[1] == "":
                if start is not None and "datafield" in buffer[start : boundary.start()]:
                    yield damaged("damaged record", buffer[start : start + 300])
                if start is not None:  # OAI's own record, around the MARC one
                    deleted = bool(_OAI_DELETED.search(buffer, start, boundary.start()))
                start, used = boundary.end(), boundary.start()
            elif boundary[1]:
                if start is not None and (record := _record(buffer[start : boundary.start()])):
                    found_any = True
                    yield as_deleted(record) if deleted and isinstance(record, Record) else record
                elif start is not None:
                    others += 1
                start, used = None, boundary.end()
                closed, deleted = True, False
        buffer = buffer[used:] + block
        if not block:
            break
        if len(buffer) > LONGEST_RECORD:
            raise too_long() if found_any or start is not None else not_marc
    if not found_any and (closed or start is None):
        raise not_marc
    if start is not None or (name.rpartition(":")[2] != "record" and f"</{name}" not in buffer):
        raise UnreadableFileError("The XML ends before its closing tag, so the file was cut short.")
    yield from [damaged("not a MARC record", "")] * others


def _record(content: str) -> Record | Skipped | None:
    if not re.search(rf"<{_PREFIX}(?:leader|datafield|controlfield)", content):
        if _OAI_DELETED.search(content):
            return Skipped("", DELETED, tidy(re.sub("<[^>]*>", " ", content[:1000]))[:200])
        # SRU may pack the record as escaped text.
        packed = re.search(
            rf"<{_PREFIX}record[\s>].*?(<{_PREFIX}leader.*)</{_PREFIX}record>", html.unescape(content), re.DOTALL
        )
        return _record(packed[1]) if packed else None
    xml = "<record>" + _PREFIXED.sub(r"\1", content) + "</record>"
    try:
        element = ElementTree.fromstring(xml)
    except ElementTree.ParseError:
        mended = _STRAY.sub(lambda stray: "&amp;" if stray[0] == "&" else "", re.sub(r'\s\w+:\w+="[^"]*"', "", xml))
        try:
            element = ElementTree.fromstring(
                _NAMED_ENTITY.sub(lambda name: html.escape(html.unescape(name[0])), mended)
            )
        except ElementTree.ParseError:
            return damaged("damaged record", " ".join(re.findall(r">([^<]+)", content[:5000])))
    leader = ""
    fields: dict[str, list[str]] = {}
    for child in element.iter():
        name = child.tag.rpartition("}")[2]
        if name == "leader":
            leader = (child.text or "").strip("\r\n\t")
        elif name == "controlfield":
            fields.setdefault(child.get("tag", ""), []).append(child.text or "")
        elif name == "datafield":
            indicators = "".join((child.get(indicator) or " ")[0] for indicator in ("ind1", "ind2"))
            subfields = "".join(f"{SUBFIELD}{(part.get('code') or ' ')[0]}{''.join(part.itertext())}" for part in child)
            fields.setdefault(child.get("tag", ""), []).append(indicators + subfields)
    return Record(leader, fields, [tag for child in element.iter() if (tag := child.get("tag"))])
