"""`cutterbot learn`, and the setting that puts its file in use."""

import gzip
import json
import signal
import subprocess
import sys

import pymarc
import pytest

from cutter_engine import CallNumber
from cutter_engine.classes.outline import caption_of
from cutter_engine.classes.practice import general_subdivisions, practice_in, use_practice
from storage.errors import StorageError
from storage.learning import learn
from storage.learning.books import book_in
from storage.learning.marc_files import records_in
from storage.readers import archives
from storage.records import Notes
from tests.process import PROGRAM, cutterbot, environment
from tests.shared import slow
from tests.storage import files
from tests.storage.files import marc, record, zipped

AUTHORS = ("Adams", "Baker", "Clark", "Davis", "Evans", "Frost", "Green", "Hall")


def book(author, *fields):
    return record(*fields, f"100 1 $a{author}, Ann.", "245 10$aProgramming.")


def about_zork(number="050 00$aQA76.73.Z67$b{}3 2001"):
    """Books on a language that LC has never heard of, under a cutter that the table would not give."""
    return [book(author, number.format(author[0]), "650  0$aZork (Computer program language)") for author in AUTHORS]


@pytest.fixture
def learned(tmp_path):
    """Learn from some files' bytes, and put the result in use."""

    def run(*contents, tell=lambda news: None):
        paths = [tmp_path / f"part-{number}" for number in range(len(contents))]
        for path, content in zip(paths, contents, strict=True):
            path.write_bytes(content)
        use_practice(None)
        learn(paths, tmp_path / "out.zip", tell)
        use_practice(tmp_path / "out.zip")
        return (tmp_path / "out.zip").read_bytes()

    yield run
    use_practice(None)


def cutters_in(class_number):
    return {known.cutter: known.books for known in practice_in(CallNumber.parse(class_number)).cutters()}


@slow
def test_a_learned_file_takes_the_place_of_the_shipped_one(tmp_path):
    (tmp_path / "books.mrc").write_bytes(marc(about_zork()))
    # The setting may name the file before it is there.
    done = cutterbot(tmp_path, "learn", "books.mrc", "--out", "ours.zip", CUTTERBOT_PRACTICE="ours.zip")
    assert done.returncode == 0
    assert "Records: 8" in done.stderr
    assert "ours.zip" in done.stdout
    assert {path.name for path in tmp_path.iterdir()} == {"books.mrc", "ours.zip"}

    def listed(**variables):
        reply = json.loads(cutterbot(tmp_path, "chat", "--json", typed="/class QA76.73", **variables).stdout)
        return [each["cutter"].strip(".") for each in reply["cutters"]]

    assert "Z67" not in listed()
    assert "the one that ships" in cutterbot(tmp_path, "doctor", "--offline").stdout
    (tmp_path / ".env").write_text("CUTTERBOT_PRACTICE=ours.zip\n")
    assert listed() == ["Z67"]
    assert f"in use is {tmp_path / 'ours.zip'}" in cutterbot(tmp_path, "doctor", "--offline").stdout


def test_two_runs_give_the_same_bytes(tmp_path):
    (tmp_path / "books.mrc").write_bytes(marc(about_zork() + files.records()))
    for seed in "12":
        cutterbot(tmp_path, "learn", "books.mrc", "--out", f"{seed}.zip", PYTHONHASHSEED=seed)
    assert (tmp_path / "1.zip").read_bytes() == (tmp_path / "2.zip").read_bytes()


