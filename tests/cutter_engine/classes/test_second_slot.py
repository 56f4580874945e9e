"""What follows a class's first cutter: a person's table, a second subject, or the main entry."""

import pytest

from cutter_engine import CallNumber
from cutter_engine.classes.practice import ANY_CUTTER
from cutter_engine.classes.scheme import Evidence
from tests.cutter_engine.cases import books, goes, in_hand, person, scheme

pytestmark = pytest.mark.usefixtures("lc")
KENNAN, ATWOOD = "Kennan, George, 1904-2005", "Atwood, Margaret, 1939-"
ON_KENNAN = f"E748.K46 B35 2000 | Baker, Al | Essays # {KENNAN}"


def novel(class_number, *lines, entry=ATWOOD, literary=True):
    return goes(class_number, *lines, work=in_hand(class_number, entry).job.work, literary=literary)


def test_a_family_or_an_agency_is_followed_by_a_date_alone(lc):
    lc.shows("CS71", person_alone=5).shows("HJ10", agency=5).shows("BX5145", date=5)
    assert goes("CS71.W37") == goes("HJ10.F5") == "date alone"
    assert goes("BX5145.A2") == "main entry"


def test_in_a_class_of_persons_the_first_cutters_are_for_collective_biography(lc):
    lc.shows("E748", person=9)
    assert [goes(f"E748.{cutter}") for cutter in ("A2", "A3", "K46")] == ["main entry", "biography", "biography"]
    lc.has("E748.W65 B35 2000 | Baker, Al | Essays # Women")
    assert goes("E748.W65") == "main entry"


def test_a_cutter_that_lc_gives_to_a_person_is_theirs_in_any_class(lc):
    lc.shows("E748", topic=9).has(ON_KENNAN)
    assert (goes("E748.K46"), scheme("E748.K46").owner.text, goes("E748.K47")) == ("biography", KENNAN, "main entry")
    lc.has(
        f"E748.A2 B35 2000 | Baker, Al | Essays # {ATWOOD}", "E748.A3 B35 2000 | Baker, Al | Essays # Adams, J, 1735-"
    )
    assert (goes("E748.A2"), goes("E748.A3")) == ("main entry", "biography")


def test_a_cutter_that_a_persons_name_does_not_explain_is_theirs_only_in_a_class_of_persons(lc):
    lc.has(ON_KENNAN.replace("K46", "X5")).shows("E748", topic=9)
    assert goes("E748.X5") == "main entry"
    lc.shows("E748", person=20)
    assert (goes("E748.X5"), scheme("E748.X5").owner.text) == ("biography", KENNAN)


def test_the_books_own_subject_explains_a_cutter_unless_it_is_a_topics_or_a_countrys(lc):
    about = {"persons": (person(KENNAN),)}
    assert (goes("E748.K46", **about), scheme("E748.K46", **about).owner.text) == ("biography", KENNAN)
    assert goes("E748.B35", **about) == "main entry"
    lc.shows("E748", listed=9)
    assert goes("E748.K46", **about) == "main entry"
    lc.clear().shows("E748", local=9)
    assert goes("E748.K46", **about) == "biography"
    lc.has("E748.K46 B35 2000 | Baker, Al | Essays # Kennels")
    assert goes("E748.K46", **about) == "main entry"
    lc.shows("E748", person=50)
    assert goes("E748.K46", **about) == "biography"


@pytest.mark.parametrize(
    ("class_number", "seen", "expected", "evidence"),
    [
        ("E748", {}, "biography", Evidence.OUTLINE),
        ("ND553", {}, "artists", Evidence.OUTLINE),
        ("ND553", {"own_words": 1}, "artists", Evidence.PRACTICE),
        ("TR140", {"own_words": 1, "catalog": 1}, "biography", Evidence.PRACTICE),
        ("TR140", {"own_words": 1, "catalog": 2}, "artists", Evidence.PRACTICE),
        ("B945", {"own_words": 2, "title": 2}, "biography", Evidence.PRACTICE),
        ("B945", {"own_words": 1, "title": 2}, "title", Evidence.PRACTICE),
        ("B945", {"own_by_name": 2, "title": 1}, "main entry", Evidence.PRACTICE),
    ],
)
def test_the_table_under_a_person_is_the_one_that_lcs_books_show(lc, class_number, seen, expected, evidence):
    lc.shows(class_number, person=9).shows(class_number, ANY_CUTTER, **seen)
    assert (goes(f"{class_number}.K46"), scheme(f"{class_number}.K46").evidence) == (expected, evidence)


def test_a_persons_own_words_on_the_shelf_show_the_table():
    assert goes("E748.K46", f"E748.K46 A3 1990 | {KENNAN} | Memoirs") == "biography"


def test_under_an_author_outside_literature_the_works_go_by_title(lc):
    lc.shows("B945", author=9)
    assert (goes("B945.K46"), goes("PS3563.O8749")) == ("title", "literature")


def test_three_names_by_main_entry_show_that_a_cutter_is_no_authors():
    assert goes("PS3563.O8749", *books("PS3563.O8749", 2)) == "literature"
    assert goes("PS3563.O8749", *books("PS3563.O8749", 3)) == "main entry"
    own = [f"PS3563.O8749 M{digit} 2000 | Morrison, Toni | Mercy" for digit in (3, 4, 5)]
    assert goes("PS3563.O8749", *own) == "literature"
    studies = [f"PS3563.O8749 Z{digit} 2000 | King, Al | Essays" for digit in (5, 6, 7, 8)]
    assert goes("PS3563.O8749", *books("PS3563.O8749", 3), *studies[:3]) == "main entry"
    assert goes("PS3563.O8749", *books("PS3563.O8749", 3), *studies) == "literature"


