"""What follows a bare class number, by the shelf, LC's practice and the outline. AN has no captions to go by."""

import pytest

from cutter_engine import GoesBy
from cutter_engine.classes.author_classes import AuthorClass
from cutter_engine.classes.scheme import Evidence
from tests.cutter_engine.cases import AUTHORS, books, goes, scheme

pytestmark = pytest.mark.usefixtures("lc")
TOPICS = {"B44": "Bees", "C38": "Cats", "D64": "Dogs", "M68": "Moths", "N49": "Newts", "W37": "Wasps"}
AUSTEN = ["PR4034 .E5 1990 | Austen, Jane | Emma", "PR4034 .P4 1990 | Austen, Jane | Persuasion"]


def on_topics(count, class_number="AN100"):
    return [f"{class_number}.{cutter} K56 2000 | King, Al | Essays # {about}" for cutter, about in TOPICS.items()][
        :count
    ]


def undescribed(*cutters, class_number="AN100"):
    return [f"{class_number}.{cutter} K56 2000 | King, Al | Essays" for cutter in cutters]


@pytest.mark.parametrize(
    ("seen", "expected"),
    [
        ({"topic": 2}, "topic"),
        ({"topic": 1}, "topic"),
        ({"topic": 77, "main_entry": 23}, "topic"),
        ({"topic": 72, "main_entry": 28}, "main entry, or likelier topic"),
        ({"topic": 51, "main_entry": 49}, "main entry, or likelier topic"),
        ({"topic": 50, "main_entry": 50}, "main entry, or topic"),
        ({"topic": 28, "main_entry": 72}, "main entry, or topic"),
        ({"topic": 27, "main_entry": 73}, "main entry"),
        ({"topic": 1, "main_entry": 3}, "main entry"),
        ({"person": 5, "topic": 4}, "person"),
        ({"person": 4, "topic": 4}, "topic"),
        ({"listed": 3, "local": 2, "topic": 4, "person": 1}, "place"),
        ({"listed": 2, "local": 3, "topic": 4}, "local place"),
        ({"listed": 2, "local": 2, "topic": 1, "person": 4}, "person"),
        ({"author": 5, "topic": 4}, "literary author"),
        ({"author": 4, "topic": 4}, "topic"),
        ({"author": 2, "person": 5}, "person"),
        ({"date": 3, "main_entry": 2}, "date alone"),
        ({"date": 1, "date_first": 2, "main_entry": 2}, "date"),
        ({"date_first": 2, "main_entry": 2}, "main entry"),
        ({"person_alone": 2, "main_entry": 4}, "person alone"),
        ({"person_alone": 2, "main_entry": 5}, "main entry"),
        ({"person_alone": 1, "main_entry": 2}, "main entry"),
        ({"agency": 2, "main_entry": 2}, "agency alone"),
        ({"agency": 2, "main_entry": 4}, "main entry"),
    ],
)
def test_how_lcs_books_show_a_class_to_go(lc, seen, expected):
    lc.shows("AN100", **seen)
    assert (goes("AN100"), scheme("AN100").evidence) == (expected, Evidence.PRACTICE)


@pytest.mark.parametrize(
    ("seen", "word"),
    [
        ({"series": 1, "main_entry": 2}, "series"),
        ({"series": 3, "main_entry": 7}, ""),
        ({"numbered": 1, "main_entry": 2}, "date or number"),
        ({"numbered": 3, "main_entry": 7}, ""),
        ({"unexplained": 1, "main_entry": 1}, "a table"),
        ({"unexplained": 1, "main_entry": 2}, ""),
    ],
)
def test_an_odd_kind_of_number_is_worth_a_word_from_a_third_of_a_class(lc, seen, word):
    lc.shows("AN100", **seen)
    caveat = scheme("AN100").caveat
    assert word in caveat if word else not caveat


