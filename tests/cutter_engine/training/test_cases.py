"""Each slip is made here as a trainee would make it, apart from the code that names it."""

import re
from functools import cache
from random import Random

import pytest

from cutter_engine import Book, CallNumber, CutterError, Verdict, check_number, table_cutter
from cutter_engine.training import CaseQuestion, CaseTopic, Slip, make_case, mark, question_on_shelf
from cutter_engine.training.cases import cases
from cutter_engine.training.hints import hint_for
from cutter_engine.training.setting import question_for
from tests.cutter_engine.cases import shelf

put = cache(question_for)


def with_cutters(question, *cutters):
    """Our answer with its last cutters changed."""
    number = CallNumber.parse(question.number)
    return str(
        number.with_parts(*number.parts[: -len(cutters) - 1], *(f".{each}" for each in cutters), number.parts[-1])
    )


def by_table(name):
    return table_cutter(name, skip=0).cutter[1:]


def in_dates(case, question):
    date = question.number.rpartition(" ")[2]
    if others := [year for year in re.findall(r"\d{4}", case.year) if year != date[:4]]:
        return others[0], Slip.OTHER_YEAR
    if date[4:]:
        return date[:4], Slip.GUESSED_DATE if date[4] == "z" else Slip.NO_WORK_LETTER
    return date + "b", Slip.NEEDLESS_LETTER


def in_editions(case, question):
    ours = CallNumber.parse(question.number).cutters[-1]
    own = [entry.number.cutters[-1] for entry in case.shelf if entry.author.startswith(case.entry)]
    if ours in own:
        return with_cutters(question, ours + "5"), Slip.NEW_CUTTER_FOR_EDITION
    return with_cutters(question, own[0]), Slip.NOT_AN_EDITION


def in_translations(case, question):
    original = re.fullmatch(r"(.*)1\d\d?", CallNumber.parse(question.number).cutters[-1])[1]
    planted = [
        (original, Slip.NO_LANGUAGE),
        (original + "19", Slip.WRONG_LANGUAGE),
        (original + "5", Slip.NOT_ON_ORIGINAL),
    ]
    cutter, slip = planted[len(case.title) % 3]
    return with_cutters(question, cutter), slip


def in_subjects(case, question):
    subject, own = CallNumber.parse(question.number).cutters
    date = question.number.rpartition(" ")[2]
    other = next(cutter for cutter, _ in case.listed if cutter != subject)
    return [
        (f".{own} {date}", Slip.NO_SUBJECT),
        (f".{own} {subject} {date}", Slip.SWAPPED),
        (f".{other} {own} {date}", Slip.SUBJECT_NOT_AS_LISTED),
        (f".{subject} {date}", Slip.ONE_CUTTER),
    ][len(case.title) % 4]


def in_biography(case, question):
    if case.about:
        return with_cutters(question, "A3"), Slip.NOT_THEIR_OWN
    if len(case.title) % 3:
        return with_cutters(question, by_table(case.entry)), Slip.MEMOIR_BY_MAIN_ENTRY
    return with_cutters(question, "A2"), Slip.WRONG_LINE


def in_literature(case, question):
    author, own = CallNumber.parse(question.number).cutters
    first = by_table(case.about or case.entry)
    if len(case.title) % 2 and first[0] != author[0]:
        return with_cutters(question, first, own), Slip.FIRST_LETTER
    if case.about:
        return with_cutters(question, "B35"), Slip.CRITICISM_AMONG_WORKS
    if first[0] not in (own[0], "Z"):
        return with_cutters(question, first), Slip.WORK_BY_AUTHOR
    return with_cutters(question, "Z75"), Slip.WORK_AS_CRITICISM


def in_copy(case, question):
    if case.came == case.lcs:
        return with_cutters(question, by_table(case.entry)), Slip.CHANGED_A_GOOD_NUMBER
    return "keep", Slip.KEPT_A_BAD_NUMBER


PLANTED = dict(
    zip(
        CaseTopic,
        (in_dates, in_editions, in_translations, in_subjects, in_biography, in_literature, in_copy),
        strict=True,
    )
)


@pytest.mark.parametrize("topic", CaseTopic)
def test_for_500_seeds_our_answer_and_lcs_are_right_and_a_planted_slip_is_named(topic, monkeypatch):
    monkeypatch.setattr("cutter_engine.training.setting.question_for", put)
    by_number = {case.lcs: case for case in cases(topic)}
    assert len(by_number) >= 40
    for seed in range(500):
        question = make_case(topic, Random(seed))
        assert not question.doubts
        assert mark(question, question.number).correct and mark(question, question.lcs).correct, question.lcs
        answer, slip = PLANTED[topic](by_number[question.lcs], question)
        marked = mark(question, answer)
        assert (marked.correct, marked.mistakes) == (False, (slip,)), (question.lcs, answer)


