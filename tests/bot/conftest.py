import logging

import pytest

from bot.discord_app.client import Cutterbot
from tests.bot.colleagues import colleagues
from tests.bot.discord_checks import check_payload
from tests.bot.library import Library
from tests.loopback import LoopbackDiscord
from tests.shared import SHARED


@pytest.fixture
def simcord_bot(tmp_path, new_database):
    return Cutterbot(new_database(tmp_path / "bot.db"))


@pytest.fixture
async def library(simcord_env, caplog):
    made = Library(simcord_env, "Library")
    await simcord_env.settle()
    yield made
    await simcord_env.bot.database.close()
    # Errors in listeners and in autocomplete are only logged.
    assert not [record for record in caplog.get_records("call") if record.levelno >= logging.ERROR]
    # The list of commands is large and always the same, so one test checks it.
    for request in simcord_env.http_requests if SHARED.is_dir() else ():
        if request.json is not None and request.method != "PUT":
            check_payload(request.method, request.path, request.json)


@pytest.fixture
async def loopback():
    async with LoopbackDiscord().serving() as served:
        yield served


@pytest.fixture
async def team(loopback, tmp_path, monkeypatch, caplog, new_database):
    async with colleagues(loopback, new_database(tmp_path / "bot.db"), monkeypatch) as made:
        yield made
    assert not [record for record in caplog.get_records("call") if record.levelno >= logging.ERROR]
    assert loopback.refused == []
