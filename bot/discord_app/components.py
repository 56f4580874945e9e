"""Buttons and menus that outlive a restart.

All that one does is in its custom id or, when too long for that, in the database under a token. No view is kept in
memory, so discord.py's timeouts and its traps with dynamic items do not arise.
"""

import json
import re
from dataclasses import astuple, dataclass, replace
from datetime import UTC, datetime
from string import ascii_lowercase, digits
from typing import Any, Self

import discord

from bot.command import Caller
from bot.commands.cancelling import CANCEL
from bot.discord_app.cards import Card
from bot.discord_app.forms import modal_for, typed_in
from bot.dispatch import UNSERVED
from bot.reply import Button, RefusalError, cut
from storage import buttons
from storage.database import Database
from storage.limits import BUTTONS_LAST
from storage.servers import NO_SERVER

__all__ = ["Action", "Control", "action_of", "controls_for", "id_for", "modal_for", "typed_in", "view_of", "view_with"]

_LONGEST_ID, _LONGEST_CHOICE, _MOST_CHOICES = 100, 100, 25
# A form's id is its button's, and then the number of the interaction that opened it.
_FORM_NUMBER = re.compile(r"~[0-9a-f]{1,16}$")
_LONGEST_ACTION = _LONGEST_ID - len("0~") - 16
_TOKEN = "#"
# One of these opens each id, and keeps it unique within its message.
_PLACES = digits + ascii_lowercase

Control = discord.ui.Button[Any] | discord.ui.Select[Any]


@dataclass(frozen=True, slots=True)
class Action:
    """What a press does. Only `owner` may press, if there is one."""

    command: str
    options: dict[str, object]
    asks: str = ""
    replaces: bool = False
    owner: int = 0
    edits: bool = False
    label: str = ""
    shared: bool = False
    busy: str = ""
    card: Card | None = None

    def to_json(self) -> str:
        fields = [self.command, self.options, self.asks, int(self.replaces), self.owner]
        if self.label or self.card:
            fields += [int(self.edits), self.label]
            fields += [int(self.shared), self.busy, astuple(self.card)] if self.card else []
        elif self.edits:
            fields.append(1)
        return json.dumps(fields, separators=(",", ":"))

    @classmethod
    def from_json(cls, text: str) -> Self:
        command, options, asks, replaces, owner, *more = json.loads(text)
        left_out: list[Any] = [0, "", 0, "", None]
        edits, label, shared, busy, card = more + left_out[len(more) :]
        card = Card(*card) if card else None
        return cls(command, options, asks, bool(replaces), owner, bool(edits), label, bool(shared), busy, card)


def _server(caller: Caller) -> int:
    return NO_SERVER if caller.server_id is None else caller.server_id


async def _ids(actions: list[Action], database: Database, caller: Caller) -> list[str]:
    texts = [action.to_json() for action in actions]
    # A card's are all stored, so that none outlives the erasure of its server.
    to_store = [place for place, action in enumerate(actions) if action.card or len(texts[place]) > _LONGEST_ACTION]
    if to_store:
        async with database.writing(_server(caller)) as session:
            for place in to_store:
                texts[place] = _TOKEN + await buttons.save(session, texts[place])
    return [place + text for place, text in zip(_PLACES, texts, strict=False)]


async def id_for(action: Action, database: Database, caller: Caller) -> str:
    """The id of a form that no button opened."""
    (custom_id,) = await _ids([action], database, caller)
    return custom_id


async def form_id(custom_id: str, interaction: discord.Interaction, database: Database, caller: Caller) -> str:
    """Each form has its own, since phones show the values first seen under an id (discord-api-docs issue 7554)."""
    if len(custom_id) > 1 + _LONGEST_ACTION:  # An earlier release left no room.
        custom_id = await id_for(await action_of(custom_id, database, caller), database, caller)
    return f"{custom_id}~{interaction.id:x}"


def _action(button: Button, caller: Caller, card: Card | None) -> Action:
    options = {name: value for name, value in button.options.items() if value is not None}
    owner = caller.user_id if button.confirms or button is CANCEL else 0
    label = button.label if card or button.asks else ""
    if card and button is CANCEL:
        card = replace(card, is_aside=False, home=0)
    action = Action(button.command, options, button.asks, button.replaces, owner, button.edits, label)
    return replace(action, shared=button.shared, busy=button.busy, card=card)


def _control(button: Button, custom_id: str) -> Control:
    if choices := [choice for choice in dict.fromkeys(button.choices) if len(choice) <= _LONGEST_CHOICE]:
        options = [discord.SelectOption(label=choice) for choice in choices[:_MOST_CHOICES]]
        return discord.ui.Select(custom_id=custom_id, placeholder=button.label, options=options)
    style = discord.ButtonStyle.primary if button.leads else discord.ButtonStyle.secondary
    style = discord.ButtonStyle.danger if button.confirms else style
    return discord.ui.Button(label=cut(button.label, 80), style=style, custom_id=custom_id)


async def controls_for(
    offered: list[Button], database: Database, caller: Caller, card: Card | None = None
) -> list[tuple[Button, Control]]:
    """Each button with its component. A confirmation gets a Cancel."""
    if any(button.confirms for button in offered):
        offered = [*offered, CANCEL]
    ids = await _ids([_action(button, caller, card) for button in offered], database, caller)
    return [(button, _control(button, custom_id)) for button, custom_id in zip(offered, ids, strict=True)]


def view_with(controls: list[Control]) -> discord.ui.View:
    view = discord.ui.View(timeout=None)
    for control in controls:
        view.add_item(control)
    view.stop()
    return view


async def view_of(offered: list[Button], database: Database, caller: Caller) -> discord.ui.View:
    return view_with([control for _, control in await controls_for(offered, database, caller)])


async def action_of(custom_id: str, database: Database, caller: Caller, drawn_at: datetime | None = None) -> Action:
    """`drawn_at` is when the button's message was last changed."""
    custom_id = _FORM_NUMBER.sub("", custom_id)
    text: str | None = custom_id[1:]
    if custom_id[1:2] == _TOKEN:
        async with database.reading(_server(caller)) as session:
            text = await buttons.action_of(session, custom_id[2:])
    if text is None and caller.unserved:
        raise RefusalError(UNSERVED)
    if text is None and drawn_at and datetime.now(UTC) - drawn_at < BUTTONS_LAST:
        raise RefusalError(
            "That button no longer works: this server's data has been erased, or restored from an earlier backup. "
            "Run the command again."
        )
    if text is None:
        raise RefusalError(f"That button no longer works; they last {BUTTONS_LAST.days} days. Run the command again.")
    action = Action.from_json(text)
    if action.owner not in (0, caller.user_id):
        raise RefusalError("That button is for the person who was asked.")
    return action
