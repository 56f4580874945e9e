"""An author's collections in translation have a cutter for each language (F 633)."""

import pytest

from cutter_engine import Form
from tests.cutter_engine.cases import fitted

pytestmark = pytest.mark.usefixtures("lc")
TONI = "Morrison, Toni"


def collection(language, **held):
    """The second cutter, and the kinds of its doubts, beside collections that are in the languages `held`."""
    lines = (
        f"PS3563.O8749 {cutter} 1990 | {TONI} | Obras" + (other and f" | Works. {other}")
        for cutter, other in held.items()
    )
    result = fitted("PS3563.O8749", TONI, *lines, form=Form.COLLECTED, translation=language, year="2020")
    return " ".join((result.call_number.cutters[-1], *(doubt.kind for doubt in result.doubts)))


def test_the_tables_own_languages_have_their_own_cutters():
    assert [collection(language) for language in ("French", "German", "French, German")] == ["A3", "A4", "A1995"]


def test_other_languages_are_spread_over_a52_to_a59():
    cutters = [collection(language) for language in ("Chinese", "Italian", "Spanish")]
    assert "A52" <= cutters[0] < cutters[1] < cutters[2] <= "A59"
    assert {len(cutter) for cutter in cutters} == {3}


def test_a_language_keeps_the_cutter_that_it_has():
    assert collection("Spanish", A53="Spanish", A52="Italian") == "A53"


def test_a_language_keeps_its_usual_cutter_between_distant_neighbours():
    assert collection("Italian", A52="Chinese", A59="Spanish") == collection("Italian")
    assert collection("Italian", A59="") == collection("Italian")


@pytest.mark.parametrize(
    ("held", "low", "high"),
    [
        ({"A52": "Chinese", "A57": "Dutch"}, "A57", "A6"),
        ({"A53": "Russian", "A59": "Spanish"}, "A5", "A53"),
        ({"A57": "Dutch", "A58": "Russian"}, "A57", "A58"),
        ({"A57": "Dutch", "A53": "Russian"}, "A57", "A6"),
    ],
)
def test_a_new_language_goes_between_its_neighbours(held, low, high):
    assert low < collection("Italian", **held) < high


def test_a_language_stays_near_its_usual_cutter_when_a_neighbour_has_that():
    usual = collection("Polish")
    assert usual < collection("Polish", **{usual: "Italian"}) < "A59"
    assert "A53" < collection("Polish", **{usual: "Russian"}) < usual


def test_a_collection_in_an_unknown_language_may_be_this_one():
    usual = collection("Polish")
    cutter, kind = collection("Polish", **{usual: ""}).split()
    assert (cutter != usual, kind) == (True, "language")
