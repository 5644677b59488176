"""Class lists and marks, on the background workers. All that is to do is in the database."""

from celery import shared_task

from marking.common.enqueue import enqueue
from marking.lti.models import Context
from marking.lti.services import changes, columns, turns

#: Sweeps that wait behind a backlog lapse, so that they do not pile up.
_SWEEP_LAPSES_SECONDS = 60


def ask_for_lms_sweep() -> None:
    if Context.objects.exists():
        enqueue("the LMS sweep", lambda: sweep_lms.apply_async(expires=_SWEEP_LAPSES_SECONDS))


@shared_task
def sweep_lms() -> None:
    changes.notice_changes()
    columns.follow_links()
    for platform_id, turn in list(turns.ready().values_list("pk", "turn")):
        _queue(platform_id, turn)


@shared_task
def call_lms(platform_id: int, turn: int) -> None:
    """Safe to deliver many times, or to lose."""
    if turns.take(platform_id, turn):
        _queue(platform_id, turn + 1)


def _queue(platform_id: int, turn: int) -> None:
    enqueue(f"a turn with LMS {platform_id}", lambda: call_lms.delay(platform_id, turn))
