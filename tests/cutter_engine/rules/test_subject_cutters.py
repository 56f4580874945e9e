"""The cutter for a person, place or topic: noted, counted, known by name, or new."""

import pytest

from cutter_engine import CutterError, Form, NeedsError, find_place
from cutter_engine.classes.practice import ANY_CUTTER
from cutter_engine.classes.scheme import NotedSubject
from cutter_engine.errors import NearMissError
from cutter_engine.shelves.subjects import Subject
from tests.cutter_engine.cases import books, fitted, note, on, record, remedies, said

pytestmark = pytest.mark.usefixtures("lc")
JO, BOOK = "Miller, Jo", {"title": "Notes", "year": "2020"}
KENNAN, HISS = "Kennan, George, 1904-2005", "Hiss, Alger, 1904-1996"


def cutters(by, *lines, class_number="AN100", entry=JO, **book):
    """The cutters after the class number, and the kinds of the doubts. `by` is the team's note, if any."""
    result = fitted(class_number, entry, *lines, by=by, **BOOK | book)
    kinds = sorted(doubt.kind for doubt in result.doubts)
    return " ".join((*result.call_number.cutters, *(["?", *kinds] if kinds else [])))


def at(cutter, subject, count=1):
    return on(f"AN100.{cutter}", subject, count)


def test_a_noted_cutter_wins_over_the_shelf_and_a_whole_heading_over_its_start():
    noted = NotedSubject("Bats", "C5"), NotedSubject("Bats -- Fossils", "F6"), NotedSubject("France", "X5")
    notes = [note("AN100", "topic", subjects=noted), note("AN101", subjects=(NotedSubject("Owls", "X6"),))]
    assert cutters(None, *at("B38", "Bats", 3), about="Bats", notes=notes) == "C5 M55"
    assert cutters(None, about="Bats -- Fossils -- Maps", notes=notes) == "F6 M55"
    assert cutters(None, subjects=record("Bats -- Food", "Bats -- Fossils"), notes=notes) == "C5 M55"
    assert cutters(None, about="Owls", notes=notes) == "O95 M55 ? subject"
    assert cutters(None, place="France", notes=notes) == "X5 M55"


def test_two_books_give_a_heading_its_cutter_whatever_the_letter(lc):
    assert cutters("topic", *at("C5", "Bats", 2), about="Bats") == "C5 M55"
    assert cutters("topic", *at("C5", "Bats"), about="Bats") == "B38 M55 ? subject"
    lc.has(*at("X5", "Bats", 2))
    assert cutters(None, subjects=record("Bats")) == "X5 M55"
    assert cutters(None, *at("C5", "Bats", 2), about="Bats") == "C5 M55"
    assert cutters(None, *at("B3", "Bats"), about="Bats") == "B3 M55"
    assert cutters(None, *at("B3", "Bears"), about="Bats") == "X5 M55"


def test_a_count_gives_way_to_a_note_of_main_entries_and_to_a_plain_shelf(lc):
    lc.has(*at("X5", "Bats", 2))
    assert cutters("main entry", subjects=record("Bats")) == "M55"
    assert cutters(None, *books("AN100", 3), subjects=record("Bats")) == "M55"
    assert cutters(None, *books("AN100", 3), about="Bats") == "X5 M55"
    assert cutters(None, about="none", subjects=record("Bats")) == "M55 ? schedule"


def test_a_heading_whose_books_have_no_subjects_cutter_takes_none(lc):
    lc.has(*books("AN100", 3, "Mammals"), *at("B38", "Bats", 2))
    assert cutters(None, subjects=record("Mammals")) == "M55"
    assert cutters(None, subjects=record("Birds")) == "M55 ? subject"
    assert cutters(None, about="Mammals") == cutters("topic", subjects=record("Mammals")) == "M36 M55 ? subject"


