"""Tell a server that is only quiet from one that removed the bot."""

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    op.add_column("servers", sa.Column("memberless", sa.Boolean, nullable=False, server_default="0"))
    # Earlier formats stored both alike. To keep a removed server's data is the smaller harm.
    op.execute("UPDATE servers SET memberless = 1 WHERE removed_at IS NOT NULL")
