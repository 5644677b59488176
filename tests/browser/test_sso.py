"""Single sign-on in Chromium, which alone applies the security policy and the cookies' rules."""

from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from marking.common import sso_settings
from tests.support.browser.accessibility import Audit
from tests.support.browser.pages import follow, press
from tests.support.courses.course_office import MOODLE, PASSWORD, Office
from tests.support.courses.university import SAM, ZOE
from tests.support.servers.oidc import running_provider


@pytest.fixture
def provider(live_server, settings, monkeypatch):
    """At 127.0.0.1, which to a browser is another site than the server's localhost."""
    with running_provider() as provider:
        for name, value in provider.register(live_server.url).items():
            monkeypatch.setenv(name, value)
        settings.STEPMARK_SSO = sso_settings.provider()
        provider.add(**ZOE)
        provider.add(**SAM)
        yield provider


def test_connecting_an_account_and_joining_with_passwords_off(
    live_server, provider, new_page, settings
):
    office, audit, page = Office(), Audit(), new_page(live_server.url)
    office.upload(MOODLE)
    office.claim("0012345")
    # The provider's own page would fetch a style sheet from the internet.
    ours = ("localhost", "127.0.0.1")
    page.route(lambda url: urlsplit(url).hostname not in ours, lambda route: route.abort())

    def sign_on_as(claims):
        follow(page, "Sign in with your university account")
        page.get_by_placeholder("sub").fill(claims["sub"])
        press(page, "Authorize")

    def at(heading):
        expect(page.get_by_role("heading", level=1)).to_contain_text(heading)

    audit.visit(page, office.course.get_absolute_url())
    sign_on_as(ZOE)
    at("Have you used Stepmark before?")
    audit(page)
    follow(page, "Sign in with its password")
    page.get_by_label("Username or email address").fill(ZOE["email"])
    page.get_by_label("Password").fill(PASSWORD)
    press(page, "Sign in")
    press(page, "Connect this account")
    at("Steel")
    press(page, "Sign out")
    at("Sign in")

    settings.STEPMARK_PASSWORDS = False
    page.goto(office.join_url())
    follow(page, "Sign in with your university account")
    press(page, "Deny")
    at("That sign-in did not work")
    audit(page)
    page.goto(office.join_url())
    sign_on_as(SAM)
    press(page, "Join the course")
    expect(page.get_by_text("You have joined Steel.")).to_be_visible()
    assert office.course.memberships.get(self_declared=True).user.email == SAM["email"]
    assert audit.faults == []
