"""Copies, volumes and serials take a number that is on the shelf already."""

import pytest

from cutter_engine import CutterError, Form, Kind
from tests.cutter_engine.cases import answer, fitted, note, said

pytestmark = pytest.mark.usefixtures("lc")
JO, BOOK = "Miller, Jo", "Miller, Jo | Modern compilers"


def piece(*tails, **book):
    lines = (f"QA76 .M57 {tail}" if "|" in tail else f"QA76 .M57 {tail} | {BOOK}" for tail in tails)
    return answer("QA76", JO, *lines, **{"title": "Modern compilers"} | book)


def test_a_book_with_the_name_title_and_date_of_one_on_the_shelf_may_be_a_copy():
    assert piece("2000", year="2000") == "QA76 .M57 2000b ? copy"
    assert piece("2000", year="2001") == "QA76 .M57 2001 ? edition"
    assert piece("2000", year="2000", form=Form.EDITION) == "QA76 .M57 2000b"
    assert piece(f"2000 | {BOOK} @ Ann", year="2000") == "QA76 .M57 2000b ? edition"


def test_a_copy_takes_the_next_number_of_its_own_edition_and_volume():
    copy = {"form": Form.COPY, "year": "2000"}
    assert piece("1990", "2000", **copy) == "QA76 .M57 2000 c.2"
    assert piece("2000", "2000 c.3", **copy) == "QA76 .M57 2000 c.4"
    assert piece("2000 v.1", "2000 v.1 c.2", "2000 v.2", **copy, volume="v.2") == "QA76 .M57 2000 v.2 c.2"
    assert piece("2000 v.1", **copy) == "QA76 .M57 2000 v.1 c.2"
    assert piece("1990", "2000", **copy, original="QA76 .M57 1990") == "QA76 .M57 1990 c.2"
    assert piece(**copy, original="QA76 .M57 1990") == "QA76 .M57 1990 c.2"


def test_a_copy_of_a_book_under_its_title_is_found_too():
    held = "QA76 .M63 2000 | | Modern compilers"
    assert answer("QA76", "Modern compilers", held, kind=Kind.TITLE, form=Form.COPY) == "QA76 .M63 2000 c.2"


def test_a_copy_needs_one_book_to_be_a_copy_of():
    with pytest.raises(CutterError, match=r"QA76 \.M57 1990 or QA76 \.M57 2000"):
        piece("1990", "2000", form=Form.COPY)
    with pytest.raises(CutterError, match="do not find"):
        piece("2000 | Miller, Jo | Bees", form=Form.COPY)


def test_a_volume_joins_the_latest_set_that_had_begun_by_its_date():
    sets = "1990 v.1", "2000 v.1"
    assert piece(*sets, volume="v.2", year="1999") == "QA76 .M57 1990 v.2"
    assert piece(*sets, volume="v.2", year="2000") == "QA76 .M57 2000 v.2"
    assert piece(*sets, volume="v.2") == "QA76 .M57 2000 v.2"
    assert piece(*sets, volume="v.2", year="1980") == "QA76 .M57 2000 v.2"
    assert piece("1990 v.1", "2000b v.1", volume="v.2", year="2000") == "QA76 .M57 2000b v.2"
    assert piece(*sets, volume="v.2", original="QA76 .M57 1990") == "QA76 .M57 1990 v.2"


def test_a_volume_of_another_edition_or_of_no_set_begins_its_own():
    assert piece("1990 v.1", volume="v.2", year="2000", form=Form.EDITION) == "QA76 .M57 2000 v.2"
    assert piece("1990", volume="v.2", year="2000") == "QA76 .M57 2000 v.2 ? edition"


def test_a_set_that_is_described_nearly_alike_is_joined_with_a_doubt():
    near = "1990 v.1 | Miller, Jo | Modern compilerz"
    assert piece(near, volume="v.2", year="2000") == "QA76 .M57 1990 v.2 ? edition"
    assert piece(near, "1980 v.1", volume="v.2", year="2000") == "QA76 .M57 1980 v.2"


def test_a_volume_that_is_there_already_is_refused():
    with pytest.raises(CutterError, match="there already"):
        piece("1990 v.1", volume="v.1")
    with pytest.raises(CutterError, match="claimed by Ann"):
        piece(f"1990 v.1 | {BOOK} @ Ann", volume="v.1")


def test_a_serial_may_keep_its_number_under_a_new_title():
    case = "QA76", "Moth review", "QA76 .B44 | | Bee news", "QA76 .L47 | | Lepidoptera news"
    serial = {"form": Form.SERIAL, "kind": Kind.TITLE}
    assert answer(*case, **serial, original="QA76 .L47") == "QA76 .L47"
    assert answer(*case, **serial, original="Lepidoptera news", volume="v.9") == "QA76 .L47 v.9"
    assert answer(*case, **serial, other_headings=("Lepidoptera news",)) == "QA76 .L47"
    assert answer(*case, **serial) == "QA76 .M68"
    with pytest.raises(CutterError, match="ends in a date"):
        answer(*case, **serial, original="QA76 .L47 1990")


