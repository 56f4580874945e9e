"""What follows a class's first cutter: a person's table, a second subject, or simply the main entry."""

from dataclasses import replace

from cutter_engine.classes.author_classes import AuthorClass
from cutter_engine.classes.counts import AGREED, CLEAR_AFTER_CUTTER, DIVIDED_AGAIN, ENOUGH_BOOKS, LIKELIER, MIXED
from cutter_engine.classes.evidence import SUBJECTS, shelf_tally
from cutter_engine.classes.first_slot import by_subject, caveat_from, scheme_after_class
from cutter_engine.classes.observing import Seen, as_author
from cutter_engine.classes.practice import (
    ANY_CUTTER,
    Practice,
    Tally,
    ending_of,
    practice_across,
    practice_in,
    shape_of,
)
from cutter_engine.classes.scheme import Evidence, GoesBy, Scheme
from cutter_engine.classes.shelved_authors import arranged_by_title
from cutter_engine.classes.tables import ARTISTS, BIOGRAPHY, LITERARY_AUTHOR, shown_table, table_for_person
from cutter_engine.classes.terms import Sort, Term, explaining, filing_word
from cutter_engine.headings.filing import Kind
from cutter_engine.placing.table_bounds import CRITICISM_STARTS
from cutter_engine.shelves.call_number import CallNumber
from cutter_engine.shelves.kept_shelf import slot_in
from cutter_engine.shelves.shelf import ShelfEntry, Slot
from cutter_engine.shelves.works import Name, Work

# Schedules keep the first cutters of a class of persons for collective biography.
_FIRST_PERSON = "A3"


def scheme_after_cutter(
    number: CallNumber, shelf: list[ShelfEntry], work: Work | None, persons: tuple[Term, ...], literary: bool
) -> Scheme:
    cutter, slot, practice = number.cutters[0], slot_in(number, shelf), practice_in(number)
    above = scheme_after_class(number.with_parts(), shelf, literary)
    if not above.then_main_entry and above.by in (GoesBy.PERSON, GoesBy.AGENCY):
        return Scheme(GoesBy.DATE, above.evidence, then_main_entry=False)
    label, ours = _label(practice, cutter), shelf_tally(number, shelf)
    owner = label.name if label and label.sort is Sort.PERSON else None
    if _is_in_one_authors_class(number, practice, owner, persons):
        if not owner:
            return Scheme(evidence=Evidence.PRACTICE, caveat=caveat_from(practice.tally(cutter)))
    elif not _shows_main_entries(slot, ours) and (
        authors := _under_an_author(number, slot, above, work, persons, literary)
    ):
        if number.is_literature:
            return Scheme(evidence=above.evidence, table=LITERARY_AUTHOR, authors=authors, owner=owner)
        return Scheme(GoesBy.TITLE, above.evidence, authors=authors, owner=owner)
    if table := shown_table(slot):
        return Scheme(evidence=Evidence.SHELF, table=table, owner=owner)
    named = explaining(persons, cutter)
    if _is_a_persons(cutter, label, above) or _is_named(named, label, above):
        return replace(_under_a_person(number, practice), owner=named.name if named else owner)
    return _subject_or_main_entry(number, ours, practice)


def _label(practice: Practice, cutter: str) -> Term | None:
    known = practice.cutter(cutter)
    return known.term if known else None


def _is_in_one_authors_class(
    number: CallNumber, practice: Practice, owner: Name | None, persons: tuple[Term, ...]
) -> bool:
    """There a cutter in Z is a kind of criticism, and any other a work."""
    if not number.is_literature or practice.owner:
        return number.is_literature
    cutter = number.cutters[0]
    if not persons or cutter < CRITICISM_STARTS or as_author(persons[0].text, cutter, True):
        return False
    return not (owner and owner.is_same(persons[0].name))


def _shows_main_entries(slot: Slot, ours: Tally) -> bool:
    """An author's titles may start with the name's own letter, so only several names show that."""
    by_main_entry = ours.total >= ENOUGH_BOOKS and ours.share(Seen.MAIN_ENTRY) >= LIKELIER
    return by_main_entry and len(_names(slot)) >= ENOUGH_BOOKS


