"""Practice and drills for the whole call number."""

import re

import pytest

from cutter_engine.training import CaseTopic, Topic
from tests.bot.colleagues import ANN, BO
from tests.channel import controls_of, text_of
from tests.shared import ROOT


def my_answer(reply):
    return re.search(r"^(.*)   is my answer", reply["text"], re.MULTILINE)[1]


@pytest.mark.parametrize("topic", CaseTopic)
async def test_each_topic_asks_hints_marks_and_goes_on(chat, topic):
    asked = await chat.ok("practice", topic=topic.value, seed=3)
    assert (await chat.press(asked, "Hint"))["ok"]
    wrong = await chat.ok("answer", answer="1888" if topic is CaseTopic.DATES else ".X9 1888")
    assert (wrong["correct"], (await chat.ok("answer", answer=my_answer(wrong)))["correct"]) == (False, True)
    assert (await chat.ok("/progress"))["results"] == {topic.value: {"right": 0, "answered": 1}}
    following = await chat.press(wrong, "Next")
    assert (following["topic"], following["question"] != asked["question"]) == (topic, True)
    assert (await chat.by(user_id=11).ok("drill start", topic=topic.value, seed=3))["entry"] == asked["entry"]


async def test_a_seed_gives_what_it_gave_in_release_64d6ccc(chat):
    replies = [await chat.ok("/practice seed:7")]
    for _ in range(2):
        replies.append(await chat.press(replies[-1], "Next"))
    assert [(reply["topic"], reply["entry"]) for reply in replies] == [
        ("fitting", "Die unheilige Trias"),
        ("fitting", "Hoffschildt, Rainer"),
        ("qu", "Quattlebaum, Mary"),
    ]


async def test_the_new_topics_open_after_the_tables(chat):
    async def offered():
        return {(await chat.ok("/practice"))["topic"] for _ in range(25)} & set(CaseTopic)

    for topic in Topic:
        if topic is Topic.FITTING:
            assert await offered() == set()
        await chat.ok("practice", topic=topic.value)
        wrong = await chat.ok("/answer " + ("D C B A" if topic in (Topic.FILING, Topic.SHELF_ORDER) else "X99"))
        if not wrong["correct"]:
            await chat.ok("answer", answer=my_answer(wrong))
    async with chat.database.writing(1) as session:
        await session.connection.exec_driver_sql("UPDATE answers SET correct = 1")
    assert await offered() == {CaseTopic.DATES}


async def test_a_drill_on_the_trainers_own_book_uses_the_shelf_and_claims_nothing(chat):
    await chat.ok("/snapshot sample")
    await chat.ok("/settings trailing_x:true")
    drill = await chat.ok('/drill start class:QA76 entry:"Lewis, Ann" title:"Small computers" year:2001')
    assert "Lauckner" in drill["question"] and "L49" not in drill["question"]
    await chat.ok('/claim QA76 "Levy, Al" cutter:.L48')
    marks = [await chat.by(user_id=user).ok(f"/answer {given}") for user, given in enumerate(("L48 2001", "L6 2001"))]
    assert [(each["correct"], each["mistakes"]) for each in marks] == [(True, []), (False, ["out_of_order"])]
    assert "L49" not in marks[1]["text"]
    revealed = (await chat.press(drill, "Reveal"))["text"]
    assert revealed.startswith("QA76 .L49 2001 ") and "in the row for other consonants" in revealed
    assert len((await chat.ok("/claims list"))["claims"]) == 1
    assert (await chat.by(user_id=1).press(await chat.by(user_id=1).ok("/progress"), "Practise"))["ok"]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("class:QA76", "needs class and entry"),
        ("class:QA76 entry:Lee topic:dates", "Leave out topic"),
        ('class:ML410 entry:"Lee, Al"', "Who is the book about"),
        ('class:QA76 entry:"Ann Lewis"', "type the surname"),
    ],
)
async def test_a_book_that_cannot_be_set_is_refused_with_the_cause(chat, options, cause):
    assert cause in await chat.refused(f"/drill start {options}")


