"""Claims made at once, processes killed, and disks that fill."""

import asyncio
import os
import signal
import sys
import time
from random import Random

import pytest
from sqlalchemy import event

from cutter_engine import CallNumber, Kind, read_heading
from storage import upkeep
from storage.snapshots import changing
from tests.cutter_engine.shorthand import BOOKS
from tests.process import JsonChat
from tests.shared import slow

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs process groups and resource limits")
NAMES = Random(3).sample([book.entry for book in BOOKS if book.kind == "person" and book.entry[0] in "MS"], 200)


def large(chat, rows):
    return chat.write(
        ((f"HD{n % 9000 + 1} .A{n}2", f"Author{n}, A.", f"Title number {n}") for n in range(rows)), "large.csv"
    )


@slow
async def test_200_claims_at_once_from_tasks_and_two_processes(chat):
    with JsonChat(chat.database.path, "--user", "2") as one, JsonChat(chat.database.path, "--user", "3") as other:
        assert one.ask("/shelf status")["ok"] and other.ask("/shelf status")["ok"]
        one.send(*(f'/claim QA76 "{name}"' for name in NAMES[:50]))
        other.send(*(f'/claim QA76 "{name}"' for name in NAMES[50:100]))
        drains = [asyncio.to_thread(lambda each=each: [each.receive() for _ in range(50)]) for each in (one, other)]
        first, second, *own = await asyncio.gather(
            *drains, *(chat("claim", **{"class": "QA76", "entry": name}) for name in NAMES[100:])
        )
    numbers = {
        name: CallNumber.parse(reply["call_number"]) for name, reply in zip(NAMES, [*first, *second, *own], strict=True)
    }
    assert len(set(numbers.values())) == len((await chat.ok("/claims list"))["claims"]) == 200
    assert sorted(NAMES, key=numbers.get) == sorted(NAMES, key=lambda name: read_heading(name, Kind.PERSON).key)


@posix_only
@slow
async def test_killing_an_import_at_any_point_loses_nothing(chat):
    await chat.load(("QA76 .S36", "Schmidt, Al"), name="old")
    path, random = large(chat, 40_000), Random(5)
    with JsonChat(chat.database.path, "--server", "2") as timed:
        timed.ask("/shelf status")
        start = time.monotonic()
        assert timed.ask(f"/snapshot import {path}")["imported"] == 40_000
        whole = time.monotonic() - start
    claimed = []
    for turn, name in enumerate(NAMES[:6]):
        with JsonChat(chat.database.path, start_new_session=True) as doomed:
            claimed.append(doomed.ask(f'/claim QA76 "{name}"')["call_number"])
            doomed.send(f"/snapshot import {path}")
            await asyncio.sleep(whole * (turn + random.random()) / 6)
            os.killpg(doomed.process.pid, signal.SIGKILL)
        assert sorted(claim["call_number"] for claim in (await chat.ok("/claims list"))["claims"]) == sorted(claimed)
        assert (await chat.ok("/shelf status"))["entries"] in (1, 40_000)
        await chat.ok("/snapshot use old")
        assert [row["author"] for row in await chat.exported()] == ["Schmidt, Al"]
    await chat.load(("QA76 .B3", "Baker, Al"))
    assert upkeep.damage(chat.database.path) is None


@slow
async def test_a_database_that_fills_up_keeps_the_old_snapshot_and_the_claims(chat):
    await chat.load(("QA76 .S36", "Schmidt, Al"))
    await chat.ok("/claim QA76 Schneider")
    await chat.database.close()
    event.listen(
        chat.database.writer.sync_engine,
        "connect",
        lambda connection, _: connection.cursor().execute("PRAGMA max_page_count = 600"),
    )
    assert "disk is full" in await chat.refused("snapshot import", file=large(chat, 40_000))
    assert [entry["author"] for entry in (await chat.ok("/shelf show"))["entries"]] == ["Schmidt, Al", "Schneider"]
    await chat.ok("/claim QA76 Scott")


@posix_only
@slow
async def test_a_disk_that_fills_while_reading(chat):
    import resource

    await chat.load(("QA76 .S36", "Schmidt, Al"))
    path = large(chat, 40_000)
    with JsonChat(
        chat.database.path, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2**20, 2**20))
    ) as cramped:
        assert "disk is full" in cramped.ask(f"/snapshot import {path}")["text"]
        assert cramped.ask("/fit QA76 Schneider")["before"] == "QA76 .S36"


async def test_a_server_runs_one_import_at_a_time(chat):
    async with changing(chat.database, 1):
        assert "already has an import" in await chat.refused("/snapshot sample")
        await chat.by(server_id=2).ok("/snapshot sample")


@posix_only
async def test_a_spreadsheet_that_would_fill_memory_is_refused(chat):
    import xlsxwriter

    with xlsxwriter.Workbook(chat.folder / "sparse.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write(0, 0, "call_number")
        sheet.write(1_048_575, 16_383, "far away")
    assert "Nothing was changed" in await chat.refused("/snapshot import sparse.xlsx")
