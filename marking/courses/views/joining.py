"""The pages on which people join a course."""

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache

from checks.errors import InputError
from marking.common.throttles import JOIN_CODES, VISITORS_JOIN_CODES, Throttled, client_address
from marking.courses import mail, tasks
from marking.courses.access import posted, signed_in, site_address
from marking.courses.accounts.forms import AccountForm, CodeForm, JoiningAccountForm, NumberForm
from marking.courses.enrolment import joining
from marking.courses.models import Course, Membership
from marking.courses.views.accounts import dead_link

_NO_COURSE = "No course is open with that code. Check it, or ask your lecturer for the latest."


@login_not_required
def enter_code(request: HttpRequest) -> HttpResponse:
    form = CodeForm(posted(request))
    if form.is_valid():
        try:
            return redirect("join-course", _course(request, form.cleaned_data["code"]).join_code)
        except InputError as error:
            form.add_error("code", str(error))
    return render(request, "courses/enter_code.html", {"form": form})


@login_not_required
@never_cache
def join(request: HttpRequest, code: str) -> HttpResponse:
    try:
        course = _course(request, code)
    except InputError as error:
        again = {"form": CodeForm(initial={"code": code}), "refusal": str(error)}
        status = 429 if isinstance(error, Throttled) else 404
        return render(request, "courses/enter_code.html", again, status=status)
    if course.memberships.filter(user=request.user.pk).exists():
        return redirect(course)
    form = (NumberForm if request.user.is_authenticated else JoiningAccountForm)(posted(request))
    form.fields["number"].required = joining.needs_number(course)
    context = {"course": course, "form": form, "has_form": _has_form(request)}
    if _has_form(request) and form.is_valid():
        user = form.user if isinstance(form, AccountForm) else signed_in(request)
        try:
            joining.join(course, user, form.cleaned_data["number"])
        except joining.AlreadyListed as listed:
            form.add_error(None, f"{listed} {_way_in(request, listed.place)}")
            context["is_listed"] = True
        except InputError as error:
            form.add_error(None, str(error))
        else:
            if not request.user.is_authenticated:
                login(request, user)
            messages.success(request, f"You have joined {course}.")
            return redirect(course)
    return render(request, "courses/join.html", context)


def _has_form(request: HttpRequest) -> bool:
    """Whether to show the form.

    With passwords off, a visitor uses single sign-on and comes back.
    """
    return request.user.is_authenticated or settings.STEPMARK_PASSWORDS


def _course(request: HttpRequest, code: str) -> Course:
    throttle = JOIN_CODES if request.user.is_authenticated else VISITORS_JOIN_CODES
    throttle.spend(who := request.user.pk or client_address(request))
    if not (course := joining.course_with(code)):
        raise InputError(_NO_COURSE)
    throttle.refund(who)
    return course


def _way_in(request: HttpRequest, place: Membership) -> str:
    if not place.user.is_unclaimed:
        return "Sign in to the account that has your place, or ask your lecturer."
    site = site_address(request)
    if mail.link_issuer(place) and tasks.queue(tasks.mail_personal_links, [place.pk], site):
        return "Your personal link is on its way to the email address on the list."
    return "Open the personal link that your lecturer gave you, or ask them for it."


@login_not_required
@never_cache
def invitation(request: HttpRequest, token: str) -> HttpResponse:
    if not (invited := joining.open_invitations().filter(token=token).first()):
        return dead_link(request)
    is_known = request.user.is_authenticated
    form = AccountForm(None if is_known else posted(request))
    form.initial["email"] = invited.email
    if request.method == "POST" and _has_form(request) and (is_known or form.is_valid()):
        user = signed_in(request) if is_known else form.user
        try:
            joining.accept(invited, user)
        except InputError as error:
            messages.error(request, str(error))
        else:
            if not is_known:
                login(request, user)
            messages.success(request, f"You have joined the staff of {invited.course}.")
            return redirect(invited.course)
    context = {"invitation": invited, "form": form, "has_form": _has_form(request)}
    return render(request, "courses/invitation.html", context)
