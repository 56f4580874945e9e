"""A person's own book about somebody else, and books on an artist."""

import pytest

from cutter_engine import Kind
from tests.cutter_engine.cases import answer, record

SULA = "PS3563.O8749 S8 1974 | Morrison, Toni | Sula"


@pytest.mark.parametrize("heading", ["600 Kennan, George, 1904-2005", "600 Kennan, George, 1904-2005 -- Biography"])
def test_an_authors_book_about_somebody_else_is_no_memoir(heading):
    found = answer("PS3563.O8749", "Morrison, Toni", SULA, title="Jazz", subjects=record(heading))
    assert found == "PS3563.O8749 J39"


@pytest.mark.parametrize(("subdivision", "doubt"), [("", " ? form"), (" -- Criticism and interpretation", "")])
def test_a_book_on_an_artist_with_no_author_may_be_pictures(subdivision, doubt):
    subjects = record(f"600 Zorn, Jo, 1990-{subdivision}")
    assert answer("ND653.Z67", "Meadows", kind=Kind.TITLE, subjects=subjects) == f"ND653.Z67 M43{doubt}"
