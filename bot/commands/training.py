"""/practice, /answer, /progress and group drills."""

import asyncio
import secrets
from dataclasses import replace
from random import Random

from bot.command import Call, Command, Option
from bot.commands.options import CONFIRM, ENTRY, KIND, PRIVATE, SKIP
from bot.commands.showing import described
from bot.reply import Answer, Block, Button, Listing, RefusalError, Reply, columns, counted, step_blocks
from cutter_engine.training import Question, Topic, grade, make_question, question_from_shelf
from cutter_engine.training.grading import WHY_SPACED, solution
from cutter_engine.training.questions import HINTS, LABELS, Turn, is_time_for_a_digit
from storage import practice
from storage.database import Session
from storage.practice import Asked
from storage.shelves import shelflist

_ANY_NUMBER = (0, 2**31)
TOPIC = Option("topic", Topic, "What to practise. Left out, it leans to your weak topics")
SEED = Option("seed", int, "Any number. The same seed gives the same set of questions", bounds=_ANY_NUMBER)
NUMBER = Option("number", int, "Which question of the seed's set", bounds=_ANY_NUMBER, internal=True)
ANSWER = Option("answer", str, "A cutter, or the letters in order", required=True, bounds=(0, 100))
QUESTION = Option("question", int, "Which question; left out, the latest", bounds=_ANY_NUMBER, internal=True)
ERASE = Option("erase", bool, "Erase your results")


def _weights(results: dict[str, tuple[int, int]]) -> list[float]:
    """Weak topics come up most. A topic that is new comes up once the one before it has been tried."""
    weights, previous_tried = [], True
    for topic in Topic:
        right, answered = results.get(topic, (0, 0))
        weights.append(0.1 + 2 * ((answered - right + 0.5) / (answered + 1)) ** 2 if answered else 0.5 * previous_tried)
        previous_tried = bool(answered)
    return weights


async def _new_question(call: Call, *, personal: bool) -> Question:
    seed, topic = call.get(SEED), call.get(TOPIC)
    turn = Turn(topic, seed, call.get(NUMBER) or 1)
    random = Random(f"{secrets.randbits(64) if seed is None else seed} {turn.number}")
    async with call.reading() as session:
        stored = await practice.recent(session, call.caller.user_id, drill=not personal)
        earlier = await asyncio.to_thread(_earlier, stored, turn)
        if topic is None:
            # A seeded set must be the same for everyone, so it does not lean.
            leaning = (
                _weights(await practice.results(session, call.caller.user_id)) if personal and seed is None else None
            )
            topic = random.choices(list(Topic), leaning)[0]
        question = await _from_shelflist(session, random, earlier) if topic is Topic.FITTING else None
    return replace(question or await asyncio.to_thread(make_question, topic, random, earlier), turn=turn)


def _earlier(stored: list[str], turn: Turn) -> list[Question]:
    """The questions not to ask again. A seeded set looks only at itself, since it is the same for everyone."""
    questions = [Question.from_json(text) for text in stored]
    if turn.seed is None:
        return questions
    by_number = {question.turn.number: question for question in questions if turn.follows(question.turn)}
    return [by_number[number] for number in sorted(by_number)]


async def _from_shelflist(session: Session, random: Random, earlier: list[Question]) -> Question | None:
    shelves = await shelflist(session)
    crowded = await asyncio.to_thread(is_time_for_a_digit, earlier, random)
    for _ in range(8):
        if entry := await shelves.entry_at(random.randrange(2**31)):
            class_number = entry.number.with_parts()
            shelf = await shelves.in_class(class_number)
            question = await asyncio.to_thread(
                question_from_shelf, class_number, shelf, random, earlier, crowded=crowded
            )
            if question:
                return question
    return None


def _next(turn: Turn, *, private: bool | None = None) -> Button:
    number = None if turn.seed is None else turn.number + 1
    options = {TOPIC.name: turn.topic, SEED.name: turn.seed, NUMBER.name: number, PRIVATE.name: private}
    return Button("Next", "practice", options)


