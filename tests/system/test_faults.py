"""The production stack loses nothing that it has acknowledged, whichever part of it fails.

The tests share one stack, and each audits everything that has been acknowledged so far.
"""

import re
import signal
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import psutil
import psycopg
import pytest
import redis
from celery import Celery
from PIL import Image
from playwright.sync_api import expect

from tests.support.classroom import FETCH, ONE_SLIP, RIGHT, text_of
from tests.support.servers.processes import PATIENCE, SCRIPTS, stop, wait_for
from tests.support.servers.stack import running_stack
from tests.system.hall import SABOTAGE, Hall
from tests.system.people import CUT_OFF
from tests.system.student import hidden_fields


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    # Nothing here may depend on beat.
    with running_stack(tmp_path_factory.mktemp("stack"), env=SABOTAGE, without=["beat"]) as stack:
        yield stack


@pytest.fixture(scope="module")
def whole_hall(stack):
    return Hall(stack.url, stack.env, stack.query, students=1000)


@pytest.fixture
def hall(stack, whole_hall):
    for service in (stack.postgres, stack.redis, stack.web, stack.worker, stack.background):
        service.start()
    whole_hall.failures.clear()
    return whole_hall


@contextmanager
def held_mid_task(stack):
    """Workers set a marking's score, and then wait, uncommitted, to store its steps.

    Yields a function that waits for such a worker, and returns its process.
    """
    waiters = """SELECT client_port FROM pg_stat_activity WHERE wait_event_type = 'Lock'
        AND query LIKE 'INSERT INTO "assignments_stepresult"%' ORDER BY query_start"""

    def held():
        ports = {port for (port,) in stack.query(waiters)}
        return [
            process
            for process in stack.worker.processes[1:]
            if process.status() != psutil.STATUS_ZOMBIE
            and ports & {each.laddr.port for each in process.net_connections()}
        ]

    with psycopg.connect(stack.env["DATABASE_URL"]) as lock:
        lock.execute("LOCK assignments_stepresult IN SHARE MODE")
        yield lambda: wait_for(held, "a worker to be held")[0]


def deliver(stack, task, *arguments, queue="stepmark"):
    with Celery(broker=stack.env["REDIS_URL"], set_as_current=False) as app:
        app.send_task(task, arguments, queue=queue)


def crashes(stack):
    return stack.query("SELECT sum(crashes) FROM assignments_marking")[0][0] or 0


def stop_database_at_once(stack):
    """PostgreSQL's immediate shutdown, after which it must recover as from a crash."""
    stack.postgres.process.send_signal(signal.SIGQUIT)
    stack.postgres.process.wait(PATIENCE)


def test_with_no_fault_all_is_marked(stack, hall):
    with hall.at_work():
        hall.carries_on()
    hall.audit()
    assert not hall.failures
    assert not any("Traceback" in service.output for service in stack.services)


def test_a_pool_process_is_killed_mid_task(stack, hall):
    with hall.at_work():
        with held_mid_task(stack) as held:
            held().kill()
        hall.carries_on()
    hall.let_time_pass()
    hall.audit()
    assert not hall.failures


def test_a_whole_worker_is_killed_mid_task_again_and_again_and_blames_nobody(stack, hall):
    before = crashes(stack)
    with hall.at_work(), held_mid_task(stack) as held:
        held()
        stack.worker.kill()
    # With Redis empty, each start takes the oldest first. So one script is in hand at every kill.
    for _ in range(2):
        with redis.Redis.from_url(stack.env["REDIS_URL"]) as broker:
            broker.flushall()
        with held_mid_task(stack) as held:
            stack.worker.start()
            held()
            stack.worker.kill()
    stack.worker.start()
    hall.let_time_pass()
    hall.audit()
    assert (crashes(stack), hall.failures) == (before, [])


def test_a_marker_killed_mid_script_costs_the_script_only_a_try(stack, hall, tmp_path):
    sign = tmp_path / "paused"
    hall.student().open(hall.spare["question"]).submit(RIGHT | {"holes": f"pause {sign}"}, 5)
    pid = int(wait_for(lambda: sign.exists() and sign.read_text(), "the marker to begin"))
    for process in stack.worker.processes:
        if process.pid == pid:
            process.kill()
    hall.audit()


def test_a_slow_machine_costs_a_script_no_try(stack, hall):
    before = crashes(stack)
    hall.student().open(hall.spare["question"]).submit(RIGHT | {"holes": "dawdle"}, 5)
    hall.audit()
    assert crashes(stack) == before


