"""Who made a work and what it is called: enough to file it, and to know it again on the shelf."""

import re
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from functools import lru_cache

from cutter_engine.headings.edition_statements import without_edition
from cutter_engine.headings.filing import (
    END_OF_ELEMENT,
    END_OF_HEADING,
    SUBHEADING,
    Kind,
    filing_key,
    first_element,
    words,
)
from cutter_engine.headings.heading import Heading, drop_nonfiling, guess_kind, likely_nonfiling, surname_first
from cutter_engine.headings.languages import find_language
from cutter_engine.headings.slips import is_slip
from cutter_engine.shelves.shelf import ShelfEntry
from cutter_engine.sizes import LANGUAGE_CODE

# Collected, then selected works come before an author's separate works (G 65). One with no title comes last.
COLLECTED, SELECTED, UNTITLED = "!1", "!2", "~"
CORPORATE = (Kind.PLACE, Kind.BODY, Kind.CONFERENCE)

# Long titles are often cut short, so only this much of them is compared.
_ENOUGH = 150
_KINDS = {kind.value: kind for kind in Kind}
_QUALIFIER = re.compile(r"\([^()]*\)")
_ROLE = re.compile(r",\s*(?:joint )?(?:author|editor|compiler|illustrator|translator|artist|ed|comp|tr)\b.*")
_LIFE_DATES = re.compile(r",?\s*(?:\b(?:b|d|fl|ca)\.|\bactive|\bapproximately|-)?\s*(\d{3,4})\b.*")
_GENRE = re.compile(r"(?:poems|plays|novels|essays|short stories|prose(?: works)?)(?: selections)?(?: 04\d{4})?")
_END_OF_TITLE_PROPER = re.compile(r"\s*[:;=](?:[\s|]|$)| /")
_SIGNS = re.compile(r"(?<=[^\W\d])[+#♯]+(?![^\W\d])")
# Forenames and particles are short: Max, van.
_SHORTEST_FORENAME = 3
# What an entry has for a preferred title when only its cutter shows it to be a translation.
UNKNOWN_ORIGINAL = "…"
# In a preferred title, these follow an abridged work, and a language that we do not know by name.
ABRIDGED, _A_LANGUAGE = ". Selections", " (translation)"
# Steven and Stephen are this much alike.
_ALIKE_FORENAMES = 0.75
# Paula is no fuller form of Paul, as Joanna may be of Jo.
_FULLER_BY = 3


@dataclass(frozen=True, slots=True)
class Name:
    """A name that files by `key`. Names with one `identity` share a cutter or a run of cutters."""

    kind: Kind
    text: str
    key: str
    identity: str
    born: str = ""

    def is_same(self, other: "Name") -> bool:
        """A heading typed without its dates is taken for the same person."""
        # Without a comma, the kind may have been a guess.
        alike = (self.kind is Kind.PERSON) == (other.kind is Kind.PERSON) or "," not in self.text + other.text
        return self.identity == other.identity and alike and (self.born == other.born or not (self.born and other.born))

    def may_be(self, other: "Name") -> bool:
        """The same surname, with forenames that could be a shorter and a fuller form of one."""
        return other.kind is Kind.PERSON and self.surname == other.surname and self._agrees_with(other)

    def is_short_for(self, other: "Name") -> bool:
        """`may_be`, with only whole forenames or initials. Ann is as likely to be somebody else as to be Anna."""
        pairs = zip(self.forenames, other.forenames, strict=False)
        return self.may_be(other) and all(one == two or 1 in (len(one), len(two)) for one, two in pairs)

    def is_fuller_or_shorter(self, other: "Name") -> bool:
        """`may_be`, unless a forename differs by so little that it is as likely another's."""
        pairs = zip(self.forenames, other.forenames, strict=False)
        is_close = any(min(len(one), len(two)) > 1 and 0 < abs(len(one) - len(two)) < _FULLER_BY for one, two in pairs)
        return self.may_be(other) and not is_close

    def is_a_slip_from(self, other: "Name") -> bool:
        if self.kind is not Kind.PERSON or other.kind is not Kind.PERSON:
            return is_slip(self.identity, other.identity)
        if self.surname != other.surname:
            return is_slip(self.surname, other.surname) and self._agrees_with(other)
        count = min(len(self.forenames), len(other.forenames))
        own, theirs = (" ".join(name.forenames[:count]) for name in (self, other))
        sounds_alike = (
            own != theirs and count == 1 and own[:1] == theirs[:1] and _ratio(own, theirs) >= _ALIKE_FORENAMES
        )
        return (sounds_alike or is_slip(own, theirs, _SHORTEST_FORENAME)) and not self._is_dated_apart(other)

    @property
    def surname(self) -> str:
        return first_element(self.key)

    @property
    def forenames(self) -> list[str]:
        return self.identity.removeprefix(self.surname).split()

    def _agrees_with(self, other: "Name") -> bool:
        pairs = zip(self.forenames, other.forenames, strict=False)
        return all(one.startswith(two) or two.startswith(one) for one, two in pairs) and not self._is_dated_apart(other)

    def _is_dated_apart(self, other: "Name") -> bool:
        return bool(self.born and other.born and self.born != other.born)


