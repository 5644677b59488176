"""The error for bad input, and helpers for wording its messages."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Bad input. The message is one line that names the cause, fit to show as it stands."""


def suggestion(word: str, known: Iterable[str]) -> str:
    """Return "; did you mean `f_y`?" for a near miss, or nothing."""
    # Of `I_z` and `i_z`, the one in the case typed is entered last, and so is kept.
    ordered = sorted(known, key=lambda name: name.replace("_", "") == word.replace("_", ""))
    by_folded = {_fold(name): name for name in ordered}
    close = get_close_matches(_fold(word), by_folded, n=1, cutoff=0.7)
    return f"; did you mean `{by_folded[close[0]]}`?" if close else ""


def listed(words: Iterable[str], joiner: str = "and") -> str:
    """Join as prose does: "a, b and c"."""
    *others, last = words
    return f"{', '.join(others)} {joiner} {last}" if others else last


def quoted(text: str, limit: int = 60) -> str:
    """Put a user's text in backticks, on one short line, for use inside a message."""
    line = " ".join("".join(c if c.isprintable() else " " for c in text).split())
    return f"`{line}`" if len(line) <= limit else f"`{line[: limit - 1]}…`"


def _fold(name: str) -> str:
    return name[:100].lower().replace("_", "")
