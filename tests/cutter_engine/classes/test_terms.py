"""The persons, places and topics in a heading, and which of them a cutter stands for."""

import pytest

from cutter_engine.classes.terms import HAS_LOCAL, explaining, filing_word, other_keys, terms_of
from cutter_engine.shelves.subjects import Subject
from tests.cutter_engine.cases import country, person, record, topic, town

FRANCE, US = country("France"), country("United States")


@pytest.mark.parametrize(
    ("heading", "terms"),
    [
        ("Jazz -- France -- Paris", [topic("Jazz"), FRANCE, town("Paris")]),
        ("Jazz -- France -- History", [topic("Jazz"), FRANCE, topic("History")]),
        ("Jazz -- France -- Revolution, 1789", [topic("Jazz"), FRANCE, topic("Revolution, 1789")]),
        ("Jazz -- France -- eBay", [topic("Jazz"), FRANCE, topic("eBay")]),
        ("Jazz -- Instruction -- Methods", [topic("Jazz"), topic("Instruction"), topic("Methods")]),
        ("France -- Commerce", [FRANCE, topic("Commerce")]),
        ("Jazz -- Ohio", [topic("Jazz"), country("Ohio"), US]),
        ("England", [country("Great Britain"), town("England")]),
        ("Monet, Claude, 1840-1926 -- Friends", [person("Monet, Claude, 1840-1926"), topic("Friends")]),
        ("Art, Modern -- Themes, motives", [person("Art, Modern"), topic("Art, Modern"), topic("Themes, motives")]),
        (
            "Austen, Jane, 1775-1817. Emma -- Sources",
            [person("Austen, Jane, 1775-1817"), topic("Emma"), topic("Sources")],
        ),
        ("Louvre (Paris, France)", [topic("Louvre (Paris, France)"), town("Paris"), FRANCE]),
        ("Mercury (Planet)", [topic("Mercury (Planet)")]),
        ("Alesia (France : Extinct city)", [topic("Alesia (France : Extinct city)"), FRANCE]),
        ("Forts (near Metz, France)", [topic("Forts (near Metz, France)"), FRANCE]),
    ],
)
def test_the_terms_of_a_typed_heading(heading, terms):
    assert terms_of(Subject.parse(heading), frozenset({"history"})) == terms


def test_a_record_says_which_parts_are_places():
    (paris,) = record("651 Paris (France) -- Relations -- Italy -- Sources")
    assert terms_of(paris) == [town("Paris (France)"), FRANCE, topic("Relations"), country("Italy"), topic("Sources")]


@pytest.mark.parametrize(
    ("term", "cutter", "filed_as"),
    [
        (FRANCE, "F8", "France"),
        (country("Germany"), "G3", "Germany"),
        (country("Great Britain"), "G9", "Great Britain"),
        (country("Great Britain"), "G2", None),
        (FRANCE, "F2", None),
        (country("England"), "G7", "England"),
        (country("Soviet Union"), "S6", "Soviet Union"),
        (topic("Organic farming"), "O74", "Organic farming"),
        (topic("Organic farming"), "F37", "farming"),
        (topic("Organic farming"), "F55", "farming"),
        (topic("Organic farming"), "F65", None),
        (topic("Art of war"), "O3", None),
        (person("Baker, Al"), "B75", "Baker, Al"),
        (person("Baker, Al"), "B85", None),
        (topic("Baker"), "B75", None),
    ],
)
def test_the_word_that_a_cutter_comes_from(term, cutter, filed_as):
    found = filing_word(term, cutter)
    assert (found and found.text) == filed_as


@pytest.mark.parametrize(
    ("terms", "cutter", "likeliest"),
    [
        ([topic("Fruit"), FRANCE], "F8", FRANCE),
        ([topic("Canals"), country("Canada")], "C2", country("Canada")),
        ([topic("Chile peppers"), country("China")], "C6", country("China")),
        ([topic("Austerity"), country("Austria"), country("Australia")], "A8", country("Australia")),
        ([country("Belgium"), country("Belarus")], "B38", country("Belarus")),
        ([country("Iceland"), country("Ireland"), country("Iran")], "I7", country("Iran")),
        ([topic("Organic farming"), topic("Fats")], "F37", topic("Fats")),
        ([topic("Organic farming"), topic("Fermentation")], "F37", topic("Organic farming")),
        ([topic("Bees"), topic("Bats")], "B38", topic("Bats")),
        ([topic("Bees"), person("Baker, Al")], "B44", person("Baker, Al")),
        ([topic("Boats"), person("Baker, Al")], "B63", topic("Boats")),
        ([topic("Bees")], "W37", None),
    ],
)
def test_the_term_that_a_cutter_most_likely_stands_for(terms, cutter, likeliest):
    assert explaining(terms, cutter) == likeliest


def test_a_persons_dates_and_a_topics_plural_do_not_make_another_term():
    assert person("Monet, Claude, 1840-1926").key == person("Monet, Claude").key
    assert topic("Bats").key == topic("Bat").key
    assert (FRANCE.place.cutter, topic("France").place) == ("F8", None)


def test_the_rest_of_a_heading_leaves_out_periods_and_shows_whether_it_is_local():
    assert other_keys([topic("Jazz"), topic("20th century"), FRANCE]) == ["jazz", "france"]
    assert other_keys([FRANCE, town("Lyon")]) == ["france", "lyon", HAS_LOCAL]
