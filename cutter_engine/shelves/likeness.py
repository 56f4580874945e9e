"""The one answer to "is this the same book?", for claims, carts, imports, checks and the edition rules alike."""

import re
from collections.abc import Sequence
from enum import Enum, IntEnum, auto

from cutter_engine.headings.filing import Kind, words
from cutter_engine.headings.slips import is_slip
from cutter_engine.shelves.book import Form
from cutter_engine.shelves.identity import Identity
from cutter_engine.shelves.shelf import ShelfEntry
from cutter_engine.shelves.subjects import same_heading
from cutter_engine.shelves.works import Name, Title, Work, signs_in, work_of

# These share a name and title with the book that they are built on.
BUILT_ON_ANOTHER = (Form.FACSIMILE, Form.ABRIDGEMENT, Form.SUPPLEMENT, Form.INDEX, Form.COPY)
# A title at least this long may be a longer one that an export cut short.
_CUT_SHORT = 20
_ENDS_AS_A_TRANSLATION = re.compile(r"[A-Z]\d+1[2-9]\d?")


class Likeness(Enum):
    THIS_BOOK = auto()
    # Another volume, copy, supplement or index of one edition.
    ANOTHER_PART = auto()
    ANOTHER_EDITION = auto()
    # One work in two languages.
    TRANSLATION = auto()
    ANOTHER_WORK = auto()
    # They are described nearly alike, and only a person can tell.
    UNSURE = auto()
    # They say too little to be compared.
    UNKNOWN = auto()

    @property
    def shares_a_cutter(self) -> bool:
        """One work in one language has one cutter (G 145 sec. 1)."""
        return self in (Likeness.THIS_BOOK, Likeness.ANOTHER_PART, Likeness.ANOTHER_EDITION)

    @property
    def is_one_work(self) -> bool:
        return self.shares_a_cutter or self is Likeness.TRANSLATION


class _Agreement(IntEnum):
    """How two names, titles or subjects compare, from the closest to the farthest."""

    SAME = auto()
    FULLER = auto()
    UNSAID = auto()
    NEAR = auto()
    OTHER = auto()


def compare(book: Identity, held: Identity, *, at_one_cutter: bool = False) -> Likeness:
    """What the book in hand is to one that is held. Having one cutter bears out a fuller or shorter description."""
    likeness = compare_works(book.work, held.work, held.cutters[-1] if at_one_cutter and held.cutters else None)
    if likeness in (Likeness.ANOTHER_WORK, Likeness.UNKNOWN):
        return likeness
    subjects = _subjects(book, held, at_one_cutter)
    is_said_to_be_new = book.form is Form.NEW_WORK and held.form is not Form.NEW_WORK
    has_another_original = book.original and held.original and book.original != held.original
    if subjects is _Agreement.OTHER or is_said_to_be_new or (has_another_original and book.form is Form.CRITICISM):
        return Likeness.ANOTHER_WORK
    if subjects is _Agreement.NEAR:
        return Likeness.UNSURE
    return _within_a_work(book, held, at_one_cutter) if likeness is Likeness.THIS_BOOK else likeness


def compare_works(work: Work, held: Work, shared_cutter: str | None = None) -> Likeness:
    """As far as names, titles and languages tell: `THIS_BOOK` stands for any edition in one language."""
    at_one_cutter = shared_cutter is not None
    names = _names(work, held, at_one_cutter)
    if names is _Agreement.OTHER:
        return Likeness.ANOTHER_WORK
    titles = _titles(work, held, at_one_cutter)
    if work.translated_into and not held.translated_into and _ENDS_AS_A_TRANSLATION.fullmatch(shared_cutter or ""):
        # An export seldom has the preferred title, so a translation comes back under the title on its piece.
        return _judged(names, min(titles, _Agreement.NEAR), work, held, at_one_cutter)
    likeness = _judged(names, titles, work, held, at_one_cutter)
    return Likeness.TRANSLATION if likeness is Likeness.THIS_BOOK and not _in_one_language(work, held) else likeness


