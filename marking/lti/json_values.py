"""Taking values out of a platform's JSON, which may hold anything."""

import re
from typing import Any

_UNSTORABLE = re.compile("[\x00-\x1f\x7f\ud800-\udfff]")


def plain(value: object, longest: int) -> str:
    """Tidies text from an LMS so that any database will store it. Not for identifiers."""
    return _UNSTORABLE.sub(" ", value).strip()[:longest] if isinstance(value, str) else ""


def is_identifier(value: object, longest: int = 255) -> bool:
    """Whether it can be stored as it is. Tidying an identifier could make two into one."""
    return isinstance(value, str) and 0 < len(value) <= longest and not _UNSTORABLE.search(value)


def part(whole: dict[str, Any], name: str) -> dict[str, Any]:
    """Gives the named member if it is a JSON object, and otherwise an empty one."""
    return value if isinstance(value := whole.get(name), dict) else {}
