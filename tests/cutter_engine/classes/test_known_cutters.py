"""The cutters that a class has for its subjects, and how a heading is matched with them."""

from dataclasses import replace

import pytest

from cutter_engine.classes.counts import Clarity, judged
from cutter_engine.classes.heading_counts import LATER, HeadingCounts, headings_in, on_shelf
from cutter_engine.classes.known_cutters import (
    cutter_for,
    is_named,
    known_cutters,
    like_typed,
    named_in_titles,
    of_its_people,
    shared_stem,
    slips_from,
    source_of,
    suggest_subjects,
)
from cutter_engine.classes.practice import RECENT, KnownCutter
from cutter_engine.classes.scheme import NotedSubject
from cutter_engine.classes.terms import HAS_LOCAL
from cutter_engine.shelves.subjects import Subject
from tests.cutter_engine.cases import country, described, line, note, on, person, record, slot, topic, town

pytestmark = pytest.mark.usefixtures("lc")
KENNAN, HISS = "Kennan, George, 1904-2005", "Hiss, Alger, 1904-1996"


def known(class_number, *lines, **more):
    found = known_cutters(slot(class_number, *lines), **more)
    return {each.cutter: each.term and each.term.text for each in found}


def test_a_note_comes_before_the_shelf_and_the_shelf_before_lc(lc):
    lc.has(*on("QL737.B38", "Bats"), *on("QL737.C38", "Cattle"), *on("QL737.D64", "Dolphins"))
    notes = [
        note("QL737", subjects=(NotedSubject("Deer", "D64"),)),
        note("QL738", subjects=(NotedSubject("X", "C38"),)),
    ]
    found = known_cutters(slot("QL737", *on("QL737.C38", "Cats"), *on("QL737.D64", "Dogs")), notes=notes)
    assert [(each.term.text, source_of(each)) for each in found] == [
        ("Deer", "as your team noted"), ("Cats", "as on your shelf"), ("Bats", "as at LC"),
    ]  # fmt: skip


def test_only_the_cutters_that_could_be_a_wanted_terms_are_read():
    lines = *on("QL737.B38", "Bats"), *on("QL737.C38", "Cats"), *on("QL737.W55", "Wild dogs")
    assert list(known("QL737", *lines, wanted=[topic("Bees cannot")])) == ["B38"]
    assert list(known("QL737", *lines, wanted=[topic("Dogs"), topic("Owls")], letters="C")) == ["C38", "W55"]


def test_lcs_second_cutters_are_known_under_the_first_and_no_further(lc):
    lc.has("HD8039.M6 F83 2000 | Baker, Al | Essays # Miners -- France")
    assert (known("HD8039.M6"), known("HD8039.M6 F8"), known("HD8039 1990")) == ({"F8": "France"}, {}, {})


def test_a_second_cutter_is_what_its_books_share_less_their_own_digits():
    digits = {"F83": "France", "F87": "France", "G3": "Germany", "L963": "France -- Lyon", "L968": "France -- Lyon"}
    lines = (f"HD8039.M6 {cutter} 2000 | Baker, Al | Essays # Miners -- {place}" for cutter, place in digits.items())
    assert known("HD8039.M6", *lines) == {"F8": "France", "G3": "Germany", "L96": "Lyon"}
    assert (shared_stem(["L963", "L975"]), shared_stem(["F83"])) == ("L9", "F8")


def test_a_pen_names_books_do_not_hide_whose_number_it_is_at_lc(lc):
    lc.has("PS3561.I483 C37 1974 | King, Stephen | Carrie")

    def names(author):
        return [each.term.text for each in known_cutters(slot("PS3561", f"PS3561.I483 T48 | {author} | Thinner"))]

    assert names("Bachman, Richard") == ["Bachman, Richard", "King, Stephen"]
    assert names("Kinder, Al") == ["Kinder, Al"]


def test_one_of_lcs_books_names_a_cutter_only_in_a_class_of_persons_or_by_its_letters(lc):
    lc.has(*on("E748.X5", KENNAN), *on("E748.H57", HISS), *on("E748.Y5", KENNAN, 2)).shows("E748", topic=1)
    assert known("E748") == {"H57": HISS, "X5": None, "Y5": KENNAN}
    lc.shows("E748", person=3)
    assert known("E748")["X5"] == KENNAN


