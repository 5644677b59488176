"""Template tags that show hand marks and queries on a student's pages."""

from typing import Any

from django import template

from marking.assignments.pages.rows import StepRow
from marking.assignments.pages.scripts import Script
from marking.courses.models import Course, User
from marking.gradebook.notes import StepNotes, step_notes
from marking.gradebook.queries import replies_to
from problems.sheets import solution_lines

register = template.Library()


@register.simple_tag(takes_context=True)
def notes_on(context: template.Context, script: Script, row: StepRow) -> StepNotes:
    """One step's notes. Those of the whole script are fetched once for each page."""
    assert script.submission
    kept: dict[Any, Any] = context.render_context.dicts[0]
    key = ("step notes", script.submission.pk)
    if key not in kept:
        kept[key] = step_notes(script.submission)
    notes: StepNotes = kept[key][row.step.id]
    return notes


@register.simple_tag
def rubric_points(script: Script, row: StepRow, earned: list[int]) -> list[tuple[str, bool]]:
    """Each point to show, and whether it was earned.

    A rubric is part of the solution and may quote keys. So until the release a student sees only
    the points that they earned, and those only once they can no longer try again.
    """
    if row.solution:
        return [(point.text, place in earned) for place, point in enumerate(row.solution.rubric)]
    if not (script.closed and earned):
        return []
    rubric = solution_lines(script.attempt.restore())[row.step.id].rubric
    return [(point.text, True) for place, point in enumerate(rubric) if place in earned]


@register.inclusion_tag("gradebook/_replies.html")
def unread_replies(student: User, course: Course | None = None) -> dict[str, object]:
    replies = replies_to(student).filter(reply_read=False)
    if course:
        replies = replies.filter(submission__attempt__question__assignment__course=course)
    return {"replies": replies}
