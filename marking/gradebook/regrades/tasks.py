"""Regrading on the workers. Each batch queues the next, behind whatever students have submitted."""

from celery import shared_task
from django.db.models import Q

from marking.common import pieces
from marking.gradebook.models import Regrade
from marking.gradebook.regrades.batches import Bookmark, mark_batch


@shared_task(name="marking.gradebook.tasks.regrade_batch")
def regrade_batch(regrade_id: int, turn: int, question: int = 0, attempt: int = 0) -> None:
    """Marks a regrade's next batch. The message is safe to deliver many times, or to lose."""
    regrade = pieces.claim(Regrade.objects.all(), regrade_id, turn)
    if regrade and (place := mark_batch(regrade, Bookmark(question, attempt))):
        pieces.queue(regrade_batch, regrade_id, turn + 1, *place)


def queue_on_commit(regrade: Regrade) -> None:
    pieces.queue_on_commit(regrade_batch, regrade.pk, regrade.turn)


def resume_regrades() -> int:
    """Queues each stalled regrade, and each proposed one, in case students have submitted since."""
    unfinished = Q(is_marking=True) | Q(status=Regrade.Status.PROPOSED)
    return pieces.resume(regrade_batch, Regrade.objects.filter(unfinished))
