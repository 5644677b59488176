"""Issues API tokens, and finds who owns one."""

import hashlib
import secrets
from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.crypto import constant_time_compare

from checks.errors import InputError
from marking.api.models import Token
from marking.courses.models import User

MOST_TOKENS = 20
#: So that a person, or a scanner of repositories, can tell what has been leaked.
_PREFIX = "stepmark_"
_USE_NOTED_EVERY = timedelta(minutes=1)


def live(user: User) -> QuerySet[Token]:
    return user.api_tokens.filter(auth_hash=user.get_session_auth_hash())


@transaction.atomic
def issue(user: User, name: str) -> str:
    """Makes a token and returns its secret, which is not stored."""
    User.objects.select_for_update(no_key=True).get(pk=user.pk)
    user.api_tokens.exclude(pk__in=live(user)).delete()
    if user.api_tokens.filter(name=name).exists():
        raise InputError("You have a token with that name already.")
    if user.api_tokens.count() >= MOST_TOKENS:
        raise InputError(f"You have {MOST_TOKENS} tokens. Revoke one first.")
    secret = _PREFIX + secrets.token_urlsafe(32)
    auth_hash = user.get_session_auth_hash()
    user.api_tokens.create(name=name, digest=_digest(secret), auth_hash=auth_hash)
    return secret


def owner(secret: str) -> User | None:
    found = Token.objects.filter(digest=_digest(secret), user__is_active=True)
    token, now = found.select_related("user").first(), timezone.now()
    if not (token and constant_time_compare(token.auth_hash, token.user.get_session_auth_hash())):
        return None
    if token.last_used_at is None or abs(now - token.last_used_at) > _USE_NOTED_EVERY:
        Token.objects.filter(pk=token.pk).update(last_used_at=now)
    return token.user


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
