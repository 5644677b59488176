"""Single sign-on by OpenID Connect."""

from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.utils import timezone

from marking.common.sso_settings import SignOn

PROVED_AT = "sso-proved-at"


def configured() -> SignOn:
    """Gives the provider's settings, in code that is reached only when there is a provider."""
    assert settings.STEPMARK_SSO
    return settings.STEPMARK_SSO


def note_proof(request: HttpRequest, **signal: Any) -> None:
    """Notes in the session that its user has just signed in.

    The account's `last_login` will not do, since that may have been in another browser.
    """
    request.session[PROVED_AT] = timezone.now().timestamp()
