import pytest
from hypothesis import given
from hypothesis import strategies as st

from cutter_engine import CutterError, Kind, table_cutter
from tests.shared import needs_shared, rule_rows


@pytest.mark.parametrize(
    ("entry", "cutter"),
    [
        ("Schneider", ".S36"), ("Scanlon", ".S23"), ("Scott", ".S36"), ("Aaron", ".A27"), ("Thompson", ".T46"),
        ("Queen", ".Q44"), ("Qu, Yuan", ".Q3"), ("Qabīlat", ".Q23"), ("Qi gong", ".Q25"), ("QTEK", ".Q28"),
        ("Qvortrup", ".Q97"), ("Li, Wei", ".L5"), ("H is for horse", ".H2"), ("I, robot", ".I15"),
        ("S is for silence", ".S15"), ("A is for anatomy", ".A195"), ("A1 Steak House", ".A2"), ("1984", ".A15"),
        ("XIV ancient sites", ".A15"), (".45 calibre", ".A15"), ("Þórður", ".T46"), ("Mu\u0308ller", ".M85"),
        ("ʻAbd Allāh", ".A23"), ("O’Brien", ".O27"), ("T︠S︡vetaeva", ".T78"), ("Ｓｃｈｎｅｉｄｅｒ", ".S36"),
        ("La Fontaine, Jean de", ".L3"), ("L'étranger", ".E87"), ("An, Na", ".A5"), ("A.B.C. atlas", ".A195"),
    ],
)  # fmt: skip
def test_the_table(entry, cutter):
    assert table_cutter(entry).cutter == cutter


@needs_shared
def test_every_example_in_lcs_texts():
    rows = rule_rows("g63_examples.tsv")
    assert [table_cutter(row["entry"]).cutter for row in rows if row["answer"] == "table"] == [
        row["cutter"] for row in rows if row["answer"] == "table"
    ]


@pytest.mark.parametrize(
    ("entry", "spaced"),
    [("Chertok", ".C48"), ("Import", ".I48"), ("Scanlon", ".S29"), ("Ilardo", ".I4"), ("Campbell", ".C36")],
)
def test_spaced(entry, spaced):
    assert table_cutter(entry).spaced == spaced


def test_digits():
    assert [table_cutter("Schneider", digits=n).cutter for n in (1, 3, 6)] == [".S3", ".S364", ".S364534"]
    assert "only 2 of the 5" in table_cutter("Lee", digits=5).warnings[0]
    with pytest.raises(CutterError, match="1 to 6"):
        table_cutter("Lee", digits=7)


@pytest.mark.parametrize(
    ("entry", "guessed", "override", "overridden"),
    [
        ("The bear", "skip:0", {"skip": 0}, ".T44"),
        ("Die hard", "skip:4", {"language": "German"}, ".H37"),
        ("MIX tapes", "numeral:true", {"numeral": True}, ".A15"),
        ("XXX rated", "numeral:false", {"numeral": False}, ".X89"),
        ("Toni Morrison", '"Morrison, Toni"', {"kind": Kind.TITLE}, ".T66"),
    ],
)
def test_a_guess_is_named_and_can_be_overridden(entry, guessed, override, overridden):
    assert guessed in table_cutter(entry).warnings[0]
    assert table_cutter(entry, **override).cutter == overridden


def test_articles_go_by_language_and_never_leave_a_name():
    assert table_cutter("Los olvidados", language="spa").cutter == ".O48"
    assert table_cutter("Los olvidados", language="en").cutter == ".L67"
    assert table_cutter("Los Angeles", kind=Kind.PLACE, language="spa").cutter == ".L67"
    assert table_cutter("A mdo lo rgyus", language="tib").cutter == ".A195"
    assert table_cutter("Dem Leben", language="ger").cutter == ".D46"
    assert table_cutter("Hē polis", kind=Kind.TITLE, skip=4).cutter == table_cutter("Hē polis", skip=3).cutter == ".P65"


@pytest.mark.parametrize(("entry", "cause"), [("Толстой", "romanized"), ("红楼梦", "romanized"), ("?!", "no letters")])
def test_refusals(entry, cause):
    with pytest.raises(CutterError, match=cause):
        table_cutter(entry)


@given(st.text("abcdefghijklmnopqrstuvwxyz", min_size=1, max_size=9), st.integers(1, 6))
def test_the_steps_spell_the_cutter_which_never_ends_in_0_or_1(word, digits):
    answer = table_cutter(word, digits=digits)
    assert answer.cutter == "." + "".join(step.symbol for step in answer.steps)
    assert answer.cutter[1] == word[0].upper()
    assert {answer.cutter[-1], answer.spaced[-1]} <= set("23456789")
