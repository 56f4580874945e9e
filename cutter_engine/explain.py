"""Take a call number apart, and say what each part means or could mean."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from cutter_engine.classes.author_classes import letters_stood_for
from cutter_engine.classes.deciding import Given, scheme_of
from cutter_engine.classes.evidence import WORK_NUMBER
from cutter_engine.classes.known_cutters import known_cutters, source_of
from cutter_engine.classes.outline import caption_of
from cutter_engine.classes.scheme import ClassNote, GoesBy, Scheme
from cutter_engine.headings.regions import places
from cutter_engine.placing.built_on import work_studied
from cutter_engine.placing.opening import opening
from cutter_engine.placing.reading_back import stands_for
from cutter_engine.placing.slot_order import Arrangement, Basis
from cutter_engine.rules.translations import language_shown
from cutter_engine.shelves.call_number import CallNumber, bare_cutter
from cutter_engine.shelves.shelf import ShelfEntry, Slot, in_class, without_dates
from cutter_engine.shelves.works import work_of

MAIN_CLASSES = {
    "A": "General works", "B": "Philosophy, psychology, religion", "C": "Auxiliary sciences of history",
    "D": "World history", "E": "History of the Americas", "F": "History of the Americas (local)",
    "G": "Geography, anthropology, recreation", "H": "Social sciences", "J": "Political science", "K": "Law",
    "L": "Education", "M": "Music", "N": "Fine arts", "P": "Language and literature", "Q": "Science",
    "R": "Medicine", "S": "Agriculture", "T": "Technology", "U": "Military science", "V": "Naval science",
    "Z": "Bibliography, library science",
}  # fmt: skip
_CAPTIONS = (
    (r"suppl\.?(?: \d+)?", "supplement", "a supplement to the book with this number (G 155)"),
    (r"index(?: \d+)?", "index", "an index to the book with this number (G 155)"),
    (WORK_NUMBER.pattern, "work number", "the opus or thematic number of the music"),
    (r"(?:1[4-9]|20)\d\d[a-z]?\b", "date", "the year of publication (G 140)"),
    (r"(?:c|cop|copy)\.? ?\d+", "copy", "which copy"),
    (r"(?:v|vol|no|nr|pt|bd|t|heft|ser)(?:\.? ?\d[\w,-]*\b|[. ]+[ivxl]+\b)", "volume", "which volume or part"),
)


@dataclass(frozen=True, slots=True)
class Part:
    text: str
    name: str
    meaning: str


def explain(number: CallNumber, shelf: Iterable[ShelfEntry] = (), notes: Iterable[ClassNote] = ()) -> tuple[Part, ...]:
    """The parts of a call number, in order. A cutter cannot be read backwards, so its meaning may be only a range."""
    entries, given = in_class(number.with_parts(), shelf), Given(notes=tuple(notes))
    meaning = f"{number.letters[0]} is {MAIN_CLASSES[number.letters[0]]}"
    if caption := caption_of(number):
        meaning += f": {caption}"
    if authors := scheme_of(number.with_parts(), entries, given).authors:
        meaning += "; literary authors" + (f" in {authors.starts_at.capitalize()}" if authors.starts_at else "")
    parts = [Part(number.letters + number.number, "class", meaning)]
    for place, part in enumerate(number.parts):
        if part[0] == ".":
            prefix = number.with_parts(*number.parts[:place])
            parts += _cutter(number, place, Slot(prefix, entries), scheme_of(prefix, entries, given), given.notes)
        elif part[0] == ":":
            parts.append(Part(part, "map area", "a part of the place, such as a district or natural feature"))
        elif part.isalpha():
            parts.append(Part(part, "work mark", f"a title at or near {part}… (G 350)"))
        else:
            parts += _date(part, in_class=any(place < later for later in number.cutter_places))
    rest = number.tail
    while rest:
        found = [(hit, name, meaning) for pattern, name, meaning in _CAPTIONS if (hit := re.match(pattern, rest, re.I))]
        found = [each for each in found if each[1] != "work number" or number.is_score]
        text, name, meaning = (found[0][0][0], *found[0][1:]) if found else (rest, "note", "a local addition")
        parts.append(Part(text, name, meaning))
        rest = rest[len(text) :].lstrip(" ,.;")
    return tuple(parts)


def _cutter(number: CallNumber, place: int, slot: Slot, scheme: Scheme, notes: tuple[ClassNote, ...]) -> list[Part]:
    part = number.parts[place]
    cutter, is_last = bare_cutter(part), place == number.cutter_places[-1]
    letters, after = part[len(cutter) + 1 :], []
    if letters:
        after.append(Part(letters, "work letter", _letter_meaning(letters, "a serial of the body (G 220 sec. 11)")))
    if criticism := _criticism(cutter, slot, scheme, is_last=is_last):
        return [*criticism, *after]
    if meaning := _in_table(cutter, scheme) or _subject(cutter, slot, scheme, notes, is_last=is_last):
        return [Part(slot.printed(cutter), "cutter", meaning), *after]
    held = next((entry for entry in slot.cutters.get(cutter, []) if entry.number.book == number.book), None)
    if shown := _translation(cutter, slot, scheme):
        sure = "" if held and work_of(held).translated_into else "probably "
        after.insert(0, Part(cutter[len(shown[0]) :], "translation", f"{sure}a translation: {shown[1]} (G 150)"))
        cutter = shown[0]
    return [Part(slot.printed(cutter), "cutter", _books_own(cutter, scheme, held)), *after]


def _criticism(cutter: str, slot: Slot, scheme: Scheme, *, is_last: bool) -> list[Part]:
    """A work's cutter, the 3 of criticism, and under an author the critic's digits (G 340). Empty for any other."""
    work = work_studied(cutter, slot.cutters)
    if not work:
        return []
    held, critics = slot.cutters.get(work, [])[:1], cutter[len(work) + 1 :]
    if is_last:
        among_works = scheme.table is not None and scheme.table.holds_works and cutter in (scheme.table.works or ())
        is_the_authors = any(work_of(entry).is_by(scheme.owner) for entry in slot.cutters.get(cutter, []))
        is_shown = among_works and critics and not is_the_authors and (held or len(work) > 2)
    else:
        is_shown = scheme.by is GoesBy.MAIN_ENTRY and not critics and held and not slot.further_cutter(held[0])
    if not is_shown:
        return []
    parts = [Part(slot.printed(work), "cutter", _books_own(work, scheme, held[0] if held else None))]
    parts.append(Part("3", "criticism", f"{'' if held else 'probably '}criticism of that work (G 340)"))
    if critics:
        parts.append(Part(critics, "critic", "the critic's name, by its place in the alphabet (G 58)"))
    return parts


def _books_own(cutter: str, scheme: Scheme, held: ShelfEntry | None) -> str:
    table = scheme.table
    by_title = scheme.by is GoesBy.TITLE or bool(table and table.works and cutter in table.works)
    span = scheme.span or (table and (table.works if by_title else table.about))
    what = "title" if by_title else "main entry"
    if table and table.holds_works and cutter in table.about:
        what = "main entry of a biography or criticism"
    reference = f" ({table.name})" if table else ""
    arrangement = Arrangement(Basis.TITLE if by_title else Basis.MAIN_ENTRY, span or None)
    key = arrangement.key(work_of(held)) if held else None
    if held is None or key is None:
        return f"the {what}: {stands_for(cutter, span or None)}{reference}"
    heading = held.title if by_title else without_dates(held.heading)
    wanted, _ = opening(key, key, "", arrangement, 2)
    how = "from the table" if arrangement.room(key).by_table else f"squeezed into {span}"
    if not (cutter.startswith(wanted) or wanted.startswith(cutter)):
        how = (
            f"moved from {wanted} to fit the shelf or a span"
            if wanted[0] == cutter[0]
            else "though its letter is another"
        )
    return f'the {what}, "{heading[:40]}", {"as claimed" if held.claimed_by else "as on your shelf"}: {how}{reference}'


def _in_table(cutter: str, scheme: Scheme) -> str:
    table = scheme.table
    if table is None:
        return ""
    fixed = {own: str(form) for form, own in table.by_date.items()}
    fixed |= {own: f"a collection translated: {language}" for language, own in table.translated.items()}
    if table.other_languages and cutter in table.other_languages:
        fixed[cutter] = "a collection translated, by the name of its language"
    return f"{fixed[cutter]} ({table.name})" if cutter in fixed else ""


def _subject(cutter: str, slot: Slot, scheme: Scheme, notes: tuple[ClassNote, ...], *, is_last: bool) -> str:
    """What a cutter of the class stands for; empty for the book's own."""
    if is_last and not (scheme.by.is_a_subject or scheme.by in (GoesBy.LITERARY_AUTHOR, GoesBy.AGENCY)):
        return ""
    # A second cutter has the book's own digits on it.
    for known in known_cutters(slot, (), cutter[0], notes):
        if known.term and (known.cutter == cutter or (slot.prefix.cutters and cutter[:-1] == known.cutter)):
            return f"{without_dates(known.term.text)}, {source_of(known)}"
    if authors := scheme.authors if scheme.by is GoesBy.LITERARY_AUTHOR else None:
        if not authors.from_second:
            return f"the author: {stands_for(cutter)}"
        initial = letters_stood_for(slot.prefix, authors.starts_at) if authors.starts_at else "…"
        return f"the author: {stands_for(cutter, initial=initial)}; the class number gives the first letter (F 632)"
    if scheme.by is GoesBy.PLACE and not scheme.local:
        listed = [found for found in places() if found.cutter == cutter and not found.see]
        # A class goes by country or by state, and its other cutters show which.
        levels = {bool(each.term.place.country) for each in known_cutters(slot, ()) if each.term and each.term.place}
        named = [found.name for found in listed if bool(found.country) in levels or not levels][:3]
        if named:
            return f"a place: {' or '.join(named)} (G 300, G 302)"
    what = f"a {scheme.by}" if scheme.by.is_a_subject else "a topic, place, person or form"
    if cutter < "A3" or cutter >= "Z9":
        return f"{what}, or more often a form such as periodicals or general works; the schedule says which"
    return f"{what}: {stands_for(cutter)}"


