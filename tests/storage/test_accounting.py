"""Every row of a file is imported, merged or skipped, and what is left unread is said."""

from random import Random

import pytest

from storage.errors import UnreadableFileError
from tests.storage import files
from tests.storage.files import HEADER, delimited, marc, record
from tests.storage.test_readers import books, read

OTHERS = ("005.1 DUN", "FIC SMI", "Y 4.J 89/1:100", "MICROFILM 12345", "QA76,.B43", "pamphlet")
TABLES = {
    "csv": lambda rows: delimited(rows=rows),
    "tsv": lambda rows: delimited("\t", rows=rows),
    "xlsx": files.xlsx,
    "xls": files.xls,
    "ods": files.ods,
    "web page": files.web_page,
    "xml spreadsheet": lambda rows: files.xml_spreadsheet(rows=rows),
}
RECORDS = {
    "marc": marc,
    "marcxml": lambda made: files.marcxml(made=made),
    "json": lambda made: files.marc_json(made=made),
    "mrk": files.mrk,
    "aleph": files.aleph,
    "flat": files.flat,
    "folio": files.source_records,
    "lines of text": files.screen,
}


def some_number(random):
    return random.choice(OTHERS) if random.random() < 0.4 else f"QA76 .S{random.randrange(2, 6)} 2001"


def accounted_for(data, **options):
    lines, skipped, notes = read(data, **options)
    return len(lines) + notes.merged + len(skipped)


@pytest.mark.parametrize("form", TABLES)
def test_every_row_of_a_table_is_accounted_for(form):
    random = Random(form)
    for _ in range(12):
        numbers = [*(some_number(random) for _ in range(random.randrange(9))), "QA76 .A33 1999"]
        rows = [(number, "Smith, Ann", "Sums and more sums", "2001")[: random.choice((4, 4, 3))] for number in numbers]
        header = random.choice(([], [HEADER], [("Shelflist",), HEADER]))
        # With no header under it, the web page's title is one more row.
        count, data = len(rows) + (form == "web page" and not header), TABLES[form]([*header, *rows])
        assert accounted_for(data) == accounted_for(data, cart=True) == count, (header, rows)


def test_every_line_of_a_bare_list_is_accounted_for():
    random = Random(1)
    for _ in range(60):
        lines = [*(some_number(random) for _ in range(random.randrange(9))), "QA76 .A33 1999", some_number(random)]
        assert accounted_for("\n".join(lines)) == len(lines), lines


@pytest.mark.parametrize("form", RECORDS)
def test_every_copy_in_a_marc_file_is_accounted_for(form):
    random = Random(form)
    for _ in range(8):
        copies = [[some_number(random) for _ in range(random.randrange(4))] for _ in range(6)]
        made = [record("245 00$aSums.", *(f"852 0 $h{number}" for number in each)) for each in copies]
        rows = sum(max(len(each), 1) for each in copies)
        assert accounted_for(RECORDS[form](made)) == accounted_for(RECORDS[form](made), cart=True) == rows, copies


def test_a_record_of_another_kind_among_marcxml_is_counted():
    _, skipped, _ = read(files.marcxml("<all><record><title>Sums</title></record>{}</all>"))
    assert [line.reason for line in skipped] == ["not a MARC record"]


def test_a_books_row_above_the_header_is_listed_and_a_title_is_counted():
    rows = [("Our shelflist",), ("FIC SMI", "Smith, Ann", "Sums", "2001"), HEADER, *files.ROWS]
    _, skipped, notes = read(delimited(rows=rows))
    assert [line[:2] for line in skipped] == [("row 2", "above the header")]
    assert "passed over (1)" in notes.read_as[-1]


@pytest.mark.parametrize(
    ("field", "number"),
    [("099   $aQL676$b.S65 1990", "QL676 .S65 1990"), ("955   $b0040001$dmain$eQA76 .A33 1999", "QA76 .A33 1999")],
)
def test_local_fields_come_in_whole(field, number):
    lines, _, notes = read(marc([record(field, "245 00$aSums.")]))
    assert (lines[0][0], notes.warnings) == (number, [])


def test_lcs_notes_in_955_are_no_call_numbers():
    noted = record("050 00$aQA76$b.A33 1999", "245 00$aSums.", "955   $apb05 04-20-00$esh45 2000-01-03")
    lines, skipped, _ = read(marc([noted]))
    assert ([line[0] for line in lines], skipped) == (["QA76 .A33 1999"], [])


