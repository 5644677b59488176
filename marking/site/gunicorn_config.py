"""The production web server: `gunicorn -c python:marking.site.gunicorn_config`."""

import gc
import os
import shutil
import tempfile
from importlib import import_module
from typing import Any

from marking.common import environment
from marking.site import production
from marking.site.monitoring import logs

os.environ.setdefault("DJANGO_SETTINGS_MODULE", production.SETTINGS)

wsgi_app = f"{__name__}:checked_application()"
bind = environment.given("STEPMARK_BIND") or "127.0.0.1:8000"
# Loaded once and forked: the processes share memory, and a bad setting stops the start.
preload_app = True

worker_class = "gthread"
with production.refusing_to_start():
    # More than one process a core only crowds the processor's caches.
    workers = environment.count(
        "STEPMARK_WEB_PROCESSES", min(4, max(2, os.cpu_count() or 2)), least=1
    )
    logconfig_dict = logs.config(as_json=True, level=environment.log_level("INFO"))
    # Few, since threads fight over the interpreter's lock, but enough that exports hold up nobody.
    # Each thread keeps a database connection.
    threads = environment.count("STEPMARK_WEB_THREADS", 3, least=1)

# An idle connection takes a file descriptor, not a thread.
worker_connections = 4000
backlog = 4096
# Longer than a proxy keeps an idle connection, or it would send a request down a closed one.
keepalive = 75
# With threads this limits a process that has hung, not a request: a long export runs to its end.
timeout = 120
graceful_timeout = 30

# Django reads the proxy's headers, as STEPMARK_PROXIES tells it to.
forwarded_allow_ips = ""
# Gunicorn's control socket would need a home folder to write in.
control_socket_disable = True

# Where the processes add up their counts of requests. prometheus_client reads this on import.
if environment.given("STEPMARK_METRICS_TOKEN") and "PROMETHEUS_MULTIPROC_DIR" not in os.environ:
    os.environ["PROMETHEUS_MULTIPROC_DIR"] = _counts = tempfile.mkdtemp(prefix="stepmark-metrics-")

    def on_exit(server: Any) -> None:
        shutil.rmtree(_counts, ignore_errors=True)


def checked_application() -> Any:
    from django.db import connections
    from django.urls import reverse

    with production.refusing_to_start():
        application = import_module("marking.site.wsgi").application

        from marking.site import startup

        startup.check_production()
    # A connection must not be shared with the processes forked from this one.
    connections.close_all()
    # This imports every view, so that the first student does not wait for it.
    reverse("home")
    # What is loaded by now is never freed. Freezing it saves the garbage collector scanning it, and
    # keeps its memory shared between the forked processes.
    gc.freeze()
    gc.set_threshold(10_000)
    return application