def title_openings(entry: ShelfEntry) -> set[str]:
    """The first word of each of an entry's titles. Entries of the same work have one of these in common."""
    return {title.proper.partition(" ")[0] for title in work_of(entry).titles} or {""}


def _judged(names: _Agreement, titles: _Agreement, work: Work, held: Work, at_one_cutter: bool) -> Likeness:
    if titles is _Agreement.OTHER:
        return Likeness.ANOTHER_WORK
    if titles is _Agreement.UNSAID:
        # Only a title can show that a name spelled otherwise is a correction, and not somebody else.
        if names is _Agreement.NEAR:
            return Likeness.UNSURE if work.name and held.name and work.name.may_be(held.name) else Likeness.ANOTHER_WORK
        both_untitled = names is _Agreement.SAME and not (work.titles or held.titles)
        by_name_alone = work.name and held.name and (at_one_cutter or both_untitled)
        return Likeness.THIS_BOOK if by_name_alone else Likeness.UNKNOWN
    if names is _Agreement.UNSAID and not at_one_cutter:
        return Likeness.UNKNOWN
    return Likeness.UNSURE if _Agreement.NEAR in (names, titles) else Likeness.THIS_BOOK


def _names(work: Work, held: Work, at_one_cutter: bool) -> _Agreement:
    name, other = work.name, held.name
    if name is None or other is None:
        return _Agreement.SAME if name is other else _Agreement.UNSAID
    if name.is_same(other):
        # Two units of a body share its cutter, but not its annual report.
        is_another_unit = work.is_corporate and name.kind is other.kind and name.key != other.key
        return _Agreement.OTHER if is_another_unit and not at_one_cutter else _Agreement.SAME
    is_person = name.kind is Kind.PERSON
    if is_person and name.may_be(other) and not name.is_fuller_or_shorter(other):
        return _Agreement.NEAR
    if (is_person and name.may_be(other)) or ((is_person or at_one_cutter) and _has_the_same_words(name, other)):
        return _Agreement.FULLER
    return _Agreement.NEAR if name.is_a_slip_from(other) else _Agreement.OTHER


def _has_the_same_words(name: Name, other: Name) -> bool:
    """A name may be typed or exported forename first, and a body's without its qualifier."""
    own, theirs = set(name.identity.split()), set(other.identity.split())
    both_inverted = "," in name.text and "," in other.text and name.kind is Kind.PERSON
    return not both_inverted and (own <= theirs or theirs <= own)


def _titles(work: Work, held: Work, at_one_cutter: bool) -> _Agreement:
    if not (work.titles and held.titles):
        return _Agreement.UNSAID
    if any(map(work.has_title, held.titles)) or any(map(held.has_title, work.titles)):
        return _Agreement.SAME
    return min(_wording(own, theirs, at_one_cutter) for own in work.titles for theirs in held.titles)


def _wording(title: Title, other: Title, at_one_cutter: bool) -> _Agreement:
    """For two titles that are not the same."""
    if title.proper[:1] != other.proper[:1] or signs_in(title.text) != signs_in(other.text):
        return _Agreement.OTHER
    if title.words.replace("&", "and") == other.words.replace("&", "and") and "&" in title.words + other.words:
        return _Agreement.SAME
    shorter, longer = sorted((title.words, other.words), key=len)
    if at_one_cutter and longer.startswith(shorter):
        if len(shorter) >= _CUT_SHORT or title.proper == other.proper:
            return _Agreement.FULLER
        return _Agreement.NEAR if longer.startswith(shorter + " ") or is_slip(shorter, longer) else _Agreement.OTHER
    if title.proper == other.proper:
        # Subtitles change between editions, but a number in one names a part.
        same_numbers = re.findall(r"\d+", shorter) == re.findall(r"\d+", longer)
        return _Agreement.NEAR if same_numbers else _Agreement.OTHER
    is_near = is_slip(title.proper, other.proper) or _runs_into(title, other) or _runs_into(other, title)
    return _Agreement.NEAR if is_near else _Agreement.OTHER


