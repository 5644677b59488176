"""What was set, what each student typed, and what marks it was given.

Work is protected from deletion: removing an account or a course never takes scripts with it.
"""

from collections.abc import Mapping

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone

from marking.courses.models import Course, DecimalMark, User
from marking.marker.results import Policy
from problems.models import Immutable, ProblemVersion, StoredVariant


class Assignment(models.Model):
    course = models.ForeignKey(Course, models.PROTECT, related_name="assignments")
    title = models.CharField(max_length=200)
    #: For each question; None is unlimited.
    tries = models.PositiveSmallIntegerField(
        null=True, blank=True, validators=[MinValueValidator(1), MaxValueValidator(100)]
    )
    follow_through_percent = models.PositiveSmallIntegerField(
        default=100, validators=[MaxValueValidator(100)]
    )
    unit_slip_percent = models.PositiveSmallIntegerField(
        default=0, validators=[MaxValueValidator(100)]
    )
    #: These two hold for each step that sets none. Empty is the marker's default.
    tolerance = models.CharField(max_length=40, blank=True)
    figures = models.PositiveSmallIntegerField(
        null=True, blank=True, validators=[MinValueValidator(1), MaxValueValidator(12)]
    )
    released_at = models.DateTimeField(null=True, blank=True)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("marks", args=[self.pk])

    @property
    def released(self) -> bool:
        """Whether students see the solutions, which also closes it to submissions."""
        return self.released_at is not None

    @property
    def policy(self) -> Policy:
        return Policy(
            follow_through_share=self.follow_through_percent / 100,
            unit_slip_share=self.unit_slip_percent / 100,
            tolerance=self.tolerance,
            figures=self.figures,
        )

    def release(self) -> None:
        Assignment.objects.filter(pk=self.pk, released_at=None).update(released_at=timezone.now())
        self.refresh_from_db()

    def tries_left(self, used: int) -> int | None:
        return None if self.tries is None else max(0, self.tries - used)

    def why_closed(self, tries_used: int) -> str:
        """A sentence for the student, or nothing while they may still submit."""
        if self.released:
            return "The solutions have been released, so this question is closed."
        if self.tries_left(tries_used) == 0:
            return "You have no tries left on this question."
        return ""


class Question(models.Model):
    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="questions")
    position = models.PositiveSmallIntegerField()
    version = models.ForeignKey(ProblemVersion, models.PROTECT, related_name="+")
    #: Everyone's givens, as in a worked example; None gives each student their own.
    fixed_variant = models.ForeignKey(StoredVariant, models.PROTECT, null=True, related_name="+")
    #: Of the steps that are marked automatically.
    marks = models.FloatField()

    class Meta:
        ordering = ["assignment_id", "position"]
        constraints = [
            models.UniqueConstraint(fields=["assignment", "position"], name="one_question_a_place")
        ]

    def __str__(self) -> str:
        return self.version.title

    def get_absolute_url(self) -> str:
        return reverse("question", args=[self.pk])


class Attempt(Immutable):
    """One student's variant of one question."""

    question = models.ForeignKey(Question, models.PROTECT, related_name="attempts")
    student = models.ForeignKey(User, models.PROTECT, related_name="attempts")
    variant = models.ForeignKey(StoredVariant, models.PROTECT, related_name="attempts")
    #: True where the givens are fixed, or the problem had run out of variants.
    shares_variant = models.BooleanField()
    started_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["question", "student"], name="one_attempt_a_student"),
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

    def latest_submission(self) -> "Submission | None":
        return self.submissions.order_by("number").last()


class Draft(models.Model):
    """What is in the boxes now. `marking.assignments.drafts` has the rule for changing it."""

    attempt = models.OneToOneField(Attempt, models.CASCADE, primary_key=True, related_name="draft")
    answers = models.JSONField(default=dict)
    revision = models.PositiveBigIntegerField(default=0)
    #: Which opening of the page wrote this revision.
    writer = models.UUIDField(null=True)
    saved_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"draft of {self.attempt}"


class Submission(Immutable):
    attempt = models.ForeignKey(Attempt, models.PROTECT, related_name="submissions")
    #: Which try this is, from 1.
    number = models.PositiveIntegerField()
    #: The text typed for each step, by its id. A step left empty is not here.
    answers = models.JSONField()
    decimal_mark = models.CharField(max_length=5, choices=DecimalMark)
    received_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["attempt", "number"], name="one_submission_a_try")
        ]

    def __str__(self) -> str:
        return f"try {self.number} of {self.attempt}"

    def holds(self, answers: Mapping[str, str], decimal_mark: str) -> bool:
        return bool(self.answers == answers and self.decimal_mark == decimal_mark)

    def latest_marking(self) -> "Marking":
        return self.markings.latest("id")


class Marking(models.Model):
    """One pass of the marker over a submission. It is stored waiting, and is finished once.

    Marking again adds another; the latest stands.
    """

    class Status(models.TextChoices):
        WAITING = "waiting"
        MARKED = "marked"
        FAULT = "fault"

    submission = models.ForeignKey(Submission, models.CASCADE, related_name="markings")
    status = models.CharField(max_length=20, choices=Status, default=Status.WAITING)
    #: The fields of the `Policy` that it is marked under.
    policy = models.JSONField()
    score = models.FloatField(null=True)
    fault = models.TextField(blank=True)
    requested_at = models.DateTimeField(auto_now_add=True)
    queued_at = models.DateTimeField(default=timezone.now)
    times_requeued = models.PositiveIntegerField(default=0)
    finished_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            # Its index also lets the sweep find the few that wait among the many that are done.
            models.UniqueConstraint(
                fields=["submission"],
                condition=models.Q(status="waiting"),
                name="one_waiting_marking_a_submission",
            )
        ]

    def __str__(self) -> str:
        return f"{self.status}: {self.submission}"


class StepResult(Immutable):
    marking = models.ForeignKey(Marking, models.CASCADE, related_name="steps")
    step = models.TextField()
    #: A value of `Outcome`; `slip` is a value of `Slip`, or empty.
    outcome = models.CharField(max_length=20)
    slip = models.CharField(max_length=40, blank=True)
    score = models.FloatField()
    feedback = models.TextField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["marking", "step"], name="one_result_a_step")
        ]

    def __str__(self) -> str:
        return f"{self.step}: {self.outcome}"
