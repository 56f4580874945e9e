"""Claims: numbers that colleagues have taken since the last export."""

import json
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import NamedTuple

from sqlalchemy import ColumnElement, TextClause, delete, func, insert, select, text, update

from cutter_engine import Book, CallNumber, Form, ShelfEntry
from cutter_engine.fitting import identity_for
from cutter_engine.shelves.call_number import CUTTER_MARK, NUMBER_MARK
from cutter_engine.shelves.identity import Identity, year_of
from cutter_engine.shelves.likeness import BUILT_ON_ANOTHER, Likeness, compare, compare_works
from cutter_engine.shelves.shelf import class_range
from cutter_engine.shelves.volumes import volume_pieces
from cutter_engine.shelves.works import Work, work_of
from storage.schema import BOOK_COLUMNS, claims, moment, now
from storage.shelves import IS_OPEN, Shelflist, class_of
from storage.snapshots import Snapshot

_UNSETTLING = (Likeness.ANOTHER_WORK, Likeness.UNKNOWN)
_FOUND_AS_BEFORE = text("""EXISTS (
    SELECT 1 FROM entries WHERE snapshot_id = :snapshot
    AND entries.shelf_key = claims.shelved_key AND entries.title = claims.shelved_title
)""")
_CLASS_OF_CLAIM = "substr(claims.shelf_key, 1, 5 + instr(substr(claims.shelf_key, 7) || ' ', ' '))"
_CLASS_IS_HELD = text(f"""EXISTS (
    SELECT 1 FROM entries WHERE snapshot_id = :snapshot
    AND entries.shelf_key >= {_CLASS_OF_CLAIM} AND entries.shelf_key < {_CLASS_OF_CLAIM} || '!'
)""")
_STATE_BY_CLASS = text(f"""
    SELECT {_CLASS_OF_CLAIM}, group_concat(json_array(id, shelf_key, claimed_at, author, title, settled_by))
    FROM claims WHERE server_id = :server GROUP BY 1
""")
_STANDING = IS_OPEN | (func.instr(claims.c.shelved_key, claims.c.shelf_key) == 1) | claims.c.number_shelved
_READ = ("id", "request", "user_id", "claimed_at", "settled_by", "editions", *BOOK_COLUMNS, "user_name", "subject")
_CLAIMS = select(*(claims.c[name] for name in _READ)).order_by(claims.c.shelf_key)


@dataclass(frozen=True, slots=True)
class Claim:
    id: int
    entry: ShelfEntry
    request: str
    user_id: int
    claimed_at: datetime
    # The snapshot that its book was last found in.
    settled_by: int | None = None
    # The book's other editions on the shelflist when it was claimed; None if that was not recorded.
    editions: tuple[str, ...] | None = None

    def asked(self, option: str) -> str:
        """An option of the request, as it files."""
        described = (part for part in json.loads(self.request or "[]") if isinstance(part, dict))
        return str(next(described, {}).get(option, ""))

    @property
    def was_settled(self) -> bool:
        return self.settled_by is not None

    @property
    def builds_on_another(self) -> bool:
        return self.asked("form") in BUILT_ON_ANOTHER

    def knew_of(self, edition: ShelfEntry) -> bool:
        if self.editions is None:
            return year_of(edition) < year_of(self.entry)
        return edition.call_number in self.editions

    @property
    def identity(self) -> Identity:
        held, form = Identity.of_entry(self.entry), self.asked("form")
        return replace(
            held,
            edition=self.asked("edition") or held.edition,
            # The word that a supplement or index adds to its number is its form, and no volume.
            volume=() if self.builds_on_another and not self.asked("volume") else held.volume,
            form=Form(form) if form else None,
            original=self.asked("original"),
        )

    def is_for(self, book: Book) -> bool:
        """Whether it was made for this book, in whatever words."""
        return self.is_of(identity_for(book, self.entry.number))

    def is_of(self, book: Identity) -> bool:
        # Most claims are told apart by name and title, which is much the quicker.
        is_the_work = compare_works(book.work, work_of(self.entry)).shares_a_cutter
        return is_the_work and compare(book, self.identity) is Likeness.THIS_BOOK


@dataclass(slots=True)
class Settlement:
    """What a snapshot did to the open claims. A conflict pairs a claim with the other work that has its number."""

    settled: list[Claim] = field(default_factory=list)
    conflicts: list[tuple[Claim, ShelfEntry]] = field(default_factory=list)
    # Those of the settled whose books came in under another cutter.
    renumbered: list[tuple[Claim, ShelfEntry]] = field(default_factory=list)


