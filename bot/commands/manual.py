"""/help, and the command reference in the docs. Both are written from the declarations."""

from collections.abc import Iterable
from typing import Any

from bot.command import Call, Command, Needs, Option
from bot.commands.options import PRIVATE
from bot.dispatch import did_you_mean
from bot.reply import Answer, Block, RefusalError, Reply, cut

_WHO = {
    Needs.NOTHING: "Works anywhere.",
    Needs.SERVER: "Works in a server.",
    Needs.CLAIM_RIGHT: "Needs the claiming role, if the server has one.",
    Needs.MANAGE_RIGHT: "Needs Manage Server or the managing role.",
}


def _about(option: Option[Any]) -> str:
    choices = f": {', '.join(option.choices)}" if option.choices else ""
    first, period, rest = option.help.partition(". ")
    return f"{first}{choices}{period}{rest}."


def help_command(declared: list[Command]) -> Command:
    async def names(_call: Call, typed: str) -> list[tuple[str, str]]:
        return [(name, name) for name in offered if name.startswith(typed.lower().lstrip("/"))]

    async def run(call: Call) -> Reply:
        name = " ".join(call.text(which).lower().lstrip("/").split())
        if name in offered:
            return Reply(_one(offered[name]))
        members = [command for command in offered.values() if command.name.startswith(f"{name} ".lstrip())]
        if not members:
            raise RefusalError(f"There is no command /{cut(name)}.{did_you_mean(name, list(offered), '/')}")
        opening = (
            'Start with /cutter Schneider, or /snapshot sample and then /fit QA76 "Qijun". For one command: /help fit'
        )
        return Reply([opening, *(f"/{command.name}: {command.help}" for command in members)])

    which = Option("command", str, "The command to explain", suggest=names)
    own = Command("help", "The commands, or one command's options", run, (which, PRIVATE), Needs.NOTHING, "/help fit")
    offered = {command.name: command for command in (*declared, own) if not command.internal}
    return own


def _one(command: Command) -> list[Block]:
    options = (f"{option.name}{' (required)' * option.required}: {_about(option)}" for option in command.offered)
    return [Answer(command.example or f"/{command.name}"), f"{command.help}. {_WHO[command.needs]}", *options]


def reference(commands: Iterable[Command]) -> str:
    """The page docs/commands.md."""
    lines = [
        "# Commands",
        "",
        "This page is written from the commands' declarations, and a test keeps the two equal. To rewrite it:",
        "`python -m bot.commands > docs/commands.md`. Required options are in bold.",
    ]
    for command in commands:
        if not command.internal:
            example = f" Example: `{command.example}`" if command.example else ""
            lines += ["", f"## /{command.name}", "", f"{command.help}. {_WHO[command.needs]}{example}"]
            lines += ["", "| Option | Meaning |", "|---|---|"] * bool(command.offered)
            for option in command.offered:
                name, about = (
                    f"**{option.name}**" if option.required else option.name,
                    _about(option).replace("|", "\\|"),
                )
                lines.append(f"| {name} | {about} |")
    return "\n".join(lines) + "\n"
