"""The pages that list courses and assignments."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from marking.assignments.pages.course_lists import list_assignments
from marking.assignments.scores.totals import totals
from marking.courses.access import signed_in
from marking.courses.models import STAFF, Membership
from marking.gradebook.review import review_count


@require_safe
@never_cache
def home(request: HttpRequest) -> HttpResponse:
    memberships = signed_in(request).memberships.select_related("course").order_by("course")
    return render(request, "assignments/home.html", {"courses": [_course(m) for m in memberships]})


@require_safe
@never_cache
def course(request: HttpRequest, course_id: int) -> HttpResponse:
    membership = get_object_or_404(signed_in(request).memberships, course__pk=course_id)
    page = "staff_course" if membership.role in STAFF else "course"
    context = {"course": membership.course, "entry": _course(membership)}
    return render(request, f"assignments/{page}.html", context)


def _course(membership: Membership) -> dict[str, object]:
    course = membership.course
    if membership.role not in STAFF:
        own = totals(list(course.assignments.all()), [membership.user])
        return {"course": course, "totals": own, "now": timezone.now()}
    return {
        "course": course,
        "staff": True,
        "lectures": membership.lectures,
        "assignments": list_assignments(course),
        "class_size": course.students().count(),
        "to_review": review_count(course),
    }
