"""Does one platform's due work for a few seconds, so that a slow LMS holds up nothing else.

Each such spell is a turn, as in `common/pieces.py`. A platform is also leased to the worker for its
turn, so that no two workers call it at once.
"""

import logging
import time
from datetime import timedelta
from typing import Any

from django.db.models import Exists, F, OuterRef, QuerySet
from django.utils import timezone

from marking.common import pieces
from marking.common.outages import PASSING_ERRORS
from marking.courses.models import Course
from marking.lti import calls
from marking.lti.calls import CallFailed, Unreachable
from marking.lti.models import Column, Contact, Delivery, Platform, Sync
from marking.lti.services import backoff, class_lists, deliveries
from marking.lti.services.client import Busy, Client

#: Nothing new is begun after this.
TURN_SECONDS = 2.0
#: A worker that has not ended its turn by then is taken to be dead.
_LEASE = timedelta(minutes=2)
_OUR_FAULT = "Something went wrong in Stepmark. Tell the administrator if it recurs."

logger = logging.getLogger(__name__)


def ready() -> QuerySet[Contact]:
    """Lists the platforms' contacts that have work due, and are not backing off or being called."""
    for platform in Platform.objects.filter(contact=None):
        Contact.objects.get_or_create(platform=platform)
    columns, scores, lists = map(Exists, _due(OuterRef("platform")))
    return _free().filter(columns | scores | lists)


def unreachable() -> QuerySet[Platform]:
    """Lists the platforms whose last call failed, and that marks or class lists still wait for."""
    scores = Delivery.objects.filter(column__context__platform=OuterRef("pk"))
    lists = Sync.objects.filter(context__platform=OuterRef("pk"), failures__gt=0)
    awaited = Exists(scores.exclude(due_at=None)) | Exists(lists.exclude(due_at=None))
    failing = Platform.objects.filter(awaited, is_active=True, contact__failures__gt=0)
    return failing.select_related("contact")


def wake(course: Course) -> None:
    """Ends the wait after a failure for a course's platforms, when a lecturer asks for a call."""
    Contact.objects.filter(platform__contexts__course=course).update(rests_until=timezone.now())


def take(platform_id: int, turn: int) -> bool:
    """Claims a turn and does due work until its time is up. Returns True if more may be due."""
    lease = timezone.now() + _LEASE
    if not pieces.take_turn(_free(), platform_id, turn, busy_until=lease):
        return False
    mine = Contact.objects.filter(pk=platform_id, turn=turn + 1)
    platform, began = Platform.objects.get(pk=platform_id), time.monotonic()
    try:
        with calls.session() as session:
            client = Client(platform, session)
            while _work(platform_id, client, mine):
                if time.monotonic() - began > TURN_SECONDS:
                    return True
    except Unreachable as error:
        logger.warning("LMS %s is not answering: %s", platform_id, str(error))
        spent = timedelta(seconds=time.monotonic() - began)
        rest = backoff.rest_after(Contact.objects.get(pk=platform_id).failures + 1, spent)
        until = timezone.now() + (max(rest, error.wait) if isinstance(error, Busy) else rest)
        mine.update(rests_until=until, failures=F("failures") + 1, failure=str(error))
    finally:
        mine.update(busy_until=timezone.now())
    return False


def _free() -> QuerySet[Contact]:
    now = timezone.now()
    return Contact.objects.filter(
        platform__is_active=True, busy_until__lte=now, rests_until__lte=now
    )


def _due(platform: Any) -> tuple[QuerySet[Column], QuerySet[Delivery], QuerySet[Sync]]:
    """Finds the columns, scores and class lists that are due.

    `platform` is an id or an OuterRef.
    """
    now = timezone.now()
    return (
        Column.objects.filter(context__platform=platform, compare_at__lte=now),
        Delivery.objects.filter(column__context__platform=platform, due_at__lte=now),
        Sync.objects.filter(context__platform=platform, due_at__lte=now),
    )


def _work(platform_id: int, client: Client, contact: QuerySet[Contact]) -> bool:
    """Does whatever has been due longest. False if nothing is."""
    columns, scores, lists = _due(platform_id)
    firsts: list[Any] = [
        columns.annotate(since=F("compare_at")).order_by("since").first(),
        scores.annotate(since=F("due_at")).order_by("since", "pk").first(),
        lists.annotate(since=F("due_at")).order_by("since").first(),
    ]
    if not (job := min(filter(None, firsts), key=lambda job: job.since, default=None)):
        return False
    answers = client.answers
    _do(job, client)
    if client.answers > answers:
        contact.filter(failures__gt=0).update(failures=0, failure="")
    return True


def _do(job: Column | Delivery | Sync, client: Client) -> None:
    try:
        if isinstance(job, Column):
            deliveries.compare(job)
        elif isinstance(job, Delivery):
            deliveries.send(job, client)
        else:
            class_lists.read_page(job, client)
    except PASSING_ERRORS:
        raise
    except CallFailed as error:
        if isinstance(job, Sync):
            class_lists.fail(job, str(error))
        if isinstance(error, Unreachable):
            raise
    except Exception:
        logger.exception("%s %s failed", type(job).__name__, job.pk)
        if isinstance(job, Sync):
            class_lists.fail(job, _OUR_FAULT)
        elif isinstance(job, Delivery):
            deliveries.refuse(Delivery.objects.filter(pk=job.pk), job.failures + 1, _OUR_FAULT)