def test_a_heading_with_two_cutters_takes_the_commoner_with_a_doubt(lc):
    lc.has(*at("C5", "Bats -- Food", 3), *at("X5", "Bats -- Food", 2), *at("X5", "Bats", 12))
    lc.has(*at("D64", "Dogs"), *at("O95", "Owls"), *at("W37", "Wasps"))
    assert cutters(None, about="Bats -- Food") == cutters(None, subjects=record("Bats -- Food")) == "C5 M55 ? subject"
    assert remedies("AN100", JO, about="Bats -- Food", **BOOK) == [{"class": "AN100.X5"}, "about"]


def test_a_heading_is_not_looked_up_without_the_place_that_the_class_goes_by(lc):
    lc.has(*at("X5", "Miners -- Germany", 2))
    assert cutters("place", subjects=record("Miners -- Germany -- Maps")) == "X5 M55"
    assert cutters("place", subjects=record("Miners -- France")) == "F8 M55"
    assert cutters("place", subjects=record("Miners", "Coal -- France")) == "F8 M55"
    assert cutters("place", subjects=record("Miners", "Coal")) == cutters("place", about="Miners") == "X5 M55"
    assert cutters("place", about="Germany") == cutters("place", place="Germany") == "X5 M55"
    assert cutters("topic", subjects=record("Miners -- France")) == "X5 M55"
    assert cutters("place", subjects=record("Miners -- Germany -- Berlin")) == "G3 M55"


def test_a_count_is_no_reason_to_take_a_persons_cutter_for_a_book_about_another(lc):
    lc.has(*at("K46", KENNAN, 3), *at("K46", "Diplomats", 2))
    assert cutters("topic", subjects=record("Diplomats", f"600 {KENNAN}")) == "K46 M55"
    assert cutters("topic", about="Diplomats").startswith("K46 ")
    assert "2 books" not in said("AN100", JO, subjects=record("Diplomats"), by="topic", **BOOK)


def test_a_records_headings_are_tried_in_turn_and_only_a_first_topic_is_sure(lc):
    lc.has(*at("B38", "Bats"))
    assert cutters("topic", subjects=record("Bats -- Food")) == "B38 M55"
    assert cutters("topic", subjects=record("Owls", "Newts", "Wasps", "Bats")) == "B38 M55 ? subject"
    assert cutters("topic", subjects=record("Owls", "Newts", "Wasps", "Toads", "Bats")) == "O95 M55 ? subject"


def test_a_subdivision_that_any_book_might_have_needs_two_books_and_is_doubted(lc):
    lc.has(*at("H57", "Bats -- History"))
    assert cutters("topic", subjects=record("Owls -- History")) == "O95 M55 ? subject"
    lc.has(*at("H57", "Newts -- History"))
    assert cutters("topic", subjects=record("Owls -- History")) == "H57 M55 ? subject"


def test_a_class_of_persons_takes_the_first_person_known_or_new(lc):
    lc.has(*at("K5", KENNAN), *at("D57", "Diplomats"))
    assert cutters("person", subjects=record(f"600 {KENNAN}")) == "K5 M55"
    assert cutters("person", subjects=record("Spies", f"600 {HISS}", f"600 {KENNAN}")) == "H57 M55"
    assert cutters("person", subjects=record("Diplomats")) == "D57 M55 ? subject"


def test_the_country_of_the_whole_class_is_not_its_books_subject(lc):
    lc.has(*at("F8", "Germany -- Relations -- France"), *at("J3", "Germany -- Relations -- Japan"))
    assert cutters("place", subjects=record("Treaties -- Germany -- Italy")) == "I8 M55"
    lc.has(*at("C2", "Canada"), *at("P7", "Poland"))
    assert cutters("place", subjects=record("Treaties -- Germany -- Italy")) == "I8 M55"
    lc.has(*at("S7", "Spain"))
    assert cutters("place", subjects=record("Treaties -- Germany -- Italy")) == "G3 M55"
    assert cutters("place", subjects=record("651 Germany -- Relations -- Italy")) == "I8 M55"
    lc.clear().has(*at("F8", "Germany -- Relations -- France"))
    assert cutters("place", subjects=record("Treaties -- Germany -- Italy")) == "G3 M55"


