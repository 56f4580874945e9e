"""Is this the same book?"""

import pytest

from cutter_engine import Book, CallNumber, Form, ShelfEntry
from cutter_engine.fitting import identity_for
from cutter_engine.shelves import likeness
from cutter_engine.shelves.identity import Identity
from cutter_engine.shelves.likeness import Likeness, compare

HELD = ShelfEntry(
    "F869.S22 K39 2001", "Kay, Alan, 1950-", "Street guides : north", "2001", subject="San Diego (Calif.)"
)


@pytest.mark.parametrize(
    ("changes", "apart", "at_one_cutter"),
    [
        ({}, "this book", "this book"),
        ({"entry": "Kay, A.", "year": ""}, "this book", "this book"),
        ({"entry": "Alan Kay"}, "this book", "this book"),
        ({"entry": "Kay, Alana"}, "unsure", "unsure"),
        ({"entry": "Kay, Alan, 1890-"}, "another work", "another work"),
        ({"entry": "Alan, Kay"}, "another work", "another work"),
        ({"title": "Street guides"}, "this book", "this book"),
        ({"title": "Street guides : south"}, "unsure", "unsure"),
        ({"title": "Street guides : north 2"}, "another work", "this book"),
        ({"title": "Street gudies"}, "unsure", "unsure"),
        ({"title": "Street"}, "another work", "unsure"),
        ({"title": ""}, "unknown", "this book"),
        ({"entry": "Street guides : north", "title": ""}, "unknown", "this book"),
        ({"year": "2002"}, "another edition", "another edition"),
        ({"form": Form.EDITION}, "another edition", "another edition"),
        ({"form": Form.NEW_WORK}, "another work", "another work"),
        ({"form": Form.COPY}, "another part", "another part"),
        ({"volume": "2"}, "another part", "another part"),
        ({"translation": "Spanish"}, "translation", "translation"),
        ({"about": "San Diego"}, "this book", "this book"),
        ({"about": "San Diego (Tex.)"}, "another work", "another work"),
        ({"about": "San Jose (Calif.)"}, "another work", "another work"),
    ],
)
def test_the_book_in_hand_against_one_that_is_held(changes, apart, at_one_cutter):
    book = Book(**{"entry": "Kay, Alan", "title": "Street guides : north", "year": "c2001", **changes})
    in_hand, held = identity_for(book, CallNumber.parse("F869")), Identity.of_entry(HELD)
    found = compare(in_hand, held), compare(in_hand, held, at_one_cutter=True)
    assert found == tuple(Likeness[name.upper().replace(" ", "_")] for name in (apart, at_one_cutter))


def test_the_released_questions_are_answered_by_it():
    later, other = HELD._replace(year="2005"), HELD._replace(title="Bees")
    assert [likeness.same_book(HELD, entry) for entry in (later, other, ShelfEntry("F869"))] == [True, False, None]
    assert (likeness.same_work(HELD, later), likeness.same_edition(HELD, later)) == (True, False)
    assert [likeness.is_about(HELD, Book("Kay", about=town)) for town in ("San Diego", "San Jose")] == [True, False]
