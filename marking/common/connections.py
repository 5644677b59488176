"""Noticing, at either end, that a connection to PostgreSQL is gone."""

from typing import Any

from django.db import Error, connections


def drop_if_closed(**_: Any) -> None:
    """Closes each connection that PostgreSQL has dropped.

    It only reads what has already arrived. Django's health check would ask the server each time.
    """
    for connection in connections.all(initialized_only=True):
        if connection.vendor == "postgresql" and (session := connection.connection):
            try:
                with connection.wrap_database_errors:
                    # The first read may find only the server's closing message.
                    session.pgconn.consume_input()
                    session.pgconn.consume_input()
            except Error:
                connection.close()


def set_keepalives(connection: Any, **_: Any) -> None:
    """Has PostgreSQL notice within seconds if this machine vanishes.

    Otherwise this machine's locks would hold up a student and the sweep for two hours.
    """
    if connection.vendor == "postgresql":
        connection.connection.execute(
            "SET tcp_keepalives_idle = 10; SET tcp_keepalives_interval = 5; "
            "SET tcp_keepalives_count = 4; SET tcp_user_timeout = 30000",
            prepare=False,
        )
