"""A work's own cutter: an edition's, a body's, or a new one."""

import pytest

from cutter_engine import Book, CutterError, Form, Kind
from cutter_engine.fitting import cuttered
from tests.cutter_engine.cases import answer, fitted, remedies, said

pytestmark = pytest.mark.usefixtures("lc")
JO, MOTHS = "Miller, Jo", {"title": "Moths", "year": "2020"}
HELD = "QA76 .M57 2000 | Miller, Jo | Moths"
ACME = {"kind": Kind.BODY, "title": "Report", "year": "2020"}
TONI, UNDER_TONI = "Morrison, Toni", "PS3563.O8749"
SULA = f"{UNDER_TONI} S8 1974 | {TONI} | Sula"


def miller(*lines, **book):
    return answer("QA76", JO, *lines, **MOTHS | book, by="main entry")


def test_an_edition_keeps_its_cutter_and_is_doubted_unless_it_is_said_to_be_one():
    assert miller(HELD) == "QA76 .M57 2020 ? edition"
    assert miller(HELD, form=Form.EDITION) == "QA76 .M57 2020"
    assert remedies("QA76", JO, HELD, **MOTHS) == [{"form": Form.NEW_WORK}]


def test_a_new_work_of_the_same_title_has_its_own_cutter():
    result = fitted("QA76", JO, HELD, **MOTHS, form=Form.NEW_WORK)
    assert (result.cutter > ".M57", result.doubts) == (True, ())


def test_an_undated_edition_shares_its_cutter_only_where_the_undated_number_is_free():
    assert miller(HELD, year="") == "QA76 .M57 ? date edition"
    result = fitted("QA76", JO, "QA76 .M57 | Miller, Jo | Moths", title="Moths")
    assert (result.cutter > ".M57", [doubt.kind for doubt in result.doubts]) == (True, ["date"])


def test_an_edition_that_is_not_found_is_doubted():
    assert miller(form=Form.EDITION) == "QA76 .M55 2020 ? original"
    assert miller("QA76 .M570 2000 | Miller, Jo | Moths", form=Form.EDITION) == "QA76 .M570 2020"


@pytest.mark.parametrize(
    ("better", "worse"),
    [
        ("M58 2000 | Miller, Jo | Moths", "M57 1990 | Miller, Jo | Moths"),
        ("M57 1990 | Miller, Jo | Moths", "M58 2000 | Miller, Jo | Night fliers | Moths"),
        ("M57 1990 | Miller, Jo | Moths", "X5 2000 | Miller, Jo | Moths"),
        ("M57 1990 | Miller, Jo | Moths", "M572 2000 | Miller, Jo | Moths"),
        ("M58 1990 | Miller, Jo | Moths", "M5714 2000 | Miller, Jo | Moths | Moths. French"),
        ("M58 1990 | Miller, Jo | Moths", "M57 | Miller, Jo | Moths"),
    ],
)
def test_of_two_editions_under_different_cutters_the_better_guide_is_followed(better, worse):
    assert miller(f"QA76 .{better}", f"QA76 .{worse}", form=Form.EDITION) == f"QA76 .{better.split()[0]} 2020"


def test_an_original_takes_the_cutter_that_its_translation_or_abridgement_is_built_on():
    assert miller("QA76 .M5714 2000 | Miller, Jo | Papillons | Moths. French") == "QA76 .M57 2020"
    assert miller("QA76 .M572 2000 | Miller, Jo | Moths | Moths. Selections") == "QA76 .M57 2020"
    assert miller("QA76 .M52 2000 | Miller, Jo | Moths | Moths. Selections") == "QA76 .M5 2020"


def test_a_2_at_the_end_of_a_cutter_is_kept_unless_it_marks_an_abridgement():
    assert miller("QA76 .M572 2000 | Miller, Jo | Moths", translation="French") == "QA76 .M57214 2020"
    assert miller("QA76 .M2 2000 | Miller, Jo | Moths | Moths. Selections") == "QA76 .M2 2020"


def test_an_original_stands_apart_if_another_work_has_the_cutter_of_its_translation():
    lines = "QA76 .M57 1990 | Miller, Al | Bees", "QA76 .M5714 2000 | Miller, Jo | Papillons | Moths. French"
    result = fitted("QA76", JO, *lines, **MOTHS)
    assert result.cutter > ".M5714"
    assert "stands apart from its translation" in result.doubts[-1]


