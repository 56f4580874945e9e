"""Real exports, against counts that are made here with none of our own readers."""

import csv
import re
import zipfile

import pymarc
import pytest

from tests.shared import SHARED, needs_shared, slow
from tests.storage.test_readers import books, read, zipped

pytestmark = needs_shared
EXPORTS = SHARED / "exports"
# Class letters, a number and a cutter or date. Anything that this plain pattern finds must be imported.
PLAINLY_LC = re.compile(
    r"(?!Q[S-Z])(?:[A-HJ-NP-VZ][A-Z]?|K[A-Z]{2}) ?[1-9]\d{0,3}(?:\.\d+)?(?: ?\.? ?[A-Z]\d+| \d{4})[^:/]*$"
)


def squeezed(text):
    return re.sub(r"[\s.]", "", text)


def marc_records(name):
    """Each record's call number fields, as (tag, text)."""
    data = (EXPORTS / name).read_bytes()
    if name.endswith(".mrc"):
        for chunk in data.split(b"\x1d")[:-1]:
            fields = pymarc.Record(b"%05d" % (len(chunk) + 1) + chunk[5:] + b"\x1d", to_unicode=False).fields
            yield [
                (field.tag, [(code, value.decode("latin-1")) for code, value in field.subfields])
                for field in fields
                if field.tag > "010"
            ]
    elif name.endswith(".xml"):
        for chunk in re.split(r"<(?:\w+:)?leader", data.decode())[1:]:
            fields = re.findall(r'datafield[^>]*tag="(\w+)"(.*?)</(?:\w+:)?datafield', chunk, re.DOTALL)
            yield [(tag, re.findall(r'code="(.)">([^<]*)', body)) for tag, body in fields]
    else:
        for chunk in data.decode().split("=LDR")[1:]:
            yield [
                (tag, re.findall(r"\$(.)([^$\r]*)", body))
                for tag, body in re.findall(r"^=(\d{3})(.*)", chunk, re.MULTILINE)
            ]


CODES = {
    "050": "ab",
    "090": "ab",
    "099": "a",
    "852": "hi",
    "949": "a",
    "950": "ab",
    "991": "hi",
    "999": "a",
    "AVA": "d",
}


@pytest.mark.parametrize(
    ("name", "records"),
    [
        ("blacklight_30_utf8.mrc", 25),
        ("blacklight_30.xml", 25),
        ("uva_2000_marc8.mrc", 1700),
        ("lc_prefixed.xml", 10),
        ("isaw_prefixed.xml", 290),
        ("oclc_default_ns.xml", 60),
        ("sru_loc.xml", 3),
        ("sru_alma_no_ns.xml", 10),
        ("oai_reservoir.xml", 3),
        ("camel.mrk", 10),
        ("workshop.mrk", 6),
    ],
)
@slow
async def test_every_marc_record_with_an_lc_number_is_imported(chat, name, records):
    await chat.ok("snapshot import", file=EXPORTS / name)
    imported = {squeezed(row["call_number"]) for row in await chat.exported()}
    counted = 0
    for fields in marc_records(name):
        if any(("w", "ALPHANUM") in subfields for _, subfields in fields):  # Symphony's word for "not LC"
            continue
        texts = [
            " ".join(value for code, value in subfields if code in CODES[tag])
            for tag, subfields in fields
            if tag in CODES
        ]
        if any(PLAINLY_LC.match(text) for text in texts):
            counted += 1
            assert imported & set(map(squeezed, texts)), texts
    assert counted >= records


@pytest.mark.parametrize(
    ("name", "sources"),
    [
        ("aleph_umich_batch.seq", {"852": 24, "050": 4}),
        ("alma_princeton_1.tar.gz", {"852": 3, "050": 1}),
        ("folio_holdings.json", {"852": 10}),
        ("scsb_sample.xml", {"852": 6}),
        ("symphony_epl.flat", {"050": 1}),
        ("symphony_stanford_mfhd.xml", {"999": 34, "050": 3}),
    ],
)
def test_the_counts_of_other_systems_files(name, sources):
    lines, skipped, notes = read((EXPORTS / "more" / name).read_bytes())
    assert (len(lines), notes.sources) == (sum(sources.values()), sources)
    assert "damaged record" not in [line.reason for line in skipped]