@dataclass(frozen=True, slots=True)
class Title:
    """A title that files by `key`. `proper` is its words without the subtitle."""

    key: str
    proper: str
    text: str = field(default="", compare=False)

    @property
    def is_collective(self) -> bool:
        return self.key in (COLLECTED, SELECTED)

    @property
    def has_subtitle(self) -> bool:
        return self.key.startswith(self.proper + " ")

    @property
    def words(self) -> str:
        return self.key.partition(END_OF_ELEMENT)[0]


@dataclass(frozen=True, slots=True)
class Work:
    """A work under a name, or under its title if `name` is None.

    `title` is the preferred title. `titles` adds the one on the piece, which differs in a translation.
    """

    name: Name | None
    title: Title | None
    titles: tuple[Title, ...] = ()
    translated_into: str = ""

    @property
    def title_key(self) -> str:
        return self.title.key if self.title else UNTITLED

    @property
    def key(self) -> str:
        return self.name.key + END_OF_HEADING + self.title_key if self.name else self.title_key

    @property
    def is_corporate(self) -> bool:
        return self.name is not None and self.name.kind in CORPORATE

    @property
    def is_abridged(self) -> bool:
        return self.title is not None and self.title.text.endswith(ABRIDGED)

    def is_by(self, name: Name | None) -> bool:
        return self.name.is_same(name) if self.name and name else self.name is name

    def has_title(self, title: Title | None) -> bool:
        """Words after a colon count (G 100 sec. 5), but under a name a title may be typed without them."""
        return title is not None and any(self._is_title(own, title) for own in self.titles)

    def _is_title(self, own: Title, title: Title) -> bool:
        if own.key[:_ENOUGH] == title.key[:_ENOUGH]:
            return signs_in(own.text) == signs_in(title.text)
        if self.name and own.proper == title.proper and not (own.has_subtitle and title.has_subtitle):
            return signs_in(_title_proper(own.text)) == signs_in(_title_proper(title.text))
        return False

    def is_same(self, other: "Work") -> bool:
        return self.is_by(other.name) and any(map(self.has_title, other.titles))


def _ratio(one: str, other: str) -> float:
    return SequenceMatcher(None, one[:40], other[:40]).ratio()


def signs_in(text: str) -> list[str]:
    """C, C++ and C# file alike (G 100 sec. 16), and are three titles."""
    return [signs.replace("♯", "#") for signs in _SIGNS.findall(text)]


def _title_proper(title: str) -> str:
    return _END_OF_TITLE_PROPER.split(title, maxsplit=1)[0]


def name_of(text: str, kind: Kind, key: str = "") -> Name:
    """Read a personal or corporate heading."""
    text = _ROLE.sub("", text)
    if kind in (Kind.BODY, Kind.CONFERENCE) and not key:
        text = text.removeprefix("The ")
    key = key or filing_key(text, kind)
    if kind is Kind.PERSON:
        plain = _QUALIFIER.sub("", text)
        dates = _LIFE_DATES.search(plain)
        identity = words(plain[: dates.start()] if dates else plain)
        return Name(kind, text, key, identity or key, dates[1] if dates else "")
    # A body's subordinate units do not count, but a government's first one does (G 220 sec. 3, 4),
    # nor do a meeting's number, date and place (G 230 sec. 1).
    plain = re.sub(r"\((?:[^()]*:[^()]*|\d{4})\)", "", text)
    plain = re.sub(r"\bDept\b\.?", "Department", plain)  # G 220 sec. 5.b
    masked = _QUALIFIER.sub(lambda qualifier: "_" * len(qualifier[0]), plain)
    ends = [found.start() for found in SUBHEADING.finditer(masked)]
    counted = 1 if kind is Kind.PLACE else 0
    return Name(kind, text, key, words(plain[: ends[counted]] if len(ends) > counted else plain) or key)


