"""A subject heading: what a book is about."""

import re
from dataclasses import dataclass
from typing import Self

from cutter_engine.headings.filing import Kind, words
from cutter_engine.headings.regions import listed_place
from cutter_engine.shelves.works import name_of

# Gas and bus are no plurals.
_SHORTEST_PLURAL = 4
SUBDIVISION = " -- "

_IMAGINED = ("fiction", "poetry", "drama", "juvenile fiction", "juvenile poetry", "humor", "literary collections")
_GENRE = re.compile(r"\b(?:fiction|stories|poetry|drama|tales), [A-Z]\w+$")
QUALIFIER = re.compile(r"\s*\(([^()]*)\)")
_ARTICLE = re.compile(r"^the\s+(?=\w)", re.IGNORECASE)
_COMICS = "comic books strips etc"
_BREAK = re.compile(r"\s*(?:--|—|;)\s*")
_FAMILY = re.compile(r"\bfamily\b(?: \(.*\))?$", re.IGNORECASE)
_LIFE_DATES = re.compile(r"^[^\d(]+(?:\([^)]*\))?, (?:\D*\d{1,4}\??(?: [AB]\.[CD]\.)?-|-\d|active |[bd]\. \d)")
# An event has dates too: "World War, 1939-1945".
_EVENT = re.compile(
    r"^[^,]+ (?:Wars?|Revolution|Rebellion|Revolt|Uprising|Insurrection|Conflict|Crisis|Incident|Campaign|Expedition"
    r"|Massacre|Riots?|Strike|Attacks?|Trials?|Epidemic|Pandemic|Earthquake|Fire|Floods?), |, (?:Battle|Siege) of, ",
    re.IGNORECASE,
)
_INVERTED_NAME = re.compile(r"^[^\d,(]+, [^\W\da-z]")
# A name's dates, then the title of one of its works.
_WORK_AFTER_DATES = re.compile(r"^(.*?\d(?:\?| [AB]\.[CD]|-)?)(?:\. |(?<=-) )(?=[^\W\da-z])(?![AB]\.[CD])(.+)$")
# With no dates, the name must end in a word too long to be an initial or "Mrs."
_WORK_AFTER_NAME = re.compile(r"^([^\d,(]+, [^\d(]*?(?:[^\W\dA-Z]{3}(?=\. )|.(?= / )))(?:\. | / )(?=[^\Wa-z])(.+)$")


@dataclass(frozen=True, slots=True)
class Subject:
    """A heading and its subdivisions. `kind` is None for a topic, and where nothing tells."""

    parts: tuple[str, ...]
    kind: Kind | None = None
    # The title in a name and title heading.
    work: str = ""
    # The parts that a record marks as places.
    places: tuple[str, ...] = ()
    # Whether a MARC tag gave the kind, so that None surely means a topic.
    tagged: bool = False

    @classmethod
    def parse(cls, text: str, kind: Kind | None = None, *, tagged: bool = False) -> Self | None:
        """Read a heading as a catalog shows it: "Jazz -- France -- Paris". None if the text is empty."""
        parts = [closed(part) for part in _BREAK.split(text[:500]) if words(part)]
        if not parts:
            return None
        has_life_dates = _LIFE_DATES.match(parts[0]) and not _EVENT.match(parts[0])
        if kind is None and not tagged and (has_life_dates or _FAMILY.search(parts[0])):
            kind = Kind.PERSON
        if not (kind or tagged or _lies_in(parts[0]) or listed_place(parts[0])):
            parts[0] = _ARTICLE.sub("", parts[0])  # G 100 sec. 9. In a place's name an article files.
        work = ""
        if kind is Kind.PERSON and (titled := _WORK_AFTER_DATES.match(parts[0])):
            parts[0], work = titled.groups()
        elif (kind is Kind.PERSON or not (kind or tagged)) and (titled := _WORK_AFTER_NAME.match(parts[0])):
            kind, (parts[0], work) = Kind.PERSON, titled.groups()
        return cls(tuple(parts), kind, work, (parts[0],) if kind is Kind.PLACE else (), tagged)

    @property
    def heading(self) -> str:
        return self.parts[0]

    @property
    def may_be_a_person(self) -> bool:
        """An inverted topic ("Art, Modern") looks like a name, so without a tag or dates this is only a chance."""
        return self.kind is Kind.PERSON or (not (self.kind or self.tagged) and bool(_INVERTED_NAME.match(self.heading)))

    @property
    def is_imagined(self) -> bool:
        """Whether this is the subject of a story, poem or play, and not of a study."""
        is_a_genre = len(self.parts) == 1 and self.kind is None and _GENRE.search(self.heading) is not None
        return is_a_genre or (self.has_subdivision(*_IMAGINED) and not self.has_subdivision("history and criticism"))

    @property
    def is_in_comics(self) -> bool:
        return self.has_subdivision(_COMICS) and not self.has_subdivision("history and criticism")

    def has_subdivision(self, *names: str) -> bool:
        return any(words(part) in names for part in self.parts[1:])

    def __str__(self) -> str:
        heading = f"{self.heading}. {self.work}" if self.work else self.heading
        return SUBDIVISION.join((heading, *self.parts[1:]))


