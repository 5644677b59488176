"""Releasing an assignment's solutions and marks, and taking a release back."""

from copy import copy
from dataclasses import dataclass, replace

from django.db import transaction
from django.utils import timezone

from checks.errors import InputError
from marking.assignments.audit_entries import release_changed
from marking.assignments.models import Assignment, Marking
from marking.assignments.scores.totals import totals
from marking.assignments.work import expiry
from marking.courses.models import User


@dataclass
class ReleasePreview:
    """How many students a release would find in each state."""

    #: Still sitting, or on an extension. They carry on, and see nothing until they finish.
    sitting: int = 0
    extended: int = 0
    #: Unfinished and with time left. The release would stop them.
    stopped: int = 0
    unmarked: int = 0
    faults: int = 0


def preview_release(assignment: Assignment) -> ReleasePreview:
    """Count the students whom a release now would affect. Nothing is changed."""
    released = copy(assignment)
    released.released_at = timezone.now()
    found = ReleasePreview()
    for total in totals([assignment], assignment.course.students()):
        times = replace(total.timetable, assignment=released)
        if times.released:
            found.stopped += not (times.has_ended or total.submitted_all)
        elif times.sitting:
            found.sitting += 1
        else:
            found.extended += 1
        found.unmarked += any(mark.unmarked for mark in total.marks)
        tries = (try_ for mark in total.marks for try_ in mark.needing_marks)
        found.faults += any(try_.status == Marking.Status.FAULT for try_ in tries)
    return found


def release(assignment: Assignment, by: User) -> None:
    if assignment.is_practice:
        raise InputError("A practice set has nothing to release: its solutions are always shown.")
    with transaction.atomic():
        if assignment.release():
            release_changed(assignment, by, released=True)
    expiry.collect(assignment)


@transaction.atomic
def withdraw(assignment: Assignment, by: User, reason: str = "") -> None:
    released = Assignment.objects.filter(pk=assignment.pk, released_at__isnull=False)
    if released.update(released_at=None):
        release_changed(assignment, by, released=False, reason=reason)
