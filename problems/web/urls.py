from django.urls import path

from problems.web import views

urlpatterns = [
    path("", views.library, name="library"),
    path("<slug:name>/", views.preview, name="preview"),
    path("<slug:name>/download/", views.download, name="download"),
]
