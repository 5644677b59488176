"""The Celery tasks that mark submissions.

The database records which markings are waiting. A message only wakes a worker.
"""

import logging
from collections.abc import Sequence
from contextlib import suppress
from datetime import timedelta
from functools import partial
from typing import Any

from celery import shared_task, signals
from django.db import transaction
from django.db.models import F, QuerySet
from django.db.models.lookups import In
from django.utils import timezone

from checks.errors import InputError
from marking.assignments.models import Judged, Marking, Question, StepResult, Submission
from marking.assignments.warm_up import warm_up_jobs
from marking.common.enqueue import enqueue
from marking.common.outages import PASSING_ERRORS
from marking.common.prepared import Prepared, Slot, update
from marking.common.queues import PATIENCE
from marking.marker.process import jobs
from marking.marker.process.isolation import CannotStart, Crashed, MarkerProcesses
from marking.marker.process.jobs import Job, Raised
from marking.marker.results import MarkedScript, MarkedStep

logger = logging.getLogger(__name__)

_MOST_DOUBLINGS = 4
#: The marker's CPU seconds at each run. A submission that crashes every run goes to review.
SECONDS_A_TRY = (5, 10, 15)
_OUTCOME = ("status", "score", "fault", "crashes", "finished_at")

#: The marker's child processes. None outside a worker, where the marker runs in-process.
_markers: MarkerProcesses | None = None


@signals.worker_init.connect
def _isolate_the_marker(**_: Any) -> None:
    global _markers
    _markers = MarkerProcesses()


@signals.worker_process_init.connect
def _start_a_marker(**_: Any) -> None:
    if _markers:
        _markers.start_one()


@Prepared
def _waiting(*submissions: Slot) -> QuerySet[Marking]:
    theirs: Any = In(F("submission"), submissions)
    waiting = Marking.objects.filter(theirs, status=Marking.Status.WAITING)
    related = ("version", "submission__attempt__variant", "submission__attempt__question")
    return waiting.select_related(*related).defer("version__text")


@shared_task(autoretry_for=PASSING_ERRORS, retry_backoff=True, max_retries=4)
def mark_submission(*submission_ids: int) -> None:
    """Finish the waiting markings of these submissions. Safe to deliver many times.

    An exam's hand-in sends all its submissions in one task.
    """
    markings = _waiting(*submission_ids)
    for marking in markings:
        if marking.edition != marking.submission.attempt.question.edition:
            _catch_up(marking.submission)
    mark_and_store(*markings)


# This module's other tasks are routed to the live queue by name, so this is named apart.
@shared_task(name="marking.assignments.mark_set_aside")
def mark_set_aside(submission_id: int) -> None:
    """Mark a submission that has crashed the marker, on the background queue."""
    mark_submission(submission_id)


def _catch_up(submission: Submission) -> None:
    """Mark a submission under its question's current edition, unless that has been done.

    If a regrade is applied or undone while a submission is being stored, the regrade's own batches
    may miss it.
    """
    with transaction.atomic():
        # A regrade's batch takes this lock too. Without it, both could mark the submission.
        locked = Question.objects.select_for_update(no_key=True)
        question = locked.get(pk=submission.attempt.question_id)
        if submission.latest_marking():
            return
        waiting = {"status": Marking.Status.WAITING, "edition": question.edition}
        marking, _ = submission.markings.get_or_create(**waiting, defaults=question.marking_rules)
    mark_and_store(marking)


def judge(marking: Marking) -> list[MarkedStep]:
    """Run the marker, set the marking's outcome and return its step results. Nothing is stored."""
    while True:
        with suppress(Crashed):
            return _try(marking)


def _try(marking: Marking) -> list[MarkedStep]:
    """Run the marker once. Raises Crashed after a crash, unless this was the last run allowed."""
    seconds = SECONDS_A_TRY[min(marking.crashes, len(SECONDS_A_TRY) - 1)]
    script: MarkedScript | Raised
    try:
        script = run_marker(_job(marking), seconds)
    except (*PASSING_ERRORS, CannotStart):
        raise
    except Crashed as crash:
        marking.crashes += 1
        if marking.crashes < len(SECONDS_A_TRY):
            logger.warning(
                "submission %s will be tried again: %s", marking.submission_id, str(crash)
            )
            raise
        script = Raised(what=repr(crash), where=str(crash))
    except Exception as error:
        script = Raised.of(error)
    if isinstance(script, Raised):
        _fail(marking, script)
        return []
    marking.status, marking.score = Marking.Status.MARKED, script.score
    marking.finished_at = timezone.now()
    return script.steps


