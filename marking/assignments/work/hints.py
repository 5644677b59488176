"""Hints. One that costs marks stays on the server until it is taken."""

from django.db import transaction

from checks.errors import InputError
from checks.nodes import Kind
from marking.assignments.models import Assignment, Attempt
from marking.assignments.work.drafts import lock_open


def hint_percent(assignment: Assignment, kind: Kind) -> int:
    """The percentage of a step's marks that its hint costs.

    An open part's hint is free, since nothing is taken off a hand mark.
    """
    return assignment.hint_percent if assignment.is_homework and not kind.is_marked_by_hand else 0


@transaction.atomic
def take_hint(attempt: Attempt, step_id: str, agreed_percent: int) -> None:
    """Record that the hint was taken, once. `agreed_percent` is the cost that the student saw."""
    timetable = lock_open(attempt)
    step = next((step for step in attempt.question.problem.steps if step.id == step_id), None)
    if timetable.assignment.is_exam:
        raise InputError("An exam has no hints.")
    if step is None or not step.hint:
        raise InputError("That step has no hint.")
    if step_id in attempt.draft.hints:
        return
    if (percent := hint_percent(timetable.assignment, step.kind)) > agreed_percent:
        raise InputError(
            f"This hint now costs {percent}% of the step’s marks, so it was not taken. "
            "Open the question again to take it."
        )
    attempt.draft.hints.append(step_id)
    attempt.draft.save(update_fields=["hints"])
