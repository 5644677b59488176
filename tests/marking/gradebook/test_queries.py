import pytest
from django.db import connection
from django.template import Context, Template
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from checks.errors import InputError
from marking.assignments.models import HandMark, Query
from marking.gradebook import hand_marks, queries
from marking.gradebook.review import review_count
from tests.support.classroom import ONE_SLIP, RIGHT
from tests.support.courses.marked_class import Class, post_override, read

pytestmark = pytest.mark.django_db


def notices(student):
    template = Template("{% load step_notes %}{% unread_replies student %}")
    return template.render(Context({"student": student, "csrf_token": "x"})).count("has a reply")


def test_a_query_reaches_the_staff_and_their_reply_and_mark_reach_the_student():
    class_ = Class()
    submission = class_.submit("a", ONE_SLIP)
    student, staff = class_.client("a"), class_.staff()
    url = reverse("query", args=[submission.pk, "N_Ed"])
    # A new tab, since the page of boxes may hold answers that are not saved.
    assert f'href="{url}" target="_blank"' in student.get(class_.question.get_absolute_url()).text
    for _ in range(2):
        assert student.post(url, {"text": "I used service loads."}).status_code == 302
    listed = read(staff, "review", class_.course.pk)
    assert "Query a: question 1, step 1 Sheet 1, try 1 “I used service loads.”" in listed
    assert notices(class_.user("a")) == 0

    query = Query.objects.get()
    for _ in range(2):
        staff.post(reverse("reply", args=[query.pk]), {"text": "Half for that.", "score": "1"})
    assert (class_.scores(), review_count(class_.course)) == ({"a": 4}, 0)
    assert (notices(class_.user("a")), HandMark.objects.count()) == (1, 1)
    assert class_.client("b").post(reverse("read-reply", args=[query.pk])).status_code == 404
    assert (
        "Half for that." in student.post(reverse("read-reply", args=[query.pk]), follow=True).text
    )
    assert notices(class_.user("a")) == 0


def test_a_step_has_one_open_query_across_tries_and_a_refused_one_is_kept():
    class_ = Class()
    queries.ask(class_.submit("a", ONE_SLIP), "N_Ed", "Why?")
    url = reverse("query", args=[class_.submit("a", RIGHT).pk, "N_Ed"])
    for text, cause in [("Again?", "is waiting"), (" ", "cannot be empty")]:
        page = class_.client("a").post(url, {"text": text}).text
        assert cause in page
        assert f"\n{text}</textarea>" in page
    assert class_.client("b").get(url).status_code == 404
    assert Query.objects.count() == 1


def test_a_refused_reply_changes_nothing_and_is_kept():
    class_ = Class()
    query = queries.ask(class_.submit("a", ONE_SLIP), "N_Ed", "Why?")
    url, second = reverse("reply", args=[query.pk]), class_.staff("second")
    page = second.post(url, {"text": "Mine.", "score": "3"}).text
    assert "from 0 to 2" in page
    assert "\nMine.</textarea>" in page
    class_.staff("first").post(url, {"text": "The mark stands."})
    page = second.post(url, {"text": "Mine.", "score": "2"}).text
    assert "first has already replied" in page
    assert "You wrote: Mine." in page
    assert (Query.objects.get().reply, class_.scores()) == ("The mark stands.", {"a": 3})


@pytest.mark.parametrize("mode", ["exam", "practice"])
def test_practice_is_never_queried_and_an_exam_only_after_release(mode):
    class_ = Class(mode=mode)
    if mode == "exam":
        ended = {"finished_at": timezone.now(), "ending": "submitted"}
        class_.assignment.sittings.create(student=class_.user("a"), **ended)
    submission, student = class_.submit("a", ONE_SLIP), class_.client("a")
    url = reverse("query", args=[submission.pk, "N_Ed"])
    with pytest.raises(InputError):
        queries.ask(submission, "N_Ed", "Why?")
    post_override(class_.staff(), submission, "N_Ed", "1", "A hand mark’s reason.")
    page = student.get(class_.question.get_absolute_url(), follow=True).text
    assert ("A hand mark’s reason." in page) == (mode == "practice")
    assert url not in page
    assert student.get(url).status_code == 404
    class_.assignment.release()
    assert student.get(url).status_code == (200 if mode == "exam" else 404)


def test_the_notes_of_every_step_are_fetched_together():
    class_ = Class()
    submission, student = class_.submit("a", ONE_SLIP), class_.client("a")
    for step in ("N_Ed", "N_Rd"):
        queries.reply(queries.ask(submission, step, "Why?"), "So.", class_.user("b", "lecturer"), 1)
    with CaptureQueriesContext(connection) as made:
        assert student.get(class_.question.get_absolute_url()).text.count("Why?") == 2
    assert sum('FROM "assignments_query"' in query["sql"] for query in made) == 1


def test_review_lists_unreadable_answers_that_matter_until_they_are_dealt_with():
    class_ = Class()
    class_.submit("mended", RIGHT | {"N_Rd": "?!"})
    class_.submit("mended", RIGHT)
    class_.submit("counted", RIGHT | {"N_Rd": "counted?!"})
    class_.submit("counted", {"N_Ed": "1"})
    class_.submit("twice", RIGHT | {"N_Rd": "twice?!"})
    twice = class_.submit("twice", {"N_Rd": "twice?!"})
    practice = Class(class_.course, mode="practice")
    practice.submit("mended", {"N_Rd": "?!"})
    class_.submit("removed", {"N_Rd": "?!"})
    class_.user("removed").memberships.all().delete()
    queries.ask(twice, "N_Ed", "Why?")
    staff = class_.staff()

    def listed(**query):
        response = staff.get(reverse("review", args=[class_.course.pk]), query)
        return [entry.text for entry in response.context["entries"]]

    assert listed() == listed(matter="\0", assignment="x") == ["Why?", "counted?!", "twice?!"]
    assert (listed(matter="query"), listed(assignment=practice.assignment.pk)) == (["Why?"], [])
    hand_marks.override(twice, "N_Rd", 0, "No number.", class_.user("assistant"))
    assert (listed(matter="unreadable"), review_count(class_.course)) == (["counted?!"], 2)
