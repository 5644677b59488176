"""LTI from end to end: `stepmark serve`, its worker and Chromium, against lti1p3platform.

The tests share one site, at 127.0.0.1. Each has an LMS of its own, which at `localhost` is another
site to the browser. The tie bar is worth 5 marks, and 3 with one slip.
"""

import json
import re
from contextlib import ExitStack
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from tests.support.browser.chromium import launch_options
from tests.support.browser.pages import DESKTOP, PASSWORD, follow, press
from tests.support.lms.platform import running_lms
from tests.support.lms.records import (
    ASSISTANT,
    LEARNER,
    LEARNER_WHO_TEACHES_ELSEWHERE,
    OBSERVER,
    TEACHER,
    Member,
)
from tests.support.servers.processes import PATIENCE, wait_for
from tests.support.servers.site import running_site
from tests.system.lms_pages import (
    ONE_SLIP,
    RIGHT,
    arrives,
    connect,
    look,
    make_administrator,
    open_tab,
    override,
    people,
    pick,
    register_by_form,
    register_by_link,
    rotate,
    set_work,
    shown,
    sit,
    submit,
    sync,
    tool_in,
)

LECTURER = Member("u1", "Lee", "Lecturer", TEACHER)
ANN = Member("u2", "Ann", "Example", LEARNER, "0071")
BOB = Member("u3", "Bob", "Placeholder", LEARNER_WHO_TEACHES_ELSEWHERE, "0072")
CAT = Member("u4", "Cat", "Sample", LEARNER, "0073")
DAN = Member("u5", "Dan", "Dormant", LEARNER, "0074", status="Inactive")
TAM = Member("u6", "Tam", "Tutor", ASSISTANT)
OLI = Member("u7", "Oli", "Onlooker", OBSERVER)
#: A browser may give a frame storage but no cookies. Chromium's setting refuses it both.
STORAGE_FOR_FRAMES = """
const value = {setItem(key, text) { window.name = text }, getItem() { return window.name }};
if (window !== top) Object.defineProperty(window, "sessionStorage", {value});
"""


@pytest.fixture(scope="module")
def site(new_data_dir):
    with running_site(new_data_dir(), demo=False) as site:
        yield site


@pytest.fixture(scope="module")
def administrators_cookies(site, browser):
    with browser.new_context() as context:
        context.set_default_timeout(PATIENCE * 1000)
        make_administrator(context.new_page(), site.output)
        return context.storage_state()


@pytest.fixture
def administrator(site, new_page, administrators_cookies):
    page = new_page(site.url, storage_state=administrators_cookies)
    page.goto("/lti/platforms/")
    return page


@pytest.fixture(scope="module")
def ending():
    with ExitStack() as ending:
        yield ending


@pytest.fixture
def lms(request, site, ending):
    """It outlasts its test, or a later one could get its port, and so be the same issuer."""
    logged = len(site.output)
    lms = ending.enter_context(running_lms(getattr(request, "param", "localhost")))
    yield lms
    assert lms.server.refusals == []
    assert "Traceback" not in site.output[logged:]


@pytest.fixture
def visit(site, new_page, lms):
    """Clicks a link in the LMS in a fresh browser, or else in `page`."""

    def visit(course, member, activity=None, framed=False, page=None):
        page = page or new_page(site.url)
        page.goto(lms.link(course, member, activity, framed), wait_until="commit")
        return tool_in(page) if framed else page

    return visit


@pytest.fixture
def course(lms, administrator, visit):
    """Registered by the form and connected, with a link to one homework."""
    register_by_form(administrator, lms)
    course = lms.add_course("Steel", [LECTURER, ANN, BOB])
    picker = visit(course, LECTURER, framed=True)
    tab = open_tab(picker)
    set_work(tab, connect(tab), "Sheet 1")
    pick(picker, "Sheet 1")
    return course


@pytest.fixture
def without_cookies_in_frames(site, browser, tmp_path):
    """A page of a Chromium whose settings refuse Stepmark any cookie under `localhost`."""
    rule = {"127.0.0.1,localhost": {"setting": 2}}
    (tmp_path / "Default").mkdir()
    settings = {"profile": {"content_settings": {"exceptions": {"cookies": rule}}}}
    (tmp_path / "Default/Preferences").write_text(json.dumps(settings))
    with browser.browser_type.launch_persistent_context(
        tmp_path, viewport=DESKTOP, **launch_options(with_settings=True)
    ) as context:
        context.set_default_timeout(PATIENCE * 1000)
        yield context.new_page()


