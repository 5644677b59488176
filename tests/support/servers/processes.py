"""Starting, awaiting and stopping the real processes that tests use."""

import json
import os
import shutil
import socket
import subprocess
import sys
import sysconfig
import time
from pathlib import Path

import psutil
import pytest

from tests.support.paths import ROOT

SCRIPTS = Path(sysconfig.get_path("scripts"))
STEPMARK = str(SCRIPTS / "stepmark")
#: Seconds that a test waits for anything. It only stops a hang, so it suits the slowest machine.
PATIENCE = 120
#: tests/conftest.py turns this off for the tests of `make test`.
servers_are_allowed = True


def clean_environment(data_dir, extra=None):
    """This process's environment, less whatever could point at a real installation."""
    ours = ("STEPMARK_", "DJANGO_", "CELERY_", "DATABASE_URL", "REDIS_URL", "PG")
    kept = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
    return kept | {"STEPMARK_DATA": str(data_dir)} | (extra or {})


def printed_by(module, data_dir, database_url):
    """The JSON that a module of the tests prints, run on the real settings and this database."""
    env = {"DJANGO_SETTINGS_MODULE": "marking.site.settings", "DATABASE_URL": database_url}
    run = subprocess.run(
        [sys.executable, "-m", module],
        cwd=ROOT,
        env=clean_environment(data_dir, env),
        capture_output=True,
        text=True,
        timeout=3 * PATIENCE,
    )
    assert run.returncode == 0, run.stderr
    return json.loads(run.stdout)


def require_the_server_tier():
    assert servers_are_allowed, "`make test` needs only Python: mark this `@pytest.mark.servers`"


def find_program(*names, package, folders=()):
    require_the_server_tier()
    path = os.pathsep.join([os.environ.get("PATH", ""), *map(str, folders)])
    for name in names:
        if found := shutil.which(name, path=path):
            return found
    pytest.skip(f"{names[0]} is not on PATH; on Debian or Ubuntu: sudo apt install {package}")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def wait_for(condition, what, patience=PATIENCE):
    """Return the condition's first true value. The patience only stops a test from hanging."""
    deadline = time.monotonic() + patience
    while not (value := condition()):
        if time.monotonic() > deadline:
            pytest.fail(f"gave up waiting for {what}")
        time.sleep(0.05)
    return value


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def stop(process):
    process.terminate()
    try:
        process.wait(PATIENCE)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()
        raise


def listens(port):
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0
