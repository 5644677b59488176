"""Marking on the workers. The database says what waits; the broker only wakes a worker."""

import logging
from datetime import timedelta
from functools import lru_cache
from typing import cast

from celery import shared_task
from django.db import InterfaceError, OperationalError, transaction
from django.db.models import F
from django.utils import timezone

from marking.assignments.models import Marking, StepResult
from marking.marker.marker import Marker
from marking.marker.reading import DecimalMark
from marking.marker.results import Policy

logger = logging.getLogger(__name__)

#: The database was busy or away. That says nothing about the submission, so it stays waiting.
PASSING_ERRORS = (OperationalError, InterfaceError)
PATIENCE = timedelta(seconds=20)
_MOST_DOUBLINGS = 4

_marker = lru_cache(maxsize=256)(Marker)


@shared_task(autoretry_for=PASSING_ERRORS, retry_backoff=True, max_retries=4)
def mark_submission(submission_id: int) -> None:
    """Finish the submission's waiting marking, if it has one. Safe to deliver many times."""
    waiting = Marking.objects.filter(submission=submission_id, status=Marking.Status.WAITING)
    marking = waiting.select_related("submission__attempt__variant__version").first()
    if marking is None:
        return
    # Of two workers that got this far, only one finds the row still waiting.
    unfinished = waiting.filter(pk=marking.pk)
    submission = marking.submission
    try:
        marker = _marker(submission.attempt.variant.restore().solution, Policy(**marking.policy))
        script = marker.mark(submission.answers, cast(DecimalMark, submission.decimal_mark))
        with transaction.atomic():
            if unfinished.update(
                status=Marking.Status.MARKED, score=script.score, finished_at=timezone.now()
            ):
                StepResult.objects.bulk_create(
                    StepResult(
                        marking=marking,
                        step=step.id,
                        outcome=step.outcome,
                        slip=step.slip or "",
                        score=step.score,
                        feedback=step.feedback,
                    )
                    for step in script.steps
                )
    except PASSING_ERRORS:
        raise
    except Exception as error:
        logger.exception("the marker failed on submission %s", submission_id)
        unfinished.update(
            status=Marking.Status.FAULT, fault=repr(error)[:1000], finished_at=timezone.now()
        )


def queue(submission_id: int) -> bool:
    """Wake a worker. Never raises: what the broker does not take, the sweep sends later."""
    try:
        mark_submission.delay(submission_id)
    except Exception as error:
        logger.warning(
            "submission %s is stored but not yet queued (%s)", submission_id, type(error).__name__
        )
        return False
    return True


def requeue_waiting(older_than: timedelta) -> int:
    """Queue again whatever has waited this long since it was last queued; returns how many.

    The wait doubles each time, up to 16-fold, so that a slow queue is not filled with copies.
    """
    now, count = timezone.now(), 0
    overdue = Marking.objects.filter(status=Marking.Status.WAITING, queued_at__lte=now - older_than)
    for marking in overdue.order_by("id"):
        if marking.queued_at > now - older_than * 2 ** min(marking.times_requeued, _MOST_DOUBLINGS):
            continue
        if not queue(marking.submission_id):
            break
        overdue.filter(pk=marking.pk).update(queued_at=now, times_requeued=F("times_requeued") + 1)
        count += 1
    return count


@shared_task
def sweep() -> int:
    return requeue_waiting(PATIENCE)
