"""The digits of a translation, an abridgement and criticism (G 150, G 65, G 340)."""

import pytest

from cutter_engine import CutterError, Form
from cutter_engine.rules.translations import (
    language_name,
    language_shown,
    translation_digits,
    with_originals,
    without_translation,
)
from tests.cutter_engine.cases import answer, fitted, said, shelf

pytestmark = pytest.mark.usefixtures("lc")
JO, ORIGINAL = "Miller, Jo", "QA76 .M57 2000 | Miller, Jo | Moths"


def case(*lines):
    return "QA76", JO, ORIGINAL, *(f"QA76 .{rest}" for rest in lines)


def into(language, *lines, **book):
    return answer(*case(*lines), **{"title": "Moths", "year": "2020", "translation": language} | book)


def test_an_unlisted_language_falls_in_its_alphabetical_place():
    assert into("French") == "QA76 .M5714 2020"
    assert "QA76 .M57127" < into("Dutch") < "QA76 .M5713"
    assert "sec. 3" in said(*case(), title="Moths", translation="Dutch")
    assert "sec. 3" not in said(*case(), title="Moths", translation="French")
    assert "French translation (G 150)" in said(*case(), title="Moths", translation="French")
    assert into("Quenya").endswith("2020 ? language")
    assert into("Dutch").endswith("2020")


def test_a_work_keeps_the_digits_that_it_has_for_a_language():
    assert into("French", "M574 1950 | Miller, Jo | Papillons | Moths. French") == "QA76 .M574 2020"
    assert into("Polish", "M5716555 1990 | Miller, Jo | Cmy | Moths. Polish") == "QA76 .M5716555 2020"
    assert into("Polish", "M57165555 1990 | Miller, Jo | Cmy | Moths. Polish") != "QA76 .M57165555 2020"


def test_another_works_or_an_abridgements_digits_are_not_kept():
    assert into("French", "M57214 1990 | Miller, Jo | Papillons | Moths. French") == "QA76 .M5714 2020"
    assert into("French", "M57514 1990 | Miller, Jo | Tritons | Newts. French") == "QA76 .M5714 2020"
    named = {"title": "Cmy", "original": "QA76 .M57 2000"}
    assert into("Polish", "M571655 1990 | Miller, Jo | Nocne | Nights. Polish", **named) == "QA76 .M571655 2020"
    assert into("French", "M57514 1990 | Miller, Jo | Tritons | Newts. French", **named) == "QA76 .M5714 2020"


def test_unlisted_languages_keep_in_order_among_themselves():
    swedish, polish = (
        "M57182 1990 | Miller, Jo | Mal | Moths. Swedish",
        "M571642 1990 | Miller, Jo | Cmy | Moths. Polish",
    )
    assert "QA76 .M5718 " < into("Swahili", swedish) < "QA76 .M57182"
    assert "QA76 .M57164 " < into("Norwegian", polish) < "QA76 .M571642"
    assert "QA76 .M57189 " < into("Turkish", "M57189 1990 | Miller, Jo | Guve | Moths. Swedish") < "QA76 .M5719"


def test_digits_that_another_work_has_give_way_on_the_side_where_the_book_files():
    before = fitted(*case("M572 1990 | Miller, Jo | Newts"), title="Moths", year="2020", form=Form.ABRIDGEMENT)
    after = fitted(*case("M572 1990 | Miller, Jo | Bees"), title="Moths", year="2020", form=Form.ABRIDGEMENT)
    assert ".M57" < before.cutter < ".M572" < after.cutter
    assert "is another work's" in before.doubts[0]


def test_a_cutter_that_may_be_this_translation_is_shared():
    assert into("French", "M5714 1990 | Miller, Jo | Papillons") == "QA76 .M5714 2020"
    assert into("French", "M5714 1990") == "QA76 .M5714 2020"
    assert into("French", "M5714 1990 | Miller, Jo | Papillons @ Ann").endswith("neighbours")
    assert into("French", "M5714 1990 @ Ann") == "QA76 .M5714 2020"


@pytest.mark.parametrize(
    ("between", "doubted"),
    [
        ("M5712 1990 | Mills, Al | Bees", True),
        ("M5713 1990 | Miller, Jo | Moths | Moths. English", False),
        ("M5713 1990", False),
        ("M575 1990 | Mills, Al | Bees", False),
    ],
)
def test_a_translation_is_doubted_if_a_stranger_stands_between_it_and_its_original(between, doubted):
    assert ("apart from its original" in said(*case(between), title="Moths", translation="French")) is doubted


def criticism(*lines, original="QA76 .M57 2000"):
    return answer("QA76", "Baker, Al", *lines, title="Essays", year="2020", form=Form.CRITICISM, original=original)


def test_criticism_adds_3_and_the_critics_cutter():
    assert criticism(ORIGINAL) == "QA76.M573 B35 2020"
    assert criticism(ORIGINAL, "QA76.M573 C65 1990 | Cole, Bo | Notes") == "QA76.M573 B35 2020"
    assert criticism(ORIGINAL, "QA76 .M572 1990 | Miller, Jo | Some moths") == "QA76.M573 B35 2020"


