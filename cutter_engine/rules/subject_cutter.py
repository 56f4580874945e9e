"""The cutter for a person, place or topic: the shelf's own, LC's, that of G 300 or G 302, or a new one."""

from collections import Counter
from dataclasses import replace

from cutter_engine.classes.counts import SEVERAL_BOOKS, Clarity
from cutter_engine.classes.known_cutters import (
    cutter_for,
    is_named,
    known_cutters,
    like_typed,
    named_in_titles,
    source_of,
)
from cutter_engine.classes.practice import KnownCutter, general_subdivisions
from cutter_engine.classes.scheme import GoesBy, Scheme
from cutter_engine.classes.terms import Sort, Term, filing_word, listed_place, other_keys, terms_of
from cutter_engine.doubts import NAME_SUBJECT, Advised, Doubt, DoubtKind, Remedy
from cutter_engine.errors import NeedsError
from cutter_engine.headings.filing import words
from cutter_engine.headings.heading import inverted_forms
from cutter_engine.placing.placement import Placement
from cutter_engine.rules.counted_subject import SubjectCutter, counted_cutter
from cutter_engine.rules.near_misses import MOST_CHOICES, listed_near, meant
from cutter_engine.rules.new_subject import among_subjects
from cutter_engine.rules.numbering import Numbering
from cutter_engine.shelves.shelf import Slot, without_dates
from cutter_engine.shelves.subjects import SUBDIVISION, Subject
from cutter_engine.table import Step

# Later headings say less and less about why a book is in its class.
_HEADINGS_READ = 4
# A surname alone is enough for a person with this many books.
_WELL_KNOWN = 3
_RELATIONS = ("relation", "foreign relation", "foreign economic relation", "military relation", "commerce")


def subject_cutter(so_far: Numbering, scheme: Scheme, *, known_only: bool = False) -> SubjectCutter | None:
    """None if the book names no subject that can serve, or with `known_only`, none that has a cutter already."""
    job, slot, sort = so_far.job, so_far.slot(), _sort_of(scheme)
    headings = [_not_yet_cuttered(so_far, terms) for terms in job.terms[:_HEADINGS_READ]]
    if job.book.names_a_subject:
        return _for_what_was_typed(so_far, scheme, _as_typed(headings[0], scheme), known_only)
    known = known_cutters(slot, (term for terms in headings for term in terms), notes=job.notes)
    headings = [_distinctive(terms, known) for terms in headings]
    for terms in headings:
        for term in _to_look_up(terms, sort, known):
            found = _known(slot, term, known, terms, sure=_is_sure(term, sort, headings))
            if found and not _rests_on_one_book(term, known):
                return found
        if (own := _of_own_sort(terms, sort, known)) and not known_only:
            return _new(so_far, slot, own, known)
    if known_only or not any(headings):
        return None
    return _mixed(so_far, scheme) or _guessed(so_far, slot, scheme, next(filter(None, headings)), known)


def _for_what_was_typed(so_far: Numbering, scheme: Scheme, terms: list[Term], known_only: bool) -> SubjectCutter | None:
    if not terms:
        return None
    slot, sort = so_far.slot(), _sort_of(scheme)
    known = known_cutters(slot, terms, notes=so_far.job.notes)
    if sort is Sort.LISTED and not any(term.place for term in terms):
        known += listed_near(terms, known)
    if sort is Sort.TOPIC and "--" in so_far.job.book.about:
        terms = _distinctive(terms, known) or terms
    # A town with a cutter of its own on the shelf does not take its country's.
    is_shelved = any(each.shelved_as and each.term and is_named(each.term, terms[0]) for each in known)
    for term in terms[:1] if is_shelved else _to_look_up(terms, sort, known):
        if found := _known(slot, term, known, terms, sure=True):
            return found
    if found := _mixed(so_far, scheme) or _meant(so_far, terms[0], known):
        return found
    return None if known_only else _new(so_far, slot, _of_own_sort(terms, sort, known) or terms[0], known)


