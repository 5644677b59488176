"""Turning the backticks of an error message into quotation marks, for a page."""

import re


def with_quotes(message: str) -> str:
    """Messages quote with backticks, which suit a terminal but not a page."""
    return re.sub(r"`([^`]*)`", r"“\1”", message) if "`" in message else message
