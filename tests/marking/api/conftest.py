import pytest

from tests.support.classroom import enrol, set_tie
from tests.support.courses.api_caller import Caller


@pytest.fixture
def question(db):
    return set_tie()


@pytest.fixture
def student(course):
    return Caller(enrol(course, "student"))


@pytest.fixture
def lecturer(course):
    return Caller(enrol(course, "lecturer", "lecturer"))
