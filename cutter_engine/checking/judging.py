"""The verdict on one cutter in its slot, and the least change that would mend it."""

import re
from enum import StrEnum
from typing import NamedTuple

from cutter_engine.checking.readings import other_reading
from cutter_engine.classes.caveats import unhandled
from cutter_engine.classes.scheme import Evidence, GoesBy, Scheme
from cutter_engine.doubts import Doubt, DoubtKind
from cutter_engine.errors import CutterError, NeedsError
from cutter_engine.headings.filing import words
from cutter_engine.headings.heading import inverted_forms
from cutter_engine.placing.alphabet import initial_of
from cutter_engine.placing.built_on import work_studied
from cutter_engine.placing.digits import choose_digits
from cutter_engine.placing.gaps import kept_for
from cutter_engine.placing.placement import Placement, place
from cutter_engine.placing.slot_order import Arrangement, Basis
from cutter_engine.placing.table_bounds import OTHERS_START
from cutter_engine.rules.finishing import identity_of
from cutter_engine.rules.numbering import Job
from cutter_engine.rules.own_class import has_own_tables
from cutter_engine.shelves.book import Form
from cutter_engine.shelves.identity import Identity
from cutter_engine.shelves.likeness import Likeness, compare
from cutter_engine.shelves.shelf import ShelfEntry, Slot, short, who_holds, without_dates
from cutter_engine.shelves.works import signs_in, work_of

# A translation's digits, an abridgement's 2, or the 3 of criticism with the critic's digits (G 65).
_ADDED_DIGITS = re.compile(r"(?:1[2-9]\d?|2(?:1[2-9]\d?)?|3\d*)")
# A title of this many words is seldom two books' by chance.
_TELLING_TITLE = 2


class Verdict(StrEnum):
    FITS = "fits"
    MISFILED = "misfiled"
    TAKEN = "taken"
    INVALID = "invalid"


class Judgement(NamedTuple):
    verdict: Verdict
    reasons: tuple[str, ...]


class Sharing(Judgement):
    """It fits, under a cutter that a sheet has works share."""

    __slots__ = ()


def taken_by(holder: ShelfEntry, likeness: Likeness) -> Judgement:
    hints = {
        Likeness.UNSURE: f'That is "{holder.title[:60]}". If this is the same book, type it as the shelflist has it.',
        Likeness.TRANSLATION: "That is this work in another language, and each language has its own cutter (G 150).",
        Likeness.ANOTHER_EDITION: "That is another edition, so its date or a letter after that must differ (G 140).",
    }
    if likeness is Likeness.ANOTHER_WORK and holder.author and holder.title:
        about = f", about {holder.subject[:60].rstrip('.')}" if holder.subject else ""
        hints[likeness] = f'That is "{holder.title[:60]}"{about}. Each work has a cutter of its own.'
    return Judgement(Verdict.TAKEN, (who_holds(holder), *filter(None, [hints.get(likeness)])))


def judge_cutter(
    job: Job, scheme: Scheme, slot: Slot, placement: Placement, chosen: str, *, from_copy: bool = False
) -> Judgement:
    """`placement` is what we would put in the slot. With `from_copy`, the cutter is the last of a whole number."""
    if chosen == placement.cutter:
        is_shared = placement.is_shared or scheme.by is GoesBy.LITERARY_AUTHOR
        return (Sharing if is_shared else Judgement)(Verdict.FITS, _remarks(slot, placement, chosen))
    if chosen[-1] in "01" and not (from_copy and (job.book.subjects is not None or chosen == "A1")):
        return Judgement(Verdict.INVALID, ("A cutter never ends in 0 or 1 (G 63 sec. 2).",))
    if holders := slot.cutters.get(chosen.rstrip("0")):
        return _against_sharers(job, scheme, holders, chosen)
    if scheme.by is GoesBy.LITERARY_AUTHOR and (renumbering := _if_renumbering(job, placement, chosen, from_copy)):
        return renumbering
    if not placement.high:
        placement = _as_if_new(job, scheme, slot, placement, chosen)
    if placement.low <= chosen < placement.high:
        if placement.cutter.rstrip("0") in slot.cutters:
            return Judgement(Verdict.MISFILED, _why_misfiled(slot, placement, chosen))
        return Judgement(Verdict.FITS, _remarks(slot, placement, chosen))
    if base := _built_on(job, slot, chosen):
        return Judgement(Verdict.FITS, (f"It adds digits to {base}, as a translation, abridgement or criticism does.",))
    if left := left_to_the_cataloger(job, scheme, slot, chosen):
        return Judgement(Verdict.FITS, ("Nothing on the shelf clashes with it.", Doubt(DoubtKind.SCHEDULE, left)))
    return _outside_our_gap(job, scheme, slot, placement, chosen, from_copy)


