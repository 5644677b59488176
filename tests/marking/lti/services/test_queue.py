"""A platform that is down, slow or refusing, and a worker or broker that fails."""

from datetime import timedelta
from email.utils import format_datetime
from types import SimpleNamespace

import pytest
from django.db import OperationalError

from marking.common.queues import BACKGROUND, queue_of
from marking.lti import tasks
from marking.lti.models import Contact, Delivery
from marking.lti.services import deliveries, turns
from marking.site import upkeep
from tests.support.classroom import text_of
from tests.support.lms.connected import THREE
from tests.support.lms.web import Reply
from tests.support.upkeep import tick


def waits(room, times, read):
    """Seconds from each try to the next, none of which may come a moment sooner."""
    found = []
    while len(found) < times and (due := read()):
        found.append(round((due - room.clock.now()).total_seconds()))
        calls = len(room.lms.paths)
        room.sweep(seconds=found[-1] - 1)
        assert len(room.lms.paths) == calls
        room.sweep(seconds=1.1)
        assert len(room.lms.paths) > calls
    return found


def rest(room):
    return Contact.objects.get(platform=room.platform).rests_until


@pytest.fixture
def metrics(client, settings):
    settings.STEPMARK_METRICS_TOKEN = "placeholder"
    return lambda: client.get("/metrics", headers={"Authorization": "Bearer placeholder"}).text


def test_a_background_workers_timer_asks_for_the_sweep(room, monkeypatch):
    monkeypatch.setattr(upkeep, "connection", SimpleNamespace(close=lambda: None))
    monkeypatch.setattr(upkeep.embedded_queue, "purge_delivered", lambda: None)
    room.hand_in("ann")
    tick(BACKGROUND)
    assert room.column.marks == {"ann": 5}


def test_marks_wait_out_an_outage_and_only_the_latest_is_sent(room, admin_client, metrics):
    room.hand_in("ann", THREE)
    room.lms.server.is_down = True
    for _ in range(20):
        room.sweep(hours=12)
    room.hand_in("ann")
    room.browser.force_login(room.lecturer)
    trouble = "Stepmark cannot get through to Learn. The LMS could not be reached."
    assert trouble in room.page()
    assert trouble in room.page("/status/")
    assert trouble in text_of(admin_client.get("/status/").text)
    assert room.states() == {"ann": "Waiting to be sent"}
    assert "stepmark_lms_unreachable 1.0" in metrics()
    assert "stepmark_lms_marks_waiting 1.0" in metrics()

    room.lms.server.is_down = False
    room.sweep(minutes=11)
    assert [score["scoreGiven"] for score in room.column.scores] == [5]
    assert "cannot get through" not in room.page() + room.page("/status/")
    assert "stepmark_lms_unreachable 0.0" in metrics()


def test_a_platform_that_is_down_gets_one_call_a_rest_and_the_rests_double(room):
    for name in ("ann", "bob", "cat"):
        room.hand_in(name)
    room.lms.refuse("scores", 503)
    room.sweep()
    assert waits(room, 9, lambda: rest(room)) == [5, 10, 20, 40, 80, 160, 320, 600, 600]
    assert room.lms.calls("scores") == 10
    room.lms.script.clear()
    room.press()
    assert len(room.column.marks) == 3


@pytest.mark.parametrize(
    ("status", "text", "header", "seconds"),
    [
        (429, "", "120", 120),
        (503, "", "a date", 3600),
        (503, "", "9" * 30, 6 * 3600),
        (502, "", "soon", 5),
        (403, "403 Forbidden (Rate Limit Exceeded)", "", 5),
    ],
)
def test_a_busy_platform_is_left_for_as_long_as_it_asks(room, status, text, header, seconds):
    if header == "a date":
        header = format_datetime(room.clock.now() + timedelta(seconds=3605), usegmt=True)
    room.hand_in("ann")
    room.lms.refuse("scores", status, text, Retry_After=header)
    room.sweep()
    assert (rest(room) - room.clock.now()).total_seconds() == pytest.approx(seconds, abs=1.1)
    assert Delivery.objects.get().failures == 0


def test_a_platform_that_hangs_rests_four_times_as_long_as_it_took(room):
    room.hand_in("ann")
    room.lms.on("scores", lambda _: room.clock.advance(seconds=15) or Reply("", 504))
    room.sweep()
    assert waits(room, 1, lambda: rest(room)) == [60]


def test_one_students_refusal_holds_up_nobody_and_is_tried_again_until_given_up(room, metrics):
    room.hand_in("ann")
    room.hand_in("bob")
    room.leave("ann")
    room.sweep()
    assert room.states() == {"ann": "Not sent", "bob": "Sent"}
    assert room.states(failed="") == {"ann": "Not sent"}
    assert "not its student (HTTP 422). Next try" in room.page()
    assert "stepmark_lms_marks_refused 1.0" in metrics()

    refused = Delivery.objects.filter(identity__subject="ann")
    assert waits(room, 99, lambda: refused.get().due_at) == [5 * 2**n for n in range(16)]
    assert "will not be tried again unless you resend it" in room.page()
    room.enrol_there("ann")
    assert "queued to be sent again" in room.press(student=room.user("ann").pk)
    assert [score["userId"] for score in room.column.scores] == ["bob", "ann"]
    assert "has not taken" not in room.page()


