"""A subject that is typed beside a class which has its own already."""

import pytest

from tests.cutter_engine.cases import fitted, on, remedies, said

pytestmark = pytest.mark.usefixtures("lc")
JO, BOOK = "Miller, Jo", {"title": "Notes", "year": "2020"}
KENNAN = "Kennan, George, 1904-2005"


def is_contradicted(class_number, about, *lines, entry=JO, **more):
    doubts = fitted(class_number, entry, *lines, about=about, **BOOK | more).doubts
    return any("not for" in doubt or "does not seem" in doubt or "not of" in doubt for doubt in doubts)


@pytest.mark.parametrize(
    ("cutter", "label", "about"),
    [
        ("K46", KENNAN, "Kennan"),
        ("K46", KENNAN, "Kennan, George (George Frost)"),
        ("W55", "Wild dogs", "dogs"),
        ("B83", "Buffalo (N.Y.)", "Buffalo, New York"),
        ("F8", "France", "Miners -- France"),
    ],
)
def test_a_subject_that_the_class_has_already_adds_nothing(cutter, label, about):
    assert f"The class has {cutter} already" in said(f"AN100.{cutter}", JO, *on(f"AN100.{cutter}", label), about=about)


@pytest.mark.parametrize(
    ("by", "cutter", "label", "about", "expected"),
    [
        ("person", "K46", KENNAN, "Hiss, Alger", True),
        ("topic", "K46", KENNAN, "Hiss, Alger", False),
        ("topic", "B38", "Bats", "Cats", True),
        ("main entry", "B38", "Bats", "Cats", False),
        ("topic", "B38", "Bats -- Food", "Food", False),
        ("topic", "B38", "Bats -- France", "France", True),
        ("topic", "W55", "Wild dogs", "Dogs (Pets)", True),
        ("topic", "N49", "New France colonies", "France", True),
        ("place", "F8", "France", "Italy", True),
        ("place", "F8", "France", "Lyon", False),
        ("place", "U6", "United States", "Canada -- Ohio", False),
    ],
)
def test_a_cutter_that_stands_for_another_subject_is_doubted(by, cutter, label, about, expected):
    assert is_contradicted(f"AN100.{cutter}", about, *on(f"AN100.{cutter}", label), by=by) is expected


def test_a_state_may_follow_its_countrys_cutter_and_another_country_may_not():
    held = on("AN100.U6", "United States")
    assert remedies("AN100.U6", JO, *held, place="Ohio", **BOOK)[:1] != [{"class": "AN100"}]
    assert remedies("AN100.U6", JO, *held, place="Italy", **BOOK)[:1] == [{"class": "AN100"}]


def test_a_persons_own_book_may_be_about_any_topic_but_no_other_person():
    own = {"entry": "Kennan, George", "by": "person"}
    assert not is_contradicted("AN100.K46", "Diplomacy", *on("AN100.K46", KENNAN), **own)
    assert is_contradicted("AN100.K46", "Hiss, Alger, 1904-1996", *on("AN100.K46", KENNAN), **own)
    assert is_contradicted("AN100.K46", "Diplomacy", *on("AN100.K46", KENNAN), by="person")


@pytest.mark.parametrize(
    ("by", "cutter", "about", "expected"),
    [
        ("person", "K46", "Kennan, George", False),
        ("person", "X5", "Kennan, George", True),
        ("person", "A15", "Kennan, George", False),
        ("topic", "X5", "Bats", False),
        ("place", "X5", "France", True),
        ("place", "F82", "Miners -- France", False),
        ("place", "X5", "Miners -- France", True),
        ("place", "X5", "Miners", False),
        ("literary author", "E56", "Kennan, George", False),
        ("literary author", "X5", "Kennan, George", True),
        ("literary author", "X5", "Diplomacy", False),
    ],
)
def test_an_unknown_cutter_is_doubted_only_where_the_name_cannot_explain_it(by, cutter, about, expected):
    assert is_contradicted(f"AN100.{cutter}", about, by=by) is expected


def test_an_unknown_cutter_is_doubted_where_the_subject_has_another(lc):
    lc.has(*on("AN100.B38", "Bats"), *on("AN100.F8", "France"))
    assert is_contradicted("AN100.B5", "Bats", by="topic")
    assert not is_contradicted("AN100.B382", "Bats", by="topic")
    assert not is_contradicted("AN100.B5", "Bees", by="topic")
    assert not is_contradicted("AN100.F7", "France", by="topic")
    assert is_contradicted("AN100.F7", "France", by="place")


def test_an_authors_own_class_is_not_for_a_book_about_somebody_else(lc):
    lc.has("PR4034 .E5 1990 | Austen, Jane | Emma")
    assert remedies("PR4034", JO, about="Bronte, Emily", **BOOK) == ["about"]
    assert not is_contradicted("PR4034", "Austen")
    assert not is_contradicted("PR4034", "Bronte, Emily", entry="Austen, Jane")
    assert not is_contradicted("PR4035", "Bronte, Emily")
    assert not is_contradicted("AN100 1990", "Bronte, Emily")


def test_one_of_a_headings_terms_is_enough_to_agree_with_the_class():
    assert not is_contradicted("AN100.B38", "Caves -- Bats", *on("AN100.B38", "Bats"), by="topic")
    assert not is_contradicted("AN100.U6", "Ohio", *on("AN100.U6", "United States"), by="place")
