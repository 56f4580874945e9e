"""A button, menu or form. It acts on the present state of its message, and not on what the presser last saw."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import replace
from typing import Any

import discord

from bot.commands import COMMANDS
from bot.commands.claiming import PRESSED
from bot.commands.options import CLASS, ENTRY, RECORD, TITLE
from bot.discord_app import components, forms, markdown, pasting
from bot.discord_app.cards import Card, State
from bot.discord_app.components import Action
from bot.discord_app.replying import Place, Replying, without_claiming
from bot.dispatch import refusal, require_rights
from bot.reply import Headline, RefusalError
from storage.servers import NO_SERVER


class Press:
    def __init__(self, replying: Replying) -> None:
        self.replying, self.interaction, self.caller = replying, replying.interaction, replying.caller
        self.data: dict[str, Any] = dict(self.interaction.data or {})
        self.custom_id: str = self.data["custom_id"]
        self.source = self.interaction.message
        self.is_submitted = self.interaction.type is discord.InteractionType.modal_submit

    async def answer(self) -> None:
        action = await self._action(self.custom_id)
        card = action.card
        if card is None:
            self.replying.delivery.replaces = action.replaces
            await self._carry_out(action)
        elif not action.replaces or self._opens_a_form(action):
            await self._carry_out(await self._present(action, await self._state(self._home(card))))
        elif not (action.shared or card.is_asked_by(self.caller.user_id)):
            await self._as_their_own(await self._present(action, await self._state(self._home(card))))
        else:
            await self._in_place(action, card)

    async def _action(self, custom_id: str) -> Action:
        drawn_at = (self.source.edited_at or self.source.created_at) if self.source else None
        action = await components.action_of(custom_id, self.replying.database, self.caller, drawn_at)
        command = COMMANDS[action.command]
        if action.card is None and action.replaces and (command.shows_a_book or command.is_for_cart):
            # Earlier releases did not record who asked.
            return replace(action, card=Card(private=bool(self.source and self.source.flags.ephemeral)))
        return action

    def _opens_a_form(self, action: Action) -> bool:
        return not (self.is_submitted or self.data.get("values")) and bool(action.edits or action.asks)

    def _home(self, card: Card) -> int:
        """The message that the press is about; 0 if its outcome is to be a new one."""
        return card.home if card.is_aside else self.source.id if self.source else 0

    async def _state(self, message_id: int) -> State:
        return await self.replying.earlier.cards.state(self.caller.server_id or NO_SERVER, message_id)

    async def _present(self, action: Action, state: State) -> Action:
        """The button that now stands in the place of one that was drawn for an earlier revision."""
        assert action.card
        if state.revision <= action.card.revision or action.card.is_aside or (action.edits and self.is_submitted):
            return action  # A book's form says all there is to say of the book.
        if custom_id := state.offers.get(action.label):
            present = await self._action(custom_id)
            if _does_the_same(present, action):
                self.custom_id = custom_id
                return present
        if self.is_submitted:
            return action  # What was typed is not lost: it gets a reply of its own.
        now = f" It now says: {state.summary}." if state.summary else ""
        raise RefusalError(f"That message changed as you pressed, so I did nothing.{now}")

    async def _in_place(self, action: Action, card: Card) -> None:
        replying, home = self.replying, self._home(card)
        replying.delivery.replaces = True
        async with self._turn(home):
            state = await self._state(home)
            action = await self._present(action, state)
            assert action.card
            is_outdated = action.card.revision < state.revision
            if is_outdated and (state.is_claimed or not action.edits):
                await self._as_their_own(action, f"This is apart from the earlier message ({state.summary}).")
                return
            revision = max(state.revision, action.card.revision) + 1
            replying.card = replace(card, revision=revision if home else 0, is_aside=False, home=0)
            replying.place, replying.home = Place.ELSEWHERE if card.is_aside else Place.IN_PLACE, home
            async with self._showing_work(action):
                await self._carry_out(action)

    @asynccontextmanager
    async def _turn(self, message_id: int) -> AsyncIterator[None]:
        turn = self.replying.earlier.cards.turn(message_id) if message_id else asyncio.Lock()
        if turn.locked():
            await self.replying.delivery.defer()
        async with turn:
            yield

    @asynccontextmanager
    async def _showing_work(self, action: Action) -> AsyncIterator[None]:
        """Long work greys the buttons out and says who is at it. If nothing comes of it, they come back."""
        source, replying = self.source, self.replying
        if not action.busy or source is None:
            yield
            return
        words = markdown.rendered([Headline(f"{self.caller.name} {action.busy}…")])[0]
        content = f"{words}\n{source.content}"
        is_short = markdown.length(content) <= markdown.MESSAGE_LIMIT
        await replying.delivery.restyle(content if is_short else words, _buttons_of(source, disabled=True))
        try:
            yield
        finally:
            if not replying.has_changed_its_card:
                await replying.delivery.restyle(source.content, _buttons_of(source, disabled=False))

    async def _as_their_own(self, action: Action, remark: str = "") -> None:
        """In a new message with the presser's name. It claims nothing: they have not seen its number yet."""
        assert action.card
        replying = self.replying
        replying.card = Card(self.caller.user_id, self.caller.name, private=action.card.private)
        replying.place, replying.remark = Place.BESIDE, remark
        await self._carry_out(action, may_claim=False)

    async def _carry_out(self, action: Action, *, may_claim: bool = True) -> None:
        replying, command = self.replying, COMMANDS[action.command]
        if self._opens_a_form(action):
            await self._open_form(action)
            return
        values = dict(action.options)
        if self.is_submitted and action.edits:
            fields = dict(forms.submitted(self.data))
            try:
                values = forms.filled_in(command, action.options, fields)
            except RefusalError as error:
                await replying.deliver(command, refusal(error, command.name), values | fields)
                return
            if not action.options.get(RECORD.name):
                is_retyped = values.get(CLASS.name) != action.options.get(CLASS.name)
                values = pasting.with_records_number(values, is_class_meant=is_retyped and command.name != "check")
        elif action.asks:
            values[action.asks] = forms.typed_in(self.data) if self.is_submitted else self.data["values"][0]
        if not may_claim:
            command, values = without_claiming(command, values)
        elif command.name == "claim":
            values[PRESSED.name] = True
        await require_rights(command, replying.database, self.caller)
        await replying.answer(command, values)

    async def _open_form(self, action: Action) -> None:
        command, database = COMMANDS[action.command], self.replying.database
        if action.card is None or action.card.is_asked_by(self.caller.user_id):
            await require_rights(command, database, self.caller)
        custom_id = await components.form_id(self.custom_id, self.interaction, database, self.caller)
        if action.edits:
            title = "Edit the book" if action.replaces else ""
            await self.replying.delivery.open(forms.book_form(custom_id, command, action.options, title))
            return
        await forms.require_open_question(action.options.get("question"), database, self.caller)
        await self.replying.delivery.open(forms.modal_for(custom_id, command, action.asks, action.label))


def _does_the_same(present: Action, pressed: Action) -> bool:
    """Nobody claims a number that they have not seen, and an answer for one book is not given to another."""
    if pressed.shared:
        return present.options == pressed.options
    if pressed.edits or not pressed.replaces:
        return True
    return all(
        present.options.get(option.name) == pressed.options.get(option.name) for option in (ENTRY, TITLE, RECORD)
    )


def _buttons_of(message: discord.Message, *, disabled: bool) -> discord.ui.View:
    rows = (row for row in message.components if isinstance(row, discord.ActionRow))
    shown = (button for row in rows for button in row.children if isinstance(button, discord.Button))
    return components.view_with(
        [
            discord.ui.Button(label=button.label, style=button.style, custom_id=button.custom_id, disabled=disabled)
            for button in shown
        ]
    )
