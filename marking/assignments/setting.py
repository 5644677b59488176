"""Setting problems as the questions of an assignment."""

from collections.abc import Iterable

from django.db import transaction

from marking.assignments.models import Assignment
from problems.models import ProblemVersion, StoredVariant
from problems.variants import make_variant


@transaction.atomic
def set_questions(
    assignment: Assignment, versions: Iterable[ProblemVersion], *, same_givens: bool = False
) -> None:
    """Replace the questions. Raises ProtectedError once a student has opened one."""
    assignment.questions.all().delete()
    for position, version in enumerate(versions, start=1):
        problem = version.problem
        fixed = StoredVariant.store(version, make_variant(problem)) if same_givens else None
        assignment.questions.create(
            position=position,
            version=version,
            fixed_variant=fixed,
            marks=problem.automatic_marks,
        )
