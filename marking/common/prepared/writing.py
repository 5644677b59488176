"""Inserts and updates. Like Django's bulk ones, they call no `save` and send no signal."""

import json
from collections.abc import Iterable, Sequence
from datetime import datetime
from functools import cache
from typing import Any
from uuid import UUID

from django.db import DEFAULT_DB_ALIAS, models, transaction

from marking.common.prepared.running import database, run


def insert(objects: Sequence[models.Model]) -> None:
    """Inserts new objects of one model, and sets their primary keys. No field may be binary."""
    if not objects:
        return
    connection, model = database(), type(objects[0])
    if connection.vendor != "postgresql":
        model._base_manager.bulk_create(objects)
        return
    fields = [field for field in model._meta.concrete_fields if field is not model._meta.auto_field]
    rows = []
    for each in objects:
        each._prepare_related_fields_for_save("insert")  # type: ignore[attr-defined]
        rows.append({field.column: field.pre_save(each, add=True) for field in fields})
    for each, (key,) in zip(objects, _insert(connection, model, rows, keys=True), strict=True):
        each.pk, each._state.adding, each._state.db = key, False, DEFAULT_DB_ALIAS


def insert_rows(model: type[models.Model], rows: Sequence[dict[str, Any]]) -> None:
    """Inserts dicts, where making a model object of each row is too slow. Give every column."""
    connection = database()
    if connection.vendor != "postgresql":
        model._base_manager.bulk_create(model(**row) for row in rows)
    elif rows:
        _insert(connection, model, rows, keys=False)


def update(stored: models.Model, names: Iterable[str], **only_if: object) -> bool:
    """Saves the named fields. Returns False if the row is gone, or no longer matches `only_if`."""
    connection, meta = database(), stored._meta
    changes = {name: getattr(stored, name) for name in names}
    conditions = {meta.pk.name: stored.pk} | only_if
    sql = _update_sql(type(stored), tuple(changes), tuple(conditions))
    values = [
        _field(type(stored), name).get_db_prep_save(value, connection)
        for name, value in (*changes.items(), *conditions.items())
    ]
    with transaction.mark_for_rollback_on_error():
        return bool(run(connection, sql, values))


def _insert(
    connection: Any, model: type[models.Model], rows: Sequence[dict[str, Any]], *, keys: bool
) -> list[tuple[Any, ...]]:
    """Sends all the rows as one JSON value, so that the SQL is the same for any number of rows."""
    sql = _insert_sql(model, tuple(rows[0]), keys)
    with transaction.mark_for_rollback_on_error():
        return run(connection, sql, [json.dumps(rows, default=_as_text, allow_nan=False)])


def _as_text(value: object) -> str:
    if not isinstance(value, datetime | UUID):
        raise TypeError(f"cannot insert a {type(value).__name__}")
    return str(value)


@cache
def _insert_sql(model: type[models.Model], names: tuple[str, ...], keys: bool) -> str:
    table, columns = f'"{model._meta.db_table}"', ", ".join(_columns(model, names))
    source = f"json_populate_recordset(NULL::{table}, %s::json)"
    returning = f' RETURNING "{model._meta.pk.column}"' if keys else ""
    return f"INSERT INTO {table} ({columns}) SELECT {columns} FROM {source}{returning}"


@cache
def _update_sql(
    model: type[models.Model], changes: tuple[str, ...], conditions: tuple[str, ...]
) -> str:
    setting = ", ".join(f"{column} = %s" for column in _columns(model, changes))
    where = " AND ".join(f"{column} = %s" for column in _columns(model, conditions))
    return f'UPDATE "{model._meta.db_table}" SET {setting} WHERE {where} RETURNING 1'


def _columns(model: type[models.Model], names: Iterable[str]) -> list[str]:
    return [f'"{_field(model, name).column}"' for name in names]


def _field(model: type[models.Model], name: str) -> Any:
    return model._meta.get_field(name)
