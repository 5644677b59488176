from datetime import UTC, datetime

import pytest

from marking.assignments.models import Assignment
from marking.assignments.work.attempts import open_attempt
from tests.support.classroom import RIGHT, enrol, set_tie, signed_in, text_of
from tests.support.courses.lecturing import Lecturer, minutes_on, typed

pytestmark = pytest.mark.django_db

SHEET = {
    "title": "Sheet 2",
    "mode": "homework",
    "problems": ["beam-ltb", "truss-angles"],
    "givens": "own",
    "tries": "3",
    "follow_through_percent": "50",
}
EXAM = SHEET | {"mode": "exam", "minutes": "60", "opens_at": "2099-01-10T09:00"}
#: The form of the tie that `Lecturer` sets, as it first stands.
AS_SET = {"title": "Sheet 1", "problems": "tie", "givens": "same", "follow_through_percent": 100}


@pytest.fixture
def me():
    return Lecturer("Europe/London")


def set_new(me, fields, **options):
    return me.post(f"/courses/{me.course.pk}/set/", fields, **options)


def edit(me, accept=False, **fields):
    return me.post(me.url("edit"), AS_SET | fields, accept)


def newest():
    return Assignment.objects.last()


def names(assignment):
    return [question.version.name for question in assignment.questions.all()]


def test_a_lecturer_sets_problems_that_students_then_see(me):
    set_new(me, SHEET)
    sheet = newest()
    assert (names(sheet), sheet.tries, sheet.follow_through_percent) == (SHEET["problems"], 3, 50)
    home = text_of(signed_in(enrol(me.course, "student")).get("/").text)
    assert "Sheet 2 Homework No due time Your best try counts · 3 tries at each question" in home


def test_problems_are_set_in_the_order_of_their_numbers(me):
    three = {"problems": ["beam-ltb", "truss-angles", "web-bearing"]}
    set_new(me, SHEET | three | {"place-web-bearing": "2", "place-truss-angles": "10"})
    assert names(newest()) == ["web-bearing", "truss-angles", "beam-ltb"]


def test_only_some_steps_can_be_asked_and_the_marks_are_theirs(me):
    edit(me, **{"ask-tie": "some", "steps-tie": ["holes", "N_Ed"]})
    question = me.assignment.questions.get()
    assert (question.steps, question.marks, question.open_marks) == (["N_Ed", "holes"], 2, 3)
    page = me.client.get(me.url("edit")).text
    assert "5 marks · 2 of its 5 steps" in text_of(page)
    assert 'value="N_Ed" data-marks="2" checked' in page
    preview = me.client.get(f"/questions/{question.pk}/preview/").text
    assert ('id="step-N_Ed"' in preview, 'id="step-N_Rd"' in preview) == (True, False)


def test_a_part_stands_for_its_steps(me):
    fields = {"problems": "web-bearing", "ask-web-bearing": "some", "parts-web-bearing": "b"}
    set_new(me, SHEET | fields)
    question = newest().questions.get()
    (part,) = (part for part in question.version.problem.parts if part.label == "b")
    assert question.steps == [step.id for step in part.steps]


