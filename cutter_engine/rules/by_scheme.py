"""Everything between the class and the date: ask how the class goes, and apply the rule for that."""

from dataclasses import replace

from cutter_engine.classes.author_classes import AuthorClass, uses_work_marks
from cutter_engine.classes.deciding import Given, scheme_of
from cutter_engine.classes.evidence import WORK_NUMBER
from cutter_engine.classes.scheme import Evidence, GoesBy, Scheme
from cutter_engine.classes.terms import Sort, Term
from cutter_engine.doubts import NAME_SUBJECT, Doubt, DoubtKind, Remedy
from cutter_engine.errors import CutterError, NeedsError
from cutter_engine.headings.filing import first_element, words
from cutter_engine.headings.regions import find_place, listed_place
from cutter_engine.placing.slot_order import Arrangement, Basis
from cutter_engine.placing.spans import Span
from cutter_engine.rules import derived, pieces
from cutter_engine.rules.agencies import by_agency
from cutter_engine.rules.class_author import against_the_author
from cutter_engine.rules.class_subject import against_the_class, contradictions, if_subject_unused
from cutter_engine.rules.date_first import after_date, by_date
from cutter_engine.rules.literature import author_number
from cutter_engine.rules.main_entry import ONLY_IN_TABLES, add_book_number, author_alone
from cutter_engine.rules.numbering import Numbering
from cutter_engine.rules.own_class import by_owner_or_about, if_among_own_works
from cutter_engine.rules.scores import by_work_number
from cutter_engine.rules.subject_cutter import has_own_sort, question, subject_cutter
from cutter_engine.rules.under_person import under_person
from cutter_engine.rules.work_marks import juvenile
from cutter_engine.shelves.book import NO_SUBJECT, Form
from cutter_engine.shelves.kept_shelf import slot_in
from cutter_engine.shelves.shelf import is_extended
from cutter_engine.shelves.subjects import SUBDIVISION, as_qualified


def add_cutters(so_far: Numbering) -> Numbering:
    if so_far.job.book.place:
        so_far = _with_place(so_far)
    so_far = so_far.doubting(*against_the_author(so_far))
    return if_subject_unused(_numbered(against_the_class(so_far)))


def _numbered(so_far: Numbering) -> Numbering:
    if shelved := pieces.as_shelved(so_far):
        return shelved
    cuttered = _cuttered(so_far)
    if copies := pieces.copy_doubts(so_far):
        others = (doubt for doubt in cuttered.doubts if doubt.kind is not DoubtKind.EDITION)
        return replace(cuttered, doubts=(*copies, *others))
    return cuttered


def _cuttered(so_far: Numbering) -> Numbering:
    book = so_far.job.book
    if book.original and (original := derived.named_number(so_far)):
        return derived.from_named_number(so_far, original)
    if uses_work_marks(so_far.number) and not (book.table or book.span) and len(so_far.number.parts) <= 1:
        return juvenile(so_far)
    return _by_class(so_far)


def scheme_for(so_far: Numbering) -> Scheme:
    """How the slot after the number so far goes."""
    job, book = so_far.job, so_far.job.book
    about = (None if _is_no_person(so_far) else job.person, *so_far.subjects)
    persons = tuple(term for term in about if term and term.sort is Sort.PERSON)
    given = Given(book.table or "", book.span, job.notes, job.work, persons, book.is_literary)
    return scheme_of(so_far.number, job.shelf, given)


def _is_no_person(so_far: Numbering) -> bool:
    """One typed word may be a surname, but not where it has given a topic's or a place's cutter."""
    job, number = so_far.job, so_far.number
    if job.person is None or job.person in job.terms[0] or len(number.cutters) != 1:
        return False
    return scheme_of(number.with_parts(), job.shelf, Given(notes=job.notes)).by in (GoesBy.TOPIC, GoesBy.PLACE)


def _with_place(so_far: Numbering) -> Numbering:
    place = find_place(so_far.job.book.place)
    term, reason = Term(place.see or place.name, Sort.LISTED), f"{place.as_listed} ({place.sheet.partition(',')[0]})"
    if so_far.number.cutters[-1:] == (place.cutter,):
        return so_far.about(term).saying(f"The class has {place.cutter} already: {reason}.")
    so_far = so_far.doubting(*contradictions(so_far, [term]))
    if is_extended(so_far.number):
        number = so_far.number.as_class
        raise CutterError(f"{number} already has two cutters, so there is no room for a place (G 55 sec. 2).")
    if so_far.slot().cutters and place.cutter not in so_far.slot().cutters:
        sentence = f"Nothing here has {place.cutter} yet. If the class has its own cutter for the place, use that."
        so_far = so_far.doubting(Doubt(DoubtKind.SUBJECT, sentence))
    held = [entry for entry in so_far.slot().cutters.get(place.cutter, ()) if entry.subject][:1]
    if held and (other := listed_place(held[0].subject.partition(SUBDIVISION)[0])) and other.sheet != place.sheet:
        sentence = f"{place.cutter} stands for {other.name} here, as in {held[0].call_number}. Check the schedule."
        so_far = so_far.doubting(Doubt(DoubtKind.SUBJECT, sentence))
    return so_far.adding("." + place.cutter, reason).about(term)


