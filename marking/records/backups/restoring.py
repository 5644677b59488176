"""Restoring in one transaction: build the backup's own tables, fill them, and migrate them."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path

from django.apps import apps
from django.core.exceptions import ValidationError
from django.core.management.sql import emit_post_migrate_signal
from django.db import DataError, IntegrityError, OperationalError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder

from checks.errors import InputError
from marking.courses.models import Course, User
from marking.records.backups import tables
from marking.records.backups.archive import Archive, Manifest, opened

_MIGRATIONS = MigrationRecorder.Migration._meta.db_table
_TRIES_AT_THE_LOCKS = 20


def restore(path: Path, replace: bool = False) -> Manifest:
    """Restores a backup whole, or else raises InputError and changes nothing."""
    with opened(path) as archive:
        manifest, known = archive.manifest, tables.known_migrations()
        if not set(manifest.migrations) <= known.keys():
            raise archive.too_new()
        archive.verify()
        models = _models(archive)
        with _one_transaction():
            given = _make_room(replace)
            _migrate(manifest.migrations)
            for name, model in models.items():
                _load(archive, name, model)
                # An id given since the backup may be in an open page or a queued task.
                tables.count_on_from(model, max(manifest.tables[name].last_id, given.get(name, 0)))
            try:
                connection.check_constraints()
            except IntegrityError:
                raise archive.damaged("a row refers to one that is missing") from None
            _migrate(known.keys() - set(manifest.migrations))
            emit_post_migrate_signal(0, False, connection.alias)
    return manifest


def _models(archive: Archive) -> dict[str, tables.Model]:
    listed = archive.manifest.tables
    try:
        models = tables.models_after(archive.manifest.migrations)
    except (LookupError, ValueError):
        models = {}
    wanted = {name: sorted(tables.fields_of(model)) for name, model in models.items()}
    if not wanted or wanted != {name: sorted(table.columns) for name, table in listed.items()}:
        raise archive.damaged("its tables are not those of its migrations")
    return models


@contextmanager
def _one_transaction() -> Iterator[None]:
    # SQLite changes tables only with its foreign keys off, and cannot turn them off later.
    with connection.constraint_checks_disabled(), transaction.atomic():
        tables.lift_time_limits()
        yield


def _make_room(replace: bool) -> dict[str, int]:
    """Drops Stepmark's tables, whichever release made them. Returns the last id used in each."""
    present = set(connection.introspection.table_names())
    if User._meta.db_table not in present and present - {_MIGRATIONS}:
        raise InputError("the database holds tables that are not Stepmark’s; use an empty one")
    models = {m._meta.db_table: m for m in apps.get_models(include_auto_created=True)}
    labels = {label for label, _ in MigrationRecorder(connection).applied_migrations()}
    prefixes = tuple(f"{label}_" for label in labels)
    ours = sorted(t for t in present if t in (*models, _MIGRATIONS) or t.startswith(prefixes))
    if not ours:
        return {}
    if not replace and User._meta.db_table in present:
        # Checked before locking as well as after, so that a refusal holds nobody up.
        _require_empty()
    _lock(ours)
    if not replace and User._meta.db_table in present:
        _require_empty()
    given = {name: tables.last_id(models[name]) for name in ours if name in models}
    cascade = " CASCADE" if connection.vendor == "postgresql" else ""
    with connection.cursor() as cursor:
        for name in ours:
            cursor.execute(f"DROP TABLE {connection.ops.quote_name(name)}{cascade}")
    return given


def _require_empty() -> None:
    if User.objects.exists() or Course.objects.exists():
        raise InputError(
            "the database already holds accounts or courses; "
            "add --replace to lose them and everything else in it"
        )


def _lock(names: list[str]) -> None:
    """Locks the tables.

    It retries, as a running site locks them in another order and may deadlock.
    """
    if connection.vendor != "postgresql":
        return
    for _ in range(_TRIES_AT_THE_LOCKS):
        try:
            with transaction.atomic(), connection.cursor() as cursor:
                cursor.execute("SET LOCAL lock_timeout = '500ms'")
                cursor.execute(f"LOCK TABLE {', '.join(map(connection.ops.quote_name, names))}")
        except OperationalError:
            continue
        tables.lift_time_limits()
        return
    raise InputError("the database is too busy to be replaced; stop the site and try again")


def _migrate(wanted: Collection[tuple[str, str]]) -> None:
    def settle(action: str, *_: object) -> None:
        # PostgreSQL will not alter a table while it has deferred constraint checks.
        if action == "apply_success" and connection.vendor == "postgresql":
            connection.check_constraints()

    plan = [(step, False) for key, step in tables.known_migrations().items() if key in wanted]
    if plan:
        MigrationExecutor(connection, settle).migrate(None, plan)


def _load(archive: Archive, name: str, model: tables.Model) -> None:
    table = archive.manifest.tables[name]
    with connection.cursor() as cursor:
        # A migration may have put rows there, which the backup has too.
        cursor.execute(f"DELETE FROM {connection.ops.quote_name(name)}")
    try:
        count = tables.insert_rows(model, table.columns, archive.lines(name))
    except InputError:
        raise
    except (DataError, IntegrityError) as error:
        cause = str(error).splitlines()[0]
        raise InputError(f"this database cannot hold a row of {name}: {cause}") from None
    except (ValueError, TypeError, OverflowError, ValidationError):
        raise archive.damaged(f"{name} has a row that cannot be read") from None
    if count != table.rows:
        raise archive.damaged(f"{name} has {count:,} rows, not {table.rows:,}")
