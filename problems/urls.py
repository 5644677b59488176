from django.urls import path

from problems import paper_views, views

urlpatterns = [
    path("", views.library, name="library"),
    path("<slug:name>/", views.preview, name="preview"),
    path("<slug:name>/papers/", paper_views.papers, name="papers"),
    path("<slug:name>/download/", views.download, name="download"),
]
