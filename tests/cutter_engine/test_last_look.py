"""The last look finds what a faulty rule would let through, and finds nothing in what the real rules make."""

import gzip
import json
import re
from collections import defaultdict
from contextlib import suppress
from dataclasses import replace

import pytest

from cutter_engine import (
    Book,
    CallNumber,
    CutterError,
    ShelfEntry,
    Step,
    book_in_record,
    check_number,
    fit,
    pasted_record,
)
from cutter_engine.classes.terms import Sort, Term
from cutter_engine.fitting import begun
from cutter_engine.last_look import UnforeseenFault, handed_out
from cutter_engine.placing.placement import Placement
from cutter_engine.rules.numbering import Ending
from cutter_engine.shelves.kept_shelf import Shelf
from cutter_engine.shelves.shelf import in_shelf_order
from tests.cutter_engine.shorthand import shelf
from tests.shared import SHARED, lc_catalog, needs_shared, slow

HELD = shelf("QA76 .L5 2001 | Li, Wei | Gardens", "QA76 .L58 2001 | Liu, Al | Stones")


def made_by_a_faulty_rule(book, cutter, held=HELD, name="QA76", **placed):
    start = begun(CallNumber.parse(name), book, held, None)
    return start.filled(start.slot(), Placement(cutter, **{"steps": [Step(cutter, "by some rule")], **placed}))


def looked_over(so_far):
    with pytest.warns(UnforeseenFault):
        return handed_out(so_far)


@pytest.mark.parametrize(
    "book",
    [Book("Lin, Bo", "Ants", "2005"), Book("Li, Wei", "Gardens. French", "2005"), Book("Li, Wei", "Ants", "2005")],
)
def test_another_works_cutter_is_made_again(book):
    found = looked_over(made_by_a_faulty_rule(book, "L5"))
    assert "L5" < found.call_number.cutters[0] < "L58"
    assert "QA76 .L5 2001 is Li, Wei" in found.warnings[0]


def test_a_cutter_that_a_sheet_has_works_share_passes():
    found = handed_out(made_by_a_faulty_rule(Book("Lin, Bo", "Ants", "2005"), "L5", is_shared=True))
    assert (str(found.call_number), found.warnings) == ("QA76 .L5 2005", ())


def test_a_volume_does_not_free_a_number():
    start = begun(CallNumber.parse("QA76"), Book("Lin, Bo", "Ants"), HELD, None)
    found = looked_over(start.ending_at(CallNumber.parse("QA76 .L5 2001 v.1"), Ending.AS_IT_STANDS))
    assert "This is another book" in found.warnings[0]


def test_a_cutter_on_the_wrong_side_of_its_neighbour_is_doubted():
    liu = in_shelf_order(HELD)[1]
    found = looked_over(made_by_a_faulty_rule(Book("Lin, Bo", "Ants", "2005"), "L6", after=liu))
    assert "wrong side of QA76 .L58 2001" in found.warnings[0]


def test_a_new_subject_on_the_wrong_side_of_another_is_doubted():
    zeeton = ShelfEntry("F129.Z44 D86 2019", "Dunn, Al", "Mills", claimed_by="Ann", subject="Zeeton (N.Y.)")
    start = begun(CallNumber.parse("F129"), Book("Eck, Al"), [zeeton], None)
    placement = Placement("Z43", [Step("Z43", "by some rule")], low="Z1", high="Z44")
    found = looked_over(start.under_subject(Term("Zeeton Falls (N.Y.)", Sort.LOCAL), placement))
    assert "wrong side of F129.Z44 D86 2019" in found.warnings[-1]


@pytest.mark.parametrize("given", [{"year": "2016"}, {"about": "Mozart"}, {"translation": "French"}])
def test_what_was_given_and_not_used_is_named(given):
    so_far = made_by_a_faulty_rule(Book("Lin, Bo", "Ants", **given), "L56")
    ((option, value),) = given.items()
    assert f"{option}:{value}" in looked_over(replace(so_far, ending=Ending.NOTHING)).warnings[0]


def test_a_cutter_that_no_step_accounts_for_is_doubted():
    found = looked_over(made_by_a_faulty_rule(Book("Lin, Bo"), "L56", steps=[Step("L", "first letter")]))
    assert "where L56 comes from" in found.warnings[0]


@needs_shared
@pytest.mark.filterwarnings("error::cutter_engine.last_look.UnforeseenFault")
@pytest.mark.parametrize("name", ["trial", "modern"])
@slow
def test_lcs_books_all_pass(name):
    """Each is fitted in LC's class and in the bare class number, and LC's own number is checked."""
    with gzip.open(SHARED / f"lc/{name}.jsonl.gz", "rt", encoding="utf-8") as file:
        books = [json.loads(line) for line in file]
    class_of = re.compile(r"[A-Z]+\d+(?:\.\d+)?|").match
    wanted, classes = {class_of(book["class"])[0] for book in books}, defaultdict(list)
    for row in (row for row in lc_catalog() if class_of(row["call_number"])[0] in wanted):
        entry = ShelfEntry(*(row[field] for field in ("call_number", "author", "title", "year", "kind")))
        with suppress(CutterError):
            more = {"nonfiling": int(row["nonfiling"] or 0), "uniform_title": row["uniform_title"]}
            classes[class_of(row["call_number"])[0]].append(entry._replace(key=entry.number.key, **more))
    shelves = {number: Shelf(in_shelf_order(entries)) for number, entries in classes.items()}
    numbered = 0
    for row in books:
        try:
            book, bare = book_in_record(pasted_record(row["record"])), class_of(row["class"])[0]
        except CutterError:
            continue  # One record has two main entries.
        held = shelves.get(bare, [])
        fits = [(fit, row["class"], held), (fit, row["class"], []), (fit, bare, held)]
        for job, number, among in (*fits, (check_number, row["call_number"], held)):
            with suppress(CutterError):
                numbered += bool(job(number, book, among))
    assert numbered > 0.98 * 4 * len(books)