def test_an_absent_original_keeps_off_the_cutter_of_another_absent_original():
    bees = "QA76 .M5514 2000 | Miller, Jo | Abeilles | Bees. French"
    cutter = fitted("QA76", JO, bees, **MOTHS, translation="German").cutter
    assert (cutter.endswith("15"), cutter > ".M5515") == (True, True)
    wasps = "QA76 .M5514 2000 | Miller, Jo | Guepes | Wasps. French"
    assert fitted("QA76", JO, wasps, **MOTHS, translation="German").cutter < ".M55"


def test_a_book_described_nearly_alike_is_another_work_with_a_doubt():
    held = "QA76 .M57 2000 | Miller, Jo | Modern compilers"
    assert miller(held, title="Modern compilers : a guide") == "QA76 .M57 2020 ? edition"
    slip = {"title": "Modern compilerz", "year": "2020"}
    assert remedies("QA76", JO, held, **slip) == [{"original": "QA76 .M57 2000"}]
    assert remedies("QA76", JO, held, **slip, form=Form.NEW_WORK) == []
    assert '"Modern compilers".' in said("QA76", JO, held, **slip)


def test_a_slip_in_the_name_is_found_among_the_neighbours():
    held = "QA76 .M57 2000 | Millner, Joanna | Modern compilers"
    case = "QA76", "Miller, Joanna", held
    assert remedies(*case, title="Modern compilers", year="2020") == [{"original": "QA76 .M57 2000"}]
    assert "by Millner, Joanna" in said(*case, title="Modern compilers", year="2020")


def test_with_no_name_another_subtitle_is_simply_another_work():
    held = "QA76 .M63 2000 | | Modern compilers : theory"
    assert remedies("QA76", "Modern compilers : practice", held, year="2020") == []
    assert remedies("QA76", "Modern compilerz : theory", held, year="2020", kind=Kind.TITLE) == [
        {"original": "QA76 .M63 2000"}
    ]


def test_the_same_title_on_another_subject_is_another_work_unless_it_is_said_to_be_an_edition():
    held, book = "QA76 .M57 2000 | Miller, Jo | Field guide # Moths @ Ann", {"title": "Field guide", "year": "2020"}
    case = "QA76", JO, held
    assert remedies(*case, **book, about="Beetles", by="main entry") == [{"original": "QA76 .M57 2000"}]
    assert fitted(*case, **book, about="Beetles", by="main entry").cutter != ".M57"
    assert answer(*case, **book, about="Beetles", by="main entry", form=Form.EDITION) == "QA76 .M57 2020"
    assert answer(*case, **book, about="Moths", by="main entry") == "QA76 .M57 2020 ? edition"


def test_the_same_work_under_a_subjects_cutter_is_pointed_out():
    case = "QA76", JO, "QA76.M6 M55 2000 | Miller, Jo | Moths"
    assert remedies(*case, **MOTHS, by="main entry") == [{"original": "QA76.M6 M55 2000"}]
    assert remedies(*case, title="Bees", year="2020", by="main entry") == []


def test_an_authors_works_go_in_title_order_and_one_with_no_title_goes_last():
    assert miller(HELD, title="Bees") == "QA76 .M55 2020"
    assert "in title order" in said("QA76", JO, HELD, title="Bees")
    untitled = fitted("QA76", JO, HELD, year="2020")
    assert (untitled.cutter > ".M57", [doubt.kind for doubt in untitled.doubts]) == (True, ["title"])


def test_a_second_work_under_one_word_may_be_a_bodys():
    case = "QA76", "Miller", "QA76 .M57 2000 | Miller | Moths"
    assert {"kind": Kind.BODY} in remedies(*case, title="Bees", year="2020")
    assert remedies(*case, title="Bees", year="2020", kind=Kind.PERSON) == []


def test_a_name_that_may_be_a_shelved_authors_is_doubted():
    held = "QA76 .M57 2000 | Miller, Joanna, 1950- | Moths"
    assert remedies("QA76", "Miller, J.", held, title="Bees", year="2020") == [{"entry": "Miller, Joanna, 1950-"}]
    assert remedies("QA76", "Miller, Al", held, title="Bees", year="2020") == []


