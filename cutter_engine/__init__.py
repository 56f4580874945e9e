"""Library of Congress shelflisting: the Cutter table, filing, call numbers, and fitting a book among its neighbours.

Pure and deterministic, on the standard library alone. The names below are the public surface.
"""

from typing import TYPE_CHECKING

from cutter_engine.checking.audit import Finding, audit
from cutter_engine.checking.check import Check, Verdict, check, check_number
from cutter_engine.classes.deciding import scheme_of
from cutter_engine.classes.scheme import ClassNote, GoesBy, Scheme
from cutter_engine.compat import moved
from cutter_engine.doubts import Doubt, DoubtKind, Remedy
from cutter_engine.errors import CallNumberError, CutterError, NeedsError, WrongClassError
from cutter_engine.explain import Part, explain
from cutter_engine.fitting import fit
from cutter_engine.headings.dates import imprint_date
from cutter_engine.headings.filing import Kind
from cutter_engine.headings.heading import Heading, read_heading
from cutter_engine.headings.regions import Place, find_place
from cutter_engine.records.marc_fields import book_in_record
from cutter_engine.records.pasted import pasted_record
from cutter_engine.rules.finishing import Fit
from cutter_engine.shelves.book import Book, Form, Habits, Table
from cutter_engine.shelves.call_number import CallNumber
from cutter_engine.shelves.labels import marc_field, spine_label
from cutter_engine.shelves.shelf import ShelfEntry
from cutter_engine.table import Step, TableCutter, table_cutter

moved.keep_old_paths()
if not TYPE_CHECKING:  # A type checker would take any name at all from a module that has this.
    __getattr__ = moved.old_module

__all__ = [
    "Book",
    "CallNumber",
    "CallNumberError",
    "Check",
    "ClassNote",
    "CutterError",
    "Doubt",
    "DoubtKind",
    "Finding",
    "Fit",
    "Form",
    "GoesBy",
    "Habits",
    "Heading",
    "Kind",
    "NeedsError",
    "Part",
    "Place",
    "Remedy",
    "Scheme",
    "ShelfEntry",
    "Step",
    "Table",
    "TableCutter",
    "Verdict",
    "WrongClassError",
    "audit",
    "book_in_record",
    "check",
    "check_number",
    "explain",
    "find_place",
    "fit",
    "imprint_date",
    "marc_field",
    "pasted_record",
    "read_heading",
    "scheme_of",
    "spine_label",
    "table_cutter",
]
