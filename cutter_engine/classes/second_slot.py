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
from cutter_engine.shelves.call_number import CallNumber
from cutter_engine.shelves.kept_shelf import slot_in
from cutter_engine.shelves.shelf import ShelfEntry, Slot
from cutter_engine.shelves.works import Work

# Schedules keep the first cutters of a class of persons for collective biography.
_FIRST_PERSON = "A3"


def scheme_after_cutter(
    number: CallNumber, shelf: list[ShelfEntry], work: Work | None, persons: tuple[Term, ...], literary: bool
) -> Scheme:
    cutter, slot, practice = number.cutters[0], slot_in(number, shelf), practice_in(number)
    above = scheme_after_class(number.with_parts(), shelf, literary)
    known = practice.cutter(cutter)
    label = known.term if known else None
    owner = label.name if label and label.sort is Sort.PERSON else None
    if not above.then_main_entry and above.by in (GoesBy.PERSON, GoesBy.AGENCY):
        return Scheme(GoesBy.DATE, above.evidence, then_main_entry=False)
    # In a class of one author's, a cutter in Z is a kind of criticism, and any other a work.
    unnamed = (
        persons and not as_author(persons[0].text, cutter, True) and not (owner and owner.is_same(persons[0].name))
    )
    in_own_class = number.is_literature and (practice.owner or (unnamed and cutter >= "Z5"))
    ours = shelf_tally(number, shelf)
    by_main_entry = ours.total >= ENOUGH_BOOKS and ours.share(Seen.MAIN_ENTRY) >= LIKELIER
    # An author's titles may start with the name's own letter, so only several names show main entries.
    may_be_author = not in_own_class and not (by_main_entry and len(_names(slot)) >= ENOUGH_BOOKS)
    if may_be_author and (authors := _under_an_author(number, slot, above, work, persons, literary)):
        if number.is_literature:
            return Scheme(evidence=above.evidence, table=LITERARY_AUTHOR, authors=authors, owner=owner)
        return Scheme(GoesBy.TITLE, above.evidence, authors=authors, owner=owner)
    if in_own_class and not owner:
        return Scheme(evidence=Evidence.PRACTICE, caveat=caveat_from(practice.tally(cutter)))
    if table := shown_table(slot):
        return Scheme(evidence=Evidence.SHELF, table=table, owner=owner)
    named = explaining(persons, cutter)
    class_of_persons = above.by is GoesBy.PERSON and cutter >= _FIRST_PERSON
    its_own = owner and label and cutter >= _FIRST_PERSON and filing_word(label, cutter)
    if (
        its_own
        or (owner and class_of_persons)
        or (label is None and class_of_persons)
        or _is_named(named, label, above)
    ):
        return replace(_under_a_person(number, practice), owner=named.name if named else owner)
    return _subject_or_main_entry(number, ours, practice)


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
    names = (
        [writer] if literary else [] if not number.is_national_literature else [person.text for person in persons[:1]]
    )
    found = next((seen for name in names if name and (seen := as_author(name, number.cutters[0], True))), None)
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
