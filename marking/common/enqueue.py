"""Sends a task while someone waits. The work is stored already, so a failure loses nothing."""

import logging
import time
from collections.abc import Callable

from kombu.exceptions import OperationalError

#: A broker that refuses does so at once. One that is frozen or cut off costs a whole timeout.
_SLOW_SECONDS = 0.5
REST_SECONDS = 10.0

logger = logging.getLogger(__name__)


class TaskSender:
    """Sends tasks. After a timeout it skips the broker for a while, then lets one caller try."""

    def __init__(self) -> None:
        self._rests_until: float | None = None

    def send(self, what: str, send: Callable[[], object]) -> bool:
        """Sends a task and says whether it went. Never raises: the sweep sends what did not."""
        began = time.monotonic()
        if self._rests_until is not None:
            if began < self._rests_until:
                return False
            self._rests_until = began + REST_SECONDS
        try:
            send()
        except Exception as error:
            logger.warning("%s is not yet queued (%s)", what, type(error).__name__)
            now = time.monotonic()
            timed_out = isinstance(error, OperationalError) and now - began > _SLOW_SECONDS
            self._rests_until = now + REST_SECONDS if timed_out else None
            return False
        self._rests_until = None
        return True


enqueue = TaskSender().send
