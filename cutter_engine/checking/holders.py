"""The verdict on a whole number that others hold, or whose cutter they do: the very book, its set, or a series."""

from dataclasses import replace

from cutter_engine.checking.judging import Judgement, Sharing, Verdict, taken_by
from cutter_engine.classes.evidence import WORK_NUMBER
from cutter_engine.doubts import Advised, Doubt, DoubtKind
from cutter_engine.headings.filing import words
from cutter_engine.last_look import shelf_mates
from cutter_engine.placing.alphabet import initial_of
from cutter_engine.rules.finishing import identity_of
from cutter_engine.rules.numbering import Job
from cutter_engine.shelves.book import Form
from cutter_engine.shelves.identity import Identity, volume_in
from cutter_engine.shelves.likeness import Likeness, compare, compare_works
from cutter_engine.shelves.shelf import ShelfEntry, short
from cutter_engine.shelves.whole_numbers import WholeNumber, as_whole
from cutter_engine.shelves.works import Work, work_of

# These follow another book's number, whoever made them (G 155).
_FOLLOWERS = ("suppl", "index")


def against_holders(job: Job, whole: WholeNumber) -> Judgement | None:
    """None if the number's last cutter is still to be judged."""
    number = whole.number
    in_hand = identity_of(job, number).numbered(number)
    in_hand = in_hand if in_hand.form is Form.NEW_WORK else in_hand.plain
    if holders := job.holders(number):
        return _at_the_very_number(job, whole, in_hand, holders)
    mates = shelf_mates(number, job.shelf)
    if mates and any(map(str.isalpha, number.parts)):
        # One work mark is one title's, in any language (G 350 sec. 5 and 7).
        if any(compare_works(job.work, work_of(mate), whole.cutter) is not Likeness.ANOTHER_WORK for mate in mates):
            return Sharing(Verdict.FITS, (f"It shares the work mark of {mates[0].call_number}, as editions do.",))
        return taken_by(mates[0], Likeness.ANOTHER_WORK)
    if in_hand.volume and whole.cutter:
        if _has_volumes(mates) and _may_be_a_series(mates):
            return Sharing(Verdict.FITS, ("It is numbered in a set or series, and that volume is free.",))
        if not mates and (initial_of(job.work.key) != whole.cutter[0] or job.book.other_headings):
            return Judgement(Verdict.FITS, ("It is numbered in a set or series, and that volume is free.",))
    return None


def _at_the_very_number(job: Job, whole: WholeNumber, in_hand: Identity, holders: list[ShelfEntry]) -> Judgement:
    number = whole.number
    is_continued = job.book.form is Form.SERIAL and not whole.date
    is_a_score = number.is_score and WORK_NUMBER.match(number.tail)
    for entry in () if is_continued else holders:
        held = Identity.of_entry(entry)
        if is_a_score and entry.key != number.key:
            # A score's cutter is one composer's, for all their works.
            likeness = compare_works(Work(job.work.name, None), Work(held.work.name, None), whole.cutter)
            if likeness is Likeness.ANOTHER_WORK:
                return taken_by(entry, likeness)
            continue
        likeness = compare(in_hand, held, at_one_cutter=True)
        if likeness in (Likeness.THIS_BOOK, Likeness.ANOTHER_PART):
            continue
        if not (in_hand.volume and in_hand.volume != held.volume and _may_follow(in_hand, held, likeness, holders)):
            return taken_by(entry, likeness)
    same = next((entry for entry in holders if entry.key == number.key), None)
    if same is None:
        return Sharing(Verdict.FITS, (f"It joins {holders[0].call_number}.", *_if_no_series(job, in_hand, holders)))
    whose = f"claimed by {same.claimed_by}" if same.claimed_by else "on the shelf"
    return Sharing(
        Verdict.FITS,
        (
            f"It is {whose} for this very book.",
            Advised("Another copy takes a copy number.", "For one, use /fit with form:copy."),
        ),
    )


def _has_volumes(entries: list[ShelfEntry]) -> bool:
    return any(volume_in(entry.number) for entry in entries)


def _if_no_series(job: Job, in_hand: Identity, holders: list[ShelfEntry]) -> list[Doubt]:
    """An undated title with no volumes may be a series, or just an old book."""
    if not in_hand.volume or in_hand.volume[0] in _FOLLOWERS or _has_volumes(holders):
        return []
    held = holders[0]
    is_another = compare(in_hand, Identity.of_entry(held), at_one_cutter=True) is Likeness.ANOTHER_WORK
    if not is_another or words(held.title) in map(words, job.book.other_headings):
        return []
    sentence = f"{held.call_number} is {short(held)}. If this is no volume of that, the number is taken: use /fit."
    return [Doubt(DoubtKind.EDITION, sentence)]


def _may_follow(in_hand: Identity, held: Identity, likeness: Likeness, holders: list[ShelfEntry]) -> bool:
    """Whether a volume may join a number that is another book's. The volumes of a set have titles of their own."""
    if in_hand.volume[0] in _FOLLOWERS:
        return True
    if held.work.is_by(in_hand.work.name) and held.volume:
        under_one_title = replace(held, work=replace(held.work, title=in_hand.work.title, titles=in_hand.work.titles))
        return compare(in_hand, under_one_title, at_one_cutter=True).shares_a_cutter
    return likeness is not Likeness.TRANSLATION and _may_be_a_series(holders)


def _may_be_a_series(entries: list[ShelfEntry]) -> bool:
    """A series has many authors under one cutter. A single book's cutter, or one author's set's, is not one."""
    return not any(map(_is_one_book, entries)) and not _is_one_persons(entries)


def _is_one_book(entry: ShelfEntry) -> bool:
    whole, work = as_whole(entry.number), work_of(entry)
    is_a_persons = work.name is not None and not work.is_corporate
    return not volume_in(entry.number) and (is_a_persons or bool(whole and whole.date))


def _is_one_persons(entries: list[ShelfEntry]) -> bool:
    whole, work = as_whole(entries[0].number), work_of(entries[0])
    if whole is None or work.name is None or work.is_corporate or initial_of(work.key) != whole.cutter[0]:
        return False
    # In a long series, one author's name starts with the cutter's letter by chance.
    is_high = any(len(piece) > 1 and piece.isdigit() for piece in volume_in(entries[0].number))
    return not is_high and all(work_of(entry).is_by(work.name) for entry in entries)
