"""A program written against an earlier release keeps working."""

import inspect
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

# A file for each release. Each line has a module, and then the public names that the release added to it.
LISTS = sorted((Path(__file__).parent / "released_names").iterdir())
RELEASED = [line.split() for path in LISTS for line in path.read_text("utf-8").splitlines()]


def has(module, name):
    outer, _, member = name.partition(".")
    if not hasattr(module, outer):
        return False
    found = getattr(module, outer)
    return not member or hasattr(found, member) or any(member in inspect.get_annotations(cls) for cls in found.__mro__)


@pytest.mark.parametrize("line", RELEASED, ids=lambda line: line[0])
def test_every_module_and_public_name_still_imports(line):
    path, *names = line
    module = import_module(path)
    assert [name for name in names if not has(module, name)] == []


def test_an_old_module_does_not_hide_the_function_of_its_name():
    program = (
        "from cutter_engine.check import Verdict; from cutter_engine.audit import survey;"
        "import cutter_engine as engine;"
        "assert engine.check('QA76', 'Lee', '.L44').verdict is Verdict.FITS and callable(engine.audit)"
    )
    subprocess.run([sys.executable, "-c", program], check=True)
