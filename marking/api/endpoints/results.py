"""The marks that count, which are the same totals as the pages and the exports show."""

from collections.abc import Iterator

from django.http import HttpRequest
from ninja import Query, Router
from pydantic import BaseModel, Field

from marking.api.endpoints.courses import visit
from marking.api.inputs import Id
from marking.api.paging import Page, Paging, page_of
from marking.assignments.models import Mode
from marking.assignments.scores import scoring, totals
from marking.courses.access import staff_course
from marking.courses.models import STAFF, Membership
from marking.gradebook.tables import StudentTotals, student_totals

router = Router(tags=["Results"])


class Student(BaseModel):
    id: int
    name: str
    student_number: str


class Total(BaseModel):
    assignment_id: int
    score: float | None = Field(description="Null until something is marked, and while withheld.")
    out_of: float
    provisional: bool = Field(description="Whether submitted work is still to be marked.")
    withheld: bool = Field(description="Whether the student may not yet see it. Staff always do.")


class QuestionMark(BaseModel):
    question_id: int
    score: float | None = Field(description="After retries and lateness.")
    out_of: float
    submission_ids: list[int] = Field(description="Each try, in order.")
    counted_submission_id: int | None


class Result(BaseModel):
    student: Student
    total: Total
    questions: list[QuestionMark]


class GradebookRow(BaseModel):
    student: Student
    score: float | None
    provisional: bool
    totals: list[Total]


@router.get(
    "/assignments/{int:assignment_id}/results", response=Page[Result], url_name="api-results"
)
def list_results(request: HttpRequest, assignment_id: Id, paging: Query[Paging]) -> Page[Result]:
    """Each student's marks, in the order of names. A student is given only their own."""
    assignment, member = visit(request, assignment_id)
    is_staff, students = member.role in STAFF, assignment.course.class_list()

    def describe(page: list[Membership]) -> Iterator[Result]:
        return (_result(line, is_staff) for line in student_totals([assignment], page))

    return page_of(
        request, paging, students if is_staff else students.filter(pk=member.pk), describe
    )


@router.get(
    "/courses/{int:course_id}/gradebook", response=Page[GradebookRow], url_name="api-gradebook"
)
def get_gradebook(request: HttpRequest, course_id: Id, paging: Query[Paging]) -> Page[GradebookRow]:
    """Each student's total on all homework and exams, in the order of names. For staff."""
    course = staff_course(request, course_id, STAFF)
    counting = list(course.assignments.exclude(mode=Mode.PRACTICE))
    return page_of(
        request, paging, course.class_list(), lambda page: map(_row, student_totals(counting, page))
    )


def _result(line: StudentTotals, is_staff: bool) -> Result:
    [total] = line.totals
    shows_marks = is_staff or (total.timetable.shows_marks and total.timetable.has_begun)
    return Result(
        student=_student(line.member),
        total=_total(total, shows_marks),
        questions=[_question_mark(mark) for mark in total.marks if shows_marks],
    )


def _row(line: StudentTotals) -> GradebookRow:
    return GradebookRow(
        student=_student(line.member),
        score=line.score,
        provisional=line.provisional,
        totals=[_total(total, shows_marks=True) for total in line.totals],
    )


def _student(member: Membership) -> Student:
    return Student(id=member.user_id, name=str(member.user), student_number=member.student_number)


def _total(total: totals.Total, shows_marks: bool) -> Total:
    return Total(
        assignment_id=total.assignment.pk,
        score=total.score if shows_marks else None,
        out_of=total.out_of,
        provisional=shows_marks and total.provisional,
        withheld=not total.timetable.shows_marks,
    )


def _question_mark(mark: scoring.QuestionMark) -> QuestionMark:
    return QuestionMark(
        question_id=mark.question.pk,
        score=mark.score,
        out_of=mark.question.out_of,
        submission_ids=[try_.submission_id for try_ in mark.tries],
        counted_submission_id=mark.counted.submission_id if mark.counted else None,
    )
