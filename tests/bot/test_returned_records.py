"""Carts and pasted records, in the layouts of real systems, and the records that go back."""

import asyncio
import gzip
import json

import pymarc
import pytest

from bot.commands import COMMANDS
from bot.dispatch import execute
from storage.limits import FILES_READ_AT_ONCE
from tests.bot.test_copy import file_of, marc_cart
from tests.shared import SHARED, needs_shared, slow
from tests.storage.files import record

MORE = SHARED / "exports/more"
SUMS = ("100 1 $aYoung, Al.", "245 10$aSums.", "260   $c2023.")


def returned(reply):
    return list(pymarc.MARCReader(file_of(reply, ".mrc").read_bytes()))


def numbers_in(made):
    return [str(field)[1:].replace("\\", "_") for field in made.get_fields("050", "090")]


OURS = "050  _4$aQA76$b.Y68 2023"


@pytest.mark.parametrize(
    ("came", "after"),
    [
        (["050 00$aQA76$b.Y7 2023$aZ699"], [OURS, "050  00$aQA76$b.Y7 2023$aZ699"]),
        (["050 0 $aQA76$b.Y7 2023"], [OURS, "050  0_$aQA76$b.Y7 2023"]),
        (["050 04$aQA76$b.Y7 2023"], [OURS, "050  04$aQA76$b.Y7 2023"]),
        (["050 00$aQA76$b.Y68 2023"], ["050  00$aQA76$b.Y68 2023"]),
        (["050  4$aQA76$b.Y7 2023$aZ699"], [OURS + "$aZ699"]),
        (["050  4$aQA9$b.Y8 2023", "050 00$aQA76$b.Y7 2023"], [OURS, "050  00$aQA76$b.Y7 2023"]),
        (["050 00$aQA9$b.Y8", "090   $aQA76$b.Y7 2023"], ["050  00$aQA9$b.Y8", "090  __$aQA76$b.Y68 2023"]),
    ],
)
async def test_our_number_replaces_a_local_one_and_never_lcs(chat, came, after):
    reply = await chat.ok("batch", file=marc_cart(chat, [record(*came, *SUMS)]))
    assert numbers_in(returned(reply)[0]) == after
    await chat.ok("snapshot import", file=file_of(reply, ".mrc"))
    assert (await chat.exported())[0]["call_number"] == "QA76 .Y68 2023"


@needs_shared
@slow
async def test_a_delivery_of_lcs_records_comes_back_with_all_their_fields(chat):
    sent = [
        one + b"\x1d" for one in gzip.decompress((SHARED / "lc/books-10000.mrc.gz").read_bytes()).split(b"\x1d")[:150]
    ]
    (chat.folder / "cart.mrc").write_bytes(b"".join(sent))
    back = returned(await chat.ok("batch", file="cart.mrc"))
    changed = 0
    for before, after in zip(map(pymarc.Record, sent), back, strict=True):
        lcs, all_of_them = ([str(field) for field in each if str(field)[:8] != "=050  \\4"] for each in (before, after))
        assert lcs == all_of_them
        changed += len(after.fields) > len(before.fields)
    assert changed > 30


async def test_a_replaced_field_keeps_its_location_and_an_old_number_elsewhere_is_named(chat):
    sent = [record("090   $aQA76$b.Y7$c2023$mMAIN", *SUMS), record("099   $aQA9 .Y7 2023", *SUMS)]
    reply = await chat.ok("batch", file=marc_cart(chat, sent))
    assert numbers_in(returned(reply)[0]) == ["090  __$aQA76$b.Y68 2023$mMAIN"]
    assert "In 1 record, 099 still has another number" in reply["text"]


async def test_a_damaged_record_goes_back_as_it_came(chat):
    damaged = record("050 00$aQA76", *SUMS, "500   $aA note.", "650  0$aMoths.").as_marc().replace(b"A no", b"A\x1eno")
    (chat.folder / "cart.mrc").write_bytes(damaged)
    reply = await chat.ok("batch", file="cart.mrc")
    assert (file_of(reply, ".mrc").read_bytes(), "without the new number" in reply["text"]) == (damaged, True)


@pytest.mark.parametrize("field", ["090   $aF2235.3$b.A144", "099   $aG8200 1730$b.L52 1993"])
async def test_an_odd_whole_number_is_not_taken_for_a_class(chat, field):
    reply = await chat.ok("batch", file=marc_cart(chat, [record(field, *SUMS)]))
    assert "1 book came with a whole number" in reply["text"]
    assert reply["call_numbers"][0].count(field.partition("$b.")[2][:3]) == 0


