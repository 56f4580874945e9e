"""What an import does to a claim, case by case."""

import json
import sqlite3
from contextlib import closing
from dataclasses import asdict

import pytest
from sqlalchemy import update

from storage import claims, schema, snapshots
from storage.claim_review import review
from storage.importing import new_snapshot
from storage.reading import Part
from storage.shelves import shelflist
from tests.cutter_engine.cases import shelf

JO = "Miller, Jo | Modern compilers"
MILLER, STRANGER = f"QA76 .M55 2020 | {JO}", "Mills, Al | Databases"


async def claim(chat, line, **asked):
    """Reserve the very number of a line, as if its options had been `asked`."""
    async with chat.database.writing(chat.caller.server_id) as session:
        await claims.add(await shelflist(session), *shelf(line), json.dumps(["", asked, ""]), 10, "Ann")


async def load(chat, *lines):
    """Put a snapshot in use, and name the heads that claims come under. No file is parsed, which saves a process."""
    database, server = chat.database, chat.caller.server_id
    part = Part(chat.folder / "part.db", len(lines))
    rows = [(*entry[: len(schema.BOOK_COLUMNS)], None, "") for entry in shelf(*lines)]
    part.path.unlink(missing_ok=True)
    with closing(sqlite3.connect(part.path)) as staged, staged:
        staged.execute(f"CREATE TABLE lines ({', '.join(schema.BOOK_COLUMNS)}, folded, subject)")
        staged.executemany(f"INSERT INTO lines VALUES ({', '.join('?' * len(rows[0]))})", rows)
    async with snapshots.changing(database, server), new_snapshot(database, server, "Ann", _ignore) as new:
        await new.add(part)
        settlement = (await new.finish("Export", append=False)).settlement
    async with database.reading(server) as session:
        found = await review(await shelflist(session), settlement)
    return " ".join(head for head, listed in (asdict(settlement) | asdict(found)).items() if listed)


async def _ignore(progress):
    pass


@pytest.mark.parametrize(
    ("claimed", "imported", "expected"),
    [
        (MILLER, [f"QA76 .M55 2020x | {JO}"], "settled"),
        (MILLER, [f"QA76 .M55 2020 v.2 | {JO}"], "settled"),
        (MILLER, ["QA76 .M55 2020"], ""),
        (MILLER, [f"QA76 .M55 2020b | {JO}"], "elsewhere"),
        (f"QA76 .M55 | {JO}", [MILLER], "settled"),
        (f"QA76 .M55 | {JO}", [f"QA76.M55 M4 2020 | {STRANGER}"], ""),
        (f"QA76 .M55 v.2 | {JO}", [f"QA76 .M55 2020 v.2 | {STRANGER}"], ""),
        (f"BX5145 1979 | {JO}", [f"BX5145 1979 2000 | {STRANGER}", f"BX5145 1980 | {STRANGER}"], ""),
        (f"QA76 .M55 2020 v.2 | {JO}", [f"QA76 .M55 2020 v.1 | {JO}"], ""),
        (f"QA76 .M55 2020 v.2 | {JO}", [f"QA76 .M55 2020 v.2 c.2 | {JO}"], "settled"),
        # Another work has the number, or another author the cutter.
        (MILLER, [f"QA76 .M55 2020 | {STRANGER}"], "conflicts"),
        (MILLER, [f"QA76 .M55 1990 | {STRANGER}"], "conflicts"),
        (MILLER, [f"QA76 .M55 1990 | {STRANGER}", "QA76 .M55 1995 | Miller, Jo | Bees"], ""),
        (MILLER, ["QA76 .M55 1990 | | Moths"], ""),
        ("QA76 .M63 2020 | | Modern compilers", [f"QA76 .M63 1990 | {STRANGER}"], ""),
        (f"QA76.73.J38 M55 2020 | {JO}", [f"QA76.73.J38 M55 1990 | {STRANGER}"], "conflicts"),
        # A translation is another book only where the export says which language it is in.
        (f"QA76 .M574 2020 | {JO} | Modern compilers. French", [f"QA76 .M574 2020 | {JO}"], "settled"),
        (MILLER, [f"{MILLER} | Modern compilers. French"], "conflicts"),
        (
            f"QA76.73.J38 M5514 2020 | {JO} | Modern compilers. French",
            ["QA76.73.J38 M5514 2020 | Miller, Jo | Compilateurs"],
            "settled",
        ),
        # The book came in under another cutter.
        (MILLER, [f"QA76 .M6 2020 | {JO}"], "settled renumbered"),
        (f"QA76 .M55 | {JO}", [f"QA76 .M6 | {JO}"], "settled renumbered"),
        (f"QA76.73.J38 M55 2020 | {JO}", [f"QA76.73.J38 M6 2020 | {JO}"], "settled renumbered"),
        (MILLER, [f"QA76 .M6 2021 | {JO}"], "elsewhere"),
        (MILLER, [f"QA76 .M6 2020 | {STRANGER}"], ""),
        ("QA76 .M55 2020 | Miller, Jo", ["QA76 .M6 2020 | Miller, Jo | Bees"], "out_of_order"),
        (f"{MILLER} | Modern compilers", [f"QA76 .M6 2020 | {JO}"], "elsewhere"),
    ],
)
async def test_a_claim_meets_an_import(chat, claimed, imported, expected):
    await claim(chat, claimed)
    assert await load(chat, *imported) == expected


