"""Fuzz one of our own parsers: python -m tests.fuzz TARGET -max_total_time=180"""

import io
import sys
from contextlib import suppress

import atheris

with atheris.instrument_imports(include=["bot", "cutter_engine", "storage"]):
    from bot.dispatch import checked_values
    from bot.reply import Button, RefusalError
    from bot.typed import as_typed, parse
    from cutter_engine import CallNumber, CallNumberError, CutterError, explain, imprint_date, marc_field, spine_label
    from cutter_engine.records.marc_fields import book_in_record, call_number_in
    from cutter_engine.records.pasted import book_in_field, pasted_record
    from cutter_engine.shelves.call_number import shelf_key
    from storage.errors import UnreadableFileError
    from storage.readers import delimited, marc_aleph, marc_flat, marc_text, markup_tables
    from storage.readers.marc import marc_lines
    from storage.records import Notes, ReadOptions, Skipped

# Coverage cannot see inside a regular expression, so high bytes stand for words that the parsers look for.
WORDS = {
    "call_numbers": [
        "QA76",
        "PZ7",
        "G3804",
        ".73",
        ".S36",
        " 2001",
        "b",
        "x",
        " v. 2",
        ":2C3",
        "2nd",
        "REF ",
        "$b",
        " Lo",
        "é",
        "٣",
        "\u00a0",
        "[",
        "]",
    ],
    "commands": [
        "/fit ",
        "/claim ",
        "/check ",
        "/sort ",
        "/snapshot import ",
        "/settings ",
        "QA76 ",
        '"',
        "“",
        "”",
        " year:",
        " title:",
        " digits:",
        " kind:",
        "²",
    ],
    "dates": [
        "1999",
        "c2001",
        "19--",
        "197-",
        "MMX",
        "between ",
        " and ",
        "i.e. ",
        " printing",
        "[",
        "]",
        "?",
        ", ",
        "٢٠٠١",
        "ı",
    ],
    "mrk": [
        "=LDR  00000nam",
        "\n=050  00$aQA76$b.S36",
        "\n=245  10$a",
        "\n=100  1\\$a",
        "\n=008  ",
        "\n=240  ",
        "\n=852  ",
        "\n",
        "{acute}",
        "{U+",
        "&#x",
        "D800",
        "}",
        ";",
        "$",
        "²",
    ],
    "pasted": [
        "LDR 00000nam",
        " 008 190130s2018    enka     b    001 0aeng d",
        " 050 00 QA76",
        " 100 1 ",
        "1102 ",
        "\n=130  4\\",
        " 240 14 ",
        " 245 14 ",
        "24510",
        " 264  1 ",
        " 300 ",
        " 600 10 ",
        "\n650  0 ",
        "Type a ELvl ",
        " Dates 2019",
        " L $$",
        "ǂ",
        "$a",
        "|c",
        "Lee, Al",
        "{acute}",
        "{U+",
        "&#x",
        "D800}",
        "٢٤٥",
        "Ж",
        "²",
    ],
    "aleph": ["\n000000001 ", "\n000000002 ", "LDR   L ^^^^^n", "8520  L $$hQA76", "24510 L $$a", "LKR   L $$b1", "$$"],
    "flat": ["\n*** DOCUMENT BOUNDARY ***", "\n.000. |a", "\n.245. 10|a", "\n.999.   |aQA76 .S36", "|wLC", "\n.004. "],
    "markup": [
        "<table>",
        "</table>",
        "<tr>",
        "<td>",
        "<td rowspan=2>",
        "<td colspan=",
        "<Workbook>",
        "</Workbook>",
        "<Worksheet ",
        "<Row>",
        "<Cell>",
        "<Cell Index=",
        "<![",
        "Call Number",
        "QA76 .S36",
        "&#",
    ],
    "columns": [
        "Call Number",
        "Author",
        "Title",
        "Sort Character",
        "852h",
        "cutter",
        "class",
        "Book No",
        "Call Number Type",
        "QA76",
        ".S36",
        "QA76 .S36",
        "Lee, Al",
        "2001",
        ",",
        "\t",
        "|",
        ";",
        "\n",
        '"',
        "sep=",
        "²",
    ],
}


def call_numbers(text):
    try:
        number = CallNumber.parse(text)
    except CallNumberError:
        return
    again = CallNumber.parse(str(number))
    assert (again.key, str(again), shelf_key(text)) == (number.key, str(number), number.key)
    assert explain(number) and marc_field(number) and spine_label(number) and str(number.book)


def commands(text):
    with suppress(RefusalError):
        command, values = parse(text)
        checked_values(command, values)
        given = {name: value for name, value in values.items() if value}
        assert parse(as_typed(Button("", command.name, given)))[1] == given


def dates(text):
    with suppress(CutterError):
        date = imprint_date(text)
        assert date.isascii() and "1000" <= date[:4] < "2200" and date[:4].isdigit()
        assert CallNumber.parse(f"QA76 .S36 {date}").parts[-1] == date


def pasted(text):
    with suppress(CutterError):
        fields = pasted_record(text)
        assert all(len(field.tag) == 3 and len(field.indicators) == 2 for field in fields)
        call_number_in(fields)
        book = book_in_record(fields)
        assert book.entry and f"{book.entry} {book.title} {book.uniform_title} {book.subjects}".encode()
    with suppress(CutterError):
        book = book_in_field(text)
        assert book is None or book.entry.encode()


def well_formed(lines):
    with suppress(UnreadableFileError):
        for line in lines:
            assert isinstance(line, Skipped) or line[8] == shelf_key(line[0])
            assert "".join(map(str, line)).encode()


def mrk(text):
    well_formed(marc_lines(marc_text.records(io.StringIO(text)), ReadOptions(), Notes()))


def aleph(text):
    well_formed(marc_lines(marc_aleph.records(io.StringIO(text)), ReadOptions(), Notes()))


def flat(text):
    well_formed(marc_lines(marc_flat.records(io.StringIO(text)), ReadOptions(), Notes()))


def markup(text):
    well_formed(markup_tables.read(io.StringIO(text), ReadOptions(), Notes()))


def columns(text):
    if text.strip():
        well_formed(delimited.read(io.StringIO(text, newline=None), "UTF-8", ReadOptions(), Notes()))


def main():
    name = sys.argv.pop(1)
    target, words = globals()[name], WORDS[name]
    atheris.Setup(
        sys.argv, lambda data: target("".join(chr(byte) if byte < 128 else words[byte % len(words)] for byte in data))
    )
    atheris.Fuzz()


main()
