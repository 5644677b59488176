"""Every route needs a signed-in user, unless its view is marked `login_not_required`."""

from django.contrib import admin
from django.urls import include, path

from marking.site.health import healthz

urlpatterns = [
    path("", include("marking.assignments.urls")),
    path("", include("marking.courses.urls")),
    path("library/", include("problems.urls")),
    path("problems/", include("marking.authoring.urls")),
    path("admin/", admin.site.urls),
    path("healthz", healthz, name="healthz"),
]
