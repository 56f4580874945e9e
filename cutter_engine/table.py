"""The Cutter table (G 63 sec. 2 and 3), applied by plain substitution with a step for every character."""

from bisect import bisect_right
from dataclasses import dataclass

from cutter_engine.errors import CutterError
from cutter_engine.headings.filing import Kind, first_word
from cutter_engine.headings.heading import read_heading
from cutter_engine.sizes import USUAL_CUTTER

MOST_DIGITS = 6
VOWELS = "aeiou"


@dataclass(frozen=True, slots=True)
class Row:
    """A row of the table. Each cell is its letters as printed and its digit."""

    name: str
    cells: tuple[tuple[str, str], ...]

    def cell_for(self, letters: str) -> tuple[str, str]:
        """A letter that the row lacks takes the nearest cell before it."""
        starts = [printed.partition("-")[0] for printed, _ in self.cells]
        return self.cells[max(bisect_right(starts, letters) - 1, 0)]


def _row(name: str, first_digit: int, printed: str) -> Row:
    return Row(name, tuple((letters, str(digit)) for digit, letters in enumerate(printed.split(), first_digit)))


AFTER_VOWEL = _row("the row for initial vowels", 2, "b d l-m n p r s-t u-y")
AFTER_S = _row("the row for initial S", 2, "a ch e h-i m-p t u w-z")
AFTER_QU = _row("the row for initial Qu", 3, "a e i o r t y")
AFTER_CONSONANT = _row("the row for other consonants", 3, "a e i o r u y")
EXPANSION = _row("the expansion row", 3, "a-d e-h i-l m-o p-s t-v w-z")
ROWS = (AFTER_VOWEL, AFTER_S, AFTER_QU, AFTER_CONSONANT, EXPANSION)
# Within Q2-Q29 the choice is free. These spread the second letters as LC's training does.
QA_TO_QT = _row("Qa-Qt", 3, "a-d e-h i-l m-o p-s t")


@dataclass(frozen=True, slots=True)
class Step:
    """One reason. A step of the table names the characters it gives, and its row and letters if it has any."""

    symbol: str
    reason: str
    row: Row | None = None
    letters: str = ""
    # The row lacks the letter, so a neighbouring cell was used.
    missing: bool = False

    def __str__(self) -> str:
        return f"{self.symbol:<4} {self.reason}" if self.symbol else self.reason


@dataclass(frozen=True, slots=True)
class TableCutter:
    """The table's answer, and the spaced one (the same, unless the second letter shares its digit)."""

    cutter: str
    spaced: str
    steps: tuple[Step, ...]
    warnings: tuple[str, ...] = ()


def table_cutter(
    entry: str,
    *,
    digits: int = 2,
    kind: Kind | None = None,
    language: str = "",
    skip: int | None = None,
    numeral: bool | None = None,
) -> TableCutter:
    """The cutter for a main entry, from the table alone.

    >>> table_cutter("Schneider").cutter
    '.S36'
    >>> table_cutter("Chertok").spaced
    '.C48'
    """
    if not 1 <= digits <= MOST_DIGITS:
        raise CutterError(f"A cutter from the table has 1 to {MOST_DIGITS} digits, not {digits}.")
    heading = read_heading(entry, kind, language, skip, numeral)
    steps = table_steps(heading.key, digits)
    cutter, word = spelled(steps), first_word(heading.key)
    warnings: list[str] = list(heading.guesses)
    if digits > max(len(cutter) - 1, 2) and steps[-1].row:
        warnings.append(f'"{word.capitalize()}" has letters for only {len(cutter) - 1} of the {digits} digits.')
    spaced = _spaced(word, steps) if digits > 1 else None
    return TableCutter("." + cutter, "." + (spaced or cutter), steps, tuple(warnings))


def spelled(steps: tuple[Step, ...]) -> str:
    """The cutter that some steps spell."""
    return "".join(step.symbol for step in steps)


def second_row(word: str) -> tuple[Row, int]:
    """The row that gives a word's first digit, and the place of the letter that it reads."""
    if word.startswith("qu"):
        return AFTER_QU, 2
    return AFTER_VOWEL if word[0] in VOWELS else AFTER_S if word[0] == "s" else AFTER_CONSONANT, 1


