"""The two queues, and which task goes to which."""

from datetime import timedelta

#: What a student waits for. Not Celery's default name: a worker discards the tasks of any
#: application that shares its queue.
LIVE = "stepmark"
#: Each task here does a short piece of work and queues the rest, so that marking can go first.
BACKGROUND = "stepmark-background"
#: In the order that they are served, which is also how they sort.
QUEUES = (LIVE, BACKGROUND)
HOUSEKEEPING_SECONDS = 15 * 60
#: Work that has waited this long is queued again, in case its message or its worker was lost.
PATIENCE = timedelta(seconds=20)


def queue_of(task: str) -> str:
    """Picks a task's queue: the live one for marking and the sweep, and otherwise the background.

    So a new task cannot delay marking.
    """
    return LIVE if task.startswith("marking.assignments.tasks.") else BACKGROUND


def route(name: str, *_: object, **__: object) -> dict[str, str]:
    return {"queue": queue_of(name)}
