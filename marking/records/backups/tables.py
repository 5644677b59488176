"""Reads and writes rows in a form that suits both databases, for the models of any release."""

import json
from base64 import b64decode, b64encode
from collections.abc import Callable, Collection, Iterable, Iterator
from typing import Any

from django.db import connection, models
from django.db.migrations import Migration
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.state import ProjectState
from django.db.models.functions import Cast
from django.utils.duration import duration_iso_string

Model = type[models.Model]

_ROWS_AT_ONCE, _FILES_AT_ONCE, _BYTES_AT_ONCE = 200, 2, 2_000_000


def known_migrations() -> dict[tuple[str, str], Migration]:
    """Lists this release's migrations, in the order in which they run."""
    executor = MigrationExecutor(connection)
    plan = executor.migration_plan(executor.loader.graph.leaf_nodes(), clean_start=True)
    return {(migration.app_label, migration.name): migration for migration, _ in plan}


def models_after(migrations: Collection[tuple[str, str]]) -> dict[str, Model]:
    """Every model as those migrations leave it, by its table's name."""
    state = ProjectState()
    for key, migration in known_migrations().items():
        if key in migrations:
            migration.mutate_state(state, preserve=False)
    found = state.apps.get_models(include_auto_created=True)
    return {m._meta.db_table: m for m in found if m._meta.managed and not m._meta.proxy}


def fields_of(model: Model) -> "dict[str, models.Field[Any, Any]]":
    """Maps each column's name to its field."""
    fields = model._meta.local_concrete_fields
    return {field.column: field for field in fields}


def read_rows(model: Model) -> Iterator[list[Any]]:
    fields = fields_of(model).values()
    # As text, JSON keeps its spelling, and its null stays apart from SQL's.
    columns = [
        Cast(f.attname, models.TextField()) if isinstance(f, models.JSONField) else f.attname
        for f in fields
    ]
    has_files = any(isinstance(field, models.BinaryField) for field in fields)
    rows = model._base_manager.order_by("pk").values_list(*columns)
    for row in rows.iterator(_FILES_AT_ONCE if has_files else _ROWS_AT_ONCE):
        yield [_portable(value) for value in row]


def _portable(value: Any) -> Any:
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, bytes | memoryview):
        return b64encode(value).decode()
    return duration_iso_string(value) if hasattr(value, "total_seconds") else str(value)


def insert_rows(model: Model, columns: list[str], lines: Iterable[bytes]) -> int:
    """Inserts rows and counts them.

    It uses plain SQL, since saving a model would reset its dates.
    """
    fields, quote = fields_of(model), connection.ops.quote_name
    readers = [_reader(fields[column]) for column in columns]
    names, places = ", ".join(map(quote, columns)), ", ".join(["%s"] * len(columns))
    statement = f"INSERT INTO {quote(model._meta.db_table)} ({names}) VALUES ({places})"
    batch, size, count = [], 0, 0
    with connection.cursor() as cursor:
        for line in lines:
            values = zip(readers, json.loads(line), strict=True)
            batch.append([None if value is None else read(value) for read, value in values])
            size, count = size + len(line), count + 1
            if size > _BYTES_AT_ONCE:
                cursor.executemany(statement, batch)
                batch, size = [], 0
        cursor.executemany(statement, batch)
    return count


def _reader(field: "models.Field[Any, Any]") -> Callable[[Any], Any]:
    if isinstance(field, models.JSONField):
        return str
    if isinstance(field, models.BinaryField):
        return b64decode
    return lambda value: field.get_db_prep_save(field.to_python(value), connection)


def last_id(model: Model) -> int:
    if not (counted := model._meta.auto_field):
        return 0
    table = model._meta.db_table
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", [table])
        else:
            cursor.execute(
                "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s)::regclass)",
                [table, counted.column],
            )
        return int(cursor.fetchone()[0] or 0)


def count_on_from(model: Model, last: int) -> None:
    if not (counted := model._meta.auto_field):
        return
    table = model._meta.db_table
    last = max(last, model._base_manager.aggregate(most=models.Max("pk"))["most"] or 0)
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
            cursor.execute("INSERT INTO sqlite_sequence VALUES (%s, %s)", [table, last])
        elif last:
            cursor.execute(
                "SELECT setval(pg_get_serial_sequence(%s, %s), %s)", [table, counted.column, last]
            )


def lift_time_limits() -> None:
    """Turns off PostgreSQL's timeouts, which are meant for pages, until the transaction ends."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            for limit in ("statement", "lock", "idle_in_transaction_session"):
                cursor.execute(f"SET LOCAL {limit}_timeout = 0")
