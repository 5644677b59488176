"""What the question page shows of hints, sketches and practice."""

from typing import NamedTuple

from django import template
from django.db.models import Prefetch, prefetch_related_objects

from marking.assignments.models import Sketch
from marking.assignments.pages.rows import StepRow
from marking.assignments.pages.scripts import Script
from marking.assignments.work import hints, sketch_files, withholding

register = template.Library()
register.filter(withholding.is_withheld)


class HintOffer(NamedTuple):
    #: "free", "taken", "offered", or nothing where no hint may be shown.
    state: str
    percent: int = 0


class Attached(NamedTuple):
    sketch: Sketch | None
    #: Whether the draft's sketch differs from that of the last try.
    changed: bool
    megabytes: int = sketch_files.MAX_MEGABYTES
    pages: int = sketch_files.MAX_PAGES


@register.simple_tag
def hint_offer(script: Script, row: StepRow) -> HintOffer:
    if not row.step.hint:
        return HintOffer("")
    percent = hints.hint_percent(script.assignment, row.step.kind)
    if percent and row.step.id in script.attempt.draft.hints:
        state = "taken"
    elif script.timetable.released or not (percent or script.assignment.is_exam):
        state = "free"
    else:
        state = "offered" if percent and script.is_open else ""
    return HintOffer(state, percent)


@register.simple_tag
def attached(script: Script, row: StepRow) -> Attached:
    attempt, step = script.attempt, row.step.id
    drafted = attempt.draft.sketches.get(step) if script.is_open else None
    submitted = script.submission.sketches.get(step) if script.submission else None
    wanted, sketch = drafted if script.is_open else submitted, None
    if wanted:
        # One query, however many open parts there are.
        prefetch_related_objects([attempt], Prefetch("sketches", Sketch.objects.defer("content")))
        sketch = next((each for each in attempt.sketches.all() if each.pk == wanted), None)
    return Attached(sketch, drafted != submitted)
