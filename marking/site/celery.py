"""The Celery app: `celery -A marking.site worker`."""

import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "marking.site.settings")

app = Celery("stepmark")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
# Shared tasks look for the app of their thread, and the site has many threads.
app.set_default()
