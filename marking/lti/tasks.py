"""The tasks that read class lists and send marks. The database records all that is left to do."""

from celery import shared_task

from marking.common import pieces
from marking.common.enqueue import enqueue
from marking.lti.models import Context
from marking.lti.services import changes, columns, turns

#: A sweep that waits this long behind a backlog expires, so that sweeps do not pile up.
_SWEEP_LAPSES_SECONDS = 60


def ask_for_lms_sweep() -> None:
    if Context.objects.exists():
        enqueue("the LMS sweep", lambda: sweep_lms.apply_async(expires=_SWEEP_LAPSES_SECONDS))


@shared_task
def sweep_lms() -> None:
    """Looks for changed marks, and queues each platform that has work due.

    That also resumes stalled work, so a platform needs no `queued_at`.
    """
    changes.notice_changes()
    columns.follow_links()
    for platform_id, turn in list(turns.ready().values_list("pk", "turn")):
        pieces.queue(call_lms, platform_id, turn)


@shared_task
def call_lms(platform_id: int, turn: int) -> None:
    """Does a platform's next piece of work. The message is safe to deliver many times, or lose."""
    if turns.take(platform_id, turn):
        pieces.queue(call_lms, platform_id, turn + 1)
