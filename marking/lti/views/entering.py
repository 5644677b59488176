"""Takes someone from a verified launch to its assignment, by way of their account and course."""

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login, logout
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from checks.errors import InputError
from marking.courses.access import signed_in
from marking.courses.models import Role, User
from marking.courses.sso import note_proof
from marking.lti import account_linking
from marking.lti.forms import OwnCourseForm, new_course_form
from marking.lti.launch import browsers, contexts, entry, framing, launches
from marking.lti.launch.claims import Message
from marking.lti.members import admission
from marking.lti.models.links import Context, Launch
from marking.lti.views.pages import from_the_lms, offer_tab

#: A session key. It names the launch that signed the browser out, so whoever is signed in now has
#: just proved that the account is theirs.
_PROVING = "lti_proving"


@from_the_lms
def enter(request: HttpRequest, nonce: str) -> HttpResponse:
    launch = launches.find(nonce)
    secret = browsers.first_party_secret(request)
    if not (secret and browsers.digest(secret) in (launch.browser, launch.tab)):
        if browsers.holds(request, launch.browser):
            return offer_tab(launch)
        raise launches.in_another_browser()
    message = Message.restore(launch.message)
    context = entry.context_for(launch.platform, message)
    user = admission.account_of(launch.platform, message.person)
    visitor = _visitor(request)
    # An administrator's account is never shown in a platform's frame, nor signed in by a launch.
    if browsers.is_framed(request) and any(u and u.is_administrator for u in (user, visitor)):
        return offer_tab(launch)
    response = None
    # Signing in again would spoil the forms of their other tabs, an exam's among them.
    if user is None or user != visitor:
        response = _sign_in(request, launch, message, context, user)
    elif not launch.has_signed_in:
        if context:
            entry.place(context, message)
        launches.spend(launch)
        if settings.STEPMARK_SSO and not user.is_administrator:
            note_proof(request)
    framing.allow_session(request, framing.origins(launch.platform, message))
    if response:
        return response
    if context is None:
        return _connect(request, launch, message)
    return _land(request, launch, message, context)


def _sign_in(
    request: HttpRequest,
    launch: Launch,
    message: Message,
    context: Context | None,
    user: User | None,
) -> HttpResponse | None:
    """Signs in the launch's person, or returns a page with whatever must be asked first."""
    launches.check_unspent(launch)
    platform, person, action = launch.platform, message.person, request.POST.get("action")
    page = {"platform": platform, "person": person}
    if action == "prove":
        logout(request)
        request.session[_PROVING] = launch.nonce
        return redirect_to_login(request.path)
    if user and user.is_administrator:
        messages.info(request, f"{platform} cannot open an administrator’s account. Sign in to it.")
        return redirect_to_login(request.path)
    if account_linking.is_first_visit(user) and action != "new":
        visitor = _visitor(request)
        if visitor and request.session.get(_PROVING) == launch.nonce:
            if action == "join":
                try:
                    account_linking.join(platform, context, person, visitor)
                except InputError as error:
                    return render(request, "lti/join.html", page | {"error": error})
                return redirect(request.path)
            return render(request, "lti/join.html", page)
        if account_linking.may_have_account(platform, context, person, visitor):
            is_listed = context and admission.awaits_proof(context, person)
            return render(request, "lti/account.html", page | {"is_listed": is_listed})
    if context:
        user = entry.place(context, message, as_new=action == "new").user
    launches.spend(launch)
    login(request, user or admission.open_account(platform, person))
    return redirect(request.path) if action else None


def _visitor(request: HttpRequest) -> User | None:
    return request.user if isinstance(request.user, User) else None


def _connect(request: HttpRequest, launch: Launch, message: Message) -> HttpResponse:
    lecturer, action = signed_in(request), request.POST.get("action")
    own = OwnCourseForm(request.POST if action == "own-course" else None, lecturer)
    new = new_course_form(
        request.POST if action == "new-course" else None,
        message.context_title,
        message.context_label,
    )
    if own.is_valid() or new.is_valid():
        course = own.cleaned_data["course"] if own.is_bound else new.instance
        contexts.connect(launch.platform, message, lecturer, course)
        return redirect(request.path)
    page = {"platform": launch.platform, "lms": message, "own": own, "new": new}
    return render(request, "lti/connect.html", page)


def _land(request: HttpRequest, launch: Launch, message: Message, context: Context) -> HttpResponse:
    # A launch that is opened again must not bring back a role that has since been changed.
    member = context.course.memberships.filter(user=signed_in(request)).first()
    member = member or entry.place(context, message)
    assignment = contexts.assignment_of(context, message)
    if message.wants_deep_link:
        assignment = None
        messages.success(
            request,
            f"This course is connected to {launch.platform}. Set the assignment here if it is not "
            f"yet, then choose it in {launch.platform}’s tab.",
        )
    elif message.assignment and not assignment:
        mend = f"Edit the link in {launch.platform}, and choose the assignment again."
        messages.error(
            request,
            "That link is to an assignment that was deleted, or is in another course. "
            + (mend if member.role == Role.LECTURER else "Tell the course’s lecturer."),
        )
    return redirect(contexts.landing(member, assignment))
