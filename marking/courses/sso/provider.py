"""Talking to the provider: the authorisation code flow, with PKCE and a nonce."""

import logging
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

import requests
from authlib.common.errors import AuthlibBaseError  # type: ignore[import-untyped]
from authlib.integrations import django_client  # type: ignore[import-untyped]
from joserfc.errors import JoseError

from checks.errors import InputError
from marking.common.sso_settings import SignOn, is_secure_address
from marking.courses.sso import configured
from marking.courses.sso.claims import Claims, read_claims

TIMEOUT_SECONDS = 5
#: After a timeout the provider is not called for this long, or a hall signing in would hold every
#: web thread.
REST_SECONDS = 15
#: How long the provider's configuration is cached. Short, since fetching it again is how we learn
#: that the provider is down.
_KEPT_SECONDS = 30
_ALGORITHMS = [f"{family}{bits}" for family in ("RS", "PS", "ES") for bits in (256, 384, 512)]
_ENDPOINTS = ("authorization_endpoint", "token_endpoint", "jwks_uri")
_AWAY = "The sign-in service is not answering. Try again in a minute."
_TELL = "If it happens again, tell this site’s administrator."
_CAUSES = {
    "invalid_client": "it does not accept this site’s client ID and secret",
    "invalid_grant": "the sign-in has run out or been used",
    "bad_signature": "its reply is wrongly signed",
    "invalid_key_id": "its reply is signed with a key that it does not publish",
    "unsupported_algorithm": "its reply is not signed with a public key",
    "expired_token": "its reply has expired, so a clock may be wrong",
    "invalid_claim": "its reply is for another site or another sign-in",
    "missing_claim": "its reply is incomplete",
}

logger = logging.getLogger(__name__)
_resting_until: dict[str, float] = {}


class ProviderFault(InputError):
    """The provider is down, or its reply cannot be trusted."""


def begin(return_address: str, ask_again: bool) -> dict[str, str]:
    """Starts a sign-on.

    Returns the `url` to send the browser to, and the `state`, `nonce` and `code_verifier` to keep.
    """
    with _calling() as client:
        prompt = {"prompt": "login"} if ask_again else {}
        return dict(client.create_authorization_url(return_address, **prompt))


def finish(return_address: str, code: str, begun: Mapping[str, str]) -> Claims:
    sso = configured()
    with _calling() as client:
        token = client.fetch_access_token(
            return_address, code=code, code_verifier=begun["code_verifier"]
        )
        expected = {
            "iss": {"essential": True, "value": client.server_metadata["issuer"]},
            "aud": {"essential": True, "value": sso.client_id},
        }
        claims = read_claims(client.parse_id_token(token, begun["nonce"], expected), sso)
        # Some providers put nothing but the subject in the ID token.
        if (claims.key and claims.name) or "userinfo_endpoint" not in client.server_metadata:
            return claims
        fuller = read_claims(client.userinfo(token=token), sso)
        if fuller.subject != claims.subject:
            raise _fault("its replies name two different people")
        return Claims(*(signed or asked for signed, asked in zip(claims, fuller, strict=True)))


@contextmanager
def _calling() -> Iterator[Any]:
    sso = configured()
    if time.monotonic() < _resting_until.get(sso.issuer, 0):
        raise ProviderFault(_AWAY)
    try:
        yield _client(sso, int(time.time() // _KEPT_SECONDS))
    except ProviderFault:
        raise
    except requests.HTTPError as error:
        status = getattr(error.response, "status_code", 0)
        if status >= 500:
            raise _away(f"status {status}") from None
        raise _fault(f"it answered with status {status}") from None
    except requests.exceptions.SSLError:
        raise _fault("its TLS certificate is not trusted, or it does not speak TLS") from None
    except (requests.ConnectionError, requests.Timeout) as error:
        if isinstance(error, requests.Timeout):
            _resting_until[sso.issuer] = time.monotonic() + REST_SECONDS
        raise _away(type(error).__name__) from None
    except (AuthlibBaseError, JoseError) as error:
        raise _fault(_CAUSES.get(str(error.error), "it refused the request")) from None
    # The libraries do not check the shape of the provider's JSON.
    except (requests.RequestException, ValueError, TypeError, LookupError, AttributeError):
        raise _fault("its reply cannot be read") from None


def _away(sign: str) -> ProviderFault:
    logger.warning("single sign-on failed: no answer (%s)", sign)
    return ProviderFault(_AWAY)


def _fault(cause: str) -> ProviderFault:
    logger.warning("single sign-on failed: %s", cause)
    return ProviderFault(f"The sign-in service could not be used: {cause}. {_TELL}")


@lru_cache(maxsize=1)
def _client(sso: SignOn, period: int) -> Any:
    """Builds the OAuth client, afresh in each `period` so that a withdrawn key is forgotten."""
    address = f"{sso.issuer}/.well-known/openid-configuration"
    reply = requests.get(address, timeout=TIMEOUT_SECONDS)
    reply.raise_for_status()
    found = reply.json()
    if found["issuer"].rstrip("/") != sso.issuer:
        raise _fault("its issuer is not the one in STEPMARK_SSO_ISSUER")
    names = [*_ENDPOINTS, *filter(found.get, ["userinfo_endpoint"])]
    if not all(is_secure_address(found[name], sso.issuer.startswith("http:")) for name in names):
        raise _fault("one of its addresses is not https")
    methods = found.get("token_endpoint_auth_methods_supported") or ["client_secret_basic"]
    method = "client_secret_basic" if "client_secret_basic" in methods else "client_secret_post"
    return django_client.DjangoOAuth2App(
        django_client.DjangoIntegration("sso"),
        client_id=sso.client_id,
        client_secret=sso.client_secret,
        client_kwargs={
            "scope": sso.scopes,
            "code_challenge_method": "S256",
            "token_endpoint_auth_method": method,
            "default_timeout": TIMEOUT_SECONDS,
        },
        id_token_signing_alg_values_supported=_ALGORITHMS,
        **{name: found[name] for name in ("issuer", *names)},
    )