def test_criticism_is_doubted_if_another_work_has_the_3_or_stands_before_it():
    assert criticism(ORIGINAL, "QA76 .M573 1990 | Mills, Al | Bees") == "QA76.M573 B35 2020 ? neighbours"
    assert criticism(ORIGINAL, "QA76 .M572 1990 | Mills, Al | Bees") == "QA76.M573 B35 2020 ? neighbours"


def test_with_its_original_absent_criticism_follows_a_translation_without_a_word():
    french = "QA76 .M5714 1990 | Miller, Jo | Papillons | Moths. French"
    assert criticism(french) == "QA76.M573 B35 2020 ? original"
    assert criticism("QA76 .M572 1990 | Mills, Al | Bees") == "QA76.M573 B35 2020 ? neighbours original"


@pytest.mark.parametrize(
    ("typed", "name"),
    [("fre", "French"), ("French and German", "Polyglot"), ("mul", "Polyglot"), ("quenya", "Quenya")],
)
def test_a_language_is_named_in_english(typed, name):
    assert language_name(typed) == name


@pytest.mark.parametrize(("typed", "refusal"), [("Portugese", "Did you mean Portuguese"), ("x1", "in English")])
def test_a_language_that_may_be_a_slip_is_refused(typed, refusal):
    with pytest.raises(CutterError, match=refusal):
        language_name(typed)


@pytest.mark.parametrize(
    ("language", "low", "high"),
    [("Afrikaans", "12", "125"), ("Czech", "127", "13"), ("Polish", "164", "167"), ("Yiddish", "19", "2")],
)
def test_an_unlisted_language_takes_three_digits_between_the_listed_ones(language, low, high):
    digits = translation_digits(language)
    assert (low < digits < high, len(digits)) == (True, 3)
    assert low < translation_digits(language, {digits}) != digits


def test_unlisted_languages_are_spread_over_their_gap():
    assert translation_digits("Swahili") < "185" < translation_digits("Urdu")
    assert translation_digits("Swedish", held={"Spanish": "189", "Vietnamese": "181", "Urdu": "15"}) == (
        translation_digits("Swedish")
    )


@pytest.mark.parametrize(
    ("cutter", "language", "original"),
    [
        ("M5714", "French", "M57"), ("M514", "French", "M5"), ("M14", "French", "M14"), ("M57", "French", "M57"),
        ("M5716", "Hebrew", "M57"), ("M571655", "Polish", "M57"), ("M5712155", "German", "M5712"),
        ("M57122", "Afrikaans", "M57"), ("M571285", "Dutch", "M57"),
    ],
)  # fmt: skip
def test_the_originals_cutter_is_read_from_a_translations(cutter, language, original):
    assert without_translation(cutter, language) == original


def test_a_cutter_shows_a_language_by_its_last_digits():
    assert [language_shown(cutter) for cutter in ("M5714", "M57", "A1214")] == [("M57", "French"), None, None]


@pytest.mark.parametrize(
    ("lines", "preferred"),
    [
        ([ORIGINAL, "QA76 .M5714 1990 | Miller, Jo | Papillons"], "Moths. French"),
        (["QA76 .M57 | Miller, Jo | Moths", "QA76 .M5714 1990 | Miller, Jo | Papillons"], "Moths. French"),
        ([ORIGINAL, "QA76 .M5714 1990 | Miller, Jo | Papillons | Newts"], "Newts"),
        ([ORIGINAL, "QA76 .M5714 1990 | Miller, Jo | Papillons @ Ann"], ""),
        ([ORIGINAL, "QA76 .M5714 1990 | Mills, Al | Bees"], ""),
        ([ORIGINAL, "QA76 .M5714 1990 | Miller, Jo"], ""),
        (["QA76 .A2814 1990 | Acme Company | Report"], ""),
    ],
)
def test_a_shelved_translation_is_given_its_originals_title(lines, preferred):
    assert with_originals(shelf(*lines))[-1].uniform_title == preferred


def test_a_translation_whose_original_is_absent_is_still_known_by_its_language():
    (entry,) = with_originals(shelf("Q1 .M5714 1990 | Miller, Jo | Papillons"))
    assert entry.uniform_title.endswith(". French")


def test_a_cutter_is_shared_if_any_of_its_books_may_be_this_translation():
    held = "M5714 1980 | Mills, Al | Bees", "M5714 1990 | Miller, Jo | Papillons"
    assert into("French", *held).startswith("QA76 .M5714 2020")


def test_a_book_of_the_author_at_the_languages_digits_is_taken_for_the_translation_unless_it_was_claimed():
    held = shelf("QA76 .M5714 1990 | Miller, Jo | Papillons | Papillons")[0]
    assert answer("QA76", JO, ORIGINAL, held, title="Moths", year="2020", translation="French") == "QA76 .M5714 2020"
