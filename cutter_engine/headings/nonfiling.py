"""Words that a record marks as not filing: Aleph's and Alma's <<Das>>, PICA's ¬Das¬, or MARC's control characters."""

import re
import unicodedata

_MARKED = re.compile(r"<<([^<>]{1,40})>>|¬([^¬]{1,40})¬")
_CONTROLS = re.compile(r"(?<!\w)[\x88\x98]([^\x88\x89\x98\x9c]{1,40})[\x89\x9c]|(?<=\x1f.)\x98([^\x98\x9c]{1,40})\x9c")


def with_visible_marks(text: str) -> str:
    """MARC's control characters as angle brackets, so that they outlast tidying."""
    return text if text.isascii() else _CONTROLS.sub(lambda found: f"<<{found[1] or found[2]}>>", text)


def unmarked(text: str) -> str:
    if "<<" not in text and "¬" not in text:
        return text
    return _MARKED.sub(lambda found: found[1] or found[2], text)


def marked_count(title: str) -> int | None:
    """How many opening characters the marks set aside, as MARC counts them. None if the title opens with no mark.

    >>> marked_count("<<Das>> Boot"), marked_count("<<L'>>amour"), marked_count("Boot")
    (4, 2, None)
    """
    found = _MARKED.match(title)
    if found is None or not title[found.end() :].strip():
        return None
    article = unicodedata.normalize("NFD", found[1] or found[2])
    return len(article) + title.startswith(" ", found.end())
