"""What is typed in a hurry is used, or the reply says so."""

import pytest

RULES = ("HF5386 .C746 2001", "Conley, Chip", "The rebel rules", "2001")


@pytest.mark.parametrize(
    ("typed", "number"),
    [
        ('PR4034.E5 "Austen, Jane" title:Emma year:2016', "PR4034 .E5 2016"),
        ('PR4034.E5 "Austen, Jane" title:Emma year:2016 translation:French', "PR4034 .E514 2016"),
        ('"PS3563.O8749 B4" "Morrison, Toni" title:Beloved year:2016', "PS3563.O8749 B4 2016"),
        ("HD30 Okafor, Ada 2020", "HD30 .O33 2020"),
        ('HD30 "Okafor, Ada [2020]"', "HD30 .O33 2020"),
        ('HD30 "Okafor, Ada, 1950-"', "HD30 .O33"),
        ('HD30 "Okafor, Ada, b. 1950"', "HD30 .O33"),
        ("ML410.B4 2019 Dunn,Al", "ML410.B4 D86 2019"),
        ('ML410 "Dunn, Al" about:Beethoven, Ludwig van 2019', "ML410.B4 D86 2019"),
        ('F129 "Dunn, Al" about:"Buffalo, New York" year:2019', "F129.B8 D86 2019"),
    ],
)
async def test_a_year_or_a_place_is_used_where_it_was_typed(chat, typed, number):
    assert (await chat.ok(f"/fit {typed}"))["call_number"] == number


@pytest.mark.parametrize(
    ("typed", "number"),
    [
        ("HD30 Agenda 2020", "HD30 .A34 2020"),
        ('HD30 "Okafor, Ada" title:Firms 2020', "HD30 .O33 2020"),
        ('HD30 2020 "Okafor, Ada"', "HD30 .O33 2020"),
        ('ML410 "Dunn, Al" about:Beethoven 2020', "ML410.B4 D86 2020"),
    ],
)
async def test_a_year_that_may_be_part_of_something_else_has_a_button(chat, typed, number):
    assert (await chat.press(await chat.ok(f"/fit {typed}"), "2020 is the date"))["call_number"] == number


@pytest.mark.parametrize("more", ["form:serial", "form:copy", "form:supplement", "form:facsimile", "volume:2"])
async def test_a_year_that_the_number_does_not_take_is_accounted_for(chat, more):
    await chat.load(("HF5386 .C746 2001 v.1", *RULES[1:]), RULES)
    original = "" if "serial" in more else f'original:"{RULES[0]}"'
    reply = await chat.ok(f'/fit HF5386 "Conley, Chip" title:Peaks year:2024 {more} {original}')
    assert "2024" not in reply["call_number"]
    assert "2024" in " ".join(reply["steps"])


async def test_a_class_that_has_one_works_cutter_takes_no_other_book_by_its_author(chat):
    assert (await chat('/fit PR4034.P7 "Austen, Jane" year:2020'))["needs"] == "title"
    sent_on = await chat.press(await chat('/fit PR4034.P7 "Austen, Jane" title:Emma year:2020'), "Fit in PR4034")
    assert sent_on["call_number"] == "PR4034 .E5 2020"


@pytest.mark.parametrize(
    "title",
    [
        "The rebel rules (3rd ed.)", "The rebel rules, Second edition", "The rebel rules 2nd rev. ed", "Rebel rules 4e",
        "The rebel rules, revised and updated", "The rebel rules (2nd)", "The rebel rules. 2. Aufl.",
    ],
)  # fmt: skip
async def test_an_edition_statement_in_the_title_still_finds_the_earlier_edition(chat, title):
    await chat.load(RULES)
    assert (await chat.ok(f'/fit HF5386 "Conley, Chip" title:"{title}" year:2020'))[
        "call_number"
    ] == "HF5386 .C746 2020"


async def test_two_editions_of_one_year_are_two_claims(chat):
    lines = [
        f'/claim HF5386 "Conley, Chip" title:"Peak ({which})" year:2020'
        for which in ("2nd ed.", "3rd ed.", "Second edition")
    ]
    assert [(await chat.ok(line))["call_number"][-5:] for line in lines] == [" 2020", "2020b", " 2020"]


@pytest.mark.parametrize(
    ("author", "title", "cutter", "doubt"),
    [
        ("Conley, Chip", "The rebel rulez", "C75", "Taken for another work than HF5386 .C746 2001"),
        ("Conly, Chip", "The rebel rules", "C75", "by Conley, Chip"),
        ("Conley, C.", "The rebel rules", "C746", "Taken for an edition"),
    ],
)
async def test_a_book_that_is_nearly_one_on_the_shelf_is_doubted(chat, author, title, cutter, doubt):
    await chat.load(RULES)
    reply = await chat.ok(f'/fit HF5386 "{author}" title:"{title}" year:2020')
    assert (reply["cutter"], doubt in reply["warnings"][0]) == ("." + cutter, True)


async def test_an_ampersand_for_and_is_the_same_title(chat):
    await chat.load(("HD30 .C35 1990", "Cain, Al", "Firms and markets"))
    assert (await chat.ok('/fit HD30 "Cain, Al" title:"Firms & markets" year:2020'))["cutter"] == ".C35"


