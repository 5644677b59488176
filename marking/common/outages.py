"""The page for a failed request. It reads no session or table, as the database may be down."""

import logging
import sys
from collections.abc import Mapping
from contextlib import suppress

from django.core.exceptions import BadRequest, SuspiciousOperation
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, UnreadablePostError
from django.http.multipartparser import MultiPartParserError
from django.template.loader import render_to_string
from django.utils.cache import add_never_cache_headers

#: The database was busy or down. The request itself may be sound, and can be tried again.
PASSING_ERRORS = (OperationalError, InterfaceError)
_UNREADABLE = (BadRequest, SuspiciousOperation, MultiPartParserError, UnreadablePostError)

logger = logging.getLogger(__name__)


def server_error(request: HttpRequest) -> HttpResponse:
    """Returns the error page for an uncaught exception in a view or a middleware.

    Django calls it while the exception is still being handled.
    """
    error = sys.exception()
    is_outage = isinstance(error, PASSING_ERRORS)
    if work := _work_sent(request):
        page = render_to_string("assignments/not_stored.html", work)
    elif is_outage:
        page = render_to_string("503.html", {"was_form": request.method == "POST"})
    else:
        page = render_to_string("500.html")
    response = HttpResponse(page, status=503 if is_outage else 500)
    add_never_cache_headers(response)
    if is_outage:
        response["Retry-After"] = "5"
        # One line in place of a traceback, since a whole hall may be trying every few seconds.
        cause = type(error and (error.__cause__ or error)).__name__
        logger.warning("the database is away or busy (%s)", cause)
        response._has_been_logged = True  # type: ignore[attr-defined]
    return response


def _work_sent(request: HttpRequest) -> dict[str, object] | None:
    """Takes a student's answers or hand-in from the request, for a form that sends them again."""
    route = request.resolver_match
    # Another site's form gets no button that would send it in the student's name.
    ours = request.headers.get("Sec-Fetch-Site", "same-origin") == "same-origin"
    if not (request.method == "POST" and route and ours):
        return None
    with suppress(*_UNREADABLE):
        is_hand_in, fields = route.url_name == "hand-in", request.POST.dict()
        if is_hand_in or ("attempt_id" in route.kwargs and "writer" in fields):
            return {
                "is_hand_in": is_hand_in,
                "action": request.get_full_path(),
                "fields": list(fields.items()),
                "answers": _named(fields, "answer-"),
                "sketches": _named(request.FILES.dict(), "sketch-"),
            }
    return None


def _named(fields: Mapping[str, object], prefix: str) -> list[tuple[str, object]]:
    return [
        (name.removeprefix(prefix), value)
        for name, value in fields.items()
        if name.startswith(prefix) and value
    ]
