"""Literary authors: the author's own number (F 632), and who is the author under one."""

import re
from dataclasses import replace

from cutter_engine.classes.author_classes import AuthorClass, known_author_class, letters_stood_for
from cutter_engine.classes.evidence import AUTHORS
from cutter_engine.classes.known_cutters import cutter_for, known_cutters, like_typed, slips_from
from cutter_engine.classes.observing import Seen
from cutter_engine.classes.practice import KnownCutter, practice_in
from cutter_engine.classes.terms import Sort, Term
from cutter_engine.doubts import Advised, Doubt, DoubtKind, Remedy
from cutter_engine.errors import NeedsError, WrongClassError
from cutter_engine.headings.filing import Kind, first_element, first_word, words
from cutter_engine.headings.heading import inverted_forms
from cutter_engine.placing.alphabet import initial_of
from cutter_engine.placing.placement import Placement
from cutter_engine.placing.slot_order import Arrangement, Basis
from cutter_engine.placing.table_bounds import CRITICISM_STARTS
from cutter_engine.rules.book_number import held_under, namesake_warning
from cutter_engine.rules.counted_subject import noted_cutter
from cutter_engine.rules.near_misses import ask_if_any
from cutter_engine.rules.new_subject import among_subjects
from cutter_engine.rules.numbering import Job, Numbering
from cutter_engine.shelves.call_number import CallNumber
from cutter_engine.shelves.older_rules import older_key
from cutter_engine.shelves.shelf import ShelfEntry, Slot, without_dates
from cutter_engine.shelves.works import Name, Work, work_of
from cutter_engine.table import Step


def author_arrangement(slot: Slot, authors: AuthorClass, work: Work) -> Arrangement:
    return Arrangement(Basis.AUTHOR, initial=letters_stood_for(slot.prefix, work.key) if authors.from_second else "")


def author_number(so_far: Numbering, authors: AuthorClass, about: Name | None = None) -> Numbering:
    """Add the cutter of the book's author, or of the one that it is `about`: the shelf's, LC's, or a new one."""
    slot = so_far.slot()
    work = Work(about, None) if about else so_far.job.work
    name = work.name
    if name is None or (name.kind is not Kind.PERSON and authors.from_second) or not first_word(name.key):
        raise NeedsError(
            Advised(
                f"{so_far.number} holds individual authors, so the entry must be one, or the book about one.",
                "Give the author as the entry, surname first, or name the author in about.",
            ),
            "about",
        )
    term, shelved = Term(name.text, Sort.PERSON), _on_shelf(slot, work)
    if noted := noted_cutter(so_far, [term]):
        return so_far.filled(slot, noted.placement.doubting(*_if_shelved_elsewhere(slot, noted.placement, shelved)))
    if shelved:
        return so_far.filled(slot, shelved)
    arrangement = author_arrangement(slot, authors, work)
    known = known_cutters(slot, [term], initial_of(arrangement.key(work) or "a"), so_far.job.notes)
    option = "about" if about else "entry"
    # In a class that LC does not give to authors, a person's cutter is no author's number.
    known = known if _holds_authors_at_lc(so_far.number) else [each for each in known if each.shelved_as]
    established = cutter_for(term, known, [])
    criticism = _book_about(slot, arrangement, work)
    if criticism and not (established and established.known.cutter == slot.written(criticism)):
        cutter = slot.written(criticism)
        sentence = (
            f"Took {cutter} for the author's number because {criticism.call_number} is about someone of this name."
        )
        placement = Placement(cutter, [Step(cutter, "the author's number (F 632 sec. 1)")])
        return so_far.filled(slot, placement.doubting(Doubt(DoubtKind.AUTHOR_NUMBER, sentence)))
    if established is None and about and "," not in name.text and len(found := like_typed(name.text, known)) == 1:
        return so_far.filled(slot, _established(found[0]))
    if established:
        return so_far.filled(slot, _established(established.known))
    _check_class(so_far, authors, name, option)
    namesakes = _if_nearly_known(so_far, work, known, option)
    if arrangement.initial:
        letters = arrangement.initial.capitalize()
        so_far = so_far.saying(
            f"{so_far.number} stands for {letters}, so the cutter starts after it (second-letter rule)."
        )
    placement = among_subjects(slot, term, known, so_far.job.habits.digits, arrangement.initial)
    _, opening, *steps = placement.steps
    if arrangement.initial:
        opening = replace(opening, reason=f"the letter after {arrangement.initial.capitalize()}")
    doubts = namesakes or [_made_here(so_far)]
    return so_far.filled(slot, replace(placement, steps=[opening, *steps]).doubting(*doubts))


def _if_shelved_elsewhere(slot: Slot, noted: Placement, shelved: Placement | None) -> list[Doubt]:
    if shelved is None or shelved.cutter == noted.cutter:
        return []
    theirs = slot.prefix.plus("." + shelved.cutter).as_class
    sentence = f"Your team noted {noted.cutter}, but this author's other books are in {theirs}."
    return [Doubt(DoubtKind.AUTHOR_NUMBER, sentence, Remedy(f"Fit in {theirs}", {"class": theirs}))]


def _holds_authors_at_lc(number: CallNumber) -> bool:
    return practice_in(number).tally().of(*AUTHORS, Seen.PERSON) > 0 or known_author_class(number) is not None


