"""The rule for work done in pieces. An API batch serves as the row, and a list as the broker."""

from datetime import timedelta

import pytest
from django.db import OperationalError, connection, transaction
from django.db.models import F

from marking.api.models import Batch
from marking.common import pieces


class Copying:
    """A task that copies a batch's name to its text, a letter a piece."""

    name = "copying"

    def __init__(self):
        self.sent, self.pieces_done, self.fault = [], 0, None

    def delay(self, *message):
        self.sent.append(message)

    def __call__(self, row_id, turn):
        if batch := pieces.claim(Batch.objects.all(), row_id, turn):
            if self.fault:
                raise self.fault
            self.pieces_done += 1
            text = batch.name[: len(batch.text) + 1]
            Batch.objects.filter(pk=row_id).update(text=text)
            if text != batch.name:
                pieces.queue(self, row_id, turn + 1)

    def work(self, copies=1):
        while self.sent:
            message = self.sent.pop(0)
            for _ in range(copies):
                self(*message)

    def resume(self, after_seconds=0):
        Batch.objects.update(queued_at=F("queued_at") - timedelta(seconds=after_seconds))
        return pieces.resume(self, Batch.objects.exclude(text=F("name")))


@pytest.fixture
def task():
    return Copying()


@pytest.fixture
def row(admin_user):
    return Batch.objects.create(owner=admin_user, name="beam", policy={})


def before_the_next_update(action):
    """Lets a rival act between a read and the write that follows it."""
    waiting = [action]

    def wrapper(execute, sql, *rest):
        if sql.startswith("UPDATE") and waiting:
            waiting.pop()()
        return execute(sql, *rest)

    return connection.execute_wrapper(wrapper)


def test_copies_of_a_message_do_no_work_and_send_nothing(task, row):
    for _ in range(3):
        task(row.pk, 0)
    assert (task.pieces_done, task.sent) == (1, [(row.pk, 1)])
    task.work(copies=3)
    assert (task.pieces_done, Batch.objects.get().text) == (4, "beam")


def test_of_two_workers_that_read_one_turn_only_one_gets_it(task, row):
    with before_the_next_update(lambda: task(row.pk, 0)):
        assert pieces.claim(Batch.objects.all(), row.pk, 0) is None
    assert (task.pieces_done, Batch.objects.get().turn) == (1, 1)


def test_a_row_that_is_gone_or_filtered_out_is_not_claimed(row):
    assert pieces.claim(Batch.objects.all(), row.pk + 1, 0) is None
    assert pieces.claim(Batch.objects.exclude(name="beam"), row.pk, 0) is None
    assert Batch.objects.get().turn == 0


def test_only_whoever_takes_the_turn_makes_their_changes(row):
    taken = [pieces.take_turn(Batch.objects.all(), row.pk, 0, text=text) for text in "ab"]
    assert (taken, Batch.objects.get().text) == ([True, False], "a")


def test_a_lost_message_is_sent_again_once_and_finished_work_never(task, row):
    assert (task.resume(), task.resume(after_seconds=20), task.resume()) == (0, 1, 0)
    task.work()
    assert (Batch.objects.get().text, task.resume(after_seconds=20)) == ("beam", 0)


def test_two_sweeps_at_once_send_one_message(task, row):
    Batch.objects.update(queued_at=F("queued_at") - timedelta(seconds=20))
    with before_the_next_update(task.resume):
        assert pieces.resume(task, Batch.objects.all()) == 0
    assert task.sent == [(row.pk, 0)]


@pytest.mark.parametrize("fault", [SystemExit, OperationalError])
def test_a_killed_worker_or_an_outage_loses_nothing(task, row, fault):
    Batch.objects.update(queued_at=F("queued_at") - timedelta(hours=1))
    task.fault = fault
    with pytest.raises(fault):
        task(row.pk, 0)
    task.fault = None
    assert (task.resume(), task.resume(after_seconds=20)) == (0, 1)
    task.work()
    assert (task.pieces_done, Batch.objects.get().text) == (4, "beam")


def test_a_broker_that_is_away_raises_nothing(task, row, monkeypatch):
    with monkeypatch.context() as broken:
        broken.setattr(task, "delay", lambda *message: 1 / 0)
        assert (pieces.queue(task, row.pk, 0), task.resume(after_seconds=20)) == (False, 0)
    assert task.resume(after_seconds=20) == 1


def test_a_bookmark_follows_the_id_and_the_turn(task):
    assert pieces.queue(task, 7, 2, 30, 40)
    assert task.sent == [(7, 2, 30, 40)]


@pytest.mark.django_db(transaction=True)
def test_the_first_message_waits_for_the_commit(task):
    with transaction.atomic():
        pieces.queue_on_commit(task, 7, 0)
        assert task.sent == []
    assert task.sent == [(7, 0)]
