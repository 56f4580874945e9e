"""Whatever is done to claims and snapshots, in any order, no number is offered twice and no two books are confused."""

import asyncio
import os
import re
import tempfile
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule

from bot.command import Caller
from cutter_engine import CallNumber
from storage.database import Database
from tests.conftest import Chat

# The table gives all of these M55, so each wants a number that another may hold.
NAMES = ["Miller, Jo", "Mills, Al", "Milne, Bo", "Milton, Cy", "Mill Museum"]
BOOKS = st.tuples(st.sampled_from(NAMES), st.sampled_from(["Ants", "Bees"]), st.sampled_from(["2020", ""]))
STRANGERS = [("Milan, Di", "Moths", "2020"), ("Milner, Ed", "Wasps", ""), ("Mill Museum", "Flies", "2020")]
FATES = st.lists(st.sampled_from(["in", "in", "missing", "renumbered", "dated", "given away"]), min_size=4, max_size=4)


class Twin(NamedTuple):
    """Two that differ in any field are two books. The model knows no more than that, and asks the product nothing."""

    subject: tuple[str, str]
    author: str
    title: str
    language: str
    volume: str

    @property
    def work(self):
        return self[:-1]


# Each class's subjects are in filing order.
SUBJECTS = [
    ("HD30", ""),
    *(("F129", f"{town} (N.Y.)") for town in ("San Arlo", "San Brio", "Zeeton", "Zeeton Falls")),
    *(("ML410", name) for name in ("Zorbel, Anna", "Zorbel, Otto", "Zorbell, Max")),
]
TWINS = st.builds(
    Twin,
    st.sampled_from(SUBJECTS[:1] * 3 + SUBJECTS),
    st.sampled_from(["Li, Wei", "Liu, Al", "Lin, Bo"]),
    st.sampled_from(["Tools in C", "Tools in C++", "Tools 2"]),
    st.sampled_from(["", "", "French", "Dutch"]),
    st.sampled_from(["", "", "", "v.1", "v.2"]),
)


def cutters(number):
    return re.findall(r"[ .]([A-Z]\d+)", number)


def bare(number):
    return CallNumber.parse(number).book


