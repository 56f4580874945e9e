"""Edition statements, which people type after a title although they are no part of it."""

import re

from cutter_engine.headings.letters import fold

FIRST_EDITION = "1"

_SPELLED = (
    "first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth", "eleventh", "twelfth"
)  # fmt: skip
_NUMBERED = r"\d{1,2}(?:st|nd|rd|th|d|e|a|\.)?"
_CHANGED = r"(?:rev(?:ised)?|enl(?:arged)?|updated|expanded|corr(?:ected)?|new|anniversary)\b\.?"
_EDITION = r"(?:[eé]d(?:n|ition|ici[oó]n)?|aufl(?:age)?)\b\.?"
_MORE = rf"(?:,?[ ](?:(?:and|&)[ ])?{_CHANGED})*"
_STATEMENT = re.compile(
    rf"""(?<=\S) (?: \s*[,.:;(\[-]+\s* | \s+(?<!\bthe\s)(?<!\ba\s) )
    (?P<statement>
        (?:{_NUMBERED}|{"|".join(_SPELLED)}|{_CHANGED}) {_MORE} [ ]{_EDITION} {_MORE}   # 2nd rev. ed.
      | \d{{1,2}}/?e                                                                    # 3e
      | (?<=[(\[]) \d{{1,2}}(?:st|nd|rd|th) (?=[)\]])                                   # (2nd)
      | (?:(?<=[(\[])|(?<=[,:.][ ])) (?=rev|updated) {_CHANGED} {_MORE}                 # , revised and updated
    ) [)\].\s]*$""",
    re.IGNORECASE | re.VERBOSE,
)
_LONGEST_STATEMENT = 60
_HINT = re.compile(r"\b(?:[eé]d|aufl|rev|updated)|\de\b|/e\b|[dht][)\]]", re.IGNORECASE)


def without_edition(title: str) -> tuple[str, str]:
    """A title, and the edition statement that it ended in.

    >>> without_edition("Inside terrorism (3rd ed.)"), without_edition("Collecting the first edition")
    (('Inside terrorism', '3rd ed.'), ('Collecting the first edition', ''))
    """
    start = max(len(title) - _LONGEST_STATEMENT, 0)
    found = _STATEMENT.search(title, start) if _HINT.search(title, start) else None
    return (title[: found.start()], found["statement"]) if found else (title, "")


def edition_named(statement: str) -> str:
    """What two wordings of one statement have in common: "3" for "Third edition" and "3rd ed."."""
    named = []
    for word in re.findall(r"\d+|(?<!\d)\b[a-z]+", fold(statement)):
        if word in _SPELLED:
            named.append(str(_SPELLED.index(word) + 1))
        elif word != "and" and not re.fullmatch(f"{_EDITION}|e", word):
            named.append(word[:3])  # "Revised" is "rev."
    return " ".join(named)
