"""Which launches are taken, and how each of the others is refused."""

import base64
import json
import time
from datetime import timedelta

import pytest
from django.db.models import F
from jwcrypto import jwk

from marking.courses.models import Identity
from marking.lti.launch import launches
from marking.lti.models import Launch, Platform
from marking.site.tasks import keep_house
from tests.support.lms.visits import ABSENT, SITE, Browser, key, sign

WRONGLY_SIGNED, NO_KEYS = "This launch is wrongly signed", "The LMS’s keys could not be fetched"
USED, EXPIRED = "This launch has been used already", "This launch has expired"
ANOTHER_TOOL = "This launch is meant for another tool"
ANOTHER_BROWSER = "This launch did not begin in this browser"
UNKNOWN, OFF = "This LMS is not registered with Stepmark", "This LMS is switched off in Stepmark"


def refusal(browser, status=400):
    assert browser.reply.status_code == status, browser.text
    assert browser.user is None
    return browser.heading


def send(moodle, token_for):
    asked = moodle.begin(browser := Browser())
    form = {"state": asked["state"], "id_token": token_for(moodle.claims(asked))}
    return browser.post_from_elsewhere("/lti/launch", form)


def age(model, field, **time):
    model.objects.update(**{field: F(field) - timedelta(**time)})


def test_the_authentication_request_has_what_the_specification_asks_for(moodle):
    Platform.objects.update(auth_url=f"{moodle.url}/auth?tenant=7")
    asked = moodle.begin(browser := Browser(), lti_message_hint='{"a": "b&c"}')
    again = moodle.begin(browser)
    assert browser.left_for.startswith(f"{moodle.url}/auth?tenant=7&")
    assert asked.pop("nonce") != again["nonce"]
    assert asked.pop("state") != again["state"]
    assert asked == {
        "tenant": "7",
        "scope": "openid",
        "response_type": "id_token",
        "response_mode": "form_post",
        "prompt": "none",
        "client_id": "stepmark",
        "redirect_uri": f"{SITE}/lti/launch",
        "login_hint": "hint",
        "lti_message_hint": '{"a": "b&c"}',
    }


def test_a_login_may_come_by_get_and_without_a_client_id(moodle):
    browser = Browser().get("/lti/login", {"iss": moodle.url, "login_hint": "hint"})
    assert "client_id=stepmark&" in browser.left_for


def test_registrations_of_one_issuer_are_told_apart_by_client_or_deployment(moodle):
    Platform.objects.create(**moodle.issuer.details(client_id="second", deployment_ids=["d2"]))
    assert moodle.begin(Browser(), client_id="second")["client_id"] == "second"
    assert moodle.begin(Browser(), client_id="", lti_deployment_id="d2")["client_id"] == "second"
    moodle.begin(browser := Browser(), client_id="")
    assert refusal(browser) == UNKNOWN


def test_a_bad_login_request_is_refused(moodle):
    for changes, cause in [
        ({"iss": "https://other.example"}, UNKNOWN),
        ({"iss": "<b>\0"}, UNKNOWN),
        ({"client_id": "other\0"}, UNKNOWN),
        ({"iss": ""}, "The LMS’s request has no “iss”"),
        ({"login_hint": ""}, "The LMS’s request has no “login_hint”"),
        ({"lti_message_hint": "é" * 4000}, "The LMS’s request is too long"),
    ]:
        moodle.begin(browser := Browser(), **changes)
        assert refusal(browser) == cause
        assert "<b>" not in browser.reply.text


def test_a_launch_with_a_wrong_claim_is_refused_and_leaves_nothing(moodle, caplog):
    now = int(time.time())
    for changes, cause in [
        ({"exp": now - 90, "iat": now - 200}, EXPIRED),
        ({"iat": now + 3600, "exp": now + 4000}, "This launch is dated in the future"),
        ({"exp": ABSENT}, "The launch has no “exp” claim"),
        ({"iat": ABSENT}, "The launch has no “iat” claim"),
        ({"exp": "soon"}, "The launch’s token cannot be read"),
        ({"exp": float("inf")}, "The launch’s token cannot be read"),
        ({"iss": "https://other.example"}, "This launch is from another issuer"),
        ({"iss": moodle.url[:-1]}, "This launch is from another issuer"),
        ({"aud": "other"}, ANOTHER_TOOL),
        ({"aud": ABSENT}, "The launch has no “aud” claim"),
        ({"aud": ["stepmark", "other"]}, ANOTHER_TOOL),
        ({"aud": ["other", "stepmark"], "azp": "stepmark"}, ANOTHER_TOOL),
        ({"azp": "other"}, ANOTHER_TOOL),
        ({"nonce": "other"}, "This launch’s nonce is not the one that Stepmark sent"),
        ({"nonce": ABSENT}, "The launch has no “nonce” claim"),
        ({"deployment_id": "d2"}, "This deployment is not registered with Stepmark"),
        ({"deployment_id": ABSENT}, "The launch has no usable deployment ID"),
        ({"version": "1.1"}, "The launch is not LTI 1.3"),
        ({"message_type": "LtiStartProctoring"}, "Stepmark does not take that kind of launch"),
        ({"sub": ABSENT}, "The launch does not say who you are"),
        ({"sub": "ann\0"}, "The launch has no usable user ID"),
        ({"sub": "a" * 256}, "The launch has no usable user ID"),
        ({"roles": "Learner"}, "The launch has no list of roles"),
        ({"context": ABSENT}, "The launch names no course"),
        ({"context": {"id": ["c1"]}}, "The launch has no usable course ID"),
        ({"resource_link": ABSENT}, "The launch has no usable resource link ID"),
    ]:
        assert refusal(moodle.launch(**changes)) == cause, changes
        assert f"refused an LTI request: {cause}" in caplog.messages
    assert not Launch.objects.exists()
    assert not Identity.objects.exists()


