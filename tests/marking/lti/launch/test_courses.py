"""The course, role and assignment that a launch leads to."""

import pytest

from marking.courses.enrolment import members
from marking.courses.models import Course
from marking.lti.members.admission import LmsPerson, admit
from marking.lti.members.roles import role_of
from marking.lti.models import Launch, Link
from tests.support.classroom import enrol, set_tie
from tests.support.lms.visits import (
    ABSENT,
    ASSISTANT,
    IN_COURSE,
    INSTRUCTOR,
    LEARNER,
    with_password,
)

GRADES = "https://purl.imsglobal.org/spec/lti-ags/claim/endpoint"
NAMES = "https://purl.imsglobal.org/spec/lti-nrps/claim/namesroleservice"
OF_THE_UNIVERSITY = "http://purl.imsglobal.org/vocab/lis/v2/institution/person"
TIMBER = {"id": "c2", "title": "Timber <design>", "label": "CE302"}


def to(question):
    return {"assignment": str(question.assignment_id)}


@pytest.mark.parametrize(
    ("roles", "role"),
    [
        ([LEARNER], "student"),
        (["Learner"], "student"),
        ([INSTRUCTOR], "lecturer"),
        ([INSTRUCTOR, LEARNER], "lecturer"),
        ([INSTRUCTOR, ASSISTANT], "assistant"),
        ([f"{IN_COURSE}/Instructor#Grader"], "assistant"),
        ([LEARNER, f"{OF_THE_UNIVERSITY}#Instructor"], "student"),
        ([f"{IN_COURSE}/Learner#Instructor"], "student"),
        ([f"{OF_THE_UNIVERSITY}#Administrator"], None),
        ([f"{IN_COURSE}#Mentor"], None),
        (["https://other.example/roles#Instructor"], None),
        ([], None),
    ],
)
def test_only_roles_in_the_course_count(roles, role):
    assert role_of(roles) == role


def test_a_student_is_signed_in_and_lands_on_the_assignment(moodle):
    browser, place = moodle.launch(lis={"person_sourcedid": "0071"}), moodle.place()
    assert (browser.url, browser.reply.status_code) == (moodle.question.get_absolute_url(), 200)
    assert (place.user, place.role, place.student_number) == (browser.user, "student", "0071")
    assert str(place.user) == "Ann Ash"


def test_an_exam_s_link_leads_to_its_start_page_and_starts_nothing(moodle):
    exam = set_tie(moodle.course, mode="exam", minutes=60)
    assert "Start the exam" in moodle.launch(custom=to(exam)).text
    assert not exam.assignment.sittings.exists()


@pytest.mark.parametrize(("sent", "role"), [(INSTRUCTOR, "lecturer"), (ASSISTANT, "assistant")])
def test_staff_land_on_the_assignment_s_marks(moodle, sent, role):
    for question in (moodle.question, set_tie(moodle.course, mode="practice")):
        browser = moodle.launch(roles=[sent], custom=to(question))
        assert browser.url == question.assignment.get_absolute_url()
        assert (browser.reply.status_code, moodle.place().role) == (200, role)
    assert (browser.user.is_staff, browser.user.student_account) == (False, False)


def test_a_link_with_no_assignment_leads_to_the_course(moodle):
    browser = moodle.launch(custom=ABSENT)
    assert browser.url == moodle.course.get_absolute_url()
    assert "That link" not in browser.text


def test_a_link_to_another_course_s_assignment_leads_to_this_course_and_says_so(moodle):
    for custom in (to(set_tie()), {"assignment": "9" * 30}, {"assignment": "²"}):
        browser = moodle.launch(custom=custom)
        assert browser.url == moodle.course.get_absolute_url()
        assert "was deleted, or is in another course. Tell the course’s lecturer" in browser.text
    assert not Link.objects.exists()


def test_a_role_with_no_place_is_refused(moodle):
    browser = moodle.launch(roles=[f"{IN_COURSE}#Mentor"])
    assert (browser.reply.status_code, browser.user) == (403, None)
    assert browser.heading == "Your role has no place in Stepmark"


def test_each_launch_sets_the_role_and_an_old_one_cannot_bring_it_back(moodle):
    browser, old = moodle.launch(roles=[INSTRUCTOR]), Launch.objects.get()
    moodle.launch(browser, roles=[LEARNER])
    assert moodle.place().role == "student"
    assert browser.get(f"/lti/launches/{old.nonce}/").url == moodle.question.get_absolute_url()
    assert moodle.place().role == "student"


def test_the_last_lecturer_stays_one(moodle):
    moodle.launch(roles=[INSTRUCTOR])
    members.remove(moodle.course, [moodle.lecturer.pk])
    moodle.launch(roles=[LEARNER], lis={"person_sourcedid": "0071"})
    assert (moodle.place().role, moodle.place().student_number) == ("lecturer", "")


