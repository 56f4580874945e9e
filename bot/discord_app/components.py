"""Buttons and modals that outlive a restart.

All that one does is in its custom id or, when too long for that, in the database under a token. No view is kept in
memory, so discord.py's timeouts and its traps with dynamic items do not arise.
"""

import json
from dataclasses import dataclass
from typing import Self

import discord

from bot.command import Caller, Command
from bot.reply import Button, RefusalError
from storage import buttons
from storage.database import Database
from storage.limits import BUTTONS_LAST
from storage.servers import NO_SERVER

_LONGEST_ID = 100
_TOKEN = "#"


@dataclass(frozen=True, slots=True)
class Action:
    """What a press does. Only `owner` may press, if there is one."""

    command: str
    options: dict[str, object]
    asks: str = ""
    replaces: bool = False
    owner: int = 0

    def to_json(self) -> str:
        fields = [self.command, self.options, self.asks, int(self.replaces), self.owner]
        return json.dumps(fields, separators=(",", ":"))

    @classmethod
    def from_json(cls, text: str) -> Self:
        command, options, asks, replaces, owner = json.loads(text)
        return cls(command, options, asks, bool(replaces), owner)


def _server(caller: Caller) -> int:
    return NO_SERVER if caller.server_id is None else caller.server_id


async def view_of(offered: list[Button], database: Database, caller: Caller) -> discord.ui.View:
    view = discord.ui.View(timeout=None)
    for place, button in enumerate(offered):
        options = {name: value for name, value in button.options.items() if value is not None}
        action = Action(
            button.command, options, button.asks, button.replaces, caller.user_id * button.confirms
        ).to_json()
        if len(action) >= _LONGEST_ID:
            async with database.writing(_server(caller)) as session:
                action = _TOKEN + await buttons.save(session, action)
        style = discord.ButtonStyle.danger if button.confirms else discord.ButtonStyle.secondary
        # The button's place keeps ids unique within a message.
        view.add_item(discord.ui.Button(label=button.label[:80], style=style, custom_id=f"{place}{action}"))
    view.stop()
    return view


async def action_of(custom_id: str, database: Database, caller: Caller) -> Action:
    text: str | None = custom_id[1:]
    if custom_id[1:2] == _TOKEN:
        async with database.reading(_server(caller)) as session:
            text = await buttons.action_of(session, custom_id[2:])
    if text is None:
        raise RefusalError(f"That button no longer works; they last {BUTTONS_LAST.days} days. Run the command again.")
    action = Action.from_json(text)
    if action.owner not in (0, caller.user_id):
        raise RefusalError("That button is for the person who was asked.")
    return action


def modal_for(custom_id: str, command: Command, asks: str) -> discord.ui.Modal:
    """The form that asks for one option. It carries the button's own id, and so does the same thing."""
    option = next(option for option in command.options if option.name == asks)
    modal = discord.ui.Modal(title=f"Your {option.name}", custom_id=custom_id)
    field: discord.ui.TextInput[discord.ui.Modal] = discord.ui.TextInput(
        custom_id=option.name, max_length=option.bounds[1]
    )
    modal.add_item(discord.ui.Label(text=option.help[:45], component=field))
    modal.stop()
    return modal


def typed_in(data: object) -> str:
    """The text in a submitted modal, however its one field is nested."""
    if isinstance(data, dict):
        return str(data["value"]) if "value" in data else typed_in(data.get("component") or data.get("components"))
    return "".join(map(typed_in, data)) if isinstance(data, list) else ""
