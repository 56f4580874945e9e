"""Several people on one message, while Discord is slow."""

import re

import pytest

from tests.bot.colleagues import ANN, BO, CY
from tests.bot.library import number_in
from tests.channel import EPHEMERAL, V2, components_in, controls_of, text_of
from tests.storage.files import marc, record

LEE = {"entry": "Lee, Al", "title": "Bees", "year": "2001"}
BEETHOVEN = "Beethoven, Ludwig van, 1770-1827"
RECORD = "=050  00$aQA76$b.L493 2001\n=100  1\\$aLewis, Ann.\n=245  10$aSmall computers\n=260  \\\\$c2001."


def number(message):
    return number_in(text_of(message))


def is_private(payload):
    return bool(payload.get("flags", 0) & EPHEMERAL)


async def a_cart(team, tmp_path, user=ANN):
    rows = "".join(f"QA76,{name},Bees,2001\n" for name in ("Adams", "Baker", "Cole"))
    (tmp_path / "cart.csv").write_text("class,author,title,year\n" + rows)
    return await team.type(user, "batch", file=tmp_path / "cart.csv")


async def test_a_cart_is_claimed_once_and_released_whole(team, tmp_path):
    cart = await a_cart(team, tmp_path)
    team.discord.delay = lambda: 0.03
    await team.at_once(*(team.discord.press(cart, "Claim all", user) for user in (BO, CY)))
    (claimant,) = {user for _, user, *_ in team.claims()}
    assert (len(team.claims()), text_of(team.now(cart)).splitlines()[0]) == (3, f"**Claimed by member{claimant}**")
    (busy,) = (after for _, after in team.channel.edits if "is claiming this cart" in text_of(after))
    assert controls_of(busy) == {}
    await team.press(ANN, team.now(cart), "Release all", roles=[])
    assert "Only they or a manager" in text_of(team.channel.seen_by(ANN)[-1])
    assert list(controls_of(team.now(cart))) == ["Release all"]
    await team.press(claimant, team.now(cart), "Release all")
    assert (team.claims(), list(controls_of(team.now(cart)))) == ([], ["Claim all"])


async def test_two_messages_of_one_cart_claim_its_books_once_and_release_only_their_own(team, tmp_path):
    await team.type(BO, "claim", "QA76", entry="Adams", title="Bees", year="2001")
    first, second = await a_cart(team, tmp_path), await a_cart(team, tmp_path, BO)
    assert "Claimed before this cart, by member22: 1" in text_of(first)
    assert "shelf has changed" not in text_of(await team.press(ANN, first, "Claim all"))
    assert "Nothing was claimed" in text_of(await team.press(BO, second, "Claim all"))
    assert (len(team.claims()), controls_of(team.now(second))) == (3, {})
    await team.press(ANN, team.now(first), "Release all")
    assert [claim[1:3] for claim in team.claims()] == [(BO, "Adams")]


@pytest.mark.parametrize(("label", "typed"), [("Edit", {"title": "Ants"}), ("Add the title", {"title": "Jazz"})])
async def test_a_form_that_was_opened_before_a_claim_leaves_the_claim_on_its_message(team, label, typed):
    fit = await team.type(ANN, "fit", "PS3563", entry="Morrison, Toni")
    form = await team.press(ANN, fit, label)
    claimed = text_of(await team.press(BO, fit, "Claim"))
    await team.do(team.discord.submit(form, fit, ANN, **typed))
    kept, own = team.public()
    assert (kept, "Release" in controls_of(team.now(fit))) == (claimed, True)
    assert own.startswith("**Suggested") and typed["title"] in own


@pytest.mark.parametrize("late", [0, 1])
async def test_a_claim_that_crosses_an_edit_is_for_the_book_on_the_message(team, late):
    fit = await team.type(ANN, "fit", "QA76", **LEE)
    form = await team.press(ANN, fit, "Edit")
    team.discord.delay = lambda: 0.03
    acts = [team.discord.press(fit, "Claim", BO), team.discord.submit(form, fit, ANN, entry="Ann Lewis", title="")]
    await team.at_once(acts[late], acts[1 - late])
    shown = team.now(fit)
    assert [claim[0] for claim in team.claims()] == ([number(shown)] if "Claimed by" in text_of(shown) else [])
    assert fit["flags"] & shown["flags"] & V2


async def test_a_late_press_is_told_what_the_message_says_now(team):
    fit = await team.type(ANN, "fit", "QA76", **LEE)
    await team.edit(ANN, fit, entry="Wu, Bo")
    late = await team.press(BO, fit, "Claim")
    assert (is_private(late), team.claims()) == (True, [])
    assert "Suggested: QA76 .W8 2001" in text_of(late)
    assert "QA76 $b .W8 2001" in text_of(await team.press(BO, fit, "050 and label"))
    assert "Wu, Bo" in str(await team.press(ANN, fit, "Edit"))


