"""Setting problems as the questions of an assignment."""

from collections.abc import Iterable, Sequence

from django.db import transaction

from marking.assignments.models import Assignment, Attempt
from problems.models import ProblemVersion, StoredVariant
from problems.variants import make_variant


@transaction.atomic
def set_questions(
    assignment: Assignment,
    versions: Iterable[ProblemVersion],
    *,
    same_givens: bool = False,
    steps: Sequence[Sequence[str] | None] | None = None,
) -> None:
    """Replace the questions. Raises ProtectedError once a student has opened one.

    `steps` has an entry for each version: the ids of the steps to ask, or None for them all.
    """
    versions = list(versions)
    assignment.questions.all().delete()
    chosen = zip(versions, steps or [None] * len(versions), strict=True)
    for position, (version, asked) in enumerate(chosen, start=1):
        problem = version.asking(asked)
        fixed = StoredVariant.store(version, make_variant(version.problem)) if same_givens else None
        assignment.questions.create(
            position=position,
            version=version,
            steps=None if asked is None else list(asked),
            fixed_variant=fixed,
            marks=problem.automatic_marks,
            open_marks=round(problem.marks - problem.automatic_marks, 6),
        )


def has_started(assignment: Assignment) -> bool:
    """Whether any student has opened it."""
    if assignment.pk is None:
        return False
    attempts = Attempt.objects.filter(question__assignment=assignment)
    return attempts.exists() or assignment.sittings.exists()