def test_a_class_goes_by_state_where_most_of_its_places_are_states(lc):
    ohio = record("Miners -- Ohio")
    assert cutters("place", subjects=ohio) == "U6 M55"
    lc.has(*at("T4", "Texas"), *at("F8", "France"))
    assert cutters("place", subjects=ohio) == "U6 M55"
    lc.has(*at("V8", "Virginia"))
    assert cutters("place", subjects=ohio) == "O3 M55"


def test_a_new_country_is_doubted_where_more_than_a_third_have_a_tables_digit(lc):
    lc.has(*at("F82", "France"), *at("G3", "Germany"), *at("J3", "Japan"))
    assert cutters("place", about="Italy") == "I8 M55"
    lc.has(*at("S72", "Spain"), *at("P7", "Poland"))
    assert cutters("place", about="Italy") == "I8 M55 ? schedule"


def test_a_new_town_is_doubted_only_when_it_is_taken_from_a_record(lc):
    lc.shows("AN100", local=9)
    assert cutters(None, subjects=record("Parks -- Ohio -- Dayton")) == "D39 M55 ? subject"
    assert cutters(None, about="Dayton") == cutters(None, about="Dayton, Ohio") == "D39 M55"
    assert cutters(None, about="Ohio -- Dayton") == "D39 M55"


def test_a_subject_with_several_cutters_offers_the_next_two(lc):
    for cutter in ("B32", "B33", "B34", "B35"):
        lc.has(*at(cutter, "Baker, Ann, 1900-"))
    assert remedies("AN100", JO, about="Baker, Ann", by="person", **BOOK) == [
        {"class": "AN100.B33"}, {"class": "AN100.B34"},
    ]  # fmt: skip
    assert "B32 and B33 and B34 here" in said("AN100", JO, about="Baker, Ann", by="person", **BOOK)


def test_a_title_on_the_shelf_outweighs_lcs_cutter_unless_the_shelf_has_that_too(lc):
    titled, kennan = "AN100.K4 B35 1990 | Baker, Al | Kennan's world", {"about": "Kennan, George"}
    assert cutters("person", titled, **kennan) == "K4 M55"
    assert cutters("person", titled, *at("K5", KENNAN), **kennan) == "K5 M55"
    lc.has(*at("K5", KENNAN))
    assert cutters("person", titled, **kennan) == "K4 M55"
    assert cutters("person", titled, "AN100.K5 C65 1990 | Cole, Bo | Essays", **kennan) == "K5 M55"


def test_a_title_under_a_namesakes_cutter_is_not_taken_for_this_persons(lc):
    titled = "AN100.K4 B35 1990 | Baker, Al | Kennan's world"
    lc.has(*at("K4", "Kennan, Grace, 1932-"))
    assert cutters("person", titled, about="Kennan, George").split()[0] < "K4"
    assert cutters("person", titled, about="Kennan") == "K4 M55"
    lc.clear().has(*at("K4", "Kemp, Al, 1932-"), *at("K5", "Kennan, Grace, 1932-"))
    assert cutters("person", titled, about="Kennan, George") == "K4 M55"


def test_a_surname_is_enough_for_a_person_with_three_books(lc):
    lc.has(*at("K5", KENNAN, 2), *at("H5", HISS, 3))
    assert cutters("person", about="Hiss") == "H5 M55"
    assert cutters("person", about="Kennan") == "K5 M55 ? subject"
    assert cutters("person", about="Hiss, A.") == "H5 M55 ? subject"
    assert cutters("person", about="Kennan", as_new="Kennan") == "K46 M55"


def asked(by, *lines, **book):
    with pytest.raises(NearMissError) as question:
        cutters(by, *lines, **book)
    return question.value


def test_part_of_a_topic_is_enough_for_lcs_and_is_asked_about_for_the_teams(lc):
    question = asked("topic", *at("W55", "Wild dogs"), about="dogs")
    assert (question.choices, "W55 on your shelf" in str(question)) == (("Wild dogs",), True)
    lc.has(*at("W55", "Wild dogs", 3))
    assert cutters("topic", about="dogs") == "W55 M55 ? subject"
    assert cutters("topic", about="Dogs (Pets)") == "D64 M55 ? subject"
    assert "W55 at LC" in str(asked("topic", about="Wild dgos"))


