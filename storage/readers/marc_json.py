"""MARC-in-JSON: one record a line, or an array of them."""

import json
import re
from collections.abc import Iterator
from typing import Any, TextIO

from storage.errors import UnreadableFileError
from storage.limits import LONGEST_RECORD
from storage.readers.marc import SUBFIELD, Record, damaged
from storage.readers.text import lines
from storage.records import Skipped

_BETWEEN = re.compile(r"[\s,]*")


def records(text: TextIO) -> Iterator[Record | Skipped]:
    opening = text.read(2**20)
    text.seek(0)
    if '"fields"' not in opening:
        raise UnreadableFileError("It is JSON, but not MARC-in-JSON, whose records have a leader and fields.")
    if re.match(r'\s*\{.*\n\s*\{\s*"', opening) and not re.match(r".*[\[,]\s*\n", opening.lstrip()):
        yield from (_from_line(line) for line in lines(text) if line.strip())
    else:
        yield from map(_record, _values(text))


def _from_line(line: str) -> Record | Skipped:
    try:
        return _record(json.loads(line))
    except (ValueError, RecursionError):
        return damaged("damaged record", line)


def _values(text: TextIO) -> Iterator[object]:
    """The records of an array, which may be the first thing in a wrapper, or of objects one after another."""
    decoder, buffer = json.JSONDecoder(), text.read(2**20)
    array = re.match(r'\s*(?:\{\s*"(?!fields")\w+"\s*:\s*)?\[', buffer)
    place = array.end() if array else 0
    while True:
        place = _BETWEEN.match(buffer, place).end()  # type: ignore[union-attr]
        if array and buffer[place : place + 1] == "]":
            return
        try:
            value, place = decoder.raw_decode(buffer, place)
        except (ValueError, RecursionError):
            block = text.read(2**20)
            if not block and not array and place == len(buffer):
                return
            if not block or len(buffer) - place > LONGEST_RECORD:
                raise UnreadableFileError("The JSON is damaged or cut short.") from None
            buffer, place = buffer[place:] + block, 0
        else:
            yield value


def _record(value: Any) -> Record | Skipped:  # noqa: ANN401
    fields: dict[str, list[str]] = {}
    try:
        for field in value["fields"]:
            for tag, content in field.items():
                if not isinstance(content, str):
                    subfields = (
                        f"{SUBFIELD}{code}{text or ''}" for part in content["subfields"] for code, text in part.items()
                    )
                    content = (content.get("ind1") or " ")[0] + (content.get("ind2") or " ")[0] + "".join(subfields)
                fields.setdefault(tag, []).append(content)
        return Record(str(value.get("leader", "")), fields)
    except (TypeError, KeyError, AttributeError):
        return damaged("damaged record", str(value))