def test_someone_listed_as_a_learner_is_staff_from_their_first_launch_as_staff(moodle):
    admit(moodle.context, LmsPerson("ann", [LEARNER]))
    assert moodle.launch(roles=[INSTRUCTOR]).url == moodle.homework.get_absolute_url()
    assert moodle.place().role == "lecturer"


def test_someone_whom_a_lecturer_removed_stays_out(moodle):
    browser = moodle.launch()
    members.remove(moodle.course, [browser.user.pk])
    for tried in (moodle.launch(), moodle.launch(browser)):
        assert tried.heading == "You were removed from this course in Stepmark"
    assert not moodle.course.students().exists()


def test_someone_whom_a_class_list_removed_is_back_at_their_next_launch(moodle):
    user = moodle.launch().user
    moodle.course.memberships.filter(user=user).update(extra_time_percent=25)
    members.remove(moodle.course, [user.pk])
    moodle.context.listings.create(identity=user.identities.get(), state="removed")
    assert moodle.launch().user == user
    assert moodle.place().extra_time_percent == 25


def test_only_a_lecturer_gets_into_a_course_that_is_not_connected(moodle):
    moodle.platform.deployment_ids.append("d2")
    moodle.platform.save()
    for claims in ({"context": TIMBER}, {"deployment_id": "d2", "roles": [ASSISTANT]}):
        browser = moodle.launch(**claims)
        assert browser.heading == "This course is not connected to Stepmark yet"
        assert browser.user is None


def test_a_new_lecturer_creates_the_course_and_its_students_follow(moodle):
    browser = moodle.launch(roles=[INSTRUCTOR], context=TIMBER, custom=ABSENT)
    assert browser.press("I am new to Stepmark").heading == "Connect Timber <design>"
    assert 'value="CE302"' in browser.reply.text
    assert "This field is required" in browser.press("Create course", title="Timber").text
    form = browser.form("Create course", title="Timber", time_zone="Europe/London")
    for _ in range(2):
        browser.post(*form)
    course = Course.objects.get(title="Timber")
    assert browser.url == course.get_absolute_url()
    student = moodle.launch(sub="bob", email="", context=TIMBER).user
    roles = dict(course.memberships.values_list("user", "role"))
    assert roles == {browser.user.pk: "lecturer", student.pk: "student"}


def test_a_lecturer_connects_only_a_course_that_they_lecture(moodle):
    own, assisted = set_tie(), Course.objects.create(title="Assisted")
    enrol(own.assignment.course, (account := with_password("ann")).username, "lecturer")
    enrol(assisted, "ann", "assistant")
    browser = moodle.launch(roles=[INSTRUCTOR], context=TIMBER, custom=to(own))
    browser.press("Sign in to my account").sign_in(account).press("Use this account")
    for other in (moodle.course, assisted):
        assert "Select a valid choice" in browser.press("Connect this course", course=other.pk).text
    browser.press("Connect this course", course=own.assignment.course_id)
    assert browser.url == own.assignment.get_absolute_url()
    assert Link.objects.get().context.context_id == "c2"


def test_a_launch_notes_the_course_s_services_and_the_link_s_column(moodle):
    url = moodle.url
    grades = {"lineitems": f"{url}/items", "lineitem": f"{url}/items/1", "scope": ["score", 7]}
    moodle.launch(**{GRADES: grades, NAMES: {"context_memberships_url": f"{url}/members"}})
    noted = "title", "memberships_url", "lineitems_url", "grade_scopes"
    assert moodle.platform.contexts.values_list(*noted).get() == (
        ("Steel design", f"{url}/members", f"{url}/items", ["score"])
    )
    moodle.launch(**{GRADES: {"lineitems": "file:///items"}})
    assert moodle.platform.contexts.values_list(*noted).get() == ("Steel design", "", "", [])
    link = Link.objects.get()
    assert (link.assignment, link.lineitem_url) == (moodle.homework, f"{url}/items/1")


def test_an_edited_link_is_followed_and_an_old_launch_cannot_turn_it_back(moodle):
    browser, old = moodle.launch(), Launch.objects.get()
    moodle.launch(custom=to(second := set_tie(moodle.course)))
    browser.get(f"/lti/launches/{old.nonce}/")
    assert Link.objects.get().assignment == second.assignment
    moodle.launch(custom=ABSENT)
    assert not Link.objects.exists()


@pytest.mark.parametrize("offered", [ABSENT, {"scope": ["read"]}])
def test_a_link_with_no_marks_does_not_stop_the_marks_of_the_others(moodle, offered):
    moodle.launch(**{GRADES: {"lineitem": f"{moodle.url}/items/1", "scope": ["score"]}})
    for custom in (ABSENT, to(set_tie(moodle.course, mode="practice"))):
        moodle.launch(custom=custom, resource_link={"id": "r2"}, **{GRADES: offered})
        assert "score" in moodle.platform.contexts.get().grade_scopes
