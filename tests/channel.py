"""The messages of the Discord on the loopback interface. It keeps them, and refuses what Discord would."""

import itertools
from copy import deepcopy
from dataclasses import dataclass
from datetime import UTC, datetime

from discord.utils import time_snowflake

BOT = {"id": "900", "username": "Cutterbot", "discriminator": "0", "avatar": None, "bot": True}
CHANNEL, DIRECT = 7, 8
EPHEMERAL, THINKING, V2 = 1 << 6, 1 << 7, 1 << 15
MESSAGE, DEFERRED, DEFERRED_UPDATE, UPDATE, FORM = 4, 5, 6, 7, 9


def components_in(payload):
    """Every component of a message or form, however nested."""
    for component in payload.get("components") or filter(None, [payload.get("component")]):
        yield component
        yield from components_in(component)


def text_of(message):
    """What a message says, whether as content or in Components V2."""
    return message.get("content") or "\n".join(part["content"] for part in components_in(message) if "content" in part)


def controls_of(message):
    """Its live buttons and menus, by label."""
    parts = (part for part in components_in(message) if part["type"] in (2, 3) and not part.get("disabled"))
    return {part.get("label") or part["placeholder"]: part for part in parts}


class RefusedError(Exception):
    def __init__(self, code, reason, status=400):
        super().__init__(reason)
        self.code, self.status = code, status


@dataclass
class Token:
    """One interaction. `original` is the id of the message that its token edits."""

    user: int
    source: int = 0
    is_a_submission: bool = False
    is_answered: bool = False
    original: int = 0


class Channel:
    def __init__(self):
        self.messages, self.tokens = {}, {}
        # Who alone sees each private message.
        self.readers = {}
        # Each edit, as the message before it and after it.
        self.edits = []
        self.is_hidden_from_bot = False
        self._ids = itertools.count(time_snowflake(datetime.now(UTC)))

    def seen_by(self, user=None):
        """Copies of the messages as they are now. With no user, the public ones."""
        return [deepcopy(message) for key, message in self.messages.items() if self.readers.get(key, user) == user]

    def respond(self, token, payload):
        if token.is_answered:
            raise RefusedError(40060, "Interaction has already been acknowledged.")
        kind, data = payload["type"], payload.get("data") or {}
        if kind in (DEFERRED_UPDATE, UPDATE) and not token.source:
            raise RefusedError(50035, "There is no message to update.")
        if kind == FORM and token.is_a_submission:
            raise RefusedError(50035, "A form cannot answer a form.")
        if kind in (MESSAGE, DEFERRED):
            flags = data.get("flags", 0) | THINKING * (kind == DEFERRED)
            token.original = int(self.post(data | {"flags": flags}, token.user)["id"])
        elif kind in (DEFERRED_UPDATE, UPDATE):
            if kind == UPDATE:
                self.edit(token.source, data)
            token.original = token.source
        token.is_answered = True
        return token.original

    def follow_up(self, token, payload):
        if not token.is_answered:
            raise RefusedError(10015, "Unknown Webhook", 404)
        if self.messages.get(token.original, {}).get("flags", 0) & THINKING:
            return self.edit(token.original, payload)
        return self.post(payload, token.user)

    def post(self, payload, user=None, channel=CHANNEL):
        key = next(self._ids)
        message = {name: [] for name in ("attachments", "embeds", "mentions", "mention_roles")}
        message |= dict.fromkeys(("tts", "pinned", "mention_everyone"), False)
        message |= {"id": str(key), "channel_id": str(channel), "author": BOT, "type": 0, "edited_timestamp": None}
        message |= {"content": payload.get("content") or "", "components": payload.get("components") or []}
        message["flags"] = payload.get("flags", 0)
        _check(message)
        if channel == CHANNEL:
            self.messages[key] = message
        if message["flags"] & EPHEMERAL:
            self.readers[key] = user
        return message

    def edit(self, key, payload):
        if key not in self.messages:
            raise RefusedError(10008, "Unknown Message", 404)
        before = self.messages[key]
        # The V2 flag can be set, and never removed. Nor can a message stop being private.
        after = before | {"flags": before["flags"] & ~THINKING | payload.get("flags", 0) & V2}
        after |= {name: payload[name] or type(before[name])() for name in ("content", "components") if name in payload}
        _check(after)
        self.messages[key] = after
        self.edits.append((before, after))
        return after

    def edit_as_bot(self, key, payload):
        if self.is_hidden_from_bot:
            raise RefusedError(50001, "Missing Access", 403)
        if key in self.readers:
            raise RefusedError(10008, "Unknown Message", 404)
        return self.edit(key, payload)


def _check(message):
    parts = list(components_in(message))
    ids = [part["custom_id"] for part in parts if "custom_id" in part]
    if len(set(ids)) < len(ids) or any(len(each) > 100 for each in ids):
        raise RefusedError(50035, "A custom id is repeated or too long.")
    if message["flags"] & V2:
        if message["content"]:
            raise RefusedError(50035, "The 'content' field cannot be used with IS_COMPONENTS_V2.")
        if not 0 < len(parts) <= 40 or len(text_of(message)) > 4000:
            raise RefusedError(50035, "Too many components, or none, or too much text.")
    elif any(part["type"] not in (1, 2, 3) for part in parts) or len(message["content"]) > 2000:
        raise RefusedError(50035, "That needs IS_COMPONENTS_V2.")
