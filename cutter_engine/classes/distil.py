"""Draw practice from a catalog's books, one class at a time, into a practice file.

`cutterbot learn` gives this the books of MARC files. Run by itself, it takes them from a table:

python -m cutter_engine.classes.distil catalog.tsv.gz lcc_outline.tsv [archive.zip]
"""

import argparse
import csv
import gzip
import json
import zipfile
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from io import SEEK_END
from itertools import chain, groupby
from pathlib import Path
from typing import NamedTuple

from cutter_engine.classes.class_record import ClassRecord
from cutter_engine.classes.observing import Described, describe, second_place
from cutter_engine.classes.practice import (
    ARCHIVE,
    CLASSES,
    GENERAL_SUBDIVISIONS,
    OUTLINE,
    SEAL_LENGTH,
    WHOLE_SUBCLASS,
    seal_of,
    shape_of,
    shipped_practice,
)
from cutter_engine.classes.terms import listed_place
from cutter_engine.errors import CallNumberError
from cutter_engine.headings.filing import words
from cutter_engine.records.marc_fields import SUBJECTS
from cutter_engine.shelves.shelf import ShelfEntry
from cutter_engine.shelves.subjects import Subject

CREDIT = """\
Drawn from the Library of Congress's open "Books All" data set (2016, part 1) and its outline of the
classification (2020). The call numbers, headings and captions are the work of LC's catalogers.
"""
# What follows this many different countries is a subdivision, and not a town.
MANY_PLACES = 3
# Deflate looks no further back than this, so a longer piece packs little better and takes longer to read.
_PIECE_CHARACTERS = 32 * 2**10
# A zip says which system wrote it. Always saying Unix gives the same bytes on Windows.
_UNIX = 3

Row = dict[str, str]
# A file of the zip: its name and its text.
Member = tuple[str, str]


class Cataloged(NamedTuple):
    """A book with its call number, and its subject headings in their order."""

    entry: ShelfEntry
    subjects: tuple[Subject, ...]


def subdivisions_in(subject: Subject) -> Iterator[tuple[str, str]]:
    """Each part that is not known for a place, with the part before it. A town follows its own country alone."""
    for before, part in zip(subject.parts, subject.parts[1:], strict=False):
        if part not in subject.places and not listed_place(part):
            yield words(part), before


def write_practice(
    archive: Path, books: Iterable[Cataloged], general: frozenset[str], outline: Iterable[Member], credit: str
) -> None:
    """`books` must come by class letters, then number, then year. The same input gives the same bytes."""
    opening = [("CREDIT", credit), (GENERAL_SUBDIVISIONS, "\n".join(sorted(general)))]
    with archive.open("w+b") as file:
        with zipfile.ZipFile(file, "w") as packed:
            packed.comment = bytes(SEAL_LENGTH)
            for name, text in chain(opening, outline, _class_files(books, general)):
                info = zipfile.ZipInfo(name)
                info.create_system = _UNIX
                packed.writestr(info, text, zipfile.ZIP_DEFLATED, 9)
        seal = seal_of(file)
        file.seek(-SEAL_LENGTH, SEEK_END)
        file.write(seal)


def shipped_outline() -> list[Member]:
    shipped = shipped_practice()
    return [(name, shipped.text(name)) for name in shipped.names_under(OUTLINE)]


def _class_files(books: Iterable[Cataloged], general: frozenset[str]) -> Iterator[Member]:
    described = (describe(entry, general, next(iter(subjects), None), subjects[1:]) for entry, subjects in books)
    for letters, in_subclass in groupby(described, key=lambda book: book.number.letters):
        across = ClassRecord(letters)
        yield from _pieces(letters, _classes(in_subclass, across))
        # It is known only when the subclass ends, so it is a piece by itself.
        yield from _pieces(letters, [(WHOLE_SUBCLASS, across)])


def _classes(books: Iterable[Described], across: ClassRecord) -> Iterator[tuple[float, ClassRecord]]:
    """Each class of a subclass. What they have in common is noted in `across`."""
    for number, in_class in groupby(books, key=lambda book: float(book.number.number)):
        record = ClassRecord(across.letters)
        for book in in_class:
            record.note(book)
            if (second := second_place(book)) and (shape := shape_of(book.number.cutters[0])):
                across.seen[shape][second.seen] += 1
        yield number, record


def _pieces(letters: str, classes: Iterable[tuple[float, ClassRecord]]) -> Iterator[Member]:
    """A line for each class, in pieces named for their first. A crowded class is a piece by itself."""
    name = text = ""
    for number, record in classes:
        if not record.seen:
            continue
        written = str(number).removesuffix(".0")
        line = f"{written}\t{json.dumps(record.stored(), ensure_ascii=False, separators=(',', ':'))}\n"
        if text and len(text) + len(line) > _PIECE_CHARACTERS:
            yield name, text
            text = ""
        if not text:
            name = f"{CLASSES}{letters}/{written}"
        text += line
    if text:
        yield name, text


def _cataloged(row: Row) -> Cataloged:
    entry = ShelfEntry(
        row["call_number"], row["author"], row["title"], row["year"], row["kind"], int(row["nonfiling"] or 0),
        row["language"], row["uniform_title"],
    )  # fmt: skip
    subject = Subject.parse(row["subject"], SUBJECTS.get(row["subject_tag"]), tagged=True)
    return Cataloged(entry, (subject,) if subject else ())


def _general_subdivisions(books: list[Cataloged]) -> frozenset[str]:
    pairs = {pair for book in books for subject in book.subjects for pair in subdivisions_in(subject)}
    followed = Counter(part for part, _ in pairs)
    return frozenset(part for part, places in followed.items() if places >= MANY_PLACES)


def _in_class_order(books: list[Cataloged]) -> list[Cataloged]:
    """Less those with no LC call number."""
    keyed = []
    for book in books:
        try:
            number = book.entry.number
        except CallNumberError:
            continue
        keyed.append(((number.letters, float(number.number), book.entry.year), book))
    return [book for _, book in sorted(keyed, key=lambda pair: pair[0])]


def _outline_files(rows: Iterable[Row]) -> list[Member]:
    subclasses: defaultdict[str, str] = defaultdict(str)
    for row in rows:
        if row["start"] and row["end"] and row["caption"]:
            subclasses[row["letters"]] += f"{row['start']}\t{row['end']}\t{' '.join(row['caption'].split())}\n"
    return [(OUTLINE + letters, text) for letters, text in sorted(subclasses.items())]


def distil(catalog: Path, outline: Path, archive: Path) -> None:
    """The same input gives the same files."""
    with gzip.open(catalog, "rt", encoding="utf-8", newline="") as file:
        books = [_cataloged(row) for row in csv.DictReader(file, delimiter="\t")]
    with outline.open(encoding="utf-8", newline="") as file:
        captions = _outline_files(csv.DictReader(file, delimiter="\t"))
    write_practice(archive, _in_class_order(books), _general_subdivisions(books), captions, CREDIT)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("catalog", type=Path)
    parser.add_argument("outline", type=Path)
    parser.add_argument("archive", type=Path, nargs="?", default=Path(__file__).parent.parent / "data" / ARCHIVE)
    distil(**vars(parser.parse_args()))