@pytest.mark.parametrize(
    ("change", "field", "words"),
    [
        ({"title": ""}, "title", "required"),
        ({"title": "a\x00b"}, "title", "Null"),
        ({"mode": "quiz"}, "mode", "valid choice"),
        ({"problems": []}, "problems", "at least one problem"),
        ({"problems": ["../pyproject.toml"]}, "problems", "no longer offered"),
        ({"ask-beam-ltb": "some"}, "problems", "at least one part or step"),
        ({"place-beam-ltb": "1", "place-truss-angles": "1"}, "problems", "same question number"),
        ({"place-beam-ltb": "²"}, "problems", "such as 1 or 2"),
        ({"tries": "0"}, "tries", "greater than or equal to 1"),
        ({"retry_percent": "9" * 30}, "retry_percent", "less than or equal to 100"),
        ({"follow_through_percent": "101"}, "follow_through_percent", "100"),
        ({"unit_slip_percent": "101"}, "unit_slip_percent", "100"),
        ({"tolerance": "2"}, "tolerance", "or a unit"),
        ({"tolerance": "lenient"}, "tolerance", "lenient"),
        ({"figures": "0"}, "figures", "greater than or equal to 1"),
        ({"mode": "exam"}, "minutes", "needs a time limit"),
        ({"due_at": "2099-01-10"}, "due_at", "a date and a time"),
        ({"due_at": "9999-12-31T23:59"}, "due_at", "a date and a time"),
        ({"due_at": "2030-03-31T01:30"}, "due_at", "the clocks go forward"),
        ({"opens_at": "2030-10-27T01:30"}, "opens_at", "happens twice"),
        ({"opens_at": "2099-01-10T09:00", "due_at": "2099-01-10T09:00"}, "due_at", "after the"),
        ({"late_days": "2"}, "due_at", "only if it has a due time"),
        ({"late_percent": "5", "due_at": "2099-01-10T09:00"}, "late_days", "how long"),
    ],
)
def test_a_bad_field_is_named_and_nothing_is_set(me, change, field, words):
    reply = set_new(me, SHEET | change)
    assert list(reply.context["form"].errors) == [field]
    assert words in reply.text
    assert Assignment.objects.count() == 1


def test_a_refused_form_keeps_the_ticks(me):
    page = edit(me, title="", **{"ask-tie": "some", "steps-tie": "N_Rd", "place-tie": "7"}).text
    for kept in ('value="tie" checked', 'value="N_Rd" data-marks="1" checked', 'value="7"'):
        assert kept in page


def test_times_are_typed_and_shown_on_the_course_clock(me):
    edit(me, opens_at="2099-01-10T09:00", due_at="2099-07-10T09:00")
    winter, summer = datetime(2099, 1, 10, 9, tzinfo=UTC), datetime(2099, 7, 10, 8, tzinfo=UTC)
    assert (me.stored().opens_at, me.stored().due_at) == (winter, summer)
    assert 'value="2099-07-10T09:00"' in me.client.get(me.url("edit")).text


def test_a_stored_time_in_the_repeated_hour_does_not_block_other_changes():
    due = datetime(2099, 10, 25, 1, 30, tzinfo=UTC)
    me = Lecturer("Europe/London", due_at=due)
    edit(me, title="Renamed", due_at="2099-10-25T01:30")
    assert (me.stored().title, me.stored().due_at) == ("Renamed", due)


def test_the_fields_of_other_modes_are_stored_neutral_whatever_they_hold():
    me = Lecturer(tries=2, retry_percent=10, late_days=1, due_at=minutes_on(60))
    edit(me, **EXAM | {"tries": "nonsense", "hint_percent": "20", "access_code": "oak"})
    exam = me.stored()
    assert (exam.tries, exam.retry_percent, exam.hint_percent, exam.late_days) == (None, 0, 0, 0)
    assert (exam.mode, exam.minutes, exam.access_code) == ("exam", 60, "oak")
    edit(me, **SHEET | {"mode": "practice", "minutes": "60", "due_at": "2099-01-10T09:00"})
    assert (me.stored().minutes, exam.access_code, exam.due_at) == (None, "", None)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"opens_at": ""}, "Students can start this exam as soon as you save"),
        ({"due_at": "2099-01-10T09:59"}, "less than its limit of 60 minutes"),
        ({"opens_at": "", "due_at": "2001-01-10T09:00"}, "closing time has passed"),
    ],
)
def test_a_doubtful_exam_is_set_only_once_the_lecturer_has_read_why(me, change, words):
    assert words in set_new(me, EXAM | change | {"accepted": "yes"}).text
    assert Assignment.objects.count() == 1
    set_new(me, EXAM | change, accept=True)
    assert newest().is_exam


def test_an_exam_whose_window_is_its_limit_raises_no_doubt(me):
    assert set_new(me, EXAM | {"due_at": "2099-01-10T10:00"}).status_code == 302


@pytest.mark.parametrize(("first", "second"), [("practice", "exam"), ("homework", "practice")])
def test_practice_on_the_givens_of_marked_work_is_warned_of(first, second):
    me = Lecturer(mode=first)
    me.assignment = set_tie(me.course, same_givens=False).assignment
    fields = {"mode": second, "minutes": 60, "opens_at": "2099-01-10T09:00"}
    counts = "exam" if second == "exam" else "homework"
    assert f"the practice hands out the key of the {counts}" in edit(me, **fields).text
    assert edit(me, **fields, givens="own").status_code == 302


