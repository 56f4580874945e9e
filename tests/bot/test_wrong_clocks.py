"""A clock that jumps stops no backup, and erases nothing early."""

import pytest

from storage import backups, servers
from storage.schema import now
from tests.bot.test_bad_days import TIDY, running
from tests.bot.test_lost_files import diagnosis
from tests.bot.test_unattended import old_backup
from tests.shared import slow

# From the moment that a file "wrong" is there, the time of day is a year behind, for discord.py too.
SET_BACK = """
import datetime, os, types, discord.ext.tasks, storage.backups
class Clock(datetime.datetime):
    @classmethod
    def now(cls, tz=None):
        return datetime.datetime.now(tz) - datetime.timedelta(days=365 * os.path.exists("wrong"))
storage.backups.datetime = Clock
discord.ext.tasks.datetime = discord.utils.datetime = types.SimpleNamespace(**vars(datetime) | {"datetime": Clock})
"""


@pytest.fixture
def due_on(chat, monkeypatch):
    """Keeps house on each of these days, with the bot in no server, and gives the servers that are then due."""
    start = now()

    async def keep_house(*days):
        for day in days:
            monkeypatch.setattr(servers, "now", lambda day=day: start + day * 86400)
            due = await servers.note_membership(chat.database, ()) + await servers.long_silent(chat.database)
        return due

    return keep_house


@pytest.mark.parametrize(
    ("days", "due"),
    [
        (range(30), []), (range(0, 31, 3), [1]), ([0, 365], []), ([0, 365, 0], []), ([-40, 0], []),
        ([0, -365, 0], []), ([0, *range(365, 392)], []), ([0, *range(365, 393)], [1]), ([365, *range(31)], [1]),
    ],
)  # fmt: skip
async def test_a_break_or_a_jump_counts_for_three_days_of_the_wait(chat, due_on, days, due):
    await servers.note_membership(chat.database, [1])
    assert await due_on(*days) == due


async def test_a_server_is_not_quiet_while_the_bot_is_off(chat, due_on):
    await servers.note_use(chat.database, 1)
    assert await due_on(0, 400) == []
    assert await due_on(*range(400, 580, 3)) == [1]


@pytest.mark.parametrize("use", [servers.note_use, servers.restart_wait])
async def test_a_use_under_a_clock_that_is_behind_does_not_shorten_the_wait(chat, due_on, monkeypatch, use):
    await servers.note_use(chat.database, 1)
    await due_on(0)
    monkeypatch.setattr(servers, "now", lambda: now() - 365 * 86400)
    await use(chat.database, 1)
    assert await due_on(1) == []


def test_a_copy_from_the_future_is_not_the_last_and_is_the_first_to_go(tmp_path, new_database, capsys):
    path = new_database(tmp_path / "test.db")
    misdated, sound = old_backup(tmp_path, -3650), [old_backup(tmp_path, days) for days in range(9, 15)]
    assert backups.latest(path).path == sound[0]
    assert f"WARN  {misdated} is dated in the future" in diagnosis(path, capsys)
    made = backups.keep_daily(path)
    assert set(made.parent.iterdir()) == {made, *sound}


def test_the_only_copy_of_an_erased_server_outlasts_a_jump(tmp_path, new_database):
    path = new_database(tmp_path / "test.db")
    only_copy = old_backup(tmp_path, 40, "before-erasure")
    old_backup(tmp_path, 32)
    assert backups.keep_daily(path) and backups.keep_daily(path) is None
    assert only_copy.exists()


@slow
async def test_backups_go_on_when_the_clock_is_set_back(loopback, tmp_path):
    async with running(loopback, tmp_path, prelude=SET_BACK + TIDY):
        await loopback.until(lambda: backups.latest(tmp_path / "test.db"))
        (tmp_path / "wrong").touch()
        for _ in range(3):
            await loopback.until(lambda: len(backups.made_by_the_bot(tmp_path / "test.db")) == 2)
            backups.made_by_the_bot(tmp_path / "test.db")[0].path.unlink()
