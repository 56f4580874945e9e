"""Get a message to the person who asked: before the right eyes, and in spite of a dropped connection."""

import asyncio
import logging
from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import aiohttp
import discord

from bot.discord_app import markdown
from bot.discord_app.layout import Message

log = logging.getLogger(__name__)

# discord.py lets these pass through. TimeoutError is an OSError.
DROPPED = (aiohttp.ClientError, OSError)
UNDELIVERED = (discord.HTTPException, *DROPPED)
# Between tries. The first three fall within the three seconds that Discord allows for a first response.
_PAUSES = (0.1, 0.5, 2.0, 5.0)
_WAIT_FOR_NOTICE = 5.0
_ALREADY_ACKNOWLEDGED = 40060


async def _persistently(request: Callable[[], Awaitable[object]]) -> None:
    for pause in _PAUSES:
        try:
            await request()
        except DROPPED as error:
            log.warning("The connection to Discord dropped, so I will try again: %s", type(error).__name__)
            await asyncio.sleep(pause)
        else:
            return
    await request()


def _as_new(message: Message) -> dict[str, Any]:
    return {"content": message.content, "files": message.files()} | ({"view": message.view} if message.view else {})


def as_edit(message: Message) -> dict[str, Any]:
    return {"content": message.content, "attachments": message.files(), "view": message.view}


@dataclass(slots=True)
class Delivery:
    """`replaces` is whether the reply takes the place of the message whose button was pressed."""

    interaction: discord.Interaction
    private: bool = False
    replaces: bool = False
    acknowledged: bool = False
    # The message that was sent or changed, once Discord has said which it is.
    message_id: int = 0

    def keep_private(self) -> None:
        """For a refusal. The first response fixes who sees it, so after that `aside` must find another way."""
        if not self.acknowledged:
            self.private, self.replaces = True, False

    async def _respond(self, request: Callable[[], Awaitable[object]]) -> bool:
        """Give the first response. False if there had been one, perhaps in a try whose outcome we never heard."""
        if self.acknowledged or self.interaction.response.is_done():
            return False
        try:
            await _persistently(request)
        except discord.HTTPException as error:
            if error.code != _ALREADY_ACKNOWLEDGED:
                raise
            self.acknowledged = True
            return False
        self.acknowledged = True
        return True

    async def open(self, form: discord.ui.Modal) -> None:
        await self._respond(lambda: self.interaction.response.send_modal(form))

    async def defer(self) -> None:
        """If even this fails, what was asked for is still done."""
        with suppress(*UNDELIVERED):
            await self._respond(
                lambda: self.interaction.response.defer(ephemeral=self.private, thinking=not self.replaces)
            )

    async def progress(self, text: str) -> None:
        """Not worth a second try, nor holding up the work."""
        if self.acknowledged and not self.replaces:
            with suppress(*UNDELIVERED):
                async with asyncio.timeout(_WAIT_FOR_NOTICE):
                    await self.interaction.edit_original_response(content=markdown.escaped(text))

    async def send(self, message: Message) -> None:
        response = self.interaction.response

        async def first_response() -> None:
            if self.replaces:
                await response.edit_message(**as_edit(message))
            else:
                taken = await response.send_message(**_as_new(message), ephemeral=self.private)
                self.message_id = taken.message_id or 0

        if not await self._respond(first_response):
            await self._edit(message)

    async def _edit(self, message: Message) -> None:
        async def edit() -> None:
            self.message_id = (await self.interaction.edit_original_response(**as_edit(message))).id

        await _persistently(edit)

    async def beside(self, message: Message, *, private: bool) -> None:
        """As a new message, leaving the one whose button was pressed as it is."""
        if not self.acknowledged:
            self.private, self.replaces = private, False
        if not self.replaces:
            await self.send(message)
            return

        async def follow_up() -> None:
            self.message_id = (
                await self.interaction.followup.send(**_as_new(message), ephemeral=private, wait=True)
            ).id

        await _persistently(follow_up)

    async def restyle(self, content: str, view: discord.ui.View) -> None:
        """Change the words and buttons of the pressed message, and leave its files. The work goes on if this fails."""
        response = self.interaction.response
        with suppress(*UNDELIVERED):
            if not await self._respond(lambda: response.edit_message(content=content, view=view)):
                await _persistently(lambda: self.interaction.edit_original_response(content=content, view=view))

    async def aside(self, message: Message) -> None:
        """For the person alone, and never in place of the message whose button they pressed."""
        self.keep_private()
        if self.private and not self.replaces:
            await self.send(message)
            return
        if not self.replaces:
            # A follow-up would otherwise become the public "thinking" message.
            await self._edit(Message("Not done."))
        await _persistently(lambda: self.interaction.followup.send(**_as_new(message), ephemeral=True))
        if not self.replaces:
            with suppress(*UNDELIVERED):
                await self.interaction.delete_original_response()

    async def post(self, message: Message, *, private: bool) -> None:
        """Without the interaction's token: in its channel if that is allowed, or else in a direct message."""
        interaction = self.interaction
        if interaction.channel_id and not private:
            channel = interaction.client.get_partial_messageable(interaction.channel_id)
            with suppress(discord.Forbidden, discord.NotFound):
                await _persistently(lambda: channel.send(**_as_new(message)))
                return
        await _persistently(lambda: interaction.user.send(**_as_new(message)))
