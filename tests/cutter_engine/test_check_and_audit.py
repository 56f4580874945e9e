from random import Random

import pytest

from cutter_engine import Book, CallNumber, ShelfEntry, audit, check, fit
from cutter_engine.checking.audit import survey
from tests.cutter_engine.shorthand import BOOKS, shelf

HELD = shelf("QA76 .S3 | Schaefer, A.", "QA76 .S47 | Seton, A.", "QA76 .S65 | Smith, A.")
QA76 = CallNumber.parse("QA76")


@pytest.mark.parametrize(
    ("cutter", "verdict", "reason"),
    [
        (".S36", "fits", "between QA76 .S3"), ("s4", "fits", "Seton"), ("S32", "fits", "almost no room"),
        (".S5", "misfiled", "above S3 and below S47"), (".T36", "misfiled", "after QA76 .S65"),
        (".S47", "taken", "Seton"), (".S41", "invalid", "0 or 1"), ("36", "invalid", "one letter"),
    ],
)  # fmt: skip
def test_verdicts(cutter, verdict, reason):
    judged = check("QA76", "Schneider", cutter, HELD)
    assert judged.verdict == verdict
    assert reason in " ".join(judged.reasons)


def test_an_edition_may_share_and_a_span_is_held():
    held = shelf("QA76 .L44 1990 | Lee, Al | Bees")
    assert check("QA76", Book("Lee, Al", "Bees", "2001"), ".L44", held).verdict == "fits"
    assert check("QA76", Book("Lee, Al", "Wasps", "2001"), ".L44", held).verdict == "taken"
    assert check("QA76", Book("Abbott", span="A5-Z"), ".A23").verdict == "misfiled"
    assert [check("QA76", "10 days", cutter).verdict for cutter in ("A12", "A19", "A23")] == [
        "fits",
        "fits",
        "misfiled",
    ]


def test_audit_moves_the_fewest_and_finds_repeats():
    held = shelf(
        "QA76 .B2 | Byrne, A.",
        "QA76 .B35 | Baker, A.",
        "QA76 .B45 1990 | Bell, A. | Bees",
        "QA76 .B45 1990 | Berg, A. | Ants",
        "QA76 .B65 | Bond, A. | Sets",
        "QA76 .B65 v. 2 | Bond, A. | Sets",
        "QA76 .B65 c.2 | Bond, A. | Sets",
        "QA76.B7 S65 | Smith, A. | On a topic",
        "QA76 .B8",
        "QA76 .C3 | Zweig, A.",
    )
    assert [(found.problem, found.entry.author, str(found.mend)) for found in audit(QA76, held)] == [
        ("misfiled", "Byrne, A.", "QA76 .B97"),
        ("repeated", "Berg, A.", "QA76 .B47 1990"),
    ]
    # Another letter may be an earlier edition's, so it is counted and never mended.
    assert [entry.author for entry in survey(QA76, held).unexplained] == ["Zweig, A."]


def test_audit_does_not_judge_a_list_whose_titles_cannot_explain_its_cutters():
    assert audit(QA76, shelf("QA76 .B35 || Zebras", "QA76 .K45 || Apes", "QA76 .S65 || Moths")) == []


@pytest.mark.parametrize("seed", range(20))
def test_making_every_mend_leaves_nothing_to_find(seed):
    random, held = Random(seed), []
    # Names of one letter: under another letter, a number is only one that the audit cannot explain.
    people = [book for book in BOOKS if book.kind == "person" and book.entry.startswith("BMSH"[seed % 4])]
    for book in random.sample(people, 30):
        held.append(fit("QA76", book, held).entry._replace(key=""))
    for first, second in (random.sample(range(30), 2) for _ in range(3)):
        held[first], held[second] = (
            held[first]._replace(author=held[second].author),
            held[second]._replace(author=held[first].author),
        )
    findings = audit(QA76, held)
    assert 0 < len(findings) <= 6
    mends = {found.entry.author: str(found.mend) for found in findings}
    assert (
        audit(
            QA76,
            [ShelfEntry(mends.get(entry.author, entry.call_number), entry.author, kind="person") for entry in held],
        )
        == []
    )
