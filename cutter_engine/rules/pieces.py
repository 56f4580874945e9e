"""Copies, volumes and serials, which take a number that is on the shelf already (G 140 sec. 2.b, G 220 sec. 9)."""

from cutter_engine.doubts import Advised, Doubt, DoubtKind, Remedy
from cutter_engine.errors import CutterError
from cutter_engine.headings.filing import first_word, words
from cutter_engine.rules import derived
from cutter_engine.rules.finishing import identity_of
from cutter_engine.rules.numbering import Ending, Numbering
from cutter_engine.shelves.book import Form
from cutter_engine.shelves.call_number import CallNumber
from cutter_engine.shelves.identity import Identity
from cutter_engine.shelves.kept_shelf import with_word
from cutter_engine.shelves.likeness import Likeness, compare, compare_works
from cutter_engine.shelves.shelf import ShelfEntry, short
from cutter_engine.shelves.volumes import copy_number, volume_pieces, volume_text, without_copy
from cutter_engine.shelves.works import work_of


def as_shelved(so_far: Numbering) -> Numbering | None:
    """The number of a copy, a further volume or a continued serial. None for a book that needs one of its own."""
    book = so_far.job.book
    if book.form is Form.COPY:
        return _next_copy(so_far)
    if book.form is Form.SERIAL:
        return _continued(so_far)
    return _in_its_set(so_far) if book.volume and book.form in (None, Form.EDITION) else None


def copy_doubts(so_far: Numbering) -> list[Doubt]:
    """A book with the name, title and date of one on the shelf is more often a copy than an edition."""
    job = so_far.job
    if job.book.form or job.book.volume or not job.date:
        return []
    for entry in _of_its_edition(so_far):
        if not entry.claimed_by:
            sentence = Advised(
                f"{entry.call_number} has this name, title and date.",
                "For another copy, add form:copy; for another edition of that year, form:edition.",
            )
            remedies = Remedy("Another copy", {"form": Form.COPY}), Remedy("Another edition", {"form": Form.EDITION})
            return [Doubt(DoubtKind.COPY, sentence, *remedies)]
    return []


def _namesakes(so_far: Numbering) -> list[ShelfEntry]:
    work = so_far.job.work
    word = first_word(work.name.key if work.name else work.titles[-1].key if work.titles else "")
    return with_word(so_far.job.shelf, word) if work.titles else []


def _in_hand(so_far: Numbering) -> Identity:
    return identity_of(so_far.job, so_far.number).plain


def editions_in_class(so_far: Numbering) -> list[ShelfEntry]:
    namesakes = [entry for entry in _namesakes(so_far) if compare_works(so_far.job.work, work_of(entry)).is_one_work]
    in_hand = _in_hand(so_far) if namesakes else None
    return [entry for entry in namesakes if in_hand and compare(in_hand, Identity.of_entry(entry)).shares_a_cutter]


def _of_its_edition(so_far: Numbering) -> list[ShelfEntry]:
    """The book itself, and its copies and volumes."""
    editions = editions_in_class(so_far)
    return [e for e in editions if compare(_in_hand(so_far), Identity.of_entry(e)) is not Likeness.ANOTHER_EDITION]


def _next_copy(so_far: Numbering) -> Numbering:
    job = so_far.job
    first = derived.named_number(so_far) if job.book.original else None
    if first is None:
        found = _of_its_edition(so_far)
        numbers = list(dict.fromkeys(entry.number.book for entry in found))
        if len(numbers) != 1:
            problem = (
                f"It could be a copy of {numbers[0]} or {numbers[1]}" if numbers else "I do not find this book here"
            )
            raise CutterError(f"{problem}. Give its title and year, or the first copy's call number in original.")
        first = found[0].number
    volume = volume_text(job.book.volume) or without_copy(first.tail)
    tails = (entry.number.tail for entry in job.holders(first))
    copies = [copy_number(tail) for tail in tails if volume_pieces(without_copy(tail)) == volume_pieces(volume)]
    copy = f"c.{max(copies, default=1) + 1}"
    so_far = so_far.saying(f"the next copy of {first.with_parts(*first.parts, tail=volume)}", copy)
    number = first.with_parts(*first.parts, tail=f"{volume} {copy}".strip())
    return _joining(so_far, number, "a copy keeps the first one's date")


def _joining(so_far: Numbering, number: CallNumber, why_no_year: str) -> Numbering:
    if language := so_far.job.work.translated_into:
        so_far = so_far.saying(f"That number is taken to be the {language} translation's.")
    return so_far.ending_at(number, Ending.AS_IT_STANDS).sharing().leaving_out_the_year(why_no_year)


def _in_its_set(so_far: Numbering) -> Numbering | None:
    job = so_far.job
    whole_set = derived.named_number(so_far) if job.book.original else None
    if whole_set is None:
        in_hand = _in_hand(so_far)
        volumes = [entry for entry in _namesakes(so_far) if without_copy(entry.number.tail) and entry.title]
        alike = {entry: compare(in_hand, Identity.of_entry(entry), at_one_cutter=True) for entry in volumes}
        sure = [entry for entry in volumes if alike[entry].shares_a_cutter]
        own = sure or [entry for entry in volumes if alike[entry] is Likeness.UNSURE]
        # Of several editions, a volume belongs to the latest that had begun by its own date.
        begun = [entry for entry in own if not job.date or entry.number.parts[-1][:4] <= job.date or not own[1:]]
        if not (own and job.book.form is None):
            return None
        joined = (begun or own)[-1]
        whole_set = joined.number
        if not sure:
            sentence = Advised(
                f'Taken for a part of "{joined.title[:60]}".', 'If it is another set, add form:"new work".'
            )
            so_far = so_far.doubting(Doubt(DoubtKind.EDITION, sentence, Remedy("Another set", {"form": Form.NEW_WORK})))
    number = whole_set.with_parts(*whole_set.parts, tail=volume_text(job.book.volume))
    for entry in job.holders(whole_set):
        if volume_pieces(without_copy(entry.number.tail)) == volume_pieces(number.tail):
            whose = f"claimed by {entry.claimed_by}" if entry.claimed_by else "there already"
            raise CutterError(f"{entry.call_number} is {whose} ({short(entry)}). For another copy, add form:copy.")
    reason = f"joins {number.book}, under the date of its first part (G 140 sec. 2.b)"
    return _joining(so_far.saying(reason, number.tail), number, "a set has one date")


def _continued(so_far: Numbering) -> Numbering | None:
    job = so_far.job
    earlier = derived.named_number(so_far) if job.book.original else None
    titles = {words(title) for title in (job.book.original, *job.book.other_headings) if words(title)}
    if earlier is None and titles:
        held = (entry for entry in job.shelf if any(title.proper in titles for title in work_of(entry).titles))
        earlier = next((entry.number for entry in held), None)
    if earlier is None or not earlier.parts:
        return None
    if earlier.parts[-1][0].isdigit():
        raise CutterError(f"{earlier} ends in a date, so it is no serial's number (G 140 sec. 1.a).")
    number: CallNumber = earlier.with_parts(*earlier.parts, tail=volume_text(job.book.volume))
    reason = "a serial that changes its title and keeps its numbering may keep its number."
    return _joining(so_far.saying(f"{number}: {reason}"), number, "a serial takes no date")
