"""Someone deletes or moves the database, its backups or its log."""

import asyncio
import re
import shlex
import shutil

import pytest

from bot.doctor import examine
from storage import backups, upkeep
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
    found = diagnosis(path, capsys)
    assert f"FAULT {path} is missing or empty" in found and f'restore "{copy}" --db "{path}"' in found
    copy.parent.rename(tmp_path / "elsewhere")
    assert "FAULT" not in diagnosis(path, capsys)


@slow
def test_a_backup_by_hand_is_named_but_does_not_stop_a_fresh_start(tmp_path, new_database, capsys):
    copy = backups.by_hand(path := new_database(tmp_path / "test.db"), None)
    path.unlink()
    assert f"WARN  {path} is missing" in diagnosis(path, capsys)
    started = cutterbot(tmp_path, "chat", typed="/cutter Lee")
    assert (copy.name in started.stderr, ".L44" in started.stdout) == (True, True)


@slow
@pytest.mark.parametrize("lose", [lambda path: path.unlink(), lambda path: path.parent.rename(f"{path.parent}2")])
@pytest.mark.parametrize("stopped_at_once", [False, True])
async def test_a_database_lost_under_the_bot_is_rescued_whole(loopback, tmp_path, lose, stopped_at_once):
    path = tmp_path / "data" / "test.db"
    named = {"CUTTERBOT_DB": str(path)}
    async with running(loopback, tmp_path, prelude="" if stopped_at_once else TIDY, **named) as process:
        await loopback.ask("snapshot sample")
        await loopback.ask("claim", **CLAIM)
        lose(path)
        assert "was deleted, moved or replaced" in await loopback.ask("claim", server=2, **CLAIM)
        if not stopped_at_once:
            assert "has been saved" in text_of((await asyncio.wait_for(loopback.posts.get(), 60))[1])
        process.terminate()
        assert "Traceback" not in (await ended(process))[2]
    async with loopback.program(tmp_path, **named) as process:
        status, _, said = await ended(process)
    assert (status, path.exists(), loopback.posts.empty()) == (1, False, True)
    assert cutterbot(tmp_path, *shlex.split(re.search("run: cutterbot (.*)", said)[1])).returncode == 0
    assert servers_with_claims(path) == [1]
    assert "Qi gong" in cutterbot(tmp_path, "chat", "--server", "1", typed="/shelf find gong", **named).stdout


async def test_a_database_that_is_moved_keeps_its_claims_and_the_one_in_its_place_gets_none(chat, new_database):
    await chat.ok("/claim QA76 Lee")
    moved = chat.database.path.replace(chat.folder / "moved.db")
    new_database(chat.database.path)
    assert "deleted, moved or replaced" in await chat.refused("/claim QA76 Moss")
    await chat.database.close()
    assert (servers_with_claims(moved), servers_with_claims(chat.database.path)) == ([1], [])


def test_a_link_to_a_disk_that_is_not_connected_makes_no_new_database(tmp_path):
    (link := tmp_path / "test.db").symlink_to(tmp_path / "unplugged" / "real.db")
    with pytest.raises(backups.StorageError, match="cannot be kept"):
        upkeep.prepare(link)
    assert not (tmp_path / "unplugged").exists()


async def test_nothing_is_suggested_or_logged_as_a_fault_without_a_database(library):
    library.env.bot.database.path.unlink()
    assert await library.manager.autocomplete(library.channel, "fit", "class", "QA") == []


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
