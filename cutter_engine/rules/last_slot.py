"""The book's own cutter: in a person's table, by title, as digits on the class's second cutter, or by main entry."""

from cutter_engine.classes.deciding import shown_by_own_words
from cutter_engine.classes.evidence import WORK_NUMBER
from cutter_engine.classes.scheme import Evidence, GoesBy, Scheme
from cutter_engine.doubts import Advised, Doubt, DoubtKind, Remedy
from cutter_engine.errors import CutterError
from cutter_engine.headings.filing import Kind
from cutter_engine.placing.slot_order import Arrangement, Basis
from cutter_engine.placing.spans import Span
from cutter_engine.rules.date_first import after_date
from cutter_engine.rules.law_texts import as_a_law_text
from cutter_engine.rules.main_entry import ONLY_IN_TABLES, add_book_number
from cutter_engine.rules.numbering import Numbering
from cutter_engine.rules.own_class import by_owner_or_about, if_among_own_works
from cutter_engine.rules.under_person import fits_cutter, under_person
from cutter_engine.shelves.book import Form
from cutter_engine.shelves.kept_shelf import slot_in
from cutter_engine.shelves.shelf import Slot, is_extended

_TOLD = (Evidence.OPTIONS, Evidence.NOTE)


def in_last_slot(so_far: Numbering, scheme: Scheme) -> Numbering:
    job, number = so_far.job, so_far.number
    slot = slot_in(number.with_parts(*number.parts[:-1]), job.shelf) if is_extended(number) else so_far.slot()
    if scheme.table:
        return under_person(so_far, slot, scheme)
    if law_text := as_a_law_text(so_far, scheme):
        return law_text
    if is_extended(number):
        reason = "The class has two cutters and there is no third, so digits extend the second (G 55 sec. 2)."
        return add_book_number(so_far.saying(reason), slot, Arrangement(span=Span.added_to(number.cutters[-1])))
    if scheme.by is GoesBy.TITLE and scheme.evidence is Evidence.NOTE:
        return add_book_number(so_far, slot, Arrangement(Basis.TITLE, scheme.span))
    is_by_owner = scheme.owner is not None and job.work.is_by(scheme.owner) and not number.cutters
    if scheme.by is GoesBy.TITLE or is_by_owner:
        return by_owner_or_about(so_far, slot, scheme)
    if job.book.form in ONLY_IN_TABLES:
        return _in_a_table_of_its_own(so_far, slot, scheme)
    if number.is_sheet_map and any(part[0].isdigit() for part in number.parts):
        return after_date(so_far)
    return add_book_number(_with_remarks(so_far, slot, scheme), slot, Arrangement(span=scheme.span))


def _in_a_table_of_its_own(so_far: Numbering, slot: Slot, scheme: Scheme) -> Numbering:
    if not _is_under_own_cutter(so_far, slot):
        form = so_far.job.book.form
        raise CutterError(
            f"form:{form} has a number only in a table. If the schedule names none, leave form out. "
            "Otherwise add table:biography or table:artists."
        )
    return under_person(so_far, slot, shown_by_own_words(scheme, so_far.number, so_far.job.work.name))


def _is_under_own_cutter(so_far: Numbering, slot: Slot) -> bool:
    name = so_far.job.work.name
    return name is not None and name.kind is Kind.PERSON and fits_cutter(slot, name)


def _with_remarks(so_far: Numbering, slot: Slot, scheme: Scheme) -> Numbering:
    book, number = so_far.job.book, so_far.number
    if number.is_score and WORK_NUMBER.search(f"{book.uniform_title} {book.title}"):
        sentence = "LC adds the opus or thematic number to many scores. Your shelf shows none here, so I did not."
        so_far = so_far.doubting(Doubt(DoubtKind.SCHEDULE, sentence))
    if book.names_a_subject and not number.parts:
        reason = f'{number} goes by main entry, judging by {scheme.evidence}, so "{book.about}" takes no cutter.'
        so_far = so_far.saying(reason)
    if scheme.evidence in _TOLD or scheme.caveat:
        return so_far
    is_undescribed = book.subjects is None and not (book.about or book.form or so_far.subjects)
    if scheme.evidence is Evidence.NONE and is_undescribed and _is_under_own_cutter(so_far, slot):
        sentence = Advised(
            f"{number.cutters[-1]} may be the author's own cutter.", "For their memoirs, add form:autobiography."
        )
        so_far = so_far.doubting(Doubt(DoubtKind.FORM, sentence, Remedy("Their memoirs", {"form": Form.AUTOBIOGRAPHY})))
    return so_far.doubting(*if_among_own_works(so_far))
