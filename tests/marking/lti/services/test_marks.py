"""Which total goes to the LMS, and when."""

from datetime import datetime, timedelta

import pytest

from marking.assignments.models import Extension, Marking
from marking.assignments.setup import releasing
from marking.assignments.tasks import mark_submission
from marking.assignments.work import expiry, sittings
from marking.assignments.work.submissions import store_submission
from marking.courses.enrolment import members
from marking.gradebook import hand_marks
from marking.gradebook.regrades import batches, switching
from marking.lti.models import Delivery
from marking.lti.services import client, deliveries
from tests.support.classroom import RIGHT
from tests.support.courses.marked_class import post_override
from tests.support.lms.connected import FIVE, THREE
from tests.support.lms.web import Reply


@pytest.fixture
def exam(connect):
    """Ann has handed in, with 5 marks."""
    room = connect(mode="exam", minutes=60)
    room.arrive("ann")
    sit(room, "ann")
    return room


def sit(room, name, answers=FIVE):
    sitting = sittings.start(room.assignment, room.user(name), "")
    if answers:
        room.submit(name, answers)
    sitting.finished_at = room.clock.now()
    sitting.save()


def release(room):
    releasing.release(room.assignment, room.lecturer)


def withdraw(room):
    releasing.withdraw(room.assignment, room.lecturer)


def test_homework_goes_once_it_is_marked_and_only_once(room):
    submission = room.hand_in("ann")
    room.hand_in("bob", THREE)
    room.arrive("cat")
    room.sweep()
    assert room.column.marks == {"ann": 5, "bob": 3}
    assert room.states() == {"ann": "Sent", "bob": "Sent", "cat": "No mark yet"}
    room.lie_idle()
    assert len(room.column.scores) == 2
    [score] = [each for each in room.column.scores if each["userId"] == "ann"]
    assert (score["scoreMaximum"], score["activityProgress"]) == (8, "Completed")
    submitted = datetime.fromisoformat(score["submission"]["submittedAt"])
    assert abs(submitted - submission.received_at) < timedelta(milliseconds=1)
    assert room.lms.server.refusals == []


def test_the_total_is_the_gradebooks_with_its_costs_and_follows_an_extension(connect, clock):
    room = connect(due_at=clock.now() - timedelta(hours=1), late_days=3, late_percent=10)
    room.hand_in("ann")
    room.sweep()
    assert room.column.marks == room.scores() == {"ann": 4.5}
    room.lie_idle()
    Extension.objects.create(
        assignment=room.assignment, student=room.user("ann"), due_at=clock.now(), by=room.lecturer
    )
    room.sweep()
    assert room.column.marks == room.scores() == {"ann": 5}


def test_a_better_try_an_override_and_its_withdrawal_each_send_the_new_total(room):
    room.hand_in("ann", THREE)
    room.lie_idle()
    submission = room.hand_in("ann")
    room.sweep()
    assert room.column.marks == {"ann": 5}

    room.lie_idle()
    post_override(room.browser, submission, "N_Ed", "1.5")
    assert room.states() == {"ann": "Waiting to be sent"}
    room.sweep()
    assert room.column.marks == {"ann": 4.5}

    room.lie_idle()
    hand_marks.withdraw(submission, "N_Ed", "A mistake.", room.lecturer)
    room.sweep()
    assert [score["scoreGiven"] for score in room.column.scores] == [3, 5, 4.5, 5]


def test_a_total_is_not_final_until_its_open_part_is_marked(room):
    submission = room.hand_in("ann", RIGHT)
    room.lie_idle()
    [score] = room.column.scores
    assert (score["scoreGiven"], score["gradingProgress"]) == (5, "PendingManual")
    hand_marks.mark_open_part(submission, "holes", [0], "", room.lecturer)
    room.sweep()
    assert room.column.marks == {"ann": 8}


