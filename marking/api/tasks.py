"""Each piece of a batch queues the next, behind whatever students wait for."""

from celery import shared_task
from django.db.models import F
from django.utils import timezone

from marking.api import batches
from marking.api.models import Batch
from marking.assignments.tasks import PATIENCE
from marking.common.enqueue import enqueue


@shared_task
def mark_batch(batch_id: int, turn: int) -> None:
    """Safe to deliver many times, or to lose."""
    mine = Batch.objects.filter(pk=batch_id, turn=turn)
    batch = mine.first()
    if batch is None or not mine.update(turn=F("turn") + 1, queued_at=timezone.now()):
        return
    batches.mark_piece(batch)
    if batch.waiting().exists():
        queue(batch_id, turn + 1)


def queue(batch_id: int, turn: int) -> None:
    enqueue(f"batch {batch_id}", lambda: mark_batch.delay(batch_id, turn))


def resume(batch: Batch) -> None:
    """Queue an unfinished batch again if it has stalled. Its owner's polling is the sweep."""
    now = timezone.now()
    if Batch.objects.filter(pk=batch.pk, queued_at__lte=now - PATIENCE).update(queued_at=now):
        queue(batch.pk, batch.turn)
