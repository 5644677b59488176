"""`stepmark serve`: runs the site and its worker on this machine."""

import errno
import os
import signal
import socket
from argparse import Namespace
from contextlib import suppress
from typing import NoReturn

import django

from checks.errors import InputError
from marking.common import environment
from marking.site import production

_STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)


def run(options: Namespace) -> None:
    if environment.given("DJANGO_SETTINGS_MODULE") == production.SETTINGS:
        # `serve` would ignore production's settings, but still use production's database.
        raise InputError(
            "production runs gunicorn, and never the demo; "
            "to use `stepmark serve`, unset DJANGO_SETTINGS_MODULE"
        )
    with suppress(KeyboardInterrupt):
        for number in _STOP_SIGNALS:
            signal.signal(number, _interrupt)
        with _listen(options.port) as listener:
            _choose_settings(options.demo)
            django.setup()

            from marking.site.embedded.server import serve

            serve(listener)


def _interrupt(*_: object) -> NoReturn:
    # A second Ctrl-C must not break off the stopping.
    for number in _STOP_SIGNALS:
        signal.signal(number, signal.SIG_IGN)
    raise KeyboardInterrupt


def _listen(port: int) -> socket.socket:
    try:
        return socket.create_server(("127.0.0.1", port))
    except OSError as error:
        cause = "is in use" if error.errno == errno.EADDRINUSE else "is not allowed"
        raise InputError(
            f"port {port} {cause}; choose another with --port N (or `make run PORT=N`)"
        ) from None


def _choose_settings(demo: bool) -> None:
    """Picks the settings module, through the environment so that the worker inherits it."""
    module = "demo_settings" if demo else "settings"
    os.environ["DJANGO_SETTINGS_MODULE"] = f"marking.site.{module}"
    if demo:
        os.environ["STEPMARK_DATA"] = str(environment.create_data_folder() / "demo")
