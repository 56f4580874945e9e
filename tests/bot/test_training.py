import re
from collections import Counter

import pytest
from PIL import Image

from bot import picture
from cutter_engine import table_cutter
from cutter_engine.training import Topic


async def test_a_seed_repeats_a_set(chat):
    async def three(person):
        replies = [await person.ok("/practice seed:7")]
        for _ in range(2):
            replies.append(await person.press(replies[-1], "Next"))
        return [reply["question"] for reply in replies]

    first = await three(chat)
    assert first == await three(chat.by(user_id=11))
    assert len(set(first)) == 3


@pytest.mark.parametrize("line", ["/practice topic:qa-qt", "/practice topic:qa-qt seed:7"])
async def test_next_on_a_graded_answer_goes_on_with_no_repeats(chat, line):
    replies = [await chat.ok(line)]
    for _ in range(24):
        replies.append(await chat.press(await chat.ok("/answer Q25"), "Next"))
    assert {reply["topic"] for reply in replies} == {"qa-qt"}
    assert len({reply["entry"] for reply in replies}) == 25


async def test_both_next_buttons_lead_to_one_question_whatever_was_practised_before(chat):
    for _ in range(20):
        await chat.ok("/practice topic:qa-qt")
    asked = await chat.ok("/practice topic:qa-qt seed:2")
    after_answering = await chat.press(await chat.ok("/answer Q25"), "Next")
    assert (await chat.press(asked, "Next"))["question"] == after_answering["question"]
    assert (await chat.by(user_id=11).ok("/practice topic:qa-qt seed:2"))["question"] == asked["question"]


async def test_drills_do_not_repeat_and_their_answers_lead_to_practice(chat):
    entries = {(await chat.ok("/drill start topic:qa-qt"))["entry"] for _ in range(25)}
    assert len(entries) == 25
    trainee = chat.by(user_id=11)
    practice = await trainee.press(await trainee.ok("/answer Q25"), "Next")
    assert practice["question"].startswith("Practice (qa-qt)")


async def test_a_reveal_says_why_a_spaced_answer_counted(chat):
    for seed in range(20):
        drill = await chat.ok("drill start", topic="missing-letters", seed=seed)
        table = table_cutter(drill["entry"], skip=0)
        if table.spaced != table.cutter:
            break
    assert "alphabetical order" in (await chat.ok("answer", answer=table.spaced))["text"]
    assert "alphabetical order" in (await chat.press(drill, "Reveal"))["text"]


async def test_a_wrong_answer_offers_its_entry_in_the_table(chat):
    asked = await chat.ok("/practice topic:articles seed:2")
    graded = await chat.ok("/answer X99")
    shown = await chat.press(graded, "Show")
    assert f"{shown['cutter']}   is my answer" in graded["text"]
    assert asked["entry"] in shown["text"]


@pytest.mark.parametrize("topic", Topic)
async def test_each_topic_has_a_hint_and_accepts_its_own_solution(chat, topic):
    asked = await chat.ok("practice", topic=topic.value, seed=3)
    assert (await chat.press(asked, "Hint"))["ok"]
    wrong = await chat.ok("/answer " + ("D C B A" if topic in (Topic.FILING, Topic.SHELF_ORDER) else "X99"))
    assert not wrong["correct"]
    again = await chat.ok("answer", answer=re.search(r"^(.*)   is my answer", wrong["text"], re.MULTILINE)[1])
    assert again["correct"]
    assert (await chat.ok("/progress"))["results"] == {topic.value: {"right": 0, "answered": 1}}


