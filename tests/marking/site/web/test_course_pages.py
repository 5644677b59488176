import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from marking.assignments.models import Marking
from marking.assignments.setup.questions import set_questions
from marking.assignments.work.attempts import open_attempt
from marking.assignments.work.submissions import store_submission
from marking.courses.models import User
from tests.support.classroom import ONE_SLIP, RIGHT, enrol, signed_in, text_of
from tests.support.courses.lecturing import Lecturer, minutes_on

pytestmark = pytest.mark.django_db


def home(user):
    return text_of(signed_in(user).get("/").text)


@pytest.mark.parametrize("mode", ["practice", "homework", "exam"])
def test_no_question_is_named_before_the_opening_time(mode):
    me = Lecturer(mode=mode, opens_at=minutes_on(60))
    client = signed_in(enrol(me.course, "student"))
    for url in ("/", me.course.get_absolute_url()):
        page = client.get(url).text
        assert f"Sheet 1 {mode.title()} Opens" in text_of(page)
        assert "Tie bar" not in page


def test_an_open_exam_shows_the_students_own_time_and_neither_questions_nor_code():
    me = Lecturer(mode="exam", minutes=60, access_code="larch")
    student = enrol(me.course, "student")
    student.memberships.update(extra_time_percent=25)
    page = signed_in(student).get("/").text
    assert "Open now 1 hour 15 minutes" in text_of(page)
    assert reverse("exam", args=[me.assignment.pk]) in page
    assert ["Tie bar" in page, "larch" in page] == [False, False]


def test_before_release_an_exam_reads_the_same_whatever_its_mark():
    me = Lecturer(mode="exam", minutes=60)
    faulty = me.seats("faulty", 5, {"N_Ed": "1"}, finish=True)
    Marking.objects.update(status="fault", score=None)
    right, slipped = (me.seats(n, 5, a, finish=True) for n, a in (("r", RIGHT), ("s", ONE_SLIP)))
    (page,) = {home(who).split("Sheet 1")[1] for who in (faulty, right, slipped)}
    assert "Handed in. The marks have not been released yet." in page
    me.assignment.release()
    assert "Partly marked 3 / 8 provisional" in home(slipped)


def test_homework_shows_the_students_own_due_time_and_the_one_total():
    me = Lecturer(due_at=minutes_on(-60), late_days=2, late_percent=10)
    late = me.hands_in("late", RIGHT | {"holes": ""})
    assert "Was due" in home(late)
    assert home(late).endswith("Marked, try 1 4.5 / 8")
    me.assignment.extensions.create(student=late, due_at=minutes_on(60), by=late)
    assert "(with your extension)" in home(late)
    assert home(late).endswith("5 / 8")


def test_practice_leads_to_progress_and_a_newcomer_to_joining():
    me = Lecturer(mode="practice")
    page = signed_in(enrol(me.course, "student")).get("/").text
    assert reverse("progress", args=[me.assignment.pk]) in page
    assert reverse("join") in signed_in(User.objects.create(username="new")).get("/").text


def test_staff_see_counts_of_the_present_class_in_a_fixed_number_of_queries():
    me = Lecturer()
    set_questions(me.assignment, [me.question.version] * 2)
    first, second = me.assignment.questions.all()

    def load(**work):
        for name, questions in work.items():
            student = enrol(me.course, name)
            for question in questions:
                store_submission(open_attempt(question, student), {"N_Ed": name}, "point")
        me.course.memberships.filter(user__username="gone").delete()
        with CaptureQueriesContext(connection) as queries:
            page = text_of(me.client.get(me.course.get_absolute_url()).text)
        return len(queries), page.split("2 questions ")[1]

    few, _ = load(keen=[first, second])
    many = load(partial=[first], idle=[], gone=[first, second])
    assert many == (few, "Open 1 of 3 and 1 in part")


def test_an_assistant_gets_the_staff_view_without_the_lecturers_buttons():
    me = Lecturer(mode="exam", minutes=60, due_at=minutes_on(-1))
    assert "Upload a class list" in me.client.get("/").text
    me.seats("faulty", 30, {"N_Ed": "1"}, finish=True)
    Marking.objects.update(status="fault", score=None)
    assistant = signed_in(enrol(me.course, "assistant", "assistant"))
    for url in ("/", me.course.get_absolute_url()):
        own, theirs = me.client.get(url).text, assistant.get(url).text
        assert "1 item to review" in theirs
        assert text_of(theirs).endswith("1 of 1")
        for button in ("Set an assignment", me.url("release")):
            assert [button in own, button in theirs] == [True, False]
