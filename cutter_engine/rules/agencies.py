"""Classes for one government's papers, which are cuttered by the agency or committee (G 220 sec. 15)."""

from cutter_engine.classes.counts import Clarity
from cutter_engine.classes.heading_counts import agency_key, at_lc, counted, on_shelf
from cutter_engine.classes.known_cutters import known_cutters
from cutter_engine.classes.observing import last_unit
from cutter_engine.classes.terms import Sort, Term
from cutter_engine.doubts import Doubt, DoubtKind
from cutter_engine.headings.filing import Kind, words
from cutter_engine.placing.placement import Placement
from cutter_engine.placing.slot_order import Arrangement
from cutter_engine.rules.main_entry import add_book_number
from cutter_engine.rules.new_subject import among_subjects
from cutter_engine.rules.numbering import Numbering
from cutter_engine.table import Step


def by_agency(so_far: Numbering) -> Numbering:
    slot, name = so_far.slot(), so_far.job.work.name
    unit = last_unit(name.text) if name and name.kind is Kind.PLACE and so_far.job.book.skip is None else ""
    if not (name and words(unit)):
        return add_book_number(so_far, slot, Arrangement())
    term = Term(unit, Sort.TOPIC)
    own = agency_key(name)
    known = known_cutters(slot, [term])
    same = [each for each in known if each.term and words(each.term.text) == words(name.text)]
    sources = {"on your shelf": on_shelf(slot)}
    if not any(each.shelved_as for each in same):  # Even one of the team's own books outweighs LC's.
        sources["at LC"] = at_lc(slot)
    for where, counts in sources.items():
        if (found := counted(counts, own)).clarity is Clarity.CLEAR:
            step = Step(found.cutter, f"the agency's cutter, as {where} ({found.books:,} books)")
            return so_far.filled(slot, Placement(found.cutter, [step], is_shared=True))
    if same:
        best = max(same, key=lambda each: (bool(each.shelved_as), each.books))
        source = f"as in {best.shelved_as}" if best.shelved_as else "as at LC"
        return so_far.filled(
            slot, Placement(best.cutter, [Step(best.cutter, f"the agency's cutter, {source}")])
        ).sharing()
    placement = among_subjects(slot, term, known, so_far.job.habits.digits)
    sentence = "This class goes by agency, and I made this one's cutter. If the schedule lists one, use that."
    return so_far.filled(slot, placement.doubting(Doubt(DoubtKind.SCHEDULE, sentence)))
