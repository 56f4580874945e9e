"""The real process when the network, Discord or the set-up lets it down."""

import asyncio
import signal
import sqlite3
import sys
from contextlib import asynccontextmanager, closing

import pytest

from tests.channel import CHANNEL, DIRECT, text_of
from tests.process import ended
from tests.shared import slow

pytestmark = slow

EVERY_PROGRESS = "import bot.dispatch; bot.dispatch.PROGRESS_EVERY = 0"
# A token, and a download that is left to aiohttp's own five minutes, both end in an instant.
SHORT_OF_TIME = """
import aiohttp, bot.discord_app.answering as answering
answering.TOKEN_LASTS, get = 0.05, aiohttp.ClientSession.get
def hurried(session, url, **options):
    timeout = aiohttp.ClientTimeout(total=0.1) if session.timeout.total else session.timeout
    return get(session, url, **options, timeout=timeout)
aiohttp.ClientSession.get = hurried
"""
# Housekeeping starts at once, and comes round often.
TIDY = """
import bot.discord_app.client as client
start = client.Cutterbot.__init__
client.BETWEEN_FILE_CHECKS = client.BETWEEN_BACKUP_CHECKS = client.BETWEEN_HOUSEKEEPING = client.timedelta(seconds=0.05)
def without_waiting_for_servers(self, *given):
    start(self, *given)
    self._connection.guild_ready_timeout = 0.01
client.Cutterbot.__init__ = without_waiting_for_servers
"""


@asynccontextmanager
async def running(loopback, folder, **options):
    async with loopback.program(folder, **options) as process:
        await asyncio.wait_for(loopback.greetings.get(), 60)
        yield process


def written(folder, name, text):
    (folder / name).write_text(text)
    return folder / name


async def test_a_dropped_connection_loses_neither_an_import_nor_a_claims_reply(loopback, tmp_path):
    dropped = []

    def drops(payload):
        """Hang up on all progress, and on the first try at anything else."""
        kind = text_of(payload.get("data") or payload)[:9]
        if kind == "Importing" or kind not in dropped:
            dropped.append(kind)
            return True
        return False

    loopback.drops = drops
    export = written(tmp_path, "export.csv", "call_number,author\nQA76 .S36,Schmidt")
    prelude = f"{EVERY_PROGRESS}; import bot.discord_app.answering as answering; answering.PATIENCE = 0"
    async with running(loopback, tmp_path, prelude=prelude):
        assert "Imported 1 entry" in await loopback.ask("snapshot import", file=export)
        assert "Claimed by member20" in await loopback.ask("claim", **{"class": "QA76 Schneider"})
        assert (await loopback.ask("claims list")).startswith("1 open claim")
    assert {"", "Importing", "Imported ", "**Claimed"} <= set(dropped)


async def test_a_server_with_no_bot_member_has_roles_and_a_public_bot_erases_it_after_a_long_silence(
    loopback, tmp_path
):
    def servers_with_claims(days_later):
        with closing(sqlite3.connect(tmp_path / "test.db", timeout=60)) as connection, connection:
            connection.execute("UPDATE servers SET removed_at = removed_at - ?", (days_later * 86400,))
            return [server for (server,) in connection.execute("SELECT server_id FROM claims ORDER BY id")]

    loopback.is_public = True
    async with running(loopback, tmp_path, prelude=TIDY):
        claim = {"class": "QA76 Lee"}
        for server in (1, 2, 3):
            assert "Claimed" in await loopback.ask("claim", server=server, **claim)
        with closing(sqlite3.connect(tmp_path / "test.db", timeout=60)) as connection, connection:
            connection.execute("UPDATE servers SET claim_role = 77")
        assert "needs the role" in await loopback.ask("claim", server=2, user=21, roles=[78], **claim)
        assert "Claimed" in await loopback.ask("claim", server=2, user=21, roles=[77], **{"class": "QA76 Wu"})
        await loopback.ask("claim", **claim)  # Writers take turns, so the uses above have now been recorded.
        assert servers_with_claims(179) == [1, 2, 3, 2]
        await loopback.ask("shelf status", server=3)
        await loopback.ask("claim", **claim)
        servers_with_claims(2)
        async with asyncio.timeout(30):
            while servers_with_claims(0) != [1, 3]:
                await asyncio.sleep(0.05)


