"""MARC saved as a screen shows it, a field on each line: "245 10 $a Birds"."""

import re
from collections.abc import Iterator
from typing import TextIO

from cutter_engine import CutterError, pasted_record
from cutter_engine.records.pasted import fields_as_shown
from cutter_engine.records.pasted_fixed import LEADERS
from storage.readers.marc_record import Record, content_of, damaged
from storage.readers.text import bounded, lines
from storage.records import Skipped

_TAG = re.compile(r"(?:[a-z][ \t]+)?(LEADER|Leader|LDR|\d{3})(?:\d{0,2}\s|\d\d[^\W\d])")
_BARE_LEADER = re.compile(r"\d{5}[a-z]{3}.{12}4500")
_TITLE = re.compile(r"^ *(?:[a-z][ \t]+)?245[ \t]*[01][ \t]*\d[ \t]*[^\d\s,;]", re.MULTILINE)
_ON_ONE_LINE = re.compile(r"(?:LEADER|LDR|000) \S{5}[a-z]{3}.* 245 ?[01] ?\d?\s")
_LEADERS = ("LEADER", "Leader", *LEADERS)
# A longer one is no record, and the patterns that read a screen would be slow over it.
_LONGEST = 200_000


def is_screen(opening: str) -> bool:
    first = [line.strip() for line in opening.splitlines()[:200] if line.strip()]
    if first and _ON_ONE_LINE.match(first[0]):
        return True
    tags = [found[1] for line in first if (found := _TAG.match(line))]
    return len(set(tags)) > 1 and len(tags) >= len(first) / 3 and _TITLE.search(opening) is not None


def records(text: TextIO) -> Iterator[Record | Skipped]:
    held: list[str] = []
    size, has_title, after_a_gap = 0, False, False
    for raw in lines(text):
        line = "LDR " + raw.strip() if _BARE_LEADER.match(raw) else raw.strip()
        found = _TAG.match(line)
        tag = found[1] if found else ""
        # With no leader, a record starts where the tags begin again, or with the words that a screen puts above them.
        starts_again = (
            has_title and line and (tag == "001" or line.startswith("OCLC ") or (tag <= "245" and after_a_gap))
        )
        if (tag in _LEADERS and any(map(_TAG.match, held))) or starts_again:
            yield _record(held)
            held, size, has_title = [], 0, False
        size, has_title, after_a_gap = bounded(size + len(line)), has_title or tag == "245", not line
        if line:
            held.append(line)
    if any(map(_TAG.match, held)):
        yield _record(held)


def _record(held: list[str]) -> Record | Skipped:
    text = "\n".join(held)
    if len(text) > _LONGEST:
        return damaged("damaged record", text)
    try:
        pasted_record(text)
    except CutterError as error:
        return damaged("damaged record", f"{error} {text}")
    leader, order = "", []
    fields: dict[str, list[str]] = {}
    for field in fields_as_shown(text):
        if field.tag in LEADERS:
            leader = field.data
        else:
            fields.setdefault(field.tag, []).append(content_of(field))
            order.append(field.tag)
    return Record(leader, fields, order)
