"""Regrades, and files of scripts typed up from paper."""

from copy import copy

from django.db import models
from django.urls import reverse
from django.utils import timezone

from marking.assignments.models import Assignment, Question
from marking.courses.models import DecimalMark, User
from problems.models import Immutable, ProblemVersion

#: The fields of a question that a regrade switches.
KEY = ("version", "steps", "marks", "open_marks", "edition")


class Regrade(models.Model):
    """Marking an assignment again, under other keys or rules or the same ones.

    Its id is the edition that it marks under, so no edition is ever used twice.
    """

    class Status(models.TextChoices):
        PROPOSED = "proposed"
        DISCARDED = "discarded"
        APPLIED = "applied"
        UNDONE = "undone"

    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="regrades")
    status = models.CharField(max_length=20, choices=Status, default=Status.PROPOSED)
    reason = models.TextField()
    old_rules = models.JSONField()
    new_rules = models.JSONField()

    started_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    started_at = models.DateTimeField(auto_now_add=True)
    applied_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    applied_at = models.DateTimeField(null=True)
    #: How many students' totals rose and fell when it was applied.
    gained = models.PositiveIntegerField(default=0)
    lost = models.PositiveIntegerField(default=0)
    #: Who discarded or undid it.
    ended_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    ended_at = models.DateTimeField(null=True)

    #: True from a change of status until the workers have been through every submission.
    is_marking = models.BooleanField(default=True)
    #: Only a task sent for this turn runs, so copies of a task die out.
    turn = models.PositiveIntegerField(default=0)
    queued_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(
                fields=["assignment"],
                condition=models.Q(status="proposed"),
                name="one_regrade_at_a_time",
            )
        ]

    def __str__(self) -> str:
        return f"regrade of {self.assignment}: {self.status}"

    def get_absolute_url(self) -> str:
        return reverse("regrade", args=[self.assignment_id, self.pk])

    @property
    def is_proposed(self) -> bool:
        return self.status == self.Status.PROPOSED

    def changes(self) -> list["KeyChange"]:
        return list(self.keys.select_related("question", "old_version", "new_version"))


class KeyChange(Immutable):
    """What a regrade changes in one question: its `KEY` fields before and after."""

    regrade = models.ForeignKey(Regrade, models.CASCADE, related_name="keys")
    question = models.ForeignKey(Question, models.CASCADE, related_name="key_changes")
    old_version = models.ForeignKey(ProblemVersion, models.PROTECT, related_name="+")
    old_steps = models.JSONField(null=True)
    old_marks = models.FloatField()
    old_open_marks = models.FloatField()
    old_edition = models.PositiveIntegerField()
    new_version = models.ForeignKey(ProblemVersion, models.PROTECT, related_name="+")
    new_steps = models.JSONField(null=True)
    new_marks = models.FloatField()
    new_open_marks = models.FloatField()
    new_edition = models.PositiveIntegerField()
    #: Sentences on how the two versions differ.
    notes = models.JSONField(default=list)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.old_version} to {self.new_version}"

    @property
    def before(self) -> Question:
        return self._question("old")

    @property
    def after(self) -> Question:
        return self._question("new")

    def _question(self, side: str) -> Question:
        question = copy(self.question)
        for name in KEY:
            setattr(question, name, getattr(self, f"{side}_{name}"))
        return question


class ScriptUpload(models.Model):
    """An uploaded file of paper scripts, kept from preview to storing and then as a record."""

    question = models.ForeignKey(Question, models.CASCADE, related_name="+")
    name = models.CharField(max_length=200)
    #: Emptied once the scripts are stored.
    content = models.BinaryField()
    decimal_mark = models.CharField(max_length=5, choices=DecimalMark)
    #: The version that the papers were printed from, which turns each seed into givens.
    printed_from = models.ForeignKey(ProblemVersion, models.PROTECT, related_name="+")
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(auto_now_add=True)
    stored_at = models.DateTimeField(null=True)
    scripts_stored = models.PositiveIntegerField(default=0)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("paper-upload", args=[self.question.assignment_id, self.pk])
