"""Choose the books that make fair cases: short, plain, and with an answer on which the engine and LC agree."""

import re
import warnings
from collections import Counter
from dataclasses import replace
from random import Random

from cutter_engine import CutterError, Form, ShelfEntry, Verdict, check_number, scheme_of, table_cutter
from cutter_engine.classes.author_classes import known_author_class
from cutter_engine.classes.practice import practice_in
from cutter_engine.classes.scheme import GoesBy
from cutter_engine.classes.terms import Sort
from cutter_engine.fitting import cuttered
from cutter_engine.headings.filing import words
from cutter_engine.last_look import UnforeseenFault, handed_out
from cutter_engine.rules.translations import DIGITS, language_shown
from cutter_engine.shelves.shelf import in_shelf_order, under
from cutter_engine.shelves.subjects import Subject, closed
from cutter_engine.shelves.works import without_language, work_of
from cutter_engine.training import CaseTopic, mark
from cutter_engine.training.cases import Case, Role
from cutter_engine.training.parts import entries_that_matter
from cutter_engine.training.setting import place_new_author, question_for

# How many of each kind of case a topic has at most.
KINDS = {
    CaseTopic.DATES: {"letter": 18, "plain": 4, "bracketed": 6, "two": 14, "corrected": 8, "calendar": 5, "guess": 5},
    CaseTopic.EDITIONS: {"edition": 32, "new work": 28},
    CaseTopic.TRANSLATIONS: dict.fromkeys(DIGITS, 7) | {"on the shelf": 24, "English": 0},
    CaseTopic.SUBJECTS: {Sort.LISTED: 30, Sort.TOPIC: 30},
    CaseTopic.BIOGRAPHY: {Form.AUTOBIOGRAPHY: 20, Form.LETTERS: 12, Form.SPEECHES: 6, Form.BIOGRAPHY: 22},
    CaseTopic.LITERARY_AUTHORS: {None: 40, Form.CRITICISM: 20},
    CaseTopic.COPY: {Verdict.FITS: 28, Verdict.TAKEN: 14, Verdict.MISFILED: 18},
}
IMPRINTS = {
    "corrected": r"\d{4} \[i\. ?e\.,? \d{4}\]",
    "calendar": r"(?:1[34]|57)\d\d \[(?:19|20)\d\d(?: or \d{4})?\]",
    "two": r"\[?\d{4}\]?, c\d{4}",
    "guess": r"\[\d{3}-\??\]",
    "bracketed": r"\[\d{4}\??\]",
    "plain": r"c?\d{4}",
}
LONGEST_TITLE, LONGEST_CUTTER, MOST_SHOWN, IN_ONE_CLASS = 70, 5, 4, 2
# A surname of one word, which nobody need puzzle over.
PLAIN_NAME = re.compile(r"(?!Ma?c)[A-Z][^\W\dA-Z]{2,}, [A-Z][^\W\d]")


def title_proper(title):
    return closed(re.split(r" [:=;/] ", title)[0])


def trimmed(entry):
    return entry._replace(title=title_proper(entry.title), language="", subject="", key="")


def is_plain(entry):
    title = title_proper(entry.title)
    is_short = (
        title[:1].isalnum()
        and '"' not in title
        and len(title) <= LONGEST_TITLE
        and len(entry.number.cutters[-1]) <= LONGEST_CUTTER + 2
    )
    return entry.kind == "person" and bool(PLAIN_NAME.match(entry.author)) and is_short and not entry.number.tail


def as_case(topic, entry, books, **more):
    edition = books.editions[entry] if len(books.editions[entry]) < 25 else ""
    book = (closed(entry.author), title_proper(entry.title), entry.year, entry.nonfiling or 0, edition)
    return replace(Case(topic, entry.call_number, *book), **more)


def goes_by_main_entry(entry, shelf):
    number = entry.number
    return not number.is_literature and scheme_of(number.with_parts(*number.parts[:-2]), shelf).is_plain


def mates(entry, shelf):
    """The other books with its cutters."""
    return under(entry.number.with_parts(*entry.number.parts[:-1]), shelf)


def dates(entry, shelf, books):
    kind = next((kind for kind, pattern in IMPRINTS.items() if re.fullmatch(pattern, entry.year)), None)
    if re.fullmatch(r"\d{4}[bc]", entry.number.parts[-1]):
        if mates(entry, shelf) and kind:
            yield "letter", as_case(CaseTopic.DATES, entry, books, form=Form.EDITION)
    elif kind:
        yield kind, as_case(CaseTopic.DATES, entry, books)


def editions(entry, shelf, books):
    own = [other for other in shelf if other.author == entry.author]
    if own and entry.language == "eng" and not entry.uniform_title:
        if not (earlier := mates(entry, own)):
            yield "new work", as_case(CaseTopic.EDITIONS, entry, books)
        elif all(other.number.parts[-1][:4] < entry.number.parts[-1][:4] for other in earlier):
            yield "edition", as_case(CaseTopic.EDITIONS, entry, books, form=Form.EDITION)


