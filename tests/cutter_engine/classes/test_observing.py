"""What one call number shows of its class."""

from dataclasses import replace

import pytest

from cutter_engine.classes.observing import Seen, as_author, first_place, last_unit, second_place, seen_at_a_glance
from tests.cutter_engine.cases import described, line

MORRISON, LINCOLN, MONET = "Morrison, Toni, 1931-2019", "Lincoln, Abraham, 1809-1865", "Monet, Claude, 1840-1926"
SENATE = "United States. Congress. Senate. Committee on Finance"


def shown(observation):
    """The kind, then the cutter and what it stands for, where it is not the book's own."""
    if observation is None:
        return None
    return " ".join(
        filter(None, (observation.seen.name, observation.cutter, observation.term and observation.term.text))
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("QA76 | Baker, Al | Essays", None),
        ("QA76 .B35 2000", None),
        ("QA76 .B35 2000 | Baker, Al", "MAIN_ENTRY"),
        ("QA76 .E87 2000 | | Essays", "MAIN_ENTRY"),
        ("QA76 .E87 2000 | | Notes | Essays", "MAIN_ENTRY"),
        ("PR4034 .E5 2000 | Austen, Jane | Miss Woodhouse | Emma", "TITLE E5 emma"),
        ("PZ7.B35 Es | Baker, Al | Essays", "AUTHOR B35 Baker, Al"),
        ("HA201 1990b .B35 1990 | Baker, Al | Essays", "DATE_FIRST"),
        ("QA76 .X5 2000 | Baker, Al | Essays", "UNEXPLAINED"),
        ("QA76 .X5 2000 | Baker, Al", "UNEXPLAINED"),
        ("QA76 .E87 2000 | Acme Company | Essays", "UNEXPLAINED"),
        ("QA76 .W67 2000 | Baker, Al | Essays | Works", "UNEXPLAINED"),
        ("QA3 .L28 no. 12 | Baker, Al | Essays", "SERIES"),
        ("BX5145 1979 | | Book of prayer", "DATE"),
        ("BX5145 1979b | | Book of prayer", "DATE"),
        ("HA201 1990 .B35 | Baker, Al | Essays", "DATE_FIRST"),
        ("HA201 1990b .B35 | Baker, Al | Essays", "DATE_FIRST"),
        ("HA201 1990 .B35 1993 | Baker, Al | Essays", "NUMBERED"),
        ("G3800 1990 .B35 1993 | Baker, Al | New York", "DATE_FIRST"),
        ("CS71 .W37 2000 | Baker, Al | Kin # Ward family", "PERSON_ALONE W37 Ward family"),
        ("CS71 .X5 2000 | Baker, Al | Kin # Ward family", "UNEXPLAINED"),
        (f"KF26 .F5 2000 | {SENATE} | Taxes", f"AGENCY F5 {SENATE}"),
        (f"KF26 .X5 2000 | {SENATE} | Taxes", "UNEXPLAINED"),
        ("KF26 .F5 2000 | Acme Company. Finance Division | Taxes", "UNEXPLAINED"),
        ("PR4034 .E5 2000 | Austen, Jane | Emma", "TITLE E5 emma"),
        (f"PS3563.O8749 B4 1987 | {MORRISON} | Beloved", f"AUTHOR_AFTER_INITIAL O8749 {MORRISON}"),
        (f"PS3563.O8749 A6 1987 | {MORRISON} | Poems", f"AUTHOR_AFTER_INITIAL O8749 {MORRISON}"),
        (f"PS3563.O8749 A16 1987 | {MORRISON} | Poems", f"AUTHOR_AFTER_INITIAL O8749 {MORRISON}"),
        (f"PS3563.O8749 M47 2008 | {MORRISON} | Mercy", f"AUTHOR_AFTER_INITIAL O8749 {MORRISON}"),
        (f"PS3563.O8749 X5 1987 | {MORRISON} | Poems", "DIVISION O8749"),
        (f"PS3563.O8749 Z55 2000 | Baker, Al | Essays # {MORRISON}", f"AUTHOR_AFTER_INITIAL O8749 {MORRISON}"),
        (f"PS3563.O8749 B35 2000 | Baker, Al | Essays # {MORRISON}", f"AUTHOR_AFTER_INITIAL O8749 {MORRISON}"),
        (f"PR9199.3.M67 Z55 2000 | Baker, Al | Essays # {MORRISON}", f"AUTHOR M67 {MORRISON}"),
        (f"PR9199.3.M67 Z4 2000 | Baker, Al | Essays # {MORRISON}", f"AUTHOR M67 {MORRISON}"),
        (f"PR9199.3.M67 M47 2008 | {MORRISON} | Mercy # {MORRISON}", f"AUTHOR M67 {MORRISON}"),
        (f"PN1998.3.M67 Z56 2000 | Zimmer, Al | Essays # {MORRISON}", f"PERSON M67 {MORRISON}"),
        (f"PN1998.3.M67 M66 2000 | Moore, Al | Movies # {MORRISON}", f"PERSON M67 {MORRISON}"),
        (f"E185.97.M67 Z55 2000 | Baker, Al | Essays # {MORRISON}", f"PERSON M67 {MORRISON}"),
        (f"E185.97.O77 B35 2000 | Baker, Al | Essays # {MORRISON}", f"DIVISION O77 {MORRISON}"),
        (f"E185.97.A3 B35 2000 | Baker, Al | Essays # {MORRISON}", f"DIVISION A3 {MORRISON}"),
        (f"E185.97.A2 B35 2000 | Baker, Al | Essays # {MORRISON}", "DIVISION A2"),
        (f"E185.97.M67 B35 2000 | Baker, Al | Essays # {MORRISON} -- Fiction", f"PERSON M67 {MORRISON}"),
        (f"E185.97.X5 B35 2000 | Baker, Al | Essays # {MORRISON} -- Fiction", "DIVISION X5"),
        (f"E185.97.M67 A3 2000 | {MORRISON} | My life", f"PERSON M67 {MORRISON}"),
        (f"E185.97.X5 A3 2000 | {MORRISON} | My life", "DIVISION X5"),
        (f"E185.97.M67 A6 2000 | {MORRISON} | Poems", "DIVISION M67"),
        (f"E185.97.M67 M67 2000 | {MORRISON} | My life", "DIVISION M67"),
        (f"E185.97.X5 B4 2000 | {MORRISON} | Beloved", "DIVISION X5"),
        ("PZ7.B35 Es 2000 | Baker, Al | Essays", "AUTHOR B35 Baker, Al"),
        ("PS3561.I483 T48 1984 | Bachman, Richard | Thinner", "DIVISION I483 Bachman, Richard"),
        ("QA76.73.J38 B35 2000 | Baker, Al | Essays # Java (Computer program language)",
         "TOPIC J38 Java (Computer program language)"),
        ("HD8039.F8 B35 2000 | Baker, Al | Essays # Miners -- France", "LISTED F8 France"),
        ("F129.B8 B35 2000 | Baker, Al | Essays # Parks -- New York (State) -- Buffalo", "LOCAL B8 Buffalo"),
    ],
)  # fmt: skip
def test_what_follows_the_class_number(text, expected):
    assert shown(first_place(described(text))) == expected


