"""What follows a bare class number, by the shelf, LC's practice and the outline."""

import re
from dataclasses import replace

from cutter_engine.classes.author_classes import AuthorClass, known_author_class, shown_author_class, uses_work_marks
from cutter_engine.classes.counts import (
    AGREED,
    CLEAR,
    DIVIDED_AT_LARGE,
    ENOUGH_BOOKS,
    LIKELIER,
    MANY,
    MIXED,
    NEARBY_WEIGHT,
    SEVERAL_BOOKS,
    UNSEEN,
)
from cutter_engine.classes.evidence import (
    AUTHORS,
    DIVIDED,
    SUBJECTS,
    nearby_tally,
    shelf_tally,
    shows_listed_places,
    shows_work_numbers,
)
from cutter_engine.classes.observing import Seen
from cutter_engine.classes.outline import ranges_of
from cutter_engine.classes.practice import Practice, Tally, practice_in
from cutter_engine.classes.scheme import Evidence, GoesBy, Scheme
from cutter_engine.classes.shelved_authors import arranged_by_title, shelved_author
from cutter_engine.classes.terms import person_named
from cutter_engine.shelves.call_number import CallNumber
from cutter_engine.shelves.kept_shelf import slot_in
from cutter_engine.shelves.shelf import ShelfEntry, Slot

_OWN_WORKS = 0.2
GOES_BY = {Seen.PERSON: GoesBy.PERSON, Seen.LISTED: GoesBy.PLACE, Seen.LOCAL: GoesBy.PLACE, Seen.TOPIC: GoesBy.TOPIC}
_A_TO_Z = re.compile(r"(?<!not )\bA-Z")
_OF_PLACES = re.compile(r"\b(?:cities|towns|regions|provinces|count[ir]+es|states|islands|local)\b", re.IGNORECASE)
# In a map's class number the last digit tells a region, county or city from the whole area and its subjects.
_LOCAL_MAPS, _SUBJECT_MAPS = "234789", "16"


def scheme_after_class(number: CallNumber, shelf: list[ShelfEntry], literary: bool) -> Scheme:
    if number.is_sheet_map:
        return map_scheme(number)
    if uses_work_marks(number):
        return Scheme(GoesBy.LITERARY_AUTHOR, Evidence.OUTLINE, authors=AuthorClass(from_second=False))
    if number.is_score and shows_work_numbers(number, shelf):
        return Scheme(GoesBy.WORK_NUMBER, Evidence.SHELF)
    practice, ours = practice_in(number), shelf_tally(number, shelf)
    theirs = practice.tally()
    if number.is_literature and (found := _of_literature(number, shelf, practice, ours, literary)):
        return found
    agreed = max(ours.share(*DIVIDED), ours.share(Seen.MAIN_ENTRY), ours.share(Seen.DATE, Seen.DATE_FIRST)) >= AGREED
    if (ours.total >= ENOUGH_BOOKS and agreed) or ours.total > theirs.total:
        evidence, tally = Evidence.SHELF, ours
    else:
        evidence, tally = Evidence.PRACTICE if theirs.total else Evidence.NEARBY, theirs
    if (tally.of(*DIVIDED) + NEARBY_WEIGHT) / (tally.total + NEARBY_WEIGHT) < MIXED:
        return _undivided(tally, evidence, practice)  # Nothing that the classes around show could change that.
    nearby = nearby_tally(number) if tally.total < 2 * ENOUGH_BOOKS else Tally()
    if not (tally.total or nearby.total):
        evidence = Evidence.NONE
    caption = ranges[-1].caption if (ranges := ranges_of(number)) else ""
    chance = _chance_of_division(tally, nearby, caption)
    if chance >= (MIXED if tally.total else UNSEEN):
        # A shelf with no subject headings shows that a class is divided, but not by what.
        kinds = ours + theirs if (ours + theirs).of(*SUBJECTS, *AUTHORS) else nearby
        divided = _divided(kinds, evidence, caption, slot_in(number, shelf))
        # A form's cutter, such as A2 for periodicals or Z9 for popular works, leaves the rest to main entries.
        cutters = [*slot_in(number, shelf).divided_cutters(), *(known.cutter for known in practice.cutters())]
        of_forms = all(cutter.startswith(("A", "Z9")) for cutter in cutters) and not kinds.of(Seen.PERSON, *AUTHORS)
        # One book on a shelf may be criticism, which has two cutters in any class (G 340).
        shown = theirs.total or ours.total > 1 or _A_TO_Z.search(caption)
        if chance >= CLEAR and shown and not (cutters and of_forms):
            return divided
        return replace(
            divided, by=GoesBy.MAIN_ENTRY, rival=divided.by, rival_is_likelier=bool(tally.total) and chance >= LIKELIER
        )
    return _undivided(tally, evidence, practice)


def _chance_of_division(tally: Tally, nearby: Tally, caption: str) -> float:
    expected = 1.0 if _A_TO_Z.search(caption) else (nearby.of(*DIVIDED) + DIVIDED_AT_LARGE) / (nearby.total + 1)
    return (tally.of(*DIVIDED) + NEARBY_WEIGHT * expected) / (tally.total + NEARBY_WEIGHT)


