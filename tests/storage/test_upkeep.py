import gzip
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from filelock import FileLock, Timeout
from sqlalchemy import create_engine, event, text

from cutter_engine.shelves.call_number import shelf_key
from storage import migrations, schema, upkeep
from storage.database import Database
from storage.errors import StorageError
from storage.shelves import shelflist
from tests.conftest import Chat
from tests.process import JsonChat
from tests.shared import slow


def run(path, *statements):
    with closing(sqlite3.connect(path)) as connection, connection:
        return [connection.execute(statement).fetchall() for statement in statements][-1]


def test_the_migrations_build_the_declared_schema(tmp_path):
    upkeep.prepare(tmp_path / "new.db")
    engine = create_engine(f"sqlite:///{tmp_path / 'new.db'}")
    with engine.connect() as connection:
        context = MigrationContext.configure(
            connection, opts={"include_name": lambda name, *_: not str(name).startswith("entry_words")}
        )
        assert (compare_metadata(context, schema.metadata), context.get_current_revision()) == (
            [],
            schema.FORMAT_VERSION,
        )
    engine.dispose()
    assert run(tmp_path / "new.db", "PRAGMA journal_mode") == [("wal",)]


# Rows as each format stored them, shelf keys included: a change to the keys needs a migration.
FORMAT_0001 = (
    "INSERT INTO servers (id, snapshot_id) VALUES (1, 1)",
    "INSERT INTO snapshots VALUES (1, 1, 'spring', 1700000000, 'Ann', 2, 1)",
    "INSERT INTO entries VALUES (4294967297, 1, 'QA76 .L85 1999', 'Łukasz, Jan', 'Bees', '1999', "
    "'person', 0, 'pol', '', 'QA 0076 3L85 1041999')",
    "INSERT INTO entries VALUES (4294967298, 1, 'QA76 .S36', 'Schmidt, Al', 'Ants', "
    "'', '', NULL, '', '', 'QA 0076 3S36')",
)
FORMAT_0002 = (
    "UPDATE servers SET marc_field = '090'",
    "INSERT INTO claims VALUES (1, 1, 'QA76 .S37', 'Schulz, Bo', '', '', 'person', NULL, '', '', "
    "'QA 0076 3S37', '[]', 5, 'Bo', 1700000000, NULL)",
)


@pytest.mark.parametrize("version", ["0001", "0002"])
async def test_a_database_of_an_earlier_format_opens_whole(chat, version):
    path = chat.folder / "old.db"
    migrations.upgrade(path, "0001")
    run(path, *FORMAT_0001)
    if version == "0002":
        migrations.upgrade(path, "0002")
        run(path, *FORMAT_0002)
    old = Chat(await Database.open(path), chat.folder, chat.caller)
    try:
        assert [row["author"] for row in await old.exported()] == ["Łukasz, Jan", "Schmidt, Al"]
        assert (await old.ok("/shelf find lukasz"))["entries"][0]["call_number"] == "QA76 .L85 1999"
        reply = await old.ok("/claim QA76 Schneider")
        assert (reply["before"], reply["after"], reply["marc"][:3]) == (
            "QA76 .S36",
            *(("QA76 .S37", "090") if version == "0002" else (None, "050")),
        )
        assert "days old" in reply["text"]
        await old.ok("/practice")
        await old.ok("/snapshot delete spring confirm:true")
    finally:
        await old.database.close()
    (backup,) = chat.folder.glob("old.db.format-*.backup")
    assert upkeep.format_version(backup) == version


