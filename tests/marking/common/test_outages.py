"""The rules behind what tests/system/test_faults.py shows with real processes."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import OperationalError, connection
from kombu.exceptions import OperationalError as BrokerError

from marking.common import enqueue
from tests.support.classroom import RIGHT, Tab, enrol, set_tie, text_of


@pytest.fixture
def tab(db):
    question = set_tie()
    tab = Tab(enrol(question.assignment.course, "student"), question)
    tab.client.raise_request_exception = False
    return tab


def failing(error):
    def fail(*_):
        raise error

    return connection.execute_wrapper(fail)


@pytest.mark.parametrize(("error", "status"), [(OperationalError(), 503), (RuntimeError(), 500)])
def test_answers_come_back_as_text_whatever_failed(tab, error, status):
    with failing(error):
        reply = tab.submit(RIGHT | {"holes": '"><script>'}, headers={})
    assert reply.status_code == status
    assert "N_Ed 271.35" in text_of(reply.text)
    assert "<script>" not in reply.text
    assert "no-store" in reply["Cache-Control"]


def test_a_sketch_is_asked_for_again(tab):
    file = {"sketch-holes": SimpleUploadedFile("net.png", b"x")}
    with failing(OperationalError()):
        reply = tab.post("attach", RIGHT, headers={}, **file)
    assert reply.status_code == 503
    assert 'enctype="multipart/form-data"' in reply.text
    assert '“net.png” again <input type="file" name="sketch-holes">' in reply.text


def test_neither_a_password_nor_another_site_s_form_is_given_back(tab):
    with failing(OperationalError()):
        replies = [
            tab.client.post("/sign-in/", {"username": "a", "password": "hunter2", "writer": ""}),
            tab.submit({"holes": "hunter2"}, headers={"Sec-Fetch-Site": "cross-site"}),
        ]
    for reply in replies:
        assert (reply.status_code, reply["Retry-After"]) == (503, "5")
        assert "may not be stored" in reply.text
        assert "hunter2" not in reply.text


class Broker:
    """It keeps the clock too."""

    def __init__(self):
        self.now, self.tries, self.fails_after = 0.0, 0, None

    def monotonic(self):
        return self.now

    def send(self):
        self.tries += 1
        if self.fails_after is not None:
            self.now += self.fails_after
            raise BrokerError


@pytest.mark.parametrize(("fails_after", "tries"), [(1, 1), (0, 4)])
def test_only_a_broker_that_times_out_is_left_alone_for_a_while(fails_after, tries, monkeypatch):
    broker, sender = Broker(), enqueue.TaskSender()
    monkeypatch.setattr(enqueue, "time", broker)
    broker.fails_after = fails_after
    assert not any(sender.send("it", broker.send) for _ in range(4))
    assert broker.tries == tries
    broker.fails_after, broker.now = None, broker.now + enqueue.REST_SECONDS
    assert all(sender.send("it", broker.send) for _ in range(4))
