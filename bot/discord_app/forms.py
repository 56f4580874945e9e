"""Forms: one that asks for a single option, and one for a whole book."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import discord

from bot.command import Caller, Command
from bot.commands.options import ABOUT, CLASS, ENTRY, PRIVATE, RECORD, TITLE, YEAR
from bot.reply import RefusalError, cut
from bot.typed import parse_options, typed_options
from storage import practice
from storage.database import Database

_LONGEST_VALUE, _LONGEST_TITLE = 4000, 45
# A form has five fields at most, so the rarer options share this one, written as in a command.
OTHERS = "others"
_LABELS = {
    CLASS.name: ("Class", "As in QA76, or a whole call number"),
    ENTRY.name: ("Main entry", "A name, surname first, or else the title"),
    TITLE.name: ("Title", "When the main entry is a name"),
    YEAR.name: ("Year", "As in the imprint"),
    ABOUT.name: ("Subject", "The person, place or topic that the book is about"),
    RECORD.name: ("MARC record", "Paste one in place of typing the book"),
    OTHERS: ("Other options", "As in about:Beethoven form:copy volume:v.2"),
}


def _modal(title: str, custom_id: str, fields: list[discord.ui.Label[Any]]) -> discord.ui.Modal:
    modal = discord.ui.Modal(title=title, custom_id=custom_id)
    for field in fields:
        modal.add_item(field)
    modal.stop()
    return modal


def modal_for(custom_id: str, command: Command, asks: str, title: str = "") -> discord.ui.Modal:
    """The form that asks for one option, under the label of the button that opened it."""
    option = next(option for option in command.options if option.name == asks)
    longest = min(option.bounds[1], _LONGEST_VALUE)
    box: discord.ui.TextInput[Any] = discord.ui.TextInput(custom_id=asks, max_length=longest)
    label, hint = _LABELS.get(asks, (asks.capitalize(), option.help))
    field: discord.ui.Label[Any] = discord.ui.Label(text=label, description=hint, component=box)
    return _modal(cut(title or f"Give the {label.lower()}", _LONGEST_TITLE), custom_id, [field])


def book_fields(command: Command, values: Mapping[str, object]) -> dict[str, str]:
    """What the book's form shows. A value that is too long for a form is left out, and so stays as it is."""
    typed = [CLASS.name, ENTRY.name, TITLE.name, YEAR.name]
    if values.get(RECORD.name):
        names = [CLASS.name, RECORD.name, OTHERS]
    else:
        names = [*typed, OTHERS if values.get(CLASS.name) and values.get(ENTRY.name) else RECORD.name]
    # What could not be read is shown again as it was typed.
    others = str(values.get(OTHERS) or " ".join(typed_options(_taking_others(command, names), values)))
    fields = {name: others if name == OTHERS else str(values.get(name) or "") for name in names}
    return {name: text for name, text in fields.items() if len(text) <= _LONGEST_VALUE}


def _taking_others(command: Command, shown: list[str]) -> Command:
    """The command with only the options that have no field. Text without a name goes to the first, the subject."""
    hidden = (*shown, ABOUT.name, RECORD.name, PRIVATE.name)
    others = (replace(option, required=False, loose="") for option in command.offered if option.name not in hidden)
    return replace(command, options=(ABOUT, *others))


def book_form(custom_id: str, command: Command, values: Mapping[str, object], title: str = "") -> discord.ui.Modal:
    """No field is required, since a record can stand in for any other."""
    fields: list[discord.ui.Label[Any]] = []
    for name, text in book_fields(command, values).items():
        style = discord.TextStyle.paragraph if name == RECORD.name else discord.TextStyle.short
        box: discord.ui.TextInput[Any] = discord.ui.TextInput(
            custom_id=name, style=style, default=text or None, required=False
        )
        label, hint = _LABELS[name]
        fields.append(discord.ui.Label(text=label, description=hint, component=box))
    return _modal(title or f"{command.name.capitalize()} a book", custom_id, fields)


def filled_in(command: Command, options: Mapping[str, object], fields: Mapping[str, str]) -> dict[str, object]:
    """The options as a submitted book form leaves them. What was emptied is no longer given."""
    values = {**options, **fields}
    if OTHERS in fields:
        others = _taking_others(command, list(fields))
        replaced = {OTHERS, *(option.name for option in others.options)}
        values = {name: value for name, value in values.items() if name not in replaced}
        values |= parse_options(others, fields[OTHERS])
    return {name: value for name, value in values.items() if str(value).strip()}


def submitted(data: object) -> Iterator[tuple[str, str]]:
    """The fields of a submitted form, by name, however they are nested."""
    if isinstance(data, list):
        for part in data:
            yield from submitted(part)
    elif isinstance(data, dict) and data.get("type") == discord.ComponentType.text_input.value:
        yield str(data["custom_id"]), str(data.get("value") or "")
    elif isinstance(data, dict):
        yield from submitted(data.get("component") or data.get("components"))


def typed_in(data: object) -> str:
    """The text in a submitted form that has one field."""
    return "".join(text for _, text in submitted(data))


async def require_open_question(question: object, database: Database, caller: Caller) -> None:
    """Nobody should type an answer only to hear that it cannot be taken."""
    if not isinstance(question, int) or caller.server_id is None:
        return
    async with database.reading(caller.server_id) as session:
        asked = await practice.by_number(session, question)
    if asked and not asked.drill and asked.user_id != caller.user_id:
        raise RefusalError("That question is someone else's. Get your own with /practice.")
    if asked and not asked.open:
        raise RefusalError("That drill has been revealed, so it takes no more answers.")
