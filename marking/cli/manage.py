"""The commands that `stepmark` leaves to Django."""

from collections.abc import Collection

from django.conf import settings
from django.core.management import execute_from_command_line, get_commands

from checks.errors import InputError, quoted, suggestion
from marking.cli.database import database


def run(arguments: list[str], own_commands: Collection[str]) -> None:
    command = arguments[0]
    with database(traceback="--traceback" in arguments):
        if command not in get_commands():
            known = [*own_commands, *get_commands()]
            hint = suggestion(command, known) or "; see `stepmark --help`"
            raise InputError(f"unknown command {quoted(command)}{hint}")
        if command == "migrate" and settings.STEPMARK_URL:
            from marking.site.startup import refuse_demo_database

            refuse_demo_database()
        execute_from_command_line(["stepmark", *arguments])