def test_the_refusal_of_a_deployment_shows_the_id_to_add(moodle):
    assert "add the deployment ID “7:abc”" in moodle.launch(deployment_id="7:abc").text


def test_another_registration_s_deployment_is_refused(moodle):
    Platform.objects.create(**moodle.issuer.details(client_id="second", deployment_ids=["d2"]))
    assert "deployment is not registered" in refusal(moodle.launch(deployment_id="d2"))


def test_an_audience_in_a_list_and_a_little_drift_are_taken(moodle):
    assert moodle.launch(aud=["stepmark"]).user
    assert moodle.launch(azp="stepmark").user
    assert moodle.launch(iat=int(time.time()) + 50).user


def test_optional_claims_of_the_wrong_type_are_passed_over(moodle):
    for junk in (None, 7, "a\0\ud800" * 200, ["x"], {"assignment": {}, "person_sourcedid": 7}):
        names = "name given_name family_name email custom lis launch_presentation"
        browser = moodle.launch(sub=ascii(junk)[:50], **dict.fromkeys(names.split(), junk))
        assert (browser.url, bool(browser.user)) == (moodle.course.get_absolute_url(), True)


def test_a_wrongly_signed_launch_is_refused(moodle):
    def encoded(value):
        return base64.urlsafe_b64encode(json.dumps(value).encode()).decode().rstrip("=")

    def altered(claims):
        header, _, signature = sign(claims, key("first")).split(".")
        return f"{header}.{encoded(claims | {'sub': 'bob'})}.{signature}"

    public_key_as_secret = jwk.JWK.from_password(key("first").export_to_pem().decode())
    for token_for in (
        altered,
        lambda claims: sign(claims, key("second")),
        lambda claims: sign(claims, key("second"), kid="second"),
        lambda claims: sign(claims, key("second"), jwk=key("second").export_public(True)),
        lambda claims: sign(claims, public_key_as_secret, alg="HS256"),
        lambda claims: f"{encoded({'alg': 'none', 'kid': 'first'})}.{encoded(claims)}.",
    ):
        assert refusal(send(moodle, token_for)) == WRONGLY_SIGNED
    for junk in ("x", "é.é.é", f"{encoded([])}.e30.", sign([], key("first"))):
        browser = send(moodle, lambda claims, junk=junk: junk)
        assert refusal(browser) == "The launch’s token cannot be read"


def test_a_replayed_launch_is_refused(moodle):
    asked = moodle.begin(browser := Browser())
    answer = moodle.answer(asked)
    assert browser.post_from_elsewhere("/lti/launch", answer).user
    browser.press("Sign out")
    assert refusal(browser.post_from_elsewhere("/lti/launch", answer)) == USED
    under_a_new_state = answer | {"state": moodle.begin(browser)["state"]}
    assert "nonce" in refusal(browser.post_from_elsewhere("/lti/launch", under_a_new_state))
    assert refusal(browser.get(f"/lti/launches/{asked['nonce']}/")) == USED


def test_of_two_copies_that_arrive_together_one_is_taken(moodle):
    answer = moodle.answer(moodle.begin(Browser()))
    first, second = launches.state_of(answer["state"]), launches.state_of(answer["state"])
    launches.accept(first, answer["id_token"])
    with pytest.raises(launches.Refusal, match=USED):
        launches.accept(second, answer["id_token"])


def test_a_launch_cannot_be_finished_in_another_browser(moodle):
    asked = moodle.begin(own := Browser())
    answer = moodle.answer(asked)
    moodle.begin(other := Browser())
    for browser in (other, Browser()):
        assert refusal(browser.post_from_elsewhere("/lti/launch", answer)) == ANOTHER_BROWSER
    assert own.post_from_elsewhere("/lti/launch", answer).user
    assert refusal(other.get(f"/lti/launches/{asked['nonce']}/")) == ANOTHER_BROWSER


