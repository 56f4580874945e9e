"""The command reference in the docs, written from the declarations."""

from collections.abc import Iterable
from typing import Any

from bot.command import Command, Needs, Option
from bot.commands.asking import THE_BOOK
from bot.commands.options import BOOK_OPTIONS

WHO = {
    Needs.NOTHING: "Works anywhere.",
    Needs.SERVER: "Works in a server.",
    Needs.CLAIM_RIGHT: "Needs the claiming role, if the server has one.",
    Needs.MANAGE_RIGHT: "Needs Manage Server or the managing role.",
}
_OF_THE_BOOK = tuple(option for option in (*THE_BOOK, *BOOK_OPTIONS) if not option.internal)


def meaning(option: Option[Any]) -> str:
    choices = f": {', '.join(option.choices)}" if option.choices else ""
    first, period, rest = option.help.partition(". ")
    return f"{first}{choices}{period}{rest}."


def reference(commands: Iterable[Command]) -> str:
    """The page docs/commands.md."""
    offered = [command for command in commands if not command.internal]
    lines = [
        "# Commands",
        "",
        "This page is written from the commands' declarations, and a test keeps the two equal. To rewrite it:",
        "`python -m bot.commands > docs/commands.md`. Required options are in bold.",
    ]
    for command in offered:
        lines += _section(command)
    sharing = ", ".join(f"/{command.name}" for command in offered if command.has_form)
    lines += ["", "## The book", "", f"These commands share the options below: {sharing}."]
    lines += ["A `record` may stand in for `class` and `entry`.", *_table(_OF_THE_BOOK)]
    return "\n".join(lines) + "\n"


def _section(command: Command) -> list[str]:
    example = f" Example: `{command.example}`" if command.example else ""
    lines = ["", f"## /{command.name}", "", f"{command.help}. {WHO[command.needs]}{example}"]
    if not command.has_form:
        return lines + _table(command.offered)
    own = tuple(option for option in command.offered if option not in _OF_THE_BOOK)
    return [*lines, "", "It takes [the book's options](#the-book), and also:", *_table(own)]


def _table(options: tuple[Option[Any], ...]) -> list[str]:
    lines = ["", "| Option | Meaning |", "|---|---|"] if options else []
    for option in options:
        name = f"**{option.name}**" if option.required else option.name
        cell = meaning(option).replace("|", "\\|")
        lines.append(f"| {name} | {cell} |")
    return lines
