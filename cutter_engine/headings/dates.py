"""The date in a call number, from the imprint as typed (G 140)."""

import re
from collections.abc import Iterator
from itertools import product

from cutter_engine.errors import CutterError
from cutter_engine.headings.filing import roman_value

# The first and last year of a decade.
_DECADE_APART = 9
_YEAR = r"(?<!\d)(?:1\d|20|21)\d\d(?!\d)"
_ROMAN = re.compile(r"\bM[MDCLXVI. ]*[MDCLXVI]\b|\bMM\b", re.IGNORECASE)
_DECADE = re.compile(r"(?<!\d)(1\d|20)(\d[-u_?]|[-u_?]{2})(?!\d)")
_CORRECTED = re.compile(rf"(?:i\.\s*e\.|that is|d\.\s*h\.|c\.-à-d\.|c'est-à-dire|cover)\D*({_YEAR})", re.IGNORECASE)
# How far our year lies past the same year of the Hijri calendars, lunar or solar, and of the Vikram Samvat.
_AFTER_HIJRI, _AFTER_SAMVAT = range(540, 624), (-56, -57)
# Between these, a year that is not named as another calendar's is taken for ours.
_PRINTING_SPREADS, _SURELY_SAMVAT = 1500, 2040
_NAMED_CALENDAR = re.compile(
    r"(?<!\w)(?:(?:A\.? ?H|[SŚ]aka|Sa[mṃ]vat)\.? ?\d{4}|1[0-4]\d\d ?(?:A\.? ?)?(?:H|Sh|Q)(?!\w))",
    re.IGNORECASE,
)
_QUALIFIER = re.compile(
    rf"(?P<unit>[^.()]*)\((?P<lead>[^()]*:\s*)?(?P<year>{_YEAR})(?:-(?P<last>\d+))?\s*(?P<end>[:)])"
)
_OFFICE = re.compile(
    r"\b(?:pr[eéä][sz]ident\w*|pope|antipope|papa|sovereign|king|queen|emperor|governor\S*|gobernador|viceroy|mayor"
    r"|minister|premier|chancellor|(?:arch)?bishop|patriarch)\s*$",
    re.IGNORECASE,
)
_GATHERING = re.compile(
    r"\b(?:[ck]on[fg]|co[un]+cil|conven|s[iy]mpos|s[iy]nod|s[eé]minar|[ck]ollo|meeting|workshop|assembl|expedition)",
    re.IGNORECASE,
)
_LONGEST_MEETING = 2
# x marks a local number and z a guessed date, so neither serves as a work letter.
_WORK_LETTERS = "abcdefghijklmnopqrstuvwy"


def imprint_date(imprint: str, *, corporate: bool = False) -> str:
    """The date for a call number. A corporate body's never takes z.

    >>> [imprint_date(typed) for typed in ("[1976?]", "1971, c1972", "MMX", "197-")]
    ['1976', '1972', '2010', '1970z']
    """
    guessed = "" if corporate else "z"
    text = imprint.strip()
    if re.fullmatch(rf"{_YEAR}[a-z]{{1,2}}", text):
        return text
    if not re.search(rf"^\W*{_YEAR}", text):
        text = _ROMAN.sub(lambda found: str(roman_value(re.sub("[. ]", "", found[0].upper())) or found[0]), text)
    if corrected := _CORRECTED.search(text):
        return corrected[1]
    if gregorian := re.search(rf"\d{{4}}[^\[,-]*\[\s*({_YEAR})", text):
        return gregorian[1]  # A year in another calendar is followed by ours, in brackets.
    text = _in_our_calendar(text)
    if between := re.search(rf"between.*?({_YEAR}).*?({_YEAR})", text, re.IGNORECASE):
        return between[1] + (guessed if int(between[2]) - int(between[1]) >= _DECADE_APART else "")
    # A printing date counts only when there is no other.
    unprinted = re.sub(rf"{_YEAR}\W*(?:printing|impression)", "", text, flags=re.IGNORECASE)
    if first := re.search(_YEAR, unprinted) or re.search(_YEAR, text):
        later = re.search(rf"{_YEAR}\]?,\s*\[?c({_YEAR})", unprinted)  # AACR2: the later of the two
        return max(first[0], later[1]) if later else first[0]
    if decade := _DECADE.search(text):
        return decade[1] + re.sub(r"\D", "0", decade[2]) + guessed
    raise CutterError(f'I found no year in "{imprint}". Type it as in the imprint: 2001, c1980, [1976?], MMX or 197-.')


def is_in_another_calendar(year: str, ours: str) -> bool:
    """Whether one year is the other as the Hijri calendars or the Vikram Samvat count it."""
    apart = int(ours) - int(year)
    is_hijri = apart in _AFTER_HIJRI and int(year) < _PRINTING_SPREADS
    return is_hijri or (apart in _AFTER_SAMVAT and int(year) >= _SURELY_SAMVAT)


def _in_our_calendar(imprint: str) -> str:
    """The imprint less its years in other calendars, since the date is the Gregorian one (G 140 sec. 1)."""
    text = _NAMED_CALENDAR.sub("", imprint)
    if text != imprint and not re.search(_YEAR, text):
        raise CutterError(f'"{imprint}" is a year of another calendar. Give the Gregorian year, as in 1420 H [1999].')
    years = re.findall(_YEAR, text)
    for year in years:
        if any(is_in_another_calendar(year, other) for other in years):
            text = text.replace(year, "")
    return text


def meeting_year(heading: str) -> str | None:
    """The year in a conference's heading; of several, the first (G 230 sec. 1 and 4).

    >>> meeting_year("Council of Trent (1545-1563)"), meeting_year("Catholic Church. Pope (1978 : John Paul I)")
    ('1545', None)
    """
    found = _QUALIFIER.search(heading)
    if found is None or _OFFICE.search(found["unit"]):
        return None
    year, last = found["year"], found["last"]
    if not last or _GATHERING.search(found["unit"]) or re.match(r"\d", found["lead"] or ""):
        return year
    # Otherwise a span of years is a body's life or a term of office, unless it is short and has a place after it.
    years = int(year[: max(len(year) - len(last), 0)] + last) - int(year)
    return year if years <= _LONGEST_MEETING and found["end"] == ":" else None


def work_letters(first: str = "b") -> Iterator[str]:
    """b, c and onward, then ba, bb (G 140 sec. 2.d, G 230 sec. 2)."""
    yield from _WORK_LETTERS[_WORK_LETTERS.index(first) :]
    for length in range(2, 6):
        yield from ("".join(letters) for letters in product(_WORK_LETTERS, repeat=length) if letters[0] >= first)
