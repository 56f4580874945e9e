"""No text crashes a command, overflows a message, or comes alive as markdown."""

import json
import re
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bot.commands import COMMANDS
from bot.discord_app.markdown import MESSAGE_LIMIT, escaped, length, rendered
from bot.reply import Answer, Headline, Listing, SmallPrint, columns, note
from tests.shared import rounds

PIECES = [
    "QA76", "PS3563", "PZ7", ".S36", " ", " ", "A5-Z", "Lee, Al", "The ", "XIV", "1984", "2001", "French", "Sweden",
    "&", "'", '"', "`", "```", "*_~|", "@everyone", "<@1>", "\n", "\x00", "\ud800", "😀", "ß", "İ", "½", "٣", "²",
    "Толстой", "\u0301", "%", ";--", "/", ":", "(", ".", ",", "9" * 400, "w" * 900, "sample", "true", "-1", "Qu", "A",
]  # fmt: skip
USUAL = {"class": "QA76", "entry": "Lee, Al", "cutter": ".L44", "call_number": "QA76 .L44"}


@pytest.mark.parametrize("name", [name for name in COMMANDS if name != "snapshot sample"])
async def test_no_text_crashes_a_command(sample_chat, name):
    random = Random(name)
    await sample_chat.ok("/practice topic:fitting seed:1")

    def text():
        return "".join(random.choices(PIECES, k=random.randint(1, 4)))

    for _ in range(rounds(12 if name == "table" else 150 if name in ("fit", "claim", "check", "cutter") else 30)):
        options = {}
        for option in COMMANDS[name].offered:
            if option.required or random.random() < 0.2:
                usual = USUAL.get(option.name) or random.choice(option.choices or [text()])
                options[option.name] = usual if random.random() < 0.5 else random.choice([text(), text(), 3, None, [1]])
        for line in (json.dumps({"command": name, "options": options}), f"/{name} {text()} {text()}"):
            assert (await sample_chat(line))["text"]


TEXT = st.lists(st.sampled_from([piece for piece in PIECES if piece != "\ud800"]), max_size=6).map("".join)


BLOCK = st.one_of(
    TEXT,
    *(TEXT.map(kind) for kind in (Headline, SmallPrint, note)),
    st.builds(Answer, TEXT, TEXT, st.booleans()),
    st.builds(Listing, st.lists(TEXT, max_size=30)),
    st.builds(columns, st.lists(st.tuples(TEXT, TEXT), max_size=10)),
)


@given(st.lists(BLOCK, max_size=8))
def test_no_reply_overflows_a_message_or_leaves_code_open(blocks):
    message, _ = rendered(blocks)
    assert length(message) <= MESSAGE_LIMIT
    assert re.sub(r"\\`", "", message).count("`") % 2 == 0


@pytest.mark.parametrize(
    ("text", "sent"),
    [
        ("1984. A year", "1984\\. A year"), ("[a](b) *x* [c](d)", "\\[a\\](b) \\*x\\* \\[c\\](d)"),
        ("<@1> <#2> <t:3> @everyone", "\\<\\@1> \\<#2> \\<t:3> \\@everyone"), ("https://a.example", "https\\://a.example"),
        ("# big", "\\# big"), ("> quote", "\\> quote"), ("n, in the row (m-o)", "n, in the row (m-o)"),
    ],
)  # fmt: skip
def test_text_stays_text(text, sent):
    assert escaped(text) == sent
