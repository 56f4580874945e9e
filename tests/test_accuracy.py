"""The tool that measures accuracy measures what it says."""

import subprocess
import sys

import pymarc
import pytest

from cutter_engine import CallNumber, ShelfEntry
from cutter_engine.shelves.shelf import in_shelf_order
from tests.accuracy.scoring import agrees
from tests.accuracy.splitting import CATALOG, HELD_OUT, SAMPLE
from tests.shared import ROOT
from tests.storage.files import marc, record, tarred


def accuracy(*arguments):
    command = [sys.executable, "-m", "tests.accuracy", *arguments]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout


def book(cutter, author):
    return record(f"050 00$aQA76$b.{cutter} 2001", f"100 1 $a{author}", f"245 10$aComputers of {author}")


@pytest.mark.parametrize(
    ("ours", "lcs", "right"),
    [
        (".S4", ".S55 2001", True),
        (".S3", ".S3 2001", True),
        (".S3", ".S35", False),
        (".S7", ".S55", False),
        (".T3", ".S7", False),
        ("2001", "1999", True),
        (".A1", "2001", False),
    ],
)
def test_right_is_between_the_same_two_cutters_or_sharing_the_same_one(ours, lcs, right):
    shelf = in_shelf_order([ShelfEntry("QA76 .S3"), ShelfEntry("QA76 .S6")])
    numbers = (CallNumber.parse(f"QA76 {rest}".strip()) for rest in (ours, lcs, ""))
    assert agrees(*numbers, shelf) is right


def test_the_split_holds_out_by_control_number(tmp_path):
    # The first is one of LC's that is held out.
    books = [book("P373", "Patent, Dorothy"), book("P45", "Pennington, Basil")]
    for one, control_number in zip(books, ("   00008027 ", "   00101127 "), strict=True):
        one.add_ordered_field(pymarc.Field("001", data=control_number))
    (tmp_path / "source.tar.gz").write_bytes(tarred(**{f"pymarc/{SAMPLE}": marc(books)}))
    accuracy("split", tmp_path / "source.tar.gz", tmp_path)
    assert [(tmp_path / name).read_bytes() for name in (HELD_OUT, CATALOG)] == [one.as_marc() for one in books]


def test_a_score_counts_the_right_and_the_silently_wrong(tmp_path):
    (tmp_path / CATALOG).write_bytes(marc([book("S26", "Sanders, Ann"), book("S65", "Smith, Bob")]))
    (tmp_path / HELD_OUT).write_bytes(marc([book("S36", "Schneider, Ray"), book("S9", "Shaw, Eve")]))
    lines = [" ".join(line.split()) for line in accuracy("score", tmp_path).splitlines()]
    assert {"books 2", "right 1 50.0%", "silently wrong 1 50.0%", "subject 0 0.0%"} <= set(lines)
