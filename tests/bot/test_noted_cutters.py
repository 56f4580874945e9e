"""The schedule's cutter for a subject, noted once for the team."""

import pytest

OWN_CUTTERS = {"B35": "Baker, Al", "C65": "Cole, Bo", "F67": "Ford, Di"}


async def test_a_made_cutter_offers_to_note_the_schedules(chat):
    made = await chat.ok('/fit RA644 "Dunn, Al" about:COVID-19 year:2021')
    offer = next(button["command"] for button in made["buttons"] if button["label"] == "Note the schedule's cutter")
    assert "now take .C67" in (await chat.ok(offer.replace("…", "c67")))["text"]
    again = await chat.by(user_id=11).ok('/fit RA644 "Dunn, Al" about:covid-19 year:2021')
    assert (again["call_number"], again["warnings"]) == ("RA644.C67 D86 2021", [])
    assert "COVID-19, as your team noted" in (await chat.ok("/explain RA644.C67 D86 2021"))["text"]
    assert (await chat.by(server_id=2).ok('/fit RA644 "Dunn, Al" about:COVID-19'))["warnings"]


async def test_a_note_serves_a_record_and_a_place(chat):
    await chat.ok("/class RA644 about:COVID-19 cutter:C67")
    record = "100 1_ $a Dunn, Al.\n245 10 $a The year indoors\n264 _1 $c 2021.\n650 _0 $a COVID-19 (Disease) $z Peru."
    await chat.ok('/class RA644 about:"COVID-19 (Disease)" cutter:C67')
    assert (await chat.ok("fit", **{"class": "RA644"}, record=record))["call_number"] == "RA644.C67 D86 2021"
    await chat.ok("/class HD8039 about:Peru cutter:P43")
    assert (await chat.ok("/fit HD8039 Dunn place:Peru"))["call_number"] == "HD8039.P43 D86"


async def test_a_note_says_what_it_overrules_and_an_edition_is_not_silently_parted(chat):
    await chat.ok('/claim RA644 "Abe, Al" about:COVID-19 title:Fevers year:2021')
    assert "COVID-19 has C68 in RA644.C68 A24 2021" in (await chat.ok("/class RA644 about:COVID-19 cutter:C67"))["text"]
    edition = await chat.ok('/fit RA644 "Abe, Al" about:COVID-19 title:Fevers year:2022')
    assert edition["call_number"] == "RA644.C67 A24 2022"
    assert (await chat.press(edition, "Fit in RA644.C68"))["call_number"] == "RA644.C68 A24 2022"
    assert "M2 stands for Malaria at LC" in (await chat.ok("/class RA644 about:Mpox cutter:M2"))["text"]


async def test_one_subject_is_changed_or_cleared_and_the_rest_of_the_note_stays(chat):
    await chat.ok("/class QL539.9 scheme:topic")
    for subject, cutter in (("Moths", "M6"), ("Wasps", "W3"), ("moths", "M68")):
        await chat.ok(f"/class QL539.9 about:{subject} cutter:{cutter}")
    assert [each["cutter"] for each in (await chat.ok("/class QL539.9"))["cutters"]] == ["M68", "W3"]
    await chat.ok("/class QL539.9 about:Wasps clear:true")
    shown = await chat.ok("/class QL539.9")
    assert (shown["scheme"], shown["cutters"]) == ("topic", [{"cutter": "M68", "subject": "moths", "source": "note"}])
    assert "Nothing is noted" in await chat.refused("/class QL539.9 about:Wasps clear:true")


async def test_a_noted_cutter_is_not_given_to_another_subject_or_a_book(chat):
    await chat.ok("/class QL539.9 about:Moths cutter:M68")
    assert (await chat.ok("/fit QL539.9 Dunn about:Motmots"))["call_number"].startswith("QL539.9.M69")
    assert (await chat("/fit QL539.9 Mott"))["needs"] == "about"


