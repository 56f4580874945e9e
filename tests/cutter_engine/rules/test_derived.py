"""Numbers that are built on another work's (G 145, G 155, G 340)."""

import pytest

from cutter_engine import CutterError, Form, Kind
from tests.cutter_engine.cases import answer, said

pytestmark = pytest.mark.usefixtures("lc")
JO = "Miller, Jo"
MOTHS, BEES = "QA76 .M57 2000 | Miller, Jo | Moths", "QA76 .M53 1990 | Miller, Jo | Bees"
STUDY = {"form": Form.CRITICISM, "title": "Essays", "year": "2020"}


def baker(original, *lines, class_number="QA76", **book):
    return answer(class_number, "Baker, Al", *lines, original=original, **STUDY | book)


@pytest.mark.parametrize("original", ["QA76 .M57 2000", ".M57", "m57 2000", "Miller, Jo / Moths", "Moths", "Miller"])
def test_an_original_is_named_by_its_number_cutter_title_or_author(original):
    assert baker(original, MOTHS, "QA76 .M58 1990 | Millerton, Al | Newts") == "QA76.M573 B35 2020"


def test_a_title_is_tried_before_a_name_and_several_works_are_refused():
    assert baker("Moths", MOTHS, BEES, "QA76 .M68 1990 | Moths, Al | Wasps") == "QA76.M573 B35 2020"
    with pytest.raises(CutterError, match="Several works"):
        baker("Miller", MOTHS, BEES)


def test_an_original_in_words_that_is_not_here_gets_the_cutter_it_would_have():
    assert baker("Cole, Bo / Wasps", MOTHS) == baker("Cole, Bo", MOTHS) == "QA76.C653 B35 2020 ? original"
    assert baker("Cole, Bo / Wasps") == "QA76.C653 B35 2020"
    body = "QA76 .A28 1990 | Acme Company | Catalog"
    assert baker("Acme Company / Report", body) == "QA76.A283 B35 2020"


def test_a_translations_original_is_missed_only_if_its_author_has_books_here():
    french = {"title": "Moths", "translation": "French", "year": "2020"}
    assert answer("QA76", JO, "QA76 .B35 1990 | Baker, Al | Essays", **french) == "QA76 .M5514 2020"
    assert answer("QA76", JO, BEES, **french) == "QA76 .M5514 2020 ? original"


@pytest.mark.parametrize("original", ["QA77 .M57", "QA75 .M57", "QA76", "QA76 1990"])
def test_an_original_must_be_a_book_in_the_class(original):
    with pytest.raises(CutterError, match="not a book in QA76"):
        baker(original)


def test_a_cutter_alone_names_an_original_in_a_class_of_two_cutters():
    held = "HD8039.M6 F83 2000 | Miller, Jo | Moths"
    assert baker("F83", held, class_number="HD8039.M6 F8", form=None) == "HD8039.M6 F83 2020"


def test_an_edition_under_another_name_keeps_its_originals_cutter():
    assert baker("QA76 .M57 2000", MOTHS, form=None) == "QA76 .M57 2020"
    assert baker("QA76 .M57 2000", form=None) == "QA76 .M57 2020 ? original"
    assert "an edition keeps" in said("QA76", "Baker, Al", MOTHS, original="M57")
    assert "the original's cutter" in said("QA76", JO, MOTHS, original="M57", translation="French")
    assert baker("PZ7.M55 Mo 2000", "PZ7.M55 Mo 2000 | Miller, Jo | Moths", class_number="PZ7", form=None) == (
        "PZ7.M55 Mo 2020"
    )


def test_what_is_built_on_a_translation_starts_from_its_original():
    french = "QA76 .M5714 2000 | Miller, Jo | Papillons | Moths. French"
    assert baker("M5714", MOTHS, french) == "QA76.M573 B35 2020"
    assert baker("M5714", MOTHS, french, form=None, translation="German") == "QA76 .M5715 2020"
    assert baker("M5714", MOTHS, french, form=None) == "QA76 .M5714 2020"
    assert baker("M5714", french, "QA76 .M5714 1990 | Mills, Al | Bees @ Ann").startswith("QA76.M57143 B35")


def test_criticism_on_a_second_cutter_adds_3_and_the_critics_digit():
    held = "QA76.73.J38 M57 2000 | Miller, Jo | Moths"
    cutter = baker("M57", held, class_number="QA76.73.J38").split()[1]
    assert (cutter[:4], len(cutter)) == ("M573", 5)


def test_translated_criticism_adds_the_languages_digits_to_the_critics_cutter():
    assert baker("M57", MOTHS, translation="French") == "QA76.M573 B3514 2020"


