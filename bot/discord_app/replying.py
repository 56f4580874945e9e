"""Run a command for an interaction, and put its reply where it belongs: in time, and whatever goes wrong."""

import asyncio
import logging
import shutil
import tempfile
from collections.abc import AsyncIterator, Coroutine, Mapping
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import discord

from bot.command import Caller, Command
from bot.commands import COMMANDS
from bot.commands.asking import CUTTER, OTHER_CLASS, SHOWN
from bot.commands.options import PRIVATE
from bot.discord_app import components, layout
from bot.discord_app.attachments import download
from bot.discord_app.cards import Card, State
from bot.discord_app.delivery import UNDELIVERED, Delivery
from bot.discord_app.earlier import Earlier, Posted
from bot.discord_app.forms import OTHERS
from bot.discord_app.layout import Message
from bot.dispatch import FLAG_WORDS, checked_values, execute, refusal
from bot.reply import Button, RefusalError, Reply, SmallPrint, Tone
from storage.database import Database
from storage.errors import StorageError
from storage.servers import NO_SERVER

log = logging.getLogger(__name__)

T = TypeVar("T")

_TIME_FOR_LAST_WORDS = 3.0
_STILL_AT_IT = "This is taking longer than Discord waits. I will carry on, and post the outcome or send it to you."
_STOPPED = "I was stopped before I could finish. When I am back, check whether it was done, and if not ask again."
_NOT_TAKEN = "Discord would not take my reply. What you asked for may still have been done."


class Limits(NamedTuple):
    """Seconds before a look-up is deferred, seconds that a token lasts, and bytes in one request."""

    patience: float
    token_lasts: float
    largest_request: int


class Place(Enum):
    """Where the reply goes."""

    AS_ASKED = auto()
    IN_PLACE = auto()
    # In a new message, which leaves the pressed one as it is.
    BESIDE = auto()
    # In the message `home` or a new one, while the private refusal that was pressed is closed.
    ELSEWHERE = auto()