def _is_a_persons(cutter: str, label: Term | None, above: Scheme) -> bool:
    if cutter < _FIRST_PERSON or (label and label.sort is not Sort.PERSON):
        return False
    return above.by is GoesBy.PERSON or (label is not None and filing_word(label, cutter) is not None)


def _names(slot: Slot) -> set[str]:
    return {entries[0].author for entries in slot.cutters.values()}


def _is_named(named: Term | None, label: Term | None, above: Scheme) -> bool:
    """Whether the book's own subject is the likeliest thing for the cutter to stand for."""
    of_listed_places = above.by is GoesBy.PLACE and not above.local
    return named is not None and (above.by is GoesBy.PERSON or not (label or of_listed_places))


def _under_an_author(
    number: CallNumber, slot: Slot, above: Scheme, work: Work | None, persons: tuple[Term, ...], literary: bool
) -> AuthorClass | None:
    if above.by is GoesBy.LITERARY_AUTHOR:
        return above.authors
    if not number.is_literature:
        return None
    writer = work.name.text if work and work.name and work.name.kind is Kind.PERSON else ""
    # Outside drama, film and journalism, a person with a cutter in P is an author.
    studied = persons[0].text if persons and number.is_national_literature else ""
    name = writer if literary else studied
    found = as_author(name, number.cutters[0], True) if name else None
    if found and (literary or above.by is not GoesBy.PERSON or found.seen is Seen.AUTHOR_AFTER_INITIAL):
        return AuthorClass(found.seen is Seen.AUTHOR_AFTER_INITIAL)
    # A name in an older romanization does not fit its cutter. But one person's novel is not classed by topic.
    if literary and writer and number.letters not in ("P", "PA", "PN") and above.by is not GoesBy.TITLE:
        return AuthorClass(False)
    if arranged_by_title(slot) or (above.rival is GoesBy.LITERARY_AUTHOR and above.evidence is Evidence.NEARBY):
        return above.authors or AuthorClass(False)
    return None


def _under_a_person(number: CallNumber, practice: Practice) -> Scheme:
    tally = practice.tally(ANY_CUTTER)
    in_table = tally.of(Seen.OWN_WORDS, Seen.CATALOG)
    if tally.of(Seen.TITLE, Seen.OWN_BY_NAME) > in_table:
        by_title = tally.most(Seen.OWN_BY_NAME, Seen.TITLE) is Seen.TITLE
        return Scheme(GoesBy.TITLE if by_title else GoesBy.MAIN_ENTRY, Evidence.PRACTICE)
    if not in_table:
        return Scheme(evidence=Evidence.OUTLINE, table=table_for_person(number))
    of_artists = number.is_fine_art or tally.of(Seen.CATALOG) > tally.of(Seen.OWN_WORDS)
    return Scheme(evidence=Evidence.PRACTICE, table=ARTISTS if of_artists else BIOGRAPHY)


def _subject_or_main_entry(number: CallNumber, ours: Tally, practice: Practice) -> Scheme:
    cutter = number.cutters[0]
    theirs = practice.tally(cutter)
    if ours.total >= ENOUGH_BOOKS and ours.share(Seen.MAIN_ENTRY) >= AGREED:
        return Scheme(evidence=Evidence.SHELF)
    evidence, own = (Evidence.SHELF, ours) if ours.total > theirs.total else (Evidence.PRACTICE, theirs)
    # Each level is the starting point for the narrower one: the class, cutters of this shape, this cutter.
    across = practice_across(number.letters).tally(shape_of(cutter) or "none")
    levels = (practice.tally(ANY_CUTTER), across, practice.tally(ending_of(cutter)), own)
    chance = DIVIDED_AGAIN
    for tally in levels:
        chance = (tally.of(*SUBJECTS) + tally.of(Seen.UNEXPLAINED) / 2 + chance) / (tally.total + 1)
    kinds = next((tally for tally in reversed(levels) if tally.of(*SUBJECTS)), Tally())
    if chance >= MIXED and kinds.total:
        divided = by_subject(kinds, evidence)
        if chance >= CLEAR_AFTER_CUTTER and own.total:
            return divided
        return replace(divided, by=GoesBy.MAIN_ENTRY, rival=divided.by, rival_is_likelier=chance >= LIKELIER)
    has_evidence = own.total or levels[0].total
    return Scheme(evidence=evidence if has_evidence else Evidence.NONE, caveat=caveat_from(own))
