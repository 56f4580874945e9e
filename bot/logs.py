"""Logging to standard error, with secrets blanked out."""

import logging
import re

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
