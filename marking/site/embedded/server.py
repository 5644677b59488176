"""The site and its worker, kept running until interrupted."""

import logging
import os
import socket
import subprocess
import sys
import threading
import time
from contextlib import suppress
from typing import NoReturn

from django.conf import settings
from django.db import Error as DatabaseError
from django.db import connection
from django.urls import reverse
from waitress.server import create_server

from marking.common.models import Heartbeat
from marking.courses.accounts.users import awaits_first_lecturer, first_run_token
from marking.site import startup
from marking.site.embedded.worker import GRACE_SECONDS
from marking.site.wsgi import application

#: Every browser keeps some open, and past the limit a newcomer waits until one is closed. Windows
#: can watch 512 sockets, and elsewhere a process is usually allowed 1,024 files.
_MOST_CONNECTIONS = 450 if sys.platform == "win32" else 900

logger = logging.getLogger(__name__)


class WorkerProcess:
    def __init__(self) -> None:
        self.name = f"serve-{os.getpid()}@{socket.gethostname()}"
        self._process = self._spawn()

    def _spawn(self) -> "subprocess.Popen[bytes]":
        self._forget_heartbeat()
        # In a group of its own, so that Ctrl-C reaches only `serve`, which then stops it.
        return subprocess.Popen(
            [sys.executable, "-P", "-m", "marking.site.embedded.worker", self.name],
            stdin=subprocess.PIPE,
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )

    def wait_until_up(self) -> None:
        while not Heartbeat.objects.filter(worker=self.name).exists():
            if self._process.poll() is not None:
                sys.exit("stepmark: the worker stopped while it was starting")
            time.sleep(0.05)
        connection.close()

    def keep_alive(self) -> NoReturn:
        while True:
            # Windows does not interrupt `wait` on Ctrl-C.
            time.sleep(0.5)
            if (status := self._process.poll()) is not None:
                logger.warning("the worker stopped with status %s; starting another", status)
                self.stop()
                self._process = self._spawn()

    def stop(self) -> None:
        try:
            self._process.communicate(timeout=GRACE_SECONDS + 1)  # Closes its standard input.
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()
        self._forget_heartbeat()

    def _forget_heartbeat(self) -> None:
        connection.close()  # It may have been interrupted in the middle of a query.
        with suppress(DatabaseError):
            Heartbeat.objects.filter(worker=self.name).delete()
        connection.close()


def serve(listener: socket.socket) -> NoReturn:
    startup.prepare_broker()
    startup.prepare_database()
    is_new = awaits_first_lecturer()
    site = create_server(
        application,
        sockets=[listener],
        threads=8,
        ident="Stepmark",
        connection_limit=_MOST_CONNECTIONS,
        asyncore_use_poll=True,
    )
    worker = WorkerProcess()
    try:
        threading.Thread(target=site.run, daemon=True).start()
        worker.wait_until_up()
        host, port = listener.getsockname()
        name = "The Stepmark demo" if settings.STEPMARK_DEMO else "Stepmark"
        news = f"{name} is running at http://{host}:{port}/ (Ctrl-C stops it)"
        if is_new:
            path = reverse("first-run", args=[first_run_token()])
            news += f"\nMake the first lecturer's account at http://{host}:{port}{path}"
        print(news, flush=True)
        worker.keep_alive()
    finally:
        # Requests under way finish first: one may be a submission.
        site.task_dispatcher.shutdown(timeout=GRACE_SECONDS)
        worker.stop()