@pytest.mark.parametrize(
    ("name", "more", "is_doubted"),
    [
        ("ML410.B4", "about:Haydn", True), ("ML410.B4", "about:Beethoven", False),
        ("QA76.73.J38", "about:Python", True), ("QA76.73.J38", "about:Java", False),
        ("HQ792.J3", "about:Ghana", True), ("HQ792.J3", "place:Ghana", True), ("HQ792.J3", "place:Japan", False),
        ("HQ792.J3", 'about:"Tokyo (Japan)"', False), ("ML410.Z99", 'about:"Abel, Di"', True),
        ("F129.B8", 'about:"Buffalo, New York"', False), ("F129.B8", 'about:"Albany (N.Y.)"', True),
        ("PS3563.O8749", 'about:"Walker, Alice"', True), ("PS3563.O8749", 'about:"Morrison, Toni"', False),
        ("PR4034", 'about:"Dickens, Charles"', True), ("PR4034", "about:Austen", False),
    ],
)  # fmt: skip
async def test_a_subject_that_contradicts_the_class_is_a_doubt(chat, name, more, is_doubted):
    reply = await chat.ok(f'/fit {name} "Dunn, Al" title:Notes year:2019 {more}')
    assert any(" not " in doubt["text"] for doubt in reply["doubts"] if doubt["kind"] == "subject") == is_doubted


@pytest.mark.parametrize(("about", "cause"), [("-", "no letters"), ("?!", "no letters"), ("Глинка", "romanized")])
@pytest.mark.parametrize("name", ["ML410", "QA76.73", "QA76"])
async def test_a_subject_that_cannot_be_filed_is_named_for_that(chat, name, about, cause):
    assert cause in await chat.refused(f'/fit {name} "Dunn, Al" about:{about}')


@pytest.mark.parametrize(
    ("typed", "meant", "number"),
    [
        ('ML410 Dunn about:"Bethoven, Ludwig van"', "Beethoven", "ML410.B4 D86"),
        ('ML410 Dunn about:"Beethoven, Ludwig von"', "Beethoven", "ML410.B4 D86"),
        ("ML410 Dunn about:Beethovn", "Beethoven", "ML410.B4 D86"),
        ("QA76.73 Dunn about:Jave", "Java", "QA76.73.J38 D86"),
        ("HQ1236.5 Dunn about:Ugamda", "Uganda", "HQ1236.5.U33 D86"),
        ('F129 Dunn about:"Buffalo, NY"', "Buffalo", "F129.B8 D86"),
        ('PS3563 "Morison, Toni" title:Jazz', "Morrison", "PS3563.O8749 J39"),
        ('PS3563 "Morrison, T." title:Jazz', "Morrison, Toni", "PS3563.O8749 J39"),
        ('PS3561 "King, Steven" title:Joyland', "King, Stephen", "PS3561.I483 J69"),
    ],
)
async def test_a_slip_from_a_known_name_is_asked_about_before_a_second_cutter_is_made(chat, typed, meant, number):
    asked = await chat(f"/claim {typed}")
    assert (asked["ok"], (await chat.ok("/shelf status"))["open_claims"]) == (False, 0)
    assert (await chat.press(asked, meant))["call_number"] == number
    await chat.ok(f"/claims release {number}")
    assert (await chat.press(asked, "A new"))["call_number"].split()[0] != number.split()[0]


async def test_pen_names_on_the_shelf_do_not_hide_an_authors_number(chat):
    await chat.load(("PR6068.O93 F36 2001", "Scamander, Newt", "Fantastic beasts"))
    assert (await chat.ok('/fit PR6068 "Rowling, J. K." title:"Casual vacancy"'))["cutter"] == ".O93"


@pytest.mark.parametrize("entry", ["Ada Okafor", "ada okafor", "ADA OKAFOR", "Ada okafor", "ada maria okafor"])
async def test_a_name_typed_forename_first_is_doubted_in_any_case(chat, entry):
    assert (await chat.press(await chat.ok(f"/fit HD30 {entry}"), "Okafor, Ada"))["cutter"] == ".O33"
    asked = await chat(f"/fit PS3615 {entry} title:Rivers")
    assert (await chat.press(asked, "Okafor, Ada"))["call_number"].startswith("PS3615.K")


@pytest.mark.parametrize("entry", ["Organic Chemistry", "public finance", "WORLD HISTORY", "Urban Water Management"])
async def test_a_short_title_is_not_taken_for_a_name(chat, entry):
    assert (await chat.ok(f"/fit HD30 {entry}"))["warnings"] == []


async def test_a_prefix_may_be_part_of_the_surname(chat):
    assert (await chat.press(await chat.ok('/fit HD30 "Ursula K. Le Guin"'), "Le Guin"))["cutter"] == ".L4"


@pytest.mark.parametrize(
    ("line", "meant"),
    [
        ("Schneider", "/cutter Schneider"),
        ("Okafor, Ada", "/cutter Okafor, Ada"),
        ("QA76.73.J38 B57 2018 v.2", "/explain QA76.73.J38 B57 2018 v.2"),
        ("050 00 $a HF5386 $b .C685 2004", "/explain HF5386 .C685 2004"),
        ("QA76", "/class QA76"),
        ('QA76 "Qijun" year:2001', "/fit QA76 Qijun year:2001"),
        ("QA76 .Q27 2001 Qijun", '/check "QA76 .Q27 2001" Qijun'),
        ("cutter Schneider", "/cutter Schneider"),
        ("cuter Schneider", "/cuter Schneider"),
    ],
)
async def test_a_line_with_no_command_does_the_obvious_thing(chat, line, meant):
    assert (await chat(line))["text"].split("\n")[0] == (await chat(meant))["text"].split("\n")[0]


@pytest.mark.parametrize("line", ["/fit Smith", "/claim Smith, John", '/check "Smith, John" title:Bees'])
async def test_a_missing_class_is_named(chat, line):
    assert "The class is missing" in await chat.refused(line)


async def test_a_volume_that_would_read_as_a_cutter_is_refused(chat):
    assert "would not read as a volume" in await chat.refused("/fit QA76 Lee year:2001 volume:A1")
    assert "Give one of them" in await chat.refused('/fit "QA76 .L44 2001 v.1" Lee volume:2')
