"""The one way that a command is run: check its options and the caller's rights, run it, and word any failure."""

import logging
import re
import secrets
import time
from collections.abc import Awaitable, Callable, Mapping
from contextlib import suppress
from difflib import get_close_matches
from enum import StrEnum
from pathlib import Path
from typing import Any

from bot.command import Call, Caller, Command, Needs, Option, Role, unlabelled
from bot.reply import QuestionError, RefusalError, Reply, Status, Tone, cut
from cutter_engine import CutterError
from storage import servers
from storage.database import Database
from storage.errors import StorageError
from storage.records import tidy

log = logging.getLogger(__name__)

PROGRESS_EVERY = 2.0
UNSERVED = (
    "I keep no shelflist for this server: whoever runs me has not listed it among those that I serve. "
    "/cutter works here."
)
FLAG_WORDS = {"true": True, "yes": True, "on": True, "1": True, "false": False, "no": False, "off": False, "0": False}


async def no_progress(_message: str) -> None:
    """For a caller with nowhere to show progress."""


def _now_and_then(show: Callable[[str], Awaitable[None]]) -> Callable[[str], Awaitable[None]]:
    """Quick work shows no progress, and slow work does not flood anyone with it."""
    last = time.monotonic()

    async def progress(message: str) -> None:
        nonlocal last
        if time.monotonic() - last >= PROGRESS_EVERY:
            last = time.monotonic()
            await show(message)

    return progress


async def local_path(value: object) -> Path:
    if not isinstance(value, str) or "\0" in value:
        raise RefusalError("file must be the path of a file.")
    return Path.home() / value[2:] if value.startswith(("~/", "~\\")) else Path(value)


async def execute(
    command: Command,
    values: Mapping[str, object],
    database: Database,
    caller: Caller,
    output: Callable[[str], Path],
    progress: Callable[[str], Awaitable[None]] = no_progress,
    fetch: Callable[[object], Awaitable[Path]] = local_path,
) -> Reply:
    """Always gives a reply: a user's mistake is explained, and a fault of ours is logged.

    `fetch` turns the value of a file option into a path, once the caller's rights are known to allow it.
    """
    try:
        checked = checked_values(command, values)
        call = Call(database, caller, output, _now_and_then(progress), checked, await settings_for(database, caller))
        check_rights(command, call)
        for option in command.options:
            if option.type is Path and option.name in checked:
                checked[option.name] = await fetch(checked[option.name])
        return await command.run(call)
    except Exception as error:
        return refusal(error, command.name)


def refusal(error: Exception, doing: str) -> Reply:
    if isinstance(error, QuestionError):
        status = Status("Question", Tone.ASKING, error.book)
        return Reply([error.args[0]], error.data, error.buttons, ok=False, is_question=True, status=status)
    if isinstance(error, RefusalError | CutterError | StorageError):
        return Reply([str(error)], getattr(error, "data", {}), getattr(error, "buttons", []), ok=False)
    if isinstance(error, OSError):
        log.warning("/%s could not use a file: %s", doing, error)
        return Reply([f"A file could not be read or written: {error.strerror or 'no reason given'}."], ok=False)
    reference = secrets.token_hex(3)
    log.error("/%s failed; reference %s", doing, reference, exc_info=error)
    sentence = f"Something went wrong on my side. Tell whoever runs the bot to look for {reference} in its log."
    return Reply([sentence], {"reference": reference}, ok=False)


async def settings_for(database: Database, caller: Caller) -> servers.ServerSettings:
    if caller.server_id is None:
        return servers.ServerSettings()
    async with database.reading(caller.server_id) as session:
        return await servers.settings(session)


async def require_rights(command: Command, database: Database, caller: Caller) -> None:
    """For a front end that must know of a refusal before it runs the command."""
    by_role = command.needs in (Needs.CLAIM_RIGHT, Needs.MANAGE_RIGHT)
    settings = await settings_for(database, caller) if by_role else servers.ServerSettings()
    check_rights(command, Call(database, caller, Path, no_progress, {}, settings))


