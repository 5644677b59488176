"""Problems and variants as they were set, so that no later edit changes a student's question."""

import hashlib
import json
from functools import lru_cache
from typing import Any, Self

from django.db import models

from problems.files import load_problem
from problems.problem import Problem
from problems.variants import Variant, make_variant


class Immutable(models.Model):
    """A record that is written once. Whatever corrects it is a new record."""

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise TypeError(f"a stored {self._meta.verbose_name} cannot be changed")
        super().save(*args, **kwargs)


class ProblemVersion(Immutable):
    name = models.CharField(max_length=200)
    title = models.TextField()
    text = models.TextField()
    digest = models.CharField(max_length=64)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["name", "digest"], name="one_row_a_version")]

    def __str__(self) -> str:
        return f"{self.name} {self.digest[:8]}"

    @classmethod
    def store(cls, name: str, text: str) -> Self:
        """Raises InputError, and stores nothing, if the file does not load."""
        fields = {"text": text, "title": load_problem(text, name).title}
        return cls.objects.get_or_create(name=name, digest=_digest(text), defaults=fields)[0]

    @property
    def problem(self) -> Problem:
        return load_problem(self.text, self.name)


class StoredVariant(Immutable):
    version = models.ForeignKey(ProblemVersion, models.PROTECT, related_name="variants")
    #: Only a record of where the givens came from; None for the problem's defaults.
    seed = models.BigIntegerField(null=True)
    givens = models.JSONField()
    digest = models.CharField(max_length=64)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["version", "digest"], name="one_row_a_variant")
        ]

    def __str__(self) -> str:
        return f"variant {self.digest[:8]}"

    @classmethod
    def store(cls, version: ProblemVersion, variant: Variant) -> Self:
        """Two seeds that draw the same givens share one row."""
        digest = _digest(json.dumps(variant.givens, sort_keys=True))
        fields = {"seed": variant.seed, "givens": variant.givens}
        return cls.objects.get_or_create(version=version, digest=digest, defaults=fields)[0]

    def restore(self) -> Variant:
        return _restore(self.version.name, self.version.text, tuple(self.givens.items()))


@lru_cache(maxsize=2048)
def _restore(name: str, text: str, givens: tuple[tuple[str, str], ...]) -> Variant:
    return make_variant(load_problem(text, name), None, dict(givens))


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()