@dataclass(slots=True)
class Replying:
    """`command_ids` make commands clickable. `card` is the book's or cart's that the reply continues, if any."""

    interaction: discord.Interaction
    database: Database
    caller: Caller
    delivery: Delivery
    earlier: Earlier
    limits: Limits
    command_ids: Mapping[str, int]
    card: Card | None = None
    place: Place = Place.AS_ASKED
    home: int = 0
    remark: str = ""
    has_changed_its_card: bool = False
    _amendments: list[tuple[Posted, Reply]] = field(default_factory=list)
    _folder: Path | None = None
    _outlived_token: bool = False

    @property
    def _server_id(self) -> int:
        return self.caller.server_id or NO_SERVER

    @asynccontextmanager
    async def guarded(self) -> AsyncIterator[None]:
        """However an answer ends, the person is told something and its files are removed."""
        try:
            yield
        except asyncio.CancelledError:
            with suppress(TimeoutError):
                async with asyncio.timeout(_TIME_FOR_LAST_WORDS):
                    await self.say(Reply([_STOPPED], ok=False))
            raise
        except UNDELIVERED as error:
            log.warning("Discord did not take a reply: %s", error)
            await self.say(Reply([_NOT_TAKEN], ok=False))
        except Exception as error:
            await self.say(refusal(error, "interaction"))
        finally:
            if self._folder:
                await asyncio.to_thread(shutil.rmtree, self._folder, ignore_errors=True)
        # Only now, when this press no longer holds its own message's turn.
        with suppress(StorageError):
            for posted, reply in self._amendments:
                await self.earlier.amend(self.interaction.client, self._server_id, posted, reply)

    async def say(self, reply: Reply) -> None:
        """A few private words, with no buttons."""
        message = layout.message_of(replace(reply, status=None), [], {})
        with suppress(*UNDELIVERED):
            if self._outlived_token:
                await self.delivery.post(message, private=True)
            else:
                await self.delivery.aside(message)

    async def answer(self, command: Command, values: dict[str, object]) -> None:
        if OTHER_CLASS.name in values:  # Nothing is claimed until the class is settled.
            command, values = without_claiming(command, values)
        self._decide_privacy(command, values)
        try:
            checked_values(command, values)
        except RefusalError as error:
            await self.deliver(command, refusal(error, command.name), values)
            return
        work = execute(command, values, self.database, self.caller, self.output, self._progress, self._fetch)
        await self.deliver(command, await self.in_time(work, self._patience(command)), values)

    def _decide_privacy(self, command: Command, values: dict[str, object]) -> None:
        source = self.interaction.message
        is_asked_for = FLAG_WORDS.get(str(values.get(PRIVATE.name)).lower(), False)
        is_inherited = self.card.private if self.card else bool(source and source.flags.ephemeral)
        self.delivery.private = command.always_private or is_asked_for or (is_inherited and not command.always_public)

    def _patience(self, command: Command) -> float:
        """A file is never read in time. Any other slow command gets a moment, in which most of its refusals come."""
        if any(option.type is Path for option in command.options):
            return 0
        return self.limits.patience / 2 if command.slow else self.limits.patience

    async def in_time(self, work: Coroutine[Any, Any, T], patience: float) -> T:
        """Do some work, and tell Discord and the person if they must wait for it."""
        task = asyncio.create_task(work)
        try:
            if patience:
                await asyncio.wait([task], timeout=patience)
            if not task.done():
                await self.delivery.defer()
                await asyncio.wait([task], timeout=self.limits.token_lasts)
            if not task.done():
                self._outlived_token = True
                with suppress(*UNDELIVERED):
                    tell = self.delivery.aside if self.delivery.replaces else self.delivery.send
                    await tell(Message(_STILL_AT_IT))
            return await asyncio.shield(task)
        except asyncio.CancelledError:
            task.cancel()
            await asyncio.wait([task])
            raise

    async def deliver(self, command: Command, reply: Reply, values: dict[str, object]) -> None:
        self._decide_privacy(command, values)
        refused, card = not (reply.ok or reply.is_question), self._card(command)
        was_typed = self.interaction.type is not discord.InteractionType.component
        if command.shows_a_book and (reply.is_question or (refused and was_typed)):
            reply.buttons.append(_edit_button(command, values))
        if self.remark and not refused:
            reply.blocks.append(SmallPrint(self.remark))
        if reply.amends:
            with suppress(StorageError):
                self._amendments = await self.earlier.showing(self._server_id, reply.amends)
        if not self._outlived_token:
            try:
                await (self._refuse(reply, card) if refused else self._show(command, reply, card))
                return
            except discord.HTTPException as error:
                token_is_dead = error.status in (401, 404)
                if not (command.slow and token_is_dead):
                    raise
        late = replace(reply, blocks=[f"{self.caller.name}, this is the outcome of your command:", *reply.blocks])
        message, _ = await self._message(late, card and replace(card, revision=0), laid_out=command.shows_a_book)
        await self.delivery.post(message, private=self.delivery.private or refused)

    def _card(self, command: Command) -> Card | None:
        if self.card is None and (command.shows_a_book or command.is_for_cart):
            return Card(self.caller.user_id, self.caller.name, private=self.delivery.private)
        return self.card

    async def _refuse(self, reply: Reply, card: Card | None) -> None:
        """In private. What its buttons then do goes where the reply would have gone."""
        if card:
            is_aside = bool(self.home) or not card.private
            revision = card.revision - 1 if self.home else 0
            card = Card(self.caller.user_id, self.caller.name, revision, card.private, is_aside, self.home)
            if self.place is Place.IN_PLACE:
                await self.delivery.defer()  # The token can then change the card, once the slip is corrected.
                self.earlier.keep_token(self.home, self.interaction)
        self.delivery.keep_private()
        message, _ = await self.in_time(self._message(replace(reply, status=None), card), self.limits.patience / 2)
        await self.delivery.aside(message)

    async def _show(self, command: Command, reply: Reply, card: Card | None) -> None:
        delivery, source = self.delivery, self.interaction.message
        is_laid_out = bool(source and source.flags.components_v2 and delivery.replaces)
        making = self._message(reply, card, laid_out=command.shows_a_book or is_laid_out)
        message, offers = await self.in_time(making, self.limits.patience / 2)
        if self.place is Place.ELSEWHERE:
            message_id = await self._show_elsewhere(message, laid_out=is_laid_out)
        elif self.place is Place.BESIDE:
            await delivery.beside(message, private=delivery.private)
            message_id = delivery.message_id
        else:
            await delivery.send(message)
            message_id = source.id if source and delivery.replaces else delivery.message_id
        self.has_changed_its_card = True
        try:
            await self._remember(message_id, reply, card, offers)
        except StorageError as error:  # The reply is out, and must not be followed by word that nothing was done.
            log.warning("What a message shows could not be stored: %s", error)

    async def _show_elsewhere(self, message: Message, *, laid_out: bool) -> int:
        interaction, delivery = self.interaction, self.delivery
        await delivery.send(
            layout.message_of(Reply(["Done. The outcome is in its own message."]), [], {}, laid_out=laid_out)
        )
        if self.home and await self.earlier.edit(interaction.client, interaction.channel_id or 0, self.home, message):
            return self.home
        await delivery.beside(message, private=delivery.private)
        if self.home and self.card:
            # The earlier message is out of reach, so at least none of its buttons may act.
            state = State(self.card.revision, "that it was corrected in a later message")
            with suppress(StorageError):
                await self.earlier.cards.save(self._server_id, self.home, state)
        return delivery.message_id

    async def _remember(self, message_id: int, reply: Reply, card: Card | None, offers: dict[str, str]) -> None:
        self._amendments = [(posted, other) for posted, other in self._amendments if posted.message_id != message_id]
        if card and card.revision:
            is_claimed = reply.status is not None and reply.status.tone is Tone.CLAIMED
            state = State(card.revision, layout.summary(reply), is_claimed, offers)
            await self.earlier.cards.save(self._server_id, message_id, state)
        if reply.shows and message_id:
            if self.place in (Place.AS_ASKED, Place.IN_PLACE):
                self.earlier.keep_token(message_id, self.interaction)
            posted = Posted(self.interaction.channel_id or 0, message_id, card.revision if card else 0)
            await self.earlier.note(self._server_id, reply.shows, posted)

    async def _message(
        self, reply: Reply, card: Card | None, *, laid_out: bool = False
    ) -> tuple[Message, dict[str, str]]:
        """The message, and the custom id of each of its buttons."""
        try:
            limit = min(self.interaction.filesize_limit, self.limits.largest_request)
            await layout.shrink_files(reply, limit, self.interaction.guild_id)
            controls = await components.controls_for(reply.buttons, self.database, self.caller, card)
        except Exception as error:
            reply = Reply([*reply.blocks, *refusal(error, "interaction").blocks], status=reply.status)
            controls = []
        asker = card.asker_name if card and not card.private else ""
        message = layout.message_of(reply, controls, self.command_ids, laid_out=laid_out, asker=asker)
        return message, {button.label: str(control.custom_id) for button, control in controls}

    async def _progress(self, text: str) -> None:
        if not self._outlived_token:
            await self.delivery.progress(text)

    def output(self, name: str) -> Path:
        self._folder = self._folder or Path(tempfile.mkdtemp(prefix="cutterbot-"))
        return self._folder / name

    async def _fetch(self, attachment: object) -> Path:
        return await download(attachment, self.output("upload"))


def without_claiming(command: Command, values: dict[str, object]) -> tuple[Command, dict[str, object]]:
    """The command that only suggests or judges the number which this one would claim."""
    if command.name != "claim":
        return command, values
    command = COMMANDS["check" if values.get(CUTTER.name) else "fit"]
    return command, {option.name: values[option.name] for option in command.options if option.name in values}


def _edit_button(command: Command, values: dict[str, object]) -> Button:
    """After a press of Claim or Release, the book is only fitted again."""
    is_a_press = not command.has_form or SHOWN.name in values
    command = COMMANDS["fit"] if is_a_press else command
    offered = {OTHERS, *(option.name for option in command.offered)}
    given = {command.named(name): value for name, value in values.items() if command.named(name) in offered}
    return Button("Edit", command.name, given, replaces=True, edits=True)
