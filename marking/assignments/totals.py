"""The marks that count. Every page takes them from here.

On each question, the latest marking of the latest submission counts.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from django.db.models import OuterRef, QuerySet, Subquery

from marking.assignments.models import Assignment, Attempt, Marking, Question
from marking.courses.models import Course, User


@dataclass(frozen=True, slots=True)
class QuestionMark:
    question: Question
    attempt_id: int | None = None
    tries_used: int = 0
    #: "unopened", "opened", or the status of the marking that counts.
    status: str = "unopened"
    score: float | None = None


@dataclass(frozen=True, slots=True)
class Total:
    assignment: Assignment
    student: User
    marks: list[QuestionMark]

    @property
    def score(self) -> float | None:
        """None until something is marked."""
        scores = [mark.score for mark in self.marks if mark.score is not None]
        return sum(scores) if scores else None

    @property
    def out_of(self) -> float:
        return sum(mark.question.marks for mark in self.marks)

    @property
    def submitted_all(self) -> bool:
        return all(mark.tries_used for mark in self.marks)

    @property
    def submitted_part(self) -> bool:
        return any(mark.tries_used for mark in self.marks) and not self.submitted_all

    @property
    def provisional(self) -> bool:
        """Whether submitted work is still to be marked."""
        return any(mark.tries_used and mark.score is None for mark in self.marks)


def totals(assignments: Sequence[Assignment], students: Iterable[User]) -> list[Total]:
    """Each student's total on each assignment, in the same few queries however many there are."""
    questions: dict[int, list[Question]] = {assignment.pk: [] for assignment in assignments}
    for question in Question.objects.filter(assignment__in=assignments).select_related("version"):
        questions[question.assignment_id].append(question)
    rows = Attempt.objects.filter(
        question__assignment__in=assignments, student__in=students
    ).values_list(
        "student",
        "question",
        "id",
        *(_counting(name) for name in ("submission__number", "status", "score")),
    )
    found = {
        (student, question): (attempt, tries or 0, status or "opened", score)
        for student, question, attempt, tries, status, score in rows
    }
    return [
        Total(
            assignment,
            student,
            [QuestionMark(q, *found.get((student.pk, q.pk), ())) for q in questions[assignment.pk]],
        )
        for assignment in assignments
        for student in students
    ]


def faults(course: Course) -> QuerySet[Attempt]:
    """The attempts that have no mark because the marker failed."""
    return (
        Attempt.objects.filter(question__assignment__course=course)
        .alias(status=_counting("status"))
        .filter(status=Marking.Status.FAULT)
        .select_related("student", "question__version", "question__assignment")
    )


def _counting(field: str) -> Subquery:
    markings = Marking.objects.filter(submission__attempt=OuterRef("pk"))
    return Subquery(markings.order_by("-submission__number", "-id").values(field)[:1])
