"""The date, the local x, and the line that a book becomes on the shelflist."""

import pytest

from cutter_engine import CutterError, Form, Habits, Kind
from tests.cutter_engine.cases import answer, books, fitted, note, record, said

pytestmark = pytest.mark.usefixtures("lc")
JO, MOTHS = "Miller, Jo", {"title": "Moths", "year": "2020"}
X = Habits(trailing_x=True)


def edition(*dates, **book):
    lines = (f"QA76 .M57 {date} | Miller, Jo | Moths" for date in dates)
    return answer("QA76", JO, *lines, **MOTHS | {"form": Form.EDITION} | book)


def test_a_date_that_is_taken_gets_the_next_work_letter():
    assert edition("2020") == "QA76 .M57 2020b"
    assert edition("2020", "2020b") == "QA76 .M57 2020c"
    assert edition("1970z", year="[197-]") == "QA76 .M57 1970za"


def test_the_step_says_where_the_date_comes_from():
    assert "z marks a guess" in said("QA76", JO, year="[197-]")
    assert said("QA76", JO, year="1970").endswith("the date (G 140 sec. 1)")
    assert said("QA76", "Acme Company", year="1970").endswith("the date (G 140 sec. 1)")
    assert "year of the meeting" in said("QA76", "Moth Congress (2nd : 2018 : Paris)", year="2018")
    held = "QA76 .M57 2020 | Miller, Jo | Moths"
    assert "work letter follows" in said("QA76", JO, held, **MOTHS, form=Form.EDITION)


def test_a_year_before_printing_may_be_of_another_calendar():
    assert [answer("QA76", JO, year=year) for year in ("1449", "1450")] == ["QA76 .M55 1449 ? date", "QA76 .M55 1450"]


def test_a_serial_takes_no_date_unless_its_number_is_taken():
    serial = {"kind": Kind.BODY, "title": "Bulletin", "form": Form.SERIAL}
    assert answer("QA76", "Acme Company", **serial, year="2020") == "QA76 .A26"
    assert "so 2020 is left out" in said("QA76", "Acme Company", **serial, year="2020")
    assert "takes no date (G" in said("QA76", "Acme Company", **serial)
    held = "QA76 .A26 | Acme Company | Report @ Ann"
    assert answer("QA76", "Acme Company", held, **serial, year="2020") == "QA76 .A26 2020"


def test_a_number_that_is_shared_asks_for_a_date_and_one_that_is_taken_needs_it():
    letters = {"form": Form.LETTERS, "table": "biography"}
    assert answer("QA76", JO) == "QA76 .M55"
    assert answer("E748.K4", "Kennan, George", "E748.K4 A4 1990", **letters) == "E748.K4 A4 ? date"
    assert answer("PS3563.O8749", "Morrison, Toni", form=Form.COLLECTED).endswith("O8749 ? date")
    with pytest.raises(CutterError, match=r"E748\.K4 A4 is taken"):
        answer("E748.K4", "Kennan, George", "E748.K4 A4", **letters)


def test_the_local_x_follows_the_date_or_else_the_last_cutter():
    assert answer("QA76", JO, **MOTHS, habits=X) == "QA76 .M55 2020x"
    assert answer("QA76.73.J38", JO, habits=X) == "QA76.73.J38 M55x"
    held = "QA76 .M57 2020 | Miller, Jo | Moths"
    assert answer("QA76", JO, held, **MOTHS, form=Form.COPY, habits=X) == "QA76 .M57 2020 c.2"


def test_a_new_sets_volume_follows_its_date():
    assert answer("QA76", JO, **MOTHS, volume="v.2") == "QA76 .M55 2020 v.2"


def test_the_neighbours_are_those_on_each_side_of_the_number():
    def beside(entry):
        result = fitted("QA76", entry, *books("QA76", 2), year="2020")
        return [each and each.author for each in (result.before, result.after)]

    assert beside("Abel, Jo") == [None, "Baker, Al"]
    assert beside("Bell, Jo") == ["Baker, Al", "Cole, Bo"]
    assert beside("Dunn, Jo") == ["Cole, Bo", None]


@pytest.mark.parametrize(("misfiled", "more"), [(3, "."), (4, " and 1 more.")])
def test_three_of_the_entries_passed_over_are_named(misfiled, more):
    strays = [f"QA76 .M5{digit} 2000 | Ward, Lou | Essays {digit}" for digit in range(4, 4 + misfiled)]
    (doubt,) = fitted("QA76", JO, *strays, **MOTHS, by="main entry").doubts
    assert (doubt.count("(Ward, Lou)"), doubt.endswith(f"(Ward, Lou){more}")) == (3, True)


