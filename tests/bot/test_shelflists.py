import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from storage.limits import SNAPSHOTS_KEPT
from tests.shared import slow

SCHMIDT, SCOTT = ("QA76 .S36 1999", "Schmidt, Al", "Ants", "1999"), ("QA76 .S37 2000", "Scott, Bo", "Bees", "2000")


async def test_a_fit_names_its_shelflist_or_says_that_there_is_none(chat):
    assert "No shelflist is loaded" in (await chat.ok('/fit QA76 "Qijun"'))["text"]
    await chat.ok("/snapshot sample")
    reply = await chat.ok('/fit QA76 "Qijun"')
    assert (reply["cutter"], reply["call_number"], reply["before"], reply["after"]) == (
        ".Q255",
        "QA76 .Q255",
        "QA76 .Q25",
        "QA76 .Q26",
    )
    assert 'Shelflist "sample"' in reply["text"]
    assert reply["steps"]


async def test_an_import_reports_what_it_read_and_skipped(chat):
    reply = await chat.load(SCHMIDT, ("823.9 ORW", "=cmd()", "Animal farm"), ("", "Lee, Al", "Wasps"))
    assert (reply["imported"], reply["skipped"]) == (1, 2)
    assert 'call number from "call_number"' in reply["text"]
    assert Path(reply["files"][0]).read_text("utf-8-sig").splitlines()[1].startswith("row 3,not an LC call number,")


@pytest.mark.parametrize("content", ["call_number\n823.9 ORW\n", "", "<collection><record><leader>"])
async def test_a_file_that_yields_nothing_changes_nothing(chat, content):
    await chat.load(SCHMIDT)
    (chat.folder / "bad.csv").write_text(content)
    assert "Nothing was changed" in await chat.refused("/snapshot import bad.csv")
    assert 'no file "gone.csv"' in await chat.refused("/snapshot import gone.csv")
    assert len((await chat.ok("/snapshot list"))["snapshots"]) == 1


async def test_append_use_and_diff(chat):
    await chat.load(SCHMIDT, name="one")
    await chat.load(SCOTT, name="two", append=True)
    assert len(await chat.exported()) == 2
    await chat.load(("QA76 .S36 1999", "Schmidt, Al", "Ants and more", "1999"), ("QA76 .Z3", "Zane, C."), name="two")
    reply = await chat.ok("/snapshot diff")
    assert (reply["added"], reply["removed"], reply["changed"]) == (1, 1, 1)
    assert '"two" to "two (2)"' in reply["text"]
    await chat.ok("/snapshot use ONE")
    assert [row["author"] for row in await chat.exported()] == ["Schmidt, Al"]


async def test_an_export_holds_no_formula_and_imports_again_the_same(chat):
    titles = ["=1+1", "+1", "-- a title", "@home", "''=x", '\'Tis, "so"', "Ørsted"]
    await chat.load(*((f"QA{n} .A2", "", title) for n, title in enumerate(titles * 400, 1)))
    first = await chat.exported()
    assert len(first) == 2800
    assert not [row for row in first if row["title"][0] in "=+-@"]
    await chat.ok("snapshot import", file=(await chat.ok("/snapshot export"))["files"][0])
    assert await chat.exported() == first
    assert (await chat.ok("/shelf show"))["entries"][0]["title"] == "=1+1"
    assert (await chat.ok("/snapshot diff"))["changed"] == 0


@slow
async def test_the_oldest_snapshot_goes_with_notice(chat):
    replies = [await chat.load(SCHMIDT, name=f"n{turn}") for turn in range(SNAPSHOTS_KEPT + 1)]
    assert 'will delete "n0"' in replies[-2]["text"]
    assert 'Deleted the oldest snapshot, "n0"' in replies[-1]["text"]
    assert len((await chat.ok("/snapshot list"))["snapshots"]) == SNAPSHOTS_KEPT


async def test_deleting_asks_first_and_an_old_button_spares_a_newer_snapshot(chat):
    await chat.load(SCHMIDT, name="one")
    asked = await chat.ok("/snapshot delete one")
    assert (await chat.ok("/shelf status"))["entries"] == 1
    assert (await chat.press(asked, "Delete"))["deleted"]
    await chat.load(SCOTT, name="one")
    assert not (await chat.press(asked, "Delete"))["deleted"]
    assert (await chat.ok("/shelf find schmidt"))["entries"] == []


async def test_erasing_leaves_no_trace_and_spares_other_servers(chat):
    other = chat.by(server_id=2)
    await other.load(SCOTT)
    await chat.load(("QA76 .Z9", "Zzyzx, Al", "Quokkas"))
    for line in ("/claim QA76 Zzyzygy", "/settings digits:3", "/practice topic:qu", "/answer Q44"):
        await chat.ok(line)
    await chat.press(await chat.ok("/snapshot erase"), "Erase")
    assert (await other.ok("/shelf find scott"))["entries"]
    await chat.database.close()
    with closing(sqlite3.connect(chat.database.path)) as connection:
        for table in ("snapshots", "claims", "questions", "answers"):
            assert connection.execute(f"SELECT count(*) FROM {table} WHERE server_id = 1").fetchone() == (0,)
    assert b"zyz" not in chat.database.path.read_bytes().lower()