def test_between_several_subjects_the_cataloger_chooses_those_with_most_books_first(lc):
    lc.has(*at("H86", "Hunting dogs"), *at("W55", "Wild dogs", 2))
    question = asked("topic", about="dogs")
    assert (question.choices, str(question).startswith("Which")) == (("Wild dogs", "Hunting dogs"), True)


def test_a_slip_in_a_countrys_name_is_asked_about_and_a_new_place_keeps_off_the_listed():
    assert asked("place", about="Germnay").choices == ("Germany",)
    assert cutters("place", about="Frya", as_new="Frya").split()[0] != "F8"
    assert cutters("place", about="Cuzco", as_new="Cuzco").startswith("C89 ")


def test_a_country_finds_the_topic_of_its_people(lc):
    lc.has(*at("J35", "Japanese cooking"))
    assert cutters("topic", about="Japan") == "J35 M55"


@pytest.mark.parametrize(
    ("by", "about", "expected"),
    [
        ("person", "Kennan, George", "K46 M55"),
        ("person", "George Kennan", "G46 M55 ? subject"),
        ("person", "Ward family", "W37 M55"),
        ("topic", "Wild dogs", "W55 M55 ? subject"),
        ("place", "Miners -- France", "F8 M55"),
    ],
)
def test_a_new_subjects_cutter_is_made_by_the_table_or_taken_from_the_list(by, about, expected):
    assert cutters(by, about=about) == expected


def test_a_subject_with_no_letters_may_be_a_slip():
    assert "has no letters" in said("AN100", JO, about="1999", by="topic", **BOOK)
    assert "has no letters" not in said("AN100", JO, about="C3PO", by="topic", **BOOK)


def test_where_no_heading_is_known_the_cutter_with_books_like_this_one_is_guessed(lc):
    lc.has(*at("C5", "Bats -- Echolocation"), *at("D5", "Moths -- Wings"), *at("X5", "Flies -- Wings"))
    assert cutters("topic", subjects=record("Owls -- Echolocation")) == "C5 M55 ? subject"
    assert cutters("topic", subjects=record("Owls -- Wings")) == "O95 M55 ? subject"
    assert cutters("topic", subjects=record("651 France -- Owls")) == "O95 M55 ? subject"


def test_a_book_about_no_place_takes_the_classs_general_cutter(lc):
    lc.has(*at("F8", "France", 5), *at("A4", "Coal", 4), *at("A35", "Afghanistan", 3))
    assert cutters("place", subjects=record("Miners")) == "M56 M55 ? subject"
    lc.has(*at("A1", "Tin"), *at("A2", "Iron", 2))
    assert cutters("place", subjects=record("Miners")) == "A2 M55 ? subject"


def test_the_question_offers_the_subjects_in_the_title_and_then_the_commonest(lc):
    lc.has(*at("B38", "Bats"), *at("C38", "Cats", 3), *at("D64", "Dogs", 2), *at("A1", "Mammals"))
    with pytest.raises(NeedsError, match="What is the book about") as question:
        cutters("topic", title="A bat's life")
    assert question.value.choices == ("Bats", "Cats", "Dogs")


def test_an_edition_stays_under_the_subject_that_it_has():
    held, edition = "AN100.B38 M57 1990 | Miller, Jo | Notes", {"form": Form.EDITION}
    assert cutters("topic", held, **edition) == "B38 M57"
    assert cutters("topic", held.replace("B38 M57 1990", "A2 M5 1980"), held, **edition) == "B38 M57"
    assert cutters("topic", "AN100 .M57 1990 | Miller, Jo | Notes", **edition) == "M57"
    for lines, book in (([held], {"form": Form.NEW_WORK}), (["AN100 1990 | Miller, Jo | Notes"], edition)):
        with pytest.raises(NeedsError):
            cutters("topic", *lines, **book)


