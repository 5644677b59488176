import pytest

from tests.marking.cli.conftest import stepmark  # noqa: F401
from tests.support.term import term


@pytest.fixture
def room(db):
    return term()
