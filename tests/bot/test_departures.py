"""A server that has gone: who is warned, what puts its erasure off, and an erasure that is cut short."""

import asyncio
import re

import pytest

from storage import snapshots
from storage.database import Database
from tests.bot.test_bad_days import TIDY, running
from tests.bot.test_unattended import CLAIM, pass_days, servers_with_claims, sql
from tests.channel import text_of
from tests.process import cutterbot
from tests.shared import slow

WAITED = "SELECT (strftime('%s') - removed_at) / 86400 FROM servers WHERE id = 2"
# The first erasure waits until the test lets it go on.
HELD_UP = """
import asyncio, os, storage.snapshots as snapshots
erase = snapshots.erase_server
async def held_up(*given):
    open("erasing", "w").close()
    while not os.path.exists("go"):
        await asyncio.sleep(0.01)
    await erase(*given)
snapshots.erase_server = held_up
"""


def departed(folder, *server_ids, days=0):
    """A database with a claim of each server, which removed the bot so many days ago."""
    path = folder / "test.db"
    for server_id in server_ids:
        cutterbot(folder, "chat", "--server", str(server_id), typed="/claim QA76 Adams")
        sql(path, f"REPLACE INTO servers (id, on_discord, removed_at) VALUES ({server_id}, 1, 0 + strftime('%s'))")
    pass_days(path, days)
    return path


async def kept_house_again(loopback, path):
    for _ in range(2):
        sql(path, "DELETE FROM servers WHERE id = 1")
        await loopback.until(lambda: sql(path, "SELECT id FROM servers WHERE id = 1"))


@slow
@pytest.mark.parametrize(
    ("is_public", "listed", "is_told"), [(False, "", True), (True, "1,2", True), (True, "", False)]
)
async def test_the_owner_hears_once_that_a_server_of_their_own_will_be_erased(
    loopback, tmp_path, is_public, listed, is_told
):
    loopback.is_public, path = is_public, departed(tmp_path, 2)
    low_disk = "import storage.backups as backups; backups.NEARLY_FULL = 2**60\n"
    async with running(loopback, tmp_path, prelude=low_disk + TIDY, CUTTERBOT_SERVERS=listed):
        await kept_house_again(loopback, path)
        await kept_house_again(loopback, path)
    said = [text_of(loopback.posts.get_nowait()[1]) for _ in range(loopback.posts.qsize())]
    assert len([words for words in said if re.search(r"the id 2\..* after \d{4}-", words)]) == is_told


@slow
def test_work_in_the_terminal_starts_the_wait_again(tmp_path):
    path = departed(tmp_path, 2, days=29)
    cutterbot(tmp_path, "chat", typed="/claims list")
    assert sql(path, WAITED) == [29]
    cutterbot(tmp_path, "chat", "--server", "2", typed="/claims list")
    assert sql(path, WAITED) == [0]


@slow
async def test_a_server_that_is_off_the_list_is_not_quiet_while_it_asks(loopback, tmp_path):
    loopback.is_public, path = True, departed(tmp_path, 2, days=29)
    sql(path, "UPDATE servers SET memberless = 1")
    async with running(loopback, tmp_path, CUTTERBOT_SERVERS="1"):
        for server in (3, 2):
            await loopback.ask("cutter", server=server, entry="Lee")
        await loopback.until(lambda: sql(path, WAITED)[0] < 0)
    assert sql(path, "SELECT id FROM servers WHERE id = 3") == []


@slow
async def test_a_server_that_comes_back_while_another_is_erased_is_kept(loopback, tmp_path):
    path = departed(tmp_path, 2, 3, days=31)
    async with running(loopback, tmp_path, prelude=HELD_UP + TIDY):
        await loopback.until((tmp_path / "erasing").exists)
        assert "Claimed" in await loopback.ask("claim", server=3, **CLAIM)
        await loopback.until(lambda: sql(path, "SELECT id FROM servers WHERE memberless"))
        (tmp_path / "go").touch()
        await kept_house_again(loopback, path)
    assert servers_with_claims(path) == [3]


@slow
async def test_an_erasure_that_was_cut_short_is_finished_by_the_running_bot(loopback, chat, monkeypatch):
    async def stopped(*_):
        raise asyncio.CancelledError

    path, leaving = chat.database.path, chat.by(server_id=2)
    await chat.load(("QA76 .S36", "Schmidt, Al"))
    await leaving.load(("QA76 .Q95", "Quixotical, Al"))
    monkeypatch.setattr(snapshots, "sweep", stopped)
    with pytest.raises(asyncio.CancelledError):
        await snapshots.erase_server(chat.database, 2)
    async with running(loopback, path.parent, prelude=TIDY):
        await kept_house_again(loopback, path)
    assert sql(path, "SELECT author FROM entries") == ["Schmidt, Al"]
    assert not any(b"uixotical" in block for block in sql(path, "SELECT block FROM entry_words_data"))


@pytest.mark.parametrize("by_link", [False, True])
async def test_housekeeping_leaves_an_import_that_is_under_way(chat, by_link):
    (link := chat.folder / "link.db").symlink_to(chat.database.path)
    importer = Database(link if by_link else chat.database.path)
    await chat.load(("QA76 .S36", "Schmidt, Al"))
    sql(chat.database.path, "UPDATE snapshots SET ready = 0")
    async with snapshots.changing(importer, 1):
        await snapshots.sweep_leftovers(chat.database)
    assert sql(chat.database.path, "SELECT count(*) FROM entries") == [1]
    await snapshots.sweep_leftovers(chat.database)
    assert sql(chat.database.path, "SELECT count(*) FROM entries") == [0]
