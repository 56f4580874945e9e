"""Every benchmark, each side by side with its yardstick: python -m tests.benchmarks [name ...]. Linux only."""

import argparse
import asyncio
import csv
import json
import os
import platform
import select
import sqlite3
import subprocess
import sys
import tempfile
import time
import warnings
from contextlib import closing
from functools import cached_property, partial
from importlib.util import find_spec
from pathlib import Path
from random import Random
from statistics import median, quantiles

import csan
import pymarc

from bot.command import Caller
from bot.memory import calm_the_collector
from bot.terminal import answer
from cutter_engine import CallNumber, table_cutter
from storage.database import Database
from storage.shelves import shelflist
from storage.writers import PLAIN_COLUMNS
from tests.benchmarks import crowded, shelflists
from tests.benchmarks.load import under_load
from tests.process import PROGRAM, JsonChat, environment
from tests.shared import ROOT, SHARED

MILLION = 1_000_000
NAMES = ("parsing", "importing", "fitting", "crowding", "load", "launch")
BASELINE = "64d6ccc"


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def report(work, figures, holds=None):
    print(f"{'     ' if holds is None else 'ok   ' if holds else 'SHORT'} {work}: {figures}", flush=True)
    return holds is not False


def compared(large, small):
    return f"median {median(large):.1f} ms against {median(small):.1f} ms; {median(large) / median(small):.2f} times"


def resident(pid):
    """Megabytes held by a process and its children together."""
    try:
        children = [
            int(child)
            for task in Path(f"/proc/{pid}/task").iterdir()
            for child in (task / "children").read_text().split()
        ]
        return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 10**6 + sum(
            map(resident, children)
        )
    except OSError:
        return 0