def score(entry, title, *lines, **book):
    return answer("M452", entry, "M452 .B42 op. 18 | Beethoven, Ludwig van | Quartets", *lines, title=title, **book)


def test_a_score_takes_its_composers_cutter_and_the_works_number():
    beethoven, undated = "Beethoven, Ludwig van", "M452 .B4 1990 | Beethoven, Ludwig van | Quartets"
    assert score(beethoven, "Quartet op. 59, no. 2", undated) == "M452 .B42 op. 59, no. 2"
    assert score("Bach, Johann", "Fugue BWV 1080", year="2000") == "M452 .B33 BWV 1080 2000"
    assert score("Mozart, Wolfgang", "Quartet K. 465") == "M452 .M69 K. 465"


def test_scores_of_one_work_are_told_apart_by_date():
    case = "Beethoven, Ludwig van", "Quartets op. 18"
    assert score(*case, "M452 .B42 op. 18 2000", year="2000") == "M452 .B42 op. 18 2000b"
    with pytest.raises(CutterError, match="Add year"):
        score(*case)


def test_a_score_with_no_works_number_or_no_composer_goes_by_main_entry():
    assert score("Mozart, Wolfgang", "Quartets", year="2000") == "M452 .M69 2000 ? title"
    assert score("Quartet op. 3", "", year="2000", kind=Kind.TITLE, uniform_title="Quartet op. 3").endswith("? title")


def test_a_shelf_with_no_opus_numbers_gets_none():
    assert answer("M452", "Mozart, Wolfgang", title="Quartet K. 465", year="2000") == "M452 .M69 2000 ? schedule"
    assert (
        answer("MT145", "Mozart, Wolfgang", title="Quartet K. 465", year="2000", by="main entry") == "MT145 .M69 2000"
    )


FINANCE = "United States. Congress. Senate. Committee on Finance"


def test_a_committee_keeps_the_cutter_that_the_shelf_or_else_lc_has(lc):
    lc.has(f"HJ10 .F5 1990 | {FINANCE} | Taxes")
    book = {"title": "Tariffs", "year": "2020", "by": "agency"}
    assert answer("HJ10", FINANCE, **book) == "HJ10 .F5 2020"
    assert answer("HJ10", FINANCE, f"HJ10 .F55 1990 | {FINANCE} | Taxes", **book) == "HJ10 .F55 2020"


def test_a_new_committee_is_cuttered_by_its_subject_and_anyone_else_by_name():
    book = {"title": "Tariffs", "year": "2020", "by": "agency"}
    assert answer("HJ10", FINANCE, **book) == "HJ10 .F56 2020 ? schedule"
    assert answer("HJ10", JO, **book) == "HJ10 .M55 2020"
    assert answer("HJ10", "Acme Company. Finance Division", **book) == "HJ10 .A26 2020"
    assert fitted("HJ10", "Canada", **book, kind=Kind.PLACE).cutter == ".C36"
    assert "goes by agency" not in said("HJ10", FINANCE, **book, skip=15)


def test_two_books_give_a_committee_its_cutter_whatever_the_letter(lc):
    lc.has(*(f"HJ10 .X5 {year} | {FINANCE} | Taxes" for year in (1990, 1991)))
    assert answer("HJ10", FINANCE, title="Tariffs", year="2020", by="agency") == "HJ10 .X5 2020"
    ours = f"HJ10 .F55 1999 | {FINANCE} | Duties"
    assert answer("HJ10", FINANCE, ours, title="Tariffs", year="2020", by="agency") == "HJ10 .F55 2020"


def test_a_serial_is_found_by_its_preferred_title_too():
    serial = {"form": Form.SERIAL, "kind": Kind.TITLE}
    held = "QA76 .L47 | | News | Lepidoptera news"
    assert answer("QA76", "Moth review", held, **serial, original="Lepidoptera news") == "QA76 .L47"
    assert answer("QA76", "Moth review", "QA76 .L47 | | News", **serial, original="QA76 .L47 v.3") == "QA76 .L47"


def test_a_new_committee_does_not_take_anothers_cutter():
    held = f"HJ10 .F5 1990 | {FINANCE.replace('Finance', 'Farming')} | Crops"
    assert answer("HJ10", FINANCE, held, title="Tariffs", year="2020", by="agency") == "HJ10 .F56 2020 ? schedule"


def test_a_translations_copy_keeps_its_number():
    held = "QA76 .M5714 2000 | Miller, Jo | Papillons | Moths. French"
    assert answer("QA76", JO, held, title="Moths", translation="French", form=Form.COPY) == "QA76 .M5714 2000 c.2"


def test_a_composers_cutter_in_the_class_is_followed_by_the_works_number():
    held = "M452.B42 op. 18 | Beethoven, Ludwig van | Quartets"
    assert (
        answer(
            "M452.B42", "Beethoven, Ludwig van", held, title="Quartet op. 95", notes=[note("M452.B42", "work number")]
        )
        == "M452 .B42 op. 95"
    )
