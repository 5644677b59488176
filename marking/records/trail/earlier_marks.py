"""What an answer's mark was just before a person changed it."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime

from marking.assignments.models import HandMark, StepResult
from marking.gradebook.models import KeyChange


def marks_before(marks: Sequence[HandMark]) -> dict[int, str]:
    """Maps each hand mark's id to the mark that it replaced.

    That is the hand mark before it, or else the marker's under the edition in force at the time.
    """
    attempts, steps = {mark.attempt_id for mark in marks}, {mark.step for mark in marks}
    previous: dict[int, float | None] = {}
    standing: dict[tuple[int, str, int], float | None] = {}
    for row in HandMark.objects.filter(attempt__in=attempts, step__in=steps).order_by("id"):
        answer = row.attempt_id, row.step, row.since
        previous[row.pk], standing[answer] = standing.get(answer), row.score

    results = defaultdict(list)
    stored = StepResult.objects.filter(marking__submission__attempt__in=attempts, step__in=steps)
    of_the_try = (
        f"marking__submission__{name}" for name in ("attempt", "number", "unchanged_since")
    )
    columns = (*of_the_try, "step", "marking__edition", "marking__finished_at", "score")
    for attempt, number, unchanged, step, *result in stored.order_by("id").values_list(*columns):
        results[attempt, step, unchanged.get(step, number)].append((number, *result))
    switches = KeyChange.objects.filter(
        question__in={mark.attempt.question_id for mark in marks}, regrade__applied_at__isnull=False
    )
    regrades = list(switches.select_related("regrade").order_by("regrade_id"))

    def before(mark: HandMark) -> str:
        if (score := previous.get(mark.pk)) is not None:
            return f"{score:g}"
        then = _edition(regrades, mark.attempt.question_id, mark.created_at)
        by_try = {
            number: score
            for number, edition, finished_at, score in results[
                mark.attempt_id, mark.step, mark.since
            ]
            if edition == then and finished_at <= mark.created_at
        }
        # One answer can follow through in one try and not in another.
        scores = " or ".join(f"{score:g}" for score in sorted(set(by_try.values())))
        return f"{scores} from the marker" if scores else "unmarked"

    return {mark.pk: before(mark) for mark in marks}


def _edition(regrades: list[KeyChange], question: int, at: datetime) -> int:
    edition = 0
    for key in regrades:
        applied, ended = key.regrade.applied_at, key.regrade.ended_at
        if (
            key.question_id == question
            and applied
            and applied <= at
            and not (ended and ended <= at)
        ):
            edition = key.new_edition
    return edition