def test_a_persons_own_words_need_no_subject_in_a_class_of_persons():
    assert cutters("person", form=Form.LETTERS) == "M55 A4"
    for by, book in (("topic", {"form": Form.LETTERS}), ("person", {"form": Form.NEW_WORK})):
        with pytest.raises(NeedsError):
            cutters(by, **book)


def test_a_familys_cutter_is_followed_by_the_date_alone(lc):
    lc.shows("AN100", person_alone=9)
    assert cutters(None, about="Ward family") == "W37"
    assert cutters(None, title="The Miller line") == "M55 ? subject"
    with pytest.raises(NeedsError, match="Who is"):
        cutters(None)
    lc.clear()
    with pytest.raises(NeedsError):
        cutters("person", title="The Miller line")


def test_where_only_some_books_have_a_subjects_cutter_a_record_takes_a_known_one(lc):
    lc.shows("AN100", main_entry=6, listed=3).has(*at("F8", "France"))
    assert remedies("AN100", JO, subjects=record("Miners -- France"), **BOOK) == [{"about": "none"}]
    assert cutters(None, subjects=record("Miners -- France")) == "F8 M55 ? subject"
    assert cutters(None, subjects=record("Miners -- Italy")) == cutters(None) == "M55 ? subject"
    assert cutters(None, subjects=record("Miners")) == cutters(None, about="none") == "M55"
    assert cutters(None, about="Italy") == cutters(None, subjects=(Subject.parse("Italy"),)) == "I8 M55"
    assert cutters(None, subjects=(Subject.parse("Miners -- Italy"),)) == "M55 ? subject"
    assert "in this class" in said("AN100", JO)


def test_where_most_books_have_a_places_cutter_a_records_first_place_takes_a_new_one(lc):
    lc.shows("AN100", main_entry=4, listed=6).shows("AN200", main_entry=4, topic=6)
    assert cutters(None, subjects=record("Miners -- Italy")) == "I8 M55 ? subject"
    assert cutters(None, subjects=record("Miners", "Coal -- Italy")) == "M55 ? subject"
    assert cutters(None, subjects=record("Miners"), class_number="AN200") == "M55 ? subject"
    assert "the classes around" in said("AN101", JO)


def test_under_a_country_a_book_about_one_town_takes_a_second_cutter(lc):
    lc.shows("AN100", listed=9).shows("AN100", "F8", main_entry=6, local=4)
    lyon = cutters(None, subjects=record("Miners -- France -- Lyon")).split()
    assert (lyon[0], lyon[1][:3], lyon[2:]) == ("F8", "L96", ["?", "subject"])
    assert cutters(None, about="Miners -- France -- Lyon").startswith("F8 L96")
    assert cutters(None, about="Lyon (France)").startswith("F8 L96")
    assert cutters(None, about="France") == "F8 M55 ? subject"
    assert remedies("AN100", JO, about="France", **BOOK) == [{"class": "AN100.F8"}]


def test_a_subject_is_not_cuttered_twice_where_a_second_is_called_for(lc):
    lc.has(*at("W55", "Wild dogs")).shows("AN100", topic=9)
    for slot in ("B38", "W55", ANY_CUTTER):
        lc.shows("AN100", slot, topic=9)
    assert cutters(None, about="Bats") == "B38 M55 ? subject subject"
    assert cutters(None, about="Bats -- Food").startswith("B38 F66")
    assert cutters(None, about="dogs") == "W55 M55 ? subject subject"
    with pytest.raises(NeedsError):
        cutters(None, class_number="AN100.B38")


