"""The names in braces that MarcEdit writes for special characters: {acute}, {Lstrok}, {dollar}."""

import re
from html.entities import name2codepoint

_SURROGATES = range(0xD800, 0xE000)
# As in MARC-8, a diacritic's mnemonic comes before its letter.
_DIACRITICS = {
    "grave": "\u0300", "acute": "\u0301", "circ": "\u0302", "tilde": "\u0303", "macr": "\u0304", "breve": "\u0306",
    "dot": "\u0307", "uml": "\u0308", "diaer": "\u0308", "hooka": "\u0309", "ring": "\u030a", "dblac": "\u030b",
    "caron": "\u030c", "candra": "\u0310", "commaa": "\u0313", "rcommaa": "\u0315", "rcedil": "\u031c",
    "dotb": "\u0323", "dbldotb": "\u0324", "ringb": "\u0325", "commab": "\u0326", "cedil": "\u0327", "ogon": "\u0328",
    "breveb": "\u032e", "under": "\u0332", "dblunder": "\u0333", "llig": "\ufe20", "rlig": "\ufe21",
    "ldbltil": "\ufe22", "rdbltil": "\ufe23",
}  # fmt: skip
_CHARACTERS = {name: chr(code) for name, code in name2codepoint.items()} | {
    "dollar": "$", "bsol": "\\", "lcub": "{", "rcub": "}", "Lstrok": "Ł", "lstrok": "ł", "Ostrok": "Ø", "ostrok": "ø",
    "Dstrok": "Đ", "dstrok": "đ", "inodot": "ı", "softsign": "ʹ", "hardsign": "ʺ", "mlprime": "ʹ", "ayn": "ʻ",
    "mllhring": "ʻ", "alif": "ʼ", "mlrhring": "ʼ", "Ohorn": "Ơ", "ohorn": "ơ", "Uhorn": "Ư", "uhorn": "ư",
    "flat": "♭", "sharp": "♯", "phono": "℗", "scriptl": "ℓ",
}  # fmt: skip
_MNEMONIC = re.compile(r"\{(\w{1,10})\}|\{U\+([0-9A-Fa-f]{4,5})\}|&#x([0-9A-Fa-f]{4,5});")
_MARKED_LETTER = re.compile(rf"((?:\{{(?:{'|'.join(_DIACRITICS)})\}}){{1,5}})(\{{\w{{1,10}}\}}|.)")


def spelled_out(field: str) -> str:
    """The text with its mnemonics as characters. One that is not known stays as it is."""

    def after_letter(found: re.Match[str]) -> str:
        return found[2] + "".join(_DIACRITICS[name] for name in re.findall(r"\w+", found[1]))

    def character(found: re.Match[str]) -> str:
        if found[1]:
            return _CHARACTERS.get(found[1], found[0])
        code = int(found[2] or found[3], 16)
        # Half of a surrogate pair is no character, and could not be stored or sent.
        return "" if code in _SURROGATES else chr(code)

    return _MNEMONIC.sub(character, _MARKED_LETTER.sub(after_letter, field))