def translations(entry, shelf, books):
    original, language = without_language(entry.uniform_title)
    shown = language_shown(entry.number.cutters[-1])
    if shown and shown[1] == language and len(original) <= LONGEST_TITLE:
        more = {"title": original, "skip": 0, "translation": language, "translated_title": title_proper(entry.title)}
        if any(other.author == entry.author and other.number.cutters[-1] == shown[0] for other in shelf):
            yield "on the shelf", as_case(CaseTopic.TRANSLATIONS, entry, books, **more)
        elif len(shown[0]) <= LONGEST_CUTTER:
            # The sample seldom has the original, but the translation's record gives its title and its cutter.
            number = entry.number.with_parts(*entry.number.parts[:-2], "." + shown[0])
            line = ShelfEntry(str(number), entry.author, original, kind=entry.kind, nonfiling=0)
            yield language, as_case(CaseTopic.TRANSLATIONS, entry, books, shelf=(line,), **more)


def subjects(entry, shelf, books):
    number, subject = entry.number, Subject.parse(entry.subject)
    if len(number.cutters) != 2 or subject is None or number.is_literature or entry.uniform_title:
        return
    known = [each for each in practice_in(number).cutters() if each.term and each.books > 1]
    place = next((place for place, each in enumerate(known) if each.cutter == number.cutters[0]), None)
    if place is None or len(known) < 4 or known[place].term.text not in subject.parts:
        return
    sort, start = known[place].term.sort, min(max(place - Random(entry.key).randrange(4), 0), len(known) - 4)
    lines = known[start : start + 4]
    # A list in which the headings explain the cutters is the schedule's own, or close to it.
    is_sound = all(each.term.sort is sort and each.term.text[0] == each.cutter[0] for each in lines)
    is_sound = is_sound and [each.term.text for each in lines] == sorted({each.term.text for each in lines})
    by = scheme_of(number.with_parts(), shelf).by
    if is_sound and by is {Sort.LISTED: GoesBy.PLACE, Sort.TOPIC: GoesBy.TOPIC}.get(sort):
        about = " -- ".join(subject.parts[: subject.parts.index(known[place].term.text) + 1])
        listed = tuple((each.cutter, each.term.text) for each in lines)
        if sum(heading in subject.parts for _, heading in listed) == 1:
            yield sort, as_case(CaseTopic.SUBJECTS, entry, books, about=about, listed=listed)


def biography(entry, shelf, books):
    number, subject = entry.number, Subject.parse(entry.subject)
    if len(number.cutters) != 2 or subject is None or entry.language != "eng" or entry.uniform_title:
        return
    person = subject.heading
    if not PLAIN_NAME.match(person) or person[0] != number.cutters[0][0] or number.is_literature or number.is_fine_art:
        return
    table = scheme_of(number.with_parts(number.parts[0]), shelf).table
    if table is None or table.key != "biography":
        return
    is_own = words(person) == words(entry.author)
    by_subdivision = {"Correspondence": Form.LETTERS, "Interviews": Form.SPEECHES}
    form = next((by_subdivision[part] for part in subject.parts if part in by_subdivision), None)
    if is_own or len(subject.parts) == 1:
        form = (form or Form.AUTOBIOGRAPHY) if is_own else Form.BIOGRAPHY
        yield form, as_case(CaseTopic.BIOGRAPHY, entry, books, about="" if is_own else person, form=form)


def literary_authors(entry, shelf, books):
    number, subject = entry.number, Subject.parse(entry.subject)
    authors = known_author_class(number.with_parts())
    if len(number.cutters) != 2 or not (authors and len(authors.starts_at) == 1) or entry.uniform_title:
        return
    if entry.language != "eng" or number.letters == "PT":
        return
    if subject and subject.has_subdivision("criticism and interpretation") and PLAIN_NAME.match(subject.heading):
        yield (
            Form.CRITICISM,
            as_case(CaseTopic.LITERARY_AUTHORS, entry, books, about=subject.heading, form=Form.CRITICISM),
        )
    elif subject is None or subject.is_imagined:
        yield None, as_case(CaseTopic.LITERARY_AUTHORS, entry, books)


def copy(entry, shelf, books):
    """A number that must change is the table's own, as a library with no such neighbours would have given it."""
    number, by_table = entry.number, table_cutter(entry.author).cutter
    if entry.language != "eng" or entry.uniform_title or number.parts[-2] == by_table:
        return
    case = as_case(CaseTopic.COPY, entry, books)
    others = str(number.with_parts(*number.parts[:-2], by_table, number.parts[-1]))
    if (verdict := check_number(others, case.book, shelf).verdict) is not Verdict.FITS:
        yield verdict, replace(case, came=others)
    yield Verdict.FITS, replace(case, came=entry.call_number)