def check_rights(command: Command, call: Call) -> None:
    if command.needs is not Needs.NOTHING and call.caller.unserved:
        raise RefusalError(UNSERVED)
    if command.needs is not Needs.NOTHING and call.caller.server_id is None:
        raise RefusalError(
            f"/{command.name} uses a server's shelflist, so it works only in a server. /cutter works here."
        )
    if command.needs is Needs.MANAGE_RIGHT:
        require_manager(call)
    elif command.needs is Needs.CLAIM_RIGHT:
        require_claimer(call)


def require_manager(call: Call) -> None:
    if not call.may_manage:
        role = " or the managing role (see /settings)" if call.settings.manage_role else ""
        raise RefusalError(f"That needs the Manage Server permission{role}.")


def require_claimer(call: Call) -> None:
    if not call.may_claim:
        raise RefusalError("Claiming needs the role named in /settings. Ask a manager for it.")


def did_you_mean(typed: str, choices: list[str], prefix: str = "") -> str:
    near = get_close_matches(typed.lower(), choices, n=1)
    return f" Did you mean {prefix}{near[0]}?" if near else ""


def checked_values(command: Command, values: Mapping[str, object]) -> dict[str, object]:
    """The options in their own types. One that is empty counts as not given."""
    options = {option.name: option for option in command.options}
    checked = {}
    for name, value in _under_own_names(command, values).items():
        if name not in options:
            raise RefusalError(f'/{command.name} has no option "{cut(name)}".{did_you_mean(name, list(options))}')
        if value is not None and (value := _checked(options[name], value)) != "":
            checked[name] = value
    if command.has_form and not re.search(r"\d", str(checked.get("class", 0))):
        raise RefusalError(
            f'The class is missing, as "{cut(str(checked["class"]))}" is not one. Give it first: {command.example}'
        )
    if missing := command.lacks(checked):
        example = f" For example: {command.example}" if command.example else ""
        raise RefusalError(f"/{command.name} needs {missing[0].name}. {missing[0].help}.{example}")
    return checked


def _under_own_names(command: Command, values: Mapping[str, object]) -> dict[str, object]:
    given = dict(values)
    if command.named("author") == "entry" and given.get("author") and given.get("entry") and not given.get("title"):
        given["title"] = given.pop("entry")  # Beside an author, the entry must be the title.
    renamed = {command.named(name): value for name, value in given.items()}
    if len(renamed) < len(given):
        twice = next(name for name in given if command.named(name) != name and command.named(name) in given)
        raise RefusalError(f"{twice} and {command.named(twice)} are the same option. Give one.")
    return renamed


def _checked(option: Option[Any], value: object) -> object:
    if option.type is Path:
        return value
    if isinstance(value, list) and option.several_lines:
        value = "\n".join(map(str, value))
    if not isinstance(value, str | int | float):
        raise RefusalError(f"{option.name} must be a single value.")
    text = str(value) if option.several_lines else tidy(str(value))
    text = unlabelled(text) if option.suggest else text
    least, most = option.bounds
    if option.type is str or not text:
        if len(text) > most:
            raise RefusalError(f"{option.name} is too long: {len(text):,} characters, and the limit is {most:,}.")
        return text
    if option.type is bool:
        if text.lower() not in FLAG_WORDS:
            raise RefusalError(f'{option.name} must be true or false, not "{cut(text)}".')
        return FLAG_WORDS[text.lower()]
    if issubclass(option.type, StrEnum):
        with suppress(StopIteration):
            return next(choice for choice in option.type if _plain(choice) == _plain(text))
        raise RefusalError(f'{option.name} must be one of {", ".join(option.type)}; not "{cut(text)}".')
    if not (re.fullmatch("-?[0-9]{1,19}", text) and least <= int(text) <= most):
        wanted = "a role's id" if option.type is Role else f"a whole number from {least} to {most}"
        raise RefusalError(f'{option.name} must be {wanted}, not "{cut(text)}".')
    return int(text)


def _plain(choice: str) -> str:
    return re.sub("[ _-]", "", choice.lower())
