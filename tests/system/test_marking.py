"""A submission is marked by a real worker, whatever was down when it was made."""

import sqlite3
import subprocess
from contextlib import ExitStack, closing, contextmanager

import psutil
import psycopg
import pytest

from tests.support.processes import SCRIPTS, stop, wait_for
from tests.support.site import running_site
from tests.system.student import Student


@pytest.fixture
def embedded(tmp_path):
    # Characters that mean something in a URL, since the queue's path becomes one.
    with running_site(tmp_path / "Zoë's 100% #1 data") as site:
        yield site


@pytest.fixture
def production(tmp_path, redis_server, postgres_url):
    env = {"REDIS_URL": redis_server.url, "DATABASE_URL": postgres_url}
    with running_site(tmp_path / "data", env=env) as site:
        yield site


def sqlite_file(site, name):
    path = site.data_dir / "demo" / f"{name}.sqlite3"
    return closing(sqlite3.connect(path, timeout=30, isolation_level=None))


@contextmanager
def frozen_worker(site):
    worker = site.worker
    with ExitStack() as locks:
        # Frozen while it held a file's lock, it would block the site as well.
        for path in (site.data_dir / "demo").glob("*.sqlite3"):
            locks.enter_context(sqlite_file(site, path.stem)).execute("BEGIN IMMEDIATE")
        worker.suspend()
        wait_for(lambda: worker.status() == psutil.STATUS_STOPPED, "the worker to freeze")
    try:
        yield worker
    finally:
        if worker.is_running():
            worker.resume()


def test_the_embedded_worker_marks_a_submission_and_leaves_the_queue_empty(embedded):
    student = Student(embedded.url)
    student.submit()
    assert student.is_marked_rightly()
    assert len(embedded.output.splitlines()) == 1

    with sqlite_file(embedded, "queue") as queue:
        left = "SELECT count(*) FROM kombu_message WHERE payload LIKE '%mark_submission%'"
        wait_for(lambda: queue.execute(left).fetchone() == (0,), "the message to be purged")


def test_a_worker_marks_a_submission_on_redis_with_postgresql(production):
    student = Student(production.url)
    student.submit()
    assert student.is_marked_rightly()
    assert len(production.output.splitlines()) == 1

    assert not list(production.data_dir.rglob("*.sqlite3"))
    with psycopg.connect(production.env["DATABASE_URL"]) as database:
        stored = "SELECT count(*) FROM assignments_submission WHERE answers->>'h_w' = '573 mm'"
        assert database.execute(stored).fetchone() == (1,)


@pytest.mark.parametrize("installation", ["embedded", "production"])
def test_a_submission_made_while_the_worker_was_down_is_marked_by_the_next(installation, request):
    site = request.getfixturevalue(installation)
    student = Student(site.url)
    with frozen_worker(site) as worker:
        student.submit()
        assert student.is_waiting
        worker.kill()
        wait_for(lambda: not worker.is_running(), "the worker to die")
    assert student.is_marked_rightly()
    wait_for(lambda: student.status("/healthz") == 200, "the site to be healthy again")


def test_the_sweep_finds_a_submission_whose_message_was_lost(embedded):
    student = Student(embedded.url)
    with frozen_worker(embedded):
        student.submit()
        with sqlite_file(embedded, "queue") as queue, sqlite_file(embedded, "db") as database:
            assert queue.execute("DELETE FROM kombu_message").rowcount
            database.execute("UPDATE assignments_marking SET queued_at = '2020-01-01 00:00:00'")
    assert student.is_marked_rightly()


def test_a_submission_made_while_redis_was_down_is_marked_when_it_is_back(production, redis_server):
    student = Student(production.url)
    redis_server.stop()
    student.submit()
    wait_for(lambda: student.status("/healthz") == 503, "the site to report the fault")
    assert student.is_waiting

    redis_server.start()
    assert student.is_marked_rightly()
    wait_for(lambda: student.status("/healthz") == 200, "the site to be healthy again")
    assert "Traceback" not in production.output


def test_a_plain_celery_worker_starts_by_marking_what_waits(production, redis_server, tmp_path):
    student = Student(production.url)
    with frozen_worker(production):
        student.submit()
        redis_server.stop()
        redis_server.start()
        assert student.is_waiting

        command = [SCRIPTS / "celery", "-A", "marking.site", "worker", "--concurrency", "1"]
        worker = subprocess.Popen(command, env=production.env, cwd=tmp_path)
        try:
            assert student.is_marked_rightly()
        finally:
            stop(worker)
