import pytest

from marking.common import sso_settings
from marking.courses.sso import provider as calls
from tests.support.courses.university import University
from tests.support.servers.oidc import running_provider


@pytest.fixture(scope="session")
def provider_server():
    with running_provider() as provider:
        yield provider, provider.register("http://testserver")


@pytest.fixture
def configure(provider_server, settings, monkeypatch):
    """Sets single sign-on as an administrator would, from the environment."""

    def configure(**changes):
        changes = {f"STEPMARK_{name}": value for name, value in changes.items()}
        for name, value in (provider_server[1] | changes).items():
            monkeypatch.setenv(name, value)
        settings.STEPMARK_SSO = sso_settings.provider()
        settings.STEPMARK_PASSWORDS = sso_settings.passwords_are_on()

    return configure


@pytest.fixture
def provider(provider_server, configure, monkeypatch):
    provider = provider_server[0]
    provider.spoilt.clear()
    provider.asked.clear()
    calls._client.cache_clear()
    monkeypatch.setattr(calls, "_resting_until", {})
    configure()
    return provider


@pytest.fixture
def university(provider, db):
    return University(provider)
