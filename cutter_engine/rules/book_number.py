"""A work's own cutter: the one it already has on the shelf (G 145, G 220, G 230), or a new one (G 65)."""

from dataclasses import replace
from typing import NamedTuple

from cutter_engine.doubts import ADD_TITLE, ADD_YEAR, Advised, Doubt, DoubtKind, Remedy
from cutter_engine.headings.filing import Kind, first_word
from cutter_engine.placing.alphabet import initial_of, shared_start
from cutter_engine.placing.built_on import title_studied, work_studied
from cutter_engine.placing.placement import Placement, place
from cutter_engine.placing.slot_order import Arrangement, Basis
from cutter_engine.rules.finishing import identity_of
from cutter_engine.rules.numbering import Job
from cutter_engine.rules.translations import DIGITS, without_translation
from cutter_engine.shelves.book import Form
from cutter_engine.shelves.identity import Identity
from cutter_engine.shelves.likeness import Likeness, compare, compare_works
from cutter_engine.shelves.shelf import ShelfEntry, Slot, short, without_dates
from cutter_engine.shelves.works import Name, Work, work_of
from cutter_engine.sizes import SHORTEST_CUTTER
from cutter_engine.table import Step

_KNOWN_EDITIONS = (Form.EDITION, Form.COLLECTED, Form.SELECTED)


class Held(NamedTuple):
    """A work on the shelf, with its cutter in some slot."""

    cutter: str
    entry: ShelfEntry
    work: Work


def held_under(slot: Slot, work: Work) -> list[Held]:
    """The slot's entries under the same name as a work or, for a title entry, those that have its first word."""
    return [held for held in _with_first_word(slot, work) if held.work.is_by(work.name)]


def _with_first_word(slot: Slot, work: Work) -> list[Held]:
    """Looking for the word first spares reading every heading in a large class."""
    word, letter = first_word(work.key), initial_of(work.key)
    return [Held(cutter, entry, work_of(entry, letter)) for cutter, entry in slot.with_word(word)]


def editions(slot: Slot, arrangement: Arrangement, work: Work) -> list[Held]:
    """The editions and translations of a work that are in the slot, best guide first."""
    found = [held for held in _near(slot, arrangement, work) if _likeness(arrangement, work, held).is_one_work]
    cutters = {held.cutter for held in found}
    # With no preferred title, an abridgement shows only by the 2 after its work's cutter (G 65).
    abridged = [
        held for held in found if not work.is_abridged and any(held.cutter.startswith(own + "2") for own in cutters)
    ]
    found = sorted((held for held in found if held not in abridged), key=lambda held: held.entry.year, reverse=True)
    return sorted(found, key=lambda held: _flaws_as_guide(held, work))


def _near(slot: Slot, arrangement: Arrangement, work: Work) -> list[Held]:
    """The books in the slot that could be this work."""
    if not work.titles:
        return []
    if arrangement.basis is Basis.TITLE:
        found = [Held(cutter, entry, work_of(entry)) for cutter, held in slot.cutters.items() for entry in held]
    else:
        found = _with_first_word(slot, work)
    return [held for held in found if held.work.titles and _is_book_number(slot, arrangement, held)]


def _likeness(arrangement: Arrangement, work: Work, held: Held) -> Likeness:
    if arrangement.basis is Basis.TITLE and held.work.name and (work.name is None or _may_be_the_authors(work, held)):
        work = replace(work, name=held.work.name)
    return compare_works(work, held.work)


def _may_be_the_authors(work: Work, held: Held) -> bool:
    """Under an author's number another name is a pen name, unless the cutter shows criticism (G 340 sec. 3)."""
    return held.work.is_by(work.name) or not work_studied(held.cutter)


def _flaws_as_guide(held: Held, work: Work) -> tuple[bool, bool, bool, bool]:
    other_words = all(title.key != work.title_key for title in held.work.titles[-1:])
    other_letter = held.cutter[0] != initial_of(work.key)
    return other_words, bool(held.work.translated_into), other_letter, not _is_dated(held.entry)


