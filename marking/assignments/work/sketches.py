"""Attaching a sketch to an open part, under the lock that saves and hand-in take."""

from django.db import transaction
from django.utils import timezone

from checks.errors import InputError
from marking.assignments.models import Attempt, Sketch
from marking.assignments.work.answer_form import storable
from marking.assignments.work.drafts import lock_open
from marking.assignments.work.sketch_files import SketchFile


@transaction.atomic
def attach(attempt: Attempt, step_id: str, name: str, file: SketchFile) -> None:
    """Attach a sketch in place of any other. Once this returns, it is in whatever is handed in."""
    lock_open(attempt)
    steps = attempt.question.problem.steps
    if not any(step.id == step_id and step.kind.takes_sketch for step in steps):
        raise InputError("Only an open part takes a sketch.")
    present = attempt.sketches.filter(pk=attempt.draft.sketches.get(step_id)).first()
    # The same file again is no new work, so it must not make homework late or undo a hand mark.
    if present is None or bytes(present.content) != file.content:
        sketch = attempt.sketches.create(step=step_id, name=storable(name)[-200:], **file._asdict())
        _put(attempt, step_id, sketch)


@transaction.atomic
def remove(attempt: Attempt, step_id: str) -> None:
    lock_open(attempt)
    if step_id in attempt.draft.sketches:
        _put(attempt, step_id, None)


def _put(attempt: Attempt, step_id: str, sketch: Sketch | None) -> None:
    draft = attempt.draft
    replaced = draft.sketches.pop(step_id, None)
    if sketch:
        draft.sketches[step_id] = sketch.pk
    draft.saved_at = timezone.now()
    draft.to_collect = attempt.question.assignment.is_homework
    draft.save(update_fields=["sketches", "saved_at", "to_collect"])
    submitted = attempt.submissions.values_list("sketches", flat=True)
    if replaced and not any(replaced in held.values() for held in submitted):
        attempt.sketches.filter(pk=replaced).delete()
