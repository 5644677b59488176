"""What every worker does besides its tasks: show that it is alive, and ask for a sweep."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from typing import Any

from celery import bootsteps
from django.db import connection
from django.utils import timezone

from marking.assignments.sweep import sweep
from marking.assignments.tasks import requeue_waiting
from marking.common import embedded_queue
from marking.common.models import HEARTBEAT_INTERVAL, Heartbeat
from marking.common.queues import BACKGROUND, HOUSEKEEPING_SECONDS, LIVE
from marking.gradebook.regrades.tasks import resume_regrades
from marking.lti.tasks import ask_for_lms_sweep
from marking.printing.tasks import resume_prints
from marking.site.models import Chore
from marking.site.tasks import keep_house

SWEEP_INTERVAL = timedelta(seconds=5)
#: A lone worker's timer may fire a little early, and its claim must still succeed.
_NEARLY_AN_INTERVAL = 0.9 * SWEEP_INTERVAL
#: If several workers connect to the broker within this time, only one queues the waiting work.
_TOGETHER = timedelta(seconds=2)

logger = logging.getLogger(__name__)


class Upkeep(bootsteps.StartStopStep):
    """Runs a worker's heartbeat and sweeps while it is connected to its broker.

    Celery starts it on connecting, and stops it when the connection is lost. It runs on the
    worker's own timer, so it needs no beat process and works with every pool.
    """

    requires = ("celery.worker.consumer.tasks:Tasks",)

    def __init__(self, consumer: Any, **options: Any) -> None:
        super().__init__(consumer, **options)
        self.worker: str = consumer.hostname
        self.queues: list[str] = []
        self.keeps_house = bool(consumer.app.conf.get("stepmark_has_no_beat"))
        self.timers: list[Any] = []

    def start(self, consumer: Any) -> None:
        self.queues = sorted(queue.name for queue in consumer.task_consumer.queues)
        with _chore("queue the waiting submissions"):
            # Whatever was sent before now may have been lost with a worker or the broker.
            if LIVE in self.queues and Chore.claim("catch up", _TOGETHER):
                requeue_waiting(timedelta(0))
        self.beat()
        self.timers = [
            consumer.timer.call_repeatedly(HEARTBEAT_INTERVAL.total_seconds(), self.beat),
            consumer.timer.call_repeatedly(SWEEP_INTERVAL.total_seconds(), self.ask_for_sweeps),
        ]
        logger.info("worker ready", extra={"worker": self.worker, "queues": self.queues})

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
            Heartbeat(worker=self.worker, seen_at=timezone.now(), queues=self.queues).save()

    def ask_for_sweeps(self) -> None:
        """Starts the sweeps, but only for queues that this worker serves, so that none piles up."""
        with _chore("ask for a sweep"):
            if LIVE in self.queues and Chore.claim("sweep", _NEARLY_AN_INTERVAL):
                # A sweep stuck behind a backlog expires, or it would queue the backlog a second
                # time.
                sweep.apply_async(expires=SWEEP_INTERVAL.total_seconds())
        with _chore("resume the background work"):
            if BACKGROUND in self.queues and Chore.claim("resume", _NEARLY_AN_INTERVAL):
                resume_regrades()
                resume_prints()
                ask_for_lms_sweep()
                embedded_queue.purge_delivered()
        with _chore("ask for housekeeping"):
            if self.keeps_house and Chore.claim("house", timedelta(seconds=HOUSEKEEPING_SECONDS)):
                keep_house.delay()


@contextmanager
def _chore(what: str) -> Iterator[None]:
    """Logs a failure and carries on, since the worker must outlive a database or broker outage."""
    try:
        yield
    except Exception as error:
        logger.warning("could not %s: %s", what, error)
    finally:
        # The prefork pool forks from this process, and a connection must not be shared.
        connection.close()
