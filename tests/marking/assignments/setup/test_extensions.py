from datetime import UTC, datetime, timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from marking.assignments.models import Extension, Sitting
from marking.assignments.scores.totals import totals
from marking.assignments.timing import Timetable
from marking.assignments.work.expiry import collect
from tests.support.classroom import RIGHT, enrol
from tests.support.courses.lecturing import Lecturer, minutes_on, typed

pytestmark = pytest.mark.django_db

#: 17:00 in London, on the Friday before the clocks go back.
FRIDAY = datetime(2099, 10, 23, 16, tzinfo=UTC)


def act(me, student, action="extend", accept=False, **fields):
    url = f"{me.url('extensions')}?student={student.pk}"
    return me.post(url, {"action": action, "reason": "Illness"} | fields, accept)


def times(me, student):
    return Timetable.of(me.stored(), student)


@pytest.fixture
def homework():
    return Lecturer("Europe/London", due_at=FRIDAY)


@pytest.fixture
def exam():
    return Lecturer(mode="exam", minutes=60, due_at=minutes_on(120))


def test_days_keep_the_time_of_day_across_a_clock_change(homework):
    student = enrol(homework.course, "student")
    act(homework, student, days=3)
    act(homework, student, days=3)
    assert Extension.objects.get().due_at == datetime(2099, 10, 26, 17, tzinfo=UTC)
    assert "Due Mon 26 Oct 2099, 17:00 GMT Illness" in homework.reads("extensions")
    assert times(homework, enrol(homework.course, "other")).due_at == FRIDAY


def test_a_new_time_is_typed_on_the_course_clock_and_can_be_withdrawn(homework):
    student = enrol(homework.course, "student")
    act(homework, student, until="2099-10-24T12:00")
    assert times(homework, student).due_at == datetime(2099, 10, 24, 11, tzinfo=UTC)
    act(homework, student, "withdraw")
    act(homework, student, "withdraw")
    assert (times(homework, student).due_at, Extension.objects.count()) == (FRIDAY, 2)
    history = homework.reads("extensions", student=student.pk).split("History")[1]
    assert history.index("Withdrawn") < history.index("Until Sat 24 Oct 2099, 12:00 BST · Illness")


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({}, "Say how much more time"),
        ({"minutes": 10}, "Say how much more time"),
        ({"days": 1, "until": "2099-11-01T12:00"}, "but not both"),
        ({"days": 10**30}, "less than or equal to 365"),
        ({"until": "2099-10-23T17:00"}, "later than the class"),
        ({"until": "2099-10-25T01:30"}, "happens twice"),
        ({"days": 1, "reason": ""}, "required"),
        ({"days": 1, "reason": "a\x00"}, "Null"),
    ],
)
def test_a_bad_extension_is_refused_with_its_cause(homework, fields, words):
    assert words in act(homework, enrol(homework.course, "student"), **fields).text
    assert not Extension.objects.exists()


def test_a_student_is_found_by_name_or_number_and_only_on_this_course(homework):
    for name in ("oak-one", "oak-two", "elm"):
        enrol(homework.course, name)
    homework.course.memberships.filter(user__username="elm").update(student_number="00123")
    several = homework.reads("extensions", q="OAK")
    assert ["oak-one" in several, "oak-two" in several, "elm" in several] == [True, True, False]
    assert "elm 00123 Due Fri" in homework.reads("extensions", q="00123")
    assert "No student matches" in homework.reads("extensions", q="ash\x00")
    staff = homework.course.memberships.get(role="lecturer").user_id
    for other in (staff, "x", "9" * 30):
        assert (
            homework.client.get(homework.url("extensions"), {"student": other}).status_code == 404
        )


def test_minutes_lengthen_a_sitting_and_are_not_taken_back_unawares(exam):
    student = exam.seats("student", minutes_ago=50)
    act(exam, student, minutes=15)
    act(exam, student, days=1)
    assert times(exam, student).time_limit == timedelta(minutes=75)
    assert "This shortens the exam" in act(exam, student, "withdraw").text
    assert "This shortens the exam" in act(exam, student, minutes=5).text
    assert times(exam, student).time_limit == timedelta(minutes=75)
    act(exam, student, "withdraw", accept=True)
    assert times(exam, student).time_limit == timedelta(minutes=60)


