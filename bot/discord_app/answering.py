"""Answer one interaction: a slash command, Shelflist this, or a press."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from pathlib import Path

import discord

from bot.command import Caller, Command
from bot.commands import COMMANDS
from bot.commands.options import CLASS
from bot.discord_app import components, forms, messages, pasting
from bot.discord_app.callers import caller_of
from bot.discord_app.components import Action
from bot.discord_app.delivery import Delivery
from bot.discord_app.earlier import Earlier
from bot.discord_app.pressing import Press
from bot.discord_app.replying import Limits, Replying, T, log
from bot.dispatch import refusal, require_rights
from storage.database import Database

__all__ = ["PATIENCE", "Exchange", "T", "caller_of", "log"]

# Discord allows three seconds for a first response. A look-up that takes longer than this is deferred.
PATIENCE = 0.3
# An interaction's token lasts 15 minutes. This leaves time to say so.
TOKEN_LASTS = 14 * 60.0
_LARGEST_REQUEST = 24 * 2**20


@dataclass(slots=True)
class Exchange:
    """One interaction, from its arrival to its reply. `earlier` is shared by all that one bot answers."""

    interaction: discord.Interaction
    database: Database
    private: bool = False
    replaces: bool = False
    _folder: Path | None = None  # Unused. Programs may pass the later fields by position.
    served: Collection[int] = ()
    command_ids: Mapping[str, int] = field(default_factory=dict)
    earlier: Earlier | None = None
    _replying: Replying = field(init=False)

    def __post_init__(self) -> None:
        delivery = Delivery(self.interaction, self.private, self.replaces)
        earlier, limits = self.earlier or Earlier(self.database), Limits(PATIENCE, TOKEN_LASTS, _LARGEST_REQUEST)
        self._replying = Replying(
            self.interaction, self.database, self.caller, delivery, earlier, limits, self.command_ids
        )

    @property
    def caller(self) -> Caller:
        return caller_of(self.interaction, self.served)

    async def slash(self, command: Command, values: dict[str, object]) -> None:
        async with self._replying.guarded():
            await require_rights(command, self.database, self.caller)
            values = pasting.unpasted(command, values)
            await self._begin(command, pasting.with_records_number(values, is_class_meant=command.name != "check"))

    async def shelflist(self, message: discord.Message) -> None:
        """The message command."""
        replying, command = self._replying, COMMANDS["fit"]
        async with replying.guarded():
            await require_rights(command, self.database, self.caller)
            text, file = messages.text_and_file(message)
            if file is None or messages.has_a_record(text):
                await self._begin(command, pasting.book_in_message(text))
            else:  # No form can follow the wait for a file, so the reply asks for whatever the record lacks.
                book = await replying.in_time(messages.book_beside(text, file, replying.output("upload")), 0)
                await replying.answer(command, book)

    async def press(self) -> None:
        """A button or menu, or a form."""
        async with self._replying.guarded():
            await Press(self._replying).answer()

    async def fail(self, error: Exception) -> None:
        await self._replying.say(refusal(error, "interaction"))

    async def _begin(self, command: Command, values: dict[str, object]) -> None:
        if not pasting.needs_the_form(command, values):
            await self._replying.answer(command, values)
            return
        # What the form shows comes back with it, which keeps its id short enough to need no storing. The class is
        # kept too, to tell whether it was changed.
        values = {command.named(name): value for name, value in values.items()}
        shown = forms.book_fields(command, values).keys() - {CLASS.name}
        action = Action(command.name, {name: value for name, value in values.items() if name not in shown}, edits=True)
        custom_id = await components.id_for(action, self.database, self.caller)
        custom_id = await components.form_id(custom_id, self.interaction, self.database, self.caller)
        await self._replying.delivery.open(forms.book_form(custom_id, command, values))
