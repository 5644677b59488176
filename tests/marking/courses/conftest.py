import pytest

from tests.support.courses.course_office import Office


@pytest.fixture
def office(db):
    return Office()


@pytest.fixture
def outbox(settings, mailoutbox):
    """A site that sends email."""
    settings.STEPMARK_MAIL = True
    return mailoutbox