def test_a_withdrawal_that_makes_work_late_says_so():
    me = Lecturer(due_at=minutes_on(-60), late_days=5, late_percent=10, tries=1)
    student = me.hands_in("student", RIGHT)
    assert "no tries left on 1 question" in act(me, student, days=2).text
    act(me, student, accept=True, days=2)
    assert totals([me.assignment], [student])[0].score == 5
    assert "raises the cost of lateness on 1 submission" in act(me, student, "withdraw").text


@pytest.mark.parametrize(("minutes_ago", "left"), [(200, 20), (55, 20), (10, 50)])
def test_an_exam_is_given_back_in_one_step_with_the_time_it_needs(minutes_ago, left):
    me = Lecturer(mode="exam", minutes=60, due_at=minutes_on(60 - minutes_ago))
    student = me.seats("student", minutes_ago, RIGHT, finish=True)
    assert "Give it back" in act(me, student, minutes=20).text
    act(me, student, "give-back", minutes=20)
    act(me, student, "give-back", minutes=20)
    assert (Sitting.objects.get().finished_at, Extension.objects.count()) == (None, 1)
    assert minutes_on(left - 1) < times(me, student).deadline < minutes_on(left + 1)


def test_a_hall_gets_its_lost_minutes_once_and_only_those_who_lost_them(exam):
    sitting, extended = exam.seats("sitting", 50), exam.seats("extended", 50)
    act(exam, extended, minutes=5)
    expired, earlier = exam.seats("expired", 70, RIGHT), exam.seats("earlier", 100, RIGHT)
    handed_in = exam.seats("handed-in", 50, RIGHT, finish=True)
    collect()
    uncollected = exam.seats("uncollected", 65)
    form = {"action": "make-up", "since": typed(minutes_on(-20)), "minutes": 15, "reason": "Outage"}
    refused = exam.post(exam.url("extensions"), form | {"since": typed(minutes_on(5))})
    assert "within the last 24 hours" in refused.text
    for _ in range(2):
        exam.post(exam.url("extensions"), form)
    assert "The minutes are given to 4 students" in exam.reads("extensions")
    for student, left in [(sitting, 25), (extended, 30), (expired, 15), (uncollected, 15)]:
        assert not times(exam, student).has_ended
        assert minutes_on(left - 0.5) < times(exam, student).deadline < minutes_on(left + 1)
    for student in (earlier, handed_in):
        assert (times(exam, student).has_ended, times(exam, student).extension) == (True, None)


def test_nobody_who_has_been_shown_the_solutions_gets_more_time(exam):
    student = exam.seats("student", 10, RIGHT, finish=True)
    exam.assignment.release()
    for reply in (act(exam, student, "give-back", minutes=20), act(exam, student, days=1)):
        assert "The solutions have been released to student" in reply.text
    assert Sitting.objects.get().finished_at
    exam.seats("expired", 70)
    form = {"action": "make-up", "since": typed(minutes_on(-20)), "minutes": 15, "reason": "Outage"}
    assert exam.post(exam.url("extensions"), form).status_code == 302
    assert not Extension.objects.exists()


def test_after_release_only_a_student_who_never_opened_it_can_be_extended(homework):
    seen, absent = homework.hands_in("seen", RIGHT), enrol(homework.course, "absent")
    homework.assignment.release()
    assert "so they cannot have more time" in act(homework, seen, days=1).text
    assert "their classmates have the working" in act(homework, absent, days=1).text
    assert not Extension.objects.exists()
    act(homework, absent, accept=True, days=1)
    assert not times(homework, absent).released


def test_the_list_takes_a_fixed_number_of_queries(homework):
    def queries_with(*names):
        for name in names:
            act(homework, enrol(homework.course, name), days=1)
        with CaptureQueriesContext(connection) as queries:
            assert names[-1] in homework.reads("extensions")
        return len(queries)

    assert queries_with("oak") == queries_with("elm", "ash", "yew")
