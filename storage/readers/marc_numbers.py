"""Find the call numbers in a MARC record, and choose those that stand on the shelf."""

import re
from functools import partial
from typing import NamedTuple

from cutter_engine import CallNumber, CallNumberError
from cutter_engine.records.marc_fields import is_assigned_by_lc
from cutter_engine.shelves.call_number import CUTTER_MARK, shelf_key
from storage.errors import UnreadableFileError
from storage.readers import schemes
from storage.readers.marc_record import SUBFIELD, Record, subfields
from storage.readers.schemes import Scheme
from storage.records import NO_CUTTER, NOT_LC, OTHER_SCHEME, ReadOptions, has_cutter, tidy

# Where systems put the call number, as (tag, subfields). Holdings and items describe copies, and add to each other.
_OF_COPIES = (
    ("952", "o"), ("952", "e"), ("949", "ab"), ("945", "ab"), ("999", "a"), ("991", "hi"), ("950", "ab"),
    ("955", "e"), ("Z30", "3"), ("AVA", "d"), ("852", "hij"),
)  # fmt: skip
# These describe the record, so the first that has a number stands for the rest: the library's own, then LC's.
_OF_THE_RECORD = (("942", "hi"), ("099", "ab"), ("090", "ab"), ("050", "ab"), ("055", "ab"))
_RECORD_TAGS = frozenset(tag for tag, _ in _OF_THE_RECORD)
_NATIONAL_TAGS = ("050", "055")
# The other local fields hold dates, flags and load commands as often as call numbers.
_ONLY_CALL_NUMBERS = (("852", "hij"), ("952", "o"), ("AVA", "d"), ("Z30", "3"))
_LIKE_A_NUMBER = re.compile(r"\D{0,20}\d+[ ./]|[A-Z][A-Za-z .-]{0,20}\d")
_BARCODE = re.compile(r"\x1fb\d{8,}(?=\x1f|$)")
# LC's own 955 logs its staff's work, in notes such as "sh45 2000-01-03".
_STAFF_NOTE = re.compile(r"\x1fe ?(?:[a-z]|[^\x1f]*\d\d-\d\d-\d\d)")
_EMBEDDED_MARK = re.compile(r"[|$‡ǂ][a-z]")
_EMBEDDED_NUMBER = re.compile(r"\x1f. ?[|$‡ǂ][ahf]([^\x1f]+)")


class Number(NamedTuple):
    """What one field gives as a call number. Only one with no `fault` can be imported."""

    tag: str
    codes: str
    text: str
    key: str
    scheme: Scheme
    fault: str
    # More than a class number.
    whole: bool

    @property
    def of_a_copy(self) -> bool:
        return self.tag not in _RECORD_TAGS

    @property
    def shelved(self) -> bool:
        """Whether it says where a copy stands, so that the record's own numbers are not needed."""
        return self.whole and not self.fault and self.of_a_copy

    @property
    def meant_as_one(self) -> bool:
        if (self.tag, self.codes) in _ONLY_CALL_NUMBERS or self.scheme is not Scheme.UNSTATED:
            return True
        return bool(_LIKE_A_NUMBER.match(self.text))


class Choice(NamedTuple):
    """A book's numbers: those to import, by shelf key; those of copies to list as skipped; and how many gave way."""

    taken: dict[str, Number]
    left: list[Number]
    replaced: int


def sources(options: ReadOptions) -> tuple[tuple[str, str], ...]:
    """Where to look for the call number: the field that the user named, or the usual ones."""
    usual = _OF_COPIES + _OF_THE_RECORD
    if not options.marc_field:
        return usual
    found = re.fullmatch(r"(\d{3}|[A-Z][A-Z\d]{2})([ $|a-z0-9]*)", options.marc_field.strip())
    if found is None:
        raise UnreadableFileError(
            f'"{options.marc_field}" is not a MARC field. Give its tag and any subfields: 090, 952o.'
        )
    tag, codes = found[1], re.sub("[ $|]", "", found[2])
    return ((tag, codes),) if codes else tuple(source for source in usual if source[0] == tag) or ((tag, "ab"),)


def numbers_in(record: Record, looked_in: tuple[tuple[str, str], ...], options: ReadOptions) -> list[Number]:
    found = []
    for tag, codes in looked_in:
        if tag in record.fields:
            fields = record.fields[tag]
            if options.cart:  # Of the numbers that a new book came with, LC's is the one to check.
                fields = sorted(fields, key=partial(is_assigned_by_lc, tag), reverse=True)
            for field in fields:
                if text := _text(field, tag, codes):
                    found.append(_number(field, tag, codes, text, options.marc_field))
    return found


