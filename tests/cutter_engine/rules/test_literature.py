"""Literary authors, in any language."""

import pytest

from cutter_engine import CallNumber, DoubtKind, Form
from cutter_engine.classes.practice import practice_in
from tests.cutter_engine.shorthand import BOOKS, fitted, number
from tests.shared import some


@pytest.mark.parametrize(
    ("class_number", "author", "title", "expected"),
    [
        ("PS3563", "Morrison, Toni", "Beloved", "PS3563.O8749 B45 2004"),
        ("PL856", "Murakami, Haruki", "Kafka on the shore", "PL856.U673 K34 2004"),
        ("PG3476", "Bulgakov, Mikhail", "Master i Margarita", "PG3476.B78 M37 2004"),
        ("PR4034", "Austen, Jane", "Emma", "PR4034 .E5 2004"),
    ],
)
def test_an_author_keeps_the_number_that_lc_established(class_number, author, title, expected):
    found = fitted(class_number, author, title=title, year="2004")
    assert (str(found.call_number), found.warnings) == (expected, ())


def test_a_number_made_here_comes_with_a_reminder():
    found = fitted("PS3613", "Mzzyx, Al", title="Kiss", year="2020")
    assert [doubt.kind for doubt in found.doubts] == [DoubtKind.AUTHOR_NUMBER]
    assert "053" in found.warnings[0]


def test_a_language_after_the_title_makes_a_translation():
    original = "PS3613.Z99 K5 2010 | Mzzyx, Al | Kiss"
    assert number("PS3613", "Mzzyx, Al", original, title="Kiss. Spanish", year="2020") == "PS3613.Z99 K518 2020"


def test_criticism_of_the_author_and_of_one_work():
    original = "PS3563.O8749 B4 1987 | Morrison, Toni | Beloved"
    book = {"title": "Readings", "year": "2020"}
    assert number("PS3563", "Smith, Jo", original, about="Morrison, Toni", **book) == "PS3563.O8749 Z84 2020"
    assert number("PS3563", "Smith, Jo", original, about="Morrison, Toni. Beloved", **book) == "PS3563.O8749 B437 2020"


def test_collections_take_the_tables_numbers():
    assert number("PS3563", "Morrison, Toni", form=Form.SELECTED, year="2020") == "PS3563.O8749 A6 2020"
    assert number("PS3563", "Morrison, Toni", form=Form.COLLECTED, year="2020") == "PS3563 .O8749 2020"


def test_lcs_crowded_neighbours_are_kept_clear_of_but_do_not_make_a_long_number():
    at_lc = {known.cutter for known in practice_in(CallNumber.parse("PZ7")).cutters()}
    for book in some(book for book in BOOKS[::7] if book.kind == "person"):
        found = fitted("PZ7", book.entry, title="Bees")
        if any("I made" in warning for warning in found.warnings):
            assert len(found.call_number.cutters[0]) <= 5
            assert found.call_number.cutters[0] not in at_lc


def test_a_shelf_of_several_names_shows_that_a_cutter_is_no_authors():
    by_name = [f"PL2464.Z6 {line}" for line in ("B56 2001 | Blok, Al", "D38 2002 | Davis, Bo", "F85 2003 | Fu, Cy")]
    odd = ("PL2464.Z6 K33 1979 | Ames, Di | Bees", "PL2464.Z6 T5 1979 | Ward, Ed | Bees")
    assert number("PL2464.Z6", "Hon, Al", *by_name, *odd, title="Moths", year="2005") == "PL2464.Z6 H66 2005"


def test_criticism_of_one_work_needs_no_title_of_its_own():
    assert number("PS3561", "Smith, Jo", about="King, Stephen. It", year="2020").startswith("PS3561.I483 I83")


def test_a_class_that_is_mostly_criticism_still_holds_authors():
    assert number("PG7158", "Lem, Stanisław", title="Solaris", year="2005") == "PG7158.L39 S65 2005"


@pytest.mark.parametrize(
    ("class_number", "entry", "book"),
    [
        ("PR2807", "Shakespeare, William", {"title": "Hamlet"}),
        ("PS1305", "Twain, Mark", {"title": "Huckleberry Finn"}),
        ("PR4034", "Smith, Jo", {"about": "Austen, Jane. Emma"}),
    ],
)
def test_an_early_authors_own_table_is_left_to_the_cataloger(class_number, entry, book):
    assert DoubtKind.SCHEDULE in [doubt.kind for doubt in fitted(class_number, entry, **book).doubts]
