"""/drill start and /drill reveal: one question for a whole group."""

from dataclasses import replace

from bot.command import Call, Command
from bot.commands.asking import call_number_typed, classed
from bot.commands.options import ABOUT, CLASS, ENTRY, KIND, TITLE, YEAR, book_of, shelved_names
from bot.commands.questions import QUESTION, SEED, TOPIC, asking, new_question, solved, stored_question
from bot.commands.showing import off_the_loop
from bot.reply import Block, Button, Listing, RefusalError, Reply, counted
from cutter_engine.errors import NeedsError
from cutter_engine.training import CaseQuestion, Question, grade, question_on_shelf
from cutter_engine.training.cases import OWN_BOOK
from cutter_engine.training.grading import WHY_SPACED
from storage import practice

OWN_CLASS = replace(CLASS, help="For a book of your own: its class, as in QA76")
OWN_BOOKS_OPTIONS = (OWN_CLASS, replace(ENTRY, suggest=shelved_names), TITLE, YEAR, ABOUT, replace(KIND, internal=True))
_MOST_ANSWERS, _LONGEST_BAR = 12, 20


async def _own_book(call: Call) -> CaseQuestion:
    if call.get(TOPIC) or call.get(SEED) is not None:
        raise RefusalError("A drill is on a topic or on a book of your own. Leave out topic and seed, or the book.")
    if not (call.get(OWN_CLASS) and call.get(ENTRY)):
        raise RefusalError(
            'A book of your own needs class and entry: /drill start class:QA76 entry:"Lee, Al" year:2001'
        )
    number, book = call_number_typed(call[OWN_CLASS]), book_of(call)
    async with call.reading() as session:
        shelf = await classed(session, number)
    habits = call.settings.habits
    try:
        return await off_the_loop(
            shelf.entries, lambda: question_on_shelf(number, book, shelf.entries, habits, shelf.notes)
        )
    except NeedsError as error:
        if error.needs != KIND.name:
            raise
        ways = (Button(f"A {kind}", "drill start", {**call.values, KIND.name: kind}) for kind in error.choices)
        raise RefusalError(str(error), *ways) from error


async def start_drill(call: Call) -> Reply:
    is_own = any(option.name in call.values for option in OWN_BOOKS_OPTIONS)
    question = await (_own_book(call) if is_own else new_question(call, personal=False))
    async with call.writing() as session:
        number = await practice.ask(session, call.caller.user_id, question.to_json(), drill=True)
    reply = asking(question, number, "Drill")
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
    question = stored_question(asked.question)
    # In Discord the answer takes the place of the question, so it repeats that.
    as_asked = asking(question, asked.id, "Drill").blocks
    blocks = [*([] if call.caller.local else as_asked), *solved(question, question.entry), *_how_spread(spread)]
    if isinstance(question, Question) and not question.shelf:
        right = (given for given, correct, _ in spread[:_MOST_ANSWERS] if correct)
        blocks += [f"Spaced answers count as right. {WHY_SPACED}"] * any(grade(question, each).spaced for each in right)
    answers = [{"answer": given, "correct": correct, "count": count} for given, correct, count in spread]
    another = Button("Another drill", "drill start", {TOPIC.name: str(question.topic)})
    closed = Reply([*as_asked, "This drill has been revealed."])
    return Reply(
        blocks, {"answers": answers}, [another] * (question.topic != OWN_BOOK), amends={f"drill {asked.id}": closed}
    )


def _how_spread(spread: list[tuple[str, bool, int]]) -> list[Block]:
    total, right = sum(count for _, _, count in spread), sum(count for _, correct, count in spread if correct)
    shown = spread[:_MOST_ANSWERS]
    width = max([9, *(len(given) for given, _, _ in shown)])
    lines = [
        f"{given:<{width}} {'right' if correct else 'wrong'}  {'#' * min(count, _LONGEST_BAR)} {count}"
        for given, correct, count in shown
    ]
    return [f"{counted(total, 'answer')}, {right:,} right.", *([Listing(lines)] if lines else [])]


COMMANDS = (
    Command(
        "drill start",
        "Post one question for the group, on a topic or on a book of your own",
        start_drill,
        (TOPIC, SEED, *OWN_BOOKS_OPTIONS),
        slow=True,
    ),
    Command("drill reveal", "Show the steps and how the answers were spread", reveal, (QUESTION,), slow=True),
)
