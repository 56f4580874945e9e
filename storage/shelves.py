"""Read a shelflist: the snapshot in use together with the open claims, always through an index."""

import re
from collections.abc import AsyncIterator, Iterable
from dataclasses import dataclass, field, replace
from heapq import merge
from operator import attrgetter

from sqlalchemy import ClauseElement, bindparam, column, literal_column, or_, select, table, text

from cutter_engine import CallNumber, ShelfEntry
from cutter_engine.headings.letters import fold
from cutter_engine.shelves.identity import Identity
from cutter_engine.shelves.kept_shelf import Shelf
from cutter_engine.shelves.likeness import compare, compare_works
from cutter_engine.shelves.shelf import class_range
from cutter_engine.shelves.works import work_of
from storage import snapshots
from storage.database import Session
from storage.kept_shelves import Kept, Known, Place
from storage.limits import CROWDED
from storage.schema import BOOK_COLUMNS, claims, entries
from storage.snapshots import Snapshot

LAST_KEY = "~"
_MOST_WORDS, _TELLING_WORDS, _MOST_NAMESAKES = 12, 3, 200
IS_OPEN = or_(claims.c.settled_by.is_(None), claims.c.settled_by != bindparam("snapshot"))

_ENTRIES = select(*(entries.c[name] for name in BOOK_COLUMNS), literal_column("''"), entries.c.subject)
_OF_CLAIM = (*(claims.c[name] for name in BOOK_COLUMNS), claims.c.user_name, claims.c.subject)
_SHELVED = _ENTRIES.where(
    entries.c.snapshot_id == bindparam("snapshot"),
    entries.c.shelf_key >= bindparam("start"),
    entries.c.shelf_key < bindparam("end"),
)
_CLAIMED = select(*_OF_CLAIM).where(
    claims.c.server_id == bindparam("server"),
    claims.c.shelf_key >= bindparam("start"),
    claims.c.shelf_key < bindparam("end"),
    IS_OPEN,
)
# A settled claim still guards its number where the snapshot has its book under another, and knows what exports omit.
_GUARDED = select(*_OF_CLAIM, IS_OPEN.label("is_open"), claims.c.shelved_key, claims.c.number_shelved).where(
    claims.c.server_id == bindparam("server"),
    claims.c.shelf_key >= bindparam("start"),
    claims.c.shelf_key < bindparam("end"),
    IS_OPEN | ~claims.c.number_shelved | (claims.c.subject != "") | (claims.c.uniform_title != ""),
)
_FORWARDS = (
    _SHELVED.order_by(entries.c.shelf_key, entries.c.id).limit(bindparam("most")),
    _CLAIMED.order_by(claims.c.shelf_key).limit(bindparam("most")),
)
_BACKWARDS = (
    _SHELVED.order_by(entries.c.shelf_key.desc(), entries.c.id.desc()).limit(bindparam("most")),
    _CLAIMED.order_by(claims.c.shelf_key.desc()).limit(bindparam("most")),
)
_WORDS = table("entry_words", column("rowid"), column("entry_words"))
_WITH_WORDS = select(_WORDS.c.rowid).where(
    _WORDS.c.entry_words.match(bindparam("phrase")), _WORDS.c.rowid.between(bindparam("low"), bindparam("high"))
)
_MATCHING = _ENTRIES.where(entries.c.id.in_(_WITH_WORDS.limit(bindparam("most"))))
# Steps from one class to the next through the index, without reading the entries between.
_CLASSES = text("""
    WITH RECURSIVE found (shelf_key) AS (
        SELECT min(shelf_key) FROM entries WHERE snapshot_id = :snapshot AND shelf_key >= :start AND shelf_key < :end
        UNION ALL
        SELECT (
            SELECT min(shelf_key) FROM entries WHERE snapshot_id = :snapshot AND shelf_key < :end
            AND shelf_key > substr(found.shelf_key, 1, 5 + instr(substr(found.shelf_key, 7) || ' ', ' ')) || '!'
        ) FROM found WHERE shelf_key IS NOT NULL LIMIT :most
    ) SELECT shelf_key FROM found WHERE shelf_key IS NOT NULL
""")


