"""The books under one person's number: their own, and those about them (G 320, G 330, F 633)."""

import pytest

from cutter_engine import CutterError, Form
from tests.cutter_engine.cases import answer, on, record, remedies

pytestmark = pytest.mark.usefixtures("lc")
KENNAN, MONET, TONI = "Kennan, George", "Monet, Claude", "Morrison, Toni"
ON_KENNAN, ON_MONET, ON_TONI = (f"600 {name}, 1904-2005" for name in (KENNAN, MONET, TONI))
SULA = f"S8 1974 | {TONI} | Sula"


def under(class_number, entry, *lines, **book):
    """The book's own cutter, and the kinds of its doubts."""
    held = (f"{class_number} {rest}" for rest in lines)
    found = answer(class_number, entry, *held, **{"title": "Jazz", "year": "2020"} | book)
    return " ".join(found.replace(" .", ".").removeprefix(class_number).replace("2020", "").split())


def statesman(entry, *lines, **book):
    return under("E748.K46", entry, *lines, table="biography", **book)


def artist(entry, *lines, **book):
    return under("ND553.M66", entry, *lines, table="artists", **book)


def author(entry, *lines, **book):
    return under("PS3563.O8749", entry, *lines, **book)


@pytest.mark.parametrize(
    ("book", "expected"),
    [
        ({"form": Form.LETTERS}, "A4"),
        ({"form": Form.LETTERS, "translation": "French"}, "A4"),
        ({"form": Form.COLLECTED, "translation": "French"}, "A2"),
        ({"subjects": record(ON_KENNAN)}, "A3"),
        ({"subjects": record(f"{ON_KENNAN} -- Correspondence")}, "A4"),
        ({"subjects": record(f"{ON_KENNAN} -- Quotations")}, "A25"),
        ({"subjects": record(ON_KENNAN), "title": "Collected speeches"}, "A5"),
        ({"subjects": record(ON_KENNAN), "uniform_title": "Works"}, "A2"),
        ({"about": KENNAN}, "A3"),
        ({"title": "Letters home"}, "A4"),
        ({"is_autobiography": True}, "A3"),
        ({"title": "George Kennan at home"}, "A3 ? form"),
        ({}, "K46 ? form"),
        ({"form": Form.NEW_WORK}, "K46"),
        ({"form": Form.BIOGRAPHY, "title": "Letters home"}, "K46"),
        ({"subjects": record("Diplomats -- Correspondence"), "title": "Memoirs"}, "A3"),
    ],
)
def test_a_persons_own_book_takes_its_line_of_the_biography_table(book, expected):
    assert statesman(KENNAN, **book) == expected


def test_the_shelf_bears_out_that_a_name_is_the_persons():
    assert statesman(KENNAN, "B35 1990 | Baker, Al | George Kennan") == "A3 ? form"
    assert statesman("Kennan, George Frost", "B35 1990 | Baker, Al | George Kennan") == "A3 ? form"
    assert statesman(KENNAN, "B35 1990 | Baker, Al | Grace Kennan") == "K46 ? form"
    assert statesman(KENNAN, f"A5 1990 | {KENNAN} | Talks") == "A3 ? form"
    assert statesman(KENNAN, f"A6 1990 | {KENNAN} | Talks").startswith("K46 ? form")
    forms = [
        each["form"] for each in remedies("E748.K46", KENNAN, title="George Kennan", year="2020", table="biography")
    ]
    assert forms == [Form.LETTERS, Form.SPEECHES, Form.BIOGRAPHY]


def test_only_a_name_near_the_cutter_may_be_the_persons():
    assert statesman("Kirk, Al", title="Memoirs") == "A3"
    assert statesman("Kostas, Al", title="Memoirs") == "K67"
    assert statesman("Baker, Al", title="Memoirs") == "B35"
    assert statesman("Kennan Institute", title="Memoirs") == "K46"


