import json
import os
import subprocess
import sys
import time

import pytest
from prompt_toolkit.completion import CompleteEvent
from prompt_toolkit.document import Document

from bot.prompt import CommandCompleter
from bot.settings import Settings
from tests.process import PROGRAM, cutterbot, environment
from tests.shared import slow


def test_with_no_token_the_program_says_so_and_chats(tmp_path):
    done = cutterbot(tmp_path, typed='/cutter Schneider\n\n/snapshot sample\n/fit QA76 "Qijun"\n/quit\n/cutter Lee\n')
    assert done.stdout.startswith(".S36")
    assert "QA76 .Q255" in done.stdout
    assert ".L44" not in done.stdout
    assert (done.returncode, done.stderr) == (0, "DISCORD_TOKEN is not set, so this is the terminal chat.\n")


def test_each_line_gets_exactly_one_json_line_whatever_the_code_page(tmp_path):
    lines = [
        "\ufeff/cutter Łukasz",
        '{"command": "cutter", "options": {"entry": "Lee", "digits": 1}}',
        "{oops",
        "",
        '{"command": 3}',
        "/nope",
    ]
    done = cutterbot(tmp_path, "chat", "--json", typed="\n".join(lines) + "\n", PYTHONIOENCODING="cp1252")
    replies = [json.loads(line) for line in done.stdout.splitlines()]
    assert [(reply["ok"], reply.get("cutter")) for reply in replies] == [
        (True, ".L85"),
        (True, ".L4"),
        *[(False, None)] * 4,
    ]


def test_the_terminal_does_not_import_discord(tmp_path):
    done = cutterbot(tmp_path, "chat", typed="/cutter Lee\n", PYTHONPROFILEIMPORTTIME="1")
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "bot.terminal" in imported
    assert not imported & {"discord", "aiohttp", "PIL", "prompt_toolkit"}


@slow
def test_a_database_in_a_folder_with_an_awkward_name(tmp_path):
    path = tmp_path / "Biblioteca São José #1 100%" / "cutter?.db".replace("?", "" if sys.platform == "win32" else "?")
    assert "Imported" in cutterbot(tmp_path, "chat", "--db", str(path), typed="/snapshot sample\n").stdout
    assert path.exists()


@slow
def test_backup_restore_and_doctor(tmp_path):
    cutterbot(tmp_path, "chat", typed="/claim QA76 Lee\n")
    assert cutterbot(tmp_path, "backup", "copy.backup").returncode == 0
    (tmp_path / "test.db").write_bytes(b"ruined" * 999)
    (tmp_path / ".env.txt").write_text("DISCORD_TOKEN=a.b.c")
    doctor, chat = cutterbot(tmp_path, "doctor", "--offline"), cutterbot(tmp_path, "chat")
    assert (doctor.returncode, doctor.stdout.count("FAULT"), "Rename .env.txt" in doctor.stdout) == (1, 2, True)
    assert (chat.returncode, chat.stderr) == (
        1,
        "test.db is damaged, or is not a Cutterbot database. Restore a backup.\n",
    )
    assert cutterbot(tmp_path, "restore", "copy.backup").returncode == 0
    assert "QA76 .L44" in cutterbot(tmp_path, "chat", typed="/claims list\n").stdout
    (tmp_path / ".env").write_text("DISCORD_TOKEN=a.b.c", "utf-8-sig")
    assert "has the shape of a bot token" in cutterbot(tmp_path, "doctor", "--offline").stdout


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("/cu", ["/cutter"]),
        ("shelf s", ["/shelf show", "/shelf status"]),
        ("/fit QA76 Lee ye", ["year:"]),
        ("/cutter Lee kind:p", ["kind:person", "kind:place"]),
    ],
)
def test_completion(typed, offered):
    assert [found.text for found in CommandCompleter().get_completions(Document(typed), CompleteEvent())] == offered


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
@slow
def test_history_outlasts_the_program(tmp_path):
    import pty
    import select

    def session(keys):
        own, theirs = pty.openpty()
        variables = environment(TERM="xterm", PROMPT_TOOLKIT_NO_CPR="1")
        process = subprocess.Popen(
            [*PROGRAM, "chat"], stdin=theirs, stdout=theirs, stderr=theirs, cwd=tmp_path, env=variables
        )
        for awaited, then in ((b"\x1b[?2004h", keys), (b".S36", b"/quit\r")):
            seen, deadline = b"", time.monotonic() + 60
            while awaited not in seen and time.monotonic() < deadline:
                seen += os.read(own, 9999) if select.select([own], [], [], 1)[0] else b""
            assert awaited in seen
            time.sleep(0.5)
            os.write(own, then)
        assert process.wait(60) == 0
        os.close(own)
        os.close(theirs)

    session(b"/cutter Schneider\r")
    session(b"\x1b[A\x1b[A\r")


@pytest.mark.parametrize("quote", ['"', "'", ""])
@pytest.mark.parametrize("path", [r"C:\new\table\books.db", r"\\server\share\a.db"])
def test_a_windows_path_in_the_env_file_is_not_mangled(tmp_path, monkeypatch, quote, path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("CUTTERBOT_DB", raising=False)
    (tmp_path / ".env").write_text(f"CUTTERBOT_LOG=\nCUTTERBOT_DB={quote}{path}{quote}\n", "utf-8-sig")
    assert (str(Settings().cutterbot_db), Settings().cutterbot_log) == (path, "INFO")
