"""Taking values out of a platform's JSON, which may hold anything."""

import re
from typing import Any

_UNSTORABLE = re.compile("[\x00-\x1f\x7f\ud800-\udfff]")


def plain(value: object, longest: int) -> str:
    """A platform's words, as any database will store them. Not for identifiers."""
    return _UNSTORABLE.sub(" ", value).strip()[:longest] if isinstance(value, str) else ""


def is_identifier(value: object, longest: int = 255) -> bool:
    """An identifier is never tidied, since two might then become one."""
    return isinstance(value, str) and 0 < len(value) <= longest and not _UNSTORABLE.search(value)


def part(whole: dict[str, Any], name: str) -> dict[str, Any]:
    """Empty unless it is an object."""
    return value if isinstance(value := whole.get(name), dict) else {}
