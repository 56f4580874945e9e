"""Connections and transactions."""

import asyncio
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from sqlalchemy import URL, event
from sqlalchemy.engine.interfaces import DBAPIConnection
from sqlalchemy.exc import DBAPIError
from sqlalchemy.ext.asyncio import AsyncConnection, create_async_engine

from storage import upkeep

_WAIT_FOR_WRITER = 60.0
_PRAGMAS = (
    "busy_timeout = 60000",
    "synchronous = FULL",  # An acknowledged claim must outlast a power cut.
    "foreign_keys = ON",
    "secure_delete = ON",
    "journal_size_limit = 67108864",
    # From here on we retry ourselves: SQLite backs off so far that it misses the pauses between an import's batches.
    "busy_timeout = 10",
)


@dataclass(frozen=True, slots=True)
class Session:
    """One transaction on behalf of one server. Every query is scoped by `server_id`."""

    connection: AsyncConnection
    server_id: int


class Database:
    """One SQLite file in WAL mode, shared by every server and by any number of processes."""

    def __init__(self, path: Path) -> None:
        self.path = path
        url = URL.create("sqlite+aiosqlite", database=str(path))
        self._engine = create_async_engine(url, isolation_level="AUTOCOMMIT", pool_size=8, max_overflow=24)
        event.listen(self._engine.sync_engine, "connect", _configure)
        # Writers in this process queue here, in order of arrival.
        self._writer = asyncio.Lock()

    @classmethod
    async def open(cls, path: Path) -> Self:
        """Open a database, creating or migrating it as needed."""
        await asyncio.to_thread(upkeep.prepare, path)
        return cls(path)

    async def close(self) -> None:
        await self._engine.dispose()

    @asynccontextmanager
    async def reading(self, server_id: int) -> AsyncIterator[Session]:
        """A consistent view, which no writer waits for."""
        async with self._connection() as connection:
            await _patiently(connection, "BEGIN", "SELECT 1 FROM facts LIMIT 1")
            yield Session(connection, server_id)

    @asynccontextmanager
    async def writing(self, server_id: int, attach: Path | None = None) -> AsyncIterator[Session]:
        """The only writer in any process, from its first read to its commit. `attach` is readable as `staging`."""
        async with self._writer, self._connection() as connection:
            if attach:
                await connection.exec_driver_sql("ATTACH ? AS staging", (str(attach),))
            try:
                await _patiently(connection, "BEGIN IMMEDIATE")
                yield Session(connection, server_id)
                await connection.exec_driver_sql("COMMIT")
            except BaseException:
                if attach:
                    await connection.invalidate()
                raise
            if attach:
                await connection.exec_driver_sql("DETACH staging")

    @asynccontextmanager
    async def _connection(self) -> AsyncIterator[AsyncConnection]:
        try:
            async with self._engine.connect() as connection:  # The pool rolls back whatever is left open.
                yield connection
        except DBAPIError as error:
            if error.orig and (explained := upkeep.explain(error.orig, self.path)):
                raise explained from error
            raise


def _configure(connection: DBAPIConnection, _record: object) -> None:
    cursor = connection.cursor()
    for pragma in _PRAGMAS:
        cursor.execute(f"PRAGMA {pragma}")
    cursor.close()


async def _patiently(connection: AsyncConnection, *statements: str) -> None:
    """Run statements that take a lock, waiting while another process holds it."""
    deadline = time.monotonic() + _WAIT_FOR_WRITER
    for statement in statements:
        while True:
            try:
                await connection.exec_driver_sql(statement)
                break
            except DBAPIError as error:
                busy = getattr(error.orig, "sqlite_errorname", "").startswith("SQLITE_BUSY")
                if not busy or time.monotonic() > deadline:
                    raise
