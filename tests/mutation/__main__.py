"""Make one-token changes to the code, and see how many the tests catch. It needs a system that can fork.

python -m tests.mutation rules --seed 1 --count 100
python -m tests.mutation rules --only rules/pieces.py --count 0 --tests tests/cutter_engine/rules
"""

import argparse
import os
import random
import tempfile

from tests.mutation.mutants import mutants_of
from tests.mutation.runs import Survey, survivors
from tests.shared import ROOT

_SETTLING = ("holders", "rival", "_rival", "_likeness", "settle", "_renumbered")
# For each target: its modules, with the functions that count if not all do, and the tests that judge it.
TARGETS = {
    "rules": ({"cutter_engine/rules/*.py": (), "cutter_engine/classes/*.py": ()}, ["tests/cutter_engine"]),
    "claims": (
        {"storage/claims.py": _SETTLING, "storage/claim_review.py": ()},
        ["tests/bot/test_claim*.py", "tests/bot/test_apart.py"],
    ),
}


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("target", choices=TARGETS)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=100, help="0 for every mutant")
    parser.add_argument("--only", nargs="+", default=[""], help="the modules whose paths end so")
    parser.add_argument("--tests", nargs="+", help="other tests than the target's own")
    asked = parser.parse_args()
    modules, tests = TARGETS[asked.target]
    os.chdir(ROOT)
    tests = [path for pattern in asked.tests or tests for path in sorted(ROOT.glob(pattern))]
    paths = {path: functions for pattern, functions in modules.items() for path in sorted(ROOT.glob(pattern))}
    paths = {path: functions for path, functions in paths.items() if str(path).endswith(tuple(asked.only))}
    every = [mutant for path, functions in paths.items() for mutant in mutants_of(path, functions)]
    if not (every and tests):
        raise SystemExit("There is nothing to change, or no test to run.")
    sample = random.Random(asked.seed).sample(every, min(asked.count or len(every), len(every)))
    sample.sort(key=lambda mutant: (mutant.path, mutant.place))
    with tempfile.TemporaryDirectory() as scratch:
        tempfile.tempdir = scratch  # A run that ends at its first failure does not tidy up.
        survey = Survey.of(tests, paths)
        if survey is None:
            raise SystemExit("The tests cannot be collected.")
        for test in sorted(survey.failing):
            print(f"Left out, since it fails with nothing changed: {test}")
        caught = len(sample) - survivors(sample, tests, survey)
    share = caught / len(sample)
    print(f"Caught {caught} of {len(sample)} ({share:.0%}), drawn from {len(every)} with seed {asked.seed}.")


if __name__ == "__main__":
    main()
