"""The data on LC's practice that ships with the engine, and the files that can take its place."""

import gzip
import subprocess
import sys
import zipfile
from contextlib import suppress

import pytest

from cutter_engine import CallNumber, ShelfEntry
from cutter_engine.classes.class_record import ClassRecord
from cutter_engine.classes.distil import Cataloged, shipped_outline, write_practice
from cutter_engine.classes.evidence import nearby_tally
from cutter_engine.classes.observing import describe
from cutter_engine.classes.outline import caption_of
from cutter_engine.classes.practice import (
    Practice,
    PracticeFileError,
    general_subdivisions,
    practice_in,
    practice_near,
    use_practice,
)
from cutter_engine.shelves.subjects import Subject
from tests.shared import ROOT, some

SHIPPED = ROOT / "cutter_engine/data/lc_practice.zip"


def contents(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def test_it_is_small_and_credited():
    assert SHIPPED.stat().st_size < 3_000_000
    assert any(b"Library of Congress" in text[:2000] for text in contents(SHIPPED).values())


def test_it_is_not_opened_for_a_table_answer():
    watch = "sys.addaudithook(lambda event, args: event == 'open' and print(args[0]))"
    program = f"import sys; {watch}; import cutter_engine; cutter_engine.table_cutter('Schneider')"
    opened = subprocess.run(
        [sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True, check=True
    ).stdout
    assert "cutter_engine" in opened
    assert SHIPPED.name not in opened


@pytest.fixture(autouse=True)
def shipped_afterwards():
    yield
    use_practice(None)


def zipped(path, members):
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return path


def on_topics(path, numbers):
    """A practice file in which each class has a topic's cutter."""
    subjects = (Subject(("Zebras",), tagged=True),)
    books = (Cataloged(ShelfEntry(f"QA{number}.Z4 L4 2001", "Lee, Ann", "Stripes"), subjects) for number in numbers)
    write_practice(path, books, frozenset(), shipped_outline(), "")
    return path


def test_every_line_of_it_can_be_read_and_it_knows_lcs_cutters(tmp_path):
    # Packed afresh it has no seal, and so is read through.
    use_practice(zipped(tmp_path / "copy.zip", contents(SHIPPED)))
    assert practice_in(CallNumber.parse("QA76.73")).cutter("J38").term.text.startswith("Java")
    assert practice_in(CallNumber.parse("PS3561")).cutter("I483").term.text.startswith("King, Stephen")
    assert "history" in general_subdivisions()


def test_pieces_give_the_answers_that_a_whole_subclass_does(tmp_path):
    numbers = range(10, 3000, 2)
    members = contents(on_topics(tmp_path / "pieces.zip", numbers))
    firsts = sorted(int(name.rpartition("/")[2]) for name in members if name.startswith("classes/QA/"))
    assert len(firsts) > 2
    whole = b"".join(members.pop(f"classes/QA/{first}") for first in firsts)
    for path in (tmp_path / "pieces.zip", zipped(tmp_path / "earlier.zip", members | {"classes/QA": whole})):
        use_practice(path)
        for own in (first + step for first in (*firsts[1:], numbers[-1]) for step in range(-3, 4)):
            number = CallNumber.parse(f"QA{own}")
            before, after = [n for n in numbers if n < own][-4:], [n for n in numbers if n >= own][:5]
            assert bool(practice_in(number).stored) == (own in numbers)
            assert [near for near, _ in practice_near(number, 1, 9999, 4)] == [n for n in before + after if n != own]


def test_nothing_of_one_file_is_remembered_under_another(tmp_path):
    def answers():
        number = CallNumber.parse("QA76")
        return practice_in(number), nearby_tally(number), general_subdivisions(), caption_of(number)

    shipped = answers()
    use_practice(zipped(tmp_path / "other.zip", {"subdivisions": "", "classes/QA": '76\t{"seen":{"":{"date":9}}}\n'}))
    assert all(one != other for one, other in zip(shipped, answers(), strict=True))
    use_practice(None)
    assert answers() == shipped


def flipped(path):
    data = bytearray(on_topics(path, [76]).read_bytes())
    data[data.index(b"classes/QA/76") + 20] ^= 0xFF
    path.write_bytes(data)


SPOILED = {
    "No such file": lambda path: None,
    "not a file": lambda path: path.mkdir(),
    "not a zip": lambda path: path.write_text("call_number,author"),
    "not a practice file": lambda path: zipped(path, {"books.mrc": ""}),
    "cut short": lambda path: path.write_bytes(SHIPPED.read_bytes()[:100_000]),
    "damaged": flipped,
    "is damaged": lambda path: zipped(path, {"subdivisions": "", "classes/QA": '76\t{"seen":{"":{"what":1}}}'}),
}


@pytest.mark.parametrize("cause", SPOILED)
def test_a_bad_file_is_refused_by_name_and_changes_nothing(tmp_path, cause):
    SPOILED[cause](tmp_path / "ours.zip")
    with pytest.raises(PracticeFileError, match=f"ours.zip.*{cause}"):
        use_practice(tmp_path / "ours.zip")
    assert practice_in(CallNumber.parse("QA76.73")).cutter("J38")


def test_no_spoiled_byte_gives_other_answers(tmp_path):
    book = Cataloged(ShelfEntry("QA76.Z4 L4 2001", "Lee, Ann", "Stripes"), ())
    write_practice(tmp_path / "ours.zip", [book], frozenset(), [], "")
    sound = (tmp_path / "ours.zip").read_bytes()
    for place, byte in some(enumerate(sound)):
        use_practice(None)
        (tmp_path / "ours.zip").write_bytes(sound[:place] + bytes([byte ^ 0x41]) + sound[place + 1 :])
        with suppress(PracticeFileError):
            use_practice(tmp_path / "ours.zip")
            assert practice_in(CallNumber.parse("QA76")).cutter("Z4")


def test_a_cutter_keeps_its_subject_and_its_count_among_endless_headings():
    record = ClassRecord("QA")
    for number in range(2500):
        entry = ShelfEntry("QA76.Z4 L4 2001", "Lee, Ann", "Stripes")
        record.note(describe(entry, frozenset(), Subject(("Zebras", f"Herd {number}"), tagged=True)))
    assert len(record.first["Z4"].others) <= 1000
    known = Practice(record.stored()).cutter("Z4")
    assert (known.term.text, known.books) == ("Zebras", 2500)


def test_the_released_script_still_makes_a_file_from_tables(tmp_path):
    header = "call_number author title year kind nonfiling language uniform_title subject subject_tag".replace(
        " ", "\t"
    )
    numbers = "QA76.Z4 L4", "B5 .L4", "MLCS 2001/1", "QA76.Z4 L5"
    rows = [f"{number}\tLee, Ann\tStripes\t2001\tperson\t0\teng\t\tZebras.\t650" for number in numbers]
    (tmp_path / "catalog.tsv.gz").write_bytes(gzip.compress("\n".join([header, *rows]).encode()))
    (tmp_path / "outline.tsv").write_text("letters\tstart\tend\tcaption\nQA\t1\t99\tSums\n")
    paths = [tmp_path / name for name in ("catalog.tsv.gz", "outline.tsv", "made.zip")]
    subprocess.run([sys.executable, "-m", "cutter_engine.classes.distil", *paths], cwd=ROOT, check=True)
    use_practice(tmp_path / "made.zip")
    known = practice_in(CallNumber.parse("QA76")).cutter("Z4")
    assert (known.term.text, known.books, caption_of(CallNumber.parse("QA76"))) == ("Zebras", 2, "Sums")
