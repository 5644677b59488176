from django.apps import AppConfig
from django.contrib.auth.signals import user_logged_in


class CoursesConfig(AppConfig):
    name = "marking.courses"
    default_auto_field = "django.db.models.BigAutoField"

    def ready(self) -> None:
        from marking.courses.accounts.passwords import note_sign_in
        from marking.courses.sso import note_proof

        user_logged_in.connect(note_sign_in)
        user_logged_in.connect(note_proof)
