"""The classes that were read last, kept in memory so that a crowded one is not read and weighed for every book."""

from collections import OrderedDict
from dataclasses import dataclass, field
from operator import attrgetter
from typing import NamedTuple

from cutter_engine import ShelfEntry
from cutter_engine.shelves.kept_shelf import Shelf
from cutter_engine.shelves.likeness import Likeness, compare_works
from cutter_engine.shelves.shelf import starting
from cutter_engine.shelves.works import work_of
from storage.limits import MOST_KEPT_ENTRIES

# With more new claims than this, it is quicker to weigh the class again than to add them one by one.
_MOST_ADDED = 20
# What a class costs to keep, however few entries it has.
_OVERHEAD = 10


class Place(NamedTuple):
    """A snapshot never changes and its id is never used again, so what was read of it stays true."""

    server: int
    snapshot: int
    class_key: str


class Known(NamedTuple):
    """What a claim knew of its book, which outlives the import that settles it."""

    subject: str
    uniform_title: str

    def told_to(self, entry: ShelfEntry) -> ShelfEntry:
        # A subject's cutter was made for the claim's words, whatever heading the export has.
        has_its_cutter = self.subject and len(entry.number.cutters) > 1
        subject = self.subject if has_its_cutter else entry.subject or self.subject
        return entry._replace(subject=subject, uniform_title=entry.uniform_title or self.uniform_title)


@dataclass(frozen=True, slots=True)
class Kept:
    """`shelf` is the snapshot's entries in a class together with `claims`."""

    shelved: list[ShelfEntry]
    claims: list[ShelfEntry]
    shelf: Shelf
    known: dict[str, Known] = field(default_factory=dict)

    @classmethod
    def of(cls, shelved: list[ShelfEntry], claims: list[ShelfEntry], known: dict[str, Known] | None = None) -> "Kept":
        if known:
            shelved = [known[entry.key].told_to(entry) if entry.key in known else entry for entry in shelved]
        return cls(
            shelved, claims, Shelf(sorted([*shelved, *_as_guides(claims, shelved)], key=attrgetter("key"))), known or {}
        )

    def with_claims(self, claims: list[ShelfEntry]) -> "Kept":
        """Brought up to date with the claims that a transaction sees, whichever process made or released them."""
        if claims == self.claims:
            return self
        before = set(self.claims)
        added = [claim for claim in claims if claim not in before]
        if len(added) > _MOST_ADDED or len(claims) != len(self.claims) + len(added):
            return Kept.of(self.shelved, claims, self.known)
        shelf = self.shelf
        for claim in _as_guides(added, self.shelved):
            shelf = shelf.plus(claim)
        return Kept(self.shelved, claims, shelf, self.known)

    @property
    def size(self) -> int:
        return len(self.shelf) + _OVERHEAD


def _as_guides(claims: list[ShelfEntry], shelved: list[ShelfEntry]) -> list[ShelfEntry]:
    """A claim whose number the shelflist gives to another work loses its heading, so that no edition follows it."""

    def is_opposed(claim: ShelfEntry) -> bool:
        holders = starting(shelved, claim.key, claim.key + " ")
        cutter = "".join(claim.number.cutters[-1:]) if holders else ""
        return any(compare_works(work_of(claim), work_of(held), cutter) is Likeness.ANOTHER_WORK for held in holders)

    return [
        ShelfEntry(claim.call_number, key=claim.key, claimed_by=claim.claimed_by) if is_opposed(claim) else claim
        for claim in claims
    ]


class KeptShelves:
    """When they hold too many entries, the class that was used longest ago goes."""

    def __init__(self, most: int = MOST_KEPT_ENTRIES) -> None:
        self._kept: OrderedDict[Place, Kept] = OrderedDict()
        self._most, self.size = most, 0

    def get(self, place: Place) -> Kept | None:
        return self._kept.get(place)

    def keep(self, place: Place, kept: Kept) -> None:
        if earlier := self._kept.pop(place, None):
            self.size -= earlier.size
        if kept.size <= self._most:
            self._kept[place] = kept
            self.size += kept.size
        while self.size > self._most:
            self.size -= self._kept.popitem(last=False)[1].size