async def test_a_set_whose_number_must_change_stays_together(chat):
    await chat.load(("QA76 .M85 2001", "Mullen, Al", "Moths", "2001"))
    rows = [(f"QA76 .M85 2020 v.{volume}", "Munro, Z", "Set", str(2019 + volume)) for volume in (1, 2, 3)]
    reply = await chat.ok("batch", file=chat.write(rows, "cart.csv"), keep=True)
    assert reply["call_numbers"] == [f"QA76 .M855 2020 v.{volume}" for volume in (1, 2, 3)]


async def test_a_kept_number_is_placed_before_any_new_one(chat):
    rows = [
        ("QA76", "Young, Al", "Sums", "2023"),
        ("QA76", "Adams, Al", "Ants", "2023"),
        ("QA76 .Y685 2023", "Young, Al", "Sums", "2023"),
        ("QA76 .A33 2020", "Adams, Bo", "Bees", "2020"),
    ]
    reply = await chat.ok("batch", file=chat.write(rows, "cart.csv"), keep=True, claim=True)
    assert reply["call_numbers"] == ["QA76 .Y685 2023", "QA76 .A32 2023", "QA76 .Y685 2023", "QA76 .A33 2020"]
    assert (reply["kept"], len((await chat.ok("/claims list"))["claims"])) == (2, 3)


@pytest.mark.parametrize(
    ("came", "fitted"),
    [
        ("QA76 .A22 no. 3", "QA76 .S26 1988"),
        ("QA76 .S22 no. 3", "QA76 .S26 1988"),
        ("QA76 .A22 1970 vol. 71", "QA76 .S26 1988"),
        ("QA76 .A22 Bd. 3", "QA76 .S26 1988"),
        ("QA76 .S22 1988 v. 3", "QA76 .S26 1988 v. 3"),
        ("QA76 .A22 1988 v. 3", "QA76 .S26 1988 v. 3"),
        ("QA76 .S22 1988 a", "QA76 .S26 1988"),
    ],
)
async def test_a_book_fitted_afresh_leaves_its_series_number_but_keeps_its_volume(chat, came, fitted):
    reply = await chat.ok("batch", file=chat.write([(came, "Sand, Mia", "Sums", "1988")], "cart.csv"))
    assert reply["call_numbers"] == [fitted]


async def test_a_mended_number_leaves_its_series_too(chat):
    await chat.load(("QA76 .A22 no. 3", "Holm, Ida", "Moths", "1987"))
    reply = await chat.ok('/check "QA76 .A22 no. 3" "Sand, Mia" title:Sums year:1988')
    assert (reply["call_number"], "series" in reply["warnings"][0]) == ("QA76 .S26 1988", True)


@pytest.mark.parametrize(
    ("header", "cell"),
    [("Copyright", "c2004."), ("BEGIN_PUB_DATE", "2004"), ("PUBLISHER_DATE", "C2004"), ("Pub. Yr", "p2004")],
)
async def test_a_carts_dates_are_read_as_dates(chat, header, cell):
    cart = chat.write([("Sums", "Zola, Al", cell, "b2")], "cart.csv", ("Title", "Author", header, "Bay"))
    assert (await chat.ok("batch", file=cart, **{"class": "QA76"}))["call_numbers"] == ["QA76 .Z65 2004"]


async def test_a_cart_with_no_dates_says_so(chat):
    cart = chat.write([("Sums", "Zola, Al", "c2004")], "cart.csv", ("Title", "Author", "When"))
    reply = await chat.ok("batch", file=cart, **{"class": "QA76"})
    assert (reply["call_numbers"], "year_column" in reply["text"]) == (["QA76 .Z65"], True)


async def test_a_cart_lists_what_it_skips_and_names_a_number_that_is_not_lc(chat):
    deleted = record(*SUMS, leader="00000dam a2200000 a 4500")
    reply = await chat.ok("batch", file=marc_cart(chat, [deleted, record("050 00$aMLCS 2006/01234 (H)", *SUMS)]))
    assert "Young, Al" in file_of(reply, ".csv").read_text()
    assert '050, "MLCS 2006/01234 (H)" is not an LC call number' in reply["text"]


XML = (
    "<datafield tag='100' ind1='1' ind2=' '><subfield code='a'>Holm, Ida.</subfield></datafield>"
    "<datafield tag='260' ind1=' ' ind2=' '><subfield code='c'>2014.</subfield></datafield>"
)


