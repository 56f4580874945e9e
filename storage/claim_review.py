"""What else a new snapshot shows about the claims that it leaves open."""

import asyncio
from dataclasses import dataclass, field
from datetime import UTC, datetime

from cutter_engine import ShelfEntry
from cutter_engine.checking.check import out_of_order_with
from cutter_engine.shelves.identity import volume_in
from storage.claims import Claim, Settlement, open_claims
from storage.shelves import Shelflist

MONTHS_TILL_OLD = 3


@dataclass(slots=True)
class Review:
    """A claim is paired with the entry that it is out of order with, or that seems to be its book."""

    out_of_order: list[tuple[Claim, ShelfEntry]] = field(default_factory=list)
    elsewhere: list[tuple[Claim, ShelfEntry]] = field(default_factory=list)
    reopened: list[Claim] = field(default_factory=list)
    old: list[Claim] = field(default_factory=list)


async def review(shelflist: Shelflist, settlement: Settlement) -> Review:
    """Each open claim comes under one head at most, and one in conflict under none."""
    found = Review()
    in_conflict = {claim.id for claim, _ in settlement.conflicts}
    classes: dict[str, list[ShelfEntry]] = {}
    for claim in await open_claims(shelflist):
        if claim.id in in_conflict:
            continue
        if claim.was_settled:
            found.reopened.append(claim)
            continue
        class_number = claim.entry.number.with_parts()
        if class_number.key not in classes:  # Claims come in shelf order, so one class is kept at a time.
            classes = {class_number.key: await shelflist.in_class(class_number)}
        if book := await _elsewhere(shelflist, claim):
            found.elsewhere.append((claim, book))
        elif neighbour := await asyncio.to_thread(out_of_order_with, claim.entry, classes[class_number.key]):
            found.out_of_order.append((claim, neighbour))
        elif (datetime.now(UTC) - claim.claimed_at).days >= MONTHS_TILL_OLD * 30:
            found.old.append(claim)
    return found


async def _elsewhere(shelflist: Shelflist, claim: Claim) -> ShelfEntry | None:
    """The claim's book under another class or date. One that was there when the claim was made is another edition."""
    if claim.builds_on_another:
        return None
    editions = await shelflist.editions_of(claim.entry)
    own = volume_in(claim.entry.number)
    return next((other for other in editions if not claim.knew_of(other) and volume_in(other.number) == own), None)
