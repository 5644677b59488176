"""Values are planted where a log could pick them up."""

import io
import json
import logging

import pytest
from celery.app.trace import LOG_FAILURE
from django.test import Client

from marking.assignments.models import Marking
from marking.marker.marker import Marker
from marking.site.monitoring import logs, measurements
from tests.support.classroom import RIGHT, Tab, enrol, set_tie, signed_in
from tests.support.courses.campus import Campus

PLANTED = "PLANTED-7391"


class Log:
    def __init__(self):
        self.streams = {logs.JsonLines: io.StringIO(), logs.Plain: io.StringIO()}

    @property
    def text(self):
        return "".join(stream.getvalue() for stream in self.streams.values())

    def lines(self, message=""):
        lines = map(json.loads, self.streams[logs.JsonLines].getvalue().splitlines())
        return [line for line in lines if line["message"].startswith(message)]


@pytest.fixture
def log(caplog):
    caplog.set_level(logging.INFO, "marking")
    caplog.set_level(logging.WARNING, "django.request")
    log, handlers = Log(), []
    for formatter, stream in log.streams.items():
        handlers.append(logging.StreamHandler(stream))
        handlers[-1].setFormatter(formatter())
        logging.root.addHandler(handlers[-1])
    yield log
    for handler in handlers:
        logging.root.removeHandler(handler)


def test_a_submission_is_followed_by_its_ids_and_a_fault_quotes_nothing(
    transactional_db, log, monkeypatch
):
    def mark(self, answers, decimal_mark):
        raise ValueError(answers)

    monkeypatch.setattr(Marker, "mark", mark)
    question = set_tie()
    student = enrol(question.assignment.course, PLANTED)
    tab = Tab(student, question)
    reply = tab.submit(RIGHT | {"holes": PLANTED})
    marking = Marking.objects.get()
    assert PLANTED in marking.fault

    request = log.lines("request")[-1]
    [stored], [marked] = log.lines("submission stored"), log.lines("submission marked")
    assert (request["route"], request["method"], request["user"]) == ("submit", "POST", student.pk)
    assert (request["status"], type(request["ms"])) == (reply.status_code, float)
    assert request["request_id"] == stored["request_id"] == reply["X-Request-ID"]
    assert stored["submission"] == marked["submission"] == marking.submission_id
    assert marked["outcome"] == "fault"
    [fault] = log.lines("the marker failed")
    assert fault["message"].endswith("ValueError")
    assert "test_logs" in str(fault["trace"])
    for secret in (PLANTED, RIGHT["N_Ed"], tab.client.session.session_key):
        assert secret not in log.text


def test_no_link_code_or_password_is_logged(db, log):
    campus, secrets = Campus(), [PLANTED]
    for route in ("join-course", "invitation", "personal-link", "reset-password", "first-run"):
        secrets.append(list(campus.arguments(route).values())[-1])
        Client().get(campus.url(route), {"next": PLANTED}, headers={"X-Request-ID": PLANTED})
        Client(enforce_csrf_checks=True).post(campus.url(route), headers={"Origin": PLANTED})
        Client().generic(PLANTED, f"{campus.url(route)}nowhere/")
        assert route in {line["route"] for line in log.lines("request")}
    Client().post("/sign-in/", {"username": PLANTED, "password": PLANTED})
    signed_in(campus.classmate).post(campus.url("start-exam"), {"code": PLANTED})
    assert [secret for secret in secrets if secret in log.text] == []


def test_a_crash_gives_its_place_but_not_its_words(admin_client, log, monkeypatch):
    def crash():
        try:
            {}[PLANTED]
        except KeyError as error:
            raise RuntimeError(PLANTED) from error

    monkeypatch.setattr(measurements, "queue_depths", crash)
    admin_client.raise_request_exception = False
    reply = admin_client.get("/status/")
    [line] = log.lines("the request failed")
    assert (line["error"], line["request_id"]) == ("RuntimeError", reply["X-Request-ID"])
    assert "caused by KeyError" in line["trace"]
    assert line["trace"][-1].endswith(" crash")
    assert PLANTED not in log.text


@pytest.mark.parametrize(
    ("logger", "message", "arguments"),
    [
        (
            "celery.app.trace",
            LOG_FAILURE,
            [{"name": "n", "id": "i", "description": "d", "exc": PLANTED}],
        ),
        ("celery.worker.consumer", "Cannot connect to %s: %r", [f"redis://:{PLANTED}@h", PLANTED]),
        ("gunicorn.error", "Error handling request %s", [f"/join/{PLANTED}/"]),
        ("gunicorn.error", f"Invalid request from ip=::1: Invalid line: 'GET {PLANTED}'", []),
        ("waitress", f"Exception while serving /join/{PLANTED}/", []),
        ("marking.any", "could not: %s", [OSError(111, PLANTED)]),
        ("marking.any", ValueError(PLANTED), []),
        ("marking.any", "too few places", [PLANTED]),
    ],
)
def test_other_messages_lose_their_text(logger, message, arguments):
    record = logging.LogRecord(logger, logging.ERROR, "", 0, message, tuple(arguments), None)
    record.data = {"args": PLANTED}
    assert json.loads(line := logs.JsonLines().format(record))["message"]
    assert PLANTED not in line + logs.Plain().format(record)