def _asking(question: Question, number: int, opening: str) -> Reply:
    blocks: list[Block] = [f"{opening} ({question.topic}): {question.prompt}"]
    if question.items:
        blocks.append(columns(zip(LABELS, question.items, strict=True)))
    if question.shelf:
        blocks.append(
            columns(
                (entry.call_number, described(entry._replace(title="" if entry.author else entry.title)))
                for entry in question.shelf
            )
        )
    which = {QUESTION.name: number}
    reply = Reply(blocks, buttons=[Button("Answer", "answer", which, asks=ANSWER.name), Button("Hint", "hint", which)])
    reply.data = {"question": reply.text, "topic": question.topic.value, "entry": question.entry}
    return reply


async def ask(call: Call) -> Reply:
    question = await _new_question(call, personal=True)
    async with call.writing() as session:
        number = await practice.ask(session, call.caller.user_id, question.to_json(), drill=False)
    reply = _asking(question, number, "Practice")
    reply.buttons.append(_next(question.turn, private=call.get(PRIVATE)))
    return reply


async def _asked(call: Call, session: Session) -> Asked:
    number = call.get(QUESTION)
    asked = await (practice.by_number(session, number) if number else practice.latest_for(session, call.caller.user_id))
    if asked is None:
        raise RefusalError("There is no question to answer. Get one with /practice.")
    if not asked.drill and asked.user_id != call.caller.user_id:
        raise RefusalError("That question is someone else's. Get your own with /practice.")
    return asked


def _solved(question: Question, label: str) -> list[Block]:
    ours, steps = solution(question)
    return [Answer(ours, label), *step_blocks(steps)]


async def answer(call: Call) -> Reply:
    async with call.writing() as session:
        asked = await _asked(call, session)
        if not asked.open:
            raise RefusalError("That drill has been revealed, so it takes no more answers.")
        question = Question.from_json(asked.question)
        graded = grade(question, call[ANSWER])
        first = await practice.record(
            session, asked, call.caller.user_id, question.topic, graded.answer, correct=graded.correct
        )
    causes = [
        f"{opening} {mistake.value}"
        for opening, mistake in zip(("Likely cause:", "Or:"), graded.mistakes, strict=False)
    ]
    blocks: list[Block] = [
        Answer(graded.answer, "is right." if graded.correct else "is not right."),
        *graded.remarks,
        *causes,
    ]
    if asked.drill:
        blocks.append("The trainer will reveal the steps. Nobody sees who answered what.")
    elif not graded.correct:
        blocks += _solved(question, "is my answer:")
    if not first:
        blocks.append("Only your first answer counts.")
    data: dict[str, object] = {
        "correct": graded.correct,
        "mistakes": [mistake.name.lower() for mistake in graded.mistakes],
    }
    # After a drill, Next is practice of one's own in the same topic.
    buttons = [_next(Turn(question.topic) if asked.drill else question.turn)]
    if not (asked.drill or graded.correct or question.items or question.shelf):
        heading = {ENTRY.name: question.entry, KIND.name: question.kind, SKIP.name: question.skip}
        buttons.append(Button("Show in the table", "table", heading))
    return Reply(blocks, data, buttons)


async def hint(call: Call) -> Reply:
    async with call.reading() as session:
        question = Question.from_json((await _asked(call, session)).question)
    return Reply([HINTS[question.topic]], buttons=[] if question.items else [Button("Show the table", "table")])


