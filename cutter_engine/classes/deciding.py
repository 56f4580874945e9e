"""The one place where a class's scheme is decided. The first evidence that speaks clearly wins."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from cutter_engine.classes import first_slot, second_slot
from cutter_engine.classes.author_classes import AuthorClass, known_author_class, uses_work_marks
from cutter_engine.classes.caveats import outside_lc, unhandled
from cutter_engine.classes.scheme import ClassNote, Evidence, GoesBy, Scheme, goes_by
from cutter_engine.classes.tables import ARTISTS, StandsUnder, Subarrangement, table_for_person, table_named
from cutter_engine.classes.terms import Sort, Term, explaining
from cutter_engine.errors import CutterError
from cutter_engine.placing.spans import Span
from cutter_engine.shelves.book import Table
from cutter_engine.shelves.call_number import CallNumber
from cutter_engine.shelves.shelf import ShelfEntry, in_shelf_order, is_extended, under
from cutter_engine.shelves.works import Name, Work


@dataclass(frozen=True, slots=True)
class Given:
    """What the cataloger and the book in hand say. `persons` are those that the book is about."""

    table: str = ""
    span: str = ""
    notes: tuple[ClassNote, ...] = ()
    work: Work | None = None
    persons: tuple[Term, ...] = ()
    # Its record shows a novel, poems or a play, or has no subject at all.
    literary: bool = False


def scheme_of(number: CallNumber, shelf: Iterable[ShelfEntry] = (), given: Given | None = None) -> Scheme:
    """What follows a class number, cutters of its own and all. A shelf whose entries have keys must be in order."""
    given = given or Given()
    shelf = shelf if isinstance(shelf, list) and all(entry.key for entry in shelf[:1]) else in_shelf_order(shelf)
    if given.span and given.table not in ("", Table.NONE):
        raise CutterError("A table has spans of its own. Give table or span, not both.")
    scheme = _learned(number, shelf, given)
    caveat = unhandled(number, given.work) or ("" if under(number.with_parts(), shelf) else outside_lc(number))
    scheme = replace(scheme, caveat=caveat or scheme.caveat)
    for note in sorted(given.notes, key=lambda note: note.class_number):
        if note.class_number == number:
            scheme = _as_told(_with_subjects_noted(scheme, note), number, Evidence.NOTE, note.by, note.table, note.span)
        elif note.class_number == number.with_parts(*number.parts[:-1]) and number.cutters:
            scheme = _under_noted_class(scheme, number, note)
    return _as_told(scheme, number, Evidence.OPTIONS, None, given.table, given.span)


def takes_work_marks(number: CallNumber, given: Given) -> bool:
    """Juvenile literature has no second cutter (G 350), unless the cataloger names a table or a span."""
    return uses_work_marks(number) and not (given.table or given.span) and len(number.parts) <= 1


def under_author(scheme: Scheme, author: Name | None) -> Scheme:
    """Once an author's number has been found or made, it is known whose it is."""
    return replace(scheme, owner=author)


def shown_by_own_words(scheme: Scheme, number: CallNumber, person: Name | None) -> Scheme:
    """A person's own words under their own cutter show a table, where nothing else does."""
    return replace(scheme, table=table_for_person(number), owner=person)


def shown_by_subject(scheme: Scheme, subject: Term) -> Scheme:
    """Whoever types a subject for a class that we know nothing of has the schedule open."""
    return replace(scheme, by=goes_by(subject.sort))


def for_own_family() -> Scheme:
    """Where the person's cutter is the only one, a book on the author's family goes by main entry."""
    return Scheme()


def _learned(number: CallNumber, shelf: list[ShelfEntry], given: Given) -> Scheme:
    if not number.parts:
        return first_slot.scheme_after_class(number, shelf, given.literary)
    if number.is_sheet_map:
        return first_slot.map_scheme(number)
    if is_extended(number):
        artist = number.is_fine_art and explaining(given.persons, number.cutters[-1])
        if artist and artist.sort is Sort.PERSON:
            table = ARTISTS.on_second_cutter(number.cutters[-1])
            return Scheme(evidence=Evidence.OUTLINE, table=table, owner=artist.name)
    elif len(number.parts) == 1 and number.cutters:
        return second_slot.scheme_after_cutter(number, shelf, given.work, given.persons, given.literary)
    return Scheme()


def _with_subjects_noted(scheme: Scheme, note: ClassNote) -> Scheme:
    """One subject with a cutter shows that others may have one."""
    if not note.subjects or scheme.by is not GoesBy.MAIN_ENTRY or scheme.table:
        return scheme
    by = goes_by(note.subjects[0].term.sort)
    if scheme.evidence in (Evidence.NONE, Evidence.NEARBY) and not note.class_number.parts:
        return Scheme(by, Evidence.NOTE, caveat=scheme.caveat)
    return replace(scheme, rival=scheme.rival or by)


def _as_told(
    scheme: Scheme, number: CallNumber, evidence: Evidence, by: GoesBy | None, table: str, span: str
) -> Scheme:
    """Whoever has read the schedule knows better than any count of books."""
    if by:
        authors = (scheme.authors or AuthorClass(False)) if by is GoesBy.LITERARY_AUTHOR else None
        same = by is scheme.by
        scheme = Scheme(by, evidence, authors=authors, local=scheme.local, then_main_entry=scheme.then_main_entry)
        scheme = scheme if same or by is not GoesBy.DATE else replace(scheme, then_main_entry=number.is_map)
    if span:
        if is_extended(number):
            raise CutterError(f"{number.as_class} already has two cutters, so there is no cutter to keep in a span.")
        return Scheme(by or GoesBy.MAIN_ENTRY, evidence, span=Span.parse(span), authors=scheme.authors if by else None)
    if not table:
        return scheme
    if named := table_named(table):
        return _with_table(scheme, number, evidence, named, is_told_how=by is not None)
    keeps_subject = scheme.by.is_a_subject and not number.cutters
    return scheme if keeps_subject or by else Scheme(evidence=evidence)


def _with_table(
    scheme: Scheme, number: CallNumber, evidence: Evidence, named: Subarrangement, *, is_told_how: bool
) -> Scheme:
    if named.stands_under is StandsUnder.CLASS:
        # A cutter that is given with the class is one of the table's own.
        return Scheme(evidence=evidence, table=None if number.cutters else named, owner=scheme.owner)
    if not number.cutters:
        if named.holds_works:
            return Scheme(GoesBy.LITERARY_AUTHOR, evidence, authors=scheme.authors or AuthorClass(False))
        return scheme if is_told_how or scheme.by is GoesBy.PLACE else Scheme(GoesBy.PERSON, evidence)
    if is_extended(number):
        return Scheme(evidence=evidence, table=named.on_second_cutter(number.cutters[-1]), owner=scheme.owner)
    if scheme.by is GoesBy.PERSON and named.on_second_cutter(number.cutters[-1]):
        return scheme  # The cutter is a country's, and the person's is still to come.
    return Scheme(evidence=evidence, table=named, authors=scheme.authors, owner=scheme.owner)


def _under_noted_class(scheme: Scheme, number: CallNumber, note: ClassNote) -> Scheme:
    if note.table:
        return _as_told(scheme, number, Evidence.NOTE, None, note.table, "")
    if note.by is GoesBy.LITERARY_AUTHOR:
        told = _as_told(scheme, number, Evidence.NOTE, None, Table.LITERATURE, "")
        return replace(told, authors=told.authors or known_author_class(number))
    if note.by is GoesBy.PERSON and scheme.table is None:
        return _as_told(scheme, number, Evidence.NOTE, None, table_for_person(number).key, "")
    return scheme
