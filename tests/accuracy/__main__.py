"""Measure how often a fit puts a book where LC put it. See docs/learning.md."""

import argparse
from pathlib import Path

from cutter_engine.classes.practice import PracticeFileError, use_practice
from tests.accuracy.scoring import TODAYS_RULES, score, shelves_in, trials_in
from tests.accuracy.splitting import CATALOG, HELD_OUT, split


def count(text):
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def parser():
    main = argparse.ArgumentParser(prog="python -m tests.accuracy", description=__doc__)
    commands = main.add_subparsers(dest="command", required=True)
    splitting = commands.add_parser("split", help=f"write {CATALOG} and {HELD_OUT}")
    splitting.add_argument("archive", type=Path, help="pymarc 5.4.0's source archive, or a file of MARC 21")
    splitting.add_argument("folder", type=Path, nargs="?", default=Path())
    scoring = commands.add_parser("score", help=f"fit the books of {HELD_OUT} among those of {CATALOG}")
    scoring.add_argument("folder", type=Path, nargs="?", default=Path())
    scoring.add_argument("--sample", type=count, metavar="BOOKS", help="only this many, the same ones each time")
    scoring.add_argument("--practice", type=Path, metavar="FILE", help="in place of the one that ships")
    return main


def run(options):
    if options.command == "split":
        for name, records in split(options.archive, options.folder).items():
            print(f"{options.folder / name}: {records:,} records")
        return
    use_practice(options.practice)
    trials = trials_in(options.folder / HELD_OUT, options.sample)
    if not trials:
        raise SystemExit(f"{options.folder / HELD_OUT} has no book with a whole call number in 050.")
    shelves = shelves_in(options.folder / CATALOG, trials)
    # An older number may follow a rule that LC has since dropped, so the two are not mixed.
    for title, is_recent in ((f"Published since {TODAYS_RULES}", True), ("Older or undated", False)):
        if chosen := [trial for trial in trials if trial.is_recent is is_recent]:
            print(f"{title}\n\n{score(chosen, shelves)}\n")


if __name__ == "__main__":
    try:
        run(parser().parse_args())
    except (OSError, PracticeFileError) as error:
        raise SystemExit(str(error)) from None
