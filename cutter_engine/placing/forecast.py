"""Where later entries are likely to fall in a gap, judged by the alphabet and by the entries already near."""

import math

from cutter_engine.placing.alphabet import shared_start, text_position
from cutter_engine.placing.neighbours import Filed
from cutter_engine.placing.spans import Room, decimal
from cutter_engine.sizes import USUAL_CUTTER

_NO_ROOM, _MIDDLE = 1e-6, 0.5
# Room kept beside any heading for its namesakes and other works, as a share of its letter.
ELBOW_ROOM = 0.0005
# In a narrow gap a heading within this of halfway takes the middle, as LC's training does. Any other keeps
# at least MARGIN of the gap on its short side.
HALFWAY, MARGIN = 0.15, 0.15
NARROW = 0.05
# At this distance from the table, a number's step away from its neighbour is halved.
PULL = 0.02
NEAR = 3


def later_entries(key: str, room: Room, run: list[Filed], index: int) -> tuple[float, float]:
    """For a heading at `index`: the share of its gap's later entries that file before it, and their number."""
    before, after = run[index - 1] if index else None, run[index] if index < len(run) else None
    start = before.position if before else min(decimal(room.floor), room.position)
    end = after.position if after else max(decimal(room.ceiling, 1.0), room.position)
    below, above = max(room.position - start, 0), max(end - room.position, 0)
    share = (below + ELBOW_ROOM) / (below + above + 2 * ELBOW_ROOM)
    low, high = before.offset if before else 0, after.offset if after else 0
    # A narrow gap is shared out fairly. In a wide one, what matters is to stay near the table's number.
    narrowness = 1 / (1 + ((end + high - start - low) / NARROW) ** 2) if before and after else 0
    if before and after:
        common = len(shared_start(before.key, after.key))
        if common > USUAL_CUTTER or end - start < _NO_ROOM:
            # Close names differ only in later letters, or in their titles.
            first, own, last = (text_position(text[common:], key[common - 1]) for text in (before.key, key, after.key))
            share = (own - first) / (last - first) if last > first else 0.5
        share = min(max(share, 0), 1)
        lean = max(abs(share - 0.5) - HALFWAY, 0) * (0.5 - MARGIN) / (0.5 - HALFWAY)
        share += narrowness * (0.5 + math.copysign(lean, share - 0.5) - share)

    # A run of close names promises more of them.
    near = sorted(abs(item.position - room.position) for item in run[max(index - NEAR, 0) : index + NEAR])[:NEAR]
    density = NEAR / (near[-1] + 2 * ELBOW_ROOM) if len(near) == NEAR else 0

    # Where the numbers have already drifted from the table, take small steps, so as not to drift further.
    drift = low - max(high, 0) if share < _MIDDLE else min(low, 0) - high
    pull = 1 + (1 - narrowness) * (max(drift, 0) / PULL) ** 2
    share = share / pull if share < _MIDDLE else 1 - (1 - share) / pull
    return share, 1 + max(density * pull, len(run)) * (below + above)
