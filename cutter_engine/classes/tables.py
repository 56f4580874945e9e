"""The tables that arrange books under one person, from `data/tables.toml`."""

import tomllib
from dataclasses import dataclass, field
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
        second = _STORED[self.key].get("second")
        return _table(self.key, second, cutter) if second else None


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
    )


_STORED = tomllib.loads("\n".join(data_lines("tables.toml")))
TABLES = {key: _table(key, stored) for key, stored in _STORED.items()}
BIOGRAPHY, ARTISTS, LITERARY_AUTHOR = (TABLES[key] for key in (Table.BIOGRAPHY, Table.ARTISTS, Table.LITERATURE))
TRANSLATED_COLLECTIONS, OTHER_LANGUAGES = LITERARY_AUTHOR.translated, LITERARY_AUTHOR.other_languages


def table_named(key: str) -> Subarrangement | None:
    """None for the name that turns tables off."""
    if key != Table.NONE and key not in TABLES:
        raise CutterError(f'I do not know the table "{key}". There are {", ".join(TABLES)}.')
    return TABLES.get(key)


def artist_on_second_cutter(cutter: str) -> Subarrangement:
    """Table N7 adds digits to the artist's cutter."""
    return _table(ARTISTS.key, _STORED[ARTISTS.key]["second"], cutter)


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
