import gzip
import re
import tempfile
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from storage.errors import UnreadableFileError
from storage.readers import read_file
from storage.records import Notes, ReadOptions, Skipped
from tests.storage import files
from tests.storage.files import HEADER, ROWS, delimited, marc, record, zipped


def read(data, **options):
    with tempfile.TemporaryDirectory() as folder:
        path, notes = Path(folder, "upload.bin"), Notes()
        path.write_bytes(data.encode() if isinstance(data, str) else data)
        found = list(read_file(path, Path(folder), ReadOptions(**options), notes))
    return (
        [line for line in found if not isinstance(line, Skipped)],
        [line for line in found if isinstance(line, Skipped)],
        notes,
    )


def books(data, **options):
    return [line[:4] for line in read(data, **options)[0]]


def lying_leader(data, claims):
    return b"".join(one[:9] + claims + one[10:] + b"\x1d" for one in data.split(b"\x1d")[:-1])


FORMS = {
    "csv": delimited,
    "tsv": lambda: delimited("\t"),
    "pipes": lambda: delimited("|"),
    "semicolons with Excel's hint": lambda: b"sep=;\r\n" + delimited(";"),
    "byte-order mark": lambda: delimited(encoding="utf-8-sig"),
    "utf-16": lambda: delimited("\t", "utf-16"),
    "utf-16 with no mark": lambda: delimited(",", "utf-16-be"),
    "windows-1252": lambda: delimited(";", "cp1252"),
    "old mac": lambda: delimited(",", "mac_roman", ending="\r"),
    "dos": lambda: delimited(",", "cp850"),
    "saved twice": lambda: delimited().decode("latin-1").encode(),
    "title and empty rows": lambda: delimited(
        rows=[("Shelflist, by title",), (), [name.upper() for name in HEADER], ("",) * 4, *ROWS, ()]
    ),
    "repeated header": lambda: delimited(rows=[HEADER, ROWS[0], HEADER, *ROWS[1:]]),
    "no header": lambda: delimited(rows=ROWS),
    "unknown headers": lambda: delimited(
        rows=[("Jaar", "Naam", "Plaatsnummer", "Werk"), *((y, a, c, t) for c, a, t, y in ROWS)]
    ),
    "padded cells": lambda: delimited(rows=[[f" {cell}\u00a0" for cell in row] for row in [HEADER, *ROWS]]),
    "xlsx": lambda: files.xlsx(margin=2),
    "xls": files.xls,
    "ods": files.ods,
    "marc": marc,
    "marc-8": files.marc8,
    "utf-8 called marc-8": lambda: lying_leader(marc(), b" "),
    "marc-8 called utf-8": lambda: lying_leader(files.marc8(), b"a"),
    "marc with line breaks": lambda: marc().replace(b"\x1d", b"\x1d\r\n"),
    "marcxml": files.marcxml,
    "prefixed": lambda: re.sub(rb"<(/?)", rb"<\1m:", files.marcxml()),
    "oai": lambda: files.marcxml(
        "\n<?xml version='1.0'?><OAI-PMH>{}</OAI-PMH>",
        "<record><metadata>{}</metadata></record>",
    ),
    "mrk": files.mrk,
    "lines of text": files.screen,
    "mrk with no-break spaces": lambda: files.mrk().replace(b"  ", "\u00a0 ".encode()),
    "json lines": files.marc_json,
    "json array": lambda: files.marc_json(array=True),
    "aleph sequential": files.aleph,
    "symphony flat": files.flat,
    "folio source records": files.source_records,
    "web page": files.web_page,
    "xml spreadsheet": files.xml_spreadsheet,
}
PACKINGS = [
    bytes,
    gzip.compress,
    lambda data: zipped(**{"../x": data, "__MACOSX/._x": b"\0\1"}),
    lambda data: files.tarred(**{"../x": data, "._x": b"\0\1"}),
]


@pytest.mark.parametrize("pack", PACKINGS)
@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_shelflist(form, pack):
    lines, skipped, _ = read(pack(FORMS[form]()))
    assert ([line[:4] for line in lines], skipped) == (ROWS, [])


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Normalized Call Number,Permanent Call Number,Author,Title,Publication Date", "0QA 007600,{n},{a},{t},2001"),
        ("Title,Type / Creator / Imprint,Call Number", '{t},"Book By Lee, Al (Oslo : Bee (Firm) 2001)",{n}'),
        ("CALL #(BIBLIO),CALL #(ITEM),AUTHOR,TITLE,IMPRINT", 'QA75 .Z9,{n},{a},{t},"Oslo : Bee, c2001."'),
        ("CALL #(BIBLIO),CALL #(ITEM),AUTHOR,TITLE,PUB INFO", '"{n}";"QA1 .A2",,{a},{t},2001'),
        ("LC Call #,Author (contributor),Title (Complete),Year", "{n},{a},{t},2001"),
        ("itemcallnumber,author,title,copyrightdate", "{n},{a},{t},2001"),
        ("Title,Contributor Names,Effective Call Number Components,Year", '{t},"Lee, Al;Wu, Bo",{n};;;,2001'),
        ("Item_Call_Number,Author_Name,Title,Publication_Date", "{n},{a},{t},2001"),
        ("Title,Sort Character,Primary Author,Date,LC Classification,Other Call Number", "{t},1,{a},2001,{n},"),
        ("852$h,852$i,Author,Title,Year", "QA76,.L44,{a},{t},2001"),
    ],
)
def test_the_headers_that_systems_write(header, row):
    data = header + "\n" + row.format(n="QA76 .L44", a='"Lee, Al"', t="Bees")
    assert books(data) == [("QA76 .L44", "Lee, Al", "Bees", "2001")]


