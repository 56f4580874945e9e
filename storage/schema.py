"""The tables as they are today. A test holds them equal to what the migrations build."""

from datetime import UTC, datetime
from typing import Any

from sqlalchemy import Boolean, Column, ForeignKey, Index, Integer, MetaData, Table, Text, text

FORMAT_VERSION = "0008"
# An entry's id is its snapshot's id followed by this many bits, so that a snapshot is one range of ids.
ENTRY_BITS = 32

metadata = MetaData()


def now() -> int:
    """Times are stored as seconds since 1970, UTC."""
    return int(datetime.now(UTC).timestamp())


def moment(seconds: int) -> datetime:
    return datetime.fromtimestamp(seconds, UTC)


def _required(name: str, kind: Any = Text, **options: Any) -> Column[Any]:  # noqa: ANN401
    return Column(name, kind, nullable=False, **options)


def _book() -> list[Column[Any]]:
    """A shelflist line, in the order of `ShelfEntry`. The shelf key is derived from the call number."""
    return [
        *(_required(name) for name in ("call_number", "author", "title", "year", "kind")),
        Column("nonfiling", Integer),
        *(_required(name) for name in ("language", "uniform_title", "shelf_key")),
    ]


BOOK_COLUMNS = tuple(column.name for column in _book())

servers = Table(
    "servers",
    metadata,
    Column("id", Integer, primary_key=True, autoincrement=False),
    Column("snapshot_id", Integer),
    # Only a server that the bot has been a member of can be erased for having removed it.
    _required("on_discord", Boolean, server_default="0"),
    Column("removed_at", Integer),
    _required("digits", Integer, server_default="2"),
    _required("trailing_x", Boolean, server_default="0"),
    _required("marc_field", server_default="050"),
    _required("delimiter", server_default="$"),
    Column("claim_role", Integer),
    Column("manage_role", Integer),
    _required("keep_copy", Boolean, server_default="0"),
    # It has the app without its bot member, so `removed_at` is only the day on which its silence will be long.
    _required("memberless", Boolean, server_default="0"),
)

snapshots = Table(
    "snapshots",
    metadata,
    Column("id", Integer, primary_key=True),
    _required("server_id", Integer, index=True),
    _required("name"),
    _required("created_at", Integer),
    _required("created_by"),
    _required("entries", Integer),
    # False while it is being filled or emptied. No reader sees it then.
    _required("ready", Boolean),
    _required("sample", Boolean, server_default="0"),
    # The snapshot whose entries this one took over, when a part was appended.
    Column("appended_to", Integer),
    sqlite_autoincrement=True,
)

entries = Table(
    "entries",
    metadata,
    Column("id", Integer, primary_key=True),
    _required("snapshot_id", Integer),
    *_book(),
    # The heading and titles as they are searched; null where they are plain ASCII.
    Column("folded", Text),
    _required("subject", server_default=""),
    Index("ix_entries_shelf", "snapshot_id", "shelf_key"),
)
# What the full-text table `entry_words` holds for an entry.
SEARCH_TEXT = "coalesce(folded, replace(author || ' ' || title || ' ' || uniform_title, '''', ''))"

claims = Table(
    "claims",
    metadata,
    Column("id", Integer, primary_key=True),
    _required("server_id", Integer),
    *_book(),
    # What was asked for, which tells a supplement or criticism from the book that it shares a heading with.
    _required("request"),
    _required("user_id", Integer),
    _required("user_name"),
    _required("claimed_at", Integer),
    # The book's other editions on the shelflist when it was claimed, one call number a line.
    Column("editions", Text),
    # The snapshot that the book was last found in. Under any other, the claim is open.
    Column("settled_by", Integer),
    # The entry that it was found as, by which the next snapshot can settle it without a second look.
    Column("shelved_key", Text),
    Column("shelved_title", Text),
    # False while that entry has another cutter or an added date, and so leaves the claimed number itself unguarded.
    _required("number_shelved", Boolean, server_default="0"),
    _required("subject", server_default=""),
    Index("ix_claims_shelf", "server_id", "shelf_key"),
    Index("ix_claims_open", "server_id", "shelf_key", unique=True, sqlite_where=text("settled_by IS NULL")),
)

class_notes = Table(
    "class_notes",
    metadata,
    Column("server_id", Integer, primary_key=True),
    Column("shelf_key", Text, primary_key=True),
    *(_required(name) for name in ("class_number", "goes_by", "table_name", "span", "user_name")),
    _required("noted_at", Integer),
    # JSON: each heading's cutter.
    _required("subjects", server_default="{}"),
)

buttons = Table(
    "buttons",
    metadata,
    Column("token", Text, primary_key=True),
    _required("server_id", Integer, index=True),
    _required("action"),
    _required("created_at", Integer, index=True),
)

facts = Table("facts", metadata, Column("name", Text, primary_key=True), _required("value"))

questions = Table(
    "questions",
    metadata,
    Column("id", Integer, primary_key=True),
    _required("server_id", Integer),
    # Who is to answer it or, in a drill, who posted it.
    _required("user_id", Integer),
    _required("drill", Boolean),
    _required("question"),
    _required("open", Boolean),
    _required("asked_at", Integer),
    Index("ix_questions_user", "server_id", "user_id"),
    sqlite_autoincrement=True,
)

answers = Table(
    "answers",
    metadata,
    Column("question_id", Integer, ForeignKey("questions.id", ondelete="CASCADE"), primary_key=True),
    Column("user_id", Integer, primary_key=True),
    _required("server_id", Integer),
    _required("topic"),
    _required("answer"),
    _required("correct", Boolean),
    Index("ix_answers_user", "server_id", "user_id"),
)
