"""A class of literature that was typed with cutters in it, which may not be this author's or this work's."""

from cutter_engine.classes.deciding import Given, scheme_of
from cutter_engine.classes.known_cutters import cutter_for, known_cutters
from cutter_engine.classes.scheme import GoesBy, Scheme
from cutter_engine.classes.terms import Sort, Term
from cutter_engine.doubts import Doubt, DoubtKind, Remedy
from cutter_engine.errors import NeedsError, WrongClassError
from cutter_engine.placing.alphabet import initial_of
from cutter_engine.placing.table_bounds import CRITICISM_STARTS, SELECTED_WORKS
from cutter_engine.rules.book_number import held_under
from cutter_engine.rules.numbering import Numbering
from cutter_engine.shelves.call_number import CallNumber
from cutter_engine.shelves.kept_shelf import slot_in
from cutter_engine.shelves.works import Name


def against_the_author(so_far: Numbering) -> list[Doubt]:
    """A record's class is LC's own, so only one that was typed is questioned."""
    job, number, name = so_far.job, so_far.number, so_far.job.work.name
    if job.around is None or name is None or job.book.is_from_a_record or job.book.about or job.book.original:
        return []
    above = number.with_parts(*number.parts[:-1])
    scheme = scheme_of(above, job.around, Given(notes=job.notes, work=job.work))
    if scheme.by is GoesBy.LITERARY_AUTHOR:
        return _if_another_number(so_far, name)
    if scheme.owner and name.may_be(scheme.owner) and _is_a_works(scheme, number.cutters[-1]) and not job.book.form:
        _require_its_work(so_far, above)
    return []


def _if_another_number(so_far: Numbering, name: Name) -> list[Doubt]:
    """An author has one number (F 632 sec. 1)."""
    job, typed = so_far.job, so_far.number.cutters[0].rstrip("0")
    slot = slot_in(so_far.number.with_parts(), job.around or [])
    own = {held.cutter for held in held_under(slot, job.work) if slot.further_cutter(held.entry) < CRITICISM_STARTS}
    source = "on your shelf"
    if not own:
        term = Term(name.text, Sort.PERSON)
        found = cutter_for(term, known_cutters(slot, (), notes=so_far.job.notes), [])
        own, source = {each.cutter for each in (found.known, *found.others)} if found else set(), "at LC"
    if not own or typed in own or (source == "at LC" and typed in slot.cutters):
        return []
    theirs = slot.prefix.plus("." + min(own)).as_class
    sentence = f"This author's number is {theirs} {source}, not {so_far.number.as_class} (F 632 sec. 1)."
    return [Doubt(DoubtKind.AUTHOR_NUMBER, sentence, Remedy(f"Fit in {theirs}", {"class": theirs}))]


def _is_a_works(scheme: Scheme, cutter: str) -> bool:
    if scheme.table and scheme.table.works:
        return scheme.table.holds_works and cutter in scheme.table.works
    return scheme.by is GoesBy.TITLE and SELECTED_WORKS < cutter < CRITICISM_STARTS


def _require_its_work(so_far: Numbering, above: CallNumber) -> None:
    number, title = so_far.number, so_far.job.work.title
    if title is None:
        raise NeedsError(f"{number.as_class} has the cutter of one of the author's works. Add its title.", "title")
    if initial_of(title.key) != number.cutters[-1][0]:
        sentence = (
            f'{number.cutters[-1]} is the cutter of another work than "{title.text}". Fit it in {above.as_class}.'
        )
        raise WrongClassError(sentence, above.as_class)