def test_a_regrade_is_sent_when_it_is_applied_and_when_it_is_undone(room):
    room.hand_in("ann", THREE)
    room.sweep()
    rules = {"follow_through_percent": 0}
    regrade = switching.start(room.assignment, room.lecturer, "Stricter", rules=rules)
    batches.run(regrade)
    room.lie_idle()
    assert len(room.column.scores) == 1

    switching.apply(regrade, room.lecturer)
    room.sweep()
    # The utilisation had its mark only by follow-through.
    assert room.column.marks == room.scores() == {"ann": 2}
    room.lie_idle()
    switching.undo(regrade, room.lecturer)
    room.sweep()
    assert room.column.marks == {"ann": 3}


def test_nothing_is_sent_while_the_marker_is_at_work_or_for_its_fault(room):
    room.arrive("ann", "bob")
    waiting, _ = store_submission(room.open("ann"), FIVE, "point")
    faulty, _ = store_submission(room.open("bob"), FIVE, "point")
    faulty.markings.update(status=Marking.Status.FAULT)
    room.lie_idle()
    assert (room.column.scores, room.states()["ann"]) == ([], "Being marked")
    mark_submission(waiting.pk)
    room.sweep(seconds=61)
    assert [score["userId"] for score in room.column.scores] == ["ann"]


def test_earlier_work_is_sent_when_the_lms_comes_to_know_its_student(room):
    room.submit("ann", FIVE)
    room.lie_idle()
    assert room.states() == {"ann": "Not known in this LMS course"}
    room.arrive("ann")
    room.sweep()
    assert room.column.marks == {"ann": 5}


def test_a_student_who_is_put_back_on_the_course_is_sent_their_mark(room):
    ann = room.hand_in("ann").attempt.student
    members.remove(room.course, [ann.pk])
    room.lie_idle()
    assert room.column.scores == []
    room.course.memberships.create(user=ann)
    room.sweep()
    assert room.column.marks == {"ann": 5}


def test_practice_sends_nothing_even_to_a_link_with_a_column(connect):
    room = connect(mode="practice")
    room.hand_in("ann")
    assert "its marks are not sent" in room.press()
    room.lie_idle()
    assert room.lms.paths == []


def test_an_exam_sends_nothing_until_its_release_whatever_is_pressed(exam):
    exam.press()
    exam.press(student=exam.user("ann").pk)
    exam.lie_idle()
    assert (exam.lms.paths, exam.states()) == ([], {"ann": "Held until release"})

    exam.arrive("blank", "absent")
    sit(exam, "blank", answers=None)
    exam.lie_idle()
    release(exam)
    exam.sweep()
    assert exam.column.marks == {"ann": 5, "blank": 0}


def test_a_release_waits_for_a_student_who_is_still_sitting(exam):
    exam.arrive("bob")
    sitting = sittings.start(exam.assignment, exam.user("bob"), "")
    exam.submit("bob", THREE)
    release(exam)
    exam.sweep()
    exam.sweep(minutes=30)
    assert [score["userId"] for score in exam.column.scores] == ["ann"]
    sitting.finished_at = exam.clock.now()
    sitting.save()
    exam.sweep(seconds=61)
    assert exam.column.marks == {"ann": 5, "bob": 3}


def test_withdrawing_a_release_takes_the_marks_back_until_the_next(exam):
    release(exam)
    exam.lie_idle()
    withdraw(exam)
    assert exam.states() == {"ann": "Being taken back"}
    exam.sweep()
    assert "scoreGiven" not in exam.column.scores[-1]
    assert (exam.column.marks, exam.states()) == ({}, {"ann": "Taken back"})
    exam.press()
    assert exam.column.marks == {}
    release(exam)
    exam.sweep()
    assert exam.column.marks == {"ann": 5}


