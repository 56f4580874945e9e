"""The tables that arrange books under one person, from `data/tables.toml`."""

import re
import tomllib
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from cutter_engine.errors import CutterError
from cutter_engine.headings.filing import Kind
from cutter_engine.placing.alphabet import initial_of
from cutter_engine.placing.slot_order import Arrangement, Basis
from cutter_engine.placing.spans import Span
from cutter_engine.resources import data_lines
from cutter_engine.shelves.book import Form, Table
from cutter_engine.shelves.call_number import CallNumber
from cutter_engine.shelves.shelf import Slot
from cutter_engine.shelves.works import work_of

_FIELDS = frozenset(
    {"name", "stands_under", "by_date", "about", "works", "own", "catalogs", "translated", "other_languages", "second"}
)
_CUTTER, _DIGITS = re.compile(r"(?:[A-Z]\d+)?"), re.compile(r"\d*")


class StandsUnder(StrEnum):
    """What the person has: a cutter in a class of many persons, or a class number to themselves."""

    CUTTER = "cutter"
    CLASS = "class"


@dataclass(frozen=True, slots=True)
class Subarrangement:
    """One table. The data file explains its fields."""

    name: str
    by_date: dict[Form, str]
    about: Span
    works: Span | None = None
    own: Form | None = None
    catalogs: Form | None = None
    translated: dict[str, str] = field(default_factory=dict)
    other_languages: Span | None = None
    key: str = ""
    stands_under: StandsUnder = StandsUnder.CUTTER
    # As the data file has it, since its lines depend on the person's cutter.
    second: dict[str, Any] = field(default_factory=dict)

    @property
    def by_title(self) -> Arrangement:
        return Arrangement(Basis.TITLE, self.works)

    @property
    def by_main_entry(self) -> Arrangement:
        return Arrangement(span=self.about)

    @property
    def holds_works(self) -> bool:
        """Whether the person's own books go by title, as an author's do."""
        return self.own is None and self.works is not None

    def on_second_cutter(self, cutter: str) -> "Subarrangement | None":
        """The form of this table that adds digits to a person's cutter, if it has one."""
        return _table(self.key, self.second, cutter) if self.second else None


def _table(key: str, stored: dict[str, Any], cutter: str = "") -> Subarrangement:
    spans = {name: Span.parse(stored[name]) for name in ("works", "other_languages") if name in stored}
    forms = {name: Form(stored[name]) for name in ("own", "catalogs") if name in stored}
    return Subarrangement(
        name=stored["name"],
        by_date={Form(form): cutter + own for form, own in stored["by_date"].items()},
        about=Span.added_to(cutter + stored["about"]) if cutter else Span.parse(stored["about"]),
        works=spans.get("works"),
        own=forms.get("own"),
        catalogs=forms.get("catalogs"),
        translated=stored.get("translated", {}),
        other_languages=spans.get("other_languages"),
        key=key,
        stands_under=StandsUnder.CUTTER if cutter else StandsUnder(stored["stands_under"]),
        second=stored.get("second", {}),
    )


def read_tables(text: str) -> dict[str, Subarrangement]:
    """Raises `ValueError`, naming the table, if one could not be followed."""
    tables = {}
    for key, stored in tomllib.loads(text).items():
        try:
            tables[key] = _table(key, stored)
            _validate(tables[key], stored)
        except KeyError as missing:
            raise ValueError(f"The table {key} lacks {missing}.") from missing
        except (ValueError, CutterError) as fault:
            raise ValueError(f"The table {key} cannot be followed: {fault}") from fault
    return tables


def _validate(table: Subarrangement, stored: dict[str, Any]) -> None:
    if unknown := sorted((set(stored) | set(table.second)) - _FIELDS):
        raise ValueError(f"there is no field {unknown[0]}.")
    for form in (table.own, table.catalogs):
        if form and form not in table.by_date:
            raise ValueError(f"by_date has no line for {form}.")
    spans = [span for span in (table.works, table.about, table.other_languages) if span]
    for cutter in (*table.by_date.values(), *table.translated.values()):
        if not _CUTTER.fullmatch(cutter):
            raise ValueError(f'"{cutter}" is no cutter.')
        if cutter and any(cutter in span for span in spans):
            raise ValueError(f"{cutter} lies in a span, where a title or name could get it too.")
    if any(one.first in other for one in spans for other in spans if one is not other):
        raise ValueError("two of its spans overlap.")
    if table.second:
        _validate_second(table)


def _validate_second(table: Subarrangement) -> None:
    if table.stands_under is StandsUnder.CLASS:
        raise ValueError("only a table under a cutter has a second.")
    if not all(map(_DIGITS.fullmatch, (table.second["about"], *table.second["by_date"].values()))):
        raise ValueError("second takes only digits.")
    table.on_second_cutter("A2")


TABLES = read_tables("\n".join(data_lines("tables.toml")))
BIOGRAPHY, ARTISTS, LITERARY_AUTHOR = (TABLES[key] for key in (Table.BIOGRAPHY, Table.ARTISTS, Table.LITERATURE))
TRANSLATED_COLLECTIONS, OTHER_LANGUAGES = LITERARY_AUTHOR.translated, LITERARY_AUTHOR.other_languages


def table_named(key: str) -> Subarrangement | None:
    """None for the name that turns tables off."""
    if key != Table.NONE and key not in TABLES:
        raise CutterError(f'I do not know the table "{key}". There are {", ".join(TABLES)}.')
    return TABLES.get(key)


def artist_on_second_cutter(cutter: str) -> Subarrangement:
    """Table N7 adds digits to the artist's cutter."""
    return _table(ARTISTS.key, ARTISTS.second, cutter)


def table_for_person(number: CallNumber) -> Subarrangement:
    """The usual table under a person who is not a literary author."""
    return ARTISTS if number.is_fine_art else BIOGRAPHY


def shown_table(slot: Slot) -> Subarrangement | None:
    """The table that a class uses, if its person has books under the table's own cutters."""
    number = slot.prefix
    if len(number.cutters) != 1 or number.is_literature or number.cutters[0][0] == "A":
        return None
    table = table_for_person(number)
    names = (work_of(entry).name for cutter in table.by_date.values() for entry in slot.cutters.get(cutter, ()))
    own = any(name and name.kind is Kind.PERSON and initial_of(name.key) == number.cutters[0][0] for name in names)
    return table if own else None
