"""An LMS registering itself, by a link that an administrator made."""

import json
import secrets
from datetime import timedelta
from typing import Any
from urllib.parse import unquote, urlsplit

import requests
from django.db import transaction
from django.utils import timezone

from marking.lti import addresses, calls
from marking.lti.forms import PlatformForm
from marking.lti.json_values import is_identifier, part, plain
from marking.lti.launch.browsers import digest
from marking.lti.models.links import Platform, RegistrationLink
from marking.lti.refusals import Refusal

LINK_LIFETIME = timedelta(days=7)

_TOOL = "https://purl.imsglobal.org/spec/lti-tool-configuration"
_PLATFORM = "https://purl.imsglobal.org/spec/lti-platform-configuration"
_SCOPES = [
    "https://purl.imsglobal.org/spec/lti-ags/scope/lineitem",
    "https://purl.imsglobal.org/spec/lti-ags/scope/score",
    "https://purl.imsglobal.org/spec/lti-nrps/scope/contextmembership.readonly",
]
_BY_FORM = "The link still works. Try again, or register the LMS by the form in Stepmark."


@transaction.atomic
def invite() -> str:
    """Makes a registration link's token. Earlier links stop working, so a lost one is withdrawn."""
    token = secrets.token_urlsafe(24)
    RegistrationLink.objects.all().delete()
    RegistrationLink.objects.create(digest=digest(token), expires_at=timezone.now() + LINK_LIFETIME)
    return token


def register(invitation: str, configuration_url: str, token: str, site: str) -> Platform:
    """Registers the LMS that opened a registration link.

    Nothing is fetched without a valid link, and the link is used up only if the LMS is registered.
    """
    links = RegistrationLink.objects.filter(
        digest=digest(invitation), expires_at__gt=timezone.now()
    )
    link = links.first()
    if link and not configuration_url:
        raise Refusal(
            "This link is for the LMS to open",
            "Paste it where the LMS asks for a tool’s dynamic registration URL.",
        )
    if not (link and links.delete()[0]):
        raise Refusal(
            "This registration link does not work",
            "It has been used or replaced, has run out, or is not whole. An administrator of "
            "Stepmark can make another, on the page of LMS platforms.",
            status=404,
        )
    try:
        return _register(configuration_url, token, site)
    except Exception:
        link.save()
        raise


def _register(configuration_url: str, token: str, site: str) -> Platform:
    if token and not (is_identifier(token, 8000) and token.isascii()):
        raise Refusal("The LMS’s registration token cannot be read", _BY_FORM)
    offered = _call("configuration", configuration_url, token)
    issuer = offered.get("issuer")
    if not _is_under(configuration_url, issuer):
        raise Refusal("The LMS’s configuration is not at its issuer’s address", _BY_FORM)
    product = part(offered, _PLATFORM).get("product_family_code")
    fields = {
        "name": plain(product, 100).capitalize() or urlsplit(configuration_url).hostname,
        "issuer": issuer,
        "auth_url": offered.get("authorization_endpoint"),
        "token_url": offered.get("token_endpoint"),
        "jwks_url": offered.get("jwks_uri"),
        # Canvas names its host here, but takes only tokens that are addressed to its token URL.
        "token_audience": None if product == "canvas" else offered.get("authorization_server"),
        "is_active": "on",
    }
    # Check the details before asking the LMS to store anything.
    _checked(fields | {"client_id": secrets.token_hex()})
    made = _call("registration", offered.get("registration_endpoint"), token, _tool(site, product))
    deployment = part(made, _TOOL).get("deployment_id") or made.get("deployment_id")
    fields |= {"client_id": made.get("client_id"), "deployment_ids": deployment}
    platform: Platform = _checked(fields).save()
    return platform


def _is_under(url: str, issuer: object) -> bool:
    """Whether the URL is under the issuer's address.

    Accounts are keyed on the issuer, so one LMS must not pass for another, even on the same host.
    """
    if addresses.origin(url) != addresses.origin(issuer):
        return False
    path, home = unquote(urlsplit(url).path), urlsplit(str(issuer)).path.rstrip("/")
    return path.startswith(f"{unquote(home)}/") and ".." not in path.split("/")


def _checked(fields: dict[str, Any]) -> PlatformForm:
    texts = {name: str(value) if type(value) is int else value for name, value in fields.items()}
    form = PlatformForm({name: text for name, text in texts.items() if is_identifier(text, 2000)})
    if not form.is_valid():
        name, errors = next(iter(form.errors.items()))
        label = f"{form[name].label}: " if name in form.fields else ""
        raise Refusal("The LMS’s details cannot be used", f"{label}{errors[0]} {_BY_FORM}")
    return form


def _call(what: str, url: object, token: str, body: object = None) -> dict[str, Any]:
    if not addresses.origin(url):
        raise Refusal(f"The LMS gave no https address for its {what}", _BY_FORM)
    headers = {"Accept": "application/json"}
    if token:
        headers["Authorization"] = f"Bearer {token}"
    try:
        with calls.session() as session:
            reply = session.request(
                "POST" if body else "GET",
                str(url),
                json=body,
                headers=headers,
                allow_redirects=False,
            )
            content = reply.content
    except requests.RequestException:
        raise Refusal(f"The LMS could not be reached for its {what}", _BY_FORM, 502) from None
    if reply.status_code not in (200, 201):
        advice = f"It answered with HTTP {reply.status_code}. {_BY_FORM}"
        raise Refusal(f"The LMS refused the request for its {what}", advice, 502)
    try:
        said = json.loads(content)
    except (ValueError, RecursionError):
        said = None
    if not isinstance(said, dict):
        raise Refusal(f"The LMS’s {what} is not a JSON object", _BY_FORM, 502)
    return said


def _tool(site: str, product: object) -> dict[str, Any]:
    ours = addresses.ours(site)
    linking: dict[str, Any] = {
        "type": "LtiDeepLinkingRequest",
        "target_link_uri": ours["launch"],
        "label": "Stepmark",
    }
    tool = {
        "domain": urlsplit(site).netloc,
        "target_link_uri": ours["launch"],
        "description": "Engineering problems, marked step by step.",
        "claims": ["iss", "sub", "name", "given_name", "family_name", "email"],
        "messages": [linking],
    }
    if product == "canvas":
        # Otherwise Canvas shows the tool nowhere, and names nobody.
        linking["placements"] = ["assignment_selection", "link_selection"]
        tool["https://canvas.instructure.com/lti/privacy_level"] = "public"
    return {
        "application_type": "web",
        "client_name": "Stepmark",
        "response_types": ["id_token"],
        "grant_types": ["implicit", "client_credentials"],
        "initiate_login_uri": ours["login"],
        "redirect_uris": [ours["launch"]],
        "jwks_uri": ours["jwks"],
        "token_endpoint_auth_method": "private_key_jwt",
        "scope": " ".join(_SCOPES),
        _TOOL: tool,
    }
