"""Every route needs a signed-in user, unless its view is marked `login_not_required`."""

from django.conf import settings
from django.contrib import admin
from django.urls import include, path

from marking.demo import views as demo
from marking.site.monitoring.health import healthz, livez
from marking.site.monitoring.metrics import metrics
from marking.site.monitoring.status import status
from marking.site.web import course_pages

urlpatterns = [
    path("", course_pages.home, name="home"),
    path("courses/<int:course_id>/", course_pages.course, name="course"),
    path("", include("marking.assignments.urls")),
    path("", include("marking.courses.urls")),
    path("", include("marking.gradebook.urls")),
    path("", include("marking.records.urls")),
    path("", include("marking.printing.urls")),
    path("", include("marking.lti.urls")),
    path("", include("marking.api.urls")),
    path("library/", include("problems.web.urls")),
    path("problems/", include("marking.authoring.urls")),
    path("admin/", admin.site.urls),
    path("healthz", healthz, name="healthz"),
    path("livez", livez, name="livez"),
    path("metrics", metrics, name="metrics"),
    path("status/", status, name="status"),
]

if settings.STEPMARK_DEMO:
    urlpatterns.append(path("demo/<slug:role>/", demo.sign_in, name="demo-sign-in"))

handler500 = "marking.common.outages.server_error"
