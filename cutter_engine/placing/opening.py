"""The cutter to try first: the table's, with every step, and then where an old rule or a span moves it."""

from cutter_engine.headings.filing import first_word
from cutter_engine.placing.alphabet import shared_start
from cutter_engine.placing.slot_order import Arrangement
from cutter_engine.placing.spans import Room
from cutter_engine.table import Step, spelled, table_steps


def opening(key: str, filed_by: str, older_rule: str, arrangement: Arrangement, digits: int) -> tuple[str, list[Step]]:
    """`key` is the heading under today's rules, and `filed_by` as the neighbours file it."""
    steps = list(table_steps(key, digits))
    cutter = spelled(tuple(steps))
    if older_rule:
        older = spelled(table_steps(filed_by, digits))
        outcome = f"{older} takes the place of {cutter}" if older != cutter else f"{older} files by the old rule"
        steps.append(Step("", f"{outcome}: the neighbours file {older_rule}, as before 1981 (G 100)."))
        cutter = older
    room = arrangement.room(filed_by)
    if room.by_table:
        return cutter, steps
    moved = _in_span(filed_by, room, arrangement, digits)
    return moved, [*steps, Step("", _why_moved(cutter, moved, room, arrangement))]


def _adds_digits(room: Room) -> bool:
    return len(room.stem) > 1 and len(room.floor) <= 1


def _in_span(key: str, room: Room, arrangement: Arrangement, digits: int) -> str:
    """The number that a heading's place in the alphabet gives it inside a span."""
    shared = shared_start(room.floor, room.ceiling or "9" * 9)
    length = 1 if _adds_digits(room) else max(min(digits, 2), len(shared) + 1)
    if arrangement.documents:
        if not first_word(key):
            return room.stem + room.floor + "3"
        length = max(length, len(room.floor) + 1)
    number = f"{min(room.position, 0.999999):.12f}"[2 : 2 + length]
    return room.stem + number[:-1] + max(number[-1], "2")


def _why_moved(cutter: str, moved: str, room: Room, arrangement: Arrangement) -> str:
    if moved == cutter:
        return f"{moved} is open to it, and in its alphabetical place."
    instead = f"{moved} takes the place of {cutter}"
    if arrangement.documents:
        return f"{instead}, to file after {arrangement.documents}, a documents number (G 63 sec. 3)."
    if _adds_digits(room):
        return f"{instead}: only digits can be added to {room.stem}, and they go by place in the alphabet (G 58)."
    return f"{instead}: the alphabet is squeezed to fit in {arrangement.span} (G 58)."
