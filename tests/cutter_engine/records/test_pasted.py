"""Records are drawn here as each screen shows them, and must give the book that their fields give."""

import re
from random import Random

import pytest

from cutter_engine import CutterError, Form, Kind, book_in_record, fit, pasted_record
from cutter_engine.records.marc_fields import Field, call_number_in
from cutter_engine.records.pasted import book_in_field


def screen(line, subfield, *, blank=" ", between=" ", shows_a=True, leader="LDR", control="{} {}", fixed_blank=" "):
    """`line` takes a tag, two indicators and the subfields; `subfield` a code and its text."""

    def drawn(field):
        if not field.subfields:
            return control.format(leader if field.tag == "LDR" else field.tag, field.data.replace(" ", fixed_blank))
        pieces = [subfield.format(*pair) for pair in field.subfields]
        if not shows_a and field.subfields[0][0] == "a":
            pieces[0] = field.subfields[0][1]
        return line.format(field.tag, *field.indicators.replace(" ", blank), between.join(pieces))

    return lambda fields: "\n".join(map(drawn, fields))


def with_grid(draw):
    def drawn(fields):
        leader, fixed = (next(field.data for field in fields if field.tag == tag) for tag in ("LDR", "008"))
        return (
            "OCLC 1100245650 Rec stat c Entered 20190130 Replaced 20240501\n"
            f"Type {leader[6]} ELvl   Srce d Audn   Ctrl   Lang {fixed[35:38]}\n"
            f"BLvl {leader[7]} Form   Conf 0 Biog {fixed[34]} MRec   Ctry enk\n"
            f"Desc i Ills a Fest 0 DtSt s Dates {fixed[7:11]} ,\n"
        ) + draw([field for field in fields if field.subfields])

    return drawn


SCREENS = {
    "Connexion client": screen("{}{}{}{}", "ǂ{} {}", shows_a=False, control="{}  {}"),
    "Connexion client, with its grid": with_grid(screen("{}{}{}{}", "ǂ{} {}", shows_a=False)),
    "Connexion, printed": with_grid(screen("{} {}{} {}", "ǂ{} {}", shows_a=False)),
    "Connexion browser": with_grid(screen("{}\t{}\t{}\t{}", "${} {}", shows_a=False)),
    "Record Manager": screen("{} {}{} {}", "${} {}", leader="000"),
    "Record Manager, text": screen("{}{}{}{}", "${}{}", between="", shows_a=False),
    "MarcEdit": screen("={}  {}{}{}", "${}{}", blank="\\", between="", control="={}  {}", fixed_blank="\\"),
    "Alma editor": screen("{}\t{}{}\t{}", "$${} {}", control="{}\t{}", fixed_blank="#"),
    "Alma record view": screen("{}\t{}{} {}", "|{} {}", blank="_", control="{}\t{}"),
    "Primo": screen("{}\t{}{}{}", "${}{} ", blank="#", between="", leader="leader", control="{}\t{}"),
    "Koha preview": screen("{}\t{}\t{}\t{}", "_{} {}", between="\n", leader="000", control="{}\t\t{}"),
    "Koha plain": screen("{} {}{} {}", "_{}{}", between="\n       ", control="{}     {}"),
    "Koha editor": screen("{} {} {} {}", "‡{}{}", blank="_", between="", leader="000"),
    "LC": screen("{} {}{} {}\n", "|{} {}", blank="_", leader="000"),
    "tight, with $a": screen("{}{}{} {}", "‡{}{}", between=""),
    "Sierra": screen("{} {}{} {}", "|{}{}", between="", shows_a=False, leader="LEADER"),
    "Blacklight": screen("{} {} {} {}", "{}| {}", leader="LEADER"),
    "Symphony": screen(".{}. {}{}{}", "|{}{}", between="", leader="000", control=".{}. |a{}"),
    "Aleph": screen("000000007 {}{}{} L {}", "$${}{}", between="", control="000000007 {}   L {}", fixed_blank="^"),
}
PASTINGS = {
    "as copied": lambda text: text,
    "line breaks lost": lambda text: text.replace("\n", " "),
    "spaces lost too": lambda text: " ".join(text.split()),
}


