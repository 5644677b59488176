"""Redis and PostgreSQL servers of the tests' own, on free loopback ports."""

import itertools
import os
import shutil
import signal
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

import psycopg
import redis

from tests.support.servers.processes import (
    clean_environment,
    find_program,
    free_port,
    stop,
    wait_for,
)

PASSWORD = "placeholder-password"
#: Quicker than `stepmark migrate`, which also runs Django's checks and the garbage collector.
_MIGRATE = """
import gc; gc.disable()
import django.core.management; django.setup()
django.core.management.call_command("migrate", verbosity=0)
"""


def migrate(data_dir, database_url=""):
    env = {"DJANGO_SETTINGS_MODULE": "marking.site.settings", "DATABASE_URL": database_url}
    command = [sys.executable, "-c", _MIGRATE]
    subprocess.run(command, env=clean_environment(data_dir, env), check=True)


class RedisServer:
    """Keeps nothing on disk, so starting it again also empties it."""

    def __init__(self, folder):
        self.program = find_program("redis-server", package="redis-server")
        self.folder = folder
        self.port = free_port()
        self.url = f"redis://:{PASSWORD}@127.0.0.1:{self.port}/0"

    def start(self):
        options = ["--bind", "127.0.0.1", "--port", str(self.port), "--requirepass", PASSWORD]
        self.process = subprocess.Popen(
            [self.program, *options, "--save", ""], cwd=self.folder, stdout=subprocess.DEVNULL
        )
        wait_for(self._answers, "Redis to start")

    def stop(self):
        stop(self.process)

    def _answers(self):
        assert self.process.poll() is None, "Redis stopped"
        try:
            with redis.Redis.from_url(self.url) as client:
                return client.ping()
        except redis.ConnectionError:
            return False


class PostgresServer:
    def __init__(self, port):
        self.address = f"postgresql://stepmark:{PASSWORD}@127.0.0.1:{port}"
        self._numbers = itertools.count(1)

    def new_database(self, copy_of="/template1"):
        """Create a database and return its URL. It is empty, or a copy of the one at a URL."""
        name, template = f"test_{next(self._numbers)}", copy_of.rpartition("/")[2]
        with psycopg.connect(f"{self.address}/postgres", autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name} TEMPLATE {template}")
        return f"{self.address}/{name}"

    def answers(self):
        try:
            psycopg.connect(f"{self.address}/postgres").close()
        except psycopg.OperationalError:
            return False
        return True


@contextmanager
def running_postgres():
    debian = sorted(Path("/usr/lib/postgresql").glob("*/bin"), reverse=True)
    initdb = find_program("initdb", package="postgresql", folders=debian)
    postgres = Path(initdb).resolve().with_name("postgres")
    port = free_port()
    # Not under pytest's folder, which only this user may enter.
    with tempfile.TemporaryDirectory(prefix="stepmark-postgres-") as folder:
        Path(folder, "password").write_text(PASSWORD)
        how = {"cwd": folder, "stdout": subprocess.DEVNULL}
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            # PostgreSQL refuses to run as root.
            how["user"] = "nobody"
            shutil.chown(folder, "nobody")
            shutil.chown(Path(folder, "password"), "nobody")
        access = ["--username=stepmark", "--pwfile=password", "--auth=scram-sha-256"]
        storage = ["--encoding=UTF8", "--no-locale", "--no-sync"]
        subprocess.run([initdb, "data", *access, *storage], check=True, **how)
        network = ["-h", "127.0.0.1", "-p", str(port), "-k", ""]
        process = subprocess.Popen(
            [postgres, "-D", "data", "-F", *network, "--log_min_messages=panic"], **how
        )
        server = PostgresServer(port)
        try:
            wait_for(lambda: process.poll() is not None or server.answers(), "PostgreSQL to start")
            assert process.poll() is None, "PostgreSQL stopped"
            yield server
        finally:
            # SIGINT does not wait for clients to leave.
            process.send_signal(signal.SIGINT if os.name == "posix" else signal.SIGTERM)
            process.wait()
