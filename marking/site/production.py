"""Checks the environment variables that production needs. No message repeats a secret."""

import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from urllib.parse import urlsplit

from checks.errors import InputError
from marking.common.environment import given

SETTINGS = "marking.site.production_settings"
LOOPBACK = ("127.0.0.1", "localhost", "[::1]")
#: The routes that machines poll every few seconds, on one server directly and not by the proxy.
POLLED = ("healthz", "livez", "metrics")

_ADDRESS = re.compile(r"(https?)://([a-z0-9.-]+|\[[0-9a-f:]+\])(?::(\d{1,5}))?/?", re.ASCII)
_USUAL_PORTS = {"http": 80, "https": 443}
_MAKE_ONE = "make one with `openssl rand -hex 32`"
_NEEDED = {
    "STEPMARK_SECRET_KEY": _MAKE_ONE,
    "STEPMARK_URL": "give the site's public address, as https://HOST",
    "DATABASE_URL": "give postgresql://USER:PASSWORD@HOST:PORT/NAME",
    "REDIS_URL": "give redis://:PASSWORD@HOST:PORT/0",
}


@contextmanager
def refusing_to_start() -> Iterator[None]:
    """Turns an InputError into a one-line exit, where gunicorn or Celery would print a trace."""
    try:
        yield
    except InputError as error:
        sys.exit(f"stepmark: {error}")


def check_environment() -> None:
    for name, remedy in _NEEDED.items():
        if not given(name):
            raise InputError(f"{name} is not set; {remedy}")
    _check_secret("STEPMARK_SECRET_KEY", shortest=50)
    _check_secret("STEPMARK_METRICS_TOKEN", shortest=20)
    if not given("DATABASE_URL").startswith(("postgresql://", "postgres://")):
        raise InputError(f"DATABASE_URL is not PostgreSQL; {_NEEDED['DATABASE_URL']}")
    # No setting reads these, but whoever sets one believes that it does.
    for name in ("STEPMARK_DEBUG", "DJANGO_DEBUG", "DEBUG", "STEPMARK_DEMO"):
        if given(name).lower() in ("1", "true", "yes", "on"):
            raise InputError(f"{name} is on, which production refuses; unset it")


def _check_secret(name: str, shortest: int) -> None:
    secret = given(name)
    is_weak = len(secret) < shortest or len(set(secret)) < 8
    if secret and (is_weak or secret.startswith("django-insecure-")):
        raise InputError(f"{name} is weak: it needs {shortest} random characters; {_MAKE_ONE}")


def public_address() -> str:
    """Reads STEPMARK_URL, and returns it in the form in which a browser writes an origin."""
    found = _ADDRESS.fullmatch(given("STEPMARK_URL").lower())
    if not found or not 0 < int(found[3] or 1) < 65536 or not _has_host(found[0]):
        raise InputError("STEPMARK_URL is malformed; write it as https://HOST, with no path")
    scheme, host, port = found.groups()
    if scheme == "http" and host not in LOOPBACK:
        raise InputError("STEPMARK_URL must begin with https://, unless its host is loopback")
    is_usual = not port or int(port) == _USUAL_PORTS[scheme]
    return f"{scheme}://{host}" if is_usual else f"{scheme}://{host}:{int(port)}"


def _has_host(address: str) -> bool:
    try:
        host = urlsplit(address).hostname or "."
    except ValueError:
        return False
    # To Django, a leading dot would allow every name under it.
    return not host.startswith(".")


def host_of(address: str) -> str:
    return re.sub(r":\d+$", "", urlsplit(address).netloc)
