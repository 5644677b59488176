"""The broker where there is no Redis: kombu's SQLAlchemy transport over a SQLite file."""

import sqlite3
from contextlib import closing

from celery import current_app
from django.conf import settings

from marking.common.queues import QUEUES


def prepare() -> None:
    """Set the file up once, before the site and the worker could race to do it."""
    with closing(sqlite3.connect(settings.STEPMARK_QUEUE_FILE)) as queue:
        queue.execute("PRAGMA journal_mode=WAL")
    with current_app.connection_for_write() as broker:
        for name in QUEUES:
            current_app.amqp.queues[name].bind(broker.default_channel).declare()


def depths() -> dict[str, int]:
    """How many messages wait in each queue that has any."""
    with closing(sqlite3.connect(settings.STEPMARK_QUEUE_FILE, timeout=1)) as queue:
        return dict(
            queue.execute(
                "SELECT name, count(*) FROM kombu_message "
                "JOIN kombu_queue ON kombu_queue.id = queue_id WHERE visible GROUP BY name"
            )
        )


def poll_briskly() -> None:
    """Has Kombu look for work every 50 ms, not every second. No transport option can set this."""
    if settings.STEPMARK_QUEUE_FILE:
        from kombu.transport.sqlalchemy import Transport

        Transport.polling_interval = 0.05


def purge_delivered() -> None:
    """Deletes the messages that have been delivered, which Kombu only hides."""
    if settings.STEPMARK_QUEUE_FILE:
        with closing(sqlite3.connect(settings.STEPMARK_QUEUE_FILE)) as queue, queue:
            queue.execute("DELETE FROM kombu_message WHERE NOT visible")
