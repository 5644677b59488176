"""`stepmark restore`: fills the database from a backup."""

from argparse import Namespace
from pathlib import Path

from marking.cli.database import database
from marking.cli.messages import say


def run(options: Namespace) -> None:
    with database():
        from marking.records.backups.restoring import restore
        from marking.site.startup import database_name

        manifest = restore(Path(options.file), options.replace)
    moment = f"{manifest.made_at:%Y-%m-%d %H:%M} UTC"
    say(f"Restored {manifest.rows:,} rows to {database_name()}, as they were at {moment}.")
