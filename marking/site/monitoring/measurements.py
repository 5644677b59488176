"""How the service is doing, for the health check, the status page and the metrics."""

import sqlite3
from datetime import timedelta
from typing import NamedTuple

import redis
from django.conf import settings
from django.db.models import Count, F, Max, Min, QuerySet
from django.utils import timezone
from redis.backoff import NoBackoff
from redis.retry import Retry

from marking.assignments.models import Marking, Submission
from marking.common import embedded_queue
from marking.common.queues import QUEUES

RECENTLY = timedelta(minutes=5)
_REDIS_SECONDS = 1
#: Markings have no index by time, so recent ones are sought among this many latest submissions.
_LOOKED_AT = 10_000


class Waiting(NamedTuple):
    submissions: int
    #: How long the oldest has waited; 0 if there is none.
    seconds: float


def queue_depths() -> dict[str, int] | None:
    """How many tasks no worker has yet taken, or None if the broker does not answer."""
    try:
        found = _redis_depths() if settings.REDIS_URL else embedded_queue.depths()
    except (redis.RedisError, sqlite3.Error, OSError):
        return None
    return {name: found.get(name, 0) for name in QUEUES}


def _redis_depths() -> dict[str, int]:
    with redis.Redis.from_url(
        str(settings.REDIS_URL),
        socket_connect_timeout=_REDIS_SECONDS,
        socket_timeout=_REDIS_SECONDS,
        retry=Retry(NoBackoff(), 0),
    ) as client:
        lengths = client.pipeline(transaction=False)
        for name in QUEUES:
            lengths.llen(name)
        return dict(zip(QUEUES, lengths.execute(), strict=True))


def waiting() -> Waiting:
    found = Marking.objects.filter(status=Marking.Status.WAITING).aggregate(
        count=Count("submission", distinct=True), since=Min("requested_at")
    )
    now = timezone.now()
    return Waiting(found["count"], max(0, (now - (found["since"] or now)).total_seconds()))


def recent_delays() -> list[float]:
    """Lists how many seconds each recent marking took from being stored, shortest first."""
    last = Submission.objects.aggregate(last=Max("pk", default=0))["last"]
    finished = Marking.objects.filter(
        submission__gt=last - _LOOKED_AT, finished_at__gte=timezone.now() - RECENTLY
    )
    # A regrade's markings are finished before they are stored.
    live = finished.filter(requested_at__lte=F("finished_at"))
    times = live.values_list("requested_at", "finished_at")
    return sorted((end - start).total_seconds() for start, end in times if end)


def quantile(ordered: list[float], share: float) -> float:
    return ordered[min(len(ordered) - 1, int(share * len(ordered)))]


def recent_faults() -> QuerySet[Marking]:
    """Finds the last day's faults of the marker, unless the submission has been marked again."""
    since = timezone.now() - timedelta(days=1)
    return Marking.objects.standing().filter(status=Marking.Status.FAULT, finished_at__gte=since)
