"""Read a main entry as typed: what kind it is, where its filing starts, and what had to be guessed."""

import re
import unicodedata
from dataclasses import dataclass

from cutter_engine.doubts import Advised, Doubt, DoubtKind, Remedy
from cutter_engine.errors import CutterError
from cutter_engine.headings.filing import SUBHEADING, Kind, filing_key, opening_roman, roman_value, words
from cutter_engine.headings.languages import article_length, find_language
from cutter_engine.headings.letters import fold, opens_in_another_script
from cutter_engine.headings.names import may_be_a_name
from cutter_engine.headings.regions import places_named

# In words. A longer name is a body's, and so is likely a title that opens with "The".
_LONGEST_NAME, _LONGEST_UNCAPITALISED, _SHORTEST_BODY = 4, 3, 4
# In letters: of, and, für.
_LONGEST_SMALL_WORD = 3
_ENGLISH = ("the", "an", "a")
# With no language given, these are articles unless a capital shows a name, as in La Paz.
_BEFORE_SMALL_LETTER = ("el", "la", "las", "le", "les", "los", "il", "gli", "un", "una", "une", "uma", "het", "een")
_BEFORE_ANY = ("l'", "un'", "al-", "ha-", "der", "das", "ein", "eine")
_DOUBTFUL = ("die", "de", "den", "det", "en", "ett", "lo", "o", "os", "um", "az")
_LETTER_A = re.compile(r"\W*A\s+(?:is|to|and|or|for|&|[A-Z](?:\.|\s+[A-Z]\b))(?:\s|$)")
_MEETING = re.compile(r"\(.*(?:\d(?:st|nd|rd|th|d)|\b\d{4}(?:-\d+)?)\s*:")
_MEETING_WORD = re.compile(r"\b(?:Conference|Symposium|Congress|Workshop|Colloquium|Seminar|Meeting)\b")
_BODY_WORD = re.compile(
    r"\b(?:Academy|Agency|Association|Bank|Board|Bureau|Cent(?:er|re|ro)|Church|Club|College|Commission|Committee"
    r"|Company|Corporation|Council|Department|Endowment|Federation|Firm|Foundation|Gallery|Gesellschaft|Hospital|Inc"
    r"|Institut\w*|League|Library|Ltd|Mus[eé]\w+|Office|Organi[sz]ation|School|Soci[eé][td]\w+|Union|Univers[iy]\w+)\b"
)
_PARTICLE = re.compile("al|ben|bin|d[aeiu]?|del|della|den|der|dos|el|i|ibn|l[ae]|te[nr]|v[ao]n|y|zu")


@dataclass(frozen=True, slots=True)
class Heading:
    """A main entry, ready to file. `filed` is the text without its nonfiling characters."""

    text: str
    kind: Kind
    filed: str
    key: str
    guesses: tuple[Doubt, ...] = ()


def read_heading(
    text: str,
    kind: Kind | None = None,
    language: str = "",
    skip: int | None = None,
    numeral: bool | None = None,
) -> Heading:
    """Read a name or title. What is not given is guessed, and a guess that matters is named in `guesses`."""
    text = " ".join(text.split())
    _require_a_heading(text)
    given, kind = kind, kind or guess_kind(text)
    guesses = []
    if skip is None:
        skip, guess = _nonfiling(text, kind, language)
        guesses += [guess] if guess else []
    if given in (None, Kind.PERSON) and kind in (Kind.PERSON, Kind.TITLE) and not guesses:
        guesses += _if_forename_first(text, is_a_name=given is Kind.PERSON)
    filed = drop_nonfiling(text, skip)
    _require_something_to_file(text, filed, skip)
    if numeral and not (opening_roman(filed) or opening_roman(filed.upper()) or words(filed)[0].isdigit()):
        raise CutterError(f'"{text}" does not open with a Roman numeral. Leave out the numeral option.')
    if numeral is None and kind not in (Kind.PERSON, Kind.PLACE):
        guesses += _if_roman(filed)
    return Heading(text, kind, filed, filing_key(filed, kind, numeral=numeral), tuple(guesses))


def _require_a_heading(text: str) -> None:
    if re.search(r"(?:^|\s)[$|‡ǂ]a(?=\s|[A-Z])", text):
        raise CutterError("Type the heading without its MARC tag and subfield codes.")
    if re.fullmatch(r"(?:ISBN:? ?)?(?:97[89]-?)?\d(?:-?\d){8}-?[\dXx]", text):
        raise CutterError(f'"{text}" looks like an ISBN. I cannot look books up: give the author or title.')


def _require_something_to_file(text: str, filed: str, skip: int) -> None:
    if not re.search(r"\w", words(filed)):
        after = f" after skipping {skip} characters" if skip else ""
        raise CutterError(f'"{text}" has no letters or digits to file by{after}.')
    if opens_in_another_script(filed):
        raise CutterError(f'"{text}" is not in the Latin alphabet. Type its romanized form (ALA-LC).')


