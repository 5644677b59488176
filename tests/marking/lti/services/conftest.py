import logging
from functools import partial
from types import SimpleNamespace

import pytest

from marking.lti import keys
from marking.lti.services import class_lists, client, turns
from tests.support.lms.connected import Connected, ScriptedLms, serving
from tests.support.lms.records import Tool
from tests.support.lms.web import Server, as_json


@pytest.fixture
def clock(clock, monkeypatch):
    """The stopped clock also times the turns."""
    for module in (turns, class_lists):
        seconds = SimpleNamespace(monotonic=lambda: clock.moment.timestamp())
        monkeypatch.setattr(module, "time", seconds)
    return clock


@pytest.fixture(scope="package")
def lms_server():
    """The LMS, and a server for the key that it checks Stepmark's requests with."""
    shared = SimpleNamespace(lms=ScriptedLms("127.0.0.1"), key=None, key_set=None)
    with serving(shared.lms.server), serving(Server(lambda _: as_json(shared.key_set))) as ours:
        shared.lms.tool = Tool("", "", f"http://127.0.0.1:{ours.server_port}/", [], "")
        yield shared


@pytest.fixture
def lms(lms_server, db, caplog):
    if lms_server.key:
        lms_server.key.save(force_insert=True)
    else:
        lms_server.key, lms_server.key_set = keys.current(), keys.key_set()
    lms_server.lms.reset()
    yield lms_server.lms
    # The queue outlives its own faults, and only logs them.
    logged = caplog.get_records("call")
    assert not [r for r in logged if r.levelno >= logging.ERROR or r.name.endswith("enqueue")]


@pytest.fixture
def no_token():
    """Otherwise tests share one, since each costs two signatures."""
    client._tokens.clear()


@pytest.fixture
def connect(lms, clock):
    # With a fixed id, the shared token is found again where ids are not rolled back.
    return partial(Connected, lms, clock, platform=lms.register(pk=1000))


@pytest.fixture
def room(connect):
    return connect()
