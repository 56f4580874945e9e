"""What practice and drills share: choosing a question, putting it, and showing its answer."""

import asyncio
import json
import secrets
from dataclasses import replace
from enum import StrEnum
from random import Random

from bot.command import Call, Option
from bot.commands.showing import described
from bot.reply import Answer, Block, Button, Listing, Reply, Row, columns, notes, step_blocks
from cutter_engine import ShelfEntry
from cutter_engine.shelves.works import UNKNOWN_ORIGINAL, without_language
from cutter_engine.training import (
    CaseQuestion,
    CaseTopic,
    Grade,
    Mark,
    Question,
    Topic,
    grade,
    make_case,
    make_question,
    mark,
    question_from_shelf,
)
from cutter_engine.training.grading import solution
from cutter_engine.training.questions import LABELS, Turn, is_time_for_a_digit
from storage import practice
from storage.database import Session
from storage.shelves import shelflist

AnyQuestion = Question | CaseQuestion
# Those of the table, and then those of the whole call number.
TOPICS = [topic.value for topic in (*Topic, *CaseTopic)]
TopicName = StrEnum("TopicName", {name: name for name in TOPICS})  # type: ignore[misc]

_ANY_NUMBER = (0, 2**31)
TOPIC = Option("topic", TopicName, "What to practise. Left out, it leans to your weak topics")
SEED = Option("seed", int, "Any number. The same seed gives the same set of questions", bounds=_ANY_NUMBER)
NUMBER = Option("number", int, "Which question of the seed's set", bounds=_ANY_NUMBER, internal=True)
ANSWER = Option("answer", str, "A cutter, a call number, or the letters in order", required=True, bounds=(0, 100))
QUESTION = Option("question", int, "Which question; left out, the latest", bounds=_ANY_NUMBER, internal=True)
_CLASSES_TRIED = 8


def stored_question(text: str) -> AnyQuestion:
    return CaseQuestion.from_json(text) if "parts" in json.loads(text) else Question.from_json(text)


def graded(question: AnyQuestion, typed: str) -> Grade | Mark:
    return mark(question, typed) if isinstance(question, CaseQuestion) else grade(question, typed)


def _weights(results: dict[str, tuple[int, int]]) -> list[float]:
    """Weak topics come up most. A topic that is new comes up once the one before it has been tried."""
    weights, previous_tried = [], True
    for topic in TOPICS:
        right, answered = results.get(topic, (0, 0))
        weights.append(0.1 + 2 * ((answered - right + 0.5) / (answered + 1)) ** 2 if answered else 0.5 * previous_tried)
        previous_tried = bool(answered)
    return weights


async def new_question(call: Call, *, personal: bool) -> AnyQuestion:
    seed, named = call.get(SEED), call.get(TOPIC)
    turn = Turn(named and named.value, seed, call.get(NUMBER) or 1)
    random = Random(f"{secrets.randbits(64) if seed is None else seed} {turn.number}")
    async with call.reading() as session:
        stored = await practice.recent(session, call.caller.user_id, drill=not personal)
        earlier = await asyncio.to_thread(_earlier, stored, turn)
        if turn.topic is None and personal and seed is None:
            topic = random.choices(TOPICS, _weights(await practice.results(session, call.caller.user_id)))[0]
        else:
            # A seeded set must be the same for everyone and in every release, so it keeps to the table's topics.
            topic = turn.topic or random.choices(list(Topic))[0]
        if topic in list(CaseTopic):
            asked = [question.lcs for question in earlier if isinstance(question, CaseQuestion)]
            return replace(await asyncio.to_thread(make_case, CaseTopic(topic), random, asked), turn=turn)
        of_the_table = [question for question in earlier if isinstance(question, Question)]
        question = await _from_shelflist(session, random, of_the_table) if topic == Topic.FITTING else None
    return replace(question or await asyncio.to_thread(make_question, Topic(topic), random, of_the_table), turn=turn)


def _earlier(stored: list[str], turn: Turn) -> list[AnyQuestion]:
    """The questions not to ask again. A seeded set looks only at itself, since it is the same for everyone."""
    questions = [stored_question(text) for text in stored]
    if turn.seed is None:
        return questions
    by_number = {question.turn.number: question for question in questions if turn.follows(question.turn)}
    return [by_number[number] for number in sorted(by_number)]


async def _from_shelflist(session: Session, random: Random, earlier: list[Question]) -> Question | None:
    shelves = await shelflist(session)
    crowded = await asyncio.to_thread(is_time_for_a_digit, earlier, random)
    for _ in range(_CLASSES_TRIED):
        if entry := await shelves.entry_at(random.randrange(2**31)):
            class_number = entry.number.with_parts()
            shelf = await shelves.in_class(class_number)
            question = await asyncio.to_thread(
                question_from_shelf, class_number, shelf, random, earlier, crowded=crowded
            )
            if question:
                return question
    return None


def asking(question: AnyQuestion, number: int, opening: str) -> Reply:
    heading = f"{opening} ({question.topic}):"
    blocks = _case_blocks(question, heading) if isinstance(question, CaseQuestion) else _table_blocks(question, heading)
    which = {QUESTION.name: number}
    reply = Reply(blocks, buttons=[Button("Answer", "answer", which, asks=ANSWER.name), Button("Hint", "hint", which)])
    reply.data = {"question": reply.text, "topic": str(question.topic), "entry": question.entry}
    return reply


def _table_blocks(question: Question, heading: str) -> list[Block]:
    blocks: list[Block] = [f"{heading} {question.prompt}"]
    if question.items:
        blocks.append(columns(zip(LABELS, question.items, strict=True)))
    if question.shelf:
        names = (entry._replace(title="" if entry.author else entry.title) for entry in question.shelf)
        blocks.append(columns((entry.call_number, described(entry)) for entry in names))
    return blocks


def _case_blocks(question: CaseQuestion, heading: str) -> list[Block]:
    blocks: list[Block] = [f"{heading} {question.lines[0]}", *question.lines[1:]]
    blocks += [columns((f".{cutter}", heading) for cutter, heading in question.listed)] if question.listed else []
    if question.shelf:
        rows = [(entry.call_number, _on_the_shelf(entry)) for entry in question.shelf]
        blocks += ["On the shelf:", Listing(columns(rows).lines, tuple(Row(*row) for row in rows))]
    else:
        blocks.append("Nothing on the shelf is near it.")
    return [*blocks, question.prompt]


def _on_the_shelf(entry: ShelfEntry) -> str:
    """A book files by its preferred title, so that is shown too."""
    original, language = without_language(entry.uniform_title)
    filed_as = f'"{original}"' + f" in {language}" * bool(language)
    about = f" (about {entry.subject.rstrip('.')})" if entry.subject else ""
    return described(entry, 90) + f" (files as {filed_as})" * (original not in ("", UNKNOWN_ORIGINAL)) + about


def solved(question: AnyQuestion, label: str) -> list[Block]:
    if isinstance(question, Question):
        ours, steps = solution(question)
        return [Answer(ours, label), *step_blocks(steps)]
    blocks: list[Block] = [Answer(question.number, label), *notes(question.doubts), *step_blocks(question.steps)]
    return blocks + [f"LC gave it {question.lcs}, which is as right."] * (question.lcs not in ("", question.number))
