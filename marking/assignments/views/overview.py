"""The pages that list courses and assignments."""

from collections import Counter

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from marking.assignments.totals import faults, totals
from marking.courses.access import signed_in
from marking.courses.models import Membership


@require_safe
@never_cache
def home(request: HttpRequest) -> HttpResponse:
    memberships = signed_in(request).memberships.select_related("course").order_by("course")
    return render(request, "assignments/home.html", {"courses": [_course(m) for m in memberships]})


@require_safe
@never_cache
def course(request: HttpRequest, course_id: int) -> HttpResponse:
    membership = get_object_or_404(signed_in(request).memberships, course=course_id)
    return render(request, "assignments/course.html", {"entry": _course(membership)})


def _course(membership: Membership) -> dict[str, object]:
    course = membership.course
    entry: dict[str, object] = {"course": course, "lectures": membership.lectures}
    assignments = list(course.assignments.prefetch_related("questions"))
    if not membership.lectures:
        return entry | {"totals": totals(assignments, [membership.user])}
    students = course.students()
    class_ = totals(assignments, students)
    whole = Counter(total.assignment for total in class_ if total.submitted_all)
    part = Counter(total.assignment for total in class_ if total.submitted_part)
    return entry | {
        "assignments": [(a, whole[a], part[a]) for a in assignments],
        "students": students,
        "faults": faults(course),
    }
