"""Which classes hold literary authors, and whose works a shelf shows."""

import pytest

from cutter_engine import CallNumber
from cutter_engine.classes.author_classes import (
    AuthorClass,
    known_author_class,
    letters_stood_for,
    shown_author_class,
    uses_work_marks,
)
from cutter_engine.classes.shelved_authors import arranged_by_title, shelved_author
from tests.cutter_engine.cases import AUTHORS, books, slot

pytestmark = pytest.mark.usefixtures("lc")
number = CallNumber.parse
AUSTEN = [f"PR4034 .{rest}" for rest in (
    "E5 2000 | Austen, Jane | Emma", "M3 2000 | Austen, Jane | Mansfield Park", "P4 2000 | Austen, Jane | Persuasion",
    "S4 2000 | Austen, Jane | Sense and sensibility",
)]  # fmt: skip


@pytest.mark.parametrize(
    ("class_number", "starts_at"),
    [
        ("PS3551", "a"), ("PS3563", "m"), ("PS3576", "z"), ("PS3501", "a"), ("PS3511", "f"), ("PS3545", "w"),
        ("PS3549", "z"), ("PQ2651", "z"), ("PT2679", "s"), ("PT2680", "sch"), ("PT2681", "sci"), ("PT2688", "z"),
        ("PQ7298.1", "a"), ("PQ7298.12", "b"), ("PQ7298.2", "j"), ("PT8951.29", "s"), ("PQ7298.436", "z"),
    ],
)  # fmt: skip
def test_the_surnames_that_a_class_number_starts_at(class_number, starts_at):
    known = known_author_class(number(class_number))
    assert (known.from_second, known.starts_at) == (True, starts_at)


def test_a_name_belongs_in_the_last_class_that_starts_before_it():
    german = known_author_class(number("PT2661"))
    homes = [german.home_of(key) for key in ("sachs", "sch", "schmidt", "seghers", "1st")]
    assert homes == [("PT2679", "s"), ("PT2680", "sch"), ("PT2680", "sch"), ("PT2681", "sci"), None]


@pytest.mark.parametrize(
    ("class_number", "seen", "expected"),
    [
        ("PR9199.3", {"author": 3, "main_entry": 2}, AuthorClass(False)),
        ("PR9199.3", {"author": 2, "main_entry": 2}, None),
        ("PR9199.3", {"author": 2, "main_entry": 1, "division": 9}, AuthorClass(False)),
        ("PQ4807", {"author": 1, "author_after_initial": 2}, AuthorClass(True)),
        ("B945", {"author": 5}, None),
        ("PZ7", {"author": 5}, None),
    ],
)
def test_lcs_books_show_a_class_of_authors_if_most_of_them_do(lc, class_number, seen, expected):
    lc.shows(class_number, **seen)
    assert known_author_class(number(class_number)) == expected


def test_work_marks_run_from_pz5_to_pz10_5():
    marked = [each for each in ("PZ4", "PZ5", "PZ10.5", "PZ10.7", "PS7") if uses_work_marks(number(each))]
    assert marked == ["PZ5", "PZ10.5"]


def test_only_german_authors_of_the_20th_century_and_after_have_a_number_for_sch():
    classes = ("PT2600", "PT2601", "PT2728", "PT2729", "PQ2680")
    assert [letters_stood_for(number(each), "schmidt") for each in classes] == ["s", "sch", "sch", "s", "s"]
    assert letters_stood_for(number("PT2679"), "sachs") == "s"


def novels(class_number, count):
    return [f"{class_number}.{cutter} E87 2000 | {name} | Essays" for cutter, name in list(AUTHORS.items())[:count]]


def test_a_shelf_shows_authors_where_two_cutters_and_half_of_all_are_followed_by_a_title():
    def shown(*lines):
        return shown_author_class(slot("PR9199.3", *lines))

    plain = books("PR9199.3", 7)
    assert shown(*novels("PR9199.3", 1)) is None
    assert shown(*novels("PR9199.3", 2)) == AuthorClass(False)
    assert shown(*novels("PR9199.3", 3), *plain[3:6]) == AuthorClass(False)
    assert shown(*novels("PR9199.3", 3), *plain[3:7]) is None


@pytest.mark.parametrize(
    ("class_number", "one", "other", "expected"),
    [
        ("PQ4807", "A4 B37 | Calvino, Italo | Baron", "O6 D3 | Comisso, Gio | Days", AuthorClass(True)),
        ("PQ4807", "X4 B37 | Calvino, Italo | Baron", "Y6 D3 | Comisso, Gio | Days", None),
        ("PQ4807", "A4 X37 | Calvino, Italo | Baron", "O6 X3 | Comisso, Gio | Days", None),
        ("PQ4807", "A4 B37 | Calvino Society | Baron", "O6 D3 | Comisso Society | Days", None),
        ("B945", "B35 E87 | Baker, Al | Essays", "C65 E87 | Cole, Bo | Essays", None),
    ],
)
def test_what_two_books_show_of_their_authors_cutters(class_number, one, other, expected):
    assert shown_author_class(slot(class_number, f"{class_number}.{one}", f"{class_number}.{other}")) == expected


def test_one_authors_titles_must_be_more_than_twice_the_main_entries():
    def by_title(*lines):
        return arranged_by_title(slot("PR4034", *lines))

    critic, anonymous = "PR4034 .B35 2000 | Baker, Al | Essays", "PR4034 .C65 2000 | | Companion"
    assert by_title(AUSTEN[0])
    assert not by_title()
    assert by_title(*AUSTEN[:3], critic)
    assert not by_title(*AUSTEN[:2], critic)
    assert not by_title(*AUSTEN[:2], anonymous)
    assert by_title(AUSTEN[0], "PR4034 .B35 2000 | Baker, Al | Books")


def test_titles_show_one_author_only_if_each_name_has_two_of_them():
    other = "PR4034 .W8 2000 | Bronte, Emily | Wuthering Heights"
    assert arranged_by_title(slot("PR4034", *AUSTEN[:3], other))
    assert not arranged_by_title(slot("PR4034", *AUSTEN[:2], other))
    assert not arranged_by_title(slot("PR4034", AUSTEN[0], other))
    assert shelved_author(slot("PR4034", "PR4034 .C5 | Bronte, Emily | Cliffs", *AUSTEN[:2])).text == "Austen, Jane"


@pytest.mark.parametrize(
    "rest",
    [
        "A6 2000 | Bronte, Emily | Anthology",
        "Z4 2000 | Bronte, Emily | Zenobia",
        "E5 B35 2000 | Baker, Al | Emma explained",
        "E5 2000 | Bronte Society | Essays",
        "X5 2000 | Bronte, Emily | Essays",
        "E5 2000",
    ],
)
def test_a_book_that_shows_no_author_by_title(rest):
    assert shelved_author(slot("PR4034", f"PR4034 .{rest}")) is None
