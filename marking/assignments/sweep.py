"""The task that runs every few seconds, and does whatever a lost message or a deadline left."""

from celery import shared_task

from marking.assignments.tasks import requeue_waiting, warm_up_marker
from marking.assignments.work.expiry import collect
from marking.common.queues import PATIENCE


@shared_task(name="marking.assignments.tasks.sweep")
def sweep() -> int:
    """Hand in work whose time is over, and queue again what has waited. Returns how many waited."""
    collect()
    requeued = requeue_waiting(PATIENCE)
    warm_up_marker()
    return requeued
