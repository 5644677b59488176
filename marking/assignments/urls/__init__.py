from marking.assignments.urls import hints_and_practice, staff, student

urlpatterns = student.urlpatterns + hints_and_practice.urlpatterns + staff.urlpatterns
