"""Books and subjects that are nearly alike stay apart, in claims, carts and checks, before and after an import."""

import pytest

EXITO = 'HF5386 "Garcia, Ana" title:Exito'


async def claims(chat, *lines):
    return [(await chat.ok(f"/claim {line}"))["call_number"] for line in lines]


async def fit(chat, line):
    reply = await chat.ok(f"/fit {line}")
    return reply["call_number"], " ".join(reply["warnings"])


async def test_a_translation_is_built_on_its_own_original_and_no_longer_cutter(chat):
    books = ['"Ma, Ed" title:Kilns', '"May, Al" title:Tiles']
    lines = [f"TP807 {book} year:2001" for book in books] + [
        f"TP807 {book} year:2005 translation:German" for book in books[::-1]
    ]
    assert await claims(chat, *lines) == ["TP807 .M3 2001", "TP807 .M39 2001", "TP807 .M3915 2005", "TP807 .M315 2005"]


async def test_a_translation_holds_the_cutter_for_its_original(chat):
    lines = f"{EXITO} translation:French year:2020", 'HF5386 "Garcia, Al" title:Ants year:2020', f"{EXITO} year:2019"
    assert await claims(chat, *lines) == ["HF5386 .G3714 2020", "HF5386 .G36 2020", "HF5386 .G37 2019"]


@pytest.mark.parametrize(("language", "digits"), [("French", "14"), ("Dutch", "129"), ("Tigrinya", "183")])
@pytest.mark.parametrize("title", ["Exito", "Its own title"])
async def test_a_settled_translation_is_not_taken_for_the_original(chat, language, digits, title):
    (number,) = await claims(chat, f"{EXITO} translation:{language} year:2020")
    assert number == f"HF5386 .G37{digits} 2020"
    assert (await chat.load((number, "Garcia, Ana", title, "2020")))["settled"] == [number]
    assert await fit(chat, f"{EXITO} year:2021") == ("HF5386 .G37 2021", "")
    assert await fit(chat, f"{EXITO} translation:Spanish year:2021") == ("HF5386 .G3718 2021", "")


async def test_unlisted_languages_file_in_order(chat):
    numbers = await claims(chat, *(f"{EXITO} year:2020 translation:{name}" for name in ("Swedish", "Swahili", "Thai")))
    assert numbers[1] < numbers[0] < numbers[2]


async def test_a_translation_that_passes_another_author_says_so(chat):
    await chat.load(("HF5386 .G37 2000", "Garcia, Ana", "Exito"), ("HF5386 .G3709 1999", "Gard, Bo", "Sales"))
    number, doubt = await fit(chat, f"{EXITO} translation:Spanish year:2013")
    assert (number, "Gard, Bo" in doubt) == ("HF5386 .G3718 2013", True)


async def test_a_translation_whose_digits_are_taken_stays_beside_its_original(chat):
    await chat.load(("HF5386 .G37 2000", "Garcia, Ana", "Exito"), ("HF5386 .G3714 2001", "Garcia, Bea", "Winning"))
    number, doubt = await fit(chat, f"{EXITO} translation:French year:2020")
    assert (number, "G3714 is another work's" in doubt) == ("HF5386 .G37135 2020", True)


@pytest.mark.parametrize(
    ("more", "number"),
    [
        ("translation:German year:2024", ".G3715 2024"),
        ("year:2024", ".G37 2024"),
        ("form:abridgement year:2025", ".G372 2025"),
        ("form:index", ".G37 2020 Index"),
        ("form:supplement translation:French", ".G3714 2020 Suppl."),
        ("form:copy translation:French year:2020", ".G3714 2020 c.2"),
    ],
)
async def test_an_abridgement_or_translation_is_not_the_work_that_others_build_on(chat, more, number):
    await claims(
        chat, f"{EXITO} year:2020", f"{EXITO} form:abridgement year:2022", f"{EXITO} translation:French year:2020"
    )
    assert (await fit(chat, f"{EXITO} {more}"))[0] == f"HF5386 {number}"


async def test_each_language_of_a_collection_has_its_own_cutter_in_order(chat):
    book = 'PS3563 "Morrison, Toni" title:Essays form:"selected works" year:2001'
    more = ("", "translation:French", "translation:Japanese", "translation:Italian", "translation:Korean")
    lines = [f"{book} {each}" for each in more]
    original, french, japanese, italian, korean = numbers = await claims(chat, *lines)
    assert french < italian < japanese < korean < original
    assert all(number.endswith(" 2001") for number in numbers)
    assert await claims(chat, *lines) == numbers