@pytest.mark.parametrize(
    ("plain", "divided", "evidence"),
    [
        (2, 0, Evidence.PRACTICE),
        (3, 0, Evidence.SHELF),
        (4, 1, Evidence.SHELF),
        (3, 1, Evidence.PRACTICE),
        (0, 3, Evidence.SHELF),
        (3, 3, Evidence.PRACTICE),
        (4, 3, Evidence.SHELF),
    ],
)
def test_a_shelf_outranks_lc_with_three_books_that_agree_or_more_books_than_lc(lc, plain, divided, evidence):
    lc.shows("AN100", main_entry=6)
    assert scheme("AN100", *books("AN100", plain), *on_topics(divided)).evidence is evidence


def test_one_book_on_a_shelf_does_not_divide_a_class():
    assert goes("AN100", *on_topics(1)) == "main entry, or likelier topic"
    assert goes("AN100", *on_topics(2)) == "topic"


def test_with_no_books_the_classes_around_give_at_most_a_warning(lc):
    assert (goes("AN100"), scheme("AN100").evidence) == ("main entry", Evidence.NONE)
    lc.shows("AN101", person=1, main_entry=2)
    assert (goes("AN100"), scheme("AN100").evidence) == ("main entry, or person", Evidence.NEARBY)
    lc.clear().shows("AN101", person=3, main_entry=7)
    assert (goes("AN100"), scheme("AN100").evidence) == ("main entry", Evidence.NEARBY)
    for other in (97, 98, 99, 101, 102, 103):
        lc.shows(f"AN{other}", person=50)
    assert goes("AN100") == "main entry, or person"


def test_the_classes_around_tip_a_class_with_few_books(lc):
    lc.shows("AN100", topic=1, main_entry=3)
    for other in (98, 99, 101, 102):
        lc.shows(f"AN{other}", topic=1)
    assert goes("AN100") == "main entry, or topic"


def test_a_shelf_without_subjects_shows_that_a_class_is_divided_and_the_classes_around_by_what(lc):
    lc.shows("AN101", person=1)
    assert goes("AN100", *undescribed("B44", "C38", "D64", "M68", "N49")) == "person"
    assert goes("AN100", *undescribed("B44", "C38", "D64", "M68", "N49", "W37")) == "topic"
    lc.clear()
    assert goes("AN100", *undescribed("F8", "G3", "J3")) == "place"
    lc.shows("AN100", topic=1)
    assert goes("AN100", *undescribed("F8", "G3", "J3")) == "topic"


def test_cutters_for_forms_leave_the_rest_of_a_class_to_main_entries(lc):
    assert goes("AN100", *undescribed("A2", "A3", "Z9")) == "main entry, or likelier topic"
    assert goes("AN100", *undescribed("A2", "A3", "X5")) == "topic"
    lc.shows("AN100", person=1)
    assert goes("AN100", *undescribed("A2", "A3", "Z9")) == "person"


def test_a_sheet_maps_class_goes_by_date_unless_its_last_digit_calls_for_a_place_or_subject():
    assert [goes(each) for each in ("G3800", "G3804", "G3804.N4", "G3804.N4 1990")] == [
        "date", "local place", "date", "main entry",
    ]  # fmt: skip
    assert goes("G3804.N4 1990b") == "main entry"
    assert [bool(scheme(each).caveat) for each in ("G3800", "G3801", "G3801.P2")] == [False, True, False]


def test_juvenile_fiction_goes_by_author_from_the_first_letter():
    assert scheme("PZ7").authors == AuthorClass(False)


def test_only_scores_go_by_work_number():
    assert goes("M452", "M452 .B4 op. 18") == "work number"
    assert goes("M452") == goes("MT145", "MT145 .B4 op. 18") == "main entry"


@pytest.mark.parametrize(
    ("class_number", "authors", "expected"),
    [("PQ9697", 3, "literary author"), ("PQ9697", 2, "person"), ("PN1998", 3, "person")],
)
def test_in_a_literature_a_fifth_as_many_own_works_as_studies_show_authors(lc, class_number, authors, expected):
    lc.shows(class_number, author=authors, person=11)
    assert goes(class_number) == expected


