from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from marking.assignments.models import Draft
from marking.gradebook import hand_marks, queries
from tests.support.classroom import ONE_SLIP, RIGHT
from tests.support.courses.marked_class import Class, read

pytestmark = pytest.mark.django_db


def test_the_table_has_every_student():
    class_ = Class()
    class_.submit("a", RIGHT)
    class_.submit("b", ONE_SLIP | {"holes": ""})
    class_.open("c")
    class_.user("d")
    assert class_.scores() == {"a": 5, "b": 3, "c": None, "d": None}
    page = read(class_.staff(), "marks", class_.assignment.pk)
    assert "a 5 : script of a, question 1 so far 5 so far" in page
    assert "b 3 : script of b, question 1 3 c Started" in page


def test_staff_pages_make_as_many_queries_for_a_larger_class():
    class_ = Class()
    staff, marker = class_.staff(), class_.user("assistant")

    def add(name):
        class_.submit(name, ONE_SLIP)
        submission = class_.submit(name, RIGHT | {"adequate": "", "utilisation": "?!"})
        hand_marks.override(submission, "N_Ed", 1, "Checked.", marker)
        queries.ask(submission, "N_Rd", "Why?")
        return submission

    first = add("a")
    urls = [
        *(reverse(name, args=[class_.assignment.pk]) for name in ("marks", "open-parts")),
        *(reverse(name, args=[class_.course.pk]) for name in ("gradebook", "review")),
        reverse("gradebook", args=[class_.course.pk]) + "?order=highest",
        reverse("open-answer", args=[class_.assignment.pk, first.pk, "holes"]),
        first.attempt.get_absolute_url(),
    ]

    def count(url):
        with CaptureQueriesContext(connection) as made:
            assert staff.get(url).status_code == 200
        return len(made)

    for_one = [count(url) for url in urls]
    for name in "bcd":
        add(name)
    assert [count(url) for url in urls] == for_one


def test_the_table_is_searched_sorted_and_paged(monkeypatch):
    monkeypatch.setattr("marking.common.paging.PAGE_SIZE", 2)
    class_ = Class()
    class_.user("ann")
    class_.submit("bob", ONE_SLIP)
    class_.submit("cyd", RIGHT)
    class_.course.memberships.filter(user__username="bob").update(student_number="00417")
    staff = class_.staff()

    def names(**query):
        page = staff.get(class_.assignment.get_absolute_url(), query).context["page"]
        return [line.member.user.username for line in page]

    assert (names(), names(page=2)) == (["ann", "bob"], ["cyd"])
    assert (names(order="highest"), names(order="highest", page=2)) == (["cyd", "bob"], ["ann"])
    assert names(order="lowest") == ["bob", "cyd"]
    assert (names(q="CY"), names(q="0041"), names(q="\0")) == (["cyd"], ["bob"], [])


def test_one_total_is_the_same_on_every_page():
    due = timezone.now() - timedelta(hours=1)
    class_ = Class(due_at=due, late_days=2, late_percent=10, retry_percent=20, hint_percent=25)
    class_.submit("a", ONE_SLIP | {"holes": ""}, received_at=due - timedelta(hours=1))
    Draft.objects.update(hints=["N_Ed"])
    last = class_.submit("a", RIGHT | {"N_Rd": "357.5 kN"})
    staff, marker = class_.staff(), class_.user("assistant")
    hand_marks.override(last, "N_Rd", 0.5, "No working.", marker)
    hand_marks.mark_open_part(last, "holes", [0], "", marker)

    # Try 2 earns 5 − 0.5 − 0.5 + 3 = 7. It adds 4 to try 1's 3, and keeps 70% of them: 5.8.
    marks = read(staff, "marks", class_.assignment.pk)
    assert "question 1 late overridden 5.8 " in marks
    assert "a 5.8 : a, Sheet 1 5.8 " in read(staff, "gradebook", class_.course.pk)
    script = read(staff, "script", last.attempt_id)
    assert "5.8 of 8 marks" in script
    make_up = "The marker 5 Hints −0.5 Overrides −0.5 Open parts +3 Retries and lateness −1.2"
    assert f"{make_up} Mark 5.8" in script
    student = class_.client("a")
    assert "5.8 of 8" in read(student, "question", class_.question.pk)
    assert "5.8 / 8" in read(student, "course", class_.course.pk)


def test_the_gradebook_adds_homework_and_exams_but_not_practice():
    homework = Class()
    homework.submit("a", RIGHT | {"holes": ""})
    Class(homework.course, mode="exam").submit("a", ONE_SLIP | {"holes": ""})
    Class(homework.course, mode="practice").submit("a", RIGHT)
    page = read(homework.staff(), "gradebook", homework.course.pk)
    assert "Total of 16 a 5 : a, Sheet 1 3 : a, Sheet 1 8 " in page


def test_only_a_lecturer_is_offered_release_paper_scripts_and_export():
    class_ = Class()
    for role, offered in [("lecturer", True), ("assistant", False)]:
        client = class_.client(role, role)
        pages = client.get(class_.assignment.get_absolute_url()).text
        pages += client.get(reverse("gradebook", args=[class_.course.pk])).text
        links = [
            reverse(name, args=[class_.assignment.pk]) for name in ("release", "paper-scripts")
        ]
        links.append(reverse("export-course", args=[class_.course.pk]))
        assert [link in pages for link in links] == [offered] * 3
