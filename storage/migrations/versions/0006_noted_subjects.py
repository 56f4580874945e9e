"""The cutters that a team has read in the schedule for a class's subjects."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    op.add_column("class_notes", sa.Column("subjects", sa.Text, nullable=False, server_default="{}"))
