"""`stepmark backup`: writes everything in the database to one file."""

from argparse import Namespace
from pathlib import Path

from marking.cli.database import database
from marking.cli.messages import say


def run(options: Namespace) -> None:
    with database():
        from marking.records.backups.taking import back_up
        from marking.site.startup import database_name

        path = Path(options.file)
        manifest = back_up(path)
    size = f"{path.stat().st_size / 1e6:,.1f} MB"
    say(f"Backed up {manifest.rows:,} rows from {database_name()} to {path} ({size}).")
