"""The class list, by Names and Roles."""

import pytest

from marking.assignments.work import sittings
from marking.courses.enrolment import members
from marking.courses.models import User
from marking.lti.members.admission import LmsPerson, admit
from marking.lti.services import class_lists
from tests.support.classroom import set_tie
from tests.support.lms.records import ASSISTANT, LEARNER, OBSERVER
from tests.support.lms.web import Reply, as_json

NAMES = {"ann", "bob", "cat", "dan", "eve"}


@pytest.fixture
def synced(room):
    """A lecturer and five students, on three pages."""
    room.arrive(*sorted(NAMES))
    room.sync()
    return room


def test_every_page_is_read_and_a_second_sync_changes_nothing(room):
    room.enrol_there(*sorted(NAMES))
    room.enrol_there("tam", roles=ASSISTANT)
    room.enrol_there("parent", roles=OBSERVER)
    room.enrol_there("dormant")
    room.there.member("dormant").status = "Inactive"
    room.sweep()
    assert room.lms.paths == []
    for _ in range(2):
        assert "UTC 5 0" in room.sync()
        assert (room.listed(), User.objects.count()) == (NAMES, 7)
    assert room.lms.calls("members") == 10
    ann = room.course.memberships.get(user__identities__subject="ann")
    assert (str(ann.user), ann.student_number) == ("Ann Ash", "no-ann")
    assert room.course.memberships.get(user__identities__subject="tam").role == "assistant"


def test_a_leaver_loses_no_work_or_extra_time(synced):
    ann = synced.hand_in("ann").attempt.student
    ann.memberships.update(extra_time_percent=25)
    synced.leave("ann")
    synced.there.member("bob").status = "Inactive"
    assert "UTC 3 2" in synced.sync()
    assert synced.listed() == NAMES - {"ann", "bob"}

    synced.enrol_there("ann")
    synced.sync()
    assert (synced.scores()["ann"], ann.memberships.get().extra_time_percent) == (5, 25)
    # Bob does not have to wait for a sync: his launch admits him.
    assert admit(synced.context, LmsPerson("bob", LEARNER))


def test_a_lecturers_removal_and_a_lecturers_addition_both_stand(synced):
    members.remove(synced.course, [synced.user("ann").pk])
    bob = synced.user("bob")
    synced.leave("bob")
    synced.sync()
    synced.course.memberships.create(user=bob)
    synced.user("visitor")
    assert "visitor Not matched" in synced.sync()
    assert synced.listed() == NAMES - {"ann"} | {"visitor"}


def test_staff_are_neither_removed_nor_made_students(synced):
    synced.user("tam", "assistant")
    synced.arrive("tam")
    synced.leave("lee")
    synced.sync()
    staff = synced.course.memberships.exclude(role="student")
    assert dict(staff.values_list("user__username", "role")) == {
        "lee": "lecturer",
        "tam": "assistant",
    }


def test_nobody_is_removed_during_their_exam(synced):
    exam = set_tie(synced.course, mode="exam", minutes=60).assignment
    sitting = sittings.start(exam, synced.user("ann"), "")
    synced.leave("ann")
    assert "ann Has left" in synced.sync()
    sittings.finish(sitting, "submitted")
    synced.sync()
    assert "ann" not in synced.listed()


def test_the_end_of_term_does_not_empty_the_gradebook(synced):
    synced.leave(*NAMES - {"eve"})
    assert synced.sync().count("Has left") == 4
    assert synced.listed() == NAMES


def test_someone_who_slips_between_two_pages_is_not_removed(synced):
    synced.lms.on("members#2", lambda _: synced.leave("ann"))
    synced.sync()
    assert "bob" in synced.listed()


def test_a_move_between_two_lms_courses_removes_nobody(synced, connect):
    other = connect(course=synced.course, link=False)
    synced.sync()
    place = synced.user("ann").memberships.get()
    synced.leave("ann")
    # On the last of more pages than the first list has, so that the first is finished sooner.
    other.enrol_there(*(f"watcher-{n}" for n in range(16)), roles=OBSERVER)
    other.enrol_there("ann")
    synced.sync()
    assert synced.course.memberships.filter(pk=place.pk).exists()


def test_a_list_that_fails_on_a_later_page_says_why_and_removes_nobody(synced):
    synced.leave("ann")
    elsewhere = f"http://localhost:{synced.lms.server.server_port}/elsewhere"
    for reply, words in [
        (Reply("", 503), "busy or down (HTTP 503)"),
        (Reply("", 403), "does not let Stepmark do this"),
        (Reply("<script>", 500), "answered with an error (HTTP 500)"),
        (Reply("", 302, {"Location": elsewhere}), "redirects are not followed"),
        (Reply("<html>"), "not in the form"),
        (Reply("[" * 100_000), "not in the form"),
        (as_json({"members": {}}), "not in the form"),
        (as_json({"members": [None]}), "not in the form"),
        (as_json({"members": [{"user_id": "a\0", "roles": []}]}), "not in the form"),
        (as_json({"members": [{"user_id": "a", "roles": "Learner"}]}), "not in the form"),
        (as_json({"members": [{"user_id": "a", "roles": [], "status": "?"}]}), "not in the form"),
        (as_json({"members": [], "context": {"id": "other"}}), "of another course"),
        (Reply('{"members": []}', 200, {"Link": f"<{elsewhere}>; rel=next"}), "another host"),
    ]:
        synced.lms.on("members#2", reply)
        said = synced.sync()
        assert "The last try failed, and removed nobody" in said
        assert words in said
        assert synced.listed() == NAMES
    assert synced.lms.calls("elsewhere") == 0
    synced.lms.script.clear()
    synced.sweep(seconds=6)
    assert synced.listed() == NAMES - {"ann"}


def test_an_empty_or_endless_list_is_refused(synced, monkeypatch):
    monkeypatch.setattr(class_lists, "MOST_PAGES", 4)
    synced.lms.on("members", as_json({"members": []}))
    assert "is empty" in synced.sync()
    synced.lms.on("members", Reply('{"members": []}', 200, {"Link": '<?a>; rel="next"'}))
    assert "more than 4 pages" in synced.sync()
    assert synced.listed() == NAMES


def test_moodles_numbers_and_awkward_names_are_taken(room):
    entry = {"user_id": 42, "roles": ["Learner"], "name": "<b>Zoë\0\ud800" + "x" * 500}
    room.lms.on("members", as_json({"members": [entry | {"email": ["?"]}]}))
    room.sync()
    assert room.course.students().get(identities__subject="42").first_name.startswith("<b>Zoë")


def test_a_long_page_is_taken_in_over_several_turns(room, monkeypatch):
    monkeypatch.setattr(class_lists, "ADMITTING_SECONDS", -1)
    room.enrol_there(*sorted(NAMES))
    assert "UTC 5 0" in room.sync()
    assert room.listed() == NAMES


def test_a_sync_repeats_while_the_course_is_in_use_and_outlasts_an_outage(synced):
    synced.enrol_there("fay")
    synced.sweep(hours=5)
    assert "fay" not in synced.listed()
    synced.lms.server.is_down = True
    for _ in range(20):
        synced.sweep(days=1)
    synced.lms.server.is_down = False
    synced.sweep(hours=6, seconds=1)
    assert "fay" in synced.listed()

    synced.sweep(days=91)
    synced.enrol_there("gus")
    synced.sweep(days=1)
    assert "gus" not in synced.listed()
