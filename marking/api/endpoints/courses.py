"""Courses and assignments, from which a client finds every other id."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime

from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from ninja import Query, Router
from pydantic import BaseModel, Field

from marking.api.inputs import Id
from marking.api.paging import Page, Paging, page_of
from marking.assignments import models
from marking.assignments.timing import Timetable, timetables
from marking.assignments.views.answering import shows_question
from marking.assignments.work import expiry
from marking.courses.access import signed_in
from marking.courses.models import STAFF, Membership, Role

router = Router(tags=["Courses"])


class Course(BaseModel):
    id: int
    code: str
    title: str
    time_zone: str
    role: Role = Field(description="Yours.")


class Question(BaseModel):
    id: int
    position: int
    title: str
    out_of: float


class Sitting(BaseModel):
    started_at: datetime
    finished_at: datetime | None
    ends_at: datetime | None = Field(description="With any extra time.")


class Assignment(BaseModel):
    """A student is given their own times, and staff the class's."""

    id: int
    course_id: int
    title: str
    mode: models.Mode
    opens_at: datetime | None
    due_at: datetime | None
    closes_at: datetime | None = Field(description="The last moment for late work too.")
    minutes: float | None = Field(description="An exam's time limit.")
    tries: int | None = Field(description="At each question of homework. Null is unlimited.")
    needs_access_code: bool
    released: bool
    sitting: Sitting | None = Field(description="Once you have started the exam.")
    questions: list[Question] = Field(description="Empty while a student may not see them.")


@router.get("/courses", response=Page[Course], url_name="api-courses")
def list_courses(request: HttpRequest, paging: Query[Paging]) -> Page[Course]:
    """The courses that you are on."""
    places = signed_in(request).memberships.select_related("course").order_by("course")
    return page_of(request, paging, places, lambda page: map(_course, page))


@router.get(
    "/courses/{int:course_id}/assignments", response=Page[Assignment], url_name="api-assignments"
)
def list_assignments(
    request: HttpRequest, course_id: Id, paging: Query[Paging]
) -> Page[Assignment]:
    """A course's assignments, oldest first."""
    member = get_object_or_404(signed_in(request).memberships, course__pk=course_id)
    assignments = member.course.assignments.all()
    return page_of(request, paging, assignments, lambda page: _described(page, member))


@router.get("/assignments/{int:assignment_id}", response=Assignment, url_name="api-assignment")
def get_assignment(request: HttpRequest, assignment_id: Id) -> Assignment:
    """One assignment, with its questions."""
    assignment, member = visit(request, assignment_id)
    return next(_described([assignment], member))


def visit(request: HttpRequest, assignment_id: int) -> tuple[models.Assignment, Membership]:
    """Finds an assignment on one of the user's courses, and hands in their work if time is up."""
    user = signed_in(request)
    assignment = get_object_or_404(
        models.Assignment.objects.select_related("course"), pk=assignment_id
    )
    member = get_object_or_404(user.memberships, course=assignment.course)
    if member.role not in STAFF:
        expiry.timetable_after_collecting(assignment, user)
    return assignment, member


def _course(member: Membership) -> Course:
    course = member.course
    return Course(
        id=course.pk,
        code=course.code,
        title=course.title,
        time_zone=course.time_zone,
        role=Role(member.role),
    )


def _described(
    assignments: Sequence[models.Assignment], member: Membership
) -> Iterator[Assignment]:
    is_staff = member.role in STAFF
    own_times = {} if is_staff else timetables(assignments, [member.user_id])
    papers = defaultdict(list)
    questions = models.Question.objects.filter(assignment__in=assignments)
    for question in questions.select_related("assignment", "version").defer("version__text"):
        papers[question.assignment_id].append(
            Question(
                id=question.pk,
                position=question.position,
                title=question.version.title,
                out_of=question.out_of,
            )
        )
    for assignment in assignments:
        times = Timetable(assignment) if is_staff else own_times[assignment.pk, member.user_id]
        yield Assignment(
            id=assignment.pk,
            course_id=assignment.course_id,
            title=assignment.title,
            mode=models.Mode(assignment.mode),
            opens_at=assignment.opens_at,
            due_at=times.due_at,
            closes_at=times.closes_at,
            minutes=times.time_limit.total_seconds() / 60 if times.time_limit else None,
            tries=assignment.tries if assignment.is_homework else None,
            needs_access_code=assignment.is_exam and bool(assignment.access_code),
            released=assignment.released if is_staff else times.released,
            sitting=_sitting(times),
            questions=papers[assignment.pk] if is_staff or shows_question(times) else [],
        )


def _sitting(times: Timetable) -> Sitting | None:
    if (sitting := times.sitting) is None:
        return None
    return Sitting(
        started_at=sitting.started_at, finished_at=sitting.finished_at, ends_at=times.deadline
    )
