"""A lecturer's pages about the people on a course."""

from django.contrib import messages
from django.db import transaction
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from checks.errors import InputError
from marking.common.paging import paged
from marking.courses import mail
from marking.courses.access import posted, signed_in, site_address, staff_course
from marking.courses.accounts import personal_links
from marking.courses.accounts.users import UNCLAIMED
from marking.courses.audit_entries import extra_time_changed
from marking.courses.enrolment import members
from marking.courses.enrolment.joining import open_invitations
from marking.courses.forms import MemberForm
from marking.courses.models import STAFF, Course, Membership, Role, User, by_name
from marking.courses.searching import find_students

_SHOWN = {
    "waiting": Q(user__last_login=None),
    "extra": Q(extra_time_percent__gt=0),
    "code": Q(self_declared=True),
}


@require_safe
@never_cache
def people(request: HttpRequest, course_id: int) -> HttpResponse:
    course = staff_course(request, course_id, Role.LECTURER)
    found = find_students(course, request.GET.get("q", ""))
    show = request.GET.get("show", "")
    counts = {name: Count("pk", filter=test) for name, test in _SHOWN.items()}
    staff = course.memberships.filter(role__in=STAFF).select_related("user")
    context = {
        "course": course,
        "show": show,
        "counts": course.class_list().aggregate(all=Count("pk"), **counts),
        "unclaimed": course.students().filter(UNCLAIMED).count(),
        "page": paged(request, found.filter(_SHOWN.get(show, Q()))),
        "staff": staff.order_by("-role", *by_name("user__")),
        "invitations": open_invitations().filter(course=course),
        "site": site_address(request),
        "has_mail": mail.is_set_up(),
    }
    return render(request, "courses/people.html", context)


@never_cache
def person(request: HttpRequest, course_id: int, user_id: int) -> HttpResponse:
    course, lecturer = staff_course(request, course_id, Role.LECTURER), signed_in(request)
    member = get_object_or_404(course.memberships.select_related("user"), user__pk=user_id)
    form = MemberForm(posted(request), member)
    if form.is_valid():
        try:
            _save(member, form, lecturer)
        except InputError as error:
            form.add_error("role", str(error))
        else:
            messages.success(request, f"The changes to {member.user} are saved.")
            return _back(request, course)
    context = {"course": course, "member": member, "form": form, "site": site_address(request)}
    context["has_identity"] = member.user.identities.exists()
    if member.role == Role.STUDENT and personal_links.may_issue(lecturer, member.user):
        context["link"] = personal_links.PersonalLink.issue(member.user, lecturer)
    return render(request, "courses/person.html", context | {"has_mail": mail.is_set_up()})


@transaction.atomic
def _save(member: Membership, form: MemberForm, by: User) -> None:
    details = dict(form.cleaned_data)
    members.change_role(member, details.pop("role"))
    if "student_number" in form.changed_data:
        details["self_declared"] = False
    stored, reason = Membership.objects.filter(pk=member.pk), details.pop("reason", "")
    if "extra_time_percent" in details and (before := stored.select_for_update().first()):
        extra_time_changed(before, details["extra_time_percent"], by, reason)
    stored.update(**details)


@require_POST
def remove_person(request: HttpRequest, course_id: int, user_id: int) -> HttpResponse:
    course = staff_course(request, course_id, Role.LECTURER)
    # The second half of a double click finds them removed already.
    place = course.removals.filter(user__pk=user_id).first() or get_object_or_404(
        course.memberships, user__pk=user_id
    )
    try:
        members.remove(course, [user_id])
    except InputError as error:
        messages.error(request, str(error))
        return redirect("person", course.pk, user_id)
    messages.success(request, f"{place.user} is removed. Their work is kept.")
    return _back(request, course)


def _back(request: HttpRequest, course: Course) -> HttpResponse:
    """Redirects to the people page, or home if the user has just stopped being a lecturer here."""
    if course.memberships.filter(user=signed_in(request), role=Role.LECTURER).exists():
        return redirect("people", course.pk)
    return redirect("home")