def test_options_override_the_headers():
    data = "Call Number,Ours,Title,Who\nQA1 .A2,QA76 .L44,Bees,Lee\n"
    assert books(data, columns={"call_number": "ours", "author": "D", "title": "3"}) == [
        ("QA76 .L44", "Lee", "Bees", "")
    ]
    with pytest.raises(UnreadableFileError, match="The columns are: Call Number, Ours"):
        read(data, columns={"author": "Whom"})


def test_a_list_of_call_numbers_alone():
    numbers = ["QA76 |b .S36", "REF QA76 |b .T3x", "QA76 |b .U2 vol. 1, no. 2"]
    lines, _, notes = read("\n".join(numbers))
    assert [line[0] for line in lines] == numbers
    assert "count as taken" in notes.warnings[-1]


@pytest.mark.parametrize("separator", [",", "\t"])
@pytest.mark.parametrize("later", ["Wasps", 'The 12" ruler', '"Ants"'])
def test_an_open_quotation_mark_swallows_no_rows(separator, later):
    rows = [
        ("call_number", "title", "year"),
        ("QA1 .A2", '"Bees', "1"),
        ("QA1 .A3", later, "2"),
        ("QA1 .A4", 'Six inches"', "3"),
    ]
    assert [(book[0], book[3]) for book in books("\n".join(map(separator.join, rows)))] == [
        ("QA1 .A2", "1"),
        ("QA1 .A3", "2"),
        ("QA1 .A4", "3"),
    ]


def test_a_cell_may_hold_line_breaks_and_commas():
    data = 'call_number,author,title,year\nQA1 .A2,"King, M. L., Jr., 1929-\nsecond, line",Bees,2001.0\n'
    assert books(data) == [("QA1 .A2", "King, M. L., Jr., 1929- second, line", "Bees", "2001")]


def test_rows_shorter_than_a_column_that_was_found_by_its_values():
    assert books("Title,Year\nBees,\nAnts,,QA1 .A2\n") == [("QA1 .A2", "", "Ants", "")]


def test_skipped_rows_say_where_and_why():
    _, skipped, _ = read(f'call_number,title\n823.9 ORW,"Animal\nfarm"\n,Bees\nQA1 .A2,{"x" * 10_001}\n')
    assert [line[:2] for line in skipped] == [
        ("row 2", "not an LC call number"),
        ("row 4", "no call number"),
        ("row 5", "a field longer than 10,000 characters"),
    ]


def test_a_guessed_encoding_is_named_and_can_be_overridden():
    data = "call_number,author\nPG5038 .C3,Čapek Karel Šťastný".encode("cp1250")
    assert "I guessed the encoding" in read(data)[2].warnings[0]
    assert books(data, encoding="cp1250")[0][1] == "Čapek Karel Šťastný"


def test_the_local_number_comes_before_lcs():
    fields = [
        "050 00$aQA1$b.A2$aQA9",
        "090   $aQA2$b.B2",
        "952   $oQA3 .C2 v.1",
        "952   $oQA3 .C2 v.2",
        "952   $oQA3 .C2 v.2",
    ]
    fields += ["852 0 $kREF$hQA4$i.D2x", "245 00$aBees"]
    assert [books(marc([record(*fields[:end], fields[-1])]))[-1][0] for end in (1, 2, 5, 6)] == [
        "QA1 .A2",
        "QA2 .B2",
        "QA3 .C2 v.2",
        "QA4 .D2x",
    ]
    assert len(books(marc([record(*fields[:5])]))) == 2
    assert books(marc([record(*fields)]), marc_field="090")[0][0] == "QA2 .B2"
    assert books(marc([record("852   $h823.9$iORW", fields[0])]))[0][0] == "QA1 .A2"