@pytest.mark.parametrize(
    ("name", "one", "other"),
    [
        ("F869", 'about:"San Mateo (Calif.)"', 'about:"San Rafael (Calif.)"'),
        ("F74", 'about:"Orrin Harbor (Mass.)"', 'about:"Orrin (Mass.)"'),
        ("G4104", 'about:"Salem (Ill.)"', 'about:"Salem (Ind.)"'),
        ("HQ1236.5", "place:Ghana", "place:Togo"),
        ("HQ1236.5", 'place:"Korea (South)"', 'place:"Korea (North)"'),
        ("HQ1236.5", "place:China", "place:Colorado"),
        ("QA76.73", "about:C", "about:C++"),
        ("HF5386", "about:Ghana", "about:Togo"),
        ("HF5386", "volume:v.1", "volume:v.2"),
        ("PS3563", 'about:"Morrison, Toni. Sula"', 'about:"Morrison, Toni. Jazz"'),
        ("PS3563", 'about:"Morrison, Toni. Sula"', 'about:"Morrison, Toni"'),
    ],
)
async def test_a_subject_place_or_volume_tells_two_books_apart(chat, name, one, other):
    lines = [f'{name} "Dunn, Al" title:Guide year:2019 {more}' for more in (one, other)]
    numbers = await claims(chat, *lines)
    assert len(set(numbers)) == 2
    assert not any(number.endswith("2019b") for number in numbers)
    assert await claims(chat, *lines) == numbers


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ('"Kay, Al" title:"Tools in C"', '"Kay, Al" title:"Tools in C#"'),
        ('"Kay, Al" title:"Tools : part 1"', '"Kay, Al" title:"Tools : part 2"'),
        ('"Kay, Al" title:"Tools I"', '"Kay, Al" title:"Tools II"'),
        ('"Kay, Paul" title:Tools', '"Kay, Paula" title:Tools'),
    ],
)
async def test_nearly_alike_is_two_books(chat, one, other):
    first, second = await claims(chat, f"QA76.6 {one} year:2019", f"QA76.6 {other} year:2019")
    assert first < second
    assert second.endswith(" 2019")
    assert (await chat.ok(f'/check "{first}" {other}'))["verdict"] == "taken"


async def test_a_check_tells_books_apart_by_subject_and_language(chat):
    guide = '"Dunn, Al" title:Guide'
    (number,) = await claims(chat, f'F869 {guide} about:"San Diego (Calif.)" year:2019')
    for more, verdict in (
        ('about:"San Diego (Calif.)"', "fits"),
        ('about:"San Jose (Calif.)"', "taken"),
        ("translation:French", "taken"),
    ):
        assert (await chat.ok(f'/check "{number}" {guide} {more}'))["verdict"] == verdict
    await chat.ok(f"/claims release {number}")
    await chat.load((number, "Dunn, Al", "Guide", "2019"))
    assert (await chat.ok(f'/check "{number}" {guide} about:"Fresno (Calif.)"'))["verdict"] == "taken"


@pytest.mark.parametrize(
    ("held", "asked", "verdict"),
    [
        (("TA418 .C87 2000", "Curry, Al", "Metals"), "TA418 .C87 2000 v.1", "taken"),
        (("TA418 .C87 2000", "Curry, Al", "Metals"), "TA418 .C87 2004 v.1", "taken"),
        (("TA418 .C87 2000 v.1", "Curry, Al", "Metals"), "TA418 .C87 2000 v.2", "taken"),
        (("TA418 .M48 2000", "", "Metals handbook"), "TA418 .M48 2000 v.2", "taken"),
        (("TA418 .C87 2000", "Curry, Al", "Metals"), "TA418 .C87 2000 Suppl.", "fits"),
        (("TA418 .L28", "", "Lecture notes"), "TA418 .L28 no.500", "fits"),
        (("TA418 .L28 no.499", "Lee, Al", "Alloys"), "TA418 .L28 no.500", "fits"),
    ],
)
async def test_a_volume_frees_only_a_series_number(chat, held, asked, verdict):
    await chat.load(held)
    assert (await chat.ok(f'/check "{asked}" "Abel, Di" title:Valleys'))["verdict"] == verdict


async def test_an_import_does_not_take_one_volume_for_another(chat):
    first, _ = await claims(chat, f"{EXITO} year:2020 volume:1", f"{EXITO} year:2020 volume:v2")
    reply = await chat.load((first, "Garcia, Ana", "Exito", "2020"))
    assert (reply["settled"], reply["elsewhere"]) == ([first], [])
    assert "claimed by Ann" in await chat.by(user_id=11).refused(f"/claim {EXITO} year:2020 volume:2")


@pytest.mark.parametrize(
    ("name", "subjects"),
    [
        ("F129", ["Yarrow (N.Y.)", "Yarrow Falls (N.Y.)", "Yarrowton (N.Y.)"]),
        ("F129", ["New Orrin (N.Y.)", "New Orrinton (N.Y.)"]),
        ("ML410", ["Zelmin, Ada", "Zelmin, Otto", "Zelminn, Max"]),
        ("QA76.73", ["Zap", "Zephyr", "Zephyrine"]),
    ],
)
async def test_new_subjects_file_in_order_and_keep_their_cutters_after_an_export_without_subjects(chat, name, subjects):
    numbers = await claims(chat, *(f'{name} "Dunn, Al" title:One year:2019 about:"{about}"' for about in subjects))
    assert numbers == sorted(numbers)
    await chat.load(*((number, "Dunn, Al", "One", "2019") for number in numbers))
    for about, number in zip(subjects, numbers, strict=True):
        assert await fit(chat, f'{name} "Eck, Bo" title:Two year:2019 about:"{about}"') == (
            number.replace("D86", "E25"),
            "",
        )
    assert "may not show" in (await chat.ok(f"/claims release {numbers[0]}"))["text"]


