import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from marking.assignments.models import Assignment
from tests.marking.assignments.classroom import ONE_SLIP, RIGHT, Tab, enrol, text_of

SHEET = {
    "title": "Sheet 2",
    "problems": ["beam-ltb", "truss-angles"],
    "givens": "own",
    "tries": "3",
    "follow_through_percent": "50",
}


def names(assignment):
    return [question.version.name for question in assignment.questions.all()]


@pytest.fixture
def sheet(lecturer, course):
    lecturer.post(f"/courses/{course.pk}/set/", SHEET)
    return Assignment.objects.get(title="Sheet 2")


def test_a_lecturer_sets_problems_that_students_then_see(sheet, tab):
    assert (names(sheet), sheet.tries, sheet.follow_through_percent) == (SHEET["problems"], 3, 50)
    assert "Sheet 2 3 tries at each question" in text_of(tab.client.get("/").text)


@pytest.mark.parametrize(
    "change",
    [
        {"title": ""},
        {"title": "a\x00b"},
        {"problems": []},
        {"problems": ["../pyproject.toml"]},
        {"tries": "0"},
        {"follow_through_percent": "101"},
        {"unit_slip_percent": "101"},
        {"tolerance": "2"},
        {"tolerance": "lenient"},
        {"figures": "0"},
    ],
)
def test_a_bad_field_is_named_and_nothing_is_set(lecturer, course, change):
    reply = lecturer.post(f"/courses/{course.pk}/set/", SHEET | change)
    assert list(reply.context["form"].errors) == list(change)
    assert Assignment.objects.count() == 1


def test_problems_can_change_until_a_student_starts(sheet, lecturer, student):
    edit = f"/assignments/{sheet.pk}/edit/"
    lecturer.post(edit, SHEET | {"problems": ["truss-angles"]})
    assert names(sheet) == ["truss-angles"]
    Tab(student, sheet.questions.get())
    lecturer.post(edit, SHEET | {"title": "Renamed", "tries": ""})
    sheet.refresh_from_db()
    assert (names(sheet), sheet.title, sheet.tries) == (["truss-angles"], "Renamed", None)


def test_a_change_that_comes_too_late_is_not_called_saved(sheet, lecturer, student):
    edit = f"/assignments/{sheet.pk}/edit/"
    Tab(student, sheet.questions.first())
    page = lecturer.post(edit, SHEET | {"problems": ["beam-ltb"]}, follow=True).text
    assert "“Problems” could not be changed" in page
    assert "The changes are saved" not in page
    assert "The changes are saved" in lecturer.post(edit, SHEET, follow=True).text
    assert "Fixed, because a student has started." in lecturer.get(edit).text


def test_the_list_and_the_release_agree_on_who_has_submitted(sheet, lecturer, student, course):
    first, second = sheet.questions.all()
    keen = enrol(course, "keen")
    for who, question in [(student, first), (keen, first), (keen, second)]:
        Tab(who, question).submit({}, confirmed="yes")
    assert "2 questions Open 1 of 2 and 1 in part" in text_of(lecturer.get("/").text)
    assert "1 student has not yet" in lecturer.get(f"/assignments/{sheet.pk}/release/").text


def test_the_follow_through_share_is_fixed_once_work_is_submitted(tab, lecturer, question):
    tab.submit(RIGHT)
    lecturer.post(f"/assignments/{question.assignment_id}/edit/", SHEET)
    assignment = Assignment.objects.get()
    assert (assignment.title, assignment.follow_through_percent) == ("Sheet 2", 100)


def test_an_assignment_can_be_deleted_until_a_student_starts(sheet, lecturer, tab, question):
    lecturer.post(f"/assignments/{sheet.pk}/delete/")
    reply = lecturer.post(f"/assignments/{question.assignment_id}/delete/", follow=True)
    assert "A student has started this assignment, so it is kept." in reply.text
    assert list(Assignment.objects.all()) == [question.assignment]


def test_release_asks_first(lecturer, question, student):
    url = f"/assignments/{question.assignment_id}/release/"
    assert "1 student has not yet submitted" in lecturer.get(url).text
    assert not Assignment.objects.get().released
    lecturer.post(url)
    assert Assignment.objects.get().released


def test_the_table_has_every_student_in_a_fixed_number_of_queries(lecturer, course, question):
    def table():
        with CaptureQueriesContext(connection) as queries:
            totals = lecturer.get(question.assignment.get_absolute_url()).context["totals"]
        return len(queries), {t.student.username: (t.marks[0].status, t.score) for t in totals}

    Tab(enrol(course, "a"), question).submit(RIGHT)
    for_one, _ = table()
    Tab(enrol(course, "b"), question).submit(ONE_SLIP)
    Tab(enrol(course, "c"), question)
    enrol(course, "d")
    marks = {"a": ("marked", 5), "b": ("marked", 3), "c": ("opened", None), "d": ("unopened", None)}
    assert table() == (for_one, marks)
    assert "Open 2 of 4" in text_of(lecturer.get("/").text)


def test_a_script_has_the_key_beside_each_answer_and_every_try(tab, lecturer):
    tab.submit(ONE_SLIP | {"holes": "It weakens the bar."})
    tab.submit(RIGHT)
    first = text_of(lecturer.get(f"/scripts/{tab.attempt.pk}/try/1/").text)
    for shown in ("191 kN", "Key 271.4 kN", "It weakens the bar.", "It does not count: try 2 does"):
        assert shown in first
    assert "5 of 5 marks" in text_of(lecturer.get(tab.attempt.get_absolute_url()).text)
