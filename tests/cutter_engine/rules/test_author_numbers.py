"""A literary author's number (F 632), and whose book it is under one."""

import pytest

from cutter_engine import CallNumber, CutterError, Form, Kind, NeedsError, WrongClassError
from cutter_engine.classes.author_classes import AuthorClass
from cutter_engine.classes.scheme import NotedSubject
from cutter_engine.errors import NearMissError
from cutter_engine.rules.literature import is_the_author
from cutter_engine.rules.own_class import has_own_tables
from tests.cutter_engine.cases import answer, fitted, in_hand, note, person, record, remedies, said

pytestmark = pytest.mark.usefixtures("lc")
TONI, JAZZ = "Morrison, Toni", {"title": "Jazz", "year": "2020"}
SULA = f"PS3563.O8749 S8 1974 | {TONI} | Sula"
STUDY = "PS3563.O8749 Z55 1990 | Baker, Al | Toni Morrison's world"


def test_a_new_author_is_cuttered_from_the_second_letter_where_the_class_stands_for_the_first():
    assert answer("PS3563", TONI, **JAZZ) == "PS3563.O77 J39 2020 ? author_number"
    assert answer("PR9199.3", TONI, **JAZZ, by="literary author") == "PR9199.3.M67 J39 2020 ? author_number"
    assert "053" in said("PS3563", TONI, **JAZZ)
    assert "the letter after M" in said("PS3563", TONI, **JAZZ)
    assert "053" not in said("B945", TONI, **JAZZ, by="literary author")


def test_an_author_keeps_the_number_on_the_shelf_that_has_the_most_works():
    stray, beloved = f"PS3563.O7 L6 1990 | {TONI} | Love", f"PS3563.O8749 B4 1987 | {TONI} | Beloved"
    assert answer("PS3563", TONI, stray, SULA, beloved, **JAZZ) == "PS3563.O8749 J39 2020"


def test_an_authors_criticism_of_another_does_not_give_her_that_number():
    for cutter in ("Z5", "Z75"):
        essay = f"PS3563.A3 {cutter} 1990 | {TONI} | Essay"
        assert answer("PS3563", TONI, essay, **JAZZ).startswith("PS3563.O77 J39 2020 ?")


def test_the_shelfs_number_comes_before_lcs(lc):
    lc.has(SULA)
    assert answer("PS3563", TONI, **JAZZ) == "PS3563.O8749 J39 2020"
    assert answer("PS3563", TONI, f"PS3563.O7 L6 1990 | {TONI} | Love", **JAZZ) == "PS3563.O7 J39 2020"


def test_criticism_that_names_the_author_shows_her_number(lc):
    assert answer("PS3563", TONI, STUDY, **JAZZ) == "PS3563.O8749 J39 2020 ? author_number"
    assert answer("PS3563", "Morrison, Toni (Chloe), 1931-2019", STUDY.replace("Z55", "Z5"), **JAZZ).startswith(
        "PS3563.O8749 "
    )
    lc.has(SULA)
    assert answer("PS3563", TONI, STUDY, **JAZZ) == "PS3563.O8749 J39 2020"
    assert answer("PS3563", TONI, STUDY.replace("O8749", "O8"), **JAZZ) == "PS3563.O8 J39 2020 ? author_number"


@pytest.mark.parametrize(
    "lines",
    [[STUDY, "PS3563.O8749 L6 1990 | Moss, Al | Love"], [STUDY.replace("O8749", "A3")], [STUDY.replace("Toni", "Jim")]],
)
def test_criticism_under_another_authors_number_shows_nothing(lines):
    assert "I made this author's number" in said("PS3563", TONI, *lines, **JAZZ)


