"""Logging to standard error and to a file beside the database, with secrets blanked out."""

import logging
import re
import sys
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path
from typing import TextIO

LOG_BYTES, OLD_LOGS = 2 * 2**20, 4
# For what is printed anyway, and so belongs in the file alone.
_file_only = logging.getLogger("cutterbot")
_file_only.propagate = False
_file_only.addHandler(logging.NullHandler())
_file_only.setLevel(logging.INFO)
# An interaction's own token is part of the address that answers it.
_INTERACTION_TOKEN = re.compile(r"(/(?:webhooks|interactions)/\d+/)[\w.=-]+")


class _Redacting(logging.Formatter):
    def __init__(self, token: str) -> None:
        super().__init__("%(asctime)s %(levelname)s %(name)s: %(message)s")
        self._token = token

    def format(self, record: logging.LogRecord) -> str:
        line = _INTERACTION_TOKEN.sub(r"\1[token]", super().format(record))
        return line.replace(self._token, "[token]") if self._token else line


def start_logging(level: str, token: str) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(_Redacting(token))
    logging.basicConfig(
        level=logging.getLevelNamesMapping().get(level.upper(), logging.INFO), handlers=[handler], force=True
    )
    for chatty in ("alembic", "aiosqlite", "discord.client", "filelock", "PIL"):
        logging.getLogger(chatty).setLevel(logging.WARNING)


class _LogFile(RotatingFileHandler):
    def emit(self, record: logging.LogRecord) -> None:
        with suppress(OSError):
            Path(self.baseFilename).parent.mkdir(parents=True, exist_ok=True)
        super().emit(record)
        # Each line opens the file anew, since it may have been deleted, or rotated by another process.
        if stream := self.stream:
            self.stream = None
            with suppress(OSError):
                stream.close()

    def handleError(self, record: logging.LogRecord) -> None:  # noqa: N802
        """A full disk is reported elsewhere, and standard error still has the line."""
        if not isinstance(sys.exception(), OSError):
            super().handleError(record)


def log_file(database: Path) -> Path:
    return database.with_name(database.name + ".log")


def log_beside(database: Path, token: str) -> None:
    """Task Scheduler keeps no standard error. The file is made when there is first something to say."""
    handler = _LogFile(log_file(database), "a", LOG_BYTES, OLD_LOGS, "utf-8", delay=True, errors="backslashreplace")
    handler.setFormatter(_Redacting(token))
    logging.root.addHandler(handler)
    _file_only.handlers = [handler]
    sys.excepthook = lambda _kind, error, _traceback: logging.critical("Cutterbot stopped", exc_info=error)


def announce(sentence: object, stream: TextIO | None = None) -> None:
    """Print for whoever started the program, by default as an error, and keep it in the log file."""
    print(sentence, file=stream or sys.stderr, flush=True)
    _file_only.log(logging.INFO if stream else logging.ERROR, "%s", sentence)
