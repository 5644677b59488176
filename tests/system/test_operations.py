"""Marking goes ahead of long work in one worker, and production's logs and metrics are right."""

import json
import re
import sqlite3
import subprocess
from contextlib import ExitStack, closing, contextmanager
from urllib.request import ProxyHandler, Request, build_opener

import pytest

from tests.support.classroom import RIGHT
from tests.support.servers.processes import PATIENCE, stop, wait_for
from tests.support.servers.site import running_site
from tests.support.servers.stack import running_stack
from tests.system.hall import SABOTAGE, Hall
from tests.system.student import Visitor

PLANTED = "PLANTED7391"


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    folder, without = tmp_path_factory.mktemp("stack"), ["worker", "background", "beat"]
    with running_stack(folder, env=SABOTAGE, without=without) as stack:
        yield stack


@pytest.fixture(scope="module")
def hall(stack):
    return Hall(stack.url, stack.env, stack.query, students=10)


def submit(hall, **answers):
    hall.student().open(hall.homework["question"]).submit(RIGHT | answers, 5)


@contextmanager
def two_long_prints(hall):
    """Enough to fill a pool of two. They are still unfinished when the block has ended."""
    lecturer, form = hall.lecturers[0], {"count": 2000}
    asked = [lecturer.ask("/library/web-bearing/papers/", form | {"seed": n}) for n in (1, 2)]
    yield
    assert hall.query("SELECT status FROM printing_printjob") == [("printing",)] * 2
    for reply in asked:
        lecturer.insist(302, f"{reply.location}cancel/", {})


def marks_between_pieces(hall):
    begun = "SELECT 1 FROM printing_printjob WHERE turn > 0"
    wait_for(lambda: len(hall.query(begun)) == 2, "both prints to be under way")
    submit(hall)
    hall.audit()


def test_the_embedded_worker_marks_while_it_prints_and_keeps_house(new_data_dir):
    folder = new_data_dir()

    def query(sql):
        with closing(sqlite3.connect(folder / "db.sqlite3", PATIENCE, isolation_level=None)) as db:
            return db.execute(sql).fetchall()

    with running_site(folder, demo=False) as site:
        hall = Hall(site.url, site.env, query, students=1)
        with two_long_prints(hall):
            marks_between_pieces(hall)
        query("UPDATE printing_printjob SET created_at = '2020-01-01 00:00:00'")
        query("DELETE FROM site_chore")
        wait_for(lambda: not query("SELECT 1 FROM printing_printjob"), "housekeeping")


def test_one_process_on_both_queues_marks_first_and_between(stack, hall):
    submit(hall)
    with ExitStack() as ending, two_long_prints(hall):
        form = {"reason": "Why", "follow_through_percent": 50, "unit_slip_percent": 0}
        hall.lecturers[0].insist(302, f"/assignments/{hall.homework['id']}/regrades/", form)
        submit(hall)
        command = ["celery", "-A", "marking.site", "worker", "--concurrency", "1"]
        ending.callback(stop, subprocess.Popen(command, env=stack.env))
        editions = """SELECT edition > 0 FROM assignments_marking
            WHERE status = 'marked' ORDER BY finished_at"""
        wait_for(lambda: len(stack.query(editions)) == 4, "the regrade")
        assert stack.query(editions) == [(False,), (False,), (True,), (True,)]
        marks_between_pieces(hall)


def test_every_process_logs_json_without_secrets(stack, hall):
    stack.worker.start()
    Visitor(stack.url).status(f"/join/{PLANTED}/?next={PLANTED}")
    submit(hall, holes="raise", N_Rd=PLANTED)
    wait_for(lambda: '"outcome": "fault"' in stack.worker.output, "the fault to be logged")
    stack.redis.kill()
    submit(hall, holes=PLANTED)
    stack.background.start(wait=False)
    wait_for(lambda: "Cannot connect" in stack.background.output, "a worker to miss Redis")
    stack.redis.start()

    output = stack.web.output + stack.worker.output + stack.background.output
    lines = [json.loads(line) for line in output.splitlines()]
    assert {"request", "submission stored", "submission marked", "worker ready"} <= {
        line["message"] for line in lines
    }
    assert {"gunicorn", "celery"} <= {line["logger"].split(".")[0] for line in lines}
    password = re.search(r":([^:]+)@", stack.env["REDIS_URL"])[1]
    for secret in (PLANTED, password, RIGHT["N_Ed"] + '"', "student9"):
        assert secret not in output


def test_requests_are_counted_across_web_processes(stack):
    def counted():
        token = {"Authorization": f"Bearer {stack.env['STEPMARK_METRICS_TOKEN']}"}
        with build_opener(ProxyHandler({})).open(Request(f"{stack.url}/metrics", None, token)) as r:
            text = r.read().decode()
        return re.findall(r'stepmark_requests_total\{route="sign-in",status="200"\} (\S+)', text)

    for _ in range(2):
        for _ in range(5):
            assert Visitor(stack.url).status("/sign-in/") == 200
        # Whichever process answers next, it is not one that counted these.
        for process in stack.web.processes[1:]:
            process.kill()
            wait_for(lambda process=process: not process.is_running(), "a process to be replaced")
    assert counted() == ["10.0"]