def _is_book_number(slot: Slot, arrangement: Arrangement, held: Held) -> bool:
    return not slot.further_cutter(held.entry) and (arrangement.span is None or held.cutter in arrangement.span)


def _is_dated(entry: ShelfEntry) -> bool:
    return entry.number.parts[-1][0].isdigit()


def original_cutter(slot: Slot, held: Held) -> str:
    """The cutter of the original, even when the entry is a translation."""
    _, entry, work = held
    cutter = slot.written(entry)
    cutter = without_translation(cutter, work.translated_into) if work.translated_into else cutter
    return cutter.removesuffix("2") if work.is_abridged and len(cutter) > SHORTEST_CUTTER else cutter


def book_number(job: Job, slot: Slot, arrangement: Arrangement, work: Work, *, original: bool = False) -> Placement:
    """The cutter for a work. With `original`, it is the base that a translation or criticism builds on."""
    # A body's titles do not order its cutters: a further one comes next (G 220 sec. 5.a).
    corporate = work.is_corporate and arrangement.basis is Basis.MAIN_ENTRY
    fresh = place(slot, arrangement, replace(work, title=None) if corporate else work, job.habits.digits)
    shared = _shared(job, slot, arrangement, work, original)
    if shared is None:
        if arrangement.basis is Basis.TITLE or (job.title_guesses and held_under(slot, work)):
            fresh = replace(fresh, warnings=[*job.title_guesses, *fresh.warnings])
        if arrangement.basis is Basis.TITLE:
            fresh = _before_its_study(slot, arrangement, work, fresh)
        if not (work.is_corporate or job.book.form is Form.NEW_WORK):
            fresh = fresh.doubting(*_if_nearly_held(job, slot, arrangement, work, fresh))
        if original:
            while _is_anothers_original(slot, fresh.cutter, work):
                slot = slot.with_taken(fresh.cutter)
                fresh = place(slot, arrangement, work, job.habits.digits)
            return fresh.saying(f"The original is not on the shelf; {fresh.cutter} is what it would get.")
        if arrangement.basis is Basis.MAIN_ENTRY:
            return _among_other_works(slot, work, fresh, kind_given=job.book.kind is not None)
        return fresh
    if not (shared.is_shared or original) and _is_anothers(slot, shared.cutter, work):
        fact = f"{shared.cutter} should be this work's, but another has it. So this stands apart from its translation."
        return fresh.doubting(Doubt(DoubtKind.NEIGHBOURS, fact))
    if original or job.can_share(slot, shared.cutter):
        return replace(shared, low=fresh.low, high=fresh.high, before=fresh.before, after=fresh.after)
    sentence = Advised(
        f"{shared.cutter} would be shared, and only a date can tell the books apart.", "Add year to keep it."
    )
    namesakes = [] if arrangement.basis is Basis.TITLE or held_under(slot, work) else namesake_warning(slot, work)
    return fresh.doubting(Doubt(DoubtKind.DATE, sentence, ADD_YEAR), *namesakes)


def _is_anothers(slot: Slot, cutter: str, work: Work) -> bool:
    holders = [work_of(entry) for entry in slot.cutters.get(cutter.rstrip("0"), ()) if not slot.further_cutter(entry)]
    return bool(holders) and all(compare_works(work, held, cutter) is Likeness.ANOTHER_WORK for held in holders)


def _before_its_study(slot: Slot, arrangement: Arrangement, work: Work, fresh: Placement) -> Placement:
    """A study shows its work's cutter (G 340 sec. 3). It is known by its subject, or by having the work's title."""
    for held in _near(slot, arrangement, work):
        cutter, studied = work_studied(held.cutter, slot.cutters), title_studied(held.entry)
        is_of_it = (
            work.has_title(studied) if studied else held.work.has_title(work.title) and not held.work.is_by(work.name)
        )
        if not (cutter and is_of_it):
            continue
        number = held.entry.call_number
        sentence = f"Took {number}, by {short(held.entry)}, for a study of this work and not an edition of it."
        doubts = [] if studied else [Doubt(DoubtKind.EDITION, sentence, Remedy("An edition", {"original": number}))]
        if cutter in slot.cutters or not fresh.low < cutter < fresh.high or cutter[-1] in "01":
            return fresh.doubting(*doubts)
        return replace(
            fresh,
            cutter=cutter,
            warnings=doubts,
            steps=[Step(cutter, f"the work's cutter, as its study {number} shows (G 340)")],
        )
    return fresh


