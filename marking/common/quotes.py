"""Turning the backticks of an error message into quotation marks, for a page."""

import re


def with_quotes(message: str) -> str:
    """Replaces a message's backticks, which suit a terminal, with quotation marks."""
    return re.sub(r"`([^`]*)`", r"“\1”", message) if "`" in message else message
