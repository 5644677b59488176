"""Single sign-on by OpenID Connect."""

from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.utils import timezone

from marking.common.sso_settings import SignOn

PROVED_AT = "sso-proved-at"


def configured() -> SignOn:
    """For code that is reached only where there is a provider."""
    assert settings.STEPMARK_SSO
    return settings.STEPMARK_SSO


def note_proof(request: HttpRequest, **signal: Any) -> None:
    """In the session, since the account's last sign-in may have been in another browser."""
    request.session[PROVED_AT] = timezone.now().timestamp()
