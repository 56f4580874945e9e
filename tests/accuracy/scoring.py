"""Fit books that were never learned from onto LC's shelf, and compare each number with the one that LC gave."""

import re
from bisect import bisect_left
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from enum import StrEnum
from random import Random
from typing import NamedTuple

from cutter_engine import Book, CallNumber, CutterError, DoubtKind, NeedsError, ShelfEntry, book_in_record, fit
from cutter_engine.fitting import parse_class
from cutter_engine.records.marc_fields import Field
from cutter_engine.shelves.shelf import in_shelf_order, under
from storage.learning.books import LCS_TAG, number_in
from storage.readers import marc_binary
from storage.readers.marc_description import describe, first_subject
from storage.readers.marc_record import Record, as_field, subfields
from storage.records import Notes, ReadOptions

# These would give the answer away.
CALL_NUMBER_TAGS = ("050", "051", "090")
SEED = 1
# Call numbers have had dates, and today's filing rules, since this year.
TODAYS_RULES = "1982"


class Outcome(StrEnum):
    RIGHT = "right, with no warning"
    RIGHT_WARNED = "right, but warned"
    WRONG_WARNED = "wrong, and warned"
    SILENTLY_WRONG = "silently wrong"
    ASKED = "asked a question"
    REFUSED = "refused"


class Trial(NamedTuple):
    """A book, the class that LC put it in (050 $a), and LC's whole number."""

    book: Book
    class_number: CallNumber
    lcs: CallNumber
    is_recent: bool


@dataclass
class Score:
    outcomes: Counter = field(default_factory=Counter)
    # The books that got each kind of doubt, and those of them whose number was not LC's.
    given: Counter = field(default_factory=Counter)
    borne_out: Counter = field(default_factory=Counter)

    def note(self, fitted, is_right):
        if fitted.warnings:
            self.outcomes[Outcome.RIGHT_WARNED if is_right else Outcome.WRONG_WARNED] += 1
        else:
            self.outcomes[Outcome.RIGHT if is_right else Outcome.SILENTLY_WRONG] += 1
        kinds = {doubt.kind for doubt in fitted.doubts}
        self.given.update(kinds)
        if not is_right:
            self.borne_out.update(kinds)

    def __str__(self):
        books = self.outcomes.total()
        right = self.outcomes[Outcome.RIGHT] + self.outcomes[Outcome.RIGHT_WARNED]
        shares = [("right", right), *((outcome, self.outcomes[outcome]) for outcome in Outcome)]
        lines = [f"{'books':<24}{books:>7,}"]
        lines += [f"{name:<24}{count:>7,}{count / books:>8.1%}" for name, count in shares]
        lines += ["", f"{'doubt':<24}{'given':>15}{'borne out':>15}"]
        for kind in sorted(DoubtKind, key=lambda kind: -self.given[kind]):
            given, borne_out = self.given[kind], self.borne_out[kind]
            outcome = f"{borne_out:>7,}{borne_out / given:>8.1%}" if given else ""
            lines.append(f"{kind:<24}{given:>7,}{given / books:>8.1%}{outcome}")
        return "\n".join(lines)


def _numbered(path, options):
    """Each record that has a whole number in 050, with that number."""
    for record in marc_binary.records(path, options, Notes()):
        if isinstance(record, Record) and (number := number_in(record)) and number.tag == LCS_TAG:
            yield record, number


def _trial(record, lcs):
    """None where 050 $a is not a class that leaves something to be added."""
    fields = [as_field(tag, content) for tag, content in record.in_order() if tag not in CALL_NUMBER_TAGS]
    try:
        class_number = parse_class("".join(subfields(record.fields[LCS_TAG][0], "a")[:1]))
        book = book_in_record([Field("LDR", data=record.leader), *fields])
    except CutterError:
        return None
    if lcs == class_number or not lcs.key.startswith(class_number.key):
        return None
    year = re.search(r"\d{4}", book.year)
    return Trial(book, class_number, lcs, bool(year and year[0] >= TODAYS_RULES))


def trials_in(path, sample=None):
    # As for a cart, every field is read.
    found = (
        _trial(record, CallNumber.parse(number.text)) for record, number in _numbered(path, ReadOptions(cart=True))
    )
    trials = [trial for trial in found if trial]
    return Random(SEED).sample(trials, sample) if sample and sample < len(trials) else trials


def shelves_in(path, trials):
    """The entries under each of the trials' class numbers, as an import would keep them."""
    wanted, shelves = {trial.lcs.with_parts() for trial in trials}, defaultdict(list)
    for record, number in _numbered(path, ReadOptions()):
        if (bare := CallNumber.parse(number.text).with_parts()) in wanted:
            shelves[bare].append(ShelfEntry(number.text, *describe(record), subject=first_subject(record)))
    return {bare: in_shelf_order(shelves[bare]) for bare in wanted}


def agrees(ours, lcs, class_number, shelf):
    """Whether the cutter after the class has LC's letter, and lies between the same two or shares the same one.

    LC saw neighbours that the sample lacks, so the digits themselves cannot be compared.
    """

    def cutter_of(number):
        further = number.cutters[len(class_number.cutters) :]
        return further[0].rstrip("0") if further else ""

    shelved = sorted({cutter_of(entry.number) for entry in under(class_number, shelf)})

    def place_of(cutter):
        return cutter[:1], bisect_left(shelved, cutter), cutter in shelved

    return place_of(cutter_of(ours)) == place_of(cutter_of(lcs))


def score(trials, shelves):
    found = Score()
    for book, class_number, lcs, _ in trials:
        shelf = shelves[lcs.with_parts()]
        try:
            fitted = fit(class_number, book, shelf)
        except CutterError as error:
            found.outcomes[Outcome.ASKED if isinstance(error, NeedsError) else Outcome.REFUSED] += 1
        else:
            found.note(fitted, agrees(fitted.call_number, lcs, class_number, shelf))
    return found
