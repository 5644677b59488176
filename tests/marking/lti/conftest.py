import pytest

from marking.common import sso_settings
from tests.support.lms.visits import Issuer, Setting, serving


@pytest.fixture(scope="module")
def issuer_server():
    with serving() as server:
        yield server


@pytest.fixture
def issuer(db, issuer_server):
    """A platform that Stepmark does not know yet."""
    return Issuer(issuer_server)


@pytest.fixture
def sign_on_with(settings, monkeypatch):
    def sign_on_with(environment):
        client = {"STEPMARK_SSO_CLIENT_ID": "stepmark", "STEPMARK_SSO_CLIENT_SECRET": "placeholder"}
        for name, value in (client | environment).items():
            monkeypatch.setenv(name, value)
        settings.STEPMARK_SSO = sso_settings.provider()

    return sign_on_with


@pytest.fixture
def moodle(issuer):
    """A registered platform, one of whose courses is connected and links to a homework."""
    return Setting(issuer)
