"""Copy, correct, claim and release in Discord without typing the book again."""

import json
import re

import pytest

from bot.commands import COMMANDS
from bot.commands.manual import JOBS
from bot.discord_app.pasting import book_in_message
from bot.reply import RefusalError
from tests.bot.library import answered, fields, labels, number, press, said, shown, submit, text
from tests.channel import components_in

pytestmark = pytest.mark.simcord(settle_timeout=60)

RECORD = "=050  00$aQA76$b.L49 2001\n=100  1\\$aLewis, Ann.\n=245  10$aSmall computers\n=260  \\\\$c2001."
BEETHOVEN = "Beethoven, Ludwig van, 1770-1827"


async def test_from_a_class_alone_to_a_claim_and_its_release_with_a_restart_between(library):
    ann, bo = library.member, library.join("Bo")
    form = await library.type(ann, "fit", "ML410")
    assert fields(form) == {"class": "ML410", "entry": "", "title": "", "year": "", "record": ""}
    question = await submit(ann, form, entry="Dunn, Al", title="The late quartets", year="2019")
    assert "Who is the book about?" in text(question)
    await library.restart()
    fit = answered(await ann.select(shown(question), [BEETHOVEN]))
    assert number(fit) == "ML410.B4 D86 2019"
    claim = await press(ann, fit, "Claim")
    assert "**Claimed by Ann**" in text(claim)
    assert labels(claim) == ["Release", "050 and label"]
    assert "ML410.B4 D86 2019" in await library.claimed()
    await library.restart()
    assert "Only they or a manager" in text(await press(bo, claim, "Release"))
    released = await press(ann, claim, "Release")
    assert "Ann released ML410.B4 D86 2019" in text(released)
    assert {"Claim", "Edit"} <= set(labels(released))
    assert await library.claimed() == "There are no open claims."
    assert library.public() == [text(released)]


async def test_a_fit_reads_on_a_phone(library):
    await library.type(library.manager, "snapshot sample")
    fit = await library.type(library.member, "fit", "QA76", entry="Long, Al", title="Bees", year="2001")
    assert text(fit).splitlines()[:10] == [
        "**Suggested · for Ann**",
        "# `QA76 .L57 2001`",
        "Long, Al / Bees",
        "`  .L2963 2001` Lauckner, Kurt F.",
        "`> .L57 2001  ` **this book**",
        "`  .L576 2001 ` Long, Larry E.",
        "",
        "`L` first letter",
        "`6` o, in the row for other consonants",
        "`6` n, in the expansion row (m-o)",
    ]
    assert (text(fit).count("```"), labels(fit)) == (0, ["Claim", "Edit", "050 and label"])
    label = await press(library.member, fit, "050 and label")
    assert shown(label).ephemeral
    assert re.findall("```\n(.*?)\n```", text(label), re.DOTALL) == [
        "QA76 .L57 2001",
        "050 _4 $a QA76 $b .L57 2001",
        "QA\n76\n.L57\n2001",
    ]
    page = text(await library.type(library.member, "shelf show", "QA76 .Q"))
    assert max(len(line.replace("`", "")) for line in page.splitlines()) <= 36


async def test_a_doubt_is_settled_by_the_button_under_it(library):
    fit = await library.type(library.member, "fit", "QA76", entry="Ann Lewis")
    doubt, remedies, *_ = shown(fit).components[0]["components"]
    assert "**Note:** Filed as typed" in doubt["content"].splitlines()[-1]
    assert "It's a title" in [button["label"] for button in remedies["components"]]
    settled = await press(library.member, fit, "Lewis, Ann")
    assert (number(settled), labels(settled)) == ("QA76 .L49", ["Claim", "Edit", "050 and label"])
    assert library.public() == [text(settled)]


async def test_a_doubt_that_needs_typing_asks_for_that_alone(library):
    fit = await library.type(library.member, "fit", "PS3563", entry="Morrison, Toni")
    form = await press(library.member, fit, "Add the title")
    assert fields(form) == {"title": ""}
    assert number(await submit(library.member, form, title="Jazz")) == "PS3563.O8749 J39"


async def test_a_colleagues_claim_of_the_same_book_offers_another_copy(library):
    book = {"entry": "Lee, Al", "title": "Bees", "year": "2001"}
    await library.type(library.manager, "claim", "QA76", **book)
    fit = await library.type(library.member, "fit", "QA76", **book)
    assert number(await press(library.member, fit, "Another copy")) == "QA76 .L44 2001 c.2"


