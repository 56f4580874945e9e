"""Where the fields of a pasted record begin: which numbers are tags, and which are pages, prices or dates."""

import re
from collections.abc import Iterator
from enum import IntEnum
from typing import NamedTuple

from cutter_engine.records.indicators import INDICATORS, SHOWN, allows, blanked, placed
from cutter_engine.records.pasted_marks import Marks

_ENOUGH_LINES, _INDICATORS = 3, 2
_ONLY_ONE = ("100", "110", "111", "130", "240", "245")
_TAG = re.compile(r"(?<!\S)(?P<sign>=?)(?P<tag>[0-9]{3}|LDR|[Ll]eader|LEADER)")
_ENDS_A_FIELD = re.compile(r"[.)\]>?!\"-]\s+$")
_OPENS_IN_CAPITALS = re.compile(r"\s*(?:[^\w\s]{0,3}[^\W\da-z]|\[)")
_EXTENT = re.compile(
    r"\s*(?:[\d\[(<]|[ivxlc]+\b|(?:p|pages|volumes)\b).{0,60}?(?:\b(?:[pvl]|pages?|volumes?|leaves|[cm]m)\b|\W[bc] )"
)
_ENDS_AN_IMPRINT = re.compile(r"\d{3}[\d-]\??[.\]>)-]+\s+300$")
# Conference, festschrift and index, then the form and the language.
_CODES_OF_008 = re.compile(r"[01]{3}[\s01]{1,3}[a-z|]{0,2}\s?[a-z]{3}")
_NUMBERED = re.compile(r"\s*(?:\d+(?:\.|[^\W\d])|[a-z]{2}-)")
_EDITION = re.compile(r"\s*(?:\S+ ){1,4}?(?:[eé]d|edition|Aufl|Ausg|izd|wyd|vyd|ban|uppl|utg|dr|druk)\b")


class Sureness(IntEnum):
    """What speaks for a number's being a tag. Each value is its weight against rival readings."""

    IN_ITS_PLACE = 1
    WELL_FORMED = 3
    CERTAIN = 10


class Start(NamedTuple):
    """A field's tag is at `place`, and its text begins at `content`."""

    place: int
    content: int
    tag: str
    indicators: str
    sureness: Sureness
    # Its text opens as a name or title does.
    has_capital: bool = False

    @property
    def weight(self) -> int:
        """Indicators that suit a tag seldom come by chance, and every record has a 245."""
        if not self.indicators.strip():
            return self.sureness
        return 3 * self.sureness + 2 * self.has_capital + 4 * (self.tag == "245")

    @property
    def is_convincing(self) -> bool:
        return self.has_capital and bool(self.indicators.strip())

    @property
    def rank(self) -> str:
        """Records are in the order of their tags, but only roughly among numbers, notes and added entries."""
        if self.tag == "LDR":
            return "0"
        return self.tag if "100" <= self.tag <= "300" else self.tag[0] + "99"


def field_starts(text: str, marks: Marks) -> list[Start]:
    """By lines, or if they have run together, by what looks like a tag in its proper place."""
    screen = _Screen(text, marks)
    by_lines = list(screen.starts(by_lines=True))
    if len(by_lines) >= _ENOUGH_LINES and any(start.tag == "245" for start in by_lines):
        return by_lines
    starts = list(screen.starts(by_lines=False))
    in_order = set(_best_order(starts))
    described = min((start.place for start in in_order if start.rank >= "300"), default=len(text))
    return [
        start for start in starts if start in in_order or screen.stands_alone(start, is_late=start.place > described)
    ]


def _best_order(starts: list[Start]) -> Iterator[Start]:
    """The weightiest run of starts whose tags ascend, last first."""
    best: dict[str, tuple[int, Start]] = {}
    previous: dict[Start, Start | None] = {}
    for start in starts:
        repeats = start.tag not in (*_ONLY_ONE, "260", "300")
        before = [run for rank, run in best.items() if rank < start.rank or (rank == start.rank and repeats)]
        weight, previous[start] = max(before, default=(0, None))
        if weight + start.weight > best.get(start.rank, (0,))[0]:
            best[start.rank] = weight + start.weight, start
    _, last = max(best.values(), default=(0, None))
    while last:
        yield last
        last = previous[last]


