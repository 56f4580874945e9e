"""What an earlier release offered, and no command uses."""

import re
from collections.abc import Iterable, Iterator

from cutter_engine import CallNumber, Step

# Four digits are a date.
_TABLE_DIGITS = re.compile(r"\d{1,3}")


def bearing_on(number: CallNumber, steps: Iterable[Step]) -> Iterator[Step]:
    """The steps, less those that spell out digits of the table's that the number did not take."""
    spelled, passed_over = "", False
    for step in steps:
        if spelled and _TABLE_DIGITS.fullmatch(step.symbol):
            spelled += step.symbol
            passed_over = not any(cutter.startswith(spelled) for cutter in number.cutters)
        else:
            if passed_over:
                yield Step("", f"The table gives {spelled}.")
            is_initial = len(step.symbol) == 1 and step.symbol.isalpha()
            spelled, passed_over = step.symbol if is_initial else "", False
        if not passed_over:
            yield step
    if passed_over:
        yield Step("", f"The table gives {spelled}.")
