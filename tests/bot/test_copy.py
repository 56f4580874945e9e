"""Copy cataloging: numbers that come with the book, one at a time and by the cart."""

from pathlib import Path

import pymarc
import pytest
from python_calamine import CalamineWorkbook

SHELF = [
    ("LB2805 .H69 2005", "Hoy, Wayne K.", "Running schools", "2005"),
    ("LB2805 .H72 2001", "Hoyt, Bo", "Schools", "2001"),
]
CART = [
    ("LB2805 .M39 2005", "Martin, John", "Bells", "2005"),
    ("LB2805 .H75 2005", "Hoyle, John", "Desks", "2005"),
]


def record(number, author, title, year, *more):
    made = pymarc.Record(force_utf8=True)
    class_number, _, item = number.partition(" ")
    fields = [("050", "00", ("a", class_number), ("b", item)), ("100", "1 ", ("a", author))]
    fields += [("245", "10", ("a", title)), ("264", " 1", ("c", year)), ("500", "  ", ("a", "Ça va.")), *more]
    made.add_field(pymarc.Field("001", data=title))
    for tag, indicators, *subfields in fields:
        given = [pymarc.Subfield(code, value) for code, value in subfields if value]
        made.add_field(pymarc.Field(tag, pymarc.Indicators(*indicators), given))
    return made


def marc_cart(chat, records):
    (chat.folder / "cart.mrc").write_bytes(b"".join(each.as_marc() for each in records))
    return chat.folder / "cart.mrc"


def file_of(reply, suffix):
    return next(Path(path) for path in reply["files"] if path.endswith(suffix))


@pytest.mark.parametrize(
    "typed",
    [
        '/check "LB2805 .M39 2005" "Martin, John"',
        "/check LB2805 .M39 2005 Martin",
        '/check "050 00 $a LB2805 $b .M39 2005" "Martin, John"',
        '/check record:"050 00 $a LB2805 $b .M39 2005 100 1_ $a Martin, John. 245 10 $a Bells"',
    ],
)
async def test_check_keeps_a_whole_number_and_claim_takes_it_as_it_stands(chat, typed):
    await chat.load(*SHELF)
    judged = await chat.ok(typed)
    assert (judged["verdict"], judged["call_number"]) == ("fits", "LB2805 .M39 2005")
    assert (await chat.press(judged, "Claim"))["call_number"] == "LB2805 .M39 2005"
    assert (await chat.ok('/check "LB2805 .M39 2005" "Mason, Al"'))["verdict"] == "taken"


async def test_a_book_that_is_shelved_in_another_class_is_pointed_out(chat):
    await chat.load(*SHELF)
    found = await chat.ok('/fit LB2806 "Hoy, Wayne K." title:"Running schools" year:2012')
    assert "LB2805 .H69 2005" in found["warnings"][0]
    other = await chat.by(server_id=2).ok('/fit LB2806 "Hoy, Wayne K." title:"Running schools" year:2012')
    assert other["warnings"] == []


async def test_two_copies_claimed_take_two_numbers(chat):
    await chat.load(*SHELF)
    copy = '/claim LB2805 "Hoy, Wayne K." title:"Running schools" year:2005 form:copy'
    assert [(await chat.ok(copy))["call_number"][-3:] for _ in range(2)] == ["c.2", "c.3"]


async def test_a_cart_says_what_it_could_keep_and_keeps_it_when_asked(chat):
    await chat.load(*SHELF)
    afresh = await chat.ok("batch", file=chat.write(CART, "cart.csv"))
    assert (afresh["call_numbers"][0], afresh["could_keep"]) == ("LB2805 .M37 2005", 1)
    kept = await chat.press(afresh, "Keep")
    assert (kept["call_numbers"], kept["kept"]) == (["LB2805 .M39 2005", "LB2805 .H7 2005"], 1)
    header, *rows = CalamineWorkbook.from_path(file_of(kept, ".xlsx")).get_sheet_by_index(0).to_python()
    first, second = (dict(zip(header, row, strict=True)) for row in rows)
    assert (first["came_with"], first["reasons"][:5]) == ("LB2805 .M39 2005", "Kept.")
    assert "LB2805 .H75 2005 is misfiled" in second["reasons"]


async def test_keeping_can_be_the_teams_habit(chat):
    await chat.ok("/settings keep_copy:true")
    cart = chat.write(CART[:1], "cart.csv")
    assert (await chat.ok("batch", file=cart))["call_numbers"] == ["LB2805 .M39 2005"]
    assert (await chat.ok("batch", file=cart, keep=False))["call_numbers"] == ["LB2805 .M37 2005"]


@pytest.mark.parametrize("spelling", ["QA76.73.J38", "QA76.73 .J38", "QA76.73 J38", "QA 76.73 J38"])
async def test_a_carts_class_keeps_its_own_cutter_however_it_is_spaced(chat, spelling):
    in_column = chat.write([(spelling, "Jackson, Al", "Bees", "2001")], "a.csv", ("class", "author", "title", "year"))
    in_option = chat.write([("Jackson, Al", "Bees", "2001")], "b.csv", ("author", "title", "year"))
    assert (await chat.ok("batch", file=in_column))["call_numbers"] == ["QA76.73.J38 J33 2001"]
    assert (await chat.ok("batch", file=in_option, **{"class": spelling}))["call_numbers"] == ["QA76.73.J38 J33 2001"]