@pytest.mark.parametrize(("on_kennan", "on_hiss", "named"), [(1, 0, True), (1, 1, False), (3, 2, True), (4, 3, False)])
def test_books_about_different_persons_show_a_kind_of_person(lc, on_kennan, on_hiss, named):
    lines = [
        *on("E748.K46", KENNAN, on_kennan),
        *(each.replace("2000", "2001") for each in on("E748.K46", HISS, on_hiss)),
    ]
    assert (known("E748", *lines).get("K46") == KENNAN) is named
    lc.has(*lines)
    assert (known("E748").get("K46") == KENNAN) is named


def test_a_novel_or_a_topic_under_a_persons_cutter_is_not_another_person():
    others = [
        f"E748.K46 {rest} | Ward, Al | Essays # {about}"
        for rest, about in (("W37", f"{HISS} -- Fiction"), ("W38", "Spies"))
    ]
    assert known("E748", *on("E748.K46", KENNAN), *others) == {"K46": KENNAN}


@pytest.mark.parametrize(
    ("cutter", "heading", "expected"),
    [
        ("B9", "Bats", "Bats"),
        ("X5", "Bats", None),
        ("B9", "Bats -- Ecology", None),
        ("P2", "Plymouth (Mass.) -- History", "Plymouth (Mass.)"),
        ("M4", "Mystic (Mass.)", "Massachusetts"),
        ("M45", "Mystic (Mass.)", "Mystic (Mass.)"),
        ("M45", "Mystic (Mass.) -- History", "Massachusetts"),
    ],
)
def test_a_cutter_that_was_made_for_a_heading_stays_its_however_far_it_moved(cutter, heading, expected):
    assert known("F74", *on(f"F74.{cutter}", heading)).get(cutter) == expected


def test_a_books_own_cutter_stands_for_no_subject():
    assert known("QL737", "QL737 .B35 2000 | Baker, Al | Essays # Bats") == {}


def test_a_book_with_a_subject_is_read_before_those_without():
    bare = [f"QL737.B38 A{digit} 2000 | Abel, Al | Essays" for digit in range(2, 9)]
    assert known("QL737", *bare, *on("QL737.B38", "Bats")) == {"B38": "Bats"}


@pytest.mark.parametrize(
    ("label", "term", "same"),
    [
        (person(KENNAN), person("Kennan, George"), True),
        (person(KENNAN), person("Kennan, Grace"), False),
        (topic("Homer"), person("Homer"), True),
        (topic("Homers"), person("Homer"), False),
        (topic("Bats"), topic("Bat"), True),
        (topic("Bats"), topic("Cats"), False),
        (town("Springfield (Ill.)"), town("Springfield"), True),
        (town("Springfield (Ill.)"), town("Springfield (Mass.)"), False),
        (country("Georgia"), country("Georgia"), True),
        (country("Georgia (Republic)"), country("Georgia"), False),
        (town("Georgia (Vt.)"), country("Georgia"), True),
    ],
)
def test_whether_two_terms_name_one_subject(label, term, same):
    assert is_named(label, term) is same


def of_france(*rivals, context=()):
    cutters = [KnownCutter(f"F8{place + 2}", country("France"), **rival) for place, rival in enumerate(rivals)]
    found = cutter_for(country("France"), cutters, list(context))
    return [each.cutter for each in (found.known, *found.others)]


def test_of_two_cutters_for_a_term_the_one_with_twelve_times_the_books_stands_alone():
    assert of_france({"books": 1}, {"books": 11}) == ["F83", "F82"]
    assert of_france({"books": 1}, {"books": 12}) == ["F83"]
    assert of_france({"shelved_as": "HD8039.F82 B35"}, {"books": 12}) == ["F82"]


def test_of_two_cutters_for_a_term_the_one_whose_books_are_like_this_one_wins():
    assert of_france({}, {"also": (HAS_LOCAL,)}, context=[town("Lyon")]) == ["F83"]
    assert of_france({"books": 21}, {"also": (HAS_LOCAL,)}, context=[town("Lyon")]) == ["F82", "F83"]
    assert of_france({}, {"also": (HAS_LOCAL,)}) == ["F82"]
    words = [topic(each) for each in ("Coal", "Iron", "Tin")]
    assert of_france({}, {"also": ("coal", "iron")}, context=words) == ["F83", "F82"]
    assert of_france({}, {"also": ("coal", "iron", "tin")}, context=words) == ["F83"]