def test_a_typed_subject_makes_a_cutter_only_in_a_class_that_nothing_is_known_of(lc):
    assert cutters(None, about="France") == "F8 M55"
    assert cutters(None, about=KENNAN) == "K46 M55"
    assert cutters(None, about="Bats", class_number="AN100.X5") == "X5 M55"
    assert "adds no cutter" in said("AN100.X5", JO, about="Bats")
    lc.shows("AN100", main_entry=20).has(*at("B3", "Bats"))
    assert (cutters(None, about="Bats"), cutters(None, about="Owls")) == ("B3 M55", "M55")
    assert '"Owls" takes no cutter' in said("AN100", JO, about="Owls")
    assert "no cutter" not in said("AN100", JO, about="Bats") + said("AN100", JO)


def test_a_record_about_a_person_is_doubted_in_a_class_that_nothing_is_known_of(lc):
    about = {"subjects": record(f"600 {KENNAN}")}
    assert remedies("AN100", JO, **about, **BOOK) == remedies("AN100.X5", JO, **about, **BOOK) == [{"about": KENNAN}]
    assert cutters(None, **about, class_number="AN100.K46") == "K46 M55"
    assert "?" not in cutters(None, **about, class_number="AN100.X5 Y5")
    assert cutters(None, subjects=record("Bats")) == cutters(None, subjects=(Subject.parse(KENNAN),)) == "M55"
    lc.shows("AN100", main_entry=9)
    assert cutters(None, **about) == "M55"


def test_a_carts_subject_is_read_as_one_that_is_typed():
    assert cutters("person", subjects=(Subject.parse("Kennan"),)) == "K46 M55"
    assert cutters("person", subjects=(Subject.parse("Kennan"),), about="Hiss") == "H57 M55"


def test_one_typed_word_is_no_person_in_a_class_of_topics():
    assert cutters("topic", about="Bats", entry="Abel, Al") == "B38 A24 ? subject"
    assert cutters("person", about="Bats", entry="Abel, Al").split()[1] >= "A6"
    assert cutters("topic", about=KENNAN, entry="Abel, Al").split()[1] >= "A6"


def test_a_book_about_an_author_must_name_her():
    with pytest.raises(NeedsError, match="Which one"):
        cutters(None, class_number="PS3563", form=Form.CRITICISM)


def test_a_places_cutter_is_the_classs_own_or_else_the_lists():
    assert cutters(None, place="France") == cutters(None, *at("F8", "France"), place="France") == "F8 M55"
    assert cutters(None, place="France", class_number="AN100.F8") == "F8 M55"
    assert cutters(None, place="France", class_number="AN100.M6").startswith("M6 F8")
    assert cutters(None, *at("F7", "France"), place="France") == "F7 M55"
    assert cutters(None, *at("F5", "Finland"), place="France") == "F8 M55 ? subject"
    assert cutters(None, *books("AN100", 2, "France"), place="France") == "F8 M55 ? subject"
    assert "wins over" not in said("AN100", JO, *at("F8", "France"), place="France")
    with pytest.raises(CutterError, match="no room for a place"):
        cutters(None, place="France", class_number="AN100.M6 X5")


def test_a_cutter_that_stands_for_a_state_here_is_doubted_for_a_country():
    assert cutters(None, *at("C2", "California"), place="Canada") == "C2 M55 ? subject"
    assert cutters(None, *at("C2", "Miners"), place="Canada") == "C2 M55"


def new(about, *lines, by="person"):
    return cutters(by, *lines, about=about, as_new=about).split()[0]


def test_a_new_subject_files_among_the_shelfs_and_keeps_clear_of_lcs(lc):
    assert new("Kennan, George", *at("K4", "Kent, Al, 1900-")) < "K4"
    assert new("Kennan, George", "AN100.K4 B35 | Baker, Al | Life of Al Kent") < "K4"
    assert new("Kennan, George", "AN100.K46 B35 | Baker, Al | Essays") != "K46"
    lc.has(*at("K5", "Kemp, Al, 1900-"))
    assert new("Kennan, George") > "K5"
    assert "K46" < new("Kennan, George", *at("K46", "Keller, Al, 1900-")) > "K5"


def test_the_teams_order_comes_before_lcs_with_a_doubt(lc):
    lc.has(*at("K5", "Kemp, Al, 1900-"))
    cutter, _, _, kind = cutters("person", *at("K4", "Kent, Al, 1900-"), about="Kennan, George").split()
    assert (cutter < "K4", kind) == (True, "neighbours")


