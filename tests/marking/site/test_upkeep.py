from datetime import timedelta
from types import SimpleNamespace

import pytest
from django.contrib.sessions.models import Session
from django.db.models import F
from django.utils import timezone

from marking.common.models import Allowance, Heartbeat
from marking.common.queues import BACKGROUND, LIVE
from marking.site import upkeep
from marking.site.celery import app
from marking.site.models import Chore
from marking.site.tasks import keep_house
from tests.support.upkeep import tick


def test_only_marking_and_the_sweep_are_live():
    app.loader.import_default_modules()
    ours = [name for name in app.tasks if name.startswith("marking.")]
    queues = {name.rsplit(".")[-1]: app.amqp.router.route({}, name)["queue"].name for name in ours}
    assert {name for name, queue in queues.items() if queue == LIVE} == {"mark_submission", "sweep"}
    assert {queues[name] for name in ("regrade_batch", "print_piece")} == {BACKGROUND}
    assert [entry["task"] for entry in app.conf.beat_schedule.values()] == [keep_house.name]


@pytest.fixture
def asked(db, monkeypatch):
    calls = []
    # The database's clock cannot be stopped, and a slow machine would outlast a claim.
    monkeypatch.setattr("marking.site.models.Now", timezone.now)
    monkeypatch.setattr(upkeep, "connection", SimpleNamespace(close=lambda: None))
    monkeypatch.setattr(upkeep.embedded_queue, "purge_delivered", lambda: None)
    monkeypatch.setattr(upkeep.sweep, "apply_async", lambda **_: calls.append("sweep"))
    monkeypatch.setattr(upkeep, "resume_prints", lambda: calls.append("resume"))
    monkeypatch.setattr(keep_house, "delay", lambda: calls.append("house"))
    return calls


@pytest.mark.parametrize("seconds", [5, -3600], ids=["later", "clock put back"])
def test_many_workers_ask_for_one_sweep_each_time(asked, seconds):
    for _ in range(2):
        for _ in range(5):
            tick(LIVE, BACKGROUND)
        Chore.objects.update(claimed_at=F("claimed_at") - timedelta(seconds=seconds))
    assert asked == ["sweep", "resume"] * 2


def test_a_worker_asks_only_for_what_it_takes_and_serve_keeps_house(asked):
    tick(BACKGROUND)
    assert asked == ["resume"]
    tick(LIVE, BACKGROUND, stepmark_has_no_beat=True)
    assert asked == ["resume", "sweep", "house"]


def test_housekeeping_removes_only_what_is_stale(db):
    for name, hours in [("old", -2), ("new", 2)]:
        moment = timezone.now() + timedelta(hours=hours)
        Session.objects.create(session_key=name, expire_date=moment)
        Heartbeat.objects.create(worker=name, seen_at=moment)
        Allowance.objects.create(digest=name, full_at=moment.timestamp())
    keep_house()
    assert [model.objects.get().pk for model in (Session, Heartbeat, Allowance)] == ["new"] * 3