def test_a_date_alone_shows_a_class_by_date_whatever_the_imprint():
    reprint = replace(described("BX5145 1979 | | Book of prayer"), year="1990")
    assert shown(first_place(reprint)) == "DATE"


def test_a_name_that_was_filed_by_the_older_rules_is_still_the_main_entry():
    assert shown(first_place(described("QA76 .C43 | Zhang, Wei | Essays"))) == "MAIN_ENTRY"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("E457.L5 | Baker, Al | Essays", None),
        ("E457.L5 2000 | Baker, Al | Essays", None),
        ("HA201 1990 .B35 | Baker, Al | Essays", None),
        ("E457.L5 B35 2000", None),
        ("E457.L5 B35 | Baker, Al | Essays", "MAIN_ENTRY"),
        ("G3804.N4 P2 B35 | Baker, Al | Essays", "UNEXPLAINED"),
        (f"ND553.M7 A4 2000 | Baker, Al | Essays # {MONET} -- Exhibitions", "CATALOG"),
        (f"ND553.M7 B35 2000 | Baker, Al | Essays # {MONET} -- Exhibitions", "MAIN_ENTRY"),
        (f"ND553.M7 A4 2000 | Baker, Al | Essays # {MONET}", "UNEXPLAINED"),
        (f"E457.L5 A3 2000 | {LINCOLN} | My life", "OWN_WORDS"),
        (f"E457.L5 A3 2000 | {LINCOLN} | My life # {LINCOLN}", "OWN_WORDS"),
        (f"E457.L5 A3 2000 | Lane, Hal | My life # {LINCOLN}", "UNEXPLAINED"),
        ("E457.L5 A3 2000 | Baker, Al | My life", "UNEXPLAINED"),
        ("E302.A2 A3 2000 | Adams, John, 1735-1826 | My life", "MAIN_ENTRY"),
        ("E302.A2 A3 2000 | Adams, John, 1735-1826 | My life # Adams, John, 1735-1826", "OWN_WORDS"),
        (f"E457.L5 L56 2000 | {LINCOLN} | My life # {LINCOLN}", "OWN_BY_NAME"),
        (f"E457.L5 L56 2000 | {LINCOLN} | My life", "MAIN_ENTRY"),
        (f"E457.L5 M9 2000 | {LINCOLN} | My life # {LINCOLN}", "TITLE"),
        (f"E457.L5 X5 2000 | {LINCOLN} | My life", "UNEXPLAINED"),
        ("E457.L5 E87 2000 | Baker, Al | Essays", "UNEXPLAINED"),
        ("E457.L5 X5 no. 3 | Baker, Al | Essays", "SERIES"),
        ("PS3563.O8749 Z4 2000 | Baker, Al | Essays", "CRITICISM"),
        ("PS3563.O8749 X5 2000 | Baker, Al | Essays", "UNEXPLAINED"),
        ("E457.L5 Z55 2000 | Baker, Al | Essays", "UNEXPLAINED"),
        (f"PS3563.O8749 B4 1987 | {MORRISON} | Beloved", "TITLE"),
        ("HD8039.M6 F83 2000 | Baker, Al | Essays # Miners -- France", "LISTED F83 France"),
        ("HD8039.F8 F83 2000 | Baker, Al | Essays # Miners -- France", "UNEXPLAINED"),
    ],
)
def test_what_follows_the_first_cutter(text, expected):
    assert shown(second_place(described(text))) == expected


