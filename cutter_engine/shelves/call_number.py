"""LC call numbers (G 55): read as people write them, printed as LC prints them, ordered as on the shelf."""

import re
import unicodedata
from dataclasses import dataclass, field
from functools import cache
from typing import Self

from cutter_engine.errors import CallNumberError
from cutter_engine.resources import data_lines
from cutter_engine.shelves.volumes import volume_pieces
from cutter_engine.sizes import MOST_CLASS_LETTERS, YEAR_DIGITS

LONGEST = 200

# In a shelf key each part follows a space and a mark, which ranks numbers, words, cutters and map areas.
NUMBER_MARK, WORD_MARK, CUTTER_MARK, AREA_MARK = " 1", " 2", " 3", " 4"

_FLAGS = re.ASCII | re.IGNORECASE | re.VERBOSE
# Nine numbers in ten are a class, one or two cutters and a year. They need no more than this.
_USUAL = re.compile(
    r"(?!Q[S-Z]|KIT)([A-HJ-NP-VZ][A-Z]?|K[A-Z]{2})([1-9]\d{0,3})(\.\d*[1-9])? ?(\.[A-Z]\d*[1-9])"
    r"(?: \.?([A-Z]\d*[1-9]))?(?: ([12]\d{3}[a-z]?))?",
    re.ASCII,
)
_USUAL_WITH_VOLUME = re.compile(_USUAL.pattern + r" (?=(?:v|vol|no|pt|c)\. ?\d{1,4}$)", re.ASCII)
_ORDINAL = r"\d+(?:st|nd|rd|th|d)\b"
_DIGITS = r"(?:\d{1,3}(?:,\d{3})+(?!\d)|\d+)"
_CLASS = re.compile(
    rf"""
    (?P<letters>[A-HJ-NP-VZ][A-Z]{{0,2}}) \ ?             # no class starts with I, O, W, X or Y
    (?P<whole>[1-9]\d{{0,3}})(?!\d)
    (?: (?:\.\ ? | \ \.(?=\d+\ ?\.?[A-Z]\d)) (?!{_ORDINAL}) (?P<decimal>\d+) )?
    """,
    _FLAGS,
)
_PART = re.compile(
    rf"""
      [ .]* (?P<cutter>[A-Z]\d+) (?:\.(?!{_ORDINAL})(?P<more>\d{{1,3}})(?!\d))? (?P<letters>[A-Z]+(?![A-Z\d]))?
    | [ .]*\.\ ? (?P<initial>[A-Z]) (?:\ (?P<apart>\d{{1,3}}))? (?=\ |$)      # ".S 36", or an old ".S" alone
    | [ .]* (?P<number>{_DIGITS} (?:[A-Z]+(?![A-Z\d]))? (?:[-/]\d+\b)?)       # 1999, 1999b, 15th, 1958-63
    | \ ?:\ ? (?P<area>\d[A-Z]\d+)                                            # maps: G3804.N4:2C3
    """,
    _FLAGS,
)
_WORK_MARK = re.compile(r"[ .]*(?!(?:vol|suppl|index|copy|x)(?![A-Z]))([A-Z]{1,5})(?=\ |$|\d)", _FLAGS)
_VOLUME = re.compile(r" [vct]\d")
_AFTER_CLASS = re.compile(rf"$ | [ .]+$ | [ .]*[A-Z](?!-) | \ \d | [ .]+(?:{_ORDINAL}|\d{{4}}) | \ [(\[]", _FLAGS)
_SUDOC = re.compile(r"[A-Z]{1,4} ?\d[\d.]*(?:[A-Z]+ ?\d+)?(?:[-/][\w/-]*)? ?:", re.IGNORECASE)
_SUBFIELD = re.compile(r"[$|‡ǂ\x1f] ?[abhi]")
_LOCATION = re.compile(r"(?:[^\d\s]+ ){1,3}?(?=[A-Za-z]{1,3} ?\d)|[fqx]{1,2}(?=[A-Z]{1,3}\d)")
# The National Agricultural Library writes aQH301 for its own department's publications.
_SMALL_A = re.compile(r"^((?:[^\d\s]+ ){0,3})a(?=[A-Z]{1,3} ?\d)")
# Some systems close a volume up with the number before it. With no period, a short caption may be a work mark.
_CLOSED_UP = re.compile(
    r"(?<=\d)(?=(?:vol|no|nr|pt|bd|ser|[vct])\.\ ?\d(?!\d{3}) | (?:vol|suppl|copy|index) | (?:no|pt)\d(?!\d{3}))",
    _FLAGS,
)
_PIECE = re.compile(r"\d+|[a-z]+", re.ASCII)
_MEDIA = frozenset({"DVD", "VHS", "BOX", "KIT", "MAP", "MSS", "LOT", "REF", "FIC"})