async def _claims(shelflist: Shelflist, *conditions: ColumnElement[bool] | TextClause) -> list[Claim]:
    query = _CLAIMS.where(claims.c.server_id == shelflist.session.server_id, *conditions)
    rows = await shelflist.session.connection.execute(query, shelflist.scope)
    return [
        Claim(
            claim_id,
            ShelfEntry(*book),
            request,
            user_id,
            moment(claimed_at),
            settled_by,
            None if editions is None else tuple(editions.splitlines()),
        )
        for claim_id, request, user_id, claimed_at, settled_by, editions, *book in rows.all()
    ]


def _within(start: str, end: str) -> ColumnElement[bool]:
    return (claims.c.shelf_key >= start) & (claims.c.shelf_key < end)


def is_open(shelflist: Shelflist, claim: Claim) -> bool:
    return claim.settled_by != shelflist.scope["snapshot"]


async def open_claims(shelflist: Shelflist, under: CallNumber | None = None) -> list[Claim]:
    """The claims whose books the snapshot lacks, in shelf order: all, or those under a class or call number."""
    if under is None:
        return await _claims(shelflist, IS_OPEN)
    return await _claims(shelflist, IS_OPEN, _within(under.key, under.key + "~"))


async def unreleased(shelflist: Shelflist, under: CallNumber) -> list[Claim]:
    """The claims under a class or call number, open or settled."""
    return await _claims(shelflist, _within(under.key, under.key + "~"))


async def for_request(shelflist: Shelflist, class_number: CallNumber, request: str) -> list[Claim]:
    """The open claims in a class that were made in the same words."""
    return await _claims(shelflist, IS_OPEN, _within(*class_range(class_number)), claims.c.request == request)


async def standing(shelflist: Shelflist, class_number: CallNumber) -> list[Claim]:
    """The claims in a class, less those whose books have since taken other numbers."""
    return await _claims(shelflist, _STANDING, _within(*class_range(class_number)))


async def for_book(shelflist: Shelflist, class_number: CallNumber, book: Book) -> list[Claim]:
    """The standing claims in a class that were made for a book."""
    found = await standing(shelflist, class_number)
    in_hand = identity_for(book, class_number) if found else None
    return [claim for claim in found if in_hand and claim.is_of(in_hand)]


async def in_other_classes(shelflist: Shelflist, entry: ShelfEntry) -> list[Claim]:
    """The open claims for a book that were made in some other class, under the very same title."""
    same_title = func.lower(claims.c.title) == func.lower(entry.title)
    found = await _claims(shelflist, IS_OPEN, same_title) if entry.title else []
    elsewhere = (claim for claim in found if class_of(claim.entry.key) != class_of(entry.key))
    return [
        claim for claim in elsewhere if compare(Identity.of_entry(entry), claim.identity.plain) is Likeness.THIS_BOOK
    ]


async def state_of(shelflist: Shelflist, classes: Iterable[CallNumber]) -> dict[str, str]:
    """Something that differs whenever a claim in one of some classes is made, released or settled."""
    wanted = {number.with_parts().key for number in classes}
    rows = await shelflist.session.connection.execute(_STATE_BY_CLASS, {"server": shelflist.session.server_id})
    return {class_key: state for class_key, state in rows if class_key in wanted}


class Reservation(NamedTuple):
    """A claim that is yet to be made. `editions` are the book's others on the shelflist."""

    entry: ShelfEntry
    request: str
    editions: list[ShelfEntry]


async def add(shelflist: Shelflist, entry: ShelfEntry, request: str, user_id: int, user_name: str) -> None:
    """Reserve a number. Work it out in the same writing transaction, so that nobody comes between."""
    await add_all(shelflist, [Reservation(entry, request, await shelflist.editions_of(entry))], user_id, user_name)


async def add_all(shelflist: Shelflist, reservations: list[Reservation], user_id: int, user_name: str) -> None:
    who = {"server_id": shelflist.session.server_id, "user_id": user_id, "user_name": user_name, "claimed_at": now()}
    rows = []
    for entry, request, editions in reservations:
        book = dict(zip(BOOK_COLUMNS, entry, strict=False)) | {"subject": entry.subject}
        rows.append(book | who | {"request": request, "editions": "\n".join(held.call_number for held in editions)})
    if rows:
        await shelflist.session.connection.execute(insert(claims), rows)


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
    own = volume_pieces(number.tail)
    return [entry for entry in same if volume_pieces(entry.number.tail)[: len(own)] == own]