@pytest.mark.parametrize("topic", [CaseTopic.EDITIONS, CaseTopic.SUBJECTS, CaseTopic.BIOGRAPHY])
def test_a_cutter_in_the_books_own_letter_is_marked_as_check_would(topic):
    random, verdicts = Random(topic), set()
    for case in cases(topic):
        question = put(case)
        part = question.parts[-2]
        for _ in range(4 if part.high and part.ours[0] != "A" else 0):
            answer = with_cutters(question, part.ours[: random.choice((1, 2))] + str(random.randrange(42, 100)))
            fits = check_number(answer, case.book, case.shelf).verdict is Verdict.FITS
            assert mark(question, answer).correct is fits, (case.lcs, answer)
            verdicts.add(fits)
    assert verdicts == {True, False}


def test_no_case_comes_again_until_all_have_and_each_is_stored_whole():
    asked = []
    for seed in range(len(cases(CaseTopic.COPY)) + 1):
        question = make_case(CaseTopic.COPY, Random(seed), asked)
        assert CaseQuestion.from_json(question.to_json()).to_json() == question.to_json()
        asked.append(question.lcs)
    assert (len(set(asked)), asked[-1]) == (len(asked) - 1, asked[0])


@pytest.mark.parametrize(
    ("topic", "line"), [("translations", ("18", "Spanish")), ("biography", ("A4", "letters, by date"))]
)
def test_a_hint_has_the_lines_of_its_table(topic, line):
    assert line in hint_for(make_case(CaseTopic(topic), Random(1))).lines


LEES = shelf(
    "QA76 .L43 2001 | Leach, Al | Ants", "QA76 .L44 1999 | Lee, Bo | Bees", "QA76 .L47 2001 | Lewis, Cy | Cats"
)


@pytest.mark.parametrize(
    ("book", "answer", "outcome"),
    [
        (("Lehman, Di", "Dogs", "2005"), "QA76 .L45 2005", True),
        (("Lehman, Di", "Dogs", "2005"), "l46 2005", True),
        (("Lehman, Di", "Dogs", "2005"), "L48 2005", Slip.OUT_OF_ORDER),
        (("Lehman, Di", "Dogs", "2005"), "L451 2005", Slip.ENDING),
        (("Lehman, Di", "Dogs", "2005"), "L47 2005", Slip.OUT_OF_ORDER),
        (("Lehman, Di", "Dogs", ""), ".L45", True),
        (("Lee, Bo", "Bees", "2005"), "L44 2005", True),
        (("Lee, Bo", "Bees", "2005"), "L45 2005", Slip.NEW_CUTTER_FOR_EDITION),
        (("Lee, Bo", "Bees", "1999"), "L45 1999", True),  # The book itself is taken off the shelf.
    ],
)
def test_a_trainers_own_book(book, answer, outcome):
    marked = mark(question_on_shelf("QA76", Book(*book), LEES), answer)
    assert (marked.correct, marked.mistakes) == ((True, ()) if outcome is True else (False, (outcome,)))


def test_any_free_work_letter_will_do_where_one_is_needed():
    question = next(put(case) for case in cases(CaseTopic.DATES) if case.lcs.endswith("b"))
    year = question.lcs[-5:-1]
    assert [mark(question, year + letter).correct for letter in "bcax"] == [True, True, False, False]


def test_an_authors_number_is_shared_and_a_life_goes_by_its_own_author():
    held = shelf("PS3563.O8749 B4 1987 | Morrison, Toni | Beloved")
    novel = question_on_shelf("PS3563", Book("Morrison, Toni", "Jazz", "1992"), held)
    assert mark(novel, ".O77 J39 1992").mistakes == (Slip.NEW_NUMBER_FOR_AUTHOR,)
    life = question_on_shelf("ML410", Book("Dunn, Al", "Quartets", "2019", about="Beethoven"), [])
    assert "The cutter for Beethoven, Ludwig van is B4." in life.lines[-1]
    assert mark(life, "B4 B44 2019").mistakes == (Slip.BY_THE_SUBJECT,)


@pytest.mark.parametrize(
    ("typed", "cause"), [("L45", "has a date too"), ("QA75 .L45 2005", "starts with QA76"), ("?", "as in")]
)
def test_an_answer_of_the_wrong_shape_is_not_marked(typed, cause):
    with pytest.raises(CutterError, match=cause):
        mark(question_on_shelf("QA76", Book("Lehman, Di", "Dogs", "2005"), LEES), typed)
