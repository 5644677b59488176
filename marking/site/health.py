from django.contrib.auth.decorators import login_not_required
from django.db import Error as DatabaseError
from django.http import HttpRequest, HttpResponse
from django.views.decorators.cache import never_cache

from marking.site.models import Heartbeat


@login_not_required
@never_cache
def healthz(request: HttpRequest) -> HttpResponse:
    """200 when a submission made now would be stored and marked."""
    try:
        fault = "" if Heartbeat.objects.recent().exists() else "no worker is running"
    except DatabaseError:
        fault = "the database does not answer"
    response = HttpResponse(
        f"{fault or 'ok'}\n", content_type="text/plain", status=503 if fault else 200
    )
    # Django logs every 503 as an error, which would be a line for each poll.
    response._has_been_logged = True  # type: ignore[attr-defined]
    return response