def _translation(cutter: str, slot: Slot, scheme: Scheme) -> tuple[str, str] | None:
    """In a crowded class any digits turn up by chance, so a language's need more than their look."""
    shown = language_shown(cutter)
    if shown is None:
        return None
    original, language = shown
    works = [work_of(entry) for entry in slot.cutters.get(cutter, [])]
    originals = [work_of(entry) for entry in slot.cutters.get(original, [])]
    if any(work.translated_into or any(work.is_by(held.name) for held in originals) for work in works):
        return shown
    if originals:
        return None if works else shown  # If both are held, the shorter cutter is somebody else's.
    # Nine in ten of LC's cutters that have 13 after two digits are translations. Other digits are so far less often.
    uncrowded = language == "English" or (scheme.table is not None and scheme.table.holds_works)
    return shown if uncrowded and len(original) > 2 else None


def _date(part: str, *, in_class: bool) -> list[Part]:
    year = re.fullmatch(r"(\d{4})([a-z]*)", part)
    if year is None:
        return [Part(part, "number", "a number or range that the schedule arranges by, such as a regiment's")]
    date = Part(year[1], "date", "a date that is part of the class" if in_class else "the year of publication (G 140)")
    if not year[2]:
        return [date]
    return [date, Part(year[2], "work letter", _letter_meaning(year[2], "another book of the same year (G 140)"))]


def _letter_meaning(letters: str, usual: str) -> str:
    if letters.endswith("x"):
        return "x marks a number made locally"
    if usual.startswith("another") and letters[0] in "az":
        guessed = "a guessed decade or century, or a book about that meeting (G 140, G 230)"
        return guessed if letters[0] == "z" else "a facsimile, or before 2013 a body's second book of the year (G 140)"
    return usual
