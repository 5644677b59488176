"""The audit trail's table. Its migrations are in the `records` app."""

from typing import Any, NoReturn

from django.db import models
from django.utils import timezone

from problems.models import Immutable


class AppendOnly(models.QuerySet["Change"]):
    """Refuses updates and deletes. Only erasing a student or merging accounts bypasses it."""

    def update(self, **_: Any) -> NoReturn:
        raise TypeError("the audit trail cannot be changed")

    def delete(self) -> NoReturn:
        raise TypeError("the audit trail cannot be changed")


class Change(Immutable):
    """An entry in the audit trail. Hand marks, extensions and regrades have their own tables."""

    class Kind(models.TextChoices):
        PAPER = "paper", "Paper script"
        MARKED_AGAIN = "marked-again", "Marked again"
        EXTRA_TIME = "extra-time", "Extra time"
        SETTING = "setting", "Setting changed"
        RELEASE = "release", "Release"
        ERASURE = "erasure", "Student erased"

    course = models.ForeignKey("courses.Course", models.PROTECT, related_name="+")
    kind = models.CharField(max_length=20, choices=Kind)
    at = models.DateTimeField(default=timezone.now)
    #: None for the command line.
    by = models.ForeignKey("courses.User", models.PROTECT, null=True, related_name="+")
    student = models.ForeignKey("courses.User", models.PROTECT, null=True, related_name="+")
    assignment = models.ForeignKey(
        "assignments.Assignment", models.SET_NULL, null=True, related_name="+"
    )
    #: The assignment's title at the time, kept in case it is deleted.
    title = models.TextField(blank=True)
    what = models.TextField(blank=True)
    before = models.TextField(blank=True)
    after = models.TextField(blank=True)
    reason = models.TextField(blank=True)

    objects = AppendOnly.as_manager()

    class Meta:
        app_label = "records"

    def __str__(self) -> str:
        return f"{self.kind}: {self.what}"

    def delete(self, *_: Any, **__: Any) -> NoReturn:
        raise TypeError("the audit trail cannot be changed")
