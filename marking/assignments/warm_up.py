"""The first wrong answer to a step takes a marker longest: it compiles every slip of the step.

So while an exam is being sat, and the workers are idle, each marks a wrong script of its own.
"""

from collections.abc import Iterator

from checks.nodes import Kind
from marking.assignments.models import Question, Sitting
from marking.marker.process.jobs import Job

#: The versions that this process has rehearsed, each with the steps that were asked.
_rehearsed: set[tuple[int, tuple[str, ...] | None]] = set()


def warm_up_jobs() -> Iterator[Job]:
    """For the questions of the exams under way. Each is given once."""
    under_way = Sitting.objects.filter(finished_at=None).values("assignment")
    for question in Question.objects.filter(assignment__in=under_way):
        steps = None if question.steps is None else tuple(question.steps)
        if (key := (question.version_id, steps)) in _rehearsed:
            continue
        _rehearsed.add(key)
        version = question.version
        numbers = [step.id for step in question.problem.steps if step.kind is Kind.NUMBER]
        yield Job(
            name=version.name,
            text=version.text,
            steps=steps,
            givens=(),
            policy={},
            # All different, since one number in every box is given no diagnosis.
            answers={step: f"{7654.3 * 1.1**n:.1f}" for n, step in enumerate(numbers)},
            decimal_mark="point",
        )
