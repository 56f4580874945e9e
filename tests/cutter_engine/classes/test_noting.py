"""A team notes the schedule's cutter for a subject."""

import pytest

from cutter_engine import CutterError
from cutter_engine.classes.noting import disagreements, with_subject, without_subject
from cutter_engine.classes.scheme import NotedSubject
from tests.cutter_engine.cases import goes, note, on, slot

pytestmark = pytest.mark.usefixtures("lc")
BATS, OWLS = NotedSubject("Bats", "C5"), NotedSubject("Owls", "S8")


def noted(*subjects, class_number="AN100"):
    return note(class_number, subjects=subjects)


def test_a_heading_has_one_cutter_and_the_note_keeps_them_in_order():
    assert with_subject(noted(OWLS, NotedSubject("Bat", "B38")), BATS) == noted(BATS, OWLS)
    assert without_subject(noted(BATS, OWLS), "bat") == noted(OWLS)
    with pytest.raises(CutterError, match="Nothing is noted"):
        without_subject(noted(OWLS), "Bats")


@pytest.mark.parametrize(
    ("class_number", "heading", "refusal"),
    [
        ("AN100.F8 L9", "Bats", "no room"),
        ("AN100", "None", "Name the subject"),
        ("AN100", "Москва", "Latin alphabet"),
        ("AN100", "...", "no letters"),
    ],
)
def test_what_cannot_be_noted(class_number, heading, refusal):
    with pytest.raises(CutterError, match=refusal):
        with_subject(noted(class_number=class_number), NotedSubject(heading, "C5"))


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (on("AN100.B38", "Bats"), "Bats has B38 in AN100.B38"),
        (on("AN100.C5", "Civets"), "C5 stands for Civets"),
        (["AN100 .C5 2000 | Cisco, Al", *on("AN100.O95", "Owls")], "whole cutter of a book here, AN100 .C5 2000"),
        (["AN100 .C5 2000 | Cisco, Al", *on("AN100.C5", "Civets")], "C5 stands for Civets"),
    ],
)
def test_a_note_that_overrules_the_shelf_says_so_once(lines, words):
    (sentence,) = disagreements(slot("AN100", *lines), noted(BATS, OWLS), BATS)
    assert words in sentence


def test_a_note_that_agrees_with_the_shelf_or_stands_alone_says_nothing():
    bats = NotedSubject("Bats", "B38")
    assert disagreements(slot("AN100", *on("AN100.B38", "Bats"), *on("AN100.O95", "Owls")), noted(bats), bats) == []
    assert disagreements(slot("AN100", "AN100.C5 B35 | Baker, Al"), noted(BATS), BATS) == []
    assert disagreements(slot("AN100.F8", "AN100.F8 C5 | Cisco, Al"), noted(BATS), BATS) == []


def test_a_cutter_may_be_noted_for_two_headings_with_a_word():
    (sentence,) = disagreements(slot("AN100"), noted(BATS, NotedSubject("Flying foxes", "C5")), BATS)
    assert "Flying foxes" in sentence


def test_a_noted_subject_divides_an_unknown_class_and_is_a_rival_in_a_known_one(lc):
    france = NotedSubject("France", "F8")
    assert goes("AN100", notes=(noted(france, OWLS),)) == "place"
    assert goes("AN100.X5", notes=(noted(france, class_number="AN100.X5"),)) == "main entry, or place"
    lc.shows("AN100", main_entry=9)
    assert goes("AN100", notes=(noted(france),)) == "main entry, or place"
    lc.shows("AN100", person=5)
    assert goes("AN100", notes=(noted(france),)) == "main entry, or person"
    lc.shows("AN100", person=50)
    assert goes("AN100", notes=(noted(france),)) == "person"
