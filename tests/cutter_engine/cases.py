"""Short ways to write a cataloger's case, and its answer."""

import re

from cutter_engine import Book, CallNumber, ClassNote, GoesBy, Habits, Kind, fit, scheme_of
from cutter_engine.classes.deciding import Given
from cutter_engine.classes.observing import describe
from cutter_engine.classes.terms import Sort, Term
from cutter_engine.fitting import begun
from cutter_engine.shelves.shelf import Slot, in_shelf_order
from cutter_engine.shelves.subjects import Subject
from tests.cutter_engine import shorthand

# Names whose cutters by the table are far apart, to fill a class with.
AUTHORS = {
    "B35": "Baker, Al", "C65": "Cole, Bo", "D38": "Davis, Cy", "F67": "Ford, Di", "G73": "Gray, Ed",
    "H55": "Hill, Flo", "K56": "King, Gil", "L36": "Lane, Hal", "N37": "Nash, Ida", "R67": "Ross, Jo",
    "T87": "Turner, Kay", "W37": "Ward, Lou",
}  # fmt: skip
_TAGS = {"600": Kind.PERSON, "610": Kind.BODY, "650": None, "651": Kind.PLACE}


def line(text):
    """A line as `shorthand.shelf` takes it, which may end in "# its subject" and then "@ who claimed it"."""
    text, _, claimed_by = text.partition(" @ ")
    text, _, subject = text.partition(" # ")
    (entry,) = shorthand.shelf(text)
    years = re.findall(r" (\d{4})", entry.call_number)
    return entry._replace(subject=subject, claimed_by=claimed_by, year=years[-1] if years else "")


def shelf(*lines):
    return in_shelf_order(line(each) if isinstance(each, str) else each for each in lines)


def books(class_number, count, subject=""):
    """Dated books that are cuttered by their authors, straight after a class number."""
    about, period = subject and f" # {subject}", "" if re.search(r"\.[A-Z]", class_number) else "."
    return [
        f"{class_number} {period}{cutter} 2000 | {name} | Essays{about}"
        for cutter, name in list(AUTHORS.items())[:count]
    ]


def on(class_number, subject, count=1):
    """Books on one subject, under the class number that has its cutter."""
    return books(class_number, count, subject)


def record(*headings):
    """The subjects of a MARC record. A heading is a topic unless it starts with another tag."""
    tagged = (heading.split(" ", 1) if heading[:3] in _TAGS else ("650", heading) for heading in headings)
    return tuple(Subject.parse(text, _TAGS[tag], tagged=True) for tag, text in tagged)


def note(class_number, by=None, **more):
    return ClassNote(CallNumber.parse(class_number), by and GoesBy(by), **more)


def fitted(class_number, entry, *lines, by=None, notes=(), habits=None, **book):
    """`by` is the team's note on how the class number goes, without any cutters that it has."""
    noted = [note(str(CallNumber.parse(class_number).with_parts()), by)] if by else notes
    return fit(class_number, Book(entry, **book), shelf(*lines), habits, noted)


def told(result):
    """The number, and after a question mark the kinds of its doubts."""
    kinds = " ".join(sorted(doubt.kind for doubt in result.doubts))
    return f"{result.call_number} ? {kinds}" if kinds else str(result.call_number)


def answer(*case, **book):
    return told(fitted(*case, **book))


def said(*case, **book):
    return shorthand.said(fitted(*case, **book))


def remedies(*case, **book):
    return [dict(remedy.options) or remedy.asks for doubt in fitted(*case, **book).doubts for remedy in doubt.remedies]


def in_hand(class_number, entry, *lines, **book):
    """A book before any rule has been applied to it."""
    return begun(CallNumber.parse(class_number), Book(entry, **book), shelf(*lines), Habits())


def scheme(class_number, *lines, **given):
    return scheme_of(CallNumber.parse(class_number), shelf(*lines), Given(**given))


def goes(*case, **given):
    """A scheme in words: a table's name, or what the slot goes by and what it may go by instead."""
    found = scheme(*case, **given)
    if found.table:
        return found.table.key
    by = f"{'local ' * found.local}{found.rival or found.by}{' alone' * (not found.then_main_entry)}"
    return f"{found.by}, or {'likelier ' * found.rival_is_likelier}{by}" if found.rival else by


def slot(class_number, *lines):
    return Slot(CallNumber.parse(class_number), shelf(*lines))


def described(text):
    return describe(line(text), frozenset({"history", "biography"}))


def person(text):
    return Term(text, Sort.PERSON)


def topic(text):
    return Term(text, Sort.TOPIC)


def country(text):
    return Term(text, Sort.LISTED)


def town(text):
    return Term(text, Sort.LOCAL)