def _if_forename_first(text: str, *, is_a_name: bool) -> list[Doubt]:
    forms = inverted_forms(text, is_a_name=is_a_name)
    if not forms:
        return []
    choices = " or ".join(f'"{form}"' for form in forms)
    remedies = [Remedy(form, {"entry": form}) for form in forms]
    remedies += [] if is_a_name else [Remedy("It's a title", {"kind": Kind.TITLE})]
    sentence = f"Filed as typed. If this is a person, type the surname, then a comma: {choices}."
    return [Doubt(DoubtKind.HEADING, sentence, *remedies)]


def _if_roman(filed: str) -> list[Doubt]:
    roman = opening_roman(filed)
    if not roman:
        return []
    letters, clear = roman
    if clear:
        sentence = Advised(
            f"Read {letters} as the number {roman_value(letters)}.", "If it is a word, add numeral:false."
        )
        return [Doubt(DoubtKind.HEADING, sentence, Remedy("It's a word", {"numeral": False}))]
    if len(letters) > 1 or letters in "IVX":
        sentence = Advised(
            f"Read {letters} as a word.", f"If it is the number {roman_value(letters)}, add numeral:true."
        )
        return [Doubt(DoubtKind.HEADING, sentence, Remedy("It's a number", {"numeral": True}))]
    return []


def guess_kind(text: str, *, is_name: bool = False) -> Kind:
    """The likeliest kind of a heading. `is_name` rules out a title."""
    if is_name and (text.islower() or text.isupper()):
        text = text.title()
    if not is_name and _opens_as_a_title(text):
        return Kind.TITLE
    lead = SUBHEADING.split(text, maxsplit=1)[0].rstrip(".")
    if _is_a_jurisdiction(text, lead, is_name=is_name):
        return Kind.PLACE
    if _MEETING.search(text) or (_MEETING_WORD.search(lead) and _capitalised(text)):
        return Kind.CONFERENCE
    if _is_inverted(text, is_name=is_name):
        return Kind.PERSON
    if _BODY_WORD.search(text) and (is_name or _capitalised(text)):
        return Kind.BODY
    if is_name:
        return Kind.BODY if _is_too_long_for_a_person(text, lead) else Kind.PERSON
    plain_word = re.fullmatch(r"\W*[^\W\d]+(?:-[^\W\d]+)?\W*", fold(text)) and not opening_roman(text)
    return Kind.PERSON if plain_word else Kind.TITLE


def _opens_as_a_title(text: str) -> bool:
    may_be_a_body = text.startswith("The ") and len(text.split(" ")) >= _SHORTEST_BODY
    if may_be_a_body and _capitalised(text) and _BODY_WORD.search(text):
        return False
    return bool(article_length(text, _ENGLISH)) and not _LETTER_A.match(text)


def _is_a_jurisdiction(text: str, lead: str, *, is_name: bool) -> bool:
    is_subdivided = lead != text.rstrip(".")
    is_qualified = re.fullmatch(r"[^,(]+\([^)]*\b[A-Z]\w*\.[^)]*\)", lead) and not _BODY_WORD.search(lead)
    if is_subdivided and (is_qualified or places_named(lead.partition(" (")[0])):
        return True
    return (" " in lead or is_name) and bool(places_named(lead))


def _is_inverted(text: str, *, is_name: bool) -> bool:
    surname, comma, rest = text.partition(",")
    if not comma or re.search(r"\d", surname) or len(surname.split()) > _LONGEST_NAME:
        return False
    if _BODY_WORD.search(surname + rest.partition(",")[0]):
        return False
    looks_like_one = _capitalised(surname) and not rest.strip()[:1].islower()
    # Someone who types all in small letters gives no hint by their capitals.
    return is_name or looks_like_one or (text.islower() and len(text.split()) <= _LONGEST_UNCAPITALISED)


def _is_too_long_for_a_person(text: str, lead: str) -> bool:
    is_subdivided = lead != text.rstrip(".")
    return "," not in text and (len(lead.split()) > _LONGEST_NAME or (is_subdivided and " " in lead))


def surname_first(text: str) -> str | None:
    """What the heading would be, if the text is a name typed forename first."""
    names = text.rstrip(".").split()
    if not 1 < len(names) <= _LONGEST_NAME or re.search(r"[,:;()\d&?!]", text) or article_length(text, _ENGLISH):
        return None
    if not all(name[0].isupper() or _PARTICLE.fullmatch(name) for name in names) or not names[-1][0].isupper():
        return None
    if _PARTICLE.fullmatch(names[0].lower()) or names[-1].isupper() or opening_roman(text) or _BODY_WORD.search(text):
        return None
    return f"{names[-1]}, {' '.join(names[:-1])}"


