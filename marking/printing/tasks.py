"""Each piece of a print job queues the next, behind whatever else waits."""

import logging

from celery import shared_task
from django.db.models import F
from django.utils import timezone

from checks.errors import InputError
from marking.assignments.tasks import PATIENCE
from marking.common.enqueue import enqueue
from marking.common.outages import PASSING_ERRORS
from marking.printing import jobs
from marking.printing.models import PrintJob

#: A piece that has been begun this often, and never stored, is what ends its workers.
_MOST_STARTS = 5
_OUR_FAULT = (
    "Something went wrong on the server. Try again, and tell the administrator if it recurs."
)

logger = logging.getLogger(__name__)


@shared_task
def print_piece(job_id: int, turn: int) -> None:
    """Safe to deliver many times, or to lose."""
    mine = PrintJob.objects.filter(pk=job_id, turn=turn, status=PrintJob.Status.PRINTING)
    if not mine.update(starts=F("starts") + 1, queued_at=timezone.now()):
        return
    if (job := mine.first()) is None:
        return
    try:
        if job.starts > _MOST_STARTS:
            logger.error("print job %s was begun %s times, and is given up", job_id, _MOST_STARTS)
            jobs.fail(job, _OUR_FAULT)
        elif jobs.advance(job) and job.status == PrintJob.Status.PRINTING:
            queue(job_id, turn + 1)
    except PASSING_ERRORS:
        raise
    except InputError as error:
        jobs.fail(job, str(error))
    except Exception:
        logger.exception("print job %s failed", job_id)
        jobs.fail(job, _OUR_FAULT)


def queue(job_id: int, turn: int) -> bool:
    return enqueue(f"print job {job_id}", lambda: print_piece.delay(job_id, turn))


def resume_prints() -> int:
    now = timezone.now()
    idle = PrintJob.objects.filter(status=PrintJob.Status.PRINTING, queued_at__lte=now - PATIENCE)
    return sum(
        queue(job_id, turn)
        for job_id, turn in list(idle.values_list("pk", "turn"))
        if idle.filter(pk=job_id).update(queued_at=now)
    )