class Library(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.folder, self.runner = tempfile.TemporaryDirectory(), asyncio.Runner()
        folder = Path(self.folder.name)
        database = self.runner.run(Database.open(folder / "test.db"))
        self.chat = Chat(database, folder, Caller(1, 10, "Ann", manages_server=True, local=True))
        self.claimed = {}
        self.snapshots = {}
        self.twins, self.copies = {}, {}

    def teardown(self):
        self.runner.run(self.chat.database.close())
        self.runner.close()
        self.folder.cleanup()

    def do(self, command, **options):
        return self.runner.run(self.chat(command, **options))

    def on_shelf(self):
        return self.snapshots.get(self.do("/shelf status")["snapshot"], set())

    def ask(self, command, book):
        reply = self.do(command, **{"class": "QA76"}, entry=book[0], title=book[1], year=book[2])
        return reply["call_number"] if reply["ok"] else None

    @rule(book=BOOKS)
    def claim(self, book):
        shelved = self.on_shelf()
        if number := self.ask("claim", book):
            if number in self.claimed:
                assert self.claimed[number][:2] == book[:2]
            else:
                assert bare(number) not in shelved
                self.claimed[number] = book

    @precondition(lambda self: self.claimed)
    @rule(data=st.data())
    def release(self, data):
        number = data.draw(st.sampled_from(sorted(self.claimed)))
        assert self.do("claims release", call_number=number)["ok"]
        del self.claimed[number]

    def claim_twin(self, twin, **more):
        name, about = twin.subject
        book = {"entry": twin.author, "title": twin.title, "translation": twin.language, "volume": twin.volume}
        reply = self.do("claim", **{"class": name}, about=about, year="2020", **book, **more)
        assert reply["ok"] or "the sample is standing in" in reply["text"], reply["text"]
        return reply.get("call_number")

    @rule(twins=st.lists(TWINS, min_size=2, max_size=6))
    def claim_twins(self, twins):
        for twin in twins:
            if number := self.claim_twin(twin):
                assert self.twins.setdefault(twin, number) == number

    @precondition(lambda self: self.twins)
    @rule(data=st.data())
    def claim_a_twin_again(self, data):
        twin = data.draw(st.sampled_from(sorted(self.twins)))
        assert self.claim_twin(twin) in (None, self.twins[twin])

    @precondition(lambda self: self.twins)
    @rule(data=st.data())
    def claim_a_copy(self, data):
        twin = data.draw(st.sampled_from(sorted(self.twins)))
        if number := self.claim_twin(twin, form="copy", original=self.twins[twin]):
            assert number not in self.copies
            assert number.startswith(f"{self.twins[twin]} c.")
            self.copies[number] = twin

    @rule(fates=FATES, append=st.booleans(), every=st.integers(1, 3))
    def load(self, fates, append, every):
        rows = [(f"QA76 .Z{len(self.snapshots)}2", "Zane, Al", "Zebras", "")]
        # The export has no subjects, and a translation is under the title on its piece.
        for twin, number in list(self.twins.items())[::every]:
            rows.append((number, twin.author, f"{twin.language} {twin.title}".strip(), "2020"))
        for (number, book), fate in zip(sorted(self.claimed.items()), fates, strict=False):
            rows += {
                "in": [(number, *book)],
                "missing": [],
                "renumbered": [(number.replace(".M", ".M9"), *book)],
                "dated": [(number if book[2] else number + " 2021", *book)],
                "given away": [(number, "Mink, Flo", "Otters", "")],
            }[fate]
        earlier = self.on_shelf() if append else set()
        reply = self.do("snapshot import", file=self.chat.write(rows), append=append)
        if reply["ok"]:
            self.snapshots[reply["snapshot"]] = earlier | {bare(row[0]) for row in rows}

    @rule()
    def sample(self):
        name = self.do("/snapshot sample")["snapshot"]
        shown = self.do("/shelf show QA76 .M")["entries"]
        self.snapshots[name] = {bare(entry["call_number"]) for entry in shown if not entry["claimed_by"]}

    @precondition(lambda self: self.snapshots)
    @rule(data=st.data(), command=st.sampled_from(["snapshot use", "snapshot use", "snapshot delete"]))
    def use_or_delete(self, data, command):
        confirmed = {"confirm": True} if command == "snapshot delete" else {}
        self.do(command, name=data.draw(st.sampled_from(sorted(self.snapshots))), **confirmed)

    @invariant()
    def nothing_spoken_for_is_offered(self):
        spoken_for = self.on_shelf() | set(map(bare, self.claimed))
        for stranger in STRANGERS:
            number = self.ask("fit", stranger)
            assert number is None or bare(number) not in spoken_for

    @invariant()
    def twins_are_apart(self):
        assert len(set(self.twins.values())) == len(self.twins)
        by_work = {twin.work: (twin.subject[0], *cutters(number)) for twin, number in self.twins.items()}
        assert len(set(by_work.values())) == len(by_work)
        assert all(by_work[twin.work][1:] == tuple(cutters(number)) for twin, number in self.twins.items())

    @invariant()
    def each_subject_has_one_cutter_in_order(self):
        found = {(SUBJECTS.index(twin.subject), cutters(number)[0]) for twin, number in self.twins.items()}
        for name in ("F129", "ML410"):
            in_class = sorted(pair for pair in found if SUBJECTS[pair[0]][0] == name)
            assert all(one[0] < other[0] and one[1] < other[1] for one, other in pairwise(in_class))


TestLibrary = Library.TestCase
TestLibrary.settings = settings(
    settings.get_profile("seeded"),
    max_examples=24 if os.environ.get("SLOW_TESTS") else 1,
    stateful_step_count=18 if os.environ.get("SLOW_TESTS") else 8,
    phases=[Phase.generate],
)
