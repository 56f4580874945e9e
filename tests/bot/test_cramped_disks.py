"""The real process on a small disk that is full or read-only: a plain message, and nothing lost."""

import gzip
import json
import shutil
import subprocess
from contextlib import suppress
from pathlib import Path

import pytest

from storage import upkeep
from tests.process import PROGRAM, JsonChat, environment
from tests.shared import ROOT, slow

pytestmark = slow

RELEASED = gzip.decompress((ROOT / "tests/storage/released/64d6ccc.sqlite.gz").read_bytes())
CLAIMS = "/claims list\n"


class SmallDisk:
    """Four megabytes, mounted at `folder` for one process and those that join it."""

    def __init__(self, folder, holder):
        self.folder, self.database = folder, folder / "test.db"
        self.from_outside = Path(f"/proc/{holder.pid}/root{folder}")
        self._joining = ["nsenter", "--user", "--mount", "--preserve-credentials", f"--target={holder.pid}"]

    def run(self, *arguments, typed=""):
        command = [*self._joining, *PROGRAM, *map(str, arguments), "--db", str(self.database)]
        return subprocess.run(command, input=typed, capture_output=True, text=True, env=environment(), timeout=120)

    def cramp(self, how):
        if how == "read-only":
            subprocess.run([*self._joining, "mount", "-o", "remount,ro,bind", self.folder], check=True)
            return
        with suppress(OSError):
            (self.from_outside / "filler").write_bytes(bytes(2**23))
        if how == "nearly full":  # Room for SQLite's side files, and not for a database.
            with (self.from_outside / "filler").open("r+b") as filler:
                filler.truncate(filler.seek(0, 2) - 80_000)

    def contents(self):
        """SQLite's own empty side files, and the log, do not count."""
        files = (path for path in self.from_outside.iterdir() if path.is_file() and path.stat().st_size)
        return {path.name: path.read_bytes() for path in files if not path.name.endswith(("-shm", ".log", "filler"))}


@pytest.fixture
def disk(tmp_path):
    if not (shutil.which("unshare") and shutil.which("nsenter")):
        pytest.skip("needs Linux, to mount a small disk")
    (folder := tmp_path / "disk").mkdir()
    mounting = ["unshare", "-rm", "sh", "-c", 'mount -t tmpfs -o size=4m disk "$0" && echo mounted && cat', folder]
    with subprocess.Popen(mounting, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        if not holder.stdout.readline():
            pytest.skip("this system does not let a user mount a small disk")
        yield SmallDisk(folder, holder)


@pytest.fixture
def current(tmp_path):
    """A database of today's format, with a claim."""
    (path := tmp_path / "current.db").write_bytes(RELEASED)
    upkeep.prepare(path)
    return path


def refused(done, how):
    assert (done.returncode, done.stderr.count("\n")) == (1, 1), done.stderr
    assert "Nothing was changed" in done.stderr
    assert any(cause in done.stderr.lower() for cause in (["read-only"] if how == "read-only" else ["full", "space"]))


@pytest.mark.parametrize("how", ["full", "nearly full", "read-only"])
def test_a_restore_and_a_backup_change_nothing_but_a_backup_to_another_disk_works(disk, current, how):
    shutil.copy(current, disk.from_outside / "test.db")
    disk.cramp(how)
    before = disk.contents()
    refused(disk.run("restore", current), how)
    refused(disk.run("backup"), how)
    assert disk.run("backup", elsewhere := current.with_name("elsewhere.backup")).returncode == 0
    assert (disk.contents(), upkeep.damage(elsewhere)) == (before, None)


@pytest.mark.parametrize("how", ["full", "nearly full", "read-only"])
def test_a_migration_leaves_the_database_as_it_was(disk, how):
    (disk.from_outside / "test.db").write_bytes(RELEASED)
    disk.cramp(how)
    refused(disk.run("chat", typed=CLAIMS), how)
    assert disk.contents() == {"test.db": RELEASED}


def test_a_migration_with_room_for_its_backup_alone_keeps_no_copies(disk):
    (disk.from_outside / "test.db").write_bytes(RELEASED)
    disk.cramp("full")
    with (disk.from_outside / "filler").open("r+b") as filler:
        filler.truncate(filler.seek(0, 2) - len(RELEASED) - 42_000)
    refused(disk.run("chat", typed=CLAIMS), "full")
    assert disk.contents() == {"test.db": RELEASED}
    (disk.from_outside / "filler").unlink()
    assert json.loads(disk.run("chat", "--json", "--server", "1", typed=CLAIMS).stdout)["claims"]


@pytest.mark.parametrize("how", ["full", "nearly full", "read-only"])
def test_a_first_start_says_why_it_cannot(disk, how):
    disk.cramp(how)
    refused(disk.run("chat", typed=CLAIMS), how)
    if how == "nearly full":
        (disk.from_outside / "filler").unlink()
        assert disk.run("chat", typed=CLAIMS).returncode == 0


def test_a_backup_through_a_link_never_leaves_out_the_newest_claims(disk, current):
    with JsonChat(current) as running:
        assert running.ask("/claim QA76 Lee")["ok"]
        for ending in ("", "-wal"):
            shutil.copy(f"{current}{ending}", disk.from_outside / f"test.db{ending}")
    disk.cramp("read-only")
    current.with_name("link.db").symlink_to(disk.database)
    disk.database = current.with_name("link.db")
    done = disk.run("backup")
    assert (done.returncode, "Traceback" in done.stderr, list(current.parent.glob("*copy*"))) == (1, False, [])


def test_what_an_ordinary_account_may_not_use_is_named(disk, current):
    def as_nobody(*arguments):
        command = ["unshare", "--map-user=1000", *PROGRAM, *map(str, arguments), "--db", current]
        return subprocess.run(command, capture_output=True, text=True, env=environment())

    (private := current.with_name("private")).mkdir(0)
    assert as_nobody("restore", private / "copy").stderr.endswith("copy cannot be used: Permission denied.\n")
    current.chmod(0o444)
    assert f"FAULT This account may not write to {current}." in as_nobody("doctor", "--offline").stdout
    private.chmod(0o700)
