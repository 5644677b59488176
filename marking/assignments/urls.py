from django.conf import settings
from django.urls import path

from marking.assignments.views import demo, lecturer, overview, student

urlpatterns = [
    path("", overview.home, name="home"),
    path("courses/<int:course_id>/", overview.course, name="course"),
    path("questions/<int:question_id>/", student.question, name="question"),
    path("attempts/<int:attempt_id>/save/", student.save, name="save"),
    path("attempts/<int:attempt_id>/submit/", student.submit, name="submit"),
    path("attempts/<int:attempt_id>/outcome/", student.outcome, name="outcome"),
    path("courses/<int:course_id>/set/", lecturer.new_assignment, name="new-assignment"),
    path("assignments/<int:assignment_id>/", lecturer.marks, name="marks"),
    path("assignments/<int:assignment_id>/edit/", lecturer.edit_assignment, name="edit-assignment"),
    path("assignments/<int:assignment_id>/release/", lecturer.release, name="release"),
    path("assignments/<int:assignment_id>/delete/", lecturer.delete_assignment, name="delete"),
    path("questions/<int:question_id>/preview/", lecturer.preview, name="question-preview"),
    path("scripts/<int:attempt_id>/", lecturer.script, name="script"),
    path("scripts/<int:attempt_id>/try/<int:number>/", lecturer.script, name="script-try"),
    path("submissions/<int:submission_id>/mark-again/", lecturer.mark_again, name="mark-again"),
]

if settings.STEPMARK_DEMO:
    urlpatterns.append(path("demo/<slug:role>/", demo.sign_in, name="demo-sign-in"))