def _if_nearly_held(job: Job, slot: Slot, arrangement: Arrangement, work: Work, fresh: Placement) -> list[Doubt]:
    """Only the cataloger can tell whether a book that is described nearly alike is another edition."""
    # A name with a slip in it is not found by its first word, but it files near by.
    beside = [Held(slot.written(entry), entry, work_of(entry)) for entry in (fresh.before, fresh.after) if entry]
    for held in _near(slot, arrangement, work) + [held for held in beside if work.titles and held.work.titles]:
        likeness = _likeness(arrangement, work, held)
        if work.name is None and work.titles[-1].proper == held.work.titles[-1].proper and not likeness.is_one_work:
            continue  # With no name, many books share a title proper.
        if likeness is Likeness.UNSURE or (likeness.is_one_work and _has_another_subject(job, slot, held)):
            number, entry = held.entry.call_number, held.entry
            that = f"about {entry.subject[:60].rstrip('.')}" if likeness.is_one_work else f'"{entry.title[:60]}"'
            by = f" by {short(entry)}" if entry.author and not held.work.is_by(work.name) else ""
            sentence = Advised(
                f"Taken for another work than {number}, {that}{by}.", "For an edition, give that in original."
            )
            return [Doubt(DoubtKind.EDITION, sentence, Remedy("An edition", {"original": number}))]
    return []


def _has_another_subject(job: Job, slot: Slot, held: Held) -> bool:
    """For a book with the name and title of the one in hand."""
    if not held.entry.subject or job.book.form is Form.EDITION or job.book.original:
        return False
    in_hand = replace(identity_of(job, slot.prefix).plain, work=held.work)
    return not compare(in_hand, Identity.of_entry(held.entry), at_one_cutter=True).is_one_work


def _is_anothers_original(slot: Slot, cutter: str, work: Work) -> bool:
    """Whether the translation of another work, whose original is not here either, is built on a cutter."""
    built_on = (slot.cutters.get(cutter + digits) for digits in DIGITS.values())
    works = (work_of(held[0]) for held in built_on if held and held[0].heading)
    others = (held for held in works if held.translated_into and not compare_works(work, held).is_one_work)
    return not work.is_corporate and any(others)


def _shared(job: Job, slot: Slot, arrangement: Arrangement, work: Work, original: bool) -> Placement | None:
    if job.book.form is Form.NEW_WORK and not work.is_corporate:
        return None
    found = editions(slot, arrangement, work)
    if edition := next(
        (held for held in found if work.is_corporate or not _has_another_subject(job, slot, held)), None
    ):
        if original:
            cutter = original_cutter(slot, edition)
            step = Step(cutter, f"the original's cutter, from {edition.entry.call_number}")
            return Placement(cutter, [step], is_shared=work.is_corporate or not edition.work.is_by(work.name))
        if work.is_corporate:
            return _body_cutter(slot, work, edition.entry)
        return _edition_cutter(job, slot, work, edition)
    if work.name is None or not work.is_corporate or arrangement.basis is not Basis.MAIN_ENTRY:
        return None
    entry = _best_of_body(slot, arrangement, work, work.name)
    return _body_cutter(slot, work, entry) if entry else None


def _edition_cutter(job: Job, slot: Slot, work: Work, edition: Held) -> Placement:
    number = edition.entry.call_number
    is_translated = compare_works(replace(work, name=edition.work.name), edition.work) is Likeness.TRANSLATION
    if is_translated or (edition.work.is_abridged and not work.is_abridged):
        cutter = original_cutter(slot, edition)
        return Placement(cutter, [Step(cutter, f"the work's cutter, which {number} is built on (G 65, G 150)")])
    cutter = slot.written(edition.entry)
    step = Step(cutter, "an edition keeps its cutter (G 145 sec. 1)")
    placement = Placement(cutter, [step], is_shared=not edition.work.is_by(work.name))
    if job.book.form in _KNOWN_EDITIONS:
        return placement
    sentence = Advised(f"Taken for an edition of {number}.", 'If it is another work, add form:"new work".')
    return placement.doubting(Doubt(DoubtKind.EDITION, sentence, Remedy("Another work", {"form": Form.NEW_WORK})))


