"""Getting into an account: the first run, signing in, passwords and personal links."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.contrib.messages.views import SuccessMessageMixin
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse_lazy
from django.utils.crypto import constant_time_compare
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from checks.errors import InputError
from marking.courses import mail, tasks
from marking.courses.access import posted, signed_in, site_address, visitor_of
from marking.courses.accounts import personal_links, users
from marking.courses.accounts.forms import (
    AccountForm,
    ChangePasswordForm,
    FindAccountForm,
    NewPasswordForm,
    PasswordForm,
    ResetForm,
    SignInForm,
)
from marking.courses.sso.account_linking import is_connected
from marking.courses.sso.pending import has_just_signed_in


class SignIn(auth_views.LoginView):
    template_name = "courses/sign_in.html"
    form_class = SignInForm
    extra_context = {"awaits_first_lecturer": users.awaits_first_lecturer}


@require_safe
@never_cache
def account(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    has_sso = bool(settings.STEPMARK_SSO) and is_connected(user)
    context = {
        "has_sso": has_sso,
        "has_lms": user.identities.count() > has_sso,
        "may_connect": has_just_signed_in(request),
    }
    return render(request, "courses/account.html", context)


class ChangePassword(SuccessMessageMixin, auth_views.PasswordChangeView):  # type: ignore[type-arg]
    template_name = "courses/password.html"
    form_class = ChangePasswordForm
    success_url = reverse_lazy("home")
    success_message = "Your password is changed."

    def dispatch(self, request: HttpRequest, *args: Any, **options: Any) -> Any:
        if not signed_in(request).has_usable_password():
            return redirect("account")
        return super().dispatch(request, *args, **options)


@login_not_required
@never_cache
def forgotten_password(request: HttpRequest) -> HttpResponse:
    if not settings.STEPMARK_PASSWORDS:
        return redirect("sign-in")
    form = ResetForm(posted(request) if mail.is_set_up() else None)
    if form.is_valid():
        # Queued even if no account has the address, so that the reply does not reveal who has one.
        ids, site = [user.pk for user in form.users()], site_address(request)
        if tasks.queue(tasks.mail_reset_links, ids, site):
            messages.success(
                request,
                "If an account has that address, a link is on its way. "
                "If none comes, ask your lecturer.",
            )
            return redirect("sign-in")
        form.add_error(None, "No email can be sent just now. Try again, or ask your lecturer.")
    context = {"form": form, "has_mail": mail.is_set_up()}
    return render(request, "courses/forgotten_password.html", context)


class ResetPassword(SuccessMessageMixin, auth_views.PasswordResetConfirmView):  # type: ignore[type-arg]
    template_name = "courses/reset_password.html"
    form_class = NewPasswordForm
    post_reset_login = True
    success_url = reverse_lazy("home")
    success_message = "Your password is set."

    def get_user(self, uidb64: str) -> Any:
        user: Any = super().get_user(uidb64)
        return user if user and users.may_reset(user) else None

    def render_to_response(self, context: dict[str, Any], **options: Any) -> HttpResponse:
        if not self.validlink:
            return dead_link(self.request)
        return super().render_to_response(context, **options)


def dead_link(request: HttpRequest) -> HttpResponse:
    return render(request, "courses/dead_link.html", status=404)


@login_not_required
@never_cache
def first_run(request: HttpRequest, token: str) -> HttpResponse:
    if not constant_time_compare(token, users.first_run_token()):
        raise Http404
    if not users.awaits_first_lecturer():
        return dead_link(request)
    form = AccountForm(posted(request))
    if settings.STEPMARK_PASSWORDS and form.is_valid():
        try:
            users.register_first_lecturer(form.user)
        except InputError as error:
            form.add_error(None, str(error))
        else:
            login(request, form.user)
            return redirect("new-course")
    return render(request, "courses/first_run.html", {"form": form})


@login_not_required
@never_cache
def personal_link(request: HttpRequest, token: str) -> HttpResponse:
    if not (holder := personal_links.holder(token)):
        return dead_link(request)
    visitor = visitor_of(request)
    form = PasswordForm(None if visitor else posted(request), holder)
    sign_in_name = users.sign_in_name(holder)
    context = {
        "holder": holder,
        "form": form,
        "sign_in_name": sign_in_name,
        "is_first": holder.is_unclaimed,
        "courses": [member.course for member in holder.memberships.select_related("course")],
        "may_merge": visitor and personal_links.may_merge(holder, visitor),
        "has_account": users.has_twin(holder),
    }
    try:
        if visitor and request.method == "POST":
            personal_links.merge(token, holder, visitor)
            messages.success(request, "The course is added to your account.")
            return redirect("home")
        if settings.STEPMARK_PASSWORDS and form.is_valid():
            personal_links.use(token, holder)
            login(request, holder)
            messages.success(request, f"Your password is set. You sign in as {sign_in_name}.")
            return redirect("home")
    except InputError as error:
        messages.error(request, str(error))
    return render(request, "courses/personal_link.html", context)


@never_cache
def password_links(request: HttpRequest) -> HttpResponse:
    """Lets an administrator make a personal link for an account that no lecturer may act for."""
    administrator = signed_in(request)
    if not administrator.is_superuser:
        raise Http404
    form, links = FindAccountForm(posted(request)), []
    if form.is_valid():
        found = users.known_as(form.cleaned_data["name"]).filter(is_active=True)
        links = [personal_links.PersonalLink.issue(user, administrator) for user in found]
        if not links:
            form.add_error("name", "No account has that username or email address.")
    context = {"form": form, "links": links, "site": site_address(request)}
    return render(request, "courses/password_links.html", context)
