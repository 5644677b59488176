"""Querysets that are compiled once."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

from django.db import DEFAULT_DB_ALIAS, models
from django.db.models import query

from marking.common.prepared.running import database, run

_Model = TypeVar("_Model", bound=models.Model)


class Slot(models.Expression):
    """A placeholder in a queryset, for one argument of a `Prepared` call."""

    output_field = models.Field()

    def __init__(self, position: int) -> None:
        self.position = position

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, list[Any]]:
        return "%s", [self]


class Prepared(Generic[_Model]):
    """Decorates a function that builds a queryset from ids or text. A call returns its objects.

    The function runs once for each number of arguments, on `Slot`s, so it must not look at them
    or at the clock. Its SQL is kept, and PostgreSQL keeps the plan. No result is ever kept.
    """

    def __init__(self, build: Callable[..., models.QuerySet[_Model]]) -> None:
        self._build = build
        self._compiled: dict[tuple[str, int], _Compiled] = {}

    def __call__(self, *values: int | str) -> list[_Model]:
        connection = database()
        if (kind := (connection.vendor, len(values))) not in self._compiled:
            queryset = self._build(*map(Slot, range(len(values))))
            self._compiled[kind] = _Compiled(queryset, connection)
        # As in any other query, a number too large for a column is one that no row has.
        if any(isinstance(value, int) and abs(value) >= 2**63 for value in values):
            return []
        return self._compiled[kind].objects(connection, values)

    def first(self, *values: int | str) -> _Model | None:
        return next(iter(self(*values)), None)


class _Compiled:
    """A queryset's SQL and how to read its rows, which Django would work out at every read."""

    def __init__(self, queryset: models.QuerySet[Any], connection: Any) -> None:
        compiler: Any = queryset.query.get_compiler(connection=connection)
        self.sql, self.parameters = compiler.as_sql()
        columns = [column for column, *_ in compiler.select]
        own = compiler.klass_info["select_fields"]
        self.model, self.own = queryset.model, slice(own[0], own[-1] + 1)
        self.names = [column.target.attname for column in columns[self.own]]
        self.converters = compiler.get_converters(columns)
        self.annotations = compiler.annotation_col_map
        self.related = query.get_related_populators(  # type: ignore[attr-defined]
            compiler.klass_info, compiler.select, DEFAULT_DB_ALIAS
        )

    def objects(self, connection: Any, values: tuple[int | str, ...]) -> list[Any]:
        parameters = [values[p.position] if isinstance(p, Slot) else p for p in self.parameters]
        return [
            self._object(list(row), connection) for row in run(connection, self.sql, parameters)
        ]

    def _object(self, row: list[Any], connection: Any) -> Any:
        for place, (converters, column) in self.converters.items():
            for convert in converters:
                row[place] = convert(row[place], column, connection)
        found = self.model.from_db(DEFAULT_DB_ALIAS, self.names, row[self.own])
        for related in self.related:
            related.populate(row, found)
        for name, place in self.annotations.items():
            setattr(found, name, row[place])
        return found
