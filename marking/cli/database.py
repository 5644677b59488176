"""For the commands that use the site's database."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

import django
from django.apps import apps
from django.db import Error as DatabaseError

from checks.errors import InputError


@contextmanager
def database(traceback: bool = False) -> Iterator[None]:
    """Sets Django up, and turns a database error into a one-line message."""
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "marking.site.settings")
    if not apps.ready:
        django.setup()
    try:
        yield
    except DatabaseError as error:
        if traceback:
            raise
        if str(error).startswith(("no such table", "relation ")):
            raise InputError("the database is not set up; run `stepmark migrate` first") from None

        from marking.site.startup import unusable_database

        raise unusable_database(error) from None
