"""The lines of the standard tables by which a shelf is read, before it is known which table a class follows."""

import tomllib

from cutter_engine.placing.spans import Span
from cutter_engine.resources import data_lines
from cutter_engine.shelves.book import Form, Table

_STORED = tomllib.loads("\n".join(data_lines("tables.toml")))
_AUTHORS, _LIVES, _ARTISTS = (_STORED[key] for key in (Table.LITERATURE, Table.BIOGRAPHY, Table.ARTISTS))

# Under a literary author. Separate works start straight after the selected ones.
SELECTED_WORKS: str = _AUTHORS["by_date"][Form.SELECTED]
CRITICISM_STARTS = Span.parse(_AUTHORS["about"]).first
# The first digit that the author's own life shares. Past it, a cutter is seldom a title's.
LIFE_STARTS: str = _AUTHORS["by_date"][Form.AUTOBIOGRAPHY][:2]

# Under any other person.
OWN_WORDS: frozenset[str] = frozenset((*_LIVES["by_date"].values(), *_ARTISTS["by_date"].values()))
OTHERS_START = Span.parse(_LIVES["about"]).first
CATALOGS_CUTTER: str = _ARTISTS["by_date"][_ARTISTS["catalogs"]]
