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
    if corrected := re.search(rf"(?:i\.\s*e\.|cover)\D*({_YEAR})", text, re.IGNORECASE):
        return corrected[1]
    if gregorian := re.search(rf"\d{{4}}[^\[,-]*\[\s*({_YEAR})", text):
        return gregorian[1]  # A year in another calendar is followed by ours, in brackets.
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


def meeting_year(heading: str) -> str | None:
    """The year in a conference's heading; of several, the first (G 230 sec. 1 and 4)."""
    found = re.search(rf"[(:]\s*({_YEAR})(?:-\d+)?\s*[:)]", heading)
    return found[1] if found else None


def work_letters(first: str = "b") -> Iterator[str]:
    """b, c and onward, then ba, bb (G 140 sec. 2.d, G 230 sec. 2)."""
    yield from _WORK_LETTERS[_WORK_LETTERS.index(first) :]
    for length in range(2, 6):
        yield from ("".join(letters) for letters in product(_WORK_LETTERS, repeat=length) if letters[0] >= first)
