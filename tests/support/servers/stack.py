"""docker/compose.yaml's services, with its commands and environment, as processes on loopback.

Only what a container would give is changed: ports, host names and the temporary folder.
Nothing is restarted unless the test does it.
"""

import math
import os
import re
import secrets
import shutil
import signal
import subprocess
import tempfile
import time
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import psutil
import psycopg

from tests.support.servers.compose import read_compose, with_text
from tests.support.servers.databases import PASSWORD
from tests.support.servers.processes import (
    SCRIPTS,
    STEPMARK,
    find_program,
    free_port,
    listens,
    wait_for,
)


class Service:
    """One container's worth of processes."""

    def __init__(self, name, spec, folder, is_up, stop_signal=signal.SIGTERM, **how):
        self.name, self.command, self.env = name, spec["command"], spec["environment"]
        self.process = None
        self._spec, self._folder, self._how = spec, folder, {"cwd": folder} | how
        self._is_up, self._stop_signal = is_up, stop_signal
        self._log = folder.with_suffix(".log")
        self._log.touch()

    @property
    def output(self):
        """Standard output and standard error so far, through every restart."""
        return self._log.read_text(errors="replace")

    @property
    def is_running(self):
        return self.process is not None and self.process.poll() is None

    @property
    def processes(self):
        """The first process, then its descendants, as `psutil.Process`."""
        if not self.is_running:
            return []
        first = psutil.Process(self.process.pid)
        return [first, *first.children(recursive=True)]

    def start(self, wait=True):
        """Does nothing if it is running. A worker is up only once it has Redis and the database."""
        if not self.is_running:
            self.started_at = time.time()
            with self._log.open("ab") as log:
                self.process = subprocess.Popen(
                    self.command,
                    env=self.env,
                    stdin=subprocess.DEVNULL,
                    stdout=log,
                    stderr=log,
                    **self._how,
                )
        if wait:
            wait_for(self._has_started, f"{self.name} to start")

    def _has_started(self):
        assert self.is_running, f"{self.name} stopped:\n{self.output}"
        return self._is_up(self)

    def kill(self):
        """SIGKILL for all of its processes, as when a container dies."""
        self._end(signal.SIGKILL)

    def stop(self):
        """Asks it to finish, as `docker compose stop` does."""
        self._end(self._stop_signal)

    def _end(self, number):
        if not (processes := self.processes):
            return
        self.process.send_signal(number)
        with suppress(subprocess.TimeoutExpired):
            self.process.wait(40)
        for process in processes:
            with suppress(psutil.NoSuchProcess):
                process.kill()
        self.process.wait()
        wait_for(lambda: not any(map(_is_alive, processes)), f"{self.name} to end")

    def is_healthy(self):
        """Runs its health check from the Compose file."""
        kind, *command = self._spec["healthcheck"]["test"]
        command = ["sh", "-c", *command] if kind == "CMD-SHELL" else command
        check = subprocess.run(command, env=self.env, cwd=self._folder, capture_output=True)
        return check.returncode == 0


