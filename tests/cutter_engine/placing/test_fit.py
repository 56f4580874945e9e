from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cutter_engine import (
    Book,
    CallNumber,
    CutterError,
    Form,
    Habits,
    Kind,
    Table,
    Verdict,
    audit,
    check,
    fit,
    read_heading,
)
from tests.cutter_engine.shorthand import BOOKS, fitted, number, said, shelf
from tests.shared import rounds

Q = ("QA76 .Q25 || Qi gong", "QA76 .Q26 | Qing, Anyong", "QA76 .Q28 | QTEK (Company)")


def test_the_training_modules_lessons():
    assert number("QA76", "Qing, Anyong", Q[0]) == "QA76 .Q26"
    assert number("QA76", "Qabīlat Khuzāʻah", *Q) == "QA76 .Q23"
    result = fitted("QA76", "Qijun", *Q)
    assert (result.cutter, result.before.heading, result.after.heading) == (".Q255", "Qi gong", "Qing, Anyong")


def test_numerals_file_by_value_with_room_for_more():
    held = []
    for title in ("10 heritage walks", "1,001 sites", "XIV ancient sites", "10,000 trips", ".5 percent"):
        held.append(fit("QA76", title, held).entry)
    assert [entry.call_number[5:] for entry in held] == [".A15", ".A17", ".A16", ".A18", ".A13"]


def test_digits_follow_where_the_name_lies_between_its_neighbours():
    held = ("QA76 .M35 | Maas, Al", "QA76 .M36 | Mazur, Al")
    assert [fitted("QA76", name, *held).cutter for name in ("Mabry", "Marsh", "Mayer")] == [".M354", ".M356", ".M358"]


def test_the_table_stands_when_it_works_and_other_classes_do_not_count():
    result = fitted("QA76", "Schneider", "QA76 .S2 | Sand, G.", "QA76.5 .S36 | Scott, A.", "QA761 .S36 | Scott, A.")
    assert (result.cutter, result.after, result.warnings) == (".S36", None, ())


def test_the_book_number_can_be_the_second_cutter():
    result = fitted("QA76.73.J38", "Schneider", "QA76.73.J38 S36 2000 | Schmidt, A.", "QA76.73.J39 S37 | Schulz, A.")
    assert (str(result.call_number), result.cutter) == ("QA76.73.J38 S37", "S37")


def test_one_misfiled_neighbour_is_passed_over_and_named():
    held = ("QA76 .S23 | Sadron, A.", "QA76 .S25 | Swift, A.", "QA76 .S28 | Savage, A.", "QA76 .S65 | Smith, A.")
    result = fitted("QA76", "Schneider", *held)
    assert result.cutter == ".S36"
    assert "QA76 .S25 (Swift, A.)" in result.warnings[0]
    assert fitted("QA76", "Schneider", held[1]).cutter == ".S36"


def test_topical_cutters_and_entries_with_no_heading_are_taken_but_guide_nothing():
    result = fitted("QA76", "Schneider", "QA76.S36 B3 1999 | Baker, A. | On sorting", "QA76 .S37", "QA76 .S35x")
    assert result.cutter not in (".S35", ".S36", ".S37")
    assert result.cutter.startswith(".S3")
    assert len(result.passed_over) == 3


def test_a_shared_cutter_leaves_no_right_number():
    result = fitted(
        "QA76", "Schneider", "QA76 .S36 1990 | Schmidt, A.", "QA76 .S36 1995 | Scott, A.", "QA76 .S37 | Scully, A."
    )
    assert ".S36" < result.cutter < ".S37"
    assert "No number can file rightly" in result.warnings[0]


def test_numerals_follow_a_documents_number():
    assert number("UF523", "1880's American arms", "UF523 .A5 1918a | United States. Army | Handbook") == "UF523 .A53"


def test_a_numeral_as_a_second_cutter():
    held = ("TX749.5.B43 A213 1998 || A1 Steak House favorites", "TX749.5.B43 A45 1998 || America's favorite beef")
    assert number("TX749.5.B43", "100 best hamburger recipes", *held) == "TX749.5.B43 A15"


def test_names_exported_forename_first_still_guide():
    assert fitted("AC70", "Montes, Ana", "AC70 M68 | Carlos Monsiváis | Crónica").cutter > ".M68"


def test_habits():
    assert str(fit("QA76", Book("Schneider", year="2001"), (), Habits(3, True)).call_number) == "QA76 .S364 2001x"
    assert str(fit("QA76", "Schneider", (), Habits(trailing_x=True)).call_number) == "QA76 .S36x"
    assert number("QA76", "Lee, Al", "QA76 .L44 2001x | Lee, Al | Bees", title="Bees", year="2001") == "QA76 .L44 2001b"


def test_a_whole_call_number_is_not_a_class():
    with pytest.raises(CutterError, match="more than a class"):
        fit("QA76 .S36 v. 2", "Schneider")