def test_lcs_crowded_neighbours_may_cost_four_digits_and_no_more(lc):
    lc.has(*at("K552", "Kemp, Al, 1900-"), *at("K553", "Kent, Al, 1900-"))
    assert "K552" < new("Kennan, George") < "K553"
    lc.clear().has(*at("K5522", "Kemp, Al, 1900-"), *at("K5523", "Kent, Al, 1900-"))
    assert new("Kennan, George") == "K46"


def test_a_new_topic_files_by_the_word_that_each_cutter_comes_from(lc):
    lc.has(*at("D62", "Wild dolphins"))
    assert new("Dogs", by="topic") < "D62"
    assert new("Bats", *at("B36", "Bats (Baseball) handles"), by="topic") < "B36"
    assert new("York Harbor", *at("Y7", "York (Me.)"), by="place") > "Y7"


def test_a_listed_cutter_that_another_place_has_is_not_taken():
    assert new("Canada", *at("C2", "California"), by="place") > "C2"


def test_only_a_records_first_heading_is_looked_up_in_the_note():
    notes = [note("AN100", "main entry", subjects=(NotedSubject("Bats", "C5"), NotedSubject("Bats -- Food", "F6")))]
    assert cutters(None, subjects=record("Owls", "Bats -- Food"), notes=notes) == "M55"


def test_a_novels_subjects_and_a_typed_headings_first_part_alone_are_not_counted(lc):
    lc.has(*at("X5", "Bats", 2), *at("Y5", "Miners -- France", 2)).shows("AN100", main_entry=40)
    assert cutters(None, subjects=record("Bats -- Fiction")) == "M55"
    assert cutters(None, subjects=record("651 France")) == "M55"
    assert cutters(None, about="France") == "Y5 M55"


def test_a_typed_subject_that_gives_no_cutter_after_the_classs_own_is_asked_for_again(lc):
    lc.shows("AN100", listed=9).shows("AN100", "F8", local=9)
    with pytest.raises(NeedsError, match="Which place"):
        cutters(None, class_number="AN100", subjects=record("651 France"))


def test_a_town_typed_with_its_state_is_the_one_on_the_shelf(lc):
    lc.shows("AN100", local=9)
    assert cutters(None, *at("B9", "Buffalo (N.Y.)"), about="Buffalo, New York") == "B9 M55"


def test_a_new_place_keeps_off_the_listed_cutters_of_its_letter():
    assert (new("Gulu", by="topic"), find_place("Guam").cutter) == ("G85", "G85")
    assert new("Gulu", by="place") != "G85"


def test_a_shorter_name_is_taken_and_another_forename_is_asked_about(lc):
    lc.has(*at("K5", "Kennan, George Frost, 1904-2005"))
    assert cutters("person", about="Kennan, George").startswith("K5 ")
    assert cutters("person", about="George Kennan") == "K5 M55 ? subject"


def test_a_new_subject_files_by_the_whole_heading_of_a_shelved_one_whose_letter_it_has():
    assert new("Bees", *at("B5", "Bats"), by="topic") > "B5"
    assert new("Dogs", *at("D62", "Wild dolphins"), by="topic") < "D62"


def test_of_lcs_cutters_that_were_passed_over_only_a_persons_is_doubted(lc):
    lc.has(*at("B4", "Bats"), *at("B5", "Beavers"))
    assert cutters("topic", *at("B35", "Boars"), about="Bees", as_new="Bees").endswith("M55 ? subject")
    lc.clear().has(*at("K5", "Kemp, Al, 1900-"), *at("K6", "Kerr, Al, 1900-"))
    assert cutters("person", *at("K4", "Kent, Al, 1900-"), about="Kennan, George").count("neighbours") == 1


