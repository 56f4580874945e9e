"""An author's collections in translation, which have a cutter for each language (F 633, table P-PZ40)."""

from cutter_engine.classes.tables import Subarrangement
from cutter_engine.doubts import Doubt, DoubtKind
from cutter_engine.errors import CutterError
from cutter_engine.headings.filing import Kind, filing_key
from cutter_engine.placing.digits import choose_digits
from cutter_engine.placing.placement import Placement
from cutter_engine.placing.spans import Span
from cutter_engine.rules.numbering import Numbering
from cutter_engine.shelves.shelf import Slot
from cutter_engine.shelves.works import work_of
from cutter_engine.table import Step


def translated_collection(so_far: Numbering, slot: Slot, table: Subarrangement) -> Numbering:
    language = so_far.job.work.translated_into
    cutter, doubts = table.translated.get(language, ""), list[Doubt]()
    if not cutter:
        assert table.other_languages
        cutter, doubts = _among_languages(slot, table.other_languages, language)
    step = Step(cutter, f"a collection in {language}, by date ({table.name})")
    return so_far.filled(slot, Placement(cutter, [step], doubts, is_shared=True))


def _among_languages(slot: Slot, span: Span, language: str) -> tuple[str, list[Doubt]]:
    """The cutter that the language has here, or a free one in alphabetical order."""
    room = span.room(filing_key(language, Kind.TITLE))
    held = {cutter: work_of(slot.cutters[cutter][0]).translated_into for cutter in slot.starting(room.stem)}
    if own := next((cutter for cutter, other in held.items() if other == language), ""):
        return own, []
    low = max((cutter for cutter, other in held.items() if other and other < language), default=room.stem)
    high = min((cutter for cutter, other in held.items() if other > language and cutter > low), default="")
    wanted = room.stem + f"{room.position:.2f}"[2:3]
    if wanted not in held and low < wanted and (not high or wanted < high):
        return wanted, []
    is_late = wanted <= low or (wanted in held and not held[wanted])
    digits = choose_digits(
        max(low.removeprefix(room.stem), "1"),
        high.removeprefix(room.stem),
        share=0.25 if is_late else 0.75,
        later=1,
        shortest=1,
        allowed=lambda digits: room.stem + digits not in held,
    )
    if digits is None:
        raise CutterError(f"No cutter is free for {language} in {span}.")
    if held.get(wanted) != "":
        return room.stem + digits, []
    number = slot.cutters[wanted][0].call_number
    sentence = f"The shelflist does not give the language of {number}. If it is {language}, give that in original."
    return room.stem + digits, [Doubt(DoubtKind.LANGUAGE, sentence)]