async def test_a_question_names_its_book_and_asker_and_only_the_askers_answer_claims(team):
    question = await team.type(ANN, "claim", "ML410", entry="Dunn, Al", title="The late quartets", year="2019")
    assert text_of(question).splitlines()[:2] == ["**Question · for member21**", "Dunn, Al / The late quartets"]
    assert "about:none" not in text_of(question)
    theirs = await team.press(BO, question, "Likely answers", choice=BEETHOVEN)
    assert text_of(theirs).startswith("**Suggested · for member22**")
    assert (team.claims(), team.now(question), is_private(theirs)) == ([], question, False)
    await team.press(ANN, question, "Likely answers", choice=BEETHOVEN)
    assert [claim[:2] for claim in team.claims()] == [("ML410.B4 D86 2019", ANN)]
    own = await team.press(BO, team.channel.seen_by()[-1], "Claim")
    assert "a colleague has this book" in text_of(own)
    assert (len(team.claims()), "Claim" in controls_of(own), "Another copy" in controls_of(own)) == (1, False, True)


async def test_a_colleagues_edit_or_remedy_posts_a_fit_of_their_own(team):
    fit = await team.type(ANN, "fit", "QA76", entry="Ann Lewis")
    await team.press(BO, fit, "Lewis, Ann")
    await team.edit(CY, fit, entry="Wu, Bo")
    assert team.now(fit) == fit
    assert [words.splitlines()[0] for words in team.public()[1:]] == [
        f"**Suggested · for member{n}**" for n in (BO, CY)
    ]
    await team.edit(BO, team.channel.seen_by()[1], year="2001")
    assert [number_in(words) for words in team.public()] == ["QA76 .A56", "QA76 .L49 2001", "QA76 .W8"]


@pytest.mark.parametrize(("command", "first"), [("fit", "QA76"), ("check", "QA76 .S36")])
async def test_a_claim_of_a_number_that_has_gone_shows_the_channel_the_new_one(team, command, first):
    fit = await team.type(ANN, command, first, entry="Schneider")
    await team.type(CY, "claim", "QA76", entry="Schmidt")
    await team.press(BO, fit, "Claim")
    assert "the shelf has changed" in text_of(team.now(fit))
    await team.press(BO, team.now(fit), "Claim")
    assert team.claims()[1][:2] == (number(team.now(fit)), BO) != ("QA76 .S36", BO)
    assert team.channel.readers == {}


@pytest.mark.parametrize("meanwhile", ["nothing", "a restart", "a restart in a hidden channel"])
async def test_a_slip_that_is_corrected_in_private_changes_the_message_in_the_channel(team, meanwhile):
    fit = await team.type(ANN, "fit", "QA76", **LEE)
    for slip in ("n.d.", "99"):
        await team.edit(ANN, team.channel.seen_by(ANN)[-1], entry="Wu, Bo", year=slip)
        assert team.public() == [text_of(fit)]
    if meanwhile != "nothing":
        await team.restart()
    team.channel.is_hidden_from_bot = "hidden" in meanwhile
    await team.edit(ANN, team.channel.seen_by(ANN)[-1], year="1999")
    assert number_in(team.public()[-1]) == "QA76 .W8 1999"
    assert len(team.public()) == 1 + team.channel.is_hidden_from_bot
    assert "I did nothing" in text_of(await team.press(BO, fit, "Claim"))
    if team.channel.is_hidden_from_bot:
        assert team.discord.refused.pop() == "Missing Access"


@pytest.mark.parametrize("private", [False, True])
async def test_a_refused_command_once_corrected_is_shown_where_it_would_have_been(team, private):
    refusal = await team.type(ANN, "fit", "823.9", entry="Lee, Al", private=private)
    await team.edit(ANN, refusal, **{"class": "QA76"})
    assert number(team.channel.seen_by(ANN)[-1]) == "QA76 .L44"
    assert len(team.public()) == (not private)


async def test_a_claim_that_is_released_elsewhere_stops_showing_as_claimed(team):
    first, second = [await team.type(ANN, "claim", "QA76", **LEE) for _ in range(2)]
    await team.press(ANN, first, "Release")
    assert text_of(team.now(second)).startswith("**Released by member21**")
    await team.press(ANN, team.now(first), "Claim")
    await team.restart()
    await team.type(BO, "claims release", call_number="QA76 .L44 2001")
    assert (text_of(team.now(first)).splitlines()[0], controls_of(team.now(first))) == ("**Released by member22**", {})


