"""Giving one student or a whole hall more time, and giving an exam back."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, timedelta
from math import ceil

from django.db import transaction
from django.utils import timezone

from checks.errors import InputError
from marking.assignments.models import Assignment, Attempt, Extension, Sitting
from marking.assignments.scores.totals import totals
from marking.assignments.setup.cautions import is_shorter
from marking.assignments.setup.fields import Cautions, counted
from marking.assignments.timing import Timetable
from marking.assignments.work import sittings
from marking.courses.models import User

#: The most extra minutes: three weeks, which fits `Extension.extra_minutes`.
MOST_MINUTES = 21 * 24 * 60
#: The prefix of the reason on an extension that gives an exam back.
GIVEN_BACK = "Given back: "


def is_in_force(extension: Extension | None) -> bool:
    """Whether the extension gives any time. A withdrawal is stored as one that gives none."""
    return extension is not None and bool(extension.due_at or extension.extra_minutes)


def cautions(extension: Extension) -> Cautions:
    """The warnings to show before storing an extension. Raises InputError if it is not allowed."""
    assignment, student = extension.assignment, extension.student
    before = Timetable.of(assignment, student)
    after = replace(before, extension=extension)
    found = Cautions()
    if before.sitting and before.sitting.finished_at and is_in_force(extension):
        _refuse_if_seen(before, student)
        raise InputError(f"{student} has finished this exam. Give it back to let them carry on.")
    if before.released and not after.released:
        _refuse_if_seen(before, student)
        found.append(
            f"The solutions are released. {student} has not opened the assignment, "
            "but their classmates have the working."
        )
    elif before.released and is_in_force(extension):
        found.append(f"The solutions are released, and this does not open it again to {student}.")
    elif after.has_ended and is_in_force(extension):
        found.append(f"That time has passed, so it does not open the assignment to {student}.")
    if not before.has_ended and is_shorter(before, after):
        if after.has_ended:
            found.append(f"This ends the time of {student} at once.")
        elif before.sitting:
            found.append(f"This shortens the exam that {student} is now sitting.")
    if assignment.is_homework:
        found += _about_tries(before, after, student)
    return found


def _about_tries(before: Timetable, after: Timetable, student: User) -> Iterator[str]:
    homework = before.assignment
    (total,) = totals([homework], [student])
    times = [try_.received_at for mark in total.marks for try_ in mark.tries]
    later = sum(after.days_late(time) > before.days_late(time) for time in times)
    if later and homework.late_percent:
        yield f"This raises the cost of lateness on {counted(later, 'submission')} already made."
    spent = sum(homework.tries_left(mark.tries_used) == 0 for mark in total.marks)
    if spent and is_in_force(after.extension) and not after.has_ended:
        questions = counted(spent, "question")
        yield f"{student} has no tries left on {questions}, and an extension adds none."


def _refuse_if_seen(times: Timetable, student: User) -> None:
    attempts = Attempt.objects.filter(question__assignment=times.assignment, student=student)
    if times.released and (times.sitting or attempts.exists()):
        raise InputError(
            f"The solutions have been released to {student}, so they cannot have more time."
        )


@transaction.atomic
def store(extension: Extension) -> None:
    """Save the extension, unless it only repeats the student's latest one."""
    assignment, student = extension.assignment, extension.student
    _take_turns(assignment, student)
    latest = assignment.extensions.filter(student=student).order_by("id").last()
    if _terms(extension) != _terms(latest):
        extension.save()


@transaction.atomic
def give_back(assignment: Assignment, student: User, minutes: int, reason: str, by: User) -> None:
    """Reopen a finished exam with at least these minutes left. One under way is left alone."""
    _take_turns(assignment, student)
    sitting = assignment.sittings.select_for_update().filter(student=student).first()
    times = Timetable.of(assignment, student)
    if sitting is None:
        raise InputError(f"{student} has not started this exam. Give an extension instead.")
    if sitting.ending == Sitting.Ending.PAPER:
        raise InputError(f"{student} sat this exam on paper, so there is nothing to give back.")
    if not times.has_ended:
        return
    _refuse_if_seen(times, student)

    due_at, extra, _ = _terms(times.extension)
    if times.deadline:
        # Extra minutes move the limit and the closing time alike, and so the deadline.
        short = timezone.now() + timedelta(minutes=minutes) - times.deadline
        extra += max(0, ceil(short / timedelta(minutes=1)))
    if extra > MOST_MINUTES:
        raise InputError("An exam can be given back for only three weeks after it ends.")
    assignment.extensions.create(
        student=student, due_at=due_at, extra_minutes=extra, reason=GIVEN_BACK + reason, by=by
    )
    sittings.reopen(sitting)


def make_up(assignment: Assignment, since: datetime, minutes: int, reason: str, by: User) -> int:
    """Add minutes for all who were sitting the exam at or after `since` and have not handed in.

    Returns how many students got them. Nobody gets them twice for the same minutes, time and
    reason.
    """
    start = f"{since.astimezone(assignment.course.zone):%Y-%m-%d %H:%M}"
    reason = f"{reason} ({counted(minutes, 'minute')} for all who were sitting from {start})"
    seated = assignment.course.students().filter(sittings__assignment=assignment)
    # One transaction for each student, so that no save waits for the whole hall.
    return sum(_make_up(assignment, student, since, minutes, reason, by) for student in seated)


@transaction.atomic
def _make_up(
    assignment: Assignment, student: User, since: datetime, minutes: int, reason: str, by: User
) -> bool:
    _take_turns(assignment, student)
    sitting = assignment.sittings.get(student=student)
    times = sittings.lock(sitting)
    has_had_them = assignment.extensions.filter(student=student, reason__endswith=reason).exists()
    handed_in = sitting.ending not in ("", Sitting.Ending.EXPIRED)
    if has_had_them or handed_in or times.released or not times.deadline or times.deadline <= since:
        return False
    due_at, extra, _ = _terms(times.extension)
    extra += minutes + max(0, ceil((timezone.now() - times.deadline) / timedelta(minutes=1)))
    assignment.extensions.create(
        student=student,
        due_at=due_at,
        extra_minutes=min(extra, MOST_MINUTES),
        reason=GIVEN_BACK + reason if times.has_ended else reason,
        by=by,
    )
    if sitting.finished_at:
        sittings.reopen(sitting)
    return True


def _terms(extension: Extension | None) -> tuple[datetime | None, int, str]:
    if extension is None or not is_in_force(extension):
        return None, 0, ""
    return extension.due_at, extension.extra_minutes, extension.reason


def _take_turns(assignment: Assignment, student: User) -> None:
    """Lock the student's membership, so that changes to their time are made one at a time."""
    list(assignment.course.memberships.select_for_update().filter(user=student))
