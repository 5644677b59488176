"""An administrator registering a platform, by the form or by a link."""

import json
import re

import pytest
from django.utils import timezone

from marking.courses.models import Course
from marking.lti.models import Link, Platform, RegistrationLink
from tests.support.lms.visits import SITE, Browser, with_password

TOOL = "https://purl.imsglobal.org/spec/lti-tool-configuration"
PRODUCT = "https://purl.imsglobal.org/spec/lti-platform-configuration"
NEW, DEAD = "/lti/platforms/new/", "This registration link does not work"


@pytest.fixture
def administrator(db):
    return Browser().get("/sign-in/").sign_in(with_password("root", is_superuser=True))


def invitation(administrator):
    administrator.get("/lti/platforms/").press("Make a registration link")
    return re.search(f'value="{SITE}/lti/register\\?invitation=(.*?)"', administrator.reply.text)[1]


def offer(issuer, /, **changes):
    url = issuer.url
    configuration = {
        "issuer": url,
        "authorization_endpoint": f"{url}/auth",
        "token_endpoint": f"{url}/token",
        "jwks_uri": f"{url}/keys",
        "registration_endpoint": f"{url}/register",
        PRODUCT: {"product_family_code": "moodle"},
    }
    issuer.replies["/configuration"] = 200, configuration | changes
    issuer.replies["/register"] = 201, {"client_id": "given", TOOL: {"deployment_id": 4}}


def register(issuer, invitation, **changes):
    query = {
        "invitation": invitation,
        "openid_configuration": f"{issuer.url}/configuration",
        "registration_token": "placeholder",
    }
    return Browser(framed=True, keeps="none").get("/lti/register", query | changes)


def test_only_an_administrator_reaches_the_pages(moodle):
    lecturer = with_password("ann", is_staff=True)
    moodle.course.memberships.create(user=lecturer, role="lecturer")
    browser = Browser().get("/sign-in/").sign_in(lecturer)
    _, form = browser.form("Sign out", action="invite")
    for url in ("/lti/platforms/", NEW, f"/lti/platforms/{moodle.platform.pk}/"):
        assert browser.get(url).reply.status_code == 404
        assert browser.post(url, form).reply.status_code == 404
        assert Browser().get(url).url.startswith("/sign-in/")


def test_the_form_registers_a_platform_once(issuer, administrator):
    details = issuer.details(deployment_ids=" d1\r\nd2\nd1 ", is_active="on")
    assert "Moodle is saved" in administrator.get(NEW).press("Save", **details).text
    assert Platform.objects.get(**issuer.details()).deployment_ids == ["d1", "d2"]
    assert "registered already" in administrator.get(NEW).press("Save", **details).text


def test_the_form_takes_only_https_addresses(issuer, administrator, settings):
    administrator.get(NEW)
    for field, url in [
        ("issuer", "moodle"),
        ("auth_url", "http://lms.example/auth"),
        ("auth_url", "https://lms.example/auth#part"),
        ("token_url", "https://user@lms.example/"),
        ("jwks_url", "file:///keys"),
    ]:
        administrator.press("Save", **issuer.details(**{field: url}))
        assert administrator.text.count("begins with https://") == 1
    settings.STEPMARK_URL = "https://stepmark.example"
    assert administrator.press("Save", **issuer.details()).text.count("begins with https://") == 4
    assert not Platform.objects.exists()


def test_the_issuer_of_single_sign_on_cannot_be_registered(issuer, administrator, sign_on_with):
    sign_on_with({"STEPMARK_SSO_ISSUER": issuer.url})
    administrator.get(NEW).press("Save", **issuer.details(issuer=f"{issuer.url}/"))
    assert "That is the issuer of single sign-on" in administrator.text
    assert not Platform.objects.exists()


def test_editing_keeps_the_issuer_and_forgets_keys_from_an_old_address(moodle, administrator):
    moodle.launch()
    changes = {"issuer": "https://other.example", "jwks_url": f"{moodle.url}/moved"}
    administrator.get(f"/lti/platforms/{moodle.platform.pk}/")
    administrator.press(
        "Save", **moodle.issuer.details(**changes), deployment_ids="d1", is_active="on"
    )
    assert Platform.objects.get().issuer == moodle.url
    assert moodle.launch().heading == "The LMS’s keys could not be fetched"


