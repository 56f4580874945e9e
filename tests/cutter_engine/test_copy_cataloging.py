"""Whole numbers that came with the book, the audit on real kinds of shelf, and what /explain may say."""

from random import Random

import pytest

from cutter_engine import Book, CallNumber, CutterError, Form, Verdict, audit, check_number, explain, fit
from cutter_engine.checking.audit import survey
from tests.cutter_engine.shorthand import BOOKS, shelf
from tests.shared import seeds

SCHOOLS = shelf(
    "LB2805 .H69 2005 | Hoy, Wayne K. | Running schools",
    "LB2805 .H72 2001 | Hoyt, Bo | Schools",
    "LB2805 .K5 1990 v.1 | King, Al | History of schools",
)


@pytest.mark.parametrize(
    ("number", "book"),
    [
        ("LB2805 .M37 2005", Book("Martin, John")),
        ("LB2805 .H69 2012", Book("Miskel, Cecil", "Running schools")),
        ("LB2805 .H6918 2012", Book("Hoy, Wayne K.", "Dirigir escuelas")),
        ("LB2805 .K5 1990 v.2", Book("King, Al", "History of schools")),
        ("LB2805 .M37 2005", Book("García Márquez, Ana")),
        ("ML410.B4 A4 1999", Book("Beethoven, Ludwig van", "Letters")),
        ("PR4034 .P7 2005", Book("Austen, Jane", "Pride and prejudice")),
    ],
)
def test_a_number_that_a_sound_reading_explains_is_kept(number, book):
    judged = check_number(number, book, SCHOOLS)
    assert (judged.verdict, str(judged.fit.call_number), judged.mend) == (Verdict.FITS, number, None)


@pytest.mark.parametrize(
    ("number", "entry", "verdict", "mend"),
    [
        ("LB2805 .H75 2005", "Hoyle, John", Verdict.MISFILED, "LB2805 .H7 2005"),
        ("LB2805 .H69 2005", "Hoyle, John", Verdict.TAKEN, "LB2805 .H695 2005"),
        ("LB2805 .T37 2005", "Martin, John", Verdict.MISFILED, "LB2805 .M37 2005"),
    ],
)
def test_a_mend_keeps_as_many_digits_as_can_stay(number, entry, verdict, mend):
    judged = check_number(number, entry, SCHOOLS)
    assert (judged.verdict, str(judged.mend.call_number)) == (verdict, mend)
    assert ".." not in " ".join(judged.reasons)


def test_a_mend_keeps_the_subjects_cutter():
    held = shelf("QA76.73.J38 B56 2001 | Bloch, Jo")
    mend = check_number("QA76.73.J38 B56 2001", "Blount, Al", held).mend.call_number
    assert mend.cutters[0] == "J38"
    assert mend.cutters[1].startswith("B56")


def test_what_cannot_be_explained_but_clashes_with_nothing_is_kept_with_a_remark():
    judged = check_number("ML410.B4 X7 2005", "Martin, John")
    assert judged.verdict is Verdict.FITS
    assert "cannot tell" in judged.cautions[0]


def grown(seed, class_number, **options):
    """A shelf made by claims: new works, further works of one author, editions and translations."""
    random, held = Random(seed), []
    pool = [book for book in BOOKS if book.kind == "person" and book.entry[0] == "M"]
    people = random.sample(pool, 12)
    for _ in range(40):
        title = random.choice(("Ants", "Bees", "The wasps", "Zebras", "Moths"))
        more = random.choice(({}, {}, {}, {"translation": "French"}, {"form": Form.EDITION})) | options
        book = Book(random.choice(people).entry, title, str(random.randrange(1990, 2020)), **more)
        try:
            found = fit(class_number, book, held)
        except CutterError:
            continue
        yield book, found, list(held)
        held.append(found.entry._replace(claimed_by="Ann"))


CLASSES = [("QA76", {}), ("QA76.73", {"about": "Java"}), ("ML410", {"about": "Beethoven"}), ("PS3613", {}), ("PZ7", {})]


@pytest.mark.parametrize("seed", seeds(4))
@pytest.mark.parametrize(("class_number", "options"), [*CLASSES, ("G3800", {}), ("N6853.F7 S3", {})])
def test_check_keeps_whatever_fit_gives_and_the_audit_finds_nothing(seed, class_number, options):
    steps = list(grown(seed, class_number, **options))
    assert len(steps) > 20
    for book, found, held in steps:
        assert check_number(found.call_number, book, held).verdict is Verdict.FITS, (book, str(found.call_number))
    assert audit(CallNumber.parse(class_number).with_parts(), [found.entry for _, found, _ in steps]) == []


