"""Print jobs, and the PDFs that they have made."""

from datetime import datetime, timedelta

from django.db import models
from django.urls import reverse
from django.utils import timezone

from marking.courses.models import User

KEPT_FOR = timedelta(days=7)


class PrintJob(models.Model):
    class Status(models.TextChoices):
        PRINTING = "printing"
        READY = "ready"
        FAILED = "failed"

    owner = models.ForeignKey(User, models.CASCADE, related_name="+")
    #: The problem as it was when asked for, since it may be deleted meanwhile.
    name = models.CharField(max_length=200)
    title = models.TextField()
    text = models.TextField()
    count = models.PositiveIntegerField()
    first_seed = models.BigIntegerField()
    status = models.CharField(max_length=20, choices=Status, default=Status.PRINTING)
    failure = models.TextField(blank=True)
    #: A digest of the givens of each paper so far, so that no later one repeats it.
    printed = models.JSONField(default=list)
    last_seed = models.BigIntegerField(null=True)
    #: `turn` counts the pieces stored (see `common/pieces.py`), and `starts` how often the next has
    #: been begun.
    turn = models.PositiveIntegerField(default=0)
    starts = models.PositiveIntegerField(default=0)
    queued_at = models.DateTimeField(default=timezone.now)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.count} of {self.name}"

    def get_absolute_url(self) -> str:
        return reverse("print-job", args=[self.pk])

    @property
    def done(self) -> int:
        return len(self.printed)

    @property
    def kept_until(self) -> datetime:
        return self.created_at + KEPT_FOR


class Bundle(models.Model):
    """Some of a job's papers, and their mark schemes. Loose ones are later bound as a volume."""

    job = models.ForeignKey(PrintJob, models.CASCADE, related_name="bundles")
    count = models.PositiveIntegerField()
    is_bound = models.BooleanField(default=False)
    papers = models.BinaryField()
    solutions = models.BinaryField()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.count} papers"
