"""The routes for launches and registrations, and for a lecturer's pages about the LMS."""

from marking.lti.urls import launching, services

urlpatterns = [*launching.urlpatterns, *services.urlpatterns]
