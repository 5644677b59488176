"""Getting the database and the broker ready for the site, or saying why they are not."""

import sqlite3

import redis
from django.apps import apps
from django.conf import settings
from django.core.management import call_command
from django.db import Error as DatabaseError
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder

from checks.errors import InputError
from marking.common import embedded_queue, environment
from marking.courses.models import User
from marking.demo.course import ONE_CLICK, ensure_demo, holds_only_demo
from marking.site.production import SETTINGS

# A server's own message can quote parts of a mistyped URL, the password among them.
_CAUSES = {
    "connection refused": "nothing is listening at its host and port",
    "timeout": "its host does not answer",
    "resolve": "its host is unknown",
    "name or service": "its host is unknown",
    "password": "its user or password was refused",
    "authentication": "its user or password was refused",
    'role "': "its user does not exist",
    "does not exist": "its database does not exist",
    "out of range": "its database does not exist",
    "permission denied": "its user may not create or change tables",
    "option": "it has an unknown option",
    "keyword argument": "it has an unknown option",
}


def prepare_broker() -> None:
    if not settings.REDIS_URL:
        try:
            embedded_queue.prepare()
        except sqlite3.Error as error:
            raise InputError(
                f"cannot use {settings.STEPMARK_QUEUE_FILE} ({error}); it is safe to delete"
            ) from None
        return
    try:
        with redis.Redis.from_url(
            settings.REDIS_URL, socket_connect_timeout=3, socket_timeout=3
        ) as client:
            client.ping()
    except (redis.RedisError, ValueError, TypeError) as error:
        raise InputError(f"cannot use REDIS_URL: {_cause(error)}") from None


def prepare_database() -> None:
    try:
        if settings.STEPMARK_DEMO:
            _prepare_demo()
        else:
            _migrate()
    except DatabaseError as error:
        raise unusable_database(error) from None


def check_production() -> None:
    """Checks the settings and the database before the web server listens. Redis may be down."""
    if settings.DEBUG:
        raise InputError("DEBUG is on, which production refuses")
    if settings.STEPMARK_DEMO or not settings.STEPMARK_URL:
        which = "the demo's" if settings.STEPMARK_DEMO else "not production's"
        raise InputError(f"the settings are {which}; set DJANGO_SETTINGS_MODULE={SETTINGS}")
    try:
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            raise InputError("the database is not up to date; run `stepmark migrate` first")
        refuse_demo_database()
    except DatabaseError as error:
        raise unusable_database(error) from None


def refuse_demo_database() -> None:
    """Raises InputError if the database is the demo's.

    Anyone could have signed in as the demo's lecturer, and made accounts that would still work.
    """
    if User._meta.db_table not in connection.introspection.table_names():
        return
    # Check only the first account, since a class list may hold any name.
    first = User.objects.order_by("pk").values_list("username", flat=True).first()
    if first == ONE_CLICK["lecturer"]:
        raise InputError("DATABASE_URL holds the demo, which production refuses; use another")


def unusable_database(error: Exception) -> InputError:
    if connection.vendor == "sqlite":
        return InputError(f"cannot use {database_name()}: {error}")
    return InputError(f"cannot use DATABASE_URL: {_cause(error)}")


def _prepare_demo() -> None:
    """Sets up the demo. Anyone may sign in to it, so other data is refused, and is not migrated."""
    tables = set(connection.introspection.table_names()) - {
        MigrationRecorder.Migration._meta.db_table
    }
    ours = {model._meta.db_table for model in apps.get_models(include_auto_created=True)}
    if tables - ours or _holds_real_people(tables):
        raise _not_for_the_demo()
    _migrate()
    if not holds_only_demo():
        raise _not_for_the_demo()
    ensure_demo()


def _holds_real_people(tables: set[str]) -> bool:
    try:
        return bool(tables) and not holds_only_demo()
    except DatabaseError:
        # The tables are an older release's: ask again once they are migrated.
        return False


def _not_for_the_demo() -> InputError:
    return InputError(
        f"{database_name()} holds more than the demo, and --demo lets anyone sign in; "
        "use an empty database, or run `stepmark serve` without --demo"
    )


def database_name() -> str:
    if environment.given("DATABASE_URL"):
        return "the database in DATABASE_URL"
    return str(connection.settings_dict["NAME"])


def _migrate() -> None:
    call_command("migrate", interactive=False, verbosity=0, skip_checks=True)


def _cause(error: Exception) -> str:
    message = str(error).lower()
    known = (cause for sign, cause in _CAUSES.items() if sign in message)
    return next(known, f"its server gave an error ({type(error).__name__})")
