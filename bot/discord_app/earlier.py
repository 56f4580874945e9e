"""Change a message from an interaction that is not its own: a claim that was released, or a fit corrected aside."""

import json
import logging
from collections import OrderedDict
from contextlib import suppress
from typing import NamedTuple

import discord

from bot.discord_app import layout
from bot.discord_app.cards import Cards, State
from bot.discord_app.delivery import UNDELIVERED, as_edit
from bot.discord_app.layout import Message
from bot.reply import Reply
from storage import buttons
from storage.database import Database

log = logging.getLogger(__name__)

_MOST_TOKENS, _MOST_MESSAGES = 1000, 10


class Posted(NamedTuple):
    channel_id: int
    message_id: int
    revision: int


class Earlier:
    def __init__(self, database: Database) -> None:
        self.cards = Cards(database)
        self._database = database
        # A token edits its message for 15 minutes, even where that is private or the bot cannot see the channel.
        self._tokens: OrderedDict[int, discord.Interaction] = OrderedDict()

    def keep_token(self, message_id: int, interaction: discord.Interaction) -> None:
        self._tokens.pop(message_id, None)
        self._tokens[message_id] = interaction
        if len(self._tokens) > _MOST_TOKENS:
            self._tokens.popitem(last=False)

    async def edit(self, client: discord.Client, channel_id: int, message_id: int, message: Message) -> bool:
        """False if the message is gone, or the bot may not reach it."""
        interaction = self._tokens.get(message_id)
        if interaction and not interaction.is_expired():
            with suppress(*UNDELIVERED):
                await interaction.edit_original_response(**as_edit(message))
                return True
        try:
            await client.get_partial_messageable(channel_id).get_partial_message(message_id).edit(**as_edit(message))
        except UNDELIVERED as error:
            log.info("An earlier message could not be changed: %s", error)
            return False
        return True

    async def note(self, server_id: int, shown: str, posted: Posted) -> None:
        """Remember that a message shows something which may later stop being so."""
        async with self._database.writing(server_id) as session:
            known = json.loads(await buttons.recall(session, f"showing {shown}") or "[]")
            await buttons.remember(session, f"showing {shown}", json.dumps([*known, posted][-_MOST_MESSAGES:]))

    async def showing(self, server_id: int, amends: dict[str, Reply]) -> list[tuple[Posted, Reply]]:
        async with self._database.reading(server_id) as session:
            stored = [await buttons.recall(session, f"showing {shown}") or "[]" for shown in amends]
        by_thing = zip(stored, amends.values(), strict=True)
        return [(Posted(*posted), reply) for known, reply in by_thing for posted in json.loads(known)]

    async def amend(self, client: discord.Client, server_id: int, posted: Posted, reply: Reply) -> None:
        """Unless the message has moved on since it showed the thing."""
        async with self.cards.turn(posted.message_id):
            if (await self.cards.state(server_id, posted.message_id)).revision != posted.revision:
                return
            message = layout.message_of(reply, [], {}, laid_out=reply.status is not None)
            if await self.edit(client, posted.channel_id, posted.message_id, message):
                await self.cards.save(server_id, posted.message_id, State(posted.revision + 1, layout.summary(reply)))
