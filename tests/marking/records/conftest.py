import pytest

from tests.support.courses.term import term


@pytest.fixture
def room(db):
    return term()
