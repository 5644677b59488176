"""How long to wait after a failure."""

from datetime import datetime, timedelta

from django.utils import timezone

_FIRST_WAIT = timedelta(seconds=5)
#: A platform that is down is tried at least this often, for as long as it takes.
_LONGEST_REST = timedelta(minutes=10)
#: A score that it refuses is tried this many times, over about four days.
MOST_TRIES = 17


def wait_after(failures: int) -> timedelta:
    return _FIRST_WAIT * (1 << min(failures, MOST_TRIES) - 1)


def rest_after(failures: int, wasted: timedelta) -> timedelta:
    """How long to wait before calling a platform that is down.

    The wait is longer if the call hung, since that ties up a worker.
    """
    return min(max(wait_after(failures), 4 * wasted), _LONGEST_REST)


def next_try(failures: int) -> datetime | None:
    """When to send a refused score again, or None once it is given up."""
    return timezone.now() + wait_after(failures) if failures < MOST_TRIES else None