LABELS = [
    KnownCutter("A1", None), KnownCutter("K46", person(KENNAN)), KnownCutter("G46", person("George, Henry")),
    KnownCutter("G37", person("Garcia Lorca, Federico")), KnownCutter("W55", topic("Wild dogs")),
    KnownCutter("B38", topic("Bats")), KnownCutter("B83", town("Buffalo (N.Y.)")), KnownCutter("O9", topic("Owl")),
]  # fmt: skip


@pytest.mark.parametrize(
    ("typed", "cutters"),
    [
        ("Kennan, G.", "K46"),
        ("George", "G46"),
        ("Garcia", "G37"),
        ("Lorca", "G37"),
        ("Federico Garcia Lorca", "G37"),
        ("dogs", "W55"),
        ("dog", "W55"),
        ("Wil", ""),
        ("Lorca Smith", ""),
    ],
)
def test_what_a_few_typed_words_may_mean(typed, cutters):
    assert " ".join(each.cutter for each in like_typed(typed, LABELS)) == cutters


@pytest.mark.parametrize(
    ("typed", "cutters"),
    [
        ("Kennann, George", "K46"),
        ("George Kennann", "K46"),
        ("Wild dgos", "W55"),
        ("Wilt", "W55"),
        ("Bast", "B38"),
        ("Buffalo, Erie County", "B83"),
        ("Bats, Fossil", ""),
        ("Bisons, Erie County", ""),
        ("Awl", ""),
    ],
)
def test_what_is_one_keystroke_from_a_typed_subject(typed, cutters):
    assert " ".join(each.cutter for each in slips_from(topic(typed), LABELS)) == cutters


@pytest.mark.parametrize(
    ("place", "cutters"),
    [
        ("Japan", ["J3"]),
        ("China", ["C5"]),
        ("Italy", ["I8"]),
        ("Chile", []),
        ("India", ["I4", "I45"]),
        ("Mali", []),
        ("Peru", ["P4"]),
        ("Cuba", ["C8"]),
        ("Indonesia", ["I5"]),
        ("Iran", ["I7"]),
        ("Iraq", []),
        ("Chad", []),
    ],
)
def test_a_country_is_found_by_its_adjective(place, cutters):
    people = {"J3": "Japanese", "C5": "Chinese", "I8": "Italian", "I45": "Indic", "I4": "Indian", "M3": "Malay"}
    people |= {"P4": "Peruvian", "C8": "Cuban", "I5": "Indonesian", "X5": "Chilean", "I7": "Iranian", "C4": "Cham"}
    labels = [KnownCutter(cutter, topic(f"Cooking, {name}")) for cutter, name in people.items()]
    labels += [KnownCutter("A1", None), KnownCutter("J36", person("Japan, Al"))]
    assert sorted(each.cutter for each in of_its_people(country(place), labels)) == cutters


@pytest.mark.parametrize(
    ("lines", "cutter"),
    [
        (["K46 B35 | Baker, Al | Kennan's world"], "K46"),
        (["K46 B35 | Baker, Al | The Kennan years"], "K46"),
        (["K46 B35 | Baker, Al | Mr. George Kennan"], "K46"),
        (["K46 B35 | Baker, Al | Grace Kennan"], None),
        (["K46 B35 | Baker, Al | Kennan's world # Spies"], None),
        (["K46 | Kent, Al | Kennan's world"], None),
        (["K99 B35 | Baker, Al | Kennan's world"], None),
        (["G46 B35 | Baker, Al | Kennan's world"], None),
        (["K46 B35 | Baker, Al | Cold war"], None),
        (["K45 B35 | Baker, Al | George Kennan", "K46 B35 | Baker, Al | Kennan", "K46 C65 | Cole, Al | Kennan"], "K45"),
    ],
)
def test_with_no_subjects_a_title_shows_whose_cutter_it_is(lines, cutter):
    found = named_in_titles(slot("E748", *(f"E748.{rest}" for rest in lines)), person("Kennan, George Frost"))
    assert (found and found.cutter) == cutter


def test_a_title_shows_a_topics_second_cutter_less_the_books_digit():
    found = named_in_titles(slot("QL737.F8", "QL737.F8 B383 | Baker, Al | Bats of France"), topic("Bats (Mammals)"))
    assert found.cutter == "B38"


def test_subjects_are_suggested_by_the_start_of_any_word_and_most_books_first(lc):
    lc.has(*on("QL737.D64", "Dogs"), *on("QL737.W55", "Wild dogs", 2), *on("QL737.B85", "Bulldogs"))
    assert [each.cutter for each in suggest_subjects(slot("QL737"), "do")] == ["W55", "D64"]
    assert len(suggest_subjects(slot("QL737"), "")) == 3


