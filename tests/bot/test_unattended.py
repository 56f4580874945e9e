"""The real process, left to itself: backups, erasure, its log, and a word to its owner."""

import asyncio
import re
import sqlite3
from contextlib import closing
from datetime import UTC, datetime, timedelta

import pytest

from bot.version import VERSION
from storage import backups, upkeep
from tests.bot.test_bad_days import TIDY, running
from tests.channel import DIRECT, text_of
from tests.loopback import OWNER
from tests.process import JsonChat, cutterbot, ended
from tests.shared import slow

CLAIM = {"class": "QA76 Lee"}
NO_ROOM = "import storage.backups as backups; backups.ROOM_LEFT = 2**60\n"


def sql(path, statement):
    with closing(sqlite3.connect(path, timeout=60)) as connection, connection:
        return [value for (value,) in connection.execute(statement)]


def servers_with_claims(path):
    return sql(path, "SELECT DISTINCT server_id FROM claims ORDER BY 1")


def pass_days(path, days):
    sql(path, f"UPDATE servers SET removed_at = removed_at - {days * 86400}")


def old_backup(folder, days, occasion="daily", size=1):
    made = datetime.now(UTC) - timedelta(days=days)
    (folder / "backups").mkdir(exist_ok=True)
    (path := folder / "backups" / f"test.db.{occasion}-{made:%Y%m%d-%H%M%S-%f}.backup").write_bytes(bytes(size))
    return path


async def test_it_backs_up_at_start_and_daily_keeps_seven_and_says_when(loopback, tmp_path, new_database):
    new_database(tmp_path / "test.db")
    old = [old_backup(tmp_path, days) for days in range(1, 9)]
    expired, recent = (old_backup(tmp_path, days, "before-erasure") for days in (31, 29))
    (theirs := tmp_path / "backups" / "mine.backup").write_text("the operator's own")
    async with running(loopback, tmp_path, prelude=TIDY):
        await loopback.until(lambda: not old[6].exists())
        assert [path.exists() for path in (*old, expired, recent, theirs)] == [1] * 6 + [0, 0, 0, 1, 1]
        await loopback.ask("claim", **CLAIM)
        status = await loopback.ask("shelf status")
        assert f"Cutterbot {VERSION}. Last backup: {backups.latest(tmp_path / 'test.db')}" in status.replace("\\", "")
        backups.latest(tmp_path / "test.db").path.replace(old_backup(tmp_path, 1))
        await loopback.until(lambda: not old[5].exists())
    newest = backups.latest(tmp_path / "test.db").path
    assert servers_with_claims(newest) == [1]
    found = cutterbot(tmp_path, "doctor", "--offline").stdout
    assert f"Cutterbot {VERSION}" in found and str(newest) in found


@slow
async def test_the_owner_is_told_once_a_day_and_nothing_is_erased_without_a_backup(loopback, tmp_path, new_database):
    new_database(tmp_path / "test.db")
    loopback.is_public, path, log = True, tmp_path / "test.db", tmp_path / "test.db.log"
    earlier = old_backup(tmp_path, 3)
    async with running(loopback, tmp_path, prelude=NO_ROOM + TIDY):
        channel, message = await asyncio.wait_for(loopback.posts.get(), 60)
        assert (channel, loopback.messaged, "no room for a backup" in text_of(message)) == (DIRECT, [OWNER], True)
        await loopback.ask("claim", server=2, **CLAIM)
        await loopback.until(lambda: sql(path, "SELECT id FROM servers WHERE memberless"))
    pass_days(path, 200)
    async with running(loopback, tmp_path, prelude=NO_ROOM + TIDY):
        await loopback.until(lambda: log.read_text().count("was not erased") > 1)
    assert (loopback.posts.empty(), servers_with_claims(path), earlier.exists()) == (True, [2], True)


@slow
async def test_the_owner_is_told_of_a_disk_that_is_nearly_full(loopback, tmp_path):
    async with running(loopback, tmp_path, prelude="import storage.backups as b; b.NEARLY_FULL = 2**60\n" + TIDY):
        assert "MiB free" in text_of((await asyncio.wait_for(loopback.posts.get(), 60))[1])