def field(line):
    """From "245 14 aThe moths /~cIda Holm."."""
    return Field(line[:3], line[4:6], tuple((piece[0], piece[1:]) for piece in line[7:].split("~")))


def record(*lines, level="m", biography=" ", language="eng"):
    return [
        Field("LDR", data=f"01100ca{level} a2200245 i 4500"),
        Field("008", data=f"190130s2018    enka     b    001 0{biography}{language} d"),
        *map(field, lines),
    ]


MOTHS = record(
    "020    a9781002450109~c$20.00",
    "050 00 aQL542~b.H65 2019",
    "082 04 a300~223",
    "100 1  aHolm, Ida,~d1950-~eauthor.",
    "240 14 aDie Motten.~lEnglish",
    "245 14 aThe 100 best moths :~b250 species on $5 a day /~cIda Holm.",
    "250    a2nd ed.",
    "264  1 aLeeds :~bAire,~c[2019]",
    "264  4 c©2017",
    "300    a245 pages ;~c24 cm",
    "490 1  aField guides ;~v130",
    "520    aLists 100 moths, 110 of 600 seen in 1001 nights.",
    "600 10 aHolm, Ida,~d1950-",
    "650  0 aMoths~zNorway.",
    "650  7 aInsects.~2fast",
    biography="a",
)


@pytest.mark.parametrize("pasting", PASTINGS)
@pytest.mark.parametrize("name", SCREENS)
def test_each_screen(name, pasting):
    fields = pasted_record(PASTINGS[pasting](SCREENS[name](MOTHS)))
    book = book_in_record(fields)
    assert (book.entry, book.kind, book.skip) == ("Holm, Ida, 1950-", Kind.PERSON, 4)
    assert (book.title, book.uniform_title) == ("The 100 best moths : 250 species on $5 a day", "Motten. English")
    assert (book.year, book.language, book.is_autobiography, book.is_later_edition) == ("[2019]", "eng", True, True)
    assert list(map(str, book.subjects)) == ["Holm, Ida, 1950-", "Moths -- Norway"]
    assert str(call_number_in(fields)) == "QL542 .H65 2019"


NUMBERS = [
    "100 poems",
    "245 pages",
    "$20.00",
    "1001 nights",
    "650 B.C.",
    "110 Songs",
    "1999-2001",
    "300",
    "007",
    "no. 130",
]
MAIN_ENTRIES = [
    "100 1  aØster, Bo,~eauthor.",
    "100 0  aAsa,~cof Lund,~d1100-1130.",
    "100 1  ade Wit, An",
    "110 1  aNorway.~bPost Office.",
    "110 2  a3 Rivers Club.",
    "111 2  aMoth Congress~n(2nd :~d2001 :~cLeeds)",
    "130 0  aSaga of the moths.~lFrench.",
    None,
]


def any_record(random):
    def words():
        return " ".join(["and", *random.sample([*NUMBERS, "moths", "of Leeds"], 3), "more"])

    main_entry, article = random.choice(MAIN_ENTRIES), random.choice(["", "The ", "L'"])
    title = article + random.choice(["Moths", *NUMBERS])
    lines = [
        f"020    a{random.choice(['2451012345', '1001234567'])}~c$12.50",
        main_entry,
        f"245 {int(bool(main_entry))}{len(article)} a{title} {words()} :~b{words()} /~cby Bo.",
        random.choice([None, "250    a1st ed.", "250    aRevised edition."]),
        random.choice([None, "260    aLeeds :~bPress 500,~cc1999.", "264  1 a[Oslo] :~b100 Books,~c2005."]),
        f"300    a{random.choice(['100', '245', '250', 'xii, 600'])} p. ;~c24 cm.",
        random.choice([None, f"500    aWith {words()}.", f"505 0  a100 moths -- {words()}."]),
        *random.sample(["651  0 aOslo (Norway)~vMaps.", "650  0 a3-D films~y600-1500.", "610 20 aClub 100.", None], 2),
        random.choice([None, "700 1  aLee, Al,~eeditor."]),
    ]
    return record(*filter(None, lines), level=random.choice("ms"), language=random.choice(["fre", "eng", "ger"]))


