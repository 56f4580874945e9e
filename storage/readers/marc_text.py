"""MarcEdit's and MARCMaker's text form (.mrk)."""

import re
from collections.abc import Iterator
from typing import TextIO

from cutter_engine.records.mnemonics import spelled_out
from storage.readers.marc import SUBFIELD, Record
from storage.readers.text import bounded, lines

_LEADER = ("LDR", "000")
_FIELD = re.compile(r"=(\w{3})(?:  ?|$)(.*)")


def records(text: TextIO) -> Iterator[Record]:
    fields: list[list[str]] = []
    size = 0
    for line in lines(text):
        found = _FIELD.match(line.strip("\r\n").replace("\u00a0", " ").lstrip())
        # A blank line ends only a record that has no leader: in any other it is a doubled line ending.
        ended = found[1] in _LEADER if found else not line.strip() and bool(fields) and fields[0][0] not in _LEADER
        if fields and ended:
            yield _record(fields)
            fields, size = [], 0
        size = bounded(size + len(line))
        if found:
            fields.append([found[1], found[2]])
        elif fields and line.strip() and len(fields[-1][1]) < 100_000:
            fields[-1][1] += " " + line.strip()
    if fields:
        yield _record(fields)


def _record(fields: list[list[str]]) -> Record:
    leader = ""
    by_tag: dict[str, list[str]] = {}
    for tag, content in fields:
        if tag in _LEADER:
            leader = content.replace("\\", " ")
        elif tag < "010":
            by_tag.setdefault(tag, []).append(content.replace("\\", " "))
        else:
            indicators, mark, subfields = content.partition("$")
            field = indicators.replace("\\", " ").ljust(2) + (mark + subfields).replace("$", SUBFIELD)
            by_tag.setdefault(tag, []).append(spelled_out(field) if "{" in field or "&#" in field else field)
    return Record(leader, by_tag, [tag for tag, _ in fields])
