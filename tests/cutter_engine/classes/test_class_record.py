"""What is kept of the books of one class in LC's catalog."""

import pytest

from cutter_engine import CallNumber
from cutter_engine.classes.observing import Seen
from cutter_engine.classes.practice import ANY_CUTTER, practice_in
from tests.cutter_engine.cases import books, on

pytestmark = pytest.mark.usefixtures("lc")
EMMA, PERSUASION = "PR4034 .E5 1990 | Austen, Jane | Emma", "PR4034 .P4 1990 | Austen, Jane | Persuasion"


def kept(class_number):
    return practice_in(CallNumber.parse(class_number))


def label(class_number, cutter):
    term = kept(class_number).cutter(cutter).term
    return term and term.text


def test_a_book_from_before_1982_counts_for_a_third(lc):
    lc.has("QA76 .B35 1981 | Baker, Al", "QA77 .B35 1982 | Baker, Al", "QA78 | Baker, Al")
    assert [kept(f"QA{each}").tally().total for each in (76, 77, 78)] == pytest.approx([1 / 3, 1, 0])


def test_a_cutter_keeps_its_number_of_books_and_four_of_their_other_terms(lc):
    lc.has(*on("QL737.B38", "Bats -- Food -- Ecology -- Genetics -- Maps -- Research"), *on("QL737.C38", "Cats", 2))
    lc.has(*on("QL737.D64", "Dogs"), *on("QL737.H57", "Hiss, Alger, 1904-1996 -- Trials"))
    assert [(each.books, each.also) for each in kept("QL737").cutters()] == [
        (1, ("food", "ecology", "genetic", "map")), (2, ()), (1, ()), (1, ()),
    ]  # fmt: skip
    assert kept("QL737").cutter("X5") is None


def test_a_cutter_is_named_for_its_commonest_term_if_a_fifth_of_its_books_have_that(lc):
    lc.has(*on("QL737.B38", "Beavers"), *on("QL737.B38", "Bats", 2))
    lc.has(
        *on("QL737.C38", "Cats"), *on("QL737.C38", "Lions", 4), *on("QL737.D64", "Dogs"), *on("QL737.D64", "Wolves", 5)
    )
    assert [label("QL737", cutter) for cutter in ("B38", "C38", "D64")] == ["Bats", "Cats", None]


def test_a_topic_that_runs_through_the_class_names_no_cutter(lc):
    lc.has(*on("QL737.M36", "Mammals"), *on("QL737.B38", "Bats -- Mammals", 2))
    assert label("QL737", "M36") == "Mammals"
    lc.has(*on("QL737.C38", "Cats -- Mammals"))
    assert label("QL737", "M36") is None
    lc.has(*on("QL738.F8", "France"), *on("QL738.B38", "Bats -- France", 5))
    assert label("QL738", "F8") == "France"


def test_second_cutters_are_counted_under_their_first_unless_all_are_main_entries(lc):
    lc.has(*books("HD8039.F8", 2))
    assert [kept("HD8039").tally(slot).total for slot in ("F8", ANY_CUTTER)] == [0, 2]
    lc.has("HD8039.F8 L963 2000 | Baker, Al | Essays # Miners -- France -- Lyon")
    assert [kept("HD8039").tally(slot).total for slot in ("F8", "*-", ANY_CUTTER)] == [3, 3, 3]


def test_a_subjects_second_cutters_are_gathered_under_their_stem(lc):
    lc.has(*(f"HD8039.F8 {each} 2000 | Baker, Al | Essays # Miners -- France -- Lyon" for each in ("L953", "L967")))
    assert [(each.cutter, each.books) for each in kept("HD8039").cutters("F8")] == [("L9", 2)]


@pytest.mark.parametrize(("authors", "by_cutter"), [(3, True), (4, False)])
def test_a_class_that_is_more_than_four_fifths_authors_keeps_no_counts_by_cutter(lc, authors, by_cutter):
    lc.has("PS3563.O8749 S8 1990 | Morrison, Toni | Sula").shows("PS3563", author=authors, main_entry=1)
    assert bool(kept("PS3563").tally("O8749").of(Seen.TITLE)) is by_cutter


def test_a_class_is_its_authors_with_two_titles_or_a_third_of_its_books(lc):
    lc.has(EMMA, *books("PR4034", 2))
    assert kept("PR4034").owner == "Austen, Jane"
    lc.has(*books("PR4034", 1))
    assert kept("PR4034").owner == ""
    lc.has(PERSUASION, "PR4034 .W8 1990 | Bronte, Emily | Wuthering Heights", *books("PR4034", 9))
    assert (kept("PR4034").owner, kept("PR4034").works) == ("Austen, Jane", {"emma": "E5", "persuasion": "P4"})


def test_a_works_cutter_is_its_latest_editions_and_never_a_translations(lc):
    lc.has(EMMA, EMMA.replace("E5", "E6"), EMMA.replace("E5", "E614") + " | Emma. French")
    assert kept("PR4034").works == {"emma": "E6"}


def test_outside_literature_and_philosophy_no_class_is_an_authors(lc):
    lc.has(EMMA.replace("PR", "HD"), PERSUASION.replace("PR", "HD"))
    assert kept("HD4034").owner == ""
