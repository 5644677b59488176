"""Text that is safe for any terminal."""

import sys
import unicodedata
from typing import TextIO

_PLAIN = {"−": "-", "·": "*", "×": "x", "…": "...", "°": " deg", "≤": "<=", "≥": ">=", "→": "->"}


def tell(message: str) -> None:
    print(f"stepmark: {printable(message, sys.stderr)}", file=sys.stderr)


def say(message: str) -> None:
    print(printable(message, sys.stdout))


def printable(text: str, stream: TextIO) -> str:
    """Makes text one line with no control characters, so that it cannot drive the terminal."""
    if text.isascii() and text.isprintable():
        return text
    return "".join(_shown(character, stream.encoding or "utf-8") for character in text)


def _shown(character: str, encoding: str) -> str:
    if not character.isprintable():
        return " " if character.isspace() else "?"
    if character.encode(encoding, "ignore"):
        return character
    # The console has no such character: χ becomes chi, m₂ m2 and cm⁴ cm^4.
    name = unicodedata.name(character, "")
    if name.startswith("GREEK") and " LETTER " in name:
        letter = name.split()[3].lower().replace("lamda", "lambda")
        return letter.title() if character.isupper() else letter
    if unicodedata.combining(character):
        return ""
    plain = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return _PLAIN.get(character) or ("^" if "SUPERSCRIPT" in name else "") + (plain or "?")
