"""Records this checkout's interface: `python -m tests.released.record 0.2`."""

import os
import sys

import django
from django.test.utils import setup_databases, setup_test_environment, teardown_databases

from tests.released.records import ROOT, write


def main(release):
    folder = ROOT / f"tests/data/releases/{release}-interface"
    if folder.exists():
        sys.exit(f"{folder} exists, and a release's records are never made again")
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    setup_test_environment()

    from tests.released.interface import PARTS

    databases = setup_databases(verbosity=0, interactive=False)
    records = {part: describe() for part, describe in PARTS.items()}
    teardown_databases(databases, verbosity=0)
    folder.mkdir()
    for part, record in records.items():
        write(folder, part, record)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
