"""Chinese as it was romanized until 2000. Headings were converted to pinyin, but their cutters were not."""

import re

_INITIALS = {
    "b": "p", "p": "p", "m": "m", "f": "f", "d": "t", "t": "t", "n": "n", "l": "l", "g": "k", "k": "k", "h": "h",
    "j": "ch", "q": "ch", "x": "hs", "zh": "ch", "ch": "ch", "sh": "sh", "r": "j", "z": "ts", "c": "ts", "s": "s",
    "y": "y", "w": "w",
}  # fmt: skip
_FINALS = {"ong": "ung", "iong": "iung", "ian": "ien", "ie": "ieh", "ue": "ueh"}
_SYLLABLES = {
    "zhi": "chih", "chi": "chih", "shi": "shih", "ri": "jih", "zi": "tzu", "ci": "tzu", "si": "ssu", "yi": "i",
    "ye": "yeh", "yan": "yen", "you": "yu", "ge": "ko", "ke": "ko", "he": "ho", "gui": "kuei", "kui": "kuei",
    "luo": "lo", "duo": "to", "tuo": "to", "zhuo": "cho", "zuo": "tso", "suo": "so", "ruo": "jo",
}  # fmt: skip
_SYLLABLE = re.compile(
    r"([zcs]h|[bpmfdtnlgkhjqxrzcsyw])(iang|iong|uang|ang|eng|ing|ong|iao|ian|uai|uan|a[ion]?|e[in]?|i[aenu]?|ou?|u[aeino]?)"
)
_WORD = re.compile(rf"(?:{_SYLLABLE.pattern}){{1,3}}")
# This many opening words must be pinyin, or a name such as "Dana" would pass for it.
_WORDS_TESTED = 3


def wade_giles(filed: str) -> str | None:
    """The Wade-Giles form of folded words that open in pinyin, as it files; None for any others."""
    opening = filed.split()[:_WORDS_TESTED]
    if len(opening) <= 1 or not all(map(_WORD.fullmatch, opening)):
        return None
    syllables = (found for word in opening for found in _SYLLABLE.finditer(word))
    older = (_SYLLABLES.get(found[0]) or _INITIALS[found[1]] + _FINALS.get(found[2], found[2]) for found in syllables)
    return " ".join(older)