def _by_class(so_far: Numbering) -> Numbering:
    scheme = scheme_for(so_far)
    if scheme.by is GoesBy.LITERARY_AUTHOR:
        return _by_author(so_far, scheme.authors or AuthorClass(False))
    if scheme.by is GoesBy.AGENCY:
        return by_agency(so_far)
    if scheme.caveat:
        so_far = so_far.doubting(Doubt(DoubtKind.SCHEDULE, f"{scheme.caveat} Check the schedule."))
    if scheme.by is GoesBy.DATE:
        return by_date(so_far, scheme)
    if scheme.by is GoesBy.WORK_NUMBER:
        return by_work_number(so_far)
    if divided := _by_subject(so_far, scheme):
        return divided
    return _book_number(so_far.doubting(*_if_mixed(so_far, scheme)), scheme)


def _by_author(so_far: Numbering, authors: AuthorClass) -> Numbering:
    job, book = so_far.job, so_far.job.book
    if book.form in (Form.CRITICISM, Form.BIOGRAPHY) and job.person is None:
        raise NeedsError(f"{so_far.number} holds individual authors. Which one is the book about? Add about.", "about")
    own = job.person is None or (job.work.name is not None and job.person.name.is_same(job.work.name))
    so_far = author_number(so_far, authors, None if own or job.person is None else job.person.name)
    if own and not (job.work.title or book.form or book.original):
        return author_alone(so_far, "second cutter")
    owner = job.work.name if own or job.person is None else job.person.name
    so_far = so_far.about(job.person) if book.names_a_subject else so_far
    return _book_number(so_far, replace(scheme_for(so_far), owner=owner))


def _by_subject(so_far: Numbering, scheme: Scheme) -> Numbering | None:
    """The number with a subject's cutter and all that follows it; None if the book takes none here."""
    so_far = _with_subject_named(so_far, scheme)
    book = so_far.job.book
    if book.about.lower() == NO_SUBJECT or is_extended(so_far.number):
        return None
    if scheme.by.is_a_subject and not book.about and (earlier := _as_earlier_edition(so_far, scheme)):
        return earlier
    if scheme.by.is_a_subject:
        found = subject_cutter(so_far, scheme)
        if found is None:
            if book.names_a_subject and so_far.subjects:
                return None  # What was typed has had its cutter, and says nothing of a second.
            if book.form in ONLY_IN_TABLES and scheme.by is GoesBy.PERSON and not book.about:
                return _by_subject(so_far.with_book(about=book.entry), scheme)
            if not scheme.then_main_entry and _title_has_surname(so_far):
                sentence = f"This class goes by {scheme.by}. I took the book to be about the author's own family."
                return _book_number(so_far.doubting(Doubt(DoubtKind.SUBJECT, sentence, NAME_SUBJECT)), Scheme())
            raise question(so_far, scheme)
        so_far = so_far.saying(f"{so_far.number.as_class} goes by {scheme.by}, judging by {scheme.evidence}.")
    elif scheme.rival and scheme.rival.is_a_subject:
        # Under a country, a book about one town or person there is the very kind that takes a second cutter.
        particular = so_far.number.parts and scheme.rival is not GoesBy.TOPIC
        willing = book.names_a_subject or ((particular or scheme.rival_is_likelier) and has_own_sort(so_far, scheme))
        found = subject_cutter(so_far, replace(scheme, by=scheme.rival), known_only=not willing)
        if found and not book.names_a_subject and not found.placement.warnings:
            sentence = f"Only some books here have a {scheme.rival}'s cutter. If this one takes none, add about:none."
            so_far = so_far.doubting(Doubt(DoubtKind.SUBJECT, sentence, Remedy("No subject", {"about": NO_SUBJECT})))
    elif book.names_a_subject and not so_far.number.parts and scheme.by is GoesBy.MAIN_ENTRY and not scheme.owner:
        unknown = scheme.evidence in (Evidence.NONE, Evidence.NEARBY)
        found = subject_cutter(so_far, replace(scheme, by=_sort_named(so_far)), known_only=not unknown)
    else:
        return None
    if found is None:
        return None
    if not scheme.then_main_entry:
        return so_far.about(found.term).filled(so_far.slot(), found.placement).sharing()
    return _by_class(so_far.under_subject(found.term, found.placement))


