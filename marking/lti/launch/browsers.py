"""Recognises the browser that began a launch, so that no other browser can finish it.

One random secret is kept in two cookies. The first comes back with the LMS's cross-site POST, in a
frame too. The second comes back only where the session's cookie would.
"""

import re
import secrets
from hashlib import sha256

from django.conf import settings
from django.http import HttpRequest, HttpResponse

from marking.courses.access import site_address

_ANYWHERE, _FIRST_PARTY = "stepmark_lti_state", "stepmark_lti_tab"
_SECRET = re.compile("[0-9a-f]{32}")


def secret(request: HttpRequest) -> str:
    return _cookie(request, _ANYWHERE) or first_party_secret(request)


def first_party_secret(request: HttpRequest) -> str:
    return _cookie(request, _FIRST_PARTY)


def holds(request: HttpRequest, wanted: str) -> bool:
    """Whether the browser has the secret with this digest: in a cookie, or posted by our script."""
    posted = request.POST.get("browser", "") if is_from_our_page(request) else ""
    held = _cookie(request, _ANYWHERE), first_party_secret(request), _checked(posted)
    return any(secret and digest(secret) == wanted for secret in held)


def new_secret() -> str:
    return secrets.token_hex(16)


def digest(secret: str) -> str:
    return sha256(secret.encode(errors="replace")).hexdigest()


def remember(response: HttpResponse, secret: str) -> None:
    response.set_cookie(_name(_ANYWHERE), secret, secure=True, httponly=True)
    # Python's cookies support `Partitioned` only from 3.14.
    response.cookies[_name(_ANYWHERE)]["samesite"] = "None; Partitioned"
    is_https = settings.SESSION_COOKIE_SECURE
    response.set_cookie(_name(_FIRST_PARTY), secret, secure=is_https, httponly=True, samesite="Lax")


def is_from_our_page(request: HttpRequest) -> bool:
    """Whether the request came from one of our own pages, going by its Origin header.

    This replaces the CSRF token, whose cookie a cross-site frame lacks.
    """
    return request.headers.get("Origin") == site_address(request)


def is_framed(request: HttpRequest) -> bool:
    return request.headers.get("Sec-Fetch-Dest") in ("iframe", "frame")


def _cookie(request: HttpRequest, name: str) -> str:
    return _checked(request.COOKIES.get(_name(name), ""))


def _checked(secret: str) -> str:
    return secret if _SECRET.fullmatch(secret) else ""


def _name(name: str) -> str:
    return f"__Host-{name}" if settings.SESSION_COOKIE_SECURE else name
