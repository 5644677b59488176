from datetime import timedelta

import pytest
from django.db import OperationalError
from django.db.models import F

from marking.assignments.models import Marking, StepResult, Submission
from marking.assignments.tasks import mark_submission, requeue_waiting
from tests.support.classroom import RIGHT, text_of

MINUTE = timedelta(minutes=1)


def pass_time(duration):
    Marking.objects.update(queued_at=F("queued_at") - duration)


def test_a_task_delivered_twice_marks_once(tab):
    tab.submit(RIGHT)
    mark_submission(Submission.objects.get().pk)
    assert (Marking.objects.get().score, StepResult.objects.count()) == (5, 4)


def test_a_task_for_no_submission_does_nothing(db):
    mark_submission(404)
    assert not Marking.objects.exists()


def test_a_fault_goes_to_the_lecturer_who_can_mark_again(tab, lecturer, break_marker):
    break_marker(ZeroDivisionError("broken"), times=1)
    tab.submit(RIGHT)
    assert Marking.objects.get().score is None
    assert not StepResult.objects.exists()
    assert "does not count as a wrong answer" in tab.page()
    assert "broken" not in tab.page()
    assert "1 item to review" in lecturer.get("/").text
    assert "ZeroDivisionError" in lecturer.get(tab.attempt.get_absolute_url()).text

    lecturer.post(f"/submissions/{Submission.objects.get().pk}/mark-again/")
    assert [m.status for m in Marking.objects.order_by("id")] == ["fault", "marked"]
    assert "5 of 8 marks" in text_of(tab.page())
    assert "to review" not in lecturer.get("/").text


def test_a_passing_database_error_is_retried(tab, break_marker, settings):
    settings.CELERY_TASK_EAGER_PROPAGATES = False
    break_marker(OperationalError("database is locked"), times=2)
    tab.submit(RIGHT)
    assert Marking.objects.get().score == 5


def test_a_lasting_database_error_leaves_the_submission_for_the_sweep(
    tab, idle_queue, break_marker
):
    tab.submit(RIGHT)
    break_marker(OperationalError("the server is away"))
    with pytest.raises(OperationalError):
        mark_submission(*idle_queue)
    assert requeue_waiting(timedelta(0)) == 1


def test_the_sweep_queues_only_what_has_waited_too_long(tab, idle_queue):
    tab.submit(RIGHT)
    assert requeue_waiting(MINUTE) == 0
    pass_time(MINUTE)
    assert requeue_waiting(MINUTE) == 1
    assert idle_queue == [Submission.objects.get().pk] * 2
    mark_submission(idle_queue[0])
    assert requeue_waiting(timedelta(0)) == 0


def test_the_sweep_backs_off_from_a_submission_that_stays_waiting(tab, idle_queue):
    tab.submit(RIGHT)
    queued_at = []
    for minute in range(1, 64):
        pass_time(MINUTE)
        queued_at += [minute] * requeue_waiting(MINUTE)
    assert queued_at == [1, 3, 7, 15, 31, 47, 63]