def test_a_course_from_registration_to_marks(site, lms, administrator, visit):
    register_by_link(administrator, lms)
    course = lms.add_course("Steel", [LECTURER, ANN, OLI, DAN, BOB, TAM, CAT])

    picker = visit(course, LECTURER, framed=True)
    look(picker, "First, connect this course")
    lecturer = open_tab(picker)
    look(lecturer, "Do you have a Stepmark account already?")
    home = connect(lecturer)
    homework = set_work(lecturer, home, "Sheet 1")
    exam = set_work(lecturer, home, "Class test", "exam")
    pick(picker, "Sheet 1")
    picker = visit(course, LECTURER, framed=True, page=picker.page)
    look(picker, "Choose an assignment")
    pick(picker, "Class test")
    sheet, test = course.activities
    sheet_column, test_column = course.columns
    assert [(c.item["label"], c.item["scoreMaximum"]) for c in course.columns] == [
        ("Sheet 1", 5),
        ("Class test", 5),
    ]

    # Seven people, at two to a page.
    sync(lecturer, home)
    look(lecturer, "Steel")
    assert people(lecturer, home) == {
        "Lee Lecturer": "Lecturer",
        "Tam Tutor": "Assistant",
        "Ann Example": "0071",
        "Bob Placeholder": "0072",
        "Cat Sample": "0073",
    }

    frame = visit(course, ANN, sheet, framed=True)
    look(frame, "Stepmark needs a tab of its own")
    ann = open_tab(frame)
    submit(ann, ANN, ONE_SLIP)
    bob = visit(course, BOB, sheet)
    submit(bob, BOB, RIGHT)
    arrives(sheet_column, {ANN.id: 3, BOB.id: 5})

    sit(visit(course, BOB, test, page=bob), ONE_SLIP)
    shown(lecturer, exam, BOB, r"\b3\b.*Held until release")
    press(lecturer, "Resend all marks")
    expect(lecturer.get_by_text("queued to be sent again")).to_be_visible()
    override(lecturer, homework, ANN, "1")
    arrives(sheet_column, {ANN.id: 4, BOB.id: 5})
    # The queue has been worked through since the exam was marked.
    assert test_column.scores == []

    lms.server.is_down, logged = True, len(site.output)
    lecturer.goto(exam)
    follow(lecturer, "Release marks")
    press(lecturer, "Release")
    expect(lecturer.get_by_text("Released ").first).to_be_visible()
    override(lecturer, homework, BOB, "0.5")
    wait_for(lambda: site.output.count("is not answering", logged) >= 2, "a second try")
    shown(lecturer, exam, BOB, "Waiting to be sent")
    expect(lecturer.get_by_text("Stepmark cannot get through")).to_be_visible()
    look(lecturer, "Class test")
    lms.server.is_down = False
    arrives(test_column, {BOB.id: 3})
    arrives(sheet_column, {ANN.id: 4, BOB.id: 3.5})
    shown(lecturer, homework, BOB, r"3\.5.*Sent")
    shown(lecturer, homework, CAT, "No mark yet")
    look(lecturer, "Sheet 1")

    sheet_column.scores.clear()
    press(lecturer, "Resend : Ann Example")
    arrives(sheet_column, {ANN.id: 4})
    assert len(course.columns) == 2


def test_both_sides_change_their_keys(lms, course, administrator, visit):
    [sheet], [column], [old] = course.activities, course.columns, set(lms.keys_seen)
    submit(visit(course, ANN, sheet), ANN, RIGHT)
    arrives(column, {ANN.id: 5})

    assert rotate(administrator)[1] == old
    administrator.get_by_label("Withdraw the old keys").check()
    [new] = rotate(administrator)
    assert new != old
    # This also spoils the access token that the worker holds.
    lms.change_key()
    lms.keys_seen.clear()

    submit(visit(course, BOB, sheet), BOB, ONE_SLIP)
    arrives(column, {ANN.id: 5, BOB.id: 3})
    pick(visit(course, LECTURER, framed=True), "Sheet 1")
    assert set(lms.keys_seen) == {new}
    assert " 401 " in lms.server.refusals.pop()