def test_a_subject_that_has_its_cutter_is_not_said_to_add_none(lc):
    lc.has(*at("W55", "Wild dogs"), *at("K5", KENNAN, 3))
    for by, about in (("topic", "dogs"), ("person", "George Kennan"), ("place", "Miners -- France")):
        assert "adds no cutter" not in said("AN100", JO, by=by, about=about)
    assert "adds no cutter" not in said("AN100.W55", JO, about="Food -- Wild dogs")
    assert "adds no cutter" not in said("AN100.W55", JO, by="topic", about="Owls -- Food")


def test_a_place_is_cited_by_its_sheet_and_is_not_added_twice():
    assert "(G 300)" in said("AN100", JO, place="France")
    assert "(G 300)" in said("AN100", JO, about="France", by="place")
    assert cutters(None, place="France", class_number="AN100.M6 F8").startswith("M6 F8")


def test_in_a_class_of_topics_a_headings_topic_is_tried_before_its_place(lc):
    lc.has(*at("F8", "France"), *at("M56", "Mining"))
    assert cutters("topic", subjects=record("651 France -- Mining")) == "M56 M55"


def test_a_country_is_not_read_from_titles():
    assert cutters("place", "AN100.F7 B35 1990 | Baker, Al | France at work", about="France").startswith("F8 ")


def test_a_new_person_typed_forename_first_is_offered_turned_round():
    assert remedies("AN100", JO, about="Zoe Garcia Marquez", by="person", **BOOK) == [{"about": "Marquez, Zoe Garcia"}]


def test_a_subjects_cutter_that_parts_a_book_from_its_editions_is_doubted():
    held, older = "AN100.X5 M57 1990 | Miller, Jo | Notes", "AN100.W5 M57 1980 | Miller, Jo | Notes"
    case = {"about": "France", "by": "place", **BOOK}
    assert remedies("AN100", JO, older, held, **case) == [{"class": "AN100.X5"}]
    assert remedies("AN100", JO, held, **case, form=Form.NEW_WORK) == []
    assert remedies("AN100", JO, held, held.replace("X5", "F8"), **case, form=Form.EDITION) == []
    assert {"class": "AN100.M57"} not in remedies("AN100", JO, held.replace(".X5 ", " ."), **case)


def test_a_typed_subject_makes_no_cutter_where_the_rival_is_authors(lc):
    lc.shows("AN100", main_entry=6, author=4)
    assert cutters(None, about="Owls") == "M55 ? subject"


def test_a_subdivision_that_no_book_has_is_doubted_under_a_few_books_whose_cutter_is_not_the_topics():
    assert cutters("topic", *at("C5", "Bats", 9), about="Bats -- Food") == "C5 M55 ? subject"
    assert cutters("topic", *at("C5", "Bats", 10), about="Bats -- Food") == "C5 M55"
    assert cutters("topic", *at("B38", "Bats", 2), about="Bats -- Food") == "B38 M55"
    assert cutters("topic", *at("C5", "Bats", 2), about="Bats -- France") == "C5 M55"


def test_given_both_a_class_by_topic_takes_the_topics_cutter_and_then_the_places():
    bats = at("B38", "Bats")
    assert cutters("topic", *bats, about="Bats", place="France").startswith("B38 F8")
    assert remedies("AN100.B38", JO, *bats, by="topic", place="France", **BOOK) == []
    assert cutters("place", about="Bats", place="France") == "F8 M55"


def test_of_two_noted_namesakes_the_cataloger_chooses():
    noted = NotedSubject("Mercury (Planet)", "M4"), NotedSubject("Mercury (Element)", "M5")
    notes = [note("AN100", "topic", subjects=noted)]
    assert cutters(None, about="Mercury (Element)", notes=notes) == "M5 M55"
    with pytest.raises(NeedsError) as question:
        cutters(None, about="Mercury", notes=notes)
    assert question.value.choices == ("Mercury (Planet)", "Mercury (Element)")


def test_a_town_with_a_cutter_on_the_shelf_does_not_take_its_countrys(lc):
    assert cutters("place", *at("B9", "Buffalo (N.Y.)"), about="Buffalo, New York") == "B9 M55"
