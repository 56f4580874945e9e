"""A crowded class against a small one: fits, a claimed cart, the audit, and another server's claim meanwhile."""

import asyncio
import csv
import gzip
import json
import re
import time
from random import Random

from bot.command import Caller
from bot.terminal import answer
from cutter_engine import CallNumber, scheme_of
from storage.database import Database
from tests.benchmarks import shelflists
from tests.shared import SHARED

SMALL, LARGE = 300, 3000


def densest():
    """LC's most crowded class that goes by main entry, and the most crowded of all, each with its records."""
    classes = {}
    with gzip.open(SHARED / "lc/dense.tsv.gz", "rt", encoding="utf-8", newline="") as file:
        for record in csv.DictReader(file, delimiter="\t"):
            classes.setdefault(re.match(r"[A-Z]+ ?\d+(?:\.\d+)?", record["call_number"])[0], []).append(record)
    by_size = sorted(classes, key=lambda name: -len(classes[name]))
    plain = next(name for name in by_size if scheme_of(CallNumber.parse(name)).is_plain)
    return {name: classes[name] for name in (plain, by_size[0])}


def misfiled(rows, one_in, random):
    """With some entries' authors taken from another entry of the same letter."""
    by_letter = {}
    for row in rows:
        by_letter.setdefault(row["author"][0], []).append(row["author"] + " b")
    for row in rows:
        yield row | {"author": random.choice(by_letter[row["author"][0]])} if random.randrange(one_in) == 0 else row


class Crowded:
    def __init__(self, folder, records):
        self.folder, self.records, self.servers = folder, records, iter(range(1, 1000))
        self.people = [record for record in records[::-1] if record["kind"] == "person" and record["title"]]

    async def __aenter__(self):
        self.database = await Database.open(self.folder / "crowded.db")
        return self

    async def __aexit__(self, *_):
        await self.database.close()

    async def seconds(self, server, command, **options):
        line = json.dumps({"command": command, "options": options}, default=str)
        start = time.perf_counter()
        reply = await answer(line, self.database, Caller(server, 1, "Ann", True, local=True))
        assert reply.ok or command == "fit", reply.text
        for made in reply.files:
            made.path.unlink()
        return time.perf_counter() - start

    async def server_with(self, rows):
        server = next(self.servers)
        await self.seconds(server, "snapshot import", file=shelflists.write_csv(self.folder / "class.csv", rows))
        return server

    def a_class(self, size):
        return shelflists.ordered_class(self.records, size, "QA76")

    async def fits(self, *sides):
        """Seconds for 300 fits on each side, by turns. A side is a class and its rows."""
        servers = [await self.server_with(rows) for _, rows in sides]
        totals = [0] * len(sides)
        for book in self.people[:300]:
            options = {"entry": book["author"], "title": book["title"][:200], "year": "2026"}
            # A class that goes by subject gets a new one each time, which is the most work.
            about = {"about": book["author"].partition(",")[0]}
            for side, (server, (name, _)) in enumerate(zip(servers, sides, strict=True)):
                more = {} if scheme_of(CallNumber.parse(name)).is_plain else about
                totals[side] += await self.seconds(server, "fit", **{"class": name}, **options, **more)
        return totals

    async def cart(self, size, books):
        """Seconds for a claimed cart, and the longest that another server's claim took meanwhile."""
        server, other = await self.server_with(self.a_class(size)), next(self.servers)
        rows = (book | {"call_number": "QA76"} for book in self.people[:books])
        file = shelflists.write_csv(self.folder / "cart.csv", rows)
        claiming, waits = asyncio.create_task(self.seconds(server, "batch", file=file, claim=True)), []
        while not (await asyncio.wait([claiming], timeout=0.5))[0]:
            waits.append(
                await self.seconds(other, "claim", **{"class": "QA76"}, entry=self.people[len(waits)]["author"])
            )
        return claiming.result(), max(waits, default=0)

    async def audit(self, size):
        server = await self.server_with(misfiled(self.a_class(size), 20, Random(size)))
        return await self.seconds(server, "shelf audit", **{"class": "QA76"})


async def measured(folder, records):
    """Each piece of work, its figures, and whether its bar holds."""

    def against(work, small, large, bar):
        return work, f"{large:.2f} s against {small:.2f} s; {large / small:.1f} times", large <= bar * small

    async with Crowded(folder, records) as bench:
        found = [against("300 fits", *await bench.fits(*(("QA76", bench.a_class(n)) for n in (SMALL, LARGE))), 2)]
        for name, rows in densest().items():
            sides = (name, rows[:: len(rows) // SMALL]), (name, rows)
            found.append(against(f"300 fits in LC's {name}, of {len(rows):,}", *await bench.fits(*sides), 2))
        carts = [(await bench.cart(size, 500))[0] for size in (SMALL, LARGE)]
        found.append(against("a claimed cart of 500", *carts, 2))
        found.append(against("audit, one in twenty misfiled", *[await bench.audit(n) for n in (SMALL, LARGE)], 13))
        seconds, wait = await bench.cart(5000, 1000)
        found.append(("a claimed cart of 1,000 in a class of 5,000", f"{seconds:.1f} s", seconds <= 5))
        found.append(("another server's claim meanwhile", f"at most {wait * 1000:.0f} ms", wait <= 1))
    return found
