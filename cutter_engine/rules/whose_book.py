"""Whether a book under a person's number is that person's own, or somebody else's about them."""

from cutter_engine.classes.observing import as_author
from cutter_engine.classes.scheme import Evidence, Scheme
from cutter_engine.classes.terms import Term, distance
from cutter_engine.doubts import Advised, Doubt, DoubtKind, Remedy
from cutter_engine.headings.filing import Kind, words
from cutter_engine.placing.table_bounds import OTHERS_START
from cutter_engine.rules.literature import is_known_author, is_the_author
from cutter_engine.rules.numbering import Job
from cutter_engine.rules.table_lines import forms_in_title
from cutter_engine.shelves.book import Form
from cutter_engine.shelves.shelf import Slot
from cutter_engine.shelves.works import Name, work_of

_ABOUT_THE_PERSON = (Form.CRITICISM, Form.BIOGRAPHY)
# A name this near to a person's cutter is taken for theirs, where nothing else tells.
_NEAR = 0.2


def whose_book(job: Job, slot: Slot, scheme: Scheme) -> tuple[bool, Doubt | None]:
    """Whether the book is the person's own, and the doubt if that is a guess."""
    name, subject, owner = job.work.name, job.person, scheme.owner
    if job.book.form in _ABOUT_THE_PERSON or name is None or name.kind is not Kind.PERSON:
        return False, None
    if owner and (name.is_same(owner) or (name.may_be(owner) and "," in name.text)):
        return True, None
    if subject and (name.is_same(subject.name) or name.may_be(subject.name)):
        return True, None
    if scheme.table is None or scheme.table.holds_works:
        return _under_an_author(job, slot, scheme, name)
    return (False, None) if subject or owner else _if_it_may_be_theirs(job, slot, name)


def _under_an_author(job: Job, slot: Slot, scheme: Scheme, name: Name) -> tuple[bool, Doubt | None]:
    if (scheme.table and is_known_author(job, slot)) or job.book.form not in (None, Form.SERIAL):
        return True, None
    if job.person:
        return scheme.owner is None and _is_writers_cutter(slot, name, job.person), None
    if job.is_literary:
        return True, None
    return _by_name_alone(job, slot, scheme, name)


def _is_writers_cutter(slot: Slot, writer: Name, subject: Term) -> bool:
    """An author may write about somebody else, in a book that stays with the author's works."""
    cutter = slot.prefix.cutters[-1] if slot.prefix.cutters else ""
    return bool(cutter and not as_author(subject.text, cutter, True) and as_author(writer.text, cutter, True))


def _by_name_alone(job: Job, slot: Slot, scheme: Scheme, name: Name) -> tuple[bool, Doubt | None]:
    in_literature, has_a_record = slot.prefix.is_literature, job.book.subjects is not None
    fits = is_the_author(job, slot, scheme.authors) if in_literature else fits_cutter(slot, name)
    if fits and has_a_record and scheme.evidence is not Evidence.NEARBY:
        return True, None
    if fits and (scheme.owner is None or has_a_record):
        sentence = Advised("Taken for the author's own work.", "If it is about the author, add form:criticism.")
        return True, Doubt(DoubtKind.FORM, sentence, Remedy("About the author", {"form": Form.CRITICISM}))
    if job.book.original or not in_literature:
        return False, None
    sentence = Advised("Taken for a book about the author.", 'If it is by the author, add form:"new work".')
    return False, Doubt(DoubtKind.FORM, sentence, Remedy("By the author", {"form": Form.NEW_WORK}))


def fits_cutter(slot: Slot, name: Name) -> bool:
    away = distance(name.key, slot.prefix.cutters[-1]) if slot.prefix.cutters else None
    return away is not None and away <= _NEAR


def _if_it_may_be_theirs(job: Job, slot: Slot, name: Name) -> tuple[bool, Doubt | None]:
    """With only a name to go by, a book is the person's own if the shelf or its title bears that out."""
    if not fits_cutter(slot, name):
        return False, None
    held = [entry for entries in slot.cutters.values() for entry in entries]
    own_words = [entry for cutter, entries in slot.cutters.items() if cutter < OTHERS_START for entry in entries]
    whole_name = set(name.identity.split()[:2])
    titles = [words(title) for title in (job.book.title, *(entry.title for entry in held))]
    named = any(whole_name <= set(title.split()) for title in titles)
    telling = forms_in_title(titles[0])
    if named or telling or job.book.is_autobiography or any(work_of(entry).is_by(name) for entry in own_words):
        return True, None
    sentence = Advised(
        "Taken for a book about the person.", "For their own, add form:autobiography, letters or speeches."
    )
    doubt = Doubt(DoubtKind.FORM, sentence, Remedy("Their autobiography", {"form": Form.AUTOBIOGRAPHY}))
    return False, None if job.book.form else doubt
