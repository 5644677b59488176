"""When an assignment is open to one student. Only the server's clock counts."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from typing import Any
from zoneinfo import ZoneInfo

from django.db.models import F, FilteredRelation, Q, QuerySet
from django.utils import timezone

from marking.assignments.models import Assignment, Extension, Sitting
from marking.common.prepared import Prepared, Slot
from marking.courses.models import Membership, Role, User

#: How long after a deadline a save is still taken, since it may have been on its way.
GRACE = timedelta(seconds=5)


def days_later(moment: datetime, days: int, zone: ZoneInfo) -> datetime:
    """The same local time some days later, which is not always a multiple of 24 hours on."""
    if not days:
        return moment
    return (moment.astimezone(zone) + timedelta(days=days)).astimezone(UTC)


@dataclass(frozen=True, slots=True)
class Timetable:
    """One student's times for one assignment. Given only the assignment, those of the class."""

    assignment: Assignment
    extra_time_percent: int = 0
    extension: Extension | None = None
    sitting: Sitting | None = None

    @classmethod
    def of(cls, assignment: Assignment, student: User) -> "Timetable":
        return replace(cls.stored(assignment.pk, student.pk), assignment=assignment)

    @classmethod
    def stored(cls, assignment_id: int, student_id: int) -> "Timetable":
        """Read the timetable, and the assignment itself, afresh in one query."""
        if found := _with_times.first(assignment_id, student_id):
            return cls._from_row(found)
        raise Assignment.DoesNotExist

    @classmethod
    def if_enrolled(cls, assignment_id: int, student_id: int) -> "Timetable | None":
        """Like `stored`, but None unless the user is a student on the assignment's course."""
        found: Any = _with_times.first(assignment_id, student_id)
        return cls._from_row(found) if found and found.own_role == Role.STUDENT else None

    @classmethod
    def _from_row(cls, found: Any) -> "Timetable":
        extension = getattr(found, "own_extension", None)
        if not found.is_exam:
            return cls(found, extension=extension)
        return cls(found, found.own_percent or 0, extension, getattr(found, "own_sitting", None))

    @property
    def extra_time(self) -> timedelta:
        """The student's extra time in an exam, with any extension's minutes.

        It extends both the time limit and the closing time, so that closing cannot cut it short.
        """
        if not self.assignment.is_exam:
            return timedelta()
        minutes = (self.assignment.minutes or 0) * self.extra_time_percent / 100
        return timedelta(minutes=minutes + (self.extension.extra_minutes if self.extension else 0))

    @property
    def time_limit(self) -> timedelta | None:
        if not (self.assignment.is_exam and self.assignment.minutes):
            return None
        return timedelta(minutes=self.assignment.minutes) + self.extra_time

    @property
    def due_at(self) -> datetime | None:
        """The student's due time. An extension never makes it earlier than that of the class."""
        due = self.assignment.due_at
        if due is None or self.assignment.is_practice:
            return None
        if self.extension and self.extension.due_at:
            due = max(due, self.extension.due_at)
        return due.astimezone(UTC) + self.extra_time

    @property
    def closes_at(self) -> datetime | None:
        """The last moment at which work is taken, late work included."""
        if self.due_at is None or not self.assignment.is_homework:
            return self.due_at
        return days_later(self.due_at, self.assignment.late_days, self.assignment.course.zone)

    @property
    def deadline(self) -> datetime | None:
        """The closing time, or the end of a sitting's time limit if that comes first."""
        ends = [self.closes_at]
        if self.sitting and self.time_limit:
            ends.append(self.sitting.started_at + self.time_limit)
        return min(filter(None, ends), default=None)

    @property
    def has_opened(self) -> bool:
        return self.assignment.opens_at is None or self.assignment.opens_at <= timezone.now()

    @property
    def has_begun(self) -> bool:
        """Whether the questions may be drawn and shown: for an exam, only once it is started."""
        return self.sitting is not None if self.assignment.is_exam else self.has_opened

    @property
    def has_ended(self) -> bool:
        """Whether the student's time is over, or their exam handed in."""
        if self.sitting and self.sitting.finished_at:
            return True
        return self.deadline is not None and self.deadline <= timezone.now()

    @property
    def is_over(self) -> bool:
        """Whether it is too late even to save, so that the saved work can be collected."""
        if self.sitting and self.sitting.finished_at:
            return True
        extended = self.extension and self.extension.due_at and self.due_at
        if self.assignment.released and not (self.sitting or extended):
            return not self.assignment.is_practice
        return self.deadline is not None and self.deadline + GRACE <= timezone.now()

    @property
    def released(self) -> bool:
        """Whether the student may see the solutions.

        A release waits for a student who is still sitting, or whose extension still runs.
        """
        return self.assignment.released and (self.is_over or self.assignment.is_practice)

    @property
    def shows_marks(self) -> bool:
        return self.released or not self.assignment.is_exam

    def days_late(self, moment: datetime) -> int:
        """How many days late work is at this moment. After `GRACE`, part of a day counts as one."""
        due, zone, moment = self.due_at, self.assignment.course.zone, moment - GRACE
        if due is None or moment <= due or not self.assignment.is_homework:
            return 0
        days = max(1, (moment - due).days - 1)
        while days_later(due, days, zone) < moment:
            days += 1
        return days


@Prepared
def _with_times(assignment: Slot, student: Slot) -> QuerySet[Assignment]:
    def own(rows: str, person: str) -> FilteredRelation:
        return FilteredRelation(rows, condition=Q(**{f"{rows}__{person}": student}))

    joined: QuerySet[Any] = Assignment.objects.filter(pk=assignment).annotate(
        own_extension=own("extensions", "student"),
        own_sitting=own("sittings", "student"),
        member=own("course__memberships", "user"),
        own_percent=F("member__extra_time_percent"),
        own_role=F("member__role"),
    )
    related = joined.select_related("course", "own_extension", "own_sitting")
    return related.order_by("-own_extension__id")[:1]


def timetables(
    assignments: Sequence[Assignment], student_ids: Iterable[int]
) -> dict[tuple[int, int], Timetable]:
    """Load timetables, keyed by assignment id and student id, in three queries at most."""
    students = list(student_ids)
    extensions = {
        (row.assignment_id, row.student_id): row
        for row in Extension.objects.filter(
            assignment__in=assignments, student__in=students
        ).order_by("id")
    }
    exams = [assignment for assignment in assignments if assignment.is_exam]
    sittings = {
        (row.assignment_id, row.student_id): row
        for row in Sitting.objects.filter(assignment__in=exams, student__in=students)
    }
    members = Membership.objects.filter(
        course__in={exam.course_id for exam in exams}, user__in=students, extra_time_percent__gt=0
    )
    extra = {(row.course_id, row.user_id): row.extra_time_percent for row in members}
    return {
        (assignment.pk, student): Timetable(
            assignment,
            extra.get((assignment.course_id, student), 0),
            extensions.get((assignment.pk, student)),
            sittings.get((assignment.pk, student)),
        )
        for assignment in assignments
        for student in students
    }