def _to_look_up(terms: list[Term], sort: Sort, known: list[KnownCutter]) -> list[Term]:
    """In a class of persons or places, the heading's first of those. Otherwise all, the class's own sort first."""
    own = _of_own_sort(terms, sort, known)
    return [own] if own else sorted(terms, key=lambda term: term.sort is not sort)


def _of_own_sort(terms: list[Term], sort: Sort, known: list[KnownCutter]) -> Term | None:
    own = [] if sort is Sort.TOPIC else _at_class_level([term for term in terms if term.sort is sort], known)
    return own[0] if own else None


def _rests_on_one_book(term: Term, known: list[KnownCutter]) -> bool:
    """Any heading may have "History", so one book at a cutter in H does not show that to be its cutter."""
    if term.sort is not Sort.TOPIC or words(term.text) not in general_subdivisions():
        return False
    return all(each.books < SEVERAL_BOOKS for each in known if each.term and each.term.key == term.key)


def _mixed(so_far: Numbering, scheme: Scheme) -> SubjectCutter | None:
    found = counted_cutter(so_far, scheme, Clarity.MIXED)
    return (
        found
        if found and found.placement.cutter and not (found.term and found.term.place and scheme.by is GoesBy.PLACE)
        else None
    )


def _not_yet_cuttered(so_far: Numbering, terms: list[Term]) -> list[Term]:
    """No subject is cuttered twice, whatever sort it was taken for and in whatever words its cutter was found."""
    used = {term.text for term in so_far.subjects}
    left = [term for term in terms if term.text not in used]
    typed = Subject.parse(so_far.job.book.about) if so_far.job.book.names_a_subject else None
    if typed is None or not terms:
        return left
    # The place that it lies in may take the first cutter, and leave the subject itself for the second.
    around = {term.text for term in terms if term.text != terms[0].text}
    found_as = {fill.subject.text for fill in so_far.fills if fill.subject} - around
    if terms[0].text in used or found_as:
        later = Subject.parse(SUBDIVISION.join(typed.parts[1:]))
        return [term for term in left if later and term in terms_of(later, general_subdivisions())]
    return left


def has_own_sort(so_far: Numbering, scheme: Scheme) -> bool:
    """Whether the first heading has a person or place, where a class may go by one. Any heading has a topic."""
    sort = _sort_of(scheme.as_its_rival)
    return sort is not Sort.TOPIC and any(term.sort is sort for terms in so_far.job.terms[:1] for term in terms)


def _is_sure(term: Term, sort: Sort, headings: list[list[Term]]) -> bool:
    """A topic is sure only if the first heading has it, and not as a subdivision that any book might."""
    if term.sort is not sort:
        return False
    return sort is not Sort.TOPIC or (term in headings[0] and words(term.text) not in general_subdivisions())


def _distinctive(terms: list[Term], known: list[KnownCutter]) -> list[Term]:
    """Less those that belong to the whole class, such as Germany in a class for its foreign relations."""
    shared = Counter(key for each in known for key in each.also)
    own = [term for term in terms if 2 * shared[term.key] < len(known) or shared[term.key] <= 1]
    if any(term.key in _RELATIONS for term in terms):
        own.reverse()  # The other country comes last.
    return own


def _sort_of(scheme: Scheme) -> Sort:
    if scheme.by is GoesBy.PLACE:
        return Sort.LOCAL if scheme.local else Sort.LISTED
    return Sort.PERSON if scheme.by is GoesBy.PERSON else Sort.TOPIC


def _as_typed(terms: list[Term], scheme: Scheme) -> list[Term]:
    """Typed words carry no tag, so they are taken for what the class goes by."""
    sort = _sort_of(scheme)
    if not terms or any(term.sort is sort for term in terms) or sort is Sort.LISTED:
        return terms
    text = terms[-1].text if sort is Sort.LOCAL and terms[0].sort is Sort.LISTED else terms[0].text
    return [Term(text, sort), *terms]