def _divided(kinds: Tally, evidence: Evidence, caption: str, slot: Slot) -> Scheme:
    # Books about a great author outnumber the author's own, but a class of other persons has none of those.
    of_writers = slot.prefix.is_national_literature
    about_persons = kinds.of(Seen.PERSON) * (1 - _OWN_WORKS) if of_writers else 0
    if kinds.of(*AUTHORS) > kinds.of(*SUBJECTS) - about_persons:
        from_second = kinds.most(*AUTHORS) is Seen.AUTHOR_AFTER_INITIAL
        return Scheme(GoesBy.LITERARY_AUTHOR, evidence, authors=AuthorClass(from_second))
    if _A_TO_Z.search(caption) and _OF_PLACES.search(caption):
        return Scheme(GoesBy.PLACE, evidence, local=kinds.most(Seen.LOCAL, Seen.LISTED) is Seen.LOCAL)
    if not kinds.of(*SUBJECTS) and shows_listed_places(slot):
        return Scheme(GoesBy.PLACE, evidence)
    return by_subject(kinds, evidence)


def by_subject(kinds: Tally, evidence: Evidence) -> Scheme:
    """The scheme of the commonest sort of subject. Places count together, listed or not."""
    places = kinds.of(Seen.LISTED, Seen.LOCAL)
    if places > max(kinds.of(Seen.PERSON), kinds.of(Seen.TOPIC)):
        return Scheme(GoesBy.PLACE, evidence, local=kinds.most(Seen.LISTED, Seen.LOCAL) is Seen.LOCAL)
    return Scheme(GOES_BY[kinds.most(Seen.TOPIC, Seen.PERSON)], evidence)


def _undivided(tally: Tally, evidence: Evidence, practice: Practice) -> Scheme:
    if tally.share(Seen.DATE, Seen.DATE_FIRST) > LIKELIER:
        return Scheme(GoesBy.DATE, evidence, then_main_entry=tally.most(Seen.DATE_FIRST, Seen.DATE) is Seen.DATE_FIRST)
    # A family's history is often by one of the family, so many of these look like main entries.
    if tally.share(Seen.PERSON_ALONE) >= MANY and tally.of(Seen.PERSON_ALONE) >= SEVERAL_BOOKS:
        return Scheme(GoesBy.PERSON, evidence, then_main_entry=False)
    if tally.share(Seen.AGENCY) >= LIKELIER:
        return Scheme(GoesBy.AGENCY, evidence, then_main_entry=False)
    owner = person_named(practice.owner) if practice.owner else None
    return Scheme(evidence=evidence, owner=owner, caveat=caveat_from(tally))


def caveat_from(tally: Tally) -> str:
    """What to say where many numbers are made in a way that we cannot follow."""
    if tally.share(Seen.SERIES) >= MANY:
        return (
            "Many books here are numbered in a series. If this is one, give the series' number in original, and volume."
        )
    if tally.share(Seen.NUMBERED) >= MANY:
        return "Books here have a date or number in the class, before the cutter. If this one needs it, add it."
    odd = (Seen.UNEXPLAINED, Seen.DATE, Seen.AGENCY, Seen.PERSON_ALONE)
    if tally.of(*odd) / (tally.total + 1) >= MANY:
        return "Many cutters here do not come from the main entry, so the class may have a table that I do not know."
    return ""


def _of_literature(
    number: CallNumber, shelf: list[ShelfEntry], practice: Practice, ours: Tally, literary: bool
) -> Scheme | None:
    slot = slot_in(number, shelf)
    known = known_author_class(number)
    if known and known.starts_at:
        return Scheme(GoesBy.LITERARY_AUTHOR, Evidence.PRACTICE, authors=known)
    if shown := shown_author_class(slot):
        return Scheme(GoesBy.LITERARY_AUTHOR, Evidence.SHELF, authors=shown)
    # One stray row changes nothing, against a class that the rest of the shelf or LC shows to be divided.
    is_divided = slot.divided_cutters() or practice.tally().of(*SUBJECTS) >= ENOUGH_BOOKS
    if arranged_by_title(slot) and (ours.of(Seen.TITLE) >= SEVERAL_BOOKS or not is_divided):
        return Scheme(GoesBy.TITLE, Evidence.SHELF, owner=shelved_author(slot))
    if ours.total >= ENOUGH_BOOKS and ours.share(Seen.MAIN_ENTRY) >= AGREED and not practice.owner:
        return None
    if known:
        return Scheme(GoesBy.LITERARY_AUTHOR, Evidence.PRACTICE, authors=known)
    theirs = practice.tally()
    if practice.owner and theirs.share(Seen.TITLE) >= MANY:
        return Scheme(GoesBy.TITLE, Evidence.PRACTICE, owner=person_named(practice.owner))
    if theirs.total or ours.total:
        return None
    nearby = nearby_tally(number)
    if nearby.share(*AUTHORS) >= LIKELIER and (literary or nearby.share(*AUTHORS) >= CLEAR):
        from_second = nearby.most(*AUTHORS) is Seen.AUTHOR_AFTER_INITIAL
        return Scheme(GoesBy.LITERARY_AUTHOR, Evidence.NEARBY, authors=AuthorClass(from_second))
    if nearby.share(Seen.TITLE) >= (MIXED if literary else LIKELIER):
        return Scheme(GoesBy.TITLE, Evidence.NEARBY)
    return None


def map_scheme(number: CallNumber) -> Scheme:
    """A sheet map's date comes after its area and subject, and before the cutter for its maker."""
    if any(part[0].isdigit() for part in number.parts):
        return Scheme(evidence=Evidence.OUTLINE)
    last_digit = number.number.partition(".")[0][-1]
    if not number.parts and last_digit in _LOCAL_MAPS:
        return Scheme(GoesBy.PLACE, Evidence.OUTLINE, local=True)
    lacks_subject = not number.parts and last_digit in _SUBJECT_MAPS
    caveat = "This number is for maps of a subject, whose code from the schedule goes in the class."
    return Scheme(GoesBy.DATE, Evidence.OUTLINE, caveat=caveat if lacks_subject else "")
