import sys
from datetime import timedelta

import pytest
from django.db import DataError, transaction
from django.utils import timezone

from marking.assignments import tasks as live
from marking.assignments.models import Marking, StepResult
from marking.gradebook.models import Regrade
from marking.gradebook.regrades import batches, switching, tasks
from tests.support.classroom import RIGHT
from tests.support.courses.regrading import (
    AFTER,
    BEFORE,
    applied,
    hand_in,
    previewed,
    scores,
    started,
    wrongly_keyed,
)


@pytest.fixture
def room(db, monkeypatch):
    monkeypatch.setattr(batches, "BATCH", 2)
    return wrongly_keyed()


@pytest.fixture
def sent(monkeypatch):
    """A broker with no worker, which is rung at once and not on commit."""
    messages = []
    monkeypatch.setattr(tasks.regrade_batch, "delay", lambda *args: messages.append(args))
    monkeypatch.setattr(transaction, "on_commit", lambda send: send())
    return messages


def work(sent):
    while sent:
        tasks.regrade_batch(*sent.pop(0))


def sweep_later():
    Regrade.objects.update(queued_at=timezone.now() - timedelta(minutes=1))
    return tasks.resume_regrades()


def test_each_task_marks_one_batch_and_a_copy_of_it_does_nothing(room, sent, idle_queue):
    regrade = started(room)
    first = sent.pop()
    tasks.regrade_batch(*first)
    tasks.regrade_batch(*first)
    assert (batches.progress(regrade), len(sent)) == ((2, 3), 1)
    assert live.requeue_waiting(timedelta(0)) == 0
    work(sent)
    switching.apply(regrade, room.lecturer)
    assert scores(room) == AFTER
    assert Marking.objects.filter(edition=regrade.pk).count() == 3


def test_two_workers_with_one_batch_store_it_once(room, monkeypatch):
    regrade, judge = started(room), batches.judge

    def overtaken(marking):
        monkeypatch.setattr(batches, "judge", judge)
        batches.run(regrade)
        return judge(marking)

    monkeypatch.setattr(batches, "judge", overtaken)
    batches.run(regrade)
    assert StepResult.objects.filter(marking__edition=regrade.pk).count() == 3 * 4


def test_the_sweep_resumes_after_a_lost_broker_and_a_killed_worker(room, sent, monkeypatch):
    with monkeypatch.context() as broken:
        broken.setattr(tasks.regrade_batch, "delay", lambda *args: 1 / 0)
        regrade = started(room)
    assert (tasks.resume_regrades(), sweep_later(), tasks.resume_regrades()) == (0, 1, 0)
    tasks.regrade_batch(*sent.pop())
    with monkeypatch.context() as killed, pytest.raises(SystemExit):  # noqa: PT012
        killed.setattr(batches, "judge", sys.exit)
        work(sent)
    assert sweep_later() == 1
    work(sent)
    switching.apply(regrade, room.lecturer)
    work(sent)
    assert (scores(room), sweep_later()) == (AFTER, 0)


def test_a_discarded_regrade_stops(room, sent):
    switching.discard(regrade := started(room), room.lecturer)
    work(sent)
    assert (Marking.objects.filter(edition=regrade.pk).count(), sweep_later()) == (0, 0)


def test_work_that_arrives_meanwhile_is_marked_under_the_rules_that_stand(room, sent):
    regrade = previewed(room)
    hand_in(room, "before apply", RIGHT)
    switching.apply(regrade, room.lecturer)
    work(sent)
    hand_in(room, "before undo", RIGHT)
    assert scores(room) == AFTER | {"before apply": 5, "before undo": 5}
    switching.undo(regrade, room.lecturer)
    sent.clear()
    sweep_later()
    work(sent)
    assert scores(room) == BEFORE | {"before apply": 3, "before undo": 3}


@pytest.mark.parametrize(("undone", "expected"), [(False, 5), (True, 3)])
def test_a_submission_that_a_switch_overtakes_catches_up_by_itself(room, undone, expected):
    regrade = applied(room) if undone else previewed(room)
    submission = hand_in(room, "racer", RIGHT, marked=False)
    # No batch follows, as if they had all run before this submission was committed.
    (switching.undo if undone else switching.apply)(regrade, room.lecturer)
    live.mark_submission(submission.pk)
    assert scores(room)["racer"] == expected
    assert not Marking.objects.filter(status="waiting").exists()


def test_a_result_that_the_database_refuses_is_one_fault(room, monkeypatch):
    regrade, store = started(room), StepResult.store

    def fussy(judged):
        if any(steps and marking.submission.answers == RIGHT for marking, steps in judged):
            raise DataError
        store(judged)

    monkeypatch.setattr(StepResult, "store", fussy)
    batches.run(regrade)
    markings = Marking.objects.filter(edition=regrade.pk).order_by("submission")
    assert [marking.status for marking in markings] == ["fault", "marked", "marked"]
