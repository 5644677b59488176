import json
from typing import NamedTuple

import pytest

from marking.assignments import tasks
from marking.cli import main
from marking.marker.marker import Marker
from tests.support.classroom import Tab, enrol, set_tie, signed_in


@pytest.fixture
def question(transactional_db):
    """Real commits, because a submission is queued only once it is committed."""
    return set_tie()


@pytest.fixture
def course(question):
    return question.assignment.course


@pytest.fixture
def student(course):
    return enrol(course, "student")


@pytest.fixture
def lecturer(course):
    return signed_in(enrol(course, "lecturer", "lecturer"))


@pytest.fixture
def tab(student, question):
    return Tab(student, question)


@pytest.fixture
def idle_queue(monkeypatch):
    """A broker with no worker: the ids of the submissions sent to it."""
    sent = []
    monkeypatch.setattr(tasks.mark_submission, "delay", lambda *ids: sent.extend(ids))
    return sent


@pytest.fixture
def break_marker(monkeypatch):
    def break_with(error, times=1_000):
        sound, failures = Marker.mark, iter(range(times))

        def mark(*args):
            if next(failures, None) is not None:
                raise error
            return sound(*args)

        monkeypatch.setattr(Marker, "mark", mark)

    return break_with


class Result(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def objects(self):
        assert self.status == 0, self.err
        return [json.loads(line) for line in self.out.splitlines()]

    @property
    def refusal(self):
        """The one line that bad input gets."""
        assert (self.status, self.out) == (2, "")
        [line] = self.err.splitlines()
        return line


@pytest.fixture
def stepmark(capsys):
    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return Result(status, *capsys.readouterr())

    return run
