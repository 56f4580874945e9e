"""Connections and transactions."""

import asyncio
import os
import stat
import time
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any, Self
from weakref import WeakValueDictionary

from filelock import FileLock, Timeout
from sqlalchemy import URL, ClauseElement, Compiled, QueuePool, event, text
from sqlalchemy.dialects import sqlite
from sqlalchemy.engine.interfaces import DBAPIConnection
from sqlalchemy.exc import DBAPIError
from sqlalchemy.ext.asyncio import AsyncConnection, AsyncEngine, create_async_engine

from storage import upkeep
from storage.errors import StorageError
from storage.kept_shelves import KeptShelves
from storage.limits import FILES_READ_AT_ONCE

_WAIT_FOR_WRITER = 60.0
# Shorter than the pause between an import's batches.
_TRY_AGAIN = 0.002
_PRAGMAS = (
    "busy_timeout = 60000",
    "synchronous = FULL",  # An acknowledged claim must outlast a power cut.
    "fullfsync = ON",  # Without it, macOS leaves a synced write in the drive's cache.
    "foreign_keys = ON",
    "secure_delete = ON",
    "journal_size_limit = 67108864",
)


@dataclass(frozen=True, slots=True)
class Session:
    """One transaction on behalf of one server. Every query is scoped by `server_id`."""

    connection: AsyncConnection
    server_id: int
    kept: KeptShelves = field(default_factory=KeptShelves)

    async def look_up(self, query: ClauseElement, values: Mapping[str, object]) -> list[Any]:
        """The plain rows of a query that was built once, for the reads that every fit makes.

        A cursor takes four trips to aiosqlite's thread, which cost more than the query. This takes one.
        """
        compiled = _compiled(query)
        pooled = await self.connection.get_raw_connection()
        assert pooled.driver_connection
        return list(await pooled.driver_connection.execute_fetchall(compiled.string, compiled.construct_params(values)))


_BEGIN = text("BEGIN")


@lru_cache(maxsize=64)
def _compiled(query: ClauseElement) -> Compiled:
    return query.compile(dialect=sqlite.dialect(paramstyle="named"))


