"""The layout and the docs agree with the code."""

import ast
import re
import sys
from functools import cache

import pytest

from bot.commands import COMMANDS
from bot.commands.manual import reference
from cutter_engine import Kind
from cutter_engine.training import Question, Topic, grade
from storage import backups, limits, schema
from tests.shared import ROOT

PACKAGES = {"bot", "storage", "cutter_engine"}


@cache
def import_statements(path):
    nodes = ast.walk(ast.parse(path.read_text("utf-8")))
    return [node for node in nodes if isinstance(node, ast.Import | ast.ImportFrom)]


def imports_of(path):
    for node in import_statements(path):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        else:
            yield node.module.partition(".")[0]


def imported_by(package):
    return {name for path in (ROOT / package).rglob("*.py") for name in imports_of(path)}


def page(name):
    return (ROOT / name).read_text("utf-8")


def test_imports_run_one_way():
    assert imported_by("cutter_engine") - sys.stdlib_module_names == {"cutter_engine"}
    assert imported_by("storage") & {*PACKAGES, "discord"} == {"storage", "cutter_engine"}
    assert not imported_by("bot") & {"sqlalchemy", "aiosqlite", "alembic"}
    assert {path.parent.name for path in (ROOT / "bot").rglob("*.py") if "discord" in imports_of(path)} == {
        "discord_app"
    }


# From the bottom up. A module at the engine's top level that is not named here is one of its jobs.
ROOMS = [
    "errors resources doubts sizes", "headings", "table", "shelves", "records", "placing", "classes", "rules", "jobs",
    "checking", "training learning", "compat", "__init__",
]  # fmt: skip


def floor_of(name):
    return next((floor for floor, names in enumerate(ROOMS) if name in names.split()), ROOMS.index("jobs"))


def test_each_room_of_the_engine_imports_only_from_those_below():
    upward = []
    for path in (ROOT / "cutter_engine").rglob("*.py"):
        room = path.relative_to(ROOT / "cutter_engine").parts[0].removesuffix(".py")
        for node in import_statements(path):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("cutter_engine"):
                package, _, within = node.module.partition(".")
                if floor_of(within.partition(".")[0] or package) > floor_of(room):
                    upward.append((path.name, node.module))
    assert upward == []


def test_the_command_reference_is_current():
    assert page("docs/commands.md") == reference(COMMANDS.values())


async def test_the_readmes_transcript_is_what_the_program_says(chat):
    def undated(text):
        return re.sub(r"\d{4}-\d\d-\d\d", "", text).strip()

    turns = re.split(r"^> ", re.search(r"```text\n(.*?)```", page("README.md"), re.DOTALL)[1], flags=re.MULTILINE)[1:]
    assert len(turns) == 2
    for typed, _, shown in (turn.partition("\n") for turn in turns):
        assert undated((await chat.ok(typed))["text"]) == undated(shown)
    jobs = re.findall(r"^\|[^|]+\| `(/.+?)` \| `(.+?)`", page("README.md"), re.MULTILINE)
    assert len(jobs) == 4
    for typed, answer in jobs:
        assert (await chat.ok(typed))["text"].startswith(answer + " ")


async def test_the_examples_in_help_and_the_docs_run(chat):
    examples = [
        command.example for command in COMMANDS.values() if not re.search("import|batch|answer|release", command.name)
    ]
    examples += re.findall(r"^/fit .*", page("docs/rules.md"), re.MULTILINE)
    await chat.ok("/snapshot sample")
    for example in filter(None, examples):
        await chat.ok(example)
    exec(re.search(r"```python\n(.*?)```", page("docs/architecture.md"), re.DOTALL)[1], {})


@pytest.mark.parametrize(
    "stated",
    [
        f"{limits.MOST_ENTRIES:,}",
        f"{limits.MOST_UNPACKED // 2**30} GiB",
        f"{limits.LONGEST_FIELD:,} characters",
        f"{limits.HIGHEST_RATIO} times",
        f"newest {limits.SNAPSHOTS_KEPT}",
        f"{limits.SNAPSHOT_GETS_OLD.days} days old",
        f"after {limits.GRACE_AFTER_REMOVAL.days} days",
        f"for {limits.LONGEST_BREAK_COUNTED.days} days at most",
        f"for {limits.BUTTONS_LAST.days} days",
    ],
)
def test_the_docs_state_the_limits(stated):
    assert stated in page("docs/shelflists.md") + page("docs/importing.md")


def test_the_docs_state_how_backups_are_kept():
    daily, before_erasure = backups.KEPT.values()
    stated = [f"newest {daily} are", f"newest {before_erasure} of these", f"{backups.ROOM_LEFT // 2**20} MiB free"]
    stated += [f"for {backups.BEFORE_ERASURE_LASTS.days} days", f"| {schema.FORMAT_VERSION} |"]
    assert [words for words in stated if words not in page("docs/operations.md")] == []


def test_the_trainers_guide_shows_real_mistakes():
    rows = re.findall(
        r"^\| [^|]+ \| ([A-Z][\w ]+) (\.[A-Z]\d+)[^|]*, for (\.[A-Z]\d+) \|", page("docs/training.md"), re.MULTILINE
    )
    assert len(rows) == 6
    for entry, wrong, right in rows:
        question = Question(Topic.CONSONANTS, entry, Kind.TITLE, 4 * entry.startswith("The "))
        assert grade(question, wrong).mistakes
        assert grade(question, right).correct


def source_outside(*rooms):
    paths = (path for package in PACKAGES for path in (ROOT / package).rglob("*.py"))
    return [path for path in paths if path.parent.name not in rooms]


def test_no_code_repeats_a_bound_of_the_tables():
    bounds = re.compile(r'"(A6|A61|A79|Z4|Z458|Z46|Z48|Z5)"')
    assert [path.name for path in source_outside("compat") if bounds.search(path.read_text("utf-8"))] == []


def test_only_the_room_for_classes_makes_or_changes_a_scheme():
    decides = re.compile(r"(?<!class )\bScheme\(|\breplace\(scheme\b|replace\(scheme_for|uses_work_marks")
    assert [path.name for path in source_outside("classes", "compat") if decides.search(path.read_text("utf-8"))] == []
