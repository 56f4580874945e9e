"""Where a heading lies in the alphabet, as a fraction. Unlike the table's digits, these keep filing order."""

import math
from functools import cache, lru_cache
from itertools import accumulate

from cutter_engine.headings.filing import first_word, number_of
from cutter_engine.resources import data_lines
from cutter_engine.sizes import YEAR_DIGITS
from cutter_engine.table import EXPANSION, QA_TO_QT, VOWELS, Row, second_row

# Where the table's digits 2 and 9 start, as decimals.
_FIRST_DIGIT, _LAST_DIGIT = 0.2, 0.9
ALPHABET = "abcdefghijklmnopqrstuvwxyz"
# Rare pairs of letters still get some room, in parts per thousand.
_LEAST_ROOM = 6
# The table never gives a second digit below 3, so the start of each cell is left for short words.
_SHORT_WORDS = 0.2


@cache
def _pairs() -> dict[str, list[int]]:
    rows = (line.split() for line in data_lines("letter_pairs.txt"))
    return {letter: [int(count) + _LEAST_ROOM for count in counts] for letter, *counts in rows}


@cache
def _edges(previous: str) -> list[float]:
    """Where the end of a word, then a to z, begin after a given character."""
    counts = _pairs().get(previous) or [1] * 27
    return [total / sum(counts) for total in accumulate(counts, initial=0)]


def text_position(text: str, previous: str = " ") -> float:
    """A fraction that grows with filing order, giving more room to commoner letters."""
    position, width = 0.0, 1.0
    for character in text[:10]:
        edges = _edges(previous)
        if character > "z":
            return position + width
        if character >= "a":
            start, end = edges[ord(character) - 96], edges[ord(character) - 95]
        else:
            # The marks that end a word, and digits, share the room before a.
            rank = "\x01\x02 &.0123456789".find(character) + 1
            start, end = edges[1] * rank / 16, edges[1] * (rank + 1) / 16
        position, width, previous = position + start * width, (end - start) * width, character
    return position


@cache
def _room(row: Row, initial: str, letters: str) -> tuple[float, float]:
    """The stretch of a cell that one second letter gets, by how common it is among those that share the cell."""
    choices = sorted([*ALPHABET, "ch", "ci"]) if initial == "S" else list(ALPHABET)
    digit = row.cell_for(letters)[1]
    sharing = [choice for choice in choices if row.cell_for(choice)[1] == digit]
    counts = [_pairs()[initial][ord(choice[0]) - 96] / (1 if choice in ("ch", *ALPHABET) else 4) for choice in sharing]
    if initial == "S" and digit == "2":
        counts[-1] /= 8  # Most Sc are Sch, which has a cell of its own.
    before, width = sum(counts[: sharing.index(letters)]) / sum(counts), counts[sharing.index(letters)] / sum(counts)
    start = int(digit) + _SHORT_WORDS + (1 - _SHORT_WORDS) * before
    return start / 10, (1 - _SHORT_WORDS) * width / 10


@lru_cache(maxsize=8192)
def _position(key: str) -> float:
    word = first_word(key)
    if not word:
        return _numeral_position(key)
    if len(word) == 1:
        start, width = (0.192, 0.007) if word == "a" else (0.13, 0.06) if word in VOWELS + "sq" else (0.2, 0.09)
        return start + width * text_position(key[2:] if key[1:2] == " " else "")
    if word[0] == "q" and word[1] != "u":
        if word[1] > "u":
            return 0.965 + 0.03 * text_position(key[1:])
        start, width = _room(QA_TO_QT, "Q", word[1] if word[1] < "t" else "t")
        return 0.2 + (start + width * text_position(key[2:], word[1])) / 10
    if word == "qu":
        return 0.3 + 0.02 * text_position(key[2:])
    row, place = second_row(word)
    letters, rest = word[place], key[place + 1 :]
    if word.startswith("sc") and word[2:] >= "h":
        letters, rest = ("ch", key[3:]) if word[2] == "h" else ("ci", rest)
    is_after_qu = place > 1
    start, width = _room(row, "u" if is_after_qu else word[0].upper(), letters)
    position = start + width * text_position(rest, "c" if letters == "ci" else letters[-1])
    return _LAST_DIGIT + (position - _LAST_DIGIT) * 0.6 if is_after_qu and position > _LAST_DIGIT else position


def table_position(key: str) -> float:
    """About the digits that the table would give, as a decimal: Schneider is near 0.36."""
    return _position(key[:12])


def _numeral_position(key: str) -> float:
    """LC's training puts 10 at A15, 1,001 at A17 and 10,000 at A18: a digit for each power of ten."""
    value = number_of(key)
    if value is None:
        return 0.12 if key < "0" else 0.19
    if value < 1:
        return 0.125 + 0.015 * value
    power = math.log10(value)
    return 0.14 + 0.01 * power if power <= YEAR_DIGITS else 0.19 - 0.01 / (power - 3)


def shared_start(first: str, second: str) -> str:
    """The characters that two strings begin with."""
    length = next((place for place, (one, other) in enumerate(zip(first, second, strict=False)) if one != other), None)
    return min(first, second, key=len)[:length]


def initial_of(key: str) -> str:
    """The letter that a key's cutter starts with. Numerals go in A."""
    return key[0].upper() if key[0] >= "a" else "A"


@cache
def letter_start(letter: str) -> float:
    """Where a capital begins on a scale of the whole alphabet, laid out as in the expansion row."""
    if letter > "Z":
        return 1.0
    printed, digit = EXPANSION.cell_for(letter.lower())
    return (int(digit) - 3 + (ord(letter.lower()) - ord(printed[0])) / (ord(printed[-1]) - ord(printed[0]) + 1)) / 7


def alphabet_position(key: str) -> float:
    """A key's place on the scale of `letter_start`."""
    letter, position = initial_of(key), table_position(key)
    within = position / 5 if position < _FIRST_DIGIT else 0.04 + 0.96 * (position - _FIRST_DIGIT) / 0.8
    return letter_start(letter) + within * (letter_start(chr(ord(letter) + 1)) - letter_start(letter))