def test_a_surname_is_enough_for_the_one_author_that_a_book_is_about(lc):
    lc.has(SULA)
    study = fitted("PS3563", "Baker, Al", about="Morrison", title="Essays", year="2020")
    assert (study.call_number.cutters[0], study.call_number.cutters[1][0], study.doubts) == ("O8749", "Z", ())
    lc.has("PS3563.O8746 W5 1990 | Morrison, Jim | Wilderness")
    with pytest.raises(NearMissError) as asked:
        fitted("PS3563", "Baker, Al", about="Morrison", title="Essays")
    assert (asked.value.needs, sorted(asked.value.choices)) == ("about", ["Morrison, Jim", TONI])


@pytest.mark.parametrize("typed", ["Morrison, T.", "Morrisson, Toni", "Morrison"])
def test_a_typed_name_that_may_be_lcs_author_is_asked_about(lc, typed):
    lc.has(SULA)
    with pytest.raises(NearMissError) as asked:
        fitted("PS3563", typed, **JAZZ)
    assert (asked.value.needs, asked.value.choices) == ("entry", (TONI,))
    assert fitted("PS3563", typed, **JAZZ, as_new=typed).call_number.cutters[0] != "O8749"


def test_a_records_name_that_may_be_lcs_author_is_only_doubted(lc):
    lc.has(SULA, "PS3563.O875 R4 1990 | Morrison, Tom | Rain", "PS3563.O874 R4 1990 | Morrison, Ted | Rain")
    assert remedies("PS3563", "Morrison, T.", **JAZZ, subjects=()) == [{"entry": "Morrison, Ted"}, {"entry": TONI}]
    assert "If this is Morrison, Ted" in said("PS3563", "Morrison, T.", **JAZZ, subjects=())
    assert answer("PS3563", "Morrison, Al", **JAZZ, subjects=()).endswith("? author_number")


def test_a_name_that_may_be_a_shelved_authors_is_doubted():
    assert remedies("PS3563", "Morrison, T.", SULA, **JAZZ) == [{"entry": TONI}]


def test_a_name_in_the_wrong_class_is_sent_to_the_right_one():
    with pytest.raises(WrongClassError) as refused:
        answer("PS3552", TONI, **JAZZ)
    assert refused.value.class_number == "PS3563"
    with pytest.raises(NeedsError) as asked:
        answer("PS3563", "Toni Ann Morrison", **JAZZ, kind=Kind.PERSON)
    assert asked.value.choices == ("Morrison, Toni Ann",)


@pytest.mark.parametrize("entry", ["Acme Company", "The moths of Ohio"])
def test_a_class_of_authors_needs_a_person(entry):
    with pytest.raises(NeedsError, match="individual authors"):
        answer("PS3563", entry)


def test_a_typed_number_that_is_not_the_authors_is_doubted(lc):
    right = [{"class": "PS3563.O8749"}]

    def sent(class_number, *lines, **book):
        found = remedies(class_number, TONI, *lines, **JAZZ | {"form": Form.NEW_WORK} | book)
        return [remedy for remedy in found if "class" in remedy]

    assert sent("PS3563.O77", SULA) == right
    assert sent("PS3563.O77", SULA, "PS3563.O77 L6 1990 | Moss, Al | Love") == right
    assert sent("PS3563.O77", SULA, SULA.replace("O8749", "O9")) == right
    assert sent("PS3563.O8749", SULA) == sent("PS3563.O77") == []
    assert sent("PS3563.O77", f"PS3563.A3 Z5 1990 | {TONI} | Essay") == []
    assert sent("PS3563.O77", SULA, subjects=()) == sent("PS3563.O77", SULA, original="S8") == []
    lc.has(SULA)
    assert sent("PS3563.O77") == right
    assert sent("PS3563.O77", "PS3563.O77 L6 1990 | Moss, Al | Love") == []


