"""Handing in saved work for students whose time is over, whether or not they are there."""

import logging
from collections.abc import Callable
from datetime import datetime
from typing import TypeVar

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from marking.assignments.models import Assignment, Attempt, Draft, Sitting, Submission
from marking.assignments.timing import Timetable, timetables
from marking.assignments.work import sittings, submissions
from marking.courses.models import User

logger = logging.getLogger(__name__)
_Work = TypeVar("_Work", Sitting, Attempt)


def collect(assignment: Assignment | None = None, student: User | None = None) -> int:
    """Hand in the saved work of students whose time is over. Returns how many pieces there were.

    It covers everyone, or only this assignment or student. It is safe to call at any time, and
    makes two queries when there is no unfinished work.
    """
    exams = Sitting.objects.filter(finished_at=None)
    past_due = Q(question__assignment__due_at__lte=timezone.now())
    homework = Attempt.objects.filter(
        past_due | Q(question__assignment__released_at__isnull=False), draft__to_collect=True
    )
    if assignment:
        exams = exams.filter(assignment=assignment)
        homework = homework.filter(question__assignment=assignment)
    if student:
        exams, homework = exams.filter(student=student), homework.filter(student=student)
    return _collect(exams, "assignment", _expire) + _collect(
        homework, "question__assignment", _submit_saved
    )


def timetable_after_collecting(assignment: Assignment, student: User) -> Timetable:
    """Read the student's timetable, first handing in their saved work if their time is over."""
    return collect_if_over(Timetable.of(assignment, student), student)


def collect_if_over(timetable: Timetable, student: User) -> Timetable:
    """Hand in the student's saved work if their time is over, and return the timetable after that.

    `timetable` must have just been read.
    """
    assignment, sitting = timetable.assignment, timetable.sitting
    handed_in = sitting and sitting.finished_at
    if timetable.is_over and not handed_in and collect(assignment, student):
        return Timetable.of(assignment, student)
    return timetable


def _collect(work: QuerySet[_Work], to_assignment: str, hand_in: Callable[[_Work], bool]) -> int:
    rows = list(work.order_by("pk").values_list("pk", to_assignment, "student"))
    count = 0
    assignments = Assignment.objects.filter(pk__in={row[1] for row in rows})
    for assignment in assignments.select_related("course"):
        students = {pk: student for pk, of, student in rows if of == assignment.pk}
        times = timetables([assignment], set(students.values()))
        for pk, student in students.items():
            try:
                if times[assignment.pk, student].is_over:
                    count += hand_in(work.model._default_manager.get(pk=pk))
            except Exception:
                # It stays saved for the next sweep, and the rest of the class is not held up.
                logger.exception("could not collect %s %s", work.model._meta.verbose_name, pk)
    return count


@transaction.atomic
def _expire(sitting: Sitting) -> bool:
    """End the sitting if its time is still over: more may have been given since it was read."""
    if not sittings.lock(sitting).is_over:
        return False
    sittings.finish(sitting, Sitting.Ending.EXPIRED)
    return True


@transaction.atomic
def _submit_saved(attempt: Attempt) -> bool:
    """Submit a closed homework's draft, if it holds new work and a try is left."""
    timetable = submissions.lock(attempt)
    draft, assignment = attempt.draft, timetable.assignment
    if not (timetable.is_over and draft.to_collect):
        return False
    Draft.objects.filter(pk=draft.pk).update(to_collect=False)
    latest = attempt.latest_submission()
    tries_left = assignment.tries_left(latest.number if latest else 0)
    if not assignment.is_homework or tries_left == 0 or not _is_new_work(draft, latest):
        return False
    submission, _ = submissions.store_submission(
        attempt,
        draft.answers,
        draft.read_with,
        source=Submission.Source.EXPIRY,
        received_at=_saved_at(draft, timetable),
    )
    submissions.queue_on_commit(submission)
    return True


def _is_new_work(draft: Draft, latest: Submission | None) -> bool:
    def trimmed(answers: dict[str, str]) -> dict[str, str]:
        return {step: text.strip() for step, text in answers.items() if text.strip()}

    if not (trimmed(draft.answers) or draft.sketches):
        return False
    if latest and latest.source == Submission.Source.PAPER:
        # A script on paper replaces whatever was typed before it.
        return draft.saved_at is not None and draft.saved_at > latest.received_at
    return (
        latest is None
        or trimmed(latest.answers) != trimmed(draft.answers)
        or latest.sketches != draft.sketches
        or draft.decimal_mark not in ("", latest.decimal_mark)
    )


def _saved_at(draft: Draft, timetable: Timetable) -> datetime:
    """When the draft was saved. A save in the grace after closing is dated at the closing time."""
    saved = draft.saved_at or draft.attempt.started_at
    return min(saved, timetable.deadline or saved)
