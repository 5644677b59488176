"""The Celery app: `celery -A marking.site worker`."""

import logging
import os
from typing import Any

from celery import Celery, signals
from django.db import close_old_connections

from marking.common.connections import drop_if_closed

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "marking.site.settings")
# Celery would let this, exported for some other project, override our settings.
os.environ.pop("CELERY_BROKER_URL", None)

app = Celery("stepmark")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
# Shared tasks look for the app of their thread, and the site has many threads.
app.set_default()


@signals.setup_logging.connect
def _keep_our_logging(**_: Any) -> None:
    """Keeps Django's log handlers. Celery replaces them unless this signal has a listener."""


@signals.celeryd_init.connect
def _log_early_warnings(**_: Any) -> None:
    logging.captureWarnings(True)


@signals.worker_init.connect
def _equip_worker(sender: Any, **_: Any) -> None:
    sender.quiet = True  # Its banner is no log line.
    # Workers have nothing to tell each other, and each of these keeps a connection that can fail.
    sender.options.update(without_mingle=True, without_gossip=True, without_heartbeat=True)
    # Imported late, because they need the models.
    from marking.common import embedded_queue
    from marking.site import upkeep

    embedded_queue.poll_briskly()
    app.steps["consumer"].add(upkeep.Upkeep)
    signals.task_prerun.connect(_check_connection)


def _check_connection(**_: Any) -> None:
    """Replaces a broken or old database connection before a task, as is done before a request."""
    close_old_connections()
    drop_if_closed()
