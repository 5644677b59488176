from django.apps import AppConfig


class CoursesConfig(AppConfig):
    name = "marking.courses"
    default_auto_field = "django.db.models.BigAutoField"
