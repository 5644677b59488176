"""Limits a request's size, adds two headers, lets health checks in and shapes the API's errors."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string

from marking.api.errors import as_json_error
from marking.site.production import POLLED

#: Django limits a form's text, but would write uploads of any size to disk, even a stranger's.
MAX_REQUEST_MEGABYTES = 110

_HEADERS = {
    "Cross-Origin-Resource-Policy": "same-origin",
    "Permissions-Policy": "camera=(), geolocation=(), microphone=(), payment=(), usb=()",
}


def guard(
    get_response: Callable[[HttpRequest], HttpResponse],
) -> Callable[[HttpRequest], HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        if request.path_info.removeprefix("/") in POLLED:
            # Prometheus and load balancers name the server's own address, which we cannot know.
            request.META["HTTP_HOST"] = "localhost"
        if _length(request) > MAX_REQUEST_MEGABYTES * 2**20:
            page = render_to_string("413.html", {"megabytes": MAX_REQUEST_MEGABYTES})
            response = HttpResponse(page, status=413)
        else:
            response = get_response(request)
        response = as_json_error(request, response)
        for name, value in _HEADERS.items():
            response.setdefault(name, value)
        return response

    return middleware


def _length(request: HttpRequest) -> int:
    """Reads the request's length as Django does. Django reads no more of the body than this."""
    try:
        return int(request.META.get("CONTENT_LENGTH") or 0)
    except ValueError:
        return 0
