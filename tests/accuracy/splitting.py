"""Part LC's sample into the records to learn from and the records to score on."""

import tarfile
from contextlib import contextmanager
from zlib import crc32

SAMPLE = "BooksAll.2016.part01.utf8"
CATALOG, HELD_OUT = "catalog.mrc", "held-out.mrc"
ONE_IN = 20
END_OF_RECORD, END_OF_FIELD = b"\x1d", b"\x1e"
LEADER, ENTRY = 24, 12


def raw_records(file):
    rest = b""
    while block := file.read(2**20):
        *whole, rest = (rest + block).split(END_OF_RECORD)
        yield from (record + END_OF_RECORD for record in whole)


def raw_fields(record):
    """Each tag and content of a sound record, whose fields lie in its directory's order."""
    head, *contents = record.split(END_OF_FIELD)
    return zip((head[start : start + 3] for start in range(LEADER, len(head), ENTRY)), contents, strict=False)


def is_held_out(record):
    control_number = next((content for tag, content in raw_fields(record) if tag == b"001"), b"")
    return crc32(b"trial" + control_number.strip()) % ONE_IN == 0


@contextmanager
def opened_sample(source):
    """`source` is pymarc's source archive, or a file of MARC 21."""
    if not tarfile.is_tarfile(source):
        with source.open("rb") as file:
            yield file
        return
    with tarfile.open(source) as archive:
        member = next((member for member in archive if member.name.endswith(SAMPLE)), None)
        if member is None:
            raise SystemExit(f"{source} does not hold {SAMPLE}.")
        yield archive.extractfile(member)


def split(source, folder):
    """Write the two files, and return how many records each has."""
    folder.mkdir(parents=True, exist_ok=True)
    counts = {CATALOG: 0, HELD_OUT: 0}
    with (
        opened_sample(source) as sample,
        (folder / CATALOG).open("wb") as catalog,
        (folder / HELD_OUT).open("wb") as held_out,
    ):
        for record in raw_records(sample):
            name, file = (HELD_OUT, held_out) if is_held_out(record) else (CATALOG, catalog)
            file.write(record)
            counts[name] += 1
    return counts