@dataclass(frozen=True, slots=True, order=True)
class CallNumber:
    """A call number. Order and equality rest on `key`, so two spellings of one number are equal.

    >>> str(CallNumber.parse("qa 76.73 j38 .s36 2001"))
    'QA76.73.J38 S36 2001'
    >>> CallNumber.parse("B9 .L47") < CallNumber.parse("B9 .L5") < CallNumber.parse("B82 .A2")
    True
    """

    key: str
    letters: str = field(compare=False)
    number: str = field(compare=False)
    # Cutters (".S36"), dates and ordinals ("2001b"), map areas (":2C3") and PZ work marks ("Lo"), in order.
    parts: tuple[str, ...] = field(compare=False)
    # Volume, copy, "Suppl." and whatever else follows, as it was typed.
    tail: str = field(compare=False)

    @classmethod
    def parse(cls, text: str, *, local: bool = False) -> Self:
        """Read a call number, or raise `CallNumberError` saying what the text is instead.

        Letters that are no LC subclass need a cutter to show that this is a call number, unless `local` vouches for it.
        """
        usual = _USUAL.fullmatch(text)
        if len(text) > LONGEST // 2:
            # What is printed must parse again, and printing adds spaces and periods.
            if len(text) > LONGEST or len(str(number := cls.of(*_take_apart(text, local)))) > LONGEST:
                raise CallNumberError(f'"{text[:30]}…" is too long for a call number.')
            return number
        if usual is None:
            return cls.of(*_take_apart(text, local))
        letters, whole, decimal, first, second, year = usual.groups("")
        parts = (first, "." + second) if second else (first,)
        return cls(_usual_key(usual), letters, whole + decimal, (*parts, year) if year else parts, "")

    @classmethod
    def of(cls, letters: str, number: str, parts: tuple[str, ...] = (), tail: str = "") -> Self:
        """Put a call number together from its pieces."""
        whole, _, decimal = number.partition(".")
        key = f"{letters:<3}{whole:0>4}{decimal.rstrip('0')}" + "".join(map(_part_key, parts))
        if tail:
            key += "".join(map(_part_key, volume_pieces(tail)))
        return cls(key, letters, number, parts, tail)

    def with_parts(self, *parts: str, tail: str = "") -> Self:
        """The same class letters and number, followed by other parts."""
        return self.of(self.letters, self.number, parts, tail)

    def plus(self, *parts: str) -> Self:
        """This number, less any volume, with more parts at its end."""
        return self.with_parts(*self.parts, *parts)

    @property
    def cutters(self) -> tuple[str, ...]:
        """The cutters, without periods or work letters."""
        return tuple(bare_cutter(part) for part in self.parts if part[0] == ".")

    @property
    def cutter_places(self) -> list[int]:
        """Where the cutters stand in `parts`."""
        return [place for place, part in enumerate(self.parts) if part[0] == "."]

    @property
    def book(self) -> Self:
        """The number that copies and volumes share: no volume, and no local x."""
        if not self.tail and "x" not in self.key:
            return self
        parts = (re.sub(r"(\d[a-wyz]*)x$", r"\1", part) for part in self.parts)
        return self.with_parts(*parts)

    @property
    def is_literature(self) -> bool:
        """Class P, language and literature."""
        return self.letters.startswith("P")

    @property
    def is_national_literature(self) -> bool:
        """One language's, where a person with a cutter is an author. P itself and PN hold actors and linguists too."""
        return self.is_literature and self.letters not in ("P", "PN")

    @property
    def is_fine_art(self) -> bool:
        return self.letters.startswith("N")

    @property
    def is_law(self) -> bool:
        return self.letters.startswith("K")

    @property
    def is_score(self) -> bool:
        return self.letters == "M"

    def lies_in(self, letters: str, first: float, last: float) -> bool:
        """Whether its class is in a range of the schedules, ends included."""
        return self.letters == letters and first <= float(self.number) <= last

    @property
    def is_map(self) -> bool:
        """Maps and atlases may have a third cutter (G 55 sec. 1.e)."""
        return self.lies_in("G", 1000, 9980.9999)

    @property
    def is_sheet_map(self) -> bool:
        """A map or globe, as against an atlas."""
        return self.lies_in("G", 3160, 9980.9999)

    @property
    def as_class(self) -> str:
        """Printed as a class number, whose first cutter is closed up: QA76.73.J38."""
        return str(self).replace(f"{self.number} .", f"{self.number}.", 1)

    def __str__(self) -> str:
        text, first = self.letters + self.number, True
        for place, part in enumerate(self.parts):
            if part[0] != ".":
                text += part if part[0] == ":" else " " + part
            elif first:
                # A cutter that belongs to the class number is closed up with it.
                in_class = any(not later[0].isdigit() for later in self.parts[1:]) or text == "CS71"
                text += part if place == 0 and in_class else " " + part
                first = False
            else:
                text += " " + (part[1:] if part[2:] else part)
        return f"{text} {self.tail}" if self.tail else text


