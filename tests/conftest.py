import csv
import json
import os
import shutil
from contextlib import asynccontextmanager
from dataclasses import dataclass, replace
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from bot.command import Caller
from bot.memory import calm_the_collector
from bot.terminal import answer, json_form
from storage import upkeep
from storage.database import Database
from tests import quick_reading
from tests.process import JsonChat

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
# Or each of the many processes that the tests start would compile the whole program again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)


def pytest_collection_finish():
    calm_the_collector()


@dataclass(frozen=True)
class Chat:
    """Someone at the terminal, on a real database."""

    database: Database
    folder: Path
    caller: Caller

    async def __call__(self, line, **options):
        if options:
            line = json.dumps({"command": line, "options": options}, default=str)
        reply = json_form(await answer(line, self.database, self.caller))
        assert "went wrong on my side" not in reply["text"], line
        return reply

    async def ok(self, line, **options):
        reply = await self(line, **options)
        assert reply["ok"], reply["text"]
        return reply

    async def refused(self, line, **options):
        reply = await self(line, **options)
        assert not reply["ok"], reply["text"]
        return reply["text"]

    async def press(self, reply, label):
        return await self(next(button["command"] for button in reply["buttons"] if button["label"].startswith(label)))

    def by(self, **changes):
        return replace(self, caller=replace(self.caller, **changes))

    def write(self, rows, name="shelf.csv", header=("call_number", "author", "title", "year")):
        with (self.folder / name).open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows([header, *rows])
        return self.folder / name

    async def load(self, *rows, **options):
        with quick_reading.in_this_process():
            return await self.ok("snapshot import", file=self.write(rows), **options)

    async def exported(self):
        (path,) = (await self.ok("/snapshot export"))["files"]
        with Path(path).open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))


@pytest.fixture(scope="session")
def new_database(tmp_path_factory):
    """Makes an empty database at a path. To copy one is much quicker than to run every migration."""
    upkeep.prepare(empty := tmp_path_factory.mktemp("empty") / "empty.db")

    def at(path):
        path.parent.mkdir(exist_ok=True)
        return shutil.copy(empty, path)

    return at


@pytest.fixture(scope="session")
def sample_database(tmp_path_factory, new_database):
    folder = tmp_path_factory.mktemp("sample")
    with JsonChat(path := new_database(folder / "test.db")) as importer:
        assert importer.ask("/snapshot sample")["ok"]
        return upkeep.back_up(path, folder / "sample.db")


@asynccontextmanager
async def chat_on(path, folder):
    database = await Database.open(path)
    yield Chat(database, folder, Caller(1, 10, "Ann", manages_server=True, local=True))
    await database.close()


@pytest.fixture
async def chat(tmp_path, monkeypatch, new_database):
    monkeypatch.chdir(tmp_path)
    async with chat_on(new_database(tmp_path / "data" / "test.db"), tmp_path) as made:
        yield made


@pytest.fixture
async def sample_chat(tmp_path, monkeypatch, sample_database):
    """The sample is in use already, since each import starts a process."""
    monkeypatch.chdir(tmp_path)
    async with chat_on(shutil.copy(sample_database, tmp_path / "test.db"), tmp_path) as made:
        assert (await made.ok("/shelf status"))["snapshot"] == "sample"
        yield made
