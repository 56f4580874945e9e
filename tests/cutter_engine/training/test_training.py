"""Each mistake is made here as a trainee would make it, apart from the code that diagnoses it."""

from itertools import count, islice
from random import Random

import pytest

from cutter_engine import CallNumber, CutterError, Habits, ShelfEntry, check, fit, table_cutter
from cutter_engine.headings.filing import Kind, first_word
from cutter_engine.training import Mistake, Question, Topic, grade, make_question
from cutter_engine.training.questions import Turn, headings, question_from_shelf
from tests.shared import rounds, some

VOWEL = dict(zip("bdlnprsu", "23456789", strict=True))
S = dict(zip("acehmtuw", "23456789", strict=True))
QU = dict(zip("aeiorty", "3456789", strict=True))
CONSONANT = dict(zip("aeioruy", "3456789", strict=True))
EXPANSION = dict(zip("aeimptw", "3456789", strict=True))


def read(row, letter):
    return row[max((start for start in row if start <= letter), default=min(row))]


def row_of(word):
    return VOWEL if word[0] in "aeiou" else S if word[0] == "s" else CONSONANT


def whole_numbers(question, _word, _random):
    return " ".join(sorted("ABCD", key=lambda label: int(question.items["ABCD".index(label)].rpartition(".")[2][1:])))


def next_letter(_question, word, _random):
    later = [start for start in row_of(word) if start > word[1]]
    return word[0] + row_of(word)[later[0]] + read(EXPANSION, word[2]) if later and word[0] != "q" else None


def forename(question, _word, _random):
    name = question.entry.partition(",")[2]
    if question.kind != "person" or not name:
        return None
    cutter = table_cutter(name, skip=0, numeral=False).cutter
    return cutter if cutter[1] != right_one(question)[1] else None


def right_one(question):
    return table_cutter(question.entry, kind=question.kind, skip=question.skip).cutter


MISTAKES = {
    Mistake.WRONG_ROW: (
        (Topic.VOWELS, Topic.CONSONANTS, Topic.S),
        lambda _, word, random: (
            word[0]
            + read(random.choice([row for row in (VOWEL, S, CONSONANT) if row is not row_of(word)]), word[1])
            + read(EXPANSION, word[3:4] if word.startswith("sch") else word[2])
        ),
    ),
    Mistake.CH_APART: (
        (Topic.S,),
        lambda _, word, random: f"S{random.choice('23')}4" if word.startswith("sch") else None,
    ),
    Mistake.U_COUNTED: ((Topic.QU,), lambda _, word, __: "Q8" + read(EXPANSION, word[2])),
    Mistake.NEXT_LETTER: ((Topic.MISSING,), next_letter),
    Mistake.ROW_FOR_EXPANSION: (
        (Topic.VOWELS, Topic.CONSONANTS),
        lambda question, word, _: right_one(question)[:3] + read(row_of(word), word[2]),
    ),
    Mistake.ARTICLE: ((Topic.ARTICLES,), lambda question, *_: table_cutter(question.entry, skip=0).cutter),
    Mistake.FORENAME: ((Topic.VOWELS, Topic.CONSONANTS, Topic.SHORT), forename),
    Mistake.WHOLE_NUMBER: ((Topic.SHELF_ORDER,), whole_numbers),
    Mistake.ENDING: (
        (Topic.CONSONANTS, Topic.SHORT, Topic.NUMERALS),
        lambda question, _, random: right_one(question) + random.choice("01"),
    ),
}


def mistaken_answers(mistake):
    topics, make = MISTAKES[mistake]
    for seed in count():
        random = Random(seed)
        question = make_question(random.choice(topics), random)
        answer = make(question, first_word(question.key) if question.entry else "", random)
        if question.items:
            right = [" ".join(question.order)]
        else:
            table = table_cutter(question.entry, kind=question.kind, skip=question.skip)
            answer, right = answer and "." + answer.lstrip(".").upper(), [table.cutter, table.spaced]
        if answer and answer not in right:
            yield question, answer