async def test_edit_shows_every_value_and_changes_the_message(library):
    ann = library.member
    fit = await library.type(ann, "fit", "QA76", entry="The Who", year="2001", kind="body", skip=0, volume="v. 2")
    form = await press(ann, fit, "Edit")
    others = 'kind:body skip:0 volume:"v. 2"'
    assert fields(form) == {"class": "QA76", "entry": "The Who", "title": "", "year": "2001", "others": others}
    assert number(await submit(ann, form, entry="Lee, Al", others="", year="")) == "QA76 .L44"
    assert len(library.public()) == 1


@pytest.mark.parametrize(("change", "cause"), [({"class": "823.9"}, "823.9"), ({"others": "yaer:1"}, "no option")])
async def test_a_refused_form_loses_nothing_and_leaves_the_fit_alone(library, change, cause):
    ann = library.member
    fit = await library.type(ann, "fit", "QA76", entry="Lee, Al")
    refused = await submit(ann, await press(ann, fit, "Edit"), title="Bees", **change)
    assert cause in text(refused)
    assert library.public() == [text(fit)]
    assert fields(await press(ann, refused, "Edit"))["title"] == "Bees"


async def test_a_record_in_the_form_and_a_private_fit_stays_private(library):
    ann = library.member
    fit = await submit(ann, await library.type(ann, "fit", "QA76", private=True), record=RECORD)
    assert number(fit) == "QA76 .L49 2001"
    assert fields(await press(ann, fit, "Edit")) == {"class": "", "record": RECORD, "others": ""}
    assert "Claimed by Ann" in text(await press(ann, fit, "Claim"))
    assert library.public() == []


async def test_a_question_takes_a_typed_answer_or_none(library):
    ann, book = library.member, {"entry": "Dunn, Al", "year": "2019"}
    form = await press(ann, await library.type(ann, "fit", "ML410", **book), "Type the subject")
    assert number(await submit(ann, form, about="Chopin")).startswith("ML410.C5")
    assert number(await press(ann, await library.type(ann, "fit", "ML410", **book), "A general work")).endswith("2019")


async def test_cutter_offers_to_fit_the_entry_and_to_show_it_in_the_table(library):
    cutter = await library.type(library.member, "cutter", "The 7 habits")
    assert "The 7 habits" in text(await press(library.member, cutter, "Show in the table"))
    form = await press(library.member, cutter, "Fit this")
    assert number(await submit(library.member, form, **{"class": "QA76"})) == "QA76 .A15"


async def test_cutter_says_what_a_spaced_answer_is_for(library):
    cutter = await library.type(library.member, "cutter", "Chertok")
    assert number(cutter) == ".C44"
    assert re.search(r"\.C48 is right too\..* leaves room", text(cutter))


async def test_a_button_from_the_first_release_still_works(library):
    fit = await library.type(library.member, "fit", "QA76", entry="Lee")
    stored = library.env.backend.get_message(library.channel.id, shown(fit).id)
    action = ["claim", {"class": "QA76", "entry": "Lee", "shown": "QA76 .L44"}, "", 0, 0]
    stored.components[1]["components"][0]["custom_id"] = "0" + json.dumps(action)
    assert "Claimed by Ann" in text(await press(library.member, fit, "Claim"))


async def test_shelflist_this_takes_a_colleagues_record_or_number(library):
    async def shelflist(pasted):
        message = await library.manager.send(library.channel, pasted)
        return answered(await library.member.context_menu(library.channel, "Shelflist this", message))

    assert number(await shelflist(f"Could someone do this one?\n```\n{RECORD}\n```")) == "QA76 .L49 2001"
    tight = "1001 Lewis, Ann.\n24514The moths."
    assert fields(await shelflist(f"And this:\n{tight}"))["record"] == tight
    classless = RECORD.partition("\n")[2]
    assert fields(await shelflist(classless)) == {"class": "", "record": classless, "others": ""}
    form = await shelflist("Is QA76 .L49 2001 free?")
    assert number(await submit(library.member, form, entry="Lewis, Ann")) == "QA76 .L49 2001"
    nothing = await shelflist("Lunch at 12?")
    assert (shown(nothing).ephemeral, "no MARC record" in text(nothing)) == (True, True)