def test_two_launches_may_be_under_way_in_one_browser(moodle):
    browser = Browser()
    for asked in [moodle.begin(browser), moodle.begin(browser)]:
        browser.post_from_elsewhere("/lti/launch", moodle.answer(asked))
        assert browser.url == moodle.question.get_absolute_url()


def test_a_state_must_be_ours_and_recent(moodle, monkeypatch):
    answer = moodle.answer(moodle.begin(browser := Browser()))
    browser.post_from_elsewhere("/lti/launch", answer | {"state": f"x{answer['state']}"})
    assert refusal(browser) == "This launch did not begin at Stepmark"
    eleven_minutes_ago = time.time() - 660
    with monkeypatch.context() as patch:
        patch.setattr(time, "time", lambda: eleven_minutes_ago)
        asked = moodle.begin(browser)
    assert refusal(browser.post_from_elsewhere("/lti/launch", moodle.answer(asked))) == EXPIRED


def test_a_visit_with_no_token_and_the_platform_s_own_error_are_explained(moodle):
    assert refusal(Browser().get("/lti/launch")) == "This address is for an LMS to open"
    browser = Browser().post_from_elsewhere("/lti/launch", {"error": "login_required"})
    assert refusal(browser) == "The LMS refused the launch"
    assert "login_required" in browser.text


def test_a_platform_that_is_switched_off_is_refused_at_every_stage(moodle):
    frame = moodle.launch(Browser(framed=True, keeps="cross-site"))
    answer = moodle.answer(moodle.begin(browser := Browser()))
    Platform.objects.update(is_active=False)
    assert refusal(browser.post_from_elsewhere("/lti/launch", answer)) == OFF
    assert refusal(frame.press_into(Browser(), "Open Stepmark in a new tab")) == OFF
    moodle.begin(browser)
    assert refusal(browser) == OFF


def test_a_launch_signs_in_for_half_an_hour_and_is_forgotten_after_two(moodle):
    frame = moodle.launch(Browser(framed=True, keeps="cross-site"))
    age(Launch, "created_at", minutes=31)
    assert refusal(frame.press_into(Browser(), "Open Stepmark in a new tab")) == EXPIRED
    keep_house()
    assert Launch.objects.exists()
    age(Launch, "created_at", minutes=90)
    assert refusal(frame.press_into(Browser(), "Open Stepmark in a new tab"), 404) == EXPIRED
    keep_house()
    assert not Launch.objects.exists()


def test_the_platform_s_keys_are_fetched_once_and_again_when_it_rotates(moodle):
    assert moodle.launch().user == moodle.launch().user is not None
    assert len(moodle.issuer.asked) == 1
    moodle.issuer.publish("second")
    assert send(moodle, lambda claims: sign(claims, key("second"), kid="second")).user
    assert refusal(moodle.launch()) == WRONGLY_SIGNED


def test_a_key_that_the_platform_withdrew_stops_working_within_an_hour(moodle):
    moodle.launch()
    moodle.issuer.publish("second")
    age(Platform, "keys_fetched_at", minutes=61)
    assert refusal(moodle.launch()) == WRONGLY_SIGNED


def test_stored_keys_serve_for_a_day_while_the_platform_is_down(moodle):
    moodle.launch()
    moodle.issuer.replies["/keys"] = 503, {}
    age(Platform, "keys_fetched_at", hours=23)
    assert moodle.launch().user
    age(Platform, "keys_fetched_at", hours=2)
    assert refusal(moodle.launch(), 503) == NO_KEYS


def test_a_reply_that_is_no_set_of_keys_is_explained(moodle):
    for reply in [(None, {}), (302, {}), (200, b"<html>"), (200, []), (200, {"keys": [7]})]:
        moodle.issuer.replies["/keys"] = reply
        assert refusal(moodle.launch(), 503) == NO_KEYS


def test_keys_that_cannot_be_used_do_not_spoil_the_set(moodle):
    broken = [
        {"kty": "EC"},
        {"kty": "RSA", "kid": "first"},
        {"kty": "RSA", "kid": "first", "n": "!", "e": "!"},
    ]
    moodle.issuer.replies["/keys"] = 200, {"keys": [*broken, key("first").export_public(True)]}
    assert moodle.launch().user


def test_unknown_keys_cannot_make_stepmark_fetch_without_end(moodle, monkeypatch):
    now = time.time()
    monkeypatch.setattr(time, "time", lambda: now)
    answer = moodle.answer(moodle.begin(browser := Browser()))
    unknown = answer | {"id_token": sign({}, key("first"), kid="unknown")}
    for _ in range(25):
        browser.post_from_elsewhere("/lti/launch", unknown)
    assert len(moodle.issuer.asked) == 20
    assert browser.post_from_elsewhere("/lti/launch", answer).user
