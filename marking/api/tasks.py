"""Marking a batch on the workers. Each piece queues the next, behind students' submissions."""

from celery import shared_task

from marking.api import batches
from marking.api.models import Batch
from marking.common import pieces


@shared_task
def mark_batch(batch_id: int, turn: int) -> None:
    """Marks a batch's next piece. The message is safe to deliver many times, or to lose."""
    if batch := pieces.claim(Batch.objects.all(), batch_id, turn):
        batches.mark_piece(batch)
        if batch.waiting().exists():
            queue(batch_id, turn + 1)


def queue(batch_id: int, turn: int) -> None:
    pieces.queue(mark_batch, batch_id, turn)


def resume(batch: Batch) -> None:
    """Queues an unfinished batch again if it has stalled. Called whenever its owner polls it."""
    pieces.resume(mark_batch, Batch.objects.filter(pk=batch.pk))
