"""Name the formats that are not read, so that a sound file is never called damaged."""

import re
import zipfile
from pathlib import Path

from storage.errors import UnreadableFileError

FORMATS = (
    "CSV, TSV, XLSX, XLS, ODS, HTML tables, MARC 21, MARCXML, .mrk, MARC as lines of text, MARC-in-JSON, "
    "Aleph sequential, Symphony flat or FOLIO JSON, plain or in zip, tar, gzip, bzip2 or xz"
)

_BY_BYTES = (
    (rb"%PDF", "a PDF"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\x00|MM\x00\*|RIFF....WEBP|....ftyp(?:hei|avif)", "a picture"),
    (rb"7z\xbc\xaf", "a 7z archive"),
    (rb"Rar!", "a RAR archive"),
    (rb"\x28\xb5\x2f\xfd", "a Zstandard archive"),
    (rb"\x04\x22\x4d\x18", "an LZ4 archive"),
    (rb"\x1f\x9d", "a Unix compress (.Z) archive"),
    (rb"MSCF\x00", "a Windows cabinet archive"),
    (rb"\x00\x01\x00\x00Standard (?:Jet|ACE)", "an Access database"),
    (rb"SQLite format 3\x00", "an SQLite database"),
    (rb"PGDMP", "a PostgreSQL dump"),
    (rb"PAR1\x15", "a Parquet file"),
    (rb"ARROW1\x00", "an Arrow file"),
    (rb"Obj\x01", "an Avro file"),
    (rb"[\x02-\x05\x30\x31\x83\x8b\xf5].[\x01-\x0c][\x01-\x1f].{8}\x00\x00", "a dBase table"),
    (rb"\{\\rtf", "an RTF document"),
)
_BY_TEXT = (
    (r"MIME-Version:", "a web archive or an e-mail (MHTML)"),
    (r"TY  - ", "a list of citations in RIS"),
    (r"@(?:book|article|misc|incollection)\{", "a list of citations in BibTeX"),
    (r"@prefix |@base |<https?://[^>]+> <", "linked data (RDF, such as BIBFRAME)"),
    (r"-- (?:MySQL|MariaDB|PostgreSQL).* dump|CREATE TABLE |INSERT INTO ", "an SQL dump"),
    (r"\*\*\* DOCUMENT BOUNDARY", "a Symphony flat file with no MARC records"),
    (r"ID;P", "a SYLK spreadsheet"),
)
_XML = (
    (r"id\.loc\.gov/ontologies/bibframe|bibframe\.org", "BIBFRAME"),
    (r"<(?:\w+:)?mods(?:Collection)?[\s>]", "MODS"),
    (r"<ONIX[mM]essage", "ONIX"),
    (r"<ead[\s>]", "an EAD finding aid"),
    (r"<w:(?:wordDocument|document)\b", "a Word document"),
    (r"<office:document\b", "a flat OpenDocument file"),
    (r"<(?:oai_dc|srw_dc):dc\b|<dc:title", "Dublin Core"),
    (r"<rdf:RDF", "linked data (RDF)"),
    (r"xml-analysis:rowset", "an Alma Analytics report in XML"),
)
_BY_MEMBER = {
    "word/document.xml": "a Word document",
    "ppt/presentation.xml": "a PowerPoint presentation",
    "Index/Document.iwa": "an Apple Numbers or Pages document",
    "META-INF/container.xml": "an e-book",
}
_BY_MIMETYPE = {b"opendocument.text": "an OpenDocument text", b"opendocument.presentation": "a presentation"}
_BY_STREAM = {
    "WordDocument": "a Word document",
    "PowerPoint Document": "a PowerPoint presentation",
    "EncryptedPackage": "an Office file with a password",
    "__substg1.0_": "an Outlook message",
}


def not_read(what: str) -> UnreadableFileError:
    return UnreadableFileError(f"It is {what}. I read {FORMATS}.")


def by_bytes(head: bytes) -> str:
    return next((what for magic, what in _BY_BYTES if re.match(magic, head, re.DOTALL)), "")


def by_text(opening: str) -> str:
    if opening.startswith("<") and not re.search(r"<(?:[\w.-]+:)?(?:leader|datafield)\b", opening):
        for sign, what in _XML:
            if re.search(sign, opening):
                return what
    return next((what for start, what in _BY_TEXT if re.match(start, opening)), "")


def zipped_document(path: Path) -> str:
    """What a zip is, if it is one document and no spreadsheet."""
    if not zipfile.is_zipfile(path):
        return ""
    with zipfile.ZipFile(path) as archive:
        names = set(archive.namelist())
        mimetype = b""
        if "mimetype" in names:
            with archive.open("mimetype") as member:
                mimetype = member.read(100)
    found = [what for name, what in _BY_MEMBER.items() if name in names]
    found += [what for sign, what in _BY_MIMETYPE.items() if sign in mimetype]
    return found[0] if found else ""


def old_office_document(path: Path) -> str:
    """Word's old files have the same container as Excel's, and differ in the names of their streams."""
    with path.open("rb") as file:
        while block := file.read(2**20):  # A name never crosses a sector, nor therefore a block.
            for stream, what in _BY_STREAM.items():
                if stream.encode("utf-16-le") in block:
                    return what
    return ""
