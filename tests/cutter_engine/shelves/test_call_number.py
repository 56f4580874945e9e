import gzip
import re
from contextlib import suppress
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cutter_engine import CallNumber, CallNumberError, explain, fit, marc_field, spine_label
from cutter_engine.shelves.call_number import shelf_key
from cutter_engine.shelves.labels import subfields
from cutter_engine.shelves.number_lists import split_list
from tests.shared import SHARED, needs_shared, rounds, rule_rows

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


@settings(max_examples=rounds(1500))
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


@pytest.mark.parametrize(
    "field",
    [
        "PZ7.M8279 $b Toh 2000", "PZ3.G654 $b S", "PZ7 $b .C17368 2000", "F832.G7 $b T", "Z733.B75 $b H 1877",
        "E523.5 80th $b G", "E725.45 3d", "PR1850 $b 1900", "CS71.K788 $b 2000", "K87 $b .I75 1999 :1",
        "QA76 $b .S36 2001 A", "QA76 $b .S36 T. 2",
    ],
)  # fmt: skip
def test_b_starts_at_the_last_capital_letter_or_else_the_date(field):
    assert marc_field(parse(field.replace(" $b", ""))) == f"050 _4 $a {field}"


@needs_shared
def test_b_goes_where_lc_puts_it():
    """Those that differ are LC's own departures from G 70, such as a $b in CS71 that starts at the cutter."""
    differing = total = 0
    for record in gzip.decompress((SHARED / "lc/books-10000.mrc.gz").read_bytes()).split(b"\x1d"):
        for found in re.findall(rb"\x1e[01]0\x1fa([A-Z]+\d[^\x1e\x1f]*)\x1fb([^\x1e\x1f]+)", record)[:1]:
            class_number, item = (part.decode().strip() for part in found)
            with suppress(CallNumberError):
                ours = subfields(parse(f"{class_number} {item}"))[0]
                total, differing = total + 1, differing + (re.sub("[ .]", "", ours) != re.sub("[ .]", "", class_number))
    assert total > 8000 and differing <= 10


@pytest.mark.parametrize(
    ("closed_up", "spaced"),
    [
        ("AS36 .C63VOL.2NO4", "AS36 .C63 vol. 2 no. 4"), ("AS36 .C63V.10", "AS36 .C63 v. 10"),
        ("QA76 .S36 2001c.2", "QA76 .S36 2001 c.2"), ("AS36 .C63NO.12PT2", "AS36 .C63 no. 12 pt. 2"),
        ("QA76 .S36 2001Suppl.", "QA76 .S36 2001 Suppl."),
    ],
)  # fmt: skip
def test_a_closed_up_volume_files_as_a_spaced_one(closed_up, spaced):
    assert shelf_key(closed_up) == shelf_key(spaced) == parse(spaced).key


def test_marc_habits():
    assert marc_field(parse("PZ7.B1387 Lo 1988"), "090", "|") == "090 __ |a PZ7.B1387 |b Lo 1988"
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


def test_volumes_file_by_value_however_they_are_written():
    tails = ["v.I-II", "v. 3", "vol. IV", "v.V", "v.ix", "v.X", "v.XLIX", "v.L", "v.999", "v.1,000", "v.1001"]
    assert sorted(tails, key=lambda tail: parse(f"QA76 .B5 {tail}")) == tails
    assert parse("QA76 .B5 1990 t. XII, pt. II") == parse("QA76 .B5 1990 t.12 pt.2")
    assert parse("Q11 .P6 999") < parse("Q11 .P6 1,000")
    assert parse("QA76 .B5 pt.A") < parse("QA76 .B5 pt.B") < parse("QA76 .B5 pt.C") < parse("QA76 .B5 pt.D")


def test_letters_that_are_no_subclass_need_a_cutter():
    for typed in ("LP 1411", "Sv2019 934", "MF 12 v.2"):
        with pytest.raises(CallNumberError, match="no subclass"):
            parse(typed)
    assert [str(parse(typed)) for typed in ("FC3095 .B5", "KN10 .A2", "KFN5", "DJK4")] == [
        "FC3095 .B5", "KN10 .A2", "KFN5", "DJK4",
    ]  # fmt: skip
    assert str(fit("FC3095", "Schneider").call_number) == "FC3095 .S36"


def test_a_small_a_before_the_class_is_a_prefix():
    assert [parse(typed).letters for typed in ("aQH301.A5", "aS21 .A7", "REF aZ5071 .N3", "as21 .a7")] == [
        "QH", "S", "Z", "AS",
    ]  # fmt: skip


@pytest.mark.parametrize(
    "numbers",
    [
        ["E184 A1 .G78"],
        ["RM666.C266 C37 .S76", "Oversize RA566.27 .B7544"],
        ["QA76 .B5 2001 Suppl.", "REF QA9 .A2", "Juv. Coll. PZ7.B2 Lo 1988", "E185 .B2"],
        ["QA76 .B5 v.2", "F128 .B2", "E185.97.K5 A3", "qND623.L5 C5"],
        ["G3804.N4 1990 .H3", "Folio N40 .B4"],
    ],
)
@pytest.mark.parametrize("between", [" ", "; "])
def test_a_pasted_list_is_cut_only_between_numbers(numbers, between):
    assert split_list(between.join(numbers)) == numbers


@pytest.mark.parametrize("typed", ["A 7", "PX 101.1", "PX 101.1 1989"])
def test_a_main_class_or_a_decimal_shows_a_class_number(typed):
    assert str(CallNumber.parse(typed)) == typed.replace(" ", "", 1)