@pytest.mark.parametrize("tag", ["050", "090"])
async def test_a_marc_cart_comes_back_changed_only_in_its_call_number(chat, tag):
    await chat.load(*SHELF)
    await chat.ok(f"/settings marc_field:{tag}")
    subject = ("600", "10", ("a", "Beethoven, Ludwig van,"), ("d", "1770-1827."))
    sent = [*(record(*book) for book in CART), record("ML410", "Dünn, Al", "Late quartets", "2019", subject)]
    reply = await chat.ok("batch", file=marc_cart(chat, sent), keep=True)
    assert reply["call_numbers"] == ["LB2805 .M39 2005", "LB2805 .H7 2005", "ML410.B4 D86 2019"]
    back = list(pymarc.MARCReader(file_of(reply, ".mrc").read_bytes()))
    assert back[0].as_marc() == sent[0].as_marc()
    for before, after, number in zip(sent[1:], back[1:], ("LB2805$b.H7 2005", "ML410.B4$bD86 2019"), strict=True):
        assert str(after[tag]) == {"050": "=050  \\4$a", "090": "=090  \\\\$a"}[tag] + number
        assert [str(field) for field in after if field is not after[tag]] == list(map(str, before))
        assert after.leader[5:12] == before.leader[5:12]


async def test_one_title_about_two_subjects_is_two_books(chat):
    claim = '/claim ND553 "Smith, Jo" year:2020 title:Life about:'
    first, second, again = [await chat.ok(claim + about) for about in ("Monet", "Degas", '"Monet, Claude"')]
    assert first["call_number"] == again["call_number"] != second["call_number"]
    maps = [
        ("G4104", "Geological Survey (U.S.)", "Street map", "2020", town)
        for town in ("Chicago (Ill.)", "Peoria (Ill.)")
    ]
    cart = chat.write(maps, "maps.csv", ("class", "author", "title", "year", "subject"))
    numbers = (await chat.ok("batch", file=cart, claim=True))["call_numbers"]
    assert len(set(numbers)) == 2
    assert (await chat.ok("batch", file=cart, claim=True))["call_numbers"] == numbers


async def test_a_claim_is_known_again_when_its_cutter_stands_for_other_words(chat):
    claim = '/claim HQ1236.5 "Smith, Jo" year:2020 title:Life about:Ceylon'
    assert (await chat.ok(claim))["call_number"] == (await chat.ok(claim))["call_number"]
    assert len((await chat.ok("/claims list"))["claims"]) == 1


async def test_two_editions_of_one_year_in_a_cart_take_two_numbers_once(chat):
    editions = ("1st ed.", "2nd ed.", "2nd ed.")
    cart = marc_cart(chat, [record("HD30", "Eck, Di", "Firms", "2012", ("250", "  ", ("a", ed))) for ed in editions])
    for _ in range(2):
        reply = await chat.ok("batch", file=cart, claim=True)
        assert reply["call_numbers"] == ["HD30 .E25 2012", "HD30 .E25 2012b", "HD30 .E25 2012b"]


async def test_a_kept_number_that_is_the_very_books_makes_a_copy(chat):
    await chat.load(*SHELF)
    reply = await chat.ok("batch", file=chat.write(SHELF[:1], "cart.csv"), keep=True)
    assert reply["call_numbers"] == ["LB2805 .H69 2005 c.2"]


async def test_a_records_local_number_is_the_one_replaced(chat):
    await chat.load(*SHELF)
    sent = record("LB2805 .K55 2012", "King, Di", "Bells", "2012", ("090", "  ", ("a", "LB2805"), ("b", ".H72 2001")))
    reply = await chat.ok("batch", file=marc_cart(chat, [sent]), keep=True)
    (back,) = pymarc.MARCReader(file_of(reply, ".mrc").read_bytes())
    assert (str(back["050"]), back["090"]["b"][:2]) == (str(sent["050"]), ".K")


async def test_the_buttons_under_a_check_lead_somewhere(chat):
    await chat.load(*SHELF)
    judged = await chat.ok('/check "LB2806 .H69 2012" "Hoy, Wayne K." title:"Running schools"')
    assert (await chat.press(judged, "Fit in LB2805"))["call_number"].startswith("LB2805 .H69 2012")


async def test_another_authors_number_is_not_claimed(chat):
    await chat.load(("PS3561.I483 C37 1974", "King, Stephen", "Carrie", "1974"))
    assert "number of King, Stephen" in await chat.refused('/claim "PS3561.I483 S7 2020" "Kirk, Al" title:Stars')


async def test_a_carts_volumes_make_one_set(chat):
    rows = [
        ("HD30", "Cain, Al", "World trade", year, volume)
        for year, volume in (("2004", "v.1"), ("2006", "2"), ("2006", "v.3"))
    ]
    cart = chat.write(rows, "cart.csv", ("Class", "Author", "Title", "Year", "Volume"))
    for _ in range(2):
        reply = await chat.ok("batch", file=cart, claim=True)
        assert reply["call_numbers"] == [f"HD30 .C35 2004 v.{volume}" for volume in (1, 2, 3)]


async def test_a_claim_for_the_book_in_another_class_is_pointed_out(chat):
    assert (await chat.ok('/claim HD30 "Stone, Bo" title:Trade year:2001'))["warnings"] == []
    assert "HD30 .S76 2001" in (await chat.ok('/claim HD31 "Stone, Bo" title:trade year:2001'))["warnings"][0]