@pytest.mark.parametrize(("is_public", "listed"), [(False, ""), (True, "1,2")])
@slow
async def test_a_quiet_server_is_kept_unless_it_is_a_strangers(loopback, tmp_path, is_public, listed):
    loopback.is_public, path = is_public, tmp_path / "test.db"
    async with running(loopback, tmp_path, prelude=TIDY, CUTTERBOT_SERVERS=listed):
        await loopback.ask("claim", server=2, **CLAIM)
        await loopback.until(lambda: sql(path, "SELECT id FROM servers WHERE memberless"))
        pass_days(path, 900)
        await loopback.until(lambda: not sql(path, "SELECT id FROM servers WHERE removed_at < 0 + strftime('%s')"))
    assert servers_with_claims(path) == [2]


@slow
async def test_an_erased_server_is_in_a_backup_and_stays_once_restored(loopback, tmp_path):
    loopback.servers, path = (1, 2), tmp_path / "test.db"
    async with running(loopback, tmp_path, prelude=TIDY):
        await loopback.ask("claim", server=2, **CLAIM)
        await loopback.until(lambda: sql(path, "SELECT id FROM servers WHERE on_discord AND id = 2"))
    loopback.servers = (1,)
    async with running(loopback, tmp_path, prelude=TIDY):
        await loopback.until(lambda: sql(path, "SELECT id FROM servers WHERE removed_at"))
        pass_days(path, 31)
        await loopback.until(lambda: not servers_with_claims(path))
    (backup,) = (tmp_path / "backups").glob("*before-erasure*")
    assert cutterbot(tmp_path, "restore", str(backup)).returncode == 0
    sql(path, "DELETE FROM servers WHERE id = 1")
    pass_days(path, 29)
    async with running(loopback, tmp_path, prelude=TIDY):
        await loopback.until(lambda: sql(path, "SELECT id FROM servers WHERE id = 1"))  # It has kept house.
        assert (await loopback.ask("claims list", server=2)).startswith("1 open claim")


@slow
async def test_an_error_has_a_reference_in_a_log_that_rotates(loopback, tmp_path):
    prelude = "import bot.logs, storage.claims; bot.logs.LOG_BYTES = 500; storage.claims.open_claims = None"
    async with running(loopback, tmp_path, prelude=prelude):
        replies = [await loopback.ask("shelf status") for _ in range(6)]
    references = [re.search(r"look for (\w+) in its log", reply)[1] for reply in replies]
    logs = [path.read_text() for path in tmp_path.glob("test.db.log*")]
    assert (len(set(references)), len(logs)) == (6, 5)
    assert any(references[-1] in log and "TypeError" in log for log in logs)


@slow
async def test_why_it_would_not_start_is_in_the_log(loopback, tmp_path):
    async with loopback.program(tmp_path, token="wrong.token.here") as process:
        await ended(process)
    assert "did not accept DISCORD_TOKEN" in (tmp_path / "test.db.log").read_text()


async def test_a_backup_by_hand_finds_the_services_database_and_counts_as_the_last(loopback, tmp_path):
    upkeep.prepare(service := tmp_path / "service" / "cutterbot.db")
    prelude = f"import bot.cli, pathlib; bot.cli.SERVICE_DATABASE = pathlib.Path({str(service)!r})"
    nothing_set = {"CUTTERBOT_DB": "", "HOME": str(tmp_path), "XDG_DATA_HOME": str(tmp_path)}
    async with loopback.program(tmp_path, "backup", "copy.backup", prelude=prelude, **nothing_set) as process:
        assert (await ended(process))[0] == 0
    assert backups.latest(service).path == tmp_path / "copy.backup"


