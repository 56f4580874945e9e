"""Run the process that reads a file, and take what it stages."""

import asyncio
import json
import logging
import os
import sqlite3
import sys
from collections.abc import Awaitable, Callable
from contextlib import closing, suppress
from dataclasses import asdict, dataclass
from pathlib import Path

from cutter_engine import ShelfEntry
from storage.errors import UnreadableFileError
from storage.records import CART, SKIPPED, CartLine, ReadOptions

log = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class Part:
    """A scratch database whose table `lines` holds some of a file's entries."""

    path: Path
    entries: int

    def put_in_shelf_order(self) -> None:
        """A class then lies on few pages of the database, and each batch touches few of its index."""
        with closing(sqlite3.connect(self.path)) as staged:
            staged.executescript("""
                PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA temp_store = MEMORY;
                PRAGMA secure_delete = OFF; ALTER TABLE lines RENAME TO as_read;
                CREATE TABLE lines AS SELECT * FROM as_read ORDER BY shelf_key, rowid;
            """)

    def lines(self) -> list[ShelfEntry]:
        with closing(sqlite3.connect(self.path)) as staged:
            rows = staged.execute("SELECT * FROM lines ORDER BY rowid")
            return [ShelfEntry(*book)._replace(subject=subject) for *book, _folded, subject in rows]


@dataclass(frozen=True, slots=True)
class Staged:
    """A file that has been read. `reasons` counts the skipped rows, and `sources` the MARC fields used."""

    folder: Path
    entries: int
    reasons: dict[str, int]
    read_as: list[str]
    sources: dict[str, int]
    warnings: list[str]
    merged: int = 0

    @property
    def skipped(self) -> int:
        return sum(self.reasons.values())

    def cart(self) -> list[CartLine]:
        """What goes with each entry of a cart, in their order."""
        stored = json.loads((self.folder / CART).read_text("utf-8"))
        return [CartLine(*line) for line in stored]

    @property
    def skipped_file(self) -> Path:
        return self.folder / SKIPPED


async def read(path: Path, folder: Path, options: ReadOptions, take: Callable[[Part], Awaitable[None]]) -> Staged:
    """Have `storage.staging` read a file into `folder`. `take` gets each part while the next is being read."""
    environment = {name: value for name, value in os.environ.items() if name != "DISCORD_TOKEN"}
    environment |= {"PYTHONPATH": str(Path(__file__).parent.parent)}
    pipe = asyncio.subprocess.PIPE
    reader = await asyncio.create_subprocess_exec(
        sys.executable, "-P", "-m", "storage.staging", stdin=pipe, stdout=pipe, stderr=asyncio.subprocess.STDOUT,
        env=environment, limit=2**24,
    )  # fmt: skip
    assert reader.stdin and reader.stdout
    other_output: list[bytes] = []
    try:
        job = {"path": str(path), "folder": str(folder), "options": asdict(options)}
        reader.stdin.write(json.dumps(job).encode() + b"\n")
        reader.stdin.close()
        async for line in reader.stdout:
            if not line.startswith(b'{"'):
                other_output = [*other_output[-30:], line]
                continue
            report = json.loads(line)
            if "part" in report:
                await take(Part(folder / report["part"], report["entries"]))
                (folder / report["part"]).unlink()
                continue
            await reader.wait()
            if "refused" in report:
                raise UnreadableFileError(report["refused"])
            return Staged(folder, **report["done"])
        await reader.wait()
    finally:
        if reader.returncode is None:
            with suppress(ProcessLookupError):
                reader.kill()
            await reader.wait()
    log.warning("The file reader stopped: %s", b"".join(other_output).decode(errors="replace"))
    raise UnreadableFileError("It is damaged, or needs too much memory to read. Save it again as CSV or MARC.")
