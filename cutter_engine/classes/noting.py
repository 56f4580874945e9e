"""Add a subject's cutter to a team's note on a class, and say what it disagrees with."""

from dataclasses import replace

from cutter_engine.classes.known_cutters import is_named, known_cutters
from cutter_engine.classes.scheme import ClassNote, NotedSubject
from cutter_engine.errors import CutterError
from cutter_engine.headings.filing import words
from cutter_engine.headings.letters import opens_in_another_script
from cutter_engine.shelves.book import NO_SUBJECT
from cutter_engine.shelves.shelf import Slot, is_extended, without_dates


def with_subject(note: ClassNote, subject: NotedSubject) -> ClassNote:
    """A heading has one cutter, but a cutter may have several headings."""
    if is_extended(note.class_number):
        raise CutterError(f"{note.class_number.as_class} already has two cutters, so there is no room for a subject's.")
    if subject.heading.lower() == NO_SUBJECT:
        raise CutterError("Name the subject that has this cutter. To say that a class has none, use scheme.")
    if opens_in_another_script(subject.heading):
        raise CutterError(f'"{subject.heading}" is not in the Latin alphabet. Type its romanized form (ALA-LC).')
    if not words(subject.heading):
        raise CutterError(f'"{subject.heading}" has no letters or digits, so it names no subject.')
    others = [each for each in note.subjects if not _is_same(each, subject)]
    return replace(note, subjects=tuple(sorted([*others, subject], key=lambda each: each.cutter)))


def without_subject(note: ClassNote, heading: str) -> ClassNote:
    kept = tuple(each for each in note.subjects if not _is_same(each, NotedSubject(heading, "")))
    if kept == note.subjects:
        raise CutterError(f'Nothing is noted for "{heading}" in {note.class_number.as_class}.')
    return replace(note, subjects=kept)


def _is_same(one: NotedSubject, other: NotedSubject) -> bool:
    return is_named(one.term, other.term)


def disagreements(slot: Slot, note: ClassNote, subject: NotedSubject) -> list[str]:
    """The note wins from now on. Whoever made it should see what it overrules, since it may be a slip."""
    said = [
        f"{each.cutter} is also noted for {each.heading}."
        for each in note.subjects
        if each.cutter == subject.cutter and each != subject
    ]
    known = [each for each in known_cutters(slot) if each.term]
    for each in known:
        assert each.term
        where = f"in {each.shelved_as}" if each.shelved_as else "at LC"
        if is_named(each.term, subject.term) and each.cutter != subject.cutter:
            said.append(f"{subject.heading} has {each.cutter} {where}. New books will get {subject.cutter}.")
        elif each.cutter == subject.cutter and not is_named(each.term, subject.term):
            said.append(f"{each.cutter} stands for {without_dates(each.term.text).rstrip('.')} {where}.")
    own = [entry for entry in slot.cutters.get(subject.cutter, ()) if not slot.further_cutter(entry)]
    if own and not slot.prefix.cutters and all(each.cutter != subject.cutter for each in known):
        said.append(f"{subject.cutter} is the whole cutter of a book here, {own[0].call_number}.")
    return said
