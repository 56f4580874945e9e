"""Options and notes outrank what is learned, and name a person's table."""

import pytest

from cutter_engine import CallNumber, CutterError, Form, GoesBy, scheme_of
from cutter_engine.classes.author_classes import AuthorClass
from cutter_engine.classes.scheme import Evidence, Scheme
from cutter_engine.classes.tables import ARTISTS, BIOGRAPHY, LITERARY_AUTHOR, shown_table, table_named
from tests.cutter_engine.cases import books, line, note, person, scheme, slot, topic

pytestmark = pytest.mark.usefixtures("lc")
MONET = person("Monet, Claude, 1840-1926")


def noted(class_number, *args, **more):
    return scheme(class_number, notes=(note(class_number.partition(".")[0], *args, **more),))


def test_a_shelf_may_come_in_any_order_and_without_keys():
    lines = [line(text) for text in reversed(books("QA76", 3))]
    for shelf in (lines, iter(lines)):
        assert scheme_of(CallNumber.parse("QA76"), shelf).evidence is Evidence.SHELF


def test_a_span_goes_with_no_table_and_needs_a_cutter_to_keep():
    assert scheme("HV11", span="A5-Z", table="none").by is GoesBy.MAIN_ENTRY
    with pytest.raises(CutterError, match="not both"):
        scheme("HV11", span="A5-Z", table="biography")
    with pytest.raises(CutterError, match="two cutters"):
        scheme("HV11.F8 P3", span="A5-Z")


def test_a_span_is_for_the_main_entry_unless_the_note_says_what_else():
    assert (scheme("PS3563", span="A5-Z").by, scheme("PS3563", span="A5-Z").authors) == (GoesBy.MAIN_ENTRY, None)
    assert noted("PS3563", "literary author", span="A5-Z").authors.from_second
    assert noted("HV11", "title", span="A5-Z").by is GoesBy.TITLE


def test_a_note_of_authors_keeps_the_second_letter_rule_only_where_it_is_known():
    assert noted("PS3563", "literary author").authors.from_second
    assert noted("PR9199", "literary author").authors == AuthorClass(False)
    assert noted("PS3563", "topic").authors is None
    assert scheme("PS3563", table="literature").authors.from_second
    assert scheme("PR9199", table="literature").authors == AuthorClass(False)


def test_a_note_of_dates_means_the_date_alone_unless_a_maker_is_known_to_follow(lc):
    lc.shows("HA201", date_first=5)
    classes = ("BX5145", "HA201", "G3804")
    assert [noted(each, "date").then_main_entry for each in classes] == [False, True, True]
    assert noted("BX5145", "topic").then_main_entry


def test_a_table_for_a_bare_class_says_that_persons_come_next(lc):
    lc.shows("N6921", listed=5)
    assert scheme("E748", table="biography").by is GoesBy.PERSON
    assert scheme("N6921", table="artists").by is GoesBy.PLACE
    assert noted("E748", "topic", table="biography").by is GoesBy.TOPIC


def test_turning_tables_off_keeps_a_classs_subjects(lc):
    lc.shows("E748", person=5)
    assert scheme("E748", table="none").by is GoesBy.PERSON
    assert scheme("E748.K4", table="none") == Scheme(evidence=Evidence.OPTIONS)
    assert scheme("PS3563", table="none").by is GoesBy.MAIN_ENTRY
    assert noted("PR4034", "title", table="none").by is GoesBy.TITLE


def test_an_artist_on_the_second_cutter_takes_table_n7():
    n7 = scheme("N6853.F8 M66", persons=(MONET,))
    assert (n7.table.by_date[Form.REPRODUCTIONS], n7.owner) == ("M662", MONET.name)
    assert scheme("N6853.F8 M66", table="artists").table == n7.table
    assert scheme("N6853.F8 M66", persons=(topic("Monuments"),)).table is None
    assert scheme("DC801.F8 M66", persons=(MONET,)).table is None
    assert scheme("DC801.F8 M66", table="biography").table is None


def test_under_a_country_the_artists_cutter_is_still_to_come(lc):
    lc.shows("NB1115", listed=5).shows("NB1115", "F8", person=5)
    assert (scheme("NB1115.F8", table="artists").by, scheme("NB1115.F8", table="artists").table) == (
        GoesBy.PERSON,
        None,
    )
    assert scheme("NB1115.F8", table="biography").table is BIOGRAPHY


def test_a_note_on_a_class_names_the_table_under_each_of_its_cutters():
    assert noted("E748.K4", table="artists").table is ARTISTS
    assert noted("E748.K4", "person").table is BIOGRAPHY
    assert noted("ND553.M7", "person").table is ARTISTS
    assert noted("E748.K4", "topic").table is None
    assert noted("PR9199.K4", "literary author").table is LITERARY_AUTHOR
    assert noted("PS3563.O8749", "literary author").authors.from_second
    assert scheme("PS3563.O8749", *books("PS3563.O8749", 3), notes=(note("PS3563", "literary author"),)).authors
    assert scheme("N6853.F8 M66", notes=(note("N6853.F8", table="artists"),)).table.name.startswith("table N7")
    assert noted("PS3563.O8749", "person").table is LITERARY_AUTHOR
    assert scheme("E748.K4", notes=(note("E749", "person"),)).table is None
    assert scheme("E748 1990", notes=(note("E748", "person"),)).table is None


def test_a_date_in_the_class_is_followed_by_the_main_entry():
    assert scheme("HA201 1990") == scheme("HA201.F8 1990") == Scheme()


def test_a_class_is_plain_only_with_evidence_and_nothing_special():
    assert Scheme(evidence=Evidence.SHELF).is_plain
    assert not Scheme().is_plain
    for special in ({"by": GoesBy.TITLE}, {"table": BIOGRAPHY}, {"rival": GoesBy.TOPIC}, {"caveat": "Look."}):
        assert not Scheme(evidence=Evidence.SHELF, **special).is_plain
    assert (Scheme().local, Scheme().rival_is_likelier, Scheme().then_main_entry) == (False, False, True)


def test_tables_are_named_by_their_keys():
    assert (table_named("none"), table_named("artists")) == (None, ARTISTS)
    with pytest.raises(CutterError, match="do not know the table"):
        table_named("law")


@pytest.mark.parametrize(
    ("class_number", "rest", "table"),
    [
        ("E748.K4", "A3 2000 | Kennan, George | Memoirs", BIOGRAPHY),
        ("ND553.M7", "A4 2000 | Monet, Claude | Paintings", ARTISTS),
        ("E748.K4", "A3 2000 | Adams, Al | Kennan", None),
        ("E748.K4", "A3 2000 | Kennan Institute | Memoirs", None),
        ("E748.K4", "K46 2000 | Kennan, George | Memoirs", None),
        ("E748.A2", "A3 2000 | Adams, Al | Memoirs", None),
        ("PN2287.K4", "A3 2000 | Kelly, Gene | Memoirs", None),
    ],
)
def test_a_persons_own_book_at_a_tables_cutter_shows_the_table(class_number, rest, table):
    assert shown_table(slot(class_number, f"{class_number} {rest}")) is table
