"""A reply, in terms that know nothing of Discord or of a terminal. All of its text is plain text."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from cutter_engine import Doubt, Step

NOTE = "Note:"
# The characters that fit on a phone's line, code and prose together.
PHONE_LINE = 35


@dataclass(frozen=True, slots=True)
class Answer:
    """The value that was asked for. One that stands `alone` has a block to itself, from which it can be copied."""

    value: str
    label: str = ""
    alone: bool = False
    # It is a number for a spine, and so the largest thing in the reply.
    large: bool = False


class Row(NamedTuple):
    """A short code, and prose about it that may wrap. The prose of a `marked` row stands out."""

    code: str
    text: str
    marked: bool = False


@dataclass(frozen=True, slots=True)
class Listing:
    """Lines that are shown in columns. Where a screen may be too narrow for that, `rows` say the same."""

    lines: list[str]
    rows: tuple[Row, ...] = ()


@dataclass(frozen=True, slots=True)
class CommandLine:
    """Commands that can be clicked, where the front end allows it, and a few words about them."""

    names: tuple[str, ...]
    about: str = ""


class Headline(str):
    """A line that stands out."""


class Note(str):
    """A line that opens with `NOTE`, and should not be missed. `fact` is enough beside a button that settles it."""

    fact = ""


class SmallPrint(str):
    """A line that may be passed over."""


# A string is a line of prose.
Block = Answer | Listing | CommandLine | str


@dataclass(frozen=True, slots=True)
class Button:
    """A button is a command with its options filled in, so it is checked afresh whenever it is pressed."""

    label: str
    command: str
    options: Mapping[str, object] = field(default_factory=dict)
    # An option that the person is asked to type first.
    asks: str = ""
    # Whether its reply takes the place of the message that it is on.
    replaces: bool = False
    # A confirmation is for the person who was asked, and looks like the risk it is.
    confirms: bool = False
    # The likely values of `asks`, which make it a menu.
    choices: tuple[str, ...] = ()
    # It first opens the book's form, filled in with its options.
    edits: bool = False
    # It is the usual next step.
    leads: bool = False
    # The line of the reply that it belongs under, if not at the end.
    under: str = ""
    # Anyone's press changes the message. With any other button, a colleague gets a reply of their own.
    shared: bool = False
    # What the presser is said to be doing meanwhile, where the work is long.
    busy: str = ""


class Tone(Enum):
    SUGGESTED = auto()
    DOUBTED = auto()
    ASKING = auto()
    CLAIMED = auto()
    RELEASED = auto()


@dataclass(frozen=True, slots=True)
class Status:
    """Where a book or cart stands, for the others who see the reply. `book` names it, if nothing else does."""

    words: str
    tone: Tone
    book: str = ""


@dataclass(frozen=True, slots=True)
class Attachment:
    path: Path
    alt_text: str = ""


@dataclass(slots=True)
class Reply:
    """`data` holds the fields of the JSON form."""

    blocks: list[Block]
    data: dict[str, object] = field(default_factory=dict)
    buttons: list[Button] = field(default_factory=list)
    files: list[Attachment] = field(default_factory=list)
    ok: bool = True
    # It has no answer yet, through nobody's mistake, and so is shown wherever the answer would be.
    is_question: bool = False
    status: Status | None = None
    # What it shows that may later stop being so, such as a claim.
    shows: str = ""
    # For each such thing that this command ended, what the earlier replies that show it should say instead.
    amends: dict[str, "Reply"] = field(default_factory=dict)

    @property
    def text(self) -> str:
        return "\n".join(map(_plain, self.blocks))


class RefusalError(Exception):
    """A command cannot do what was asked. The message says why; a button may offer the way on."""

    def __init__(self, message: str, *buttons: Button, **data: object) -> None:
        super().__init__(message)
        self.buttons, self.data = list(buttons), data


class QuestionError(RefusalError):
    """A command must be told more. Its buttons are the likely answers."""

    book = ""


def _plain(block: Block) -> str:
    if isinstance(block, CommandLine):
        return ": ".join(filter(None, (" ".join(f"/{name}" for name in block.names), block.about)))
    if isinstance(block, Answer):
        return f"{block.value}   {block.label}".rstrip()
    return "\n".join(block.lines) if isinstance(block, Listing) else block


def step_blocks(steps: Iterable[Step]) -> list[Block]:
    """Steps that give characters go in columns; the others are sentences."""
    blocks: list[Block] = []
    for in_columns, run in groupby(steps, key=lambda step: bool(step.symbol)):
        rows = [(step.symbol.ljust(3), step.reason) for step in run]
        blocks += [columns(rows)] if in_columns else [reason for _, reason in rows]
    return blocks


def notes(warnings: Iterable[str]) -> list[Block]:
    return [note(warning) for warning in warnings]


def note(warning: str) -> Note:
    line = Note(f"{NOTE} {warning}")
    line.fact = warning.fact if isinstance(warning, Doubt) else warning
    return line


def columns(rows: Iterable[tuple[str, str]]) -> Listing:
    """Two columns, the first as wide as it needs to be, within reason."""
    rows = list(rows)
    width = min(max((len(left) for left, _ in rows), default=0), 28)
    lines = [f"{left:<{width}}  {right}".rstrip() for left, right in rows]
    return Listing(lines, tuple(Row(left.strip(), right) for left, right in rows))


def cut(text: str, length: int = 40) -> str:
    text = text.rstrip(" ,;:/")
    return text if len(text) <= length else text[: length - 1].rstrip() + "…"


def counted(number: int, one: str, many: str = "") -> str:
    """1 entry, 1,204 entries."""
    return f"{number:,} {one if number == 1 else many or one + 's'}"


def entries(number: int) -> str:
    return counted(number, "entry", "entries")
