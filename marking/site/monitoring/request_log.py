"""Logs and measures each request, by its route's name, since a path may hold a secret."""

import logging
import secrets
import time
from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponseBase

from marking.site.monitoring import logs, metrics
from marking.site.production import POLLED

_METHODS = {"GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"}

logger = logging.getLogger(__name__)
_Handler = Callable[[HttpRequest], HttpResponseBase]


def log_requests(get_response: _Handler) -> _Handler:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        started, name = time.perf_counter(), secrets.token_hex(8)
        outside = logs.request_id.set(name)
        try:
            response = get_response(request)
            response["X-Request-ID"] = name
            _record(request, response.status_code, time.perf_counter() - started)
        finally:
            logs.request_id.reset(outside)
        return response

    return middleware


def _record(request: HttpRequest, status: int, seconds: float) -> None:
    if request.resolver_match:
        route = request.resolver_match.view_name
    else:
        route = "static" if request.path.startswith(settings.STATIC_URL) else "none"
    if settings.STEPMARK_METRICS_TOKEN:
        metrics.count_request(route, status, seconds)
    if logger.isEnabledFor(logging.INFO) and not (route in POLLED and status == 200):
        # Only a user who is loaded already, so that a line never costs a query.
        user = request.__dict__.get("_cached_user")
        fields = {
            "route": route,
            "method": request.method if request.method in _METHODS else "other",
            "status": status,
            "ms": round(seconds * 1000, 1),
            "user": user.pk if user else None,
        }
        logger.info("request", extra=fields)
