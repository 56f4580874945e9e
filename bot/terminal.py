"""The terminal front end: a chat for people, and a line of JSON for each line of input for programs."""

import asyncio
import getpass
import json
import signal
import sys
from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import UTC, datetime
from itertools import count
from pathlib import Path

from bot.bare_lines import as_a_command
from bot.command import Caller, Command
from bot.dispatch import execute, refusal
from bot.memory import calm_the_collector
from bot.reply import RefusalError, Reply
from bot.typed import as_typed, find_command, parse
from storage import servers
from storage.database import Database
from storage.errors import StorageError

_GOODBYES = ("/quit", "/exit", "quit", "exit")


def chat(path: Path, server_id: int, user_id: int, *, as_json: bool) -> int:
    """Answer lines until the input ends."""
    signal.signal(signal.SIGTERM, lambda *_: signal.raise_signal(signal.SIGINT))
    calm_the_collector()
    caller = Caller(server_id, user_id, _user_name(user_id), manages_server=True, local=True)
    # Input is read between commands, outside the event loop, where Ctrl-C can interrupt it.
    with asyncio.Runner() as runner:
        database = runner.run(Database.open(path))
        try:
            noted_on = None
            for line in _lines(path, as_json):
                if noted_on != (today := datetime.now(UTC).date()):
                    noted_on = today
                    with suppress(StorageError):  # The command will meet the same fault, and explain it.
                        runner.run(servers.restart_wait(database, server_id))
                reply = runner.run(answer(line, database, caller))
                print(json.dumps(json_form(reply)) if as_json else shown(reply) + "\n", flush=True)
        finally:
            runner.run(database.close())
    return 0


def _user_name(user_id: int) -> str:
    with suppress(OSError, KeyError, ImportError):
        if not user_id:
            return getpass.getuser()
    return f"user {user_id}"


def _lines(database: Path, as_json: bool) -> Iterator[str]:
    if as_json:
        yield from sys.stdin
        return
    if sys.stdin.isatty() and sys.stdout.isatty():
        from bot.prompt import prompted_lines

        lines = prompted_lines(database.with_name(database.name + ".history"))
    else:
        lines = iter(sys.stdin)
    for line in lines:
        if line.strip().lower() in _GOODBYES:
            return
        if line.strip():
            yield line


async def answer(line: str, database: Database, caller: Caller) -> Reply:
    """The reply to one line: a typed command or a JSON object."""
    try:
        is_json = line.lstrip().startswith("{")
        command, values = _request(line) if is_json else parse(as_a_command(line.rstrip("\r\n")))
    except RefusalError as error:
        return refusal(error, "")
    return await execute(command, values, database, caller, unused_path, _show_progress)


def _request(line: str) -> tuple[Command, Mapping[str, object]]:
    try:
        request = json.loads(line)
    except (ValueError, RecursionError) as error:
        raise RefusalError(f"That is not valid JSON: {error}.") from None
    name, options = request.get("command"), request.get("options") or {}
    if not (isinstance(name, str) and isinstance(options, dict)):
        raise RefusalError('A request looks like {"command": "cutter", "options": {"entry": "Schneider"}}.')
    return find_command(name), options


def unused_path(name: str) -> Path:
    """A file in the current folder that is not there yet."""
    first = Path.cwd() / name
    paths = (first.with_stem(f"{first.stem}-{number}") if number > 1 else first for number in count(1))
    return next(path for path in paths if not path.exists())


async def _show_progress(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def shown(reply: Reply) -> str:
    """A button is shown as the command that it stands for."""
    files = (f"Wrote {file.path}" for file in reply.files)
    return "\n".join((reply.text, *files, *(f"[{button.label}] {as_typed(button)}" for button in reply.buttons)))


def json_form(reply: Reply) -> dict[str, object]:
    extras = {
        "files": [str(file.path) for file in reply.files],
        "buttons": [{"label": button.label, "command": as_typed(button)} for button in reply.buttons],
    }
    return {"ok": reply.ok, "text": shown(reply), **reply.data, **extras}