@pytest.mark.parametrize(
    ("message", "found"),
    [
        ("`QA76.73.J38 S36 2005`", "QA76.73.J38 S36 2005"),
        ("On cart B2: PZ7.R79835 Har 1998.", "PZ7.R79835 Har 1998"),
        ("**QA76 .L49 2001 v.2** is next", "QA76 .L49 2001 v.2"),
        ("050 00 $a QA76 $b .L49 2001", "QA76 .L49 2001"),
        ("We have 100 books for ML410", "ML410"),
        ("We have 100 books and 245 maps", None),
    ],
)
def test_the_number_in_a_message(message, found):
    try:
        assert book_in_message(message) == {"class": found}
    except RefusalError:
        assert found is None


async def test_names_are_suggested_from_the_servers_own_shelf(library):
    async def offered(typed, **filled):
        choices = await library.member.autocomplete(library.channel, "fit", "entry", typed, **filled)
        return [choice["value"] for choice in choices]

    assert await offered("qin") == ["qin"]
    await library.type(library.manager, "snapshot sample")
    assert await offered("qin") == ["qin", "Qing, Anyong"]
    assert await offered("Qi", **{"class": "QA76"}) == ["Qi", "Qing, Anyong"]
    assert await offered("qing, a", **{"class": "no class"}) == ["qing, a", "Qing, Anyong"]


async def test_help_is_private_clickable_and_shows_what_works_for_that_person_there(library):
    def clickable(result):
        return set(re.findall(r"</([a-z ]+):\d+>", text(result)))

    everything = {name for name, command in COMMANDS.items() if not command.internal} - {"help"}
    result = await library.type(library.manager, "help")
    assert (result.ephemeral, clickable(result)) == (True, everything)
    assert all(f"**{job}**" in text(result) for job in JOBS)
    await library.type(library.manager, "settings", claim_role=library.managers)
    hidden = {f"snapshot {name}" for name in ("import", "sample", "use", "delete", "erase")} | {"claim"}
    assert clickable(await library.type(library.member, "help")) == everything - hidden
    direct = await library.env.create_user("Bo").slash("help")
    assert clickable(direct) == {"cutter", "table", "place", "sanborn", "sort", "explain"}


@pytest.mark.parametrize("command", [command for command in COMMANDS.values() if command.example], ids=lambda c: c.name)
def test_no_example_has_loose_text_that_discord_would_drop(command):
    first, rest = command.options[0], command.example.removeprefix(f"/{command.name} ")
    assert first.required or rest.partition(":")[0] in [option.name for option in command.offered]


async def test_a_confirmation_can_be_cancelled_by_the_person_who_was_asked(library):
    await library.type(library.manager, "snapshot sample")
    asked = await library.type(library.manager, "snapshot erase")
    assert "person who was asked" in text(await press(library.member, asked, "Cancel"))
    cancelled = await press(library.manager, asked, "Cancel")
    assert (said(shown(asked)), labels(cancelled)) == ("Cancelled. Nothing was changed.", [])
    assert "198 entries" in text(await library.type(library.member, "shelf status"))


async def test_someone_elses_question_refuses_before_its_form_opens(library):
    question = await library.type(library.member, "practice")
    refused = await press(library.manager, question, "Answer")
    assert (refused.modal, refused.ephemeral, "someone else's" in text(refused)) == (None, True, True)
    assert fields(await press(library.member, question, "Answer")) == {"answer": ""}


async def test_a_menu_has_no_more_than_discord_takes(library):
    question = await library.type(library.member, "fit", "QA76.73", entry="Dunn, Al")
    (menu,) = (part for part in components_in({"components": shown(question).components}) if part["type"] == 3)
    assert 4 < len(menu["options"]) <= 25


async def test_a_message_laid_out_for_a_doubt_can_become_a_question_and_then_a_fit(library):
    ann = library.member
    fit = await library.type(ann, "fit", "QA76", entry="Ann Lewis")
    question = await submit(ann, await press(ann, fit, "Edit"), entry="Dunn, Al", **{"class": "ML410"})
    assert shown(question).flags.components_v2
    fit = answered(await ann.select(shown(question), [BEETHOVEN]))
    assert (number(fit), library.public()) == ("ML410.B4 D86", [text(fit)])
