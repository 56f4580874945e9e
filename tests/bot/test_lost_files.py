"""Someone deletes or moves the database, its backups or its log."""

import asyncio
import re
import shutil

import pytest

from bot.doctor import examine
from storage import backups
from tests.bot.test_bad_days import TIDY, running
from tests.bot.test_unattended import CLAIM, servers_with_claims
from tests.channel import text_of
from tests.process import cutterbot, ended
from tests.shared import slow


def diagnosis(path, capsys):
    examine("a.b.c", path, offline=True)
    return capsys.readouterr().out


@pytest.mark.parametrize("lose", [lambda path: path.unlink(), lambda path: path.write_bytes(b"")])
def test_a_lost_database_is_told_from_a_first_start_by_its_backups(tmp_path, new_database, capsys, lose):
    copy = backups.keep_daily(path := new_database(tmp_path / "test.db"))
    lose(path)
    assert f'FAULT {path} is missing or empty, but it has backups. To get it back, run: cutterbot restore "{copy}"' in (
        diagnosis(path, capsys)
    )
    copy.parent.rename(tmp_path / "elsewhere")
    assert "FAULT" not in diagnosis(path, capsys)


@slow
async def test_a_database_deleted_under_the_bot_takes_no_claim_and_is_not_started_afresh(loopback, tmp_path):
    path = tmp_path / "test.db"
    cutterbot(tmp_path, "chat", "--server", "1", typed="/claim QA76 Adams")
    async with running(loopback, tmp_path, prelude=TIDY):
        copy = (await loopback.until(lambda: backups.latest(path))).path
        path.unlink()
        assert "was deleted, moved or replaced" in await loopback.ask("claim", **CLAIM)
        assert "was deleted" in text_of((await asyncio.wait_for(loopback.posts.get(), 60))[1])
    async with loopback.program(tmp_path) as process:
        status, _, said = await ended(process)
    assert (status, copy.name in said, path.exists()) == (1, True, False)
    assert copy.name in cutterbot(tmp_path, "chat").stderr
    assert cutterbot(tmp_path, "restore", str(copy)).returncode == 0
    assert servers_with_claims(path) == [1]


async def test_a_database_that_is_replaced_while_open_takes_no_claim(chat, new_database):
    new_database(chat.folder / "other.db").replace(chat.database.path)
    assert "deleted, moved or replaced" in await chat.refused("/claim QA76 Lee")


@pytest.mark.parametrize("spoil", [lambda path: path.touch(), lambda path: path.symlink_to("unplugged")])
def test_a_backups_folder_that_is_none_is_named(tmp_path, new_database, capsys, spoil):
    path = new_database(tmp_path / "test.db")
    spoil(tmp_path / "backups")
    with pytest.raises(backups.StorageError, match="it is a file, or a link"):
        backups.keep_daily(path)
    assert "FAULT No backup can be kept" in diagnosis(path, capsys)


@slow
async def test_a_deleted_log_and_backups_folder_are_made_again(loopback, tmp_path):
    prelude = "import storage.claims; storage.claims.open_claims = None\n" + TIDY
    log = tmp_path / "test.db.log"
    async with running(loopback, tmp_path, prelude=prelude):
        await loopback.until(lambda: "Backed up" in log.read_text())
        log.unlink()
        shutil.move(tmp_path / "backups", tmp_path / "elsewhere")
        reference = re.search(r"look for (\w+) in its log", await loopback.ask("shelf status"))[1]
        assert reference in log.read_text()
        await loopback.until(lambda: backups.latest(tmp_path / "test.db"))
