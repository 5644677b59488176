"""Limits how often something may be done. Counts are in the database, so processes share them."""

import ipaddress
import math
import time
from contextlib import suppress
from typing import NamedTuple

from django.conf import settings
from django.db import connection
from django.db.models import F
from django.http import HttpRequest
from django.utils.crypto import salted_hmac

from checks.errors import InputError
from marking.common.models import Allowance

# One statement, so that requests at the same time cannot all use the last one allowed. If `full_at`
# is a minute later than any request could make it, the clock was put back, and the count restarts.
_SPEND = """
    INSERT INTO site_allowance (digest, full_at) VALUES (%(digest)s, %(now)s + %(seconds)s)
    ON CONFLICT (digest) DO UPDATE SET full_at = %(seconds)s + CASE
        WHEN site_allowance.full_at BETWEEN %(now)s AND %(latest)s THEN site_allowance.full_at
        ELSE %(now)s END
    WHERE site_allowance.full_at <= %(latest)s
        OR site_allowance.full_at > %(latest)s + %(seconds)s + 60
"""


class Throttled(InputError):
    """A request was refused for coming too often. The message says how long to wait."""

    def __init__(self, message: str, seconds: float = 0) -> None:
        super().__init__(message)
        self.seconds = seconds


class Throttle(NamedTuple):
    """Allows `burst` requests at once, and then one every `seconds`. Refused ones do not count."""

    what: str
    burst: int
    seconds: float

    def spend(self, *who: object) -> None:
        """Counts a request, or raises Throttled.

        If the transaction rolls back, the request is not counted.
        """
        now, digest = time.time(), self._digest(who)
        latest = now + (self.burst - 1) * self.seconds
        with connection.cursor() as cursor:
            cursor.execute(
                _SPEND, {"digest": digest, "now": now, "seconds": self.seconds, "latest": latest}
            )
            if cursor.rowcount:
                return
        stored = Allowance.objects.filter(digest=digest).first()
        wait = stored.full_at - latest if stored else 0
        message = f"There have been too many {self.what}. Try again in {_in_words(wait)}."
        raise Throttled(message, wait)

    def refund(self, *who: object) -> None:
        """Takes one request off the count, such as a right password where only wrong ones count."""
        spent = Allowance.objects.filter(digest=self._digest(who))
        spent.update(full_at=F("full_at") - self.seconds)

    def _digest(self, who: tuple[object, ...]) -> str:
        """Hashes who is asking, so no name, address or password in the wrong box is stored."""
        return salted_hmac("throttle", ascii((*self, *who)), algorithm="sha256").hexdigest()


PASSWORDS = Throttle("wrong passwords", 10, 30)
RESETS = Throttle("requests for that address", 5, 600)
JOIN_CODES = Throttle("wrong codes", 20, 30)
#: Someone who is not signed in is known only by an address, which a whole hall may share.
VISITORS_JOIN_CODES = Throttle("wrong codes", 1000, 1)
ACCESS_CODES = Throttle("wrong codes", 10, 15)
SUBMISSIONS = Throttle("checks and submissions", 100, 2)
VARIANTS = Throttle("new variants", 30, 10)
SKETCHES = Throttle("uploads", 60, 5)
API_REQUESTS = Throttle("requests", 600, 0.2)
BATCHES = Throttle("batches", 20, 30)


def client_address(request: HttpRequest) -> str:
    """Finds the client's IP address, as the outermost of our own proxies saw it.

    Earlier entries in X-Forwarded-For come from the client, and cannot be trusted.
    """
    forwarded = request.headers.get("X-Forwarded-For", "").split(",")
    hops = [*filter(None, map(str.strip, forwarded)), request.META.get("REMOTE_ADDR", "")]
    hop: str = hops[-1 - settings.STEPMARK_PROXIES :][0]
    # Some proxies add the port, which is new with each connection.
    if hop.startswith("[") or hop.count(":") == 1:
        hop = hop.removeprefix("[").rsplit("]" if hop.startswith("[") else ":", 1)[0]
    with suppress(ValueError):
        address = ipaddress.IPv6Address(hop)
        # One subscriber has a whole /64.
        return str(address.ipv4_mapped or ipaddress.IPv6Network((int(address), 64), strict=False))
    return hop


def forget_full() -> None:
    """Deletes the allowances that have refilled, since a missing row means a full allowance."""
    Allowance.objects.filter(full_at__lt=time.time()).delete()


def _in_words(seconds: float) -> str:
    count, unit = (seconds / 60, "minute") if seconds > 90 else (seconds, "second")
    whole = max(1, math.ceil(count))
    return f"{whole} {unit}{'s' * (whole > 1)}"
