"""Shelf keys again for the numbers whose volume is closed up with their cutter, as in AS36 .C63VOL.2."""

from contextlib import suppress

from alembic import op

from cutter_engine import CallNumber, CallNumberError

revision = "0007"
down_revision = "0006"

# Only a number with a digit straight before the first letter of a caption can have changed.
_MAY_HAVE_CHANGED = "upper(call_number) GLOB '*[0-9][BCINPSTV][A-Z.]*'"


def upgrade() -> None:
    run = op.get_bind().exec_driver_sql
    for table in ("entries", "claims"):
        for row_id, text, old in run(f"SELECT id, call_number, shelf_key FROM {table} WHERE {_MAY_HAVE_CHANGED}").all():
            with suppress(CallNumberError):
                if (new := CallNumber.parse(text, local=True).key) != old:
                    run(f"UPDATE OR IGNORE {table} SET shelf_key = ? WHERE id = ?", (new, row_id))
                    run("UPDATE claims SET shelved_key = ? WHERE shelved_key = ?", (new, old))