@pytest.mark.parametrize("lms", ["127.0.0.1"], indirect=True)
def test_a_student_works_inside_the_frame_of_an_lms_on_the_same_site(course, visit):
    frame = visit(course, ANN, course.activities[0], framed=True)
    submit(frame, ANN, ONE_SLIP)
    assert frame.page.context.pages == [frame.page]
    arrives(course.columns[0], {ANN.id: 3})
    press(frame, "Sign out")
    look(frame, "You are signed out of Stepmark")


def test_a_frame_without_any_cookie_offers_a_tab(course, visit, without_cookies_in_frames):
    page, [sheet] = without_cookies_in_frames, course.activities
    frame = visit(course, ANN, sheet, framed=True, page=page)
    expect(frame.get_by_text("Your browser blocks its cookies")).to_be_visible()
    look(frame, "Stepmark needs a tab of its own")
    submit(open_tab(frame, "link"), ANN, RIGHT)

    page.add_init_script(STORAGE_FOR_FRAMES)
    frame = visit(course, BOB, sheet, framed=True, page=page)
    expect(frame.get_by_text("cannot keep you signed in")).to_be_visible()
    submit(open_tab(frame), BOB, ONE_SLIP)
    pick(visit(course, LECTURER, framed=True, page=page), "Sheet 1")
    arrives(course.columns[0], {ANN.id: 5, BOB.id: 3})


def test_launches_that_are_refused(site, lms, course, visit, new_page):
    page, [sheet] = new_page(site.url), course.activities

    def is_refused(cause, member=ANN):
        look(visit(course, member, sheet, page=page), cause)
        page.goto("/")
        expect(page).to_have_url(re.compile("/sign-in/"))

    is_refused("Your role has no place in Stepmark", OLI)
    for owner, name, value, cause in [
        (lms, "launch_seconds", -600, "This launch has expired"),
        (lms, "private_key", another_key(), "This launch is wrongly signed"),
        (lms.tool, "deployment_id", "other", "This deployment is not registered with Stepmark"),
    ]:
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(owner, name, value)
            is_refused(cause)

    with page.expect_request("**/lti/launch") as launch:
        visit(course, ANN, sheet, page=page)
    press(page, "Sign out")
    expect(page).to_have_url(re.compile("/sign-in/"))
    replayed = page.request.post("/lti/launch", form=launch.value.post_data_json)
    assert (replayed.status, "used already" in replayed.text()) == (400, True)


def test_a_lecturer_proves_an_account_that_they_had_before(lms, administrator, visit):
    register_by_form(administrator, lms)
    namesake = Member("u9", "Administrator", "Namesake", TEACHER)
    course = lms.add_course("Steel", [namesake])
    page = open_tab(visit(course, namesake, framed=True))
    press(page, "Sign in to my account")
    page.get_by_label("Username or email address").fill(namesake.email)
    page.get_by_label("Password").fill(PASSWORD)
    press(page, "Sign in")
    look(page, "Use this account from Moodle?")
    expect(page.get_by_text("you will still have to sign in")).to_be_visible()
    press(page, "Use this account")
    look(page, "Connect Steel")
    expect(page.get_by_role("link", name="Accounts")).to_be_visible()

    # It is an administrator's, so the LMS's word never opens it.
    page = open_tab(visit(course, namesake, framed=True))
    expect(page.get_by_text("cannot open an administrator’s account")).to_be_visible()
    look(page, "Sign in")


def test_moodles_non_editing_teacher_is_staff_whatever_the_class_list_says(course, visit):
    listed = Member("u8", "Nat", "Nonediting", LEARNER)
    course.members.append(listed)
    lecturer = visit(course, LECTURER, course.activities[0])
    follow(lecturer, "Steel")
    lecturer.wait_for_url(re.compile(r"/courses/\d+/$"))
    home = lecturer.url
    sync(lecturer, home)

    teacher = visit(course, replace(listed, roles=TEACHER), course.activities[0])
    expect(teacher.get_by_role("link", name="Release")).to_be_visible()
    course.members.append(CAT)
    sync(lecturer, home)
    roles = people(lecturer, home)
    assert (roles["Nat Nonediting"], roles["Cat Sample"]) == ("Lecturer", "0073")


def another_key():
    with running_lms() as other:
        return other.private_key
