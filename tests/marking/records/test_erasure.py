import json
from base64 import b64decode
from zipfile import ZipFile

import pytest
from django.contrib.sessions.models import Session

from marking.assignments.models import HandMark
from marking.audit.models import Change
from marking.courses.models import Invitation, User
from marking.gradebook.models import ScriptUpload
from marking.lti.models import Launch
from marking.records.backups.taking import back_up
from marking.records.personal import erasure, user_fields
from tests.support.classroom import signed_in, text_of
from tests.support.courses.term import NUMBER, PLANTED, upload
from tests.support.database_state import every_mark, every_row


def tables_with_a_trace(folder):
    """In a fresh backup, with its files decoded."""
    manifest, found = back_up(folder / "backup.zip"), set()
    with ZipFile(folder / "backup.zip") as zipped:
        for name, table in manifest.tables.items():
            content = zipped.read(f"tables/{name}.jsonl")
            if "content" in table.columns:
                at = table.columns.index("content")
                content += b"".join(b64decode(json.loads(row)[at]) for row in content.splitlines())
            if any(trace.encode() in content.lower() for trace in (PLANTED, NUMBER[2:])):
                found.add(name)
    return found


def test_every_field_that_points_at_a_user_is_accounted_for():
    fields = sorted(field for field, _ in user_fields.pointing_at(User, []))
    assert fields == sorted([*user_fields.THEIRS, *user_fields.AS_STAFF])


def test_no_trace_is_left_and_no_other_mark_moves(room, tmp_path):
    leaver = room.leaver
    held = {field for field, rows in user_fields.pointing_at(User, [leaver.pk]) if rows.exists()}
    assert held == user_fields.THEIRS, "give the leaver in term.py one of each"
    assert tables_with_a_trace(tmp_path) >= {
        *(f"assignments_{name}" for name in ("draft", "sketch", "submission", "query", "handmark")),
        *("assignments_extension", "courses_user", "courses_membership", "courses_invitation"),
        *("gradebook_regrade", "gradebook_scriptupload", "records_change", "django_admin_log"),
        *("courses_identity", "lti_launch", "api_token", "api_idempotencykey", "api_batch"),
    }
    others = {whose: marks for whose, marks in every_mark().items() if PLANTED not in whose}
    assert [marks["total"] for marks in others.values()] == [7, 5]

    erasure.erase(leaver, room.administrator)

    assert tables_with_a_trace(tmp_path) == set()
    assert every_mark() == others
    signed = {session.get_decoded()["_auth_user_id"] for session in Session.objects.all()}
    assert signed == {str(user.pk) for user in (room.stayer, room.lecturer, room.administrator)}
    assert HandMark.objects.get(step="N_Rd").reason == "Copied from [erased]."
    assert {u.name for u in ScriptUpload.objects.all()} == {"others.csv", "stayer_and_[erased].csv"}
    assert Launch.objects.get().message == {"person": {"subject": "stayer"}}
    assert Invitation.objects.get().email == "invited@example.org"
    recorded = Change.objects.filter(kind="erasure").values_list("course", "by", "student")
    by = room.administrator.pk
    assert set(recorded) == {(room.course.pk, by, None), (room.timber.pk, by, None)}


def test_a_file_is_not_deleted_for_an_answer_that_equals_a_short_student_number(room):
    room.leaver.memberships.update(student_number="0271")
    for name, row in [("theirs.csv", "271,1"), ("answer.csv", "stayer,271")]:
        upload(room.homework, room.lecturer, name, f"Student,N_Ed\n{row}\n")
    erasure.erase(room.leaver, None)
    left = {each.name for each in ScriptUpload.objects.all()}
    assert left & {"theirs.csv", "answer.csv"} == {"answer.csv"}


def test_a_failure_part_way_erases_nothing(room, monkeypatch):
    rows = every_row()
    monkeypatch.setattr(erasure, "student_erased", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        erasure.erase(room.leaver, None)
    assert every_row() == rows


def test_the_administrator_finds_reads_confirms_and_erases(room):
    client, url = signed_in(room.administrator), f"/student-data/{room.leaver.pk}/"
    for name in (NUMBER, room.leaver.email.upper(), room.leaver.username):
        assert url in client.post("/student-data/", {"name": name}).text
    assert "No account has" in client.post("/student-data/", {"name": "nobody"}).text
    page = text_of(client.get(url).text)
    for said in ("Sketches 1", "Marks given by hand 2", "Extensions 2", "name them 1", "Timber"):
        assert said in page
    assert "Nothing is erased" in client.post(url, {"username": "stayer"}).text
    assert User.objects.filter(pk=room.leaver.pk).exists()
    for _ in range(2):
        reply = client.post(url, {"username": room.leaver.username}, follow=True)
        assert "The student is erased" in reply.text
    assert Change.objects.filter(kind="erasure", course=room.course).count() == 1
    assert room.leavers_browser.get("/").url.startswith("/sign-in/")


def test_the_command_lists_first_and_erases_only_when_told(room, stepmark):
    name = room.leaver.username
    assert f"it may be `{name}`" in stepmark("erase-student", NUMBER, "--yes").refusal
    assert "no account" in stepmark("erase-student", "nobody\0", "--yes").refusal
    listed = stepmark("erase-student", name)
    assert (listed.status, "1  Sketches" in listed.out, "add --yes" in listed.err) == (
        2,
        True,
        True,
    )
    assert User.objects.filter(username=name).exists()
    assert stepmark("erase-student", name, "--yes").status == 0
    assert not User.objects.filter(username=name).exists()
    trail = signed_in(room.lecturer).get(f"/courses/{room.course.pk}/audit/").text
    assert "by the command line" in trail


def test_staff_past_or_present_are_not_erased(room, stepmark):
    room.assistant.memberships.update(role="student")
    client, marks = signed_in(room.administrator), every_mark()
    for user, why in [
        (room.administrator, "is an administrator"),
        (room.lecturer, "is on a course’s staff"),
        (room.assistant, "marked work as staff"),
    ]:
        assert why in stepmark("erase-student", user.username, "--yes").refusal
        assert why in client.post(f"/student-data/{user.pk}/", {"username": user.username}).text
    assert every_mark() == marks