async def progress(call: Call) -> Reply:
    if call.get(ERASE) and not call.get(CONFIRM):
        button = Button(
            "Erase my results", "progress", {ERASE.name: True, CONFIRM.name: True}, replaces=True, confirms=True
        )
        return Reply(["Erase your practice results in this server? This cannot be undone."], buttons=[button])
    if call.get(ERASE):
        async with call.writing() as session:
            await practice.erase_results(session, call.caller.user_id)
        return Reply(["Erased your results."], {"results": {}})
    async with call.reading() as session:
        results = await practice.results(session, call.caller.user_id)
    data: dict[str, object] = {
        "results": {topic: {"right": right, "answered": count} for topic, (right, count) in results.items()}
    }
    if not results:
        return Reply(["You have no results yet. Start with /practice."], data)
    rows = ((topic.value, "{} of {}".format(*results[topic]) if topic in results else "not tried") for topic in Topic)
    weakest = min(results, key=lambda topic: results[topic][0] / results[topic][1])
    blocks: list[Block] = ["Right at the first try:", columns(rows)]
    if results[weakest][0] == results[weakest][1]:
        return Reply(blocks, data, [Button("Practise", "practice")])
    return Reply(
        [*blocks, f"Your weakest topic is {weakest}."],
        data,
        [Button(f"Practise {weakest}", "practice", {TOPIC.name: weakest})],
    )


async def start_drill(call: Call) -> Reply:
    question = await _new_question(call, personal=False)
    async with call.writing() as session:
        number = await practice.ask(session, call.caller.user_id, question.to_json(), drill=True)
    reply = _asking(question, number, "Drill")
    reply.blocks.append(f"Answers are private. {call.caller.name} will reveal the steps.")
    reply.buttons.append(Button("Reveal", "drill reveal", {QUESTION.name: number}, replaces=True))
    return replace(reply, shows=f"drill {number}")


async def reveal(call: Call) -> Reply:
    async with call.writing() as session:
        number = call.get(QUESTION)
        asked = await (practice.by_number(session, number) if number else practice.latest_drill(session))
        if asked is None or not asked.drill:
            raise RefusalError("There is no drill to reveal. Post one with /drill start.")
        if asked.user_id != call.caller.user_id and not call.may_manage:
            raise RefusalError("Only the trainer who posted the drill, or a manager, can reveal it.")
        await practice.close(session, asked)
        spread = await practice.spread(session, asked)
    question = Question.from_json(asked.question)
    total, right = sum(count for _, _, count in spread), sum(count for _, correct, count in spread if correct)
    as_asked = _asking(question, asked.id, "Drill").blocks
    blocks = [
        *([] if call.caller.local else as_asked),
        *_solved(question, question.entry),
        f"{counted(total, 'answer')}, {right:,} right.",
    ]
    if spread:
        blocks.append(
            Listing(
                [
                    f"{given:<9} {'right' if correct else 'wrong'}  {'#' * min(count, 20)} {count}"
                    for given, correct, count in spread[:12]
                ]
            )
        )
    if any(grade(question, given).spaced for given, correct, _ in spread[:12] if correct and not question.shelf):
        blocks.append(f"Spaced answers count as right. {WHY_SPACED}")
    data: dict[str, object] = {
        "answers": [{"answer": given, "correct": correct, "count": count} for given, correct, count in spread]
    }
    another = Button("Another drill", "drill start", {TOPIC.name: question.topic.value})
    closed = Reply([*as_asked, "This drill has been revealed."])
    return Reply(blocks, data, [another], amends={f"drill {asked.id}": closed})


COMMANDS = (
    Command(
        "practice",
        "A practice question",
        ask,
        (TOPIC, SEED, NUMBER, PRIVATE),
        example="/practice topic:s-and-sch",
        slow=True,
    ),
    Command(
        "answer",
        "Answer your question, or the drill",
        answer,
        (ANSWER, QUESTION),
        example="/answer .S36",
        slow=True,
        always_private=True,
    ),
    Command("hint", "A hint for your question", hint, (QUESTION,), always_private=True),
    Command("progress", "Your own results by topic", progress, (ERASE, CONFIRM), always_private=True),
    Command("drill start", "Post one question for the group", start_drill, (TOPIC, SEED), slow=True),
    Command("drill reveal", "Show the steps and how the answers were spread", reveal, (QUESTION,), slow=True),
)
