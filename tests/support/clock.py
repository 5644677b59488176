"""Takes the machine's speed out of the tests that run Stepmark in their own process."""

from datetime import UTC, datetime, timedelta
from types import SimpleNamespace

from django.utils import timezone

from tests.support.servers.processes import PATIENCE

#: The product's limits by the wall clock. A test of one sets it again.
TIME_LIMITS = [
    "marking.api.batches._SECONDS_A_PIECE",
    "marking.courses.sso.provider.TIMEOUT_SECONDS",
    "marking.gradebook.regrades.batches.BATCH_SECONDS",
    "marking.lti.calls.CONNECT_SECONDS",
    "marking.lti.calls.REPLY_SECONDS",
    "marking.site.monitoring.measurements._REDIS_SECONDS",
]


def lift_time_limits(monkeypatch):
    for name in TIME_LIMITS:
        monkeypatch.setattr(name, PATIENCE)


def stop_clock(monkeypatch):
    """Django's clock then moves only when told, and by a microsecond at each reading."""

    class Clock(datetime):
        moment = datetime.now(UTC)

        @classmethod
        def now(cls, tz=None):
            cls.advance(microseconds=1)
            return cls.moment

        @classmethod
        def advance(cls, **length):
            cls.moment += timedelta(**length)

    monkeypatch.setattr(timezone, "datetime", Clock)
    # Or a slow machine would earn tries back.
    started = float(int(Clock.moment.timestamp()))
    monkeypatch.setattr("marking.common.throttles.time", SimpleNamespace(time=lambda: started))
    return Clock
