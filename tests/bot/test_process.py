"""The real process against a Discord on the loopback interface."""

import asyncio
import logging
import signal
import sqlite3
import sys
from contextlib import closing

import pytest

from bot.logs import start_logging
from tests.channel import text_of
from tests.loopback import TOKEN
from tests.process import cutterbot, ended
from tests.shared import slow


@pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
async def test_it_starts_answers_recovers_from_a_dropped_gateway_and_stops(loopback, tmp_path, stop):
    (tmp_path / "export.csv").write_text("call_number,author\nQA76 .S36,Schmidt")
    async with loopback.program(tmp_path, CUTTERBOT_LOG="DEBUG") as process:
        assert await asyncio.wait_for(loopback.greetings.get(), 60) == "identify"
        assert (await loopback.ask("cutter", entry="Schneider")).startswith("# `.S36`")
        assert "Imported 1 entry" in await loopback.ask("snapshot import", file=tmp_path / "export.csv")
        await loopback.socket.close(code=4000)
        assert await asyncio.wait_for(loopback.greetings.get(), 60) == "resume"
        assert "# `QA76 .S37`" in await loopback.ask("fit", **{"class": 'QA76 "Schneider"'})
        process.send_signal(stop)
        status, output, errors = await ended(process)
    assert status == 0
    assert "https://discord.com/oauth2/authorize?client_id=900&scope=bot+applications.commands" in output
    assert "client_id=900&scope=applications.commands&integration_type=1" in output
    assert "Traceback" not in errors
    assert TOKEN not in output + errors


@slow
async def test_a_look_up_that_must_wait_is_deferred_and_then_answered(loopback, tmp_path):
    async with loopback.program(tmp_path):
        await asyncio.wait_for(loopback.greetings.get(), 60)
        with closing(sqlite3.connect(tmp_path / "test.db", timeout=60)) as other:
            other.execute("BEGIN IMMEDIATE")  # The fit's buttons have to be stored.
            replies = await loopback.type("fit", **{"class": "QA76", "entry": "Lee, Al"})
            assert (await asyncio.wait_for(replies.get(), 30))[1]["type"] == 5
        assert "# `QA76 .L44`" in text_of(await loopback.answer_in(replies))


@slow
async def test_a_large_attachment_arrives_whole(loopback, tmp_path):
    rows = (f"QA{number} .A2,{'x' * 4000}\n" for number in range(1, 3001))
    (tmp_path / "large.csv").write_text("call_number,notes\n" + "".join(rows))
    async with loopback.program(tmp_path):
        await asyncio.wait_for(loopback.greetings.get(), 60)
        assert "Imported 3,000 entries" in await loopback.ask("snapshot import", file=tmp_path / "large.csv")


@slow
async def test_a_wrong_token_gets_one_plain_sentence(loopback, tmp_path):
    async with loopback.program(tmp_path, token="wrong.token.here") as process:
        status, output, errors = await ended(process)
    assert (status, output, errors.count("\n")) == (78, "", 1)
    assert errors.startswith("Discord did not accept DISCORD_TOKEN")


def test_a_missing_token_gets_one_plain_sentence(tmp_path):
    done = cutterbot(tmp_path, "discord")
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert done.stderr.startswith("DISCORD_TOKEN is not set")


@pytest.mark.parametrize(
    ("token", "finding"), [(TOKEN, "FAULT It is in no server yet"), ("a.b.c", "FAULT Discord did not accept")]
)
@slow
async def test_the_health_check_tries_the_token(loopback, tmp_path, token, finding):
    async with loopback.program(tmp_path, "doctor", token=token) as process:
        assert finding in (await ended(process))[1]


def test_no_log_line_holds_a_token(capsys, monkeypatch):
    monkeypatch.setattr(logging.root, "handlers", [])
    monkeypatch.setattr(logging.root, "level", logging.root.level)
    start_logging("DEBUG", TOKEN)
    logging.getLogger("discord.http").error("POST /webhooks/900/aW50ZXJhY3Rpb24", exc_info=ValueError(TOKEN))
    assert capsys.readouterr().err.count("[token]") == 2
