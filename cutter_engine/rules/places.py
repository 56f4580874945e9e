"""The cutter for a place that the cataloger named: the class's own, or else that of G 300 or G 302."""

from cutter_engine.classes.known_cutters import is_named, known_cutters, source_of
from cutter_engine.classes.terms import Sort, Term
from cutter_engine.doubts import Doubt, DoubtKind
from cutter_engine.errors import CutterError
from cutter_engine.headings.regions import Place, find_place, listed_place
from cutter_engine.placing.placement import Placement
from cutter_engine.rules.class_subject import contradictions
from cutter_engine.rules.counted_subject import counted_place, noted_cutter
from cutter_engine.rules.numbering import Numbering
from cutter_engine.shelves.shelf import Slot, is_extended
from cutter_engine.shelves.subjects import SUBDIVISION
from cutter_engine.table import Step


def with_place(so_far: Numbering) -> Numbering:
    place = find_place(so_far.job.book.place)
    term, reason = Term(place.see or place.name, Sort.LISTED), f"{place.as_listed} ({place.sheet.partition(',')[0]})"
    if so_far.number.cutters[-1:] == (place.cutter,):
        return so_far.about(term).saying(f"The class has {place.cutter} already: {reason}.")
    if not so_far.subjects:
        so_far = so_far.doubting(*contradictions(so_far, [term]))
    if is_extended(so_far.number):
        number = so_far.number.as_class
        raise CutterError(f"{number} already has two cutters, so there is no room for a place (G 55 sec. 2).")
    own = _classes_own(so_far, term)
    if own and own.cutter != place.cutter:
        so_far = so_far.explained_by(own).saying(f"The class's own cutter wins over {place.cutter} (G 300 sec. 1).")
        return so_far.ending_at(so_far.number.plus("." + own.cutter), so_far.ending).about(term)
    doubts = [] if own else _if_not_the_classes(so_far.slot(), place)
    return so_far.doubting(*doubts).adding("." + place.cutter, reason).about(term)


def _classes_own(so_far: Numbering, place: Term) -> Placement | None:
    if found := noted_cutter(so_far, [place]) or counted_place(so_far, place):
        return found.placement
    if so_far.number.parts:
        return None
    for known in known_cutters(so_far.slot(), [place]):
        if known.shelved_as and known.term and is_named(known.term, place):
            return Placement(known.cutter, [Step(known.cutter, f"{place.text}, {source_of(known)}")])
    return None


def _if_not_the_classes(slot: Slot, place: Place) -> list[Doubt]:
    if slot.cutters and place.cutter not in slot.cutters:
        sentence = f"Nothing here has {place.cutter} yet. If the class has its own cutter for the place, use that."
        return [Doubt(DoubtKind.SUBJECT, sentence)]
    # A country and a state may have one cutter, since a class goes by the one or the other.
    for entry in (entry for entry in slot.cutters.get(place.cutter, ()) if entry.subject):
        if (other := listed_place(entry.subject.partition(SUBDIVISION)[0])) and other.sheet != place.sheet:
            sentence = f"{place.cutter} stands for {other.name} here, as in {entry.call_number}. Check the schedule."
            return [Doubt(DoubtKind.SUBJECT, sentence)]
    return []