@dataclass(frozen=True, slots=True)
class Shelflist:
    """What is on one server's shelves, within one transaction. With no snapshot there may still be claims."""

    session: Session
    snapshot: Snapshot | None
    # A claim asks twice about its book's editions, and a snapshot never changes.
    _last_alike: dict[str, list[ShelfEntry]] = field(default_factory=dict, compare=False, repr=False)

    @property
    def scope(self) -> dict[str, int]:
        return {"server": self.session.server_id, "snapshot": self.snapshot.id if self.snapshot else 0}

    async def _read(self, query: ClauseElement, start: str, end: str, most: int) -> list[ShelfEntry]:
        rows = await self.session.look_up(query, self.scope | {"start": start, "end": end, "most": most})
        return [ShelfEntry(*row) for row in rows]

    async def between(
        self, start: str, end: str = LAST_KEY, most: int = -1, *, claimed: bool = True
    ) -> list[ShelfEntry]:
        """Entries from one shelf key up to another, in shelf order."""
        lists = [await self._read(query, start, end, most) for query in _FORWARDS[: 1 + claimed]]
        found = (
            list(merge(*lists, key=attrgetter("key"))) if all(lists) else [entry for part in lists for entry in part]
        )
        return found if most < 0 else found[:most]

    async def before(self, end: str, most: int) -> list[ShelfEntry]:
        """The entries just before a shelf key, in shelf order."""
        found = [entry for query in _BACKWARDS for entry in reversed(await self._read(query, "", end, most))]
        return sorted(found, key=attrgetter("key"))[-most:]

    async def in_class(self, class_number: CallNumber) -> list[ShelfEntry]:
        """All that a new number in a class must keep clear of: the snapshot's entries, and every unreleased claim."""
        return list(await self.kept_class(class_number))

    async def kept_class(self, class_number: CallNumber) -> Shelf:
        """`in_class` as a shelf that others share. Its claims are read every time, and the snapshot's entries once."""
        start, end = class_range(class_number)
        place = Place(self.scope["server"], self.scope["snapshot"], class_number.key)
        claimed, known = await self._claims_in(class_number)
        kept = self.session.kept.get(place)
        if kept and kept.known == known:
            kept = kept.with_claims(claimed)
        else:
            kept = Kept.of(await self.between(start, end, claimed=False), claimed, known)
        if len(kept.shelf) >= CROWDED:  # A small class is quickly read again, and would push out those that are not.
            self.session.kept.keep(place, kept)
        return kept.shelf

    async def guarded(self, class_number: CallNumber) -> list[ShelfEntry]:
        """The claims in a class whose numbers the snapshot does not hold, in shelf order."""
        return (await self._claims_in(class_number))[0]

    async def _claims_in(self, class_number: CallNumber) -> tuple[list[ShelfEntry], dict[str, Known]]:
        """`guarded`, and what the settled claims knew, by the shelf key that each one's book came in under."""
        start, end = class_range(class_number)
        rows = await self.session.look_up(_GUARDED, self.scope | {"start": start, "end": end})
        found, known = [], {}
        for *book, is_open, shelved_key, number_shelved in rows:
            claimed = ShelfEntry(*book)
            if not is_open and (claimed.subject or claimed.uniform_title):
                known[shelved_key] = Known(claimed.subject, claimed.uniform_title)
            if number_shelved and not is_open:
                continue
            if not is_open and not (shelved_key or "").startswith(claimed.key):
                # Without its heading, so that a later edition follows the cutter that the book really got.
                claimed = ShelfEntry(claimed.call_number, key=claimed.key, claimed_by=claimed.claimed_by)
            found.append(claimed)
        return sorted(found, key=attrgetter("key")), known

    async def pages(self, *, claimed: bool = True, size: int = 2000) -> AsyncIterator[list[ShelfEntry]]:
        """The whole shelflist in order, a page at a time. Entries with one shelf key are never split."""
        start = ""
        while page := await self.between(start, most=size, claimed=claimed):
            yield await self.through(page, page[-1].key, claimed=claimed)
            start = key_after(page[-1].key)

    async def through(self, page: list[ShelfEntry], last: str, *, claimed: bool) -> list[ShelfEntry]:
        """A page made to end with all the entries of one shelf key, which its limit may have split."""
        return [entry for entry in page if entry.key < last] + await self.between(
            last, key_after(last), claimed=claimed
        )

    async def find(self, typed: str, most: int) -> list[ShelfEntry]:
        """Entries whose heading or title has every typed word; the last may be unfinished."""
        wanted = _search_words(typed)
        if not wanted:
            return []
        found = [entry for entry in await self._read(_FORWARDS[1], "", LAST_KEY, -1) if _has_words(entry, wanted)]
        # One or two letters would match a good part of the index, so they count as a whole word.
        found += await self._matching(_phrase(wanted) + ("*" if len(wanted[-1]) > 2 else ""), most)
        return sorted(found, key=attrgetter("key"))[:most]

    async def editions_of(self, book: ShelfEntry) -> list[ShelfEntry]:
        """The snapshot's entries with a book's name and title, in any class and of any date."""
        return [other for other in await self._alike(book) if _is_an_edition(book, other)]

    async def edition_elsewhere(self, book: ShelfEntry) -> ShelfEntry | None:
        """The last of a book's editions, if none is in its own class."""
        alike = await self._alike(book)
        if any(class_of(other.key) == class_of(book.key) and _is_an_edition(book, other) for other in alike):
            return None
        return next((other for other in reversed(alike) if _is_an_edition(book, other)), None)

    async def _alike(self, book: ShelfEntry) -> list[ShelfEntry]:
        work = work_of(book)
        if not work.titles:
            return []
        surname = work.name.identity.partition(" ")[0] if work.name else ""
        # Filing writes numbers in a form of its own, so only the words are looked up.
        in_title = sorted(filter(str.isalpha, work.titles[-1].proper.split()), key=len, reverse=True)
        # The longest words are the rarest, and a common one costs much and tells little.
        wanted = [word for word in (surname, *in_title[:_TELLING_WORDS]) if word.isalpha()]
        phrase = _phrase(wanted)
        if phrase not in self._last_alike:
            found = await self._matching(phrase, _MOST_NAMESAKES) if wanted else []
            self._last_alike.clear()
            self._last_alike[phrase] = sorted(found, key=attrgetter("key"))
        return self._last_alike[phrase]

    async def _matching(self, phrase: str, most: int) -> list[ShelfEntry]:
        if self.snapshot is None:
            return []
        low, high = self.snapshot.ids
        rows = await self.session.look_up(_MATCHING, {"phrase": phrase, "low": low, "high": high, "most": most})
        return [ShelfEntry(*row) for row in rows]

    async def classes(self, typed: str = "", most: int = 25) -> list[str]:
        """Class numbers in the snapshot that begin with the typed text."""
        found: list[str] = []
        for start, end in _ranges_typed_as(typed):
            if len(found) < most:
                bounds = {"start": start, "end": end, "most": most - len(found)}
                found += map(class_of, await self.session.connection.scalars(_CLASSES, self.scope | bounds))
        return found

    async def entry_at(self, place: int) -> ShelfEntry | None:
        """The snapshot's entry at some place, counting round from its first."""
        if self.snapshot is None:
            return None
        own = entries.c.id == self.snapshot.ids[0] + 1 + place % self.snapshot.entries
        return ShelfEntry(*(await self.session.connection.execute(_ENTRIES.where(own))).one())


