"""A short cut for putting a few books on a test's shelf. CI does not take it."""

import os
from contextlib import contextmanager

import pytest

from storage import reading, staging


async def _read_here(path, folder, options, take):
    reports = []
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(staging, "_report", lambda **report: reports.append(report))
        done = staging.stage(path, folder, options)
    for report in reports:
        await take(reading.Part(folder / report["part"], report["entries"]))
    return reading.Staged(folder, **done)


@contextmanager
def in_this_process():
    """The same readers run, but no process is started for them, which is most of a small import's time."""
    with pytest.MonkeyPatch.context() as patch:
        if not os.environ.get("SLOW_TESTS"):
            patch.setattr(reading, "read", _read_here)
        yield
