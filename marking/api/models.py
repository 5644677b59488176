"""The API's tables: tokens, idempotency keys and batches of scripts."""

from datetime import timedelta

from django.db import models
from django.utils import timezone

from marking.courses.models import DecimalMark, User

#: How long batches and idempotency keys are kept.
KEPT_FOR = timedelta(days=1)


class Token(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="api_tokens")
    name = models.CharField(max_length=100)
    #: SHA-256 of the secret, which is too long to guess, so a slow hash would add nothing.
    digest = models.CharField(max_length=64, unique=True)
    #: A hash of the password, as a session keeps, so that changing the password ends the token.
    auth_hash = models.CharField(max_length=64)
    created_at = models.DateTimeField(auto_now_add=True)
    last_used_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name


class IdempotencyKey(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    key = models.CharField(max_length=200)
    #: A hash of the request's path and body.
    digest = models.CharField(max_length=64)
    #: The submission or batch. None only inside the transaction that makes it.
    made_id = models.BigIntegerField(null=True)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "key"], name="one_request_a_key")]

    def __str__(self) -> str:
        return self.key


class Batch(models.Model):
    """Scripts that a lecturer wants marked. They belong to no course and change no total."""

    owner = models.ForeignKey(User, models.CASCADE, related_name="+")
    #: The problem file's name and text.
    name = models.CharField(max_length=200)
    text = models.TextField()
    #: The fields of a `Policy`.
    policy = models.JSONField()
    decimal_mark = models.CharField(max_length=5, choices=DecimalMark)
    created_at = models.DateTimeField(auto_now_add=True)
    #: The two fields of work that is done in pieces: see `common/pieces.py`.
    turn = models.PositiveIntegerField(default=0)
    queued_at = models.DateTimeField(default=timezone.now)

    class Meta:
        verbose_name_plural = "batches"

    def __str__(self) -> str:
        return f"batch of {self.name}"

    def waiting(self) -> "models.QuerySet[BatchScript]":
        return self.scripts.filter(result__isnull=True)


class BatchScript(models.Model):
    batch = models.ForeignKey(Batch, models.CASCADE, related_name="scripts")
    position = models.PositiveIntegerField()
    student = models.CharField(max_length=200)
    seed = models.BigIntegerField(null=True)
    givens = models.JSONField()
    answers = models.JSONField()
    #: Its marks, or why it has none. None while it waits.
    result = models.JSONField(null=True)

    class Meta:
        ordering = ["batch_id", "position"]

    def __str__(self) -> str:
        return f"script {self.position} of {self.batch}"