async def test_a_database_that_release_64d6ccc_wrote_opens_whole(chat):
    """released/64d6ccc.txt is what was typed into that release to make it."""
    path = chat.folder / "old.db"
    path.write_bytes(gzip.decompress((Path(__file__).parent / "released/64d6ccc.sqlite.gz").read_bytes()))
    old = Chat(await Database.open(path), chat.folder, chat.caller)
    try:
        await old.ok("/class QA76.9 about:Zorbing cutter:Z6")
        assert "by topic, the cutter of 1 subject" in (await old.ok("/class QA76.9"))["text"]
        assert "table biography" in (await old.ok("/class E457"))["text"]
        assert (await old.ok("/fit ML410 Abel about:Zwilling"))["call_number"] == "ML410.Z85 A63"
        [claim] = (await old.ok("/claims list"))["claims"]
        again = await old.ok('/fit ML410 Abel about:"Zwart, Bo"')
        assert again["call_number"].split()[0] == claim["call_number"].split()[0]
        # Only the settled claim knows whose cutter this is, and it opens again with the shelflist that lacks it.
        assert "no cutter here yet" not in (await old.ok('/fit ML410 Abel about:"Zylberberg, Ida"'))["text"]
        await old.ok("/snapshot use shelf")
        claims = (await old.ok("/claims list"))["claims"]
        assert [each["call_number"] for each in claims] == [claim["call_number"], "ML410.Z95 F69 2021"]
    finally:
        await old.database.close()


async def test_a_database_that_release_d34831c_wrote_opens_whole(chat):
    """released/d34831c.txt is what was typed into that release to make it."""
    path = chat.folder / "old.db"
    path.write_bytes(gzip.decompress((Path(__file__).parent / "released/d34831c.sqlite.gz").read_bytes()))
    tables = ("snapshots", "entries", "claims", "questions", "answers")
    counts = [run(path, f"SELECT count(*) FROM {table}") for table in tables]
    old = Chat(await Database.open(path), chat.folder, chat.caller)
    try:
        assert [run(path, f"SELECT count(*) FROM {table}") for table in tables] == counts
        assert [row["call_number"] for row in await old.exported()] == [
            "LP 1411", "Q11 .P6 no.999", "Q11 .P6 no.1,000", "QA76 .B5 v.V", "QA76 .B5 v.IX", "QA76 .L44 2001x c.1",
            "aQH301.A5 1981",
        ]  # fmt: skip
        assert len((await old.ok("/shelf show"))["entries"]) == 7
        # That release had left Miller's claim closed under a snapshot that lacks the book.
        claims = (await old.ok("/claims list"))["claims"]
        assert [claim["call_number"] for claim in claims] == ["QA76 .M55 2020", "QA76 .W8 2021"]
        assert (await old.ok('/claim QA76 "Wu, Bo" title:Wasps year:c2021'))["call_number"] == "QA76 .W8 2021"
        assert (await old.ok('/fit QA76 "Mills, Al" year:2020'))["cutter"] != ".M55"
        assert (await old.ok("/progress"))["results"] == {"qu": {"right": 0, "answered": 1}}
        assert (await old.ok("/settings"))["settings"]["marc_field"] == "090"
        assert (await old.ok("/shelf find volumes"))["entries"]
        await old.ok("/shelf audit")
        await old.ok("/snapshot use sample")
        assert "standing in" in await old.refused("/claim QA76 Zane")
    finally:
        await old.database.close()


async def test_a_closed_up_volume_is_filed_again_when_format_0006_is_opened(chat):
    path = chat.folder / "old.db"
    migrations.upgrade(path, "0001")
    run(path, *FORMAT_0001)
    migrations.upgrade(path, "0006")
    stale = "call_number = 'QA76 .S36V.10', shelf_key = 'QA 0076 3S36 2v 10210 stale'"
    run(path, f"UPDATE entries SET {stale} WHERE author LIKE 'Schmidt%'")
    upkeep.prepare(path)
    assert run(path, "SELECT shelf_key FROM entries ORDER BY 1")[1] == (shelf_key("QA76 .S36 v. 10"),)


def test_a_server_that_an_earlier_format_may_have_found_only_quiet_is_taken_for_quiet(tmp_path):
    migrations.upgrade(path := tmp_path / "old.db", "0005")
    run(path, "INSERT INTO servers (id, on_discord, removed_at) VALUES (1, 1, NULL), (2, 1, 1700000000)")
    upkeep.prepare(path)
    assert run(path, "SELECT memberless FROM servers ORDER BY id") == [(0,), (1,)]


@slow
def test_restore_sees_a_chat_that_is_only_waiting(tmp_path):
    with JsonChat(tmp_path / "test.db") as waiting:
        waiting.ask("not a command")
        backup = upkeep.back_up(tmp_path / "test.db")
        with pytest.raises(StorageError, match="in use"):
            upkeep.restore(tmp_path / "test.db", backup)