def _runs_into(title: Title, other: Title) -> bool:
    """Whether a title is the other and the start of its subtitle: catalogers differ on where the colon goes."""
    return len(title.proper) > len(other.proper) and f"{other.words} ".startswith(f"{title.proper} ")


def _in_one_language(work: Work, held: Work) -> bool:
    """A translation may be described by the title on its piece alone, with no word of its language."""
    if work.translated_into == held.translated_into:
        return True
    if work.translated_into and held.translated_into:
        return False
    plain, translation = (held, work) if work.translated_into else (work, held)
    if len(plain.titles) != 1 or not translation.title or translation.title.is_collective or translation.is_abridged:
        return False
    on_piece, preferred = translation.titles[-1], translation.titles[:-1]
    original_is_unknown = translation is held and not preferred
    has_own_title = original_is_unknown or any(title.proper != on_piece.proper for title in preferred)
    return has_own_title and plain.titles[-1].proper == on_piece.proper


def _subjects(book: Identity, held: Identity, at_one_cutter: bool = False) -> _Agreement:
    if not (book.subjects and held.subjects) or (at_one_cutter and not book.subject_is_named):
        return _Agreement.SAME
    if book.studied != held.studied and book.subject_is_named and len(held.cutters) > 1:
        return _Agreement.OTHER
    own, theirs = [part for heading in book.subjects for part in heading], held.subjects[0]
    if _all_among(theirs, own) or _all_among(book.subjects[0], theirs):
        return _Agreement.SAME
    class_letters = {cutter[0].lower() for cutter in held.cutters[:-1]}
    if class_letters and book.subject_is_named and held.subject_is_named:
        return _Agreement.OTHER
    if class_letters or not book.subject_is_named:
        # Of a catalog's heading, only the part that has the cutter tells.
        cuttered = [part for part in theirs if words(part)[:1] in class_letters]
        is_another = cuttered and not any(_all_among([part], own) for part in cuttered)
        return _Agreement.OTHER if is_another else _Agreement.SAME
    # A subject that takes no cutter may only have been worded otherwise for a new edition.
    return _Agreement.NEAR if held.subject_is_named or book.years & held.years else _Agreement.SAME


def _all_among(parts: Sequence[str], others: Sequence[str]) -> bool:
    return all(any(same_heading(part, other) for other in others) for part in parts)


def _within_a_work(book: Identity, held: Identity, at_one_cutter: bool) -> Likeness:
    """What the book in hand leaves out does not tell it apart."""
    # Under one number a date may be missing from either, and a set's volumes have dates of their own.
    may_lack_its_date = at_one_cutter and (held.volume or not held.years)
    if book.years and not (book.years & held.years or may_lack_its_date):
        return Likeness.ANOTHER_EDITION
    if (book.edition and held.edition and book.edition != held.edition) or _has_another_title_page(book, held):
        return Likeness.ANOTHER_EDITION
    if book.form is Form.EDITION and held.form is not Form.EDITION:
        return Likeness.ANOTHER_EDITION
    is_built_on = book.form in BUILT_ON_ANOTHER or held.form in BUILT_ON_ANOTHER
    if is_built_on and (book.form is Form.COPY or (book.form, book.original) != (held.form, held.original)):
        return Likeness.ANOTHER_PART
    return Likeness.THIS_BOOK if book.volume == held.volume else Likeness.ANOTHER_PART


def _has_another_title_page(book: Identity, held: Identity) -> bool:
    """Two selections, or two translations, have one preferred title and each its own."""
    own, theirs = book.work.titles, held.work.titles
    if len(own) < 2 or len(theirs) < 2 or own[0].proper == own[-1].proper or theirs[0].proper == theirs[-1].proper:
        return False
    return own[-1].proper != theirs[-1].proper
