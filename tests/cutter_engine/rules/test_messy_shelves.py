"""Shelves as exports really give them, and names as people really type them."""

import pytest

from cutter_engine import (
    Book,
    CallNumber,
    CutterError,
    Form,
    Kind,
    Table,
    audit,
    check,
    fit,
    imprint_date,
    table_cutter,
)
from cutter_engine.cart import book_in, class_in, departure
from tests.cutter_engine.shorthand import fitted, number, said, shelf

MULLER = (
    "HD41 .M85 1990 | Müller, Hans | Kochen",
    "HD41 .M8513 1995 | Müller, Hans | Cooking",
    "HD41 .M86 | Munro, H.",
)
KING = ("E185.97.K5 A3 1998 | King, Martin Luther | Autobiography", "E185.97.K5 B35 2001 | Baker, Al | King")
BELOVED = "PS3563.O8749 B45 1987 | Morrison, Toni | Beloved"


class TestATranslationListedUnderItsOwnTitle:
    def test_files_with_its_original(self):
        assert fitted("HD41", "Müller, Hans", *MULLER, title="Essen").cutter < ".M85"
        assert ".M854" <= fitted("HD41", "Müller, Hans", *MULLER, title="Tanzen").cutter < ".M86"
        assert fitted("HD41", "Mueller, Hans", *MULLER, title="Kochen").cutter < ".M85"
        assert audit(CallNumber.parse("HD41"), shelf(*MULLER)) == []

    @pytest.mark.parametrize("held", [MULLER, MULLER[1:]])
    def test_takes_no_second_set_of_digits(self, held):
        assert fitted("HD41", "Müller, Hans", *held, title="Cooking", translation="French").cutter == ".M8514"
        assert number("HD41", "Jones, Pat", *held, form=Form.CRITICISM, original=".M8513") == "HD41.M853 J66"

    def test_keeps_the_digits_of_an_old_table(self):
        held = ("TX719 .S6 | Smith, John | Cook", "TX719 .S64 | Smith, John | Cook. French")
        assert (
            number("TX719", "Smith, John", *held, title="Cook", translation="French", year="1990") == "TX719 .S64 1990"
        )


def test_a_misspelled_or_unknown_language():
    with pytest.raises(CutterError, match="Did you mean Spanish"):
        fitted("QA76", "Smith", translation="Spansh")
    assert fitted("QA76", "Smith", translation="Mandarin").cutter == ".S65127"
    assert "Check its name" in said(fitted("QA76", "Smith", translation="Ladino"))


@pytest.mark.parametrize("imprint", ["1421 [2000 or 2001]", "2057 [2000]", "1379 i.e. 2000", "760 [2000]"])
def test_a_year_in_another_calendar(imprint):
    assert imprint_date(imprint) == "2000"


def test_the_author_under_a_number_is_known_or_is_an_admitted_guess():
    assert "form:criticism" in said(fitted("PS3515.E555", "Hendrickson, Paul", title="Boat"))
    assert fitted("PS3515.E37", "Hendrickson, Paul", title="Boat").cutter > "Z5"  # LC shows it to be Hemingway's
    assert fitted("PS3563.O8749", "Morrison, Slade", BELOVED, title="My mother").cutter > "Z5"
    assert fitted("PS3563.O8749", "Morrison, T.", BELOVED, title="Jazz").warnings == ()


@pytest.mark.parametrize("typed", ["Morrison", "Morrison, T.", "Morrison, Toni A."])
def test_a_near_match_to_a_known_name_is_pointed_out(typed):
    assert "If this is Morrison, Toni" in said(fitted("PS3563", typed, BELOVED, title="Jazz"))
    assert "If this is Morrison, Toni" in said(fitted("HD30", typed, "HD30 .M67 | Morrison, Toni | Bees", title="Bees"))


def test_the_shelf_shows_the_biography_table():
    result = fitted("E185.97.K5", "Abernathy, Ralph", *KING)
    assert "A6" < result.cutter < "A7"
    assert result.warnings == ()
    assert fitted("E185.97.K5", "King, Martin Luther", *KING, form=Form.LETTERS, year="1966").cutter == "A4"
    assert "If it is not, add form" in said(fitted("E185.97.K5", "King, Martin Luther", table=Table.BIOGRAPHY))


def test_an_author_before_1900_comes_with_a_warning():
    assert "tables of their own" in said(fitted("PR4034", "Austen, Jane", title="Emma"))


class TestBodies:
    def test_after_an_undated_cutter_comes_the_next(self):
        body = "National Endowment for the Arts"
        assert fitted("NX22", body, f"NX22 .N326 | {body} | Report", title="Plan", year="1984").cutter > ".N326"

    @pytest.mark.parametrize(
        ("held", "typed", "kind"),
        [
            ("United States. Department of Labor", "United States. Dept. of Labor", None),
            ("Urban Research Council", "The Urban Research Council", None),
            ("Unesco", "Unesco", Kind.BODY),
        ],
    )
    def test_another_form_of_the_name_keeps_the_cutter(self, held, typed, kind):
        assert number("HD30", typed, f"HD30 .U55 1980 | {held} | Guide", year="2000", kind=kind) == "HD30 .U55 2000"

    def test_a_name_of_one_word_is_an_admitted_guess(self):
        assert "kind:body" in said(fitted("HD30", "Unesco", "HD30 .U55 1980 | Unesco | Guide", title="Other"))


