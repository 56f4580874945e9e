"""A call number as a MARC field (G 70) and as the lines of a spine label."""

import re

from cutter_engine.shelves.call_number import CallNumber

_DATE = re.compile(r"\d{4}")
# An older number may end in an initial with no digits: F832.G7 T.
_INITIAL = re.compile(r"[A-Z](?: |$)")


def subfields(number: CallNumber) -> tuple[str, str]:
    """The class number for $a and the item number for $b, which may be empty (G 70 sec. 3)."""
    start = _item_start(number)
    parts = number.parts[start:]
    item = f"{' '.join(parts).replace(' :', ':')} {number.tail}".strip()
    if parts and start in number.cutter_places[1:] and parts[0][2:]:
        item = item.removeprefix(".")
    # The item number is the end of the printed number, so count back from there.
    class_number = str(number).removesuffix(item).strip()
    if start == 1 and number.cutter_places[:1] == [0]:
        class_number = class_number.replace(" .", ".", 1)
    return class_number, item


def _item_start(number: CallNumber) -> int:
    """The place in `parts` at which $b starts: the last capital letter (sec. 3.b), or else the date (sec. 3.d)."""
    parts, cutters = number.parts, number.cutter_places
    if parts and not _DATE.match(parts[-1]) and _INITIAL.match(number.tail):
        return len(parts)
    if work_marks := [place for place, part in enumerate(parts) if part.isalpha()]:
        return max(work_marks + cutters)
    if not cutters:
        return next((place for place, part in enumerate(parts) if _DATE.match(part)), len(parts))
    is_a_family = number.letters + number.number == "CS71" and len(cutters) == 1
    return cutters[-1] + 1 if is_a_family else cutters[-1]  # sec. 3.c


def marc_field(number: CallNumber, tag: str = "050", delimiter: str = "$") -> str:
    """The field as a library other than LC records it; _ is a blank indicator.

    >>> marc_field(CallNumber.parse("TC506.H3 L7 1986"))
    '050 _4 $a TC506.H3 $b L7 1986'
    """
    class_number, item = subfields(number)
    indicators = "_4" if tag == "050" else "__"
    return f"{tag} {indicators} {delimiter}a {class_number}" + (f" {delimiter}b {item}" if item else "")


def spine_label(number: CallNumber) -> tuple[str, ...]:
    """One line for the letters, one for the number, and one for each further part.

    >>> spine_label(CallNumber.parse("QA76.73.J38 S36 2001 v. 2"))
    ('QA', '76.73', '.J38', 'S36', '2001', 'v. 2')
    """
    lines = [number.letters, number.number]
    for part in number.parts:
        lines.append(part[1:] if part[0] == "." and any(line[0] == "." for line in lines) else part)
    return (*lines, number.tail) if number.tail else tuple(lines)