def test_a_relatives_book_is_about_the_person(lc):
    assert statesman("Kennan, Grace", title="Memoirs", subjects=record(ON_KENNAN)) == "K46"
    assert statesman("Kennan, G.", subjects=record(ON_KENNAN)) == "A3"
    lc.has(*on("E748.K46", ON_KENNAN[4:]))
    assert statesman("Kennan, Grace", title="Memoirs") == statesman("Kennan", title="Memoirs") == "K46"
    assert statesman(KENNAN, title="Memoirs") == statesman("Kennan, G.", title="Memoirs") == "A3"


def test_interviews_go_with_speeches_whoever_conducted_them():
    assert statesman("Baker, Al", subjects=record(f"{ON_KENNAN} -- Interviews")) == "A5"
    assert statesman("Baker, Al", subjects=record("Diplomats -- Interviews")) == "B35"
    assert statesman("Baker, Al", subjects=record(f"{ON_KENNAN} -- Correspondence")) == "B35 ? form"
    assert author("Baker, Al", subjects=record(f"{ON_TONI} -- Interviews")).startswith("Z5")


def test_a_form_that_a_table_has_no_line_for_is_refused():
    for table, form in ((statesman, Form.REPRODUCTIONS), (statesman, Form.WORK_OF_ART), (artist, Form.COLLECTED)):
        with pytest.raises(CutterError, match="no line for"):
            table(KENNAN, form=form)


def test_a_catalog_takes_a4_whoever_made_it():
    assert artist("Baker, Al", subjects=record(f"{ON_MONET} -- Exhibitions")) == "A4"
    assert artist("Baker, Al", title="A retrospective") == "A4"
    assert artist("Baker, Al", title="A retrospective", subjects=record(ON_MONET)) == "B35"
    assert artist("Baker, Al") == "B35 ? form"
    assert artist("Baker, Al", form=Form.NEW_WORK) == artist("Baker, Al", form=Form.BIOGRAPHY) == "B35"
    assert artist(MONET, subjects=record(ON_MONET)) == "A4"
    assert statesman("Baker, Al", title="A retrospective") == "B35"


def test_one_work_of_art_goes_by_its_title():
    lilies = record(f"{ON_MONET}. Water lilies")
    assert (
        "A6" < artist("Baker, Al", subjects=lilies) == artist(MONET, title="Water lilies", form=Form.WORK_OF_ART) < "A8"
    )
    assert artist("Baker, Al", subjects=lilies, form=Form.BIOGRAPHY) == "B35"
    assert artist("Baker, Al", subjects=lilies + record(f"{ON_MONET}. Haystacks")) == "B35"
    assert statesman("Baker, Al", subjects=record(f"{ON_KENNAN}. Memoirs")) == "B35"


@pytest.mark.parametrize(
    ("book", "expected"),
    [
        ({}, "J39"),
        ({"form": Form.COLLECTED}, ""),
        ({"form": Form.SELECTED}, "A6"),
        ({"uniform_title": "Selections"}, "A6"),
        ({"title": "Letters home"}, "L48"),
        ({"title": "Collected poems"}, "C65 ? form"),
        ({"title": "Collected poems", "form": Form.NEW_WORK}, "C65"),
        ({"is_autobiography": True}, "Z46"),
        ({"subjects": record(f"{ON_TONI} -- Correspondence")}, "Z48"),
        ({"subjects": record(ON_TONI)}, "Z46 ? form"),
        ({"subjects": record(ON_TONI), "form": Form.NEW_WORK}, "J39"),
        ({"subjects": record("Musicians -- Biography")}, "J39"),
        ({"subjects": record(f"{ON_TONI} -- Fiction")}, "J39"),
    ],
)
def test_an_authors_own_book_takes_its_line_of_the_literature_table(book, expected):
    assert author(TONI, SULA, **book) == expected


def test_with_nothing_on_the_shelf_a_name_is_judged_by_the_number():
    assert author(TONI) == "J39 ? form"
    assert author(TONI, subjects=record("Musicians")) == author(TONI, form=Form.NEW_WORK) == "J39"
    assert author("Baker, Al", subjects=()) == author("Baker, Al", form=Form.NEW_WORK) == "J39"
    cutter, _, kind = author("Baker, Al").split()
    assert (cutter[:2], kind) == ("Z5", "form")
    assert author("Baker, Al", form=Form.CRITICISM) == author("Baker, Al", subjects=record(ON_TONI)) == cutter


