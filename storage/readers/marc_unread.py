"""Notice what an import leaves unread: part of a call number's field, or a whole field that holds LC numbers."""

import re
from collections import Counter
from collections.abc import Iterator

from cutter_engine.shelves.call_number import is_subclass
from storage.iso2709 import is_whole, taken_apart
from storage.readers.marc_numbers import Number, choose
from storage.readers.marc_record import SUBFIELD, Record
from storage.records import has_cutter, tidy

# In these, some subfields go on with the number. Others hold a library's code or a note.
_GOES_ON_IN = dict.fromkeys(("050", "055", "090", "099"), "abcef")
_DATE = re.compile(r" ?[12]\d{3}[a-z]?$")
# Elsewhere a cutter is told from a location's code by its period or its date, or by the number's lacking one.
_PLAIN_CUTTER = re.compile(r" ?(?:\.[A-Z]\d|[A-Z]\d{1,5}[a-z]* [12]\d{3})")
_CUTTER = re.compile(r" ?\.?[A-Z]\d{1,5}[a-z]*(?: |$)")
_CLASS = r"([A-Z]{1,3}) ?\d{1,4}(?:\.\d+)?"
_NUMBER = re.compile(rf"\x1f(\w) ?{_CLASS} ?(?:\x1f(\w) ?)?\.?[A-Z]\d[^\x1f]*")
# Holdings and local fields, and those with letters for a tag. The rest describe the book or are others' numbers.
_LOCAL_TAG = re.compile(r"09\d|59\d|8[5-9]\d|9\d\d|[A-Z]\w\w")
_RECORDS_SEARCHED = 2000
# A field is worth naming if this share of the records gave no number, and it has one in this share of those.
_MANY = 0.1


class Unread:
    def __init__(self) -> None:
        self._parts, self._fields = Counter[tuple[str, str, str]](), Counter[str]()
        self._examples: dict[object, str] = {}
        self._searched = 0

    def look_at(self, record: Record, numbers: list[Number]) -> None:
        for number in numbers:
            if not number.fault:
                self._look_beside(record, number, numbers)
        if self._searched < _RECORDS_SEARCHED and all(number.fault for number in numbers):
            self._searched += 1
            self._search(record, {number.tag + number.codes for number in numbers})

    def _look_beside(self, record: Record, number: Number, numbers: list[Number]) -> None:
        fields = record.fields[number.tag]
        for field in fields:
            pieces = [piece for piece in field.split(SUBFIELD)[1:] if piece[1:].strip()]
            unread = [piece for piece in pieces if piece[0] not in number.codes and _is_part(piece, number)]
            is_its_field = unread and (len(fields) == 1 or any(tidy(piece[1:]) in number.text for piece in pieces))
            if is_its_field and number in choose(numbers).taken.values():
                where = (number.tag, number.codes, unread[0][0])
                self._parts[where] += 1
                self._examples.setdefault(where, f'"{tidy(unread[0][1:60])}" after "{number.text[:60]}"')
                return

    def _search(self, record: Record, read: set[str]) -> None:
        found = {}
        for tag, content in _every_field(record):
            number = _NUMBER.search(content) if _LOCAL_TAG.fullmatch(tag) else None
            if (
                number
                and is_subclass(number[2])
                and not any(name[:3] == tag and number[1] in name[3:] for name in read)
            ):
                found[tag + number[1] + (number[3] or "")] = tidy(re.sub(SUBFIELD + ".", " ", number[0][:60]))
        self._fields.update(found.keys())
        for field, example in found.items():
            self._examples.setdefault(field, example)

    def warnings(self, used: Counter[str], records: int, without_a_number: int) -> Iterator[str]:
        """`used` counts the imported numbers by tag."""
        for (tag, codes, code), count in self._parts.most_common():
            if used[tag]:
                yield (
                    f"I left ${code} of {tag} unread in {count:,} of its numbers, as with "
                    f"{self._examples[tag, codes, code]}. If it is part of them, add marc_field:{tag}{codes}{code}."
                )
        if without_a_number >= _MANY * records:
            for field, count in self._fields.most_common(1):
                if count >= _MANY * min(self._searched, without_a_number):
                    yield (
                        f"Records that gave no number have LC numbers in {field[:3]}, such as "
                        f'"{self._examples[field]}". If those are yours, add marc_field:{field}.'
                    )


def _is_part(piece: str, number: Number) -> bool:
    code, text = piece[0], piece[1:]
    if tidy(text) in number.text:
        return False
    if code in _GOES_ON_IN.get(number.tag, "") or (number.tag + code == "852m" and _DATE.match(text)):
        return True
    return bool((_PLAIN_CUTTER if has_cutter(number.key) else _CUTTER).match(text))


def _every_field(record: Record) -> list[tuple[str, str]]:
    """Of a binary record, only the fields that an import needs were decoded."""
    if not (record.raw and is_whole(record.raw)):
        return record.in_order()
    return [(tag.decode("latin-1"), content.decode("latin-1")) for tag, content in taken_apart(record.raw)[1]]
