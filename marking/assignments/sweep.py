"""The task that runs every few seconds, to act on deadlines and make up for lost messages."""

from celery import shared_task

from marking.assignments.tasks import requeue_waiting, warm_up_marker
from marking.assignments.work.expiry import collect
from marking.common.queues import PATIENCE


@shared_task(name="marking.assignments.tasks.sweep")
def sweep() -> int:
    """Hand in work whose time is over, and requeue overdue markings. Returns how many of those."""
    collect()
    requeued = requeue_waiting(PATIENCE)
    warm_up_marker()
    return requeued
