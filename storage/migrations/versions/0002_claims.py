"""Claims, settings, lasting buttons, and the search index."""

import sqlalchemy as sa
from alembic import op

from storage.records import folded_words

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    for column in (
        sa.Column("on_discord", sa.Boolean, nullable=False, server_default="0"),
        sa.Column("removed_at", sa.Integer),
        sa.Column("digits", sa.Integer, nullable=False, server_default="2"),
        sa.Column("trailing_x", sa.Boolean, nullable=False, server_default="0"),
        sa.Column("marc_field", sa.Text, nullable=False, server_default="050"),
        sa.Column("delimiter", sa.Text, nullable=False, server_default="$"),
        sa.Column("claim_role", sa.Integer),
        sa.Column("manage_role", sa.Integer),
    ):
        op.add_column("servers", column)
    op.create_table(
        "claims",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("server_id", sa.Integer, nullable=False),
        *(sa.Column(name, sa.Text, nullable=False) for name in ("call_number", "author", "title", "year", "kind")),
        sa.Column("nonfiling", sa.Integer),
        *(sa.Column(name, sa.Text, nullable=False) for name in ("language", "uniform_title", "shelf_key", "request")),
        sa.Column("user_id", sa.Integer, nullable=False),
        sa.Column("user_name", sa.Text, nullable=False),
        sa.Column("claimed_at", sa.Integer, nullable=False),
        sa.Column("settled_by", sa.Integer),
    )
    shelf = ["server_id", "shelf_key"]
    op.create_index("ix_claims_shelf", "claims", shelf)
    op.create_index("ix_claims_open", "claims", shelf, unique=True, sqlite_where=sa.text("settled_by IS NULL"))
    op.create_table(
        "buttons",
        sa.Column("token", sa.Text, primary_key=True),
        sa.Column("server_id", sa.Integer, nullable=False, index=True),
        sa.Column("action", sa.Text, nullable=False),
        sa.Column("created_at", sa.Integer, nullable=False, index=True),
    )
    op.add_column("entries", sa.Column("folded", sa.Text))
    sqlite = op.get_bind().connection.driver_connection
    assert sqlite is not None
    sqlite.create_function("folded_words", 3, folded_words)
    op.execute("UPDATE entries SET folded = folded_words(author, title, uniform_title)")
    op.execute(
        "CREATE VIRTUAL TABLE entry_words USING fts5(words, content='', detail=none, columnsize=0, tokenize=ascii)"
    )
    op.execute(
        "INSERT INTO entry_words (rowid, words) "
        "SELECT id, coalesce(folded, replace(author || ' ' || title || ' ' || uniform_title, '''', '')) FROM entries"
    )