def test_a_novel_shows_its_writers_cutter_to_be_an_authors(lc):
    assert novel("PR9199.3.A8") == novel("PN6727.A8") == novel("PR9199.3.X5") == "literature"
    assert novel("PR9199.3.A8", literary=False) == novel("HD8039.A8") == "main entry"
    assert novel("PN6727.X5") == novel("PA8485.X5") == novel("PR9199.3.A8", entry="Atwood Society") == "main entry"
    lc.shows("PN6727", person=9)
    assert novel("PN6727.A8") == "literature"


def test_an_authors_cutter_shows_which_letter_it_starts_from():
    work = in_hand("PQ4807", "Calvino, Italo").job.work
    cutters = ("A45", "C35", "X5")
    found = [scheme(f"PQ4807.{cutter}", work=work, literary=True).authors.from_second for cutter in cutters]
    assert found == [True, False, False]


def test_a_person_with_a_cutter_in_one_languages_literature_is_an_author(lc):
    about = {"persons": (person(ATWOOD), person(KENNAN))}
    assert (goes("PR9199.3.A8", **about), goes("PN1998.3.A8", **about)) == ("literature", "biography")
    assert goes("PR9199.3.K46", **about) == "biography"
    lc.shows("PR9199.3", person=9)
    assert (goes("PR9199.3.A8", **about), goes("PR9199.3.T86", **about)) == ("biography", "literature")


def test_titles_on_the_shelf_or_authors_in_the_classes_around_show_an_authors_cutter(lc):
    held = f"PR9199.3.A8 S8 1990 | {ATWOOD} | Surfacing"
    assert (goes("PR9199.3.A8", held), scheme("PR9199.3.A8", held).authors.from_second) == ("literature", False)
    lc.shows("PR9199.4", author_after_initial=1, main_entry=1)
    assert (goes("PR9199.3.A8"), scheme("PR9199.3.A8").authors.from_second) == ("literature", True)
    lc.shows("PR9199.3", author=1, main_entry=1)
    assert goes("PR9199.3.A8") == "main entry"


def test_in_one_authors_class_a_cutter_is_a_work_or_a_kind_of_criticism(lc):
    lc.has("PR4034 .E5 1990 | Austen, Jane | Emma")
    assert (novel("PR4034.A8"), scheme("PR4034.A8").evidence) == ("main entry", Evidence.PRACTICE)
    about = {"persons": (person(KENNAN),)}
    assert [goes(f"PS3563.{cutter}", **about) for cutter in ("Z4", "Z5")] == ["literature", "main entry"]
    assert goes("PS3563.Z5", persons=(person("Mzima, Al"),)) == "literature"
    lc.has(f"PS3563.Z5 Z55 2000 | Baker, Al | Essays # {KENNAN}")
    assert goes("PS3563.Z5", **about) == "literature"


@pytest.mark.parametrize(
    ("slot", "seen", "expected"),
    [
        ("F8", {"local": 2}, "local place"),
        ("F8", {"local": 1}, "main entry, or likelier local place"),
        ("F8", {"topic": 61, "main_entry": 39}, "topic"),
        ("F8", {"topic": 60, "main_entry": 40}, "main entry, or likelier topic"),
        ("F8", {"topic": 50, "main_entry": 50}, "main entry, or topic"),
        ("F8", {"topic": 28, "main_entry": 72}, "main entry, or topic"),
        ("F8", {"topic": 27, "main_entry": 73}, "main entry"),
        ("F8", {"topic": 20, "unexplained": 16, "main_entry": 64}, "main entry, or topic"),
        ("F8", {"topic": 20, "unexplained": 14, "main_entry": 66}, "main entry"),
        ("F8", {"unexplained": 9}, "main entry"),
        (ANY_CUTTER, {"person": 9}, "main entry, or likelier person"),
        ("*-", {"person": 9}, "main entry, or likelier person"),
        ("*2", {"person": 9}, "main entry"),
    ],
)
def test_how_lcs_books_show_a_second_subject(lc, slot, seen, expected):
    lc.shows("HD8039", listed=9).shows("HD8039", slot, **seen)
    assert goes("HD8039.F8") == expected


def test_the_narrowest_evidence_says_what_the_second_subject_is(lc):
    lc.shows("HD8039", ANY_CUTTER, topic=9).shows("HD8039", "F8", local=2)
    assert goes("HD8039.F8") == "local place"


def test_three_books_that_agree_on_the_shelf_outrank_lc_under_a_cutter(lc):
    lc.shows("HD8039", listed=9).shows("HD8039", "F8", local=4)
    odd = "HD8039.F8 X5 2000 | King, Al"
    assert goes("HD8039.F8", *books("HD8039.F8", 2)) == goes("HD8039.F8", *books("HD8039.F8", 3), odd) == "local place"
    assert goes("HD8039.F8", *books("HD8039.F8", 3)) == "main entry"
    lc.shows("HD8039", "F8", local=9)
    assert goes("HD8039.F8", *books("HD8039.F8", 4), odd) == "main entry"


def test_the_evidence_under_a_cutter_is_whichever_has_more_books(lc):
    assert scheme("HD8039.F8").evidence is Evidence.NONE
    assert scheme("HD8039.F8", *books("HD8039.F8", 1)).evidence is Evidence.SHELF
    lc.shows("HD8039", ANY_CUTTER, main_entry=1)
    assert scheme("HD8039.F8").evidence is Evidence.PRACTICE


def test_a_tables_digit_shows_the_same_in_every_class_of_a_subclass(lc):
    lc.shows("HD8039", listed=9).shows(CallNumber.of("HD", "0"), "+2", local=9)
    assert (goes("HD8039.F82"), goes("HD8039.F83")) == ("main entry, or likelier local place", "main entry")
