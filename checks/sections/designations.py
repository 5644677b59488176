"""Take a designation apart, however it is typed: `610 × 178 UB 82`, `he600b`, `2L100x65x8`."""

import re
import unicodedata
from typing import NamedTuple

#: Keys are a designation's letters run together, so `HE 600 B` and `HEB 600` are both "heb".
_FAMILY_BY_LETTERS = {
    letters: family
    for family, spellings in {
        "UB": "ub ukb universalbeam",
        "UC": "uc ukc universalcolumn",
        "IPE": "ipe",
        "HEA": "hea",
        "HEB": "heb",
        "HEM": "hem",
        "L": "l angle ea ua uka rsa equalangle unequalangle",
        "2L": "double doubleangle doubleangles jl",
        "SHS": "shs hfshs squarehollowsection",
    }.items()
    for letters in spellings.split()
}
_LONGEST = 60
_SIGNS = str.maketrans({"∟": "l", "∠": "l", ",": "."} | dict.fromkeys("×✕*·", "x"))
_NUMBER = re.compile(r"\d+(?:\.\d+)?")
_TIMES = re.compile(r"(?<=\d)\s*x\s*(?=\d)")
_PAIR = re.compile(r"(?<![\d.x])2\s*[x/-]?\s*(?:l(?![a-z])|angles?)")
_NOISE = re.compile(r"kg\s*/\s*m|mm|[\s\-‐–−_/+.]")


class Parts(NamedTuple):
    #: The letters as typed, and the family that they name, if any.
    letters: str
    family: str | None
    sizes: tuple[float, ...]


def family_named(text: str) -> str | None:
    parts = take_apart(text)
    return None if parts.sizes else parts.family


def take_apart(text: str) -> Parts:
    if len(text.strip()) > _LONGEST:
        return Parts(text, None, ())
    plain = unicodedata.normalize("NFKC", text).lower().translate(_SIGNS)
    plain = "".join(c for c in plain if unicodedata.category(c) != "Cf")
    plain = _PAIR.sub("double", _TIMES.sub("x", plain.replace("mm", " ")))
    sizes = tuple(float(number) for number in _NUMBER.findall(plain))
    letters = _NOISE.sub("", _NUMBER.sub("", _TIMES.sub(" ", plain)))
    family = _FAMILY_BY_LETTERS.get(letters)
    if family in ("L", "2L", "SHS") and len(sizes) == 2 and sizes[1] < sizes[0] / 3:
        sizes = (sizes[0], *sizes)  # `SHS 250x12.5` gives its equal sides once.
    if family == "L" and len(sizes) == 3:
        # The long leg goes first. Not for a pair, where the order says which legs are back to back.
        sizes = (max(sizes[:2]), min(sizes[:2]), sizes[2])
    return Parts(letters, family, sizes)
