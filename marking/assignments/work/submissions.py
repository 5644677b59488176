"""Storing what a student submits, and asking for it to be marked."""

import logging
from collections.abc import Mapping, Sequence
from datetime import datetime
from functools import partial

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from checks.errors import InputError
from marking.assignments.models import (
    Attempt,
    Draft,
    Marking,
    Question,
    Sitting,
    Submission,
)
from marking.assignments.tasks import queue_for_marking
from marking.assignments.timing import Timetable
from marking.assignments.work.withholding import WITHHELD, is_withheld
from marking.common.prepared import Prepared, Slot, insert
from marking.common.throttles import SUBMISSIONS

NO_TRIES = "You have no tries left on this question."
JUST_IN_TIME = "These answers were saved just in time, and will be submitted for you."

logger = logging.getLogger(__name__)


class Superseded(InputError):
    """The page is for a practice attempt that a later one has replaced."""

    def __init__(self) -> None:
        super().__init__("You have drawn a new variant since that page was opened.")


def why_closed(attempt: Attempt, timetable: Timetable) -> str:
    """The sentence that tells the student why the question is closed. Empty while it is open."""
    assignment = timetable.assignment
    if why := why_out_of_time(timetable):
        return why
    limited = assignment.is_homework and assignment.tries is not None
    return NO_TRIES if limited and assignment.tries_left(attempt.submissions.count()) == 0 else ""


def why_out_of_time(timetable: Timetable) -> str:
    """Like `why_closed`, but ignoring the limit on tries."""
    assignment, sitting = timetable.assignment, timetable.sitting
    if sitting and sitting.finished_at and sitting.ending != Sitting.Ending.EXPIRED:
        return "Your exam has been handed in."
    if not (sitting or timetable.has_opened):
        return "This assignment has not opened yet."
    if assignment.is_practice:
        return ""
    if sitting:
        return "Your time is up." if timetable.has_ended else ""
    if timetable.released:
        return "The solutions have been released, so this question is closed."
    if timetable.has_ended:
        return "The closing time has passed, so this question is closed."
    return "You have not started this exam." if assignment.is_exam else ""


def lock(attempt: Attempt) -> Timetable:
    """Lock the attempt's draft so that saves, hand-in and expiry wait, and return the timetable.

    The sitting is always locked before a draft. `attempt.draft` and the timetable are read afresh.
    """
    assignment = attempt.question.assignment
    if assignment.is_exam:
        lock_sitting(assignment.pk, attempt.student_id)
    [attempt.draft] = _lock_draft(attempt.pk)
    timetable = Timetable.stored(assignment.pk, attempt.student_id)
    attempt.question.assignment = timetable.assignment
    return timetable


@Prepared
def lock_sitting(assignment: Slot, student: Slot) -> QuerySet[Sitting]:
    return Sitting.objects.filter(assignment=assignment, student=student).select_for_update()


@Prepared
def _lock_draft(attempt: Slot) -> QuerySet[Draft]:
    return Draft.objects.filter(attempt=attempt).select_for_update()


def is_superseded(attempt: Attempt) -> bool:
    """Whether a later attempt has taken this one's place."""
    return not Attempt.objects.standing().filter(pk=attempt.pk).exists()


def require_current(attempt: Attempt) -> None:
    """Raise InputError if this attempt has been replaced, or is practice that is withheld.

    Such an attempt may not be marked or solved.
    """
    is_practice = attempt.question.assignment.is_practice
    if is_superseded(attempt):
        if is_practice:
            raise Superseded
        raise InputError("Your script on paper has taken the place of this one.")
    if is_practice and is_withheld(attempt):
        raise InputError(WITHHELD)


