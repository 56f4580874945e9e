"""The Discord client."""

import asyncio
import logging
import sys
from collections.abc import Awaitable, Callable, Collection
from datetime import timedelta
from pathlib import Path
from typing import Any

import discord
from discord import app_commands

from bot.command import Call, Command, Option
from bot.discord_app import registering
from bot.discord_app.answering import Exchange
from bot.discord_app.callers import caller_of
from bot.discord_app.caretaking import Caretaker
from bot.discord_app.earlier import Earlier
from bot.dispatch import no_progress, settings_for
from bot.logs import announce
from bot.version import VERSION
from storage import servers
from storage.database import Database
from storage.errors import StorageError

log = logging.getLogger(__name__)

# On stopping, answers that are under way get this long to finish.
_TIME_TO_FINISH = 5.0
BETWEEN_FILE_CHECKS = timedelta(minutes=3)
BETWEEN_BACKUP_CHECKS = timedelta(hours=1)
BETWEEN_HOUSEKEEPING = timedelta(hours=6)
OPEN_TO_ALL = (
    "Anyone can add this bot to a server and fill this computer's disk. Turn off Public Bot on the developer "
    "portal's Bot page, or list your servers' ids in CUTTERBOT_SERVERS."
)


def invite_link(application_id: int) -> str:
    return discord.utils.oauth_url(application_id, permissions=discord.Permissions(attach_files=True))


def account_link(application_id: int) -> str:
    """For a user install."""
    return f"{discord.utils.oauth_url(application_id, scopes=['applications.commands'])}&integration_type=1"


async def _repeat(chore: Callable[[], Awaitable[None]], pause: timedelta) -> None:
    """discord.py's own loops wait for a time of day, and so stand still when the clock is set back."""
    while True:
        try:
            await chore()
        except Exception:  # Or it would never be done again.
            log.exception("%s failed", chore.__name__)
        await asyncio.sleep(pause.total_seconds())


class Cutterbot(discord.Client):
    """Slash commands only: it reads no messages, needs no privileged intent and mentions nobody."""

    database: Database
    _earlier: Earlier
    _caretaker: Caretaker

    def __init__(self, database_path: Path, served: Collection[int] = ()) -> None:
        """If any servers are `served`, it keeps nothing for any other."""
        super().__init__(intents=discord.Intents(guilds=True), allowed_mentions=discord.AllowedMentions.none())
        self._database_path = database_path
        self._served = frozenset(served)
        self._command_ids: dict[str, int] = {}
        self._answering: set[asyncio.Task[Any]] = set()
        self._chores: list[asyncio.Task[None]] = []
        self.tree = app_commands.CommandTree(self)
        self.tree.error(self._on_command_error)
        registering.register(self.tree, self._slash, self._suggest)
        registering.register_message_command(self.tree, self._shelflist)

    async def setup_hook(self) -> None:
        self.database = await Database.open(self._database_path)
        self._caretaker = Caretaker(self, self.database, self._served)
        self._earlier = Earlier(self.database)
        self._command_ids = await registering.sync_if_changed(self.tree, self.database)
        assert self.application and self.application_id
        if self.application.bot_public and not self._served:
            log.warning(OPEN_TO_ALL)
        announce(f"To add Cutterbot to a server, open {invite_link(self.application_id)}", sys.stdout)
        announce(f"To add its look-ups to your own account, open {account_link(self.application_id)}", sys.stdout)

    async def close(self) -> None:
        for chore in self._chores:
            chore.cancel()
        if self._answering:
            _, unfinished = await asyncio.wait(self._answering, timeout=_TIME_TO_FINISH)
            for task in unfinished:
                task.cancel()
            await asyncio.gather(*unfinished, return_exceptions=True)
        await super().close()
        if hasattr(self, "database"):
            await self._caretaker.rescue_if_lost()
            await self.database.close()

    async def on_ready(self) -> None:
        log.info("Cutterbot %s is connected as %s, in %d servers.", VERSION, self.user, len(self.guilds))
        if not self._chores:
            self._chores = [
                asyncio.create_task(_repeat(self.keep_house, BETWEEN_HOUSEKEEPING)),
                asyncio.create_task(_repeat(self._caretaker.back_up, BETWEEN_BACKUP_CHECKS)),
                asyncio.create_task(_repeat(self._caretaker.watch_database, BETWEEN_FILE_CHECKS)),
            ]

    async def on_guild_join(self, _server: discord.Guild) -> None:
        await self.keep_house()

    async def on_guild_available(self, _server: discord.Guild) -> None:
        await self.keep_house()

    async def on_guild_remove(self, _server: discord.Guild) -> None:
        await self.keep_house()

    async def keep_house(self) -> None:
        """Erase servers that removed the bot and did not bring it back."""
        if self.is_ready():
            await self._caretaker.erase_the_gone()

    async def on_interaction(self, interaction: discord.Interaction) -> None:
        if interaction.type in (discord.InteractionType.component, discord.InteractionType.modal_submit):
            await self._tracked(self._exchange(interaction).press())
        await self._tracked(self._note_use(interaction))

    def _exchange(self, interaction: discord.Interaction) -> Exchange:
        return Exchange(
            interaction, self.database, served=self._served, command_ids=self._command_ids, earlier=self._earlier
        )

    async def _slash(self, interaction: discord.Interaction, command: Command, values: dict[str, object]) -> None:
        await self._tracked(self._exchange(interaction).slash(command, values))

    async def _shelflist(self, interaction: discord.Interaction, message: discord.Message) -> None:
        await self._tracked(self._exchange(interaction).shelflist(message))

    async def _note_use(self, interaction: discord.Interaction) -> None:
        """Where the app has no bot member, nothing tells of its removal but a long silence."""
        caller, server_id = caller_of(interaction, self._served), interaction.guild_id
        if server_id is None or self.get_guild(server_id) or interaction.type is discord.InteractionType.autocomplete:
            return
        try:
            if caller.unserved:
                await servers.restart_wait(self.database, server_id)
            elif caller.server_id is not None:
                await servers.note_use(self.database, server_id)
        except StorageError as error:
            log.warning("A server's use could not be recorded: %s", error)

    async def _tracked(self, answering: Awaitable[None]) -> None:
        task = asyncio.current_task()
        assert task
        self._answering.add(task)
        try:
            await answering
        finally:
            self._answering.discard(task)

    async def _suggest(
        self, interaction: discord.Interaction, option: Option[Any], typed: str
    ) -> list[tuple[str, str]]:
        assert option.suggest
        caller = caller_of(interaction, self._served)
        try:
            settings = await settings_for(self.database, caller)
            call = Call(self.database, caller, Path, no_progress, dict(iter(interaction.namespace)), settings)
            return await option.suggest(call, typed)
        except StorageError:  # The command itself will say why.
            return []

    async def _on_command_error(self, interaction: discord.Interaction, error: app_commands.AppCommandError) -> None:
        """discord.py's own failures, such as a command that Discord still lists and we no longer have."""
        await self._exchange(interaction).fail(error)
