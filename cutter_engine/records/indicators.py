"""The indicators that each tag can have, and how screens show them."""

import re

_BLANKS = re.escape("\\_#^*-□␣")
# A pattern for one indicator on a screen.
SHOWN = f"[0-9{_BLANKS}]"

# For common tags, the values of each indicator in MARC 21, some obsolete. A dot is a blank.
_VALUES = """
    010,015,019,020,025,029,035,037,040,042,043,044,049,066,074,088,090,092,096,099 .01 .
    016,022,024,028,033,041,045,048,050,051,052,055,060,070,072,080,082,084,086 .0123478 .01234589
    100 0123 .01   110,111 012 .01   130 0123456789 .01   210,222 .01 .01234   240,242,243,245 01 0123456789
    246,247 0123 .012345678   250,254,255,263,300,306,310,321,336,337,338,340,344,347,348,380,490 . .
    260 .0123 .01   264 .23 01234   362,490 01 .   382 .01 .01   440 . 0123456789
    500,501,502,504,508,515,518,525,530,533,534,536,538,540,546,550,580,586,590 . .
    505 0128 .0   506,510,511,520,521,526,541,545,561,583,588 .012348 .
    600 .0123 01234567   610,611 .012 01234567   630 0123456789 01234567   647,648,651 . 01234567
    650,655,690 .012 01234567   653 .012 .0123456   700 0123 .012   710,711 012 .012   730,740 0123456789 .012
    773,775,776,780,785,787 01 .012345678   800 0123 .   810,811 012 .   830 . 0123456789
    852 .012345678 .012   856 .01247 .0128   938,994 . .
""".split()  # noqa: SIM905
INDICATORS = {
    tag: (first, second)
    for tags, first, second in zip(_VALUES[::3], _VALUES[1::3], _VALUES[2::3], strict=True)
    for tag in tags.split(",")
}


def blanked(shown: str) -> str:
    return re.sub(f"[{_BLANKS}]", " ", shown)


def allows(tag: str, indicators: str) -> bool:
    """Local tags may have any indicators, and other rare ones are taken to have none."""
    first, second = INDICATORS.get(tag, (".0123456789",) * 2 if tag[0] in "09" else (".", "."))
    return indicators[0].replace(" ", ".") in first and indicators[1].replace(" ", ".") in second


def placed(tag: str, shown: str) -> str:
    """Both indicators. A lone digit is the second where only the second can have it."""
    values = blanked("".join(shown.split()))
    if len(values) != 1:
        return values.ljust(2)
    second_first = tag in ("050", "055", "060", "264", "650", "655", "690")
    as_second = " " + values
    if allows(tag, as_second) and (second_first or not allows(tag, values + " ")):
        return as_second
    return values + " "
