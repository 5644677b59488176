"""Housekeeping, the only task that Celery beat sends. It deletes what is no longer needed."""

from datetime import timedelta

from celery import shared_task
from django.core.management import call_command
from django.utils import timezone

from marking.api import housekeeping
from marking.common import throttles
from marking.common.models import Heartbeat
from marking.lti.launch import launches
from marking.printing import jobs


@shared_task
def keep_house() -> None:
    call_command("clearsessions")
    jobs.forget_old()
    housekeeping.forget_old()
    launches.forget_old()
    throttles.forget_full()
    Heartbeat.objects.filter(seen_at__lt=timezone.now() - timedelta(hours=1)).delete()