def test_every_aleph_holding_is_imported_or_merged_with_its_copy():
    data = (EXPORTS / "more/aleph_umich_batch.seq").read_text("utf-8")
    held = re.findall(r"^\d{9} 8520 .*\$\$h([^$\n]*)", data, re.MULTILINE)
    lines, skipped, _ = read(data)
    accounted_for = {squeezed(line[0]) for line in lines} | {squeezed(line.text.split("|")[0]) for line in skipped}
    assert len(held) >= 37
    assert set(map(squeezed, held)) <= accounted_for


def test_folios_source_records_are_sound_and_give_its_holdings_their_titles():
    records, holdings = ((EXPORTS / "more" / name).read_bytes() for name in ("folio_srs.json", "folio_holdings.json"))
    lines, skipped, _ = read(records)
    assert (len(lines), len(skipped)) == (0, 26)
    assert {line.reason for line in skipped} == {"no call number", "not an LC call number"}
    assert any(title for _, _, title, _ in books(zipped(holdings=holdings, records=records)))


async def test_the_file_whose_leaders_lie(chat):
    name = EXPORTS / "bu_100_leader_says_marc8.mrc"
    assert (await chat.ok("snapshot import", file=name))["imported"] == name.read_bytes().count(b"\x1d") == 100
    assert "Théâtre, littérature et société au Moyen Âge" in [row["title"] for row in await chat.exported()]


@pytest.mark.parametrize(
    ("name", "columns"),
    [
        ("sierra_carpentry_books.csv", ("CALL...ITEM.", "CALL...BIBLIO.")),
        ("sierra_claremont.csv", ("CALL #(BIBLIO)",)),
        ("folio_bulk_edit_items.csv", ("Item Level Call Number", "Call Number")),
    ],
)
@slow
async def test_every_row_is_imported_or_accounted_for(chat, name, columns):
    with (EXPORTS / name).open(encoding="utf-8-sig", newline="") as file:
        rows = [[row[column] for column in columns] for row in csv.DictReader(file)]
    reply = await chat.ok("snapshot import", file=EXPORTS / name)
    imported = {squeezed(row["call_number"]) for row in await chat.exported()}
    assert reply["imported"] + reply["skipped"] == len(rows)
    for cells in rows:
        if any(PLAINLY_LC.match(cell) for cell in cells):
            assert imported & {squeezed(piece) for cell in cells for piece in re.split("[~;]", cell)}, cells


async def test_the_spanish_spreadsheet(chat):
    with zipfile.ZipFile(EXPORTS / "enst_catalog.xlsx") as book:
        filled = len(re.findall(rb'<c r="C\d+"[^>]*[^/]>', book.read("xl/worksheets/sheet1.xml")))
    reply = await chat.ok("snapshot import", file=EXPORTS / "enst_catalog.xlsx")
    assert (reply["imported"], reply["skipped"]) == (filled - 2, 1)  # less the header and one accession number
    assert "Carlos Monsiváis" in [row["author"] for row in await chat.exported()]


@slow
async def test_marc8_diacritics_agree_with_pymarc(chat):
    await chat.ok("snapshot import", file=EXPORTS / "uva_2000_marc8.mrc")
    authors = [row["author"] for row in await chat.exported()]
    with (EXPORTS / "uva_2000_marc8.mrc").open("rb") as file:
        records = [one for one in pymarc.MARCReader(file, hide_utf8_warnings=True) if "100" in one and "090" in one]
    records = [one for one in records if "ALPHANUM" not in str(one)]
    accented = [
        one["100"]["a"] for one in records if not one["100"]["a"].isascii() and PLAINLY_LC.match(one["090"].value())
    ]
    assert len(accented) > 20
    assert all(any(author.startswith(name) for author in authors) for name in accented)


@slow
async def test_three_forms_of_the_same_records_give_one_shelflist(chat):
    shelflists = []
    for name in ("blacklight_30_utf8.mrc", "blacklight_30.xml", "blacklight_30.json"):
        await chat.ok("snapshot import", file=EXPORTS / name)
        shelflists.append(await chat.exported())
    assert shelflists[0] == shelflists[1] == shelflists[2]
    assert len(shelflists[0]) == 25