def test_an_authors_book_about_somebody_else_is_one_of_her_works(lc):
    assert author(TONI, subjects=record(ON_KENNAN), form=Form.NEW_WORK) == "J39"
    assert author("Moore, Al", subjects=record(ON_TONI)).startswith("Z7")
    assert author("Baker, Al", subjects=record(ON_KENNAN)).startswith("Z5")
    lc.has(f"PS3563.O8749 {SULA}")
    assert author("Moore, Al", subjects=record(ON_KENNAN)).startswith("Z7")
    assert author("Moore, Al").startswith("Z7")
    assert author("Moore, Al", subjects=record("Musicians")) == "J39"


def test_criticism_of_one_work_goes_with_it_and_of_several_with_the_author():
    sula, jazz, other = record(f"{ON_TONI}. Sula", f"{ON_TONI}. Jazz", f"{ON_KENNAN}. Memoirs")
    assert author("Baker, Al", SULA, subjects=(sula,))[:3] == "S83"
    assert author("Baker, Al", SULA, subjects=(sula, other))[:3] == "S83"
    assert author("Baker, Al", SULA, about=f"{TONI}. Sula")[:3] == "S83"
    assert author("Baker, Al", SULA, original="Sula", form=Form.CRITICISM)[:3] == "S83"
    assert author("Baker, Al", SULA, subjects=(sula, jazz))[:2] == "Z5"
    assert author("Baker, Al", SULA, subjects=(*record(ON_TONI), sula))[:2] == "Z5"
    assert author(TONI, SULA, title="", original="Sula") == "S8"


def test_a_philosophers_own_work_is_told_from_a_study_by_the_name(lc):
    lc.shows("B945", author=9)
    assert under("B945.K46", KENNAN).startswith("J39 ?")
    assert under("B945.K46", "Baker, Al") == "B35"


def test_a_persons_own_words_under_their_own_cutter_show_a_table():
    assert under("E748.K46", KENNAN, form=Form.LETTERS) == "A4"
    assert under("E748.K46", KENNAN) == "K46 ? form"
    for book in ({"subjects": ()}, {"form": Form.NEW_WORK}, {"about": "none"}, {"table": "none"}):
        assert under("E748.K46", KENNAN, **book) == "K46"
    assert under("E748.K46", KENNAN, "B35 1990 | Baker, Al | Essays") == "K46"
    for entry in ("Baker, Al", "Kennan Institute"):
        with pytest.raises(CutterError, match="only in a table"):
            under("E748.K46", entry, form=Form.LETTERS)


def test_a_note_of_titles_files_everyones_books_by_title():
    assert answer("PR4034", "Baker, Al", title="Jazz", year="2020", by="title") == "PR4034 .J39 2020"


def test_a_record_about_the_artist_first_is_no_study_of_one_picture():
    assert artist("Baker, Al", subjects=record(ON_MONET, f"{ON_MONET}. Haystacks")) == "B35"


def test_a_book_about_the_author_by_someone_whose_name_fits_her_number_is_not_hers():
    assert author("Moore, Al", subjects=record("600 Morrison, T., 1931-2019")).startswith("Z7")
    assert author("Morrison, T.", subjects=record(f"{ON_TONI} -- Correspondence")) == "Z48"


def test_a_line_is_doubted_where_no_book_in_the_class_shows_its_table(lc):
    lc.shows("E748", person=9).shows("ND553", person=9)
    assert under("E748.K46", KENNAN, title="Letters home") == "A4 ? form"
    assert under("E748.K46", KENNAN, subjects=record(ON_KENNAN)) == "A3 ? form"
    assert under("E748.K46", KENNAN, subjects=record(ON_KENNAN), form=Form.NEW_WORK) == "A3"
    assert under("ND553.M66", MONET, subjects=record(f"{ON_MONET} -- Correspondence")) == "A3"
