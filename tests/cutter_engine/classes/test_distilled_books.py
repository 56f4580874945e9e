"""A small table of books, made into a practice file and read back."""

import csv
import gzip

import pytest

from cutter_engine import CallNumber
from cutter_engine.classes.distil import distil
from cutter_engine.classes.observing import Seen
from cutter_engine.classes.outline import ranges_of
from cutter_engine.classes.practice import RECENT, general_subdivisions, practice_across, practice_in, use_practice

COLUMNS = ["call_number", "author", "title", "nonfiling", "subject", "subject_tag", "year", "kind", "language"]
BOOKS = [
    ("QL737.F82 B35 2000", "Baker, Al", "Essays", "", "Bats -- France -- History", "650"),
    ("QL737.B38 C65 2000", "Cole, Bo", "Essays", "", "Bats -- Germany -- History", "650"),
    ("QL737.B38 D38 2000", "Davis, Cy", "Essays", "", "Bats -- Japan -- History", "650"),
    ("QL738.C38 B35 2000", "Baker, Al", "Essays", "", "Cats, Wild -- France -- Lyon", "650"),
    ("QL738.C38 C65 2000", "Cole, Bo", "Essays", "", "Cats, Wild -- Germany -- Lyon", "650"),
    ("QL50 .M68 2000", "", "Die Motten", "4", "", ""),
    ("QL51 .M68 2000", "", "Moths", "", "", ""),
    ("MLCS 2000/123", "Baker, Al", "Essays", "", "", ""),
]
OUTLINE = "letters\tstart\tend\tcaption\nQL\t1\t991\tZoology\nQL\t700\t739.8\tAll  mammals\nQL\t\t\tA heading\n"


@pytest.fixture(scope="module")
def distilled(tmp_path_factory):
    folder = tmp_path_factory.mktemp("practice")
    with gzip.open(folder / "catalog.tsv.gz", "wt", encoding="utf-8", newline="") as file:
        rows = ((*book, "2000", "", "", "") for book in BOOKS)
        csv.writer(file, delimiter="\t").writerows([[*COLUMNS, "uniform_title"], *rows])
    (folder / "outline.tsv").write_text(OUTLINE, "utf-8")
    distil(folder / "catalog.tsv.gz", folder / "outline.tsv", folder / "made.zip")
    use_practice(folder / "made.zip")
    yield lambda class_number: practice_in(CallNumber.parse(class_number))
    use_practice(None)


def test_a_subdivision_is_general_if_it_follows_three_different_parts(distilled):
    assert general_subdivisions() == {"history"}


def test_a_records_tag_tells_an_inverted_topic_from_a_name(distilled):
    assert distilled("QL738").tally().counts == {Seen.TOPIC: 2}


def test_a_title_is_read_with_its_nonfiling_characters(distilled):
    assert distilled("QL50").tally().counts == distilled("QL51").tally().counts == {Seen.MAIN_ENTRY: 1}


def test_cutters_of_one_shape_are_counted_across_the_subclass(distilled):
    assert practice_across("QL").stored["seen"].keys() == {"+2"}
    assert practice_across("QL").tally("+2").counts == {Seen.MAIN_ENTRY: 1 / RECENT}


def test_the_outline_keeps_the_lines_that_have_a_range(distilled):
    assert [each.caption for each in ranges_of(CallNumber.parse("QL737"))] == ["Zoology", "All mammals"]
