import csv
import html
import io
import re
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone
from openpyxl import load_workbook

from marking.assignments import tasks
from marking.assignments.models import Draft, Sitting
from marking.assignments.work.attempts import open_attempt
from marking.assignments.work.submissions import store_submission
from marking.courses.models import Course
from marking.gradebook import hand_marks
from tests.support.classroom import ONE_SLIP, RIGHT, enrol, set_tie, signed_in, text_of
from tests.support.sample_files import ROSTERS


@pytest.fixture
def question(db):
    """Out of 8: 2 for N_Ed, 1 for each of three more steps, and 3 for the open part."""
    due = timezone.now() - timedelta(hours=1)
    return set_tie(due_at=due, late_days=2, late_percent=10, retry_percent=20, hint_percent=25)


def listed(course, username, number):
    user = enrol(course, username)
    course.memberships.filter(user=user).update(student_number=number)
    return user


def hand_in(question, student, answers, late=False, hints=(), marked=True):
    attempt = open_attempt(question, student)
    Draft.objects.filter(attempt=attempt).update(hints=list(hints))
    at = timezone.now() - timedelta(hours=0 if late else 2)
    submission = store_submission(attempt, answers, "point", received_at=at)[0]
    if marked:
        tasks.mark_submission(submission.pk)
    return submission


def table(client, route, *args):
    content = client.get(reverse(route, args=[*args, "csv"])).content.decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(content, newline="")))


def columns(rows, *names):
    return [tuple(row[name] for name in names) for row in rows]


@pytest.fixture
def zoe(question, course):
    """3 marks, then 7.5 with an override, of which the 4.5 added lose 30%: 6.15 in all."""
    zoe, marker = listed(course, "zexample", "0012345"), enrol(course, "marker", "assistant")
    hand_in(question, zoe, ONE_SLIP | {"holes": ""})
    second = hand_in(question, zoe, RIGHT | {"holes": "=1+1"}, late=True, hints=["N_Ed"])
    hand_marks.override(second, "holes", 3, "@agreed", marker)
    return zoe


def test_by_student_tells_no_work_from_no_marks(question, course, lecturer, zoe):
    listed(course, "absent", "1")
    hand_in(question, listed(course, "blank", "2"), {"adequate": "no"})
    hand_in(question, listed(course, "open", "3"), RIGHT)
    hand_in(question, listed(course, "waiting", "4"), RIGHT, marked=False)
    rows = table(lecturer, "export-file", question.assignment_id, "student")
    assert columns(rows, "Student number", "Q1 Tie bar (of 8)", "Total", "Out of", "Status") == [
        ("1", "", "", "8", "no work"),
        ("2", "0", "0", "8", "submitted"),
        ("3", "5", "5", "8", "submitted, provisional"),
        ("4", "", "", "8", "submitted, provisional"),
        ("0012345", "6.15", "6.15", "8", "submitted, late"),
    ]
    page = text_of(lecturer.get(reverse("export", args=[question.assignment_id])).text)
    assert "3 of 5 students have a total" in page
    assert "2 totals are provisional" in page
    assert "Sheet 1 : 2 students" in text_of(
        lecturer.get(reverse("export-course", args=[course.pk])).text
    )


def test_by_step_adds_up_to_the_total(question, lecturer, zoe):
    rows = table(lecturer, "export-file", question.assignment_id, "step")
    assert {row["Try"] for row in rows} == {"2"}
    assert columns(rows, "Step", "Answer", "Outcome", "Marker's mark", "Mark", "Reason") == [
        ("N_Ed", "271.35", "correct", "2", "1.5", "hint taken"),
        ("N_Rd", "357.5", "correct", "1", "1", ""),
        ("utilisation", "0.759", "correct", "1", "1", ""),
        ("adequate", "yes", "correct", "1", "1", ""),
        ("holes", "'=1+1", "marked_by_hand", "", "3", "'@agreed"),
        ("(cost of retries and lateness)", "", "", "", "-1.35", ""),
    ]


def test_by_step_shows_the_best_try_and_leaves_unmarked_work_empty(question, course, lecturer):
    student = listed(course, "a", "1")
    hand_in(question, student, ONE_SLIP)
    hand_in(question, student, {"N_Ed": "1"})
    hand_in(question, listed(course, "b", "2"), RIGHT, marked=False)
    listed(course, "c", "3")
    rows = table(lecturer, "export-file", question.assignment_id, "step")
    shown = columns(rows, "Answer", "Outcome", "Mark")
    assert [shown[at] for at in (0, 2, 4, 5, 10)] == [
        ("191", "incorrect", "0"),
        ("0.534", "follow_through", "1"),
        ("x", "unmarked", ""),
        ("271.35", "waiting", ""),
        ("", "not_submitted", ""),
    ]


def test_rounding_is_shown_where_the_steps_would_not_add_up(course, lecturer):
    question = set_tie(course, hint_percent=33, follow_through_percent=50)
    answers = ONE_SLIP | {"N_Rd": "100", "utilisation": "1.91", "adequate": "no"}
    hand_in(question, listed(course, "a", "1"), answers, hints=["utilisation", "adequate"])
    rows = table(lecturer, "export-file", question.assignment_id, "step")
    # Two steps of 0.5 × 0.67 = 0.335 show as 0.34 each, and make 0.67.
    assert [row["Mark"] for row in rows] == ["0", "0", "0.34", "0.34", "", "-0.01"]