@pytest.mark.parametrize(
    "lines",
    [
        ("PR4034 .E5 1990 | Austen, Jane | Emma", "PR4034 .P7 1990 | Austen, Jane | Pride and prejudice"),
        ("QA76 .B35 1900 | Baker, Al | Bees", "QA76 .B35 1900 | Tarr, Cy | Wasps"),
        ("QA76 .L4 no.12 | Lee, Al | Ants", "QA76 .L4 no.13 | Lamb, Bo | Bees", "QA76 .L4 no.14 | Zorn, Cy | Moths"),
        ("QA76 .S36 2001 | Schneider, Al | Bees", "QA76 .S3614 2002 | Schneider, Al | Abeilles"),
        ("QA76 .C54 1990 | Chen, Al", "QA76 .C55 1990 | Qin, Bo", "QA76 .C56 1990 | Choi, Cy"),
        ("ML410.B4 A4 1990 | Beethoven, Ludwig van | Letters", "ML410.B4 A6 1991 | Abel, Al | Beethoven"),
        (
            "HV64 .C28 1990 | Allum, Al | Cells",
            "HV64 .C3 1990 | Barr, Bo | Cults",
            "HV64 .C4 | Cole, Cy",
            "HV64 .C5 | Cook, Di",
        ),
        ("HT65 .P6 1990 | Polk, Al", "HT65 .P65 1990 | Pope, Bo", "HT65 .P68 1990 | Po?piech, Andrzej"),
        ("BF72 .A23 1990 | Armida Abera de Pico", "BF72 .A3 1990 | Adams, Bo", "BF72 .A4 1990 | Allen, Cy"),
    ],
    ids=[
        "titles",
        "bound-with",
        "series",
        "translation",
        "old romanization",
        "table",
        "subject",
        "lost letter",
        "forename",
    ],
)
def test_what_is_no_fault(lines):
    held = shelf(*lines)
    assert audit(held[0].number.with_parts(), held) == []


def test_a_mend_keeps_the_topics_cutter_and_a_strange_letter_is_only_counted():
    held = shelf(
        "QA76.73.J38 B35 2001 | Baker, Al",
        "QA76.73.J38 B4 2001 | Burns, Al",
        "QA76.73.J38 B45 2001 | Bell, Al",
        "QA76.73.J38 B56 2001 | Bloch, Al",
        "QA76.73.J38 T3 2001 | Martin, Al",
    )
    found = survey(CallNumber.parse("QA76.73"), held)
    assert [(each.entry.author, str(each.mend)) for each in found.findings] == [("Burns, Al", "QA76.73.J38 B87 2001")]
    assert [entry.author for entry in found.unexplained] == ["Martin, Al"]


@pytest.mark.parametrize(
    ("number", "says", "never"),
    [
        ("ML410.B4 D86 2019", "Beethoven", "place"),
        ("M23 .B4 op.27 no.2", "opus", "volume"),
        ("HQ1236.5.K4 L44", "Kenya", "translation"),
        ("QA76 .K4", "Computer science", "Kenya"),
        ("QA76 .S3613 2001", "probably a translation", "place"),
        ("QA76 .S13 2001", "main entry", "translation"),
    ],
)
def test_explain_invents_nothing(number, says, never):
    text = " ".join(part.meaning for part in explain(CallNumber.parse(number)))
    assert says in text
    assert never not in text


HELD = shelf(
    "HD30 .E6 1999 | Eng, Al | Cats",
    "HD30 .Z86 2009 | Zorn, Bo | Chemistry",
    "M1001 .B4 op.67 1989 | Beethoven, Ludwig van | Symphony no. 5",
    "PS3561.I483 C37 1974 | King, Stephen | Carrie",
)


@pytest.mark.parametrize(
    ("number", "book", "verdict", "mend"),
    [
        ("HD30 .E6 1999", Book("Eng, Al", "Cats and dogs"), Verdict.TAKEN, "HD30 .E6"),
        ("HD30 .E6 1999", Book("Eng, Al", "Cats", translation="French"), Verdict.TAKEN, "HD30 .E614 1999"),
        ("HD30 .E6 1999", Book("Eng, Al", "Cats", form=Form.NEW_WORK), Verdict.TAKEN, "HD30 .E6"),
        ("HD30 .E6 1999", Book("Eng, Al", "Cats", "2005"), Verdict.TAKEN, "HD30 .E6 2005"),
        ("HD30 .Z86 2012", Book("Chang, Ray", "Chemistry"), Verdict.TAKEN, "HD30 .C43 2012"),
        ("M1001 .B4 op.90 2000", Book("Bax, Arnold", "Symphony op. 90"), Verdict.TAKEN, "M1001 .B3"),
        ("PS3561.I483 S7 2020", Book("Kirk, Al", "Stars"), Verdict.TAKEN, "PS3561.I"),
        ("PS3561.I6 S7 2020", Book("King, Stephen", "Stand"), Verdict.MISFILED, "PS3561.I483 S"),
    ],
)
def test_a_number_that_is_another_books_or_authors_is_mended(number, book, verdict, mend):
    judged = check_number(number, book, HELD)
    assert judged.verdict is verdict
    assert str(judged.mend.call_number).startswith(mend)
    assert check_number(judged.mend.call_number, book, HELD).verdict is Verdict.FITS
    assert judged.mend.call_number not in [entry.number for entry in HELD]


@pytest.mark.parametrize("number", ["ND553.M3 S65 2020", "ND553 .S65 2020"])
def test_another_subjects_cutter_or_none_is_pointed_out(number):
    (caution,) = check_number(number, Book("Smith, Jo", about="Monet, Claude")).cautions
    assert "ND553.M7 S65 2020" in caution


@pytest.mark.parametrize(
    ("number", "book"),
    [
        ("HD30 .Z86 2012", Book("Chang, Ray", "Chemistry", form=Form.EDITION)),
        ("DS135.N6 J325 1997", Book("Jacobs, Luise", "Moord", about="Jacobs, Arthur")),
        ("NK8473.5.H37 A4 2000", Book("Fitch, Gail", "Hartland horses")),
    ],
)
def test_nothing_that_is_not_on_the_shelf_makes_a_number_misfiled(number, book):
    assert check_number(number, book, HELD).verdict is Verdict.FITS