class Benchmarks:
    def __init__(self, folder):
        self.folder, self.records = folder, shelflists.real_records()

    def csv(self, size):
        path = self.folder / f"{size}.csv"
        return path if path.exists() else shelflists.write_csv(path, shelflists.grown(self.records, size))

    def imported(self, path):
        """Import into a new database through the program. Returns the database, the seconds and the peak memory."""
        database = path.with_suffix(".db")
        with JsonChat(database, stderr=subprocess.DEVNULL) as chat:
            chat.ask("/shelf status")
            start, peak = time.perf_counter(), 0
            chat.send(f"/snapshot import {path}")
            while not select.select([chat.process.stdout], [], [], 0.05)[0]:
                peak = max(peak, resident(chat.process.pid))
            assert chat.receive()["ok"]
            return database, time.perf_counter() - start, peak

    @cached_property
    def million(self):
        return self.imported(self.csv(MILLION))

    def parsing(self):
        with warnings.catch_warnings(action="ignore"):
            import pycallnumber
        numbers = [record["call_number"] for record in self.records[:2000]]
        theirs = seconds(lambda: [pycallnumber.callnumber(number).for_sort() for number in numbers]) / 2000
        ours = min(seconds(lambda: [CallNumber.parse(number).key for number in numbers]) for _ in range(3)) / 2000
        yield report(
            "parse and sort key",
            f"{ours * 1e6:.1f} µs; pycallnumber {theirs * 1e6:.0f} µs; {theirs / ours:.0f} times",
            theirs >= 100 * ours,
        )
        names = [
            record["author"] for record in self.records if record["author"][:3].isalpha() and record["author"].isascii()
        ][:5000]
        ours = seconds(lambda: [table_cutter(name) for name in names]) / 5000
        theirs = seconds(lambda: [csan.cutter_loc(surname=name) for name in names]) / 5000
        yield report("the table with its steps", f"{ours * 1e6:.0f} µs; csan, without steps, {theirs * 1e6:.1f} µs")

    def importing(self):
        def bare():
            with (
                self.csv(MILLION).open(encoding="utf-8", newline="") as file,
                closing(sqlite3.connect(self.folder / "bare.db")) as db,
            ):
                db.execute(f"CREATE TABLE entries ({', '.join(PLAIN_COLUMNS)})")
                db.executemany(f"INSERT INTO entries VALUES ({', '.join('?' * len(PLAIN_COLUMNS))})", csv.reader(file))
                db.execute("CREATE INDEX by_number ON entries (call_number)")
                db.commit()

        database, ours, peak = self.million
        yardstick, tenth = seconds(bare), self.imported(self.csv(MILLION // 10))[1]
        yield report(
            "CSV import of 1,000,000",
            f"{ours:.1f} s; bare load {yardstick:.1f} s; {ours / yardstick:.1f} times",
            ours <= 4 * yardstick,
        )
        yield report("against 100,000 rows", f"{tenth:.1f} s; {ours / tenth:.1f} times", ours <= 12 * tenth)
        yield report(
            "peak memory",
            f"{peak:.0f} MB, both processes; the database is {database.stat().st_size / 10**6:.0f} MB",
            peak < 300,
        )
        marc = shelflists.write_marc(self.folder / "books.mrc", 5)
        with marc.open("rb") as file:
            yardstick = seconds(lambda: sum(1 for _ in pymarc.MARCReader(file)))
        ours = self.imported(marc)[1]
        yield report(
            "MARC import of 50,000",
            f"{ours:.1f} s; pymarc {yardstick:.1f} s; {ours / yardstick:.2f} times",
            ours <= 1.3 * yardstick,
        )

    async def _side_by_side(self, *sides):
        """Milliseconds for each line of each (database, lines), by turns, so that noise falls on all alike."""
        databases = [await Database.open(path) for path, _ in sides]
        times = [[] for _ in sides]
        for lines in zip(*(lines for _, lines in sides), strict=True):
            for database, line, taken in zip(databases, lines, times, strict=True):
                start = time.perf_counter()
                reply = (
                    await answer(line, database, Caller(1, 1, "Ann", True))
                    if isinstance(line, str)
                    else await line(database)
                )
                taken.append(1000 * (time.perf_counter() - start))
                assert "went wrong" not in getattr(reply, "text", "")
        for database in databases:
            await database.close()
        return times

    def _fits(self, classes, count, seed):
        random, people = Random(seed), [record for record in self.records[-20_000:] if record["kind"] == "person"]
        books = [(random.choice(classes), random.choice(people)) for _ in range(count)]
        options = (
            {"class": name, "entry": book["author"], "title": book["title"][:200], "year": "2026"}
            for name, book in books
        )
        return [json.dumps({"command": "fit", "options": each}) for each in options]

    def fitting(self):
        small = self.imported(self.csv(10_000))[0]
        classes = [record["class"] for record in self.records[:10_000] if record["class"][0] != "P"]
        few, many = asyncio.run(
            self._side_by_side((small, self._fits(classes, 2000, 1)), (self.million[0], self._fits(classes, 2000, 1)))
        )
        sizes = "a book's class has {} entries at the median, and the largest {:,}".format(
            *shelflists.class_sizes(self.records, MILLION)
        )
        yield report("/fit at 1,000,000", f"{compared(many, few)}; {sizes}", median(many) <= 1.5 * median(few))
        slow = quantiles(many, n=100)[98]
        figures = f"{slow:.1f} ms; {slow / median(many):.1f} times the median"
        yield report("its 99th percentile", figures, slow <= 4 * median(many))

        rows = [*shelflists.one_class(self.records, 500, "QA1"), *shelflists.one_class(self.records, 5000, "QA2")]
        database = self.imported(shelflists.write_csv(self.folder / "classes.csv", rows))[0]
        few, many = asyncio.run(
            self._side_by_side(*((database, self._fits([name], 200, 2)) for name in ("QA1", "QA2")))
        )
        figures = compared(many, few)
        yield report("/fit in a class of 5,000", figures, median(many) <= 12 * median(few))

        async def suggest(database):
            async with database.reading(1) as session:
                return await (await shelflist(session)).classes("QA7")

        for work, line in (
            ("/shelf find", "/shelf find neumann comput"),
            ("autocomplete", suggest),
            ("audit of one class", "/shelf audit QA76"),
        ):
            few, many = asyncio.run(self._side_by_side((small, [line] * 20), (self.million[0], [line] * 20)))
            yield report(f"{work} at 1,000,000", compared(many, few))

    def crowding(self):
        for row in asyncio.run(crowded.measured(self.folder, self.records)):
            yield report(*row)

    def load(self):
        waits, lost, held = asyncio.run(under_load(self.folder, self.csv(MILLION), self.csv(10_000), self.records))
        figures = f"{len(waits):,} interactions, {lost} lost; "
        figures += f"slowest first response {max(waits) * 1000:.0f} ms; loop held at most {held * 1000:.0f} ms"
        yield report("50 members during that import", figures, max(waits) <= 1 and not lost and held <= 0.1)

    def launch(self):
        """Against the last release."""
        earlier = self.folder / BASELINE
        earlier.mkdir()
        archive = subprocess.run(["git", "archive", BASELINE], cwd=ROOT, capture_output=True, check=True).stdout
        subprocess.run(["tar", "-x"], cwd=earlier, input=archive, check=True)
        variables = [environment(PYTHONPATH=str(root), CUTTERBOT_DB=f"{root.name}.db") for root in (ROOT, earlier)]

        def launch(env):
            typed = b"/cutter Schneider\n"
            subprocess.run([*PROGRAM, "chat"], input=typed, cwd=self.folder, env=env, capture_output=True, check=True)

        turns = [[1000 * seconds(partial(launch, env)) for env in variables] for _ in range(16)]
        now, then = zip(*turns[1:], strict=True)
        yield report("launch to the first /cutter, and exit", compared(now, then), median(now) <= 1.2 * median(then))

        classes = [record["class"] for record in self.records[:100_000] if record["class"][0] != "P"]
        with JsonChat(self.folder / "now.db") as ours, JsonChat(self.folder / "then.db", root=earlier) as theirs:
            for chat in (ours, theirs):
                assert chat.ask(f"/snapshot import {self.csv(100_000)}")["ok"]
            fits = self._fits(classes, 2000, 3)
            turns = [[1000 * seconds(partial(chat.ask, line)) for chat in (ours, theirs)] for line in fits]
        now, then = zip(*turns, strict=True)
        yield report("/fit at 100,000", compared(now, then), median(now) <= 1.15 * median(then))


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="name", help=f"any of {', '.join(NAMES)}; all if none is given")
    names = parser.parse_args().names or NAMES
    if unknown := set(names) - set(NAMES):
        parser.error(f"there is no benchmark {unknown.pop()}. There are {', '.join(NAMES)}.")
    if not (SHARED / "lc").is_dir():
        return "The benchmarks need LC's records in ../shared/lc, which a clone does not have. See docs/performance.md."
    if "parsing" in names and not find_spec("pycallnumber"):
        return 'The parsing benchmark needs its yardstick: pip install -e ".[test,benchmark]"'
    print(f"{os.cpu_count()} cores, Python {platform.python_version()}, SQLite {sqlite3.sqlite_version}")
    with tempfile.TemporaryDirectory() as folder:
        benchmarks = Benchmarks(Path(folder))
        calm_the_collector()
        return not all([holds for name in names for holds in getattr(benchmarks, name)()])  # noqa: C419


sys.exit(main())