@pytest.mark.parametrize("mistake", Mistake)
def test_the_diagnosis_names_each_mistake(mistake):
    grades = [grade(question, answer) for question, answer in islice(mistaken_answers(mistake), 200)]
    assert sum(mistake in graded.mistakes for graded in grades) >= 190


def test_a_wrong_answer_gets_its_first_wrong_step():
    graded = grade(Question(Topic.S, "Schneider, Ray"), "S34")
    assert "you have 4 where 6 belongs" in graded.remarks[0]
    assert graded.mistakes[0] is Mistake.CH_APART


@pytest.mark.parametrize(
    ("entry", "right", "wrong"),
    [
        ("Chertok", ["C44", ".c48", "C47", "C447", " . C 44", "C4"], ["C54", "C43", "K44", "C5"]),
        ("Qing", ["Q22", "Q25", "Q275", "Q29"], ["Q56", "Q3"]),
        ("10 days", ["A12", "A15", "A187"], ["A2", "T46", "A11"]),
        ("H is for horse", ["H2", "H25"], ["H57", "H3"]),
        ("Li, Wei", ["L5", "L52"], ["L59", "L6"]),
    ],
)
def test_every_defensible_answer_is_accepted(entry, right, wrong):
    question = Question(Topic.CONSONANTS, entry)
    assert [answer for answer in right + wrong if grade(question, answer).correct] == right


def test_no_answer_of_fits_is_marked_wrong():
    assert len(headings()) >= 1000
    for _, question in some(headings()):
        table = table_cutter(question.entry, kind=question.kind, skip=question.skip)
        for cutter in (table.spaced, *(fit("QA76", question.book, (), Habits(digits)).cutter for digits in (1, 2, 4))):
            assert grade(question, cutter).correct, (question.entry, cutter)


@pytest.mark.parametrize("seed", range(rounds(40)))
def test_in_fitting_practice_and_check_accept_exactly_what_files_rightly(seed):
    question = make_question(Topic.FITTING, Random(seed))
    ours = fit(question.class_number, question.book, question.shelf)
    assert grade(question, ours.cutter).correct
    low, high = (entry.number.cutters[0] if entry else end for entry, end in ((ours.before, "A"), (ours.after, "~")))
    for digits in range(22, 1000, 23):
        cutter = f"{ours.cutter[1]}{digits}"
        verdict = check(question.class_number, question.book, cutter, question.shelf).verdict
        assert grade(question, cutter).correct == (verdict == "fits")
        if cutter[-1] > "1" and cutter[1] > "2" and ours.cutter[1:3] not in ("A1", "Q2"):
            assert (verdict == "fits") == (low < cutter < high)


@pytest.mark.parametrize("topic", Topic)
def test_a_seed_repeats_a_question_which_survives_storage(topic):
    question = make_question(topic, Random(7))
    assert question == make_question(topic, Random(7))
    assert Question.from_json(question.to_json()).prompt == question.prompt
    assert question.topic is topic


@pytest.mark.parametrize(
    ("entry", "skip", "answer", "mistakes"),
    [
        ("The bear", 4, "T44", [Mistake.ARTICLE]),
        ("The bear", 4, "T99", []),
        ("Holm, Ida", 0, "I33", [Mistake.FORENAME]),
        ("Holm, Ida", 0, "I77", []),
        ("Holm, Ida", 0, "H651", [Mistake.ENDING]),
        ("Holm, Ida", 0, "X91", []),
        ("Li, Wei", 0, "L37", []),
        ("Aaron, Bo", 0, "A37", [Mistake.WRONG_ROW]),
        ("Thompson, Al", 0, "T566", [Mistake.NEXT_LETTER, Mistake.WRONG_ROW]),
        ("Thompson, Al", 0, "T569", []),
    ],
)
def test_a_cause_is_given_only_if_it_leads_to_the_answer(entry, skip, answer, mistakes):
    graded = grade(Question(Topic.CONSONANTS, entry, Kind.TITLE if skip else Kind.PERSON, skip), answer)
    assert (graded.correct, list(graded.mistakes)) == (False, mistakes)


