"""Work marks in PZ (G 350)."""

import pytest

from cutter_engine import CutterError, Form, Kind
from tests.cutter_engine.cases import answer, said

pytestmark = pytest.mark.usefixtures("lc")
JO = "Miller, Jo"


def mark(title, book=None, **held):
    """The mark and doubts of a new title, beside the author's titles that have the marks `held`."""
    lines = (f"PZ7.M55 {each} 1990 | {JO} | {other}" for each, other in held.items())
    return (
        answer("PZ7.M55", JO, *lines, title=title, year="2020", **book or {})
        .removeprefix("PZ7.M55 ")
        .replace(" 2020", "")
    )


@pytest.mark.parametrize(
    ("title", "plain"),
    [
        ("Moths", "Mo"), ("The moths", "Mo"), ("Cats", "Cat"), ("I am", "Iaam"), ("Ma", "Mam"), ("Baaaaad", "Baaaa"),
        ("7 cats", "Aab"), ("12 cats", "Aah"), ("101 cats", "Aam"), ("1001 cats", "Aar"), ("1000000 cats", "Aaw"),
        ("0 cats", "Aab"), ("Ants", "An"),
    ],
)  # fmt: skip
def test_the_mark_of_a_title_with_nothing_in_its_way(title, plain):
    assert mark(title) == plain


def test_an_edition_keeps_its_mark_and_a_new_work_does_not():
    assert mark("Moths", Mq="Moths") == "Mq"
    assert mark("Moths", {"form": Form.NEW_WORK}, Mq="Moths") > "Mq"
    assert mark("Night fliers", {"uniform_title": "Moths"}) == "Ni"


def test_an_undated_edition_keeps_its_mark_only_if_the_undated_number_is_free():
    assert answer("PZ7.M55", JO, "PZ7.M55 Mq 1990 | Miller, Jo | Moths", title="Moths") == "PZ7.M55 Mq ? date"
    assert answer("PZ7.M55", JO, "PZ7.M55 Mq | Miller, Jo | Moths", title="Moths") > "PZ7.M55 Mq ?"
    assert answer("PZ7.M55", JO, "PZ7.M55 Mq | Miller, Jo | Moths", title="Moths", year="2020") == "PZ7.M55 Mq 2020"


@pytest.mark.parametrize(
    ("title", "held", "expected"),
    [
        ("Moths", {"Mi": "Mice", "Mu": "Mules"}, "Mo"),
        ("Moths", {"Mo": "Moles"}, "Mq"),
        ("Moles", {"Mo": "Moths"}, "Mm"),
        ("Moles", {"Mm": "Moths"}, "Mk"),
        ("Moose", {"Mo": "Moles", "Mu": "Moths"}, "Mr"),
        ("Moose", {"Mo": "Moles", "Mp": "Moths"}, "Mon"),
        ("Moose", {"Mob": "Moles", "Mof": "Moths"}, "Mod"),
        ("Moths", {"Mz": "Moles"}, "Mzn"),
        ("Moths", {"Be": "Bees", "Wo": "Wasps", "Mp": "Newts"}, "Mo"),
        ("Voles", {"Vok": "Voices", "Vom": "Vomit"}, "Vokn"),
    ],
)
def test_a_mark_moves_to_keep_the_titles_in_order_and_leaves_room(title, held, expected):
    assert mark(title, **held) == expected


def test_the_step_says_when_a_mark_was_moved():
    assert "moved from Mo" in said("PZ7.M55", JO, "PZ7.M55 Mo | Miller, Jo | Moles", title="Moths")
    assert "moved" not in said("PZ7.M55", JO, title="Moths")


def test_where_no_mark_can_file_rightly_the_nearest_after_is_doubted():
    found, kind = mark("Moose", Mobbb="Moles", Mobbc="Moths").split(" ? ")
    assert (found, kind) == ("Mobbd", "neighbours")


def test_only_the_authors_own_marks_are_in_the_way():
    others = "PZ7.M553 Mo | Mills, Al | Moles", "PZ7.M55 | Miller, Jo", "PZ7.M55 1990 | Miller, Jo | Moles"
    assert answer("PZ7.M55", JO, *others, title="Moths", year="2020") == "PZ7.M55 Mo 2020"


def test_a_new_author_takes_a_cutter_from_the_first_letter():
    assert answer("PZ7", JO, title="Moths", year="2020") == "PZ7.M55 Mo 2020 ? author_number"
    assert "053" not in said("PZ7", JO, title="Moths")


def test_a_title_entry_has_no_mark_and_a_translation_no_digits():
    assert answer("PZ7", "Moths", kind=Kind.TITLE, year="2020", translation="English") == "PZ7 .M68 2020"
    assert mark("Moths", {"translation": "English"}) == "Mo"
    assert mark("Moths", {"translation": "French"}) == "Mo ? schedule"


def test_a_mark_needs_a_title_and_builds_on_nothing():
    held = "PZ7.M55 Mo | Miller, Jo | Moles"
    assert answer("PZ7", JO, held) == answer("PZ7", JO, held, title="Works") == "PZ7 .M55 ? title"
    for book in ({"form": Form.ABRIDGEMENT}, {"original": "Miller, Jo / Moles"}):
        with pytest.raises(CutterError, match="its own title"):
            mark("Moths", book)


def test_a_table_or_span_turns_work_marks_off():
    assert answer("PZ7", JO, title="Moths", year="2020", table="none") == "PZ7 .M55 2020"
    assert answer("PZ7", JO, title="Moths", year="2020", span="A5-Z") == "PZ7 .M55 2020"


def test_the_nearest_neighbour_on_each_side_bounds_the_mark():
    assert mark("Moths", Me="Meadows", Mq="Moles") > "Mq"
    assert mark("Moles", Mm="Moths", Mu="Mules") < "Mm"


def test_a_second_work_of_one_title_follows_the_first():
    assert mark("Moths", {"form": Form.NEW_WORK}, Mo="Moths") == "Mq"


def test_a_class_with_a_work_mark_or_a_title_in_another_letter_is_no_guide():
    assert mark("Moths", Mp="Bees") == mark("Moths", Mm="Wasps") == "Mo"
    assert (
        answer("PZ7.M55", JO, "PZ7.M55 A3 1990 | Miller, Jo | Moths", title="Moths", year="2020") == "PZ7.M55 Mo 2020"
    )
