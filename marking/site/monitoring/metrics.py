"""/metrics, for Prometheus.

Workers may be on other machines, so what they do is read from the database at each scrape. Only
requests are counted in memory, which gunicorn's processes share: see `gunicorn_config`.
"""

import os
from collections.abc import Iterator
from functools import cache

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.db import Error as DatabaseError
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.crypto import constant_time_compare
from django.views.decorators.cache import never_cache
from prometheus_client import CollectorRegistry, Counter, Histogram, Metric, generate_latest
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.multiprocess import MultiProcessCollector
from prometheus_client.registry import Collector

from marking.assignments.models import Sitting, Submission
from marking.common.models import Heartbeat
from marking.common.queues import QUEUES
from marking.lti.models import Delivery
from marking.lti.services.turns import unreachable
from marking.site.monitoring import measurements

_TEXT_FORMAT = "text/plain; version=0.0.4; charset=utf-8"

_this_process = CollectorRegistry()
_REQUESTS = Counter(
    "stepmark_requests", "Requests answered.", ["route", "status"], registry=_this_process
)
_SECONDS = Histogram(
    "stepmark_request_seconds",
    "Time in Django, without any wait for a thread.",
    ["route"],
    buckets=(0.025, 0.1, 0.25, 0.5, 1, 2.5, 10),
    registry=_this_process,
)


def count_request(route: str, status: int, seconds: float) -> None:
    requests, times = _series(route, status)
    requests.inc()
    times.observe(seconds)


@cache
def _series(route: str, status: int) -> tuple[Counter, Histogram]:
    return _REQUESTS.labels(route, status), _SECONDS.labels(route)


@login_not_required
@never_cache
def metrics(request: HttpRequest) -> HttpResponse:
    if not (token := settings.STEPMARK_METRICS_TOKEN):
        raise Http404
    scheme, _, given = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() != "bearer" or not constant_time_compare(given, token):
        return HttpResponse(status=401, headers={"WWW-Authenticate": "Bearer"})
    registry = CollectorRegistry()
    registry.register(_Service())
    if os.environ.get("PROMETHEUS_MULTIPROC_DIR"):
        MultiProcessCollector(registry)  # type: ignore[no-untyped-call]
    else:
        registry.register(_REQUESTS)
        registry.register(_SECONDS)
    return HttpResponse(generate_latest(registry), _TEXT_FORMAT)


class _Service(Collector):
    """Collects the service's gauges. One that cannot be read is left out, never given as 0."""

    def collect(self) -> Iterator[Metric]:
        depths = measurements.queue_depths()
        yield _gauge("broker_up", "Whether the broker answers.", depths is not None)
        yield _by("queue", "queue_depth", "Tasks that no worker has taken.", dict(depths or {}))
        try:
            stored = list(_from_the_database())
        except DatabaseError:
            stored = []
        yield _gauge("database_up", "Whether the database answers.", bool(stored))
        yield from stored


def _from_the_database() -> Iterator[Metric]:
    taken, waiting = Heartbeat.objects.queues_taken(), measurements.waiting()
    workers = {name: float(taken.count(name)) for name in QUEUES}
    yield _by("queue", "workers", "Workers seen in the last ten seconds.", workers)
    yield _gauge("submissions_waiting", "Stored but not marked.", waiting.submissions)
    yield _gauge("oldest_waiting_seconds", "How long the oldest has waited.", waiting.seconds)
    yield _gauge("submissions", "All that are stored.", Submission.objects.count())
    under_way = Sitting.objects.filter(finished_at=None).count()
    yield _gauge("sittings", "Exams begun and not yet handed in.", under_way)
    faults = measurements.recent_faults().count()
    yield _gauge("marker_faults", "Of the last day, and not marked again.", faults)
    yield _gauge("lms_unreachable", "Platforms that work is waiting for.", unreachable().count())
    queued = Delivery.objects.exclude(due_at=None)
    yield _gauge("lms_marks_waiting", "Queued for an LMS.", queued.filter(failures=0).count())
    refused = queued.exclude(failures=0).count()
    yield _gauge("lms_marks_refused", "Refused by an LMS, and to be tried again.", refused)
    delays = measurements.recent_delays()
    shares = {str(q): measurements.quantile(delays, q) for q in (0.5, 0.95, 1) if delays}
    yield _by("quantile", "marking_delay_seconds", "Stored to marked, over five minutes.", shares)


def _gauge(name: str, meaning: str, value: float) -> Metric:
    return GaugeMetricFamily(f"stepmark_{name}", meaning, value)


def _by(label: str, name: str, meaning: str, values: dict[str, float]) -> Metric:
    family = GaugeMetricFamily(f"stepmark_{name}", meaning, labels=[label])
    for key, value in values.items():
        family.add_metric([key], value)
    return family
