"""Claims: numbers that colleagues have taken since the last export."""

from dataclasses import dataclass, field
from datetime import datetime

from sqlalchemy import ColumnElement, delete, insert, select, update

from cutter_engine import CallNumber, ShelfEntry
from cutter_engine.call_number import CUTTER_MARK, NUMBER_MARK
from cutter_engine.shelf import class_range
from cutter_engine.works import same_book, work_of
from storage.schema import BOOK_COLUMNS, claims, moment, now
from storage.shelves import IS_OPEN, Shelflist


@dataclass(frozen=True, slots=True)
class Claim:
    id: int
    entry: ShelfEntry
    request: str
    user_id: int
    claimed_at: datetime


@dataclass(slots=True)
class Settlement:
    """What a snapshot did to the open claims. A conflict pairs a claim with the other work that has its number."""

    settled: list[Claim] = field(default_factory=list)
    conflicts: list[tuple[Claim, ShelfEntry]] = field(default_factory=list)


async def _open(shelflist: Shelflist, *conditions: ColumnElement[bool]) -> list[Claim]:
    query = select(claims).where(claims.c.server_id == shelflist.session.server_id, IS_OPEN, *conditions)
    rows = await shelflist.session.connection.execute(query.order_by(claims.c.shelf_key), shelflist.scope)
    return [
        Claim(
            row.id,
            ShelfEntry(*(getattr(row, name) for name in BOOK_COLUMNS))._replace(claimed_by=row.user_name),
            row.request,
            row.user_id,
            moment(row.claimed_at),
        )
        for row in rows
    ]


async def open_claims(shelflist: Shelflist, under: CallNumber | None = None) -> list[Claim]:
    """The claims that no import has settled, in shelf order: all, or those under a class or call number."""
    if under is None:
        return await _open(shelflist)
    return await _open(shelflist, claims.c.shelf_key >= under.key, claims.c.shelf_key < under.key + "~")


async def for_request(shelflist: Shelflist, class_number: CallNumber, request: str) -> list[Claim]:
    """The open claims in a class that were made for the same book."""
    start, end = class_range(class_number)
    return await _open(shelflist, claims.c.shelf_key >= start, claims.c.shelf_key < end, claims.c.request == request)


async def add(shelflist: Shelflist, entry: ShelfEntry, request: str, user_id: int, user_name: str) -> None:
    """Reserve a number. Work it out in the same writing transaction, so that nobody comes between."""
    book = dict(zip(BOOK_COLUMNS, entry, strict=False))
    who = {"user_id": user_id, "user_name": user_name, "claimed_at": now()}
    values = book | who | {"server_id": shelflist.session.server_id, "request": request}
    await shelflist.session.connection.execute(insert(claims), values)


async def release(shelflist: Shelflist, claim: Claim) -> None:
    own = (claims.c.id == claim.id) & (claims.c.server_id == shelflist.session.server_id)
    await shelflist.session.connection.execute(delete(claims).where(own))


async def holders(shelflist: Shelflist, claim: Claim) -> list[ShelfEntry]:
    """The snapshot's entries that have a claim's number, with any volume or local x, or with a date added."""
    number = claim.entry.number
    book = number.book
    near = await shelflist.between(book.key, book.key + CUTTER_MARK, claimed=False)
    near += await shelflist.between(book.key + "x", book.key + "y", claimed=False)
    dated = book.key + NUMBER_MARK if book.parts and not book.parts[-1][0].isdigit() and not number.tail else "~"
    same = [entry for entry in near if entry.number.book == book or entry.number.book.key.startswith(dated)]
    # A supplement shares its original's number up to the word that tells them apart.
    return [entry for entry in same if entry.number.tail.lower().startswith(number.tail.lower().rstrip("."))]


async def rival(shelflist: Shelflist, claim: Claim) -> ShelfEntry | None:
    """The other book that the snapshot gives a claim's number to, or failing that its cutter."""
    if other := next((held for held in await holders(shelflist, claim) if same_book(claim.entry, held) is False), None):
        return other
    number, name = claim.entry.number.book, work_of(claim.entry).name
    if not (name and number.cutters and number.parts[-1][0].isdigit()) or '"original"' in claim.request:
        return None
    start = number.with_parts(*number.parts[:-1]).key + NUMBER_MARK
    sharing = [held for held in await shelflist.between(start, start + "~", claimed=False) if held.author]
    strangers = [
        held for held in sharing if same_book(claim.entry._replace(title=""), held._replace(title="")) is False
    ]
    return strangers[0] if strangers and strangers == sharing else None


async def settle(shelflist: Shelflist) -> Settlement:
    """Close the claims whose books the snapshot holds, and find those whose numbers it gives to other books."""
    outcome = Settlement()
    for claim in await open_claims(shelflist):
        held = await holders(shelflist, claim)
        if any(same_book(claim.entry, entry) for entry in held) or await _renumbered(shelflist, claim):
            outcome.settled.append(claim)
            settled = update(claims).where(claims.c.id == claim.id).values(settled_by=shelflist.scope["snapshot"])
            await shelflist.session.connection.execute(settled)
        elif other := await rival(shelflist, claim):
            outcome.conflicts.append((claim, other))
    return outcome


async def _renumbered(shelflist: Shelflist, claim: Claim) -> bool:
    """Whether the very book, by name, title and date, stands in the class under some other cutter."""
    entry, number = claim.entry, claim.entry.number.book
    if not (entry.title and number.cutters) or entry.uniform_title or '"form"' in claim.request:
        return False  # It could not be told from the original or the namesake that it was fitted beside.
    last = number.cutter_places[-1]
    work, date = work_of(entry), number.parts[last + 1 :]
    start = number.with_parts(*number.parts[:last]).key + CUTTER_MARK + number.cutters[-1][0]
    for other in await shelflist.between(start, start + "~", claimed=False):
        if other.title and work_of(other).is_same(work):
            theirs = other.number.book
            if theirs.parts[last + 1 :] == date and theirs.cutters != number.cutters:
                return True
    return False