CLASSES = [
    ("QA76", ""),
    ("QA76.73.J38", ""),
    ("HN670.3.Z9 C6", ""),
    ("DS127", "A5-Z"),
    ("DS127", "C3-C5"),
    ("DS127", "D-M5"),
]


@settings(max_examples=rounds(60))
@given(
    st.randoms(use_true_random=False), st.sampled_from(CLASSES), st.sampled_from([8, 60, len(BOOKS)]), st.integers(1, 4)
)
def test_any_order_of_fits_keeps_the_shelf_in_order_with_no_repeats(random, where, spread, digits):
    (class_number, span), start = where, random.randrange(len(BOOKS) - spread + 1)
    held = []
    for book in random.sample(BOOKS[start : start + spread], min(spread, 25)):
        book = Book(book.entry, kind=book.kind, skip=book.skip, span=span)
        result = fit(class_number, book, held, Habits(digits))
        assert check(class_number, book, result.cutter, held, Habits(digits)).verdict is Verdict.FITS
        held.append(result.entry)
    held.sort(key=lambda entry: entry.number)
    keys = [read_heading(entry.heading, Kind(entry.kind), skip=entry.nonfiling).key for entry in held]
    assert keys == sorted(keys)
    assert all(first.key < second.key for first, second in pairwise(held))
    assert all(entry.call_number[-1] in "23456789" for entry in held)
    if not span and class_number != "HN670.3.Z9 C6":
        assert audit(CallNumber.parse(class_number), held) == []


@pytest.mark.parametrize("backwards", [False, True])
def test_a_long_run_of_close_names_stays_short_and_near_the_table(backwards):
    names = sorted({f"Har{a}{b}, Ann" for a in "abdegilmnoprstv" for b in "aeilmo"}, reverse=backwards)
    held = []
    for name in names:
        held.append(fit("QA76", name, held).entry)
    cutters = [entry.number.cutters[0] for entry in held]
    assert cutters == sorted(set(cutters), reverse=backwards)
    assert max(map(len, cutters)) <= 7
    assert min(cutters) > "H28" and max(cutters) < "H46"


MESSY = st.lists(
    st.tuples(
        st.sampled_from(
            [
                ".S",
                ".S0",
                ".S1",
                ".S11",
                ".S2",
                ".S3",
                ".S36",
                ".S360",
                ".S3613",
                ".S363 B3",
                ".S99",
                ".A15",
                ".A5",
                ".A6",
                "",
            ]
        ),
        st.sampled_from(["", " 2001", " 2001b", "x", " 2001 v. 2", " Sc 2001"]),
        st.sampled_from(
            ["", "Schmidt, A.", "Schneider, Ray", "Swift", "Sand, G.", "United States. Army", "Толстой", "?"]
        ),
        st.sampled_from(["", "Bees", "The sea", "10 days", "!"]),
        st.sampled_from(["", "", "Bees. English", "Works"]),
    ),
    max_size=8,
)
ANY_BOOK = st.builds(
    Book,
    entry=st.sampled_from(
        ["Schneider, Ray", "Sand, G.", "S", "Bees", "10 days", "United States. Army", "Symposium (1st : 2001 : Oslo)"]
    ),
    title=st.sampled_from(["", "Bees", "The sea", "Works"]),
    year=st.sampled_from(["", "2001", "197-"]),
    form=st.none() | st.sampled_from(Form),
    table=st.none() | st.none() | st.sampled_from(Table),
    translation=st.sampled_from(["", "", "English", "Dutch"]),
    original=st.sampled_from(["", "", "", ".S36", "Bees", "Sand, G. / Bees"]),
    span=st.sampled_from(["", "", "A5-Z"]),
)


@settings(max_examples=rounds(500))
@given(
    st.sampled_from(["QA76", "PZ7", "PZ7.S36", "PS3569", "PS3569.C5", "E185.K5", "N6853.F7 S3", "G3800 2001", "M23"]),
    ANY_BOOK,
    MESSY,
    st.booleans(),
)
def test_on_any_shelf_the_answer_is_free_or_is_a_refusal(class_number, book, rows, trailing_x):
    held = shelf(
        *(
            f"{class_number} {cutter}{end} | {author} | {title} | {uniform}"
            for cutter, end, author, title, uniform in rows
        )
    )
    audit(CallNumber.parse(class_number), held)
    try:
        result = fit(class_number, book, held, Habits(trailing_x=trailing_x))
    except CutterError:
        return
    assert result.call_number == CallNumber.parse(str(result.call_number))
    if book.form is Form.SERIAL and book.original:
        return  # A serial that changes its title keeps its number.
    assert result.call_number not in [entry.number for entry in held]
    assert result.call_number.tail or result.call_number.book not in [entry.number.book for entry in held]
    assert said(result)