async def test_an_old_release_button_spares_a_later_claim_of_the_number(team):
    first = await team.type(ANN, "claim", "QA76", entry="Schneider")
    await team.restart()
    team.channel.is_hidden_from_bot = True
    await team.type(ANN, "claims release", call_number="QA76 .S36")
    assert (team.discord.refused.pop(), team.now(first)) == ("Missing Access", first)
    assert number(await team.type(ANN, "claim", "QA76", entry="Schmidt")) == "QA76 .S36"
    assert "was released already" in text_of(await team.press(ANN, first, "Release"))
    assert len(team.claims()) == 1


async def test_nothing_is_built_on_a_claim_in_conflict_and_its_replacement_is_shown_to_all(team, tmp_path):
    first = await team.type(ANN, "claim", "QA76", **LEE)
    (tmp_path / "shelf.csv").write_text('call_number,author,title\nQA76 .L44 2001,"Leek, Bo",Ants')
    await team.type(CY, "snapshot import", file=tmp_path / "shelf.csv")
    theirs = await team.type(BO, "fit", "QA76", **LEE)
    assert (number(theirs), "in conflict" in text_of(theirs)) == ("QA76 .L43 2001", True)
    assert {"Claim", "Another copy"}.isdisjoint(controls_of(theirs))
    await team.press(ANN, await team.type(ANN, "claim", "QA76", **LEE), "Claim this instead")
    assert text_of(team.now(first)).startswith("**Released by")
    assert team.public()[-1].startswith("**Claimed by member21**\n# `QA76 .L43 2001`")


async def test_a_chosen_cutter_is_claimed_before_all_and_offered_again_once_released(team):
    await team.type(CY, "claim", "QA76", entry="Lamb")
    await team.press(ANN, await team.type(ANN, "claim", "QA76", cutter=".L2", **LEE), "Claim mine anyway")
    assert team.public()[-1].startswith("**Claimed by member21, with a doubt**\n# `QA76 .L2 2001`")
    claim = await team.type(ANN, "claim", "QA76", entry="Wu, Bo", cutter=".W85")
    assert number(await team.press(ANN, claim, "Release")) == "QA76 .W85"


async def test_an_answer_for_one_book_is_not_given_to_the_next_on_its_message(team):
    question = await team.type(ANN, "claim", "ML410", entry="Dunn, Al", year="2019")
    form = await team.press(ANN, question, "Type the subject")
    await team.edit(ANN, question, entry="Wu, Bo")
    await team.do(team.discord.submit(form, question, ANN, about=BEETHOVEN))
    assert (number_in(team.public()[-1]), team.claims()) == ("ML410.B4 D86 2019", [])


async def test_other_options_that_cannot_be_read_are_kept_as_typed(team):
    await team.edit(ANN, await team.type(ANN, "fit", "QA76", **LEE), others="volume:v.2 colour:red")
    assert "volume:v.2 colour:red" in str(await team.press(ANN, team.channel.seen_by(ANN)[-1], "Edit"))
    await team.edit(ANN, team.channel.seen_by(ANN)[-1], others="volume:v.2")
    assert [number_in(words) for words in team.public()] == ["QA76 .L44 2001 v.2"]


async def test_each_form_has_its_own_id_and_says_what_it_is_for(team):
    fit = await team.type(ANN, "fit", "PS3563", entry="Morrison, Toni")
    forms = [await team.press(ANN, fit, label) for label in ("Edit", "Edit", "Add the title")]
    forms += [await team.do(team.discord.type("check", **{"class": name})) for name in ("QA76", "QA76")]
    assert len({form["custom_id"] for form in forms}) == 5
    assert [form["title"] for form in forms[1:4]] == ["Edit the book", "Add the title", "Check a book"]


async def pasted_in_the_form(team, command, typed, **changes):
    form = await team.do(team.discord.type(command, user=ANN, **{"class": typed}))
    await team.do(team.discord.submit(form, None, ANN, record=RECORD, **changes))
    return team.channel.seen_by(ANN)[-1]


@pytest.mark.parametrize("command", ["fit", "check", "claim"])
async def test_a_record_in_the_form_keeps_its_own_number_and_says_when_the_class_differs(team, command):
    other = await pasted_in_the_form(team, command, "QA75")
    assert (number(other), "I took QA76 .L493 2001, and not QA75" in text_of(other)) == ("QA76 .L493 2001", True)
    assert number(await team.press(ANN, other, "Use QA75")) == "QA75 .L49 2001"
    assert team.claims() == []
    same = await pasted_in_the_form(team, command, "QA76")
    assert (number(same), "Note" in text_of(same)) == ("QA76 .L493 2001", False)


async def test_a_class_that_was_typed_with_the_record_wins_and_the_records_is_offered(team):
    retyped = await pasted_in_the_form(team, "fit", "QA76", **{"class": "QA75"})
    for fit in (retyped, await team.type(ANN, "fit", "QA75", record=RECORD)):
        assert (number(fit), "Use QA76 .L493 2001" in controls_of(fit)) == ("QA75 .L49 2001", True)


