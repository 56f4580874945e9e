"""The digits that a translation adds to its original's cutter (G 150)."""

import re
from collections.abc import Container

from cutter_engine.digits import choose_digits
from cutter_engine.errors import CutterError
from cutter_engine.languages import find_language
from cutter_engine.position import text_position

POLYGLOT = "Polyglot"
DIGITS = {
    POLYGLOT: "12", "Arabic": "125", "Chinese": "127", "English": "13", "French": "14", "German": "15",
    "Hebrew": "154", "Italian": "16", "Japanese": "163", "Korean": "164", "Portuguese": "167", "Russian": "17",
    "Spanish": "18", "Vietnamese": "19",
}  # fmt: skip


def language_name(typed: str) -> str:
    """The language of a translation. Two or more make it polyglot (sec. 2)."""
    names = [name for name in re.split(r"\s*(?:,|&|\+|\band\b)\s*", typed.strip()) if name]
    if len(names) > 1 or typed.strip().lower() in ("polyglot", "mul"):
        return POLYGLOT
    if known := find_language(typed):
        return known.name
    if not re.fullmatch(r"[A-Za-z][A-Za-z -]{3,40}", typed.strip()):
        raise CutterError(f'I do not know the language "{typed}". Give its name in English.')
    return typed.strip().title()


def translation_digits(language: str, taken: Container[str] = ()) -> str:
    """An unlisted language falls in its alphabetical place, never on a listed number or one in `taken` (sec. 3)."""
    if language in DIGITS:
        return DIGITS[language]
    listed = [name for name in DIGITS if name != POLYGLOT]
    before = max((name for name in listed if name < language), default="")
    after = min((name for name in listed if name > language), default="~")
    start, own, end = (text_position(name.lower()) for name in (before, language, after))
    digits = choose_digits(
        DIGITS.get(before, "12"),
        DIGITS.get(after, "2"),
        share=(own - start) / (end - start),
        later=1,
        shortest=3,
        allowed=lambda digits: digits not in taken,
    )
    assert digits is not None  # Every gap in the table has room.
    return digits


def without_translation(cutter: str, language: str) -> str:
    """The original's cutter, from that of its translation."""
    listed = DIGITS.get(language, "")
    if listed and cutter.endswith(listed) and len(cutter) > len(listed) + 1:
        return cutter.removesuffix(listed)
    found = re.fullmatch(r"([A-Z]\d+)1[2-9]\d?", cutter)
    return found[1] if found else cutter
