"""The commands that `stepmark` leaves to Django."""

import os
from collections.abc import Collection

import django
from django.core.management import execute_from_command_line, get_commands
from django.db import Error as DatabaseError

from checks.errors import InputError, quoted, suggestion


def run(arguments: list[str], own_commands: Collection[str]) -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "marking.site.settings")
    django.setup()
    command = arguments[0]
    if command not in get_commands():
        hint = suggestion(command, [*own_commands, *get_commands()]) or "; see `stepmark --help`"
        raise InputError(f"unknown command {quoted(command)}{hint}")
    try:
        execute_from_command_line(["stepmark", *arguments])
    except DatabaseError as error:
        if "--traceback" in arguments:
            raise
        if str(error).startswith(("no such table", "relation ")):
            raise InputError("the database is not set up; run `stepmark migrate` first") from None

        from marking.site.startup import unusable_database

        raise unusable_database(error) from None
