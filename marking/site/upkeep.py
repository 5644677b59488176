"""What every worker does besides its tasks: show that it is alive, and ask for a sweep."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from typing import Any

from celery import bootsteps
from django.db import connection
from django.utils import timezone

from marking.assignments.tasks import requeue_waiting, sweep
from marking.site import embedded_queue
from marking.site.models import HEARTBEAT_INTERVAL, Heartbeat

SWEEP_INTERVAL = timedelta(seconds=5)

logger = logging.getLogger(__name__)


class Upkeep(bootsteps.StartStopStep):
    """Celery starts this whenever the worker gains its broker, and stops it on losing it.

    It runs on the worker's own timer, so it needs no beat process and works with every pool.
    """

    requires = ("celery.worker.consumer.tasks:Tasks",)

    def __init__(self, consumer: Any, **options: Any) -> None:
        super().__init__(consumer, **options)
        self.worker: str = consumer.hostname
        self.timers: list[Any] = []

    def start(self, consumer: Any) -> None:
        with _chore("queue the waiting submissions"):
            # Whatever was sent before now may have been lost with a worker or the broker.
            requeue_waiting(timedelta(0))
            Heartbeat.objects.filter(seen_at__lt=timezone.now() - timedelta(days=1)).delete()
        self.beat()
        self.timers = [
            consumer.timer.call_repeatedly(HEARTBEAT_INTERVAL.total_seconds(), self.beat),
            consumer.timer.call_repeatedly(SWEEP_INTERVAL.total_seconds(), self.ask_for_sweep),
        ]

    def stop(self, consumer: Any) -> None:
        if not self.timers:
            return
        while self.timers:
            self.timers.pop().cancel()
        with _chore("remove the heartbeat"):
            Heartbeat.objects.filter(worker=self.worker).delete()

    def shutdown(self, consumer: Any) -> None:
        self.stop(consumer)

    def beat(self) -> None:
        with _chore("record the heartbeat"):
            Heartbeat(worker=self.worker, seen_at=timezone.now()).save()

    def ask_for_sweep(self) -> None:
        with _chore("ask for a sweep"):
            # A sweep stuck behind a backlog lapses, or it would queue the backlog a second time.
            sweep.apply_async(expires=SWEEP_INTERVAL.total_seconds())
            embedded_queue.purge_delivered()


@contextmanager
def _chore(what: str) -> Iterator[None]:
    """The worker must outlive a database or broker that is down for a while."""
    try:
        yield
    except Exception as error:
        logger.warning("could not %s: %s", what, " ".join(str(error).split()))
    finally:
        # The prefork pool forks from this process, and a connection must not be shared.
        connection.close()