async def test_show_pages_both_ways_and_joins_volumes(chat):
    volumes = [(f"QA1 .A2 v. {n}", "Abel, N.", "Works") for n in range(1, 30)]
    await chat.load(*volumes, *((f"QA{n} .B2", f"Baker{n}, A.") for n in range(2, 31)))
    pages = [await chat.ok("/shelf show")]
    while any(button["label"] == "Next" for button in pages[-1]["buttons"]):
        pages.append(await chat.press(pages[-1], "Next"))
    assert [entry["pieces"] for page in pages for entry in page["entries"]] == [29] + [1] * 29
    assert (await chat.press(pages[2], "Previous"))["entries"] == pages[1]["entries"]
    assert "Nothing is at QA7 .C" in (await chat.ok("/shelf show QA7 .C"))["text"]


@pytest.mark.parametrize("text", ["lukasz", "ŁUKASZ jan", "obrien", "o'brien's be", '"bees" (jan) *', "luk"])
async def test_find(chat, text):
    await chat.load(("QA76 .L85", "Łukasz, Jan", "O'Brien's bees"), SCHMIDT)
    found = (await chat.ok("shelf find", text=text))["entries"]
    assert [entry["call_number"] for entry in found] == (["QA76 .L85"] if text != "o'brien's be" else [])


async def test_audit_of_one_class_or_all(chat):
    await chat.load(
        SCHMIDT, SCOTT, ("QA76 .S2", "Swift, J."), ("HD1 .B3", "Baker, A.", "Ants"), ("HD1 .B3", "Ball, A.", "Bees")
    )
    (finding,) = (await chat.ok("/shelf audit QA76"))["findings"]
    assert (finding["problem"], finding["call_number"], finding["mend"]) == ("misfiled", "QA76 .S2", "QA76 .S95")
    assert [finding["problem"] for finding in (await chat.ok("/shelf audit"))["findings"]] == ["repeated", "misfiled"]


async def test_settings_shape_the_answer(chat):
    await chat.ok("/settings digits:3 trailing_x:true marc_field:090 delimiter:|")
    reply = await chat.ok("/fit QA76 Schneider year:c2001")
    assert (reply["marc"], reply["spine"]) == ("090 __ |a QA76 |b .S364 2001x", ["QA", "76", ".S364", "2001x"])
    assert (await chat.by(server_id=2).ok("/cutter Schneider"))["cutter"] == ".S36"


async def test_rights(chat):
    member = chat.by(user_id=11, manages_server=False)
    await chat.ok("/settings claim_role:70 manage_role:80")
    for line in ("/snapshot sample", "/snapshot erase confirm:true", "/snapshot use x", "/settings digits:3"):
        assert "Manage Server" in await member.refused(line)
    assert "role" in await member.refused("/claim QA76 Lee")
    assert "role" in await member.refused("/batch cart.csv claim:true")
    await member.by(roles=frozenset({70})).ok("/claim QA76 Lee")
    await member.by(roles=frozenset({80})).ok("/snapshot sample")
    assert "Manage Server" in await member.by(roles=frozenset({80})).refused("/settings manage_role:70")
    await chat.ok("/settings clear:claim_role")
    await member.ok("/claim QA76 Wu")


async def test_a_part_appended_twice_is_noticed(chat):
    await chat.load(SCHMIDT)
    await chat.load(SCOTT, append=True)
    for part in (SCHMIDT, SCOTT):
        assert "added before" in await chat.refused("snapshot import", file=chat.write([part]), append=True)
    overlapping = await chat.load(SCOTT, ("QA76 .Z3", "Zane, C."), append=True)
    assert "1 were there already" in overlapping["warnings"][0]


@slow
async def test_many_parts_do_not_push_out_earlier_snapshots(chat):
    await chat.load(SCHMIDT, name="spring")
    for part in range(SNAPSHOTS_KEPT + 2):
        await chat.load((f"QA{part + 1} .A2",), name=f"part {part}", append=part > 0)
    kept = (await chat.ok("/snapshot list"))["snapshots"]
    assert (len(kept), kept[0]["entries"], kept[-1]["name"]) == (SNAPSHOTS_KEPT, SNAPSHOTS_KEPT + 2, "spring")


async def test_the_sample_asks_before_it_displaces_a_teams_shelflist_and_takes_no_claims(chat):
    await chat.load(SCHMIDT, name="ours")
    in_discord = chat.by(local=False)
    asked = await in_discord.ok("/snapshot sample")
    assert (await chat.ok("/shelf status"))["snapshot"] == "ours"
    await in_discord.press(asked, "Load the sample")
    refused = await chat("/claim QA76 Schmitt year:1999")
    assert "standing in" in refused["text"]
    assert "standing in" in await chat.refused("batch", file=chat.write([("QA76", "Lee")]), claim=True)
    assert "standing in" in await chat.refused("snapshot import", file=chat.write([SCOTT]), append=True)
    await chat.press(refused, "Use our shelflist")
    assert (await chat.ok("/claim QA76 Schmitt year:1999"))["before"] == SCHMIDT[0]
