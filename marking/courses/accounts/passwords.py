"""Hashing passwords, and slowing down whoever guesses them."""

from collections.abc import Callable, Sequence
from datetime import timedelta
from typing import Any
from unicodedata import normalize

from django.conf import settings
from django.contrib.auth.hashers import Argon2PasswordHasher
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse

from marking.common.throttles import PASSWORDS, Throttled, client_address
from marking.courses.models import User

BROWSER_COOKIE = "stepmark_browser"
_REMEMBERED = timedelta(days=365)


class Hasher(Argon2PasswordHasher):
    """Argon2id with OWASP's settings. Django's take 100 MiB, and a whole hall signs in at once."""

    memory_cost = 19 * 1024
    time_cost = 2
    parallelism = 1


def owner(
    request: HttpRequest | None, name: str, users: Sequence[User], password: str
) -> User | None:
    """Finds which of the users with this name has the password.

    After too many wrong passwords it raises ValidationError, which any form will show.
    """
    if request is None:
        return _matching(users, password)
    # A browser that has signed in to this account before has its own count, apart from the hall's
    # shared address.
    last = request.get_signed_cookie(BROWSER_COOKIE, "", max_age=_REMEMBERED)
    is_known = any(str(user.pk) == last for user in users)
    # Counted by the name typed, so that a refusal does not reveal whether it has an account.
    who = folded(name), is_known, last if is_known else client_address(request)
    try:
        PASSWORDS.spend(*who)
    except Throttled as refusal:
        raise ValidationError(str(refusal), code="throttled") from None
    if user := _matching(users, password):
        PASSWORDS.refund(*who)
    return user


def folded(name: str) -> str:
    """Normalises a name's case and Unicode form, so spellings that a database equates are equal."""
    return normalize("NFKC", name).upper().casefold()


def _matching(users: Sequence[User], password: str) -> User | None:
    if not users:
        User().set_password(password)  # So that an unknown name takes as long as a known one.
    return next((user for user in users if user.check_password(password)), None)


def note_sign_in(request: HttpRequest, user: User, **signal: Any) -> None:
    request.META[BROWSER_COOKIE] = user.pk


def remember_browser(
    get_response: Callable[[HttpRequest], HttpResponse],
) -> Callable[[HttpRequest], HttpResponse]:
    """Middleware that sets a cookie naming the account last signed in to, by any way of signing in.

    Only the throttle reads it. It lets nobody in.
    """

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        if user_id := request.META.get(BROWSER_COOKIE):
            response.set_signed_cookie(
                BROWSER_COOKIE,
                str(user_id),
                max_age=_REMEMBERED,
                secure=settings.SESSION_COOKIE_SECURE,
                httponly=True,
                samesite="Lax",
            )
        return response

    return middleware
