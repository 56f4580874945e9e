"""Read a file into scratch databases, a part at a time, in a process of its own.

Parsing there keeps the bot's event loop free and uses a second core, and a file that exhausts memory or crashes a
parser ends only that process. It takes one JSON line on standard input, and reports on standard output in JSON lines.
"""

import errno
import gc
import json
import os
import sqlite3
import sys
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

from storage.errors import UnreadableFileError
from storage.limits import MOST_ENTRIES, READER_MEMORY
from storage.readers import read_file
from storage.records import CART, SKIPPED, Line, Notes, ReadOptions, Skipped, folded_words
from storage.writers import WriteRows, csv_file

COLUMNS = "call_number, author, title, year, kind, nonfiling, language, uniform_title, shelf_key, folded, subject"
_STORED_AS_READ = 9
# Binding None is slow, so an empty text stands for it.
_INSERT = "INSERT INTO lines VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, nullif(?, ''), ?)"
# A part ends at whichever comes first: the first two bound memory, and the last lets a slow format show progress.
_PART_ENTRIES, _PART_CHARACTERS, _PART_SECONDS = 50_000, 20_000_000, 2.0


def stage(path: Path, folder: Path, options: ReadOptions) -> dict[str, object]:
    """Write and report each part, list what was skipped, and return a summary."""
    notes, reasons, count = Notes(), Counter[str](), 0
    with csv_file(folder / SKIPPED, ("where", "reason", "text")) as write_skipped:
        for part in _parts(read_file(path, folder, options, notes), write_skipped, reasons):
            count += len(part)
            if count > MOST_ENTRIES:
                raise UnreadableFileError(f"It has more than {MOST_ENTRIES:,} entries, which is the limit.")
            with closing(sqlite3.connect(staged_path := folder / f"part-{count}.db")) as staged, staged:
                staged.executescript(
                    f"PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; CREATE TABLE lines ({COLUMNS})"
                )
                staged.executemany(_INSERT, part)
            _report(part=staged_path.name, entries=len(part))
            part.clear()
    if options.cart:
        (folder / CART).write_text(json.dumps(notes.cart), "utf-8")
    return {
        "entries": count,
        "merged": notes.merged,
        "reasons": dict(reasons),
        "read_as": list(dict.fromkeys(notes.read_as)),
        "sources": dict(notes.sources),
        "warnings": list(dict.fromkeys(notes.warnings)),
    }


def _parts(
    found: Iterator[Line | Skipped], write_skipped: WriteRows, reasons: Counter[str]
) -> Iterator[list[tuple[Any, ...]]]:
    part: list[tuple[Any, ...]] = []
    characters, begun = 0, time.monotonic()
    for line in found:
        if isinstance(line, Skipped):
            reasons[line.reason] += 1
            write_skipped([line])
            if reasons.total() > MOST_ENTRIES:
                raise UnreadableFileError(f"It has more than {MOST_ENTRIES:,} rows, which is the limit.")
            continue
        _, author, title, _, _, _, _, uniform_title, _, _, subject = line
        part.append((*line[:_STORED_AS_READ], folded_words(author, title, uniform_title) or "", subject))
        characters += len(author) + len(title) + len(uniform_title) + len(subject)
        overdue = len(part) % 1000 == 0 and time.monotonic() - begun > _PART_SECONDS
        if len(part) == _PART_ENTRIES or characters > _PART_CHARACTERS or overdue:
            yield part
            part, characters, begun = [], 0, time.monotonic()
    if part:
        yield part


def _report(**message: object) -> None:
    print(json.dumps(message), file=sys.__stdout__, flush=True)


def _keep_modest() -> None:
    """Yield the processor to the bot, and fail before memory runs out."""
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            os.nice(10)
            resource.setrlimit(resource.RLIMIT_AS, (READER_MEMORY, READER_MEMORY))


def main() -> None:
    sys.stdout = sys.stderr  # A library's own prints must not pass for a report.
    _keep_modest()
    gc.freeze()  # The modules are never garbage, and to look through them on exit would delay each reply.
    gc.set_threshold(_PART_ENTRIES)  # A part is many small objects and no garbage, so looking through it is wasted.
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
