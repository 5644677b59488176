"""The status page and the metrics."""

import signal
from datetime import timedelta

import pytest
from django.db import connection
from django.db.models import F
from django.utils import timezone
from prometheus_client.parser import text_string_to_metric_families

from marking.assignments.models import Marking
from marking.assignments.work import sittings
from marking.assignments.work.attempts import open_attempt
from marking.assignments.work.submissions import mark_again, store_submission
from marking.common import embedded_queue
from marking.common.models import Heartbeat
from marking.common.queues import BACKGROUND, LIVE
from marking.courses.models import Course
from tests.support.classroom import RIGHT, enrol, set_tie, signed_in, text_of

TOKEN = "placeholder-metrics-token"


@pytest.fixture(autouse=True)
def service(db, settings, monkeypatch):
    settings.STEPMARK_METRICS_TOKEN = TOKEN
    monkeypatch.setattr(embedded_queue, "depths", lambda: {BACKGROUND: 7})
    # Ahead, so that a slow test does not find them silent.
    seen_at = timezone.now() + timedelta(hours=1)
    for queue in (LIVE, BACKGROUND):
        Heartbeat.objects.create(worker=f"{queue}@here", seen_at=seen_at, queues=[queue])


def submitted(title, **marking):
    course = Course.objects.create(title=title)
    student = enrol(course, f"{title}-student")
    sittings.start(set_tie(course, mode="exam", minutes=60).assignment, student, "")
    submission, _ = store_submission(open_attempt(set_tie(course), student), RIGHT, "point")
    submission.markings.update(**marking)
    return course, submission


def page(client):
    return text_of(client.get("/status/").text)


def scrape(client):
    text = client.get("/metrics", headers={"Authorization": f"Bearer {TOKEN}"}).text
    return {
        " ".join([sample.name.removeprefix("stepmark_"), *sample.labels.values()]): sample.value
        for family in text_string_to_metric_families(text)
        for sample in family.samples
    }


def test_the_page_says_what_is_wrong(admin_client):
    assert "The service is working" in page(admin_client)
    assert "stepmark-background 7 1" in page(admin_client)
    submitted("Steel", requested_at=timezone.now() - timedelta(minutes=30))
    assert "Marking is behind" in page(admin_client)
    assert "Waiting 1 Oldest waiting 30 min" in page(admin_client)

    Heartbeat.objects.update(seen_at=timezone.now() - timedelta(minutes=20))
    said = page(admin_client)
    for words in ("No worker is marking", "No background worker", "Silent , 20 min ago"):
        assert words in said
    assert "is working" not in said


def test_a_lecturer_sees_only_their_own_exams_and_faults(admin_client):
    fault = {"status": "fault", "finished_at": timezone.now()}
    (steel, submission), _ = submitted("Steel", **fault), submitted("Timber", **fault)
    lecturer = signed_in(enrol(steel, "lecturer", "lecturer"))
    assert "Steel : 1 submission" in page(lecturer)
    assert "Sheet 1 Steel 1" in page(lecturer)
    assert "Timber" not in page(lecturer)
    assert "Timber: 1 submission" in page(admin_client)
    mark_again(submission)
    assert "marker failed" not in page(lecturer)


def test_a_frozen_or_stopped_redis_is_reported(admin_client, settings, redis_server, monkeypatch):
    settings.REDIS_URL = redis_server.url
    assert admin_client.get("/healthz").status_code == 200
    monkeypatch.setattr("marking.site.monitoring.measurements._REDIS_SECONDS", 0.2)
    redis_server.process.send_signal(signal.SIGSTOP)
    try:
        assert admin_client.get("/healthz").text == "Redis does not answer\n"
        assert "Redis does not answer. Students can still save" in page(admin_client)
    finally:
        redis_server.process.send_signal(signal.SIGCONT)
    redis_server.stop()
    found = scrape(admin_client)
    assert (found["broker_up"], found["database_up"]) == (0, 1)
    assert "queue_depth stepmark" not in found


def test_metrics_need_the_token_and_are_absent_without_one(admin_client, settings):
    def status(header):
        return admin_client.get("/metrics", headers={"Authorization": header}).status_code

    wrong = ["", "Bearer ", f"Bearer {TOKEN[:-1]}", f"Basic {TOKEN}", "Bearer é"]
    assert {status(header) for header in wrong} == {401}
    settings.STEPMARK_METRICS_TOKEN = ""
    assert status("Bearer ") == 404


def test_metrics_tell_of_queues_waiting_work_delays_and_faults(client):
    now = timezone.now()
    submitted("Waiting", requested_at=now - timedelta(hours=1))
    submitted("Marked", status="marked", finished_at=now, requested_at=now - timedelta(seconds=3))
    submitted("Faulty", status="fault", finished_at=now - timedelta(hours=2))
    before = scrape(client).get("requests_total sign-in 200", 0)
    client.get("/sign-in/")
    found = scrape(client)
    expected = {
        "queue_depth stepmark": 0,
        "queue_depth stepmark-background": 7,
        "workers stepmark": 1,
        "submissions": 3,
        "submissions_waiting": 1,
        "sittings": 3,
        "marker_faults": 1,
        "marking_delay_seconds 0.95": 3,
        "requests_total sign-in 200": before + 1,
    }
    assert {name: found[name] for name in expected} == expected
    assert found["oldest_waiting_seconds"] >= 3600
    Marking.objects.update(finished_at=F("finished_at") - timedelta(days=1))
    assert scrape(client)["marker_faults"] == 0


def test_metrics_answer_without_the_database(client):
    connection.cursor().execute("DROP TABLE site_heartbeat")
    found = scrape(client)
    assert found["database_up"] == 0
    assert "submissions_waiting" not in found
