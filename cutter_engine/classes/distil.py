"""Draw LC's practice from its catalog, into the data that ships with the engine.

python -m cutter_engine.classes.distil catalog.tsv.gz lcc_outline.tsv [archive.zip]
"""

import argparse
import csv
import gzip
import json
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from cutter_engine.classes.class_record import ClassRecord
from cutter_engine.classes.observing import describe, second_place
from cutter_engine.classes.practice import (
    ARCHIVE,
    GENERAL_SUBDIVISIONS,
    WHOLE_SUBCLASS,
    shape_of,
)
from cutter_engine.classes.terms import listed_place
from cutter_engine.errors import CallNumberError
from cutter_engine.headings.filing import Kind, words
from cutter_engine.shelves.shelf import ShelfEntry
from cutter_engine.shelves.subjects import Subject

CREDIT = """\
Drawn from the Library of Congress's open "Books All" data set (2016, part 1) and its outline of the
classification (2020). The call numbers, headings and captions are the work of LC's catalogers.
"""
_SUBJECT_KINDS = {"600": Kind.PERSON, "610": Kind.BODY, "611": Kind.CONFERENCE, "630": Kind.TITLE, "651": Kind.PLACE}
# What follows this many different countries is a subdivision, and not a town.
_MANY_PLACES = 3

Row = dict[str, str]


def _subject(row: Row) -> Subject | None:
    return Subject.parse(row["subject"], _SUBJECT_KINDS.get(row["subject_tag"]), tagged=True)


def _general_subdivisions(rows: list[Row]) -> frozenset[str]:
    followed: defaultdict[str, set[str]] = defaultdict(set)
    for subject in filter(None, map(_subject, rows)):
        for before, part in zip(subject.parts, subject.parts[1:], strict=False):
            if not listed_place(part):
                # A town follows its own country and nothing else.
                followed[words(part)].add(before)
    return frozenset(part for part, before in followed.items() if len(before) >= _MANY_PLACES)


def _class_files(rows: list[Row], general: frozenset[str]) -> Iterator[tuple[str, str]]:
    subclasses: defaultdict[str, dict[float, ClassRecord]] = defaultdict(dict)
    for row in sorted(rows, key=lambda row: row["year"]):
        entry = ShelfEntry(
            row["call_number"], row["author"], row["title"], row["year"], row["kind"], int(row["nonfiling"] or 0),
            row["language"], row["uniform_title"],
        )  # fmt: skip
        try:
            book = describe(entry, general, _subject(row))
        except CallNumberError:
            continue
        letters = book.number.letters
        subclasses[letters].setdefault(float(book.number.number), ClassRecord(letters)).note(book)
        if (second := second_place(book)) and (shape := shape_of(book.number.cutters[0])):
            subclasses[letters].setdefault(WHOLE_SUBCLASS, ClassRecord(letters)).seen[shape][second.seen] += 1
    for letters, classes in sorted(subclasses.items()):
        lines = (
            f"{number:.10g}\t{json.dumps(found.stored(), ensure_ascii=False, separators=(',', ':'))}\n"
            for number, found in sorted(classes.items())
            if found.seen
        )
        yield f"classes/{letters}", "".join(lines)


def _outline_files(rows: list[Row]) -> Iterator[tuple[str, str]]:
    subclasses: defaultdict[str, str] = defaultdict(str)
    for row in rows:
        if row["start"] and row["end"] and row["caption"]:
            subclasses[row["letters"]] += f"{row['start']}\t{row['end']}\t{' '.join(row['caption'].split())}\n"
    return ((f"outline/{letters}", text) for letters, text in sorted(subclasses.items()))


def distil(catalog: Path, outline: Path, archive: Path) -> None:
    """The same input gives the same files."""
    with gzip.open(catalog, "rt", encoding="utf-8", newline="") as file:
        books = list(csv.DictReader(file, delimiter="\t"))
    with outline.open(encoding="utf-8", newline="") as file:
        ranges = list(csv.DictReader(file, delimiter="\t"))
    general = _general_subdivisions(books)
    members = [("CREDIT", CREDIT), (GENERAL_SUBDIVISIONS, "\n".join(sorted(general)))]
    with zipfile.ZipFile(archive, "w") as packed:
        for name, text in (*members, *_outline_files(ranges), *_class_files(books, general)):
            packed.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED, 9)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("catalog", type=Path)
    parser.add_argument("outline", type=Path)
    parser.add_argument("archive", type=Path, nargs="?", default=Path(__file__).parent.parent / "data" / ARCHIVE)
    distil(**vars(parser.parse_args()))