def _with_subject_named(so_far: Numbering, scheme: Scheme) -> Numbering:
    """Where a class goes by subject, a cart's subject is read as one that is typed."""
    book, about = so_far.job.book, so_far.job.book.about
    if book.subjects and not (about or book.is_from_a_record or book.is_literary):
        is_one_heading = len(book.subjects[0].parts) == 1
        if scheme.by.is_a_subject or (is_one_heading and scheme.rival and scheme.rival.is_a_subject):
            about = str(book.subjects[0])
    about = as_qualified(about) if scheme.by is GoesBy.PLACE else about
    return so_far if about == book.about else so_far.with_book(about=about)


def _as_earlier_edition(so_far: Numbering, scheme: Scheme) -> Numbering | None:
    """An edition stays with the one on the shelf, whatever subject's cutter that has (G 145 sec. 1)."""
    editions = pieces.editions_in_class(so_far) if so_far.job.book.form is not Form.NEW_WORK else []
    if not editions or not editions[-1].number.cutters:
        return None
    held = editions[-1].number
    if len(held.cutters) == len(so_far.number.cutters) + 1:
        return add_book_number(so_far, so_far.slot(), Arrangement())
    return (
        _by_class(so_far.adding(held.parts[0], f"the {scheme.by}'s cutter, as in {held}"))
        if not so_far.number.parts
        else None
    )


def _title_has_surname(so_far: Numbering) -> bool:
    name = so_far.job.work.name
    return name is not None and first_element(name.key) in words(so_far.job.book.title).split()


def _sort_named(so_far: Numbering) -> GoesBy:
    sort = so_far.job.terms[0][0].sort
    return {Sort.PERSON: GoesBy.PERSON, Sort.LISTED: GoesBy.PLACE}.get(sort, GoesBy.TOPIC)


def _if_mixed(so_far: Numbering, scheme: Scheme) -> list[Doubt]:
    book = so_far.job.book
    if book.about.lower() == NO_SUBJECT:
        if scheme.by.is_a_subject:
            sentence = (
                f"This class goes by {scheme.by}. The schedule may keep a cutter, such as A1 or A2, for general works."
            )
            return [Doubt(DoubtKind.SCHEDULE, sentence)]
        return []
    if book.names_a_subject and so_far.subjects and (by := scheme.by if scheme.by.is_a_subject else scheme.rival):
        number = so_far.number.as_class
        sentence = f"Some books in {number} have a {by}'s cutter next. For one, give that as the class, and add about."
        return [Doubt(DoubtKind.SUBJECT, sentence, Remedy(f"Name the {by}", {"class": number}, asks="about"))]
    if scheme.rival is None:
        return []
    where = "the classes around this one" if scheme.evidence is Evidence.NEARBY else "this class"
    sentence = f"Some books in {where} have a {scheme.rival}'s cutter first. If the schedule says so, add about."
    return [Doubt(DoubtKind.SUBJECT, sentence, NAME_SUBJECT)]


def _book_number(so_far: Numbering, scheme: Scheme) -> Numbering:
    job, number = so_far.job, so_far.number
    extended = is_extended(number)
    slot = slot_in(number.with_parts(*number.parts[:-1]), job.shelf) if extended else so_far.slot()
    if scheme.table:
        return under_person(so_far, slot, scheme)
    if extended:
        so_far = so_far.saying(
            "The class has two cutters and there is no third, so digits extend the second (G 55 sec. 2)."
        )
        return add_book_number(so_far, slot, Arrangement(span=Span.added_to(number.cutters[-1])))
    by_owner = scheme.owner and job.work.name and job.work.name.is_same(scheme.owner) and not number.cutters
    if scheme.by is GoesBy.TITLE and scheme.evidence is Evidence.NOTE:
        return add_book_number(so_far, slot, Arrangement(Basis.TITLE, scheme.span))
    if scheme.by is GoesBy.TITLE or by_owner:
        return by_owner_or_about(so_far, slot, scheme)
    if job.book.form in ONLY_IN_TABLES:
        raise CutterError(f"form:{job.book.form} has a number only in a table. Add table:biography or table:artists.")
    if number.is_sheet_map and any(part[0].isdigit() for part in number.parts):
        return after_date(so_far)
    if number.letters == "M" and WORK_NUMBER.search(f"{job.book.uniform_title} {job.book.title}"):
        sentence = "LC adds the opus or thematic number to many scores. Your shelf shows none here, so I did not."
        so_far = so_far.doubting(Doubt(DoubtKind.SCHEDULE, sentence))
    if job.book.names_a_subject and not number.parts:
        so_far = so_far.saying(
            f'{number} goes by main entry, judging by {scheme.evidence}, so "{job.book.about}" takes no cutter.'
        )
    if scheme.evidence not in (Evidence.OPTIONS, Evidence.NOTE) and not scheme.caveat:
        so_far = so_far.doubting(*if_among_own_works(so_far))
    return add_book_number(so_far, slot, Arrangement(span=scheme.span))
