"""One small shelflist, written in every format."""

import csv
import html
import io
import json
import tarfile
import unicodedata
import zipfile

import pymarc
import xlsxwriter
import xlwt
from odf import opendocument, table, text

HEADER = ("Call Number", "Author", "Title", "Year")
ROWS = [
    ("PT2625.U44 B3 1999", "Müller, Jörg", 'Bäume; "Wald", und Flur', "1999"),
    ("QA76 .G37 2001", "García, José", "Introducción", "2001"),
    ("QA76 .S36 2001", "Schneider, Ray", "Computers", "2001"),
]


def delimited(separator=",", encoding="utf-8", rows=None, ending="\r\n"):
    file = io.StringIO()
    csv.writer(file, delimiter=separator, lineterminator=ending).writerows([HEADER, *ROWS] if rows is None else rows)
    return file.getvalue().encode(encoding)


def xlsx(rows=None, margin=0):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        book.add_worksheet("Read me").write(0, 0, "Exported on Monday")
        sheet = book.add_worksheet("Items")
        for number, row in enumerate([HEADER, *ROWS] if rows is None else rows):
            sheet.write_row(number + margin, margin, [int(cell) if cell.isdigit() else cell for cell in row])
    return file.getvalue()


def xls(rows=None):
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Items")
    for number, row in enumerate(rows or [HEADER, *ROWS]):
        for place, cell in enumerate(row):
            sheet.write(number, place, cell)
    book.save(file)
    return file.getvalue()


def ods(rows=None):
    book, sheet, file = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Items"), io.BytesIO()
    for row in rows or [HEADER, *ROWS]:
        sheet.addElement(line := table.TableRow())
        for value in row:
            line.addElement(cell := table.TableCell(valuetype="string"))
            cell.addElement(text.P(text=value))
    book.spreadsheet.addElement(sheet)
    book.write(file)
    return file.getvalue()


def record(*fields, year="2001", leader="00000nam a2200000 a 4500"):
    """Each field is written as "245 14$aThe bear"."""
    made = pymarc.Record(leader=leader)
    made.add_field(pymarc.Field("008", data=f"000101s{year}".ljust(35) + "eng d"))
    for field in fields:
        subfields = [pymarc.Subfield(piece[0], piece[1:]) for piece in field[6:].split("$")[1:]]
        made.add_field(pymarc.Field(field[:3], pymarc.Indicators(*field[4:6]), subfields))
    return made


def records():
    return [
        record(
            "050 00$a{}$b{}".format(*number.split(" ", 1)), f"100 1 $a{author}", f"245 10$a{title} /$cby me.", year=year
        )
        for number, author, title, year in ROWS
    ]


def marc(made=None):
    return b"".join(one.as_marc() for one in made or records())


def marc8():
    """MARC-8 puts a diacritic before its letter; like its decomposed UTF-8 form less one byte."""
    made = []
    for one in records():
        for field in one.get_fields("100", "245"):
            value = unicodedata.normalize("NFD", field["a"])
            for letter in "aeiou":
                value = value.replace(letter + "\u0308", "\xe8" + letter).replace(letter + "\u0301", "\xe2" + letter)
            field["a"] = value
        one.leader = pymarc.Leader("00000nam  2200000 a 4500")
        one.to_unicode = False
        made.append(one)
    return marc(made)


def marcxml(wrap="<collection>{}</collection>", each="{}", made=None):
    return wrap.format(
        "".join(each.format(pymarc.record_to_xml(one, namespace=True).decode()) for one in made or records())
    ).encode()


def mrk(made=None):
    return "\n".join(map(str, made or records())).replace("ü", "{uml}u").replace("é", "{eacute}").encode()


def screen(made=None):
    lines = []
    for one in made or records():
        lines += [f"LEADER {one.leader}", f"008 {one['008'].data}"]
        for field in one.fields[1:]:
            content = " ".join(f"${code} {value}" for code, value in field.subfields)
            lines.append(f"{field.tag} {''.join(field.indicators)} {content}")
    return "\n".join(lines).encode()


def aleph(made=None):
    lines = []
    for number, one in enumerate(made or records(), 1):
        lines.append(f"{number:09} LDR   L {str(one.leader).replace(' ', '^')}")
        for field in one.fields:
            if field.control_field:
                lines.append(f"{number:09} {field.tag}   L {field.data.replace(' ', '^')}")
            else:
                content = "".join(f"$${code}{value}" for code, value in field.subfields)
                lines.append(f"{number:09} {field.tag}{''.join(field.indicators)} L {content}")
    return "\n".join(lines).encode()


def flat(made=None):
    """Each field is wrapped after its first word."""
    lines = []
    for one in made or records():
        lines += ["*** DOCUMENT BOUNDARY ***", "FORM=MARC", ".000. |aam  0n a", f".008. |a{one['008'].data}"]
        for field in one.fields[1:]:
            content = "".join(f"|{code}{value}" for code, value in field.subfields)
            lines.append(f".{field.tag}. {''.join(field.indicators)}" + content.replace(" ", "\n", 1))
    return "\n".join(lines).encode()


def source_records(made=None):
    values = [{"id": "1", "state": "ACTUAL", "parsedRecord": {"content": one.as_dict()}} for one in made or records()]
    return json.dumps({"totalRecords": len(values), "records": values}, indent=1).encode()


def web_page(rows=None):
    rows = "".join(
        "<TR>" + "".join(f"<TD><b>{html.escape(cell)}</b>&nbsp;" for cell in row) for row in rows or [HEADER, *ROWS]
    )
    return f"<style>td {{color: red}}</style><TABLE><tr><td colspan=4>Shelflist</td></tr>{rows}</TABLE>".encode()


def xml_spreadsheet(more_sheets="", rows=None):
    def cells(row):
        first, *others = (f'<Data ss:Type="String">{html.escape(cell)}</Data></Cell>' for cell in row)
        return f'<Cell ss:Index="2">{first}' + "".join(f"<Cell>{cell}" for cell in others)

    rows = "".join(f"<Row>{cells(row)}</Row>\n" for row in rows or [HEADER, *ROWS])
    return (
        '<?xml version="1.0"?>\n<Workbook xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">'
        '<Styles><Style ss:ID="a"/></Styles>'
        f'<Worksheet ss:Name="Items"><Table>{rows}</Table></Worksheet>{more_sheets}</Workbook>'
    ).encode()


def tarred(mode="w:gz", **members):
    file = io.BytesIO()
    with tarfile.open(fileobj=file, mode=mode) as archive:
        for name, data in members.items():
            info = tarfile.TarInfo(name)
            info.size = len(data)
            archive.addfile(info, io.BytesIO(data))
    return file.getvalue()


def marc_json(array=False, made=None):
    values = [one.as_dict() for one in made or records()]
    return (json.dumps(values, indent=2) if array else "\n".join(map(json.dumps, values))).encode()


def zipped(**members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return file.getvalue()