def _at_class_level(terms: list[Term], known: list[KnownCutter]) -> list[Term]:
    """A class goes by country or by state, and a heading may name both."""
    places = [each.term.place for each in known if each.term and each.term.place]
    by_state = 2 * sum(bool(place.country) for place in places) > len(places)
    return sorted(terms, key=lambda term: bool(term.place and term.place.country) != by_state)


def _known(
    slot: Slot, term: Term, known: list[KnownCutter], context: list[Term], *, sure: bool
) -> SubjectCutter | None:
    found = cutter_for(term, known, context)
    if term.sort is not Sort.LISTED and not (found and found.known.shelved_as):
        shelved = named_in_titles(slot, term)
        # A title that merely mentions the subject does not outweigh LC's cutter, if the shelf has that too.
        in_use = found and any(cutter.startswith(found.known.cutter) for cutter in slot.cutters)
        another = shelved and any(each.cutter == shelved.cutter and each.term for each in known)
        if (
            shelved
            and not in_use
            and not (another and found is None and "," in term.text and _is_namesake(shelved, known))
        ):
            return _taken(shelved)
    if found is None:
        return None
    taken = _taken(found.known)
    if found.others:
        cutters = " and ".join(each.cutter for each in (found.known, *found.others[:2]))
        sentence = f"{_shown(term)} has {cutters} here. Check the schedule for which one this book takes."
        remedies = (
            Remedy(f"Use {each.cutter}", {"class": _class_with(slot, each.cutter)}) for each in found.others[:2]
        )
        return replace(taken, placement=taken.placement.doubting(Doubt(DoubtKind.SUBJECT, sentence, *remedies)))
    return taken if sure else replace(taken, placement=taken.placement.doubting(_took(term)))


def _is_namesake(shelved: KnownCutter, known: list[KnownCutter]) -> bool:
    """Whether LC has a cutter for somebody else of the same surname."""
    assert shelved.term
    surname = shelved.term.text.partition(",")[0]
    return any(each.cutter == shelved.cutter for each in like_typed(surname, known))


def _class_with(slot: Slot, cutter: str) -> str:
    return slot.prefix.plus("." + cutter).as_class


def _shown(term: Term) -> str:
    return without_dates(term.text)


def _taken(known: KnownCutter) -> SubjectCutter:
    what = _shown(known.term) if known.term else "general works"
    return SubjectCutter(known.term, Placement(known.cutter, [Step(known.cutter, f"{what}, {source_of(known)}")]))


def _took(term: Term) -> Doubt:
    sentence = Advised(
        f'Took "{_shown(term)}" for the subject that the class goes by.', "If it is another, give that in about."
    )
    return Doubt(DoubtKind.SUBJECT, sentence, NAME_SUBJECT)


def _meant(so_far: Numbering, typed: Term, known: list[KnownCutter]) -> SubjectCutter | None:
    """The subject that a surname or a few words stand for. Between several, the cataloger must choose."""
    each = meant(so_far.job.book, typed, known)
    if each is None or each.term is None:
        return None
    taken = _taken(each)
    if listed_place(typed.text) or (
        each.books >= _WELL_KNOWN and each.term.sort is Sort.PERSON and "," not in typed.text
    ):
        return taken
    heading = each.term.text.rstrip(".")
    sentence = Advised(f'Took "{typed.text}" for {heading}.', "If it is another, give the whole heading in about.")
    doubt = Doubt(DoubtKind.SUBJECT, sentence, NAME_SUBJECT, Remedy("A new subject", {"as_new": typed.text}))
    return replace(taken, placement=taken.placement.doubting(doubt))