async def test_shelflist_this_reads_a_file_and_a_forwarded_message(team, tmp_path):
    (tmp_path / "message.txt").write_text(RECORD + "\n=505  0\\$a" + "Chapter -- " * 500, "utf-16")
    binary = record("050 00$aQA76$b.L493 2001", "100 1 $aLewis, Änn.", "245 14$aThe computers")
    (tmp_path / "one.mrc").write_bytes(marc([binary]))
    snapshot = team.channel.post({"content": RECORD}, channel=0) | {"timestamp": "2026-01-01T00:00:00+00:00"}
    with_a_file = snapshot | {"content": "", "attachments": [team.discord.attached(tmp_path / "message.txt")]}
    reference = {"type": 1, "channel_id": "9", "message_id": "9"}
    for chosen in (
        {"file": tmp_path / "message.txt", "content": "Can someone do this one?"},
        {"file": tmp_path / "one.mrc"},
        {"message_snapshots": [{"message": snapshot}], "message_reference": reference},
        {"message_snapshots": [{"message": with_a_file}], "message_reference": reference},
    ):
        assert number(await team.do(team.discord.choose_message(**chosen))) == "QA76 .L493 2001"
    (tmp_path / "notes.txt").write_text("Lunch at twelve")
    beside = await team.do(team.discord.choose_message(file=tmp_path / "notes.txt", content=RECORD[:28]))
    assert "QA76 .L493 2001" in str(await team.press(20, team.channel.seen_by(20)[-1], "Edit")), beside
    (tmp_path / "two.mrc").write_bytes(marc([binary] * 2))
    assert "/batch" in text_of(await team.do(team.discord.choose_message(file=tmp_path / "two.mrc")))


async def test_an_attached_record_with_no_class_is_asked_for_one(team, tmp_path):
    (tmp_path / "message.txt").write_text(RECORD.partition("\n")[2])
    await team.do(team.discord.choose_message(ANN, tmp_path / "message.txt"))
    assert (
        number(await team.edit(ANN, team.channel.seen_by()[-1], "Add the class", **{"class": "QA76"}))
        == "QA76 .L49 2001"
    )


@pytest.mark.parametrize("is_typed", [False, True])
async def test_a_revealed_drill_loses_answer_and_reveal(team, is_typed):
    drill = await team.type(ANN, "drill start", topic="vowels")
    await (team.type(ANN, "drill reveal") if is_typed else team.press(ANN, drill, "Reveal"))
    assert {"Answer", "Reveal"}.isdisjoint(controls_of(team.now(drill)))
    assert text_of(team.now(drill)).splitlines()[0] == text_of(drill).splitlines()[0]


async def test_after_an_erasure_no_old_button_claims_or_blames_its_age(team):
    fits = [await team.type(ANN, "fit", "QA76", entry="Wu", title=title) for title in ("A", "Bees " * 30)]
    await team.press(ANN, await team.type(ANN, "snapshot erase"), "Erase everything")
    for fit in fits:
        assert "has been erased" in text_of(await team.press(ANN, fit, "Claim"))
    assert team.claims() == []


async def test_a_glance_tells_a_suggestion_a_doubt_and_a_claim_apart(team):
    await team.type(ANN, "snapshot sample")
    shown = [
        await team.type(ANN, "fit", "QA76", **LEE),
        await team.type(ANN, "fit", "QA76", entry="Ann Lewis"),
        await team.type(ANN, "claim", "QA76", **LEE),
        await team.type(ANN, "check", "QA76 .Q255 2001", entry="Qijun"),
        await team.type(ANN, "check", "QA76 .Q27 2001", entry="Qijun"),
    ]
    words = [re.match(r"\*\*([^·*]*)", text_of(message))[1].strip() for message in shown]
    assert words == ["Suggested", "Suggested, with a doubt", "Claimed by member21", "Keep it", "Change it"]
    assert len({next(components_in(message))["accent_color"] for message in shown[:3]}) == 3
    assert all("**this book**" in text_of(message) for message in shown)


@pytest.mark.parametrize(
    ("first", "book"),
    [
        ("QA76", {"entry": "MIX tapes"}),
        ("QA76", {"entry": "Die hard"}),
        ("QA76", {"entry": "Bees 2001"}),
        ("PS3563", {"entry": "Morrison, Toni"}),
        ("QA76.73", {"entry": "Lee, Al"}),
        ("G3804.N4", {"entry": "Lee, Al"}),
        ("ND553.M7", {"entry": "Monet, Claude", "title": "Lilies", "year": "2001"}),
    ],
)
async def test_beside_a_button_nobody_is_told_to_type_an_option(team, first, book):
    words = text_of(await team.type(ANN, "fit", first, **book))
    assert re.search("Note|Question", words) and not re.search(
        r"\b[a-z]+:\S|[Aa]dd (?:about|title|year)", words.replace("Note:", "")
    )