def _outside_our_gap(
    job: Job, scheme: Scheme, slot: Slot, placement: Placement, chosen: str, from_copy: bool
) -> Judgement:
    in_our_letter = bool(placement.high) and chosen[0] == placement.low[:1]
    of_a_table = scheme.table is not None and chosen[0] in "AZ"
    # With no neighbour in its way, a number from copy is outside only limits that we inferred.
    is_hemmed = not from_copy or placement.before or placement.after or scheme.span
    if in_our_letter and is_hemmed and not of_a_table and scheme.by is not GoesBy.TITLE and not job.book.span:
        return Judgement(Verdict.MISFILED, _why_misfiled(slot, placement, chosen))
    if not job.book.span and (reading := other_reading(job, scheme, chosen)):
        reason = f"{reading} Nothing on the shelf clashes with it."
        return Judgement(Verdict.FITS, (reason, *_if_not_the_persons(job, scheme, chosen)))
    if from_copy and job.book.kind is None and "," not in job.book.entry:
        forms = inverted_forms(job.book.entry, is_a_name=bool(job.book.title))
        if forms and initial_of(words(forms[0])) == chosen[0]:
            raise NeedsError(f'If this is a person, type the surname first: "{forms[0]}".', "entry", forms[:1])
    # Under a subject, the first cutters of A are a table's in classes that we know nothing of.
    in_a_table = (
        from_copy and slot.prefix.cutters and "A1" <= chosen < OTHERS_START and scheme.evidence is not Evidence.SHELF
    )
    if (scheme.is_plain and not in_a_table) or job.book.span or (not from_copy and (in_our_letter or job.book.form)):
        return Judgement(Verdict.MISFILED, _why_misfiled(slot, placement, chosen))
    sentence = f"I cannot tell what {chosen} stands for. Check that it comes from the schedule."
    return Judgement(Verdict.FITS, ("Nothing on the shelf clashes with it.", Doubt(DoubtKind.FORM, sentence)))


def _if_not_the_persons(job: Job, scheme: Scheme, chosen: str) -> list[Doubt]:
    """A table's lines are for the person's own words, but for catalogs and interviews (G 320, G 330)."""
    table, name = scheme.table, job.work.name
    if table is None or name is None or scheme.owner is None or name.may_be(scheme.owner) or job.book.form:
        return []
    lines = {cutter: form for form, cutter in table.by_date.items() if form not in (table.catalogs, Form.SPEECHES)}
    if chosen not in lines:
        return []
    sentence = f"{chosen} is for the {lines[chosen]} of {without_dates(scheme.owner.text)}, and this is by another."
    return [Doubt(DoubtKind.FORM, sentence)]


def _if_renumbering(job: Job, placement: Placement, chosen: str, from_copy: bool) -> Judgement | None:
    """An author has one number (F 632 sec. 1). From copy, LC may have given another than we know of."""
    if placement.high or not placement.cutter or (from_copy and chosen[0] != initial_of(job.work.title_key)):
        return None
    if from_copy and chosen[0] == placement.cutter[0]:
        return None
    return Judgement(Verdict.MISFILED, (f"This author's number is {placement.cutter}, which all their books share.",))


def left_to_the_cataloger(job: Job, scheme: Scheme, slot: Slot, chosen: str) -> str:
    """Where the schedule has tables that we do not know, we cannot call a cutter misfiled."""
    if job.book.span or scheme.table or scheme.evidence in (Evidence.OPTIONS, Evidence.NOTE):
        return ""
    if sentence := unhandled(slot.prefix, job.work):
        return f"{sentence} Check the schedule."
    if slot.prefix.is_law and not "A8" <= chosen < "Z9" and initial_of(job.work.key) != chosen[0]:
        return f"{chosen} may come from the law tables, which I do not know. Check the schedule."
    if has_own_tables(slot.prefix, job.work.name):
        return "This author has tables of their own, which I do not know. Check the schedule."
    return ""


def _as_if_new(job: Job, scheme: Scheme, slot: Slot, placement: Placement, chosen: str) -> Placement:
    """Where a rule gave us one cutter, another library may have made the book's own. Any that files rightly will do."""
    if job.book.form or job.book.original:
        return placement
    by_title = Arrangement(Basis.TITLE, scheme.table.works if scheme.table else None)
    by_main_entry = scheme.table.by_main_entry if scheme.table else Arrangement(span=scheme.span)
    for arrangement in (by_main_entry, by_title) if scheme.is_plain else (by_title, by_main_entry):
        try:
            other = place(slot, arrangement, job.work, job.habits.digits)
        except CutterError:
            continue
        if other.low[:1] == chosen[0] or scheme.is_plain:
            return other
    return placement