class _Screen:
    """A pasted text, with the habits of the screen that it came from."""

    def __init__(self, text: str, marks: Marks) -> None:
        self.text, self.marks = text, marks
        # Connexion leaves out a first $a, and may leave no space around the indicators: "24514The moths".
        self.shows_a = bool(re.search(rf"(?:100|245|26[04]|300)\s*(?:{SHOWN}\s*){{0,2}}(?:{marks.sign})a", text))
        spaced = re.search(r"(?<!\S)=?245\s+[01]\s*\d\b", text)
        self.is_tight = not spaced and bool(re.search(r"(?<!\S)245[01]\d|^\d{4}|^\d{3} \d[^\W\da-z]", text))
        self.signs_tags = len(re.findall(r"(?<!\S)=(?:\d{3}|LDR)\s", text)) > 1
        self.after_code = re.compile(rf"(?:{marks.sign})[a-z]\s+$")
        self.dated_imprint = re.compile(rf"(?:(?:{marks.sign})b.{{1,120}}?)?(?:{marks.sign})c\D{{0,12}}\d{{3}}")
        self.opening = re.compile(
            rf"(?P<shown>\s*(?:{SHOWN}\s*){{0,2}}?)(?=(?:{marks.sign})(?P<code>[a-z]|6 ?\d{{3}}-|\d(?![\d.,])))"
        )

    def starts(self, *, by_lines: bool) -> Iterator[Start]:
        last: Start | None = None
        for found in _TAG.finditer(self.text):
            before = self.text[max(found.start() - 45, 0) : found.start()]
            opens_line = not found.start() or before.rstrip(" \t").endswith("\n")
            if by_lines and not opens_line:
                continue
            start = self._start(found, before, opens_line=opens_line)
            if start and not (last and self._is_inside(last, start, is_sure=opens_line or bool(found["sign"]))):
                last = start
                yield start

    def _is_inside(self, field: Start, start: Start, *, is_sure: bool) -> bool:
        """Whether a seeming tag is part of the field before it."""
        if start.place < field.content:
            return True
        if is_sure:
            return False
        past_control_fields = "010" <= field.tag <= "999"
        if start.tag < "010" and past_control_fields and start.sureness is not Sureness.CERTAIN:
            return True
        if field.tag == "008" and start.place < field.content + 40 and _CODES_OF_008.match(self.text, start.place):
            return True
        # A field is never empty, so a number that opens its text is text.
        opens_it = not self.text[field.content : start.place].strip()
        return opens_it and field.sureness >= start.sureness and not start.is_convincing

    def stands_alone(self, start: Start, *, is_late: bool) -> bool:
        """Whether it is a field even where the order of tags is against it. Local fields are often added late."""
        if start.sureness is not Sureness.WELL_FORMED:
            return start.sureness is Sureness.CERTAIN
        return start.is_convincing or (is_late and start.tag not in _ONLY_ONE)

    def _start(self, found: re.Match[str], before: str, *, opens_line: bool) -> Start | None:
        tag, end = found["tag"] if found["tag"].isdigit() else "LDR", found.end()
        is_signed = bool(found["sign"])
        if not (is_signed or opens_line) and (self.signs_tags or self.after_code.search(before)):
            return None
        if tag < "010" or tag == "LDR":
            return self._control(found, tag, is_sure=is_signed or opens_line)
        follows_a_field = is_signed or opens_line or bool(_ENDS_A_FIELD.search(before))
        if marked := self._marked(found, is_sure=is_signed or opens_line, follows_a_field=follows_a_field):
            return marked
        indicators, content = self._indicators(tag, end)
        if content == end and not self.text[end : end + 1].isspace():
            return None
        if is_signed or not found.start():
            return Start(found.start(), content, tag, indicators, Sureness.CERTAIN)
        if self.shows_a and not (opens_line and indicators.strip()):
            return None
        if not indicators.strip() and not self._may_be_bare(
            tag, content, opens_line=opens_line, follows_a_field=follows_a_field
        ):
            return None
        sureness = Sureness.WELL_FORMED if follows_a_field else Sureness.IN_ITS_PLACE
        has_capital = bool(_OPENS_IN_CAPITALS.match(self.text, content))
        return Start(found.start(), content, tag, indicators, sureness, has_capital)

    def _marked(self, found: re.Match[str], *, is_sure: bool, follows_a_field: bool) -> Start | None:
        """A field that opens with a subfield mark. A number that merely ends a subfield looks much the same."""
        tag, opening = found["tag"], self.opening.match(self.text, found.end())
        if opening is None or not re.match(self.marks.in_field(tag), self.text[opening.end() : opening.end() + 40]):
            return None
        indicators = placed(tag, opening["shown"])
        start = Start(found.start(), opening.end(), tag, indicators, Sureness.CERTAIN)
        if is_sure:
            return start
        # A year at the end of a subfield would give a rare tag in these hundreds: "1605 $a".
        is_usual = tag in INDICATORS or tag[0] not in "126"
        if not (opening["shown"][:1].isspace() or (self.is_tight and is_usual)):
            return None
        if opening["code"][0] in "a6":
            return start if is_usual or indicators.strip() or tag > "245" else None
        if tag in ("260", "264") and self.dated_imprint.match(self.text, opening.end()):
            return start
        suits_its_tag = tag in INDICATORS and allows(tag, indicators)
        return start if suits_its_tag and (follows_a_field or opening["shown"].strip() or tag[0] == "0") else None

    def _control(self, found: re.Match[str], tag: str, *, is_sure: bool) -> Start | None:
        after = self.text[found.end() : found.end() + 60]
        shape = {"008": r"\d{6}\D", "LDR": r"\S{5}[a-z]{3}", "000": r"\S{5}[a-z]{3}"}.get(tag)
        is_shaped = shape and re.match(rf"\s*(?:(?:{self.marks.sign})a ?)?{shape}", after)
        if is_shaped or (is_sure and (after[:1].isspace() or self.is_tight) and found["tag"] != "leader"):
            return Start(found.start(), found.end(), tag, "  ", Sureness.CERTAIN)
        if tag in ("001", "003", "005", "006", "007", "009") and after[:1].isspace():
            return Start(found.start(), found.end(), tag, "  ", Sureness.IN_ITS_PLACE)
        return None

    def _indicators(self, tag: str, end: int) -> tuple[str, int]:
        """The indicators after a tag, if they are ones that it can have, and where its text begins."""
        patterns = [rf"\s+{SHOWN}\s*{SHOWN}(?!\S)", rf"\s+{SHOWN}(?!\S)"]
        if self.is_tight:
            # A hyphen may show a blank, but not in "600-1500".
            patterns = [rf"(?!-){SHOWN}{{2}}", rf"(?!-){SHOWN}(?!\S)", rf" {SHOWN}"]
        for pattern in [*patterns, rf"\s+{SHOWN}{{2}}(?=[A-Z])"]:
            if shown := re.match(pattern, self.text[end : end + 90]):
                by_position = self.is_tight and len(shown[0]) == _INDICATORS
                indicators = blanked(shown[0]) if by_position else placed(tag, shown[0])
                # Spaced out, "100 1 1 man" would lose its first word to an indicator that is obsolete.
                is_heading = tag[0] in "17" and tag[1] in "0134"
                is_stretched = is_heading and indicators[1] == "1" and " " in shown[0].strip()
                if allows(tag, indicators) and not is_stretched:
                    return indicators, end + shown.end()
        return "  ", end

    def _may_be_bare(self, tag: str, content: int, *, opens_line: bool, follows_a_field: bool) -> bool:
        """A field with blank indicators shows only its tag, so its text must look right."""
        capital = bool(_OPENS_IN_CAPITALS.match(self.text, content))
        if opens_line:
            # A line that was wrapped before a number goes on in small letters.
            goes_on = re.match(r"\s*[a-z]", self.text[content : content + 45])
            is_heading = tag[0] == "1" or tag == "245"
            return capital if is_heading else not goes_on or tag[0] in "039" or tag == "250"
        if tag == "300":
            follows_a_date = _ENDS_AN_IMPRINT.search(self.text[max(content - 20, 0) : content])
            return bool(follows_a_date or _EXTENT.match(self.text, content))
        if tag == "250":
            opens_well = capital or bool(_NUMBERED.match(self.text, content))
            return (follows_a_field and opens_well) or bool(_EDITION.match(self.text, content))
        if tag not in INDICATORS:
            return follows_a_field and (tag[0] in "059" or (capital and tag > "300"))
        if not allows(tag, "  "):
            return False
        if tag < "100" or tag in ("336", "337", "338", "263"):
            return True
        return capital and (follows_a_field or tag == "260" or tag > "300")