async def rival(shelflist: Shelflist, claim: Claim) -> ShelfEntry | None:
    """The other book that the snapshot gives a claim's number to, or failing that its cutter."""
    return await _rival(shelflist, claim, await holders(shelflist, claim))


async def _rival(shelflist: Shelflist, claim: Claim, held: list[ShelfEntry]) -> ShelfEntry | None:
    if other := next((entry for entry in held if _likeness(claim, entry) is Likeness.ANOTHER_WORK), None):
        return other
    number, name = claim.entry.number.book, work_of(claim.entry).name
    if not (name and number.cutters and number.parts[-1][0].isdigit()) or claim.asked("original"):
        return None
    start = number.with_parts(*number.parts[:-1]).key + NUMBER_MARK
    sharing = [held for held in await shelflist.between(start, start + "~", claimed=False) if held.author]
    by_name = (compare_works(Work(name, None), Work(work_of(held).name, None), number.cutters[-1]) for held in sharing)
    return sharing[0] if sharing and all(likeness is Likeness.ANOTHER_WORK for likeness in by_name) else None


def _likeness(claim: Claim, entry: ShelfEntry) -> Likeness:
    """For an entry that has the claim's number. An export words subjects its own way, and often lacks the language."""
    claimed, held = work_of(claim.entry), work_of(entry)
    likeness = compare_works(claimed, held, "".join(entry.number.cutters[-1:]))
    return Likeness.ANOTHER_WORK if likeness is Likeness.TRANSLATION and held.translated_into else likeness


async def settle(shelflist: Shelflist, previous: Snapshot | None = None) -> Settlement:
    """Close the claims whose books the snapshot holds, and find those whose numbers it gives to other books.

    Every unreleased claim is judged afresh. Those that were settled under `previous` too are not reported.
    """
    outcome = Settlement()
    own = claims.c.server_id == shelflist.session.server_id
    closing = update(claims).values(settled_by=shelflist.scope["snapshot"])
    execute = shelflist.session.connection.execute
    # Years of claims come back with every export, so those that nobody needs to hear of are closed all at once.
    if previous:
        quiet = claims.c.settled_by.is_not(None) if previous.sample else claims.c.settled_by == previous.id
        await execute(closing.where(own, quiet, _FOUND_AS_BEFORE), shelflist.scope)
    for claim in await _claims(shelflist, IS_OPEN, _CLASS_IS_HELD):
        held = await holders(shelflist, claim)
        as_claimed = next((entry for entry in held if _likeness(claim, entry) not in _UNSETTLING), None)
        if book := as_claimed or await _renumbered(shelflist, claim):
            number_shelved = book.number.book == claim.entry.number.book
            found_as = {"shelved_key": book.key, "shelved_title": book.title, "number_shelved": number_shelved}
            await execute(closing.where(claims.c.id == claim.id).values(found_as))
            if previous is None or claim.settled_by != previous.id:
                outcome.settled.append(claim)
                if as_claimed is None:
                    outcome.renumbered.append((claim, book))
        elif other := await _rival(shelflist, claim, held):
            outcome.conflicts.append((claim, other))
    return outcome


async def _renumbered(shelflist: Shelflist, claim: Claim) -> ShelfEntry | None:
    """The very book, by name, title and date, if it stands in the class under some other cutter."""
    entry, number = claim.entry, claim.entry.number.book
    if not (entry.title and number.cutters) or entry.uniform_title or claim.asked("form"):
        return None  # It could not be told from the original or the namesake that it was fitted beside.
    last = number.cutter_places[-1]
    work, date = work_of(entry), number.parts[last + 1 :]
    start = number.with_parts(*number.parts[:last]).key + CUTTER_MARK + number.cutters[-1][0]
    for other in await shelflist.between(start, start + "~", claimed=False):
        if other.title and compare_works(work, work_of(other)).shares_a_cutter:
            theirs = other.number.book
            is_alike = theirs.parts[last + 1 :] == date and theirs.cutters != number.cutters
            if is_alike and not any(twin.entry.key == other.key for twin in await unreleased(shelflist, theirs)):
                return other
    return None
