"""The list of a course's assignments that its staff see."""

from collections import Counter
from dataclasses import dataclass

from django.db.models import Count, Exists, OuterRef
from django.utils import timezone

from marking.assignments.models import Assignment, Attempt, HandMark, Mode, Sitting, Submission
from marking.assignments.timing import Timetable
from marking.courses.models import Course


@dataclass(frozen=True, slots=True)
class ListedAssignment:
    assignment: Assignment
    questions: int
    #: How many students have submitted all of it or, in a practice set, have opened any of it.
    whole: int
    #: How many have submitted only some of the questions, or are still sitting.
    part: int
    has_open_parts_to_mark: bool

    @property
    def state(self) -> str:
        """Its state for the class, such as "Open" or "Closed". Extensions are ignored."""
        times = Timetable(self.assignment)
        if self.assignment.released:
            return "Released"
        if not times.has_opened:
            return "Not open yet"
        if times.has_ended:
            return "Closed"
        return "Taking late work" if times.days_late(timezone.now()) else "Open"


def list_assignments(course: Course) -> list[ListedAssignment]:
    """List the course's assignments, with counts of the work done. No mark is worked out."""
    assignments = course.assignments.annotate(size=Count("questions")).order_by("id")
    sizes = {assignment.pk: assignment.size for assignment in assignments}
    students = course.students()
    counts: Counter[tuple[int, bool]] = Counter()

    homework = Submission.objects.filter(
        attempt__question__assignment__in=[a for a in assignments if a.is_homework],
        attempt__student__in=students,
    ).values_list("attempt__question__assignment", "attempt__student")
    for assignment, _, done in homework.annotate(Count("attempt__question", distinct=True)):
        counts[assignment, done == sizes[assignment]] += 1

    sat = Sitting.objects.filter(assignment__course=course, student__in=students)
    rows = sat.values_list("assignment").annotate(Count("id"), Count("finished_at"))
    for assignment, started, finished in rows:
        counts[assignment, True], counts[assignment, False] = finished, started - finished

    practice = Attempt.objects.filter(
        question__assignment__course=course,
        question__assignment__mode=Mode.PRACTICE,
        student__in=students,
    ).values_list("question__assignment")
    for assignment, opened in practice.annotate(Count("student", distinct=True)):
        counts[assignment, True] = opened

    waiting = _with_unmarked_open_parts(course)
    return [
        ListedAssignment(a, a.size, counts[a.pk, True], counts[a.pk, False], a.pk in waiting)
        for a in assignments
    ]


def _with_unmarked_open_parts(course: Course) -> set[int]:
    """The assignments in which a student's last try has an open part that nobody has marked."""
    attempts = Attempt.objects.filter(
        question__assignment__course=course,
        question__open_marks__gt=0,
        student__in=course.students(),
    ).exclude(question__assignment__mode=Mode.PRACTICE)
    by_hand = HandMark.objects.filter(attempt__in=attempts).standing()
    marked = set(by_hand.values_list("attempt", "step", "since"))
    later = Submission.objects.filter(attempt=OuterRef("attempt"), number__gt=OuterRef("number"))
    last_tries = Submission.objects.filter(~Exists(later), attempt__in=attempts).values_list(
        "attempt__question__assignment", "attempt", "number", "written", "unchanged_since"
    )
    return {
        assignment
        for assignment, attempt, number, written, since in last_tries
        if any((attempt, step, since.get(step, number)) not in marked for step in written)
    }
