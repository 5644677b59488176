"""Launches inside the LMS's page, with some cookies or none, and who may frame what."""

from marking.courses.models import Identity
from marking.lti.models import Launch
from tests.support.lms.frames import OPEN_ONE, attribute, query_of, recalling
from tests.support.lms.visits import Browser, with_password

NEEDS_A_TAB = "Stepmark needs a tab of its own"
ANOTHER_BROWSER = "This launch did not begin in this browser"


def test_a_frame_that_would_lose_the_session_offers_a_tab(moodle):
    frame = moodle.launch(Browser(framed=True, keeps="cross-site"))
    assert (frame.heading, frame.policy("frame-ancestors")) == (NEEDS_A_TAB, {"*"})
    assert "X-Frame-Options" not in frame.reply
    tab = Browser()
    for _ in range(2):
        assert frame.press_into(tab, OPEN_ONE).url == moodle.question.get_absolute_url()
    assert tab.user == moodle.place().user
    assert tab.policy("frame-ancestors") == {"'none'"}
    assert frame.press_into(Browser(), OPEN_ONE).heading == "This launch has been used already"


def test_a_tab_opens_only_from_our_page_and_with_its_ticket(moodle):
    url, form = moodle.launch(Browser(framed=True, keeps="cross-site")).form(OPEN_ONE)
    assert Browser().post_from_elsewhere(url, form).heading == ANOTHER_BROWSER
    assert Browser().post(url, {"ticket": "é"}).heading == ANOTHER_BROWSER
    assert Launch.objects.get().tab == ""


def test_a_frame_with_no_cookies_offers_a_tab_before_the_lms_is_asked(moodle):
    moodle.begin(frame := Browser(framed=True, keeps="none"), lti_message_hint="once")
    assert frame.heading == NEEDS_A_TAB
    asked = query_of((tab := Browser().get(attribute(frame, "href"))).left_for)
    assert asked["lti_message_hint"] == "once"
    assert tab.post_from_elsewhere("/lti/launch", moodle.answer(asked)).user


def test_a_secret_in_the_frame_s_storage_stands_in_for_the_cookie(moodle):
    frame, secret = recalling(moodle)
    url, form = frame.form("Carry on")
    for wrong in ("", "0" * 32):
        assert frame.post(url, form | {"browser": wrong}).heading == ANOTHER_BROWSER
    assert frame.post_from_elsewhere(url, form | {"browser": secret}).heading == ANOTHER_BROWSER
    assert frame.post(url, form | {"browser": secret}).press_into(Browser(), OPEN_ONE).user


def test_a_session_that_began_in_a_frame_may_be_framed_by_that_lms_alone(moodle):
    presentation = {"return_url": "https://Pages.example:443/courses/1"}
    frame = moodle.launch(Browser(framed=True), launch_presentation=presentation)
    assert frame.url == moodle.question.get_absolute_url()
    assert frame.policy("frame-ancestors") == {moodle.url, "https://pages.example"}
    assert "X-Frame-Options" not in frame.reply
    assert frame.press("Sign out").heading == "You are signed out of Stepmark"
    assert frame.user is None


def test_a_return_address_cannot_add_to_the_policy(moodle):
    for url in (
        "https://a.example;script-src *",
        "https://*",
        "javascript:1",
        "https://[",
        "http://a.example",
    ):
        frame = moodle.launch(Browser(framed=True), launch_presentation={"return_url": url})
        assert frame.policy("frame-ancestors") == {moodle.url}


def test_a_frame_whose_session_has_ended_says_so_and_asks_for_no_password(moodle):
    frame = Browser(framed=True).get(moodle.question.get_absolute_url())
    assert frame.heading == "You are signed out of Stepmark"
    assert "<form" not in frame.reply.text


def test_an_administrator_s_session_is_never_framed(moodle):
    administrator = with_password("root", is_superuser=True)
    Identity.objects.create(user=administrator, issuer=moodle.url, subject="ann")
    tab, frame = Browser().get("/sign-in/").sign_in(administrator), Browser(framed=True)
    frame.jar = tab.jar
    assert moodle.launch(frame).heading == NEEDS_A_TAB
    assert frame.press_into(tab, OPEN_ONE).url == moodle.question.get_absolute_url()
    assert frame.get("/").policy("frame-ancestors") == {"'none'"}


def test_another_s_launch_does_not_let_the_lms_frame_whoever_is_signed_in(moodle):
    tab = Browser().get("/sign-in/").sign_in(with_password("root", is_superuser=True))
    frame = Browser(framed=True)
    frame.jar = tab.jar
    assert moodle.launch(frame).heading == NEEDS_A_TAB
    assert frame.get("/").policy("frame-ancestors") == {"'none'"}


def test_over_https_no_other_host_can_set_the_cookies(moodle, settings):
    settings.SESSION_COOKIE_SECURE = True
    moodle.begin(browser := Browser())
    assert {name: cookie["samesite"] for name, cookie in browser.jar.items()} == {
        "__Host-stepmark_lti_state": "None; Partitioned",
        "__Host-stepmark_lti_tab": "Lax",
    }
    assert all(cookie["secure"] and cookie["httponly"] for cookie in browser.jar.values())
