"""A server's settings, and whether the bot is still a member of it."""

from collections.abc import Collection
from dataclasses import asdict, dataclass, fields, replace
from datetime import date

from sqlalchemy import ColumnElement, bindparam, case, exists, func, select, update
from sqlalchemy.dialects.sqlite import insert

from cutter_engine import Habits
from storage.database import Database, Session
from storage.limits import GRACE_AFTER_REMOVAL, LONGEST_BREAK_COUNTED, SILENCE_MEANS_REMOVAL
from storage.schema import claims, facts, moment, now, servers

# The server id for work that belongs to no server.
NO_SERVER = -1
_LAST_LOOKED = "membership-noted-at"


@dataclass(frozen=True, slots=True)
class ServerSettings:
    digits: int = 2
    trailing_x: bool = False
    marc_field: str = "050"
    delimiter: str = "$"
    claim_role: int | None = None
    manage_role: int | None = None
    keep_copy: bool = False

    @property
    def habits(self) -> Habits:
        return Habits(self.digits, self.trailing_x)


_SETTINGS = select(*(servers.c[field.name] for field in fields(ServerSettings))).where(servers.c.id == bindparam("id"))


async def settings(session: Session) -> ServerSettings:
    rows = await session.look_up(_SETTINGS, {"id": session.server_id})
    found = ServerSettings(*rows[0]) if rows else ServerSettings()
    return replace(found, trailing_x=bool(found.trailing_x), keep_copy=bool(found.keep_copy))


async def save_settings(session: Session, changed: ServerSettings) -> None:
    await set_columns(session, **asdict(changed))


async def set_columns(session: Session, **values: object) -> None:
    """Write to the server's row, which is made on first use."""
    row = insert(servers).values(id=session.server_id, **values)
    await session.connection.execute(row.on_conflict_do_update(index_elements=["id"], set_=values))


async def note_membership(database: Database, present: Collection[int]) -> list[int]:
    """Record which servers the bot is in, outages included. Returns those that removed it, once their grace is over."""
    async with database.writing(NO_SERVER) as session:
        await _leave_out_break(session)
        execute = session.connection.execute
        known = {row.id: row for row in await execute(select(servers))}
        for server_id in present:
            if server_id not in known or not known[server_id].on_discord or known[server_id].removed_at:
                its_own = Session(session.connection, server_id)
                await set_columns(its_own, on_discord=True, removed_at=None, memberless=False)
        gone = [row for row in known.values() if row.on_discord and not row.memberless and row.id not in present]
        await execute(
            update(servers)
            .where(servers.c.id.in_([row.id for row in gone if not row.removed_at]))
            .values(removed_at=now())
        )
    return [row.id for row in gone if row.removed_at and now() - row.removed_at >= GRACE_AFTER_REMOVAL.total_seconds()]


def _wait_from_today() -> ColumnElement[int]:
    """The value of `removed_at` for a server whose wait starts now."""
    return case((servers.c.memberless, now() + int(SILENCE_MEANS_REMOVAL.total_seconds())), else_=now())


async def _leave_out_break(session: Session) -> None:
    """Nobody can use a bot that is off, and a wrong clock must not use up a whole wait."""
    last_looked = int(await _fact(session, _LAST_LOOKED) or now())
    uncounted = max(now() - last_looked - int(LONGEST_BREAK_COUNTED.total_seconds()), 0)
    put_off = func.min(servers.c.removed_at + uncounted, _wait_from_today())
    await session.connection.execute(
        update(servers).where(servers.c.removed_at.is_not(None)).values(removed_at=put_off)
    )
    await _save_fact(session, _LAST_LOOKED, str(now()))


async def restart_wait(database: Database, server_id: int) -> None:
    """For a use from the terminal, or by a server that is off the list. It stores nothing for an unknown server."""
    is_waiting = (servers.c.id == server_id) & servers.c.removed_at.is_not(None)
    async with database.reading(server_id) as session:
        if not await session.connection.scalar(select(exists().where(is_waiting))):
            return
    async with database.writing(server_id) as session:
        never_sooner = func.max(servers.c.removed_at, _wait_from_today())  # This process's clock may be behind.
        await session.connection.execute(update(servers).where(is_waiting).values(removed_at=never_sooner))


async def erasures_to_come(database: Database) -> dict[int, date]:
    """The earliest day for each server that removed the bot and has claims or a shelflist to lose."""
    has_data = servers.c.snapshot_id.is_not(None) | exists().where(claims.c.server_id == servers.c.id)
    removed = select(servers).where(servers.c.removed_at.is_not(None), ~servers.c.memberless, has_data)
    async with database.reading(NO_SERVER) as session:
        rows = await session.connection.execute(removed)
        return {row.id: (moment(row.removed_at) + GRACE_AFTER_REMOVAL).date() for row in rows}


async def note_use(database: Database, server_id: int) -> None:
    """For a server that the bot is no member of: put off the day on which it will count as removed."""
    async with database.writing(server_id) as session:
        so_far = await session.connection.scalar(select(servers.c.removed_at).where(servers.c.id == server_id))
        removed_at = max(so_far or 0, now() + int(SILENCE_MEANS_REMOVAL.total_seconds()))
        await set_columns(session, on_discord=True, removed_at=removed_at, memberless=True)


async def long_silent(database: Database) -> list[int]:
    """The servers with no bot member whose silence has outlasted the grace period too."""
    is_over = servers.c.removed_at <= now() - GRACE_AFTER_REMOVAL.total_seconds()
    async with database.reading(NO_SERVER) as session:
        return list(await session.connection.scalars(select(servers.c.id).where(servers.c.memberless, is_over)))


async def fact(database: Database, name: str) -> str | None:
    """Something that the bot remembers about itself."""
    async with database.reading(NO_SERVER) as session:
        return await _fact(session, name)


async def _fact(session: Session, name: str) -> str | None:
    value: str | None = await session.connection.scalar(select(facts.c.value).where(facts.c.name == name))
    return value


async def save_fact(database: Database, name: str, value: str) -> None:
    async with database.writing(NO_SERVER) as session:
        await _save_fact(session, name, value)


async def _save_fact(session: Session, name: str, value: str) -> None:
    await session.connection.execute(insert(facts).prefix_with("OR REPLACE").values(name=name, value=value))