def test_xlsx_keeps_zeros_and_holds_no_formula(question, lecturer, zoe):
    response = lecturer.get(reverse("export-file", args=[question.assignment_id, "step", "xlsx"]))
    assert response["Content-Disposition"] == 'attachment; filename="steel-sheet-1-by-step.xlsx"'
    sheet = load_workbook(io.BytesIO(response.content)).active
    assert {cell.data_type for row in sheet for cell in row if cell.value} == {"s", "n"}
    assert [sheet[cell].value for cell in ("A6", "I6", "O7")] == ["0012345", "=1+1", -1.35]


def test_the_course_counts_homework_and_exams_but_not_practice(course, lecturer, zoe):
    hand_in(set_tie(course, mode="practice"), zoe, RIGHT)
    exam = set_tie(course, mode="exam")
    exam.assignment.title = "Exam"
    exam.assignment.save()
    Sitting.objects.create(assignment=exam.assignment, student=zoe, finished_at=timezone.now())
    hand_in(exam, zoe, ONE_SLIP)
    listed(course, "absent", "1")
    rows = table(lecturer, "export-course-file", course.pk)
    names = ["Sheet 1 (of 8)", "Exam (of 8)", "Total", "Out of", "Provisional", "Late"]
    assert list(rows[0])[5:] == names
    assert columns(rows, *names) == [
        ("", "", "", "16", "", ""),
        ("6.15", "3", "9.15", "16", "Exam", "Sheet 1"),
    ]


def addresses(question):
    assignment, course = question.assignment_id, question.assignment.course_id
    return [
        reverse("export", args=[assignment]),
        *(reverse("export-file", args=[assignment, by, "csv"]) for by in ("student", "step")),
        reverse("export-course", args=[course]),
        reverse("export-course-file", args=[course, "xlsx"]),
        reverse("fill-in", args=[assignment]),
    ]


def test_only_the_courses_lecturers_export(question, course, student, lecturer):
    elsewhere = enrol(Course.objects.create(title="Other"), "other", "lecturer")
    for user in (student, enrol(course, "assistant", "assistant"), elsewhere):
        client = signed_in(user)
        assert {client.get(url).status_code for url in addresses(question)} == {404}
    for by, kind in (("step", "pdf"), ("year", "csv")):
        url = reverse("export-file", args=[question.assignment_id, by, kind])
        assert lecturer.get(url).status_code == 404


def test_an_empty_class_exports(question, lecturer):
    assert [lecturer.get(url).status_code for url in addresses(question)] == [200] * 5 + [302]


class Filler:
    """Posts each page's hidden fields and ticked boxes on, as a browser does."""

    def __init__(self, client, question, content):
        self.client, self.url = client, reverse("fill-in", args=[question.assignment_id])
        self.page = client.post(self.url, {"file": SimpleUploadedFile("grades.csv", content)})

    def post(self, **fields):
        data = {}
        for tag in re.findall(r'<input type="hidden"[^>]*>|<input [^>]* checked>', self.page.text):
            parts = dict(re.findall(r'(\w+)="(.*?)"', tag))
            data.setdefault(parts["name"], []).append(html.unescape(parts.get("value", "")))
        response = self.client.post(self.url, data | fields)
        if "download" in fields:
            return response.content.decode("utf-8-sig").splitlines()
        self.page = response
        return text_of(response.text)


def test_queries_do_not_grow_with_the_class(question, course, lecturer, zoe):
    def count():
        with CaptureQueriesContext(connection) as queries:
            for url in addresses(question):
                lecturer.get(url)
            Filler(lecturer, question, (ROSTERS / "canvas.csv").read_bytes()).post(column="5")
        return len(queries)

    few = count()
    for number in range(4):
        student = listed(course, f"s{number}", str(number))
        hand_marks.override(hand_in(question, student, RIGHT), "N_Ed", 1, "Why", student)
    assert count() == few


def test_a_gradebook_is_previewed_scaled_and_downloaded(question, course, lecturer, zoe):
    listed(course, "jsample", "0012346")
    hand_in(question, listed(course, "newcomer", "9"), RIGHT)
    filler = Filler(lecturer, question, (ROSTERS / "canvas.csv").read_bytes())
    assert "Steel test 1 (out of 25)" in filler.page.text
    assert "Choose a column." in filler.post()
    assert "Canvas drops" in filler.post(column="new", title="Final Grade")
    page = filler.post(column="5")
    assert "scaled from 8 to its maximum of 25" in page
    assert "1 student has a total but no usable row" in page
    assert "2 rows of the file are not matched" in page
    # 6.15 × 25 / 8 = 19.21875
    assert filler.post(download="")[1:] == ['"Example, Zoë",1040,0012345,zexample,Group A,19.22']
    assert "Column to fill in" in filler.post(back="")


def test_confirmed_matches_are_kept_from_page_to_page(question, course, lecturer, monkeypatch):
    monkeypatch.setattr("marking.gradebook.views.filling.PAGE_SIZE", 2)
    for number in "123":
        hand_in(question, listed(course, f"s{number}", f"00{number}"), RIGHT)
    filler = Filler(lecturer, question, b"ID number,Sheet 1\n1,\n2,\n3,")
    assert "3 likely matches are left out" in filler.post(out_of="100")
    assert any("There is no mark to fill in." in line for line in filler.post(download=""))
    filler.post(confirmed=["3"], page="2")
    assert filler.post(download="") == ["ID number,Sheet 1", "2,62.5"]
    filler.post(confirm_all="")
    assert filler.post(download="")[1:] == ["1,62.5", "2,62.5", "3,62.5"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "The submitted file is empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a CSV or XLSX file"),
        (b"Username,Availability\nzexample,Yes", "Add a column there"),
    ],
)
def test_an_unusable_gradebook_is_explained(question, lecturer, content, cause):
    filler = Filler(lecturer, question, content)
    assert cause in filler.page.text
    assert "Upload the file again" in filler.post(carried="changed\0")