def table_steps(key: str, digits: int = 2) -> tuple[Step, ...]:
    """Apply the table to the first word of a filing key."""
    word = first_word(key)
    if not word:
        what = "an ampersand files before numerals, which" if key.startswith("&") else "numerals file before words, and"
        middle = ("12", "the start of the span") if key.startswith("&") else ("15", "the middle leaves room both ways")
        return Step("A", f"{what} take A12-A19"), Step(*middle)
    first = Step(word[0].upper(), "first letter")
    if len(word) == 1:
        return first, _one_letter(word, key)
    if word[0] == "q" and word[1] != "u":
        return first, *_without_u(word, digits)
    row, place = second_row(word)
    if word == "qu":
        return first, Step("3", "Qu alone files before Qua, so it takes the row's first digit", AFTER_QU, "u")
    letters = "ch" if word.startswith("sch") else word[place]
    steps = [first, _look_up(row, letters, word[place : place + 2])]
    further = word[place + len(letters) :][: digits - 1]
    return (*steps, *(_look_up(EXPANSION, letter, letter) for letter in further))


def _look_up(row: Row, letters: str, context: str) -> Step:
    printed, digit = row.cell_for(context)
    if printed == letters:
        reason = f"{letters}, in {row.name}"
    elif printed[0] <= letters <= printed[-1] and "-" in printed:
        reason = f"{letters}, in {row.name} ({printed})"
    else:
        shown = context if row is AFTER_S and letters == "c" else letters
        side = "first cell" if context < printed else "nearest before it"
        return Step(digit, f"{shown} is not in {row.name}: use {printed}, the {side}", row, letters, missing=True)
    return Step(digit, reason, row, letters)


def _one_letter(word: str, key: str) -> Step:
    if word == "a":
        if key[1] == " " and key[2].isdigit():
            return Step("2", "A with a number is a word: after the numerals (A12-A19), before Aa")
        return Step("195", "a one-letter word: after the numerals (A12-A19), before Aa (A2)")
    if word in VOWELS + "sq":
        return Step("15", "a one-letter word files first, and 2 is already in use, so go lower")
    return Step("2", "a one-letter word files first, so go below the row's 3")


def _without_u(word: str, digits: int) -> tuple[Step, ...]:
    if word[1] < "u":
        digit = QA_TO_QT.cell_for(word[1])[1]
        return Step("2", "Qa-Qt take Q2-Q29"), Step(digit, f"{word[1]}, by its place in a-t; the choice is free")
    # After the last of the Qu row (Quy, Q9), in the upper half of Q9.
    steps = (Step("9", "Qv-Qz file after every Qu"), Step("7" if word[1] < "x" else "8", f"{word[1]}, late in Q9"))
    return (*steps, *(_look_up(EXPANSION, letter, letter) for letter in word[2:][: max(digits - 2, 0)]))


def _spaced(word: str, steps: tuple[Step, ...]) -> str | None:
    """Let the second digit say how far through the shared letters the word lies, as G 63's starred examples do."""
    row = steps[1].row
    if row is None or len(steps) < USUAL_CUTTER or row.cell_for(steps[1].letters)[0] == steps[1].letters:
        return None
    rest = word[second_row(word)[1] :]
    index = [digit for _, digit in row.cells].index(steps[1].symbol)
    printed = row.cells[index][0]
    if printed == "ch":
        return spelled(steps[:2]) + "9"
    start = _alphabet_place("a" if index == 0 else printed[0])
    following = row.cells[index + 1][0].partition("-")[0] if index + 1 < len(row.cells) else "{"
    end = _alphabet_place(printed[-1]) + 1 if "-" in printed else _alphabet_place(following)
    way = (_alphabet_place(rest) - start) / (end - start)
    if not way:
        return spelled(steps[:2])
    return spelled(steps[:2]) + str(min(int(2 + 8 * way), 9)) + spelled(steps[3:])


def _alphabet_place(letters: str) -> float:
    return sum((ord(letter) - ord("a")) * 26.0**-place for place, letter in enumerate(letters[:2]))
