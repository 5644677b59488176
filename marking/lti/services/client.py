"""Calling a platform's services with an access token, and wording what goes wrong."""

import json
import time
import uuid
from datetime import UTC, timedelta
from email.utils import parsedate_to_datetime
from typing import Any
from urllib.parse import urljoin

import requests
from django.utils import timezone

from marking.lti import calls, keys
from marking.lti.calls import CallFailed, Unreachable
from marking.lti.models import Platform

UNREADABLE = "The LMS’s reply is not in the form that LTI lays down."
_LONGEST_ADDRESS = 2000
_LONGEST_WAIT = timedelta(hours=6)
_TOKEN_MARGIN_SECONDS = 60
_BUSY = (408, 429, 502, 503, 504)
GONE = "The course has ended in the LMS, or it no longer has this course or column"
_REFUSALS = {
    400: "The LMS refused it: they may not be a student there, or its mark has a later date",
    401: "The LMS does not let Stepmark do this",
    403: "The LMS does not let Stepmark do this",
    404: GONE,
    409: "The LMS holds a mark with a later date",
    410: GONE,
    422: "The LMS refused it, as it does for unpublished work or someone who is not its student",
}

#: Access tokens, each with its expiry on the monotonic clock. They are kept by platform, since many
#: platforms can share an issuer.
_tokens: dict[tuple[object, ...], tuple[str, float]] = {}


class Busy(Unreachable):
    """The LMS answered that it cannot take calls now."""

    def __init__(self, reply: requests.Response) -> None:
        super().__init__(f"The LMS is busy or down (HTTP {reply.status_code}).")
        self.wait = _retry_after(reply.headers.get("Retry-After", ""))


class Client:
    """Calls one platform's services.

    It raises Unreachable if any other call would fail too, and CallFailed if only this one does.
    """

    def __init__(self, platform: Platform, session: requests.Session) -> None:
        self._platform, self._session = platform, session
        #: How many calls to a service have been answered, even with an error.
        self.answers = 0
        self._held: dict[str, str] = {}

    def token(self, scope: str) -> str:
        """Gives an access token. A client keeps its token, so no later call waits for a new one."""
        if scope not in self._held:
            self._held[scope] = self._unexpired_token(scope)
        return self._held[scope]

    def _unexpired_token(self, scope: str) -> str:
        token, ends = _tokens.get(self._key(scope), ("", 0))
        if time.monotonic() < ends:
            return token
        reply = self._session.post(self._platform.token_url, _token_request(self._platform, scope))
        token, seconds = _granted(reply)
        _tokens[self._key(scope)] = token, time.monotonic() + seconds - _TOKEN_MARGIN_SECONDS
        return token

    def page(self, scope: str, url: str, media_type: str) -> tuple[Any, str]:
        """Fetches a page, and returns its JSON and the address of the next page, or ""."""
        reply = self._call(scope, "GET", url, {"Accept": media_type})
        for link in requests.utils.parse_header_links(reply.headers.get("Link", "")):
            if "next" in link.get("rel", "").lower().split():
                return read(reply), same_host_url(url, link["url"])
        return read(reply), ""

    def post(self, scope: str, url: str, media_type: str, body: object) -> requests.Response:
        return self._call(scope, "POST", url, {"Content-Type": media_type}, json.dumps(body))

    def _call(
        self, scope: str, method: str, url: str, headers: dict[str, str], body: str | None = None
    ) -> requests.Response:
        headers["Authorization"] = f"Bearer {self.token(scope)}"
        reply = self._session.request(method, url, headers=headers, data=body)
        status = reply.status_code
        self.answers += 1
        if status == 401:
            # It may have been revoked. The next call asks for another.
            _tokens.pop(self._key(scope), None)
            del self._held[scope]
        # Canvas's way of saying 429.
        if status in _BUSY or (status == 403 and b"Rate Limit Exceeded" in reply.content):
            raise Busy(reply)
        if not reply.ok:
            words = _REFUSALS.get(status, "The LMS answered with an error")
            raise CallFailed(f"{words} (HTTP {status}).")
        return reply

    def _key(self, scope: str) -> tuple[object, ...]:
        return self._platform.pk, self._platform.token_url, self._platform.client_id, scope


def _token_request(platform: Platform, scope: str) -> dict[str, str]:
    """Builds OAuth's client-credentials form, in which a signed JWT proves who asks (RFC 7523)."""
    now = int(time.time())
    assertion = {
        "iss": platform.client_id,
        "sub": platform.client_id,
        "aud": platform.token_audience or platform.token_url,
        # The platform's clock may be a little behind ours.
        "iat": now - 5,
        "exp": now + 60,
        "jti": f"lti-service-token-{uuid.uuid4()}",
    }
    return {
        "grant_type": "client_credentials",
        "client_assertion_type": "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
        "client_assertion": keys.sign(assertion),
        "scope": scope,
    }


def _granted(reply: requests.Response) -> tuple[str, float]:
    """Reads an access token from a reply, and the seconds that it lasts."""
    if reply.status_code in _BUSY:
        raise Busy(reply)
    try:
        if reply.ok:
            grant = reply.json()
            token = grant["access_token"]
            if not (isinstance(token, str) and _is_plain(token)):
                raise ValueError
            return token, float(grant.get("expires_in") or 3600)
    except requests.JSONDecodeError:
        pass  # Probably a page at the wrong address, which is a fault of the registration too.
    except (KeyError, TypeError, ValueError, OverflowError, RecursionError) as error:
        raise Unreachable("The LMS’s access token cannot be read.") from error
    raise Unreachable(
        f"The LMS gave Stepmark no access token (HTTP {reply.status_code}). "
        "An administrator should check its registration."
    )


def read(reply: requests.Response) -> Any:
    try:
        return json.loads(reply.content)
    except (ValueError, RecursionError):
        raise CallFailed(UNREADABLE) from None


def same_host_url(known: str, given: object) -> str:
    """Resolves an address from a reply.

    It must be on the known host, since our token goes with it.
    """
    if not (isinstance(given, str) and _is_plain(given) and len(given) <= _LONGEST_ADDRESS):
        raise CallFailed(UNREADABLE)
    try:
        url = urljoin(known, given)
    except ValueError:
        raise CallFailed(UNREADABLE) from None
    if calls.origin(url) != calls.origin(known):
        raise CallFailed("The LMS’s reply points to another host, which is not followed.")
    return url


def _is_plain(text: str) -> bool:
    return bool(text) and text.isascii() and text.isprintable()


def _retry_after(header: str) -> timedelta:
    try:
        if header.strip().isdecimal():
            return timedelta(seconds=min(int(header), _LONGEST_WAIT.total_seconds()))
        until = parsedate_to_datetime(header)
        return min(until.replace(tzinfo=until.tzinfo or UTC) - timezone.now(), _LONGEST_WAIT)
    except (ValueError, OverflowError):
        return timedelta(0)
