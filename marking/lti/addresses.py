"""Checks the web addresses that an LMS gives, and lists those that Stepmark gives it."""

import re
from urllib.parse import urlsplit

from django.conf import settings
from django.urls import reverse

from marking.lti.json_values import is_identifier

_LOOPBACK = ("localhost", "127.0.0.1", "::1")
# Allows no character that could break out of a content security policy.
_HOST = re.compile(r"([a-z0-9._-]+|\[[0-9a-f:]+\])(:[0-9]{1,5})?")


def origin(url: object) -> str:
    """Gives a URL's origin. Empty unless it is https, or both it and this site are on loopback."""
    if not (isinstance(url, str) and is_identifier(url, 8000)) or url != url.strip():
        return ""
    try:
        parts = urlsplit(url)
    except ValueError:
        return ""
    ours = urlsplit(settings.STEPMARK_URL).hostname or "localhost"
    is_local = parts.scheme == "http" and parts.hostname in _LOOPBACK and ours in _LOOPBACK
    if not ((parts.scheme == "https" or is_local) and _HOST.fullmatch(parts.netloc.lower())):
        return ""
    return f"{parts.scheme}://{parts.netloc.lower()}".removesuffix(":80" if is_local else ":443")


def ours(site: str) -> dict[str, str]:
    return {name: site + reverse(f"lti-{name}") for name in ("login", "launch", "jwks")}
