"""The rows of the two tables of marks: an assignment's, and a course's."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from marking.assignments.models import Assignment, HandMark
from marking.assignments.scores.scoring import QuestionMark
from marking.assignments.scores.totals import Total, course_total, totals
from marking.assignments.timing import Timetable
from marking.courses.models import Membership


@dataclass(frozen=True, slots=True)
class StudentTotals:
    """One student's totals on some assignments."""

    member: Membership
    totals: list[Total]

    @property
    def score(self) -> float | None:
        return course_total(self.totals)

    @property
    def provisional(self) -> bool:
        return any(total.provisional for total in self.totals)


def student_totals(
    assignments: Sequence[Assignment], members: Sequence[Membership]
) -> list[StudentTotals]:
    by_student = defaultdict(list)
    for total in totals(assignments, [member.user for member in members]):
        by_student[total.student.pk].append(total)
    return [StudentTotals(member, by_student[member.user_id]) for member in members]


def ranked(lines: list[StudentTotals], highest_first: bool) -> list[StudentTotals]:
    """Sort by mark. Students with none come last either way, and ties stay in order of name."""
    sign = -1 if highest_first else 1
    return sorted(lines, key=lambda line: (line.score is None, sign * (line.score or 0)))


def late_attempts(lines: Sequence[StudentTotals]) -> set[int | None]:
    return {
        mark.attempt_id
        for line in lines
        for total in line.totals
        for mark in total.marks
        if _is_late(mark, total.timetable)
    }


def _is_late(mark: QuestionMark, timetable: Timetable) -> bool:
    """Whether the best mark was first earned late. A late try that only equals it is ignored."""
    best = mark.counted.earned if mark.counted else None
    first = next((try_ for try_ in mark.eligible if try_.earned == best), None)
    return first is not None and not first.on_paper and timetable.days_late(first.received_at) > 0


def overridden_attempts(assignment: Assignment, lines: Sequence[StudentTotals]) -> set[int]:
    marks = HandMark.objects.filter(
        attempt__question__assignment=assignment,
        attempt__student__in=[line.member.user_id for line in lines],
    )
    return {mark.attempt_id for mark in marks.standing() if mark.is_override}
