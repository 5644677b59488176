"""How a lecturer lets people in: the join code, personal links and staff invitations."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.template.defaultfilters import pluralize
from django.views.decorators.http import require_POST

from marking.courses import mail, tasks
from marking.courses.access import posted, signed_in, site_address, staff_course
from marking.courses.accounts import personal_links
from marking.courses.enrolment import joining
from marking.courses.forms import InvitationForm
from marking.courses.models import Role
from marking.tabular.writing import csv_bytes

_JOINING = {
    "open": "Students can now join with the link or the code.",
    "close": "Nobody can join with the link or the code now.",
    "replace": "The link and the code are new. The old ones no longer work.",
}


@require_POST
def join_code(request: HttpRequest, course_id: int) -> HttpResponse:
    course = staff_course(request, course_id, Role.LECTURER)
    if (action := request.POST.get("action", "")) in _JOINING:
        joining.set_joining(course, action != "close", new_code=action == "replace")
        messages.success(request, _JOINING[action])
    return redirect("people", course.pk)


@require_POST
def download_links(request: HttpRequest, course_id: int) -> HttpResponse:
    course, lecturer = staff_course(request, course_id, Role.LECTURER), signed_in(request)
    site = site_address(request)
    rows = [["First name", "Last name", "Student number", "Username", "Email", "Personal link"]]
    for member in personal_links.waiting(course, lecturer):
        user, link = member.user, personal_links.PersonalLink.issue(member.user, lecturer)
        identifiers = [member.student_number, member.listed_username, user.email]
        rows.append([user.first_name, user.last_name, *identifiers, site + link.path])
    headers = {"Content-Disposition": 'attachment; filename="personal-links.csv"'}
    return HttpResponse(csv_bytes(rows), "text/csv; charset=utf-8", headers=headers)


@require_POST
def mail_links(request: HttpRequest, course_id: int) -> HttpResponse:
    course = staff_course(request, course_id, Role.LECTURER)
    waiting = personal_links.waiting(course, signed_in(request))
    ids = [member.pk for member in waiting if member.user.email and mail.is_set_up()]
    if ids and tasks.queue(tasks.mail_personal_links, ids, site_address(request)):
        messages.success(
            request,
            f"Links are on their way to {len(ids)} student{pluralize(len(ids))}. "
            "The list shows “Link emailed” as each one goes.",
        )
    elif ids:
        messages.error(request, "The emails could not be queued. Try again, or download the links.")
    if left := len(waiting) - len(ids):
        messages.error(
            request, f"{left} student{pluralize(left)} cannot be emailed. Download their links."
        )
    elif not waiting:
        messages.success(request, "Nobody needs a link: they all have accounts already.")
    return redirect("people", course.pk)


def invite_staff(request: HttpRequest, course_id: int) -> HttpResponse:
    course = staff_course(request, course_id, Role.LECTURER)
    form = InvitationForm(posted(request))
    if not form.is_valid():
        context = {"course": course, "form": form, "site": site_address(request)}
        invitations = joining.open_invitations().filter(course=course)
        return render(request, "courses/invite_staff.html", context | {"invitations": invitations})
    invitation = joining.invite(course, lecturer=signed_in(request), **form.cleaned_data)
    if mail.send_invitation(invitation, site_address(request)):
        messages.success(request, f"The invitation is emailed to {invitation.email}.")
    else:
        report = messages.error if mail.is_set_up() else messages.success
        report(request, f"No email was sent. Give {invitation.email} their link, from below.")
    return redirect("invite-staff", course.pk)


@require_POST
def withdraw_invitation(request: HttpRequest, course_id: int, invitation_id: int) -> HttpResponse:
    course = staff_course(request, course_id, Role.LECTURER)
    course.invitations.filter(pk=invitation_id).delete()
    messages.success(request, "The invitation is withdrawn.")
    return redirect("people", course.pk)
