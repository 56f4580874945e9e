"""The ranges of LC's outline, and what their captions say of a class."""

import pytest

from cutter_engine import CallNumber
from cutter_engine.classes.outline import caption_of, ranges_of, subclass_span
from tests.cutter_engine.cases import goes, on

pytestmark = pytest.mark.usefixtures("lc")
number = CallNumber.parse


@pytest.mark.parametrize(
    ("class_number", "narrowest"),
    [
        ("QA47", (47, 59)),
        ("QA59.9", (47, 59)),
        ("QA60", (1, 939)),
        ("QA272.5", (150, 272.5)),
        ("QA272.6", (1, 939)),
        ("DA690", (690, 690)),
    ],
)
def test_a_range_that_ends_on_a_whole_number_takes_in_its_decimals(class_number, narrowest):
    found = ranges_of(number(class_number))[-1]
    assert (found.start, found.end) == narrowest


def test_a_single_number_does_not_take_in_its_decimals():
    assert ranges_of(number("DA690.5"))[-1].start != 690


def test_a_caption_is_the_last_three_above_a_class():
    assert caption_of(number("QA76.76")).split(" > ") == [
        "Calculating machines", "Electronic computers. Computer science", "Computer software",
    ]  # fmt: skip
    assert subclass_span(number("QA76")) == (1, 939)


def test_a_caption_of_places_a_to_z_divides_a_class_that_has_no_books(lc):
    assert (goes("DA690"), goes("DA690", *on("DA690.F8", "France"))) == ("local place", "place")
    lc.shows("DA690", main_entry=1)
    assert goes("DA690") == "main entry, or local place"
    lc.shows("DA690", main_entry=1, local=4)
    assert goes("DA690") == "main entry, or likelier local place"
