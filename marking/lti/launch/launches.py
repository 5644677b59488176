"""A launch, from the LMS's first request to a verified message that can be used once."""

import secrets
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from datetime import timedelta
from typing import Any
from urllib.parse import urlencode

from django.core import signing
from django.db import IntegrityError, transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.crypto import salted_hmac

from checks.errors import quoted
from marking.lti import addresses
from marking.lti.json_values import is_identifier, plain
from marking.lti.launch import claims, id_tokens
from marking.lti.models.links import Launch, Platform
from marking.lti.refusals import AGAIN, TELL, Refusal

#: The time allowed for the LMS to answer, for signing in or linking an account, and for choosing a
#: deep link.
TO_ANSWER, TO_SIGN_IN, TO_CHOOSE = timedelta(minutes=10), timedelta(minutes=30), timedelta(hours=2)

_SALT = "lti-state"


@dataclass(frozen=True)
class LaunchState:
    """The `state` that the LMS sends back. Signed, not stored, so a stranger writes nothing."""

    platform: int
    nonce: str
    browser: str


def platform_for(asked: Mapping[str, Any]) -> Platform:
    for name in ("iss", "login_hint"):
        if not asked.get(name):
            raise Refusal(f"The LMS’s request has no “{name}”", f"{AGAIN} {TELL}")
    issuer, client_id = asked["iss"], asked.get("client_id")
    found = list(Platform.objects.filter(issuer=issuer)) if is_identifier(issuer) else []
    if client_id:
        found = [platform for platform in found if platform.client_id == client_id]
    elif len(found) > 1:
        deployment = asked.get("lti_deployment_id")
        found = [p for p in found if p.is_active and deployment in (None, *p.deployment_ids)]
    if len(found) != 1:
        raise Refusal(
            "This LMS is not registered with Stepmark",
            f"No one registration has the issuer “{plain(issuer, 255)}” and the client ID "
            f"“{plain(client_id, 255)}”. Show this page to whoever runs Stepmark.",
        )
    return _active(found[0])


def authorisation_url(platform: Platform, asked: Mapping[str, Any], browser: str, site: str) -> str:
    state = LaunchState(platform.pk, secrets.token_hex(16), browser)
    query = {
        "scope": "openid",
        "response_type": "id_token",
        "response_mode": "form_post",
        "prompt": "none",
        "client_id": platform.client_id,
        "redirect_uri": addresses.ours(site)["launch"],
        "state": signing.TimestampSigner(salt=_SALT, sep=".").sign_object(asdict(state)),
        "nonce": state.nonce,
    }
    query |= {name: asked[name] for name in ("login_hint", "lti_message_hint") if name in asked}
    return platform.auth_url + ("&" if "?" in platform.auth_url else "?") + urlencode(query)


def state_of(signed: str) -> LaunchState:
    signer = signing.TimestampSigner(salt=_SALT, sep=".")
    try:
        state = LaunchState(**signer.unsign_object(signed, max_age=TO_ANSWER))
    except signing.SignatureExpired:
        raise Refusal("This launch has expired", AGAIN) from None
    except signing.BadSignature:
        raise Refusal("This launch did not begin at Stepmark", AGAIN) from None
    if Launch.objects.filter(nonce=state.nonce).exists():
        raise used()
    return state


def accept(state: LaunchState, token: str) -> Launch:
    platform = _active(Platform.objects.filter(pk=state.platform).first())
    said = id_tokens.verified(platform, token)
    if said["nonce"] != state.nonce:
        raise Refusal("This launch’s nonce is not the one that Stepmark sent", AGAIN)
    message = claims.read(said)
    if message.deployment_id not in platform.deployment_ids:
        raise Refusal(
            "This deployment is not registered with Stepmark",
            f"Ask whoever runs Stepmark to add the deployment ID “{message.deployment_id}” "
            f"to its entry for {platform}.",
        )
    try:
        with transaction.atomic():
            return Launch.objects.create(
                nonce=state.nonce, platform=platform, message=asdict(message), browser=state.browser
            )
    except IntegrityError:
        raise used() from None


def find(nonce: str) -> Launch:
    recent = Launch.objects.filter(created_at__gt=timezone.now() - TO_CHOOSE)
    if not (launch := recent.select_related("platform").filter(nonce=nonce).first()):
        raise Refusal("This launch has expired", AGAIN, status=404)
    _active(launch.platform)
    return launch


def ticket(launch: Launch) -> str:
    """Makes the secret that names the launch in a frame's forms, where there is no session.

    It is never put in an address.
    """
    return salted_hmac("lti-ticket", launch.nonce, algorithm="sha256").hexdigest()


def move_to_tab(launch: Launch, browser: str) -> None:
    if not Launch.objects.filter(Q(tab="") | Q(tab=browser), pk=launch.pk).update(tab=browser):
        raise used()


def check_unspent(launch: Launch) -> None:
    if launch.has_signed_in:
        raise used()
    if launch.created_at < timezone.now() - TO_SIGN_IN:
        raise Refusal("This launch has expired", AGAIN)


def spend(launch: Launch) -> None:
    """Records that the launch has signed someone in, and refuses it if it has already.

    Otherwise the Back button could undo signing out.
    """
    if not Launch.objects.filter(pk=launch.pk, has_signed_in=False).update(has_signed_in=True):
        raise used()


def forget_old() -> None:
    Launch.objects.filter(created_at__lt=timezone.now() - TO_CHOOSE).delete()


def refused_by_platform(error: str) -> Refusal:
    return Refusal("The LMS refused the launch", f"It said {quoted(plain(error, 60))}. {AGAIN}")


def used() -> Refusal:
    return Refusal("This launch has been used already", f"Each works once. {AGAIN}")


def in_another_browser() -> Refusal:
    return Refusal(
        "This launch did not begin in this browser",
        f"Or the browser is blocking Stepmark’s cookies. {AGAIN}",
    )


def _active(platform: Platform | None) -> Platform:
    if not (platform and platform.is_active):
        raise Refusal(
            "This LMS is switched off in Stepmark", "Ask whoever runs Stepmark to switch it on."
        )
    return platform
