"""What a button does, when that is too long to travel in the button itself, and what its message now shows."""

import hashlib

from sqlalchemy import delete, insert, select

from storage.database import Database, Session
from storage.limits import BUTTONS_LAST
from storage.schema import buttons, now
from storage.servers import NO_SERVER


def token_for(server_id: int, action: str) -> str:
    return hashlib.sha256(f"{server_id} {action}".encode()).hexdigest()[:32]


async def save(session: Session, action: str) -> str:
    """Returns the token that the button carries instead."""
    token = token_for(session.server_id, action)
    await _put(session, token, action)
    return token


async def _put(session: Session, token: str, action: str) -> None:
    row = {"token": token, "server_id": session.server_id, "action": action, "created_at": now()}
    await session.connection.execute(insert(buttons).prefix_with("OR REPLACE"), row)


async def remember(session: Session, about: str, state: str) -> None:
    """Something about a message, which lasts as long as its buttons do."""
    await _put(session, token_for(session.server_id, about), state)


async def recall(session: Session, about: str) -> str | None:
    return await action_of(session, token_for(session.server_id, about))


async def action_of(session: Session, token: str) -> str | None:
    query = select(buttons.c.action).where(buttons.c.token == token, buttons.c.server_id == session.server_id)
    action: str | None = await session.connection.scalar(query)
    return action


async def forget_old(database: Database) -> None:
    async with database.writing(NO_SERVER) as session:
        await session.connection.execute(
            delete(buttons).where(buttons.c.created_at < now() - BUTTONS_LAST.total_seconds())
        )