async def test_fitting_uses_the_servers_shelflist_and_agrees_with_fit(chat):
    await chat.ok("/snapshot sample")
    from_shelflist = 0
    for number in range(1, 13):
        asked = await chat.ok("practice", topic="fitting", seed=1, number=number)
        class_number = re.search(r"into (\S+)\. What", asked["question"])[1]
        if re.search(r"\.[A-Z]\d+ \d{4}", asked["question"]):
            from_shelflist += 1
            kind = "title" if "the title" in asked["question"] else "person"
            ours = await chat.ok("fit", entry=asked["entry"], kind=kind, **{"class": class_number})
            assert (await chat.ok("answer", answer=ours["cutter"]))["correct"]
    # The sample's gaps are wide, so the questions that need an added digit are made up.
    assert 3 <= from_shelflist <= 6


async def test_practice_leans_to_weak_topics_and_results_can_be_erased(chat):
    for seed in range(4):
        asked = await chat.ok("practice", topic="vowels", seed=seed)
        await chat.ok("answer", answer=table_cutter(asked["entry"], skip=0).cutter)
        await chat.ok("practice", topic="qu", seed=seed)
        await chat.ok("/answer X99")
    topics = Counter([(await chat.ok("/practice"))["topic"] for _ in range(80)])
    assert topics["qu"] > topics["vowels"] + 10
    assert (await chat.by(user_id=11).ok("/progress"))["results"] == {}
    await chat.press(await chat.ok("/progress erase:true"), "Erase")
    assert (await chat.ok("/progress"))["results"] == {}


async def test_a_question_is_its_owners(chat):
    asked = await chat.ok("/practice")
    assert "someone else's" in (await chat.by(user_id=11).press(asked, "Hint"))["text"]
    assert "no question" in (await chat.by(server_id=2).press(asked, "Hint"))["text"]


async def test_a_drill_in_the_terminal(chat):
    drill = await chat.ok("/drill start topic:numerals")
    for user, given in ((11, "A15"), (12, "a15"), (13, "T46")):
        await chat.by(user_id=user).ok(f"/answer {given}")
    assert [answer["count"] for answer in (await chat.press(drill, "Reveal"))["answers"]] == [2, 1]


async def test_the_picture_marks_the_cells_in_order(chat):
    plain, marked = [
        Image.open((await chat.ok(line))["files"][0]).convert("L") for line in ("/table", "/table Schneider")
    ]
    dark = [sum(image.histogram()[:80]) for image in (plain, marked)]
    assert dark[1] > dark[0] + 10_000  # Two dark cells, which show without colour.
    steps = table_cutter("Schneider").steps
    assert [(row.name, digit, turns) for (row, digit), turns in picture.used_cells(steps).items()] == [
        ("the row for initial S", "3", [1]),
        ("the expansion row", "6", [2]),
    ]
    assert picture.alt_text("Schneider", steps).endswith("Marked: 3 for ch; 6 for n.")


@pytest.mark.parametrize(
    "entry", ["Schneider", "The bear", "The 7 habits", "XIV sites", "A1 Steak House", "H is for horse", "Qijun"]
)
async def test_the_button_on_cutter_shows_the_same_cutter(chat, entry):
    reply = await chat.ok("cutter", entry=entry)
    shown = await chat.press(reply, "Show")
    assert shown["text"].startswith(f"{reply['cutter']}   {entry}\n")


async def test_other_look_ups(chat):
    sanborn = await chat.ok("/sanborn Müller, Hans")
    assert (sanborn["cutter"], "Dewey" in sanborn["text"]) == ("M958", True)
    assert "see Sri Lanka" in (await chat.ok("/place ceylon"))["text"]
    assert (await chat.ok("/check QA76 Schneider .S37"))["verdict"] == "fits"
    assert (await chat.ok("/explain QA76 .S36"))["parts"][0]["meaning"].startswith("Q is Science: Instruments")
    pasted = await chat.ok("/sort QA76 .B5 2001 QA76.73.J38 B3 QA76 .B47")
    assert pasted["sorted"] == ["QA76 .B47", "QA76 .B5 2001", "QA76.73.J38 B3"]
    assert (await chat.ok("/sort QA76 .B47; 823.9"))["rejected"] == ["823.9"]
