from django.urls import path

from marking.assignments.views import extensions, invigilation, lecturer, release

urlpatterns = [
    path("courses/<int:course_id>/set/", lecturer.new_assignment, name="new-assignment"),
    path("assignments/<int:assignment_id>/edit/", lecturer.edit_assignment, name="edit-assignment"),
    path("assignments/<int:assignment_id>/release/", release.release, name="release"),
    path("assignments/<int:assignment_id>/delete/", lecturer.delete_assignment, name="delete"),
    path("assignments/<int:assignment_id>/extensions/", extensions.extensions, name="extensions"),
    path("assignments/<int:assignment_id>/sittings/", invigilation.sittings, name="sittings"),
    path("questions/<int:question_id>/preview/", lecturer.preview, name="question-preview"),
]
