"""Storing what a student submits, and asking for it to be marked."""

from collections.abc import Mapping
from dataclasses import asdict

from django.db import transaction

from checks.errors import InputError
from marking.assignments.models import Assignment, Attempt, Marking, Submission
from marking.assignments.tasks import queue


def submit(attempt: Attempt, answers: Mapping[str, str], decimal_mark: str) -> Submission:
    """Store the answers, then queue them. Raises InputError if the question is closed."""
    submission, is_new = store_submission(attempt, answers, decimal_mark)
    if is_new:
        transaction.on_commit(lambda: queue(submission.pk))
    return submission


@transaction.atomic
def store_submission(
    attempt: Attempt, answers: Mapping[str, str], decimal_mark: str
) -> tuple[Submission, bool]:
    """The submission, and whether it is new: the same answers twice running use only one try."""
    Attempt.objects.select_for_update().get(pk=attempt.pk)
    latest = attempt.latest_submission()
    if latest and latest.holds(answers, decimal_mark):
        return latest, False
    used = latest.number if latest else 0
    assignment = Assignment.objects.get(questions=attempt.question_id)
    if why := assignment.why_closed(used):
        raise InputError(why)
    submission = attempt.submissions.create(
        number=used + 1, answers=answers, decimal_mark=decimal_mark
    )
    submission.markings.create(policy=asdict(assignment.policy))
    return submission, True


def mark_again(submission: Submission) -> None:
    policy = asdict(submission.attempt.question.assignment.policy)
    submission.markings.get_or_create(status=Marking.Status.WAITING, defaults={"policy": policy})
    transaction.on_commit(lambda: queue(submission.pk))
