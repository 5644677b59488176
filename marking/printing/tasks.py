"""Printing on the workers. Each piece of a job queues the next, behind whatever else waits."""

import logging

from celery import shared_task
from django.db.models import F
from django.utils import timezone

from checks.errors import InputError
from marking.common import pieces
from marking.common.outages import PASSING_ERRORS
from marking.printing import jobs
from marking.printing.models import PrintJob

#: A piece that is begun this often and never stored must be killing its workers, and is given up.
_MOST_STARTS = 5
_OUR_FAULT = (
    "Something went wrong on the server. Try again, and tell the administrator if it recurs."
)

logger = logging.getLogger(__name__)


@shared_task
def print_piece(job_id: int, turn: int) -> None:
    """Prints a job's next piece. The message is safe to deliver many times, or to lose.

    The turn is taken when the piece is stored, not claimed here, because papers must be stored
    exactly once. So if a slow piece is begun again, whichever worker finishes first stores it.
    """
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
    return pieces.queue(print_piece, job_id, turn)


def resume_prints() -> int:
    return pieces.resume(print_piece, PrintJob.objects.filter(status=PrintJob.Status.PRINTING))