async def test_progress_is_private_until_the_trainee_posts_it(team):
    await team.type(BO, "practice", topic="dates", private=True)
    await team.type(BO, "answer", answer="1888")
    progress = await team.type(BO, "progress")
    assert (team.public(), team.channel.seen_by(ANN)) == ([], [])
    await team.press(BO, progress, "Post to the channel")
    (posted,) = team.channel.seen_by(ANN)
    assert text_of(posted).startswith("member22's results") and "`dates` 0 of 1" in text_of(posted)
    assert controls_of(posted) == {}


async def test_the_second_lesson_runs_from_start_to_end(chat):
    lesson = (ROOT / "docs/training.md").read_text("utf-8").partition("## A second lesson")[2].partition("\n## ")[0]
    typed = re.findall(r"`(/[a-z].*?)`", lesson)
    replies = {line: await chat.ok(line) for line in typed}
    marks = [reply["correct"] for line, reply in replies.items() if line.startswith("/answer")]
    assert (len(typed) > 12, marks) == (True, [False, True, False, False, True, True])


@pytest.mark.parametrize(
    ("drill", "answer", "mistakes"),
    [
        ("topic:dates seed:1", ".C37 2001b", None),
        ('class:E185.97.K5 entry:"Smith, Al" title:Life year:2005', ".K5 S65 2005", None),
        ('class:PZ7 entry:"Ryan, Pam Muñoz" title:Escape year:2004', ".R9553 Er 2004", None),
        ('class:PZ7 entry:"Ryan, Pam Muñoz" title:Escape year:2004', ".R9553 Ex 2004", ["out_of_order"]),
        ('class:QA76 entry:"1001 computer tips" year:2003', ".A5 2003", ["outside_span"]),
        ('class:PS3563 entry:"Monk, Al" title:Apples year:1992', ".O52 A55 1992", ["outside_span"]),
        ('class:HD9996 entry:"Abbott, Jo" title:Trade year:2005', ".A23 2005", []),
    ],
)
async def test_a_mark_and_its_cause_are_true(sample_chat, drill, answer, mistakes):
    await sample_chat.ok("/class HD9996 scheme:title")
    assert 'files as "…' not in (await sample_chat.ok(f"/drill start {drill}"))["question"]
    marked = await sample_chat.ok("answer", answer=answer)
    assert (marked["correct"], marked["mistakes"]) == (mistakes is None, mistakes or [])


@pytest.mark.parametrize(("topic", "answer", "cause"), [("dates", "c2001", "no c"), ("copy", ".L37", "a date too")])
async def test_a_date_left_off_or_copied_with_its_c_does_not_count(chat, topic, answer, cause):
    await chat.ok("drill start", topic=topic, seed=1)
    assert cause in await chat.refused("answer", answer=answer)


@pytest.mark.parametrize(
    ("note", "book", "told"),
    [
        ("span:A5-Z", 'class:HD9997 entry:"Abbott, Jo"', "within A5-Z"),
        ("scheme:date", 'class:HD9997 entry:"Abbott, Jo"', "no further cutter"),
        ("span:A5-Z", 'class:E185.97.K5 entry:"King, Martin Luther, Jr."', "Take the book as autobiography"),
    ],
)
async def test_the_question_tells_what_it_will_be_marked_by(chat, note, book, told):
    await chat.ok(f"/class HD9997 {note}")
    drill = await chat.ok(f"/drill start {book} title:Trade year:2005")
    assert told in drill["question"]
    assert "form:" not in (await chat.press(drill, "Reveal"))["text"]


async def test_a_new_author_is_not_revealed_to_have_a_number_already(chat):
    drill = await chat.ok("/drill start topic:literary-authors seed:2")
    assert "already" not in (await chat.press(drill, "Reveal"))["text"]


async def test_a_bodys_name_that_looks_like_a_persons_can_be_set(chat):
    asked = await chat('/drill start class:QA76 entry:"Rand McNally" title:Roads year:1992')
    assert (await chat.press(asked, "A body"))["ok"]
    assert (await chat.ok("/answer R36 1992"))["correct"]