FORMS = {
    "MARC-8": files.marc8,
    "XML": files.marcxml,
    "JSON": files.marc_json,
    "mrk": files.mrk,
    "Aleph": files.aleph,
    "flat": files.flat,
    "gzip": lambda: gzip.compress(marc()),
    "zip with a read-me": lambda: zipped(readme="Exported on Monday", books=marc()),
    "tar": lambda: files.tarred(first=marc(files.records()[:1]), second=marc(files.records()[1:])),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_marc_gives_the_same_file(learned, form):
    assert learned(FORMS[form]()) == learned(marc())


def test_a_class_is_gathered_from_every_file_and_keeps_its_caption(learned):
    caption, books = caption_of(CallNumber.parse("QA76.73")), about_zork()
    learned(marc(books[:3]), marc(), marc(books[3:]))
    assert cutters_in("QA76.73") == {"Z67": 8}
    assert caption_of(CallNumber.parse("QA76.73")) == caption != ""


@pytest.mark.parametrize(
    ("fields", "cutter"),
    [
        (["050 00$aQA76.73.J38$bA3", "090   $aQA76.73.L6$bA3", "852 0 $hQA76.73.L6$iA3"], "J38"),
        (["050  4$aQA76.73.L6$bA3", "050 00$aQA76.73.J38$bA3"], "J38"),
        (["090   $aQA76.73.L6$bA3"], "L6"),
        (["050 00$aQA76.73", "852 0 $hQA76.73.L6$iA3"], "L6"),
        (["050 00$aMLCS 2001/01234 (Q)", "090   $aQA76.73.L6$bA3"], "L6"),
    ],
)
def test_lcs_own_number_comes_before_a_local_one(learned, fields, cutter):
    learned(marc([book("Adams", *fields)]))
    assert cutters_in("QA76.73") == {cutter: 1}


def test_a_number_may_be_in_a_holdings_record_in_another_file(learned):
    described, holdings = book("Adams"), record("852 0 $hQA76.73.L6$iA3", leader="00000nx  a2200000 a 4500")
    described.add_ordered_field(pymarc.Field("001", data="77"))
    holdings.add_ordered_field(pymarc.Field("004", data="77"))
    learned(marc([holdings]), marc([described]))
    assert cutters_in("QA76.73") == {"L6": 1}


def test_all_of_lcs_headings_are_taken_in_their_order(tmp_path):
    headings = "650  7$aFast.", "650  0$aJazz.", "651  0$aFrance$xHistory.", "650  0$aBlues (Music)"
    (tmp_path / "one.mrc").write_bytes(marc([book("Adams", *headings)]))
    (read,) = records_in(tmp_path / "one.mrc", tmp_path, Notes())
    assert [str(each) for each in book_in(read, "ML3509 .A3").subjects] == [
        "Jazz",
        "France -- History",
        "Blues (Music)",
    ]


def test_a_town_in_many_states_is_not_taken_for_a_subdivision(learned):
    headings = [f"650  0$aParks$z{state}$zSpringfield$xHistory." for state in ("Illinois", "Ohio", "Oregon")]
    headings += [f"651  0$a{state}$xHistory." for state in ("Illinois", "Ohio")]
    learned(marc([book("Adams", "050 00$aSB482$b.A3", *headings)]))
    assert general_subdivisions() == {"history"}


def test_what_is_passed_over_is_counted(learned):
    deleted = record("050 00$aQA76.73.D4$bA3", "245 00$aGone", leader="00000dam a2200000 a 4500")
    told = []
    learned(marc([*about_zork(), deleted, book("Adams")]) + marc()[:90], tell=told.append)
    assert cutters_in("QA76.73") == {"Z67": 8}
    for news in ("Records: 11", "deleted record: 1", "no whole LC call number: 1", "cut short: 1"):
        assert news in "\n".join(told)


def test_an_imports_limits_do_not_apply(learned, monkeypatch):
    monkeypatch.setattr(archives, "MOST_UNPACKED", 100)
    monkeypatch.setattr(archives, "MOST_ARCHIVED_FILES", 1)
    learned(zipped(first=marc(), second=gzip.compress(marc(about_zork()))))
    assert cutters_in("QA76.73") == {"Z67": 8}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (files.delimited(), "not MARC"),
        (files.web_page(), "not MARC"),
        (b"%PDF-1.7", "a PDF"),
        (bytes(range(256)) * 9, "not MARC"),
        (gzip.compress(marc())[:-30], "cut short"),
        (zipped(readme="Exported on Monday", notes="None"), "no MARC file"),
        (marc([book("Adams", "082 00$a005.1")]), "whole LC call number"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_named_with_the_cause_and_changes_nothing(tmp_path, content, cause):
    (tmp_path / "bad.mrc").write_bytes(content)
    (tmp_path / "out.zip").write_text("earlier")
    with pytest.raises(StorageError, match=f"bad.mrc.*{cause}"):
        learn([tmp_path / "bad.mrc"], tmp_path / "out.zip", print)
    assert {path.name for path in tmp_path.iterdir()} == {"bad.mrc", "out.zip"}
    assert (tmp_path / "out.zip").read_text() == "earlier"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("books.mrc missing.mrc --out out.zip", "missing.mrc: No such file"),
        ("books.mrc --out nowhere/out.zip", "out.zip: "),
        ("books.mrc --out .", "a folder"),
        ("books.mrc --out books.mrc", "one of the files to learn from"),
    ],
)
def test_a_wrong_path_is_refused_before_any_reading(tmp_path, arguments, message):
    (tmp_path / "books.mrc").write_bytes(marc())
    done = cutterbot(tmp_path, "learn", *arguments.split())
    assert done.returncode == 1
    (line,) = done.stderr.splitlines()
    assert message in line
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [marc()]


@pytest.mark.skipif(sys.platform == "win32", reason="sends a signal")
def test_a_run_that_is_stopped_leaves_nothing(tmp_path):
    (tmp_path / "books.mrc").write_bytes(marc(about_zork()) * 5000)
    command = [*PROGRAM, "learn", "books.mrc", "--out", "out.zip"]
    with subprocess.Popen(command, cwd=tmp_path, env=environment(), stderr=subprocess.PIPE, text=True) as process:
        assert "Reading" in process.stderr.readline()
        process.send_signal(signal.SIGTERM)
        assert "Nothing was written" in process.stderr.read()
    assert process.returncode == 130
    assert [path.name for path in tmp_path.iterdir()] == ["books.mrc"]


@slow
def test_a_bad_practice_file_stops_the_start_and_is_a_fault_for_the_doctor(tmp_path):
    (tmp_path / "ours.zip").write_text("not a zip")
    chat = cutterbot(tmp_path, "chat", typed="/cutter Lee", CUTTERBOT_PRACTICE="ours.zip")
    (line,) = chat.stderr.splitlines()
    assert (chat.returncode, chat.stdout) == (1, "")
    assert line.startswith(f"CUTTERBOT_PRACTICE: {tmp_path / 'ours.zip'} is not a zip")
    assert f"FAULT {line}" in cutterbot(tmp_path, "doctor", "--offline", CUTTERBOT_PRACTICE="ours.zip").stdout
