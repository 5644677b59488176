"""A course's audit trail, for its lecturers."""

from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from marking.assignments.models import Assignment
from marking.common.paging import paged
from marking.courses.access import staff_course
from marking.courses.models import Course, Membership, Removal, Role
from marking.courses.searching import find_students
from marking.gradebook.views.exports import download
from marking.records.trail.entries import entries, keys
from marking.tabular.writing import Cell, csv_bytes

_AT_ONCE = 500


@require_safe
@never_cache
def trail(request: HttpRequest, course_id: int) -> HttpResponse:
    course = staff_course(request, course_id, Role.LECTURER)
    chosen = _chosen(request, course)
    page = paged(request, _keys(request, course, chosen))
    context = {
        "course": course,
        "assignments": course.assignments.all(),
        "chosen": chosen,
        "page": page,
        "entries": entries(course, list(page)),
    }
    return render(request, "records/trail.html", context)


@require_safe
@never_cache
def trail_file(request: HttpRequest, course_id: int) -> HttpResponse:
    course = staff_course(request, course_id, Role.LECTURER)
    wanted = list(_keys(request, course, _chosen(request, course)))
    return download(csv_bytes(_rows(course, wanted)), course, "audit trail")


def _chosen(request: HttpRequest, course: Course) -> Assignment | None:
    asked = request.GET.get("assignment")
    return next((each for each in course.assignments.all() if str(each.pk) == asked), None)


def _keys(request: HttpRequest, course: Course, chosen: Assignment | None) -> QuerySet[Any]:
    words = request.GET.get("q", "").strip()
    students = find_students(course, words).order_by().values("user") if words else None
    return keys(course, chosen.pk if chosen else None, students)


def _rows(course: Course, wanted: list[Any]) -> Iterator[list[Cell]]:
    numbers = {
        user: number
        for place in (Removal, Membership)
        for user, number in place.objects.filter(course=course).values_list(
            "user", "student_number"
        )
    }
    about = ["Student", "Username", "Student number", "Assignment", "What"]
    yield ["When", "By", "Their username", "Change", *about, "From", "To", "Why"]
    for start in range(0, len(wanted), _AT_ONCE):
        for at, entry in entries(course, wanted[start : start + _AT_ONCE]):
            by, student = entry.by, entry.student
            yield [
                at.astimezone(course.zone).isoformat(" ", "seconds"),
                *([str(by), by.username] if by else ["the command line", ""]),
                entry.kind,
                *(
                    [str(student), student.username, numbers.get(student.pk)]
                    if student
                    else [""] * 3
                ),
                *(entry.assignment, entry.what, entry.before, entry.after, entry.reason),
            ]