def inverted_forms(text: str, *, is_a_name: bool = False) -> list[str]:
    """How a name that lacks its comma might be meant, in any case of letters, unless it is more like a title."""
    name = re.sub(r",? (?:jr|sr)\.?$", "", text, flags=re.IGNORECASE)
    if is_a_name and not name.isupper() and (forms := _with_a_comma(name)):
        return forms
    capitalised = " ".join(word.title() if word.islower() or name.isupper() else word for word in name.split())
    forms = _with_a_comma(capitalised)
    return forms if forms and may_be_a_name(name) else []


def _with_a_comma(name: str) -> list[str]:
    first, _, rest = name.partition(" ")
    if re.fullmatch(r"[^\W\d]{2,} (?:[A-Z]\.? ?){1,3}", name) and not opening_roman(rest + " "):
        return [f"{first}, {rest}"]
    inverted = surname_first(name)
    if inverted and " " not in rest and not first.endswith("."):
        return [inverted, f"{first}, {rest}"]
    *forenames, prefix, surname = ("", "", *name.split())
    if inverted and any(forenames) and _PARTICLE.fullmatch(prefix.lower()) and prefix[0].isupper():
        return [f"{prefix} {surname}, {' '.join(forenames).strip()}", inverted]
    return [inverted] if inverted else []


def drop_nonfiling(text: str, count: int) -> str:
    """MARC counts a diacritic as a character, and people do not: take the count that ends between words."""
    for form in (text, unicodedata.normalize("NFD", text), unicodedata.normalize("NFC", text)):
        if not (count and form[count - 1 : count].isalpha() and form[count : count + 1].isalpha()):
            if form is text and not text[:count].isascii() and form[count - 1 : count].isalpha():
                continue
            return form[count:]
    return text[count:]


def likely_nonfiling(title: str, language: str = "") -> int:
    """The count of nonfiling characters in a title whose record gives none."""
    return _nonfiling(title, Kind.TITLE, language if find_language(language) else "")[0]


def _capitalised(text: str) -> bool:
    return all(
        not word[0].islower() or _PARTICLE.fullmatch(word.partition("-")[0]) or len(word) <= _LONGEST_SMALL_WORD
        for word in text.split()
    )


def _nonfiling(text: str, kind: Kind, language: str) -> tuple[int, Doubt | None]:
    """The characters to skip, and the guess that this took, if any."""
    known = find_language(language) if language else None
    if known is None and re.fullmatch("[a-z]{3}", language):
        length = article_length(text, _ENGLISH)  # A MARC code that has no articles on the list.
        return 0, _kept(text, length, f'I know no articles in "{language}"') if length else None
    if language and known is None:
        raise CutterError(f'I do not know the language "{language}". Give its name or MARC code, or use skip instead.')
    if kind in (Kind.BODY, Kind.CONFERENCE) and (length := article_length(text, ("the",))):
        return length, _skipped(text, length)  # Any other article in a body's name may be a place's.
    if kind is not Kind.TITLE:  # G 100 sec. 10
        length = article_length(text, ("the", "al-"))
        return 0, _kept(text, length, "an article in a name files (G 100 sec. 10)") if length else None
    if _LETTER_A.match(text) and (known is None or known.name == "English"):
        return 0, _kept(text, article_length(text, _ENGLISH), "it seems to be the letter")
    if known:
        length = article_length(text, known.articles)
        return length, _skipped(text, length) if length else None
    if length := article_length(text, _ENGLISH + _BEFORE_ANY):
        return length, _skipped(text, length)
    if length := article_length(text, _BEFORE_SMALL_LETTER + _DOUBTFUL):
        word, capital = words(text[:length]), text[length].isupper()
        # German capitalises its nouns, so "Die Welt" has an article where "Die hard" has none.
        german = word == "die" and any(later[0].isupper() for later in text[length:].split()[:3])
        if german or (word in _BEFORE_SMALL_LETTER and not capital):
            return length, _skipped(text, length, DoubtKind.ARTICLE)
        return 0, _kept(text, length, "it may not be an article")
    return 0, None


def _skipped(text: str, length: int, kind: DoubtKind = DoubtKind.SKIPPED_ARTICLE) -> Doubt:
    article = text[:length].strip()
    sentence = Advised(f'Skipped "{article}" as an article (G 100 sec. 9).', "If it files, add skip:0.")
    return Doubt(kind, sentence, Remedy(f'File under "{article}"', {"skip": 0}))


def _kept(text: str, length: int, reason: str) -> Doubt:
    article = text[:length].strip()
    sentence = Advised(f'Filed under "{article}": {reason}.', f"To pass over it, add skip:{length}.")
    return Doubt(DoubtKind.ARTICLE, sentence, Remedy(f'Skip "{article}"', {"skip": length}))