async def shelflist(session: Session) -> Shelflist:
    """The server's shelflist as it stands."""
    return Shelflist(session, await snapshots.in_use(session))


def _is_an_edition(book: ShelfEntry, other: ShelfEntry) -> bool:
    if not compare_works(work_of(book), work_of(other)).shares_a_cutter:
        return False
    # Each class words its subjects its own way, so only another subject's cutter tells the two apart.
    return compare(replace(Identity.of_entry(book), subject_is_named=False), Identity.of_entry(other)).shares_a_cutter


def key_after(key: str) -> str:
    """A bound above one shelf key and below every later one."""
    return key + "\x01"


def class_of(key: str) -> str:
    """The class letters and number at the start of a shelf key."""
    decimal = key[7:].partition(" ")[0]
    return f"{key[:3].rstrip()}{int(key[3:7])}{'.' * bool(decimal)}{decimal}"


def _search_words(typed: str) -> list[str]:
    return re.findall(r"[^\W_]+", fold(typed))[:_MOST_WORDS]


def _phrase(words: list[str]) -> str:
    return " ".join(f'"{word}"' for word in words)


def _has_words(entry: ShelfEntry, wanted: list[str]) -> bool:
    held = re.findall(r"[^\W_]+", fold(f"{entry.author} {entry.title}"))
    return all(word in held for word in wanted[:-1]) and any(word.startswith(wanted[-1]) for word in held)


def _ranges_typed_as(typed: str) -> Iterable[tuple[str, str]]:
    """QA7 begins QA7, QA70-79, QA700-799 and QA7000-7999, which lie apart on the shelf."""
    found = re.fullmatch(r"([A-Z]{0,3}) ?(?:([1-9][0-9]{0,3})(\.[0-9]*)?)?", typed.strip().upper())
    if found is None:
        return []
    letters, whole, decimal = found.groups("")
    if not whole:
        starts = [letters]
    elif decimal:
        starts = [f"{letters:<3}{whole:0>4}{decimal[1:]}"]
    else:
        starts = [f"{letters:<3}{whole:0>{width}}" for width in range(4, len(whole) - 1, -1)]
    return [(start, start + LAST_KEY) for start in starts]
