"""Cutters that are built on a work's: its translations' (G 150) and, under an author, its criticism's (G 340)."""

import re
from collections.abc import Container

from cutter_engine.headings.heading import likely_nonfiling
from cutter_engine.shelves.shelf import ShelfEntry, Slot
from cutter_engine.shelves.subjects import Subject
from cutter_engine.shelves.works import Title, title_of, work_of

_LANGUAGE_DIGITS = re.compile(r"1[2-9]\d?")
_CRITICISM = "3"
# A letter and two digits, as the table gives.
_USUAL_LENGTH = 3


def work_studied(cutter: str, held: Container[str] = ()) -> str:
    """The work's own cutter, if this one may add the 3 of criticism to it. One that is `held` is the likeliest."""
    translated = re.fullmatch(rf"([A-Z]\d*[2-9]){_LANGUAGE_DIGITS.pattern}", cutter)
    own = translated[1] if translated else cutter
    works = [own[:place] for place in range(2, len(own)) if own[place] == _CRITICISM]
    # The critic's digits follow the 3.
    return min(
        works, key=lambda work: (work not in held, own == work + _CRITICISM, len(work) != _USUAL_LENGTH), default=""
    )


def title_studied(entry: ShelfEntry) -> Title | None:
    """The work that an entry's subject heading says it is about."""
    subject = Subject.parse(entry.subject) if entry.subject else None
    return title_of(subject.work[likely_nonfiling(subject.work) :]) if subject and subject.work else None


def built_on(slot: Slot, cutter: str) -> ShelfEntry | None:
    """A translation or study that holds a cutter for its work, whether that is here or not."""
    for longer in slot.starting(cutter + "1"):
        entry = slot.cutters[longer][0]
        if _LANGUAGE_DIGITS.fullmatch(longer, len(cutter)) and not slot.further_cutter(entry):
            work = work_of(entry)
            if work.translated_into and len(work.titles) > 1:
                return entry
    for longer in slot.starting(cutter + _CRITICISM) if slot.prefix.cutters else ():
        if work_studied(longer, slot.cutters) == cutter and title_studied(slot.cutters[longer][0]):
            return slot.cutters[longer][0]
    return None
