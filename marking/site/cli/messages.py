import sys


def printable(text: str) -> str:
    """One line with no control characters, so that a user's text cannot drive the terminal."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else " " if c.isspace() else "?" for c in text)


def tell(message: str) -> None:
    print(f"stepmark: {printable(message)}", file=sys.stderr)