async def test_an_app_that_a_member_brought_along_keeps_nothing_for_that_server(loopback, tmp_path):
    async with running(loopback, tmp_path):
        data = {"id": "1", "type": 1, "name": "cutter", "options": [{"name": "entry", "type": 3, "value": "Lee"}]}
        replies = await loopback.interact(2, data, server=2, authorizing_integration_owners={"1": "20"})
        (row,) = (await loopback.answer_in(replies))["components"]
        assert [button["label"] for button in row["components"]] == ["Show in the table"]


async def test_two_colleagues_run_carts_at_once(loopback, tmp_path):
    carts = [
        written(tmp_path, f"{name}.csv", f"class,author,title\nQA76,{name},Bees") for name in ("Schmidt", "Schmitz")
    ]
    async with running(loopback, tmp_path):
        asks = (loopback.ask("batch", user=user, file=cart, claim=True) for user, cart in enumerate(carts, 21))
        assert ["Claimed 1 of 1" in reply for reply in await asyncio.gather(*asks)] == [True] * 2
        assert (await loopback.ask("claims list")).startswith("2 open claims")


async def test_a_slow_job_outlives_its_token_and_aiohttps_patience(loopback, tmp_path):
    loopback.seconds_for_a_file = 0.4
    files = written(tmp_path, "export.csv", "call_number\nQA76 .S36"), written(tmp_path, "empty.csv", "")
    async with running(loopback, tmp_path, prelude=SHORT_OF_TIME):
        for server, file in enumerate(files, 1):
            assert "taking longer" in await loopback.ask("snapshot import", server=server, file=file)
        posts = dict([await asyncio.wait_for(loopback.posts.get(), 60) for _ in files])
    assert "Imported 1 entry" in posts[CHANNEL]["content"]
    assert "Nothing was changed" in posts[DIRECT]["content"]


@pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")
async def test_a_job_that_is_stopped_says_so(loopback, tmp_path):
    loopback.seconds_for_a_file = 60
    export = written(tmp_path, "export.csv", "call_number\nQA76 .S36")
    prelude = "import bot.discord_app.client as client; client._TIME_TO_FINISH = 0"
    async with running(loopback, tmp_path, prelude=prelude) as process:
        replies = await loopback.type("snapshot import", file=export)
        assert (await asyncio.wait_for(replies.get(), 60))[1]["type"] == 5
        process.send_signal(signal.SIGTERM)
        assert "I was stopped" in text_of(await loopback.answer_in(replies))
        status, _, errors = await ended(process)
    assert (status, "Traceback" in errors) == (0, False)


@pytest.mark.parametrize(
    ("fault", "code", "status", "cause"),
    [
        ("login_status", 429, 1, "for now"),
        ("gateway_status", 503, 1, "could not be reached"),
        ("close_code", 4011, 78, "more servers"),
        ("close_code", 4014, 78, "intents"),
    ],
)
async def test_the_exit_status_says_whether_a_restart_can_help(loopback, tmp_path, fault, code, status, cause):
    setattr(loopback, fault, code)
    async with loopback.program(tmp_path, prelude="discord.client.ExponentialBackoff.delay = lambda _: 0") as process:
        ended_with, _, errors = await ended(process)
    assert (ended_with, cause in errors.splitlines()[-1], "Traceback" in errors) == (status, True, False)


@pytest.mark.parametrize(("servers", "warned"), [("", True), ("1, 2", False)])
async def test_start_up_and_the_health_check_warn_of_a_bot_that_anyone_can_add(loopback, tmp_path, servers, warned):
    loopback.is_public = True
    async with (
        loopback.program(tmp_path, "doctor", CUTTERBOT_DB="other.db", CUTTERBOT_SERVERS=servers) as doctor,
        running(loopback, tmp_path, CUTTERBOT_SERVERS=servers) as process,
    ):
        assert ("has not listed it" in await loopback.ask("shelf status", server=3)) is not warned
        process.kill()
        assert ("Public Bot" in (await ended(process))[2]) is warned
        assert ("WARN  Anyone can add" in (await ended(doctor))[1]) is warned


async def test_a_slip_in_the_list_of_servers_stops_the_start(loopback, tmp_path):
    async with loopback.program(tmp_path, CUTTERBOT_SERVERS="1, Library") as process:
        status, _, errors = await ended(process)
    assert (status, errors.startswith('CUTTERBOT_SERVERS has "Library"')) == (78, True)
