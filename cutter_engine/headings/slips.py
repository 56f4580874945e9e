"""Slips of the keyboard: two wordings that are one keystroke apart."""

# Shorter words are one letter apart by chance: Rome and Nome.
_SHORTEST_WORD = 5


def is_slip(one: str, other: str, shortest: int = _SHORTEST_WORD) -> bool:
    """Whether two runs of filing words differ only by a space, or by one keystroke in one word. Numbers never slip.

    >>> is_slip("modern compilers", "modern complers"), is_slip("windows 95", "windows 98")
    (True, False)
    """
    if one == other or abs(len(one) - len(other)) > 1:
        return False
    own, theirs = one.split(), other.split()
    if len(own) != len(theirs):
        return "".join(own) == "".join(theirs)
    differing = [(word, twin) for word, twin in zip(own, theirs, strict=True) if word != twin]
    if len(differing) != 1:
        return False
    word, twin = differing[0]
    return (word + twin).isalpha() and max(len(word), len(twin)) >= shortest and _is_one_keystroke(word, twin)


def _is_one_keystroke(word: str, twin: str) -> bool:
    """A letter added, dropped or changed, or two that are swapped."""
    while word and word[:1] == twin[:1]:
        word, twin = word[1:], twin[1:]
    is_swap = word[:2] == twin[:2][::-1] and word[2:] == twin[2:]
    return is_swap or word[1:] in (twin, twin[1:]) or word == twin[1:]
