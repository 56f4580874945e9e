"""The digits that a translation adds to its original's cutter (G 150)."""

import re
from collections.abc import Container, Mapping
from difflib import get_close_matches

from cutter_engine.errors import CutterError
from cutter_engine.headings.languages import find_language, languages
from cutter_engine.placing.alphabet import text_position
from cutter_engine.placing.digits import choose_digits
from cutter_engine.shelves.shelf import ShelfEntry, starting
from cutter_engine.shelves.works import UNKNOWN_ORIGINAL, work_of

POLYGLOT = "Polyglot"
DIGITS = {
    POLYGLOT: "12", "Arabic": "125", "Chinese": "127", "English": "13", "French": "14", "German": "15",
    "Hebrew": "154", "Italian": "16", "Japanese": "163", "Korean": "164", "Portuguese": "167", "Russian": "17",
    "Spanish": "18", "Vietnamese": "19",
}  # fmt: skip
_LANGUAGES = {digits: language for language, digits in DIGITS.items()}
_ENDS_IN_LANGUAGE = re.compile(rf"(?!A1)([A-Z]\d*[2-9])({'|'.join(_LANGUAGES)})")
_TRANSLATED_KEY = re.compile(r" 3([A-Z]\d+1[2-9]\d?)(?! 3)(?: |$)")


def language_name(typed: str) -> str:
    """The language of a translation. Two or more make it polyglot (sec. 2)."""
    names = [name for name in re.split(r"\s*(?:,|&|\+|\band\b)\s*", typed.strip()) if name]
    if len(names) > 1 or typed.strip().lower() in ("polyglot", "mul"):
        return POLYGLOT
    if known := find_language(typed):
        return known.name
    if near := get_close_matches(typed.strip().title(), [language.name for language in languages()], 1, 0.85):
        raise CutterError(f'I do not know the language "{typed}". Did you mean {near[0]}?')
    if not re.fullmatch(r"[A-Za-z][A-Za-z -]{3,40}", typed.strip()):
        raise CutterError(f'I do not know the language "{typed}". Give its name in English.')
    return typed.strip().title()


def translation_digits(language: str, taken: Container[str] = (), held: Mapping[str, str] | None = None) -> str:
    """An unlisted language falls in its alphabetical place, never on a listed number or one in `taken` (sec. 3).

    `held` has the digits of the work's other translations, by language.
    """
    if language in DIGITS:
        return DIGITS[language]
    before = _listed_before(language)
    after = min((name for name in DIGITS if name != POLYGLOT and name > language), default="~")
    low, high = DIGITS.get(before, "12"), DIGITS.get(after, "2")
    for other, digits in sorted((held or {}).items()):
        if before < other < after and low < digits < high:
            before, low, after, high = (
                (other, digits, after, high) if other < language else (before, low, other, digits)
            )
    start, own, end = (text_position(name.lower()) for name in (before, language, after))
    found = choose_digits(
        low,
        high,
        share=(own - start) / (end - start) if end > start else 0.5,
        later=1,
        shortest=3,
        allowed=lambda digits: digits not in taken,
    )
    assert found is not None  # Every gap has room, with more digits.
    return found


def _listed_before(language: str) -> str:
    return max((name for name in DIGITS if name != POLYGLOT and name < language), default="")


def without_translation(cutter: str, language: str) -> str:
    """The original's cutter, from that of its translation."""
    listed = DIGITS.get(language, "")
    if listed and cutter.endswith(listed) and len(cutter) > len(listed) + 1:
        return cutter.removesuffix(listed)
    # An unlisted language's digits begin as those of the listed one before it.
    opening = DIGITS.get(_listed_before(language), DIGITS[POLYGLOT])[:2]
    unlisted = None if listed else re.fullmatch(rf"([A-Z]\d+){opening}\d{{1,3}}", cutter)
    found = unlisted or re.fullmatch(r"([A-Z]\d+)1[2-9]\d?", cutter)
    return found[1] if found else cutter


def language_shown(cutter: str) -> tuple[str, str] | None:
    """The original's cutter and the language, if a cutter ends in a listed language's digits."""
    found = _ENDS_IN_LANGUAGE.fullmatch(cutter)
    return (found[1], _LANGUAGES[found[2]]) if found else None


def with_originals(shelf: list[ShelfEntry]) -> list[ShelfEntry]:
    """Most exports have no preferred titles. Give one to each entry whose cutter shows it to be a translation."""
    marked = list(shelf)
    for place, entry in enumerate(shelf):
        found = None if entry.uniform_title or entry.claimed_by else _TRANSLATED_KEY.search(entry.key, 7)
        if not found or not (shown := language_shown(found[1])):
            continue
        work, start = work_of(entry), entry.key[: found.start(1)] + shown[0]
        originals = starting(shelf, start, start + " 3")
        own = [held for held in map(work_of, originals) if held.is_by(work.name) and held.title]
        # A cutter that is somebody else's has only been crowded.
        if work.title and not work.translated_into and (own or not originals) and not work.is_corporate:
            original = own[0].title.text.rstrip(". ") if own and own[0].title else UNKNOWN_ORIGINAL
            marked[place] = entry._replace(uniform_title=f"{original}. {shown[1]}")
    return marked
