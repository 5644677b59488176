"""Verifying that a launch's token is the platform's, is for us, and is fresh.

The two clocks may differ a little, the token must have an expiry, and it must be signed with RSA.
"""

import json
from collections.abc import Iterator
from contextlib import suppress
from datetime import timedelta
from typing import Any

import jwt
import requests
from django.utils import timezone

from marking.common.throttles import Throttle, Throttled
from marking.lti import calls
from marking.lti.json_values import is_identifier
from marking.lti.models.links import Platform
from marking.lti.refusals import AGAIN, TELL, Refusal

_ALGORITHMS = ["RS256", "RS384", "RS512"]
_DRIFT = timedelta(seconds=60)
#: Fetched keys are used for an hour, and for up to a day while the platform cannot be reached.
_FRESH, _STALE = timedelta(hours=1), timedelta(days=1)
#: Anyone can post a token with an unknown key, and a fetch holds a web thread.
_FETCHES = Throttle("fetches of a platform's keys", 20, 5)


def verified(platform: Platform, token: str) -> dict[str, Any]:
    try:
        claims = _decode(platform, token)
    except Refusal:  # It is a ValueError too.
        raise
    except jwt.ExpiredSignatureError:
        raise Refusal("This launch has expired", AGAIN) from None
    except jwt.ImmatureSignatureError:
        raise Refusal(
            "This launch is dated in the future",
            f"The clocks of Stepmark and {platform} differ by over a minute. {TELL}",
        ) from None
    except jwt.InvalidIssuerError:
        raise Refusal("This launch is from another issuer", TELL) from None
    except jwt.InvalidAudienceError:
        raise _for_another_tool() from None
    except jwt.InvalidAlgorithmError:
        raise _wrongly_signed(platform) from None
    except jwt.MissingRequiredClaimError as error:
        raise Refusal(f"The launch has no “{error.claim}” claim", TELL) from None
    except (jwt.PyJWTError, ValueError, TypeError, OverflowError, RecursionError):
        raise Refusal("The launch’s token cannot be read", f"{AGAIN} {TELL}") from None
    # LTI has a tool refuse any audience that it does not trust, and Stepmark knows no other.
    parties = claims["aud"] if isinstance(claims["aud"], list) else []
    if any(p != platform.client_id for p in (*parties, claims.get("azp", platform.client_id))):
        raise _for_another_tool()
    return claims


def _decode(platform: Platform, token: str) -> dict[str, Any]:
    for key in _keys(platform, jwt.get_unverified_header(token).get("kid")):
        with suppress(jwt.InvalidSignatureError):
            return jwt.decode(
                token,
                key,
                algorithms=_ALGORITHMS,
                audience=platform.client_id,
                issuer=platform.issuer,
                leeway=_DRIFT,
                options={"require": ["exp", "iat", "nonce"]},
            )
    raise _wrongly_signed(platform)


def _keys(platform: Platform, kid: object) -> Iterator[Any]:
    """Yields the keys that may have signed a token: the stored ones, then freshly fetched ones."""
    age = timezone.now() - platform.keys_fetched_at if platform.keys_fetched_at else _STALE
    if age < _FRESH:
        yield from _named(platform.public_keys, kid)
    if not _fetch(platform) and (age >= _STALE or not _named(platform.public_keys, kid)):
        raise Refusal(
            "The LMS’s keys could not be fetched",
            f"So Stepmark cannot check that this launch is from {platform}. "
            f"Try again in a minute. {TELL}",
            status=503,
        )
    yield from _named(platform.public_keys, kid)


def _named(keys: list[dict[str, str]], kid: object) -> list[Any]:
    found = []
    for key in keys:
        if kid is None or key.get("kid") == kid:
            with suppress(jwt.PyJWTError, ValueError):
                found.append(jwt.PyJWK(key, "RS256").key)
    return found


def _fetch(platform: Platform) -> bool:
    try:
        _FETCHES.spend(platform.pk)
        with calls.session() as session:
            reply = session.get(platform.jwks_url)
            reply.raise_for_status()
            listed = json.loads(reply.content)["keys"]
        keys = [
            {
                name: key[name]
                for name in ("kty", "kid", "n", "e")
                if is_identifier(key.get(name), 2000)
            }
            for key in listed
            if key.get("kty") == "RSA" and key.get("use", "sig") == "sig"
        ]
    except (Throttled, requests.RequestException, RecursionError):
        return False
    except (ValueError, KeyError, TypeError, AttributeError):  # It is not a set of keys.
        return False
    platform.public_keys, platform.keys_fetched_at = keys, timezone.now()
    platform.save(update_fields=["public_keys", "keys_fetched_at"])
    return True


def _wrongly_signed(platform: Platform) -> Refusal:
    return Refusal(
        "This launch is wrongly signed", f"No key that {platform} publishes fits it. {TELL}"
    )


def _for_another_tool() -> Refusal:
    return Refusal(
        "This launch is meant for another tool",
        f"Its audience is not Stepmark’s client ID alone. {TELL}",
    )