def test_a_class_of_authors_shows_which_letter_they_are_cuttered_from(lc):
    lc.shows("PQ4807", author_after_initial=3, person=11).shows("PQ9697", author=3, person=11)
    assert [scheme(each).authors.from_second for each in ("PQ4807", "PQ9697")] == [True, False]


def test_a_range_of_the_schedule_outranks_the_shelf_and_the_shelf_lcs_books(lc):
    assert goes("PS3563", *books("PS3563", 5)) == "literary author"
    lc.shows("PQ9697", author=9)
    assert goes("PQ9697", *books("PQ9697", 2)) == "literary author"
    assert goes("PQ9697", *books("PQ9697", 3)) == "main entry"
    assert goes("PQ9697", *books("PQ9697", 4), "PQ9697 .X5 2000 | King, Al") == "main entry"
    assert goes("PQ9697", *books("PQ9697", 3), "PQ9697 .X5 2000 | King, Al") == "literary author"
    novels = [f"PQ9698.{cutter} E87 2000 | {name} | Essays" for cutter, name in list(AUTHORS.items())[:2]]
    assert (goes("PQ9698", *novels), scheme("PQ9698", *novels).evidence) == ("literary author", Evidence.SHELF)


def test_one_title_on_a_shelf_shows_an_authors_own_class_unless_the_class_is_divided(lc):
    assert (goes("PR4034", AUSTEN[0]), scheme("PR4034", AUSTEN[0]).owner.text) == ("title", "Austen, Jane")
    divided = on_topics(1, "PR4034")
    assert goes("PR4034", AUSTEN[0], *divided) != "title"
    assert goes("PR4034", *AUSTEN, *divided) == "title"
    lc.shows("PR4034", topic=2)
    assert goes("PR4034", AUSTEN[0]) == "title"
    lc.shows("PR4034", topic=1)
    assert goes("PR4034", AUSTEN[0]) == "topic"


def test_a_third_of_lcs_books_by_title_make_a_class_the_authors_own(lc):
    lc.has(*AUSTEN).shows("PR4034", main_entry=4)
    assert goes("PR4034") == goes("PR4034", *books("PR4034", 3)) == "title"
    lc.shows("PR4034", main_entry=1)
    assert (goes("PR4034"), scheme("PR4034").owner.text) == ("main entry", "Austen, Jane")


@pytest.mark.parametrize(
    ("around", "literary", "by"),
    [
        ({"author": 1, "main_entry": 1}, True, GoesBy.LITERARY_AUTHOR),
        ({"author": 2, "main_entry": 3}, True, GoesBy.MAIN_ENTRY),
        ({"author": 7, "main_entry": 3}, False, GoesBy.MAIN_ENTRY),
        ({"author": 3, "main_entry": 1}, False, GoesBy.LITERARY_AUTHOR),
        ({"title": 1, "main_entry": 1}, False, GoesBy.TITLE),
        ({"title": 2, "main_entry": 3}, False, GoesBy.MAIN_ENTRY),
        ({"title": 2, "main_entry": 3}, True, GoesBy.TITLE),
        ({"title": 1, "main_entry": 3}, True, GoesBy.MAIN_ENTRY),
    ],
)
def test_an_unseen_class_of_literature_follows_those_around_more_readily_for_a_novel(lc, around, literary, by):
    lc.shows("PR4035", **around)
    assert scheme("PR4034", literary=literary).by is by
    assert scheme("PR4034", *books("PR4034", 1), literary=literary).by is GoesBy.MAIN_ENTRY


def test_an_unseen_class_of_authors_is_cuttered_as_those_around_are(lc):
    lc.shows("PQ4809", author_after_initial=1).shows("PR4035", author=1)
    assert [scheme(each).authors.from_second for each in ("PQ4807", "PR4034")] == [True, False]