def test_a_task_is_delivered_twice_at_once_and_again_later(stack, hall):
    def deliver_last():
        [[last]] = stack.query("SELECT max(id) FROM assignments_submission")
        deliver(stack, "marking.assignments.tasks.mark_submission", last)

    blocked = "SELECT 1 FROM pg_stat_activity WHERE wait_event_type = 'Lock'"
    with held_mid_task(stack) as held:
        hall.student().open(hall.homework["question"]).submit(ONE_SLIP, 3)
        held()
        deliver_last()
        wait_for(lambda: len(stack.query(blocked)) == 2, "both copies to have marked it")
    with hall.at_work():
        for _ in range(20):
            deliver_last()
        hall.carries_on()
    hall.audit()


def test_redis_is_killed_and_comes_back_empty_after_students_have_worked_without_it(stack, hall):
    with hall.at_work():
        with held_mid_task(stack), redis.Redis.from_url(stack.env["REDIS_URL"]) as broker:
            hall.until(lambda: broker.llen("stepmark"), "tasks to wait in Redis")
            stack.redis.kill()
        hall.carries_on()
        wait_for(lambda: hall.lecturers[0].ask("/healthz").status == 503, "the fault to show")
        assert hall.waiting()
        stack.redis.start()
        hall.carries_on()
    hall.let_time_pass()
    hall.audit()
    assert not hall.failures
    wait_for(lambda: hall.lecturers[0].ask("/healthz").status == 200, "the site to be healthy")


def test_redis_is_killed_while_a_worker_holds_all_the_tasks_that_it_may(stack, hall):
    logged = len(stack.worker.output)
    with held_mid_task(stack), redis.Redis.from_url(stack.env["REDIS_URL"]) as broker:
        with hall.at_work():
            hall.until(lambda: broker.llen("stepmark") > 8, "tasks to wait in Redis")
        stack.redis.kill()
    # It asks for no more until it has acknowledged some, and there is no Redis to take that.
    wait_for(lambda: "Cannot connect" in stack.worker.output[logged:], "Redis to be missed")
    stack.redis.start()
    hall.let_time_pass()
    hall.audit()


def test_redis_is_emptied_under_running_workers(stack, hall):
    with hall.at_work():
        with held_mid_task(stack), redis.Redis.from_url(stack.env["REDIS_URL"]) as broker:
            hall.until(lambda: broker.llen("stepmark") > 2, "tasks to wait in Redis")
            broker.flushall()
        hall.carries_on()
    hall.let_time_pass()
    hall.audit()
    assert not hall.failures


def test_redis_is_frozen_and_a_hand_in_waits_for_it_only_once(stack, hall):
    student = hall.student()
    student.start_exam()
    for question in hall.exam["questions"]:
        student.open(question).save(RIGHT, 5)
    before = stack.web.output.count("not yet queued")
    stack.redis.process.send_signal(signal.SIGSTOP)
    try:
        student.hand_in()
        # Each try that runs out of time is logged.
        assert stack.web.output.count("not yet queued") == before + 1
        with hall.at_work():
            hall.carries_on()
    finally:
        stack.redis.process.send_signal(signal.SIGCONT)
    hall.audit()
    assert not hall.failures


def test_the_web_server_is_killed(stack, hall):
    # Its threads have stored a submission, uncommitted, and wait to store the marking.
    stuck = """SELECT 1 FROM pg_stat_activity WHERE wait_event_type = 'Lock'
        AND query LIKE 'INSERT INTO "assignments_marking"%'"""
    with hall.at_work():
        with psycopg.connect(stack.env["DATABASE_URL"]) as lock:
            lock.execute("LOCK assignments_marking IN SHARE MODE")
            hall.until(lambda: stack.query(stuck), "a request to be half done")
            stack.web.kill()
        stack.web.start()
        hall.carries_on()
    hall.let_time_pass()
    hall.audit()
    assert set(hall.failures) == {CUT_OFF}


def test_postgresql_stops_dead_and_everything_reconnects(stack, hall):
    services = (stack.web, stack.worker, stack.background)
    before, logged = [service.process.pid for service in services], len(stack.web.output)
    with hall.at_work():
        with pytest.raises(psycopg.OperationalError), held_mid_task(stack) as held:  # noqa: PT012
            held()
            stop_database_at_once(stack)
        hall.until(lambda: len(hall.failures) > 6, "students to be refused")
        stack.postgres.start()
        hall.carries_on()
    hall.let_time_pass()
    hall.audit()
    assert set(hall.failures) == {503}
    assert [service.process.pid for service in services if service.is_running] == before
    assert "Traceback" not in stack.web.output[logged:]