@pytest.mark.parametrize(
    ("field", "options", "advice"),
    [
        ("090   $aQL676$b.S65$c1990", {}, "090abc"),
        ("090   $aQL676$b.S65 1990", {"marc_field": "090a"}, "090ab"),
        ("852 0 $bM1$hQL676.A2$m.S65 1990", {}, "852hijm"),
        ("952   $2lcc$oQL676$sS65", {}, "952os"),
    ],
)
def test_part_of_a_number_that_is_left_unread_is_named(field, options, advice):
    data = marc([record(field, "245 00$aSums.")])
    assert f"add marc_field:{advice}." in " ".join(read(data, **options)[2].warnings)
    lines, _, notes = read(data, marc_field=advice)
    assert ("S65" in lines[0][0], notes.warnings) == (True, [])


@pytest.mark.parametrize("form", ["marc", "mrk"])
def test_another_field_that_holds_lc_numbers_is_named(form):
    data = RECORDS[form]([record("245 00$aSums.", "500   $aSee QA9 .B2", "966   $lmain$cQA76$d.A33 1999")] * 3)
    assert "add marc_field:966cd." in read(data)[2].warnings[0]
    assert books(data, marc_field="966cd")[0][0] == "QA76 .A33 1999"


@pytest.mark.parametrize(
    ("cell", "is_said"), [("QA76 .A33;QA9 .B2", True), ("QA76;.A33", True), ("QA76 .A33 v.1;QA76 .A33 v.2", False)]
)
def test_a_second_number_in_a_cell_is_not_dropped_without_a_word(cell, is_said):
    warnings = read(delimited(rows=[HEADER, (cell, "Adams, Al", "Sums", "1999"), *files.ROWS]))[2].warnings
    assert any("only the first call number" in warning for warning in warnings) is is_said


@pytest.mark.parametrize(
    ("text", "cart", "advice"),
    [
        ("Mark,Name\n005.1 DUN,Dunn\n", False, "no cell holds one"),
        ("Mark,Name\nQA76,Dunn\n", False, "call_number_column"),
        ("Mark,Name\nx,Dunn\n", True, "title_column"),
    ],
)
def test_a_column_is_asked_for_only_where_one_would_help(text, cart, advice):
    with pytest.raises(UnreadableFileError, match=advice) as refusal:
        read(text, cart=cart)
    assert ("call_number_column" in str(refusal.value)) is (advice == "call_number_column")


@pytest.mark.parametrize("marks", ["<<Das>> ", "¬Das¬ ", "\x98Das \x9c"])
@pytest.mark.parametrize("form", ["marc", "aleph", "json"])
def test_marks_around_an_article_become_a_count(form, marks):
    made = record("090   $aQA76$b.R43", "100 1 $aHolm, Ida <<von>>", f"240 10$a{marks}Buch", f"245 10$a{marks}Rechnen")
    ((_, author, title, _, _, nonfiling, _, uniform_title, *_),) = read(RECORDS[form]([made]))[0]
    assert (author, title, nonfiling, uniform_title) == ("Holm, Ida von", "Das Rechnen", 4, "Buch")


def test_a_245_may_have_only_a_form_and_dates():
    assert books(marc([record("090   $aSB599$b.P53", "245 00$kRecords,$f1945-1982.")]))[0][2] == "Records, 1945-1982."


def test_a_librarys_code_beside_a_number_is_not_called_part_of_it():
    assert read(marc([record("090   $aQL676$b.S65$mVA@@$qMAIN", "245 00$aSums.")]))[2].warnings == []


def test_a_local_field_with_only_the_class_gives_way_to_the_whole_number():
    both = record("050  4$aPS3511.R94$bG8 1935", "099   $aPS3511.R94", "245 00$aSums.")
    assert books(marc([both]))[0][0] == "PS3511.R94 G8 1935"


@pytest.mark.parametrize(
    "layout",
    [
        "OCLC 1\nType a ELvl I Lang eng\nDesc a Dates 2004 ,\n050 00 QA76 ǂb .{}\n100 1  Holm, Ida.\n245 10 Sums.\n\n",
        "000 00000cam a2200000 a 4500 050 00 _aQA76 _b.{} 100 1 _aHolm, Ida. 245 10 _aSums.\n",
        "00714cam a2200205 a 4500\n001 12\n050 00 $a QA76 $b .{}\n100 1  $a Holm, Ida.\n245 10 $a Sums.\n",
    ],
)
def test_several_records_as_a_screen_shows_them(layout):
    found = books(layout.format("H65") + layout.format("H66"))
    assert [line[:3] for line in found] == [(f"QA76 .H6{digit}", "Holm, Ida.", "Sums.") for digit in "56"]