NARROW = (ShelfEntry("QA76 .H66", author="Hobb, Al"), ShelfEntry("QA76 .H665", author="Hoyt, Bo"))


@pytest.mark.parametrize(
    ("answer", "mistakes"),
    [("H68", [Mistake.WHOLE_NUMBER]), ("H999", []), ("H65", []), ("I33", [Mistake.FORENAME]), ("H66", [])],
)
def test_causes_in_fitting(answer, mistakes):
    graded = grade(Question(Topic.FITTING, "Holm, Ida", class_number="QA76", shelf=NARROW), answer)
    assert (graded.correct, list(graded.mistakes)) == (False, mistakes)
    assert ("outranks the table" in graded.remarks[-1]) == (answer == "H65")


@pytest.mark.parametrize(("answer", "spaced"), [("C48", True), ("C47", True), ("C485", True), ("C44", False)])
def test_a_spaced_answer_is_told_what_it_is_for(answer, spaced):
    graded = grade(Question(Topic.MISSING, "Chertok"), answer)
    assert (graded.correct, graded.spaced) == (True, spaced)
    assert ("keeps words in alphabetical order" in " ".join(graded.remarks)) == spaced


def a_set(topic, length):
    questions = []
    for number in range(length):
        questions.append(make_question(topic, Random(number), questions))
    return questions


def test_a_topic_is_used_up_before_a_question_comes_again():
    size = sum(question.topic is Topic.QA_QT for _, question in headings())
    entries = [question.entry for question in a_set(Topic.QA_QT, size + 2)]
    assert len(set(entries[:size])) == size
    assert entries[size:] == entries[:2]


@pytest.mark.parametrize("topic", [Topic.FILING, Topic.SHELF_ORDER, Topic.FITTING])
def test_the_same_draw_gives_another_question_once_it_was_asked(topic):
    first = make_question(topic, Random(1))
    second = make_question(topic, Random(1), [first])
    assert (second.entry, sorted(second.items)) != (first.entry, sorted(first.items))


def takes_three_digits(question):
    letter = right_one(question)[1]
    return not any(grade(question, f"{letter}{digits}").correct for digits in range(22, 100))


def test_at_least_half_of_the_fitting_questions_need_an_added_digit_wherever_a_set_stops():
    needs = [takes_three_digits(question) for question in a_set(Topic.FITTING, 12)]
    assert all(2 * sum(needs[:length]) >= length for length in range(1, 13))
    assert not all(needs)


def test_a_crowded_class_gives_one_of_its_own_books_to_fit():
    names = {"H65": "Hobb, Al", "H655": "Holm, Ida", "H66": "Hoyt, Bo", "K56": "King, Jo"}
    shelf = [ShelfEntry(f"QA76 .{cutter}", author=name) for cutter, name in names.items()]
    question = question_from_shelf(CallNumber.parse("QA76"), shelf, Random(1), crowded=True)
    assert (question.entry, takes_three_digits(question)) == ("Holm, Ida", True)
    assert question_from_shelf(CallNumber.parse("QA76"), shelf, Random(1), [question], crowded=True) is None


def test_a_question_that_was_stored_with_no_turn_is_still_read():
    stored = '{"topic": "qu", "entry": "Queen", "kind": "person", "skip": 0, "shelf": [], "items": []}'
    assert Question.from_json(stored) == Question(Topic.QU, "Queen", turn=Turn())


def test_an_answer_of_the_wrong_shape_is_not_graded():
    with pytest.raises(CutterError, match="each of the letters"):
        grade(make_question(Topic.FILING, Random(1)), "A A B C")
