"""Answer one interaction: in time, within Discord's limits, and whatever goes wrong."""

import asyncio
import io
import logging
import re
import shutil
import tempfile
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import discord

from bot.command import Caller, Command
from bot.commands import COMMANDS
from bot.commands.options import PRIVATE
from bot.discord_app import components, markdown
from bot.discord_app.attachments import download
from bot.dispatch import execute, refusal
from bot.reply import Attachment, RefusalError, Reply
from bot.typed import parse_options
from storage.database import Database
from storage.records import tidy
from storage.writers import zipped

log = logging.getLogger(__name__)

# Discord allows three seconds for a first response. A look-up that takes longer than this is deferred.
PATIENCE = 0.3
_LARGEST_REQUEST = 24 * 2**20


def caller_of(interaction: discord.Interaction) -> Caller:
    """Rights are read from each interaction, never remembered from an earlier one."""
    user, server = interaction.user, interaction.guild
    roles = frozenset(role.id for role in user.roles) if isinstance(user, discord.Member) else frozenset()
    manages = interaction.permissions.manage_guild or interaction.permissions.administrator
    names = {role.id: role.name for role in server.roles} if server else {}
    return Caller(interaction.guild_id, user.id, tidy(user.display_name), manages, roles, names)


@dataclass(slots=True)
class Exchange:
    """One interaction, from its arrival to its reply."""

    interaction: discord.Interaction
    database: Database
    private: bool = False
    replaces: bool = False
    _folder: Path | None = None

    async def slash(self, command: Command, values: dict[str, object]) -> None:
        try:
            values = _unpasted(command, values)
        except RefusalError as error:
            await self.fail(error)
            return
        self.private = command.always_private or str(values.get(PRIVATE.name)).lower() in ("true", "yes")
        await self._answer(command, values)

    async def press(self) -> None:
        """A button, or the modal that one opened."""
        interaction = self.interaction
        data: Mapping[str, object] = interaction.data or {}
        custom_id = str(data.get("custom_id", ""))
        try:
            action = await components.action_of(custom_id, self.database, caller_of(interaction))
            command = COMMANDS[action.command]
        except Exception as error:
            await self.fail(error)
            return
        if action.asks and interaction.type is discord.InteractionType.component:
            await interaction.response.send_modal(components.modal_for(custom_id, command, action.asks))
            return
        self.replaces = action.replaces
        self.private = command.always_private or bool(interaction.message and interaction.message.flags.ephemeral)
        await self._answer(command, action.options | ({action.asks: components.typed_in(data)} if action.asks else {}))

    async def fail(self, error: Exception) -> None:
        with suppress(discord.HTTPException):
            await self._send(refusal(error, "interaction"))

    async def _answer(self, command: Command, values: dict[str, object]) -> None:
        try:
            if command.slow:
                await self._defer()
            work = asyncio.create_task(self._prepare(command, values))
            try:
                await asyncio.wait([work], timeout=PATIENCE)
                if not work.done():
                    await self._defer()
                await asyncio.shield(work)
            except discord.HTTPException:
                await work  # The reply is lost, but what was asked for is still done.
                raise
            except asyncio.CancelledError:
                work.cancel()
                await asyncio.wait([work])
                raise
            await self._send(*work.result())
        except discord.HTTPException as error:
            log.warning("Discord did not take the reply to /%s: %s", command.name, error)
            with suppress(discord.HTTPException):
                await self._send(
                    Reply(["Discord would not take my reply. What you asked for may still have been done."], ok=False)
                )
        finally:
            if self._folder:
                await asyncio.to_thread(shutil.rmtree, self._folder, ignore_errors=True)

    async def _prepare(self, command: Command, values: dict[str, object]) -> tuple[Reply, discord.ui.View | None]:
        caller = caller_of(self.interaction)
        reply = await execute(command, values, self.database, caller, self._output, self._progress, self._fetch)
        try:
            await self._fit_files(reply)
            return reply, await components.view_of(reply.buttons, self.database, caller) if reply.buttons else None
        except Exception as error:
            reply.blocks += refusal(error, command.name).blocks
            reply.files = []
            return reply, None

    async def _defer(self) -> None:
        if not self.interaction.response.is_done():
            await self.interaction.response.defer(ephemeral=self.private, thinking=not self.replaces)

    def _output(self, name: str) -> Path:
        self._folder = self._folder or Path(tempfile.mkdtemp(prefix="cutterbot-"))
        return self._folder / name

    async def _fetch(self, attachment: object) -> Path:
        return await download(attachment, self._output("upload"))

    async def _progress(self, message: str) -> None:
        if self.interaction.response.is_done() and not self.replaces:
            with suppress(discord.HTTPException):
                await self.interaction.edit_original_response(content=markdown.escaped(message))

    async def _fit_files(self, reply: Reply) -> None:
        """Zip a file that is over this server's limit, and leave it out if it still is."""
        limit = min(self.interaction.filesize_limit, _LARGEST_REQUEST)
        for file in list(reply.files):
            if file.path.stat().st_size > limit:
                reply.files.remove(file)
                archive = await asyncio.to_thread(zipped, file.path)
                if archive.stat().st_size <= limit:
                    reply.files.append(Attachment(archive))
                else:
                    reply.blocks.append(
                        f"{file.path.name} is too large for Discord, even zipped. Whoever runs the bot can get it in "
                        f"cutterbot chat --server {self.interaction.guild_id}"
                    )

    async def _send(self, reply: Reply, view: discord.ui.View | None = None) -> None:
        interaction = self.interaction
        content, whole = markdown.rendered(reply.blocks)
        files = [discord.File(file.path, description=file.alt_text or None) for file in reply.files]
        if not whole:
            files.append(discord.File(io.BytesIO(reply.text.encode("utf-8-sig", "replace")), "reply.txt"))
        # A refusal never takes the place of the message whose button was pressed.
        replacing = self.replaces and reply.ok
        if not interaction.response.is_done():
            if replacing:
                await interaction.response.edit_message(content=content, attachments=files, view=view)
            else:
                private = self.private or not reply.ok
                await interaction.response.send_message(
                    content, files=files, view=view or discord.utils.MISSING, ephemeral=private
                )
        elif self.replaces and not replacing:
            await interaction.followup.send(content, files=files, ephemeral=True)
        else:
            await interaction.edit_original_response(content=content, attachments=files, view=view)


def _unpasted(command: Command, values: dict[str, object]) -> dict[str, object]:
    """A whole command that is pasted into Discord arrives in the first option. Take it apart as if typed."""
    first = command.options[0] if command.options else None
    text = values.get(first.name) if first else None
    if first is None or first.type is not str or not isinstance(text, str):
        return values
    text = text.removeprefix(f"/{command.name} ")
    lacking = any(option.required and option.name not in values for option in command.options)
    names = "|".join(option.name for option in command.offered)
    if not (lacking or re.search(rf'(?:^|\s)(?:{names}):\S|^"[^"]*"$', text)):
        return values
    return {name: value for name, value in values.items() if name != first.name} | parse_options(command, text)