def test_a_work_about_one_meeting_takes_its_number_and_z():
    held = "QA76 .M68 2010b | Moth Congress (1st : 2010 : Rome) | Papers"
    assert baker("QA76 .M68 2010b", held) == "QA76 .M68 2010z"
    assert baker("QA76 .M68", held) == "QA76.M683 B35 2020"


def built(form, *lines, **book):
    return answer("QA76", JO, *lines, title="Moths", form=form, **book)


def test_a_supplement_belongs_to_the_latest_edition_that_is_not_later_than_itself():
    editions = [MOTHS.replace("2000", year) for year in ("1980", "1990b", "2000")]
    assert built(Form.SUPPLEMENT, *editions, year="1995") == "QA76 .M57 1990b Suppl. ? original"
    assert built(Form.SUPPLEMENT, *editions, year="2000") == "QA76 .M57 2000 Suppl. ? original"
    assert built(Form.SUPPLEMENT, *editions, year="[199-]") == "QA76 .M57 1990b Suppl. ? original"
    assert built(Form.SUPPLEMENT, *editions[1:]) == "QA76 .M57 2000 Suppl. ? original"
    assert "Built on QA76 .M57 2000." in said("QA76", JO, *editions, title="Moths", form=Form.INDEX)
    undated = MOTHS.replace(" 2000", "")
    assert built(Form.INDEX, undated, MOTHS, year="1995") == "QA76 .M57 Index ? original"
    assert built(Form.INDEX, undated, MOTHS, year="2005") == "QA76 .M57 2000 Index ? original"


def test_a_supplement_is_built_on_the_edition_in_its_own_language():
    french = "QA76 .M5714 2005 | Miller, Jo | Papillons | Moths. French"
    assert built(Form.SUPPLEMENT, MOTHS, french, year="2010") == "QA76 .M57 2000 Suppl."
    assert built(Form.SUPPLEMENT, MOTHS, french, year="2010", translation="French") == "QA76 .M5714 2005 Suppl."


def test_further_supplements_and_indexes_are_numbered_from_2():
    first, second = "QA76 .M57 2000 Suppl.", "QA76 .M57 2000 Suppl. 2"
    assert built(Form.SUPPLEMENT, MOTHS, first) == second
    assert built(Form.SUPPLEMENT, MOTHS, first, second) == "QA76 .M57 2000 Suppl. 3"
    assert built(Form.INDEX, MOTHS, first) == "QA76 .M57 2000 Index"


def test_with_no_original_the_date_given_is_taken_for_the_originals():
    assert built(Form.SUPPLEMENT, year="1990") == "QA76 .M55 1990 Suppl. ? date"
    assert built(Form.SUPPLEMENT) == "QA76 .M55 Suppl."


def test_a_facsimile_takes_the_originals_date_and_a():
    assert built(Form.FACSIMILE, MOTHS.replace("2000", "2000b"), year="2020") == "QA76 .M57 2000a"
    assert built(Form.FACSIMILE, MOTHS, "QA76 .M57 2000a", original="M57 2000") == "QA76 .M57 2000aa"
    assert built(Form.FACSIMILE, MOTHS.replace(" 2000", ""), year="1890") == "QA76 .M57 1890a"
    with pytest.raises(CutterError, match="original's date"):
        built(Form.FACSIMILE, MOTHS.replace(" 2000", ""))


def law(class_number, entry="France", *lines, **book):
    return answer(class_number, entry, *lines, **{"title": "Code", "year": "2020", "kind": Kind.PLACE} | book)


def test_the_text_of_a_jurisdictions_laws_takes_the_commonest_number_with_a_doubt():
    assert law("KJV444") == "KJV444 .A28 2020 ? schedule"
    assert law("KJV444.A31995") == law("KJV444.A31995", translation="English") == "KJV444.A31995 A4 2020 ? schedule"
    assert law("KJV444", "France", "KJV444 .A28 2010 | France | Lois") == "KJV444 .A28 2020 ? schedule"


@pytest.mark.parametrize(
    ("class_number", "book"),
    [
        ("KF444", {}),
        ("HD444", {}),
        ("KJV444.Z9", {}),
        ("KJV444", {"year": ""}),
        ("KJV444", {"kind": Kind.BODY}),
        ("KJV444", {"form": Form.NEW_WORK}),
        ("KJV444", {"by": "main entry"}),
        ("KJV444", {"entry": "France. Senat"}),
    ],
)
def test_any_other_book_of_a_government_goes_by_main_entry(class_number, book):
    assert "F73" in law(class_number, **book)


def test_an_original_is_found_by_its_preferred_title_too():
    assert baker("Moths", "QA76 .M57 2000 | Miller, Jo | Night fliers | Moths") == "QA76.M573 B35 2020"


def test_a_facsimile_of_a_book_with_a_guessed_date_takes_a_in_place_of_z():
    assert built(Form.FACSIMILE, MOTHS.replace("2000", "1970z")) == "QA76 .M57 1970a"
