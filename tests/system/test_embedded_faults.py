"""`stepmark serve`, on SQLite alone, loses nothing either. The tests share one site."""

import sqlite3
from contextlib import ExitStack, closing
from urllib.parse import urlsplit

import psutil
import pytest

from tests.support.classroom import RIGHT
from tests.support.servers.processes import PATIENCE, has_ended, wait_for
from tests.support.servers.site import running_site
from tests.system.hall import SABOTAGE, Hall
from tests.system.people import CUT_OFF


class Embedded:
    def __init__(self, folder, ending):
        self._folder, self._ending, self.site = folder, ending, None

    def start(self):
        port = urlsplit(self.site.url).port if self.site else 0
        started = running_site(self._folder, demo=False, env=SABOTAGE, port=port)
        self.site = self._ending.enter_context(started)

    def open(self, name):
        path = self._folder / f"{name}.sqlite3"
        return closing(sqlite3.connect(path, timeout=PATIENCE, isolation_level=None))

    def query(self, sql, name="db"):
        with self.open(name) as database:
            return database.execute(sql).fetchall()


@pytest.fixture(scope="module")
def serve(tmp_path_factory):
    with ExitStack() as ending:
        # Characters that mean something in a URL, since the queue's path becomes one.
        serve = Embedded(tmp_path_factory.mktemp("serve") / "Zoë's 100% #1 data", ending)
        serve.start()
        yield serve


@pytest.fixture(scope="module")
def hall(serve):
    return Hall(serve.site.url, serve.site.env, serve.query, students=1000)


def pause_the_marker(hall, sign):
    hall.student().open(hall.spare["question"]).submit(RIGHT | {"holes": f"pause {sign}"}, 5)
    return psutil.Process(int(wait_for(lambda: sign.exists() and sign.read_text(), "the marker")))


def test_with_no_fault_all_is_marked_quietly_and_the_queue_is_left_empty(serve, hall):
    before = serve.site.output
    with hall.at_work():
        hall.carries_on()
    hall.audit()
    assert (serve.site.output, hall.failures) == (before, [])
    left = "SELECT 1 FROM kombu_message WHERE payload LIKE '%mark_submission%'"
    wait_for(lambda: not serve.query(left, "queue"), "the messages to be purged")


def test_the_sweep_finds_a_submission_whose_message_was_lost(serve, hall):
    worker = serve.site.worker
    with serve.open("db") as database, serve.open("queue") as queue:
        # Frozen while it held a file's lock, it would block the site as well.
        database.execute("BEGIN IMMEDIATE")
        queue.execute("BEGIN IMMEDIATE")
        worker.suspend()
        wait_for(lambda: worker.status() == psutil.STATUS_STOPPED, "the worker to freeze")
    try:
        hall.student().open(hall.homework["question"]).submit(RIGHT, 5)
        assert serve.query("DELETE FROM kombu_message RETURNING id", "queue")
        hall.let_time_pass()
    finally:
        worker.resume()
    hall.audit()


def test_scripts_that_kill_or_hang_the_marker_go_to_review_and_spare_the_worker(serve, hall):
    worker = serve.site.worker
    with hall.at_work(at_once=1):
        for order in ("die", "hang"):
            hall.student().open(hall.spare["question"]).submit(RIGHT | {"holes": order}, None)
        hall.carries_on()
    hall.audit()
    assert serve.site.worker == worker


def test_a_worker_killed_mid_task_is_replaced(serve, hall, tmp_path):
    with hall.at_work():
        marker = pause_the_marker(hall, tmp_path / "paused")
        serve.site.worker.kill()
        hall.carries_on()
    hall.audit()
    wait_for(lambda: has_ended(marker), "the hung marker to end by itself")
    wait_for(lambda: hall.lecturers[0].ask("/healthz").status == 200, "the site to be healthy")


def test_serve_is_killed_and_started_again(serve, hall, tmp_path):
    hall.failures.clear()
    with hall.at_work():
        pause_the_marker(hall, tmp_path / "paused")
        processes = psutil.Process(serve.site.process.pid).children(recursive=True)
        serve.site.process.kill()
        wait_for(lambda: all(map(has_ended, processes)), "its worker and markers to end")
        serve.start()
        hall.carries_on()
    hall.let_time_pass()
    hall.audit()
    assert set(hall.failures) == {CUT_OFF}