class Stack:
    """Has `postgres`, `redis`, `web`, `workers` (`worker` is the first), `background` and `beat`.

    `url` has no slash at the end. `env` is the environment of Stepmark's own services.
    """

    def __init__(self, folder, database_folder, workers, env, with_shares):
        self._folder, self._with_shares = folder, with_shares
        self._ports = {"8000": free_port(), "5432": free_port(), "6379": free_port()}
        self.url = f"http://127.0.0.1:{self._ports['8000']}"
        variables = {
            "STEPMARK_URL": self.url,
            "STEPMARK_SECRET_KEY": secrets.token_hex(32),
            "STEPMARK_METRICS_TOKEN": secrets.token_hex(32),
            "POSTGRES_PASSWORD": PASSWORD,
            "REDIS_PASSWORD": PASSWORD,
        }
        self._specs = read_compose(variables | env)["services"]
        self._extra = env
        debian = sorted(Path("/usr/lib/postgresql").glob("*/bin"), reverse=True)
        initdb = Path(find_program("initdb", package="postgresql", folders=debian)).resolve()
        find_program("redis-server", package="redis-server")
        self._path = os.pathsep.join([str(SCRIPTS), str(initdb.parent), os.environ["PATH"]])

        # PostgreSQL refuses to run as root.
        self._as_postgres = {"cwd": database_folder} | ({} if os.geteuid() else {"user": "nobody"})
        self.postgres = self._service(
            "postgres", self._database_answers, stop_signal=signal.SIGINT, **self._as_postgres
        )
        self.postgres.command += ["-D", "data", "-h", "127.0.0.1", "-k", ""]
        self.postgres.command += ["-p", str(self._ports["5432"])]
        self.redis = self._service("redis", lambda _: listens(self._ports["6379"]))
        self.redis.command += ["--bind", "127.0.0.1"]
        self.migrate = self._service("migrate", lambda _: True)
        self.web = self._service("web", lambda _: listens(self._ports["8000"]))
        self.workers = [self._service("worker", self._beats, n + 1) for n in range(workers)]
        self.background = self._service("background", self._beats)
        self.beat = self._service("beat", lambda _: True)
        self.env = self.web.env

    @property
    def worker(self):
        return self.workers[0]

    @property
    def services(self):
        return [self.web, *self.workers, self.background, self.beat, self.redis, self.postgres]

    def stepmark(self, *arguments):
        """Runs a command as `docker compose run` would, and returns what it printed."""
        done = subprocess.run(
            [STEPMARK, *arguments], env=self.env, cwd=self._folder, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    def query(self, sql, parameters=None):
        with psycopg.connect(self.env["DATABASE_URL"]) as connection:
            cursor = connection.execute(sql, parameters)
            return cursor.fetchall() if cursor.description else []

    def _service(self, kind, is_up, number=1, **how):
        host = f"{kind}-{number}"
        folder = self._folder / host
        folder.mkdir(parents=True)

        def on_loopback(text):
            text = re.sub(r"(postgres|redis|0\.0\.0\.0)(?=:\d{4}\b)", "127.0.0.1", text)
            text = re.sub(r"\b(8000|5432|6379)\b", lambda port: str(self._ports[port[0]]), text)
            return text.replace("/tmp/", f"{folder}/").replace("%h", host)

        spec = with_text(self._specs[kind], on_loopback)
        # The image's user has no home to write in.
        given = {"PATH": self._path, "HOSTNAME": host, "HOME": "/nonexistent", "LANG": "C.UTF-8"}
        given |= {"PYTHONUNBUFFERED": "1", "TMPDIR": str(folder)}
        spec["environment"] = given | spec["environment"] | self._extra
        if self._with_shares and (shares := spec.get("cpu_shares")):
            # Linux weighs a process at 1024, and 1.25 times less for each step of niceness.
            spec["command"] = [
                "nice",
                f"-n{round(math.log(1024 / shares, 1.25))}",
                *spec["command"],
            ]
        return Service(host, spec, folder, is_up, **how)

    def _database_answers(self, _):
        try:
            psycopg.connect(self.env["DATABASE_URL"], dbname="postgres").close()
        except psycopg.OperationalError:
            return False
        return True

    def _beats(self, worker):
        return self.query(
            "SELECT 1 FROM site_heartbeat WHERE worker LIKE %s AND seen_at > to_timestamp(%s)",
            [f"%@{worker.name}", worker.started_at],
        )

    def _make_database(self):
        """What PostgreSQL's image does when its volume is empty."""
        env, folder = self.postgres.env, self._as_postgres["cwd"]
        (folder / "password").write_text(env["POSTGRES_PASSWORD"])
        if user := self._as_postgres.get("user"):
            shutil.chown(folder, user)
            shutil.chown(folder / "password", user)
        access = [f"--username={env['POSTGRES_USER']}", "--pwfile=password", "--auth=scram-sha-256"]
        command = ["initdb", "data", *access, "--encoding=UTF8", "--no-locale", "--no-sync"]
        subprocess.run(command, env=env, check=True, capture_output=True, **self._as_postgres)
        self.postgres.start()
        with psycopg.connect(self.env["DATABASE_URL"], dbname="postgres", autocommit=True) as made:
            made.execute(f"CREATE DATABASE {env['POSTGRES_DB']}")


@contextmanager
def running_stack(tmp_path, workers=1, env=None, without=(), with_shares=False):
    """Yield a `Stack` on an empty, migrated database, once its services are up.

    `env` is added to every service's environment. `without` names services that are left for the
    test to start, of "web", "worker", "background" and "beat". `with_shares` turns each service's
    share of the processor into a niceness. That is for measuring: other tests would starve it.
    """
    with ExitStack() as ending:
        # Not under pytest's folder, which only this user may enter.
        database = ending.enter_context(tempfile.TemporaryDirectory(prefix="stepmark-postgres-"))
        stack = Stack(Path(tmp_path), Path(database), workers, env or {}, with_shares)
        ending.callback(stack.postgres.stop)
        for service in (stack.migrate, *stack.services[:-1]):
            ending.callback(_finish, service)
        stack._make_database()
        stack.redis.start()
        stack.migrate.start(wait=False)
        assert stack.migrate.process.wait() == 0, stack.migrate.output
        wanted = [each for each in stack.services if each.name.split("-")[0] not in without]
        for wait in (False, True):
            for service in wanted:
                service.start(wait)
        yield stack


def _finish(service):
    service.kill()
    print(f"--- {service.name}\n{service.output[-5000:]}")  # Shown when a test fails.


def _is_alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