def test_postgresql_is_frozen_and_requests_wait_for_it(stack, hall):
    with hall.at_work():
        frozen = stack.postgres.processes
        try:
            for process in frozen:
                process.suspend()
            # Longer than a new connection waits, and than a worker's heartbeat.
            time.sleep(7)
        finally:
            for process in frozen:
                process.resume()
        hall.carries_on()
    hall.let_time_pass()
    hall.audit()
    assert set(hall.failures) <= {503}


def test_without_the_database_or_javascript_work_is_given_back_to_send_again(stack, hall):
    student, answers = hall.student(), ONE_SLIP | {"holes": 'The "net" <section>\n& more'}
    student.start_exam()
    homework = student.open(hall.homework["question"])
    exam = student.open(hall.exam["questions"][0])
    stop_database_at_once(stack)
    refused = [
        student.ask(f"{homework.path}submit/", homework.form(answers)),
        student.ask(f"{exam.path}save/", exam.form(answers)),
        student.ask(f"{student.exam}hand-in/", {}),
    ]
    assert [reply.status for reply in refused] == [503] * 3
    assert all("could not store this just now" in reply.text for reply in refused)
    assert "N_Ed 191" in text_of(refused[0].text)
    for path in ("/", student.exam, f"/questions/{exam.question}/"):
        reply = student.ask(path)
        assert (reply.status, "Try again in a moment" in reply.text) == (503, True)
    assert student.ask(f"{student.exam}clock/", headers=FETCH).status == 503

    stack.postgres.start()
    for reply in refused:
        action = re.search(r'<form method="post" action="(.+?)"', reply.text)[1]
        assert student.ask(action, hidden_fields(reply.text)).status == 302
    student.expect(homework.question, answers, 3)
    student.expect(exam.question, answers, 3)
    hall.audit()


def test_without_the_database_the_page_says_so_and_keeps_the_answers(
    stack, hall, browser, tmp_path
):
    student, question = hall.student(), hall.homework["question"]
    Image.new("RGB", (40, 40)).save(tmp_path / "sketch.png")
    with browser.new_context(base_url=stack.url) as context:
        context.set_default_timeout(PATIENCE * 1000)
        context.add_cookies(
            [{"name": n, "value": v, "url": stack.url} for n, v in student.cookies.items()]
        )
        page = context.new_page()
        page.goto(f"/questions/{question}/")
        typed = {step: text for step, text in RIGHT.items() if step != "adequate"}
        stop_database_at_once(stack)
        for step, text in typed.items():
            page.fill(f"[name=answer-{step}]", text)
        page.check("[name=answer-adequate][value=yes]")
        why = "the site cannot store anything just now."
        expect(page.locator("#trouble")).to_contain_text(f"Not saved: {why}")
        page.set_input_files("[name=sketch-holes]", tmp_path / "sketch.png")
        expect(page.locator("#step-holes")).to_contain_text(f"Not attached: {why}")
        page.click("#submit")
        expect(page.locator("#trouble")).to_contain_text(f"Not submitted: {why}")
        assert {step: page.input_value(f"[name=answer-{step}]") for step in typed} == typed

        stack.postgres.start()
        expect(page.locator("#saved")).to_have_text("Saved")
        page.click("#submit")
        expect(page.locator("#summary")).to_contain_text("5 of 8 marks")
    student.expect(question, RIGHT, 5)
    hall.audit()


def test_an_exam_that_expires_while_all_is_down_is_handed_in_as_saved(stack, hall, tmp_path):
    student = hall.student()
    student.start_exam()
    pages = [student.open(question) for question in hall.exam["questions"]]
    for page in pages:
        page.save(ONE_SLIP, 3)
    stack.worker.kill()
    stack.redis.kill()
    moved = "started_at = started_at - interval '70 minutes'"
    stack.query(f"UPDATE assignments_sitting SET {moved} WHERE student_id = %s", [student.id])
    stop_database_at_once(stack)
    assert student.ask(f"{pages[0].path}save/", pages[0].form(RIGHT), FETCH).status == 503
    stack.postgres.start()
    stack.redis.start()

    ended = """SELECT ending, extract(epoch FROM finished_at - started_at)
        FROM assignments_sitting WHERE student_id = %s AND finished_at IS NOT NULL"""
    # A worker with no options, as the smallest installation has. The student never comes back.
    command = [SCRIPTS / "celery", "-A", "marking.site", "worker", "--concurrency", "1"]
    worker = subprocess.Popen(command, env=stack.env, cwd=tmp_path)
    try:
        ending = wait_for(lambda: stack.query(ended, [student.id]), "the exam to be collected")
        assert ending == [("expired", 3600)]
        student.expect_what_is_saved()
        hall.audit()
    finally:
        stop(worker)


