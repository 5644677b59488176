"""The models of marks: markings, step results, hand marks and students' queries."""

from collections.abc import Iterable, Mapping
from typing import Self

from django.db import models
from django.db.models import Exists, F, OuterRef, Q
from django.utils import timezone

from marking.common.prepared import insert_rows
from marking.courses.models import User
from marking.marker.results import MarkedStep
from problems.models import Immutable, ProblemVersion


class MarkingQuerySet(models.QuerySet["Marking"]):
    def standing(self, editions: Mapping[int, int] | None = None) -> Self:
        """Keep each submission's marking that counts: the latest in its question's edition.

        `editions` maps the ids of questions to editions to use in place of the stored ones.
        """
        question = "submission__attempt__question"
        if editions is None:
            in_edition = Q(edition=F(f"{question}__edition"))
        else:
            in_edition = Q(pk__in=[])
            for pk, edition in editions.items():
                in_edition |= Q(**{question: pk}, edition=edition)
        later = Marking.objects.filter(
            submission=OuterRef("submission"), edition=OuterRef("edition"), pk__gt=OuterRef("pk")
        )
        return self.filter(in_edition, ~Exists(later))


class Marking(models.Model):
    """One pass of the marker over a submission.

    It is stored as waiting, and gets its outcome once. Marking again adds another, and
    `Marking.objects.standing()` finds the one that counts.
    """

    class Status(models.TextChoices):
        WAITING = "waiting"
        MARKED = "marked"
        FAULT = "fault"

    submission = models.ForeignKey(
        "assignments.Submission", models.CASCADE, related_name="markings"
    )
    edition = models.PositiveIntegerField(default=0)
    status = models.CharField(max_length=20, choices=Status, default=Status.WAITING)
    #: What it is marked under: the version that holds the key, and the fields of a `Policy`.
    version = models.ForeignKey(ProblemVersion, models.PROTECT, related_name="+", db_index=False)
    policy = models.JSONField()
    score = models.FloatField(null=True)
    fault = models.TextField(blank=True)
    requested_at = models.DateTimeField(auto_now_add=True)
    queued_at = models.DateTimeField(default=timezone.now)
    times_requeued = models.PositiveIntegerField(default=0)
    #: How often it has killed or hung the marker's process.
    crashes = models.PositiveSmallIntegerField(default=0, db_default=0)
    finished_at = models.DateTimeField(null=True)

    objects = MarkingQuerySet.as_manager()

    class Meta:
        constraints = [
            # Its index also lets the sweep find the few waiting markings among the finished ones.
            models.UniqueConstraint(
                fields=["submission", "edition"],
                condition=Q(status="waiting"),
                name="one_waiting_marking_an_edition",
            )
        ]
        indexes = [models.Index(fields=["finished_at"], condition=Q(status="fault"), name="faults")]

    def __str__(self) -> str:
        return f"{self.status}: {self.submission}"


#: A marking, with the marker's result for each step.
Judged = tuple[Marking, list[MarkedStep]]


class StepResult(Immutable):
    """The outcome, score and feedback that one marking gave one step."""

    # It needs no index of its own: the unique constraint's index starts with it.
    marking = models.ForeignKey(Marking, models.CASCADE, related_name="steps", db_index=False)
    step = models.TextField()
    #: A value of `Outcome`; `slip` is a value of `Slip`, or empty.
    outcome = models.CharField(max_length=20)
    slip = models.CharField(max_length=40, blank=True)
    #: The slip in words that hold for every variant, to count it across a class.
    finding = models.TextField(blank=True)
    score = models.FloatField()
    feedback = models.TextField()
    #: Whether it is correct by one of the step's accepted alternatives, and not by its key.
    by_alternative = models.BooleanField(default=False, db_default=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["marking", "step"], name="one_result_a_step")
        ]

    def __str__(self) -> str:
        return f"{self.step}: {self.outcome}"

    @classmethod
    def store(cls, judged: Iterable[Judged]) -> None:
        """Insert the step results of these markings, which must be stored already."""
        rows = [
            {"marking_id": marking.pk, **cls.columns_of(step)}
            for marking, steps in judged
            for step in steps
        ]
        insert_rows(cls, rows)

    @staticmethod
    def columns_of(step: MarkedStep) -> dict[str, object]:
        """The `StepResult` fields that store the marker's result for one step."""
        return {
            "step": step.id,
            "outcome": step.outcome,
            "slip": step.slip or "",
            "finding": step.finding,
            "score": step.score,
            "feedback": step.feedback,
            "by_alternative": step.by_alternative,
        }


class HandMarkQuerySet(models.QuerySet["HandMark"]):
    def standing(self) -> Self:
        """Keep each answer's hand mark that counts: its latest, unless that is a withdrawal."""
        later = HandMark.objects.filter(
            attempt=OuterRef("attempt"),
            step=OuterRef("step"),
            since=OuterRef("since"),
            pk__gt=OuterRef("pk"),
        )
        return self.filter(~Exists(later), score__isnull=False)


class HandMark(Immutable):
    """A mark that a person gave one answer: an open part's mark, or an override.

    The latest counts. It belongs to the answer, not to a marking, so it outlasts a regrade and any
    later try that leaves the answer as it was. `scoring.is_outdone` is the one exception.
    """

    attempt = models.ForeignKey("assignments.Attempt", models.PROTECT, related_name="hand_marks")
    step = models.TextField()
    #: Identifies the answer by the try that first gave it: `Submission.since(step)`.
    since = models.PositiveIntegerField()
    #: The number of the try that the person was looking at, where that is known.
    given_on = models.PositiveIntegerField(null=True)
    #: None withdraws the previous hand mark.
    score = models.FloatField(null=True)
    #: False for an override, even of an open part.
    by_rubric = models.BooleanField(default=False)
    #: The positions, from 0, of the rubric's points that were earned.
    points = models.JSONField(default=list)
    #: The reason for an override, or a comment on an open part. The student reads it.
    reason = models.TextField(blank=True)
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    objects = HandMarkQuerySet.as_manager()

    def __str__(self) -> str:
        return f"{self.step}: {self.score}"

    @property
    def is_override(self) -> bool:
        return self.score is not None and not self.by_rubric


class Query(models.Model):
    """A student's question about one step's mark, and the reply."""

    submission = models.ForeignKey("assignments.Submission", models.PROTECT, related_name="queries")
    step = models.TextField()
    text = models.TextField()
    asked_at = models.DateTimeField(auto_now_add=True)
    reply = models.TextField(blank=True)
    replied_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    replied_at = models.DateTimeField(null=True)
    reply_read = models.BooleanField(default=False)

    class Meta:
        ordering = ["id"]
        verbose_name_plural = "queries"
        constraints = [
            models.UniqueConstraint(
                fields=["submission", "step"],
                condition=Q(replied_at=None),
                name="one_open_query_a_step",
            )
        ]

    def __str__(self) -> str:
        return f"query on {self.step} of {self.submission}"
