"""The worker process of `stepmark serve`: `python -m marking.site.embedded.worker NAME`.

It lives as long as its standard input is open, so it cannot outlast `serve`, however that ends.
"""

import os
import sys
import threading
import time

GRACE_SECONDS = 3


def main(name: str) -> None:
    # On Windows, a read waiting on standard input itself can block the loading of libraries.
    lifeline = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)

    from marking.site.celery import app

    threading.Thread(target=_exit_when_closed, args=[lifeline], daemon=True).start()
    app.conf["stepmark_has_no_beat"] = True
    # Threads work on Windows too, and leave no children behind.
    app.WorkController(
        hostname=name,
        pool_cls="marking.site.embedded.worker_pool:TwoLanes",
        concurrency=2,
        prefetch_multiplier=32,
    ).start()


def _exit_when_closed(lifeline: int) -> None:
    from celery.worker import state

    os.read(lifeline, 1)
    # Celery's own shutdown takes seconds when idle. Whatever is left unmarked is in the
    # database, and the next worker starts by queueing it.
    deadline = time.monotonic() + GRACE_SECONDS
    while state.active_requests and time.monotonic() < deadline:
        time.sleep(0.02)
    os._exit(0)


if __name__ == "__main__":
    main(sys.argv[1])