def _against_sharers(job: Job, scheme: Scheme, holders: list[ShelfEntry], chosen: str) -> Judgement:
    """A book may have the cutter of others only if a sheet says so, and its date then tells it from them."""
    in_hand = identity_of(job, holders[0].number).plain
    alike = {entry: compare(in_hand, Identity.of_entry(entry), at_one_cutter=True) for entry in holders}
    if scheme.by is GoesBy.LITERARY_AUTHOR and any(job.work.is_by(work_of(entry).name) for entry in holders):
        return Sharing(Verdict.FITS, (f"It is this author's number, as in {holders[0].call_number}.",))
    if not job.date:
        return taken_by(holders[0], alike[holders[0]])
    if scheme.table and chosen in scheme.table.by_date.values():
        reason = f"It is a line of the table, whose books go by date ({scheme.table.name})."
        return Sharing(Verdict.FITS, (reason, *_if_not_the_persons(job, scheme, chosen)))
    for entry, likeness in alike.items():
        is_the_bodys = job.work.is_corporate and job.work.is_by(work_of(entry).name)
        if is_the_bodys or (likeness.shares_a_cutter and job.book.form is not Form.NEW_WORK):
            why = "a body's works do" if is_the_bodys else "editions do"
            return Sharing(Verdict.FITS, (f"It shares the cutter of {entry.call_number}, as {why}.",))
    for entry, likeness in alike.items():
        if _may_be_an_edition(job, scheme, entry, likeness, chosen):
            that = f'"{entry.title[:60]}"' if job.work.is_by(work_of(entry).name) else f"entered under {short(entry)}"
            caution = Doubt(DoubtKind.EDITION, f"That is {that}, so make sure that this is an edition of it.")
            return Sharing(Verdict.FITS, (f"It shares the cutter of {entry.call_number}.", caution))
    # Several unrelated books at one cutter in A show a table's number, whichever table it is.
    strangers = any(initial_of(work_of(entry).key) != "A" and entry.heading for entry in holders)
    in_a_table = chosen.startswith("A") and initial_of(job.work.key) != "A" and strangers and not scheme.is_plain
    if in_a_table and Likeness.TRANSLATION not in alike.values() and not _is_a_works(scheme, chosen):
        return Sharing(Verdict.FITS, ("It seems to be a table's number, whose books go by date.",))
    taken = taken_by(holders[0], alike[holders[0]])
    if _has_same_title(job, holders[0]) and not job.work.is_by(work_of(holders[0]).name):
        return Judgement(Verdict.TAKEN, (*taken.reasons, "If this is a later edition of that, add form:edition."))
    return taken


def _is_a_works(scheme: Scheme, cutter: str) -> bool:
    return scheme.table is not None and scheme.table.holds_works and cutter in (scheme.table.works or ())


def _may_be_an_edition(job: Job, scheme: Scheme, holder: ShelfEntry, likeness: Likeness, chosen: str) -> bool:
    """An edition keeps its cutter when the main entry or title changes (G 145 sec. 2), but many books share a title."""
    if likeness is Likeness.TRANSLATION or job.book.form is Form.NEW_WORK:
        return False
    is_later = job.book.is_later_edition or job.book.form is Form.EDITION
    if job.work.is_by(work_of(holder).name) and job.work.name:
        return is_later or (likeness is Likeness.UNSURE and _has_same_title(job, holder))
    if not _has_same_title(job, holder):
        return False
    if scheme.table and scheme.table.holds_works and work_studied(chosen):
        return job.book.form is Form.EDITION
    is_telling = len(job.work.titles[-1].proper.split()) >= _TELLING_TITLE
    return is_later or is_telling or likeness is Likeness.UNSURE


def _has_same_title(job: Job, entry: ShelfEntry) -> bool:
    pairs = [(own, theirs) for own in job.work.titles for theirs in work_of(entry).titles]
    return any(own.proper == theirs.proper and signs_in(own.text) == signs_in(theirs.text) for own, theirs in pairs)


def _built_on(job: Job, slot: Slot, chosen: str) -> str:
    """The cutter of the author's own, or the same title's, that this one extends."""
    for length in range(len(chosen) - 1, 1, -1):
        if _ADDED_DIGITS.fullmatch(chosen[length:]):
            works = map(work_of, slot.cutters.get(chosen[:length], []))
            if any(held.is_by(job.work.name) and (held.name or held.has_title(job.work.title)) for held in works):
                return chosen[:length] if chosen[length] == "1" or job.book.uniform_title else ""
    return ""


