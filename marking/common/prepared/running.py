"""Running SQL whose text never changes."""

from collections.abc import Sequence
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connections


def database() -> Any:
    return connections[DEFAULT_DB_ALIAS]


def run(connection: Any, sql: str, parameters: Sequence[object]) -> list[tuple[Any, ...]]:
    """Runs the SQL, and returns the rows that it selects or returns, if any."""
    # Django can log or wrap a query only if it goes through Django's own cursor.
    if (
        connection.vendor != "postgresql"
        or connection.queries_logged
        or connection.execute_wrappers
    ):
        with connection.cursor() as cursor:
            cursor.execute(sql, parameters)
            return list(cursor.fetchall()) if cursor.description else []
    connection.ensure_connection()
    connection.validate_no_broken_transaction()
    with connection.wrap_database_errors:
        cursor = _binding_cursor(connection, sql).execute(sql, parameters)
        return list(cursor.fetchall()) if cursor.pgresult.nfields else []


def _binding_cursor(connection: Any, sql: str) -> Any:
    """Gives a cursor that sends values apart from the SQL, so that PostgreSQL can keep the plan.

    Django's usual cursor writes the values into the SQL. Each statement keeps its own cursor, since
    a cursor remembers how to read the columns.
    """
    cursors = vars(connection).setdefault("binding_cursors", {})
    kept = cursors.get(sql)
    if kept is None or kept.connection is not connection.connection:
        from psycopg import Cursor  # Not at the top, since SQLite has no need of it.

        kept = cursors[sql] = Cursor(connection.connection)
    return kept