def _best_of_body(slot: Slot, arrangement: Arrangement, work: Work, name: Name) -> ShelfEntry | None:
    """The entry whose cutter a body's new work takes: in its own letter, of the most alike heading, the most used."""
    ranks: dict[ShelfEntry, tuple[bool, int, int]] = {}
    for held in held_under(slot, work):
        # A body's old undated cutter is left alone, and new works take the next one (G 220 sec. 5.a).
        current = _is_dated(held.entry) or held.entry.claimed_by
        if not (current and held.work.name and _is_book_number(slot, arrangement, held)):
            continue
        own_letter = held.cutter[0] == initial_of(name.key)
        # A cutter in another letter stands for an agency, so it serves that very heading only.
        if own_letter or held.work.name.key == name.key:
            likeness = len(shared_start(name.key, held.work.name.key))
            ranks[held.entry] = own_letter, likeness, len(slot.cutters[held.cutter])
    return max(ranks, key=ranks.__getitem__, default=None)


def _body_cutter(slot: Slot, work: Work, entry: ShelfEntry) -> Placement:
    meeting = work.name is not None and work.name.kind is Kind.CONFERENCE
    rule = "a conference keeps one cutter (G 230 sec. 1)" if meeting else "a body keeps one cutter (G 220 sec. 1)"
    return Placement(
        slot.written(entry), [Step(slot.written(entry), f"{rule}, as in {entry.call_number}")], is_shared=True
    )


def namesake_warning(slot: Slot, work: Work) -> list[Doubt]:
    """A name that is typed otherwise than the shelf has it would get a second number."""
    if work.name and work.name.kind is Kind.PERSON:
        for _, entry in slot.with_word(first_word(work.key)):
            if (held := work_of(entry).name) and work.name.may_be(held):
                sentence = f"Taken for someone new. If this is {short(entry)}, type the name as the shelflist has it."
                remedy = Remedy(f"It's {without_dates(held.text)}", {"entry": held.text})
                return [Doubt(DoubtKind.NAMESAKE, sentence, remedy)]
    return []


def _among_other_works(slot: Slot, work: Work, placement: Placement, *, kind_given: bool) -> Placement:
    others = held_under(slot, work)
    divided = (held for held in others if slot.further_cutter(held.entry))
    if same := [held.entry for held in divided if work.titles and compare_works(work, held.work).is_one_work]:
        number = same[0].call_number
        sentence = Advised(f"The same work is at {number}.", "For an edition, give that in original.")
        placement = placement.doubting(Doubt(DoubtKind.EDITION, sentence, Remedy("An edition", {"original": number})))
    if work.name is None:
        return placement
    if not others:
        return placement.doubting(*namesake_warning(slot, work))
    if work.is_corporate:
        if slot.prefix.is_map or any(_is_dated(held.entry) for held in others):
            return placement
        return placement.saying("The body's old cutter has no date, so it takes the next (G 220 sec. 5).")
    if work.title:
        placement = placement.saying("Each work of an author has its own cutter, in title order (G 65).")
    else:
        sentence = Advised(
            f"{short(others[0].entry)} has other works here. I filed this one last.", "Add title to file it among them."
        )
        placement = placement.doubting(Doubt(DoubtKind.TITLE, sentence, ADD_TITLE))
    if "," not in work.name.text and not kind_given:
        sentence = Advised("Taken for a person.", "If it is a body, add kind:body, and it keeps one cutter.")
        placement = placement.doubting(Doubt(DoubtKind.HEADING, sentence, Remedy("It's a body", {"kind": Kind.BODY})))
    return placement
