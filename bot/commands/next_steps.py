"""The buttons under a call number, so that nobody has to type the book again."""

from collections.abc import Iterable

from bot.command import Call
from bot.commands.asking import CUTTER, again
from bot.reply import Button, note
from cutter_engine import CallNumber, Doubt

_MOST_REMEDIES = 10


def remedy_buttons(call: Call, command: str, warnings: Iterable[str], **more: object) -> list[Button]:
    """Each runs the command again, with the change that settles a doubt."""
    buttons: dict[str, Button] = {}
    for doubt in warnings:
        for remedy in doubt.remedies if isinstance(doubt, Doubt) else ():
            options = again(call, cutter=call.get(CUTTER)) | more | dict(remedy.options)
            button = Button(remedy.label, command, options, remedy.asks, replaces=True, under=note(doubt))
            if remedy.command:
                button = Button(remedy.label, remedy.command, remedy.options, remedy.asks, under=note(doubt))
            buttons.setdefault(remedy.label, button)
    return list(buttons.values())[:_MOST_REMEDIES]


def edit_buttons(call: Call, command: str) -> list[Button]:
    """The terminal needs none: it has its history."""
    button = Button("Edit", command, again(call, cutter=call.get(CUTTER)), replaces=True, edits=True)
    return [] if call.caller.local else [button]


def label_buttons(call: Call, number: CallNumber) -> list[Button]:
    """The terminal needs none: it has room for both in the reply."""
    button = Button(f"{call.settings.marc_field} and label", "label", {"call_number": str(number)})
    return [] if call.caller.local else [button]