@transaction.atomic
def submit(attempt: Attempt, answers: Mapping[str, str], decimal_mark: str) -> Submission:
    """Store the answers, then queue them. Raises InputError if the question is closed."""
    timetable = lock(attempt)
    date = try_date(attempt.draft, answers, decimal_mark, timetable)
    if timetable.assignment.is_exam:
        raise InputError("An exam is handed in whole, from its overview.")
    require_current(attempt)
    why = why_closed(attempt, timetable)
    submission, is_new = store_submission(attempt, answers, decimal_mark, received_at=date)
    if is_new:
        # Raised only for new answers, so that a double click on the last try is no error.
        if why:
            raise InputError(why)
        SUBMISSIONS.spend(attempt.student_id)
        queue_on_commit(submission)
    return submission


def try_date(
    draft: Draft, answers: Mapping[str, str], decimal_mark: str, timetable: Timetable
) -> datetime:
    """The time to record for a try, which decides how late it is.

    It is now, or when these same answers were saved if that is fewer days late. Pressing Submit
    must cost no more than leaving them to be collected at closing.
    """
    now, saved = timezone.now(), draft.saved_at
    if saved and draft.holds(answers, decimal_mark):
        return min(now, saved, key=timetable.days_late)
    return now


def queue_on_commit(*submissions: Submission) -> None:
    """Queue the submissions for marking once the transaction commits.

    They go as one task, since a task's overhead is about as much as the marking itself.
    """
    transaction.on_commit(lambda: queue_for_marking(*(submission.pk for submission in submissions)))


@transaction.atomic
def store_submission(
    attempt: Attempt,
    answers: Mapping[str, str],
    decimal_mark: str,
    *,
    source: str = Submission.Source.STUDENT,
    received_at: datetime | None = None,
) -> tuple[Submission, bool]:
    """Store a submission, with the draft's sketches and hints. Returns it, and whether it is new.

    The same answers twice running use only one try. The caller checks that submitting is allowed.
    """
    [draft] = _lock_draft(attempt.pk)
    question = Question.objects.select_related("assignment", "version").get(pk=attempt.question_id)
    draft.attempt, latest = attempt, attempt.latest_submission()
    submission = next_submission(
        latest, question, draft, answers, decimal_mark, source, received_at or timezone.now()
    )
    if is_new := submission.pk is None:
        store_together([(question, submission)])
    return submission, is_new


def next_submission(
    latest: Submission | None,
    question: Question,
    draft: Draft,
    answers: Mapping[str, str],
    decimal_mark: str,
    source: str,
    received_at: datetime,
) -> Submission:
    """Build the next submission, unsaved, or return `latest` if nothing has changed.

    The draft must be locked.
    """
    steps = question.problem.steps
    if latest and latest.same_as(answers, decimal_mark, draft):
        return latest
    return Submission(
        attempt=draft.attempt,
        number=latest.number + 1 if latest else 1,
        answers=dict(answers),
        decimal_mark=decimal_mark,
        sketches=draft.sketches,
        hints=draft.hints,
        written=[
            step.id
            for step in steps
            if step.kind.is_marked_by_hand
            and (answers.get(step.id, "").strip() or step.id in draft.sketches)
        ],
        unchanged_since={
            step.id: latest.since(step.id)
            for step in steps
            if latest
            and latest.answers.get(step.id, "").strip() == answers.get(step.id, "").strip()
            and not latest.reads_otherwise(step.kind, answers.get(step.id, ""), decimal_mark)
            and latest.sketches.get(step.id) == draft.sketches.get(step.id)
        },
        source=source,
        received_at=received_at,
    )


def store_together(new: Sequence[tuple[Question, Submission]]) -> None:
    """Store the submissions, each with a waiting marking under its question's rules."""
    insert([submission for _, submission in new])
    markings = [
        Marking(submission=submission, edition=question.edition, **question.marking_rules)
        for question, submission in new
    ]
    insert(markings)
    for _, submission in new:
        fields = {
            "submission": submission.pk,
            "attempt": submission.attempt_id,
            "source": submission.source,
        }
        transaction.on_commit(partial(logger.info, "submission stored", extra=fields))


def mark_again(submission: Submission) -> None:
    question = submission.attempt.question
    submission.markings.get_or_create(
        status=Marking.Status.WAITING, edition=question.edition, defaults=question.marking_rules
    )
    queue_on_commit(submission)