@pytest.mark.parametrize("name", SCREENS)
def test_numbers_in_the_text_are_never_taken_for_tags_or_subfields(name):
    random = Random(name)
    for _ in range(40):
        fields = any_record(random)
        for paste in PASTINGS.values():
            text = paste(SCREENS[name](fields))
            assert book_in_record(pasted_record(text)) == book_in_record(fields), text


def book(text):
    return book_in_record(pasted_record(text))


def test_a_line_that_wraps_before_a_number_goes_on():
    found = book(
        "100 1  Holm, Ida.\n245 10 Moths in\n100 poems and\n245 pictures / ǂc Ida Holm.\n260    Leeds, ǂc 1999."
    )
    assert (found.entry, found.title, found.year) == ("Holm, Ida.", "Moths in 100 poems and 245 pictures", "1999")


def test_half_of_a_surrogate_pair_is_dropped():
    assert book("=245  00$aMo{U+D800}ths").entry == "Moths"


def test_a_wrapped_line_is_never_taken_for_the_main_entry():
    with pytest.raises(CutterError, match="main entry begins"):
        book("245 00 Moths in\n100 Poems.\n260 Leeds, 1999.")


@pytest.mark.parametrize(
    "text",
    [
        "050 00 $a QL542 $b .H65 1605 066 $c $1 100 1 $6 880-01 $a Holm, Ida. 245 10 $a Moths.",
        "05000 ‡aQL542‡b.H65 1605 ‡aQL561 1001 ‡aHolm, Ida. 24510 ‡aMoths.",
    ],
)
def test_numbers_at_the_end_of_a_subfield(text):
    assert (book(text).entry, str(call_number_in(pasted_record(text)))) == ("Holm, Ida.", "QL542 .H65 1605")


def test_cells_on_lines_of_their_own():
    found = book("100\n1\n$a Holm, Ida.\n245\n1\n4\n$a The moths\n264\n1\n$c 2019.")
    assert (found.entry, found.title, found.skip, found.year) == ("Holm, Ida.", "The moths", 4, "2019")


def test_the_romanized_twin_of_a_field_is_read():
    found = book("1001 Чехов, Антон.\n1001 Chekhov, Anton.\n24510Степь\n24510Stepʹ")
    assert (found.entry, found.title) == ("Chekhov, Anton.", "Stepʹ")


def test_mnemonics_are_letters():
    found = book("=100  1\\$a{Lstrok}ada, Ren{acute}e.\n=240  14$aH{macr}e zoe\n=245  10$a{dollar}5 meals")
    assert (found.entry, found.uniform_title, found.title) == ("Łada, René.", "zoe", "$5 meals")


@pytest.mark.parametrize(
    ("codes", "language", "is_autobiography"),
    [
        ("001 0beng", "eng", False),
        ("000 0afre d", "fre", True),
        ("100 0 ger d", "ger", False),
        ("110 1 ben", "ben", False),
    ],
)
def test_an_008_that_lost_its_blanks(codes, language, is_autobiography):
    found = book(f"008 190130s2018 enka b {codes} 245 00 Moths.")
    assert (found.entry, found.year) == ("Moths.", "2018")
    assert (found.language, found.is_autobiography) == (language, is_autobiography)


def test_local_fields_at_the_end_stay_out_of_the_last_subject():
    found = book("24500Moths. 300  20 p. 650 0Moths. 938  Aire Books ǂb AIRE 0291 AU@ ǂz 12")
    assert list(map(str, found.subjects)) == ["Moths"]


def test_sierras_field_groups():
    found = book("a 100 1  Holm, Ida t 245 14 The moths|cIda Holm p 260    Leeds,|c1999")
    assert (found.entry, found.title, found.year) == ("Holm, Ida", "The moths", "1999")


