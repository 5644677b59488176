import csv
import io

import pytest
from django.contrib import admin
from django.db import connection
from django.test.utils import CaptureQueriesContext

from marking.assignments.models import Extension, Marking
from marking.assignments.setup import extensions, releasing
from marking.audit.models import Change
from marking.courses.models import User
from marking.gradebook import hand_marks
from marking.gradebook.regrades import switching
from tests.support.classroom import ONE_SLIP, enrol, signed_in, text_of
from tests.support.courses.lecturing import Lecturer
from tests.support.courses.term import PLANTED, hand_in


def trail(course, *columns, **query):
    """From the file, oldest first."""
    client = signed_in(User.objects.get(username="lecturer"))
    text = client.get(f"/courses/{course.pk}/audit/trail.csv", query).content.decode("utf-8-sig")
    columns = columns or ("Change", "From", "To", "Why")
    return [tuple(row[name] for name in columns) for row in csv.DictReader(io.StringIO(text))][::-1]


def test_a_term_reads_in_order(room):
    leaver = room.leaver.username
    assert trail(room.course, "Change", "By", "Username", "From") == [
        ("Rubric mark", "assistant", leaver, "unmarked"),
        ("Override", "lecturer", leaver, "0 from the marker"),
        ("Extension", "lecturer", leaver, "the class’s"),
        ("Rubric mark", "assistant", "stayer", "unmarked"),
        ("Override", "lecturer", "stayer", "1 from the marker"),
        ("Regrade applied", "lecturer", "", "earlier marks"),
        ("Exam given back", "lecturer", leaver, "the class’s"),
        ("Paper script", "lecturer", leaver, "answers submitted online"),
        ("Paper script", "lecturer", "stayer", "no script"),
        ("Extra time", "lecturer", leaver, "0%"),
    ]
    said = trail(room.course, "What", "To", "Why")
    assert said[1] == ("Question 1, step N_Ed, try 1", "0.5", f"{PLANTED} reply")
    assert said[5][:2] == ("Follow-through: from 100% to 50%", "0 totals up, 1 down")
    assert said[6] == ("Own times", "11 more minutes", f"{PLANTED} fire alarm")
    assert said[9] == ("Every exam", "25%", f"{PLANTED} plan")
    assert trail(room.timber) == []
    assert len(trail(room.course, q="stayer")) == 4
    assert len(trail(room.course, assignment=room.exam.assignment_id)) == 3


def test_an_override_is_from_the_mark_that_stood_at_the_time(room):
    script, lecturer = room.script, room.lecturer
    hand_marks.override(script, "utilisation", 0.25, "First", lecturer)
    hand_marks.withdraw(script, "utilisation", "Mistaken", lecturer)
    switching.undo(room.regrade, lecturer)
    hand_marks.override(script, "utilisation", 0.75, "=Again", lecturer)
    extensions.store(
        Extension(assignment=room.homework.assignment, student=room.leaver, by=lecturer)
    )
    *marks, withdrawn = trail(room.course)[-5:]
    assert marks == [
        ("Override", "0.5 from the marker", "0.25", "First"),
        ("Override withdrawn", "0.25", "no hand mark", "Mistaken"),
        ("Regrade undone", "regraded marks", "earlier marks", ""),
        ("Override", "1 from the marker", "0.75", "'=Again"),
    ]
    assert withdrawn[0::2] == ("Extension withdrawn", "the class’s")
    assert withdrawn[1].startswith("until 20")


