"""Gives every failure the same JSON shape. It reads no table, since the database may be down."""

from collections.abc import Mapping

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.cache import add_never_cache_headers

PREFIX = "/api/v1/"

#: Each status's code, and what is said when there is nothing more particular to say.
STATUSES = {
    400: ("bad_request", "The request could not be read."),
    401: ("no_token", "Send a token that has not been revoked, as `Authorization: Bearer TOKEN`."),
    403: ("forbidden", "Your account may not do that."),
    404: ("not_found", "There is nothing at this address that is yours to see."),
    405: ("wrong_method", "This address does not take that method. See the `Allow` header."),
    409: ("refused", "The rules of the assignment do not allow that just now."),
    413: ("too_large", "The body is larger than 2.5 MB."),
    422: ("invalid", "A field is missing or wrong. See `fields`."),
    429: ("throttled", "There have been too many requests. See the `Retry-After` header."),
    500: ("server_error", "Something went wrong on the server."),
    503: ("unavailable", "The site cannot reach its database just now. Send this again shortly."),
}
_MOST_FIELDS = 20


class Invalid(Exception):
    """The error for a request's field that is well formed, but whose value cannot be used."""

    def __init__(self, field: str, message: str) -> None:
        super().__init__(message)
        self.fields = {field: message}


def failure(
    status: int, message: str = "", fields: Mapping[str, str] | None = None, code: str = ""
) -> HttpResponse:
    usual_code, usual_message = STATUSES.get(status, STATUSES[500 if status >= 500 else 400])
    faults = list((fields or {}).items())[:_MOST_FIELDS]
    if faults and not message:
        message = ": ".join(faults[0])
    error = {
        "code": code or usual_code,
        "message": message or usual_message,
        "fields": [{"field": field, "message": fault} for field, fault in faults],
    }
    response = JsonResponse({"error": error}, status=status)
    if status == 401:
        response["WWW-Authenticate"] = "Bearer"
    add_never_cache_headers(response)
    return response


def as_json_error(request: HttpRequest, response: HttpResponse) -> HttpResponse:
    """Replaces an HTML error page with the JSON error shape, at the API's addresses."""
    if response.status_code < 400 or not request.path_info.startswith(PREFIX):
        return response
    if response.get("Content-Type") != "application/json":
        shaped = failure(response.status_code)
        response.content = shaped.content
        for name, value in shaped.items():
            response[name] = value
        response["Content-Length"] = len(response.content)
    return response