@pytest.mark.parametrize("failing", ["token", "scores"])
def test_a_mark_that_was_queued_is_not_sent_after_a_withdrawal(exam, no_token, failing):
    exam.lms.refuse(failing, 503)
    release(exam)
    exam.sweep()
    assert Delivery.objects.get().score == 5
    withdraw(exam)
    exam.lms.script.clear()
    exam.lie_idle()
    # A try that got no answer may have been taken, so it is taken back.
    sent = [score.get("scoreGiven") for score in exam.column.scores]
    assert sent == ([None] if failing == "scores" else [])


def test_a_withdrawal_counts_up_to_the_moment_of_sending(exam, monkeypatch):
    """The comparison has queued the mark, and no sweep comes between."""
    fetch = client.Client.token

    def token(*arguments):
        withdraw(exam)
        return fetch(*arguments)

    monkeypatch.setattr(client.Client, "token", token)
    release(exam)
    exam.sweep()
    assert (exam.lms.calls("scores"), Delivery.objects.count()) == (0, 0)


def test_no_call_for_a_token_comes_between_reading_a_mark_and_sending_it(exam, no_token):
    def short_lived(request):
        reply = exam.lms.usual_answer(request)
        assert '"expires_in": 3600' in reply.text
        return Reply(reply.text.replace('"expires_in": 3600', '"expires_in": 30'))

    exam.lms.on("token", short_lived)
    release(exam)
    exam.sweep()
    assert (exam.column.marks, exam.lms.calls("token")) == ({"ann": 5}, 1)


def test_a_refusal_is_forgotten_once_there_is_nothing_to_send(exam):
    exam.context.grade_scopes = []
    exam.context.save()
    release(exam)
    exam.sweep()
    assert "does not let Stepmark send marks" in exam.page()
    withdraw(exam)
    exam.sweep()
    assert "has not taken" not in exam.page()


def test_two_changes_in_one_second_get_timestamps_that_moodle_tells_apart(room):
    submission = room.hand_in("ann")
    room.sweep()
    for mark in (1, 0):
        hand_marks.override(submission, "N_Ed", mark, "Checked.", room.lecturer)
        room.sweep(milliseconds=1)
    assert [score["scoreGiven"] for score in room.column.scores] == [5, 4, 3]


def test_old_columns_are_seldom_compared_but_catch_what_nothing_told_of(room, monkeypatch):
    submission = room.hand_in("ann")
    room.lie_idle()
    submission.markings.update(score=4)
    with monkeypatch.context() as patch:
        patch.setattr(deliveries, "totals", lambda *_: pytest.fail("compared too soon"))
        room.sweep(hours=23)
    room.sweep(hours=2)
    assert room.column.marks == {"ann": 4}


def test_each_of_two_lms_courses_gets_the_marks_of_its_own_students(room, connect):
    other = connect(course=room.course, link=False)
    column = other.add_column()
    other.link("link", column, room.assignment)
    room.arrive("ann")
    other.arrive("bob")
    room.sync()
    room.submit("ann", FIVE)
    room.submit("bob", THREE)
    room.sweep()
    assert (room.column.marks, column.marks) == ({"ann": 5}, {"bob": 3})
    assert room.lms.server.refusals == []


def test_an_lms_course_whose_list_is_unread_gets_marks_of_students_in_another(room, connect):
    room.hand_in("ann")
    room.sync()
    resit = connect(course=room.course, link=False)
    resit.link("link", column := resit.add_column(), room.assignment)
    resit.arrive("ann")
    room.sweep()
    assert (room.column.marks, column.marks) == ({"ann": 5}, {"ann": 5})


def test_a_blank_exam_that_is_collected_after_its_release_is_sent_at_once(exam):
    exam.arrive("bob")
    sittings.start(exam.assignment, exam.user("bob"), "")
    release(exam)
    exam.sweep()
    exam.sweep(minutes=61)
    assert expiry.collect() == 1
    exam.sweep(seconds=61)
    assert exam.column.marks == {"ann": 5, "bob": 0}
