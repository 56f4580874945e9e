"""What the bot does unasked: daily backups, a word to its owner, and erasing servers that have gone."""

import asyncio
import json
import logging
import shutil
import time
from collections.abc import Collection
from contextlib import suppress
from datetime import timedelta
from pathlib import Path

import discord

from bot.discord_app.delivery import UNDELIVERED
from storage import backups, buttons, servers, snapshots, upkeep
from storage.backups import Occasion
from storage.database import Database
from storage.errors import StorageError

log = logging.getLogger(__name__)

_BETWEEN_MESSAGES = timedelta(days=1).total_seconds()
_WARNED_OF = "owner-warned-of"


class Caretaker:
    def __init__(self, client: discord.Client, database: Database, served: Collection[int]) -> None:
        self._client, self._database, self._served = client, database, served
        self._erasing = asyncio.Lock()
        # A file's date outlasts a restart, and takes no room on a full disk.
        self._told = upkeep.work_folder(database.path) / "owner-told"
        self._last_told = self._told.stat().st_mtime if self._told.exists() else 0.0
        self._rescued: Path | None = None
        self._told_of_loss = False

    async def rescue_if_lost(self) -> str | None:
        """Returns what the owner must know, if the database is not in its place."""
        if self._database.is_in_place():
            self._rescued, self._told_of_loss = None, False
            return None
        path = self._database.path
        loss = f"{path} was deleted, moved or replaced while the bot ran, so the bot refuses all commands."
        try:
            if not self._rescued:
                self._rescued = await backups.rescue(self._database)
                log.error("%s All that it held is saved in %s", loss, self._rescued)
        except StorageError as error:
            log.error("%s It could not be saved: %s", loss, error)
            return f"{loss} It could not be saved: {error} If it was moved, put it back before you stop the bot."
        return (
            f"{loss} All that it held has been saved. To go on with that, stop the bot, run this, and start it again:\n"
            f'cutterbot restore "{self._rescued}" --db "{path}"'
        )

    async def watch_database(self) -> None:
        if (loss := await self.rescue_if_lost()) and not self._told_of_loss:
            self._told_of_loss = await self._tell_owner(loss)

    async def back_up(self) -> None:
        path, troubles = self._database.path, []
        if not self._database.is_in_place():
            return
        try:
            if made := await asyncio.to_thread(backups.keep_daily, path):
                log.info("Backed up to %s.", made)
        except StorageError as error:
            troubles.append(f"The daily backup failed. {error}")
        with suppress(OSError):
            if (free := shutil.disk_usage(path.parent).free) < backups.NEARLY_FULL:
                troubles.append(
                    f"The disk that holds {path.parent} has only {free // 2**20:,} MiB free. "
                    "When it is full, nobody can claim a number."
                )
        if troubles:
            await self._tell_of_trouble(" ".join(troubles))

    async def erase_the_gone(self) -> None:
        try:
            async with self._erasing:
                if gone := await self._gone():
                    await self._erase(gone)
                await snapshots.sweep_leftovers(self._database)
                await self._warn_of_erasure()
            await buttons.forget_old(self._database)
        except (StorageError, *UNDELIVERED) as error:
            log.warning("Housekeeping must wait: %s", error)

    async def _erase(self, gone: set[int]) -> None:
        try:
            backup = await asyncio.to_thread(backups.make, Occasion.BEFORE_ERASURE, self._database.path)
        except StorageError as error:
            trouble = f"The backup before erasing a server's data failed, so it was not erased. {error}"
            await self._tell_of_trouble(trouble)
            return
        for server_id in sorted(gone):
            if server_id not in await self._gone():  # It has come back meanwhile.
                continue
            await snapshots.erase_server(self._database, server_id)
            log.info("Erased the data of server %d, which has gone. A backup has it: %s", server_id, backup)

    async def _gone(self) -> set[int]:
        """A server in an outage is still in `guilds`."""
        gone = set(await servers.note_membership(self._database, {server.id for server in self._client.guilds}))
        silent = await servers.long_silent(self._database)
        # Only a stranger's server is erased for silence. Public Bot may have been turned off since the start.
        is_public = bool(silent) and (await self._client.application_info()).bot_public
        for server_id in silent:
            if is_public and server_id not in self._served:
                gone.add(server_id)
            else:
                await servers.note_use(self._database, server_id)
        return gone

    async def _warn_of_erasure(self) -> None:
        """Once for each of the library's own servers. That a stranger has left is no news."""
        is_private = self._client.application is not None and not self._client.application.bot_public
        before = json.loads(await servers.fact(self._database, _WARNED_OF) or "[]")
        warned = []
        for server_id, day in (await servers.erasures_to_come(self._database)).items():
            if server_id in before:
                warned.append(server_id)
            elif is_private or server_id in self._served:
                warning = (
                    f"The bot is no longer in the server with the id {server_id}. That server's claims and shelflists "
                    f"will be erased on or after {day}, unless the bot is added there again."
                )
                log.warning("%s", warning)
                if await self._tell_owner(warning):
                    warned.append(server_id)
        if warned != before:
            await servers.save_fact(self._database, _WARNED_OF, json.dumps(warned))

    async def _tell_of_trouble(self, trouble: str) -> None:
        """A trouble may last, so the owner hears of one at most daily."""
        log.warning("%s", trouble)
        if abs(time.time() - self._last_told) < _BETWEEN_MESSAGES:
            return
        earlier, self._last_told = self._last_told, time.time()
        last = backups.latest(self._database.path) or "none"
        if await self._tell_owner(
            f"{trouble}\nLast backup: {last}. On the bot's computer, cutterbot doctor says more."
        ):
            with suppress(OSError):
                self._told.touch()
        else:
            self._last_told = earlier

    async def _tell_owner(self, words: str) -> bool:
        """Whether the message was sent."""
        application = self._client.application
        if application is None:
            return False
        owner_id = (application.team and application.team.owner_id) or application.owner.id
        try:
            channel = await self._client.create_dm(discord.Object(owner_id))
            await channel.send(discord.utils.escape_markdown(words))
        except UNDELIVERED as error:
            log.warning("The application's owner could not be told: %s", error)
            return False
        return True