def test_a_serial_whose_leader_lost_its_opening_blanks():
    assert book("LDR nas a22 a 4500 245 00 $a Moth news.").form is Form.SERIAL


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (
            "100 1# - MAIN ENTRY--PERSONAL NAME\nPersonal name\tHolm, Ida.\n245 10 - TITLE STATEMENT\nTitle\tMoths",
            "plain view",
        ),
        ("100 1  Holm, Ida.\n245 10 Moths.\n100 1  Lee, Al.\n245 10 Newts.", "more than one 245"),
        ("100\t1\t#\ta\tHolm, Ida.\n245\t1\t0\ta\tMoths.", "codes have no sign"),
        ("100 1_ a Автор Петров Иван\n245 10 a Заглавие Машины", "codes have no sign"),
        ("100 1  #a Holm, Ida.\n245 10 #a Moths.", "text of its 100"),
        ("Author (100) 1 Holm, Ida.\n245 10 Moths.\n260 Leeds, 1999.\n300 20 p.", "main entry begins"),
        ("245 10 Moths / ǂc Ida Holm.\n260    Leeds, ǂc 1999.", "a main entry is missing"),
        ("020 123\n100 holm, ida\n245 10 Moths.\n260 Leeds, 1999.", "main entry begins"),
        ("Moths, by Ida Holm. 245 pages, 100 plates.", "no main entry or title"),
    ],
)
def test_what_cannot_be_read_is_refused_with_the_cause(text, cause):
    for paste in PASTINGS.values():
        with pytest.raises(CutterError, match=cause):
            book(paste(text))


@pytest.mark.parametrize("name", [name for name in SCREENS if not re.search("grid|printed|browser", name)])
@pytest.mark.parametrize(
    ("line", "entry", "kind", "skip"),
    [
        ("100 1  aHolm, Ida.", "Holm, Ida.", Kind.PERSON, None),
        ("110 2  aMoth Club.", "Moth Club.", Kind.BODY, None),
        ("245 04 aThe moths /~cIda Holm.", "The moths", Kind.TITLE, 4),
        ("245 00 a100 moths.", "100 moths.", Kind.TITLE, 0),
        ("651  0 aOslo (Norway)", "Oslo (Norway)", Kind.PLACE, None),
        ("650  0 aMoths~zNorway.", "Moths", Kind.TITLE, None),
        ("700 1  aLee, Al,~eeditor.", "Lee, Al,", Kind.PERSON, None),
        ("740 42 aThe newts.", "The newts.", Kind.TITLE, 4),
    ],
)
def test_one_field_as_the_entry(name, line, entry, kind, skip):
    found = book_in_field(" ".join(SCREENS[name]([field(line)]).split()))
    assert (found.entry, found.kind, found.skip) == (entry, kind, skip)


@pytest.mark.parametrize(
    "title",
    [
        "100 best films",
        "1001 Nights",
        "100 1/2 ways",
        "100 - a history",
        "245 $20 bills",
        "007 in Leeds",
        "1300 Formulas",
        "100 years, 100 Poems",
        "650 2nd Avenue",
        "10000 moths",
        "1984",
        "Route 245 1999",
        "Report 245 10 years on",
        "300",
        "500 Nations",
        "600 1st editions",
    ],
)
def test_a_title_that_opens_with_a_number_is_no_field(title):
    assert book_in_field(title) is None


def test_what_may_be_a_field_or_a_title_is_not_guessed():
    with pytest.raises(CutterError, match='Type "Homer" alone'):
        book_in_field("1000 Homer.")


def test_a_whole_record_as_the_entry_files_by_its_130():
    assert book_in_field("130 4 The saga. ǂl French. 245 12 L'histoire").entry == "saga. French"


def test_a_field_with_no_heading_is_refused():
    with pytest.raises(CutterError, match="Field 264 has no name or title"):
        book_in_field("264 1 Leeds : ǂb Aire, ǂc 2019.")


def test_an_imprint_that_has_only_a_date():
    book = book_in_record(pasted_record("100 1_ $a Lee, Al. 245 14 $a The moths / 260 __ $c 1988."))
    assert (book.title, book.year) == ("The moths", "1988")


def test_a_translation_with_no_preferred_title_is_pointed_out():
    record = "041 1_ $a eng $h fre\n100 1_ $a Lee, Al.\n{}245 14 $a The moths\n260 __ $c 1988."
    without, named = (
        book_in_record(pasted_record(record.format(more))) for more in ("", "240 10 $a Mites. $l English\n")
    )
    assert "shows a translation" in fit("HD30", without).warnings[0]
    assert str(fit("HD30", named).call_number) == "HD30 .L4413 1988"