async def test_two_connections_never_write_or_checkpoint_at_once(chat):
    async with chat.database.writing(1) as session:
        assert await session.connection.scalar(text("PRAGMA fullfsync")) == 1
        with pytest.raises(Timeout):
            FileLock(upkeep.work_folder(chat.database.path) / "writer.lock", timeout=0).acquire()


def test_stored_shelf_keys_do_not_change_unnoticed():
    assert shelf_key("G3804.N4:2C3 1990b vol. 12") == "G  3804 3N4 42C3 1041990b 2v 10212"
    assert shelf_key("PZ7.5.B20 Lo 2nd") == "PZ 00075 3B2 2lo 1012"


def test_a_migration_that_fails_changes_nothing(tmp_path):
    path = tmp_path / "old.db"
    migrations.upgrade(path, "0001")
    run(path, "CREATE TABLE answers (in_the_way)")
    with pytest.raises(Exception, match="answers"):
        upkeep.prepare(path)
    assert run(path, "SELECT count(*) FROM sqlite_master WHERE name = 'claims'") == [(0,)]
    assert upkeep.format_version(path) == "0001"


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ("UPDATE alembic_version SET version_num = '0099'", "newer Cutterbot"),
        ("DROP TABLE alembic_version", "other program"),
    ],
)
def test_a_database_that_is_not_ours_to_open_is_left_alone(tmp_path, statement, cause):
    upkeep.prepare(path := tmp_path / "test.db")
    run(path, statement)
    before = path.read_bytes()
    with pytest.raises(StorageError, match=cause):
        upkeep.prepare(path)
    assert path.read_bytes() == before


async def test_backup_works_while_the_bot_runs_but_restore_waits_for_it_to_stop(chat):
    await chat.load(("QA76 .S36", "Schmidt, Al"))
    await chat.ok("/claim QA76 Schneider")
    backup = upkeep.back_up(chat.database.path, chat.folder / "copy.backup")
    await chat.ok("/snapshot erase confirm:true")
    with pytest.raises(StorageError, match="in use"):
        upkeep.restore(chat.database.path, backup)
    assert (await chat.ok("/shelf show"))["entries"] == []
    await chat.database.close()
    assert upkeep.restore(chat.database.path, backup).exists()
    assert [entry["author"] for entry in (await chat.ok("/shelf show"))["entries"]] == ["Schmidt, Al", "Schneider"]
    with pytest.raises(StorageError, match="already exists"):
        upkeep.back_up(chat.database.path, backup)


def test_restore_replaces_a_ruined_file_but_takes_no_ruined_backup(tmp_path):
    upkeep.prepare(good := tmp_path / "good.db")
    (ruined := tmp_path / "ruined.db").write_bytes(b"not a database at all" * 99)
    with pytest.raises(StorageError):
        upkeep.restore(good, ruined)
    assert upkeep.restore(ruined, good).read_bytes().startswith(b"not a database")
    assert upkeep.format_version(ruined) == schema.FORMAT_VERSION


async def test_no_look_up_scans_the_shelflist(chat):
    await chat.ok("/snapshot sample")
    await chat.ok("/claim QA76 Qijun")
    queries = []

    def trace(connection, *_):
        connection.run_async(lambda driver: driver.set_trace_callback(queries.append))

    event.listen(chat.database.readers.sync_engine, "checkout", trace)
    for line in (
        "/fit QA76 Lee",
        "/shelf find neumann",
        "/shelf audit QA76",
        "/shelf show QA76",
        "/shelf status",
        "/claims list",
    ):
        await chat.ok(line)
    async with chat.database.reading(1) as session:
        assert await (await shelflist(session)).classes("qa7") == ["QA76", "QA76.73"]
    with closing(sqlite3.connect(chat.database.path)) as connection:
        plans = [
            row[3]
            for sql in queries
            if "entries" in sql and sql.lstrip().startswith(("SELECT", "WITH"))
            for row in connection.execute("EXPLAIN QUERY PLAN " + sql)
        ]
    touching = [plan for plan in plans if " entries" in plan]
    assert len(touching) > 6
    assert all("shelf_key" in plan or "rowid=" in plan for plan in touching), touching
