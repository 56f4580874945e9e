"""How a command is declared. Both front ends, /help and the reference all follow from one declaration."""

import re
from collections.abc import Awaitable, Callable, Collection, Mapping
from contextlib import AbstractAsyncContextManager
from dataclasses import dataclass, field, replace
from enum import Enum, StrEnum, auto
from pathlib import Path
from typing import Any, Generic, Self, TypeVar, cast

from bot.reply import Reply
from storage.database import Database, Session
from storage.servers import ServerSettings

T = TypeVar("T")

# Given what has been typed so far, the values to suggest, each with its label.
Suggest = Callable[["Call", str], Awaitable[list[tuple[str, str]]]]

_LONGEST_LABEL = 100


def suggestion(value: str, remark: str) -> tuple[str, str]:
    """A label and its value. Discord sometimes sends the label back instead, so `unlabelled` must undo it."""
    room = _LONGEST_LABEL - len(f"{value} ‹›")
    remark = re.sub("[‹›]", "", remark)[: max(room, 0)]
    return f"{value} ‹{remark}›" if remark else value, value


def unlabelled(text: str) -> str:
    return re.sub(" ‹[^‹›]*›$", "", text)


class Role(int):
    """A Discord role's id."""


@dataclass(frozen=True, slots=True)
class Option(Generic[T]):
    """`type` is str, int, bool, Path, Role or a StrEnum."""

    name: str
    type: type[T]
    help: str
    required: bool = False
    # The least and greatest number, or the shortest and longest text.
    bounds: tuple[int, int] = (0, 1000)
    suggest: Suggest | None = None
    several_lines: bool = False
    # Filled in by a button, and not offered to people.
    internal: bool = False
    # A required option may be left out when this other one is given.
    unless: str = ""
    # Other names that people type for it.
    aliases: tuple[str, ...] = ()
    # Typed without its name, a last word of this shape is its value.
    loose: str = ""

    @property
    def choices(self) -> list[str]:
        """The only values that it takes, if it is a choice."""
        return [choice.value for choice in self.type.__members__.values()] if issubclass(self.type, StrEnum) else []

    @property
    def needed(self) -> Self:
        return replace(self, required=True)


class Needs(Enum):
    """What a command needs of the place and the person."""

    NOTHING = auto()
    SERVER = auto()
    CLAIM_RIGHT = auto()
    MANAGE_RIGHT = auto()


@dataclass(frozen=True, slots=True)
class Caller:
    """Who asks, and where. `server_id` is None in a direct message."""

    server_id: int | None
    user_id: int
    name: str
    manages_server: bool = False
    roles: frozenset[int] = frozenset()
    role_names: Mapping[int, str] = field(default_factory=dict)
    # At the terminal, where a file stays where it is and can be named again.
    local: bool = False
    # In a server that the bot is not set up to serve, and for which it keeps nothing.
    unserved: bool = False


@dataclass(frozen=True, slots=True)
class Call:
    """One use of a command."""

    database: Database
    caller: Caller
    # Where to write a file for the reply, given its name.
    output: Callable[[str], Path]
    progress: Callable[[str], Awaitable[None]]
    values: Mapping[str, object]
    settings: ServerSettings

    def __getitem__(self, option: Option[T]) -> T:
        return cast(T, self.values[option.name])

    def get(self, option: Option[T]) -> T | None:
        return cast(T | None, self.values.get(option.name))

    def text(self, option: Option[str]) -> str:
        return self.get(option) or ""

    @property
    def server_id(self) -> int:
        assert self.caller.server_id is not None  # The command's `needs` saw to it.
        return self.caller.server_id

    @property
    def may_manage(self) -> bool:
        return self.caller.manages_server or self.settings.manage_role in self.caller.roles

    @property
    def may_claim(self) -> bool:
        return self.may_manage or self.settings.claim_role in (None, *self.caller.roles)

    def reading(self) -> AbstractAsyncContextManager[Session]:
        return self.database.reading(self.server_id)

    def writing(self) -> AbstractAsyncContextManager[Session]:
        return self.database.writing(self.server_id)


@dataclass(frozen=True, slots=True)
class Command:
    """`name` is one word, or a group and a word. Required options come first."""

    name: str
    help: str
    run: Callable[[Call], Awaitable[Reply]]
    options: tuple[Option[Any], ...] = ()
    needs: Needs = Needs.SERVER
    example: str = ""
    # It writes or takes long, so Discord is soon told that an answer is coming, and its outcome is never dropped.
    slow: bool = False
    always_private: bool = False
    internal: bool = False
    # It is about one book, which can be described in a form.
    has_form: bool = False
    # Its reply shows a cart, or one book although it has no form. Several people may act on such a reply.
    is_for_cart: bool = False
    is_for_book: bool = False
    # Its reply is for the channel, even when its button is on a private message.
    always_public: bool = False

    @property
    def shows_a_book(self) -> bool:
        return self.has_form or self.is_for_book

    def lacks(self, given: Collection[str]) -> list[Option[Any]]:
        """The required options that are neither given nor stood in for."""
        required = (option for option in self.options if option.required)
        return [option for option in required if option.name not in given and option.unless not in given]

    def named(self, typed: str) -> str:
        """The name of the option that a typed one stands for."""
        return next((option.name for option in self.options if typed in option.aliases), typed)

    @property
    def offered(self) -> tuple[Option[Any], ...]:
        return tuple(option for option in self.options if not option.internal)
