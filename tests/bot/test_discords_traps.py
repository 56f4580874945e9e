"""Where Discord does not do what one would expect: in what arrives, and in who sees the reply."""

import pytest

from bot.discord_app import answering
from tests.bot.library import Library, fields, labels, number, press, shown, submit, text

pytestmark = pytest.mark.simcord(settle_timeout=60)


async def test_the_end_of_a_class_is_never_taken_for_the_author(library):
    for typed in ("QA76.73 J38", "QA 76.73 .J38", "QA76 .Q27 2001", "PZ7.R79835 Har 1998", "QA76 .Q27 2001 v. 2"):
        form = await library.type(library.member, "claim", typed, title="Java")
        assert (fields(form)["class"], fields(form)["entry"], fields(form)["title"]) == (typed, "", "Java")
    form = await library.type(library.member, "claim", "QA76.73 J38 title:Java")
    assert await library.claimed() == "There are no open claims."
    assert number(await submit(library.member, form, entry="Lee, Al")) == "QA76.73.J38 L44"
    record = "=100  1\\$aWu, Al.\n=245  10$aJava"
    assert number(await library.type(library.member, "fit", "QA76.73 J38", record=record)) == "QA76.73.J38 W8"


async def test_no_refusal_of_rights_or_options_is_public(library):
    await library.type(library.manager, "settings", claim_role=library.managers)
    before = library.public()
    for name, first in (
        ("claim", "QA76 Lee"),
        ("snapshot use", "x"),
        ("snapshot erase", None),
        ("claims release", " "),
    ):
        assert (await library.type(library.member, name, first)).ephemeral
    assert library.public() == before


async def test_a_refusal_that_comes_after_a_public_deferral_is_private(library, monkeypatch):
    claim = await library.type(library.manager, "claim", "QA76", entry="Schmidt")
    before = library.public()
    monkeypatch.setattr(answering, "PATIENCE", 0)
    late = await library.type(library.manager, "snapshot import", ("empty.csv", b""))
    assert not late.ephemeral
    assert (shown(late).ephemeral, "Nothing was changed" in text(late)) == (True, True)
    assert "Only they" in text(await press(library.member, claim, "Release"))
    assert library.public() == before


async def test_a_deferred_press_still_changes_its_own_message(library, monkeypatch):
    monkeypatch.setattr(answering, "PATIENCE", 0)
    fit = await library.type(library.member, "fit", "QA76", entry="Ann Lewis")
    claim = await press(library.member, await press(library.member, fit, "Lewis, Ann"), "Claim")
    assert (library.public(), labels(claim)[0]) == ([text(claim)], "Release")


@pytest.mark.parametrize(("word", "private"), [("on", True), ("1", True), ("Yes", True), ("off", False)])
async def test_a_pasted_private_is_heeded(library, word, private):
    assert (await library.type(library.member, "cutter", f"Lee private:{word}")).ephemeral == private


async def test_a_suggestions_label_works_as_its_value(library):
    await library.type(library.manager, "snapshot sample")
    await library.type(library.manager, "claim", "QA76", entry="Lee, Al", title="Bees year:1 ‹a› guide")
    for name, option, typed, filled, outcome in (
        ("place", "entry", "ceyl", {}, ".S72"),
        ("claims release", "call_number", "", {}, "Released QA76 .L44"),
        ("snapshot use", "name", "", {}, "is now in use"),
        ("snapshot export", "name", "", {}, "198 entries"),
        ("fit", "about", "java ", {"class": "QA76.73", "entry": "Lee, Al"}, "QA76.73.J38"),
        ("fit", "place", "sweden", {"class": "QA76", "entry": "Lee, Al"}, "QA76.S8"),
    ):
        choice, *_ = await library.manager.autocomplete(library.channel, name, option, typed, **filled)
        assert choice["name"] != choice["value"]
        assert outcome in text(await library.type(library.manager, name, **filled, **{option: choice["name"]}))


async def test_only_the_listed_servers_may_store_anything(library):
    other = Library(library.env, "Elsewhere")
    fit = await other.type(other.manager, "fit", "QA76", entry="Lee")
    await library.restart(library.server.id)
    assert "Imported" in text(await library.type(library.manager, "snapshot sample"))
    assert "has not listed it" in text(await other.type(other.manager, "snapshot sample"))
    assert "has not listed it" in text(await press(other.manager, fit, "Claim"))
    cutter = await other.type(other.member, "cutter", "Lee")
    assert (number(cutter), labels(cutter)) == (".L44", ["Show in the table"])
