"""The sizes that the parts of a call number have, by name."""

# A letter and one digit. A longer cutter may be another with a digit added.
SHORTEST_CUTTER = 2
# A letter and two digits, as the table usually gives it (G 63 sec. 2).
USUAL_CUTTER = 3
# Only maps have more (G 55 sec. 2).
MOST_CUTTERS = 2
YEAR_DIGITS = 4
MOST_CLASS_LETTERS = 3
# As MARC writes a language: eng.
LANGUAGE_CODE = 3
