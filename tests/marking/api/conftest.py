import pytest

from tests.marking.assignments.conftest import break_marker, idle_queue  # noqa: F401
from tests.support.api_caller import Caller
from tests.support.classroom import enrol, set_tie


@pytest.fixture
def question(db):
    return set_tie()


@pytest.fixture
def course(question):
    return question.assignment.course


@pytest.fixture
def student(course):
    return Caller(enrol(course, "student"))


@pytest.fixture
def lecturer(course):
    return Caller(enrol(course, "lecturer", "lecturer"))