def _new(so_far: Numbering, slot: Slot, term: Term, known: list[KnownCutter]) -> SubjectCutter:
    doubts = []
    forms = inverted_forms(term.text, is_a_name=True) if term.sort is Sort.PERSON else []
    if forms and not term.text.endswith("family"):
        inverted = forms[0]
        sentence = f'Filed "{term.text}" as typed. If that is not the heading, put the surname first.'
        doubts.append(Doubt(DoubtKind.SUBJECT, sentence, Remedy(inverted, {"about": inverted})))
    if not any(map(str.isalpha, term.text)):
        sentence = (
            f'"{term.text}" has no letters, so I filed it as a number. If that is a slip, name the subject again.'
        )
        doubts.append(Doubt(DoubtKind.SUBJECT, sentence, NAME_SUBJECT))
    elif term.sort is Sort.TOPIC:
        sentence = f'I made the cutter for "{term.text}". If the schedule lists one, note that for the team.'
        note = Remedy(
            "Note the schedule's cutter", {"class": slot.prefix.as_class, "about": term.text}, "cutter", "class"
        )
        doubts.append(Doubt(DoubtKind.SUBJECT, sentence, note))
    elif term.sort is Sort.LOCAL and not so_far.job.book.names_a_subject:
        doubts.append(_took(term))  # The schedule may put a village with its district.
    elif term.sort is Sort.LISTED and _has_table_digits(known):
        sentence = "Countries here have digits added from a table, which I do not know. Check the schedule."
        doubts.append(Doubt(DoubtKind.SCHEDULE, sentence))
    placement = among_subjects(slot, term, known, so_far.job.habits.digits)
    return SubjectCutter(term, placement.doubting(*doubts))


def _has_table_digits(known: list[KnownCutter]) -> bool:
    pairs = [(each.cutter, each.term.place) for each in known if each.term and each.term.place]
    longer = sum(cutter.startswith(place.cutter) and cutter != place.cutter for cutter, place in pairs)
    return 3 * longer > len(pairs)


def _guessed(
    so_far: Numbering, slot: Slot, scheme: Scheme, terms: list[Term], known: list[KnownCutter]
) -> SubjectCutter:
    """No heading is plainly the one. Take the cutter whose books are most like this one, or else the rarest topic."""
    keys = set(other_keys(terms))
    spread = {key: sum(key in each.also for each in known) for key in keys}

    def likeness(each: KnownCutter) -> float:
        return sum(1 / spread[key] for key in keys & set(each.also))

    general = [each for each in known if each.term is None or not filing_word(each.term, each.cutter)]
    if scheme.by is not GoesBy.TOPIC:
        general = [each for each in general if each.cutter < "A4"]
    best = max(
        known if scheme.by is GoesBy.TOPIC else general, key=lambda each: (likeness(each), each.books), default=None
    )
    if best and (likeness(best) >= 1 or scheme.by is not GoesBy.TOPIC):
        sentence = Advised(
            f"Took {best.cutter}, where LC has books like this one. Check the schedule.", "Or give about."
        )
        taken = _taken(best)
        return replace(taken, placement=taken.placement.doubting(Doubt(DoubtKind.SUBJECT, sentence, NAME_SUBJECT)))
    topics = [term for term in terms if term.sort is Sort.TOPIC and not listed_place(term.text)] or terms
    term = topics[0]
    return SubjectCutter(term, among_subjects(slot, term, known, so_far.job.habits.digits).doubting(_took(term)))


def question(so_far: Numbering, scheme: Scheme) -> NeedsError:
    """Ask for the subject, offering those that the heading or title names and then those with the most books."""
    title = f" {Term(f'{so_far.job.book.entry} {so_far.job.book.title}', Sort.TOPIC).key} "
    known = [each for each in known_cutters(so_far.slot(), (), notes=so_far.job.notes) if each.term]

    def in_title(each: KnownCutter) -> bool:
        assert each.term
        return f" {Term(each.term.unqualified.partition(',')[0], Sort.TOPIC).key} " in title

    likely = sorted(known, key=lambda each: (not in_title(each), -each.books))
    choices = list(dict.fromkeys(each.term.text for each in likely if each.term))[:MOST_CHOICES]
    wanted = {GoesBy.PERSON: "Who", GoesBy.PLACE: "Which place"}.get(scheme.by, "What")
    return NeedsError(
        Advised(
            f"{so_far.number.as_class} goes by {scheme.by}, judging by {scheme.evidence}. {wanted} is the book about?",
            "Give that in about, or about:none for a general work.",
        ),
        "about",
        choices,
    )