def test_each_change_on_a_page_is_recorded_once(db):
    me = Lecturer(tries=3)
    script = hand_in(me.question, enrol(me.course, "student"), ONE_SLIP)
    Marking.objects.update(status="fault", score=None)
    settings = {"title": "Sheet 1", "tries": 4, "due_at": "2099-07-01T12:00", "reason": "Strike"}
    for url, fields in [
        (me.url("edit"), settings),
        (f"/submissions/{script.pk}/mark-again/", {}),
        (me.url("release"), {}),
        (me.url("release"), {"withdraw": "yes", "reason": "Too soon"}),
        (f"/courses/{me.course.pk}/settings/", {"title": "Steel", "time_zone": "Asia/Tokyo"}),
    ]:
        for _ in range(2):
            assert me.post(url, fields).status_code == 302, url
    assert trail(me.course, "What", "From", "To", "Why") == [
        ("Due or closing time", "none", "2099-07-01 12:00 UTC", "Strike"),
        ("Tries at each question", "3", "4", "Strike"),
        ("Question 1, try 1", "marker fault", "sent to the marker", ""),
        ("Solutions", "hidden", "released", ""),
        ("Solutions", "released", "withdrawn", "Too soon"),
        ("Time zone", "UTC", "Asia/Tokyo", ""),
    ]


def test_a_change_that_cannot_be_recorded_is_not_made(db, monkeypatch):
    me = Lecturer(tries=3)
    me.hands_in("student", ONE_SLIP)
    monkeypatch.setattr(Change, "save", lambda *_, **__: 1 / 0)
    for page, fields in [("release", {}), ("edit", {"title": "Sheet 1", "tries": 4})]:
        with pytest.raises(ZeroDivisionError):
            me.post(me.url(page), fields)
    assert (me.stored().released_at, me.stored().tries) == (None, 3)


def test_entries_cannot_be_changed_and_outlast_their_assignment(db):
    me = Lecturer()
    releasing.release(me.assignment, User.objects.get())
    entry, every = Change.objects.get(), Change.objects.all()
    for change in (entry.save, entry.delete, every.delete, lambda: every.update(reason="x")):
        with pytest.raises(TypeError):
            change()
    me.assignment.delete()
    assert trail(me.course, "Assignment", "To") == [("Sheet 1", "released")]


def test_the_admin_is_no_way_round(room):
    editable = {model._meta.label for model in admin.site._registry}
    assert editable == {"auth.Group", "courses.Course", "courses.User"}
    client, course = signed_in(room.administrator), room.course
    member = room.leaver.memberships.get()
    row = {"id": member.pk, "course": course.pk, "user": room.stayer.pk, "role": "student"}
    form = {"title": "Renamed", "time_zone": "Asia/Tokyo"}
    form |= {"memberships-TOTAL_FORMS": 1, "memberships-INITIAL_FORMS": 1}
    for attempt in ({"extra_time_percent": 0}, {"DELETE": "on"}):
        fields = {f"memberships-0-{name}": value for name, value in (row | attempt).items()}
        client.post(f"/admin/courses/course/{course.pk}/change/", form | fields)
    newcomer = enrol(course, "newcomer")
    for url in (f"user/{newcomer.pk}", f"user/{room.lecturer.pk}", f"course/{course.pk}"):
        client.post(f"/admin/courses/{url}/delete/", {"post": "yes"})
    selected = {"action": "delete_selected", "_selected_action": newcomer.pk, "post": "yes"}
    client.post("/admin/courses/user/", selected)
    course.refresh_from_db()
    assert (course.title, course.time_zone) == ("Renamed", "Europe/London")
    assert room.leaver.memberships.get().extra_time_percent == 25
    assert course.memberships.count() == 5


def test_the_page_is_paged_in_a_fixed_number_of_queries(room):
    client, url = signed_in(room.lecturer), f"/courses/{room.course.pk}/audit/"

    def queries():
        with CaptureQueriesContext(connection) as made:
            page = client.get(url).text
        return len(made), page

    few, page = queries()
    assert "was 1 from the marker, now 0" in text_of(page).replace(" ,", ",")
    for number in range(60):
        hand_marks.override(room.other, "N_Ed", number % 2, "<b>Why</b>", room.lecturer)
        if number == 35:
            assert queries()[0] == few
    page = queries()[1]
    assert ("1 to 50 of 70" in page, "<b>Why" in page) == (True, False)
    assert client.get(url, {"page": 2, "q": "\0", "assignment": "x"}).status_code == 200