def test_a_class_with_the_cutter_of_one_of_the_authors_works_is_for_that_work(lc):
    lc.has(SULA)
    with pytest.raises(WrongClassError) as refused:
        answer("PS3563.O8749 S8", TONI, **JAZZ)
    assert refused.value.class_number == "PS3563.O8749"
    with pytest.raises(NeedsError, match="Add its title"):
        answer("PS3563.O8749 S8", TONI)
    assert answer("PS3563.O8749 S8", TONI, title="Sula").startswith("PS3563.O8749 S8")
    assert answer("PS3563.O8749 S8", "Baker, Al", **JAZZ).startswith("PS3563.O8749 S8")
    assert answer("PS3563.O8749 Z5", TONI, **JAZZ).startswith("PS3563.O8749 Z5")
    assert answer("PS3563.O8749 S8", TONI, **JAZZ, form=Form.NEW_WORK).startswith("PS3563.O8749 S8")


AUSTEN = "Austen, Jane"
NOVELS = [f"PR4034 .E5 1990 | {AUSTEN} | Emma", f"PR4034 .P4 1990 | {AUSTEN} | Persuasion"]


def test_in_an_authors_own_class_only_a_works_cutter_is_questioned(lc):
    lc.has(*NOVELS)
    with pytest.raises(WrongClassError):
        answer("PR4034.E5", AUSTEN, **JAZZ)
    for cutter in ("A6", "Z5"):
        assert answer(f"PR4034.{cutter}", AUSTEN, **JAZZ).startswith(f"PR4034.{cutter} ")


@pytest.mark.parametrize(
    ("class_number", "authors", "entry", "title", "lines", "expected"),
    [
        ("PS3563.O8749", AuthorClass(True, "m"), TONI, "Jazz", [], True),
        ("PS3563.O8749", AuthorClass(True), TONI, "Jazz", [], True),
        ("PS3563.O8749", AuthorClass(True, "m"), "Cole, Bo", "Jazz", [], False),
        ("PS3563.O8749", AuthorClass(True, "m"), "Miller, Jo", "Jazz", [], False),
        ("PS3563.O8749", AuthorClass(True, "m"), "Morrison Society", "Jazz", [], False),
        ("PS3563.O8749", AuthorClass(True, "m"), "Morrison, Slade", "Jazz", [SULA], False),
        ("PS3563.O8749", AuthorClass(True, "m"), "Moore, Al", "Morrison's art", [SULA], False),
        ("PS3563.O8749", AuthorClass(True, "m"), "Moore, Al", "Jazz", [SULA], True),
        ("PS3563.O8749", AuthorClass(True, "m"), "Baker, Al", "Jazz", [SULA, STUDY.replace("Z55", "Z5")], False),
        ("PS3563.A2", AuthorClass(True, "m"), "McCarthy, Cormac", "Jazz", [], True),
        ("PS3563.X5", AuthorClass(True, "m"), TONI, "Jazz", [SULA.replace("O8749", "X5")], True),
        ("PR9199.3.A8", AuthorClass(False), "Atwood, Margaret", "Jazz", [], True),
        ("PR9199.3.A8", AuthorClass(False), "Baker, Al", "Jazz", [], False),
        ("PR9199.3.A8", AuthorClass(False), "Abel, Al", "Jazz", ["PR9199.3.A8 S8 | Atwood, M. | Surfacing"], False),
        ("PR9199.3.A8", None, "Atwood, Margaret", "Jazz", [], True),
        ("PR9199.3.A8", None, "Baker, Al", "Jazz", [], True),
        ("PR9199.3.A8", None, "Cole, Bo", "Jazz", [], False),
        ("PR4034", None, "Cole, Bo", "Jazz", [], True),
        ("PR4034", None, "Cole, Bo", "Jazz", NOVELS, False),
    ],
)
def test_whether_a_name_is_that_of_the_author_whose_number_it_is(class_number, authors, entry, title, lines, expected):
    book = in_hand(class_number, entry, *lines, title=title)
    assert is_the_author(book.job, book.slot(), authors) is expected


