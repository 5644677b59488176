"""Saving answers as they are typed, so that old work never replaces new."""

from collections.abc import Mapping
from dataclasses import dataclass
from uuid import UUID

from django.db.models import Q
from django.utils import timezone

from marking.assignments.models import Attempt, Draft


@dataclass(frozen=True, slots=True)
class Stamp:
    """Where a save stands in the history of the draft."""

    #: Drawn each time that the page is opened.
    writer: UUID
    #: The revision that the page started from.
    base: int
    #: How many saves the page has sent since, this one included.
    sequence: int


def save_draft(attempt: Attempt, answers: Mapping[str, str], stamp: Stamp) -> bool:
    """Store the answers, unless another page, or a later save of this one, has written since."""
    revision = stamp.base + stamp.sequence
    follows = Q(revision=stamp.base) | Q(writer=stamp.writer, revision__lt=revision)
    return bool(
        Draft.objects.filter(follows, attempt=attempt).update(
            answers=answers, revision=revision, writer=stamp.writer, saved_at=timezone.now()
        )
    )
