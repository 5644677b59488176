"""The health checks: /healthz for the whole service, and /livez for this web server alone."""

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.db import Error as DatabaseError
from django.http import HttpRequest, HttpResponse
from django.views.decorators.cache import never_cache

from marking.common.models import Heartbeat
from marking.common.queues import LIVE
from marking.site.monitoring.measurements import queue_depths


@login_not_required
@never_cache
def healthz(request: HttpRequest) -> HttpResponse:
    """Answers 200 if a submission made now would be stored and marked."""
    try:
        fault = _fault()
    except DatabaseError:
        fault = "the database does not answer"
    response = HttpResponse(
        f"{fault or 'ok'}\n", content_type="text/plain", status=503 if fault else 200
    )
    # Django logs every 503 as an error, which would be a line for each poll.
    response._has_been_logged = True  # type: ignore[attr-defined]
    return response


def _fault() -> str:
    taken = Heartbeat.objects.queues_taken()
    # A worker cannot tell a frozen Redis from an idle one.
    if settings.REDIS_URL and queue_depths() is None:
        return "Redis does not answer"
    if LIVE not in taken:
        return "no worker is marking" if taken else "no worker is running"
    return ""


@login_not_required
@never_cache
def livez(request: HttpRequest) -> HttpResponse:
    """Answers 200 if this web server is up.

    It is for whatever would restart or bypass the server, which mends no database, Redis or worker.
    """
    return HttpResponse("ok\n", content_type="text/plain")
