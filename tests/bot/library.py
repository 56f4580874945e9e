"""A library's server in the simulated Discord, and what its members see."""

import re
from importlib.resources import files

import discord

from bot.commands import COMMANDS
from bot.discord_app.client import Cutterbot
from tests.channel import components_in, text_of

# Real records of the Library of Congress.
SHELFLIST = ("export.csv", (files("bot") / "sample.csv").read_bytes())


class Library:
    def __init__(self, env, name):
        self.env, self.server = env, env.create_guild(name)
        self.channel = self.server.create_text_channel("cataloging")
        self.managers = self.server.create_role("Heads", permissions=discord.Permissions(manage_guild=True))
        self.manager, self.member = self.join("Head", self.managers), self.join("Ann")

    def join(self, name, *roles):
        return self.server.add_member(self.env.create_user(name), roles=roles)

    async def type(self, person, command, first=None, **options):
        if first is not None:
            options[COMMANDS[command].options[0].name] = first
        return answered(await person.slash(self.channel, command, **options))

    async def restart(self, *served):
        old = self.env.bot
        await self.env.restart_bot(Cutterbot(old.database.path, served))
        await old.database.close()

    async def claimed(self):
        return text(await self.type(self.manager, "claims list", private=True))

    def public(self):
        """What the whole channel can see."""
        stored = self.env.backend.messages.get(self.channel.id, {}).values()
        return [said(message) for message in stored if not message.flags & discord.MessageFlags.ephemeral.flag]


def answered(result):
    assert result.acknowledged
    assert result.modal or text(result)
    return result


def shown(result):
    """The message that an interaction ended with."""
    return (result.followups or [result.response])[-1]


def said(message):
    return text_of({"content": message.content, "components": message.components})


def text(result):
    return said(shown(result))


def number(result):
    return number_in(text(result))


def number_in(words):
    """What stands as a heading, in the first two lines."""
    found = re.match(r"(?:.*\n)?#{1,3} `(.*)`$", words, re.MULTILINE)
    assert found, words
    return found[1]


def labels(result):
    return [part["label"] for part in components_in({"components": shown(result).components}) if "label" in part]


def fields(result):
    """A form's fields, with what they are filled in with."""
    return {part["custom_id"]: part.get("value") or "" for part in components_in(result.modal) if part["type"] == 4}


async def press(person, result, label):
    return answered(await person.click(shown(result), label=label))


async def submit(person, form, **changes):
    return answered(await person.submit_modal(form, fields(form) | changes))
