"""A lecturer's pages for the class list from an LMS, and the marks that go back."""

from django.contrib import messages
from django.db.models import Count, Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from marking.assignments.access import staff_assignment
from marking.assignments.models import Assignment
from marking.common.paging import paged
from marking.courses.access import staff_course
from marking.courses.models import Course, Role
from marking.courses.searching import find_students
from marking.gradebook.views.parameters import whole_number
from marking.lti.members import leavers
from marking.lti.models import Column, Context, Delivery, Listing, Platform
from marking.lti.services import class_lists, delivery_status, turns
from marking.lti.services.columns import follow_links, forget, lost
from marking.lti.tasks import ask_for_lms_sweep

_page_with_a_button = require_http_methods(["GET", "HEAD", "POST"])


@_page_with_a_button
@never_cache
def class_list(request: HttpRequest, course_id: int) -> HttpResponse:
    course = staff_course(request, course_id, Role.LECTURER)
    if request.method == "POST":
        class_lists.ask(course)
        turns.wake(course)
        ask_for_lms_sweep()
        return redirect("lms-class", course.pk)
    contexts = list(_counted(course))
    listed = Listing.objects.filter(context__course=course, state=Listing.State.LISTED)
    unlisted = course.class_list().exclude(user__in=listed.values("identity__user"))
    context = {
        "course": course,
        "contexts": contexts,
        "troubled": _troubled(course),
        "can_sync": any(c.memberships_url and c.platform.is_active for c in contexts),
        "is_syncing": class_lists.under_way(course),
        "was_read": course.lti_contexts.filter(sync__finished_at__isnull=False).exists(),
        "page": paged(request, unlisted),
        "left": set(leavers.left(course).values_list("pk", flat=True)),
    }
    return render(request, "lti/lms_class.html", context)


@_page_with_a_button
@never_cache
def marks(request: HttpRequest, assignment_id: int) -> HttpResponse:
    assignment = staff_assignment(request, assignment_id, Role.LECTURER)
    follow_links(assignment=assignment)
    if request.method == "POST":
        if "forget" in request.POST:
            _forget(request, assignment)
        else:
            _resend(request, assignment)
        return redirect(request.get_full_path())
    own = Column.objects.filter(assignment=assignment)
    columns = [] if assignment.is_practice else list(own.select_related("context__platform"))
    rows = Delivery.objects.filter(column__in=columns)
    members = find_students(assignment.course, request.GET.get("q", ""))
    failed = rows.exclude(failure="").values("identity__user")
    page = paged(request, members.filter(user__in=failed) if "failed" in request.GET else members)
    page.object_list = delivery_status.lines(assignment, columns, list(page)) if columns else []
    context = {
        "assignment": assignment,
        "columns": columns,
        "lost": lost(assignment),
        "troubled": _troubled(assignment.course),
        "failed": assignment.course.class_list().filter(user__in=failed).count(),
        "page": page,
    }
    return render(request, "lti/lms_marks.html", context)


def _resend(request: HttpRequest, assignment: Assignment) -> None:
    if "student" in request.POST:
        students = assignment.course.students()
        student = get_object_or_404(students, pk=whole_number(request.POST["student"]))
        delivery_status.resend(assignment, student.pk)
        messages.success(request, f"The mark of {student} is queued to be sent again.")
    else:
        delivery_status.resend(assignment)
        messages.success(request, "Every mark that students can see is queued to be sent again.")
    ask_for_lms_sweep()


def _forget(request: HttpRequest, assignment: Assignment) -> None:
    if column := lost(assignment).filter(pk=whole_number(request.POST["forget"])).first():
        forget(column)
        messages.success(request, "Marks are no longer sent to that column.")


def _counted(course: Course) -> QuerySet[Context]:
    def students(state: str, place: str) -> Count:
        there = f"listings__identity__user__{place}"
        placed = Q(**{f"{there}__course": course, f"{there}__role": Role.STUDENT})
        return Count("listings", filter=Q(listings__state=state) & placed, distinct=True)

    contexts = course.lti_contexts.select_related("platform", "sync").order_by("id")
    return contexts.annotate(
        students=students(Listing.State.LISTED, "memberships"),
        removed=students(Listing.State.REMOVED, "removals"),
    )


def _troubled(course: Course) -> QuerySet[Platform]:
    troubled = Q(is_active=False) | Q(pk__in=turns.unreachable().values("pk"))
    linked = Platform.objects.filter(pk__in=course.lti_contexts.values("platform"))
    return linked.filter(troubled).select_related("contact")
