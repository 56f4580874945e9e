"""The reference material beside the checkout. Tests that need it skip without it, except in CI."""

import csv
import gzip
import json
import os
from functools import cache
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"

needs_shared = pytest.mark.skipif(
    not SHARED.is_dir() and not os.environ.get("REQUIRE_SHARED"), reason="needs the reference material in ../shared"
)
slow = pytest.mark.skipif(not os.environ.get("SLOW_TESTS"), reason="slow; set SLOW_TESTS=1 to run it")


def seeds(most):
    """One seed keeps the tests quick. CI runs them all."""
    return range(most if os.environ.get("SLOW_TESTS") else 1)


def rounds(most):
    """A sixth as many keep the tests quick. CI runs them all."""
    return most if os.environ.get("SLOW_TESTS") else max(most // 6, 1)


def some(cases):
    """Every sixth of a long run of like cases keeps the tests quick. CI runs them all."""
    return list(cases)[:: 1 if os.environ.get("SLOW_TESTS") else 6]


def rule_rows(name):
    with (SHARED / "rules" / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


def rule_lists(name):
    return json.loads((SHARED / "rules" / name).read_text("utf-8"))


@cache
def lc_records():
    with gzip.open(SHARED / "lc/records.tsv.gz", "rt", encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def lc_catalog():
    with gzip.open(SHARED / "lc/catalog.tsv.gz", "rt", encoding="utf-8", newline="") as file:
        yield from csv.DictReader(file, delimiter="\t")
