from django.apps import AppConfig


class SiteConfig(AppConfig):
    name = "marking.site"

    def ready(self) -> None:
        # Here rather than in the package, which the commands without a database also import.
        import marking.site.celery  # noqa: F401
