"""Aleph sequential: a field on each line, after its record's system number."""

import re
from collections.abc import Iterator
from typing import TextIO

from storage.readers.marc_record import SUBFIELD, SYSTEM_NUMBER, Record, leader_of
from storage.readers.text import bounded, lines

_FIELD = re.compile(
    r"^(?P<record>\d{9}) (?P<tag>\w{3})(?P<indicators>[\w -]{0,2}) +[A-Z] (?P<content>.*)", re.MULTILINE
)


def is_aleph(opening: str) -> bool:
    return _FIELD.search(opening[:2000].replace("\u00a0", " ")) is not None and "$$" in opening


def records(text: TextIO) -> Iterator[Record]:
    number, size = "", 0
    # Each field is kept as its lines, since adding a line to a long text copies it all.
    fields: dict[str, list[list[str]]] = {}
    latest: list[str] = []
    order: list[str] = []
    for line in lines(text):
        found = _FIELD.match(line.replace("\u00a0", " ").lstrip())
        if found and found["record"] != number:
            if fields:
                yield _record(number, fields)._replace(order=order)
            number, fields, order, size = found["record"], {}, [], 0
        size = bounded(size + len(line))
        if found:
            latest = [_field(found)]
            fields.setdefault(found["tag"], []).append(latest)
            order.append(found["tag"])
        elif latest and line.strip():
            latest.append(line.strip().replace("$$", SUBFIELD))
    if fields:
        yield _record(number, fields)._replace(order=order)


def _field(found: re.Match[str]) -> str:
    content = found["content"].rstrip()
    if "$$" not in content:
        return content.replace("^", " ")
    return found["indicators"].ljust(2) + content.replace("$$", SUBFIELD)


def _record(number: str, wrapped: dict[str, list[list[str]]]) -> Record:
    fields = {tag: [" ".join(pieces) for pieces in contents] for tag, contents in wrapped.items()}
    fields[SYSTEM_NUMBER] = [number]
    by_format = leader_of("x") if fields.get("FMT") == ["HO"] else ""
    return Record(fields.pop("LDR", [by_format])[0], fields)