def test_a_doubt_about_the_titles_article_matters_only_among_the_authors_other_works():
    book = {"title": "Die hard", "year": "2020"}
    assert "Die" not in said("QA76", JO, **book)
    assert "Die" in said("QA76", JO, HELD, **book)
    assert "Die" in said(UNDER_TONI, TONI, SULA, **book)


def acme(*lines, entry="Acme Company", **book):
    return answer("HD9710", entry, *(f"HD9710 .{rest}" for rest in lines), **ACME | book, by="main entry")


def test_a_body_keeps_one_cutter_for_all_its_works():
    held = "A28 2000 | Acme Company | Catalog"
    assert acme(held) == acme(held, title="Catalog") == acme(held, form=Form.NEW_WORK) == "HD9710 .A28 2020"
    assert acme(held, translation="French") == acme(held, title="Catalog", translation="French") == "HD9710 .A28 2020"
    assert acme("A28 | Acme Company | Catalog @ Ann") == "HD9710 .A28 2020"
    assert "G 220" in said("HD9710", "Acme Company", f"HD9710 .{held}", **ACME)


def test_a_bodys_old_undated_cutter_is_left_and_the_next_taken_whatever_the_title():
    case = "HD9710", "Acme Company", "HD9710 .A28 | Acme Company | Yearbook"
    assert fitted(*case, **ACME).cutter > ".A28"
    assert "G 220 sec. 5" in said(*case, **ACME)
    assert acme("A28 | Acme Company | Yearbook", "A282 1990 | Acme Company | Catalog") == "HD9710 .A282 2020"


def test_of_a_bodys_cutters_the_one_in_its_letter_of_the_likest_heading_and_most_used_wins():
    catalog, prices = "Acme Company | Catalog", "Acme Company | Prices"
    assert acme(f"A28 2000 | {catalog}", f"X5 1990 | {prices}", f"X5 1991 | {prices}") == "HD9710 .A28 2020"
    assert acme(f"A27 2000 | {catalog}", f"A28 1990 | {prices}", f"A28 1991 | {prices}") == "HD9710 .A28 2020"
    units = "A27 2000 | Acme Company. Library | Catalog", "A28 2000 | Acme Company. Sales Division | Prices"
    assert acme(*units, entry="Acme Company. Sales Division") == "HD9710 .A28 2020"


def test_a_cutter_in_another_letter_serves_that_very_heading_only():
    held = "S25 2000 | Acme Company. Sales Division | Prices"
    assert acme(held, entry="Acme Company. Sales Division") == "HD9710 .S25 2020"
    assert acme(held).startswith("HD9710 .A26 2020")


def test_a_book_about_a_body_is_not_the_bodys_own_number():
    held = "HD9710.A28 A26 2000 | Acme Company | Catalog"
    assert fitted("HD9710", "Acme Company", held, **ACME, by="main entry").cutter != ".A28"


def test_a_conference_keeps_one_cutter_and_takes_the_year_of_its_meeting():
    case = "QA76", "Moth Congress (2nd : 2018 : Paris)", "QA76 .M68 2010 | Moth Congress (1st : 2010 : Rome) | Papers"
    assert answer(*case, title="Proceedings", year="2020") == "QA76 .M68 2018"
    assert "a conference keeps" in said(*case, title="Proceedings", year="2020")
    assert "2020 is not in the number" in said(*case, title="Proceedings", year="2020")


def toni(*lines, entry=TONI, **book):
    held = (f"{UNDER_TONI} {rest}" for rest in lines)
    return answer(UNDER_TONI, entry, SULA, *held, **{"title": "Beloved", "year": "2020"} | book)


def test_under_an_authors_number_a_pen_name_is_no_other_work():
    assert toni("B45 1987 | Wofford, Chloe | Beloved", form=Form.EDITION) == f"{UNDER_TONI} B45 2020"


def test_a_work_takes_the_cutter_that_its_study_is_built_on():
    study = "B4335 1998 | Lane, Hal | Readings # Morrison, Toni. Beloved"
    assert toni(study) == f"{UNDER_TONI} B43 2020"
    assert toni("B4335 1998 | Lane, Hal | Beloved") == f"{UNDER_TONI} B43 2020 ? edition"
    assert toni("B4335 1998 | Lane, Hal | Readings # Morrison, Toni. Baby") == f"{UNDER_TONI} B45 2020"


