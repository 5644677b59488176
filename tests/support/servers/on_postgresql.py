"""A pytest plugin that puts Django's test database on a PostgreSQL of its own.

`make test-postgresql` loads it with `-p`, because a conftest is read after Django's settings.
"""

import os
from contextlib import ExitStack

import pytest
from django.db import connection

from tests.support.servers.databases import running_postgres


@pytest.hookimpl(tryfirst=True)
def pytest_load_initial_conftests(early_config):
    # Workers share the first process's server, and each has a database of its own.
    if "PYTEST_XDIST_WORKER" not in os.environ:
        early_config.add_cleanup((ending := ExitStack()).close)
        try:
            server = ending.enter_context(running_postgres())
        except pytest.skip.Exception as missing:
            raise pytest.UsageError(missing.msg) from None
        os.environ["TEST_DATABASE_URL"] = server.new_database()


@pytest.fixture(scope="session", autouse=True)
def _is_on_postgresql(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock(), connection.cursor() as cursor:
        cursor.execute("SELECT version()")
        assert cursor.fetchone()[0].startswith("PostgreSQL")
