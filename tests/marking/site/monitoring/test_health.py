from datetime import timedelta

import pytest
from django.db import connection
from django.utils import timezone

from marking.common.models import Heartbeat

pytestmark = pytest.mark.django_db


def test_healthy_with_a_live_worker(client):
    Heartbeat.objects.create(worker="w", seen_at=timezone.now(), queues=["stepmark"])
    assert client.get("/healthz").status_code == 200


def test_unhealthy_once_the_worker_has_gone_quiet(client):
    seen_at = timezone.now() - timedelta(seconds=11)
    Heartbeat.objects.create(worker="w", seen_at=seen_at, queues=["stepmark"])
    response = client.get("/healthz")
    assert (response.status_code, response.text) == (503, "no worker is running\n")


def test_unhealthy_with_only_a_background_worker(client):
    Heartbeat.objects.create(worker="w", seen_at=timezone.now(), queues=["stepmark-background"])
    response = client.get("/healthz")
    assert (response.status_code, response.text) == (503, "no worker is marking\n")


def test_unhealthy_when_the_database_fails(client):
    connection.cursor().execute("DROP TABLE site_heartbeat")
    response = client.get("/healthz")
    assert (response.status_code, response.text) == (503, "the database does not answer\n")