def test_a_study_does_not_lend_a_cutter_that_is_taken_or_would_misfile():
    study = "B4335 1998 | Lane, Hal | Readings # Morrison, Toni. Beloved"
    assert toni(study, f"B43 1990 | {TONI} | Baby").split()[1] > "B43"
    assert toni(study.replace("B43", "C43")).split()[1] == "B45"


def test_a_translation_in_a_record_needs_its_originals_title():
    assert miller(is_translation=True) == "QA76 .M55 2020 ? original"
    assert miller(is_translation=True, uniform_title="Moths") == "QA76 .M55 2020"
    assert acme(is_translation=True) == "HD9710 .A26 2020"


def test_criticism_needs_its_work_named_outside_a_table():
    with pytest.raises(CutterError, match="name the work"):
        miller(form=Form.CRITICISM)


def test_with_no_title_only_the_authors_number_is_given():
    assert answer("PS3563", TONI, SULA, year="2020") == f"{UNDER_TONI.replace('.', ' .')} ? title"
    assert "and 2020, v. 2." in said("PS3563", TONI, SULA, year="2020", volume="2").replace("v.2", "v. 2")
    assert "and the date." in said("PS3563", TONI, SULA)
    assert answer("PS3563", TONI, SULA, f"{UNDER_TONI} | {TONI} @ Ann").endswith("O8749 ? title")
    with pytest.raises(CutterError, match="as it stands"):
        answer("PS3563", TONI, SULA, f"{UNDER_TONI} | {TONI}")
    with pytest.raises(CutterError, match="go by title"):
        answer(UNDER_TONI, TONI, SULA)


def test_an_absent_original_keeps_off_a_cutter_that_another_authors_translation_is_built_on():
    def original_of(held, entry=JO):
        return fitted("QA76", entry, f"QA76 .{held}", **MOTHS, translation="German").cutter.removesuffix("15")

    assert original_of("M5513 2000 | Mills, Al | Bees | Abeilles. English") != ".M55"
    assert original_of("M5513 2000 | Miller, Al | Bees | Abeilles. English") != ".M55"
    assert original_of("M5513 2000") == ".M55"


def test_an_original_joins_a_cutter_that_it_shares_with_a_stranger():
    lines = "QA76 .M57 1980 | Miller, Al | Bees", "QA76 .M57 1990 | Miller, Jo | Moths"
    assert miller(*lines, form=Form.EDITION).startswith("QA76 .M57 2020")


def test_an_undated_edition_under_a_fuller_name_asks_only_for_the_date():
    assert toni("B45 | Morrison, Toni | Beloved", "B5 | Morrison, T. | Blue", year="").endswith("? date")


def test_a_study_of_another_title_or_the_authors_own_book_lends_no_cutter():
    assert toni("B4335 1998 | Lane, Hal | Baby talk") == f"{UNDER_TONI} B45 2020"
    assert toni(f"B4335 1998 | {TONI} | Baby talk") == f"{UNDER_TONI} B45 2020"


def test_a_study_lends_no_cutter_that_ends_in_1():
    assert toni("B4135 1998 | Lane, Hal | Readings # Morrison, Toni. Beloved").split()[1] != "B41"


def test_a_body_is_not_taken_for_a_person_of_like_name():
    held = "QA76 .M57 2000 | Miller, Joanna | Moths"
    assert "namesake" not in answer("QA76", "Miller", held, **ACME)


def test_a_bodys_dated_book_elsewhere_is_no_old_cutter():
    held = "HD9710 .A28 | Acme Company | Yearbook", "HD9710.A3 A26 1990 | Acme Company | Catalog"
    assert "old cutter" not in said("HD9710", "Acme Company", *held, **ACME, by="main entry")


def test_under_an_author_one_word_in_original_is_a_title():
    cutter = toni(entry="Baker, Al", title="Essays", form=Form.CRITICISM, original="The bluest eye").split()[1]
    assert cutter.startswith("B583")
    assert (
        toni(entry="Baker, Al", title="Essays", form=Form.CRITICISM, original="Love, actually").split()[1][:4] == "L683"
    )


def test_a_chosen_cutter_stands_in_the_first_slot_only():
    chosen = cuttered("PS3563", Book(TONI, "Beloved"), [], None, "O8749")
    assert (chosen.number.cutters, "your choice" in chosen.said) == (("O8749", "B45"), True)