@pytest.mark.parametrize(
    ("text", "first", "second"),
    [
        ("QA76 .B35 2000 | Baker, Al | Essays", Seen.MAIN_ENTRY, None),
        ("QA76.73.J38 B35 2000 | Baker, Al | Essays", Seen.DIVISION, Seen.MAIN_ENTRY),
        ("QA76.73.J38 B35 2000 | Baker, Al | Essays # Java", None, Seen.MAIN_ENTRY),
        ("QA76 .B35 2000 | Baker, Al", None, None),
        ("QA76 2000 | Baker, Al | Essays", None, None),
        ("QA76 .X5 2000 | Baker, Al | Essays", None, None),
        ("HA201 1990 .B35 | Baker, Al | Essays", None, None),
        ("G3804.N4 1990 .B35 | Baker, Al | Essays", None, None),
        ("PN56 .B35 2000 | Baker, Al | Essays", None, None),
        ("QA76.73.B3 B45 2000 | Bell, Al | Essays", None, None),
        ("E457.L5 A3 2000 | Adams, Al | Essays", None, None),
        ("G3804.N4 P2 B35 | Baker, Al | Essays", None, None),
    ],
)
def test_a_glance_is_enough_only_for_a_persons_book_under_their_own_letter(text, first, second):
    entry = line(text)._replace(kind="person")
    assert [seen_at_a_glance(entry, entry.number, after) for after in (False, True)] == [first, second]


def test_an_authors_cutter_starts_at_the_name_or_after_what_the_class_stands_for():
    assert as_author("Faulkner, William", "F38", False).seen is Seen.AUTHOR
    assert as_author("Faulkner, William", "A86", True).seen is Seen.AUTHOR_AFTER_INITIAL
    assert as_author("Schmidt, Arno", "M53", True).seen is Seen.AUTHOR_AFTER_INITIAL
    assert as_author("Faulkner, William", "A86", False) is None
    assert as_author("Faulkner, William", "F9", True) is None
    assert as_author("Lloyd, Al", "L56", True).seen is Seen.AUTHOR
    assert as_author("Lloyd, Al", "L69", True).seen is Seen.AUTHOR_AFTER_INITIAL


def test_a_committee_is_known_by_its_subject_and_any_other_agency_by_its_name():
    assert last_unit(SENATE) == "Finance"
    assert last_unit("Canada. Royal Navy") == "Royal Navy"


def test_a_works_title_is_no_subject():
    assert not first_place(described("PR4034 .E5 2000 | Austen, Jane | Emma")).names_a_subject
    assert not first_place(described("QA76 .B35 2000 | Baker, Al")).names_a_subject
    assert first_place(described("CS71 .W37 2000 | Baker, Al | Kin # Ward family")).names_a_subject
