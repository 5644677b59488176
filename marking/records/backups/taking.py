"""Backing up a database that may be in use."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from django.apps import apps
from django.db import connection, transaction
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

from checks.errors import InputError
from marking.records.backups import archive, tables
from marking.records.private_files import private_file

#: This app's rows are left out: printed papers run to gigabytes, are kept only for a week, and can
#: be printed again.
_LEFT_EMPTY = "printing"


def back_up(path: Path) -> archive.Manifest:
    """Writes a backup.

    It reads the tables as they are, so it works before `migrate` in an upgrade.
    """
    _refuse_to_overwrite(path)
    with (
        private_file(path) as file,
        ZipFile(file, "w", ZIP_DEFLATED, compresslevel=3) as zipped,
        _snapshot(),
    ):
        applied = sorted(MigrationRecorder(connection).applied_migrations())
        if not applied:
            raise InputError("the database is empty, so there is nothing to back up")
        if not set(applied) <= tables.known_migrations().keys():
            raise InputError("the database is a newer release’s; back it up with that release")
        manifest = archive.Manifest(
            release=version("stepmark"), made_at=timezone.now(), migrations=applied, tables={}
        )
        for name, model in sorted(tables.models_after(applied).items()):
            kept = () if model._meta.app_label == _LEFT_EMPTY else tables.read_rows(model)
            rows, checksum = archive.write_table(zipped, name, kept)
            manifest.tables[name] = archive.BackupTable(
                columns=list(tables.fields_of(model)),
                rows=rows,
                sha256=checksum,
                last_id=tables.last_id(model),
            )
        zipped.writestr(archive.MANIFEST, manifest.model_dump_json(indent=1))
    return manifest


def _refuse_to_overwrite(path: Path) -> None:
    """Refuses to replace any file but a backup, or a typing slip could replace the database."""
    if not path.exists():
        return
    taken = InputError(f"{path} exists and is not a backup; choose another name")
    if not path.is_file():
        raise taken
    try:
        with archive.opened(path):
            return
    except InputError:
        raise taken from None


@contextmanager
def _snapshot() -> Iterator[None]:
    """Makes every read see the database as it was at one moment, without holding up any writer."""
    if connection.in_atomic_block:
        yield
    elif connection.vendor == "sqlite":
        # Not `atomic`, which is set to take the write lock.
        with connection.cursor() as cursor:
            cursor.execute("BEGIN DEFERRED")
            try:
                yield
            finally:
                cursor.execute("ROLLBACK")
    else:
        present = connection.introspection.table_names()
        labels = (*(app.label for app in apps.get_app_configs()), "django")
        ours = [connection.ops.quote_name(t) for t in present if t.partition("_")[0] in labels]
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            tables.lift_time_limits()
            if ours:
                # A table that a migration rewrote after the snapshot began would seem empty.
                cursor.execute(f"LOCK TABLE {', '.join(ours)} IN ACCESS SHARE MODE")
            yield
