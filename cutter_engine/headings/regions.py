"""Cutters for regions, countries, states and provinces (G 300, G 302)."""

import re
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache, lru_cache

from cutter_engine.errors import CutterError
from cutter_engine.headings.filing import words
from cutter_engine.resources import data_lines

# Everyday names that the sheets do not list.
_ALSO_KNOWN_AS = {
    "United Kingdom": "Great Britain", "UK": "Great Britain", "USA": "United States", "US": "United States",
    "Czechia": "Czech Republic", "Türkiye": "Turkey",
}  # fmt: skip
_COUNTRIES = {"G 302, U.S. states": "United States", "G 302, Canadian provinces": "Canada"}


@dataclass(frozen=True, slots=True)
class Place:
    """A line of the sheets. `see` is the name to use, when `name` only refers to it."""

    name: str
    cutter: str
    sheet: str
    see: str = ""

    @property
    def country(self) -> str:
        """The country that a state or province is in; empty for a place of G 300."""
        return _COUNTRIES.get(self.sheet, "")

    @property
    def as_listed(self) -> str:
        return f"{self.name}, see {self.see}" if self.see else self.name


@cache
def places() -> tuple[Place, ...]:
    """Every place and see-reference, in filing order."""
    found: dict[str, Place] = {}
    sheet = ""
    for line in data_lines("places.txt"):
        if line.startswith("["):
            sheet = line.strip("[]")
            continue
        cutter, name, *others = line.split(" | ")
        found[name] = Place(name, cutter, sheet)
        found |= {other: Place(other, cutter, sheet, name) for other in others}
    found |= {
        other: Place(other, found[name].cutter, found[name].sheet, name) for other, name in _ALSO_KNOWN_AS.items()
    }
    return tuple(sorted(found.values(), key=lambda place: words(place.name)))


@cache
def listed_cutters() -> frozenset[str]:
    return frozenset(place.cutter for place in places())


@cache
def _by_name() -> dict[str, list[Place]]:
    index: dict[str, list[Place]] = {}
    for place in places():
        for name in dict.fromkeys((words(place.name), words(place.name.partition("(")[0]))):
            index.setdefault(name, []).append(place)
    return index


def places_named(name: str) -> tuple[Place, ...]:
    """The places of that name, with or without a qualifier; an exact match comes first."""
    return tuple(_by_name().get(words(name), ()))


@cache
def _abbreviations() -> dict[str, str]:
    return dict(line.split(" | ") for line in data_lines("place_abbreviations.txt"))


@lru_cache(maxsize=4096)
def listed_place(text: str) -> Place | None:
    """The place of G 300 or G 302 that a heading names. A city with a country's name is not it."""
    text = _abbreviations().get(text, text)
    found = places_named(text)
    if not found and re.search(r"\((?:State|Province|Federation|Republic|East|West)\)$", text):
        found = places_named(text.partition("(")[0])
    return found[0] if found else None


def find_place(name: str) -> Place:
    """The one place of that name, or a refusal that offers the likely ones."""
    found = places_named(name)
    if found and (len(found) == 1 or words(found[0].name) == words(name)):
        return found[0]
    if found:
        raise CutterError(f"Which one: {' or '.join(place.name for place in found)}?")
    near = [_by_name()[match][0].name for match in get_close_matches(words(name), _by_name(), n=2, cutoff=0.75)]
    advice = f"Did you mean {' or '.join(near)}?" if near else "A city takes its country's or state's cutter."
    raise CutterError(
        f'"{name}" is not in G 300 or G 302. {advice} An unlisted place is cuttered from the table (G 300 sec. 4).'
    )


def suggest_places(typed: str) -> list[Place]:
    """Places whose name starts with the typed text, then those with a later word that does."""
    start = words(typed)
    matches = [place for place in places() if f" {start}" in f" {words(place.name)}"]
    return sorted(matches, key=lambda place: not words(place.name).startswith(start))