def _text(field: str, tag: str, codes: str) -> str:
    if tag in ("050", "090") and field.count(SUBFIELD + "a") > 1:  # A further $a is an alternate class (G 70 sec. 5).
        first, second = [found.start() for found in re.finditer(SUBFIELD + "a", field)][:2]
        own = field[first:second]
        field = own if SUBFIELD + "b" in own else own + "".join(re.findall(SUBFIELD + "b[^\x1f]*", field)[:1])
    if (tag, codes) == ("952", "e") and subfields(field, "o2"):  # FOLIO's call number is Koha's vendor.
        return ""
    if tag == "955" and _STAFF_NOTE.search(field):
        return ""
    text = " ".join(subfields(_BARCODE.sub("", field) if tag >= "900" else field, codes))
    if _EMBEDDED_MARK.search(field):
        # Sierra may put a whole call number field, marks and all, in any one subfield of an item.
        if not text and (embedded := _EMBEDDED_NUMBER.search(field)):
            text = embedded[1]
        text = _EMBEDDED_MARK.sub(" ", text)
    return tidy(text)


def _number(field: str, tag: str, codes: str, text: str, named_field: str) -> Number:
    # Naming the very subfields is the way in for a library whose LC numbers are all marked wrongly.
    names_subfields = len(named_field.strip()) > len(tag)
    scheme = Scheme.UNSTATED if names_subfields else _stated_scheme(field, tag)
    try:
        key = shelf_key(text)
    except CallNumberError:
        return Number(tag, codes, text, "", scheme, OTHER_SCHEME if scheme is Scheme.ANOTHER else NOT_LC, False)
    fault, whole = "", True
    if scheme is Scheme.ANOTHER:
        fault = OTHER_SCHEME
    elif not has_cutter(key):
        whole = bool(CallNumber.parse(text).parts)
        # In a local 9XX, a letter and a number alone may be any kind of code.
        may_be_a_code = not whole and tag >= "900" and scheme is not Scheme.LC and not named_field
        if scheme is Scheme.VAGUE:
            fault = OTHER_SCHEME
        elif may_be_a_code:
            fault = NO_CUTTER
    return Number(tag, codes, text, key, scheme, fault, whole)


def _stated_scheme(field: str, tag: str) -> Scheme:
    def stated(code: str) -> str:
        return "".join(subfields(field, code)[:1]).strip()

    match tag:
        case "852" if field.startswith("7"):
            return schemes.by_source(stated("2"))
        case "852" if field.startswith("4") and stated("j") and stated("p"):
            return Scheme.VAGUE  # Evergreen writes every item so, whatever its scheme.
        case "852":
            return schemes.by_indicator(field[:1])
        case "952" if field.startswith("ff"):  # FOLIO
            return schemes.by_name(stated("h"))
        case "952" | "942":  # Koha
            return schemes.by_name(stated("2"))
        case "949" | "999":  # Symphony
            return schemes.by_name(stated("w"))
        case "AVA":
            return schemes.by_type(stated("k"))
        case "Z30":
            return schemes.by_type(stated("2"))
    return Scheme.UNSTATED


def choose(numbers: list[Number]) -> Choice:
    """Every copy's number; or if no copy has a whole LC number, the record's."""
    if len(numbers) == 1 and not numbers[0].fault:
        return Choice({numbers[0].key: numbers[0]}, [], 0)
    copies = [number for number in numbers if number.of_a_copy]
    own = [number for number in numbers if not number.of_a_copy and not number.fault]
    if ruled_out := [number.key for number in copies if number.fault == OTHER_SCHEME]:
        # A local field may repeat such a copy's number, and 099 may do so in any words. An 050 is LC's own word.
        own = [number for number in own if number.tag != "099"]
        own = [number for number in own if number.tag in _NATIONAL_TAGS or number.key not in ruled_out]
    own = [number for number in own if not any(_goes_on_from(other, number) for other in own)]
    classes = [number for number in copies if not number.fault and not number.whole]
    left = [number for number in copies if number.fault and number.meant_as_one]
    best = [number for number in copies if number.shelved] or _first_field([number for number in own if number.whole])
    if best:
        apart = [bare for bare in classes if not any(number.key.startswith(f"{bare.key} ") for number in best)]
        best += [bare for bare in apart if bare.scheme is Scheme.LC]
        left += [bare._replace(fault=NO_CUTTER) for bare in apart if bare.scheme is not Scheme.LC]
    taken: dict[str, Number] = {}
    for number in best or classes or _first_field(own):
        taken.setdefault(number.key, number)
    unlike = {number.key or number.text: number for number in left if number.key not in taken}
    replaced = {number.key for number in own if number.whole} - taken.keys()
    return Choice(taken, list(unlike.values()), len(replaced))


def _goes_on_from(longer: Number, number: Number) -> bool:
    """Whether one number is only the class of another, as PS3511.R94 is of PS3511.R94 G8."""
    return has_cutter(number.key) and longer.key.startswith(number.key + CUTTER_MARK)


def merged(numbers: list[Number], choice: Choice) -> int:
    """How many copies are neither imported nor skipped, since another copy has their number or one in their class."""
    copies = sum(number.of_a_copy and (not number.fault or number.meant_as_one) for number in numbers)
    return copies - sum(number.of_a_copy for number in choice.taken.values()) - len(choice.left)


def _first_field(own: list[Number]) -> list[Number]:
    """The numbers under the most trusted tag. Repeated 050s are other libraries' numbers for one book."""
    if not own or own[0].tag in _NATIONAL_TAGS:
        return own[:1]
    return [number for number in own if number.tag == own[0].tag]
