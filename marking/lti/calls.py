"""Every call that Stepmark makes to an LMS goes through `session()`."""

import threading
import time
from concurrent.futures import Future
from ipaddress import ip_address
from typing import Any
from urllib.parse import urlsplit

import requests
import urllib3
from django.conf import settings

CONNECT_SECONDS = 3.0
#: For the whole of a call, from looking up the host to the end of the reply.
REPLY_SECONDS = 15.0
LARGEST_REPLY = 10_000_000
_PIECE = 65_536
_TOO_SLOW = "The LMS took too long to answer."


class CallFailed(requests.RequestException):
    """A call to an LMS failed. The message is for people, and quotes nothing that the LMS said."""


class Unreachable(CallFailed):
    """The LMS gave no whole answer, and may or may not have acted on the call."""


def session() -> requests.Session:
    """Makes a session that raises CallFailed rather than hang, redirect or read forever."""
    made = _Session()
    made.headers["User-Agent"] = "Stepmark"
    return made


def check_address(url: str) -> None:
    """Raises CallFailed for an address that will not be called."""
    scheme, host, _ = origin(url)
    own_host = urlsplit(settings.STEPMARK_URL).hostname
    if not _is_loopback(host):
        if scheme != "https":
            raise CallFailed("The LMS’s address does not begin with https://.")
    elif own_host and not _is_loopback(own_host):
        raise CallFailed("The LMS’s address leads back to Stepmark’s own machine.")


def origin(url: str) -> tuple[str, str, int]:
    """The scheme, host and port, as the parser that makes the connection reads them."""
    try:
        parts = urllib3.util.parse_url(url)
    except ValueError:
        parts = urllib3.util.Url()
    if parts.scheme not in ("http", "https") or not parts.host or parts.auth:
        raise CallFailed("The LMS’s address is not a web address.")
    return parts.scheme, parts.host, parts.port or (443 if parts.scheme == "https" else 80)


def _is_loopback(host: str) -> bool:
    try:
        return ip_address(host.strip("[]")).is_loopback
    except ValueError:
        return host == "localhost"


class _Session(requests.Session):
    def prepare_request(self, request: requests.Request) -> requests.PreparedRequest:
        check_address(str(request.url))
        try:
            return super().prepare_request(request)
        except ValueError as error:
            raise CallFailed("The LMS gave an address or a token that cannot be used.") from error

    def get_redirect_target(self, resp: requests.Response) -> None:
        """Finds no redirect, or requests would read its whole body even without following it."""

    def send(self, request: requests.PreparedRequest, **options: Any) -> requests.Response:
        """Sends on a thread, with a limit on the whole call.

        A socket's timeout would not end a stuck DNS look-up, or headers that trickle in.
        """
        outcome: Future[requests.Response] = Future()

        def call() -> None:
            try:
                outcome.set_result(self._send(request, options))
            except Exception as error:
                outcome.set_exception(error)

        threading.Thread(target=call, daemon=True).start()
        try:
            return outcome.result(REPLY_SECONDS)
        except TimeoutError:
            raise Unreachable(_TOO_SLOW) from None

    def _send(
        self, request: requests.PreparedRequest, options: dict[str, Any]
    ) -> requests.Response:
        options |= {"timeout": (CONNECT_SECONDS, REPLY_SECONDS), "stream": True}
        if _is_loopback(origin(request.url or "")[1]):
            options["proxies"] = {}
        try:
            with super().send(request, **options) as reply:
                if 300 <= reply.status_code < 400:
                    raise CallFailed("The LMS redirected the call, and redirects are not followed.")
                reply._content = _body(reply)
        except CallFailed:
            raise
        except requests.exceptions.SSLError as error:
            raise Unreachable("The LMS’s TLS certificate could not be verified.") from error
        except (requests.ReadTimeout, urllib3.exceptions.ReadTimeoutError) as error:
            raise Unreachable(_TOO_SLOW) from error
        except (requests.RequestException, urllib3.exceptions.HTTPError) as error:
            raise Unreachable("The LMS could not be reached.") from error
        return reply


def _body(reply: requests.Response) -> bytes:
    """Reads a reply within limits of size and time, so an abandoned call's thread ends too."""
    body, deadline = bytearray(), time.monotonic() + REPLY_SECONDS
    while piece := reply.raw.read1(_PIECE, decode_content=True):
        body += piece
        if len(body) > LARGEST_REPLY:
            raise CallFailed(f"The LMS’s reply is larger than {LARGEST_REPLY // 10**6} MB.")
        if time.monotonic() > deadline:
            raise Unreachable(_TOO_SLOW)
    return bytes(body)
