"""Learn from ten times LC's sample, and fit by the file that comes of it. See docs/learning.md.

python -m tests.benchmarks.learning FOLDER [grow] [learn] [fit]

FOLDER holds what `python -m tests.accuracy split` wrote. With no step named, all three are run.
"""

import argparse
import os
import re
import statistics
import subprocess
import time
from contextlib import ExitStack, suppress
from multiprocessing import Pool
from pathlib import Path

from cutter_engine import CutterError, fit
from cutter_engine.classes.practice import open_practice, use_practice
from tests.accuracy.scoring import trials_in
from tests.accuracy.splitting import CATALOG, END_OF_FIELD, END_OF_RECORD, HELD_OUT, LEADER, raw_fields, raw_records
from tests.process import PROGRAM, environment

COPIES, FITS = 10, 4000
# A larger catalog has more classes, and more cutters in each. So three copies share each class number.
COPIES_IN_A_CLASS = 3
CLASS = re.compile(rb"\x1fa[A-Z]{1,3}\d+(?P<decimal>\.\d+)?")
CLASS_CUTTER = re.compile(rb"\x1fa[^\x1f]*?\.[A-Z]\d+")


def shifted(field, copy):
    """An 050 under a neighbouring class number or cutter. Copy 0 is as it was."""
    class_shift, cutter_shift = divmod(copy, COPIES_IN_A_CLASS)
    if cutter_shift:
        field = CLASS_CUTTER.sub(lambda found: found[0] + b"%d" % cutter_shift, field, count=1)
    if class_shift:
        field = CLASS.sub(
            lambda found: found[0] + (b"0%d" if found["decimal"] else b".0%d") % class_shift, field, count=1
        )
    return field


def copies_of(record, first_copy):
    """The 050 is moved to the end, so that the rest of the record is laid out once for all its copies."""
    directory = body = call_number = b""
    for tag, content in raw_fields(record):
        if tag == b"050":
            call_number = call_number or content
        else:
            directory += b"%s%04d%05d" % (tag, len(content) + 1, len(body))
            body += content + END_OF_FIELD
    for copy in range(first_copy, first_copy + COPIES):
        field = shifted(call_number or b"00", copy) + END_OF_FIELD
        head = directory + b"050%04d%05d" % (len(field), len(body)) + END_OF_FIELD
        base = LEADER + len(head)
        leader = b"%05d%s%05d%s" % (base + len(body) + len(field) + 1, record[5:12], base, record[17:LEADER])
        yield leader + head + body + field + END_OF_RECORD


def grown_files(folder):
    return [folder / f"grown-{copy}.mrc" for copy in range(COPIES)]


def grow(folder):
    with ExitStack() as stack:
        files = [stack.enter_context(path.open("wb")) for path in grown_files(folder)]
        # The books to be fitted stay out of their own classes, as they do in the shipped file.
        for name, first_copy in ((CATALOG, 0), (HELD_OUT, COPIES_IN_A_CLASS)):
            for record in raw_records(stack.enter_context((folder / name).open("rb"))):
                for file, copy in zip(files, copies_of(record, first_copy), strict=True):
                    file.write(copy)


def measure_learning(files, out):
    begun = time.monotonic()
    process = subprocess.Popen([*PROGRAM, "learn", *files, "--out", out], env=environment())
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0
    print(
        f"{out.name}: {sum(path.stat().st_size for path in files) / 1e6:,.0f} MB of MARC in "
        f"{usage.ru_utime + usage.ru_stime:,.0f} s of processor time ({time.monotonic() - begun:,.0f} s by the clock), "
        f"peak memory {usage.ru_maxrss / 1e3:,.0f} MB, file {out.stat().st_size / 1e6:.1f} MB",
        flush=True,
    )


def learn(folder):
    measure_learning([folder / CATALOG], folder / "once.zip")
    measure_learning(grown_files(folder), folder / "tenfold.zip")


def fit_time(class_number, book):
    """With no shelf, so that the practice file is all that a fit has to read."""
    begun = time.process_time()
    with suppress(CutterError):
        fit(class_number, book)
    return 1000 * (time.process_time() - begun)


def fit_times(practices, questions):
    """A process for each file, from a cold start. They take turns, so that a busy machine slows all alike."""
    with ExitStack() as stack:
        workers = [stack.enter_context(Pool(1, use_practice, (practice,))) for practice in practices]
        times = [[worker.apply(fit_time, question) for worker in workers] for question in questions]
    return list(zip(*times, strict=True))


def fits(folder):
    tenfold, trials = folder / "tenfold.zip", trials_in(folder / HELD_OUT, FITS)
    begun = time.process_time()
    open_practice(tenfold)
    print(f"Checking {tenfold.name} at the start: {1000 * (time.process_time() - begun):.0f} ms")
    kinds = {
        "In LC's class": [(trial.class_number, trial.book) for trial in trials],
        "With the subject's cutter to find": [
            (trial.class_number.with_parts(), trial.book) for trial in trials if trial.class_number.cutters
        ],
    }
    for kind, questions in kinds.items():
        times = fit_times((None, tenfold), questions)
        for name, percentile in (("median", 50), ("99th percentile", 99)):
            shipped, large = (statistics.quantiles(taken, n=100)[percentile - 1] for taken in times)
            print(f"{kind}, {len(questions):,} fits, {name}: {large:.2f} ms, {large / shipped:.2f} times {shipped:.2f}")


STEPS = {"grow": grow, "learn": learn, "fit": fits}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("steps", nargs="*", metavar="step")
    options = parser.parse_args()
    if unknown := set(options.steps) - set(STEPS):
        parser.error(f"no such step: {', '.join(sorted(unknown))}")
    for step in options.steps or STEPS:
        STEPS[step](options.folder.absolute())
