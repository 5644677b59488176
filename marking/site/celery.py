"""The Celery app: `celery -A marking.site worker`."""

import os
from typing import Any

from celery import Celery, signals

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "marking.site.settings")
# Celery would let this, exported for some other project, override our settings.
os.environ.pop("CELERY_BROKER_URL", None)

app = Celery("stepmark")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
# Shared tasks look for the app of their thread, and the site has many threads.
app.set_default()


@signals.worker_init.connect
def _equip_worker(**_: Any) -> None:
    # Imported late, because they need the models.
    from marking.site import embedded_queue, upkeep

    embedded_queue.poll_briskly()
    app.steps["consumer"].add(upkeep.Upkeep)
