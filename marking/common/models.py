"""Workers' heartbeats and throttles' counts. Their migrations are in the `site` app."""

from datetime import timedelta

from django.db import models
from django.utils import timezone

HEARTBEAT_INTERVAL = timedelta(seconds=2)
_SILENCE = 5 * HEARTBEAT_INTERVAL


class HeartbeatQuerySet(models.QuerySet["Heartbeat"]):
    def recent(self) -> "HeartbeatQuerySet":
        return self.filter(seen_at__gte=timezone.now() - _SILENCE)

    def queues_taken(self) -> list[str]:
        """Lists the queues that live workers serve. A queue with two workers is listed twice."""
        return [name for worker in self.recent() for name in worker.queues]


class Heartbeat(models.Model):
    """When a worker was last connected to its broker.

    Celery's own ping needs fanout messages, which the SQLite broker does not have.
    """

    worker = models.CharField(max_length=300, primary_key=True)
    seen_at = models.DateTimeField()
    #: The names of the queues that it serves.
    queues = models.JSONField(default=list)

    objects = HeartbeatQuerySet.as_manager()

    class Meta:
        app_label = "site"

    def __str__(self) -> str:
        return self.worker

    @property
    def silent_seconds(self) -> float:
        return max(0, (timezone.now() - self.seen_at).total_seconds())

    @property
    def is_recent(self) -> bool:
        return self.silent_seconds <= _SILENCE.total_seconds()


class Allowance(models.Model):
    """How much of one throttle one user or address has used up."""

    digest = models.CharField(max_length=64, primary_key=True)
    #: When their allowance will be full again, in seconds since 1970.
    full_at = models.FloatField()

    class Meta:
        app_label = "site"

    def __str__(self) -> str:
        return self.digest
