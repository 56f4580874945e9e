"""Read a book as people type it: which work it is, its date, and what had to be guessed."""

import re
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from cutter_engine.doubts import Advised, Doubt, DoubtKind, Remedy
from cutter_engine.errors import CutterError
from cutter_engine.headings.dates import imprint_date, meeting_year
from cutter_engine.headings.edition_statements import without_edition
from cutter_engine.headings.filing import Kind, words
from cutter_engine.headings.heading import guess_kind, inverted_forms, read_heading
from cutter_engine.headings.letters import opens_in_another_script
from cutter_engine.headings.nonfiling import marked_count, unmarked
from cutter_engine.rules.translations import language_name
from cutter_engine.shelves.book import COLLECTIVE, Book
from cutter_engine.shelves.call_number import CallNumber
from cutter_engine.shelves.subjects import Subject
from cutter_engine.shelves.volumes import volume_text
from cutter_engine.shelves.works import (
    CORPORATE,
    Work,
    collective_title,
    new_work,
    preferred_title,
    title_of,
    without_language,
)

_ANY_NUMBER = CallNumber.parse("QA76 .S36")
# A heading's own dates have a hyphen, or "b." or "d." before them.
_ENDS_IN_A_YEAR = re.compile(
    r"(?P<text>.*[^\s,])(?<!\b[bd]\.)(?<!\bfl\.)(?<!\bactive),? [(\[]?(?P<year>c?(?:1[5-9]|20)\d\d)[)\]]?\.?"
)


def as_meant(book: Book) -> Book:
    """With a year that was typed after the name in its place, and a subject that can be filed."""
    _require_letters(book)
    _require_a_volume(book)
    book = _without_marks(book)
    if any(opens_in_another_script(subject.heading) for subject in book.subjects or ()):
        romanized = (subject for subject in book.subjects or () if not opens_in_another_script(subject.heading))
        book = replace(book, subjects=tuple(romanized) or None)
    found = None if book.year.strip() or book.is_from_a_record else _ENDS_IN_A_YEAR.fullmatch(book.entry.strip())
    if found and _is_a_name(found["text"], book):
        return replace(book, entry=found["text"], year=found["year"])
    found = _year_after_subject(book)
    if found and guess_kind(found["text"]) is Kind.PERSON and "," in found["text"]:
        return replace(book, about=found["text"], year=found["year"])
    return book


def _without_marks(book: Book) -> Book:
    """An article that was copied with its nonfiling marks becomes a count."""
    entry, title = unmarked(book.entry), unmarked(book.title)
    if (entry, title) == (book.entry, book.title):
        return book
    return replace(book, entry=entry, title=title, skip=book.skip or marked_count(book.title or book.entry))


def _year_after_subject(book: Book) -> re.Match[str] | None:
    """An event's year is part of its heading, and has a comma before it."""
    found = None if book.year.strip() else _ENDS_IN_A_YEAR.fullmatch(book.about.strip())
    return found if found and not book.about.startswith(found["text"] + ",") else None


def _require_letters(book: Book) -> None:
    if not book.names_a_subject:
        return
    subject = Subject.parse(book.about)
    if subject is None or not any(map(str.isalnum, subject.heading)):
        raise CutterError(f'about:"{book.about}" has no letters. Name the person, place or topic, or leave about out.')
    if any(map(opens_in_another_script, subject.parts)):
        raise CutterError(f'about:"{book.about}" is not in the Latin alphabet. Type its romanized form (ALA-LC).')


def _require_a_volume(book: Book) -> None:
    volume = volume_text(book.volume)
    if volume and not (words(volume) and CallNumber.parse(f"{_ANY_NUMBER} {volume}").parts == _ANY_NUMBER.parts):
        raise CutterError(f'volume:"{book.volume}" would not read as a volume. Give it a caption, as in v.2 or pt.A.')


def _is_a_name(text: str, book: Book) -> bool:
    kind = book.kind or guess_kind(text, is_name=bool(book.title))
    return kind is Kind.PERSON and bool("," in text or book.title or book.kind)


def if_it_ends_in_a_year(book: Book) -> list[Doubt]:
    """A title may end in a year, and so may a line that was typed in a hurry."""
    option, text = ("title", book.title) if book.title else ("entry", book.entry)
    found = None if book.year.strip() or book.subjects is not None else _ENDS_IN_A_YEAR.fullmatch(text.strip())
    if after_subject := _year_after_subject(book):
        option, found = "about", after_subject
    if found is None or meeting_year(book.entry):
        return []
    year = found["year"]
    what = "subject" if after_subject else option
    sentence = Advised(f"Took {year} for part of the {what}.", f"If it is the date, give it as year:{year}.")
    doubts = [Doubt(DoubtKind.DATE, sentence, Remedy(f"{year} is the date", {option: found["text"], "year": year}))]
    if option == "entry" and not book.kind and (forms := inverted_forms(found["text"])):
        sentence = Advised("This may be a person.", f'If so, type the surname, then a comma: "{forms[0]}".')
        doubts.append(Doubt(DoubtKind.HEADING, sentence, Remedy(forms[0], {"entry": forms[0], "year": year})))
    return doubts


class Reading(NamedTuple):
    """A work, with the guesses made in reading its entry and its title."""

    work: Work
    guesses: tuple[Doubt, ...]
    title_guesses: tuple[Doubt, ...]


@lru_cache(maxsize=64)
def read_work(book: Book) -> Reading:
    kind = book.kind or (guess_kind(book.entry.strip(), is_name=True) if book.title else None)
    under_name = bool(book.title) and kind is not Kind.TITLE
    for_title = under_name and _skip_is_the_titles(book, kind)
    # People type a preferred title as the catalog shows it: "Kiss. Spanish".
    typed_title, typed_language = without_language(without_edition(book.title if under_name else book.entry)[0])
    entry = book.entry if under_name else typed_title
    heading = read_heading(entry, kind, book.language, None if for_title else book.skip, book.numeral)
    title = None
    title_guesses: tuple[Doubt, ...] = ()
    if under_name:
        typed = read_heading(typed_title, Kind.TITLE, book.language, book.skip if for_title else None)
        title = collective_title(typed.filed) or title_of(typed.filed, typed.key)
        title_guesses = tuple(guess for guess in typed.guesses if guess.is_about_an_article)
    work = new_work(heading, COLLECTIVE.get(book.form, title) if book.form else title)
    original, language = without_language(book.uniform_title)
    if book.form not in COLLECTIVE and (preferred := preferred_title(original, named=work.name is not None)):
        work = replace(work, title=preferred, titles=(preferred, *work.titles))
    language = language_name(book.translation) if book.translation else language or typed_language
    guesses = tuple(guess for guess in heading.guesses if not (for_title and guess.is_about_an_article))
    return Reading(replace(work, translated_into=language), guesses, title_guesses)


def _skip_is_the_titles(book: Book, kind: Kind | None) -> bool:
    """As in MARC it is, unless a body's name has an article of its own, or the count makes sense only in that name."""
    if kind not in CORPORATE:
        return True
    if any(guess.is_about_an_article for guess in read_heading(book.entry, kind).guesses):
        return False
    in_name, in_title = (text[(book.skip or 1) - 1 :][:1] == " " for text in (book.entry, book.title))
    return in_title or not in_name


def date_of(book: Book, work: Work) -> str:
    kind = work.name.kind if work.name else Kind.TITLE
    typed = imprint_date(book.year, corporate=kind in CORPORATE) if book.year.strip() else ""
    return (meeting_year(book.entry) if kind in CORPORATE else None) or typed
