"""Filing keys (G 100): strings that compare in the order in which headings file."""

import re
from enum import StrEnum

from cutter_engine.headings.letters import fold

# Both rank below the space between words, since nothing files before something.
END_OF_ELEMENT, END_OF_HEADING = "\x01", "\x02"


class Kind(StrEnum):
    """What a main entry is. With the same leading element, they file in this order (G 100 sec. 3)."""

    PERSON = "person"
    PLACE = "place"
    BODY = "body"
    CONFERENCE = "conference"
    TITLE = "title"


_RANK = {Kind.PERSON: "1", Kind.PLACE: "2", Kind.BODY: "3", Kind.CONFERENCE: "3", Kind.TITLE: "4"}
_TOKEN = re.compile(r"&|[^\W\d_]+|(?:\d{1,3}(?:,\d{3})+(?!\d)|\d+)(?:\.\d+)?|(?<![\w.])\.\d+")
_WORD = re.compile(r"[a-z]+")
_NOT_PLAIN = re.compile(r"[\d&]")
_ROMAN = re.compile(r"M{0,3}(?:CM|CD|D?C{0,3})(?:XC|XL|L?X{0,3})(?:IX|IV|V?I{0,3})")
_ROMAN_VALUES = {"I": 1, "V": 5, "X": 10, "L": 50, "C": 100, "D": 500, "M": 1000}
_ORDINAL_ENDING = r"(?:e|er|ème|eme|th|st|nd|rd|o|a)?"
# Short runs with C, D, L or M are more often words or initialisms: MIX, DC, CD, LI.
_CLEAR_ROMAN = re.compile(rf"\b([IVX]{{2,}}|[IVXLCDM]{{4,}})(?={_ORDINAL_ENDING}\b)")
_COUNTED = re.compile(r"\b((?i:war|part|book|volume|vol\.|act) )([IVX])\b(?!['’])")
# A title's last word, as in the first of a sequence. After these it is the pronoun.
_SEQUEL = re.compile(r"(\b(?!(?i:and|am|do|was|or|than|nor) )\w+ )([IV])(?=\.?$)")
_REGNAL = re.compile(r"^([^,]+ )([IV])(?=,|$)")
_OPENING_ROMAN = re.compile(rf"(\W*)([IVXLCDM]+)(?={_ORDINAL_ENDING}\b)")
# The period after an initial or a short abbreviation opens no subheading.
SUBHEADING = re.compile(r"(?<!\b\w)(?<!\b[SMF]t)(?<!\b[DJM]r)(?<!\bDept)\.\s+")


def roman_value(letters: str) -> int | None:
    """The value of a well-formed Roman numeral in capitals."""
    if not letters or not _ROMAN.fullmatch(letters):
        return None
    values = [_ROMAN_VALUES[letter] for letter in letters]
    return sum(-value if value < after else value for value, after in zip(values, [*values[1:], 0], strict=True))


def opening_roman(text: str) -> tuple[str, bool] | None:
    """The first word if it could be a Roman numeral, and whether it clearly is one."""
    found = _OPENING_ROMAN.match(text)
    if found is None or roman_value(found[2]) is None:
        return None
    clear = _CLEAR_ROMAN.match(text, found.start(2)) is not None
    whole_word = not text[found.end() : found.end() + 1].isalnum()
    return (found[2], clear) if clear or whole_word else None


def words(text: str) -> str:
    """Text as it files: folded words, ampersands, and numbers that compare by value (G 100 sec. 14, 16)."""
    folded = fold(text)
    if folded.isascii() and not _NOT_PLAIN.search(folded):
        return " ".join(_WORD.findall(folded))
    return " ".join(_by_value(token) if token[0] in ".0123456789" else token for token in _TOKEN.findall(folded))


def number_of(key: str) -> float | None:
    """The value of the number that opens a filing key, if one does."""
    found = re.match(r"\d\d(\d*(?:\.\d+)?)", key)
    return float("0" + found[1]) if found else None


def first_word(key: str) -> str:
    """The letters that open a filing key; empty for a number or an ampersand."""
    found = _WORD.match(key)
    return found[0] if found else ""


def first_element(key: str) -> str:
    """A filing key up to its first break: a surname, a body without its units, a title."""
    return key.partition(END_OF_ELEMENT)[0]


def filing_key(text: str, kind: Kind, *, numeral: bool | None = None) -> str:
    """The key of a heading whose nonfiling characters are already dropped.

    `numeral` says whether the first word is a Roman numeral; by default only a clear one is.
    """
    text = _arabic(text, kind, numeral)
    group = "0"
    if kind is Kind.TITLE:
        lead, _, rest = text.partition(" /")[0].partition(" (")
    elif kind is Kind.PERSON:
        lead, _, rest = text.partition(",")
    else:
        ends = [found for found in (SUBHEADING.search(text), re.search(r"\(", text)) if found]
        if kind is Kind.PLACE and (comma := re.search(",", text)):
            ends.append(comma)
        end = min((found.start() for found in ends), default=len(text))
        lead, rest = text[:end], text[end:]
        group = {"(": "1", ",": "2"}.get(rest[:1], "0")  # G 100 sec. 4
    if not (lead_words := words(lead)):
        lead_words, rest = words(text), ""
    return lead_words + END_OF_ELEMENT + _RANK[kind] + group + words(rest)


def _by_value(number: str) -> str:
    whole, point, decimals = number.replace(",", "").partition(".")
    whole = whole.lstrip("0")[:99]
    return f"{len(whole):02}{whole}{point}{decimals}"


def _arabic(text: str, kind: Kind, numeral: bool | None) -> str:
    """Write Roman numerals in digits, so that they interfile (G 100 sec. 14.e)."""
    opening = ""
    if found := _OPENING_ROMAN.match(text.upper() if numeral and text.isascii() and text.islower() else text):
        if numeral and (value := roman_value(found[2])):
            opening, text = str(value), text[found.end() :]
        elif numeral is False or kind in (Kind.PERSON, Kind.PLACE):
            cut = found.end()
            text = text[:cut].lower() + text[cut:]
    text = _CLEAR_ROMAN.sub(lambda roman: str(roman_value(roman[1]) or roman[1]), text)
    if kind is Kind.TITLE and text.rstrip(".").endswith((" I", " V")):
        text = _SEQUEL.sub(lambda roman: f"{roman[1]}{roman_value(roman[2])}", text)
    single = _REGNAL if kind is Kind.PERSON else _COUNTED
    return opening + single.sub(lambda roman: f"{roman[1]}{roman_value(roman[2])}", text)