def test_an_early_authors_work_takes_the_shelfs_cutter_or_lcs_or_a_new_one_with_a_doubt(lc):
    lc.has(*NOVELS)
    emma = {"title": "Emma", "year": "2020"}
    assert answer("PR4034", AUSTEN, **emma) == "PR4034 .E5 2020"
    assert answer("PR4034", AUSTEN, **emma, translation="French") == "PR4034 .E514 2020"
    assert answer("PR4034", AUSTEN, NOVELS[0].replace("E5", "E6"), **emma, form=Form.EDITION) == "PR4034 .E6 2020"
    assert answer("PR4034", AUSTEN, **JAZZ) == "PR4034 .J39 2020 ? schedule"
    assert answer("PR4034", AUSTEN, **emma, form=Form.NEW_WORK).endswith("? schedule")
    assert answer("PR4034", AUSTEN, f"PR4034 .E5 1990 | {AUSTEN} | Elinor", **emma).endswith("? schedule")


def test_an_early_authors_collections_and_critics_go_by_main_entry(lc):
    lc.has(*NOVELS)
    assert answer("PR4034", AUSTEN, form=Form.COLLECTED, year="2020") == "PR4034 .A97 2020 ? schedule"
    assert answer("PR4034", "Baker, Al", **JAZZ, form=Form.CRITICISM) == "PR4034 .B35 2020"
    of_emma = record("600 Austen, Jane, 1775-1817. Emma")
    assert answer("PR4034", "Baker, Al", **JAZZ, subjects=of_emma) == "PR4034 .B35 2020 ? schedule"
    named = {"form": Form.CRITICISM, "original": "Austen, Jane / Emma", "year": "2020"}
    assert answer("PR4034", "Baker, Al", *NOVELS, **named) == "PR4034.E53 B35 2020"
    with pytest.raises(CutterError, match="Add title"):
        answer("PR4034", AUSTEN)


def test_an_authors_own_book_in_a_class_near_her_own_is_doubted(lc):
    lc.has(*NOVELS)
    for near in ("PR4019", "PR4049", "PR4018", "PR4050"):
        lc.shows(near, main_entry=5)
    doubted = [each for each in (4018, 4019, 4049, 4050) if answer(f"PR{each}", AUSTEN, **JAZZ).endswith("schedule")]
    assert doubted == [4019, 4049]
    assert answer("PR4049", "Baker, Al", **JAZZ) == "PR4049 .B35 2020"
    assert answer("PR4049", AUSTEN, **JAZZ, notes=[note("PR4049", "main entry")]) == "PR4049 .A97 2020"


@pytest.mark.parametrize(("class_number", "doubted"), [("PR1585", True), ("PN1585", False), ("HD1585", False)])
def test_a_book_by_someone_whom_a_class_of_literature_is_about_is_doubted(lc, class_number, doubted):
    lc.shows(class_number, main_entry=20).has(f"{class_number}.A9 B35 2000 | Baker, Al | Essays # {AUSTEN}, 1775-1817")
    assert answer(class_number, AUSTEN, **JAZZ).endswith("schedule") is doubted


@pytest.mark.parametrize(
    ("class_number", "name", "expected"),
    [
        ("PR4034", AUSTEN, True),
        ("PR4034", "Baker, Al", False),
        ("PR4034", None, False),
        ("PA4025", "Homer", True),
        ("PR1585.A9", AUSTEN, True),
        ("PR1585.A9", "Baker, Al", False),
        ("PR1585.B3", AUSTEN, False),
        ("PR1585", AUSTEN, False),
        ("PR6001.A9", AUSTEN, False),
        ("PN1585.A9", AUSTEN, False),
        ("HD1585.A9", AUSTEN, False),
    ],
)
def test_whether_an_author_may_have_tables_of_their_own_in_a_class(lc, class_number, name, expected):
    studies = (
        f"{each}.A9 B35 2000 | Baker, Al | Essays # {AUSTEN}, 1775-1817" for each in ("PR1585", "PN1585", "HD1585")
    )
    lc.has(*NOVELS, *studies, f"PR6001.A9 E5 1990 | {AUSTEN} | Emma")
    assert bool(has_own_tables(CallNumber.parse(class_number), name and person(name).name)) is expected


