from contextlib import suppress
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cutter_engine import CallNumber, CallNumberError, explain, marc_field, spine_label
from cutter_engine.call_number import shelf_key
from tests.shared import needs_shared, rule_rows

parse = CallNumber.parse

IN_ORDER = [
    "B9", "B9 2nd .A2", "B9 20th .A2", "B9 1999", "B9 .A2", "B9.2 .A2", "B9.22 .A2", "B9.3", "B82 .A2", "BF1 .A2",
    "G3804.N4 1990", "G3804.N4 A1 1990", "G3804.N4:2C3 1990", "G3804.N42", "PZ7.B2 Lo 1988", "PZ7.B2 Lop 1980",
    "PZ7.B22 Ab", "QA76 .L47", "QA76 .L5", "QA76 .L5 1977", "QA76 .L5 1977 Suppl.", "QA76 .L5 1977 Suppl. 2",
    "QA76 .L5 1977 v. 2", "QA76 .L5 1977 vol. 10", "QA76 .L5 1977b", "QA76 .L5a", "QA76.L5 A2", "QA76 .L513",
]  # fmt: skip


def test_every_pair_is_in_shelf_order():
    for first, second in combinations(IN_ORDER, 2):
        assert parse(first) < parse(second), (first, second)


@pytest.mark.parametrize(
    "typed",
    [
        "qa76.73.j38 s36 2001",
        "QA 76.73 .J38 .S36 2001",
        "QA76.73J38S36 2001",
        "QA 76 .73 .J38 S36 2001",
        "$aQA76.73.J38$bS36 2001",
        "QA76.73.J38 |b S36 2001",
        "ǂa QA76.73.J38 ǂb S36 2001.",
        "QA76.73\u00a0J38 S36 2001",
        "REF QA76.73.J38 S36 2001",
        "Oversize + QA76.73.J38 S36 2001",
        "qQA76.73.J38 S36 2001",
        "QA76.73 J3.8 S3.6 2001",
        "[QA76.73.J38 S36 2001]",
        "QA76.73 . J38 .S 36 2001",
        "QA\n76.73\n.J38\nS36\n2001",
    ],
)
def test_spellings(typed):
    assert str(parse(typed)) == "QA76.73.J38 S36 2001"


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("823.912 ORW", "Dewey"), ("E 1.28:COO-4274", "SuDoc"), ("Y 4.AG 8/1:108-16", "SuDoc"), ("QU 145 N974", "NLM"),
        ("MLCS 2005/04790 (B)", "accession"), ("DVD 1234", "class letters"), ("FIC ROW", "class letters"),
        ("I23 .A4", "class letters"), ("QA" + "7" * 300, "too long"), ("G3804" * 38, "too long"),
    ],
)  # fmt: skip
def test_other_numbers_are_named(typed, cause):
    with pytest.raises(CallNumberError, match=cause):
        parse(typed)


def test_copies_volumes_and_local_marks_share_a_book_number():
    assert {parse(f"QA76 .S36 2001{end}").book for end in ("", "x", " v. 2", " c.2", " c2", "+")} == {
        parse("QA76 .S36 2001")
    }


@pytest.mark.parametrize(
    ("typed", "parts"),
    [
        ("PZ7.J2 No 1988", (".J2", "No", "1988")),
        ("PZ7.J2 no. 1", (".J2",)),
        ("PZ7j2vol12", (".J2",)),
        ("PZ7.J2Lo", (".J2", "Lo")),
        ("PZ7J2z:2C3", (".J2", "Z")),
    ],
)
def test_a_work_mark_is_told_from_a_caption(typed, parts):
    assert parse(typed).parts == parse(str(parse(typed))).parts == parts


PIECES = ["QA", "PZ", "G", "k", "7", "76", "0", ".", " ", " ", ".5", ".S36", "a2", "B", "Lo", "x", "1999", "b", "2nd"]
PIECES += [":2C3", "v.", "vol. ", "-", "/", ",", "$b", "[", "]", "+", "Suppl.", "(", "é"]
CALL_NUMBERS = st.tuples(
    st.sampled_from(["QA76", "PZ7", "g3804", ""]), st.lists(st.sampled_from(PIECES), max_size=9)
).map(lambda drawn: drawn[0] + "".join(drawn[1]))


@settings(max_examples=1500)
@given(CALL_NUMBERS)
def test_a_number_survives_printing_and_parsing(text):
    with suppress(CallNumberError):
        number = parse(text)
        printed = str(number)
        try:
            again = parse(printed)
        except CallNumberError:
            pytest.fail(f"{text!r} prints as {printed!r}")
        assert (again.key, str(again), shelf_key(text)) == (number.key, printed, number.key)
        assert explain(number) and marc_field(number) and spine_label(number)


@given(st.lists(CALL_NUMBERS, min_size=2, max_size=6))
def test_the_order_is_total(texts):
    numbers = []
    for text in texts:
        with suppress(CallNumberError):
            numbers.append(parse(text))
    for first, second in combinations(numbers, 2):
        assert (first < second) + (first == second) + (first > second) == 1


@needs_shared
def test_b_goes_where_g70_puts_it():
    rows = [row for row in rule_rows("examples.tsv") if row["field_050"].count("$a") == 1 and "$b" in row["field_050"]]
    assert len(rows) > 60
    for row in rows:
        assert marc_field(parse(row["call_number"])).lower() == f"050 _4 {row['field_050']}".lower()


def test_marc_habits():
    assert marc_field(parse("PZ7.B1387 Lo 1988"), "090", "|") == "090 __ |a PZ7 |b .B1387 Lo 1988"
    assert marc_field(parse("QA76")) == "050 _4 $a QA76"


@pytest.mark.parametrize(
    ("typed", "names", "phrase"),
    [
        ("QA76 .S3613 2001b v. 2", ["class", "cutter", "translation", "date", "work letter", "volume"], "English"),
        ("HD9502.G7 Q44", ["class", "cutter", "cutter"], "Great Britain"),
        ("PS3563.O8749 Z72 2002", ["class", "cutter", "cutter", "date"], "criticism"),
        ("PZ7.B1387 Lo 1988 Suppl.", ["class", "cutter", "work mark", "date", "supplement"], "Language and literature"),
        ("TX715 .A155 1990z", ["class", "cutter", "date", "work letter"], "a numeral"),
    ],
)
def test_explain(typed, names, phrase):
    parts = explain(parse(typed))
    assert [part.name for part in parts] == names
    assert phrase in " ".join(part.meaning for part in parts)
