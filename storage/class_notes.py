"""What a team has noted of its classes, from the schedules."""

import json
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import bindparam, delete, insert, select

from cutter_engine import CallNumber, ClassNote, GoesBy
from cutter_engine.classes.scheme import NotedSubject
from storage.database import Session
from storage.schema import class_notes, moment, now

_READ = ("class_number", "goes_by", "table_name", "span", "subjects", "user_name", "noted_at")
_WITHIN = select(*(class_notes.c[name] for name in _READ)).where(
    class_notes.c.server_id == bindparam("server"),
    class_notes.c.shelf_key >= bindparam("start"),
    class_notes.c.shelf_key < bindparam("end"),
)


@dataclass(frozen=True, slots=True)
class Noted:
    note: ClassNote
    user_name: str
    noted_at: datetime


async def noted(session: Session, number: CallNumber | None = None) -> list[Noted]:
    """The notes on a class number and on every class under it; or all of the server's."""
    start = number.with_parts().key if number else ""
    bounds = {"server": session.server_id, "start": start, "end": start + "!" if number else "~"}
    found = []
    for class_number, goes_by, table, span, cutters, user_name, noted_at in await session.look_up(_WITHIN, bounds):
        subjects = tuple(NotedSubject(heading, cutter) for heading, cutter in json.loads(cutters).items())
        by = GoesBy(goes_by) if goes_by else None
        note = ClassNote(CallNumber.parse(class_number, local=True), by, table, span, subjects)
        found.append(Noted(note, user_name, moment(noted_at)))
    return found


async def notes_for(session: Session, number: CallNumber | None = None) -> tuple[ClassNote, ...]:
    return tuple(found.note for found in await noted(session, number))


async def save(session: Session, note: ClassNote, user_name: str) -> None:
    row = {
        "server_id": session.server_id,
        "shelf_key": note.class_number.key,
        "class_number": note.class_number.as_class,
        "goes_by": note.by or "",
        "table_name": note.table,
        "span": note.span,
        "subjects": json.dumps({each.heading: each.cutter for each in note.subjects}),
        "user_name": user_name,
        "noted_at": now(),
    }
    await session.connection.execute(insert(class_notes).prefix_with("OR REPLACE"), row)


async def clear(session: Session, number: CallNumber) -> None:
    own = (class_notes.c.server_id == session.server_id) & (class_notes.c.shelf_key == number.key)
    await session.connection.execute(delete(class_notes).where(own))