def test_a_facsimile_or_supplement_goes_with_the_edition_of_its_time():
    held = [f"HD30 .S65 {date} | Smith, John | Basics" for date in ("1990", "1995x", "2000")]
    book = {"title": "Basics", "year": "1990", "form": Form.FACSIMILE}
    assert number("HD30", "Smith, John", *held, **book) == "HD30 .S65 1990a"
    assert (
        number("HD30", "Smith, John", *held, **book | {"year": "1997", "form": Form.SUPPLEMENT})
        == "HD30 .S65 1995x Suppl."
    )


def test_the_same_work_under_a_further_cutter_is_pointed_out():
    assert "same work is at" in said(
        fitted("HD34", "Brown, Al", "HD34.C653 B76 1995 | Brown, Al | On Cohen", title="On Cohen")
    )


@pytest.mark.parametrize(
    ("typed", "advice"),
    [
        ("Smith JK", "Smith, JK"),
        ("Smith Karl", "Smith, Karl"),
        ("john smith", "Smith, John"),
        ("Martin King, Jr.", "King, Martin"),
    ],
)
def test_a_name_without_its_comma(typed, advice):
    assert f'"{advice}"' in table_cutter(typed).warnings[0]


def test_other_ways_of_typing_a_heading():
    assert table_cutter("[The] bear").cutter == ".B43"
    assert len(table_cutter("Die Blechtrommel").warnings) == 1
    with pytest.raises(CutterError, match="subfield codes"):
        table_cutter("100 1_ $a Smith, John")
    with pytest.raises(CutterError, match="Morrison, Toni"):
        fitted("PS3563", "Toni Morrison", title="Jazz")


class TestCheck:
    HELD = shelf("HD40 .A33 | Adams, John", "HD40 .S65 1990 | Smith, John | Alpha", "HD40 .S66 1992 | Smith, Mary")

    @pytest.mark.parametrize("typed", ["HD40 .S655 2001", ".S655 2001", "S655x", "hd40.s655"])
    def test_takes_the_cutter_from_a_whole_number(self, typed):
        assert check("HD40", "Smith, Karl", typed, self.HELD).verdict == "fits"

    def test_cautions_against_a_neighbours_digits(self):
        assert "criticism of S65" in check("HD40", "Smith, Karl", "S653", self.HELD).cautions[0]

    @pytest.mark.parametrize(
        ("entry", "typed", "cause"), [("Abbott", "A15", "for numerals"), ("Miller", "K55", "starts with M")]
    )
    def test_names_the_cause(self, entry, typed, cause):
        assert cause in check("HD40", Book(entry), typed, self.HELD).reasons[0]


@pytest.mark.parametrize(
    ("class_number", "lines"),
    [
        ("PQ2603", ("PQ2603.A695 A733 | Bosch, E. | Sur Bataille", "PQ2603.E378 M6 | Beckett, S. | Molloy")),
        ("PQ2603", ("PQ2603.A695 A733 | Bosch, E. | L'Abbé C. de Bataille", "PQ2603.E378 M6 | Beckett, S. | Molloy")),
        (
            "B1",
            ("B1 .A214 | Jones, A. | Journal", "B1 .B3 | Baker, A.", "B1 .C3 | Cain, A.", "B1 .S87 no. 19 | Dunn, A."),
        ),
        ("B3317", ("B3317 .N5 || Nietzsche", "B3317 .S6155 || What he said")),
        ("H62", ("H62 B7 | Ana Bravo", "H62 K45 | Fred N. Kerlinger y otros", "H62 M6 | Mora, Luis")),
    ],
)
def test_audit_leaves_alone_what_it_cannot_know(class_number, lines):
    assert audit(CallNumber.parse(class_number), shelf(*lines)) == []


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("HD30 .S6518 2005 | Smith, John | Fundamentos", "translation into Spanish"),
        ("DS135.E6 C643 1982 | Benjamin, Arnold | David Cohen", "does not explain"),
        ("E185.97.K5 A63 1989 | Abernathy, Ralph | Walls", ""),
        ("HD30 .S6347 2005 | Smith, John | Basics", ""),
    ],
)
def test_a_cart_warns_of_what_the_incoming_number_showed(line, cause):
    (entry,) = shelf(line)
    warnings = departure(entry, fit(class_in(entry), book_in(entry)).call_number)
    assert (cause in warnings[0]) if cause else warnings == []


def test_skip_goes_to_the_title_unless_it_is_plainly_the_names():
    assert fitted("PS3563.O77", "Morrison, Toni", title="Les fleurs", skip=4).cutter == "F54"
    assert fitted("ML3800", "al-Farabi, A.", title="On music", skip=3).cutter == ".A4"
    assert fitted("HD30", "The Urban Council", title="Report", skip=0).cutter == ".T44"
    assert fitted("SD12.O7", "Oregon. Department of Forestry", title="Annual report", skip=8).cutter == "D47"


@pytest.mark.parametrize(
    ("class_number", "options"),
    [("PZ7", {"form": Form.SUPPLEMENT}), ("E185.97.K5", {"table": Table.BIOGRAPHY, "span": "A5-Z"})],
)
def test_an_option_that_cannot_apply_is_refused_rather_than_ignored(class_number, options):
    with pytest.raises(CutterError):
        fitted(class_number, "Lee, Al", title="Bees", **options)
