"""What people paste into Discord: a whole command in its first option, or a book in a message."""

import re
from contextlib import suppress

from bot.command import Command, unlabelled
from bot.commands.asking import OTHER_CLASS, call_number_typed
from bot.commands.options import CLASS, RECORD
from bot.commands.pasted import fields_in, is_structured
from bot.reply import RefusalError
from bot.typed import parse_options
from cutter_engine import CallNumber, CallNumberError, CutterError, pasted_record
from cutter_engine.records.marc_fields import call_number_in
from cutter_engine.shelves.shelf import class_range
from cutter_engine.shelves.whole_numbers import plainly_whole

_NAMES_THE_BOOK = {"100", "110", "111", "130", "245"}
_FIRST_TAG = re.compile(
    r"(?<!\S)[=.]?(?:(?:LDR|[012]\d\d)(?!\w)|(?:1[01]0|111|130)[0-3] (?=[^\W\da-z])|245[01]\d(?=[^\W\d]))"
)
_VOLUME = r"(?i:v|vol|no|pt|c|bd|t|suppl)\b\.? ?\d*"
# In running text only capitals mark a class, and whatever follows must look like a cutter, date or volume.
_CALL_NUMBER = re.compile(
    r"\b[A-Z]{1,3} ?\d{1,4}(?:\.\d+)?"
    r"(?P<rest>(?:\s?\.?[A-Z]\d+[a-z]*|\s(?:[A-Z][a-z]{0,3}\s)?\d{4}[a-z]{0,2}\b)*)"
    rf"(?:\s(?=\S+ ?\d){_VOLUME})?"
)


def unpasted(command: Command, values: dict[str, object]) -> dict[str, object]:
    """A whole command that is pasted into Discord arrives in the first option. Take it apart as if typed."""
    first = command.options[0] if command.options else None
    text = values.get(first.name) if first else None
    if first is None or first.type is not str or not isinstance(text, str):
        return values
    text = unlabelled(text).removeprefix(f"/{command.name} ")
    others = {name: value for name, value in values.items() if name != first.name}
    if first.name == CLASS.name and _is_only_a_number(text):
        return others | {first.name: text}
    names = "|".join(name for option in command.offered for name in (option.name, *option.aliases))
    if not (command.lacks(values) or re.search(rf'(?:^|\s)(?:{names}):\S|^"[^"]*"$', text)):
        return values
    return others | parse_options(command, text)


def _is_only_a_number(text: str) -> bool:
    """Whether no part of it can be an entry, as the J38 of QA76.73 J38 is none."""
    try:
        tail = CallNumber.parse(text, local=True).tail
    except CallNumberError:
        return False
    return not tail or re.fullmatch(rf"(?:{_VOLUME} ?)+", tail) is not None


def book_in_message(message: str) -> dict[str, object]:
    """The options of /fit that a message gives: its record, or else its call number."""
    text = re.sub(r"```(?:[a-z]+\n)?|`|\*\*|^>+ ", "", message, flags=re.MULTILINE)
    if is_structured(text):
        return {RECORD.name: text}
    first_tag = _FIRST_TAG.search(text)
    record = text[first_tag.start() :].strip() if first_tag else ""
    try:
        fields = pasted_record(record)
    except CutterError:
        if not any(found["rest"] for found in _CALL_NUMBER.finditer(text)) or re.search(r"(?<!\S)=?245", text):
            raise
        fields = []  # Talk about a call number, with some figures in it.
    if _NAMES_THE_BOOK & {field.tag for field in fields} and (len(fields) > 1 or text.strip() == record):
        return {RECORD.name: record}
    if number := call_number_in(fields):
        return {CLASS.name: str(number)}
    for found in sorted(_CALL_NUMBER.finditer(text), key=lambda found: not found["rest"]):
        with suppress(CallNumberError):
            return {CLASS.name: str(CallNumber.parse(" ".join(found[0].split())))}
    raise RefusalError("I found no MARC record or LC call number in that message.")


def needs_the_form(command: Command, values: dict[str, object]) -> bool:
    """Whether the book's class or main entry is still to be given."""
    given = {command.named(name) for name, value in values.items() if str(value).strip()}
    if not command.has_form or command.lacks(given):
        return command.has_form
    return CLASS.name not in given and call_number_in(fields_in(str(values[RECORD.name]))) is None


def with_records_number(values: dict[str, object], *, is_class_meant: bool) -> dict[str, object]:
    """Discord makes people give a class before they can paste a record, so the record's own number counts too.

    Where the two differ, the class wins if it `is_class_meant`, and the reply names the other.
    """
    try:
        typed, own = call_number_typed(str(values[CLASS.name])), call_number_in(fields_in(str(values[RECORD.name])))
    except (KeyError, CutterError, RefusalError):
        return values  # The command says what is wrong.
    if own is None or plainly_whole(typed):
        return values
    without_class = {name: value for name, value in values.items() if name != CLASS.name}
    start, end = class_range(typed)
    if start <= own.key < end:
        return without_class
    if typed.key.startswith(own.key + " "):  # The record has only a class, and the one typed is within it.
        return values
    return (
        values | {OTHER_CLASS.name: str(own)} if is_class_meant else without_class | {OTHER_CLASS.name: typed.as_class}
    )