def closed(text: str) -> str:
    """A part of a heading less its closing punctuation. An initial keeps its period."""
    text = text.strip(" ,;:/")
    return text[:-1] if re.search(r"(?:\w\w|[)\]-])\.$", text) else text


def heading_key(text: str) -> str:
    """What two wordings of a place or topic have in common. The qualifier and a plural's s do not count."""
    plain = QUALIFIER.sub("", text) or text
    # C, C++ and C# file alike, and are three topics.
    plain = plain.replace("+", " plus ").replace("#", " sharp ")
    return " ".join(word.removesuffix("s") if len(word) >= _SHORTEST_PLURAL else word for word in words(plain).split())


def are_other_places(one: str, other: str) -> bool:
    """Springfield (Ill.) is not Springfield (Mass.), nor Adam (N.Y.) Adams (N.Y.). Springfield alone may be either."""
    own, theirs = _lies_in(one), _lies_in(other)
    if not (own and theirs):
        return False
    return own.isdisjoint(theirs) or words(QUALIFIER.sub("", one)) != words(QUALIFIER.sub("", other))


def _lies_in(text: str) -> set[str]:
    """The countries and states in a heading's qualifier."""
    names = (name.strip() for qualifier in QUALIFIER.findall(text) for name in re.split(",| : | and ", qualifier))
    return {place.see or place.name for place in map(listed_place, names) if place}


def as_qualified(place: str) -> str:
    """ "Buffalo, New York" as a heading has it: "Buffalo (New York)". Any other text stays as it is."""
    town, comma, around = place.rpartition(", ")
    return f"{town} ({around})" if comma and "(" not in place and listed_place(around) else place


def same_heading(one: str, other: str) -> bool:
    """Whether two parts of subject headings name one person, place or topic."""
    own, theirs = _listed_as(one), _listed_as(other)
    if listed_place(own) and listed_place(theirs):
        return own == theirs
    if _lies_in(own) or _lies_in(theirs):
        own, theirs = as_qualified(own), as_qualified(theirs)
    if "," in QUALIFIER.sub("", own + theirs):
        name, other_name = name_of(own, Kind.PERSON), name_of(theirs, Kind.PERSON)
        is_forename_first = sorted(name.identity.split()) == sorted(other_name.identity.split())
        return name.is_short_for(other_name) or (is_forename_first and ("," in own) != ("," in theirs))
    return heading_key(own) == heading_key(theirs) and not are_other_places(own, theirs)


def _listed_as(text: str) -> str:
    """Ceylon is Sri Lanka (G 300)."""
    place = listed_place(text)
    return (place.see or place.name) if place else text