def run_marker(job: Job, seconds: float) -> MarkedScript | Raised:
    """Mark a job: on a worker, in a capped child process. Raises Crashed if that process dies."""
    return _markers.mark(job, seconds) if _markers else jobs.mark(job)


def _job(marking: Marking) -> Job:
    submission, version = marking.submission, marking.version
    steps = submission.attempt.question.steps
    return Job(
        name=version.name,
        text=version.file_text,
        steps=None if steps is None else tuple(steps),
        givens=tuple(submission.attempt.variant.givens.items()),
        policy=marking.policy,
        answers=submission.answers,
        decimal_mark=submission.decimal_mark,
    )


def mark_and_store(*markings: Marking) -> None:
    """Run the marker for these waiting markings, and store their outcomes in one transaction."""
    judged = []
    for marking in markings:
        try:
            judged.append((marking, _try(marking)))
        except Crashed:
            _set_aside(marking)
    if judged:
        _store_or_fail(judged)


def _store_or_fail(judged: Sequence[Judged]) -> None:
    """Store the outcomes. One that the database refuses becomes a fault; the rest are stored."""
    try:
        _store(judged)
    except PASSING_ERRORS:
        raise
    except Exception as error:
        if len(judged) > 1:
            for each in judged:
                _store_or_fail([each])
        else:
            [(marking, _)] = judged
            _fail(marking, Raised.of(error))
            _store([(marking, [])])


def _set_aside(marking: Marking) -> None:
    """Record a crash, and queue the next run in the background, where it holds up no student."""
    as_it_was = Marking.objects.filter(pk=marking.pk, crashes=marking.crashes - 1)
    if as_it_was.update(crashes=marking.crashes, queued_at=timezone.now()):
        pk = marking.submission_id
        enqueue(f"submission {pk}", lambda: mark_set_aside.delay(pk))


def _fail(marking: Marking, raised: Raised) -> None:
    cause, *frames = raised.where.splitlines()
    fields = {"submission": marking.submission_id, "trace": frames}
    logger.error(
        "the marker failed on submission %s: %s", marking.submission_id, cause, extra=fields
    )
    marking.status, marking.score = Marking.Status.FAULT, None
    marking.fault, marking.finished_at = raised.what, timezone.now()


@transaction.atomic
def _store(judged: Sequence[Judged]) -> None:
    # Of two workers that got this far, only one finds a row still waiting.
    ours = [
        (marking, steps)
        for marking, steps in sorted(judged, key=lambda pair: pair[0].pk)
        if update(marking, _OUTCOME, status=Marking.Status.WAITING)
    ]
    StepResult.store(ours)
    for marking, _ in ours:
        ms = round((timezone.now() - marking.requested_at).total_seconds() * 1000)
        fields = {"submission": marking.submission_id, "outcome": marking.status, "ms": ms}
        transaction.on_commit(partial(logger.info, "submission marked", extra=fields))


def queue_for_marking(*submission_ids: int) -> bool:
    """Ask a worker to mark these submissions. Returns whether the broker took the message.

    It never raises: the next sweep sends what the broker did not take.
    """
    named = ", ".join(map(str, submission_ids))
    if enqueue(f"submission {named}", lambda: mark_submission.delay(*submission_ids)):
        return True
    with suppress(*PASSING_ERRORS):
        theirs = Marking.objects.filter(submission__in=submission_ids)
        waiting = theirs.filter(status=Marking.Status.WAITING)
        waiting.update(queued_at=timezone.now() - PATIENCE, times_requeued=0)
    return False


def requeue_waiting(older_than: timedelta) -> int:
    """Queue again whatever has waited this long since it was last queued; returns how many.

    The wait doubles each time, up to 16-fold, so that a slow queue is not filled with copies.
    """
    now, count = timezone.now(), 0
    overdue = Marking.objects.filter(status=Marking.Status.WAITING, queued_at__lte=now - older_than)
    for marking in overdue.order_by("id"):
        if marking.queued_at > now - older_than * 2 ** min(marking.times_requeued, _MOST_DOUBLINGS):
            continue
        if not queue_for_marking(marking.submission_id):
            break
        overdue.filter(pk=marking.pk).update(queued_at=now, times_requeued=F("times_requeued") + 1)
        count += 1
    return count


def warm_up_marker() -> None:
    """Have the marker compile the slips of one question of an exam that is being sat.

    It does nothing while any student waits for marks.
    """
    if _markers and not Marking.objects.filter(status=Marking.Status.WAITING).exists():
        with suppress(Crashed, CannotStart, InputError):
            if job := next(warm_up_jobs(), None):
                _markers.mark(job, SECONDS_A_TRY[0])
