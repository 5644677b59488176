from datetime import timedelta

from django.db import models
from django.utils import timezone

HEARTBEAT_INTERVAL = timedelta(seconds=2)


class HeartbeatQuerySet(models.QuerySet["Heartbeat"]):
    def recent(self) -> "HeartbeatQuerySet":
        return self.filter(seen_at__gte=timezone.now() - 5 * HEARTBEAT_INTERVAL)


class Heartbeat(models.Model):
    """When a worker last had its broker. Celery's ping needs fanout, which SQLite's lacks."""

    worker = models.CharField(max_length=300, primary_key=True)
    seen_at = models.DateTimeField()

    objects = HeartbeatQuerySet.as_manager()

    def __str__(self) -> str:
        return self.worker