def test_a_platform_is_deleted_only_once_its_courses_are_disconnected(moodle, administrator):
    student = moodle.launch().user
    administrator.get(f"/lti/platforms/{moodle.platform.pk}/").press("Save", action="delete")
    assert "This field is required" in administrator.press("Disconnect").text
    assert (
        "Steel design is disconnected"
        in administrator.press("Disconnect", context=moodle.context.pk).text
    )
    assert moodle.launch().heading == "This course is not connected to Stepmark yet"
    assert not Link.objects.exists()
    assert "Moodle is deleted" in administrator.press("Delete").text
    assert not Platform.objects.exists()
    assert Course.objects.get().students().get() == student
    assert student.attempts.exists()


def test_a_link_lets_a_platform_register_itself_once(issuer, administrator):
    offer(issuer, authorization_server="https://tokens.example")
    link = invitation(administrator)
    assert register(issuer, link).heading == "Stepmark is registered with Moodle"
    platform = Platform.objects.get(**issuer.details(client_id="given"), is_active=True)
    assert (platform.deployment_ids, platform.token_audience) == (["4"], "https://tokens.example")
    assert register(issuer, link).heading == DEAD

    _, (_, headers, body) = issuer.asked
    assert headers["Authorization"] == "Bearer placeholder"
    sent = json.loads(body)
    assert (
        sent.items()
        >= {
            "application_type": "web",
            "token_endpoint_auth_method": "private_key_jwt",
            "initiate_login_uri": f"{SITE}/lti/login",
            "jwks_uri": f"{SITE}/lti/jwks",
        }.items()
    )
    assert sent["redirect_uris"] == [sent[TOOL]["target_link_uri"]] == [f"{SITE}/lti/launch"]
    assert [each["type"] for each in sent[TOOL]["messages"]] == ["LtiDeepLinkingRequest"]
    scopes = {scope.rpartition("/")[2] for scope in sent["scope"].split()}
    assert scopes == {"lineitem", "score", "contextmembership.readonly"}


def test_canvas_is_given_placements_and_may_give_no_deployment(issuer, administrator):
    offer(
        issuer, authorization_server="lms.example", **{PRODUCT: {"product_family_code": "canvas"}}
    )
    issuer.replies["/register"] = 200, {"client_id": 10000000000001}
    assert "gave no deployment ID" in register(issuer, invitation(administrator)).text
    assert "Needs a deployment ID" in administrator.get("/lti/platforms/").text
    assert Platform.objects.get(client_id="10000000000001").token_audience == ""
    [message] = json.loads(issuer.asked[1][2])[TOOL]["messages"]
    assert "assignment_selection" in message["placements"]


def test_nothing_is_fetched_without_a_live_link(issuer, administrator):
    offer(issuer)
    replaced, latest = invitation(administrator), invitation(administrator)
    assert latest not in str(RegistrationLink.objects.values().get())
    opened_by_hand = register(issuer, latest, openid_configuration="")
    assert opened_by_hand.heading == "This link is for the LMS to open"
    for link in ("", "wrong\0", replaced):
        assert register(issuer, link).heading == DEAD
    RegistrationLink.objects.update(expires_at=timezone.now())
    assert register(issuer, latest).heading == DEAD
    assert issuer.asked == []


def test_a_platform_cannot_register_under_another_s_issuer(issuer, administrator):
    link = invitation(administrator)
    for claimed in ("https://other.example", f"{issuer.url}/other", f"{issuer.url}/config", None):
        offer(issuer, issuer=claimed)
        assert "not at its issuer’s address" in register(issuer, link).heading
    offer(issuer, issuer=f"{issuer.url}/other")
    roundabout = f"{issuer.url}/other/../configuration"
    browser = register(issuer, link, openid_configuration=roundabout)
    assert "not at its issuer’s address" in browser.heading
    assert {path for path, *_ in issuer.asked} == {"/configuration"}


def test_a_registration_that_fails_names_the_cause_and_keeps_the_link(issuer, administrator):
    link = invitation(administrator)
    for path, reply, cause in [
        ("/configuration", (None, {}), "could not be reached for its configuration"),
        ("/configuration", (401, {}), "It answered with HTTP 401"),
        ("/configuration", (200, b"<html>"), "configuration is not a JSON object"),
        ("/configuration", (200, {"issuer": issuer.url}), "Authentication request URL: "),
        ("/register", (400, {}), "refused the request for its registration"),
        ("/register", (200, []), "registration is not a JSON object"),
        ("/register", (200, {"client_id": {}}), "Client ID: "),
    ]:
        offer(issuer)
        issuer.replies[path] = reply
        assert cause in register(issuer, link).text
    assert "no https address" in register(issuer, link, openid_configuration="file:///x").heading
    assert "token cannot be read" in register(issuer, link, registration_token="a\r\nb").heading
    assert not Platform.objects.exists()
    offer(issuer)
    assert register(issuer, link).reply.status_code == 200