def test_a_double_click_sets_one_assignment(me):
    fields = SHEET | {"newest": me.assignment.pk}
    assert set_new(me, fields).url == set_new(me, fields).url
    assert Assignment.objects.count() == 2


def test_once_a_student_starts_only_times_and_tries_can_change(me):
    me.client.get(edit(me, problems="truss-angles").url)
    open_attempt(me.assignment.questions.get(), enrol(me.course, "student"))
    fields = {"mode": "exam", "follow_through_percent": 5, "title": "Renamed", "tries": 4}
    page = me.client.post(me.url("edit"), AS_SET | fields | {"problems": "beam-ltb"}, follow=True)
    assert "“Problems” and “Mode” and “Follow-through (%)” could not be changed" in page.text
    assert "The changes are saved" not in page.text
    sheet = me.stored()
    kept = (names(sheet), sheet.mode, sheet.follow_through_percent)
    assert kept == (["truss-angles"], "homework", 100)
    assert (sheet.title, sheet.tries) == ("Renamed", 4)
    settings = me.client.get(me.url("edit")).text
    assert "fixed, because a student has started" in settings
    assert ">regrade</a>" in settings
    saved = me.client.post(me.url("edit"), {"title": "Again"}, follow=True)
    assert "The changes are saved" in saved.text


@pytest.mark.parametrize("started", [False, True])
def test_saving_an_old_page_undoes_neither_a_release_nor_a_regrade(me, started):
    if started:
        me.hands_in("student", RIGHT)
    Assignment.objects.update(tolerance="5%", released_at=minutes_on(0))
    me.assignment.questions.update(edition=3)
    edit(me, title="Renamed", tolerance="2%", **{"initial-tolerance": "2%"})
    sheet = me.stored()
    assert (sheet.title, sheet.tolerance, sheet.released) == ("Renamed", "5%", True)
    assert sheet.questions.get().edition == 3


def test_an_exam_under_way_is_not_shortened_without_saying_so():
    me = Lecturer(mode="exam", minutes=60)
    me.seats("early", minutes_ago=40)
    me.seats("late", minutes_ago=5)
    me.seats("done", finish=True)
    page = edit(me, minutes=30).text
    assert "shortens the exam for 2 students now sitting it. For 1 it ends at once" in page
    assert "for 1 student now" in edit(me, minutes=60, due_at=typed(minutes_on(30))).text
    assert (me.stored().minutes, me.stored().due_at) == (60, None)
    assert edit(me, minutes=90).status_code == 302
    edit(me, accept=True, minutes=30)
    assert me.stored().minutes == 30


def test_submitted_work_does_not_become_dearer_without_saying_so():
    me = Lecturer(due_at=minutes_on(-60), late_days=5, late_percent=10)
    me.hands_in("late", RIGHT)
    me.hands_in("prompt", RIGHT, received_at=minutes_on(-120))
    same = {"due_at": typed(me.assignment.due_at), "late_days": 5, "late_percent": 10}
    # Of 5 marks, a day late keeps 4.5 at 10% and 3.5 at 30%.
    assert "total of 1 student, by up to 1 mark." in edit(me, **same | {"late_percent": 30}).text
    earlier = same | {"due_at": typed(minutes_on(-180))}
    assert "total of 1 student, by up to 0.5 marks." in edit(me, **earlier).text
    assert "higher cost of a hint" in edit(me, **same, hint_percent=5).text
    assert "no tries left" in edit(me, **same, tries=1).text
    assert me.stored().late_percent == 10
    assert edit(me, **same | {"late_percent": 5}).status_code == 302


def test_an_assignment_can_be_deleted_until_a_student_starts(me):
    set_new(me, SHEET)
    me.hands_in("student", RIGHT)
    me.client.post(f"/assignments/{newest().pk}/delete/")
    reply = me.client.post(me.url("delete"), follow=True)
    assert "A student has started this assignment, so it is kept." in reply.text
    assert list(Assignment.objects.all()) == [me.assignment]
