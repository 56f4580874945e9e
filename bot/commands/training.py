"""/practice, /answer, /hint and /progress."""

from bot.command import Call, Command, Option
from bot.commands import drills
from bot.commands.drills import reveal, start_drill
from bot.commands.options import CONFIRM, ENTRY, KIND, PRIVATE, SKIP
from bot.commands.questions import (
    ANSWER,
    NUMBER,
    QUESTION,
    SEED,
    TOPIC,
    TOPICS,
    asking,
    graded,
    new_question,
    solved,
    stored_question,
)
from bot.reply import Answer, Block, Button, RefusalError, Reply, columns
from cutter_engine.training import CaseQuestion, CaseTopic, Question
from cutter_engine.training.hints import hint_for
from cutter_engine.training.questions import HINTS, Turn
from storage import practice
from storage.database import Session
from storage.practice import Asked

__all__ = ["COMMANDS", "answer", "ask", "hint", "progress", "reveal", "start_drill"]

ERASE = Option("erase", bool, "Erase your results")


def _next(turn: Turn, *, private: bool | None = None) -> Button:
    number = None if turn.seed is None else turn.number + 1
    options = {TOPIC.name: turn.topic, SEED.name: turn.seed, NUMBER.name: number, PRIVATE.name: private}
    return Button("Next", "practice", options)


async def ask(call: Call) -> Reply:
    question = await new_question(call, personal=True)
    async with call.writing() as session:
        number = await practice.ask(session, call.caller.user_id, question.to_json(), drill=False)
    reply = asking(question, number, "Practice")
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


async def answer(call: Call) -> Reply:
    async with call.writing() as session:
        asked = await _asked(call, session)
        if not asked.open:
            raise RefusalError("That drill has been revealed, so it takes no more answers.")
        question = stored_question(asked.question)
        marked = graded(question, call[ANSWER])
        first = await practice.record(
            session, asked, call.caller.user_id, question.topic, marked.answer, correct=marked.correct
        )
    causes = [
        f"{opening} {mistake.value}"
        for opening, mistake in zip(("Likely cause:", "Or:"), marked.mistakes, strict=False)
    ]
    blocks: list[Block] = [
        Answer(marked.answer, "is right." if marked.correct else "is not right."),
        *marked.remarks,
        *causes,
    ]
    if asked.drill:
        blocks.append("The trainer will reveal the steps. Nobody sees who answered what.")
    elif not marked.correct:
        blocks += solved(question, "is my answer:")
    if not first:
        blocks.append("Only your first answer counts.")
    data: dict[str, object] = {
        "correct": marked.correct,
        "mistakes": [mistake.name.lower() for mistake in marked.mistakes],
    }
    # After a drill, Next is practice of one's own in the same topic.
    after_a_drill = Turn(str(question.topic) if question.topic in TOPICS else None)
    buttons = [_next(after_a_drill if asked.drill else question.turn)]
    if isinstance(question, Question) and not (asked.drill or marked.correct or question.items or question.shelf):
        heading = {ENTRY.name: question.entry, KIND.name: question.kind, SKIP.name: question.skip}
        buttons.append(Button("Show in the table", "table", heading))
    return Reply(blocks, data, buttons)


async def hint(call: Call) -> Reply:
    async with call.reading() as session:
        question = stored_question((await _asked(call, session)).question)
    if isinstance(question, CaseQuestion):
        advice, lines = hint_for(question)
        needs_the_table = question.topic not in (CaseTopic.DATES, CaseTopic.TRANSLATIONS)
        blocks: list[Block] = [advice, *([columns(lines)] if lines else [])]
        return Reply(blocks, buttons=[Button("Show the Cutter table", "table")] * needs_the_table)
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
    blocks: list[Block] = ["Right at the first try:", _by_topic(results)]
    shares = {topic: right / count for topic, (right, count) in results.items() if topic in TOPICS and right < count}
    buttons = [Button("Practise", "practice")]
    if shares:
        weakest = min(shares, key=shares.__getitem__)
        blocks.append(f"Your weakest topic is {weakest}.")
        buttons = [Button(f"Practise {weakest}", "practice", {TOPIC.name: weakest})]
    # A terminal has no channel.
    return Reply(blocks, data, buttons + [Button("Post to the channel", "results")] * (not call.caller.local))


async def post_results(call: Call) -> Reply:
    """Only ever the presser's own."""
    async with call.reading() as session:
        results = await practice.results(session, call.caller.user_id)
    if not results:
        raise RefusalError("You have no results to post.")
    return Reply([f"{call.caller.name}'s results, right at the first try:", _by_topic(results)])


def _by_topic(results: dict[str, tuple[int, int]]) -> Block:
    topics = dict.fromkeys((*TOPICS, *results))
    return columns((topic, "{} of {}".format(*results[topic]) if topic in results else "not tried") for topic in topics)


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
    Command("results", "Post your own results to the channel", post_results, internal=True, always_public=True),
    *drills.COMMANDS,
)
