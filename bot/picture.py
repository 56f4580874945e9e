"""The Cutter table as a picture, with the cells that an entry uses marked in order."""

from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from cutter_engine import Step
from cutter_engine.table import AFTER_CONSONANT, AFTER_QU, AFTER_S, AFTER_VOWEL, EXPANSION, ROWS, Row, spelled

TITLES = {
    AFTER_VOWEL: "After a vowel: second letter",
    AFTER_S: "After S: second letter",
    AFTER_QU: "After Qu: third letter",
    AFTER_CONSONANT: "After another consonant: second letter",
    EXPANSION: "Expansion: each further letter",
}
SPANS = ("Qa-Qt: Q2-Q29", "Numerals: A12-A19")

# The picture brings its own paper, so it reads alike on a dark theme and a light one.
_PAPER, _INK, _RULE, _CELL, _MARK = "#fbfaf5", "#16181d", "#7b8190", "#e9edf5", "#10357a"
_WIDTH, _MARGIN, _TOP, _ROW, _CELL_WIDTH, _CELL_HEIGHT = 880, 24, 96, 196, 104, 116


def used_cells(steps: tuple[Step, ...]) -> dict[tuple[Row, str], list[int]]:
    """For each cell that the steps read, the turns in which they read it."""
    cells: dict[tuple[Row, str], list[int]] = {}
    for turn, step in enumerate((step for step in steps if step.row), 1):
        assert step.row
        cells.setdefault((step.row, step.symbol), []).append(turn)
    return cells


def alt_text(caption: str, steps: tuple[Step, ...]) -> str:
    """The whole table in words, within Discord's 1,024 characters."""
    rows = " ".join(f"{TITLES[row]}: {', '.join(' '.join(cell) for cell in row.cells)}." for row in ROWS)
    marked = " Marked: " + "; ".join(f"{step.symbol} for {step.letters}" for step in steps if step.row) + "."
    return f"{caption}. {rows} {'. '.join(SPANS)}.{marked * bool(used_cells(steps))}"[:1024]


def draw_table(path: Path, caption: str, steps: tuple[Step, ...] = ()) -> None:
    """A marked cell differs in three ways: it is dark, it is ringed, and it carries its turn."""
    image = Image.new("RGB", (_WIDTH, _TOP + len(ROWS) * _ROW + 104), _PAPER)
    draw = ImageDraw.Draw(image)

    def write(
        x: float, y: float, text: str, size: int, colour: str = _INK, anchor: str = "mm", bold: bool = False
    ) -> None:
        font = ImageFont.load_default(size)
        draw.text((x, y), text, colour, font, anchor, stroke_width=int(bold), stroke_fill=colour)

    write(_MARGIN, 50, caption, 50, anchor="lm", bold=True)
    used = used_cells(steps)
    for index, row in enumerate(ROWS):
        top = _TOP + index * _ROW
        write(_MARGIN, top + 24, TITLES[row], 38, anchor="lm")
        for letters, digit in row.cells:
            x, y = _MARGIN + (int(digit) - 2) * _CELL_WIDTH, top + 66
            turns, middle = used.get((row, digit)), x + _CELL_WIDTH / 2
            box = (x + 3, y, x + _CELL_WIDTH - 3, y + _CELL_HEIGHT)
            draw.rounded_rectangle(box, 10, _MARK if turns else _CELL, _INK if turns else _RULE, 5 if turns else 2)
            write(middle, y + 40, letters, 42, "white" if turns else _INK)
            write(middle, y + 86, digit, 46, "white" if turns else _INK, bold=True)
            if turns:
                ordinal = {1: "st", 2: "nd", 3: "rd"}.get(turns[0], "th") if len(turns) == 1 else ""
                label = ",".join(map(str, turns)) + ordinal
                half = 10 + 8 * len(label)
                draw.rounded_rectangle((middle - half, y - 18, middle + half, y + 16), 16, "#ffd84d", _INK, 3)
                write(middle, y - 1, label, 28)

    first_two = spelled(steps[:2])
    in_span = (first_two == "Q2", first_two in ("A15", "A12"))
    y, half = _TOP + len(ROWS) * _ROW + 8, (_WIDTH - 2 * _MARGIN) // 2
    for index, (text, marked) in enumerate(zip(SPANS, in_span, strict=True)):
        x = _MARGIN + index * half
        draw.rounded_rectangle(
            (x + 3, y, x + half - 3, y + 72),
            10,
            _MARK if marked else _CELL,
            _INK if marked else _RULE,
            5 if marked else 2,
        )
        write(x + half / 2, y + 36, text, 38, "white" if marked else _INK, bold=marked)
    image.quantize(64).save(path, optimize=True)