def test_an_authors_own_book_goes_by_title_in_her_class_though_most_there_are_about_her(lc):
    lc.has(*NOVELS).shows("PR4034", main_entry=20)
    assert answer("PR4034", AUSTEN, title="Emma", year="2020") == "PR4034 .E5 2020"
    assert answer("PR4034", "Baker, Al", title="Emma", year="2020") == "PR4034 .B35 2020"


def test_lcs_cutter_for_a_person_is_an_authors_number_only_in_a_class_of_authors_or_persons(lc):
    lc.has(f"PR9199.3.M7 B35 2000 | Baker, Al | Essays # {TONI}, 1931-2019")
    assert answer("PR9199.3", TONI, **JAZZ, by="literary author") == "PR9199.3.M7 J39 2020"
    lc.clear().has(*[f"PR9199.3.X5 B35 2000 | Baker, Al | Essays # {TONI}, 1931-2019"] * 2)
    assert answer("PR9199.3", TONI, **JAZZ, by="literary author").startswith("PR9199.3.M67 ")
    lc.has(f"PS3563.X5 J39 2000 | {TONI} | Jazz", f"PS3563.X5 S8 2000 | {TONI} | Sula")
    assert answer("PS3563", TONI, **JAZZ).startswith("PS3563.X5 ")


def test_a_new_author_files_among_those_of_her_second_letter():
    held = "PS3563.O7 L6 1990 | Moss, Al | Love"
    assert fitted("PS3563", TONI, held, **JAZZ).call_number.cutters[0] < "O7"


def test_a_name_typed_forename_first_is_turned_round_in_one_way():
    with pytest.raises(NeedsError) as asked:
        answer("PS3557", "Zoe Garcia Marquez", **JAZZ, kind=Kind.PERSON)
    assert len(asked.value.choices) == 1


def test_a_societys_book_under_a_number_does_not_show_whose_it_is():
    book = in_hand("PR9199.3.A8", "Atwood, Margaret", "PR9199.3.A8 N4 | Owl Society | Newsletter")
    assert is_the_author(book.job, book.slot(), AuthorClass(False))


def test_any_of_the_persons_that_lc_has_in_a_class_may_have_tables_there(lc):
    lc.has(
        *(
            f"PR1585.{cutter} B35 2000 | Baker, Al | Essays # {name}, 1775-1817"
            for cutter, name in (("A9", AUSTEN), ("M7", TONI))
        )
    )
    lc.has("PR1585.X5 B35 2000 | Baker, Al | Essays").shows("PR1585", main_entry=20)
    assert has_own_tables(CallNumber.parse("PR1585.A9"), person(AUSTEN).name)
    assert answer("PR1585", AUSTEN, **JAZZ).endswith("schedule")


def test_a_comic_in_literature_is_its_makers_own_work():
    comic = record("600 Kennan, George, 1904-2005 -- Comic books, strips, etc.")
    assert answer("PS3563", TONI, SULA, **JAZZ, subjects=comic) == "PS3563.O8749 J39 2020"
    study = record(f"600 {TONI}, 1931-2019") + comic
    assert answer("PS3563", "Baker, Al", SULA, **JAZZ, subjects=study).startswith("PS3563.O8749 Z5")


def test_a_noted_number_wins_and_is_doubted_if_the_authors_books_have_another():
    def noted(cutter):
        return [note("PS3563", subjects=(NotedSubject(TONI, cutter),))]

    assert answer("PS3563", TONI, **JAZZ, notes=noted("O8")) == "PS3563.O8 J39 2020"
    assert answer("PS3563", TONI, SULA, **JAZZ, notes=noted("O8749")) == "PS3563.O8749 J39 2020"
    assert remedies("PS3563", TONI, SULA, **JAZZ, notes=noted("O8")) == [{"class": "PS3563.O8749"}]
