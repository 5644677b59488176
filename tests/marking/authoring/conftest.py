import pytest

from tests.support.courses.authors import Author


@pytest.fixture
def author(db):
    return Author("author")


@pytest.fixture
def colleague(db):
    return Author("colleague")


@pytest.fixture
def own(author):
    return author.upload()