@pytest.mark.parametrize(
    ("counts", "expected"),
    [
        ({}, (Clarity.UNKNOWN, "", 0, None)),
        ({"B3": 1.9}, (Clarity.UNKNOWN, "", 0, None)),
        ({"B3": 2}, (Clarity.CLEAR, "B3", 2, None)),
        ({"C3": 1, "B3": 3}, (Clarity.CLEAR, "B3", 3, "C3")),
        ({"B3": 7, "C3": 3}, (Clarity.MIXED, "B3", 7, "C3")),
        ({"B3": 4, "C3": 3, "D3": 3}, (Clarity.MIXED, "B3", 4, "C3")),
        ({"B3": 3, "C3": 3, "D3": 2}, (Clarity.UNKNOWN, "", 0, None)),
    ],
)
def test_a_heading_is_a_cutters_with_two_books_and_three_in_four(counts, expected):
    assert judged(counts) == expected


def test_a_heading_is_looked_up_whole_and_then_with_less_and_less():
    found = headings_in(Subject.parse("Bats -- Ceylon -- Maps"))
    assert [(each.text, each.dropped) for each in found] == [
        ("Bats -- Ceylon -- Maps", ()), ("Bats -- Ceylon", ("Maps",)), ("Bats", ("Ceylon", "Maps")),
    ]  # fmt: skip
    assert found[1].key == headings_in(Subject.parse("Bat -- Sri Lanka"))[0].key


def counts_of(*lines):
    counts = HeadingCounts()
    for text in lines:
        counts.note(described(text), RECENT)
    return counts


@pytest.mark.parametrize(
    ("text", "key", "cutters"),
    [
        ("QL737.C5 B35 | Baker, Al # Bats", "bat", ["C5"]),
        ("QL737.C5 B35 | Baker, Al # Bats -- France", "@france", ["C5"]),
        ("QL737 .B35 | Baker, Al # Bats", "bat", [""]),
        ("QL737 | Baker, Al # Bats", "bat", []),
        ("QL737 1990 .B35 | Baker, Al # Bats", "bat", []),
        ("QL737.C5 B35 | Baker, Al # Bats -- Fiction", "bat", []),
        ("PZ7.B35 Ba | Baker, Al | Bats # Bats", "bat", []),
        ("HJ10 .N3 | Canada. Royal Navy", "=canada royal navy", ["N3"]),
        ("HJ10 .C36 | Canada. Royal Navy", "=canada royal navy", []),
        ("HJ10.N3 X5 | Canada. Royal Navy", "=canada royal navy", []),
        ("HJ10 .N3 | Baker, Al", "=baker al", []),
    ],
)
def test_which_books_are_counted_under_a_heading(text, key, cutters):
    assert list(counts_of(text).cutters_with(key)) == cutters


def test_only_counts_that_could_tell_are_stored():
    assert counts_of(*on("QL737.C5", "Bats", 2), *on("QL737.D6", "Dogs")).stored() == {"bat": {"C5": 2 * RECENT}}
    assert counts_of(*["QL737 .B35 | Baker, Al # Bats"] * 2).stored() == {}


def test_copies_are_counted_once_and_agencies_without_a_subject():
    copies = [f"HJ10.C5 B35 2000 c.{copy} | Baker, Al # Bats" for copy in (1, 2)]
    counts = on_shelf(slot("HJ10", *copies, line("HJ10 .N3 | Canada. Royal Navy")._replace(kind="place")))
    assert (counts("bat"), counts("=canada royal navy")) == ({"C5": RECENT}, {"N3": RECENT})


def test_a_heading_is_stored_with_all_its_cutters_and_later_headings_apart():
    counts = counts_of(*on("QL737.C5", "Bats", 2), *on("QL737.D6", "Bats"))
    assert counts.stored() == {"bat": {"C5": 2 * RECENT, "D6": RECENT}}
    counts.note(replace(described(on("QL737.C5", "Bats")[0]), later_subjects=record("Caves -- Ohio")), RECENT)
    assert counts.cutters_with(LATER + "cave") == {"C5": RECENT}


def test_a_title_that_has_its_cutter_is_no_subject():
    assert known("PR4034", "PR4034 .E5 1990 | Austen, Jane | Emma") == {}
