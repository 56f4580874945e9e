"""Draw the practice cases from LC's records into cutter_engine/data/cases.jsonl. See docs/training.md."""

import argparse
from pathlib import Path

from cutter_engine.training import CaseTopic
from tests.accuracy.splitting import CATALOG
from tests.casebook.choosing import chosen
from tests.casebook.reading import books_in
from tests.shared import ROOT

HEADER = "# Books from the Library of Congress's open Books All data set (2016). Made by: python -m tests.casebook\n"


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.casebook", description=__doc__)
    parser.add_argument("folder", type=Path, help=f"where python -m tests.accuracy split wrote {CATALOG}")
    path = parser.parse_args().folder / CATALOG
    if not path.is_file():
        raise SystemExit(f"There is no {path}. docs/learning.md says how to make it.")
    write(books_in(path))


def write(books):
    lines = []
    for topic in CaseTopic:
        cases = chosen(topic, books)
        print(f"{topic}: {len(cases)}", flush=True)
        lines += [case.to_json() + "\n" for case in cases]
    (ROOT / "cutter_engine/data/cases.jsonl").write_text(HEADER + "".join(lines), "utf-8")


if __name__ == "__main__":
    main()
