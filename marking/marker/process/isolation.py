"""Runs the marker in a child process, so that a script which kills or hangs it harms no worker.

Only a worker that lives to see that process die reports a crash. So a worker that is itself
killed or restarted blames no script.
"""

import pickle
import signal
import subprocess
import sys
import time
from collections import deque
from contextlib import suppress
from typing import cast

from marking.marker.process.jobs import OUT_OF_MEMORY, SLOWEST, Job, Raised
from marking.marker.results import MarkedScript

_BROKEN_PIPE = (EOFError, OSError, pickle.UnpicklingError)
_PROGRAM = "from marking.marker.process.jobs import main; main()"


class Crashed(Exception):
    """The process died while marking the job."""


class CannotStart(Exception):
    """The process died before it was given the job, so the job is not to blame."""


class MarkerProcess:
    """One child process. It ends when its input closes, so it does not outlast the worker."""

    def __init__(self) -> None:
        try:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", _PROGRAM],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
            )
        except OSError as error:
            raise CannotStart(str(error)) from error
        self._is_ready = False

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    def mark(self, job: Job, seconds: float) -> MarkedScript | Raised:
        jobs, replies = self._process.stdin, self._process.stdout
        assert jobs
        assert replies
        began = time.monotonic()
        try:
            if not self._is_ready:
                pickle.load(replies)
                self._is_ready, began = True, time.monotonic()
            pickle.dump((job, seconds), jobs)
            jobs.flush()
            return cast(MarkedScript | Raised, pickle.load(replies))
        except _BROKEN_PIPE:
            status = self.end()
        if not self._is_ready:
            raise CannotStart(f"the marker ended with status {status} as it started")
        if status == OUT_OF_MEMORY:
            raise Crashed("the marker ran out of memory")
        if sys.platform != "win32" and status == -signal.SIGPROF:
            raise Crashed(f"the marker had not finished after {seconds:g} seconds of work")
        if time.monotonic() - began >= seconds * SLOWEST:
            raise Crashed(f"the marker had not finished after {seconds * SLOWEST:g} seconds")
        raise Crashed(f"the marker ended with status {status}")

    def end(self) -> int:
        self._process.kill()
        for pipe in filter(None, (self._process.stdin, self._process.stdout)):
            with suppress(OSError):
                pipe.close()
        return self._process.wait()


class MarkerProcesses:
    """A pool of child processes, one for each thread that is marking. Each is reused."""

    def __init__(self) -> None:
        self._idle: deque[MarkerProcess] = deque()

    def start_one(self) -> None:
        """Starts a process before it is needed, without waiting for it to be ready."""
        self._idle.append(MarkerProcess())

    def mark(self, job: Job, seconds: float) -> MarkedScript | Raised:
        process = self._take()
        try:
            reply = process.mark(job, seconds)
        except BaseException:
            # Its reply may yet come, and would be taken for the next job's.
            process.end()
            raise
        self._idle.append(process)
        return reply

    def _take(self) -> MarkerProcess:
        while True:
            try:
                process = self._idle.pop()
            except IndexError:
                return MarkerProcess()
            if process.is_alive:
                return process
            process.end()