def shelf_key(text: str) -> str:
    """`CallNumber.parse(text).key`, without building the object."""
    if len(text) <= LONGEST // 2:
        if usual := _USUAL.fullmatch(text):
            return _usual_key(usual)
        if usual := _USUAL_WITH_VOLUME.match(text):
            return _usual_key(usual) + "".join(map(_part_key, volume_pieces(text[usual.end() :])))
    return CallNumber.parse(text).key


def is_subclass(letters: str) -> bool:
    """Whether LC's classification has these letters."""
    return letters in _subclasses() or (len(letters) == MOST_CLASS_LETTERS and letters.startswith("K"))


@cache
def _subclasses() -> frozenset[str]:
    return frozenset(" ".join(data_lines("subclasses.txt")).split())


def bare_cutter(part: str) -> str:
    """ ".H68a" gives "H68"."""
    return part[1] + part[2:].rstrip("abcdefghijklmnopqrstuvwxyz")


def _usual_key(usual: re.Match[str]) -> str:
    letters, whole, decimal, first, second, year = usual.groups("")
    key = f"{letters.ljust(3)}{whole.zfill(4)}{decimal[1:]} 3{first[1:]}"
    if second:
        key = f"{key} 3{second}"
    return f"{key} 104{year}" if year else key


def _part_key(part: str) -> str:
    if part[0] == ".":
        cutter = bare_cutter(part)
        letters = part[len(cutter) + 1 :]
        return CUTTER_MARK + cutter.rstrip("0") + (WORD_MARK + letters if letters else "")
    if part[0] == ":":
        return AREA_MARK + part[1:]
    if part[0].isalpha():
        return WORD_MARK + part.lower()
    first, *rest = _PIECE.findall(part.replace(",", ""))
    digits = first.lstrip("0")
    key = f"{NUMBER_MARK}{min(len(digits), 99):02}{digits}"
    for piece in rest:
        if piece.isdigit():
            key += _part_key(piece)
        elif len(digits) >= YEAR_DIGITS or piece not in ("st", "nd", "rd", "th", "d"):
            key += piece
    return key