def test_a_holdings_record_joins_the_record_before_it():
    holdings = record("852 0 $hQA4$i.D2", leader="00000nx  a2200000 a 4500")
    assert books(marc([record("050 00$aQA1$b.A2", "245 00$aBees"), holdings])) == [("QA4 .D2", "", "Bees", "2001")]


def test_headings_from_marc():
    made = record(
        "050 00$aQA1$b.U5",
        "110 1 $aUnited States.$bArmy,$eauthor.",
        "240 10$aBees.$lFrench",
        "245 14$aLes abeilles :$bun guide /$cArmy.",
    )
    assert read(marc([made]))[0][0][1:8] == (
        "United States. Army,",
        "Les abeilles : un guide",
        "2001",
        "place",
        4,
        "eng",
        "Bees. French",
    )


@pytest.mark.parametrize(
    "spoil",
    [
        lambda: marc().replace(b"\x1d", b"\x1djunk\x1d", 1),
        lambda: files.marcxml().replace(b"</record>", b"</record><record><datafield><oops></record>", 1),
        lambda: files.marc_json().replace(b"\n", b'\n{"fields": [oops\n', 1),
    ],
)
def test_one_bad_record_never_ends_an_import(spoil):
    lines, skipped, _ = read(spoil())
    assert ([line[:4] for line in lines], [line[:2] for line in skipped]) == (ROWS, [("record 2", "damaged record")])


LAUGHS = '<?xml version="1.0"?><!DOCTYPE c [<!ENTITY a "ha"><!ENTITY b "&a;&a;&a;">]><collection>&b;</collection>'


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: b"", "empty"),
        (lambda: b"%PDF-1.7", "a PDF"),
        (lambda: "name,age\nAnn,30", "no column of LC call numbers"),
        (lambda: "<html><body><table></table></body></html>", "no MARC records"),
        (lambda: files.marcxml()[:-200], "cut short"),
        (lambda: files.marcxml().removesuffix(b"</collection>"), "cut short"),
        (lambda: files.marc_json(array=True)[:-200], "cut short"),
        (lambda: gzip.compress(delimited())[:-12], "cut short"),
        (lambda: files.xlsx()[:-40], "cut short"),
        (lambda: LAUGHS, "entities"),
        (lambda: gzip.compress(b"\n" * 40_000_000), "times its size"),
        (lambda: zipped(a=b"0" * 40_000_000), "times its size"),
        (lambda: gzip.compress(gzip.compress(gzip.compress(gzip.compress(b"x")))), "inside archives"),
        (lambda: "call_number\n" + "x" * 17_000_000, "16 MiB"),
    ],
)
def test_refusals_name_the_cause(make, cause):
    with pytest.raises(UnreadableFileError, match=cause):
        read(make())


def test_an_archive_joins_its_parts_and_names_what_it_leaves_out():
    lines, _, notes = read(zipped(one=delimited(), two=marc(), readme=b"Exported on Monday."))
    assert len(lines) == 6
    assert notes.warnings[0].startswith("Left out readme.")


@given(st.sampled_from([form for form in FORMS if form not in ("xlsx", "xls", "ods")]), st.data())
def test_a_damaged_file_is_read_or_refused_but_never_crashes(form, data):
    damaged = bytearray(FORMS[form]())
    for _ in range(3):
        place = data.draw(st.integers(0, len(damaged)))
        damaged[place : place + data.draw(st.integers(0, 9))] = data.draw(st.binary(max_size=4))
    try:
        lines = read(bytes(damaged))[0]
    except UnreadableFileError as refusal:
        assert str(refusal).endswith(".")
    else:
        assert all(line[8] and "".join(line[:4]).encode() for line in lines)


def test_html_left_in_a_cell_is_no_part_of_the_heading():
    rows = [HEADER, ("QL542 .H65", "<b>Holm, Ida</b>&nbsp;", '<a href="x">Moths</a> &amp; the <b>rest</b>', "2001")]
    rows += [("QA76 .L44", "Lee, Al", "The <b> tag", "2002")]
    assert [book[1:3] for book in books(delimited(rows=rows))] == [
        ("Holm, Ida", "Moths & the rest"),
        ("Lee, Al", "The <b> tag"),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "000000001 0500  L $$aQL542 .H65\n000000001 24500 L $$aMoths\nand\nnewts\n000000001 24630 L $$aNewts\n",
        ".050. 00|aQL542\n|b.H65\n.245. 00|aMoths\nand\nnewts\n.246. 30|aNewts\n",
    ],
    ids=["aleph", "flat"],
)
def test_a_field_that_wraps_over_several_lines(text):
    assert books(text) == [("QL542 .H65", "", "Moths and newts", "")]


def test_a_marcedit_record_has_the_limit_of_any_other():
    with pytest.raises(UnreadableFileError, match="runs past 16 MiB"):
        read("=LDR  00000nam\n" + f"=500  \\\\$a{'x' * 2**20}\n" * 17)