async def test_a_claim_that_names_its_original_may_share_another_authors_cutter(chat):
    await claim(chat, MILLER, original="qa76 m55 1990")
    assert await load(chat, f"QA76 .M55 1990 | {STRANGER}") == ""


async def test_a_supplement_is_not_its_original_nor_that_under_another_cutter(chat):
    await claim(chat, f"QA76 .M55 2020 Suppl. | {JO}", form="supplement")
    assert await load(chat, MILLER, f"QA76 .M6 2020 | {JO}") == ""
    assert await load(chat, MILLER, f"QA76 .M55 2020 Suppl. | {JO}") == "settled"


async def test_a_colleagues_claim_neither_settles_a_claim_nor_is_its_rival(chat):
    for line in (f"QA76 .M55 | {JO}", f"QA76 .M55 2020x | {JO}", "QA76 .M55 1990 | Miller, Al | Bees"):
        await claim(chat, line)
    await claim(chat, f"QA76 .M6 | {JO}")
    assert await load(chat, "QA76 .B35 1990 | Baker, Al | Essays") == ""


async def test_a_book_that_has_a_claim_of_its_own_does_not_settle_its_twins(chat):
    twin = f"QA76 .M6 2020 | {JO}"
    await claim(chat, MILLER)
    await claim(chat, twin)
    assert await load(chat, twin) == "settled elsewhere"


async def test_a_claim_is_reported_settled_once_even_if_its_title_is_corrected(chat):
    await claim(chat, MILLER)
    assert await load(chat, MILLER) == "settled"
    assert await load(chat, MILLER + " : a guide") == ""
    assert await load(chat, "QA76 .B35 1990 | Baker, Al | Essays") == "reopened"
    assert await load(chat, MILLER + " : a guide") == "settled"


async def test_going_back_from_the_sample_reports_no_claim_that_was_settled_before(chat):
    await claim(chat, MILLER)
    await load(chat, MILLER)
    (real,) = (await chat.ok("/snapshot list"))["snapshots"]
    await chat.ok("/snapshot sample")
    assert (await chat.ok("snapshot use", name=real["name"]))["settled"] == []


async def test_a_claim_whose_book_came_in_with_a_local_x_still_stands_for_that_book(chat):
    again = '/claim QA76 "Miller, Jo" title:"Modern compilers" year:2020'
    await chat.ok(again)
    await load(chat, f"QA76 .M55 2020x | {JO}")
    async with chat.database.reading(chat.caller.server_id) as session:
        found = await claims.standing(await shelflist(session), shelf(MILLER)[0].number.with_parts())
    assert [each.entry.call_number for each in found] == ["QA76 .M55 2020"]


async def test_a_claim_whose_book_took_another_cutter_no_longer_stands_for_it(chat):
    await claim(chat, MILLER)
    await load(chat, f"QA76 .M6 2020 | {JO}")
    async with chat.database.reading(chat.caller.server_id) as session:
        assert await claims.standing(await shelflist(session), shelf(MILLER)[0].number.with_parts()) == []


@pytest.mark.parametrize(("days", "expected"), [(89, ""), (90, "old")])
async def test_a_claim_is_old_after_three_months(chat, days, expected):
    await claim(chat, MILLER)
    async with chat.database.writing(chat.caller.server_id) as session:
        await session.connection.execute(update(schema.claims).values(claimed_at=schema.now() - days * 86400))
    assert await load(chat, "QA76 .B35 1990 | Baker, Al | Essays") == expected


async def test_an_export_after_the_sample_reports_no_claim_that_was_settled_before(chat):
    await claim(chat, MILLER)
    await load(chat, MILLER)
    await chat.ok("/snapshot sample")
    assert await load(chat, MILLER) == ""
