"""Reads a verdict as it is written in a file of scripts: yes, NOT OK, Inadequate."""

import re

from marking.marker.reading.errors import Unreadable
from marking.marker.reading.typography import plain_text

#: Words that "not" can turn round.
_QUALITIES = (
    "ok okay true pass passes passed verified adequate satisfactory satisfied sufficient safe"
    " acceptable accepted good fine compliant complies comply"
)
_YES = "yes y t ja wahr oui vrai ✓ ✔ ☑ ✅"
_NO = (
    "no n f false nok ng fail fails failed failure inadequate unverified unsatisfactory"
    " unsatisfied insufficient unsafe unacceptable nein falsch non faux ✗ ✘ ❌"
)
_VERDICTS = {
    **dict.fromkeys(f"{_YES} {_QUALITIES}".split(), True),
    **dict.fromkeys([*_NO.split(), *(f"not{word}" for word in _QUALITIES.split())], False),
}
_FILLERS = {"it", "it's", "is", "does", "the", "check", "or", "so", "therefore", "hence"}

_RESPELLINGS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in [
        (r"\b([on])\.\s?([kg])\b", r"\1\2"),  # O.K. and N.G.
        (r"n't\b", " not"),
        (r"\b(?:not|non(?=-)|no(?=\s+good))[\s_-]*", "not"),
    ]
]
# A leading ! is left alone, since a programmer's `!OK` means the opposite of `OK!`.
_PUNCTUATION = re.compile(r"(?:[\s.,;:?'\"“”()*_/∴=>→-]|!(?![!\s]*\w)|(?<=\w)!+)+|(?=[✓✔✗✘])")


def read_verdict(text: str) -> bool | None:
    """Reads yes or no, or None for a blank. Several words must agree: `No, not adequate`."""
    known = _VERDICTS.get(text)
    if known is not None:
        return known
    plain = plain_text(text).casefold()
    if not plain:
        return None
    for pattern, replacement in _RESPELLINGS:
        plain = pattern.sub(replacement, plain)
    words = [word for word in _PUNCTUATION.split(plain) if word and word not in _FILLERS]
    if not words or any(word not in _VERDICTS for word in words):
        raise Unreadable("This cannot be read as a verdict. Answer yes or no.")
    verdicts = {_VERDICTS[word] for word in words}
    if len(verdicts) > 1:
        raise Unreadable("This says both yes and no. Give one of them.", ambiguous=True)
    return verdicts.pop()