class Database:
    """One SQLite file in WAL mode, shared by every server and by any number of processes."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.readers = _engine(path, _PRAGMAS, pool_size=8, max_overflow=24)
        # The writer retries by itself: SQLite backs off so far that it misses another program's short pauses.
        self.writer = _engine(path, (*_PRAGMAS, "busy_timeout = 10"), pool_size=1)
        # Writers in this process queue here, in order of arrival.
        self._turn = asyncio.Lock()
        self._server_turns: WeakValueDictionary[int, asyncio.Lock] = WeakValueDictionary()
        self._holders: dict[int, object] = {}
        self._kept = KeptShelves()
        self._opened: os.stat_result | None = None
        # Each file is read by a process of its own, which may take a core and much memory.
        self.file_readers = asyncio.Semaphore(FILES_READ_AT_ONCE)
        self._writer_lock = FileLock(upkeep.work_folder(path) / "writer.lock", timeout=0, thread_local=False)

    @classmethod
    async def open(cls, path: Path) -> Self:
        """Open a database, creating or migrating it as needed."""
        await asyncio.to_thread(upkeep.prepare, path)
        database = cls(path)
        # A connection that has read stays in the pool and holds a lock, by which `restore` knows the file is in use.
        async with database._connection(database.readers) as connection:
            await connection.exec_driver_sql("PRAGMA schema_version")
        database._opened = await asyncio.to_thread(path.stat)
        return database

    def is_in_place(self) -> bool:
        """SQLite goes on writing to a file that has been deleted or moved, and each such claim would be lost."""
        with suppress(FileNotFoundError, NotADirectoryError):
            return self._opened is None or os.path.samestat(self._opened, self.path.stat())
        return False

    async def copy_open_file(self, destination: Path) -> None:
        """A file that has lost its name can be read for as long as we have it open."""
        await self._on_open_file("VACUUM INTO ?", str(destination))
        if self._opened:
            await asyncio.to_thread(destination.chmod, stat.S_IMODE(self._opened.st_mode))

    async def empty_log(self) -> None:
        """Or a file that was moved would lack its newest claims, and one put in its place would be mixed with them."""
        with suppress(StorageError):
            await self._on_open_file("PRAGMA wal_checkpoint(TRUNCATE)")

    async def _on_open_file(self, statement: str, *values: str) -> None:
        # A new connection would go by the name.
        if not (isinstance(self.readers.pool, QueuePool) and self.readers.pool.checkedin()):
            raise StorageError(upkeep.HELD)
        with upkeep.explaining(self.path):
            async with self.readers.connect() as connection:
                await connection.exec_driver_sql(statement, values)

    async def close(self) -> None:
        if not self.is_in_place():
            await self.empty_log()
        self._opened = None
        await self.readers.dispose()
        await self.writer.dispose()

    @asynccontextmanager
    async def reading(self, server_id: int) -> AsyncIterator[Session]:
        """A consistent view, which no writer waits for."""
        async with self._connection(self.readers) as connection:
            session = Session(connection, server_id, self._kept)
            await session.look_up(_BEGIN, {})
            yield session

    @asynccontextmanager
    async def holding(self, server_id: int) -> AsyncIterator[None]:
        """Keep this process's other tasks from writing for one server, while every other server carries on."""
        task = asyncio.current_task()
        if self._holders.get(server_id) is task:
            yield
            return
        async with self._server_turns.setdefault(server_id, asyncio.Lock()):
            self._holders[server_id] = task
            try:
                yield
            finally:
                del self._holders[server_id]

    @asynccontextmanager
    async def writing(self, server_id: int, attach: Path | None = None) -> AsyncIterator[Session]:
        """The only writer in any process, from its first read to its commit. `attach` is readable as `staging`."""
        async with (
            self.holding(server_id),
            self._turn,
            self._only_writer(),
            self._connection(self.writer) as connection,
        ):
            if attach:
                await _patiently(connection, "ATTACH ? AS staging", str(attach))
            try:
                await _patiently(connection, "BEGIN IMMEDIATE")
                yield Session(connection, server_id, self._kept)
                await connection.exec_driver_sql("COMMIT")
            except BaseException:
                if attach:
                    await connection.invalidate()
                raise
            if attach:
                await connection.exec_driver_sql("DETACH staging")

    @asynccontextmanager
    async def _only_writer(self) -> AsyncIterator[None]:
        """Keep other processes from writing until our commit has returned.

        SQLite lets go of its own lock before the checkpoint that follows a commit. Before 3.51.3, another process's
        write at that instant can corrupt the file (the WAL-reset bug, sqlite.org/wal.html sec. 11).
        """
        deadline = time.monotonic() + _WAIT_FOR_WRITER
        while True:
            try:
                self._writer_lock.acquire()
                break
            except Timeout:
                if time.monotonic() > deadline:
                    raise StorageError(upkeep.HELD) from None
                await asyncio.sleep(_TRY_AGAIN)
        try:
            yield
        finally:
            self._writer_lock.release()

    @asynccontextmanager
    async def _connection(self, engine: AsyncEngine) -> AsyncIterator[AsyncConnection]:
        if not self.is_in_place():
            raise StorageError(
                f"My database, {self.path.name}, was deleted, moved or replaced while I was running. "
                "Nothing was changed. Tell whoever runs the bot."
            )
        with upkeep.explaining(self.path):
            async with engine.connect() as connection:  # The pool rolls back whatever is left open.
                yield connection


def _engine(path: Path, pragmas: tuple[str, ...], **pool: int) -> AsyncEngine:
    def configure(connection: DBAPIConnection, _record: object) -> None:
        cursor = connection.cursor()
        for pragma in pragmas:
            cursor.execute(f"PRAGMA {pragma}")
        cursor.close()

    engine = create_async_engine(
        URL.create("sqlite+aiosqlite", database=str(path)), isolation_level="AUTOCOMMIT", **pool
    )
    event.listen(engine.sync_engine, "connect", configure)
    return engine


async def _patiently(connection: AsyncConnection, statement: str, *values: str) -> None:
    """Run a statement that takes a lock, waiting while another process holds it."""
    deadline = time.monotonic() + _WAIT_FOR_WRITER
    while True:
        try:
            await connection.exec_driver_sql(statement, values)
            return
        except DBAPIError as error:
            busy = getattr(error.orig, "sqlite_errorname", "").startswith("SQLITE_BUSY")
            if not busy or time.monotonic() > deadline:
                raise