def _take_apart(typed: str, local: bool) -> tuple[str, str, tuple[str, ...], str]:
    text = typed if typed.isascii() else unicodedata.normalize("NFKC", typed)
    text = " ".join(_SUBFIELD.sub(" ", text).replace("\\", " ").replace("+", " ").split()).lstrip("*# ")
    if text[:1] == "[" and text[-1] == "]":
        text = text[1:-1].strip()
    text = _SMALL_A.sub(r"\1", text)
    # A location (REF, Oversize, q) is known by the whole number, with a cutter, that follows it.
    if (location := _LOCATION.match(text)) and (found := _read(text[location.end() :])) and _has_cutter(found[2]):
        attached = not location[0].endswith(" ")
        if attached or not _CLASS.match(text):
            return found
    found = _read(text)
    if found:
        letters, number, parts, _ = found
        # An accession number such as LP 1411 has neither a decimal nor a cutter; a local class has one or both.
        if local or is_subclass(letters) or "." in number or _has_cutter(parts):
            return found
        raise CallNumberError(f'"{typed.strip()}" is not an LC call number: LC has no subclass {letters}.')
    raise CallNumberError(f'"{typed.strip()}" is not an LC call number{_what_instead(text)}.')


def _has_cutter(parts: tuple[str, ...]) -> bool:
    return any(part[0] == "." and part[2:3].isdigit() for part in parts)


def _read(text: str) -> tuple[str, str, tuple[str, ...], str] | None:
    head = _CLASS.match(text)
    if head is None:
        return None
    text = _CLOSED_UP.sub(" ", text)
    if not _AFTER_CLASS.match(text, head.end()):
        return None
    letters = head["letters"].upper()
    if letters in _MEDIA or (letters[0] == "Q" and letters[1:2] >= "S"):
        return None
    parts, position = _read_parts(text, head.end(), letters)
    tail = text[position:].lstrip(" .,;")
    if not _has_cutter(parts):
        three_letters = (
            len(letters) == MOST_CLASS_LETTERS and letters[0] != "K" and letters not in ("DAW", "DJK")
        )  # G 55 sec. 1
        if three_letters or ":" in tail or tail.startswith("/"):
            return None
    elif _SUDOC.match(text) and not any(part[0] == ":" for part in parts):
        return None
    number = head["whole"] + ("." + head["decimal"] if head["decimal"] else "")
    # A tail that would read as one more part keeps a mark in front, so that printing it changes nothing.
    if tail and _read_parts(f"{text[:position]} {tail}", head.end(), letters)[0] != parts:
        tail = f"({tail})"
    return letters, number, parts, tail


def _read_parts(text: str, position: int, letters: str) -> tuple[tuple[str, ...], int]:
    parts: list[str] = []
    while position < len(text):
        dated = len(parts) > 1 and parts[-1][0].isdigit()
        if dated and text[0].isupper() and _VOLUME.match(text, position):
            break
        takes_mark = letters == "PZ" and len(parts) == 1 and parts[0][0] == "."
        found = _PART.match(text, position)
        if found is None or (found["area"] and letters != "G"):
            if not (takes_mark and (found := _WORK_MARK.match(text, position))):
                break
            parts.append(found[1].capitalize())
        elif found["cutter"]:
            cutter, after = "." + found["cutter"].upper() + (found["more"] or ""), found["letters"] or ""
            if letters == "PZ" and not parts and after and _WORK_MARK.fullmatch(after):
                parts += [cutter, after.capitalize()]
            else:
                parts.append(cutter + after.lower())
        elif found["initial"]:
            parts.append("." + found["initial"].upper() + (found["apart"] or ""))
        elif found["number"]:
            parts.append(found["number"].lower())
        else:
            parts.append(":" + found["area"].upper())
        position = found.end()
    return tuple(parts), position


def _what_instead(text: str) -> str:
    if re.match(r"(?:\D{1,10} )?\d{3}(?:\.\d+)?(?: |$)", text) and not re.match(r"[A-Za-z]{1,3} ", text):
        return ": it looks like Dewey"
    if _SUDOC.match(text):
        return ": it looks like a SuDoc number"
    if re.match(r"(?:Q[S-Z]|W[A-Z]?) ?\d{1,3}\b", text):
        return ": it looks like an NLM number"
    if re.search(r"\d{5}|\d/\d", text):
        return ": it looks like an accession number"
    return ", which starts with class letters and a number, as in QA76"
