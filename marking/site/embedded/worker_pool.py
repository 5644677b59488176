"""The threads of `stepmark serve`'s worker, which keep marking apart from background tasks."""

from typing import Any

from celery.concurrency.thread import TaskPool

from marking.common.queues import LIVE, queue_of


class TwoLanes(TaskPool):
    """Runs background tasks one at a time on their own thread, so marking never waits for one."""

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self._background = TaskPool(1)

    def on_apply(self, target: Any, args: Any = None, *rest: Any, **options: Any) -> Any:
        if queue_of(args[0]) == LIVE:
            return super().on_apply(target, args, *rest, **options)
        return self._background.on_apply(target, args, *rest, **options)
