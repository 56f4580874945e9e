"""The real discord.py bot against a simulated Discord, used as people use it."""

import re
import sqlite3
from contextlib import closing

import discord
import pytest

from bot.commands import COMMANDS
from bot.discord_app import answering
from bot.discord_app.client import Cutterbot
from tests.bot.discord_checks import check_payload
from tests.bot.library import SHELFLIST, Library, answered, labels, number, number_in, text
from tests.shared import needs_shared

pytestmark = pytest.mark.simcord(settle_timeout=60)


async def test_a_manager_imports_and_a_member_fits_in_that_server_alone_across_a_restart(library):
    other = Library(library.env, "Elsewhere")
    assert "Manage Server" in text(await library.type(library.member, "snapshot import", SHELFLIST))
    assert "Imported 198 entries" in text(await library.type(library.manager, "snapshot import", SHELFLIST))
    for _ in range(2):
        reply = text(await library.type(library.member, "fit", "QA76", entry="Lewis, Ann"))
        assert number_in(reply) == "QA76 .L49"
        assert re.search(r"\.L2963 2001` Lauckner.*\n`> \.L49 .*\n` +\.L576 2001 ` Long", reply)
        assert "No shelflist is loaded" in text(await other.type(other.member, "fit", "QA76", entry="Lewis, Ann"))
        assert await other.member.autocomplete(other.channel, "fit", "class", "QA") == []
        await library.restart()
    assert sum(request.method == "PUT" for request in library.env.http_requests) == 1


@pytest.mark.parametrize("pasted", ['QA76 "Qijun"', "QA76 Qijun", '/fit QA76 "Qijun" kind:person', "QA 76 “Qijun”"])
async def test_a_pasted_command_works(library, pasted):
    await library.type(library.manager, "snapshot sample")
    assert number(await library.type(library.member, "fit", pasted)) == "QA76 .Q255"


async def test_a_mistake_is_explained_privately(library):
    result = await library.type(library.member, "fit", "823.9", entry="Orwell")
    assert "823.9" in text(result)
    assert result.ephemeral
    assert (await library.type(library.member, "cutter", "Lee", private=True)).ephemeral
    assert not (await library.type(library.member, "cutter", "Lee")).ephemeral


async def test_cutter_and_table_work_in_a_direct_message_and_for_a_user_install(library):
    person = library.env.create_user("Bo")
    result = answered(await person.slash("cutter", entry="Schneider"))
    assert number(result) == ".S36"
    (picture,) = answered(await person.click(result.response.message, label="Show in the table")).response.attachments
    assert "Marked: 3 for ch" in picture.description
    declared = {command.name: command.to_dict(library.env.bot.tree) for command in library.env.bot.tree.get_commands()}
    assert [
        (declared[name]["integration_types"], declared[name]["contexts"]) for name in ("cutter", "table", "fit")
    ] == [
        ([0, 1], [0, 1, 2]),
        ([0, 1], [0, 1, 2]),
        ([0], [0]),
    ]


async def test_no_privileged_intent_and_no_mention(library):
    assert library.env.bot.intents == discord.Intents(guilds=True)
    result = await library.type(library.member, "cutter", "@everyone <@1> *x* `y`")
    assert "\\@everyone \\<\\@1> \\*x\\* \\`y\\`" in text(result)
    assert library.env.http_requests[-1].json["data"]["allowed_mentions"] == {"parse": []}


async def test_suggestions_stay_within_limits(library):
    rows = "".join(f"QA{number} .A2\n" for number in range(1, 900))
    await library.type(library.manager, "snapshot import", ("many.txt", rows.encode()))

    async def offered(command, option, typed):
        return [
            choice["value"] for choice in await library.member.autocomplete(library.channel, command, option, typed)
        ]

    assert await offered("fit", "class", "qa7") == ["QA7", *(f"QA{n}" for n in (*range(70, 80), *range(700, 714)))]
    assert await offered("fit", "class", 'QA76 "Qijun"') == ['QA76 "Qijun"']
    assert await offered("fit", "class", "QA7" * 50) == []
    assert await offered("place", "entry", "ceyl") == ["Ceylon"]
    assert len(await offered("place", "entry", "")) == 25
    assert await offered("snapshot export", "name", "") == ["many"]


async def test_the_claim_button_outlives_a_restart_and_checks_rights_again(library):
    title = "A title so long that the button cannot carry it, and has to keep it in the database instead"
    message = (await library.type(library.member, "fit", "QA76", entry="Lee, Al", title=title)).response.message
    catalogers = library.server.create_role("Catalogers")
    assert "Catalogers" in text(await library.type(library.manager, "settings", claim_role=catalogers))
    await library.restart()
    assert "needs the role" in text(answered(await library.member.click(message, label="Claim")))
    cataloger = library.join("Cy", catalogers)
    assert "Claimed by Cy" in text(answered(await cataloger.click(message, label="Claim")))
    again = await library.type(cataloger, "claim", "QA76", entry="Lee, Al", title=title)
    assert ("You claimed this" in text(again), labels(again)[0]) == (True, "Release")


async def test_a_confirmation_is_for_the_person_who_was_asked(library):
    await library.type(library.manager, "snapshot sample")
    message = (await library.type(library.manager, "snapshot erase")).response.message
    assert "person who was asked" in text(
        await library.join("Deputy", library.managers).click(message, label="Erase everything")
    )
    await library.manager.click(message, label="Erase everything")
    assert (library.channel.last_message.content, library.channel.last_message.components) == (
        "Erased all of this server's data.",
        [],
    )