@pytest.mark.parametrize(
    ("pasted", "number"),
    [
        (f"<record>{XML}</record>", ".H65 2014"),
        (f"Here it is: {XML}", ".H65 2014"),
        (json.dumps(record("100 1 $aHolm, Ida.", year="2014").as_dict()), ".H65 2014"),
        ("100 _aHolm, Ida 245 0 _aSmall machines 260 _bAire Press _c2014 942 _cBK", ".H65 2014"),
        ("100 _aHolm, Ida 245 0 _aSmall machines 260 _c2014", ".H65 2014"),
        ("245 00 $a <<Das>> Rechnerbuch\n260 $c 2013\n300 $a 9 p.", ".R43 2013"),
        ("245 00 $k Records, $f 1945-1982.\n260 $c 2013\n300 $a 9 p.", ".R43 2013"),
        (f"008 000101s1999{' ' * 24}ara d\n100 1  $a Holm, Ida.\n245 10 $a Sums.\n260 $c 1378", ".H65 1999"),
    ],
)
async def test_pasted_records(chat, pasted, number):
    assert (await chat.ok("fit", record=pasted, **{"class": "QA76"}))["call_number"] == f"QA76 {number}"


async def test_marks_around_a_typed_article(chat):
    assert (await chat.ok('/fit QA76 "<<Das>> Rechnerbuch"'))["call_number"] == "QA76 .R43"


async def test_of_several_numbers_lcs_is_checked(chat):
    book = "\n100 1  Warde, Vi.\n245 10 Sums."
    local, lcs = "050  4 QA76.5 ǂb .W37 2001\n", "050 00 QA76 ǂb .W375 2001"
    assert (await chat.ok("check", record=local + lcs + book))["call_number"] == "QA76 .W375 2001"
    assert (await chat.ok("check", record=f"{local}050 00 QA76{book}"))["call_number"] == "QA76.5 .W37 2001"
    assert '"MLCS 2006/01234" is not an LC' in await chat.refused("check", record=f"050 00 ǂa MLCS 2006/01234{book}")


@pytest.mark.parametrize("between", ["; ", "\n", ";\n"])
async def test_sort_never_cuts_up_what_was_set_apart(chat, between):
    numbers = ["AS36 .C63VOL.2NO.3", "AS36 .C63VOL.2NO4", "AS36 .C63VOL.10", "KF26 .J8 1990 S1 .A2"]
    assert (await chat.ok("sort", numbers=between.join(reversed(numbers))))["sorted"] == numbers


async def test_sort_says_when_a_piece_seems_to_be_two_numbers(chat):
    assert "If it is two" in (await chat.ok("/sort QA76 .B5 2001 QA9 .B3; Z1 .A2"))["text"]


async def test_whoever_must_wait_for_other_files_is_told(chat, monkeypatch):
    for module in ("bot.dispatch", "bot.commands.uploads"):
        monkeypatch.setattr(f"{module}.PROGRESS_EVERY", 0.01)
    told = asyncio.Queue()
    for _ in range(FILES_READ_AT_ONCE):
        await chat.database.file_readers.acquire()
    cart = chat.write([("QA76", "Young, Al", "Sums", "2023")], "cart.csv")
    work = execute(COMMANDS["batch"], {"file": cart.name}, chat.database, chat.caller, chat.folder.joinpath, told.put)
    waiting = asyncio.create_task(work)
    assert (await told.get()).startswith("Waiting") and not waiting.done()
    chat.database.file_readers.release()
    assert "QA76 .Y68 2023" in (await waiting).text


@needs_shared
async def test_split_numbers_and_items_in_real_files(chat):
    await chat.ok("snapshot import", file=MORE / "carpentry_099_excerpt.mrc")
    held = {row["call_number"] for row in await chat.exported()}
    with (MORE / "carpentry_099_excerpt.mrc").open("rb") as file:
        split = [field for one in pymarc.MARCReader(file) for field in one.get_fields("099") if field.get("b")]
    assert sum(" ".join(field.value().split()) in held for field in split) >= 23
    await chat.ok("snapshot import", file=MORE / "columbia.mrc")
    assert len({row["title"] for row in await chat.exported()}) >= 69


@needs_shared
@slow
async def test_dates_in_real_files(chat):
    await chat.ok("snapshot import", file=MORE / "voy_A_PO.csv")
    assert sum(bool(row["year"]) for row in await chat.exported()) == 191
    numbers = (await chat.ok("batch", file=MORE / "auc.mrc"))["call_numbers"]
    dates = [part[:4] for number in numbers if number for part in number.split()[1:] if part[:4].isdigit()]
    assert (len(numbers), min(dates) >= "1800") == (116, True)
