"""The queue of scores: comparing a column with the totals, and sending what differs."""

from dataclasses import asdict
from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from marking.assignments.models import Assignment
from marking.assignments.scores.totals import totals
from marking.lti.calls import CallFailed, Unreachable
from marking.lti.models import Column, Delivery
from marking.lti.services import backoff, columns
from marking.lti.services.changes import next_comparison
from marking.lti.services.client import Client
from marking.lti.services.scores import NO_SCORE, Score, message, recipients, score_for

_SCORE = "application/vnd.ims.lis.v1.score+json"
#: Moodle compares timestamps in whole seconds, and refuses one that is not later than the last.
_TICK = timedelta(seconds=1)
_FOR_THE_MARKER = timedelta(seconds=5)


def compare(column: Column) -> None:
    """Queues a score for each student whose total is not what was last queued."""
    # Set first, so that a fault here cannot keep the platform's other work waiting.
    unchanged = Column.objects.filter(pk=column.pk, stirred_at=column.stirred_at)
    unchanged.update(compare_at=next_comparison(column, is_settled=False))
    assignment = column.assignment
    held = {row.identity_id: Score.held_by(row) for row in column.deliveries.all()}
    hidden = assignment.is_practice or (assignment.is_exam and not assignment.released)
    # So while a hall sits an exam, none of its marks are read.
    people = [] if hidden and not held else list(recipients(column))
    found = totals([assignment], [identity.user for identity in people]) if people else []
    now, is_settled, changed = timezone.now(), True, []
    for identity, total in zip(people, found, strict=True):
        score = score_for(total)
        # Collecting a blank exam gives it a total, but adds no row that `changes.py` would notice.
        is_out = total.timetable.sitting is not None and not total.submitted_all
        is_held = is_out or not total.timetable.shows_marks
        is_settled &= score is not None and (hidden or not is_held)
        if score is not None and score != held.get(identity.pk, NO_SCORE):
            changed.append(Delivery(column=column, identity=identity, due_at=now, **asdict(score)))
    Delivery.objects.bulk_create(
        changed,
        update_conflicts=True,
        unique_fields=["column", "identity"],
        update_fields=[*asdict(NO_SCORE), "due_at", "arrived_at", "failures", "failure"],
    )
    # Nothing reached the LMS, so there is nothing to take back.
    column.deliveries.filter(score=None, stamped_at=None).delete()
    unchanged.update(compare_at=next_comparison(column, is_settled))


def send(delivery: Delivery, client: Client) -> None:
    """Sends one score.

    If the platform is down, it raises Unreachable and the score stays queued.
    """
    column = delivery.column
    waiting = column.deliveries.filter(due_at__lte=timezone.now())
    try:
        if columns.SCORE_SCOPE not in column.context.grade_scopes:
            raise CallFailed("The LMS does not let Stepmark send marks to this course.")
        if not column.url:
            columns.locate(column, client)
        # Fetched now, so that no call comes between reading the total and sending it.
        client.token(columns.SCORE_SCOPE)
        url = columns.scores_url(column)
        _post(delivery, client, url)
    except Unreachable:
        # Move them to the back of the queue, in case only this column or this score hangs.
        waiting.update(due_at=timezone.now())
        Delivery.objects.filter(pk=delivery.pk).update(due_at=timezone.now())
        raise
    except CallFailed as error:
        refuse(waiting, delivery.failures + 1, str(error))


def refuse(deliveries: QuerySet[Delivery], failures: int, why: str) -> None:
    deliveries.update(failures=failures, failure=why, due_at=backoff.next_try(failures))


def _post(delivery: Delivery, client: Client, url: str) -> None:
    if not (body := _stamp(delivery)):
        return
    this_try = Delivery.objects.filter(pk=delivery.pk, stamped_at=delivery.stamped_at)
    try:
        client.post(columns.SCORE_SCOPE, url, _SCORE, body)
    except Unreachable:
        raise
    except CallFailed as error:
        refuse(this_try, delivery.failures + 1, str(error))
    else:
        this_try.update(arrived_at=timezone.now(), due_at=None, failures=0, failure="")


@transaction.atomic
def _stamp(delivery: Delivery) -> dict[str, object] | None:
    """Timestamps a score and returns the message to send, or None if there is nothing to send.

    The total, and whether it is released, are read again here. The row is locked meanwhile, so a
    later timestamp always goes with a later reading.
    """
    row = Delivery.objects.filter(pk=delivery.pk)
    if not (stored := row.select_for_update().first()):
        return None
    if not (identity := recipients(delivery.column).filter(pk=stored.identity_id).first()):
        row.delete()
        return None
    assignment = Assignment.objects.select_related("course").get(lti_columns=stored.column_id)
    (total,) = totals([assignment], [identity.user])
    score, now = score_for(total), timezone.now()
    if score is None:
        row.update(due_at=now + _FOR_THE_MARKER)
        return None
    if score == NO_SCORE and not stored.stamped_at:
        row.delete()
        return None
    delivery.stamped_at = max(now, stored.stamped_at + _TICK) if stored.stamped_at else now
    row.update(stamped_at=delivery.stamped_at, arrived_at=None, **asdict(score))
    return message(score, total, identity.subject, delivery.stamped_at)