async def test_paging_replaces_the_message(library):
    await library.type(library.manager, "snapshot sample")
    message = (await library.type(library.member, "shelf show", "QA76")).response.message
    await library.member.click(message, label="Next")
    assert library.channel.last_message.id == message.id
    assert "Qi gong" in library.channel.last_message.content


async def test_a_cart_is_claimed_from_its_button(library):
    result = await library.type(
        library.member, "batch", ("cart.csv", b"class,author,title\nQA76,Schneider,Bees\nQA76,Schmidt,Ants")
    )
    assert [file.filename for file in result.response.attachments] == ["call-numbers.xlsx"]
    await library.type(library.manager, "claim", "QA76", entry="Schmitz")
    reply = text(answered(await library.member.click(result.response.message, label="Claim all")))
    assert "Claimed 2 of 2" in reply
    assert "The shelf has changed" in reply
    assert labels(result) == ["Release all"]


async def test_long_replies_and_large_files_fit_discords_limits(library, monkeypatch):
    result = await library.type(library.member, "sort", "; ".join(f"QA{number} .A2" for number in range(500, 0, -1)))
    assert (await result.response.attachments[0].read()).decode("utf-8-sig").splitlines()[::499] == [
        "QA1 .A2",
        "QA500 .A2",
    ]
    await library.type(library.manager, "snapshot sample")
    monkeypatch.setattr(answering, "_LARGEST_REQUEST", 15_000)
    assert (await library.type(library.member, "snapshot export")).response.attachments[0].filename.endswith(".zip")
    monkeypatch.setattr(answering, "_LARGEST_REQUEST", 1000)
    assert "too large for Discord" in text(await library.type(library.member, "snapshot export"))


async def test_a_drill_with_three_trainees_and_a_restart(library):
    trainees = [library.join(name) for name in ("Bea", "Cal", "Dev")]
    message = (await library.type(library.member, "drill start", topic="numerals", seed=1)).response.message

    async def answer(trainee, given):
        form = answered(await trainee.click(message, label="Answer"))
        result = answered(await trainee.submit_modal(form, {"answer": given}))
        assert result.ephemeral
        return text(result)

    assert "is right" in await answer(trainees[0], ".A15")
    await library.restart()
    assert "never ends in 0 or 1" in await answer(trainees[1], "A10")
    assert (await library.type(trainees[2], "answer", "a15")).ephemeral
    assert "Only the trainer" in text(await trainees[0].click(message, label="Reveal"))
    late = answered(await trainees[1].click(message, label="Answer"))
    revealed = text(answered(await library.member.click(message, label="Reveal")))
    assert "3 answers, 2 right" in revealed
    assert re.search(r"\.A15 +right +## 2\n\.A10 +wrong +# 1", revealed)
    assert not re.search("Bea|Cal|Dev", revealed)
    assert "revealed" in text(await trainees[1].submit_modal(late, {"answer": ".A15"}))


async def test_data_goes_after_the_grace_period_and_never_in_an_outage(library, tmp_path):
    other = Library(library.env, "Elsewhere")
    for each in (library, other):
        await each.type(each.manager, "claim", "QA76", entry="Lee")

    async def claims_after(days):
        with closing(sqlite3.connect(tmp_path / "bot.db")) as connection, connection:
            connection.execute("UPDATE servers SET removed_at = removed_at - ?", (days * 86400,))
        await library.restart()
        with closing(sqlite3.connect(tmp_path / "bot.db")) as connection:
            return [server for (server,) in connection.execute("SELECT server_id FROM claims ORDER BY id")]

    library.env.backend.emit("GUILD_DELETE", {"id": str(library.server.id), "unavailable": True})
    library.env.backend.remove_guild(other.server.id)
    await library.env.settle()
    assert await claims_after(29) == [library.server.id, other.server.id]
    assert await claims_after(2) == [library.server.id]


@needs_shared
async def test_every_outgoing_payload_agrees_with_discords_description(library):
    await library.type(library.manager, "snapshot import", ("export.csv", SHELFLIST[1] + b"823.9,Orwell\n"))
    for command in COMMANDS.values():
        needed = [option for option in command.options if option.required]
        if not command.internal and command.name not in ("snapshot import", "batch"):
            typed = command.example.removeprefix(f"/{command.name} ") or "export"
            result = await library.type(library.manager, command.name, typed if needed else None)
            if command.name in ("practice", "shelf show"):
                pressed = await library.manager.click(
                    result.response.message, label="Answer" if command.name == "practice" else "Next"
                )
                assert pressed.acknowledged
    await library.member.autocomplete(library.channel, "fit", "class", "Q")
    sent = [request for request in library.env.http_requests if request.json is not None]
    assert len(sent) > 35
    for request in sent:
        check_payload(request.method, request.path, request.json)


def test_each_command_is_within_8000_characters(tmp_path):
    def size(part):
        inner = [*part.get("options", ()), *part.get("choices", ())]
        return sum(len(str(part.get(name, ""))) for name in ("name", "description", "value")) + sum(map(size, inner))

    tree = Cutterbot(tmp_path / "unused.db").tree
    assert 500 < max(size(command.to_dict(tree)) for command in tree.get_commands()) < 8000
    assert all(len(each.help) <= 100 for command in COMMANDS.values() for each in (command, *command.options))