def _on_shelf(slot: Slot, work: Work) -> Placement | None:
    own = [held for held in held_under(slot, work) if slot.further_cutter(held.entry) < CRITICISM_STARTS]
    if not own:
        return None
    # Under several numbers, the author's own is the one with the most works.
    commonest = max(slot.cutters, key=[held.cutter for held in own].count)
    entry = next(held.entry for held in own if held.cutter == commonest)
    cutter = slot.written(entry)
    return Placement(cutter, [Step(cutter, f"the author's number, as in {entry.call_number} (F 632 sec. 1)")])


def _established(known: KnownCutter) -> Placement:
    assert known.term
    source = f"as in {known.shelved_as}" if known.shelved_as else "as at LC"
    reason = f"the number of {without_dates(known.term.text)}, {source} (F 632 sec. 1)"
    return Placement(known.cutter, [Step(known.cutter, reason)])


def _if_nearly_known(so_far: Numbering, work: Work, known: list[KnownCutter], option: str) -> list[Doubt]:
    """A typed name that may be one with a number is asked about. A record's is authorized, so it is only doubted."""
    assert work.name
    book, term = so_far.job.book, Term(work.name.text, Sort.PERSON)
    if book.says_is_new(term.text):
        return []
    if on_shelf := namesake_warning(so_far.slot(), work):
        return on_shelf
    if book.is_from_a_record and not book.names_a_subject:
        return _namesakes_at_lc(work.name, known, option)
    persons = [each for each in known if each.term and each.term.sort is Sort.PERSON]
    alike = [each for each in persons if each.term and work.name.may_be(each.term.name)]
    ask_if_any(term, alike or slips_from(term, persons), option)
    return []


def _namesakes_at_lc(name: Name, known: list[KnownCutter], option: str) -> list[Doubt]:
    alike = [
        each.term.text for each in known if each.term and each.term.sort is Sort.PERSON and name.may_be(each.term.name)
    ]
    if not alike:
        return []
    sentence = f"Taken for someone new. If this is {without_dates(alike[0])}, give that name. If not, check the 053."
    remedies = (Remedy(f"It's {without_dates(text)}", {option: text}) for text in alike[:2])
    return [Doubt(DoubtKind.NAMESAKE, sentence, *remedies)]


def _made_here(so_far: Numbering) -> Doubt:
    if so_far.number.letters == "PZ" or not so_far.number.is_literature:
        return Doubt(DoubtKind.AUTHOR_NUMBER, "I made this author's number. LC may already have another for them here.")
    return Doubt(
        DoubtKind.AUTHOR_NUMBER, "I made this author's number. If their authority record has an 053, use that."
    )


def _book_about(slot: Slot, arrangement: Arrangement, work: Work) -> ShelfEntry | None:
    """Criticism that names the author, under a number that could be theirs and holds nobody else's works."""
    surname, _, rest = work.name.text.partition(",") if work.name else ("", "", "")
    forenames = words(rest.partition(",")[0].partition("(")[0])
    key = arrangement.key(work)
    if not (forenames and key):
        return None
    name = re.compile(rf"\b{re.escape(forenames)} {re.escape(words(surname))}s?\b")
    for cutter, entries in slot.cutters.items():
        if cutter[0] == initial_of(key) and all(slot.further_cutter(entry) >= CRITICISM_STARTS for entry in entries):
            for entry in entries:
                if name.search(words(entry.title)):
                    return entry
    return None


def _check_class(so_far: Numbering, authors: AuthorClass, name: Name, option: str) -> None:
    home = authors.home_of(name.key)
    if home is None:
        return
    class_number, starts_at = home
    if starts_at == authors.starts_at:
        return
    if forms := inverted_forms(name.text, is_a_name=True):
        raise NeedsError(f'Type the author\'s surname first: "{forms[0]}".', option, forms[:1])
    raise WrongClassError(
        f"{so_far.number} is for authors in {authors.starts_at.capitalize()}. {name.text.rstrip('.')} belongs in "
        f"{class_number}. (For a book about an author here, add about. If the author's number is established here "
        "under another name, add its cutter to the class.)",
        class_number,
    )


def is_known_author(job: Job, slot: Slot) -> bool:
    """Whether the book's author has works of their own under this number."""
    return job.work.name is not None and any(map(job.work.name.may_be, _authors_held(slot)))


def _authors_held(slot: Slot) -> list[Name]:
    own = [work_of(entry) for cutter, entries in slot.cutters.items() if cutter < CRITICISM_STARTS for entry in entries]
    return [held.name for held in own if held.name and held.name.kind is Kind.PERSON]


def is_the_author(job: Job, slot: Slot, authors: AuthorClass | None) -> bool:
    """Going by names alone, whether the book in hand is by the author whose number this is."""
    if job.work.name is None or job.work.name.kind is not Kind.PERSON:
        return False
    return is_known_author(job, slot) or _fits_the_number(job, slot, authors, _authors_held(slot))


def _fits_the_number(job: Job, slot: Slot, authors: AuthorClass | None, names: list[Name]) -> bool:
    work = job.work
    if any(first_element(name.key) == first_element(work.key) for name in names):
        return False  # a relative
    title = f" {words(job.book.title)} "
    if any(f" {first_element(name.key)}{end} " in title for name in names for end in ("", "s")):
        return False
    letter = slot.prefix.cutters[-1][0] if slot.prefix.cutters else ""
    older = older_key(work)
    for key in (work.key, older.key) if older else (work.key,):
        second = key[len(letters_stood_for(slot.prefix, key)) :]
        if authors is None:
            if not names and (not letter or letter in (initial_of(key), initial_of(second))):
                return True
        elif not authors.from_second:
            return initial_of(key) == letter and not names
        elif initial_of(second) == letter and key[0] == (authors.starts_at or key)[0]:
            return True
    return False
