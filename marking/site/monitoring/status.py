"""The status page. A lecturer sees the service's own figures, but only their own courses."""

from dataclasses import dataclass

from django.conf import settings
from django.db import connection
from django.db.models import Count, F, Q
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from marking.assignments.models import Sitting
from marking.common.models import Heartbeat
from marking.common.queues import BACKGROUND, LIVE, QUEUES
from marking.courses.access import COURSE_PERMISSION, signed_in
from marking.courses.models import Role
from marking.lti.models import Platform
from marking.lti.services.turns import unreachable
from marking.site.monitoring import measurements

SLOW_SECONDS = 60
_WORK = {LIVE: "Marking", BACKGROUND: "Regrades, papers, mail and LMSs"}
_NOTHING_LOST = (
    "Students can still save and submit, and nothing is lost. Until it is back nothing is marked, "
    "and saved work is handed in only when its student or lecturer next opens it."
)


@dataclass(frozen=True)
class Trouble:
    what: str
    meaning: str
    is_grave: bool = True


def troubles(has_broker: bool, taken: set[str], waiting: measurements.Waiting) -> list[Trouble]:
    """Lists what is wrong.

    If the broker is down it says only that, since no worker can then work.
    """
    if not has_broker:
        broker = "Redis" if settings.REDIS_URL else "The queue’s file"
        return [Trouble(f"{broker} does not answer.", _NOTHING_LOST)]
    found = []
    if LIVE not in taken:
        found.append(Trouble("No worker is marking.", _NOTHING_LOST))
    elif waiting.seconds >= SLOW_SECONDS:
        meaning = "Submissions are stored safely, but marks come late. More workers would help."
        found.append(Trouble("Marking is behind.", meaning, is_grave=False))
    if BACKGROUND not in taken:
        meaning = "Regrades, papers, mail and marks for an LMS wait for one. An exam does not."
        found.append(Trouble("No background worker is running.", meaning, is_grave=False))
    return found


def _lms_trouble(platform: Platform) -> Trouble:
    meaning = f"{platform.contact.failure} Marks and class lists wait, and are tried again."
    return Trouble(f"Stepmark cannot get through to {platform}.", meaning, is_grave=False)


@require_safe
@never_cache
def status(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    if not user.has_perm(COURSE_PERMISSION):
        raise Http404
    own = list(user.memberships.filter(role=Role.LECTURER).values_list("course", flat=True))

    def shown(course: str) -> Q:
        return Q() if user.is_superuser else Q(**{f"{course}__in": own})

    depths, waiting, delays = (
        measurements.queue_depths(),
        measurements.waiting(),
        measurements.recent_delays(),
    )
    workers = list(Heartbeat.objects.order_by("worker"))
    taken = [name for worker in workers if worker.is_recent for name in worker.queues]
    sittings = Sitting.objects.filter(shown("assignment__course"), finished_at=None)
    exams = sittings.values(
        "assignment",
        title=F("assignment__title"),
        course=F("assignment__course"),
        course_title=F("assignment__course__title"),
    )
    course = "submission__attempt__question__assignment__course"
    faults = measurements.recent_faults().filter(shown(course))
    by_course = faults.values(course=F(course), course_title=F(f"{course}__title"))
    platforms = unreachable().filter(shown("contexts__course")).distinct()
    found = troubles(depths is not None, set(taken), waiting)
    context = {
        "now": timezone.now(),
        "own": own,
        "troubles": [*found, *map(_lms_trouble, platforms)],
        "database": connection.display_name,
        "broker": "Redis" if settings.REDIS_URL else "a file on this machine",
        "has_broker": depths is not None,
        "queues": [
            (name, _WORK[name], depths[name] if depths else None, taken.count(name))
            for name in QUEUES
        ],
        "waiting": waiting,
        "marked": len(delays),
        "delay": measurements.quantile(delays, 0.95) if delays else None,
        "workers": workers,
        "exams": exams.annotate(sitting=Count("pk")).order_by("course_title", "assignment"),
        "faults": by_course.annotate(count=Count("pk")).order_by("course_title", "course"),
    }
    return render(request, "site/status.html", context)