def regrade(lecturer, assignment, follow_through):
    rules = {"follow_through_percent": follow_through, "unit_slip_percent": 0}
    form = rules | {"reason": f"To {follow_through}%"}
    return lecturer.ask(f"/assignments/{assignment['id']}/regrades/", form)


def until_regraded(stack):
    marking = "SELECT 1 FROM gradebook_regrade WHERE is_marking"
    wait_for(lambda: not stack.query(marking), "the regrade to be marked")


def test_two_regrades_race_and_the_worker_is_killed_in_the_winner_s_batch(stack, hall):
    held = """SELECT 1 FROM pg_stat_activity WHERE wait_event_type = 'Lock'
        AND query LIKE '%%FROM "assignments_question"%%FOR NO KEY UPDATE%%'"""
    with hall.at_work(), ThreadPoolExecutor(2) as both:
        with psycopg.connect(stack.env["DATABASE_URL"]) as lock:
            question = "SELECT 1 FROM assignments_question WHERE id = %s FOR NO KEY UPDATE"
            lock.execute(question, [hall.homework["question"]])
            replies = list(both.map(regrade, hall.lecturers, [hall.homework] * 2, [0, 50]))
            assert sorted(reply.status for reply in replies) == [302, 400]
            hall.until(lambda: stack.query(held, []), "a batch to be marked but not stored")
            stack.background.kill()
        stack.background.start(wait=False)
        stack.query("UPDATE gradebook_regrade SET queued_at = '2020-01-01'")
        until_regraded(stack)
        [(percent, path)] = [
            (percent, reply.location)
            for percent, reply in zip([0, 50], replies, strict=True)
            if reply.status == 302
        ]
        list(both.map(lambda one: one.ask(f"{path}apply/", {"regardless": 1}), hall.lecturers))
        hall.carries_on()
    until_regraded(stack)
    # Of the script that earns 3, one mark is for follow-through.
    changed = (hall.homework["question"], 3)
    try:
        hall.audit(lambda *was: 2 + percent / 100 if was == changed else was[1])
    finally:
        hall.lecturers[0].ask(f"{path}undo/", {})
    until_regraded(stack)
    hall.audit()
    assert stack.query("SELECT status FROM gradebook_regrade") == [("undone",)]


def test_scripts_that_crash_the_marker_go_to_review_and_do_not_stop_a_regrade(stack, hall):
    causes = {
        "raise": "ZeroDivisionError",
        "die": "ended with status -9",
        "eat": "ran out of memory",
        "hang": "had not finished",
    }
    faults = """SELECT s.answers->>'holes', m.fault, m.crashes FROM assignments_marking m
        JOIN assignments_submission s ON s.id = m.submission_id
        WHERE m.status = 'fault' AND (m.edition > 0) = %s"""

    def are_explained(regraded):
        found = stack.query(faults, [regraded])
        return sorted((order, causes[order] in fault, count) for order, fault, count in found) == [
            ("die", True, 3),
            ("eat", True, 3),
            ("hang", True, 3),
            ("raise", True, 0),
        ]

    with hall.at_work(at_once=1):
        for order in causes:
            hall.student().open(hall.spare["question"]).submit(RIGHT | {"holes": order}, None)
            hall.student().open(hall.spare["question"]).submit(RIGHT, 5)
        hall.carries_on()
    hall.audit()
    assert are_explained(regraded=False)
    # The sabotage has shortened the tries, which the test of a slow machine relies on too.
    assert not re.search(r"after (5|10|15) seconds", stack.worker.output + stack.background.output)

    path = regrade(hall.lecturers[0], hall.spare, 50).location
    until_regraded(stack)
    assert are_explained(regraded=True)
    hall.lecturers[0].ask(f"{path}apply/", {"regardless": 1})
    assert stack.query("SELECT 1 FROM gradebook_regrade WHERE status = 'applied'")
    hall.audit()
    assert not hall.failures
