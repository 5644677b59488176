"""`stepmark export-student`: writes what is held about a student to a zip file."""

from argparse import Namespace
from pathlib import Path

from checks.errors import InputError
from marking.cli.database import database
from marking.cli.messages import say


def run(options: Namespace) -> None:
    path = Path(options.file)
    if path.exists():
        raise InputError(f"{path} exists; choose another name")
    with database():
        from marking.records.personal.export import export
        from marking.records.personal.user_fields import named
        from marking.records.private_files import private_file

        student = named(options.username)
        with private_file(path) as file:
            export(student, file, options.unreleased)
    say(f"Exported the data of {student} to {path}.")
