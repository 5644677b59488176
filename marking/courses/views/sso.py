"""The pages of single sign-on: to the provider and back, choosing an account, signing out."""

import time
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LogoutView
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.decorators import method_decorator
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET

from checks.errors import InputError
from marking.courses.access import site_address, visitor_of
from marking.courses.models import User
from marking.courses.sso import account_linking, configured, provider
from marking.courses.sso.claims import Claims
from marking.courses.sso.pending import FRESH, PendingSignOn, has_just_signed_in

#: A session key, set on signing out. The provider may still remember the last user, so it is told
#: to ask for a password again.
_SIGNED_OUT = "sso-signed-out"
_BEGUN, _ARRIVED = "sso-begun", "sso-arrived"
_MOST_TABS = 5
_LONGEST_NEXT = 2000
_CANCELLED = "The sign-in was cancelled, or you are not allowed to use this site."
_STALE = "This sign-in has run out, has been used, or was begun in another browser."


@method_decorator(login_not_required, name="dispatch")
class SignOut(LogoutView):
    def post(self, request: HttpRequest, *args: Any, **options: Any) -> Any:
        response = super().post(request, *args, **options)
        if settings.STEPMARK_SSO:
            request.session[_SIGNED_OUT] = True
        return response


@login_not_required
@never_cache
@require_GET
def begin(request: HttpRequest) -> HttpResponse:
    """Redirects to the provider.

    It is a GET, since our security policy stops a form going there.
    """
    _require_sso()
    going_to = request.GET.get("next", "")
    is_ours = going_to.startswith("/") and url_has_allowed_host_and_scheme(going_to, None)
    if not (is_ours and going_to.isprintable() and len(going_to) <= _LONGEST_NEXT):
        going_to = reverse("home")
    ask_again = "again" in request.GET or _SIGNED_OUT in request.session
    try:
        begun = provider.begin(_return_address(request), ask_again)
    except InputError as error:
        return _refusal(request, error, going_to)
    url = begun.pop("url")
    earlier = request.session.get(_BEGUN, [])[1 - _MOST_TABS :]
    request.session[_BEGUN] = [*earlier, {**begun, "next": going_to, "at": time.time()}]
    return HttpResponseRedirect(url)


@login_not_required
@never_cache
@require_GET
def finish(request: HttpRequest) -> HttpResponse:
    _require_sso()
    waiting = request.session.get(_BEGUN, [])
    begun = next((each for each in waiting if each["state"] == request.GET.get("state")), None)
    if request.GET.get("error") == "access_denied":  # Some providers send no state with it.
        return _refusal(request, InputError(_CANCELLED), begun["next"] if begun else "")
    if not begun or not _is_fresh(begun):
        return _refusal(request, InputError(_STALE), begun["next"] if begun else "")
    request.session[_BEGUN] = [each for each in waiting if each is not begun]
    try:
        claims = provider.finish(_return_address(request), _code(request), begun)
        arrival = _arrival(request, claims, begun["next"])
        if user := arrival.certain_account():
            response = _sign_in(request, arrival, user)
            _explain(request, arrival, user)
            return response
    except InputError as error:
        return _refusal(request, error, begun["next"])
    request.session[_ARRIVED] = {"claims": claims, "next": arrival.next, "at": time.time()}
    return redirect("sso-account")


@login_not_required
@never_cache
def choose_account(request: HttpRequest) -> HttpResponse:
    _require_sso()
    arrived = request.session.get(_ARRIVED)
    if not arrived or not _is_fresh(arrived):
        return _refusal(request, InputError(_STALE), arrived["next"] if arrived else "")
    arrival = _arrival(request, Claims(*arrived["claims"]), arrived["next"])
    if request.method == "POST":
        try:
            shown = request.POST.get("connect")
            user = arrival.connected_account(shown) if shown else arrival.new_account()
        except InputError as error:
            return _refusal(request, error, "")
        if shown:
            messages.success(request, f"You can now sign in with {configured().name}.")
        return _sign_in(request, arrival, user)
    return render(request, "courses/sso_account.html", {"arrival": arrival})


def _arrival(request: HttpRequest, claims: Claims, going_to: str) -> PendingSignOn:
    return PendingSignOn(claims, going_to, visitor_of(request), has_just_signed_in(request))


def _sign_in(request: HttpRequest, arrival: PendingSignOn, user: User) -> HttpResponse:
    account_linking.gather(arrival.claims, user)
    login(request, user)
    for key in (_ARRIVED, _SIGNED_OUT):
        request.session.pop(key, None)
    return HttpResponseRedirect(arrival.destination())


def _explain(request: HttpRequest, arrival: PendingSignOn, user: User) -> None:
    """Tells the user why, if the sign-on opened an account that they may not expect."""
    other = arrival.proved
    if other and other.pk != user.pk and other.last_login:
        messages.error(
            request,
            f"Your sign-in opens this account, so it cannot be connected to that of {other} "
            f"({other.username}). If both are yours, ask this site’s administrator.",
        )
    elif arrival.next == reverse("home") and account_linking.is_empty(user):
        key = arrival.claims.key
        messages.error(
            request,
            f"No class list has a free place for {key}. If one should, tell your lecturer."
            if key
            else "The sign-in service did not confirm the detail that class lists are matched on. "
            "Ask your lecturer for your personal link.",
        )


def _code(request: HttpRequest) -> str:
    error, code = request.GET.get("error"), request.GET.get("code")
    if error or not code:
        named = f" ({error[:40]})" if error and error.isascii() and error.isidentifier() else ""
        raise InputError(f"The sign-in service refused the request{named}.")
    return code


def _refusal(request: HttpRequest, error: InputError, going_to: str) -> HttpResponse:
    status = 503 if isinstance(error, provider.ProviderFault) else 400
    context = {"refusal": str(error), "next": going_to}
    return render(request, "courses/sso_refused.html", context, status=status)


def _require_sso() -> None:
    if not settings.STEPMARK_SSO:
        raise Http404


def _return_address(request: HttpRequest) -> str:
    return site_address(request) + reverse("sso-finish")


def _is_fresh(kept: dict[str, Any]) -> bool:
    return bool(time.time() - kept["at"] < FRESH.total_seconds())
