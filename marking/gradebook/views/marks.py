"""The tables of marks, and the list of what waits for review."""

from collections import Counter
from collections.abc import Sequence

from django.core.paginator import Page
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from marking.assignments.access import staff_assignment
from marking.assignments.models import Assignment, Mode
from marking.assignments.scores.totals import course_maximum
from marking.common.paging import paged
from marking.courses.access import staff_course
from marking.courses.models import STAFF, Course
from marking.courses.searching import find_students
from marking.gradebook import tables
from marking.gradebook.review import ReviewReason, review_items, review_rows


@require_safe
@never_cache
def marks(request: HttpRequest, assignment_id: int) -> HttpResponse:
    assignment = staff_assignment(request, assignment_id, STAFF)
    page = _page(request, assignment.course, [assignment])
    context = {
        "assignment": assignment,
        "questions": assignment.questions.select_related("version"),
        "page": page,
        "late": tables.late_attempts(page),
        "overridden": tables.overridden_attempts(assignment, page),
    }
    return render(request, "gradebook/marks.html", context)


@require_safe
@never_cache
def gradebook(request: HttpRequest, course_id: int) -> HttpResponse:
    course = staff_course(request, course_id, STAFF)
    assignments = list(course.assignments.exclude(mode=Mode.PRACTICE))
    page = _page(request, course, assignments)
    context = {
        "course": course,
        "assignments": assignments,
        "page": page,
        "out_of": course_maximum(total for line in page[:1] for total in line.totals),
    }
    return render(request, "gradebook/gradebook.html", context)


def _page(
    request: HttpRequest, course: Course, assignments: Sequence[Assignment]
) -> "Page[tables.StudentTotals]":
    members = find_students(course, request.GET.get("q", ""))
    order = request.GET.get("order")
    if order in ("highest", "lowest"):
        everyone = tables.student_totals(assignments, list(members))
        return paged(request, tables.ranked(everyone, highest_first=order == "highest"))
    page = paged(request, members)
    page.object_list = tables.student_totals(assignments, list(page))
    return page


@require_safe
@never_cache
def review(request: HttpRequest, course_id: int) -> HttpResponse:
    course = staff_course(request, course_id, STAFF)
    assignments = {str(assignment.pk): assignment for assignment in course.assignments.all()}
    chosen = assignments.get(request.GET.get("assignment", ""))
    items = [item for item in review_items(course) if not chosen or item.assignment_id == chosen.pk]
    matter = request.GET.get("matter", "")
    matter = matter if matter in list(ReviewReason) else ""
    page = paged(request, [item for item in items if matter in ("", item.matter)])
    context = {
        "course": course,
        "assignments": assignments.values(),
        "chosen": chosen,
        "matter": matter,
        "counts": dict(Counter(item.matter for item in items)),
        "page": page,
        "entries": review_rows(page),
    }
    return render(request, "gradebook/review.html", context)
