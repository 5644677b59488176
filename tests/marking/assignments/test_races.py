import json
import subprocess
import sys

import pytest
from django.conf import settings

from tests.support.processes import clean_environment


@pytest.mark.parametrize("database", ["sqlite", "postgresql"])
def test_races_and_awkward_text_on_a_real_database(database, tmp_path, request):
    env = {"DJANGO_SETTINGS_MODULE": "marking.site.settings"}
    if database == "postgresql":
        env["DATABASE_URL"] = request.getfixturevalue("postgres_url")
    run = subprocess.run(
        [sys.executable, "-m", "tests.marking.assignments.races"],
        cwd=settings.BASE_DIR,
        env=clean_environment(tmp_path, env),
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert run.returncode == 0, run.stderr
    assert json.loads(run.stdout) == {
        "attempts": 3,
        "variants": 3,
        "submissions from six clicks": 1,
        "tries used": 2,
        "marking": ["marked", 4],
        "awkward": [[200, 200], "27\ufffd1", 19_003],
        "awkward outcome": "unreadable",
    }
