"""Loads the Celery app, and watches the database connections, when Django starts."""

from django.apps import AppConfig
from django.core.signals import request_started
from django.db.backends.signals import connection_created

from marking.common import connections


class SiteConfig(AppConfig):
    name = "marking.site"

    def ready(self) -> None:
        # Here rather than in the package, which the commands without a database also import.
        import marking.site.celery  # noqa: F401

        connection_created.connect(connections.set_keepalives)
        request_started.connect(connections.drop_if_closed)
