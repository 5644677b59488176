"""The models of a student's work: sittings, attempts, drafts, sketches and submissions."""

from collections.abc import Mapping
from typing import Self

from django.db import models
from django.db.models import Exists, OuterRef
from django.urls import reverse
from django.utils import timezone

from checks.nodes import Kind
from marking.assignments.models.assignment import Assignment, Question
from marking.assignments.models.marks import Marking
from marking.common.prepared import Prepared
from marking.courses.models import DecimalMark, User
from problems.models import Immutable, StoredVariant
from problems.variants import Variant


class Sitting(models.Model):
    """One student at one exam. Its deadline is not stored, so that extra time counts at once."""

    class Ending(models.TextChoices):
        SUBMITTED = "submitted"
        EXPIRED = "expired"
        PAPER = "paper"

    assignment = models.ForeignKey(Assignment, models.PROTECT, related_name="sittings")
    student = models.ForeignKey(User, models.PROTECT, related_name="sittings")
    started_at = models.DateTimeField(default=timezone.now)
    finished_at = models.DateTimeField(null=True)
    ending = models.CharField(max_length=20, choices=Ending, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["assignment", "student"], name="one_sitting_a_student")
        ]
        indexes = [
            models.Index(
                fields=["assignment"], condition=models.Q(finished_at=None), name="under_way"
            )
        ]

    def __str__(self) -> str:
        return f"{self.student}: {self.assignment}"


class AttemptQuerySet(models.QuerySet["Attempt"]):
    def standing(self) -> Self:
        """Keep each student's latest attempt at each question, which is the one that counts."""
        later = Attempt.objects.filter(
            question=OuterRef("question"), student=OuterRef("student"), round__gt=OuterRef("round")
        )
        return self.filter(~Exists(later))


class Attempt(Immutable):
    """One student's variant of one question."""

    question = models.ForeignKey(Question, models.PROTECT, related_name="attempts")
    student = models.ForeignKey(User, models.PROTECT, related_name="attempts")
    #: The attempt's number. A new variant in practice, or a paper script, starts the next.
    round = models.PositiveIntegerField(default=1)
    variant = models.ForeignKey(StoredVariant, models.PROTECT, related_name="attempts")
    #: True where the givens are fixed, or the problem had run out of variants.
    shares_variant = models.BooleanField()
    started_at = models.DateTimeField(auto_now_add=True)

    objects = AttemptQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["question", "student", "round"], name="one_attempt_a_round"
            ),
            models.UniqueConstraint(
                fields=["question", "variant"],
                condition=models.Q(shares_variant=False),
                name="one_student_a_variant",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.student}: {self.question}"

    def get_absolute_url(self) -> str:
        return reverse("script", args=[self.pk])

    def restore(self) -> Variant:
        """Rebuild the student's variant from its stored givens, under the current key."""
        return self.variant.restore(self.question.problem)

    def latest_submission(self) -> "Submission | None":
        latest = _latest_submission.first(self.pk)
        if latest:
            latest.attempt = self
        return latest


class Draft(models.Model):
    """What is saved in an attempt's boxes. `marking.assignments.work.drafts` changes it."""

    attempt = models.OneToOneField(Attempt, models.CASCADE, primary_key=True, related_name="draft")
    answers = models.JSONField(default=dict)
    #: The decimal mark that the answers were saved with. Empty before the first save.
    decimal_mark = models.CharField(max_length=5, choices=DecimalMark, blank=True)
    revision = models.PositiveBigIntegerField(default=0)
    #: The id of the page load that wrote this revision.
    writer = models.UUIDField(null=True)
    #: When an answer or a sketch last changed.
    saved_at = models.DateTimeField(null=True)
    #: The id of the sketch that is attached to each open part.
    sketches = models.JSONField(default=dict)
    #: The steps whose hints were taken.
    hints = models.JSONField(default=list)
    solution_seen = models.BooleanField(default=False)
    #: How many tries came before the solution was seen.
    unaided_tries = models.PositiveIntegerField(default=0)
    #: Whether `marking.assignments.work.expiry` has yet to check this homework for unsubmitted
    #: answers when it closes.
    to_collect = models.BooleanField(default=False)

    class Meta:
        indexes = [
            models.Index(fields=["attempt"], condition=models.Q(to_collect=True), name="to_collect")
        ]

    def __str__(self) -> str:
        return f"draft of {self.attempt}"

    @property
    def read_with(self) -> str:
        """The decimal mark for reading the answers: the draft's, or else the student's own."""
        return self.decimal_mark or self.attempt.student.decimal_mark

    def holds(self, answers: Mapping[str, str], decimal_mark: str) -> bool:
        return bool(self.answers == answers and self.read_with == decimal_mark)


class Sketch(Immutable):
    """A photo or PDF attached to an open part.

    It is kept in the database, so that it is stored, shared and backed up with the answers.
    """

    attempt = models.ForeignKey(Attempt, models.PROTECT, related_name="sketches")
    step = models.TextField()
    name = models.CharField(max_length=200)
    content_type = models.CharField(max_length=40)
    content = models.BinaryField()
    received_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name


class Submission(Immutable):
    """The answers that were sent at one time. Students know it as a try."""

    class Source(models.TextChoices):
        STUDENT = "student"
        #: The saved answers, handed in for the student when their time ran out.
        EXPIRY = "expiry"
        PAPER = "paper"

    attempt = models.ForeignKey(Attempt, models.PROTECT, related_name="submissions")
    #: Which try this is, from 1.
    number = models.PositiveIntegerField()
    #: The text typed for each step, by its id. A step left empty is not here.
    answers = models.JSONField()
    decimal_mark = models.CharField(max_length=5, choices=DecimalMark)
    #: `sketches` and `hints` are copied from the draft on submitting.
    sketches = models.JSONField(default=dict)
    hints = models.JSONField(default=list)
    #: The open parts that have text or a sketch, and so need a person to mark them.
    written = models.JSONField(default=list)
    #: For each step whose answer is the same as in the previous try: the try that first gave it.
    unchanged_since = models.JSONField(default=dict)
    source = models.CharField(max_length=20, choices=Source, default=Source.STUDENT)
    received_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["attempt", "number"], name="one_submission_a_try")
        ]

    def __str__(self) -> str:
        return f"try {self.number} of {self.attempt}"

    def holds(self, answers: Mapping[str, str], decimal_mark: str) -> bool:
        return bool(self.answers == answers and self.decimal_mark == decimal_mark)

    def same_as(self, answers: Mapping[str, str], decimal_mark: str, draft: Draft) -> bool:
        """Whether this submission has exactly these answers, and the draft's sketches."""
        return self.holds(answers, decimal_mark) and self.sketches == draft.sketches

    def reads_otherwise(self, kind: Kind, text: str, decimal_mark: str) -> bool:
        """Whether using `decimal_mark` in place of this submission's could change a reading."""
        return kind.is_typed and decimal_mark != self.decimal_mark and ("." in text or "," in text)

    def since(self, step: str) -> int:
        """The number of the try since which this step's answer has been unchanged."""
        return int(self.unchanged_since.get(step, self.number))

    def latest_marking(self) -> Marking | None:
        """The marking that counts. None only for a moment, while a regrade catches up."""
        return Marking.objects.filter(submission=self).standing().first()


_latest_submission = Prepared(
    lambda attempt: Submission.objects.filter(attempt=attempt).order_by("-number")[:1]
)
