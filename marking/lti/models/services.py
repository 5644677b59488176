"""The state of the calls to an LMS: marks sent or still to send, and class lists read."""

from django.db import models
from django.utils import timezone

from marking.assignments.models import Assignment
from marking.courses.models import Identity
from marking.lti.models.links import Context, Platform


class Contact(models.Model):
    """The state of the calls to one platform. Only one worker calls it at a time."""

    platform = models.OneToOneField(Platform, models.CASCADE, primary_key=True)
    #: Only the message for this turn runs, so its copies do nothing: see `common/pieces.py`.
    turn = models.PositiveBigIntegerField(default=0)
    busy_until = models.DateTimeField(default=timezone.now)
    #: After the platform fails to answer, it is not called again until this time.
    rests_until = models.DateTimeField(default=timezone.now)
    failures = models.PositiveIntegerField(default=0)
    failure = models.TextField(blank=True)

    def __str__(self) -> str:
        return f"contact with {self.platform}"


class Column(models.Model):
    """A column of an LMS's gradebook, which is kept equal to an assignment's totals."""

    context = models.ForeignKey(Context, models.CASCADE, related_name="columns")
    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="lti_columns")
    #: Empty until it is found or made, when there is first a mark to send.
    url = models.TextField(blank=True)
    #: When a total may last have changed. The longer ago, the less often totals are compared.
    stirred_at = models.DateTimeField(default=timezone.now)
    compare_at = models.DateTimeField(default=timezone.now, db_index=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.assignment} in {self.context}"


class Delivery(models.Model):
    """The latest score for one student in one column: queued, arrived, or given up."""

    column = models.ForeignKey(Column, models.CASCADE, related_name="deliveries")
    identity = models.ForeignKey(Identity, models.CASCADE, related_name="lti_deliveries")
    #: A score of None clears an earlier one. These three are only for noticing a change: the total
    #: is read again just before it is sent.
    score = models.FloatField(null=True)
    out_of = models.FloatField(default=0)
    is_final = models.BooleanField(default=False)
    #: The timestamp last sent, which the LMS may have taken even if it did not say so.
    stamped_at = models.DateTimeField(null=True)
    arrived_at = models.DateTimeField(null=True)
    due_at = models.DateTimeField(null=True)
    failures = models.PositiveIntegerField(default=0)
    failure = models.TextField(blank=True)

    class Meta:
        verbose_name_plural = "deliveries"
        constraints = [
            models.UniqueConstraint(fields=["column", "identity"], name="one_delivery_a_cell")
        ]
        indexes = [
            models.Index(
                fields=["due_at"], condition=models.Q(due_at__isnull=False), name="to_deliver"
            )
        ]

    def __str__(self) -> str:
        return f"{self.identity} in {self.column}"


class Bookmark(models.Model):
    """How far the sweep has read a table for changes to marks."""

    table = models.CharField(max_length=100, primary_key=True)
    read_to = models.BigIntegerField()

    def __str__(self) -> str:
        return self.table


class Sync(models.Model):
    """The reading of an LMS course's class list, a page at a time."""

    context = models.OneToOneField(Context, models.CASCADE, primary_key=True, related_name="sync")
    due_at = models.DateTimeField(null=True, db_index=True)
    asked_at = models.DateTimeField(default=timezone.now)
    #: These four describe the reading that is under way, if there is one.
    started_at = models.DateTimeField(null=True)
    next_url = models.TextField(blank=True)
    pages = models.PositiveIntegerField(default=0)
    is_rereading = models.BooleanField(default=False)
    #: When the list was last read to its end.
    finished_at = models.DateTimeField(null=True)
    failures = models.PositiveIntegerField(default=0)
    failure = models.TextField(blank=True)

    def __str__(self) -> str:
        return f"class list of {self.context}"


class Listing(models.Model):
    """Someone whom an LMS course's class list names, or once named."""

    class State(models.TextChoices):
        LISTED = "listed"
        #: Inactive, or missing from a whole reading.
        LEFT = "left"
        #: A sync removed them from the course for leaving, so a sync may bring them back.
        REMOVED = "removed"

    context = models.ForeignKey(Context, models.CASCADE, related_name="listings")
    identity = models.ForeignKey(Identity, models.CASCADE, related_name="lti_listings")
    state = models.CharField(max_length=10, choices=State, default=State.LISTED)
    #: The start of the last reading that had them as active.
    listed_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["context", "identity"], name="listed_once")]

    def __str__(self) -> str:
        return f"{self.identity} in {self.context}"
