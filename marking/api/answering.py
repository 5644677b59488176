"""Saves and submits answers for an API client, under the same rules as the question page."""

from collections.abc import Mapping
from contextlib import suppress
from uuid import uuid4

from checks.errors import InputError
from marking.assignments.models import Attempt, Submission
from marking.assignments.work import submissions
from marking.assignments.work.drafts import Closed, SaveStamp, StaleSave, save_draft


def save(attempt: Attempt, answers: Mapping[str, str], decimal_mark: str, revision: int) -> None:
    """Saves the answers as the draft. Raises StaleSave if others were saved since `revision`."""
    save_draft(attempt, answers, decimal_mark, SaveStamp(uuid4(), revision, 1))


def submit(
    attempt: Attempt, answers: Mapping[str, str], decimal_mark: str, revision: int | None
) -> Submission:
    """Submits the answers, and saves them as the draft unless that would overwrite other work.

    Call in a transaction.
    """
    timetable = submissions.lock(attempt)
    if timetable.assignment.is_exam:
        raise InputError("Nothing was stored. Save an exam’s answers, and then hand it in whole.")
    is_saved = False
    if revision is None and _holds_nothing_unsubmitted(attempt):
        revision = attempt.draft.revision
    if revision is not None:
        with suppress(StaleSave, Closed):
            save(attempt, answers, decimal_mark, revision)
            is_saved = True
    try:
        return submissions.submit(attempt, answers, decimal_mark)
    except InputError as refusal:
        in_grace = timetable.has_ended and not timetable.is_over
        tries_left = timetable.assignment.tries_left(attempt.submissions.count())
        if is_saved and in_grace and tries_left != 0:
            raise InputError(f"{refusal} {submissions.JUST_IN_TIME}") from None
        raise


def _holds_nothing_unsubmitted(attempt: Attempt) -> bool:
    latest = attempt.latest_submission()
    return attempt.draft.answers in ({}, latest and latest.answers)
