"""The classes that are left to the cataloger, and those that LC does not have."""

import pytest

from cutter_engine import CallNumber, scheme_of
from tests.cutter_engine.cases import books, in_hand, scheme

pytestmark = pytest.mark.usefixtures("lc")


def caveat(class_number, entry):
    return scheme(class_number, work=in_hand(class_number, entry).job.work).caveat


@pytest.mark.parametrize(
    ("class_number", "entry", "word"),
    [
        ("BS11", "Baker, Al", "Bible"),
        ("BS355.5", "Baker, Al", "Bible"),
        ("BS10", "Baker, Al", ""),
        ("BS356", "Baker, Al", ""),
        ("BS1235", "The book of Genesis", "Bible"),
        ("BS1235", "Baker, Al", ""),
        ("KF3775", "United States. Congress", "treaties"),
        ("KF3775", "Clean air laws", "Collections"),
        ("KF3775.Z9", "Clean air laws", ""),
        ("KF3775", "Baker, Al", ""),
    ],
)
def test_whose_books_need_a_table_that_is_not_known(class_number, entry, word):
    found = caveat(class_number, entry)
    assert word in found if word else not found


def test_with_no_book_in_hand_any_table_may_apply():
    assert "Bible" in scheme("BS1235").caveat


def test_two_of_lcs_books_by_main_entry_show_that_a_class_of_law_is_not_for_collections(lc):
    lc.shows("KF3775", main_entry=1).shows("KF3776", main_entry=2)
    assert (bool(caveat("KF3775", "Clean air laws")), caveat("KF3776", "Clean air laws")) == (True, "")


def test_a_number_past_the_end_of_its_subclass_may_be_a_slip(lc):
    assert scheme("QA939.5").caveat == ""
    assert "ends at QA939," in scheme("QA940").caveat
    assert "no subclass TZ" in scheme_of(CallNumber.parse("TZ76", local=True)).caveat
    assert scheme("AN9999").caveat == ""
    assert caveat("KF9999", "Baker, Al") == ""
    assert scheme("QA940", *books("QA940", 1)).caveat == ""
    lc.shows("QA940", main_entry=1)
    assert scheme("QA940").caveat == ""