def test_an_article_that_is_skipped_as_a_matter_of_routine_is_a_step():
    result = fitted("QA76", "The moths of Ohio", year="2020")
    assert (result.cutter, result.doubts, "The" in result.steps[0].reason) == (".M68", (), True)


@pytest.mark.parametrize(
    ("book", "preferred"),
    [
        ({"title": "Moths"}, ""),
        ({"title": "Moths", "uniform_title": "Night fliers"}, "Night fliers"),
        ({"title": "Moths", "translation": "French"}, "Moths. French"),
        ({"title": "Moths", "form": Form.ABRIDGEMENT}, "Moths. Selections"),
        ({"title": "Some moths", "uniform_title": "Moths. Selections", "form": Form.ABRIDGEMENT}, "Moths. Selections"),
        ({"title": "Moths", "form": Form.ABRIDGEMENT, "translation": "French"}, "Moths. Selections. French"),
        ({"form": Form.COLLECTED}, "Works"),
        ({"form": Form.SELECTED, "translation": "French"}, "Selections. French"),
    ],
)
def test_a_books_line_has_the_preferred_title_that_later_fits_need(book, preferred):
    assert fitted("QA76", JO, year="2020", **book).entry.uniform_title == preferred


def test_a_bodys_line_does_not_keep_a_skip_that_was_for_its_name():
    body = "QA76", "United States. Navy"
    assert fitted(*body, title="Report", skip=15).entry.nonfiling is None
    assert fitted(*body, skip=15).entry.nonfiling == 15
    assert fitted("QA76", JO, title="Die Motten", skip=4).entry.nonfiling == 4


def subject(class_number="QA76", by="main entry", **book):
    return fitted(class_number, JO, **MOTHS, by=by, **book).entry.subject


def test_a_books_line_keeps_its_first_subject():
    assert subject(subjects=record("Moths -- Ohio", "Bees")) == "Moths -- Ohio"
    assert subject(about="Moths") == "Moths"
    assert subject(place="Ohio") == "Ohio"


def test_a_books_line_names_first_what_its_cutter_stands_for():
    assert subject(by="place", about="Moths -- France") == "France -- Moths"
    assert subject(by="place", subjects=record("Moths -- France", "Bees")) == "France"
    assert subject(by="place", subjects=record("Moths", "Bees -- France")).startswith("France")
    assert subject(place="France", subjects=record("Moths", "Bees")) == "France -- Moths"


def test_a_study_of_one_work_keeps_that_works_title():
    assert subject("PS3563", None, about="Morrison, Toni. Beloved") == "Morrison, Toni. Beloved"
    assert subject("PS3563", None, about="Morrison, Toni") == "Morrison, Toni"


def test_a_class_by_date_needs_the_year_and_nothing_else():
    notes = [note("BX5145", "date")]
    assert answer("BX5145", JO, year="1979", notes=notes) == "BX5145 1979"
    assert answer("BX5145", JO, "BX5145 1979", year="1979", notes=notes) == "BX5145 1979b"
    with pytest.raises(CutterError, match="Add year"):
        answer("BX5145", JO, notes=notes)


def test_after_a_maps_date_each_book_takes_a_cutter_of_its_own():
    held = "G3800 1990 .M55 | Miller, Jo | New York"
    assert answer("G3800", JO, title="New York", year="[199-]") == "G3800 1990 .M55"
    assert answer("G3800", JO, held, title="New York", year="1990", form=Form.EDITION) > "G3800 1990 .M55 "
    french = "G3800 1990 .M5514 | Miller, Jo | Carte | New York. French"
    result = fitted("G3800", JO, held, french, title="New York", year="1990", translation="French")
    assert result.call_number.cutters[-1] > "M5514"


def test_a_maps_cutter_follows_the_date_in_its_class_and_asks_for_no_other():
    held = "G3804.N4 1990b .M55 | Miller, Jo | New York"
    assert answer("G3804.N4 1990b", "Baker, Al", held, title="Harbor", year="1993").endswith("B35")
    assert answer("G3804.N4 1990", JO, held.replace("1990b", "1990"), title="New York").count("date") == 0
    assert answer("G3804.N4 1990", JO, title="New York", translation="French").endswith("M5514")
    assert answer("HA201 1990", JO, title="Census", year="1993") == "HA201 1990 .M55 1993"


def test_a_guessed_year_that_shows_in_the_number_is_not_said_to_be_left_out():
    held = "QA76 .M57 1970 | Miller, Jo | Moths"
    assert "not in the number" not in said("QA76", JO, held, title="Moths", year="[197-]", form=Form.INDEX)


def test_each_part_of_a_typed_subject_is_kept_once(lc):
    lc.shows("QA76", listed=9).shows("QA76", "F8", local=9)
    assert subject(by=None, about="Moths -- France -- Lyon") == "France -- Lyon -- Moths"
