"""Regrading on the workers. Each batch queues the next, behind whatever students have submitted."""

from celery import shared_task
from django.db import transaction
from django.db.models import F, Q
from django.utils import timezone

from marking.assignments.tasks import PATIENCE
from marking.common.enqueue import enqueue
from marking.gradebook.models import Regrade
from marking.gradebook.regrades.batches import Bookmark, mark_batch


@shared_task(name="marking.gradebook.tasks.regrade_batch")
def regrade_batch(regrade_id: int, turn: int, question: int = 0, attempt: int = 0) -> None:
    """Safe to deliver many times, or to lose."""
    mine = Regrade.objects.filter(pk=regrade_id, turn=turn)
    regrade = mine.first()
    if regrade is None or not mine.update(turn=F("turn") + 1, queued_at=timezone.now()):
        return
    if place := mark_batch(regrade, Bookmark(question, attempt)):
        _queue(regrade_id, turn + 1, *place)


def queue_on_commit(regrade: Regrade) -> None:
    regrade_id, turn = regrade.pk, regrade.turn
    transaction.on_commit(lambda: _queue(regrade_id, turn))


def resume_regrades() -> int:
    """Queue each regrade that has stalled, and each preview, which new work may have overtaken."""
    now = timezone.now()
    unfinished = Q(is_marking=True) | Q(status=Regrade.Status.PROPOSED)
    idle = Regrade.objects.filter(unfinished, queued_at__lte=now - PATIENCE)
    return sum(
        _queue(regrade_id, turn)
        for regrade_id, turn in idle.values_list("pk", "turn")
        if idle.filter(pk=regrade_id).update(queued_at=now)
    )


def _queue(regrade_id: int, turn: int, *place: int) -> bool:
    return enqueue(f"regrade {regrade_id}", lambda: regrade_batch.delay(regrade_id, turn, *place))