def nearest_that_fits(slot: Slot, placement: Placement, chosen: str) -> str:
    """A free cutter that files rightly and keeps as many of the chosen one's digits as can stay; empty if none does."""
    if not (placement.high and chosen[:1] == placement.low[:1]) or placement.cutter.rstrip("0") in slot.cutters:
        return ""
    letter, low, high = chosen[0], placement.low[1:], placement.high[1:].rstrip(":")

    def is_clear(digits: str) -> bool:
        return letter + digits not in slot.cutters and kept_for(slot, letter + digits) is None

    for length in range(len(chosen) - 1, 0, -1):
        kept = chosen[1 : 1 + length]
        if kept > low and (not high or kept < high) and kept[-1] not in "01" and is_clear(kept):
            return letter + kept
        bottom, top = max(low, kept), min(high or ":", kept + "9" * 6)
        found = (
            choose_digits(bottom, top, share=0.5, later=1, shortest=length + 1, allowed=is_clear)
            if bottom < top
            else None
        )
        if found and len(found) <= max(len(chosen), len(placement.cutter)):
            return letter + found
    return placement.cutter


def _between(before: ShelfEntry | None, after: ShelfEntry | None) -> str:
    names = [entry and f"{entry.call_number} ({short(entry)})" for entry in (before, after)]
    if before and after:
        return f"between {names[0]} and {names[1]}"
    return f"after {names[0]}" if before else f"before {names[1]}" if after else ""


def _where(slot: Slot, chosen: str) -> str:
    earlier = [entries[-1] for cutter, entries in slot.cutters.items() if cutter < chosen]
    later = (entries[0] for cutter, entries in slot.cutters.items() if cutter > chosen)
    return _between(earlier[-1] if earlier else None, next(later, None))


def _remarks(slot: Slot, placement: Placement, chosen: str) -> tuple[str, ...]:
    if sharers := slot.cutters.get(chosen.rstrip("0")):
        return (f"It shares the cutter of {sharers[0].call_number} ({short(sharers[0])}).",)
    where = _between(placement.before, placement.after) if placement.high else _where(slot, chosen)
    remarks = [f"It files {where}." if where else "Nothing on the shelf is in its way."]
    if chosen == placement.cutter:
        return tuple(remarks)
    if work := kept_for(slot, chosen):
        remarks.append(f"Translations, selections and criticism of {work} need those digits (G 65).")
    # Right beside a longer or shorter form of itself, a cutter leaves only numbers with a 0 or 1 in them.
    for other in slot.cutters:
        shorter, longer = sorted((other, chosen), key=len)
        if longer.startswith(shorter) and longer[len(shorter) :] <= "2":
            remarks.append(f"It leaves almost no room between itself and {other}.")
            break
    else:
        if chosen[1:].startswith(("0", "1")) and not placement.cutter[1:].startswith(("0", "1")):
            remarks.append("It leaves almost no room before it.")
        elif chosen[1:].startswith("99"):
            remarks.append("It leaves almost no room after it.")
        elif placement.table and chosen[:2] not in (placement.table[:2], placement.cutter[:2]):
            remarks.append(f"It is far from the table's {placement.table}, so later entries may find no room.")
    return tuple(remarks)


def _why_misfiled(slot: Slot, placement: Placement, chosen: str) -> tuple[str, ...]:
    low, high = placement.low, placement.high
    if sharers := slot.cutters.get(placement.cutter.rstrip("0")):
        return (f"It should share the cutter of {sharers[0].call_number} ({short(sharers[0])}).",)
    if not high:
        return (f"The rules give this book one cutter, {placement.cutter}.",)
    reasons = []
    if chosen[0] != low[0]:
        reasons.append(f"This book's cutter starts with {low[0]}.")
    elif chosen.startswith("A1") and low.startswith("A19"):
        reasons.append("A12-A19 are for numerals (G 63 sec. 3).")
    stands = _where(slot, chosen)
    belongs = _between(placement.before, placement.after)
    if stands and stands != belongs:
        reasons.append(f"It would stand {stands}.")
    if belongs:
        reasons.append(f"The book belongs {belongs}.")
    if low >= high:
        return (*reasons, "No number can file rightly here.")
    has_floor, has_ceiling = low[1:] not in ("", "1"), not high.endswith(":")
    if has_floor and has_ceiling:
        limits = f"above {low} and below {high}"
    else:
        limits = f"in {low[0] if has_ceiling else high[:-1]}"
        limits += f" above {low}" if has_floor else f" below {high}" if has_ceiling else ""
    return (*reasons, f"Any free cutter {limits} would do.")
