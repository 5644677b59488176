import pytest

from marking.assignments.models import Draft, Marking, Submission
from marking.assignments.timing import Timetable
from marking.assignments.work.attempts import open_attempt
from tests.support.classroom import RIGHT, enrol
from tests.support.courses.lecturing import Lecturer, minutes_on

pytestmark = pytest.mark.django_db


def test_releasing_homework_asks_first_then_hands_in_what_is_saved():
    me = Lecturer()
    me.hands_in("done", RIGHT)
    attempt = open_attempt(me.question, enrol(me.course, "typing"))
    Draft.objects.filter(attempt=attempt).update(answers=RIGHT, to_collect=True)
    page = me.reads("release")
    assert "1 student has not yet submitted" in page
    assert "1 student has open parts not yet marked" in page
    assert not me.stored().released
    me.client.post(me.url("release"))
    assert me.stored().released
    assert attempt.submissions.get().source == Submission.Source.EXPIRY


def test_releasing_an_exam_says_who_carries_on_and_who_is_stopped():
    me = Lecturer(mode="exam", minutes=60, due_at=minutes_on(120))
    sitting = me.seats("sitting", 5, RIGHT)
    me.seats("faulty", 5, {"N_Ed": "1"}, finish=True)
    Marking.objects.update(status="fault", score=None)
    absent, _, extended = (enrol(me.course, name) for name in ("absent", "away", "extended"))
    me.assignment.extensions.create(student=extended, due_at=minutes_on(600), by=extended)
    page = me.reads("release")
    for words in (
        "2 students have not started",
        "1 student is still sitting",
        "1 student has an extension",
        "The marker failed on the work of 1 student.",
    ):
        assert words in page
    me.client.post(me.url("release"))
    shown = [Timetable.of(me.stored(), who).shows_marks for who in (sitting, extended, absent)]
    assert shown == [False, False, True]


def test_a_closed_exam_stops_nobody():
    me = Lecturer(mode="exam", minutes=60, due_at=minutes_on(-1))
    enrol(me.course, "absent")
    assert "not started" not in me.reads("release")


def test_a_release_can_be_withdrawn_and_no_double_click_reverses_either():
    me = Lecturer()
    for fields, released in (({}, True), ({"withdraw": "yes"}, False)):
        assert ("Withdraw the release?" in me.reads("release")) is not released
        me.client.post(me.url("release"), fields)
        me.client.post(me.url("release"), fields)
        assert me.stored().released is released


def test_a_practice_set_has_nothing_to_release():
    me = Lecturer(mode="practice")
    assert "nothing to release" in me.client.post(me.url("release"), follow=True).text
    assert not me.stored().released
