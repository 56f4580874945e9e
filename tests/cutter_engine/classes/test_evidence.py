"""How the books of a shelf, and of the classes around, are counted."""

import pytest

from cutter_engine import CallNumber
from cutter_engine.classes.evidence import nearby_tally, shelf_tally, shows_listed_places, shows_work_numbers
from cutter_engine.classes.observing import Seen
from cutter_engine.classes.practice import Tally, ending_of, practice_near, shape_of
from tests.cutter_engine.cases import books, line, shelf, slot

pytestmark = pytest.mark.usefixtures("lc")
number = CallNumber.parse


def counted(class_number, *lines):
    counts = shelf_tally(number(class_number), shelf(*lines)).counts
    return {seen.name: round(count, 2) for seen, count in counts.items()}


def test_an_undated_book_counts_for_a_third_and_its_copies_for_nothing():
    assert counted("QA76", "QA76 .B35 | Baker, Al") == {"MAIN_ENTRY": 0.33}
    assert counted("QA76", "QA76 .B35 | Baker, Al @ Ann") == {"MAIN_ENTRY": 1}
    assert counted("QA76", "QA76 .B35 2000b | Baker, Al", "QA76 .B35 2000b c.2 | Baker, Al") == {"MAIN_ENTRY": 1}


def test_a_title_alone_shows_nothing_by_failing_to_explain_its_cutter():
    assert counted("QA76", "QA76 .B35 2000 | | Essays", "QA76 .C65 2000") == {}
    assert counted("QA76", line("QA76 .B35 2000 | | Essays")._replace(kind="title")) == {"UNEXPLAINED": 1}
    assert counted("QA76", "QA76 .B35 2000 | Cole, Bo | Essays") == {"UNEXPLAINED": 1}


def test_under_a_cutter_it_is_the_second_that_is_counted():
    assert counted("QA76.73", *books("QA76.73.J38", 2)) == {"DIVISION": 2}
    assert counted("QA76.73.J38", *books("QA76.73.J38", 2)) == {"MAIN_ENTRY": 2}


def editions(count, rest="B35 {} | Baker, Al"):
    return [f"QA76 .{rest.format(1900 + year)}" for year in range(count)]


def test_a_large_class_is_sampled_and_a_plain_one_more_thinly():
    assert counted("QA76", *editions(80)) == {"MAIN_ENTRY": 8}
    assert counted("QA76", *editions(96, "X5 {} | Baker, Al")) == {"UNEXPLAINED": 24}
    assert counted("QA76", *editions(8), *editions(8, "X5 {}")) == {"MAIN_ENTRY": 4}
    assert counted("QA76", *editions(6), *editions(10, "X5 {}")) == {"MAIN_ENTRY": 6}


def test_each_class_nearby_counts_as_one_book_at_most_and_half_at_ten_numbers_off(lc):
    # The outline has no ranges in AN, so the classes within twenty numbers are the ones around.
    lc.shows("AN100", person=9).shows("AN110", topic=6, main_entry=2).shows("AN80", date=1).shows("AN120", series=1)
    lc.shows("AN79", local=1).shows("AN121", local=1)
    expected = {Seen.TOPIC: 0.375, Seen.MAIN_ENTRY: 0.125, Seen.DATE: 1 / 3, Seen.SERIES: 1 / 3}
    assert nearby_tally(number("AN100")).counts == pytest.approx(expected)


def test_only_the_four_nearest_classes_on_each_side_count(lc):
    for other in range(95, 106):
        lc.shows(f"AN{other}", **{"topic" if other in (95, 105) else "main_entry": 1})
    assert set(nearby_tally(number("AN100")).counts) == {Seen.MAIN_ENTRY}
    assert [other for other, _ in practice_near(number("AN100"), 98, 101, 4)] == [98, 99, 101]
    assert [other for other, _ in practice_near(number("AN96"), 0, 200, 2)] == [95, 97, 98]


def test_a_class_in_another_stretch_of_the_outline_counts_for_less(lc):
    # Algebra is QA150 to QA272.5, within mathematics.
    lc.shows("QA150", topic=1).shows("QA140", person=1).shows("QA272.5", date=1)
    counts = nearby_tally(number("QA160")).counts
    assert counts == pytest.approx({Seen.TOPIC: 0.5, Seen.PERSON: 0.1, Seen.DATE: 1 / 12.25})


@pytest.mark.parametrize(
    ("cutters", "shown"),
    [("F8 G3", False), ("F8 G3 J3", True), ("F8 G3 J3 X5", False), ("C2 F8 G3 J3 X5", True)],
)
def test_three_cutters_and_four_in_five_show_a_class_by_country(cutters, shown):
    lines = (f"HD8039.{cutter} B35" for cutter in cutters.split())
    assert shows_listed_places(slot("HD8039", *lines)) is shown


def test_one_score_with_an_opus_number_shows_that_the_class_has_them():
    assert shows_work_numbers(number("M452"), shelf("M452 .A2 2000", "M452 .B4 op. 18"))
    assert not shows_work_numbers(number("M452"), shelf("M452 .A2 2000", "M453 .B4 op. 18"))


def test_tallies_add_up():
    both = Tally({Seen.TOPIC: 1}) + Tally({Seen.TOPIC: 2, Seen.PERSON: 1})
    assert (both.of(Seen.TOPIC, Seen.DATE), both.share(Seen.PERSON), Tally().share(Seen.TOPIC)) == (3, 0.25, 0)
    assert (both.most(Seen.PERSON, Seen.TOPIC), both.most(Seen.DATE, Seen.TITLE)) == (Seen.TOPIC, Seen.DATE)


def test_cutters_are_alike_by_the_digit_that_a_table_adds_to_a_country():
    assert [ending_of(cutter) for cutter in ("F8", "F82", "G352")] == ["*-", "*2", "*2"]
    shapes = {"F8": "", "F82": "+2", "A82": "A82", "Z9": "Z9", "Z999": "", "X5": "", "A8": ""}
    assert {cutter: shape_of(cutter) for cutter in shapes} == shapes


def test_each_title_in_a_series_counts_but_a_sets_volumes_are_one_book():
    series = [f"HG3881 .P63 no. {place} | Cole, Bo | Paper {place}" for place in (1, 2, 3)]
    assert counted("HG3881", *series) == {"SERIES": 1}  # Three undated books, at a third each.
    assert counted("HG3881", *(f"HG3881 .P63 v. {place} | Cole, Bo | Papers" for place in (1, 2, 3))) == {
        "SERIES": 0.33
    }
