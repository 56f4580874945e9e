"""Every number is explained: the steps of a fit, the parts of /explain, and the one verdict of /check."""

import re
from random import Random

import pytest

from cutter_engine.training.questions import headings

PERSONS = [question.entry for _, question in headings() if re.match(r"[A-Z][a-z]{3,}, ", question.entry)]


@pytest.mark.parametrize(
    ("shelf", "more", "why"),
    [
        ([("HD30 .M33 1990", "Mabry, Al", "Ants")], "", "M33 is taken. M34 files after M33"),
        ([], "span:N5-Z", "takes the place of M33: the alphabet is squeezed to fit in N5-Z"),
    ],
)
async def test_a_fit_shows_every_table_step_and_then_why_the_number_moved(chat, shelf, more, why):
    await chat.load(("QA76 .Z9", "Zwick, Al"), *shelf)
    table, reply = await chat.ok('/cutter "Mace, Gus"'), await chat.ok(f'/fit HD30 "Mace, Gus" {more}')
    assert reply["steps"][:-1] == table["steps"]
    assert why in reply["steps"][-1]
    assert all(step.split(maxsplit=1)[1] in reply["text"] for step in table["steps"])


async def test_a_cutter_that_only_lc_has_is_not_called_taken(chat):
    text = (await chat.ok('/fit PN6727 "Becker, Ann" title:Panels year:2006'))["text"]
    assert ("LC uses B43 for" in text, "taken" in text) == (True, False)


def meaning(reply, place):
    return [part["meaning"] for part in reply["parts"] if part["name"] == "cutter"][place]


async def test_explain_reads_back_what_fit_squeezed_into_a_span(chat):
    for name in Random(1).sample(PERSONS, 40):
        number = (await chat.ok(f'/fit PS3561.I483 "{name}" form:criticism year:2011'))["call_number"]
        said = meaning(await chat.ok(f"/explain {number}"), 1)
        first, last = re.search(r"(?:with|between) (a numeral|\w\w)(?: and (\w\w))?", said).groups()
        assert first.replace("a numeral", "") <= name[:2] <= (last or first), (name, said)


@pytest.mark.parametrize(
    ("number", "names", "said"),
    [
        ("HD30 .L88 2001", "class cutter date", "starts with Lu, Lv, Lw or Lx, and its next letter is t, u or v"),
        ("PS3561.I483 A615 2011", "class cutter cutter date", "starts with a numeral"),
        ("PS3561.I837 T45 2011", "class cutter cutter date", "starts with Kis or Kit"),
        ("PS3563.O8749 B4537 2020", "class cutter cutter criticism critic date", "criticism of that work"),
        ("PS3563.O8749 A55 2020", "class cutter cutter date", "a collection translated"),
        ("HF5386 .C74615 2020", "class cutter translation date", "a translation: German"),
        ("HF5386 .C746 2001", "class cutter date", '"Conley, Chip", as on your shelf: moved from C66'),
        ("HF5386.C7463 D86 2020", "class cutter criticism cutter date", "criticism of that work"),
    ],
)
async def test_explain_uses_plain_words(chat, number, names, said):
    await chat.load(("HF5386 .C746 2001", "Conley, Chip", "The rebel rules"))
    reply = await chat.ok(f"/explain {number}")
    assert [part["name"] for part in reply["parts"]] == names.split()
    assert said in reply["text"]


async def test_an_edition_with_a_cutter_of_its_own_is_told_to_share_and_not_to_keep(chat):
    await chat.load(("HD30 .C35 1990", "Cain, Al", "Firms"))
    for cutter in ("C36", "C34"):
        reply = await chat.ok(f'/check "HD30 .{cutter} 2013" "Cain, Al" title:Firms')
        assert (reply["verdict"], reply["call_number"]) == ("misfiled", "HD30 .C35 2013")
        assert "Change to this" in reply["text"].splitlines()[0]
        assert ("should share" in reply["text"], "keep it" in reply["text"]) == (True, False)


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ('"HD30 .C35 2091" "Cain, Al" year:2019', "HD30 .C35 2019"),
        ('"HD30 .C35" "Cain, Al" year:2019', "HD30 .C35 2019"),
        ('"HD30 .C35 2019" "Cain, Al" title:Firms translation:French', "HD30 .C3514 2019"),
        ('"ML410.B4 W45 2014" "Dunn, Al"', "ML410.B4 D86 2014"),
        ('"ML410.B4 A4 2014" "Dunn, Al"', "ML410.B4 D86 2014"),
        ('"HQ792.J3 D86 2014" "Dunn, Al" place:Ghana', "HQ792.G4 D86 2014"),
    ],
)
async def test_a_check_that_doubts_a_number_shows_the_other_with_a_button(chat, typed, offered):
    reply = await chat.ok(f"/check {typed}")
    assert offered in reply["warnings"][0]
    kept = await chat.press(reply, f"Use {offered}")
    assert (kept["verdict"], kept["warnings"]) == ("fits", [])


@pytest.mark.parametrize(
    "typed",
    [
        '"HD30 .C35 2004 v.2" "Cain, Al" year:2006',
        '"HD30 .C35 1850a" "Cain, Al" year:2006',
        '"HD30 .C66 2004" "Conference on Firms (3rd : 2004 : Leeds)" year:2006',
    ],
)
async def test_a_date_that_rightly_differs_is_no_doubt(chat, typed):
    assert (await chat.ok(f"/check {typed}"))["warnings"] == []


@pytest.mark.parametrize(
    "typed",
    [
        '"PA4025.A2 F33 1990" Homer title:Iliad translation:English',
        '"PA6801.A2 M9 1990" "Vergilius Maro, Publius" title:Aeneis',
        '"BS185 2005 .N37" Bible kind:title year:2005',
        '"KF4550 .A2 2019" "Smith, John"',
    ],
)
async def test_what_is_left_to_the_cataloger_is_not_called_misfiled(chat, typed):
    reply = await chat.ok(f"/check {typed}")
    assert (reply["verdict"], len(reply["warnings"])) == ("fits", 1)
    assert "Check the schedule" in reply["warnings"][0]


async def test_a_number_that_fits_the_surname_of_a_name_typed_forename_first_is_asked_about(chat):
    asked = await chat('/check "HF5386 .S65 2019" "John Smith"')
    assert (await chat.press(asked, "Smith, John"))["verdict"] == "fits"