def title_of(filed: str, key: str = "") -> Title | None:
    """Read a title whose nonfiling characters are already dropped."""
    key = key or filing_key(filed, Kind.TITLE)
    proper = words(_title_proper(filed))
    return Title(key, proper or key, filed) if key[0] > " " else None


def collective_title(title: str) -> Title | None:
    """A conventional collective title (G 65, F 633), such as "Works" or "Poems. Selections"."""
    plain = re.sub(r" 04\d{4}$", "", words(title))
    if plain == "works":
        return Title(COLLECTED, COLLECTED)
    if re.fullmatch(r"(?:(?:works|poems|plays|novels|essays|short stories|prose works) )?selections", plain):
        return Title(SELECTED, SELECTED)
    return None


def preferred_title(original: str, *, named: bool) -> Title | None:
    """A uniform title less its language. Under a name, a genre alone is a collection (F 633 sec. 1)."""
    if named and _GENRE.fullmatch(words(original)):
        return Title(SELECTED, SELECTED)
    return (collective_title(original) if named else None) or title_of(original)


def new_work(heading: Heading, title: Title | None) -> Work:
    """The work in hand."""
    if heading.kind is Kind.TITLE:
        title = title_of(heading.filed, heading.key)
        return Work(None, title, (title,) if title else ())
    plain = _ROLE.search(heading.filed) is None
    return Work(name_of(heading.filed, heading.kind, heading.key if plain else ""), title, (title,) if title else ())


def work_of(entry: ShelfEntry, letter: str = "") -> Work:
    """The work of a shelf entry. Where its heading can be read two ways, the one that starts with `letter`."""
    return _work(entry.author, entry.title, entry.kind, entry.nonfiling, entry.language, entry.uniform_title, letter)


@lru_cache(maxsize=8192)
def _work(
    author: str, title: str, kind_name: str, nonfiling: int | None, language: str, uniform_title: str, letter: str
) -> Work:
    kind, title = _KINDS.get(kind_name), without_edition(title)[0]
    if not author and kind is None and (guess := guess_kind(title)) is not Kind.TITLE and re.search(r"[,.(]", title):
        # Some lists have one column for names and titles alike.
        author, title, kind = title, "", guess
    name = None
    if author:
        kind = guess_kind(author, is_name=True) if kind in (None, Kind.TITLE) else kind
        assert kind is not None
        name = name_of(drop_nonfiling(author, 0 if title else nonfiling or 0), kind)
        if letter and kind is Kind.PERSON and name.key[0] != letter.lower() and (inverted := surname_first(author)):
            name = name_of(inverted, kind)
    if nonfiling is None:
        nonfiling = likely_nonfiling(title, language)
        if letter and not name:
            counts = (nonfiling, 0, title.find(" ", 0, 5) + 1)
            nonfiling = next((count for count in counts if words(title[count:])[:1] == letter.lower()), nonfiling)
    own = title_of(drop_nonfiling(title, nonfiling))
    original, translated_into = without_language(uniform_title)
    if own and not uniform_title and (named := without_language(own.text))[1]:
        original, translated_into = named  # A list with one title column may hold the preferred title.
    preferred = preferred_title(original, named=name is not None) if original else None
    return Work(name, preferred or own, tuple(found for found in (preferred, own) if found), translated_into)


def without_language(uniform_title: str) -> tuple[str, str]:
    """Split "Histories. English" into the original's title and the language of the translation."""
    pieces = uniform_title.rstrip(". ").split(". ")
    for place, piece in enumerate(pieces[1:], 1):
        language = piece.partition(" &")[0]
        if _is_a_language(language) or language.endswith(_A_LANGUAGE):
            return ". ".join(pieces[:place] + pieces[place + 1 :]), language.removesuffix(_A_LANGUAGE)
    return uniform_title, ""


def with_language(original: str, language: str) -> str:
    """The preferred title of a translation, such that `without_language` takes it apart again."""
    return f"{original}. {language}" + ("" if _is_a_language(language) else _A_LANGUAGE)


def _is_a_language(name: str) -> bool:
    return name == "Polyglot" or (len(name) > LANGUAGE_CODE and find_language(name) is not None)
