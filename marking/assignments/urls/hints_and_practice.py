from django.urls import path

from marking.assignments.views import hints_and_practice, sketches

urlpatterns = [
    path("attempts/<int:attempt_id>/hint/", hints_and_practice.hint, name="take-hint"),
    path("attempts/<int:attempt_id>/check/", hints_and_practice.check, name="check-step"),
    path("attempts/<int:attempt_id>/solution/", hints_and_practice.solution, name="see-solution"),
    path(
        "attempts/<int:attempt_id>/new-variant/", hints_and_practice.new_variant, name="new-variant"
    ),
    path("attempts/<int:attempt_id>/attach/", sketches.attach, name="attach-sketch"),
    path("attempts/<int:attempt_id>/detach/", sketches.remove, name="remove-sketch"),
    path("practice/<int:assignment_id>/progress/", hints_and_practice.progress, name="progress"),
    path("sketches/<int:sketch_id>/", sketches.sketch, name="sketch"),
]
