from django.urls import path

from marking.lti.views import services

urlpatterns = [
    path("courses/<int:course_id>/lms/", services.class_list, name="lms-class"),
    path("assignments/<int:assignment_id>/lms/", services.marks, name="lms-marks"),
]
