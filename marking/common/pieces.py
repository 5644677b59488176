"""Does long work on the background workers in short pieces, so that marking gets in between.

Each job is a row that records what is left to do, and has two more fields:

- `turn` counts up. A message carries the row's id and a turn, and only the current turn can be
  claimed, once. So a copy of a message does nothing, and copies do not multiply.
- `queued_at` is when it last moved or was queued. If a message is lost, a worker is killed or the
  database is away, it stops moving, and `resume` queues it again.

A task claims its turn, does one piece and queues the next turn:

    @shared_task
    def export_piece(export_id: int, turn: int) -> None:
        export = pieces.claim(Export.objects.all(), export_id, turn)
        if export and write_some_rows(export):
            pieces.queue(export_piece, export_id, turn + 1)

Start it with `queue_on_commit`, and call `resume` from `site/upkeep.py`. A piece that outlasts
`PATIENCE` is begun again by another worker, so storing its result twice must do no harm.
"""

from __future__ import annotations

from typing import Any, TypeVar

from celery import Task
from django.db import transaction
from django.db.models import Model, QuerySet
from django.utils import timezone

from marking.common.enqueue import enqueue
from marking.common.queues import PATIENCE

Row = TypeVar("Row", bound=Model)


def claim(rows: QuerySet[Row], row_id: int, turn: int) -> Row | None:
    """Claims this turn of a job, and returns the job's row as it was just before.

    Returns None if the turn is past, or another worker has claimed it.
    """
    # Read first: whatever changes the work also changes the turn, so this copy belongs to the turn.
    row = rows.filter(pk=row_id, turn=turn).first()
    return row if row and take_turn(rows, row_id, turn, queued_at=timezone.now()) else None


def take_turn(rows: QuerySet[Any], row_id: int, turn: int, **changes: object) -> bool:
    """Adds one to the row's turn and stores the changes, if the row is still at this turn.

    Of several callers, only one gets True.
    """
    return bool(rows.filter(pk=row_id, turn=turn).update(turn=turn + 1, **changes))


def queue(task: Task[..., None], row_id: int, turn: int, *bookmark: int) -> bool:
    """Queues the task for this turn, and returns whether the broker took it. It never raises.

    `bookmark` tells the task where to carry on, to save it a search. The task must also work
    without one, since `resume` sends none.
    """
    return enqueue(f"{task.name} for {row_id}", lambda: task.delay(row_id, turn, *bookmark))


def queue_on_commit(task: Task[..., None], row_id: int, turn: int) -> None:
    """Queues a turn once the transaction commits, since no worker can see the row before."""
    transaction.on_commit(lambda: queue(task, row_id, turn))


def resume(task: Task[..., None], unfinished: QuerySet[Any]) -> int:
    """Queues again each row that has not moved for `PATIENCE`, and counts those that went."""
    now = timezone.now()
    stalled = unfinished.filter(queued_at__lte=now - PATIENCE)
    return sum(
        queue(task, row_id, turn)
        for row_id, turn in list(stalled.values_list("pk", "turn"))
        # Of two sweeps at once, only one finds it still stalled.
        if stalled.filter(pk=row_id).update(queued_at=now)
    )
