"""Read a file into a scratch database, in a process of its own.

Parsing there keeps the bot's event loop free, and a file that exhausts memory or crashes a parser ends only that
process. It takes one JSON line on standard input, and reports on standard output in JSON lines.
"""

import errno
import json
import sqlite3
import sys
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import closing, suppress
from itertools import islice
from pathlib import Path

from storage.errors import UnreadableFileError
from storage.limits import MOST_ENTRIES, READER_MEMORY
from storage.readers import read_file
from storage.records import SKIPPED, STAGED, Line, Notes, ReadOptions, Skipped, folded_words
from storage.writers import WriteRows, csv_file

COLUMNS = "call_number, author, title, year, kind, nonfiling, language, uniform_title, shelf_key, folded"
_REPORT_EVERY = 0.5


def stage(path: Path, folder: Path, options: ReadOptions) -> dict[str, object]:
    """Fill the table `lines`, in shelf order (a cart keeps its own), and list what was skipped."""
    notes, reasons = Notes(), Counter[str]()
    with (
        closing(sqlite3.connect(folder / STAGED)) as staged,
        csv_file(folder / SKIPPED, ("where", "reason", "text")) as write_skipped,
    ):
        staged.executescript(f"PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; CREATE TABLE read ({COLUMNS})")
        lines = _sifted(read_file(path, folder, options, notes), write_skipped, reasons)
        count, reported = 0, time.monotonic()
        while batch := list(islice(lines, 5000)):
            staged.executemany("INSERT INTO read VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", batch)
            count += len(batch)
            if count > MOST_ENTRIES:
                raise UnreadableFileError(f"It has more than {MOST_ENTRIES:,} entries, which is the limit.")
            if time.monotonic() - reported > _REPORT_EVERY:
                _report(progress=count)
                reported = time.monotonic()
        staged.commit()
        # In shelf order, a class is a few neighbouring pages of the database, and the index only grows at its end.
        order = "rowid" if options.cart else "shelf_key, rowid"
        staged.execute(f"CREATE TABLE lines AS SELECT * FROM read ORDER BY {order}")
    return {
        "entries": count,
        "reasons": dict(reasons),
        "read_as": list(dict.fromkeys(notes.read_as)),
        "sources": dict(notes.sources),
        "warnings": list(dict.fromkeys(notes.warnings)),
    }


def _sifted(
    found: Iterator[Line | Skipped], write_skipped: WriteRows, reasons: Counter[str]
) -> Iterator[tuple[object, ...]]:
    skipped = 0
    for line in found:
        if isinstance(line, Skipped):
            reasons[line.reason] += 1
            write_skipped([line])
            skipped += 1
            if skipped > MOST_ENTRIES:
                raise UnreadableFileError(f"It has more than {MOST_ENTRIES:,} rows, which is the limit.")
        else:
            yield *line, folded_words(line[1], line[2], line[7])


def _report(**message: object) -> None:
    print(json.dumps(message), file=sys.__stdout__, flush=True)


def _limit_memory() -> None:
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (READER_MEMORY, READER_MEMORY))


def main() -> None:
    sys.stdout = sys.stderr  # A library's own prints must not pass for a report.
    _limit_memory()
    job = json.loads(sys.stdin.readline())
    try:
        _report(done=stage(Path(job["path"]), Path(job["folder"]), ReadOptions(**job["options"])))
    except UnreadableFileError as error:
        _report(refused=str(error))
    except MemoryError:
        _report(refused="It needs too much memory to read. Save it as CSV, or in parts.")
    except sqlite3.OperationalError:
        _report(refused="The bot's disk is full or cannot be written.")
    except OSError as error:
        full = error.errno in (errno.ENOSPC, errno.EFBIG)
        _report(refused="The bot's disk is full." if full else f"It could not be read: {error.strerror or error}.")


if __name__ == "__main__":
    main()