async def test_a_literary_authors_number_can_be_noted(chat):
    await chat.ok('/class PS3619 about:"Smith, Zed" cutter:M5999')
    found = await chat.ok('/fit PS3619 "Smith, Zed" title:Bees year:2020 form:"new work"')
    assert (found["call_number"], found["warnings"]) == ("PS3619.M5999 B44 2020", [])


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("RA644 cutter:C67", "Add about"),
        ("RA644 about:Mpox cutter:67", "is not a cutter"),
        ('RA644 about:Mpox cutter:"M6 U6"', "give the class as RA644.M6"),
        ("RA644 about:Mpox cutter:M6 clear:true", "not both"),
        ("RA644 about:none cutter:C67", "Name the subject"),
        ('RA644 about:"???" cutter:C67', "no letters"),
        ("RA644 about:新冠 cutter:C67", "romanized"),
        ("RA644.C67 U6 about:Ohio cutter:O3", "two cutters"),
    ],
)
async def test_a_note_that_could_not_be_followed_is_refused(chat, typed, cause):
    assert cause in await chat.refused(f"/class {typed}")
    assert "Noted" not in (await chat.ok("/class RA644"))["text"]


async def test_about_alone_looks_a_subject_up(chat):
    assert "M2  Malaria (LC)" in (await chat.ok("/class RA644 about:malaria"))["text"]
    assert "I know no cutter" in (await chat.ok("/class RA644 about:Mpox"))["text"]


async def test_clearing_a_class_keeps_its_subjects_cutters(chat):
    await chat.ok("/class RA644 about:COVID-19 cutter:C67 span:A5-Z")
    cleared = (await chat.ok("/class RA644 clear:true"))["text"]
    assert ("span" in cleared, "the cutter of 1 subject" in cleared) == (False, True)


async def test_an_authors_noted_number_wins_over_one_that_was_made_here(chat):
    made = (await chat.ok('/claim PS3619 "Smith, Zed" title:Night year:2005 form:"new work"'))["call_number"]
    await chat.ok('/class PS3619 about:"Smith, Zed" cutter:M5955')
    found = await chat.ok('/fit PS3619 "Smith, Zed" title:Dawn year:2020')
    assert found["call_number"] == "PS3619.M5955 D39 2020"
    assert f"other books are in {made.split()[0]}" in found["warnings"][0]


async def test_noted_namesakes_are_asked_about(chat):
    await chat.ok('/class ML410 about:"Zorn, Jo, 1932-" cutter:Z71')
    await chat.ok('/class ML410 about:"Zorn, Jo, 1941-" cutter:Z75')
    assert (await chat('/fit ML410 Dunn about:"Zorn, Jo"'))["choices"] == ["Zorn, Jo, 1932-", "Zorn, Jo, 1941-"]
    assert (await chat.ok('/fit ML410 Dunn about:"Zorn, Jo, 1941-"'))["call_number"] == "ML410.Z75 D86"


async def test_a_topic_comes_before_a_place_and_the_check_keeps_that(chat):
    await chat.ok("/class RA644 about:COVID-19 cutter:C67")
    found = await chat.ok('/fit RA644 "Cole, Jo" about:COVID-19 place:Japan year:2021')
    assert (found["call_number"], found["warnings"]) == ("RA644.C67 J33 2021", [])
    assert (await chat.ok('/fit RA644.C67 "Cole, Jo" place:Japan'))["warnings"] == []
    judged = await chat.ok('/check "RA644.C67 J39 2021" "Cole, Jo" about:COVID-19 place:Japan')
    assert judged["verdict"] == "fits"


async def test_an_event_is_no_person_and_its_subdivisions_have_cutters_of_their_own(chat):
    numbers = [
        await chat.ok(f'/fit D810 Baker about:"World War, 1939-1945--{part}"')
        for part in ("Secret service", "Communications", "Zoos")
    ]
    assert [each["call_number"][:6] for each in numbers] == ["D810.S", "D810.C", "D810.Z"]
    assert [bool(each["warnings"]) for each in numbers] == [False, True, True]


async def test_a_broad_headings_few_books_do_not_settle_a_subdivision(chat):
    rows = [(f"QL539.9.A25 {cutter} 2001", name, "Notes", "Moths -- Control") for cutter, name in OWN_CUTTERS.items()]
    await chat.ok("snapshot import", file=chat.write(rows, header=("call_number", "author", "title", "subject")))
    assert not (await chat.ok('/fit QL539.9 Dunn about:"Moths -- Control"'))["warnings"]
    assert "so I took that of Moths" in (await chat.ok('/fit QL539.9 Dunn about:"Moths -- Folklore"'))["warnings"][0]


async def test_a_local_x_is_no_second_cutter(chat):
    assert "now take .M6." in (await chat.ok("/class RA644 about:Mpox cutter:m6x"))["text"]
