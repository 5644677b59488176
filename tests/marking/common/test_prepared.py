"""Prepared writes take another path on PostgreSQL, so each database runs them in a process."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.marking.common.prepared_writes import AWKWARD


@pytest.fixture(params=["sqlite", "postgresql"])
def found(request, tmp_path):
    env = os.environ | {"DJANGO_SETTINGS_MODULE": "marking.site.settings"}
    env["STEPMARK_DATA"] = str(tmp_path)
    if request.param == "postgresql":
        env["DATABASE_URL"] = request.getfixturevalue("postgres_url")
    command = [sys.executable, "-m", "tests.marking.common.prepared_writes"]
    return json.loads(subprocess.check_output(command, env=env, cwd=Path(__file__).parents[3]))


def test_what_is_written_is_read_back_exactly(found):
    assert found == {
        "numbers by key": list(range(1, 31)),
        "answers": [{"N_Ed": AWKWARD}] * 30,
        "received": ["2026-03-29T00:59:59.999999+00:00"] * 30,
        "updated": [True, False],
        "marking": ["marked", 0.1 + 0.2, AWKWARD, {"tolerance": "2%", "figures": None}],
        "steps": [
            ["N_Ed", "incorrect", "", 1 / 3, AWKWARD],
            ["b", "correct", "sign", 1e-9, "null"],
        ],
        "after a refused insert": 30,
    }