def test_old_backups_make_room_for_a_new_one_but_the_newest_never_does(tmp_path, monkeypatch):
    upkeep.prepare(path := tmp_path / "test.db")
    size = path.stat().st_size
    old = [old_backup(tmp_path, days, size=size) for days in (3, 2, 1)]
    usage = backups.shutil.disk_usage(tmp_path)
    monkeypatch.setattr("shutil.disk_usage", lambda _: usage._replace(free=backups.ROOM_LEFT - size - 1))
    with pytest.raises(backups.StorageError, match="no room"):
        backups.keep_daily(path)
    assert all(each.exists() for each in old)
    monkeypatch.setattr("shutil.disk_usage", lambda _: usage._replace(free=backups.ROOM_LEFT))
    assert backups.keep_daily(path)
    assert [each.exists() for each in old] == [False, True, True]
    assert backups.keep_daily(path) is None


def test_a_damaged_database_pushes_out_no_sound_backup(tmp_path):
    upkeep.prepare(path := tmp_path / "test.db")
    old = [old_backup(tmp_path, days) for days in range(1, 8)]
    whole = path.read_bytes()
    path.write_bytes(whole[:-8192] + b"\xff" * 8192)
    with pytest.raises(backups.StorageError, match="damaged"):
        backups.keep_daily(path)
    assert set((tmp_path / "backups").iterdir()) == set(old)


@slow
def test_a_restore_that_was_cut_short_does_not_pass_for_a_first_start(tmp_path):
    upkeep.prepare(backup := tmp_path / "copy.backup")
    (tmp_path / "test.db.unfinished").write_bytes(backup.read_bytes())
    assert "cut short" in cutterbot(tmp_path, "chat").stderr
    assert "FAULT A restore" in cutterbot(tmp_path, "doctor", "--offline").stdout
    with pytest.raises(backups.StorageError, match="not a backup"):
        upkeep.restore(tmp_path / "test.db", tmp_path / "test.db.unfinished")
    assert upkeep.restore(tmp_path / "test.db", backup) is None
    upkeep.prepare(tmp_path / "test.db")


def test_a_backup_goes_into_a_folder_that_is_named_and_never_over_a_working_file(tmp_path, new_database):
    path = new_database(tmp_path / "data" / "test.db")
    assert backups.by_hand(path, tmp_path).parent == backups.latest(path).path.parent == tmp_path
    with pytest.raises(backups.StorageError, match="uses the name"):
        backups.by_hand(path, path.with_name("test.db-wal"))


def test_a_folder_that_is_not_there_does_not_become_a_backups_name(tmp_path, new_database):
    new_database(tmp_path / "test.db")
    refused = cutterbot(tmp_path, "backup", "stick/")
    assert (refused.returncode, "there is no folder stick/" in refused.stderr) == (2, True)
    assert not (tmp_path / "stick").exists()


def test_a_restore_names_what_is_wrong_with_the_backup(tmp_path, new_database):
    path = new_database(tmp_path / "test.db")
    (tmp_path / "cut").write_bytes(path.read_bytes()[:9000])
    for name, cause in (("cut", "not a sound Cutterbot backup"), ("absent", "no file")):
        with pytest.raises(backups.StorageError, match=cause):
            upkeep.restore(path, tmp_path / name)


def test_claims_that_a_killed_bot_left_in_its_log_are_kept_when_it_is_replaced(tmp_path, new_database):
    with JsonChat(path := new_database(tmp_path / "test.db")) as killed:
        assert killed.ask("/claim QA76 Lee")["ok"]
    kept = upkeep.restore(path, new_database(tmp_path / "empty.backup"))
    assert (servers_with_claims(path), servers_with_claims(kept)) == ([], [1])


async def test_a_backup_that_is_interrupted_does_not_pass_for_one(loopback, tmp_path, new_database):
    new_database(tmp_path / "test.db")
    prelude = "import signal, storage.upkeep as upkeep; upkeep.damage = lambda _: signal.default_int_handler(2, None)"
    async with loopback.program(tmp_path, "backup", prelude=prelude) as process:
        assert ((await ended(process))[0], list(tmp_path.glob("*.backup*"))) == (130, [])


def test_a_backup_by_hand_leaves_the_work_folders_permissions_alone(tmp_path, new_database):
    path = new_database(tmp_path / "data" / "test.db")
    path.parent.chmod(0o755)
    (work := upkeep.work_folder(path)).mkdir(0o700)
    before = work.stat().st_mode
    backups.by_hand(path, None)
    assert work.stat().st_mode == before