FINDERS = dict(
    zip(CaseTopic, (dates, editions, translations, subjects, biography, literary_authors, copy), strict=True)
)
BY_MAIN_ENTRY = (CaseTopic.DATES, CaseTopic.EDITIONS, CaseTopic.TRANSLATIONS, CaseTopic.COPY)


def with_its_shelf(case, number, shelf):
    """The case with the few entries that matter, and all the entries that it was fitted among."""
    class_number = number.with_parts(*number.parts[:-2])
    if case.topic is CaseTopic.LITERARY_AUTHORS:
        others = [entry for entry in shelf if entry.number.cutters[:1] != number.cutters[:1]]
        _, placement = place_new_author(number.with_parts(), case.about or case.entry, others)
        near = [placement.before, placement.after]
        return replace(case, shelf=tuple(map(trimmed, near if all(near) else ()))), others
    shelf = in_shelf_order([*shelf, *case.shelf])
    numbering = cuttered(class_number, case.book, shelf, None)
    fitted = handed_out(numbering)
    shown = entries_that_matter(numbering, fitted.before, fitted.after)
    if case.topic is CaseTopic.DATES:
        shown = [entry for entry in shown if entry.number.cutters == number.cutters]
    elif case.topic is CaseTopic.TRANSLATIONS:
        original = language_shown(number.cutters[-1])[0]
        originals = [entry for entry in under(class_number, shelf) if entry.number.cutters[-1:] == (original,)]
        shown = in_shelf_order({*shown, *originals[:1]})
    return replace(case, shelf=tuple(trimmed(entry) for entry in shown if is_shown_plainly(entry, case))), shelf


def is_fair(case, kind, whole_shelf):
    question = question_for(case)
    if len(case.shelf) > MOST_SHOWN or not all(is_shown_plainly(entry, case) for entry in case.shelf):
        return False
    on_all = question_for(replace(case, shelf=tuple(map(trimmed, whole_shelf))))
    if question.doubts or on_all.doubts or on_all.number != question.number:
        return False
    open_parts = [part for part in question.parts if part.high]
    has_neighbours = case.shelf or case.topic in (CaseTopic.DATES, CaseTopic.BIOGRAPHY)
    if not has_neighbours or any(len(part.ours) > LONGEST_CUTTER for part in open_parts):
        return False
    if case.topic is CaseTopic.EDITIONS:
        is_an_edition = question.parts[0].role is Role.EDITION
        titles = [words(entry.title) for entry in case.shelf if closed(entry.author) == case.entry]
        if not titles or not is_an_edition == (kind == "edition") == (words(case.title) in titles):
            return False
    if case.came and check_number(case.came, case.book, case.shelf).verdict is not kind:
        return False
    return all(mark(asked, number).correct for asked in (question, on_all) for number in (case.lcs, question.number))


def is_shown_plainly(entry, case):
    """A neighbour's cutter must be explained by what the question shows of it."""
    name, cutters = work_of(entry).name, entry.number.cutters
    if not (cutters and is_plain(entry) and name):
        return False
    if case.topic is CaseTopic.LITERARY_AUTHORS:
        return words(name.text)[1:2].upper() == cutters[0][0] and cutters[-1] < "Z5"
    is_own_words = case.topic is CaseTopic.BIOGRAPHY and cutters[-1] < "A6"
    return is_own_words or entry.author[0] == cutters[-1][0]


def chosen(topic, books):
    entries = [entry for shelf in books.shelves.values() for entry in shelf if is_a_candidate(entry)]
    Random(topic.value).shuffle(entries)
    room, in_class, cases = Counter(KINDS[topic]), Counter(), []
    for entry in entries:
        bare = entry.number.with_parts()
        if in_class[bare] < IN_ONE_CLASS and (case := first_fair(topic, entry, books, room)):
            in_class[bare] += 1
            cases.append(case)
        if not room.total():
            break
    return cases


def is_a_candidate(entry):
    """Dated, since 1982, with nothing in its number but cutters and the date."""
    parts = entry.number.parts
    has_cutters = len(parts) > 1 and all(re.fullmatch(r"\.[A-Z]\d+", part) for part in parts[:-1])
    return has_cutters and re.fullmatch(r"(?:19[89]|20\d)\d[bcz]?", parts[-1]) and len(parts) <= 3 and is_plain(entry)


def first_fair(topic, entry, books, room):
    shelf = [other for other in books.shelves[entry.number.with_parts()] if other != entry]
    try:
        with warnings.catch_warnings(action="error", category=UnforeseenFault):
            for kind, case in FINDERS[topic](entry, shelf, books):
                is_simple = topic is CaseTopic.DATES or re.fullmatch(r"c?\d{4}", case.year)
                if room[kind] > 0 and is_simple and (topic not in BY_MAIN_ENTRY or goes_by_main_entry(entry, shelf)):
                    case, whole_shelf = with_its_shelf(case, entry.number, shelf)
                    if is_fair(case, kind, whole_shelf):
                        room[kind] -= 1
                        return case
    except (CutterError, UnforeseenFault):
        pass
    return None
