"""A table is data: one under a class number needs no code, and one that could not be followed is refused."""

import pytest

from cutter_engine import Book, Form, fit
from cutter_engine.classes.tables import TABLES, read_tables

# Made up, in the manner of the tables for an author with one class number.
ONE_NUMBER = """
[one-number]
name = "our table"
stands_under = "class"
works = "A7-Z4"
about = "Z5-Z9"
by_date = { "collected works" = "A1", "selected works" = "A6", letters = "Z48" }
"""


@pytest.mark.parametrize(
    ("entry", "title", "form", "expected"),
    [
        ("Quill, Ann", "Complete poems", Form.COLLECTED, "PS1999 .A1 2020"),
        ("Quill, Ann", "To her sister", Form.LETTERS, "PS1999 .Z48 2020"),
        ("Quill, Ann", "Meadows", Form.NEW_WORK, "PS1999 .M43 2020"),
        ("Lee, Al", "Reading Quill", Form.CRITICISM, "PS1999 .Z72 2020"),
    ],
)
def test_a_table_under_a_class_number_is_added_by_data_alone(monkeypatch, entry, title, form, expected):
    monkeypatch.setitem(TABLES, "one-number", read_tables(ONE_NUMBER)["one-number"])
    assert str(fit("PS1999", Book(entry, title, "2020", form=form, table="one-number")).call_number) == expected


@pytest.mark.parametrize(
    ("right", "wrong", "cause"),
    [
        ('stands_under = "class"', "", "lacks 'stands_under'"),
        ('"class"', '"shelf"', "shelf"),
        ("works =", "work =", "no field work"),
        ('"A6"', '"6A"', "is no cutter"),
        ('"Z48"', '"Z55"', "Z55 lies in a span"),
        ('"Z5-Z9"', '"Z3-Z47"', "overlap"),
        ("letters", "postcards", "postcards"),
        ("works =", 'own = "speeches"\nworks =', "no line for speeches"),
        ("works =", 'second = { about = "3" }\nworks =', "only a table under a cutter"),
        ('"class"', '"cutter"\nsecond = { name = "x", about = "A3", by_date = {} }', "only digits"),
    ],
)
def test_a_table_that_could_not_be_followed_is_refused_by_name(right, wrong, cause):
    with pytest.raises(ValueError, match=f"one-number.*{cause}"):
        read_tables(ONE_NUMBER.replace(right, wrong, 1))
