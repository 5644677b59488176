"""A lecturer choosing an assignment, in a frame that has no session."""

import json

from django.test import Client
from jwcrypto import jwk, jwt

from marking.courses.enrolment import members
from marking.courses.models import Course
from tests.support.classroom import set_tie
from tests.support.lms.frames import OPEN_ONE, recalling
from tests.support.lms.visits import ABSENT, ASSISTANT, CLAIM, INSTRUCTOR, LEARNER, SITE, Browser

LINKING = "https://purl.imsglobal.org/spec/lti-dl/claim/"
RETURN_URL = "https://pages.example/return?course=1&key=2"
ADD = "Add to Moodle"


def request(**settings):
    asked = {"deep_link_return_url": RETURN_URL, "accept_types": ["ltiResourceLink"]} | settings
    return {
        "message_type": "LtiDeepLinkingRequest",
        "roles": [INSTRUCTOR],
        "resource_link": ABSENT,
        "custom": ABSENT,
        f"{LINKING}deep_linking_settings": asked,
    }


def dialog(moodle, claims):
    return moodle.launch(Browser(framed=True, keeps="cross-site"), **claims)


def answer(frame):
    """As a platform would read it: by the keys that Stepmark publishes."""
    url, form = frame.form("Carry on")
    assert url == RETURN_URL
    assert "https://pages.example" in frame.policy("form-action")
    published = jwk.JWKSet.from_json(Client().get("/lti/jwks").text)
    return json.loads(jwt.JWT(jwt=form["JWT"], key=published, algs=["RS256"]).claims)


def test_the_chosen_assignment_goes_back_signed_and_its_link_works(moodle):
    frame = dialog(moodle, request(data="é\0 opaque"))
    assert frame.policy("frame-ancestors") == {moodle.url, "https://pages.example"}
    said = answer(frame.press(ADD, assignment=moodle.homework.pk))
    assert frame.user is None
    assert said.pop("nonce")
    assert 0 < said.pop("exp") - said.pop("iat") < 700
    [item] = said.pop(f"{LINKING}content_items")
    assert said == {
        "iss": "stepmark",
        "aud": [moodle.url],
        f"{CLAIM}deployment_id": "d1",
        f"{CLAIM}message_type": "LtiDeepLinkingResponse",
        f"{CLAIM}version": "1.3.0",
        f"{LINKING}data": "é\0 opaque",
    }
    # The tie bar's steps are worth 2, 1, 1, 1 and 3.
    column = {"scoreMaximum": 8, "label": "Sheet 1", "resourceId": str(moodle.homework.pk)}
    custom = item.pop("custom")
    assert item == {
        "type": "ltiResourceLink",
        "title": "Sheet 1",
        "url": f"{SITE}/lti/launch",
        "lineItem": column,
    }
    assert moodle.launch(sub="bob", custom=custom).url == moodle.question.get_absolute_url()


def test_no_column_is_asked_for_practice_or_where_the_lms_takes_none(moodle):
    practice = set_tie(moodle.course, mode="practice").assignment
    for assignment, claims in [
        (practice, request()),
        (moodle.homework, request(accept_lineitem=False)),
    ]:
        said = answer(dialog(moodle, claims).press(ADD, assignment=assignment.pk))
        assert "lineItem" not in said[f"{LINKING}content_items"][0]


def test_cancelling_with_no_cookie_at_all_sends_back_no_items_and_no_data(moodle):
    frame, secret = recalling(moodle, **request())
    said = answer(frame.press("Carry on", browser=secret).press("Cancel"))
    assert said[f"{LINKING}content_items"] == []
    assert f"{LINKING}data" not in said


def test_only_the_course_s_own_assignments_can_be_chosen(moodle):
    frame = dialog(moodle, request())
    assert frame.reply.text.count('type="radio"') == 1
    for wrong in (set_tie().assignment_id, "", "x\0"):
        assert "Choose one of these assignments" in frame.press(ADD, assignment=wrong).text


def test_only_a_lecturer_may_choose(moodle):
    for role in (LEARNER, ASSISTANT):
        frame = dialog(moodle, request() | {"roles": [role]})
        assert (frame.reply.status_code, frame.heading) == (
            403,
            "Only a lecturer can add an assignment",
        )


def test_a_lecturer_who_was_removed_meanwhile_cannot_choose(moodle):
    frame = dialog(moodle, request())
    members.remove(moodle.course, [moodle.place().user_id])
    assert "Sheet 1" not in frame.press(ADD, assignment=moodle.homework.pk).text
    assert "JWT" not in frame.reply.text


def test_choosing_needs_our_page_and_the_ticket_of_a_request_for_a_link(moodle):
    url, form = dialog(moodle, request()).form(ADD, assignment=moodle.homework.pk)
    tab_url, ticket = dialog(moodle, {"sub": "bob"}).form(OPEN_ONE)
    for browser in (Browser().post_from_elsewhere(url, form), Browser().post(url, form | ticket)):
        assert browser.heading == "This launch did not begin in this browser"
    student = Browser().post(tab_url.replace("/tab/", "/choose/"), form | ticket)
    assert student.heading == "The LMS did not ask for a link"


def test_a_request_that_cannot_be_answered_is_refused(moodle):
    for settings, cause in [
        ({"deep_link_return_url": "javascript:alert(1)"}, "gave no https address"),
        ({"accept_types": ["file"]}, "does not take a link to an assignment here"),
    ]:
        assert cause in dialog(moodle, request(**settings)).heading


def test_a_course_is_connected_in_a_tab_while_the_dialog_waits(moodle):
    frame = dialog(moodle, request() | {"context": {"id": "c2"}})
    assert frame.heading == "First, connect this course"
    assert "not connected yet" in frame.press("Show the assignments").text
    tab = frame.press_into(Browser(), OPEN_ONE).press("I am new to Stepmark")
    tab.press("Create course", title="Timber", time_zone="UTC")
    assert "This course is connected to Moodle" in tab.text
    assert frame.press("Show the assignments").heading == "Nothing has been set yet"
    set_tie(Course.objects.get(title="Timber"))
    assert frame.press("Show the assignments").heading == "Choose an assignment"


def test_a_request_for_a_link_leaves_the_course_s_services_as_they_were(moodle):
    moodle.platform.contexts.update(memberships_url=f"{moodle.url}/members")
    dialog(moodle, request())
    assert moodle.platform.contexts.get().memberships_url == f"{moodle.url}/members"