def test_resending_everything_sends_marks_that_had_arrived(room):
    room.hand_in("ann")
    room.hand_in("bob", THREE)
    room.sweep()
    room.column.scores.clear()
    room.press()
    assert room.column.marks == {"ann": 5, "bob": 3}


def test_a_column_that_always_times_out_does_not_block_the_platforms_others(room, connect):
    other = connect()
    room.hand_in("ann")
    other.hand_in("bob")
    room.lms.refuse(f"{room.there.id}/.*scores", 504)
    room.sweep()
    room.sweep(seconds=6)
    assert (room.column.marks, other.column.marks) == ({}, {"bob": 5})


def test_a_dead_platform_does_not_block_another(room, connect, lms):
    other = connect(platform=lms.register(name="Other", issuer="https://other.example"))
    room.hand_in("ann")
    other.hand_in("bob")
    lms.refuse(f"{room.there.id}/", 503)
    room.sweep()
    assert (room.column.marks, other.column.marks) == ({}, {"bob": 5})
    assert "cannot get through" in room.page("/status/")
    assert "cannot get through" not in other.page()


def test_a_slow_platform_goes_to_the_back_of_the_background_queue(room, monkeypatch):
    queued = []
    monkeypatch.setattr(tasks.call_lms, "delay", lambda *turn: queued.append(turn))
    room.hand_in("ann")
    room.hand_in("bob")
    room.lms.on("scores", lambda _: room.clock.advance(seconds=3))
    room.sweep()
    room.sweep()
    assert queued == [(room.platform.pk, 0)] * 2
    for copy in list(queued):
        tasks.call_lms(*copy)
    assert (len(room.column.scores), queued[2:]) == (1, [(room.platform.pk, 1)])
    tasks.call_lms(*queued[-1])
    assert len(room.column.scores) == 2
    assert {queue_of(task.name) for task in (tasks.call_lms, tasks.sweep_lms)} == {BACKGROUND}


def test_a_turn_is_taken_over_only_once_its_worker_must_be_dead(room, clock):
    room.hand_in("ann")
    Contact.objects.create(platform=room.platform, busy_until=clock.now() + timedelta(minutes=2))
    room.sweep()
    assert room.column.scores == []
    room.sweep(minutes=2)
    assert room.column.marks == {"ann": 5}


def test_a_database_outage_blames_no_mark(room, monkeypatch):
    room.hand_in("ann")
    room.lms.refuse("scores", 503)
    room.sweep()
    room.lms.script.clear()
    room.clock.advance(minutes=1)

    def away(*_):
        raise OperationalError

    with monkeypatch.context() as patch:
        patch.setattr(deliveries, "message", away)
        with pytest.raises(OperationalError):
            turns.take(room.platform.pk, 1)
    assert Delivery.objects.get().failures == 0
    room.sweep()
    assert room.column.marks == {"ann": 5}


def test_a_fault_of_ours_stops_only_its_own_mark(room, monkeypatch, caplog):
    room.hand_in("ann")
    room.hand_in("bob")
    sound = deliveries.message
    monkeypatch.setattr(deliveries, "message", lambda *a: 1 / 0 if "ann" in a else sound(*a))
    room.sweep()
    assert room.column.marks == {"bob": 5}
    assert "Something went wrong in Stepmark" in room.page()
    assert [record.exc_info[0] for record in caplog.records] == [ZeroDivisionError]
    caplog.clear()


def test_one_token_serves_until_the_platform_revokes_it(room, no_token):
    room.hand_in("ann")
    room.sweep()
    room.hand_in("bob")
    room.lms.refuse("scores", 401)
    room.sweep()
    assert room.lms.calls("token") == 1
    room.lms.script.clear()
    room.sweep(seconds=6)
    assert (room.lms.calls("token"), len(room.column.marks)) == (2, 2)


def test_a_token_that_is_refused_or_unreadable_loses_no_mark(room, no_token):
    room.hand_in("ann")
    unreadable = ["[]", "{}", '{"access_token": 7}', '{"access_token": "a\\nb"}']
    for reply, words in [
        (Reply("invalid_client", 401), "An administrator should check its registration"),
        (Reply("<html>"), "no access token"),
        *((Reply(text), "access token cannot be read") for text in unreadable),
    ]:
        room.lms.on("token", reply)
        room.sweep(minutes=11)
        assert words in room.page()
    room.lms.script.clear()
    room.sweep(minutes=11)
    assert room.column.marks == {"ann": 5}


def test_a_platform_that_is_switched_off_is_not_called(room):
    room.hand_in("ann")
    room.platform.is_active = False
    room.platform.save()
    assert "An administrator has switched off Learn" in room.press()
    room.sync()
    assert room.lms.paths == []
    room.platform.is_active = True
    room.platform.save()
    room.sweep()
    assert room.column.marks == {"ann": 5}
