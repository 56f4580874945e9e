"""Module paths of earlier releases. Each still imports, with the names of the modules that took its place."""

import sys
from collections.abc import Mapping, Sequence
from functools import partial
from importlib import import_module
from importlib.abc import Loader
from importlib.machinery import ModuleSpec
from types import ModuleType

_READ_RECORDS = ("indicators", "marc_fields", "mnemonics", "pasted", "pasted_fixed", "pasted_marks", "pasted_tags")
_COMPARISONS = ("same_book", "same_work", "same_edition", "is_about", "year_of")
# Where two modules have a name, the later one wins.
MOVED = {
    "arrangement": ("placing.slot_order",),
    "author_classes": ("classes.author_classes",),
    "book": ("shelves.book",),
    "book_number": ("rules.book_number", "compat.released"),
    "call_number": ("shelves.call_number",),
    "dates": ("headings.dates",),
    "derived": ("rules.derived", "compat.released"),
    "digits": ("placing.digits",),
    "draft": ("compat.released",),
    "filing": ("headings.filing",),
    "finishing": ("rules.finishing", "compat.released"),
    "forecast": ("placing.forecast",),
    "gaps": ("placing.gaps",),
    "heading": ("headings.heading",),
    "labels": ("shelves.labels",),
    "languages": ("headings.languages",),
    "letters": ("headings.letters",),
    "literature": ("classes.shelved_authors", "rules.literature", "compat.released"),
    "neighbours": ("placing.neighbours",),
    "older_rules": ("shelves.older_rules",),
    "placement": ("placing.placement",),
    "places": ("headings.regions",),
    "position": ("placing.alphabet",),
    "schemes": ("rules.by_scheme", "compat.released"),
    "shelf": ("shelves.shelf",),
    "spans": ("placing.spans",),
    "subarrangement": ("classes.tables",),
    "translations": ("rules.translations",),
    "work_marks": ("classes.author_classes", "rules.work_marks", "compat.released"),
    "works": ("shelves.likeness", "compat.comparisons", "shelves.works"),
    "class_cutter": ("checking.first_cutter",),
    "classes.subject_cutters": ("classes.known_cutters",),
    "judging": ("checking.judging",),
    "moved": ("compat.moved",),
    "readings": ("checking.readings",),
    "released": ("compat.released",),
    **{f"shelves.{name}": (f"records.{name}",) for name in _READ_RECORDS},
}
# A module that is still there, a name that has left it, and where that is now.
MOVED_NAMES = {
    "fitting": {"shelflist": "compat.released.shelflist"},
    "shelves.likeness": {name: f"compat.comparisons.{name}" for name in _COMPARISONS},
    "classes.first_slot": {"scheme_of": "classes.first_slot.scheme_after_class"},
    "classes.second_slot": {"scheme_of": "classes.second_slot.scheme_after_cutter"},
}
_PACKAGE = "cutter_engine."


class _OldPaths:
    """Python asks this finder last, so only for a module that has no file."""

    def find_spec(
        self, name: str, _path: Sequence[str] | None, _target: ModuleType | None = None, /
    ) -> ModuleSpec | None:
        if name.startswith(_PACKAGE) and name.removeprefix(_PACKAGE) in MOVED:
            return ModuleSpec(name, _Gatherer())
        return None


class _Gatherer(Loader):
    def exec_module(self, module: ModuleType) -> None:
        for home in MOVED[module.__name__.removeprefix(_PACKAGE)]:
            names = vars(import_module(_PACKAGE + home))
            vars(module).update({name: value for name, value in names.items() if not name.startswith("_")})


def keep_old_paths() -> None:
    sys.meta_path.append(_OldPaths())
    # Importing these would put a module in the place of the function that has its name, so they are there already.
    for name in ("audit", "check"):
        sys.modules[_PACKAGE + name] = import_module(f"{_PACKAGE}checking.{name}")
    for name, homes in MOVED_NAMES.items():
        vars(import_module(_PACKAGE + name))["__getattr__"] = partial(_old_name, name, homes)


def _old_name(module: str, homes: Mapping[str, str], name: str) -> object:
    if name not in homes:
        raise AttributeError(f"module '{_PACKAGE}{module}' has no attribute '{name}'")
    home, _, now = homes[name].rpartition(".")
    return getattr(import_module(_PACKAGE + home), now)


def old_module(name: str) -> ModuleType:
    """For `cutter_engine.filing` and its like, which were there once the package was imported."""
    if name not in MOVED:
        raise AttributeError(f"module 'cutter_engine' has no attribute '{name}'")
    return import_module(_PACKAGE + name)
