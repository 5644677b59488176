"""The WSGI application, which gunicorn and `stepmark serve` run."""

import os

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "marking.site.settings")

application = get_wsgi_application()