async def test_a_subject_is_not_cuttered_twice(chat):
    assert await claims(chat, 'F129 "Li, Wei" about:"New Orrin (N.Y.)" year:2020') == ["F129.N49 L5 2020"]


async def test_a_novel_is_no_edition_of_a_study_with_its_title(chat):
    await chat.load(("PS3515.E37 S973 1999", "Bloom, Harold", "The sun also rises"))
    novel = '"Hemingway, Ernest" title:"The sun also rises" year:2021'
    number, doubt = await fit(chat, f"PS3515.E37 {novel}")
    assert (number, "study" in doubt) == ("PS3515.E37 S97 2021", True)
    assert (await chat.ok(f'/check "PS3515.E37 S973 2021" {novel}'))["verdict"] == "taken"


async def test_a_study_holds_the_cutter_for_its_novel(chat):
    study = 'PS3563 "Smith, Jo" about:"Morrison, Toni. Beloved" title:Readings year:2020'
    assert await claims(chat, study) == ["PS3563.O8749 B4537 2020"]
    for title, cutter in (("Belly", "B44"), ("Beloved", "B45"), ("Belt", "B455")):
        reply = await chat.ok(f'/claim PS3563 "Morrison, Toni" title:{title} year:1987')
        assert (reply["call_number"], reply["warnings"]) == (f"PS3563.O8749 {cutter} 1987", [])


async def test_a_literary_author_is_never_renumbered_in_silence(chat):
    await chat.load(("PS3552.R52 A8 1987", "Brill, Una", "Autumn"))
    book = '"Brill, Una" title:Winter year:1992'
    assert "This author's number is R52" in await chat.refused(f"/claim PS3552 {book} cutter:.R55")
    assert "This author's number is R52" in await chat.refused(f'/claim "PS3552 .W56 1992" {book}')
    assert "PS3552.R52 on your shelf" in (await fit(chat, f"PS3552.R55 {book}"))[1]
    assert await claims(chat, f"PS3552 {book} cutter:.W58") == ["PS3552.R52 W58 1992"]


async def test_a_book_under_another_authors_number_in_another_letter_is_not_kept(chat):
    await chat.load(("PS3515.E37 F6 1968", "Hemingway, Ernest", "For whom the bell tolls"))
    book = '"Morrison, Toni" title:Home'
    assert (await chat.ok(f'/check "PS3515.E37 H66 2012" {book}'))["verdict"] == "taken"
    assert "belongs in PS3563" in (await chat.ok(f'/check "PS3561.O8749 H66 2012" {book}'))["warnings"][0]


async def test_an_audits_mend_joins_the_other_edition_and_shows_its_neighbours(chat):
    await chat.load(
        ("HD30 .C33 2006", "Cole, Di", "Firms"),
        ("HD30 .C35 1990", "Cain, Al", "Trade"),
        ("HD30 .C54 1980", "Clark, Bo", "Markets"),
        ("HD30 .C65 2006", "Cole, Di", "Firms"),
        ("HD30 .C75 1991", "Crane, Cy", "Prices"),
    )
    reply = await chat.ok("/shelf audit HD30")
    assert [finding["mend"] for finding in reply["findings"]] == ["HD30 .C65 2006b"]
    assert "after .C65 2006 Cole, Di / Firms" in reply["text"]
    assert "before .C75 1991 Crane, Cy / Prices" in reply["text"]


async def test_an_audit_moves_a_books_editions_together_and_leaves_an_abridgement(chat):
    await chat.load(
        ("HD30 .S65 2001", "Smith, Jo", "Firms"),
        ("HD30 .S65 2001", "Smythe, Jo", "Trade"),
        ("HD30 .S65 2003", "Smythe, Jo", "Trade"),
        ("HD30 .T39 2001", "Taylor, Al", "Money"),
        ("HD30 .T392 2001", "Taylor, Bo", "Power"),
        ("HD30 .T3922 2020", "Taylor, Al", "Money"),
    )
    findings = (await chat.ok("/shelf audit HD30"))["findings"]
    assert [finding["mend"] for finding in findings] == ["HD30 .S69 2001", "HD30 .S69 2003"]


async def test_a_volume_does_not_silently_free_the_cutter_of_an_undated_title(chat):
    await chat.ok("/snapshot sample")
    assert (await chat.ok('/check "QA76 .Q25 2001 v.1" "Quill, Al" title:Bees'))["verdict"] == "taken"
    undated = await chat.ok('/check "QA76 .Q25 v.1" "Quill, Al" title:Bees')
    assert "Note: QA76 .Q25 is Qi gong. If this is no volume of that" in undated["text"]
