"""Giving each student a variant of their own."""

import secrets
from contextlib import suppress

from django.db import IntegrityError, transaction

from checks.errors import InputError
from marking.assignments.models import Attempt, Draft, Question
from marking.courses.models import User
from problems.models import StoredVariant
from problems.variants import distinct_variants, make_variant


def open_attempt(question: Question, student: User) -> Attempt:
    """The student's attempt, which is drawn the first time that it is asked for."""
    if attempt := question.attempts.filter(student=student).first():
        return attempt
    shared = question.fixed_variant
    if shared is None:
        version, seed = question.version, secrets.randbits(52)
        # The draws end with an InputError when the problem has no more variants.
        with suppress(InputError):
            for variant in distinct_variants(version.problem, seed):
                stored = StoredVariant.store(version, variant)
                if attempt := _claim(question, student, stored, shares_variant=False):
                    return attempt
        shared = StoredVariant.store(version, make_variant(version.problem, seed))
    attempt = _claim(question, student, shared, shares_variant=True)
    assert attempt is not None
    return attempt


def _claim(
    question: Question, student: User, variant: StoredVariant, *, shares_variant: bool
) -> Attempt | None:
    """None if another student has the variant. Constraints settle races, so no hall queues."""
    try:
        with transaction.atomic():
            attempt = Attempt.objects.create(
                question=question, student=student, variant=variant, shares_variant=shares_variant
            )
            Draft.objects.create(attempt=attempt)
            return attempt
    except IntegrityError:
        return question.attempts.filter(student=student).first()
